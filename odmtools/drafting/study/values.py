"""The small parts of a spec, from the small parts of a definition."""

from typing import Any

from odmtools.core.text import NOT_IN_XML
from odmtools.odm.definitions import Alias, Translations
from odmtools.study.specs import LANGUAGE

Data = dict[str, Any]


def given(**keys: Any) -> Data:
    """Only the keys that say something."""
    return {key: value for key, value in keys.items() if value or (value == 0 and value is not False)}


def one_or_more(values: list[str]) -> str | list[str]:
    return values[0] if len(values) == 1 else values


def clean(text: str) -> str:
    return NOT_IN_XML.sub(" ", text).replace("\r\n", "\n").replace("\r", "\n").strip()


def text_spec(texts: Translations, language: str) -> str | Translations:
    """Plain text where the study's language is the only one."""
    tagged = {tag if LANGUAGE.fullmatch(tag) else language: clean(text) for tag, text in texts.items() if clean(text)}
    return tagged[language] if list(tagged) == [language] else tagged


def alias_spec(aliases: list[Alias]) -> dict[str, str]:
    """ODM allows a context once, so the names that an export gives under one are joined."""
    by_context: dict[str, dict[str, None]] = {}
    for alias in aliases:
        if clean(alias.context) and clean(alias.name):
            by_context.setdefault(clean(alias.context), {})[clean(alias.name)] = None
    return {context: "; ".join(names) for context, names in by_context.items()}
