"""Makes the exports that are timed. Each shape is the lines of a file, for some number of subjects."""

import re
import subprocess
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path

from benchmarks.measure import ODMTOOLS

Shape = Callable[[int], Iterator[str]]

_WIDE_ITEMS, _WIDE_GROUPS = 5000, 300
_LEVELS = ("ClinicalData", "SubjectData", "StudyEventData", "FormData", "ItemGroupData")


def make(shape: Shape, subjects: int, folder: Path) -> Path:
    path = folder / f"{shape.__name__}-{subjects}.xml"
    if not path.exists():
        draft = path.with_suffix(".part")
        with draft.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(shape(subjects))
        draft.replace(path)
    return path


def count_values(path: Path) -> int:
    with path.open("rb") as file:
        return sum(b"<ItemData " in line for line in file)


def sample(subjects: int, *options: str) -> Iterator[str]:
    """The sample trial, which has each item on a line of its own."""
    command = [*ODMTOOLS, "sample", "--quiet", "--out", "-", "--subjects", str(subjects), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        yield from process.stdout or ()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)


def audited(subjects: int) -> Iterator[str]:
    """Every item has an AuditRecord."""
    start = datetime(2024, 1, 1)
    for number, line in enumerate(sample(subjects)):
        if line.startswith("<AdminData"):
            line += '<User OID="U1"/>\n'
        elif "<ItemData " in line:
            audit = (
                '<AuditRecord><UserRef UserOID="U1"/><LocationRef LocationOID="101"/>'
                f"<DateTimeStamp>{(start + timedelta(seconds=number)).isoformat()}</DateTimeStamp></AuditRecord>"
            )
            tag, _, rest = line.partition(">")
            line = f"{tag[:-1]}>{audit}</ItemData>\n" if tag.endswith("/") else f"{tag}>{audit}{rest}"
        yield line


def transactional(subjects: int) -> Iterator[str]:
    """An audit trail: a ClinicalData for each value, and every fifth value is a correction of a wrong one."""
    around: dict[str, str] = {}
    site = ""
    closing = "".join(f"</{level}>" for level in reversed(_LEVELS))
    for number, line in enumerate(sample(subjects)):
        tag = line.strip().lstrip("<").partition(" ")[0]
        if tag in _LEVELS:
            around[tag] = line.strip()
        elif tag == "SiteRef":
            site = line.strip()
        elif tag == "ItemData":
            subject = around["SubjectData"].replace(">", ' TransactionType="Upsert">') + site
            opening = "".join({**around, "SubjectData": subject}[level] for level in _LEVELS)
            wrong = [re.sub(r'Value="[^"]*"', 'Value="0"', line)] if number % 5 == 0 else []
            yield from (f"{opening}{item.strip()}{closing}\n" for item in (*wrong, line))
        elif not around:
            yield line.replace('FileType="Snapshot"', 'FileType="Transactional"')
    yield "</ODM>\n"


def failing(subjects: int) -> Iterator[str]:
    """Every form has a mistake, and the first value of every row is junk."""
    starts_row = False
    for line in sample(subjects, "--error-rate", "1"):
        yield re.sub(r'Value="[^"]*"', 'Value="?!"', line) if starts_row else line
        starts_row = "<ItemGroupData " in line


def wide(subjects: int) -> Iterator[str]:
    """A study of its own, with as many values as the sample has for that many subjects."""
    yield from islice(sample(1), 2)
    groups = [range(group, _WIDE_ITEMS, _WIDE_GROUPS) for group in range(_WIDE_GROUPS)]
    yield from _wide_metadata(groups)
    yield '<ClinicalData StudyOID="WIDE" MetaDataVersionOID="1">\n'
    for subject in range(max(1, subjects // 9)):
        yield f'<SubjectData SubjectKey="{subject}"><StudyEventData StudyEventOID="E"><FormData FormOID="F">\n'
        for group, items in enumerate(groups):
            yield f'<ItemGroupData ItemGroupOID="G{group}">\n'
            yield from (f'<ItemData ItemOID="I{item}" Value="{item * subject % 199}"/>\n' for item in items)
            yield "</ItemGroupData>\n"
        yield "</FormData></StudyEventData></SubjectData>\n"
    yield "</ClinicalData></ODM>\n"


def _wide_metadata(groups: list[range]) -> Iterator[str]:
    yield """<Study OID="WIDE"><GlobalVariables><StudyName>Wide</StudyName><StudyDescription>Wide</StudyDescription>
        <ProtocolName>Wide</ProtocolName></GlobalVariables><MetaDataVersion OID="1" Name="1">
        <Protocol><StudyEventRef StudyEventOID="E" Mandatory="Yes"/></Protocol>
        <StudyEventDef OID="E" Name="E" Repeating="No" Type="Common"><FormRef FormOID="F" Mandatory="Yes"/>
        </StudyEventDef><FormDef OID="F" Name="F" Repeating="No">\n"""
    yield from (f'<ItemGroupRef ItemGroupOID="G{group}" Mandatory="Yes"/>\n' for group in range(len(groups)))
    yield "</FormDef>\n"
    for group, items in enumerate(groups):
        yield f'<ItemGroupDef OID="G{group}" Name="G{group}" Repeating="No">\n'
        yield from (f'<ItemRef ItemOID="I{item}" Mandatory="Yes"/>\n' for item in items)
        yield "</ItemGroupDef>\n"
    yield from (
        f'<ItemDef OID="I{item}" Name="I{item}" DataType="integer" Length="3"/>\n' for item in range(_WIDE_ITEMS)
    )
    yield "</MetaDataVersion></Study>\n"
