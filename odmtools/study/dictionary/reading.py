"""Reads a dictionary into the same specs as the YAML files give."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any, get_args

from odmtools.core.errors import InputError, Place, Problem, Problems, suggest
from odmtools.study.checklists import Checklist
from odmtools.study.design import Design
from odmtools.study.dictionary import layout
from odmtools.study.dictionary.rows import Row, check_header, find_header, put, read_codes, read_rows
from odmtools.study.located import LocatedDict, LocatedList, validate
from odmtools.study.sheets import Sheet, read_sheets
from odmtools.study.specs import STUDY_FORMAT, CodeListSpec, DataType, FormSpec, StudySpec

GUIDE_SHEET = "Guide"
_REDCAP_HEADER = "Variable / Field Name"
_TYPES = {name.lower(): name for name in get_args(DataType)} | {
    "char": "text", "character": "text", "int": "integer", "num": "float", "number": "float", "numeric": "float",
    "decimal": "float", "real": "float", "bool": "boolean", "varchar": "text", "freetext": "text",
    "textarea": "text", "radio": "text", "dropdown": "text", "select": "text", "picklist": "text", "coded": "text",
}  # fmt: skip


def read_dictionary(path: Path, problems: Problems, encoding: str | None = None) -> Design:
    design = Design(files=[path])
    try:
        sheets = read_sheets(path, encoding)
        if sheets and not sheets[0].name:
            design.files += filter(Path.is_file, (layout.csv_path(path, each) for each in layout.LAYOUTS[1:]))
            sheets += [sheet for file in design.files[1:] for sheet in read_sheets(file, encoding)]
    except InputError as error:
        problems.found += error.problems
        design.complete = False
        return design
    tables = _tables(sheets, problems, design.warnings)
    start = Place(str(path))
    if not tables[layout.FIELDS]:
        hint = "It needs a header with Form and Item, and rows below it. See `odmtools metadata dictionary --template`."
        if any(cells[0].strip() == _REDCAP_HEADER for sheet in sheets for _, cells in sheet.rows[:1]):
            hint = "Export this REDCap project as XML (CDISC ODM), and run `odmtools init DIR --from` on that file."
        problems.add("This dictionary has no table of fields.", start, hint)
        design.complete = False
    code_lists = _code_lists(tables[layout.CODES], problems)
    _take_inline_codes(tables[layout.FIELDS], {each.get("name") for each in code_lists}, problems)
    forms = _forms(tables[layout.FIELDS], problems)
    _add_ranges(forms, tables[layout.RANGES], problems)
    described = len(forms)
    design.forms = validate(forms, list[FormSpec], start, problems) or []
    design.complete &= len(design.forms) == described
    design.code_lists = validate(code_lists, list[CodeListSpec], start, problems) or []
    design.checklists = (
        validate(_checklists(tables[layout.ELIGIBILITY], problems), list[Checklist], start, problems) or []
    )
    design.study = validate(_study(tables, start, problems), StudySpec, start, problems) or design.study
    return design


def _tables(sheets: list[Sheet], problems: Problems, warnings: list[Problem]) -> dict[layout.Layout, list[Row]]:
    tables: dict[layout.Layout, list[Row]] = defaultdict(list)
    for sheet in sheets:
        if sheet.encoding_guessed:
            hint = "If its accents look wrong, save it as CSV UTF-8."
            warnings.append(Problem("This file is not UTF-8, so it was read as Windows-1252.", sheet.place(), hint))
        if sheet.name == GUIDE_SHEET or not sheet.rows:
            continue
        if header := find_header(sheet):
            check_header(sheet, header, problems, warnings)
            rows = list(read_rows(sheet, header, problems))
            if rows and header.layout is layout.FIELDS and not rows[0]["form"]:
                # With no form named, each sheet is one.
                put(rows[0]["form"], "oid", sheet.name or Path(sheet.file).stem, rows[0]["form"].place)
            tables[header.layout] += rows
        elif meant := _named_table(sheet):
            problems.add("This table has no header.", sheet.place(), f"It needs {' and '.join(meant.needs)}.")
        else:
            warnings.append(Problem("This sheet is not read: no row of it is a known header.", sheet.place()))
    return tables


def _named_table(sheet: Sheet) -> layout.Layout | None:
    name = sheet.name or Path(sheet.file).stem.rpartition("-")[2]
    return next((each for each in layout.LAYOUTS if each.title.lower() == name.lower()), None)


class _Things:
    """Things that several rows describe. A row that names none goes on with the one above, as under a merged cell."""

    def __init__(self, kind: str, key: str, problems: Problems) -> None:
        self.kind, self.key, self.problems = kind, key, problems
        self.by_name: dict[str, LocatedDict] = {}
        self.last = ""

    def add(self, said: LocatedDict, default: str = "") -> LocatedDict:
        self.last = said.get(self.key) or default or self.last
        thing = self.by_name.setdefault(self.last, said)
        if self.last:
            thing.setdefault(self.key, self.last)
        for key, value in said.items():
            if key not in thing:
                put(thing, key, value, said.place)
            elif thing[key] != value:
                message = f"The {self.kind} {self.last} has another `{key}` in row {thing.lines[key]}."
                self.problems.add(message, said.place, "Give it once, or the same in each row.")
        return thing

    def all(self) -> list[LocatedDict]:
        return list(self.by_name.values())


def _take_inline_codes(rows: list[Row], list_names: set[str | None], problems: Problems) -> None:
    """People also write the codes themselves under Code list."""
    for item in (row["item"] for row in rows):
        named = item.get("code_list", "")
        if named not in list_names and "codes" not in item and re.search(r"[=|\n]", named):
            put(item, "codes", read_codes(item.pop("code_list"), item.place, problems), item.place)


def _forms(rows: list[Row], problems: Problems) -> list[LocatedDict]:
    forms = _Things("form", "oid", problems)
    groups_of: dict[str, _Things] = defaultdict(lambda: _Things("group", "name", problems))
    has_oids = any("oid" in row["form"] for row in rows)
    for row in rows:
        # Where forms have only names, the name is the OID too.
        form = forms.add(row["form"], "" if has_oids else row["form"].get("name", ""))
        groups = groups_of[forms.last]
        if not row["group"] and not row["item"]:
            continue
        group = groups.add(row["group"], groups.last or _table_name(forms.last))
        form["groups"] = groups.all()
        if item := row["item"]:
            _read_type(item)
            group.setdefault("items", []).append(item)
    for form in (form for form in forms.all() if "groups" not in form):
        problems.add(f"The form {form.get('oid', '')} has no items.", form.place, "Add one, or remove this row.")
    return [form for form in forms.all() if "groups" in form]


def _read_type(item: LocatedDict) -> None:
    """Takes the names that databases and EDCs have for a type, and a length as in `varchar(20)`."""
    written = re.fullmatch(r"([a-z0-9]+)(?:\(([0-9]+)\))?", re.sub(r"[ _/-]", "", item.get("type", "").lower()))
    name, length = written.groups() if written else ("", None)
    # With two lengths that differ, the type stays as written, and is refused.
    if name in _TYPES and (not length or item.setdefault("length", length) == length):
        item["type"] = _TYPES[name]


def _table_name(form: str) -> str:
    name = re.sub(r"[^A-Z0-9]+", "_", form.upper().removeprefix("F.")).strip("_")
    return name if name[:1].isalpha() else f"T_{name}"


def _add_ranges(forms: list[LocatedDict], rows: list[Row], problems: Problems) -> None:
    groups = (group for form in forms for group in form.get("groups", ()))
    items = {f"{group['name']}.{item.get('name')}": item for group in groups for item in group.get("items", ())}
    for row in rows:
        check, name = row["range"], f"{row['group'].get('name', '')}.{row['item'].get('name', '')}"
        if "comparator" in check:
            check["comparator"] = check["comparator"].upper()
        if name in items:
            items[name].setdefault("ranges", []).append(check)
        else:
            problems.add(f"There is no group and item {name}.", check.place, suggest(name, items))


def _code_lists(rows: list[Row], problems: Problems) -> list[LocatedDict]:
    lists = _Things("code list", "name", problems)
    for row in rows:
        code_list, code = lists.add(row["code list"]), row["code"]
        if not code:
            continue
        codes = code_list.setdefault("codes", LocatedDict(code.place))
        value = code.pop("value", None)
        if value is None:
            problems.add("This row has no code.", code.place, "Fill it in.")
        elif value in codes:
            problems.add(f"The code {value} is also in row {codes.lines[value]}.", code.place, "Keep one.")
        else:
            put(codes, value, code, code.place)
    return lists.all()


def _checklists(rows: list[Row], problems: Problems) -> list[LocatedDict]:
    checklists = _Things("checklist", "number", problems)
    category = ""
    for row in rows:
        checklist, criterion = checklists.add(row["checklist"]), row["criterion"]
        if not criterion:
            continue
        category = criterion.pop("category", category).lower()
        if category in ("inclusion", "exclusion"):
            _append(checklist, category, criterion, criterion.place)
        else:
            problems.add(f"The category cannot be {category!r}.", criterion.place, "Write Inclusion or Exclusion.")
    return checklists.all()


def _events(rows: list[Row], problems: Problems) -> list[LocatedDict]:
    events = _Things("event", "oid", problems)
    for row in rows:
        if "type" in row["event"]:
            row["event"]["type"] = row["event"]["type"].capitalize()
        event, form = events.add(row["event"]), row["visit form"]
        flags = validate({"mandatory": form.get("mandatory", False)}, dict[str, bool], form.place, problems) or {}
        for oid in form.get("oid", ()):
            _append(event, "forms", oid, form.place)
            if flags.get("mandatory"):
                _append(event, "mandatory_forms", oid, form.place)
    return events.all()


def _study(tables: dict[layout.Layout, list[Row]], start: Place, problems: Problems) -> LocatedDict:
    study, *others = [row["study"] for row in tables[layout.STUDY]] or [LocatedDict(start)]
    for other in others:
        problems.add("A dictionary describes one study.", other.place, "Remove this row.")
    study["format"] = STUDY_FORMAT
    if events := _events(tables[layout.EVENTS], problems):
        study["events"] = events
    for table, key in ((layout.SETTINGS, "settings"), (layout.UNITS, "units")):
        for pair in (row[key] for row in tables[table]):
            pairs, name = study.setdefault(key, LocatedDict(pair.place)), pair.get("key", "")
            if name in pairs:
                problems.add(f"{name} is also in row {pairs.lines[name]}.", pair.place, "Keep one.")
            put(pairs, name, pair.get("value", ""), pair.place)
    return study


def _append(spec: LocatedDict, key: str, value: Any, place: Place) -> None:
    entries = spec.setdefault(key, LocatedList())
    entries.lines[len(entries)] = place.line
    entries.append(value)
