"""ODM-SCHEMA: a document against the XSD of its version, with vendor extensions set aside."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import Self

from lxml import etree

from odmtools.core.text import counted
from odmtools.odm.codes import SCHEMA
from odmtools.odm.export import SourceFile
from odmtools.odm.findings import Ledger, Remark
from odmtools.odm.schema.parsing import Reopen, StartLines
from odmtools.odm.schema.quick import proven_valid
from odmtools.odm.schema.thorough import ThoroughPass
from odmtools.odm.schema.xsd import ODM_13, ODM_20, Xsd, xsd_for

_NAMESPACES = {"1.3": ODM_13, "2.0": ODM_20}
_VIOLATIONS = {"message": "VARCHAR", "line": "INTEGER", "item": "VARCHAR"}


class SchemaCheck:
    """Checks one document while the caller reads it. Only one that is not plainly valid is then read again."""

    def __init__(self, reopen: Reopen) -> None:
        self._reopen = reopen
        self._stop = Event()
        self._thread = ThreadPoolExecutor(1, "odmtools-schema")

    def __enter__(self) -> Self:
        self._proven = self._thread.submit(proven_valid, self._reopen, self._stop)
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.shutdown()

    def report(self, ledger: Ledger, file_id: int, file: SourceFile) -> bool:
        """Call this once the reader has accepted the document. Gives whether an XSD applies to it."""
        xsd = xsd_for(file)
        if xsd is None:
            _report_no_xsd(ledger, file_id, file)
        elif self._proven.result() == xsd:
            ledger.ran(SCHEMA, 1)
        else:
            try:
                self._report_violations(ledger, file_id, file.name, xsd)
            except etree.LxmlError as error:
                ledger.not_run(SCHEMA, f"the schema validator could not read {file.name} ({error})")
        return xsd is not None

    def _report_violations(self, ledger: Ledger, file_id: int, name: str, xsd: Xsd) -> None:
        thorough = ThoroughPass(self._reopen, xsd)
        lines = StartLines(self._reopen)
        rows = ((found.message, lines[found.element], found.item) for found in thorough.violations())
        ledger.engine.create("work.violations", _VIOLATIONS, rows)
        ledger.add(SCHEMA, f"SELECT *, message AS topic, {file_id} AS file_id FROM work.violations")
        ledger.engine.execute("DROP TABLE work.violations")
        ledger.ran(SCHEMA, 1)
        if thorough.extensions:
            ledger.note(SCHEMA, f"{name} was held to {xsd.title} with {_described(thorough.extensions)}.")


def _report_no_xsd(ledger: Ledger, file_id: int, file: SourceFile) -> None:
    namespace = _NAMESPACES.get(file.odm_version)
    if namespace is None:
        ledger.not_run(SCHEMA, f"no XSD of ODM {file.odm_version} is at hand for {file.name}")
        return
    has = f"the namespace {file.namespace}" if file.namespace else "no namespace"
    message = f"The file is written as ODM {file.odm_version}, but has {has}."
    resolution = f'Write xmlns="{namespace}" in the ODM element.'
    ledger.add_remarks(SCHEMA, [Remark(message, file_id, file.root.place.line, topic=message, resolution=resolution)])
    ledger.not_run(SCHEMA, f"no XSD applies to {file.name}, which has {has}")


def _described(extensions: Counter[str]) -> str:
    each = ", ".join(f"{prefix} {number:,}" for prefix, number in sorted(extensions.items()))
    return f"{counted(extensions.total(), 'vendor extension')} set aside ({each})"
