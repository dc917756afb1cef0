"""REDCap: the record id is the subject, and the data access group is the site."""

import re

from odmtools.odm.definitions import Definitions, Expression, ExpressionDef, ItemDef
from odmtools.odm.markup import plain_text
from odmtools.odm.node import Node
from odmtools.odm.vendors.vendor import Vendor

_NUMBER = re.compile(r"(?:float|number)(?:_(?P<decimals>\d)dp)?(?P<comma>_comma_decimal)?")
# REDCap sets no limit on a length, and writes this for it.
_ANY_LENGTH = 999


def _refine(definitions: Definitions, study: Node, version: Node) -> None:
    definitions.has_unopened_forms = True
    settings = [node for variables in study.all("GlobalVariables") for node in variables.descendants()]
    _mark_repeating(definitions, settings)
    missing = tuple(code for node in settings if node.tag == "redcap:MissingDataCodes" for code in _choices(node.text))
    for item in definitions.items.values():
        if "redcap:Variable" in item.extensions:
            _refine_type(item)
            _name_choice(item, definitions)
        if "@NOMISSING" not in item.extensions.get("redcap:FieldAnnotation", ""):
            item.missing_codes = missing
    _mark_own_fields(definitions, version.get("redcap:RecordIdField"))
    _add_conditions(definitions)


def _mark_own_fields(definitions: Definitions, record_id: str) -> None:
    """What REDCap fills in by itself, also on a form that nobody has opened."""
    forms = {
        form.extensions.get("redcap:FormName", oid.removeprefix("Form.")) for oid, form in definitions.forms.items()
    }
    for oid, item in definitions.items.items():
        field_type, (form, _, ending) = item.extensions.get("redcap:FieldType"), oid.rpartition("_")
        if field_type == "checkbox" or (form in forms and ending == "complete"):
            item.unentered = "0?"
        elif form in forms and ending == "timestamp":
            item.unentered, item.missing_codes = ".*", (*item.missing_codes, "[not completed]")
        elif field_type == "calc" or oid == record_id or oid.startswith("redcap_"):
            item.unentered = ".*"
        else:
            item.unentered = ""


def _mark_repeating(definitions: Definitions, settings: list[Node]) -> None:
    instruments = {node.get("redcap:RepeatInstrument") for node in settings if node.tag == "redcap:RepeatingInstrument"}
    events = {node.get("redcap:UniqueEventName") for node in settings if node.tag == "redcap:RepeatingEvent"}
    for form in definitions.forms.values():
        form.repeating |= form.extensions.get("redcap:FormName", form.oid.removeprefix("Form.")) in instruments
    for event in definitions.events.values():
        event.repeating |= event.extensions.get("redcap:UniqueEventName", event.oid.removeprefix("Event.")) in events


def _refine_type(item: ItemDef) -> None:
    """A validation such as date_dmy sets no date format: it is how dates are shown, and exports hold ISO 8601."""
    field_type = item.extensions.get("redcap:FieldType")
    validation = item.extensions.get("redcap:TextValidationType", "")
    if item.length == _ANY_LENGTH or field_type == "sql":
        item.length = None
    # Every plain number is given SignificantDigits="1", and may have any number of decimals.
    item.significant_digits = None
    if field_type != "text":
        return
    if number := _NUMBER.fullmatch(validation):
        item.data_type = "float"
        item.decimal_mark = "," if number["comma"] else ""
        item.significant_digits = int(number["decimals"]) if number["decimals"] else None
    elif validation in ("int", "integer"):
        item.data_type = "integer"
    elif validation == "time_hh_mm_ss":
        item.data_type = "time"


def _name_choice(item: ItemDef, definitions: Definitions) -> None:
    """A checkbox is one item per choice, all with the same question. This adds the choice's label to it."""
    code_list = definitions.code_lists.get(item.code_list)
    choices = _choices(code_list.extensions.get("redcap:CheckboxChoices", "")) if code_list else {}
    for code, label in choices.items():
        if item.oid == f"{item.extensions.get('redcap:Variable')}___{re.sub('[^a-z0-9]', '_', code.lower())}":
            asked = item.question.items()
            item.question = {language: f"{text.rstrip(':')}: {label}" for language, text in asked} or {"": label}


def _add_conditions(definitions: Definitions) -> None:
    for ref in (ref for group in definitions.groups.values() for ref in group.items):
        extensions = definitions.items[ref.oid].extensions if ref.oid in definitions.items else {}
        hidden = re.search(r"@HIDDEN(-SURVEY|-FORM|-APP)?(?![\w-])", extensions.get("redcap:FieldAnnotation", ""))
        if logic := extensions.get("redcap:BranchingLogic", "").strip() or (hidden[0] if hidden else ""):
            ref.condition = f"redcap:BranchingLogic.{ref.oid}"
            definitions.conditions[ref.condition] = ExpressionDef(
                oid=ref.condition,
                description={"": logic if logic.startswith("@") else f"Shown only if {logic}"},
                expressions=[Expression("REDCap", logic)],
                place=ref.place,
            )


def _choices(text: str) -> dict[str, str]:
    """Reads `1, one|2, two`. Line breaks may stand for the bars."""
    pairs = (choice.partition(",") for choice in re.split(r"\||\n|\\n", text))
    return {code.strip(): plain_text(label) for code, comma, label in pairs if comma and code.strip()}


REDCAP = Vendor(
    name="REDCap",
    # REDCap Cloud is another company's product.
    source_system="REDCap(?! ?Cloud)",
    namespace=r"https?://(www\.)?project-?redcap\.org",
    prefix="redcap",
    usual_namespace="https://projectredcap.org",
    site_item="redcap_data_access_group",
    item_attributes=("redcap:DocName",),
    forms_are_rows=True,
    refine=_refine,
)
