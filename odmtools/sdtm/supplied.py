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
    """Their SQL reads the columns of `occasions`, and of `with_standard_results`."""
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
    for moment in moments(plan):
        method = f"Days from RFSTDTC to {moment}, plus 1 from RFSTDTC on. Empty when either date is partial"
        day = prefix + DAY_OF[moment.removeprefix(prefix)]
        supplied[day] = Supplied(identifier(f"_day_{moment}"), "Derived", method, (moment,))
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
    return plan.gives(f"{plan.outline.name}ORRES") and plan.outline.wants(f"{plan.outline.name}STRESN")


def occasions(records: str, plan: DomainPlan, settings: MappingSettings, dm_dates: set[str]) -> str:
    """Adds what follows from a record's subject, visit and dates. Many records share these, so each is done once."""
    is_dm = plan.outline.name == "DM"
    starts = dict.fromkeys(["RFSTDTC", "RFXSTDTC", *(each.on or each.after for each in settings.epochs[1:])])
    own = [*moments(plan), *(name for name in starts if is_dm and plan.gives(name))]
    keys = ["subject_id", "visit_id", *map(identifier, own)]
    available = own if is_dm else dm_dates
    known = [f"{timing.known(f'o.{identifier(name)}')} AS {timing.reference(name)}" for name in moments(plan)]
    for name in starts:
        start = timing.known(f"{'o' if is_dm else 'dm'}.{identifier(name)}") if name in available else "NULL::VARCHAR"
        known.append(f"{start} AS {timing.reference(name)}")
    moment = timing.reference(main_moment(plan)) if main_moment(plan) else "NULL::VARCHAR"
    exposure, same_day = timing.reference("RFXSTDTC"), settings.same_day_is_before_exposure
    derived = [
        f"{timing.epoch(moment, settings.epochs, '_epoch')} AS _in_epoch",
        f"{timing.is_before_exposure(moment, exposure, same_day=same_day)} AS _before_exposure",
        *(
            f"{timing.study_day(timing.reference(name), timing.reference('RFSTDTC'))} AS {identifier(f'_day_{name}')}"
            for name in moments(plan)
        ),
    ]
    dm = "LEFT JOIN (FROM sdtm.DM QUALIFY _row = min(_row) OVER (PARTITION BY subject_id)) dm USING (subject_id)"
    return f"""
        SELECT r.*, o.* EXCLUDE ({", ".join(keys)}) FROM ({records}) r JOIN (
            SELECT *, {", ".join(derived)} FROM (
                SELECT o.*, u._usubjid, u._subject, u._site, v._visitnum, v._visit, v._epoch, {", ".join(known)}
                FROM (SELECT DISTINCT {", ".join(keys)} FROM ({records})) o
                LEFT JOIN work.usubjids u USING (subject_id) LEFT JOIN work.visit_numbers v USING (visit_id)
                {dm if dm_dates and not is_dm else ""})
        ) o ON {" AND ".join(f"r.{key} IS NOT DISTINCT FROM o.{key}" for key in keys)}"""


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
