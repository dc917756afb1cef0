"""The published JSON Schemas. `python -m tests.api.test_schemas` writes them anew."""

import json
from pathlib import PurePosixPath

import jsonschema
import pytest
import yaml

from odmtools.api.schemas import schema_files, schema_for
from tests.support import ROOT

PUBLISHED = ROOT / "docs" / "schemas"
STUDIES = [ROOT, ROOT / "odmtools" / "study" / "skeleton", *sorted((ROOT / "examples").glob("*"))]


def complaints(schema, text):
    """As an editor reads YAML: with numbers, booleans and null, and with dates and keys as text."""
    data = json.loads(json.dumps(yaml.load(text, _Editor), default=str))
    validator = jsonschema.Draft202012Validator(json.loads((PUBLISHED / schema).read_bytes()))
    return [f"{error.json_path}: {error.message[:200]}" for error in validator.iter_errors(data)]


class _Editor(yaml.SafeLoader):
    """YAML 1.2, in which `off` and `no` are text."""

    bool_values = {word: word for word in yaml.SafeLoader.bool_values} | {"true": True, "false": False}


def test_the_published_schemas_are_current():
    published = {path.name: json.loads(path.read_bytes()) for path in PUBLISHED.iterdir()}
    current = {name: json.loads(content) for name, content in schema_files().items()}
    assert published == current, "Run: python -m tests.api.test_schemas"


def test_an_editor_finds_no_fault_in_the_files_that_we_ship():
    files = {
        path: schema_for(PurePosixPath(part, path.name))
        for study in STUDIES
        for part in ("metadata", "rules", "mappings")
        for path in (study / part).glob("*.yaml")
    } | dict.fromkeys(ROOT.glob("examples/*/binding.yaml"), "binding.schema.json")
    found = {path: complaints(schema, path.read_text(encoding="utf-8")) for path, schema in files.items()}
    assert len(found) > 30
    assert {path: said for path, said in found.items() if said} == {}


@pytest.mark.parametrize(
    ("schema", "text"),
    [
        ("form", "{oid: F, groups: [{name: A, items: [{name: X, type: dat}]}]}"),
        ("study", "{format: 1, evnts: []}"),
        ("rules", "[{code: A, table: T, fails_whn: x, message: m}]"),
        ("mapping", "{domain: AE}"),
        ("binding", "{format: 1, tables: {VS: {colums: {}}}}"),
    ],
)
def test_an_editor_finds_a_mistake(schema, text):
    assert complaints(f"{schema}.schema.json", text)


if __name__ == "__main__":
    for name, content in schema_files().items():
        (PUBLISHED / name).write_bytes(content)
