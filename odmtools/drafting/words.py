"""Reads a question, a name or a code's label as a sequence of known phrases."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from odmtools.core.errors import Problems
from odmtools.study.files import read_yaml

Phrases = frozenset[str]

# Chinese and Japanese have no spaces, so each character stands alone.
_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_ATOM = re.compile(rf"[{_IDEOGRAPHS}%°]|[0-9]+|[^\W_0-9{_IDEOGRAPHS}]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_PART_BREAK = re.compile(r"[()\[\]:;,?!\n【】、。]|\s[-–—]\s|(?<=\w{3})\.\s")
# A range of allowed values says nothing of what is measured, though "max" alone would. Nor is "e.g." EG.
_LIMIT = re.compile(r"\b(?:min|max)(?:imum)?[.:= ]*\d+|\be\.g\b\.?", re.IGNORECASE)
_AGO = re.compile(
    r"\b(?:vor|hace|il y a) \w+ (?:mo|me|wo|se|ja|an|añ)\w+|\b(?:months?|years?|weeks?) (?:before|earlier)",
    re.IGNORECASE,
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_ENDINGS = ("s", "e", "a", "o", "n", "es", "er", "en", "em", "as", "os")
_LONGEST_PHRASE = 14
_LONGEST_COMPOUND = 40
_LONGEST_LABEL = 600


def atoms(text: str) -> list[str]:
    """Words, numbers and ideographs, without case or accents."""
    spaced = _CAMEL_CASE.sub(" ", unicodedata.normalize("NFKC", text.replace("º", "°")))
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", spaced.casefold()))
    return _ATOM.findall(unicodedata.normalize("NFC", bare))


def key(text: str) -> str:
    """The one spelling under which a phrase is known."""
    return "".join(atoms(text))


def phrases(words: Iterable[str]) -> Phrases:
    """The keys of some words. `@name` stands for a list in language.yaml."""
    keys: set[str] = set()
    for word in words:
        keys |= term(word[1:]) if word.startswith("@") else {key(word), key(word.translate(_UMLAUTS))}
    return frozenset(keys - {""})


def split_words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]


@cache
def language() -> dict[str, str]:
    problems = Problems()
    lists = read_yaml(Path(__file__).with_name("language.yaml"), dict[str, str], problems)
    problems.raise_any()
    return lists or {}


@cache
def term(*names: str) -> Phrases:
    """The phrases of some lists in language.yaml."""
    return phrases(word for name in names for word in split_words(language()[name]))


def is_noise(phrase: str) -> bool:
    """Whether a phrase says nothing by itself: a filler, a number or a stray letter."""
    return phrase in term("filler", "manner") or phrase.isdigit() or (len(phrase) == 1 and phrase.isascii())


@dataclass(frozen=True)
class Reading:
    """A text as phrases. Its first part is what it is about, and later parts are remarks on that."""

    text: str
    parts: tuple[tuple[str, ...], ...]

    @cached_property
    def sequence(self) -> tuple[str, ...]:
        return tuple(phrase for part in self.parts for phrase in part)

    @cached_property
    def phrases(self) -> Phrases:
        return frozenset(self.sequence)

    @cached_property
    def content(self) -> tuple[str, ...]:
        return tuple(phrase for phrase in self.sequence if not is_noise(phrase))

    @property
    def numbers(self) -> list[int]:
        return [int(phrase) for phrase in self.sequence if phrase.isascii() and phrase.isdigit()]


class Vocabulary:
    """The phrases to look for. The longest wins, so "pulse pressure" is never read as "pulse"."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = frozenset(known) | term("filler", "manner")
        self._readings: dict[str, Reading] = {}

    def read(self, text: str) -> Reading:
        if text not in self._readings:
            plain = _AGO.sub(" ago ", _LIMIT.sub(" ", unicodedata.normalize("NFKC", text[:_LONGEST_LABEL])))
            pieces = _PART_BREAK.split(plain)
            self._readings[text] = Reading(text, tuple(part for piece in pieces for part in self._parts(piece)))
        return self._readings[text]

    def _parts(self, text: str) -> Iterator[tuple[str, ...]]:
        part: list[str] = []
        for phrase in self._phrases([piece for atom in atoms(text) for piece in self._pieces(atom)]):
            if part and phrase in term("manner"):
                yield tuple(part)
                part = []
            part.append(phrase)
        if part:
            yield tuple(part)

    def _phrases(self, words: list[str]) -> Iterator[str]:
        start = 0
        while start < len(words):
            for end in range(min(len(words), start + _LONGEST_PHRASE), start, -1):
                if found := self._stem("".join(words[start:end]), words[end - 1]):
                    break
            yield found or words[start]
            start = end

    def _stem(self, phrase: str, last_word: str) -> str:
        """The known phrase that this is, maybe with an ending."""
        if phrase in self._known:
            return phrase
        for ending in _ENDINGS:
            stem = phrase.removesuffix(ending)
            if stem in self._known and len(stem) >= (4 if ending == "s" else 5) and last_word != ending:
                return stem
        return ""

    def _pieces(self, word: str) -> tuple[str, ...]:
        """Splits a compound such as BPSYS or Körpergewicht, but only if every piece is known."""
        if self._stem(word, word) or word.isdigit() or len(word) > _LONGEST_COMPOUND:
            return (word,)
        best: dict[int, tuple[str, ...]] = {0: ()}
        for end in range(2, len(word) + 1):
            ways = [(*best[start], word[start:end]) for start in best if self._is_piece(word[start:end])]
            if ways:
                best[end] = min(ways, key=len)
        return best.get(len(word), (word,))

    def _is_piece(self, piece: str) -> bool:
        # Short fillers would explain nearly any word: "tempest" is not temp and est.
        too_short = len(piece) < 2 or (len(piece) < 4 and is_noise(piece) and piece not in _AFFIXES)
        return not too_short and bool(self._stem(piece, piece))


@cache
def general_vocabulary() -> Vocabulary:
    """Reads with no study's phrases."""
    return Vocabulary(term(*language()))


_AFFIXES = frozenset(
    {"yn", "cd", "pt", "val", "res", "vis", "scr", "bl", "fu", "pre", "st", "num", "day", "rep", "raw"}
)
