from datetime import date
from decimal import Decimal

import pytest

from odmtools.core.errors import Problems, StudyError
from odmtools.study.cdash import nearest_cdash
from odmtools.study.load import builtin_folder, load_study
from odmtools.study.model import Conversion
from odmtools.study.settings import resolve_settings
from tests.studies import STUDY, form_with, loaded, mistakes_in, write_study
from tests.support import ROOT


def test_the_built_in_study_is_the_repository():
    study = loaded(None)
    assert builtin_folder().samefile(ROOT)
    assert (study.oid, study.settings["ctms"], study.settings["baseline_event"]) == ("BTTC", False, "SE.SCREEN")
    assert study.extra_columns["PE_EXAM"] == {"PETIM": "partialTime"}


def test_a_study_needs_no_forms(tmp_path):
    text = STUDY + "checks: {A1: off, A2: notice}\nconversions: [{from: a, to: b, divisor: 18.016}]"
    study = loaded(write_study(tmp_path, study=text))
    assert study.definitions is None
    assert study.overrides == {"A1": "off", "A2": "notice"}
    assert study.conversions == [Conversion("a", "b", Decimal(1), Decimal(0), Decimal("18.016"))]


def test_codes_stay_as_written_and_need_no_label(tmp_path):
    form = form_with("name: X, codes: {NO: No, 01: One, 1.0: , NA: {sdtm: NA}}")
    (code_list,) = loaded(write_study(tmp_path, a=form)).definitions.code_lists.values()
    assert [(code.value, code.label) for code in code_list.codes] == [
        ("NO", "No"),
        ("01", "One"),
        ("1.0", "1.0"),
        ("NA", "NA"),
    ]


@pytest.mark.parametrize("codes", ["[{Y: Yes}, {N: }]", "[Y: Yes, N]", "{Y: Yes, N : }"])
def test_codes_as_people_write_them(codes, tmp_path):
    (code_list,) = loaded(
        write_study(tmp_path, a=form_with(f"name: X, codes: {codes}"))
    ).definitions.code_lists.values()
    assert [(code.value, code.label) for code in code_list.codes] == [("Y", "Yes"), ("N", "N")]


def test_null_is_no_value_unless_it_is_quoted(tmp_path):
    form = form_with("name: X, unit: null, length: ~, question: 'null'")
    (item,) = loaded(write_study(tmp_path, a=form)).definitions.items.values()
    assert (item.units, item.length, item.question) == ([], None, {"": "null"})


def test_forms_share_a_group_by_name_and_groups_an_item_by_oid(tmp_path):
    shared = "name: X, oid: I.X, codes: [A, B]"
    files = {"a": form_with(shared), "b": form_with(shared, oid="F.B", group="B") + "  - name: A\n"}
    forms = loaded(write_study(tmp_path, **files)).definitions
    assert [ref.oid for ref in forms.forms["F.B"].groups] == ["IG.B", "IG.A"]
    assert (list(forms.items), list(forms.code_lists)) == (["I.X"], ["CL.I.X"])


