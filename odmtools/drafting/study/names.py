"""Names that SQL can use, for groups and items that an export names in any way."""

import re
import unicodedata
from collections import ChainMap, defaultdict

from odmtools.core.names import claim_name, free_name
from odmtools.odm.definitions import Definition, Definitions
from odmtools.odm.store import ROW_COLUMNS
from odmtools.study.review import BUILT_IN_TABLES

_LONGEST = 32


def table_names(known: Definitions) -> dict[str, str]:
    """By group OID. Where a vendor splits a form into nameless parts, they are named after the form."""
    form_of = {ref.oid: form for form in reversed(known.forms.values()) for ref in form.groups}
    names: dict[str, str] = {}
    taken = set(BUILT_IN_TABLES)
    for oid, group in known.groups.items():
        source = form_of.get(oid, group) if known.forms_are_rows or not group.name else group
        names[oid] = claim_name(_sql_name(source, oid_first=False), taken)
    return names


def column_names(known: Definitions) -> dict[str, str]:
    """By item OID. An item that groups share has one name, which is free in each of them."""
    tables_of: dict[str, list[dict[str, None]]] = defaultdict(list)
    for group in known.groups.values():
        taken = dict.fromkeys(ROW_COLUMNS)
        for ref in group.items:
            tables_of[ref.oid].append(taken)
    names = {}
    for oid, tables in tables_of.items():
        names[oid] = free_name(_sql_name(known.items.get(oid) or Definition(oid=oid), True), ChainMap(*tables))
        for table in tables:
            table[names[oid].lower()] = None
    return names


def _sql_name(definition: Definition, oid_first: bool) -> str:
    """Its Name if that will do. A Name that is a whole question says less than the end of the OID."""
    name, ending = definition.name.strip(), definition.oid.rpartition(".")[2]
    if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        return name
    if oid_first and re.fullmatch(r"[A-Za-z]{3}[A-Za-z0-9_]*", ending) and len(ending) <= _LONGEST:
        return ending
    slug = _slug(name) or _slug(definition.oid) or "UNNAMED"
    return slug if slug[0].isalpha() else f"X{slug}"


def _slug(text: str) -> str:
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    slug = "_".join(re.findall(r"[A-Z0-9]+", plain.upper()))
    return slug if len(slug) <= _LONGEST else slug[: _LONGEST + 1].rpartition("_")[0] or slug[:_LONGEST]
