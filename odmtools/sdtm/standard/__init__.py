"""What SDTMIG 3.4 and SDTM 2.0 say of datasets and variables."""

import re
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple, cast

from odmtools.sdtm.package import Core, Variable


class Shape(NamedTuple):
    """What a dataset is, apart from its variables. Keys that a dataset lacks are left out of it."""

    label: str
    observation_class: str
    structure: str
    keys: str


_FINDING_KEYS = "--CAT --SCAT --TESTCD --OBJ VISITNUM --DTC --TPTNUM --SPEC --METHOD --POS --LOC --LAT --REPNUM"
CLASS_KEYS = {
    "Findings": _FINDING_KEYS,
    "Findings About": _FINDING_KEYS,
    "Events": "--STDTC --TERM --CAT --SCAT --LOC --LAT",
    "Interventions": "--STDTC --TRT --CAT --SCAT --LOC --LAT",
}

SHAPES = {
    "DM": Shape("Demographics", "Special Purpose", "One record per subject", ""),
    "DS": Shape(
        "Disposition",
        "Events",
        "One record per disposition status or protocol milestone per subject",
        "--STDTC --SCAT --DECOD",
    ),
    "IE": Shape(
        "Inclusion/Exclusion Criteria Not Met",
        "Findings",
        "One record per inclusion/exclusion criterion not met per subject",
        "--TESTCD VISITNUM",
    ),
    "PE": Shape(
        "Physical Examination",
        "Findings",
        "One record per body system or abnormality per visit per subject",
        "VISITNUM --DTC --CAT --TESTCD --LOC --LAT",
    ),
    "PR": Shape(
        "Procedures",
        "Interventions",
        "One record per recorded procedure per occurrence per subject",
        CLASS_KEYS["Interventions"],
    ),
    "RS": Shape(
        "Disease Response and Clin Classification",
        "Findings",
        "One record per assessment per time point per visit per subject per assessor",
        _FINDING_KEYS + " --EVAL --EVALID",
    ),
    "SC": Shape(
        "Subject Characteristics", "Findings", "One record per characteristic per visit per subject", _FINDING_KEYS
    ),
    "SS": Shape("Subject Status", "Findings", "One record per status per visit per subject", _FINDING_KEYS),
    "SV": Shape("Subject Visits", "Special Purpose", "One record per actual or planned visit per subject", "VISITNUM"),
    "TI": Shape(
        "Trial Inclusion/Exclusion Criteria", "Trial Design", "One record per I/E criterion", "TIVERS IETESTCD"
    ),
    "TS": Shape("Trial Summary", "Trial Design", "One record per trial summary parameter value", "TSPARMCD TSSEQ"),
    "TV": Shape("Trial Visits", "Trial Design", "One record per planned Visit per Arm", "ARMCD VISITNUM"),
    "VS": Shape(
        "Vital Signs",
        "Findings",
        "One record per vital sign measurement per time point per visit per subject",
        _FINDING_KEYS,
    ),
}

_LINE = re.compile(r"(\S+) +(\S+) +(\S+) +(\S+) +(.+?)(?: \[(.+)\])?")
_PLAIN_ROLES = {"id": "Identifier", "topic": "Topic", "timing": "Timing", "rule": "Rule"}


def guide_variables(dataset: str) -> list[Variable]:
    """The variables of a dataset that we ship, or of SUPPQUAL. None for any other."""
    return [_variable(line) for line in _sections("guide.txt").get(dataset, [])]


def model_variables(domain: str, observation_class: str) -> list[Variable]:
    """The variables that the model allows any domain of a class."""
    if observation_class in CLASS_KEYS:
        own = _sections("model.txt")[observation_class.removesuffix(" About")]
        if observation_class == "Findings About":
            own = own[:2] + _sections("model.txt")[observation_class] + own[2:]
        lines = _sections("model.txt")["Identifiers"] + own + _sections("model.txt")["Timing"]
    else:
        lines = _sections("model.txt")["Identifiers"][: 2 if observation_class == "Trial Design" else 3]
    return [_variable(line.replace("--", domain, 1)) for line in lines]


def with_iso8601(variable: Variable) -> Variable:
    """Marks dates and durations, which SDTM tells by the ends of their names."""
    if variable.type == "Char" and variable.name.endswith("DTC"):
        return replace(variable, iso8601="datetime")
    if variable.type == "Char" and variable.name[2:] in ("DUR", "PDUR", "ELTM", "STINT", "ENINT", "EVLINT"):
        return replace(variable, iso8601="duration")
    return variable


@cache
def _sections(file: str) -> dict[str, list[str]]:
    _heading, *sections = files(__name__).joinpath(file).read_text(encoding="utf-8").split("\n== ")
    return {name: lines for name, *lines in (section.strip().splitlines() for section in sections)}


def _variable(line: str) -> Variable:
    match = _LINE.fullmatch(line)
    assert match, line
    name, type_, role, core, label, codelists = match.groups("")
    variable = Variable(
        name=name,
        label=label,
        type=cast(Literal["Char", "Num"], type_),
        role=_PLAIN_ROLES.get(role) or f"{role.title()} Qualifier",
        core=cast(Core, core),
        codelists=tuple(codelists.split()),
    )
    return with_iso8601(variable)
