"""Data that remembers where it was written, and its reading into a model with every mistake explained."""

from collections.abc import Hashable, Iterable, Iterator
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar, cast, get_args

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from odmtools.core.errors import Place, Problems

T = TypeVar("T")
Steps = tuple[str | int, ...]

_ROUNDS = 20
_WANTED = {
    "bool": "true or false",
    "int": "a whole number",
    "decimal": "a number, such as 0.5",
    "float": "a number, such as 0.5",
    "date": "a date, such as 2025-06-30",
    "datetime": "a date and time, such as 2025-06-30T12:00:00",
}
# Words that other systems use, and ours for them. Spelling alone would not find these.
_OUR_WORDS = {
    "label": "question title name", "prompt": "question", "text": "question", "description": "help title",
    "title": "name", "required": "mandatory", "choices": "codes", "options": "codes", "values": "codes",
    "fields": "items", "sections": "groups", "visits": "events", "id": "oid code", "size": "length",
    "number": "float", "numeric": "float", "decimal": "float", "real": "float", "char": "text",
    "false": "off", "no": "off", "disabled": "off", "condition": "fails_when", "when": "fails_when where",
    "expression": "fails_when value", "field": "item", "form": "table from", "level": "severity",
}  # fmt: skip


class LocatedDict(dict[str, Any]):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        # Every key that was written, also those with no value.
        self.lines: dict[str, int] = {}
        self.quoted: set[str] = set()


class LocatedList(list[Any]):
    def __init__(self, entries: Iterable[Any] = ()) -> None:
        super().__init__(entries)
        self.lines: dict[int, int] = {}


def locate(data: Any, path: Steps, place: Place) -> Place:
    """The place of the deepest part of a path that was written."""
    for step in path:
        if step in getattr(data, "lines", ()):
            place = Place(getattr(data, "place", place).file, data.lines[step])
            data = data.get(step) if isinstance(data, dict) else data[step]
        elif _has(data, step):
            data = data[step]
            place = getattr(data, "place", place)
    return place


def validate(data: Any, shape: type[T], start: Place, problems: Problems) -> T | None:
    """Reads data as `shape`. None if nothing of it can be read.

    Each mistake goes to `problems`, and is then mended or cut out. So it hides no other mistake, and what is
    returned serves to find more of them, never to do a job.
    """
    adapter: TypeAdapter[T] = _adapter(cast(Hashable, shape))
    cut: set[int] = set()
    for _ in range(_ROUNDS):
        try:
            return adapter.validate_python(data)
        except ValidationError as error:
            details = error.errors()
        # A misspelled key makes the right one seem missing, so these go first.
        details = [detail for detail in details if detail["type"] == "extra_forbidden"] or details
        mistakes = [_Mistake(detail, data, shape, start) for detail in details]
        for mistake in mistakes:
            if not mistake.follows_from(cut):
                message, hint = mistake.explain()
                problems.add(message, mistake.place, hint)
        # From the end, since cutting an entry out of a list moves those after it.
        for mistake in sorted({each.steps: each for each in mistakes}.values(), key=_Mistake.position, reverse=True):
            if not mistake.mend():
                return None
            if not mistake.kept:
                cut.add(id(mistake.parent))
    return None


@cache
def _adapter(shape: Any) -> TypeAdapter[Any]:
    """Making one takes far longer than reading a file with it."""
    return TypeAdapter(shape)


