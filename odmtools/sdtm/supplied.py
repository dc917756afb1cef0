"""The variables that the engine supplies, wherever a mapping does not give them."""

from dataclasses import dataclass

from odmtools.core.sql import identifier, literal
from odmtools.sdtm import timing
from odmtools.sdtm.package import Origin
from odmtools.sdtm.plan import DomainPlan
from odmtools.study.mappings import MappingSettings

DAY_OF = {"DTC": "DY", "STDTC": "STDY", "ENDTC": "ENDY"}


@dataclass(frozen=True, slots=True)
class Supplied:
    sql: str
    origin: Origin
    method: str = ""
    # The variables of the same record that it is made from.
    sources: tuple[str, ...] = ()


def supplied_variables(plan: DomainPlan, settings: MappingSettings, study_id: str, usubjid: str) -> dict[str, Supplied]:
    """Their SQL reads the columns of `work.occasions` and of the domain's standard results."""
    outline, prefix = plan.outline, plan.outline.name
    supplied = {
        "STUDYID": Supplied(literal(study_id or None) + "::VARCHAR", "Protocol"),
        "DOMAIN": Supplied(literal(prefix), "Assigned"),
        "USUBJID": Supplied("_usubjid", "Derived", f"The pattern {usubjid}"),
        "SUBJID": Supplied("_subject", "Collected"),
        "SITEID": Supplied("_site", "Collected"),
        f"{prefix}SEQ": Supplied(
            "_row - _rows_before", "Derived", "The record's number within its subject, by the keys"
        ),
    }
    if any(block.scope.has("visit_id") for block in plan.blocks) and (
        outline.is_findings or "VISITNUM" in outline.listed
    ):
        supplied["VISITNUM"] = Supplied("_visitnum", "Assigned")
        supplied["VISIT"] = Supplied("_visit", "Assigned")
    day_one = timing.day("RFSTDTC") if prefix == "DM" else "_day_one"
    for moment in moments(plan):
        method = f"Days from RFSTDTC to {moment}, plus 1 from RFSTDTC on. Empty when either date is partial"
        day = prefix + DAY_OF[moment.removeprefix(prefix)]
        supplied[day] = Supplied(timing.study_day(identifier(moment), day_one), "Derived", method, (moment,))
    main = tuple(filter(None, [main_moment(plan)]))
    if outline.wants("EPOCH"):
        supplied["EPOCH"] = Supplied("_in_epoch", "Derived", _epoch_method(settings), main)
    if plan.gives(result := f"{prefix}ORRES"):
        supplied |= _results(plan, result)
        if main and outline.wants(f"{prefix}LOBXFL"):
            day = "or on its day when no time tells" if settings.same_day_is_before_exposure else "as far as dates tell"
            method = f"Y for the subject's last result of each test before RFXSTDTC, {day}"
            supplied[f"{prefix}LOBXFL"] = Supplied("NULL::VARCHAR", "Derived", method, main)
    return {name: variable for name, variable in supplied.items() if name in outline.variables}


def moments(plan: DomainPlan) -> list[str]:
    """The dates of a domain's records that have a study day."""
    return [name for suffix in DAY_OF if plan.gives(name := plan.outline.name + suffix)]


def main_moment(plan: DomainPlan) -> str:
    """The date that says when an observation was."""
    return next((name for suffix in ("STDTC", "DTC") if plan.gives(name := plan.outline.name + suffix)), "")


def has_numeric_results(plan: DomainPlan) -> bool:
    prefix = plan.outline.name
    return plan.gives(f"{prefix}ORRES") and (plan.outline.wants(f"{prefix}STRESN") or plan.gives(f"{prefix}STRESU"))


def _results(plan: DomainPlan, result: str) -> dict[str, Supplied]:
    prefix = plan.outline.name
    if not has_numeric_results(plan):
        return {f"{prefix}STRESC": Supplied(identifier(result), "Derived", f"A copy of {result}", (result,))}
    method = f"{result}. A number is converted to {prefix}STRESU, and is then rounded half up"
    sources = (result, f"{prefix}STRESC")
    return {
        f"{prefix}STRESC": Supplied("_stresc", "Derived", method, (result,)),
        f"{prefix}STRESN": Supplied("_stresn", "Derived", f"{prefix}STRESC, where that is a number", sources),
        f"{prefix}STRESU": Supplied("_stresu", "Assigned"),
    }


def _epoch_method(settings: MappingSettings) -> str:
    starts = [f"{e.name} {'from' if e.on else 'after'} {e.on or e.after}" for e in settings.epochs[1:]]
    if not starts:
        return "The epoch of the visit"
    return f"By the record's date: {settings.epochs[0].name}, then {', '.join(starts)}. Else the epoch of the visit"
