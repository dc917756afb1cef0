"""Splits a run at each <, and proves that it is well-formed XML of the usual structure."""

from collections.abc import Callable

import pyarrow as pa
import pyarrow.compute as pc

from odmtools.odm import limits
from odmtools.odm.shortcut.arrays import binaries, flags, following, integer, integers, strings
from odmtools.odm.shortcut.runs import Run
from odmtools.odm.shortcut.shapes import INSIDE_TAG, Kind, NotProvenError, Shape, Shapes

# A value or a text is cut out of its token only if any parser would give it back unchanged. Others stay in.
_NEVER = r"&\x00-\x08\x0b-\x1f\x{FFFE}\x{FFFF}"
_VALUE = rf"""(?s)^(?P<before>{INSIDE_TAG}*?[ \t\n]Value=")(?P<cut>[^"\t\n{_NEVER}]*)(?P<after>".*)$"""
_TEXT = rf"^(?P<before>{INSIDE_TAG}*>)(?P<cut>[ \t\n]*[^> \t\n{_NEVER}][^>{_NEVER}]*)$"


class Tokens:
    """The tags of a run in order, each with the text that follows it."""

    def __init__(self, run: Run, shapes: Shapes) -> None:
        encoded = pc.split_pattern(binaries([run.text]), "<").values[1:].dictionary_encode()
        try:
            distinct = encoded.dictionary.cast(pa.string())
        except pa.ArrowInvalid as error:
            raise NotProvenError from error
        value, text = pc.extract_regex(distinct, _VALUE), pc.extract_regex(distinct, _TEXT)
        before_value, cut_value, after_value = value.flatten()
        before_text, cut_text = text.flatten()
        without_value = pc.binary_join_element_wise(before_value, after_value, strings([""])[0])
        emptied = pc.coalesce(without_value, before_text, distinct).dictionary_encode()
        cut_text = pc.if_else(value.is_valid(), pa.nulls(1, pa.string())[0], cut_text)

        self.shapes = shapes.read(emptied.dictionary.to_pylist())
        # Each token's index among the distinct tokens, and in `shapes`.
        self.distinct = encoded.indices
        self.shape = emptied.indices.take(self.distinct)
        newlines = pc.count_substring(distinct, "\n").take(self.distinct)
        through = pc.cumulative_sum(newlines)
        self.newlines: int = through[-1].as_py()
        # How many lines lie before each token.
        self.line = pc.subtract(through, newlines)
        # An item's value, for each distinct token.
        typed = flags(shape.is_typed and shape.step > 0 for shape in self.shapes).take(emptied.indices)
        own = strings([shape.value for shape in self.shapes]).take(emptied.indices)
        self.values = pc.coalesce(pc.if_else(typed, cut_text, cut_value), own)

        self._prove_nesting()
        self._prove_levels(run, cut_text.is_valid().take(self.distinct))

    def numbers(self, of: Callable[[Shape], int]) -> pa.Array:
        return integers(map(of, self.shapes)).take(self.shape)

    def marks(self, test: Callable[[Shape], bool]) -> pa.Array:
        return flags(map(test, self.shapes)).take(self.shape)

    def _prove_nesting(self) -> None:
        """Sorted by depth, the tags must pair off: a start tag, then the end tag of the same name."""
        depth = pc.cumulative_sum(self.numbers(lambda shape: shape.step))
        extremes = pc.min_max(depth).as_py()
        _require(extremes["min"] >= 0 and depth[-1].as_py() == 0 and extremes["max"] < limits.MAX_DEPTH - 3)
        numbered: dict[str, int] = {}
        signed = self.numbers(lambda shape: shape.step * numbered.setdefault(shape.name, len(numbered) + 1))
        paired = signed.cast(pa.bool_())
        outside = pc.subtract(depth, self.numbers(lambda shape: shape.step > 0))
        ordered = signed.filter(paired).take(pc.array_sort_indices(outside.filter(paired)))
        # Each end tag takes back just what the start tag before it added.
        unclosed = pc.cumulative_sum(ordered).filter(pc.less(ordered, integer(0)))
        _require_none(unclosed.cast(pa.bool_()))

    def _prove_levels(self, run: Run, had_text: pa.Array) -> None:
        """Each level lies directly in the one above. Only events may be missing, and then everywhere."""
        outermost = Kind.DATA if run.element == "ClinicalData" else Kind.SUBJECT
        _require(any(shape.kind == outermost for shape in self.shapes))
        has_events = any(shape.kind == Kind.VISIT for shape in self.shapes)

        def depth_of(shape: Shape) -> int:
            kind = Kind.VISIT if shape.kind == Kind.SITE else shape.kind
            return kind - outermost - (kind > Kind.VISIT and not has_events)

        level_step = self.numbers(lambda shape: shape.step * (shape.kind <= Kind.ITEM))
        other_step = self.numbers(lambda shape: shape.step * (shape.kind > Kind.ITEM))
        depth = pc.subtract(pc.cumulative_sum(level_step), level_step)
        passing = pc.cumulative_sum(other_step)
        misplaced = pc.or_(pc.not_equal(depth, self.numbers(depth_of)), pc.not_equal(passing, other_step))
        _require_none(pc.and_(misplaced, self.marks(lambda shape: shape.kind != Kind.OTHER and shape.step >= 0)))
        # What stands between ClinicalData elements is metadata.
        if outermost == Kind.DATA:
            _require_none(pc.and_(self.marks(lambda shape: shape.kind == Kind.OTHER), pc.equal(depth, integer(0))))

        # A typed item holds its text and nothing else, and no other text stands in the data.
        typed = self.marks(lambda shape: shape.is_typed and shape.step > 0)
        _require_none(
            pc.and_not(typed, following(self.marks(lambda shape: shape.kind == Kind.ITEM and shape.step < 0)))
        )
        has_text = pc.or_(had_text, self.marks(lambda shape: shape.has_text))
        _require_none(pc.and_not(pc.and_not(has_text, typed), passing.cast(pa.bool_())))


def _require(condition: bool) -> None:
    if not condition:
        raise NotProvenError


def _require_none(faults: pa.Array) -> None:
    _require(not faults.true_count)
