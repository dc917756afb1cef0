"""SDTM annotations, as SDSVarName and Alias spell them. What is not understood is kept, as a note."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from odmtools.odm.definitions import Alias, Definition, GroupDef, ItemDef
from odmtools.study.domains import DOMAIN_LABELS, domain_of

Conditions = tuple[tuple[str, str], ...]

_CONTEXT = re.compile(r"(CDASH\s*/\s*)?SDTM(IG)?([\s:_-].*|[\d.]*)|SDSVarName|formAnnotation", re.IGNORECASE)
_CONSTANT_CONTEXT = re.compile(r"(?:CDASH/)?SDTM/([A-Z]\w{1,7})")

_NAME = r"[A-Z][A-Z0-9_]{1,7}"
_VARIABLE = rf"(?:[A-Z]{{2,6}}\.)?{_NAME}"
_STATEMENT_END = re.compile(rf"\s*[;\n]\s*|\.\s+|\.$|,\s*(?={_VARIABLE}\s*=)")
_NOT_SUBMITTED = re.compile(r"\[?\s*NOT[ _]SUBMITTED\s*\]?", re.IGNORECASE)
_WHEN = re.compile(r"\s+(?:when|where)\s+", re.IGNORECASE)
_AND = re.compile(rf"\s+and\s+(?={_VARIABLE}\s*=)", re.IGNORECASE)
_ASSIGNMENT = re.compile(rf"({_VARIABLE})\s*=\s*(?:\"([^\"]*)\"|'([^']*)'|([^=\"]+))")
_VARIABLES = re.compile(rf"{_VARIABLE}(?:\s*[/+,]\s*{_VARIABLE})*")
_PROSE = re.compile(r"\b(if|then|else|otherwise)\b", re.IGNORECASE)
_QUALIFIER = rf"[\"']?(?P<name>{_NAME})[\"']?"
_SUPPLEMENTAL = (
    re.compile(rf"{_QUALIFIER}(?:\s*=\s*\"?(?P<value>[^=\"]+?)\"?)?\s+(?i:in)\s+SUPP(?P<domain>[A-Z]{{2}})"),
    re.compile(rf"SUPP(?P<domain>[A-Z]{{2}})\.(?:QVAL\s+(?i:when|where)\s+(?:SUPP..\.)?)?QNAM\s*=\s*{_QUALIFIER}"),
    re.compile(rf"SUPP(?P<domain>[A-Z]{{2}})\.(?!QNAM|QVAL){_QUALIFIER}"),
)
_DOMAIN = re.compile(r"(?:DOMAIN\s*=\s*)?(?:SUPP)?([A-Z]{2})(?:\s*(?:\(.*\)|=.*|Domain))?")


@dataclass(frozen=True, slots=True)
class Annotation:
    """Where a field goes in SDTM. It has a `variable`, or is `not_submitted`, or is a `note`."""

    # Empty when neither the variable's name nor its group tells.
    domain: str = ""
    # The QNAM, when it is supplemental.
    variable: str = ""
    # A constant that the variable takes, in place of what was collected.
    value: str = ""
    where: Conditions = ()
    supplemental: bool = False
    not_submitted: bool = False
    note: str = ""
    # False where a mapping derives or assigns the variable from the field.
    collected: bool = True

    @property
    def text(self) -> str:
        """As the Metadata Submission Guidelines spell it."""
        if not self.variable:
            return "[NOT SUBMITTED]" if self.not_submitted else self.note
        text = f"{self.variable} = {self.value}" if self.value else self.variable
        if self.supplemental:
            text += f" in SUPP{self.domain}"
        if self.where:
            text += " when " + " and ".join(f"{variable} = {value}" for variable, value in self.where)
        return text


def annotations_of(item: ItemDef, group: GroupDef | None = None) -> list[Annotation]:
    """An item's annotations. The group says which domain a variable such as VISIT is in."""
    home = declared_domain(group) if group else ""
    written = parse_aliases(item.aliases)
    named = [each for each in parse(item.sds_var_name) if not _is_restated(each, written)]
    found = _with_test_as_condition([*named, *written])
    return [each if each.domain or each.not_submitted else replace(each, domain=home) for each in found]


