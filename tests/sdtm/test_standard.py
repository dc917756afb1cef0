"""Our tables of variables, against CDISC's."""

import pytest

from odmtools.sdtm.standard import CLASS_KEYS, SHAPES, guide_variables, model_variables
from tests.support import read_csv


@pytest.mark.parametrize("dataset", [*SHAPES, "SUPPQUAL"])
def test_variables_are_the_guides(reference, dataset):
    rows = [row for row in read_csv(reference / "standards/sdtmig-3.4-variables.csv") if row["dataset"] == dataset]
    assert [
        (v.name, v.label, v.type, v.role, v.core, ";".join(v.codelists), bool(v.iso8601))
        for v in guide_variables(dataset)
    ] == [
        (r["name"], r["label"], r["type"], r["role"], r["core"], r["codelist_code"], "8601" in r["value_domain"])
        for r in sorted(rows, key=lambda row: int(row["order"]))
    ]


def test_datasets_are_the_guides(reference):
    rows = {row["name"]: row for row in read_csv(reference / "standards/sdtmig-3.4-datasets.csv")}
    for name, shape in SHAPES.items():
        assert (shape.label, shape.observation_class) == (rows[name]["label"], rows[name]["class"].replace("-", " "))


@pytest.mark.parametrize("observation_class", CLASS_KEYS)
def test_general_variables_are_the_models(reference, observation_class):
    classes = ("General Observations", observation_class, observation_class.removesuffix(" About"))
    rows = [row for row in read_csv(reference / "standards/sdtm-2.0-model-variables.csv") if row["class"] in classes]
    model = {(row["name"].replace("--", "XY"), row["label"], row["type"], row["role"]) for row in rows}
    ours = [(v.name, v.label, v.type, v.role) for v in model_variables("XY", observation_class)]
    assert len(ours) > 70
    assert set(ours) <= model