@pytest.mark.parametrize(
    ("item", "said"),
    [
        ("nmae: X", "nmae is not a key here. Did you mean name?"),
        ("name: X, label: Q", "label is not a key here. Did you mean question?"),
        ("name: X, required: yes", "required is not a key here. Did you mean mandatory?"),
        ("name: X, type: number, decimals: 1", "type cannot be 'number'. Did you mean float?"),
        ("name: X, question: Date, if known", "'if known' has no value. If a comma cut it off"),
        ("name: X, codes: {A: Head, neck, B: Arm}", "'neck' has no value."),
        ("name: X, mandatory", "'mandatory' has no value."),
        ("name: X, codes: [A, B, A]", "The code A is given twice."),
        ("name: X, codes: A or B", "Write codes with their labels"),
        ("name: X, max: 200", "X is text, so it has no min or max."),
        ("name: X, type: date, min: 2025-02-29", "'2025-02-29' is no limit for X."),
        ("name: X, type: partialTime, max: '24:30'", "'24:30' is no limit for X. Write a time like 08:30."),
        ("name: X, type: partialDate, min: 2025-02, max: 2024", "The min of X is above its max."),
        ("question: Q", "name is missing."),
        ("name: a b", "The name 'a b' must start with a letter"),
        ("name: Site", "Every table has a column site."),
        ("name: X, type: dat", "type cannot be 'dat'. Did you mean date?"),
        ("name: X, length: 0", "length cannot be '0'."),
        ("name: X, mandatory: perhaps", "mandatory cannot be 'perhaps'. Write true or false."),
        ("name: X, decimals: 2", "X has decimals, but is of type text."),
        ("name: X, type: float, length: 1, decimals: 2", "X has more decimals than digits."),
        ("name: X, type: float, min: '1,5'", "'1,5' is no limit for X. Write a number like 1250.5."),
        ("name: X, type: integer, min: 10, max: 9", "The min of X is above its max."),
        ("name: X, ranges: [{comparator: LT, value: [1, 2]}]", "LT needs one value."),
        ("name: X, type: integer, codes: [1, A]", "The code A does not fit X, of type integer."),
        ("name: X, length: 2, codes: [YES]", "The code YES is longer than X. Give it length 3."),
        ("name: X, codes: {A: a, A: b}", "A is given twice"),
        ("name: X, code_list: YN0", "There is no code list YN0. Did you mean YNO?"),
        ("name: X, code_list: YNO, codes: [A]", "X has both codes and a code_list."),
        ('name: X, question: "a\\x0bb"', "This holds the character U+000B"),
        ("name: X, question: {en_US: Q}", "'en_US' is not a language tag."),
    ],
)
def test_a_mistake_in_an_item_is_told_once_with_its_line(item, said, tmp_path):
    write_study(tmp_path, a=form_with("name: FIRST", item), codelists="- {name: YNO, codes: [Y, N]}")
    (mistake,) = mistakes_in(tmp_path)
    assert mistake.startswith(f"a.yaml:6: {said}")


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"study": "format: 1"}, "study.yaml:1: The study has forms but no OID."),
        ({"study": "oid: S"}, "study.yaml:1: format is missing."),
        (
            {"study": STUDY + "events: [{oid: E, forms: [F.B]}]"},
            "study.yaml:3: There is no form F.B. Did you mean F.A?",
        ),
        ({"study": STUDY + "events: [{oid: E, forms: [F.A, F.A]}]"}, "study.yaml:3: The form F.A is also at"),
        ({"study": STUDY + "events: [{oid: E, mandatory_forms: F.A}]"}, "study.yaml:3: E has no form F.A."),
        ({"study": STUDY + "events:\n- oid: E\n- oid: E"}, "study.yaml:5: E is also defined at study.yaml:4."),
        ({"study": STUDY + "events: [{oid: E}, {oid: E}]"}, "study.yaml:3: E is also defined at study.yaml:3."),
        ({"study": STUDY + "extra_columns: {AA: {Y: text}}"}, "study.yaml:3: There is no table AA. Did you mean A?"),
        ({"study": STUDY + "extra_columns: {A: {x: text}}"}, "study.yaml:3: A has a column x already."),
        ({"study": STUDY + "checks: {A1: warn}"}, "study.yaml:3: A1 cannot be 'warn'. Did you mean warning?"),
        ({"study": STUDY + "settings: {as_of: 2025-01-01}"}, "study.yaml:3: as_of is not a setting"),
        ({"b": form_with("name: Y", group="B")}, "b.yaml:1: F.A is also defined at a.yaml:1."),
        ({"b": form_with("name: Y", oid="F.B", group="a")}, "b.yaml:3: The group A is also at a.yaml:3."),
        ({"b": form_with("name: Y", "name: y", oid="F.B", group="B")}, "b.yaml:6: The item Y is also at b.yaml:5."),
        ({"b": form_with("name: Y", oid="F.B", group="Codes")}, "b.yaml:3: Every study has a table CODES."),
        ({"b": "oid: F.B\ngroups: [{name: AA}]"}, "b.yaml:2: There is no group with items named AA. Did you mean A?"),
        ({"b": "oid: F.B\ngroups: [{name: A, repeating: yes}]"}, "b.yaml:2: repeating belongs with the items of A."),
        ({"b": form_with("name: a b", oid="F.B", group="B")}, "b.yaml:5: The name 'a b' must"),
        ({"b": form_with("name: Y", oid="F.B", group="B C")}, "b.yaml:3: The name 'B C' must"),
        ({"b": "oid: F.B\ngroups: [{name: B, items: []}]"}, "b.yaml:2: The group B has no items."),
        ({"b": "oid: F.B\ngroups: [{name: B, items: [Y]}]"}, "b.yaml:2: Each entry of items must hold keys"),
        ({"b": "oid: F.B\ngroups:\n\t- name: A"}, "b.yaml:3: This line has a tab where YAML needs a space."),
        ({"b": "oid: F.B\nname:\xa0B\ngroups: [{name: A}]"}, "b.yaml:2: This line has a no-break space"),
        ({"b": "oid: F.B\nname: 'B\ngroups:\n  - name: A\n"}, "b.yaml:2: This is not valid YAML"),
        ({"study": STUDY + "created: 2025"}, "study.yaml:3: '2025' is not a date."),
        ({"study": STUDY + "checks: {A1: false}"}, "study.yaml:3: A1 cannot be 'false'. Did you mean off?"),
        ({"codelists": "- name: L"}, "codelists.yaml:1: The code list L needs either codes or `external`."),
    ],
)
def test_a_mistake_between_files_is_told_once(files, said, tmp_path):
    (mistake,) = mistakes_in(write_study(tmp_path, a=form_with("name: X"), **files))
    assert mistake.startswith(said)


