from importlib.resources import files

import pytest
from lxml import etree, html

from odmtools.sdtm.package import ValueLevel
from tests.packages import Bench, char, num

NAMESPACES = {"o": "http://www.cdisc.org/ns/odm/v1.3", "def": "http://www.cdisc.org/ns/def/v2.1"}
MARKUP = "<script>alert(1)</script> & so"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    bench = Bench()
    bench.add(
        "RS",
        [
            char("DOMAIN", core="Req"),
            char("USUBJID", core="Req", role="Identifier"),
            char("RSTESTCD", codelists=("C96782", "C101815"), terms=("OWN",)),
            char("RSTEST"),
            char("RSSTRESC", origin="Collected", inputs=(("PS", "SCORE"),)),
            num("RSSTRESN", origin="Derived", method=MARKUP),
            char("RSORRESU", codelists=("C71620",)),
            char("RSLOBXFL", codelists=("C66742",), core="Exp"),
            char("EPOCH", codelists=("C99079",), terms=("PAUSE",)),
            char("RSDTC", iso8601="datetime"),
        ],
        [
            ["RS", "S1", "ECOG101", "ECOG1-Performance Status", "1", 1.25, "cm", None, "TREATMENT", "2025-01-02"],
            ["RS", "S1", "NEURSTAT", "Neurologic Status", "STABLE", 100.0, None, None, "PAUSE", "2025-01"],
        ],
        keys=("RSTESTCD", "USUBJID"),
        value_levels=[
            ValueLevel("RSTESTCD", "ECOG101", char("RSSTRESC", "ECOG", codelists=("C179944",))),
            ValueLevel("RSTESTCD", "NEURSTAT", char("RSSTRESC", "Neurologic Status")),
            ValueLevel("RSTESTCD", "ABSENT", char("RSSTRESC", "In no record")),
        ],
    )
    bench.add(
        "SUPPRS",
        [char("USUBJID"), char("QNAM"), char("QLABEL"), char("QVAL")],
        [["S1", "NOTE", "A Note", "four"], ["S1", "DONE", "Done", "Y"]],
        parent="RS",
        observation_class="RELATIONSHIP",
        value_levels=[
            ValueLevel("QNAM", "NOTE", char("QVAL", "A Note")),
            ValueLevel("QNAM", "DONE", char("QVAL", "Done", codelists=("C66742",))),
        ],
    )
    results = [("TEMP", "98.6", "F"), ("TEMP", "37.25", "C"), ("PULSE", "60", None), ("PULSE", "<40", None)]
    bench.add(
        "VS",
        [char("USUBJID"), char("VSTESTCD"), char("VSORRES"), char("VSORRESU", codelists=("C66770",)), num("VSSTRESN")],
        [["S1", *result, None] for result in [*results, ("RESP", "012", "breaths/min")]],
        value_levels=[ValueLevel("VSTESTCD", test, char("VSORRES", test)) for test in ("TEMP", "PULSE", "RESP")],
    )
    bench.add("TI", [char("IETESTCD"), char("IETEST")], [["INCL01", MARKUP]], observation_class="TRIAL DESIGN")
    return bench.write(tmp_path_factory.mktemp("out"), "xpt")


@pytest.fixture(scope="module")
def find(out):
    tree = etree.parse(out / "define.xml")
    return lambda path: tree.xpath(path, namespaces=NAMESPACES)


def test_it_is_valid_against_the_schema(out):
    schema = etree.XMLSchema(etree.parse(str(files("odmlib") / "schemas/define/2.1/define2-1-0.xsd")))
    schema.assertValid(etree.parse(out / "define.xml"))


def test_every_definition_is_used_and_every_reference_is_defined(find):
    references = set(find("//@*[contains(local-name(), 'OID') and local-name() != 'OID' and ancestor::o:Study]"))
    assert references == set(
        find("//o:MetaDataVersion//*[not(self::o:ItemGroupDef)]/@OID[not(../self::o:MetaDataVersion)]")
    )


def test_datasets_come_in_the_order_of_their_classes(find):
    assert find("//o:ItemGroupDef/@Name") == ["TI", "RS", "VS", "SUPPRS"]
    assert find("//o:ItemGroupDef/@Domain") == ["TI", "RS", "VS", "RS"]
    assert find("//o:ItemGroupDef/@IsReferenceData") == ["Yes", "No", "No", "No"]
    assert find("//o:ItemGroupDef/def:leaf/def:title/text()") == ["ti.xpt", "rs.xpt", "vs.xpt", "supprs.xpt"]


