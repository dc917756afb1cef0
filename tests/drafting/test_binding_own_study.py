"""A user's own study as the target, with synonyms and without."""

import pytest

from odmtools import bind
from tests.drafting import made_up
from tests.drafting.scoring import load, matches
from tests.studies import write_study
from tests.support import odmtools

FORM = """
    oid: F.LUNG
    name: Spirometry
    groups:
      - name: LUNG
        repeating: true
        items:
          - {name: REDAT, question: Date, type: date}
          - {name: FEV1, question: Forced expiratory volume, type: float, unit: L}
          - {name: PEF, question: Peak flow, type: float, unit: L/min}
          - {name: SMOKER, question: Smoking habit, codes: {NEVER: Never, FORMER: Former, CURRENT: Current}}
"""
SYNONYMS = """
    tables:
      LUNG:
        forms: spirometry, lungenfunktion
        columns:
          REDAT: {describes: all, words: "@date"}
          FEV1: {words: "fev1, einsekundenkapazität", units: {L: {words: liter, usual: [0.3, 7]}}}
"""
EXPORT = """
@ A | Spirometry
a0 | Date of assessment | date | 2024-01-02
a1 | Forced expiratory volume (L) | float | 3.1
a2 | Predicted forced expiratory volume (L) | float | 3.5
pef | Peak flow | float L/min | 400
a4 | Smoking habit | 1=Never;2=Former | 2
@ B | Lungenfunktion
b0 | Datum | date | 2024-01-02
b1 | Einsekundenkapazität (Liter) | float | 2.9
@ C | Vital signs
c0 | Date | date | 2024-01-02
c1 | Weight | float kg | 70
"""


@pytest.fixture
def export(tmp_path):
    return made_up.write(tmp_path / "export.xml", EXPORT)


def test_with_no_synonyms_the_forms_own_names_and_questions_serve(export, tmp_path):
    result = bind(export, tmp_path / "binding.yaml", study=write_study(tmp_path / "study", lung=FORM))
    binding = load(result.path)
    assert matches(binding).keys() == {("a0", "REDAT"), ("a1", "FEV1"), ("pef", "PEF"), ("a4", "SMOKER")}
    assert binding.tables["LUNG"][0].columns["SMOKER"].codes == {"1": "NEVER", "2": "FORMER"}
    assert (result.rows, result.bound_values, result.total_values) == ({"LUNG": 1}, 4, 9)


def test_synonyms_reach_other_wordings(export, tmp_path):
    study = write_study(tmp_path / "study", lung=FORM, synonyms=SYNONYMS)
    found = matches(load(bind(export, tmp_path / "binding.yaml", study=study).path))
    assert {("b0", "REDAT"), ("b1", "FEV1"), ("a1", "FEV1"), ("pef", "PEF")} <= found.keys()
    assert "L" in found["b1", "FEV1"]
    assert not {"a2", "c0", "c1"} & {oid for oid, _ in found}


@pytest.mark.parametrize(
    ("right", "wrong", "advice"), [("FEV1:", "FEV2:", "Did you mean FEV1"), ("@date", "@dat", "Did you mean @date")]
)
def test_a_mistake_in_the_synonyms_is_located(export, tmp_path, right, wrong, advice):
    study = write_study(tmp_path / "study", lung=FORM, synonyms=SYNONYMS.replace(right, wrong))
    output = odmtools("bind", export, "--study", study, "--out", tmp_path / "binding.yaml", expect=2).output
    assert "synonyms.yaml:" in output
    assert advice in " ".join(output.split())
    assert not (tmp_path / "binding.yaml").exists()
