"""Finds the rows that some SQL cannot be trusted on, because a value that it compares is unknown."""

from collections.abc import Iterable, Iterator

from odmtools.core.sql import one_of
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import Use
from odmtools.tables.facets import VALUE
from odmtools.tables.layout import Layout

# These do without a complete date or a converted number, but not without a readable one.
_NEED_READABLE = ("iso", "earliest", "latest", "amount", "label")


def doubtful_rows(layout: Layout, uses: Iterable[Use], catalog: Catalog) -> str:
    """SQL for their row_id and record_id. Empty if there are none.

    An unknown value that is read from another row puts all the rows of its subject in doubt.
    """
    doubtful = [
        use
        for use in _expanded(uses, catalog)
        if use.column in catalog.contents.doubtful and use.facet in (VALUE, *_NEED_READABLE)
    ]
    if not doubtful:
        return ""
    own, other = (_unknown_cells([use for use in doubtful if use.own_row == is_own]) for is_own in (True, False))
    return f"""
        SELECT row_id, record_id FROM work.rows WHERE table_number = {layout.number} AND (
            row_id IN (SELECT row_id FROM {own})
            OR subject_id IN (SELECT subject_id FROM work.rows SEMI JOIN {other} USING (table_number, row_id)))
    """


def _expanded(uses: Iterable[Use], catalog: Catalog) -> Iterator[Use]:
    """A derived column is as doubtful as what it is computed from."""
    for use in uses:
        if use.column in catalog.contents.computed:
            for inner in _expanded(catalog.derived_from[use.column], catalog):
                yield inner._replace(own_row=use.own_row and inner.own_row)
        else:
            yield use


def _unknown_cells(uses: list[Use]) -> str:
    by_value = one_of("column_number", {use.column.number for use in uses if use.facet == VALUE})
    at_all = one_of("column_number", {use.column.number for use in uses})
    return f"""(
        SELECT table_number, row_id FROM work.cells JOIN work.readings USING (recipe, text)
        JOIN work.columns USING (column_number) WHERE {at_all} AND (unreadable OR (unknown AND {by_value})))"""
