"""Holds the converted datasets to SDTMIG and to CDISC's terminology."""

from collections.abc import Iterator, Sequence

from odmtools.core.checks import Check
from odmtools.core.sql import identifier, literal
from odmtools.odm.findings import Ledger
from odmtools.sdtm import conformance_codes as codes
from odmtools.sdtm.conformance_codes import CONFORMANCE_CHECKS
from odmtools.sdtm.conformance_terms import code_and_name, term_probes, unheld_lists
from odmtools.sdtm.iso8601 import is_iso8601, is_point
from odmtools.sdtm.package import Dataset, Package
from odmtools.sdtm.probes import Probe, Scan, as_text, quoted, run_scans
from odmtools.sdtm.terminology import Terminology

__all__ = ["CONFORMANCE_CHECKS", "check_conformance"]

# The standard unit of a test may differ with these.
_UNIT_QUALIFIERS = ("CAT", "SCAT", "SPEC", "METHOD")


def check_conformance(package: Package, terminology: Terminology, ledger: Ledger) -> None:
    """Runs every check but the two of XPT, which run when it is written."""
    for check in CONFORMANCE_CHECKS:
        if check not in (codes.ASCII, codes.LIMIT):
            ledger.ran(check, 0)
    scans = []
    for dataset in package.datasets.values():
        of_records = [*_required(dataset), *_unique(dataset), *_dates(dataset), *_order(dataset), *_status(dataset)]
        of_records += [*_subjects(dataset, package, ledger), *_parents(dataset, package)]
        of_kinds = [*term_probes(dataset, terminology), *_tests(dataset), *_units(dataset)]
        scans += [Scan(dataset, of_records), Scan(dataset, of_kinds, _kinds(dataset, of_kinds))]
    run_scans(scans, ledger)
    if unheld := unheld_lists(package, terminology):
        remedy = f"{terminology.path.name} lacks them" if terminology.path else "give --terminology"
        ledger.not_run(codes.TERM, f"these code lists were not checked ({remedy}): {', '.join(unheld)}")


def _kinds(dataset: Dataset, probes: Sequence[Probe]) -> list[str]:
    """The variables that the probes of terms, tests and units read."""
    names = [*(probe.variable for probe in probes), *(level.where for level in dataset.value_levels)]
    names += [dataset.name + suffix for suffix in ("TESTCD", *_UNIT_QUALIFIERS)]
    return [name for name in dict.fromkeys([*names, *(code_and_name(dataset) or ())]) if dataset.variable(name)]


def _required(dataset: Dataset) -> Iterator[Probe]:
    for variable in dataset.variables:
        if variable.core == "Req":
            yield Probe(codes.REQUIRED, variable.name, f"{identifier(variable.name)} IS NULL", "'is required.'")


def _unique(dataset: Dataset) -> Iterator[Probe]:
    if dataset.keys:
        keys = [variable for key in dataset.keys if key != "STUDYID" and (variable := dataset.variable(key))]
        values = ", ".join(["NULL", *(f"{literal(key.name + ' ')} || {as_text(key)}" for key in keys)])
        message = f"'completes a key that an earlier record has too: ', concat_ws(', ', {values}), '.'"
        yield _repeats(codes.KEY, dataset.keys, message)
    if dataset.variable(sequence := f"{dataset.name}SEQ"):
        owner = [name for name in ("USUBJID", "TSPARMCD") if dataset.variable(name)]
        yield _repeats(codes.SEQ, [*owner, sequence], f"{identifier(sequence)}, ' is used more than once.'")


def _repeats(check: Check, key: Sequence[str], message: str) -> Probe:
    columns = ", ".join(map(identifier, key))
    repeated = f"row_number() OVER (PARTITION BY {columns} ORDER BY _row) > 1"
    return Probe(check, key[-1], repeated, message, screen=f"count(DISTINCT hash({columns})) < count(*)")


def _dates(dataset: Dataset) -> Iterator[Probe]:
    for variable in dataset.variables:
        if variable.iso8601:
            column = identifier(variable.name)
            kind = "date or time" if variable.iso8601 == "datetime" else "duration"
            message = f"'is ', {quoted(column)}, ', which is not an ISO 8601 {kind}.'"
            valid = is_iso8601(column, variable.iso8601)
            screen = f"bool_or(NOT {is_point(column)})" if variable.iso8601 == "datetime" else ""
            yield Probe(codes.DATE, variable.name, f"NOT {valid}", message, f"{column} IS NOT NULL", screen=screen)


def _order(dataset: Dataset) -> Iterator[Probe]:
    for variable in dataset.variables:
        if variable.name.endswith("ENDTC") and dataset.variable(first := variable.name.removesuffix("ENDTC") + "STDTC"):
            start, end = identifier(first), identifier(variable.name)
            # Two dates are compared as far as both go. Gaps, zones and intervals make text order meaningless.
            plain = " AND ".join(rf"regexp_full_match({date}, '\d{{4}}(-\d\d)*(T[\d:.]+)?')" for date in (start, end))
            yield Probe(
                codes.ORDER,
                variable.name,
                f"left({end}, length({start})) < left({start}, length({end}))",
                f"'is ', {end}, {literal(f', which is before {first}, ')}, {start}, '.'",
                f"{start} IS NOT NULL AND {end} IS NOT NULL",
                undecided=f"NOT ({plain})",
            )


