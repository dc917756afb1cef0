"""Viedoc."""

from odmtools.odm.definitions import Definitions, Expression, ExpressionDef
from odmtools.odm.node import Node
from odmtools.odm.vendors.vendor import Vendor


def _refine(definitions: Definitions, _study: Node, version: Node) -> None:
    controls = {oid: item.extensions.get("v4:HtmlType") for oid, item in definitions.items.items()}
    for oid, item in definitions.items.items():
        if controls[oid] == "checkbox":
            item.multi_select, item.data_type, item.length = True, "text", None
    for ref in (ref for group in definitions.groups.values() for ref in group.items):
        # Static text is an item that takes no value.
        ref.mandatory &= controls.get(ref.oid) != "statictext"
    for node in version.all("ConditionDef"):
        _describe_condition(definitions.conditions[node.get("OID")], node)


def _describe_condition(condition: ExpressionDef, node: Node) -> None:
    """Viedoc leaves the description blank, and keeps a simple comparison in attributes."""
    if simple := node.first("v4:FormalExpressionSimple"):
        comparison = " ".join(simple.get(part) for part in ("LeftOperand", "Operator", "RightOperand"))
        condition.expressions.append(Expression("js", comparison))
    scripts = [expression.code for expression in condition.expressions if expression.language == "js"]
    effect = {"show": "Shown only", "hide": "Hidden"}.get(node.get("v4:HideShow"))
    if effect and not condition.description and (scripts or effect == "Hidden"):
        condition.description = {"": f"{effect} if {scripts[0]}" if scripts else effect}


VIEDOC = Vendor(
    name="Viedoc",
    source_system="Viedoc",
    namespace=r"https?://(www\.)?viedoc\.net/ns/v4",
    prefix="v4",
    usual_namespace="http://www.viedoc.net/ns/v4",
    refine=_refine,
)
