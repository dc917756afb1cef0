"""Fits a dataset to XPT version 5, with a finding for each value that has to change."""

import re
from collections.abc import Iterator

from odmtools.core.errors import OutputError
from odmtools.core.sql import identifier, literal
from odmtools.core.table import Table
from odmtools.odm.findings import Ledger, Remark
from odmtools.output.measures import Measure, Measures
from odmtools.output.xpt import MAX_VALUE, Field, Member, fits_number
from odmtools.sdtm.ascii import to_ascii
from odmtools.sdtm.conformance_codes import ASCII, LIMIT
from odmtools.sdtm.package import Dataset, Variable
from odmtools.sdtm.probes import Probe, quoted, report

_MAX_LABEL = 40
_NAME = re.compile("[A-Za-z_][A-Za-z0-9_]{0,7}")
_CORRECT = "Correct it in the mapping, or choose another --format."
# Whole numbers above this have no exact double, which is what SAS reads them into.
_MAX_EXACT = 2**53


def fit_to_xpt(measures: Measures, ledger: Ledger) -> Member:
    dataset = measures.dataset
    label = _label(dataset.name, dataset.name, dataset.label, ledger)
    fields, columns, is_changed = [], [], False
    probes: list[Probe] = []
    for variable in dataset.variables:
        measure = measures.of(variable)
        column, width = identifier(variable.name), 8
        if variable.type == "Num":
            probes += _number_probes(variable, measure, measures.data_type(variable) == "float")
        elif measure.is_ascii and measure.longest <= MAX_VALUE:
            width = max(measure.longest, 1)
        else:
            is_changed = True
            text, longest = _in_ascii(dataset, variable)
            probes += _text_probes(dataset, variable, text)
            column, width = f"left({text}, {MAX_VALUE})", min(max(longest, 1), MAX_VALUE)
        name = _label(f"{dataset.name}.{variable.name}", variable.name, variable.label, ledger)
        fields.append(Field(variable.name, name, variable.type == "Num", width))
        columns.append(f"{column} AS {identifier(variable.name)}")
    # The measures have looked at every record already, so the probes need only find those that fail.
    for check in (ASCII, LIMIT):
        ledger.ran(check, dataset.records)
    for probe in probes:
        report(dataset, probe, ledger)
    changed = Table(dataset.engine, f"SELECT {', '.join(columns)} FROM {dataset.relation} ORDER BY _row")
    return Member(dataset.name, label, fields, changed if is_changed else measures.table, dataset.records)


def _label(owner: str, name: str, label: str, ledger: Ledger) -> str:
    """The label in ASCII. A name or a label that does not fit is the mapping's mistake, and stops the job."""
    if not _NAME.fullmatch(name):
        raise OutputError(f"{owner} is not a name that XPT holds: up to 8 letters, digits and _.", hint=_CORRECT)
    plain = to_ascii(label)
    if len(plain) > _MAX_LABEL:
        message = f'The label of {owner}, "{plain}", has {len(plain)} characters, and XPT holds {_MAX_LABEL}.'
        raise OutputError(message, hint=_CORRECT)
    if plain != label:
        ledger.add_remarks(ASCII, [Remark(f'The label of {owner} is "{plain}" in XPT.', value=label, topic=owner)])
    return plain


def _in_ascii(dataset: Dataset, variable: Variable) -> tuple[str, int]:
    """SQL for the variable's text in ASCII, and the length of the longest."""
    column, engine = identifier(variable.name), dataset.engine
    lookup = f"work.{identifier(f'ascii {dataset.name} {variable.name}')}"
    foreign = Table(
        engine, f"SELECT DISTINCT {column} FROM {dataset.relation} WHERE length({column}) < strlen({column})"
    )
    engine.create(
        lookup, {"_text": "VARCHAR", "_ascii": "VARCHAR"}, ((text, to_ascii(text)) for (text,) in foreign.rows())
    )
    text = f"coalesce((SELECT _ascii FROM {lookup} WHERE _text = {column}), {column})"
    return text, engine.value(f"SELECT max(strlen({text})) FROM {dataset.relation}")


def _text_probes(dataset: Dataset, variable: Variable, text: str) -> Iterator[Probe]:
    column, written = identifier(variable.name), f"left({text}, {MAX_VALUE})"
    yield Probe(ASCII, variable.name, f"{text} <> {column}", f"""'is not ASCII. XPT holds "', {written}, '".'""")
    lost = quoted(f"substr({text}, {MAX_VALUE + 1})")
    message = f"'takes ', strlen({text}), {literal(f' bytes in XPT, which holds {MAX_VALUE}. Left out: ')}, {lost}, '.'"
    yield Probe(LIMIT, variable.name, f"strlen({text}) > {MAX_VALUE}", message)
    if variable.name in dataset.keys:
        merged = f"{text} <> {column} AND count(DISTINCT {column}) OVER (PARTITION BY {text}) > 1"
        yield Probe(LIMIT, variable.name, merged, f"'is a key, and in XPT another value is ', {quoted(text)}, ' too.'")


def _number_probes(variable: Variable, measure: Measure, is_float: bool) -> Iterator[Probe]:
    if measure.longest < len(str(_MAX_EXACT)) and measure.is_finite:
        return
    column = identifier(variable.name)
    if is_float:
        message = f"'is ', {column}, ', which XPT cannot hold. It is missing there.'"
        yield Probe(LIMIT, variable.name, f"NOT {fits_number(column)}", message)
    else:
        rounded = f"{column}::DOUBLE::HUGEINT"
        yield Probe(LIMIT, variable.name, f"{rounded} <> {column}", f"'is ', {column}, ', and ', {rounded}, ' in XPT.'")
