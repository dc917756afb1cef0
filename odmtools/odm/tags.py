"""What the tags and attributes of clinical data mean. The parser and the shortcut both go by this."""

from odmtools.odm.vendors import VENDORS

Attributes = dict[str, str]

GROUP_KEYS = ("ItemGroupRepeatKey", "data:ItemGroupDataSeq", "ItemGroupDataSeq")
ITEM_ATTRIBUTES = frozenset(name for vendor in VENDORS for name in vendor.item_attributes)
# What ODM lets stand among the data, besides its levels.
_ABOUT_VALUES = frozenset({
    "AuditRecord", "AuditRecords", "UserRef", "LocationRef", "DateTimeStamp", "ReasonForChange", "SourceID",
    "Signature", "Signatures", "SignatureRef", "CryptoBindingManifest",
    "Annotation", "Annotations", "Comment", "Flag", "FlagValue", "FlagType", "Query",
    "InvestigatorRef", "SiteRef", "ArchiveLayoutRef", "MeasurementUnitRef",
})  # fmt: skip


def is_item(tag: str) -> bool:
    """ItemData, or a typed one such as ItemDataString."""
    return tag.startswith("ItemData") and ":" not in tag


def is_unknown(tag: str) -> bool:
    """For an element that is not read as data: whether it is neither a vendor's nor one that ODM has there."""
    return tag not in _ABOUT_VALUES and ":" not in tag


def collected(attributes: Attributes) -> tuple[tuple[str, str], ...]:
    """The vendor attributes of an item that are kept."""
    return tuple(pair for pair in attributes.items() if pair[0] in ITEM_ATTRIBUTES)


def is_extension(attribute: str) -> bool:
    return ":" in attribute and attribute not in GROUP_KEYS


def is_yes(flag: str | None) -> bool:
    return flag is not None and flag.strip().lower() in ("yes", "true", "1")