def declared_domain(definition: Definition) -> str:
    """The domain that a form or a group says it belongs to. SUPPAE counts as AE."""
    texts = [definition.domain] if isinstance(definition, GroupDef) else []
    texts += [alias.name for alias in definition.aliases if _CONTEXT.fullmatch(alias.context.strip())]
    return next((match[1] for text in texts if (match := _DOMAIN.fullmatch(text.strip()))), "")


def parse_aliases(aliases: Iterable[Alias]) -> list[Annotation]:
    """The annotations among the aliases of an item, a form, a group, a code list or a code."""
    found: list[Annotation] = []
    for alias in aliases:
        if constant := _CONSTANT_CONTEXT.fullmatch(alias.context):
            found.append(_target(constant[1], alias.name))
        elif _CONTEXT.fullmatch(alias.context.strip()):
            found += parse(alias.name)
    return list(dict.fromkeys(found))


def parse(text: str) -> list[Annotation]:
    """Reads statements for as long as they are understood. The rest may qualify itself, so it stays in one piece."""
    found: list[Annotation] = []
    for start, statement in _statements(text):
        if (understood := _statement(statement)) is None:
            note = text[start:].strip()
            supplemental = re.match(r"SUPP([A-Z]{2})\b", note)
            return [*found, Annotation(supplemental[1] if supplemental else "", note=note)]
        found += understood
    return found


def _statements(text: str) -> Iterator[tuple[int, str]]:
    start = 0
    for end, following in [*(match.span() for match in _STATEMENT_END.finditer(text)), (len(text), len(text))]:
        if statement := " ".join(text[start:end].split()):
            yield start, statement
        start = following


def _statement(text: str) -> list[Annotation] | None:
    if _NOT_SUBMITTED.fullmatch(text):
        return [Annotation(not_submitted=True)]
    if text in DOMAIN_LABELS or re.fullmatch(r"DOMAIN ?= ?[A-Z]{2}", text):
        return []
    if qualifier := _qualifier(text):
        return [qualifier]
    head, *tail = _WHEN.split(text, maxsplit=1)
    conditions = [_assignment(part) for condition in tail for part in _AND.split(condition)]
    if None in conditions:
        return None
    where = tuple((variable.rpartition(".")[2], value) for variable, value in filter(None, conditions))
    if qualifier := _qualifier(head):
        return [replace(qualifier, where=where)]
    if head.startswith("SUPP"):
        return None
    if _VARIABLES.fullmatch(head):
        return [_target(variable, "", where) for variable in re.findall(_VARIABLE, head)]
    assignment = _assignment(head)
    return [_target(*assignment, where)] if assignment else None


def _qualifier(text: str) -> Annotation | None:
    for spelling in _SUPPLEMENTAL:
        if match := spelling.fullmatch(text):
            value = match.groupdict().get("value") or ""
            return Annotation(match["domain"], match["name"], value, supplemental=True)
    return None


def _assignment(text: str) -> tuple[str, str] | None:
    match = _ASSIGNMENT.fullmatch(text)
    if not match or _PROSE.search(match[4] or ""):
        return None
    return match[1], match[2] or match[3] or match[4] or ""


def _target(name: str, value: str = "", where: Conditions = ()) -> Annotation:
    domain, _, variable = name.rpartition(".")
    return Annotation(domain or domain_of(variable), variable, value, where)


def _is_restated(named: Annotation, written: list[Annotation]) -> bool:
    """SDSVarName can hold only a name, so an alias about the same variable says more."""
    if named.variable == "QVAL":
        return any(each.supplemental for each in written)
    return bool(named.variable) and any(each.variable == named.variable for each in written)


def _with_test_as_condition(found: list[Annotation]) -> list[Annotation]:
    """`VSORRES` beside `VSTESTCD = HEIGHT` means `VSORRES when VSTESTCD = HEIGHT`."""
    tests = [each for each in found if each.variable.endswith("TESTCD") and each.value and not each.where]
    if len(tests) != 1:
        return found
    test = tests[0]
    collected = (each for each in found if each.variable and not each.value)
    results = [each for each in collected if each.domain == test.domain and not each.where]
    if not results:
        return found
    where = ((test.variable, test.value),)
    return [replace(each, where=where) if each in results else each for each in found if each is not test]
