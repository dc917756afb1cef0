"""Each mistake in a mapping is a problem with its file and line, found before any data is read."""

import shutil
from pathlib import Path

import pytest

from odmtools.api.session import Session
from odmtools.sdtm.plan import plan_conversion
from tests.support import ROOT

# A comment says what is wrong on its line.
MAPPINGS = {
    "vs.yaml": """
domain: VS
keys: [USUBJID, VSTESTCODE]  # The key VSTESTCODE is not a variable of VS. Did you mean VSTESTCD?
define:
  VSDY: {type: Char}  # VSDY is Num in the standard.
  VSFOO: {label: Foo}  # VSFOO is no standard variable, so it needs a label and a type.
records:
  - from: VITALS  # There is no table VITALS.
  - from: VS
    where: VSNOTE  # This must be true or false of a row.
    variables:
      VSPOS: VSPOSE  # There is no column VSPOSE. Did you mean VSPOS? For a constant, write {value: VSPOSE}.
      VSPSO: VSPOS  # VS has no variable VSPSO. Did you mean VSPOS?
      VSTPTNUM: VSNOTE  # VSTPTNUM is Num, but its source is text.
      VISITNUM: {value: one}  # VISITNUM is Num, but 'one' is not a number.
      VISITDY: VSDAT  # VISITDY is Num, but its source is a date.
      VSDTC: PULSE_VSORRES  # VSDTC is a date, but the source of its date is a number.
      VSRFTDTC: {date: VSNOTE, format: soon}  # The format soon cannot be used
      VSBLFL: CRSNUM = 1  # VSBLFL is Char, but this SQL gives a truth value.
      VSCAT: max(VSNOTE)  # An aggregate cannot stand here
      VSSCAT: $colour  # There is no setting colour.
      VSLOC: (SELECT min(value) FROM odm.items)  # There is no table odm.items.
      VSTOX: {sql: VSNOTE, limit: VSNOTE}  # its limit is not a number
      VSTEST: VSNOTE  # VSTEST has two sources in the test PULSE.
    tests:
      PULSE: {name: Pulse Rate, result: PULSE_VSORRES}
    supplemental:
      VSLAT: {label: Side, sql: VSLAT}  # VSLAT is a variable of VS.
      NOTE: {label: Note, sql: VSNOTE}
  - from: VS
    supplemental:
      NOTE: {label: Remark, sql: VSNOTE}  # NOTE already has the label 'Note'.
  - from: VS
    join:
      CRITERIA: {same: form}  # Rows of VS and CRITERIA share no form.
      VS: {same: subject}  # VS is used twice.
      COURSE: {first: START}  # There is no column START.
not_submitted:
  - {table: VS, items: VSNOTES}  # The table VS has no item VSNOTES. Did you mean VSNOTE?
""",
    "vs2.yaml": """
domain: VS  # VS is also given in vs.yaml.
records: [{variables: {VSTESTCD: {value: X}}}]
""",
    "ss.yaml": """
domain: SS
records:
  - from: FU  # These records lack SSTESTCD.
""",
    "ae.yaml": """
domain: AE  # odmtools does not ship AE, so its mapping needs a label and a class.
records: [{from: PR}]
""",
    "cm.yaml": """
domain: CM
label: Medications
class: Interventions
records:
  - variables:
      CMTRT: {sql: PRTRT, value: X}  # A variable has one source.
      CMDOSE: {sql: PRTRT, time: PRTRT}  # time goes only with date.
      CMTOOLONG: PRTRT  # CMTOOLONG is not an SDTM name.
      CMINDC: "'Pain'"
      CMINDC: PRLOC  # CMINDC is given twice
""",
    "ti.yaml": """
domain: TI
class: Events  # TI is of the class Trial Design.
records:
  - from: CRITERIA
    variables: {IETESTCD: code}
    supplemental:
      SINCE: {label: Since, sql: effective}  # TI can have no supplemental qualifiers.
""",
    "pr.yaml": """
domain: PR
records:
  - from: PR
    tests:  # Only findings have tests
      A: {name: A, result: PRABN}
""",
    "settings.yaml": """
visits:
  SE.SCREENING: {number: 1}  # The study has no event SE.SCREENING. Did you mean SE.SCREEN?
  SE.COURSE: {number: 2, epoch: DOSING}  # DOSING is not among the epochs.
epochs:
  - {name: SCREENING, from: RFICDTC}  # The first epoch has no start
  - {name: TREATMENT, from: RFXSTDTC}  # The mapping of DM gives no date RFXSTDTC.
""",
}
EXPECTED = [
    (name, number, line.partition("  # ")[2])
    for name, text in MAPPINGS.items()
    for number, line in enumerate(text.splitlines(), 1)
    if "  # " in line
]


@pytest.fixture(scope="module")
def problems(tmp_path_factory):
    study = tmp_path_factory.mktemp("study")
    shutil.copytree(ROOT / "metadata", study / "metadata")
    (study / "mappings").mkdir()
    for name, text in MAPPINGS.items():
        (study / "mappings" / name).write_text(text, encoding="utf-8")
    with Session("never-read.xml", study=study) as session:
        plan_conversion(session.catalog, session.study, session.problems)
        return [(Path(p.place.file).name, p.place.line, str(p)) for p in session.problems.found]


@pytest.mark.parametrize(("file", "line", "message"), EXPECTED)
def test_a_mistake_is_named_at_its_line(problems, file, line, message):
    assert message in " ".join(text for *place, text in problems if place == [file, line])


def test_nothing_else_is_blamed(problems):
    assert {problem[:2] for problem in problems} == {expected[:2] for expected in EXPECTED}
