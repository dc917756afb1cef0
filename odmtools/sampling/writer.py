"""Subjects as an ODM 1.3.2 snapshot, one element on each line."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from xml.sax.saxutils import quoteattr

from odmtools.sampling.records import Form, Row, Subject
from odmtools.sampling.trial import SITES

_REPEATING_FORMS = ("PE", "SCIPE", "NEURO")

_START = """\
<?xml version="1.0" encoding="UTF-8"?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" ODMVersion="1.3.2" FileType="Snapshot" FileOID="BTTC.SAMPLE" \
Description="Made-up data: no real patients" CreationDateTime="2025-06-30T00:00:00" SourceSystem="odmtools">
<AdminData StudyOID="BTTC">
{locations}</AdminData>
<ClinicalData StudyOID="BTTC" MetaDataVersionOID="MDV.1">
"""
_LOCATION = """\
 <Location OID="{site}" Name="Site {site}" LocationType="Site">
  <MetaDataVersionRef StudyOID="BTTC" MetaDataVersionOID="MDV.1" EffectiveDate="2022-11-01"/>
 </Location>
"""


def odm_chunks(subjects: Iterable[Subject]) -> Iterator[bytes]:
    """The file in pieces, so that only one subject is in memory at a time."""
    yield _START.format(locations="".join(_LOCATION.format(site=site) for site in SITES)).encode()
    for subject in subjects:
        yield "".join(_subject(subject)).encode()
    yield b"</ClinicalData>\n</ODM>\n"


def _subject(subject: Subject) -> Iterator[str]:
    yield f'<SubjectData SubjectKey="{subject.key}">\n <SiteRef LocationOID="{subject.site}"/>\n'
    for event in subject.events:
        key = f' StudyEventRepeatKey="{event.key}"' if event.key else ""
        yield f' <StudyEventData StudyEventOID="SE.{event.name}"{key}>\n'
        for form in event.forms:
            yield from _form(form)
        yield " </StudyEventData>\n"
    yield "</SubjectData>\n"


def _form(form: Form) -> Iterator[str]:
    key = ' FormRepeatKey="1"' if form.name in _REPEATING_FORMS else ""
    yield f'  <FormData FormOID="F.{form.name}"{key}>\n'
    for table, rows in form.groups.items():
        if isinstance(rows, list):
            yield from (_group(table, row, f' ItemGroupRepeatKey="{number}"') for number, row in enumerate(rows, 1))
        else:
            yield _group(table, rows, "")
    yield "  </FormData>\n"


def _group(table: str, row: Row, key: str) -> str:
    items = "".join([_item(table, name, value) for name, value in row.items() if value is not None])
    return f'   <ItemGroupData ItemGroupOID="IG.{table}"{key}>\n{items}   </ItemGroupData>\n'


@lru_cache(maxsize=50_000)
def _item(table: str, name: str, value: object) -> str:
    return f'    <ItemData ItemOID="IT.{table}.{name}" Value={quoteattr(str(value))}/>\n'
