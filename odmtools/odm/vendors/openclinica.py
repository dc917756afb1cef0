"""OpenClinica 3 and 4, and LibreClinica: each site is a Study, and SubjectKey is an internal OID."""

from odmtools.odm.definitions import Code, CodeList, Definitions, ExpressionDef, ItemDef, Ref
from odmtools.odm.metadata_elements import translations
from odmtools.odm.node import Node
from odmtools.odm.vendors.vendor import Vendor

_CONDITIONS = {
    "OpenClinica:Hidden": "Shown only in some cases",
    "OpenClinica:FormOIDs": "Not on every version of this form",
}


def _refine(definitions: Definitions, _study: Node, version: Node) -> None:
    definitions.has_unopened_forms = True
    for node in version.all("OpenClinica:MultiSelectList"):
        code_list = _multi_select_list(node)
        definitions.code_lists.setdefault(code_list.oid, code_list)
    for node in version.all("ItemDef"):
        _refine_item(definitions.items[node.get("OID")], node)
    _add_conditions(definitions, version)


def _multi_select_list(node: Node) -> CodeList:
    codes = [
        Code(value=_attribute(option, "CodedOptionValue"), labels=translations(option.first("Decode")))
        for option in node.all("OpenClinica:MultiSelectListItem")
    ]
    return CodeList(oid=_attribute(node, "ID"), name=_attribute(node, "Name"), codes=codes, place=node.place)


def _refine_item(item: ItemDef, node: Node) -> None:
    for detail in node.descendants():
        if detail.tag == "OpenClinica:MultiSelectListRef":
            item.multi_select, item.code_list = True, _attribute(detail, "MultiSelectListID")
        elif detail.tag == "OpenClinica:ItemResponse" and detail.get("ResponseType") in ("checkbox", "multi-select"):
            item.multi_select = True
    if item.multi_select:
        # The type and the length are those of one choice.
        item.data_type, item.length = "text", None


def _add_conditions(definitions: Definitions, version: Node) -> None:
    """What starts hidden, or is missing from a version of its form, cannot be demanded."""
    hidden = {(node.tag, node.get("OID")) for node in version.children if any(map(_hides, node.descendants()))}
    for form in definitions.forms.values():
        for group_ref in form.groups:
            if ("ItemGroupDef", group_ref.oid) in hidden:
                _excuse(group_ref, "OpenClinica:Hidden", definitions)
            group = definitions.groups.get(group_ref.oid)
            for ref in group.items if group else []:
                item = definitions.items.get(ref.oid)
                forms = item.extensions.get("OpenClinica:FormOIDs", "") if item else ""
                if ("ItemDef", ref.oid) in hidden:
                    _excuse(ref, "OpenClinica:Hidden", definitions)
                elif forms and form.oid not in map(str.strip, forms.split(",")):
                    _excuse(ref, "OpenClinica:FormOIDs", definitions)


def _excuse(ref: Ref, condition: str, definitions: Definitions) -> None:
    ref.condition = ref.condition or condition
    definitions.conditions[condition] = ExpressionDef(oid=condition, description={"": _CONDITIONS[condition]})


def _hides(node: Node) -> bool:
    return node.tag == "OpenClinica:SimpleConditionalDisplay" or "No" in (node.get("ShowItem"), node.get("ShowGroup"))


def _attribute(node: Node, name: str) -> str:
    """Older versions give these attributes a prefix."""
    return node.get(name) or node.get(f"OpenClinica:{name}")


OPENCLINICA = Vendor(
    name="OpenClinica",
    source_system="OpenClinica|LibreClinica",
    namespace=r"https?://(www\.)?openclinica\.(org|com)/ns/odm_ext",
    prefix="OpenClinica",
    usual_namespace="http://www.openclinica.org/ns/odm_ext_v130/v3.1",
    subject_label=("OpenClinica:StudySubjectID", "OpenClinica:StudySubjectId"),
    visit_date=("OpenClinica:StartDate",),
    item_attributes=("OpenClinica:ReasonForNull",),
    site_is_study=True,
    refine=_refine,
)
