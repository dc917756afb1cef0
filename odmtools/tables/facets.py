"""The sides of a cell that SQL can ask for. Each that is asked for becomes a column beside the typed value."""

from odmtools.core.sql import identifier, literal
from odmtools.tables.layout import Column
from odmtools.tables.numbers import NUMBER_TYPES
from odmtools.tables.temporal import DATE_TYPES

VALUE = "value"

# docs/writing-checks.md says what each gives.
ACCESSORS = (
    "blank", "unreadable", "collected", "label", "amount", "unit", "study_unit", "converted",
    "iso", "earliest", "latest", "item_id",
)  # fmt: skip
# The accessors that are never NULL, with what they say of a row that is not there.
WHEN_ABSENT = {"blank": True, "unreadable": False, "converted": False}

_DECIMAL_DIGITS = 38
_FAST_DIGITS = 18


def facet_name(facet: str, column: str) -> str:
    return column if facet == VALUE else f"{facet}({column})"


def sql_type(column: Column, digits: tuple[int, int]) -> str:
    """A column's type. For numbers, it is exact for so many digits before and after the point."""
    data_type, (whole, decimals) = column.item.data_type, digits
    if data_type not in NUMBER_TYPES:
        return "DATE" if data_type in DATE_TYPES else "BOOLEAN" if data_type == "boolean" else "VARCHAR"
    if data_type == "double" or whole + decimals > _DECIMAL_DIGITS:
        return "DOUBLE"
    if data_type == "integer" and not decimals and whole <= _FAST_DIGITS:
        return "BIGINT"
    # The full width keeps a rule's arithmetic from overflowing.
    return f"DECIMAL({_DECIMAL_DIGITS}, {decimals})"


def typed(column: Column, text: str, digits: tuple[int, int]) -> str:
    """SQL for the typed value of text in ODM's spelling."""
    type_ = sql_type(column, digits)
    if type_ == "DATE":
        return _day(text)
    if type_.startswith("DECIMAL") and sum(digits) <= _FAST_DIGITS:
        text = f"CAST({text} AS DECIMAL({_FAST_DIGITS}, {digits[1]}))"  # Several times quicker to parse.
    return text if type_ == "VARCHAR" else f"CAST({text} AS {type_})"


class Cell:
    """SQL for the facets of one column, from what the pivot gathers for it.

    `gathered` lists the columns of `work.cells` that were needed. `reading` is the row of `work.readings`,
    which only an irregular value has.
    """

    def __init__(self, column: Column, irregular: bool, digits: tuple[int, int]) -> None:
        self.column = column
        self.irregular = irregular
        self.digits = digits
        self.gathered: dict[str, str] = {}

    def sql(self, facet: str) -> str:
        match facet:
            case "blank":
                return f"{self._read('collected')} IS NULL"
            case "unreadable":
                return f"coalesce({self._gather('reading')}.unreadable, false)" if self.irregular else "false"
            case "collected":
                return self._read("collected")
            case "label":
                return f"coalesce({label_of(self.column, self._read('value'))}, {self._read('collected')})"
            case "amount":
                return typed(self.column, self._read("amount"), self.digits)
            case "unit":
                return f"CASE WHEN {self._read('collected')} IS NOT NULL THEN {self._gather('unit')} END"
            case "study_unit":
                return f"{literal(self.column.unit or None)}::VARCHAR"
            case "converted":
                differs = f"{self._gather('unit')} != {literal(self.column.unit or None)}"
                return f"coalesce({differs} AND {self._read('value')} IS NOT NULL, false)"
            case "iso":
                return self._read("value")
            case "earliest" | "latest":
                day = _day(self._read("value"))
                return f"coalesce({self._gather('reading')}.{facet}, {day})" if self.irregular else day
            case "item_id":
                return self._gather("item_id")
        return typed(self.column, self._read("value"), self.digits)

    def _read(self, field: str) -> str:
        text = self._gather("text")
        if not self.irregular:
            return text
        reading = self._gather("reading")
        return f"CASE WHEN {reading} IS NULL THEN {text} ELSE {reading}.{field} END"

    def _gather(self, source: str) -> str:
        return self.gathered.setdefault(source, identifier(f"#{source} {self.column.number}"))


def label_of(column: Column, code: str) -> str:
    labels = {code: label for code, label in column.labels.items() if code != label}
    if not labels:
        return code
    codes, texts = (", ".join(map(literal, part)) for part in (labels, labels.values()))
    return f"coalesce([{texts}][list_position([{codes}], {code})], {code})"


def _day(iso: str) -> str:
    return f"TRY_CAST(left({iso}, 10) AS DATE)"
