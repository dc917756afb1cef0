import openpyxl
import pytest

from odmtools.api.diff import diff_metadata
from odmtools.api.metadata import build_metadata, write_dictionary
from odmtools.api.render import render_crf
from odmtools.odm.reader import read_metadata
from tests.studies import STUDY, assert_valid, form_with, write_study
from tests.support import ROOT, odmtools, read_csv

BUILT = ROOT / "metadata" / "study.odm.xml"

# Every key, with text that XML, CSV and Excel each treat specially.
EVERYTHING = {
    "study": """
        format: 1
        oid: S & T
        description: Größe < 5
        protocol: P-1
        version: V2
        created: 2025-01-31T08:30:00
        language: en
        cdash_warnings: false
        settings: {short: false}
        units: {U.1: kg, U.2: kg}
        events:
          - {oid: E2, type: Common, mandatory: true, forms: [F.B, F.A], mandatory_forms: F.A, aliases: {N: e}}
          - {oid: E1, repeating: true}
    """,
    "a": r"""
        oid: F.A
        help: {de: Hilfe, en: Help}
        aliases: {N: f}
        groups:
          - name: A
            oid: G1
            mandatory: false
            aliases: {N: g}
            items:
              - {name: F1, question: "=SUM(A1:A9)", help: "'=quoted", mandatory: true, optional_when: $short}
              - {name: F2, question: "@a\n+b, \"c\"; _x000A_ <r>d</r>", help: "-", condition: Asked, derived: By hand}
              - {name: N, type: float, length: 4, decimals: 0, unit: [U.2, lb, a|b], min: -1.50, max: 010}
              - name: R
                type: integer
                unit: kg
                ranges:
                  - {comparator: NOTIN, value: [1, 2], soft: true, message: {fr: Non}}
                  - {comparator: GT, value: 0, unit: lb}
              - {name: C, oid: I.C, codes: {01: {label: {de: Eins}, sdtm: ONE, aliases: {N: c}}, +: Plus, NA: }}
              - {name: D, type: float, code_list: Doses, cdash: EXDOSE, sdtm: EXDOSE, aliases: {N (x): i}}
              - {name: M, code_list: Terms}
    """,
    "b": "{oid: F.B, repeating: true, groups: [{name: A, mandatory: true}, {name: B, items: [{name: X, oid: I.X}]}]}",
    "codelists": """
        - {name: Unused, codes: [A]}
        - {name: Terms, external: Med DRA, aliases: {N: l}}
        - {name: Doses, oid: L1, codes: [0.5, 1.0]}
    """,
    "eligibility": "- {number: 3, effective: 2025-01-01, exclusion: ['=b', {code: AGE, text: a}]}",
}


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    folder = write_study(tmp_path_factory.mktemp("everything"), **EVERYTHING)
    return folder, build_metadata(folder).path


def test_the_committed_file_is_current_and_valid():
    result = odmtools("metadata", "build", "--study", ROOT, "--check")
    assert result.stderr == f"{BUILT} is up to date.\n"
    assert_valid(BUILT)


def test_init_and_build_give_the_committed_bytes(tmp_path, monkeypatch):
    odmtools("init", tmp_path)
    (tmp_path / "metadata" / "study.odm.xml").unlink()
    (tmp_path / "metadata" / "vs.yaml").rename(tmp_path / "metadata" / "Any name.yml")
    monkeypatch.chdir(tmp_path)
    odmtools("metadata", "build")
    assert (tmp_path / "metadata" / "study.odm.xml").read_bytes() == BUILT.read_bytes()


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_a_round_trip_through_a_dictionary_gives_the_same_bytes(suffix, everything, tmp_path):
    for name, (folder, built) in {"bttc": (ROOT, BUILT), "all": everything}.items():
        odmtools("metadata", "dictionary", "--study", folder, "--out", tmp_path / f"{name}.{suffix}")
        odmtools("metadata", "build", tmp_path / f"{name}.{suffix}")
        assert (tmp_path / f"{name}.odm.xml").read_bytes() == built.read_bytes()


