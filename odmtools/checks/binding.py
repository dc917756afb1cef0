"""Checks that an export has what its binding names."""

from collections.abc import Iterator

from odmtools.core.errors import Place, suggest
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger, Remark
from odmtools.study.binding import Binding
from odmtools.tables.bound_rows import Kind
from odmtools.tables.catalog import Catalog
from odmtools.tables.codes import ITEM
from odmtools.tables.feeds import Variant

_LEVELS = ("event", "form", "group")


def check_binding_names(
    binding: Binding,
    variants: list[Variant],
    kinds: dict[Kind, set[str]],
    catalog: Catalog,
    export: Export,
    ledger: Ledger,
) -> None:
    """A column whose sources are all missing counts as unbound from here on, so that its checks do not pass."""
    known = _known_names(kinds, export)
    named = {(what, name): place for what, name, place in reversed(list(_names(binding, variants)))}
    remarks = [
        Remark(
            f"The binding names the {what} {name} ({place}), but the export has none.",
            item=name if what == "item" else None,
            topic=f"{what} {name}",
            resolution=f"{hint} {ITEM.resolution}" if (hint := suggest(name, known[what])).startswith("Did") else None,
        )
        for (what, name), place in named.items()
        if name not in known[what]
    ]
    ledger.add_remarks(ITEM, remarks)
    ledger.ran(ITEM, len(named))
    catalog.bound = {
        filler.column
        for variant in variants
        for filler in variant.fillers
        if filler.source.value is not None
        or filler.source.attribute in known["attribute"]
        or known["item"].intersection(filler.source.item)
    }


def _known_names(kinds: dict[Kind, set[str]], export: Export) -> dict[str, set[str]]:
    known = {level: {oid for kind in kinds if (oid := kind[i])} for i, level in enumerate(_LEVELS)}
    known["item"] = set().union(*kinds.values())
    known["attribute"] = {name for (name,) in export.engine.rows("SELECT DISTINCT name FROM work.attributes")}
    for definitions in export.metadata:
        known["event"].update(definitions.events)
        known["form"].update(definitions.forms)
        known["group"].update(definitions.groups)
        known["item"].update(definitions.items)
    return known


def _names(binding: Binding, variants: list[Variant]) -> Iterator[tuple[str, str, Place | None]]:
    yield from (("event", oid, binding.place("events", oid)) for oid in binding.events)
    for variant in variants:
        feed = variant.feed
        for level, oids in zip(_LEVELS, (feed.event, feed.form, feed.group), strict=True):
            yield from ((level, oid, feed.place(level)) for oid in oids)
        yield from (("item", oid, feed.place("split_by")) for oid in feed.split_by)
        for filler in variant.fillers:
            source = filler.source
            yield from (("item", oid, filler.place) for oid in (*source.item, source.unit_item, *source.when) if oid)
            if source.attribute:
                yield "attribute", source.attribute, filler.place