class _Mistake:
    def __init__(self, detail: ErrorDetails, data: Any, shape: object, start: Place) -> None:
        self.detail = detail
        self.place = locate(data, detail["loc"], start)
        self.keys = [step for step in detail["loc"] if isinstance(step, str) and step != "[key]"]
        self.shape = shape
        self.kept = False
        # The path as it was written, without the steps that shorthands and unions add, and what is at its end.
        self.steps: Steps = ()
        self.parent: Any = None
        self.value = data
        for step in detail["loc"]:
            if _has(self.value, step):
                self.steps, self.parent, self.value = (*self.steps, step), self.value, self.value[step]

    def position(self) -> list[tuple[int, str]]:
        return [(step, "") if isinstance(step, int) else (0, step) for step in self.steps]

    def follows_from(self, cut: set[int]) -> bool:
        """Whether a mapping or a list is at fault only because an earlier mistake was cut out of it."""
        return self.detail["type"] in ("missing", "value_error", "too_short") and id(self.value) in cut

    def explain(self) -> tuple[str, str]:
        key, kind, given = self.keys[-1] if self.keys else "The file", self.detail["type"], self.detail["input"]
        match kind:
            case "extra_forbidden":
                return f"{key} is not a key here.", self._hint(key)
            case "missing":
                return f"{key} is missing.", "Add it."
            case "literal_error":
                return f"{key} cannot be {given!r}.", self._hint(str(given))
            case "value_error":
                return str(self.detail["ctx"]["error"]), ""
            case "model_type" | "dict_type":
                what = f"Each entry of {key if self.keys else 'the file'}" if isinstance(self.parent, list) else key
                return f"{what} must hold keys with values.", "Write `key: value`, and check the indentation."
            case "list_type":
                return f"{key} must be a list.", "Start each entry with a dash."
            case "string_type":
                return f"{key} must be text.", "Quote text that holds a colon or starts with a bracket."
            case "string_too_short" | "too_short":
                return f"{key or 'A key'} is empty.", "Fill it in."
        if wanted := _WANTED.get(kind.partition("_")[0]):
            return f"{key} cannot be {given!r}.", f"Write {wanted}."
        return f"{key} cannot be {given!r}.", f"{self.detail['msg']}."

    def mend(self) -> bool:
        """Puts in what was probably meant, or else cuts the mistake out. False if that leaves nothing."""
        if not self.steps:
            return False
        step, kind = self.steps[-1], self.detail["type"]
        if isinstance(self.parent, list):
            lines = list(getattr(self.parent, "lines", {}).values())
            del self.parent[int(step)], lines[int(step) : int(step) + 1]
            if isinstance(self.parent, LocatedList):
                self.parent.lines = dict(enumerate(lines))
            return True
        del self.parent[step]
        line = getattr(self.parent, "lines", {}).pop(step, None)
        meant = self._nearest(str(step if kind == "extra_forbidden" else self.value))
        key, value = (meant, self.value) if kind == "extra_forbidden" else (step, meant)
        if meant and line and key not in self.parent and (key, value) != (step, self.value):
            self.parent[key], self.parent.lines[key] = value, line
            self.kept = True
        return True

    def _hint(self, word: str) -> str:
        if nearest := self._nearest(word):
            return f"Did you mean {nearest}?"
        return f"Choose from: {', '.join(dict.fromkeys(self._choices()))}."

    def _nearest(self, word: str) -> str:
        by_folded = {choice.casefold(): choice for choice in self._choices()}
        near = [*_OUR_WORDS.get(word.casefold(), "").split(), *get_close_matches(word.casefold(), by_folded, n=1)]
        return next((by_folded[each] for each in near if each in by_folded), "")

    def _choices(self) -> list[str]:
        if self.detail["type"] == "literal_error":
            return str(self.detail["ctx"]["expected"]).replace(" or ", ", ").replace("'", "").split(", ")
        return _keys_at(self.shape, self.keys[:-1]) if self.detail["type"] == "extra_forbidden" else []


def _has(data: object, step: str | int) -> bool:
    if isinstance(data, list):
        return isinstance(step, int) and step < len(data)
    return isinstance(data, dict) and step in data


def _keys_at(shape: object, path: list[str]) -> list[str]:
    """The keys that the model at the end of a path allows."""
    models = list(_models_in(shape))
    for step in path:
        fields = [f for model in models for name, f in model.model_fields.items() if step == (f.alias or name)]
        tagged = [model for model in models if model.__name__.lower() == step]
        models = [inner for field in fields for inner in _models_in(field.annotation)] or tagged or models
    return [field.alias or name for model in models for name, field in model.model_fields.items()]


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
