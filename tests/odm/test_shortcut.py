"""The shortcut must give exactly the parser's rows, or leave the text to the parser."""

import sys
from random import Random

import pytest

from odmtools.core.errors import InputError
from odmtools.odm import reader, sources
from odmtools.odm.shortcut import runs, storing
from tests.documents import NAMESPACES
from tests.odm.reading import ODM_13, Reading, save

TABLES = ("subjects", "visits", "forms", "records", "items", "attributes", "further_values", "nesting")
TEXTS = [
    "1",
    "",
    " a ",
    "é😀",
    "a>b",
    "&lt;&amp;",
    "&#233;&#10;",
    "a\nb\tc",
    "it's",
    " Value=",
    "/>",
    "]]",
    "\x85\u2028",
]
AUDIT = """<AuditRecord><UserRef UserOID="u{0:.1f}"/><DateTimeStamp>{0}</DateTimeStamp>
    <v:Why Value="x">"a &gt; b</v:Why></AuditRecord>"""
# Well-formed, but not of the structure that the shortcut knows.
ODDITIES = [
    '<!-- </SubjectData><SubjectData SubjectKey="no"> -->',
    "<?note <ItemData/> ?>",
    "<![CDATA[<ItemData/>]]>",
    "text",
    '<itemData ItemOID="no" Value="no"/>',
    '<v:Old><ItemData ItemOID="no" Value="no"/></v:Old>',
    '<v:Old><SiteRef LocationOID="no"/><MeasurementUnitRef MeasurementUnitOID="no"/></v:Old>',
    '<ItemData xmlns="urn:other" ItemOID="no"/>',
    '<ItemData ItemOID="X"><Value>1</Value><Value>2</Value></ItemData>',
    '<ItemData ItemOID="X" Value="1"/>',
    '<ItemDataString ItemOID="X" Value="1">2</ItemDataString>',
    '<ItemDataString ItemOID="X" IsNull="Yes"></ItemDataString>',
    '<ItemDataString ItemOID="X">a<v:b/>c</ItemDataString>',
    '<MeasurementUnitRef MeasurementUnitOID="X"/>',
    '<SiteRef LocationOID="X"/>',
    '<FormData FormOID="X"><ItemGroupData ItemGroupOID="X"/></FormData>',
    '<StudyEventData StudyEventOID="X"/>',
    '<SubjectData SubjectKey="X"/>',
    '<ClinicalData StudyOID="X"/>',
]
FAULTS = [
    '<ItemData ItemOID="A" Value="a&b"/>',
    '<ItemData ItemOID="A" Value="&nbsp;"/>',
    '<ItemData ItemOID="A" Value="a<b"/>',
    '<ItemData ItemOID="A" Value="\x01"/>',
    '<ItemData ItemOID="A" Value="\ufffe"/>',
    '<ItemData ItemOID="A" Value="1" Value="2"/>',
    '<ItemData ItemOID="A"Value="1"/>',
    '<ItemData ItemOID="A" w:x="1"/>',
    '<ItemData ItemOID="A">',
    '<ItemData ItemOID="A"></ItemDataString>',
    "<v:a><v:b></v:a></v:b>",
    "<v:a></v:a b='1'>",
    "<v:a></v:a/>",
    "<v:a>]]></v:a>",
    "<v:a>\x0c</v:a>",
    "<v:a>&#0;</v:a>",
    "</v:a><v:a>",
    "<<v:a/>",
    "<v:a" + "".join(f" a{number}=''" for number in range(1001)) + "/>",
    "<v:a>" * 200 + "</v:a>" * 200,
]


class Writer:
    """Writes a random export, in one of the ways that XML and ODM allow."""

    def __init__(self, seed, oddity_rate=0.0):
        self.random = Random(seed)
        self.oddity_rate = oddity_rate
        self.prefix = "o:" if seed % 5 == 4 else ""
        self.has_events = seed % 3 != 2
        self.is_audit_trail = seed % 2 == 1
        self.gaps = [""] if seed % 7 == 6 else ["", "\n", "\n\t ", "\r\n"]

    def export(self):
        subjects = [self.subject(number) for number in range(80)]
        size = 1 if self.is_audit_trail else 30
        data = [
            self.element("ClinicalData", subjects[i : i + size], StudyOID=f"S{i % 4}", MetaDataVersionOID=str(i % 7))
            for i in range(0, len(subjects), size)
        ]
        namespaces = f'xmlns="{ODM_13}" xmlns:o="{ODM_13}" xmlns:v="urn:vendor" xmlns:m="{NAMESPACES["mdsol"]}"'
        return f"<{self.prefix}ODM {namespaces}>{''.join(data)}</{self.prefix}ODM>"

    def subject(self, number):
        site = [self.element("SiteRef", [], LocationOID=self.maybe("N", "S", ""))] * self.random.randrange(2)
        levels = ["StudyEvent", "Form", "ItemGroup"][not self.has_events :]
        return self.element("SubjectData", site + self.levels(levels), SubjectKey=str(number % 70), **self.extras())

    def levels(self, levels):
        if not levels:
            return [self.item() for _ in range(self.random.randrange(4))]
        keys = [{f"{levels[0]}OID": self.maybe(*"ABC"), f"{levels[0]}RepeatKey": self.maybe("", *"123")} for _ in "12"]
        count = self.random.randrange(3)
        return [
            self.element(f"{levels[0]}Data", self.levels(levels[1:]), **key, **self.extras()) for key in keys[:count]
        ]

    def item(self):
        given = {"ItemOID": self.random.choice("ABCDEF"), "m:SpecifyValue": self.maybe("other", None), **self.extras()}
        if self.random.random() < 0.3:
            text = [self.random.choice(TEXTS)]
            return self.element("ItemDataString", text, gaps=[""], MeasurementUnitOID=self.maybe("CM"), **given)
        unit = self.element("MeasurementUnitRef", [], MeasurementUnitOID=self.maybe("KG", ""))
        children = [child for child in (AUDIT.format(self.random.random()), unit) if self.random.random() < 0.3]
        return self.element("ItemData", children, Value=self.maybe(*TEXTS), IsNull=self.maybe("Yes", "No"), **given)

    def extras(self):
        action = self.maybe("Upsert", "Insert", "Update") if self.is_audit_trail else None
        return {"TransactionType": action, "v:Value": self.maybe("v", None), "v:Note": self.maybe('" Value="n"', None)}

    def maybe(self, *choices):
        return self.random.choice([None, *choices])

    def element(self, name, children, gaps=None, **attributes):
        random, gaps = self.random, gaps or self.gaps
        given = [pair for pair in attributes.items() if pair[1] is not None]
        random.shuffle(given)
        start = f"<{self.prefix}{name}"
        for attribute, value in given:
            quote = "'" if '"' in value else '"' if "'" in value else random.choice('"""\'')
            start += (
                f"{random.choice(self.gaps) or ' '}{attribute}{random.choice(['=', '=', ' = '])}{quote}{value}{quote}"
            )
        if random.random() < self.oddity_rate:
            children = [*children, random.choice(ODDITIES)]
            random.shuffle(children)
        if not any(children) and random.random() < 0.7:
            return f"{start}/>"
        return f"{start}>{''.join(random.choice(gaps) + child for child in children)}</{self.prefix}{name}>"


