"""Builds the table of one domain from its evaluated blocks."""

from odmtools.core.sql import identifier, one_of
from odmtools.sdtm.occasions import occasion_join
from odmtools.sdtm.package import PLACE
from odmtools.sdtm.plan import DomainPlan
from odmtools.sdtm.results import find_standard_results
from odmtools.sdtm.rows import Rows
from odmtools.sdtm.supplied import Supplied, has_numeric_results, main_moment
from odmtools.tables.catalog import Catalog

# Results that differ in one of these each have a last observation before exposure.
_SERIES = ("CAT", "SCAT", "TESTCD", "OBJ", "SPEC", "METHOD", "POS", "LOC", "LAT", "TPTNUM")


class DomainTable:
    """Besides the variables, the table has a column for each qualifier, and each record's `_branch` and `_source`."""

    def __init__(self, plan: DomainPlan, supplied: dict[str, Supplied]) -> None:
        self.plan = plan
        self.prefix = plan.outline.name
        self.supplied = supplied
        self.relation = f"sdtm.{identifier(self.prefix)}"
        variables = plan.outline.variables
        self.names = [name for name, v in variables.items() if plan.gives(name) or name in supplied or v.core != "Perm"]
        if has_numeric_results(plan):
            self.names += [name for name in [f"{self.prefix}ORRESU"] if name not in self.names]
        # A column that goes with another must be there even when it is empty.
        self.names += [name for name in plan.outline.companions(self.names) if name not in self.names]

    def build(self, blocks: list[Rows], decimals: int, catalog: Catalog) -> None:
        """DM needs `work.usubjids`, and every other domain `work.occasions`."""
        joins = (
            "LEFT JOIN work.usubjids USING (subject_id)"
            if self.prefix == "DM"
            else occasion_join(main_moment(self.plan))
        )
        hidden = ["_branch", "_source"]
        if has_numeric_results(self.plan):
            joins += " " + find_standard_results(self.plan, blocks, decimals, catalog)
            hidden.append("_problem")
        flagged = f"{self.prefix}LOBXFL" in self.supplied
        hidden += ["_before_exposure"] if flagged else []
        catalog.engine.execute(self._statement(f"({self._mapped(blocks)}) {joins}", ", ".join(hidden)))
        if flagged:
            catalog.engine.execute(self._flag_last_before_exposure())

    def _mapped(self, blocks: list[Rows]) -> str:
        """A query for the records as the mapping gives them, with an empty column for what it does not."""
        variables = self.plan.outline.variables
        types = {name: "DOUBLE" if variables[name].type == "Num" else "VARCHAR" for name in self.names}
        types |= dict.fromkeys([*self.plan.qualifiers, "_amount"], "VARCHAR") | {"item_id": "BIGINT"}
        return " UNION ALL ".join(rows.select(types) for rows in blocks)

    def _value(self, name: str) -> str:
        """The mapping's value on the branches that give one, else the engine's."""
        given = [branch.number for branch in self.plan.branches if name in branch.terms]
        if name == "AGEU":
            return "CASE WHEN AGE IS NOT NULL THEN AGEU END"
        if name not in self.supplied:
            return identifier(name)
        # A standard unit that is given is what to convert to. It is written only beside a result.
        if not given or name == f"{self.prefix}STRESU":
            return self.supplied[name].sql
        return f"CASE WHEN {one_of('_branch', given)} THEN {identifier(name)} ELSE {self.supplied[name].sql} END"

    def _statement(self, records: str, hidden: str) -> str:
        sequence = f"{self.prefix}SEQ"
        subject = self._value("USUBJID") if "USUBJID" in self.names else "NULL"
        keys = [key for key in self.plan.outline.keys if key in self.names and key not in ("STUDYID", "USUBJID")]
        order = [identifier(key) for key in keys if key != sequence or self.plan.gives(key)]
        selected = [
            f"{identifier(name) if name == sequence else self._value(name)} AS {identifier(name)}"
            for name in self.names
        ]
        final = f"* REPLACE ({self._value(sequence)} AS {identifier(sequence)})" if sequence in self.names else "*"
        columns = ", ".join([*selected, *map(identifier, self.plan.qualifiers), PLACE, hidden])
        # Counting each subject's records numbers them without a second sort.
        return f"""
            CREATE OR REPLACE TABLE {self.relation} AS
            WITH records AS MATERIALIZED (SELECT {columns}, {subject} AS _owner FROM {records}),
            owners AS (
                SELECT _owner AS _counted, (sum(count(*)) OVER (ORDER BY _owner) - count(*))::BIGINT AS _rows_before
                FROM records GROUP BY _owner
            )
            SELECT {final} FROM (
                SELECT row_number() OVER () AS _row, * FROM (
                    SELECT * EXCLUDE (_owner, _counted) FROM records JOIN owners ON _owner IS NOT DISTINCT FROM _counted
                    ORDER BY {", ".join(["_rows_before", *order, "_branch", "_source"])}))"""

    def _flag_last_before_exposure(self) -> str:
        flag, result, standard = (identifier(self.prefix + name) for name in ("LOBXFL", "ORRES", "STRESC"))
        series = [identifier(name) for suffix in _SERIES if (name := self.prefix + suffix) in self.names]
        latest = [identifier(name) for name in (main_moment(self.plan), "VISITNUM") if name in self.names]
        given = one_of("_branch", (b.number for b in self.plan.branches if f"{self.prefix}LOBXFL" in b.terms))
        return f"""
            UPDATE {self.relation} SET {flag} = 'Y' WHERE _row IN (
                SELECT arg_max(_row, ({", ".join(latest)}, _row)) FROM {self.relation}
                WHERE _before_exposure AND {result} IS NOT NULL AND {standard} IS NOT NULL AND NOT {given}
                GROUP BY {", ".join(["subject_id", *series])})"""
