"""Checks each value against its ItemDef. Python judges the distinct texts; SQL finds where they stand."""

from collections import Counter
from collections.abc import Iterator, Mapping

from odmtools.checks.derived import DERIVED
from odmtools.checks.judge import Demands, Judge
from odmtools.checks.ranges import Range, plan_range
from odmtools.checks.wording import NO_METADATA, report_spellings, some_items, sql_quoted, written_in
from odmtools.core.checks import Check
from odmtools.core.sql import Scalar, one_of
from odmtools.core.table import Table
from odmtools.core.text import counted
from odmtools.odm import codes as odm
from odmtools.odm.definitions import DATA_TYPES, Definitions, ItemDef, RangeCheck
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.study.assemble import SQL_CONTEXT
from odmtools.tables.cells import format_of
from odmtools.tables.layout import item_unit
from odmtools.tables.numbers import NUMBER_TYPES
from odmtools.tables.units import Units, spell_unit
from odmtools.tables.values import TYPED, sql_is_blank, sql_is_padded

VALUE_CHECKS = (odm.DATATYPE, odm.LENGTH, odm.CODELIST, odm.RANGE, odm.UNIT, odm.SPELLING)

_USES = {
    "version_id": "INTEGER",
    "item": "VARCHAR",
    "unit_oid": "VARCHAR",
    "name": "VARCHAR",
    "demands": "INTEGER",
    # Free text needs judging only when it is padded or longer than this.
    "free_up_to": "BIGINT",
    "unit_problem": "VARCHAR",
}
_VERDICTS = {"demands": "INTEGER"} | dict.fromkeys(
    ("value", "code", "problem", "resolution", "severity", "topic"), "VARCHAR"
)
_ANY_LENGTH = 2**62
_ALSO_NULL = f"""item || ' has the value ' || {sql_quoted("value")} || ', and is also marked IsNull.' AS message,
    'Remove one of the two. The value was kept.' AS resolution, 'warning' AS severity, 'null' AS topic"""


def check_values(export: Export, ledger: Ledger, settings: Mapping[str, Scalar], units: Units) -> None:
    if not [check for check in VALUE_CHECKS if ledger.wants(check)]:
        return
    engine = export.engine
    versioned = "(SELECT *, 0 AS version_id FROM odm.items)"
    if len(export.versions) > 1:
        versioned = "(SELECT i.*, version_id FROM odm.items i JOIN odm.records USING (record_id))"
    values = f"(FROM {versioned} WHERE NOT ({sql_is_blank('value')}))"
    plan = _Plan(ledger, settings)
    found = engine.rows(
        f"SELECT bool_or(is_null), version_id, item, unit_oid, count(*) FROM {values} GROUP BY ALL ORDER BY 2, 3, 4"
    )
    uses = [plan.use(export.versions[row[0]].definitions, *row) for _, *row in found]
    if any(marked_null for marked_null, *_ in found):
        ledger.add(odm.DATATYPE, f"SELECT item_id, {_ALSO_NULL} FROM {values} WHERE is_null")
    for definitions in export.metadata:
        plan.leave_out_expressions(definitions)
    engine.create("work.uses", _USES, filter(None, uses))
    used = f"""(
        SELECT v.*, u.* EXCLUDE (version_id, item, unit_oid) FROM {values} v JOIN work.uses u
        ON u.version_id = v.version_id AND u.item = v.item AND u.unit_oid IS NOT DISTINCT FROM v.unit_oid)"""
    judges = [Judge(demands, units) for demands in plan.demands]
    texts = Table(
        engine,
        f"""SELECT DISTINCT demands, value FROM {used}
            WHERE CASE WHEN free_up_to IS NULL THEN true
                       ELSE strlen(value) > free_up_to OR {sql_is_padded("value")} END""",
    )
    verdicts = ((n, text, *verdict) for n, text in texts.rows() for verdict in dict.fromkeys(judges[n].verdicts(text)))
    engine.create("work.verdicts", _VERDICTS, verdicts)
    undecided = _report(ledger, used)
    if any(use and use[-1] for use in uses):
        message = f"name || ' ' || {sql_quoted('value')} || ' ' || unit_problem || '.'"
        ledger.add(odm.UNIT, f"SELECT item_id, {message} AS message FROM {used} WHERE unit_problem IS NOT NULL")
    plan.account(undecided)


def _report(ledger: Ledger, used: str) -> dict[str, int]:
    """Adds the findings, and counts the values that could not be judged."""
    engine = ledger.engine
    codes = {code for (code,) in engine.rows("SELECT DISTINCT code FROM work.verdicts")}
    if not codes:
        return {}
    engine.execute(f"""
        CREATE TABLE work.judged AS
        SELECT item_id, record_id, item, name, value, code, problem, resolution, severity, topic
        FROM {used} JOIN work.verdicts USING (demands, value)
    """)
    unjudged = dict(
        engine.rows("SELECT code, count(DISTINCT item_id) FROM work.judged WHERE problem IS NULL GROUP BY 1")
    )
    message = f"name || ' ' || {sql_quoted('value')} || ' ' || problem || '.'"
    for check in (check for check in VALUE_CHECKS if check.code in codes):
        judged = f"work.judged WHERE {one_of('code', [check.code])} AND problem IS"
        if check is odm.SPELLING:
            report_spellings(ledger, f"SELECT item_id, item, name, value, problem AS read FROM {judged} NOT NULL")
        else:
            ledger.add(
                check, f"SELECT item_id, {message} AS message, resolution, severity, topic FROM {judged} NOT NULL"
            )
        if check.code in unjudged:
            ledger.add_undecided(check, f"SELECT record_id FROM {judged} NULL")
    return unjudged


