"""CDISC Dataset-JSON 1.1, as one JSON document or as NDJSON."""

import json
from datetime import datetime
from pathlib import Path

from odmtools.core.version import __version__
from odmtools.output import oids
from odmtools.output.measures import Measures
from odmtools.output.tables import by_position, json_value, write_json_lines
from odmtools.sdtm.package import Variable

# Define-XML's data types that Dataset-JSON spells otherwise.
_DATA_TYPES = {"text": "string", "partialDate": "date", "partialDatetime": "datetime", "durationDatetime": "string"}


def write_dataset_json(measures: Measures, study_id: str, path: Path, stamp: datetime, *, lines: bool) -> None:
    """With `lines`, the first line holds the metadata, and each further line a row."""
    table = measures.table
    source, columns = by_position(table)
    rows = f"SELECT '[' || concat_ws(',', {', '.join(json_value(*column) for column in columns)}) || ']' FROM {source}"
    head = json.dumps(_metadata(measures, study_id, stamp), ensure_ascii=False, separators=(",", ":"))
    if lines:
        write_json_lines(table.engine, rows, path, head=f"{head}\n")
    else:
        write_json_lines(table.engine, rows, path, head=f'{head[:-1]},"rows":[\n', tail="\n]}\n", commas=True)


def _metadata(measures: Measures, study_id: str, stamp: datetime) -> dict[str, object]:
    dataset = measures.dataset
    return {
        "datasetJSONCreationDateTime": stamp.isoformat(),
        "datasetJSONVersion": "1.1.0",
        "fileOID": oids.file(study_id, dataset.name),
        "sourceSystem": {"name": "odmtools", "version": __version__},
        "studyOID": study_id,
        "metaDataVersionOID": oids.version(study_id),
        "metaDataRef": "define.xml",
        "itemGroupOID": oids.dataset(dataset.name),
        "records": dataset.records,
        "name": dataset.name,
        "label": dataset.label,
        "columns": [_column(measures, variable) for variable in dataset.variables],
    }


def _column(measures: Measures, variable: Variable) -> dict[str, object]:
    dataset, data_type = measures.dataset, measures.data_type(variable)
    column: dict[str, object] = {
        "itemOID": oids.variable(dataset.name, variable.name),
        "name": variable.name,
        "label": variable.label,
        "dataType": _DATA_TYPES.get(data_type, data_type),
    }
    if column["dataType"] == "string":
        column["length"] = max(measures.of(variable).longest, 1)
    if variable.name in dataset.keys:
        column["keySequence"] = dataset.keys.index(variable.name) + 1
    return column
