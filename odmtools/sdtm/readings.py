"""Reads text as dates and numbers, for mappings whose source items are not typed."""

from dataclasses import dataclass

from odmtools.core.engine import Engine
from odmtools.tables.values import Format, read_value

_COLUMNS = {"#text": "VARCHAR", "#value": "VARCHAR", "#problem": "VARCHAR"}


@dataclass(frozen=True, slots=True)
class TextReading:
    """A table of what each distinct value of some SQL text reads as."""

    table: str
    text: str
    format: Format

    @property
    def value(self) -> str:
        return f'(SELECT "#value" FROM {self.table} WHERE "#text" = {self.text})'

    @property
    def problem(self) -> str:
        return f'(SELECT "#problem" FROM {self.table} WHERE "#text" = {self.text})'

    def fill(self, engine: Engine, rows: str) -> None:
        """Reads the texts of `rows`, a FROM clause with its WHERE."""
        texts = [text for (text,) in engine.rows(f"SELECT DISTINCT {self.text} FROM {rows}") if text]
        engine.create(self.table, _COLUMNS, ((text, *read_value(text, self.format)[:2]) for text in texts))
