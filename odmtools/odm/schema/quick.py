"""The quick pass: proves a document valid without building anything, or gives up at the first doubt.

It holds no GIL while it works, so it can run beside the reader.
"""

from threading import Event
from xml.parsers import expat

from lxml import etree

from odmtools.core.errors import OdmToolsError
from odmtools.odm.schema.parsing import SAFE_PARSING, Reopen, pieces
from odmtools.odm.schema.xsd import BY_NAMESPACE, Xsd, compiled

# The thread waits for the GIL after each batch, so they are large. The first is small: most extensions show in it.
_FIRST_BATCH = 1 << 14
_LARGEST_BATCH = 1 << 22


class _Discard:
    """A parser target with no callbacks."""

    def close(self) -> None:
        pass


class _PrologEnded(Exception):
    pass


def proven_valid(reopen: Reopen, stop: Event) -> Xsd | None:
    """The XSD that the document follows, with no extensions. None where that was not shown.

    Whether the document is complete and well-formed is for the reader to say.
    """
    try:
        xsd = BY_NAMESPACE.get(_root_namespace(reopen))
        return xsd if xsd and _validates(reopen, xsd, stop) else None
    except (OdmToolsError, OSError, expat.ExpatError, etree.LxmlError):
        return None


def _root_namespace(reopen: Reopen) -> str:
    """Empty for a document with a DOCTYPE, which libxml2 must not see before the reader has accepted it."""

    def end_at_root(name: str, _attributes: object) -> None:
        raise _PrologEnded(name.rpartition(" ")[0])

    def end_at_doctype(*_: object) -> None:
        raise _PrologEnded("")

    parser = expat.ParserCreate("utf-8", " ")
    parser.StartElementHandler = end_at_root
    parser.StartDoctypeDeclHandler = end_at_doctype
    try:
        for chunk in pieces(reopen, 1 << 20):
            parser.Parse(chunk)
    except _PrologEnded as ended:
        return str(ended)
    return ""


def _validates(reopen: Reopen, xsd: Xsd, stop: Event) -> bool:
    parser = etree.XMLParser(schema=compiled(xsd), target=_Discard(), **SAFE_PARSING)  # type: ignore[arg-type]
    pending = bytearray()
    size = _FIRST_BATCH
    for chunk in reopen():
        pending += chunk
        while len(pending) >= size:
            parser.feed(bytes(pending[:size]))
            del pending[:size]
            size = min(2 * size, _LARGEST_BATCH)
            # With a target, a schema's errors are logged and not raised.
            if parser.feed_error_log or stop.is_set():
                return False
    parser.feed(bytes(pending))
    parser.close()
    return not parser.feed_error_log
