"""What the reader's tests share."""

from odmtools.core.engine import Engine
from odmtools.odm.findings import Ledger
from odmtools.odm.reader import read_export

ODM_13 = "http://www.cdisc.org/ns/odm/v1.3"
ODM_20 = "http://www.cdisc.org/ns/odm/v2.0"
KEYS = 'subject, event, event_key, form, form_key, "group", group_key'


class Reading:
    """Some files, read."""

    def __init__(self, *paths, **options):
        self.engine = Engine()
        self.ledger = Ledger(self.engine)
        self.export = read_export(self.engine, self.ledger, paths, **options)

    def items(self, columns="item, value"):
        query = f"""SELECT {columns} FROM odm.items i
                    JOIN (SELECT * EXCLUDE (file_id, line) FROM odm.places) USING (record_id) ORDER BY item_id"""
        return self.engine.rows(query)

    def table(self, name, columns="*"):
        return self.engine.rows(f"SELECT {columns} FROM odm.{name}")

    def findings(self, *columns):
        return [tuple(row[name] for name in columns) for row in self.ledger.finish()]


def document(data, *, root="", kind="Snapshot", namespace=ODM_13, study="S", version="V", metadata=""):
    """Line 1 holds all that comes before the data."""
    return (
        f'<ODM xmlns="{namespace}" FileType="{kind}" {root}>{metadata}'
        f'<ClinicalData StudyOID="{study}" MetaDataVersionOID="{version}">\n{data}\n</ClinicalData></ODM>'
    )


def in_group(items, subject="", group="", key="1"):
    """One line that holds items of subject `key`, in event E, form F and group G."""
    return (
        f'<SubjectData SubjectKey="{key}" {subject}><StudyEventData StudyEventOID="E"><FormData FormOID="F">'
        f'<ItemGroupData ItemGroupOID="G" {group}>{items}</ItemGroupData></FormData></StudyEventData></SubjectData>'
    )


def item(oid, value=None, action=None, more=""):
    given = "".join(
        f' {name}="{text}"' for name, text in (("Value", value), ("TransactionType", action)) if text is not None
    )
    return f'<ItemData ItemOID="{oid}"{given} {more}/>'


def save(folder, *documents):
    paths = [folder / f"{number}.xml" for number in range(len(documents))]
    for path, content in zip(paths, documents, strict=True):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return paths


def read(folder, *documents, **options):
    return Reading(*save(folder, *documents), **options)
