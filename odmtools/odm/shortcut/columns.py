"""Turns the tokens of a run into the columns of the store. Ids and lines count from the run's start."""

from dataclasses import dataclass
from itertools import accumulate

import pyarrow as pa
import pyarrow.compute as pc

from odmtools.odm.shortcut.arrays import flags, following, integer, integers, latest, preceding, strings
from odmtools.odm.shortcut.runs import Run
from odmtools.odm.shortcut.shapes import Kind, NotProvenError, Shape, Shapes
from odmtools.odm.shortcut.tokens import Tokens

_LEVELS = {Kind.SUBJECT: "subject", Kind.VISIT: "visit", Kind.FORM: "form", Kind.RECORD: "record"}


@dataclass(frozen=True, slots=True)
class Columns:
    # By the name of their table. For version_id and study_oid they hold a number in `versions`, counted from 1,
    # or 0 for the ClinicalData round the run.
    tables: dict[str, pa.Table]
    # The StudyOID, the MetaDataVersionOID and the first line of each that the run's ClinicalData name.
    versions: list[tuple[str, str, int]]
    # Each reference to AdminData with its line, in order. Most of the repeats are left out.
    admin_refs: list[tuple[tuple[str, str], int]]
    id_count: int
    newlines: int


def to_columns(run: Run, shapes: Shapes) -> Columns | None:
    """None where the run is not proven to be what it looks like."""
    try:
        return _Starts(Tokens(run, shapes)).columns()
    except NotProvenError:
        return None


