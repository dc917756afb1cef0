"""Continues text of more than 200 bytes in supplemental qualifiers, as section 4.5.3.2 of the guide prescribes."""

from collections.abc import Container, Iterator
from itertools import count

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier
from odmtools.sdtm.ascii import to_ascii
from odmtools.sdtm.variables import free_name

MAX_BYTES = 200


def sql_may_be_long(text: str) -> str:
    """Text outside ASCII can grow when it is transliterated."""
    return f"(strlen({text}) > {MAX_BYTES} OR strlen({text}) > length({text}))"


def pieces(text: str) -> Iterator[str]:
    """Splits between words, into pieces that fit both as UTF-8 and as ASCII. Only an endless word is broken."""
    start = 0
    while start < len(text):
        end = min(start + MAX_BYTES, len(text))
        while not _fits(text[start:end]):
            end -= 1
        if end < len(text):
            end = next((space for space in range(end, start, -1) if text[space].isspace()), end)
        yield text[start:end].rstrip()
        start = next((after for after in range(end, len(text)) if not text[after].isspace()), len(text))


def continue_text(engine: Engine, relation: str, name: str, taken: Container[str]) -> list[str]:
    """Leaves the first piece in a column, and returns the new columns that hold the others."""
    column = identifier(name)
    texts = engine.rows(f"SELECT DISTINCT {column} FROM {relation} WHERE {sql_may_be_long(column)}")
    split = [(text, list(pieces(text))) for (text,) in texts if not _fits(text)]
    if not split:
        return []
    suffixes = map(str, count(1))
    added: list[str] = []
    while len(added) < max(len(parts) for _, parts in split) - 1:
        if (new := free_name(name, taken, suffixes)) not in added:
            added.append(new)
            engine.execute(f"ALTER TABLE {relation} ADD COLUMN {identifier(new)} VARCHAR")
    table = f"work.{identifier(f'pieces {relation}')}"
    engine.create(table, {"_text": "VARCHAR", "_pieces": "VARCHAR[]"}, split)
    changes = ", ".join(f"{identifier(each)} = _pieces[{n}]" for n, each in enumerate([name, *added], 1))
    engine.execute(f"UPDATE {relation} SET {changes} FROM {table} WHERE {column} = _text")
    return added


def _fits(text: str) -> bool:
    return len(text.encode()) <= MAX_BYTES and len(to_ascii(text)) <= MAX_BYTES