def _tests(dataset: Dataset) -> Iterator[Probe]:
    if not (pair := code_and_name(dataset)):
        return
    code, name = pair
    yield _one_for_each(codes.TEST, name, [code])
    # Two criteria may share their words, and the qualifiers that continue a long text share their label.
    if code not in ("IETESTCD", "QNAM"):
        yield _one_for_each(codes.TEST, code, [name])
    if code != "IETESTCD":
        long_name = f"'is ', {quoted(identifier(name))}, ', which is longer than 40 characters.'"
        yield Probe(codes.NAME, name, f"length({identifier(name)}) > 40", long_name)
    invalid = f"NOT regexp_full_match({identifier(code)}, '[A-Za-z_][A-Za-z0-9_]{{0,7}}')"
    yield Probe(codes.NAME, code, invalid, f"'is ', {quoted(identifier(code))}, ', which is not a valid code.'")


def _one_for_each(check: Check, variable: str, group: Sequence[str]) -> Probe:
    """Fails the records whose value is not the one that their group has most often."""
    column, columns = identifier(variable), ", ".join(map(identifier, group))
    applies = f"{column} IS NOT NULL AND {identifier(group[0])} IS NOT NULL"
    usual = f"mode({column} ORDER BY _row) OVER (PARTITION BY {columns})"
    return Probe(
        check,
        variable,
        f"{column} <> {usual}",
        f"'is ', {quoted(column)}, {literal(f', but other records with {group[0]} ')}, "
        f"{quoted(identifier(group[0]))}, ' have ', {quoted(usual)}, '.'",
        applies,
        screen=f"list_unique(list(CASE WHEN {applies} THEN hash({columns}, {column}) END))"
        f" > list_unique(list(CASE WHEN {applies} THEN hash({columns}) END))",
    )


def _status(dataset: Dataset) -> Iterator[Probe]:
    if not dataset.variable(name := f"{dataset.name}ORRES"):
        return
    result = identifier(name)
    status, derived = (
        identifier(other) if dataset.variable(other := dataset.name + suffix) else "NULL"
        for suffix in ("STAT", "DRVFL")
    )
    yield Probe(
        codes.STATUS,
        name,
        f"CASE WHEN {result} IS NULL THEN {status} IS NULL AND {derived} IS NULL ELSE {status} IS NOT NULL END",
        f"CASE WHEN {result} IS NULL THEN 'is empty, but the record is not marked NOT DONE.'"
        " ELSE 'has a result, but the record is marked NOT DONE.' END",
    )


def _units(dataset: Dataset) -> Iterator[Probe]:
    code, unit = f"{dataset.name}TESTCD", f"{dataset.name}STRESU"
    if dataset.variable(code) and dataset.variable(unit):
        qualifiers = [name for suffix in _UNIT_QUALIFIERS if dataset.variable(name := dataset.name + suffix)]
        yield _one_for_each(codes.UNIT, unit, [code, *qualifiers])


def _subjects(dataset: Dataset, package: Package, ledger: Ledger) -> Iterator[Probe]:
    if dataset.name == "DM" or not dataset.variable("USUBJID"):
        return
    if demographics := package.datasets.get("DM"):
        absent = f"USUBJID NOT IN (SELECT USUBJID FROM {demographics.relation} WHERE USUBJID IS NOT NULL)"
        yield Probe(codes.SUBJECT, "USUBJID", absent, "USUBJID, ' is not in DM.'", "USUBJID IS NOT NULL")
    else:
        ledger.not_run(codes.SUBJECT, "there is no DM dataset")


def _parents(dataset: Dataset, package: Package) -> Iterator[Probe]:
    if not dataset.parent:
        return
    orphan = "TRUE"
    if parent := package.datasets.get(dataset.parent):
        links = [_link("NULL", "NULL")]
        for (name,) in dataset.engine.rows(f"SELECT DISTINCT IDVAR FROM {dataset.relation} ORDER BY 1"):
            if variable := parent.variable(name):
                links.append(_link(literal(name), as_text(variable)))
        parents = " UNION ALL ".join(f"SELECT {link} FROM {parent.relation}" for link in links)
        orphan = f"({_link('IDVAR', 'IDVARVAL')} IN ({parents})) IS NOT TRUE"
    target = "concat_ws(' ', USUBJID, IDVAR, IDVARVAL)"
    message = f"QNAM, ' qualifies ', {target}, {literal(f', which is not in {dataset.parent}.')}"
    yield Probe(codes.PARENT, "QNAM", orphan, message)


def _link(name: str, value: str) -> str:
    """SQL for one text that tells which record is meant, and is NULL without a subject. No value holds chr(31)."""
    return f"USUBJID || concat(chr(31), {name}, chr(31), {value})"
