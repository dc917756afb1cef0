"""Made-up exports in a short notation, each with its right answers, which are model-labelled.

    @ OID | name | event            a form; `@!` starts one that has no metadata
    = OID | name | repeats          a group
    OID~name | question | type | values | answer

A question may go on with `// its translation` and `{context:alias}`. A type is an ODM type, `float kg`, or codes such
as `1=Yes;2=No`, and may end in `calc`. Values are one for each record. tests/drafting/scoring.py explains answers.
"""

import re
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

EXPORTS = Path(__file__).parent / "exports"


@dataclass
class Item:
    oid: str
    question: str = ""
    type: str = ""
    values: str = ""
    answer: str = ""

    def __post_init__(self):
        self.oid, _, name = self.oid.partition("~")
        self.name = name or self.oid
        self.aliases = re.findall(r"\{(.+?):(.+?)\}", self.question)
        self.question = re.sub(r" *\{.+?:.+?\}", "", self.question)


@dataclass
class Group:
    oid: str
    name: str = ""
    repeats: str = ""
    items: list = field(default_factory=list)


@dataclass
class Form:
    oid: str
    name: str = ""
    event: str = "V1"
    groups: list = field(default_factory=list)
    has_metadata: bool = True


def parse(text):
    forms = []
    for line in filter(None, map(str.strip, text.splitlines())):
        cells = [cell.strip() for cell in line.lstrip("@!=").split("|")]
        if line.startswith("@"):
            forms.append(Form(*cells, has_metadata=not line.startswith("@!")))
        elif line.startswith("="):
            forms[-1].groups.append(Group(*cells))
        elif not line.startswith("#"):
            if not forms[-1].groups:
                forms[-1].groups.append(Group(f"G{len(forms)}"))
            forms[-1].groups[-1].items.append(Item(*cells))
    return forms


def write(path, text):
    forms = parse(text)
    described = [form for form in forms if form.has_metadata]
    path.write_text(
        '<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" ODMVersion="1.3.2" FileType="Snapshot" FileOID="T"'
        f' CreationDateTime="2025-06-30T00:00:00">{_study(described) if described else ""}\n'
        f'<ClinicalData StudyOID="T" MetaDataVersionOID="1">{"".join(_subject(forms, n) for n in range(6))}'
        "</ClinicalData></ODM>",
        encoding="utf-8",
    )
    return path


def _text(tag, text):
    languages = zip(("en", "de"), text.split(" // "), strict=False)
    texts = "".join(f'<TranslatedText xml:lang="{code}">{escape(each)}</TranslatedText>' for code, each in languages)
    return f"<{tag}>{texts}</{tag}>" if text else ""


def _refs(kind, children, extra=lambda child: ""):
    return "".join(f'<{kind}Ref {kind}OID={quoteattr(c.oid)} Mandatory="No"{extra(c)}/>' for c in children)


def _study(forms):
    groups = [group for form in forms for group in form.groups]
    items = {item.oid: item for group in groups for item in group.items}.values()
    units = {_unit(item) for item in items} - {""}
    parts = [
        f"<MeasurementUnit OID={quoteattr(u)} Name={quoteattr(u)}>{_text('Symbol', u)}</MeasurementUnit>" for u in units
    ]
    parts = ["<BasicDefinitions>", *sorted(parts), '</BasicDefinitions><MetaDataVersion OID="1" Name="1">']
    for event in dict.fromkeys(form.event for form in forms):
        own = _refs("Form", [form for form in forms if form.event == event])
        parts.append(
            f'<StudyEventDef OID="{event}" Name="{event}" Repeating="No" Type="Scheduled">{own}</StudyEventDef>'
        )
    for form in forms:
        start = f'<FormDef OID={quoteattr(form.oid)} Name={quoteattr(form.name or form.oid)} Repeating="No">'
        parts.append(f"{start}{_refs('ItemGroup', form.groups)}</FormDef>")
    for group in groups:
        refs = _refs("Item", group.items, lambda item: ' MethodOID="M"' * item.type.endswith("calc"))
        start = f"<ItemGroupDef OID={quoteattr(group.oid)} Name={quoteattr(group.name or group.oid)}"
        parts.append(f'{start} Repeating="{"Yes" if group.repeats else "No"}">{refs}</ItemGroupDef>')
    parts += [*map(_item_def, items), *(_code_list(item) for item in items if "=" in item.type)]
    return '<Study OID="T">{}</MetaDataVersion></Study>'.format("\n".join(parts))


def _unit_def(unit):
    return f"<MeasurementUnit OID={quoteattr(unit)} Name={quoteattr(unit)}>{_text('Symbol', unit)}</MeasurementUnit>"


def _unit(item):
    return "" if "=" in item.type else item.type.removesuffix("calc").strip().partition(" ")[2]


def _item_def(item):
    oid, coded = quoteattr(item.oid), "=" in item.type
    data_type = "text" if coded or not item.type else item.type.split()[0]
    unit = f"<MeasurementUnitRef MeasurementUnitOID={quoteattr(_unit(item))}/>" if _unit(item) else ""
    codes = f"<CodeListRef CodeListOID={oid}/>" if coded else ""
    aliases = "".join(f"<Alias Context={quoteattr(c)} Name={quoteattr(name)}/>" for c, name in item.aliases)
    start = f'<ItemDef OID={oid} Name={quoteattr(item.name)} DataType="{data_type}">'
    return f"{start}{_text('Question', item.question)}{unit}{codes}{aliases}</ItemDef>"


def _code_list(item):
    pairs = (code.partition("=") for code in item.type.split(";"))
    codes = "".join(f"<CodeListItem CodedValue={quoteattr(c)}>{_text('Decode', t)}</CodeListItem>" for c, _, t in pairs)
    return f'<CodeList OID={quoteattr(item.oid)} Name={quoteattr(item.oid)} DataType="text">{codes}</CodeList>'


def _subject(forms, number):
    """Subject n has the nth value of each item. The first has all the records of a repeating group."""
    events = {}
    for form in forms:
        records = []
        for group in form.groups:
            rows = list(zip_longest(*(item.values.split(";") for item in group.items), fillvalue=""))
            for key, row in enumerate((rows if number == 0 else []) if group.repeats else rows[number : number + 1]):
                pairs = zip(group.items, row, strict=True)
                cells = "\n".join(f"<ItemData ItemOID={quoteattr(i.oid)} Value={quoteattr(v)}/>" for i, v in pairs if v)
                start = f"<ItemGroupData ItemGroupOID={quoteattr(group.oid)}"
                repeat = f' ItemGroupRepeatKey="{key + 1}"' if group.repeats else ""
                records += [f"{start}{repeat}>\n{cells}</ItemGroupData>"] if cells else []
        if records:
            events.setdefault(form.event, []).append(
                f"<FormData FormOID={quoteattr(form.oid)}>{''.join(records)}</FormData>"
            )
    body = "".join(f'<StudyEventData StudyEventOID="{e}">{"".join(f)}</StudyEventData>' for e, f in events.items())
    return f'<SubjectData SubjectKey="{number + 1}">{body}</SubjectData>\n' if body else ""


def answers(text):
    items = (item for form in parse(text) for group in form.groups for item in group.items)
    return {(item.oid, answer) for item in items for answer in item.answer.split()}
