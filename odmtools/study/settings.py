"""A study's settings: their defaults, and what a binding and --set make of them."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from odmtools.core.errors import Place, Problems, suggest
from odmtools.core.sql import Scalar
from odmtools.study.model import Study
from odmtools.study.specs import StudySpec

_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


def default_settings(spec: StudySpec, problems: Problems) -> dict[str, Scalar]:
    """The settings that every study has, and the study's own."""
    common = {"date_format": "", "decimal_mark": "", "study_id": spec.oid, "usubjid": "{study}-{subject}"}
    settings: dict[str, Scalar] = dict(common)
    for name, text in spec.settings.items():
        place = spec.place("settings", name)
        if name == "as_of":
            problems.add("as_of is not a setting of the study.", place, "Give it with --as-of.")
        else:
            settings.setdefault(name, "" if spec.is_quoted("settings", name) else _example_of_type(text))
            _assign(settings, name, text, place, problems)
    return settings


def resolve_settings(
    study: Study,
    binding_settings: Mapping[str, str],
    overrides: Mapping[str, Scalar],
    problems: Problems,
    binding_place: Place | None = None,
) -> dict[str, Scalar]:
    """The study's settings, overridden by a binding's and then by the user's. Each keeps the type of its default."""
    settings = dict(study.settings)
    for given, place in ((binding_settings, binding_place), (overrides, None)):
        for name, value in given.items():
            if name in settings:
                _assign(settings, name, "" if value is None else str(value), place, problems)
            else:
                problems.add(f"The study has no setting {name}.", place, suggest(name, settings))
    return settings


def _example_of_type(text: str) -> Scalar:
    # In capitals, YES and NO are more likely a study's codes.
    if text.lower() in ("true", "false") or (text.lower() in ("yes", "no", "on", "off") and not text.isupper()):
        return False
    if _NUMBER.fullmatch(text):
        return Decimal(0) if "." in text else 0
    return date.min if _DATE.fullmatch(text) else ""


def _assign(settings: dict[str, Scalar], name: str, text: str, place: Place | None, problems: Problems) -> None:
    try:
        settings[name] = _read_like(settings[name], text)
        _check_common(name, text)
    except ValueError as wanted:
        problems.add(f"The setting {name} cannot be {text!r}.", place, f"Write {wanted}.")


def _read_like(default: Scalar, text: str) -> Scalar:
    """Raises ValueError with what the text should have been."""
    word = text.strip().lower()
    match default:
        case bool():
            if word not in _TRUTH:
                raise ValueError("true or false")
            return _TRUTH[word]
        case int() | Decimal():
            if not _NUMBER.fullmatch(word):
                raise ValueError("a number, such as 12 or 0.5")
            return int(word) if isinstance(default, int) and "." not in word else Decimal(word)
        case date():
            try:
                return date.fromisoformat(word)
            except ValueError:
                raise ValueError("a date, such as 2025-06-30") from None
    return text


def _check_common(name: str, text: str) -> None:
    if name == "decimal_mark" and text not in ("", ".", ","):
        raise ValueError("a point or a comma")
