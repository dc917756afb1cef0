"""Which tables there are, and which columns each has."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from odmtools.core.names import claim_name
from odmtools.odm.definitions import CodeList, Definitions, ItemDef, Ref
from odmtools.odm.export import Export
from odmtools.odm.store import FORM_ROW, ROW_COLUMNS
from odmtools.tables.units import spell_unit


@dataclass(slots=True, eq=False)
class Column:
    table: str
    name: str
    item: ItemDef
    # The unit that its numbers are in, in CDISC spelling.
    unit: str = ""
    code_list: CodeList | None = None
    # By code: those of the code list, and any that a binding adds.
    labels: dict[str, str] = field(default_factory=dict)
    derived: bool = False
    # No form has it, but a binding may fill it.
    extra: bool = False
    # Identifies it in the engine. A table's columns have consecutive numbers.
    number: int = 0


@dataclass(slots=True, eq=False)
class Layout:
    name: str
    # The group whose records are its rows; or the form, where a vendor splits a row over several groups.
    oid: str
    columns: dict[str, Column] = field(default_factory=dict)
    number: int = 0

    def find(self, name: str) -> Column | None:
        """A column by its name in any letter case, as in SQL."""
        folded = name.lower()
        return self.columns.get(name) or next((c for c in self.columns.values() if c.name.lower() == folded), None)


def study_layouts(definitions: Definitions, extra_columns: dict[str, dict[str, str]]) -> dict[str, Layout]:
    """A table for each of a study's groups."""
    builder = _Builder()
    for group in definitions.groups.values():
        builder.add_items(group.oid, group.name, group.items, definitions)
        for name, data_type in extra_columns.get(group.name, {}).items():
            item = ItemDef(oid=name, name=name, data_type=data_type)
            builder.add(group.oid, group.name, Column("", name, item, extra=True))
    return builder.finish()


def export_layouts(export: Export) -> dict[str, Layout]:
    """A table for each of an export's own groups, with every item that it defines or holds there."""
    builder = _Builder()
    for definitions in export.metadata:
        if export.forms_are_rows:
            for form in definitions.forms.values():
                groups = (definitions.groups[ref.oid] for ref in form.groups if ref.oid in definitions.groups)
                builder.add_items(form.oid, form.name, [ref for g in groups for ref in g.items], definitions)
        else:
            for group in definitions.groups.values():
                builder.add_items(group.oid, group.name, group.items, definitions)
    found = export.engine.rows(f"""
        SELECT r.home, coalesce(i.item, ''), min(r.version_id)
        FROM odm.items i JOIN ({homes(export.forms_are_rows)}) r USING (record_id)
        GROUP BY ALL ORDER BY min(i.item_id)
    """)
    for home, item, version_id in found:
        if not builder.has(home, item):
            builder.add_items(home, "", [Ref(oid=item)], export.versions[version_id].definitions or Definitions())
    return builder.finish()


def homes(forms_are_rows: bool) -> str:
    """SQL for each record, with the OID of its table (`home`) and the id of its row."""
    if forms_are_rows:
        return f"""SELECT r.*, coalesce(f.form, '') AS home, min(record_id) OVER (PARTITION BY {FORM_ROW}) AS row_id
                   FROM odm.records r JOIN odm.forms f USING (form_id)"""
    return """SELECT *, coalesce("group", '') AS home, record_id AS row_id FROM odm.records"""


def item_unit(item: ItemDef, definitions: Definitions, unit_oid: str | None) -> str:
    """The unit of a value as the file names it: its own, else its item's if there is only one."""
    oid = unit_oid or (item.units[0] if len(item.units) == 1 else "")
    return definitions.units[oid].text if oid in definitions.units else oid


class _Builder:
    def __init__(self) -> None:
        self._names: dict[str, str] = {}
        self._columns: dict[str, dict[str, Column]] = {}

    def has(self, oid: str, item_oid: str) -> bool:
        return item_oid in self._columns.get(oid, {})

    def add_items(self, oid: str, name: str, refs: Iterable[Ref], definitions: Definitions) -> None:
        self._names.setdefault(oid, name)
        for ref in refs:
            item = definitions.items.get(ref.oid) or ItemDef(oid=ref.oid)
            if item.multi_select:
                item = replace(item, data_type="text", code_list="")
            code_list = definitions.code_lists.get(item.code_list)
            unit = spell_unit(item_unit(item, definitions, item.units[0])) if item.units else ""
            labels = {code.value: code.label for code in code_list.codes} if code_list else {}
            self.add(oid, name, Column("", item.name or item.oid, item, unit, code_list, labels))

    def add(self, oid: str, name: str, column: Column) -> None:
        self._names.setdefault(oid, name)
        columns = self._columns.setdefault(oid, {})
        if earlier := columns.get(column.item.oid):
            # Another version of the item: the column must hold the values of both.
            column.labels = earlier.labels | column.labels
            column.unit = earlier.unit or column.unit
            if earlier.item.data_type != column.item.data_type:
                both_numbers = {earlier.item.data_type, column.item.data_type} == {"integer", "float"}
                column.item = replace(column.item, data_type="float" if both_numbers else "text")
        columns[column.item.oid] = column

    def finish(self) -> dict[str, Layout]:
        layouts: dict[str, Layout] = {}
        table_names: set[str] = set()
        number = 0
        for oid, name in self._names.items():
            layout = Layout(claim_name(name.strip() or oid or "unnamed", table_names), oid, number=len(layouts))
            layouts[layout.name] = layout
            column_names = set(ROW_COLUMNS)
            for column in self._columns.get(oid, {}).values():
                column.table, column.number = layout.name, number
                column.name = claim_name(column.name.strip() or column.item.oid or "unnamed", column_names)
                layout.columns[column.name] = column
                number += 1
        return layouts