@pytest.fixture
def both_ways(tmp_path, monkeypatch):
    """Reads a text with and without the shortcut, in small windows, and counts the ids that the shortcut gave."""
    monkeypatch.setattr(sources, "BLOCK_BYTES", 997)
    monkeypatch.setattr(runs, "WINDOW_BYTES", 4000)
    monkeypatch.setattr(runs, "LEAST_RUN_BYTES", 0)
    taken = []
    add = storing.RunStore.add
    monkeypatch.setattr(storing.RunStore, "add", lambda *given: (taken.append(given[1].id_count), add(*given)))

    def outcome(path, shortcut_from):
        monkeypatch.setattr(reader, "SHORTCUT_FROM_BYTES", shortcut_from)
        try:
            reading = Reading(path)
        except InputError as error:
            return str(error)
        reported = reading.engine.rows("FROM work.reported ORDER BY ALL")
        named = reading.export.versions, reading.export.files[0].admin_refs
        return {name: reading.table(name) for name in TABLES}, named, reported

    def compare(text):
        [path] = save(tmp_path, text)
        slow = outcome(path, sys.maxsize)
        assert outcome(path, 0) == slow
        return slow, sum(taken)

    return compare


@pytest.mark.parametrize("seed", range(7))
def test_a_regular_export_takes_the_shortcut_and_gives_the_same_rows(both_ways, seed):
    (tables, _, _), taken = both_ways(Writer(seed).export())
    assert taken > len(tables["items"]) > 50


@pytest.mark.parametrize("seed", range(100, 108))
def test_an_irregular_export_gives_the_same_rows(both_ways, seed):
    outcome, taken = both_ways(Writer(seed, oddity_rate=0.025).export())
    assert taken
    assert not isinstance(outcome, str)


def regular(middle, around="{}", gap="\n"):
    """Subjects, of which one in the middle holds some more text in its group."""
    subject = '<SubjectData SubjectKey="{}"><FormData FormOID="F"><ItemGroupData ItemGroupOID="é">{}</ItemGroupData>'
    each = [f"{subject.format(n, middle if n == 70 else '')}</FormData></SubjectData>" for n in range(140)]
    data = around.format(gap.join(each))
    return f'<ODM xmlns="{ODM_13}" xmlns:v="urn:vendor"><ClinicalData StudyOID="S">{data}</ClinicalData></ODM>'


@pytest.mark.parametrize("fault", FAULTS, ids=range(len(FAULTS)))
def test_a_fault_gives_the_same_error(both_ways, fault):
    message, taken = both_ways(regular(fault, gap="\n" if len(fault) % 2 else ""))
    assert taken
    assert isinstance(message, str)


def test_a_type_that_the_doctype_gives_to_values_is_left_to_the_parser(both_ways):
    doctype = "<!DOCTYPE ODM [<!ATTLIST ItemData Value NMTOKENS #IMPLIED>]>"
    (tables, _, _), taken = both_ways(doctype + regular('<ItemData ItemOID="A" Value=" a  b"/>'))
    assert ([row[3] for row in tables["items"]], taken) == (["a b"], 0)


@pytest.mark.parametrize(
    "around",
    [
        "<!--{}-->",
        "<![CDATA[{}]]>",
        "<?note {}?>",
        "<v:Old>{}</v:Old>",
        '</ClinicalData><o:ClinicalData xmlns:o="' + ODM_13 + '" xmlns="urn:other">{}</o:ClinicalData><ClinicalData>',
    ],
)
def test_what_only_looks_like_subjects_is_not_read(both_ways, around):
    (tables, _, _), taken = both_ways(regular("", around))
    assert (tables["subjects"], taken) == ([], 0)
