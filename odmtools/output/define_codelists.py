"""The code lists of Define-XML: the terms that the data holds, with their NCI codes."""

from typing import Any

import odmlib.define_2_1.model as define

from odmtools.sdtm.package import Variable
from odmtools.sdtm.terminology import CodeList, Terminology

TERMINOLOGY_OID = "STD.CT"
_DOMAINS = "C66734"


def code_list(oid: str, variable: Variable, data_type: str, terms: dict[str, str], terminology: Terminology) -> Any:
    """`terms` gives each value its name, or an empty one. The list is CDISC's where one such list covers it."""
    codes = variable.codelists or ((_DOMAINS,) if variable.name == "DOMAIN" else ())
    standard = _standard(codes, terms, terminology)
    title = standard.title if standard else variable.label
    result = define.CodeList(OID=oid, Name=f"{title} ({oid.removeprefix('CL.')})", DataType=data_type)
    # A list that is not held is still CDISC's, though its terms' codes are unknown.
    if code := standard.code if standard else next((code for code in codes if code not in terminology.lists), None):
        result.StandardOID = TERMINOLOGY_OID
        result.Alias = [_nci(code)]
    else:
        result.IsNonStandard = "Yes"
    named = all(terms.values())
    for value in sorted(terms, key=None if data_type == "text" else _as_number):
        item: Any
        if named:
            item = define.CodeListItem(CodedValue=value, Decode=define.Decode(TranslatedText=english(terms[value])))
        else:
            item = define.EnumeratedItem(CodedValue=value)
        if term_code := terminology.term_code((standard.code,) if standard else codes, value):
            item.Alias = [_nci(term_code)]
        elif standard:
            item.ExtendedValue = "Yes"
        (result.CodeListItem if named else result.EnumeratedItem).append(item)
    return result


def english(text: str) -> list[Any]:
    return [define.TranslatedText(_content=text, lang="en")]


def _standard(codes: tuple[str, ...], terms: dict[str, str], terminology: Terminology) -> CodeList | None:
    """The list that has all of the values that are CDISC terms. There is none when they come from several."""
    known = {value for value in terms if terminology.term_code(codes, value)}
    lists = terminology.held(codes)
    if len(lists) < len(codes) and known != terms.keys():
        return None
    covering = [found for found in lists if known <= found.terms.keys()]
    return next((found for found in covering if found.extensible), covering[0] if covering else None)


def _as_number(value: str) -> tuple[float, str]:
    try:
        return float(value), value
    except ValueError:
        return 0, value


def _nci(code: str) -> Any:
    return define.Alias(Context="nci:ExtCodeID", Name=code)