def test_no_mistake_hides_another(tmp_path):
    files = {
        "a": form_with("name: X, lenght: x", "question: Q", "name: Z, code_list: L"),
        "mappings__dm": "domian: DM\nrecords: [{from: A}]",
        "rules__a": "- {code: A1, table: A, fails_whn: x, message: m}",
    }
    assert mistakes_in(write_study(tmp_path, **files)) == [
        "dm.yaml:1: domian is not a key here. Did you mean domain?",
        "a.yaml:5: lenght is not a key here. Did you mean length?",
        "a.yaml:5: length cannot be 'x'. Write a whole number.",
        "a.yaml:6: name is missing. Add it.",
        "a.yaml:7: There is no code list L.",
        "a.yaml:1: fails_whn is not a key here. Did you mean fails_when?",
    ]


def test_a_form_that_cannot_be_read_does_not_seem_missing_too(tmp_path):
    write_study(tmp_path, study=STUDY + "events: [{oid: E, forms: [F.A]}]", a="oid: F.A\n  groups: [")
    (mistake,) = mistakes_in(tmp_path)
    assert mistake.startswith("a.yaml:2: This is not valid YAML")


def test_a_newer_format_is_refused_and_nothing_else_is_said(tmp_path):
    write_study(tmp_path, study="format: 2\nnew_key: 1", a="new_form_key: 1")
    assert mistakes_in(tmp_path) == ["study.yaml:1: This odmtools reads study format 1, not 2. Upgrade odmtools."]


@pytest.mark.parametrize(("part", "said"), [("none", "no such folder"), ("metadata", "only a part of a study")])
def test_a_folder_that_is_no_study(part, said, tmp_path):
    with pytest.raises(StudyError, match=said):
        load_study(write_study(tmp_path) / part, Problems())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_yaml_is_read_as_windows_saves_it(encoding, tmp_path):
    text = form_with("name: X, question: Größe").replace("\n", "\r\n")
    (write_study(tmp_path) / "metadata" / "a.yaml").write_bytes(text.encode(encoding))
    assert loaded(tmp_path).definitions.items["IT.A.X"].question == {"": "Größe"}


@pytest.mark.parametrize(
    ("name", "domain", "nearest"),
    [
        ("AESTDT", "", "AESTDAT"),
        ("vsdat", "", "VSDAT"),
        ("TERM", "AE", "AETERM"),
        ("BIRTHDATE", "", "BRTHDAT"),
        ("HR_VSORES", "", "HR_VSORRES"),
        ("QQQQ", "", ""),
    ],
)
def test_the_nearest_cdash_name(name, domain, nearest):
    assert nearest_cdash(name, domain) == nearest


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    text = STUDY + 'settings: {flag: false, days: 28, dose: 0.5, start: 2025-01-31, site: 007, arm: "1", study_id: 12}'
    return loaded(write_study(tmp_path_factory.mktemp("study"), study=text))


def test_each_setting_has_the_type_of_its_default(study):
    own = {"flag": False, "days": 28, "dose": Decimal("0.5"), "start": date(2025, 1, 31), "site": "007", "arm": "1"}
    common = {"date_format": "", "decimal_mark": "", "study_id": "12", "usubjid": "{study}-{subject}"}
    assert {name: (type(value), value) for name, value in study.settings.items()} == {
        name: (type(value), value) for name, value in (own | common).items()
    }


def test_yes_and_off_are_truth_values_but_a_code_is_not(tmp_path):
    settings = loaded(write_study(tmp_path, study=STUDY + "settings: {a: yes, b: Off, c: YES, d: 'no'}")).settings
    assert [settings[name] for name in "abcd"] == [True, False, "YES", "no"]


def test_the_user_overrides_the_binding(study):
    problems = Problems()
    settings = resolve_settings(study, {"flag": "YES", "days": "1"}, {"days": 2, "arm": "B"}, problems)
    assert (settings["flag"], settings["days"], settings["arm"], problems.found) == (True, 2, "B", [])


@pytest.mark.parametrize(
    ("name", "value", "hint"),
    [
        ("flga", "true", "Did you mean flag?"),
        ("flag", "ture", "Write true or false."),
        ("days", "NaN", "Write a number, such as 12 or 0.5."),
        ("start", "31/01/2025", "Write a date, such as 2025-06-30."),
        ("decimal_mark", ";", "Write a point or a comma."),
    ],
)
def test_a_wrong_setting_is_refused(study, name, value, hint):
    problems = Problems()
    resolve_settings(study, {}, {name: value}, problems)
    assert [problem.hint for problem in problems.found] == [hint]