class _Plan:
    """Works out what is demanded of each item in use, and keeps count of what will and will not be checked."""

    def __init__(self, ledger: Ledger, settings: Mapping[str, Scalar]) -> None:
        self._ledger = ledger
        self._settings = settings
        self.demands: dict[Demands, int] = {}
        self._examined: Counter[Check] = Counter()
        # By check and by what it leaves out, the items concerned.
        self._left_out: dict[tuple[Check, str], set[str]] = {}
        self._bare = self._undefined = 0

    def use(
        self, definitions: Definitions | None, version_id: int, oid: str, unit_oid: str | None, count: int
    ) -> tuple[object, ...] | None:
        item = definitions.items.get(oid) if definitions else None
        if not definitions or not item:
            if definitions and not definitions.missing_include:
                self._undefined += count
            else:
                self._bare += count
            return None
        demands = self._demands(item, definitions, spell_unit(item_unit(item, definitions, unit_oid)))
        self._examined.update(
            dict.fromkeys([*demands.checks(), *([odm.UNIT] if item.units or unit_oid else [])], count)
        )
        free_up_to = (_ANY_LENGTH if demands.length is None else demands.length) if demands.is_free_text else None
        number = self.demands.setdefault(demands, len(self.demands))
        return (
            version_id,
            oid,
            unit_oid,
            item.name.strip() or oid,
            number,
            free_up_to,
            _unit_problem(item, definitions, unit_oid),
        )

    def leave_out_expressions(self, definitions: Definitions) -> None:
        """They are listed also where no value has come yet."""
        for item in definitions.items.values():
            for check in (check for check in item.range_checks if check.expressions):
                self._leave_out(odm.RANGE, f"range checks {written_in(check.expressions)}", item.oid)
        for ref in (ref for group in definitions.groups.values() for ref in group.items):
            expressions = definitions.methods[ref.method].expressions if ref.method in definitions.methods else []
            if expressions and all(expression.language != SQL_CONTEXT for expression in expressions):
                self._leave_out(DERIVED, f"methods {written_in(expressions)}", ref.oid)

    def account(self, undecided: dict[str, int]) -> None:
        ledger = self._ledger
        for check in VALUE_CHECKS:
            ledger.ran(check, self._examined[check], undecided.get(check.code, 0))
            if self._bare:
                some = f"there is no metadata for {counted(self._bare, 'value')}"
                ledger.not_run(check, some if self.demands else NO_METADATA)
        if self._undefined:
            ledger.not_run(odm.DATATYPE, f"there is no ItemDef for {counted(self._undefined, 'value')}")
        for (check, what), items in self._left_out.items():
            ledger.not_run(check, f"{what}, of {some_items(items)}")

    def _demands(self, item: ItemDef, definitions: Definitions, unit: str) -> Demands:
        code_list = definitions.code_lists.get(item.code_list)
        codes = tuple(code.value for code in code_list.codes) if code_list else ()
        if item.code_list and not codes:
            self._leave_out(odm.CODELIST, "code lists that are not in the files", item.oid)
        if item.data_type not in DATA_TYPES:
            self._leave_out(odm.DATATYPE, f"the unknown type {item.data_type}", item.oid)
        if item.value_list:
            self._leave_out(odm.DATATYPE, "the definitions in value lists", item.oid)
        has_decimals = item.data_type in ("float", "decimal")
        sized = item.data_type not in TYPED or item.data_type in NUMBER_TYPES - {"double"}
        return Demands(
            format_of(item, self._settings),
            item.length or None if sized else None,
            item.significant_digits if has_decimals else None,
            codes,
            item.multi_select,
            item.missing_codes,
            ranges := tuple(self._ranges(item, definitions, unit)),
            unit if ranges else "",
        )

    def _ranges(self, item: ItemDef, definitions: Definitions, unit: str) -> Iterator[Range]:
        units = [
            spell_unit(item_unit(item, definitions, check.unit)) if check.unit else "" for check in item.range_checks
        ]
        checks = list(zip(item.range_checks, units, strict=True))
        in_own_unit = {_role(check) for check, check_unit in checks if unit and check_unit == unit}
        for check, check_unit in checks:
            # A limit that is given in each unit is rounded in each; converting would hold the value to both.
            if check_unit not in ("", unit) and _role(check) in in_own_unit:
                continue
            planned = plan_range(check, item, check_unit)
            if isinstance(planned, str):
                self._leave_out(odm.RANGE, f"range checks {planned}", item.oid)
            else:
                yield planned

    def _leave_out(self, check: Check, what: str, item_oid: str) -> None:
        self._left_out.setdefault((check, what), set()).add(item_oid)


def _role(check: RangeCheck) -> tuple[str, bool]:
    """LT and LE are both an upper limit, and GT and GE a lower one."""
    return check.comparator[:1], check.soft


def _unit_problem(item: ItemDef, definitions: Definitions, unit_oid: str | None) -> str | None:
    allowed = ", ".join(item_unit(item, definitions, oid) for oid in item.units)
    if not unit_oid:
        # A code is no amount.
        in_doubt = len(set(item.units)) > 1 and not item.code_list
        return f"names no unit, and the item has several ({allowed})" if in_doubt else None
    if unit_oid in item.units:
        return None
    if unit_oid not in definitions.units:
        return f"names the unit {unit_oid}, which is not defined"
    return f"is in {definitions.units[unit_oid].text}, but the item is in {allowed}" if item.units else None
