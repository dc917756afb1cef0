import pytest
import yaml

from odmtools.api.init import init
from odmtools.api.session import Session
from odmtools.odm.reader import read_metadata
from odmtools.sdtm.plan import plan_conversion
from odmtools.study.odm_writer import write_odm
from odmtools.study.specs import StudySpec
from tests.studies import assert_valid, loaded
from tests.support import ROOT, event, form, group, odmtools, read_csv, subject, write_export


def item(table, name, sdtm="", data_type="text", inside="", label=None):
    alias = f'<Alias Context="SDTM" Name="{sdtm}"/>' if sdtm else ""
    return table, name, f'Name="{label or name}" DataType="{data_type}">{inside}{alias}'


def study_xml(*items, repeating=(), more="", version="MDV.1"):
    """One form with a group for each table."""
    tables = dict.fromkeys(table for table, _, _ in items)
    refs = "".join(f'<ItemGroupRef ItemGroupOID="IG.{table}" Mandatory="No"/>' for table in tables)
    groups = "".join(
        f'<ItemGroupDef OID="IG.{table}" Name="{table}" Repeating="{"Yes" if table in repeating else "No"}">'
        + "".join(f'<ItemRef ItemOID="IT.{table}.{name}" Mandatory="No"/>' for of, name, _ in items if of == table)
        + "</ItemGroupDef>"
        for table in tables
    )
    defined = "".join(f'<ItemDef OID="IT.{table}.{name}" {rest}</ItemDef>' for table, name, rest in items)
    return (
        f'<Study OID="X"><MetaDataVersion OID="{version}" Name="1"><FormDef OID="F" Name="Study" Repeating="No">{refs}'
        f"</FormDef>{groups}{defined}{more}</MetaDataVersion></Study>"
    )


def test_the_skeleton_works_at_once(tmp_path):
    odmtools("init", tmp_path, "--empty")
    assert "Warning" not in odmtools("metadata", "build", "--study", tmp_path).stderr
    odmtools("rules", "test", "--study", tmp_path)
    data = subject("1", event("SE.SCREEN", form("F.DM", group("DM", DMDAT="2025-01-31", AGE=17, SEX="F"))))
    export = write_export(tmp_path / "export.xml", data, study="MYSTUDY")
    odmtools("run", export, "--study", tmp_path, "--out", tmp_path / "out")
    assert [row["code"] for row in read_csv(tmp_path / "out/findings.csv") if row["severity"] == "error"] == ["DM01"]
    assert [(row["USUBJID"], row["AGE"]) for row in read_csv(tmp_path / "out/sdtm/dm.csv")] == [("MYSTUDY-1", "17")]


def test_a_copy_has_every_file_and_each_names_a_schema_that_is_there(tmp_path):
    init(tmp_path)
    for original in (path for part in ("metadata", "rules", "mappings") for path in (ROOT / part).glob("*.yaml")):
        copy = tmp_path / original.relative_to(ROOT)
        first, rest = copy.read_bytes().split(b"\n", 1)
        assert rest == original.read_bytes()
        assert (copy.parent / first.decode().removeprefix("# yaml-language-server: $schema=")).is_file()


@pytest.mark.parametrize("existing", ["rules/mine.yaml", "schemas/form.schema.json", "mappings"])
def test_nothing_is_replaced_or_added_to(existing, tmp_path):
    (tmp_path / existing).parent.mkdir(exist_ok=True)
    (tmp_path / existing).write_text("mine", encoding="utf-8")
    odmtools("init", tmp_path, "--empty", expect=2)
    assert [path.read_text(encoding="utf-8") for path in tmp_path.rglob("*") if path.is_file()] == ["mine"]


def test_a_version_that_was_not_given_is_named(tmp_path):
    metadata = study_xml(item("A", "X")).replace("<FormDef", '<Include StudyOID="LIB" MetaDataVersionOID="7"/><FormDef')
    notes = init(tmp_path, source=write_export(tmp_path / "export.xml", metadata=metadata, study="X")).notes
    assert notes[0] == "The forms may be incomplete: also give the file that holds version 7 of study LIB."


def test_a_file_with_no_forms_makes_no_folder(tmp_path):
    result = odmtools("init", tmp_path / "new", "--from", write_export(tmp_path / "data.xml"), expect=2)
    assert "defines no forms" in result.stderr
    assert not (tmp_path / "new").exists()


def test_a_dictionary_in_a_named_encoding_stays_readable(tmp_path):
    (tmp_path / "trial.csv").write_bytes("Form,Item,Question\nF.VS,W,体重".encode("shift_jis"))
    init(tmp_path, source=tmp_path / "trial.csv", encoding="shift_jis")
    study = loaded(tmp_path)
    assert (study.oid, study.definitions.items["IT.VS.W"].question) == ("trial", {"": "体重"})


def test_awkward_names_and_contradictions_give_a_study_that_loads(tmp_path):
    items = [
        item("A", "1", label="Größe (cm)?"),
        item("A", "2", label="site"),
        item("A", "3", label="SITE"),
        item("A", "4", data_type="integer", inside='<CodeListRef CodeListOID="F"/>', label="N"),
        item("A", "5", inside="<RangeCheck><FormalExpression>return 1</FormalExpression></RangeCheck>", label="R"),
    ]
    codes = '<CodeList OID="F" Name="L" DataType="text"><EnumeratedItem CodedValue="NO"/></CodeList>'
    metadata = study_xml(item("A", "OLD"), version="MDV.0") + study_xml(*items, more=codes)
    notes = init(tmp_path, source=write_export(tmp_path / "export.xml", metadata=metadata, study="X")).notes
    forms = loaded(tmp_path).definitions
    assert [item.name for item in forms.items.values()] == ["GROSSE_CM", "site_2", "SITE_3", "N", "R", "OLD"]
    assert (forms.items["IT.A.1"].question, forms.items["IT.A.4"].data_type) == ({"": "Größe (cm)?"}, "text")
    assert (list(forms.forms), list(forms.code_lists)) == (["F"], ["CL.F"])
    assert "Range checks that are scripts or have no plain limit, left out: 1." in notes


