"""Reads text as dates and numbers, for mappings whose source items are not typed."""

from odmtools.core.engine import Engine
from odmtools.tables.values import Format, read_value

_COLUMNS = {"#reading": "INTEGER", "#text": "VARCHAR", "#value": "VARCHAR", "#problem": "VARCHAR"}


class Readings:
    """The pieces of SQL text that one block needs read. Each distinct text is read once, into a table."""

    def __init__(self, table: str) -> None:
        self._table = table
        self._numbers: dict[tuple[str, Format], int] = {}

    def add(self, text: str, format: Format) -> tuple[str, str]:
        """SQL for what a text reads as, and for why it cannot be read. Both need `joins`."""
        number = self._numbers.setdefault((text, format), len(self._numbers))
        return f'"#{number}"."#value"', f'"#{number}"."#problem"'

    @property
    def joins(self) -> str:
        return " ".join(
            f'LEFT JOIN (FROM {self._table} WHERE "#reading" = {number}) "#{number}" ON "#{number}"."#text" = {text}'
            for (text, _), number in self._numbers.items()
        )

    def fill(self, engine: Engine, rows: str) -> None:
        """Reads the texts of `rows`, a FROM clause with its WHERE."""
        if not self._numbers:
            return
        [lists] = engine.rows(f"SELECT {', '.join(f'list(DISTINCT {text})' for text, _ in self._numbers)} FROM {rows}")
        read = (
            (number, text, *read_value(text, format)[:2])
            for ((_, format), number), texts in zip(self._numbers.items(), lists, strict=True)
            for text in filter(None, texts or ())
        )
        engine.create(self._table, _COLUMNS, read)