class _Starts:
    """The start tags of a run that say something about the data, with the ids that the parser would give."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._shapes = tokens.shapes
        wanted = tokens.marks(lambda shape: shape.kind != Kind.OTHER and shape.step >= 0)
        self._shape, self._line, self._distinct = (
            a.filter(wanted) for a in (tokens.shape, tokens.line, tokens.distinct)
        )
        self._kind = integers(shape.kind for shape in self._shapes).take(self._shape)
        has_id = flags(Kind.SUBJECT <= shape.kind <= Kind.ITEM for shape in self._shapes).take(self._shape)
        # A form that follows its subject directly stands in a visit that the file leaves out.
        position = pc.cumulative_sum(has_id.cast(pa.int32()))
        after_subject = pc.equal(pc.subtract(position, integer(1)), latest(position, self._are(Kind.SUBJECT)))
        self._implies_visit = pc.and_(self._are(Kind.FORM), after_subject)
        self._id = pc.add(position, pc.cumulative_sum(self._implies_visit.cast(pa.int32())))

    def columns(self) -> Columns:
        versions, version = self._versions()
        tables = {**self._levels(version), "odm.items": self._items()}
        if any(shape.attributes for shape in self._shapes):
            tables["odm.attributes"] = self._attributes()
        if any(shape.action for shape in self._shapes):
            tables["work.actions"] = self._actions()
        return Columns(tables, versions, self._admin_refs(), self._id[-1].as_py(), self._tokens.newlines)

    def _are(self, kind: Kind) -> pa.Array:
        return pc.equal(self._kind, integer(kind))

    def _text(self, field: str, shape: pa.Array) -> pa.Array:
        return strings([getattr(each, field) for each in self._shapes]).take(shape)

    def _versions(self) -> tuple[list[tuple[str, str, int]], pa.Array]:
        numbers: dict[tuple[str, str], int] = {}

        def number(shape: Shape) -> int:
            if shape.kind != Kind.DATA or shape.step < 0:
                return 0
            return numbers.setdefault((shape.oid or "", shape.key or ""), len(numbers) + 1)

        is_data = self._are(Kind.DATA)
        named = integers(map(number, self._shapes)).take(self._shape.filter(is_data))
        lines = self._line.filter(is_data).take(pc.index_in(integers(numbers.values()), named)).to_pylist()
        version = pa.concat_arrays([integers([0]), named]).take(pc.cumulative_sum(is_data.cast(pa.int32())))
        return [(*oids, line) for oids, line in zip(numbers, lines, strict=True)], version

    def _admin_refs(self) -> list[tuple[tuple[str, str], int]]:
        refs = {number: shape.admin_ref for number, shape in enumerate(self._shapes) if shape.admin_ref}
        if not refs:
            return []
        lines = self._tokens.line.take(pc.index_in(integers(refs), self._tokens.shape)).to_pylist()
        return list(zip(refs.values(), lines, strict=True))

    def _levels(self, version: pa.Array) -> dict[str, pa.Table]:
        wanted = flags(Kind.SUBJECT <= shape.kind <= Kind.RECORD for shape in self._shapes).take(self._shape)
        ids, kind, shape, implies_visit, version, line = (
            each.filter(wanted)
            for each in (self._id, self._kind, self._shape, self._implies_visit, version, self._line)
        )
        is_subject, is_event, is_form, is_record = (pc.equal(kind, integer(level)) for level in _LEVELS)
        is_visit = pc.or_(is_event, implies_visit)
        oid, key = self._text("oid", shape), self._text("key", shape)
        subject = {"subject_id": latest(ids, is_subject), "line": line}
        visit_ids = latest(pc.subtract(ids, implies_visit.cast(pa.int32())), is_visit)
        visit = {**subject, "visit_id": visit_ids, "version_id": version}
        form = {**visit, "form_id": latest(ids, is_form)}
        event, event_key = (oid, key) if is_event.true_count else (pa.nulls(len(ids), pa.string()),) * 2
        return {
            "odm.subjects": _table(**subject, study_oid=version, subject_key=key, subject=key).filter(is_subject),
            "odm.visits": _table(**visit, event=event, event_key=event_key).filter(is_visit),
            "odm.forms": _table(**form, form=oid, form_key=key).filter(is_form),
            "odm.records": _table(**form, record_id=ids, group=oid, group_key=key).filter(is_record),
        }

    def _items(self) -> pa.Table:
        is_item, is_unit = self._are(Kind.ITEM), self._are(Kind.UNIT)
        if pc.and_not(is_unit, preceding(is_item)).true_count:
            raise NotProvenError
        shape = self._shape.filter(is_item)
        unit_from = pc.if_else(pc.fill_null(following(is_unit), flags([False])[0]), following(self._shape), self._shape)
        return _table(
            item_id=self._id.filter(is_item),
            record_id=latest(self._id, self._are(Kind.RECORD)).filter(is_item),
            item=self._text("oid", shape),
            value=self._tokens.values.take(self._distinct.filter(is_item)),
            is_null=flags(each.is_null for each in self._shapes).take(shape),
            unit_oid=self._text("unit", unit_from.filter(is_item)),
            line=self._line.filter(is_item),
        )

    def _attributes(self) -> pa.Table:
        """A SiteRef counts as an attribute of its subject."""
        wanted = flags(bool(shape.attributes) for shape in self._shapes).take(self._shape)
        pairs = [pair for shape in self._shapes for pair in shape.attributes]
        offsets = integers(accumulate((len(shape.attributes) for shape in self._shapes), initial=0))
        lists = pa.ListArray.from_arrays(offsets, integers(range(len(pairs)))).take(self._shape.filter(wanted))
        pair, row = lists.flatten(), lists.value_parent_indices()
        owner = pc.if_else(self._are(Kind.SITE), latest(self._id, self._are(Kind.SUBJECT)), self._id)
        levels = strings([{**_LEVELS, Kind.ITEM: "item"}.get(kind, "subject") for kind in Kind])
        return _table(
            owner_id=owner.filter(wanted).take(row),
            level=levels.take(self._kind.filter(wanted).take(row)),
            name=strings([name for name, _ in pairs]).take(pair),
            value=strings([value for _, value in pairs]).take(pair),
            line=self._line.filter(wanted).take(row),
        )

    def _actions(self) -> pa.Table:
        wanted = flags(bool(shape.action) for shape in self._shapes).take(self._shape)
        action = self._text("action", self._shape.filter(wanted))
        return _table(id=self._id.filter(wanted), action=action, line=self._line.filter(wanted))


def _table(**columns: pa.Array) -> pa.Table:
    return pa.Table.from_arrays(list(columns.values()), names=list(columns))