@pytest.fixture(scope="module")
def drafted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("annotated")
    items = [
        item("DM", "SEX", "SEX"),
        item("DM", "AGE", "AGE"),
        item("DM", "CONSENT", "DSSTDTC when DSDECOD = INFORMED CONSENT OBTAINED", "date"),
        item("HEAD", "DAY", "VSDTC", "date"),
        item("HEAD", "CLOCK", "VSDTC", "partialTime"),
        item("HEAD", "NOTE", "NOT SUBMITTED"),
        item("VS", "WT", "VSORRES when VSTESTCD = WEIGHT", "float"),
        item("VS", "WTU", "VSORRESU when VSTESTCD = WEIGHT"),
        item("VS", "PULSE_VSORRES", "VSORRES", "integer"),
        item("VS", "UNIT", "VSORRESU"),
        item("AE", "desc", "AETERM"),
        item("AE", "TE", "AETRTEM in SUPPAE"),
        item("AE", "LOC1", "AELOC"),
        item("AE", "LOC2", "AELOC"),
        item("AE", "ONGO", "If ticked, set AEENRF"),
    ]
    groups = [
        group("DM", SEX="F", AGE="41", CONSENT="2025-01-02"),
        group("HEAD", DAY="2025-01-31", CLOCK="08:30", NOTE="x"),
        group("VS", 1, WT="70.5", WTU="kg", PULSE_VSORRES="60", UNIT="mmHg"),
        group("AE", 1, desc="Rash", TE="Y", LOC1="ARM", LOC2="LEG"),
    ]
    metadata = study_xml(*items, repeating=("VS", "AE"))
    export = write_export(folder / "e.xml", subject("1", event("E", form("F", *groups))), study="X", metadata=metadata)
    odmtools("init", folder, "--from", export)
    odmtools("convert", export, "--study", folder, "--out", folder / "out")
    return folder


@pytest.mark.parametrize(
    ("dataset", "variables", "rows"),
    [
        ("dm", "USUBJID SEX AGE", [["X-1", "F", "41"]]),
        ("ds", "DSTERM DSSTDTC", [["INFORMED CONSENT OBTAINED", "2025-01-02"]]),
        ("ae", "AETERM", [["Rash"]]),
        ("suppae", "QNAM QVAL", [["AETRTEM", "Y"]]),
        (
            "vs",
            "VSTESTCD VSTEST VSORRES VSORRESU VSDTC",
            [
                ["PULSE", "Pulse Rate", "60", "", "2025-01-31T08:30"],
                ["WEIGHT", "Weight", "70.5", "kg", "2025-01-31T08:30"],
            ],
        ),
    ],
)
def test_drafted_mappings_convert_the_export(drafted, dataset, variables, rows):
    assert [[row[name] for name in variables.split()] for row in read_csv(drafted / "out" / f"{dataset}.csv")] == rows


def test_what_is_not_certain_is_listed_and_not_guessed(drafted):
    drafts = {path.stem: path.read_text(encoding="utf-8") for path in (drafted / "mappings").iterdir()}
    assert "# - AE.LOC1: AELOC" in drafts["ae"] and "# - VS.UNIT: VSORRESU" in drafts["vs"]
    assert "# - AE.ONGO: If ticked" in "".join(drafts.values())
    assert list(yaml.safe_load(drafts["ae"])["records"][0]["variables"]) == ["AETERM"]
    assert yaml.safe_load(drafts["settings"]) == {"not_submitted": [{"table": "HEAD", "items": ["NOTE"]}]}


def test_every_reference_file_with_forms_gives_a_study_with_its_oids(reference, tmp_path):
    malformed = {"odm130valueErrors.xml"}
    files = [path for path in sorted((reference / "odm").rglob("*.xml")) if path.name not in malformed]
    with_forms = [(path, read_metadata(path)) for path in files if b"ItemGroupDef " in path.read_bytes()]
    assert len(with_forms) >= 37
    for path, versions in with_forms:
        folder = init(tmp_path / path.parent.name / path.stem, source=path).folder
        forms = loaded(folder).definitions
        theirs = {(g.oid, ref.oid) for each in versions for g in each.groups.values() for ref in g.items}
        assert {(g.oid, ref.oid) for g in forms.groups.values() for ref in g.items} == theirs, path
        (folder / "built.xml").write_bytes(write_odm(forms, "1.3.2", StudySpec(format=1).created))
        assert_valid(folder / "built.xml")
        if len(list((folder / "mappings").iterdir())) > 1:
            with Session(path, study=folder) as session:
                plan_conversion(session.catalog, session.study, session.problems)
                assert session.problems.found == [], path


@pytest.mark.parametrize(
    ("name", "subjects"), [("redcap/clinical-trial-1.xml", 500), ("cdisc-odm2/demographics-race.xml", 3)]
)
def test_an_export_runs_with_the_study_made_from_it(name, subjects, reference, tmp_path):
    odmtools("init", tmp_path, "--from", reference / "odm" / name)
    result = odmtools("run", reference / "odm" / name, "--study", tmp_path, "--out", tmp_path / "out")
    assert len(read_csv(tmp_path / "out/sdtm/dm.csv")) == subjects
    assert "No rule or mapping sees" not in result.output
