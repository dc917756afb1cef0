"""The quick pass: proves a document valid without building anything, or gives up at the first doubt.

It holds no GIL while it works, so it can run beside the reader.
"""

from collections.abc import Iterable
from threading import Event
from xml.parsers import expat

from lxml import etree

from odmtools.core.errors import OdmToolsError
from odmtools.odm.schema.parsing import SAFE_PARSING, Reopen, from_root
from odmtools.odm.schema.xsd import BY_NAMESPACE, Xsd, compiled

# The thread waits for the GIL after each batch, so they are large. The first is small: most extensions show in it.
_FIRST_BATCH = 1 << 14
_LARGEST_BATCH = 1 << 22


class _Discard:
    """A parser target with no callbacks."""

    def close(self) -> None:
        pass


def proven_valid(reopen: Reopen, stop: Event) -> Xsd | None:
    """The XSD that the document follows, with no extensions. None where that was not shown.

    Whether the document is complete and well-formed is for the reader to say.
    """
    try:
        namespace, chunks = from_root(reopen, _LARGEST_BATCH)
        xsd = BY_NAMESPACE.get(namespace)
        return xsd if xsd and _validates(chunks, xsd, stop) else None
    except (OdmToolsError, OSError, expat.ExpatError, etree.LxmlError):
        return None


def _validates(chunks: Iterable[bytes], xsd: Xsd, stop: Event) -> bool:
    parser = etree.XMLParser(schema=compiled(xsd), target=_Discard(), **SAFE_PARSING)  # type: ignore[arg-type]
    pending = bytearray()
    size = _FIRST_BATCH
    for chunk in chunks:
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