def test_the_built_file_says_what_the_specs_do(everything):
    assert_valid(everything[1])
    (forms,) = read_metadata(everything[1])
    assert (forms.study_oid, forms.study_description, forms.version_oid) == ("S & T", "Größe < 5", "V2")
    assert [(ref.oid, ref.mandatory) for ref in forms.events["E2"].forms] == [("F.B", False), ("F.A", True)]
    assert [(ref.oid, ref.mandatory) for ref in forms.forms["F.B"].groups] == [("G1", True), ("IG.B", False)]
    number = forms.items["IT.A.N"]
    assert (number.length, number.significant_digits, number.units) == (4, 0, ["U.2", "MU.lb", "MU.a|b"])
    assert [(check.comparator, check.values) for check in number.range_checks] == [("GE", ["-1.50"]), ("LE", ["010"])]
    assert [(c.values, c.soft, c.unit) for c in forms.items["IT.A.R"].range_checks] == [
        (["1", "2"], True, ""),
        (["0"], False, "MU.lb"),
    ]
    assert (forms.code_lists["L1"].data_type, forms.code_lists["CL.Terms"].external) == ("float", "Med DRA")
    assert [(code.value, code.label) for code in forms.code_lists["CL.CHECKLIST.3"].codes] == [
        ("EXCL01", "=b"),
        ("AGE", "a"),
    ]


def test_odm_2_is_valid_and_has_the_same_forms(everything, tmp_path):
    path = build_metadata(ROOT, odm_version="2.0", out=tmp_path / "2.xml").path
    assert_valid(path)
    (old,), (new,) = read_metadata(BUILT), read_metadata(path)
    for kind, children in (("events", "forms"), ("forms", "groups"), ("groups", "items")):
        old_tree, new_tree = (
            {
                oid: (each.repeating, [ref.oid for ref in getattr(each, children)])
                for oid, each in getattr(forms, kind).items()
            }
            for forms in (old, new)
        )
        assert new_tree == old_tree

    built = build_metadata(everything[0], odm_version="2.0")
    assert_valid(built.path)
    assert built.path.name == "study.odm2.xml"
    assert [warning.message[:24] for warning in built.warnings] == ["A range of R is left out"]


def test_text_like_a_formula_stays_text_in_a_dictionary(everything, tmp_path):
    write_dictionary(tmp_path / "d.xlsx", study=everything[0])
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "d.xlsx") for row in sheet for cell in row if cell.value
    ]
    assert {cell.data_type for cell in cells} == {"s"}
    assert "=SUM(A1:A9)" in {cell.value for cell in cells}
    write_dictionary(tmp_path / "d.csv", study=everything[0])
    assert "'=SUM(A1:A9)" in [row["Question"] for row in read_csv(tmp_path / "d.csv")]


def test_a_dictionary_is_compared_and_rendered_without_a_build(tmp_path):
    for name, length in (("old.csv", 200), ("new.csv", 20)):
        (tmp_path / name).write_text(f"Form,Item,Label,Length\nF.AE,AETERM,What happened?,{length}", encoding="utf-8")
    changes = diff_metadata(tmp_path / "old.csv", tmp_path / "new.csv").changes
    assert [(each.oid, each.old, each.new) for each in changes if each.invalidates] == [("IT.AE.AETERM", "200", "20")]
    render_crf(tmp_path / "new.csv", out=tmp_path / "crf.html")
    assert "What happened?" in (tmp_path / "crf.html").read_text(encoding="utf-8")


def test_a_table_that_has_become_empty_is_not_read_again(everything, tmp_path):
    write_dictionary(tmp_path / "d.csv", study=everything[0])
    write_dictionary(tmp_path / "d.csv", study=write_study(tmp_path, a=form_with("name: X")))
    assert read_csv(tmp_path / "d-codes.csv") == []


