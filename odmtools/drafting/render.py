"""Writes a draft as YAML for people to review: evidence in comments, and doubts commented out."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

import yaml

from odmtools.core.text import counted, printable
from odmtools.drafting.codes import CodeLine
from odmtools.drafting.draft import CriterionLine, Draft, Entry, EventLine, FeedDraft, Row, Value, is_sure
from odmtools.drafting.fields import Field, Form
from odmtools.drafting.memory import HEADING, fingerprint, memory_lines, prints_of
from odmtools.study.binding import BINDING_FORMAT

LEFT_OVER = "# Left over: nothing takes these items. Bind one above, or list it under not_submitted."
_HEADER = """\
# A binding drafted by `odmtools bind`. Review it before you rely on it: search for REVIEW and DOUBTFUL.
# To accept a line that is commented out, remove its "# ". Running `bind` again only adds what is new.
"""
_STUDY_ID = "# settings: {study_id: MYTRIAL}  # STUDYID, and the start of USUBJID. By default the study folder's OID."
_PLAIN = re.compile(r"[A-Za-z_]([\w./-]| (?=\w))*|0|[1-9][0-9]{0,8}", re.ASCII)
# Other YAML readers would take these for something else than text.
_RESERVED = {"yes", "no", "on", "off", "null", "true", "false"}
_LONGEST_COMMENT = 170


def render_draft(draft: Draft) -> str:
    writer = Writer(_shared_maps(draft))
    lines = [*_HEADER.splitlines(), f"format: {BINDING_FORMAT}", _STUDY_ID]
    sections = {
        "events": [line for event in draft.events for line in event_lines(event)],
        "codes": writer.named_maps(),
        "checklists": checklist_lines(draft.criteria),
        "tables": writer.tables(draft.feeds),
    }
    for name, body in sections.items():
        lines += ["", f"{name}:", *indented(body)] if body else []
    lines += ["", LEFT_OVER, *leftover_lines(draft.leftovers)] if draft.leftovers else []
    lines += ["", HEADING, *memory_lines([fingerprint(BINDING_FORMAT), *prints_of(draft)])]
    return "".join(f"{line}\n" for line in lines)


def review_count(text: str) -> int:
    return len(re.findall("# (?:REVIEW|DOUBTFUL)", text))


def open_unit_count(text: str) -> int:
    return len(re.findall(r"^ *# units?: .*# REVIEW", text, re.MULTILINE))


class Writer:
    """`names` gives the code maps that several columns share, each under the first entry that has it."""

    def __init__(self, names: dict[str, Entry] | None = None) -> None:
        self._maps = names or {}
        self._names = {_map_key(entry): name for name, entry in self._maps.items()}

    def named_maps(self) -> list[str]:
        return [line for name, entry in self._maps.items() for line in _code_map(name, entry)]

    def tables(self, feeds: list[FeedDraft]) -> list[str]:
        lines: list[str] = []
        for table in dict.fromkeys(feed.table for feed in feeds):
            own = [line for feed in feeds if feed.table == table for line in self.feed(feed)]
            lines += [*([""] if lines else []), f"{scalar(table)}:", *indented(own)]
        return lines

    def feed(self, feed: FeedDraft) -> list[str]:
        # What is commented out as a whole is written as it should be once it is accepted.
        whole = not feed.sure
        oids, head = feed.form_oids, []
        if oids:
            head.append(remarked(f"form: {flow(oids if len(oids) > 1 else oids[0])}", _title(feed.forms[0])))
        head += [f"group: {scalar(feed.group)}"] if feed.group else []
        head += [f"row_per: {feed.row_per}"] if feed.row_per else []
        head += [f"split_by: {flow(feed.split_by)}"] if feed.split_by else []
        if feed.columns:
            head += ["columns:", *indented(self.entries(feed.columns, accepted=whole))]
        if feed.rows:
            head += ["rows:", *indented(line for row in feed.rows for line in self.row(row, accepted=whole))]
        return commented(listed(head)) if whole else listed(head)

    def row(self, row: Row, *, accepted: bool = False) -> list[str]:
        ordered = sorted(
            row, key=lambda entry: not (entry.sure or entry.is_anchor) or (is_sure(row) and not entry.sure)
        )
        lines = listed(self.entries(ordered, accepted=not is_sure(row)))
        return lines if is_sure(row) or accepted else commented(lines)

    def entries(self, entries: Row, *, accepted: bool = False) -> list[str]:
        lines: list[str] = []
        written: set[str] = set()
        for entry in entries:
            active = (entry.sure or (accepted and entry.is_anchor)) and entry.column not in written
            lines += self.entry(entry) if active else commented(self.entry(entry))
            written |= {entry.column} if active else set()
        return lines

    def entry(self, entry: Entry) -> list[str]:
        start, (first, *rest) = f"{scalar(entry.column)}:", entry.options
        name = self._names.get(_map_key(entry)) if entry.codes else ""
        if first.key == "item" and not rest and not entry.codes:
            return [remarked(f"{start} {flow(first.value)}", entry.note)]
        if (name or not entry.codes) and all(option.sure and not option.note for option in rest):
            pairs = [f"{option.key}: {flow(option.value)}" for option in entry.options]
            line = f"{start} {{{', '.join([*pairs, *([f'codes: {scalar(name)}'] if name else [])])}}}"
            if len(line) <= 100:
                return [remarked(line, entry.note)]
        body = []
        for option in entry.options:
            line = remarked(f"{option.key}: {flow(option.value)}", option.note)
            body += [line] if option.sure else commented([line])
        if entry.codes:
            body += [f"codes: {scalar(name)}"] if name else _code_map("codes", entry)
        return [remarked(start, entry.note), *indented(body)]


def event_lines(event: EventLine) -> list[str]:
    lines = [remarked(f"{scalar(event.event)}: {scalar(event.target)}", event.note)]
    return lines if event.sure else commented(lines)


def checklist_lines(criteria: list[CriterionLine]) -> list[str]:
    lines = []
    for category in ("INCLUSION", "EXCLUSION"):
        if own := [criterion_line(criterion) for criterion in criteria if criterion.category == category]:
            lines += [f"{category.lower()}:", *indented(own)]
    return listed(lines)


def criterion_line(criterion: CriterionLine) -> str:
    return f"- {flow({'code': criterion.code, 'text': criterion.text} if criterion.code else criterion.text)}"


def code_lines(line: CodeLine) -> list[str]:
    if line.target is None:
        return commented([remarked(f'{scalar(line.code)}: "?"', f"REVIEW: no code found for {line.label or 'this'}")])
    says_more = line.label.casefold() not in (line.code.casefold(), line.target.casefold())
    return [remarked(f"{scalar(line.code)}: {scalar(line.target)}", line.label if says_more else "")]


def leftover_lines(leftovers: dict[Form, dict[Field, str]]) -> Iterator[str]:
    for form, fields in leftovers.items():
        yield f"#   {comment_text(f'{form.oid} {_title(form)}')}"
        for field, reason in fields.items():
            asked = f'"{field.title[:60]}"' if field.title else ""
            facts = ", ".join(filter(None, [asked, counted(field.count, "value"), reason]))
            yield f"#     {comment_text(f'{field.oid}: {facts}')}"


def scalar(text: str) -> str:
    if _PLAIN.fullmatch(text) and text.lower() not in _RESERVED:
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=1 << 30).splitlines()[0]


def flow(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return scalar(value)
    if isinstance(value, list):
        return f"[{', '.join(map(scalar, value))}]"
    return f"{{{', '.join(f'{scalar(key)}: {flow(inner)}' for key, inner in value.items())}}}"


def comment_text(text: str) -> str:
    """Text that cannot end its comment, or hold a character that YAML refuses."""
    line = re.sub("[\ufeff\ufffe\uffff]", "", printable(" ".join(text.split())))
    return line if len(line) <= _LONGEST_COMMENT else f"{line[: _LONGEST_COMMENT - 3]}..."


def remarked(line: str, note: str) -> str:
    return f"{line}  # {comment_text(note)}" if note.strip() else line


def indented(lines: Iterable[str], by: int = 2) -> list[str]:
    return [f"{' ' * by}{line}" if line else line for line in lines]


def listed(lines: list[str]) -> list[str]:
    return [f"- {lines[0]}", *indented(lines[1:])] if lines else []


def commented(lines: list[str]) -> list[str]:
    return [f"# {line}" for line in lines]


def _title(form: Form) -> str:
    return f'"{form.title}"' if form.title != form.oid else ""


def _code_map(key: str, entry: Entry) -> list[str]:
    return [
        remarked(f"{scalar(key)}:", entry.codes_note),
        *indented(x for line in entry.codes for x in code_lines(line)),
    ]


def _map_key(entry: Entry) -> object:
    return entry.column, tuple((line.code, line.target) for line in entry.codes)


def _shared_maps(draft: Draft) -> dict[str, Entry]:
    entries = [entry for feed in draft.feeds for entry in feed.entries if any(x.target for x in entry.codes)]
    uses = Counter(map(_map_key, entries))
    firsts = {_map_key(entry): entry for entry in sorted(entries, key=lambda entry: bool(entry.codes_note))}
    maps: dict[str, Entry] = {}
    numbers: Counter[str] = Counter()
    for entry in (entry for key, entry in firsts.items() if uses[key] > 1):
        numbers[entry.column] += 1
        maps[entry.column.lower() + (f"_{numbers[entry.column]}" if numbers[entry.column] > 1 else "")] = entry
    return maps
