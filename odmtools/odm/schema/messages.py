"""libxml2's messages, reworded for people who have not read the XSD."""

import re

from lxml import etree
from lxml.etree import _Element as Element

_NAMESPACE = re.compile(r"\{https?://[^{}\s]*\}")
_SUBJECT = re.compile(r"Element '[^']*'(?:, attribute '(?P<attribute>[^']*)')?: (?:\[facet '\w+'\] )?")
_LONGEST_VALUE = 60

# In a wording, {what} is the element or its attribute, {parent} the element around it, and a number a matched part.
# {value} is the first such part in quotes, and {holder} the attribute that has it.
_WORDINGS = [
    (re.compile(pattern, re.DOTALL), wording)
    for pattern, wording in (
        (
            r"This element is not expected\. Expected is (?:one of )?\( (.*) \)\.",
            "{what} is not allowed at this place in {parent}. Expected: {0}.",
        ),
        (r"This element is not expected\.", "{what} is not allowed at this place in {parent}."),
        (r"Missing child element\(s\)\. Expected is (?:one of )?\( (.*) \)\.", "{what} ends too early. Expected: {0}."),
        (r"No matching global declaration.*", "{what} is not an element of this version of the standard."),
        (r"The attribute '(.*)' is required but missing\.", "{what} lacks the attribute {0}."),
        (r"The attribute '.*' is not allowed\.", "{what} is not allowed."),
        (r"The value '(.*)' is not an element of the set \{(.*)\}\.", "{what} is {value}, which is not one of {1}."),
        (r"The value (?:'.*' )?has a length of '0'.*", "{what} is empty."),
        (
            r"The value (?:'.*' )?has a length of '(\d+)'; this exceeds the allowed maximum length of '(\d+)'\.",
            "{what} has {0} characters, and may have {1}.",
        ),
        (r"The value '(.*)' is not accepted by the pattern '(.*)'\.", "{what} is {value}, which does not match {1}."),
        (
            r"'(.*)' is not a valid value of the (?:atomic|union|list) type '(?:xs:)?(.*)'\.",
            "{what} is {value}, which is not a valid {1}.",
        ),
        (
            r"Duplicate key-sequence \['(.*)'\] in (?:unique|key) identity-constraint '(.*)'\.",
            "{what} repeats the {holder} {value}, which must be unique in {parent}.",
        ),
        (r"Character content .*is not allowed.*", "{what} holds text, which it may not."),
    )
]


def is_misplaced(message: str) -> bool:
    return "': This element is not expected." in message


def is_undeclared(message: str) -> bool:
    return "': No matching global declaration" in message


def reworded(message: str, element: Element) -> str:
    message = _NAMESPACE.sub("", message).strip()
    subject = _SUBJECT.match(message)
    if not subject:
        return message
    name = etree.QName(element).localname
    what = f"The attribute {subject['attribute']} of {name}" if subject["attribute"] else name
    complaint = message[subject.end() :]
    for pattern, wording in _WORDINGS:
        if match := pattern.fullmatch(complaint):
            parent = element.getparent()
            around = "the file" if parent is None else etree.QName(parent).localname
            value = next(iter(match.groups()), "")
            holders = (etree.QName(key).localname for key, text in element.items() if text == value)
            holder = " or ".join(holders) or "key"
            return wording.format(*match.groups(), what=what, parent=around, value=_quoted(value), holder=holder)
    return f"{what}: {complaint}"


def _quoted(value: str) -> str:
    return f"'{value[:_LONGEST_VALUE]}...'" if len(value) > _LONGEST_VALUE else f"'{value}'"
