"""One difference between two versions."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from odmtools.core.checks import Severity
from odmtools.odm.definitions import Translations, preferred

Kind = Literal["study", "event", "form", "group", "item", "code list", "code"]
Action = Literal["added", "removed", "changed"]


@dataclass(frozen=True, slots=True)
class Change:
    """A definition that was added or removed, or one property of it that changed.

    `severity` is `error` when data that was valid under the old version may be invalid under the new one,
    `warning` when it stays valid but someone should judge its meaning, and otherwise `notice`.
    """

    severity: Severity
    kind: Kind
    oid: str
    name: str
    parent: str
    action: Action
    attribute: str
    old: str
    new: str
    reason: str

    @property
    def invalidates(self) -> bool:
        """Whether it would invalidate collected data."""
        return self.severity == "error"


@dataclass(frozen=True, slots=True)
class Comparison:
    """The two versions that were compared, and every change from the old to the new."""

    old: str
    new: str
    changes: list[Change]

    @property
    def invalidates(self) -> bool:
        """Whether any change would invalidate collected data."""
        return any(change.invalidates for change in self.changes)


class Effect(NamedTuple):
    """What a change does to collected data."""

    severity: Severity
    reason: str


HARMLESS = Effect("notice", "")


def invalidating(reason: str) -> Effect:
    return Effect("error", reason)


def doubtful(reason: str) -> Effect:
    return Effect("warning", reason)


@dataclass(frozen=True, slots=True)
class Target:
    """The definition that changes are about."""

    kind: Kind
    oid: str
    name: str = ""
    parent: str = ""

    def added(self, effect: Effect = HARMLESS, details: str = "") -> Change:
        return self._change("added", "", "", details, effect)

    def removed(self, effect: Effect = HARMLESS, details: str = "") -> Change:
        return self._change("removed", "", details, "", effect)

    def compare(self, attribute: str, old: object, new: object, effect: Effect = HARMLESS) -> Iterator[Change]:
        """A change, if the two differ."""
        if old != new:
            yield self._change("changed", attribute, _text(old), _text(new), effect)

    def compare_texts(
        self, attribute: str, old: Translations, new: Translations, effect: Effect = HARMLESS
    ) -> Iterator[Change]:
        """Compares each language. Text that appears or goes says nothing new about what was collected."""
        main = preferred(old), preferred(new)
        yield from self.compare(attribute, *main, effect if all(main) else HARMLESS)
        for language in old | new:
            texts = old.get(language, ""), new.get(language, "")
            if any(text and text != main_text for text, main_text in zip(texts, main, strict=True)):
                yield from self.compare(f"{attribute} ({language})", *texts, effect if all(texts) else HARMLESS)

    def _change(self, action: Action, attribute: str, old: str, new: str, effect: Effect) -> Change:
        about = self.kind, self.oid, self.name, self.parent
        return Change(effect.severity, *about, action, attribute, old, new, effect.reason)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(value)
    return "" if value is None else str(value)