def test_keys_and_required_variables(find):
    assert [find(f"//o:ItemRef[@KeySequence={n}]/@ItemOID") for n in (1, 2)] == [["IT.RS.RSTESTCD"], ["IT.RS.USUBJID"]]
    assert find("//o:ItemRef[@Mandatory='Yes']/@ItemOID") == ["IT.RS.DOMAIN", "IT.RS.USUBJID"]
    assert find("//o:ItemRef[@def:HasNoData='Yes']/@ItemOID") == ["IT.RS.RSLOBXFL", "IT.VS.VSSTRESN"]


@pytest.mark.parametrize(
    ("oid", "expected"),
    [
        ("RS.RSSTRESC", ("text", "6", None)),
        ("RS.RSSTRESC.ECOG101", ("integer", "1", None)),
        ("RS.RSSTRESC.NEURSTAT", ("text", "6", None)),
        ("VS.VSORRES.TEMP", ("float", "5", "2")),
        ("VS.VSORRES.PULSE", ("text", "3", None)),
        ("VS.VSORRES.RESP", ("text", "3", None)),
        ("RS.RSSTRESN", ("float", "5", "2")),
        ("RS.RSDTC", ("partialDate", None, None)),
        ("SUPPRS.QVAL.NOTE", ("text", "4", None)),
    ],
)
def test_types_and_lengths_come_from_the_data(find, oid, expected):
    [item] = find(f"//o:ItemDef[@OID='IT.{oid}']")
    assert tuple(map(item.get, ("DataType", "Length", "SignificantDigits"))) == expected


def test_origins_and_methods(find):
    [origin] = find("//o:ItemDef[@OID='IT.RS.RSSTRESC']/def:Origin")
    assert (origin.get("Type"), origin.get("Source"), origin[0][0].text) == ("Collected", "Investigator", "PS.SCORE")
    assert find("//o:MethodDef[@OID=//o:ItemRef[@ItemOID='IT.RS.RSSTRESN']/@MethodOID]//o:TranslatedText/text()") == [
        MARKUP
    ]


@pytest.mark.parametrize(
    ("oid", "code", "terms"),
    [
        ("RS.DOMAIN", "C66734", {"RS": "C107097"}),
        ("RS.EPOCH", "C99079", {"PAUSE": "extended", "TREATMENT": "C101526"}),
        ("VS.VSORRESU.TEMP", "C66770", {"C": "C42559", "F": "C44277"}),
        ("SUPPRS.QVAL.DONE", "C66742", {"Y": "C49488"}),
        # Not held, so nothing is claimed about its terms.
        ("RS.RSORRESU", "C71620", {"cm": None}),
        ("SUPPRS.QNAM", None, {"DONE": None, "NOTE": None}),
    ],
)
def test_code_lists_have_their_nci_codes(find, oid, code, terms):
    def status(term):
        alias = term.find("o:Alias", NAMESPACES)
        extended = term.get(f"{{{NAMESPACES['def']}}}ExtendedValue") and "extended"
        return extended if alias is None else alias.get("Name")

    path = f"//o:CodeList[@OID=//o:ItemDef[@OID='IT.{oid}']/o:CodeListRef/@CodeListOID]"
    assert find(f"{path}/o:Alias/@Name") == ([code] if code else [])
    assert {term.get("CodedValue"): status(term) for term in find(f"{path}/*[@CodedValue]")} == terms


def test_terms_from_several_lists_keep_their_codes_in_a_list_of_no_standard(find):
    assert find("//o:CodeList[@OID='CL.RS.RSTESTCD']/@def:IsNonStandard") == ["Yes"]
    assert len(find("//o:CodeList[@OID='CL.RS.RSTESTCD']/o:CodeListItem/o:Alias")) == 2


def test_value_levels_are_those_with_data(find):
    assert find("//o:RangeCheck[@def:ItemOID='IT.RS.RSTESTCD']/o:CheckValue/text()") == ["ECOG101", "NEURSTAT"]


def test_a_list_of_some_records_is_not_claimed_for_the_whole_variable(find):
    assert find("//o:ItemDef[@Name='QVAL'][o:CodeListRef]/@OID") == ["IT.SUPPRS.QVAL.DONE"]


def test_a_package_with_no_dataset_is_still_described(tmp_path):
    assert etree.parse(Bench().write(tmp_path, "xpt") / "define.xml").xpath("count(//*[@Name='SDTMIG'])") == 1


def test_the_page_shows_text_as_text_and_its_links_work(out):
    page = html.parse(out / "define.html")
    assert page.xpath("//script") == []
    assert page.xpath("//div[@class='method']/text()") == [MARKUP]
    for link in page.xpath("//a/@href"):
        assert link[1:] in page.xpath("//@id") if link.startswith("#") else (out / link).is_file()
