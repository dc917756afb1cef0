"""The words that people know for an export's OIDs."""

from dataclasses import dataclass

from odmtools.odm.definitions import Definitions, ItemDef, preferred
from odmtools.odm.export import Export


@dataclass(frozen=True, slots=True)
class Names:
    study: str
    # The date on which the last file says that it was written.
    exported: str
    sites: dict[str, str]
    events: dict[str, str]
    forms: dict[str, str]
    items: dict[str, str]


def names_in(export: Export) -> Names:
    known = definitions_in_use(export)
    # The first in the file is the whole study's, where each site has a Study of its own.
    studies = [*(each.study_name.strip() for each in export.metadata), *(each.study_oid for each in export.versions)]
    study = next(filter(None, studies), "")
    return Names(
        study,
        export.files[-1].root.get("CreationDateTime").partition("T")[0] if export.files else "",
        _site_names(export, study),
        {oid: event.name for each in known for oid, event in each.events.items()},
        {oid: form.name for each in known for oid, form in each.forms.items()},
        {oid: item_label(item) for each in known for oid, item in each.items.items()},
    )


def definitions_in_use(export: Export) -> list[Definitions]:
    """Each once: sites often have versions of their own that share one set."""
    return list({id(each.definitions): each.definitions for each in export.versions if each.definitions}.values())


def item_label(item: ItemDef) -> str:
    return preferred(item.question) or preferred(item.description) or item.name or item.oid


def _site_names(export: Export, study: str) -> dict[str, str]:
    """A site is a Location, or a Study named after the whole one. A name such as "Site 101" adds nothing."""
    names = {each.study_oid: each.study_name.strip().removeprefix(study).strip(" -") for each in export.metadata}
    for admin in (admin for file in export.files for admin in file.root.all("AdminData")):
        names |= {location.get("OID"): location.get("Name").strip() for location in admin.all("Location")}
    return {oid: name for oid, name in names.items() if name.lower().removeprefix("site ") not in ("", oid.lower())}
