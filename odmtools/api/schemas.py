"""JSON Schemas of the files that users write, so that editors can complete and check them."""

import json
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from odmtools.drafting.synonyms import Synonyms
from odmtools.study.binding import Binding
from odmtools.study.checklists import Checklist
from odmtools.study.mappings import SETTINGS_FILE, Domain, MappingSettings
from odmtools.study.metadata_folder import RESERVED_STEMS
from odmtools.study.rules import RuleFile
from odmtools.study.specs import CodeListSpec, FormSpec, StudySpec

_SHAPES: dict[str, Any] = {
    "study": StudySpec,
    "form": FormSpec,
    "codelists": list[CodeListSpec],
    "eligibility": list[Checklist],
    "synonyms": Synonyms,
    "rules": RuleFile,
    "mapping": Domain,
    "mapping-settings": MappingSettings,
    "binding": Binding,
}


def schema_files() -> dict[str, bytes]:
    """Each schema, by the name of its file."""
    return {_file_name(kind): _schema(kind) for kind in _SHAPES}


def schema_for(path: PurePosixPath) -> str:
    """The file name of the schema that a YAML file follows, going by its path in a study folder."""
    if path.parts[0] == "metadata":
        return _file_name(path.stem if path.stem in RESERVED_STEMS else "form")
    if path.parts[0] == "mappings":
        return _file_name("mapping-settings" if path.stem == SETTINGS_FILE else "mapping")
    return _file_name("rules")


def _file_name(kind: str) -> str:
    return f"{kind}.schema.json"


@cache
def _schema(kind: str) -> bytes:
    schema = TypeAdapter(_SHAPES[kind]).json_schema(schema_generator=_AsEditorsRead)
    # A file of only comments is null to an editor.
    if schema.get("type") == "object" and not schema.get("required"):
        schema["type"] = ["object", "null"]
    whole = {"$schema": GenerateJsonSchema.schema_dialect, **schema, "title": f"odmtools: {kind}"}
    return (json.dumps(whole, indent=2) + "\n").encode()


class _AsEditorsRead(GenerateJsonSchema):
    """We read every scalar as text, and a key with no value as absent. An editor sees numbers, booleans and null."""

    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        return {"type": ["string", "number", "boolean"]}

    def bool_schema(self, schema: core_schema.BoolSchema) -> JsonSchemaValue:
        return {"enum": [True, False, "yes", "no", "Yes", "No"]}

    def decimal_schema(self, schema: core_schema.DecimalSchema) -> JsonSchemaValue:
        return {"type": ["number", "string"]}

    def datetime_schema(self, schema: core_schema.DatetimeSchema) -> JsonSchemaValue:
        return {"type": "string"}

    def list_schema(self, schema: core_schema.ListSchema) -> JsonSchemaValue:
        return super().list_schema(schema) | {"type": ["array", "null"]}

    def dict_schema(self, schema: core_schema.DictSchema) -> JsonSchemaValue:
        values = super().dict_schema(schema).get("additionalProperties", True)
        return {"type": ["object", "null"], "additionalProperties": values}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False
