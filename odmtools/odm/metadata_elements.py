"""One metadata element to one definition. Nothing here refuses a file: the schema check reports what is wrong."""

import re
from collections.abc import Iterable
from typing import Any

from odmtools.odm.definitions import (
    DATA_TYPES,
    Alias,
    Code,
    CodeList,
    EventDef,
    Expression,
    ExpressionDef,
    FormDef,
    GroupDef,
    ItemDef,
    RangeCheck,
    Ref,
    Translations,
    UnitDef,
)
from odmtools.odm.markup import plain_text
from odmtools.odm.node import Node

_DATA_TYPES = {name.lower(): name for name in DATA_TYPES}


def unit_def(node: Node) -> UnitDef:
    unit = UnitDef(**_common(node), symbol=translations(node.first("Symbol")))
    unit.name = plain_text(unit.name)
    return unit


def event_def(node: Node) -> EventDef:
    # In ODM 2.0, an event's groups are its forms.
    forms = refs(node, "Form") + refs(node, "ItemGroup")
    return EventDef(**_common(node), repeating=_repeats(node), type=node.get("Type"), forms=forms)


def form_def(node: Node) -> FormDef:
    return FormDef(**_common(node), repeating=_repeats(node), groups=refs(node, "ItemGroup"))


def group_def(node: Node) -> GroupDef:
    return GroupDef(
        **_common(node),
        repeating=_repeats(node),
        domain=node.get("Domain"),
        items=refs(node, "Item"),
        groups=refs(node, "ItemGroup"),
    )


def item_def(node: Node) -> ItemDef:
    return ItemDef(
        **_common(node),
        data_type=_data_type(node),
        # A length of 0 is how some systems say that there is none.
        length=_count(node.get("Length")) or None,
        significant_digits=_count(node.get("SignificantDigits") or node.get("FractionDigits")),
        question=translations(node.first("Question")) or translations(node.first("Prompt")),
        units=[ref.get("MeasurementUnitOID") for ref in node.all("MeasurementUnitRef")],
        code_list=_child_attribute(node, "CodeListRef", "CodeListOID"),
        range_checks=[_range_check(check) for check in node.all("RangeCheck")],
        sds_var_name=node.get("SDSVarName"),
        value_list=_child_attribute(node, "ValueListRef", "ValueListOID")
        or _child_attribute(node, "def:ValueListRef", "ValueListOID"),
    )


def code_list(node: Node) -> CodeList:
    entries = _in_order(child for child in node.children if child.tag in ("CodeListItem", "EnumeratedItem"))
    codes = [
        Code(value=entry.get("CodedValue"), labels=translations(entry.first("Decode")), aliases=_aliases(entry))
        for entry in entries
    ]
    return CodeList(**_common(node), data_type=_data_type(node), codes=codes, external=_dictionary(node, codes))


def expression_def(node: Node) -> ExpressionDef:
    return ExpressionDef(**_common(node), expressions=_expressions(node))


def refs(parent: Node, kind: str) -> list[Ref]:
    """A parent's references of one kind (StudyEvent, Form, ItemGroup or Item), by OrderNumber."""
    return [
        Ref(
            oid=node.get(f"{kind}OID"),
            mandatory=node.get("Mandatory").strip().lower() in ("yes", "true"),
            condition=node.get("CollectionExceptionConditionOID"),
            method=node.get("MethodOID") or node.get("ImputationMethodOID"),
            place=node.place,
        )
        for node in _in_order(parent.all(f"{kind}Ref"))
    ]


def translations(node: Node | None) -> Translations:
    """An element's TranslatedText children as plain text, or else its own text."""
    if node is None:
        return {}
    texts: Translations = {}
    for child in node.all("TranslatedText") or [node]:
        if text := plain_text(child.text):
            texts.setdefault(child.get("xml:lang"), text)
    return texts


def _common(node: Node) -> dict[str, Any]:
    comment = plain_text(node.get("Comment"))
    return {
        "oid": node.get("OID"),
        "name": node.get("Name"),
        "description": translations(node.first("Description")) or ({"": comment} if comment else {}),
        "aliases": _aliases(node),
        "extensions": {name: value for name, value in node.attributes.items() if ":" in name},
        "place": node.place,
    }


def _range_check(node: Node) -> RangeCheck:
    return RangeCheck(
        comparator=node.get("Comparator").strip().upper(),
        values=[value.text.strip() for value in node.all("CheckValue")],
        soft=node.get("SoftHard").strip().lower() == "soft",
        item=node.get("ItemOID"),
        unit=_child_attribute(node, "MeasurementUnitRef", "MeasurementUnitOID"),
        message=translations(node.first("ErrorMessage")),
        expressions=_expressions(node),
        place=node.place,
    )


def _expressions(node: Node) -> list[Expression]:
    # ODM 2.0 wraps the text in a Code element.
    return [
        Expression(child.get("Context"), (child.first("Code") or child).text.strip())
        for child in node.all("FormalExpression")
    ]


def _dictionary(node: Node, codes: list[Code]) -> str:
    if external := node.first("ExternalCodeList"):
        return external.get("Dictionary") or external.get("href") or "an external dictionary"
    # ODM 2.0 names a dictionary by a Coding in a list that has no codes of its own.
    if not codes and (coding := node.first("Coding")):
        return coding.get("SystemName") or coding.get("System") or "an external dictionary"
    return ""


def _aliases(node: Node) -> list[Alias]:
    return [Alias(alias.get("Context"), alias.get("Name")) for alias in node.all("Alias")]


def _child_attribute(node: Node, tag: str, attribute: str) -> str:
    child = node.first(tag)
    return child.get(attribute) if child else ""


def _data_type(node: Node) -> str:
    written = node.get("DataType").strip()
    return _DATA_TYPES.get(written.lower(), written or "text")


def _repeats(node: Node) -> bool:
    # ODM 2.0 spells "yes" as Simple, Static or Dynamic.
    return node.get("Repeating").strip().lower() not in ("", "no", "false")


def _count(text: str) -> int | None:
    return int(text) if re.fullmatch(r"\s*\+?[0-9]{1,9}\s*", text) else None


def _in_order(nodes: Iterable[Node]) -> list[Node]:
    """Sorted by OrderNumber where every one has it, else as written."""
    listed = list(nodes)
    numbers = [number for node in listed if (number := _count(node.get("OrderNumber"))) is not None]
    if len(numbers) < len(listed):
        return listed
    return [node for _, node in sorted(zip(numbers, listed, strict=True), key=lambda pair: pair[0])]
