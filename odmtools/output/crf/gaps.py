"""What a reviewer will find missing from a CRF, or at odds with its metadata."""

from collections.abc import Iterator

from odmtools.core.text import counted
from odmtools.output.crf.context import Context
from odmtools.study.annotations import Annotation, annotations_of

_NAMED = 5


def gaps(context: Context, *, annotated: bool) -> Iterator[str]:
    definitions = context.definitions
    if definitions.missing_include:
        yield f"The CRF may be incomplete: also give the file that holds version {definitions.missing_include}."
    if not annotated:
        return
    bare: dict[str, None] = {}
    contradicted: dict[str, None] = {}
    for group in definitions.groups.values():
        for item in filter(None, (definitions.items.get(ref.oid) for ref in group.items)):
            shown = context.annotator.of_item(item, group)
            if not shown:
                bare[item.oid] = None
            elif not _targets(annotations_of(item, group)) <= _targets(shown):
                contradicted[item.oid] = None
    if bare:
        yield f"No SDTM annotation for {_listed(list(bare))}"
    if contradicted:
        yield f"The CRF follows the mappings, but `sdtm` in the form says otherwise for {_listed(list(contradicted))}"


def _targets(annotations: list[Annotation]) -> set[tuple[str, bool]]:
    return {(each.variable, each.supplemental) for each in annotations if not each.note}


def _listed(oids: list[str]) -> str:
    return f"{counted(len(oids), 'item')}: {', '.join(oids[:_NAMED])}{', ...' if len(oids) > _NAMED else '.'}"
