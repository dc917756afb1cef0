"""Works out which variables a domain may have, what each is, and their order."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from itertools import takewhile

from odmtools.core.errors import Problems, suggest
from odmtools.sdtm.package import Variable
from odmtools.sdtm.standard import CLASS_KEYS, SHAPES, Shape, guide_variables, model_variables, with_iso8601
from odmtools.study.mappings import Domain

_COMPANIONS = (
    ("DTC", "DY"), ("STDTC", "STDY"), ("ENDTC", "ENDY"), ("TPT", "TPTNUM"), ("TPTNUM", "TPT"), ("SCAT", "CAT"),
    ("LAT", "LOC"), ("DIR", "LOC"), ("PORTOT", "LOC"), ("REASND", "STAT"),
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Outline:
    """A domain's dataset, before it is known which variables are used."""

    name: str
    shape: Shape
    keys: tuple[str, ...]
    # All that it may have, in order.
    variables: dict[str, Variable]
    # Those that the guide or the mapping lists, as against those that the model merely allows.
    listed: frozenset[str]

    @property
    def is_findings(self) -> bool:
        return self.shape.observation_class.startswith("Findings")

    @property
    def identifying_variable(self) -> str | None:
        """The IDVAR of its SUPP--, which is empty for DM. None where there can be no SUPP--."""
        if self.shape.observation_class in CLASS_KEYS:
            return f"{self.name}SEQ"
        return {"DM": "", "SV": "VISITNUM"}.get(self.name)

    def companions(self, names: Container[str]) -> list[str]:
        """The variables that the guide wants beside some others, even if they are empty."""
        pairs = ((self.name + one, self.name + other) for one, other in _COMPANIONS)
        return [other for one, other in pairs if one in names and other in self.variables]

    def wants(self, name: str) -> bool:
        """Whether the engine should supply a variable that goes with a class, but not with each of its domains."""
        return name in self.listed or (name in self.variables and self.name not in SHAPES)


def outline_of(domain: Domain, problems: Problems) -> Outline | None:
    shape = _shape(domain, problems)
    if shape is None:
        return None
    model = {variable.name: variable for variable in model_variables(domain.domain, shape.observation_class)}
    guide = {variable.name: variable for variable in guide_variables(domain.domain)}
    # The model's idea of what is required yields to the guide's.
    known = {name: replace(variable, core="Perm") if guide else variable for name, variable in model.items()} | guide
    for name, spec in domain.define.items():
        given = {key: tuple(v) if isinstance(v, list) else v for key, v in spec if v is not None}
        if name in known and spec.type not in (None, known[name].type):
            message = f"{name} is {known[name].type} in the standard."
            problems.add(message, spec.place("type"), "Remove the type, or use another name.")
        elif name in known:
            known[name] = replace(known[name], **given)  # type: ignore[arg-type]
        elif spec.label and spec.type:
            known[name] = with_iso8601(Variable(name=name, **{"role": "Record Qualifier", **given}))  # type: ignore[arg-type]
        else:
            hint = f"Give both. {suggest(name, known)}"
            problems.add(
                f"{name} is no standard variable, so it needs a label and a type.", domain.place("define", name), hint
            )
    for key in domain.keys:
        if key not in known:
            problems.add(
                f"The key {key} is not a variable of {domain.domain}.", domain.place("keys"), suggest(key, known)
            )
    keys = domain.keys or ["STUDYID", "USUBJID", *shape.keys.replace("--", domain.domain).split()]
    order = _order(list(guide), list(model), [name for name in domain.define if name in known], known)
    variables = {name: known[name] for name in order}
    return Outline(domain.domain, shape, tuple(dict.fromkeys(keys)), variables, frozenset({*guide, *domain.define}))


def _shape(domain: Domain, problems: Problems) -> Shape | None:
    if shipped := SHAPES.get(domain.domain):
        if domain.observation_class not in (None, shipped.observation_class):
            message = f"{domain.domain} is of the class {shipped.observation_class}."
            problems.add(message, domain.place("class"), "Remove this line.")
        return shipped._replace(label=domain.label or shipped.label, structure=domain.structure or shipped.structure)
    if not (domain.label and domain.observation_class):
        problems.add(
            f"odmtools does not ship {domain.domain}, so its mapping needs a label and a class.",
            domain.place("domain"),
            "Add lines such as `label: Adverse Events` and `class: Events`.",
        )
        return None
    structure = domain.structure or "One record per observation"
    return Shape(domain.label, domain.observation_class, structure, CLASS_KEYS.get(domain.observation_class, ""))


def _order(guide: list[str], model: list[str], defined: list[str], known: dict[str, Variable]) -> list[str]:
    """The guide's order, else the model's. What they lack follows the variable that comes before it."""
    order = list(guide or model)
    if guide:
        for position, name in enumerate(model):
            if name not in order:
                order.insert(_after(order, model[:position]), name)
    for position, name in enumerate(defined):
        if name not in order:
            before_timing = list(takewhile(lambda other: known[other].role != "Timing", order))
            order.insert(_after(order, defined[:position]) or len(before_timing), name)
    return order


def _after(order: list[str], earlier: list[str]) -> int:
    return order.index(earlier[-1]) + 1 if earlier else 0


def free_name(stem: str, taken: Container[str], suffixes: Iterable[str]) -> str:
    """A name of 8 characters at most, with the first suffix that makes it new."""
    return next(name for suffix in suffixes if (name := stem[: 8 - len(suffix)] + suffix) not in taken)