@pytest.mark.parametrize("name", ["t.xlsx", "t.csv"])
def test_the_template_builds_and_never_wipes_a_filled_one(name, tmp_path):
    odmtools("metadata", "dictionary", "--template", "--out", tmp_path / name)
    built = build_metadata(tmp_path / name)
    assert (built.items, built.warnings) == (3, ())
    assert (
        "would wipe it" in odmtools("metadata", "dictionary", "--template", "--out", tmp_path / name, expect=2).stderr
    )


def test_check_fails_on_a_missing_or_stale_file_and_writes_nothing(tmp_path):
    path = write_study(tmp_path, a=form_with("name: AETERM")) / "metadata" / "study.odm.xml"
    check = ("metadata", "build", "--study", tmp_path, "--check")
    assert "is missing" in odmtools(*check, expect=1).stderr
    odmtools(*check[:-1])
    path.write_bytes(before := path.read_bytes().replace(b"\n", b"\r\n"))
    odmtools(*check)
    write_study(tmp_path, a=form_with("name: AETERM, length: 9"))
    assert "is stale" in odmtools(*check, expect=1).stderr
    assert path.read_bytes() == before


def test_warnings_do_not_stop_a_build(tmp_path):
    files = {
        "study": STUDY + "events: [{oid: E}]",
        "a": form_with("name: AESTDT", "name: OWN, cdash: none, length: 1", "name: EXDOSE, type: float, decimals: 1"),
        "eligibility": "- number: 0",
        "rules__a": "- {code: A1, table: A, fails_when: OWM = 'x', message: m}",
    }
    (write_study(tmp_path, **files) / "rules" / "more").mkdir()
    for name in ("metadata/forms.xlsx", "rules/b.yaml.txt", "rules/more/c.yaml"):
        (tmp_path / name).touch()
    assert [
        (warning.place.line, warning.message, warning.hint[:21]) for warning in build_metadata(tmp_path).warnings
    ] == [
        (None, "This file is not read.", "If it is the data dic"),
        (1, "No event has the form F.A.", "Add it to an event's "),
        (1, "Checklist 0 has no criteria.", "List them all under i"),
        (5, "AESTDT is not a CDASH name.", "Did you mean AESTDAT?"),
        (5, "ODM 1.3.2 asks for a length for text.", "Complete AESTDT."),
        (7, "ODM 1.3.2 asks for both length and decimals for a float, or neither.", "Complete EXDOSE."),
        (None, "This file is not read.", "Take .txt off its nam"),
        (None, "This file is not read.", "To use it, move it up"),
        (1, "There is no column OWM.", "Did you mean OWN?"),
    ]


def test_mistakes_in_forms_rules_and_mappings_show_in_one_run(tmp_path):
    files = {
        "a": form_with("name: AGE, type: intger"),
        "rules__a": "- {code: A1, table: A, fails_when: AEG < 0, message: m}",
        "mappings__dm": "domain: DM\nrecords: [{from: AA}]",
    }
    said = odmtools("metadata", "build", "--study", write_study(tmp_path, **files), expect=2).stderr
    assert [line.rpartition(". ")[2] for line in said.splitlines()] == [
        f"Did you mean {name}?" for name in ("A", "integer", "AGE")
    ]
    assert not (tmp_path / "metadata" / "study.odm.xml").exists()


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["build"], "This folder is not a study."),
        (["build", "missing.xlsx"], "missing.xlsx: The file cannot be read"),
        (["build", "export.xml"], "odmtools init DIR --from export.xml"),
        (["build", "--study", "bare"], "The study has no forms of its own."),
        (["build", "--study", "clash"], "The OID IG.A is also used"),
        (["build", "d.csv", "--out", "d.csv"], "This file is an input"),
        (["dictionary", "--out", "d.ods"], "A dictionary is an .xlsx or a .csv file."),
    ],
)
def test_what_cannot_be_done(arguments, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_study(tmp_path / "bare")
    write_study(tmp_path / "clash", a=form_with("name: X", oid="IG.A"))
    (tmp_path / "d.csv").write_text("Form,Item\nF,X", encoding="utf-8")
    assert said in odmtools("metadata", *arguments, expect=2).stderr
