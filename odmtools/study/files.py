"""Reads a YAML file of a study into a model that remembers its lines."""

import codecs
import re
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ModelWrapValidatorHandler, PrivateAttr, model_validator

from odmtools.core.errors import Place, Problem, Problems
from odmtools.study.located import LocatedDict, LocatedList, locate, validate

T = TypeVar("T")

# Aliases can multiply a small file into an enormous one.
MAX_NODES = 1_000_000
_Loader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
_LINE_END = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
# What looks like a space in an editor, where YAML needs a real one.
_FALSE_SPACE = re.compile("^[ -]*([\t\xa0])|:(\xa0)")


class Model(BaseModel):
    """A mapping in a study file. An unknown key is a mistake."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True, defer_build=True)
    _source: Any = PrivateAttr(default=None)

    @model_validator(mode="wrap")
    @classmethod
    def _remember_source(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        model = handler(data)
        if isinstance(data, LocatedDict):
            model._source = data
        return model

    def place(self, *path: str | int) -> Place | None:
        """Where this mapping, or a key inside it, was written. None for a model that no file spelled out."""
        return locate(self._source, path, self._source.place) if self._source is not None else None

    def is_quoted(self, mapping: str, key: str) -> bool:
        """Whether the value of a key in one of its mappings was written in quotes."""
        return key in getattr((self._source or {}).get(mapping), "quoted", ())


# One value where a list is expected means a list of one.
OneOrMore = Annotated[
    list[str],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value, json_schema_input_type=list[str] | str),
]


def _refuse_number(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"[+-]?[0-9.]+", value.strip()):
        raise ValueError(f"{value!r} is not a date. Write one like 2025-06-30.")
    return value


# For a date, which pydantic would otherwise read from a year or a spreadsheet's serial as seconds since 1970.
NotSeconds = BeforeValidator(_refuse_number)


def read_yaml(path: Path, shape: type[T], problems: Problems) -> T | None:
    """Reads a file as `shape`, a Model or a container of them. Its mistakes go to `problems`.

    What is left without them is still returned, so that the mistakes of later steps show in the same run.
    Every scalar starts as text, so the codes Y, NO and 01 stay as written. A key with no value counts as absent.
    """
    start = Place(str(path))
    try:
        text = _read_text(path)
        lines = _LINE_END.split(text)
        root = yaml.compose(text, Loader=_Loader)
        data = _Builder(str(path), lines, problems).build(root) if root else _empty(shape)
        return validate(data, shape, Place(str(path), 1), problems)
    except OSError as error:
        problems.add(f"The file cannot be read: {error.strerror}.", start, "Check the path.")
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        problems.add(f"This line is not {error.encoding.upper()}.", Place(str(path), line), "Save the file as UTF-8.")
    except yaml.YAMLError as error:
        problems.found.append(_syntax_problem(error, str(path), lines))
    except RecursionError:
        problems.add("The file is nested too deeply, or an alias refers to itself.", start, "Write the values out.")
    return None


def _syntax_problem(error: yaml.YAMLError, file: str, lines: list[str]) -> Problem:
    """A parser often stops some lines after the mistake, so this looks back for the usual ones."""
    said = f"This is not valid YAML: {getattr(error, 'problem', None) or getattr(error, 'reason', error)}."
    hint = "Indent with spaces, and quote text that holds a colon or starts with a bracket."
    stop, opened = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    if stop is None:
        return Problem(said, Place(file), hint)
    for number, line in enumerate(lines[: stop.line + 1], 1):
        if number >= stop.line and (found := _FALSE_SPACE.search(line)):
            kind = "tab" if found[1] == "\t" else "no-break space"
            return Problem(f"This line has a {kind} where YAML needs a space.", Place(file, number), "Type spaces.")
    if opened and re.search("quoted scalar|flow (mapping|sequence)", getattr(error, "context", "")):
        hint = "Close the quote or bracket that opens on this line, and quote text that holds one of , : ? [ ] { }"
        return Problem(said, Place(file, opened.line + 1), hint)
    return Problem(said, Place(file, stop.line + 1), hint)


def yaml_files(folder: Path) -> list[Path]:
    """The YAML files of a folder, in an order that is the same on every system."""
    found = (path for path in folder.glob("*") if path.suffix.lower() in (".yaml", ".yml"))
    return sorted((path for path in found if not path.name.startswith(".")), key=lambda path: path.name)


def _empty(shape: type[T]) -> object:
    """What an empty file holds."""
    return [] if getattr(shape, "__origin__", None) is list else {}


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a file's first bytes show: by a byte-order mark, or by the zeros of UTF-16."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if content.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    zeros = [byte == 0 for byte in content[:4]]
    return "utf-16-le" if zeros == [0, 1, 0, 1] else "utf-16-be" if zeros == [1, 0, 1, 0] else None


def _read_text(path: Path) -> str:
    content = path.read_bytes()
    return content.decode(marked_encoding(content) or "utf-8")


class _Builder:
    def __init__(self, file: str, lines: list[str], problems: Problems) -> None:
        self.file = file
        self.lines = lines
        self.problems = problems
        self.nodes = 0

    def build(self, node: yaml.Node) -> Any:
        self.nodes += 1
        if self.nodes > MAX_NODES:
            raise yaml.YAMLError(f"it expands to more than {MAX_NODES:,} values")
        if isinstance(node, yaml.SequenceNode):
            sequence = LocatedList(self.build(child) for child in node.value)
            sequence.lines = {index: child.start_mark.line + 1 for index, child in enumerate(node.value)}
            return sequence
        return self._mapping(node) if isinstance(node, yaml.MappingNode) else node.value

    def _mapping(self, node: yaml.MappingNode) -> LocatedDict:
        mapping = LocatedDict(Place(self.file, node.start_mark.line + 1))
        merged: dict[str, Any] = {}
        for key, child in self._pairs(node):
            place = Place(self.file, key.start_mark.line + 1)
            if not isinstance(key, yaml.ScalarNode):
                self.problems.add("A key must be plain text.", place, "Quote text that starts with a bracket.")
            elif key.value == "<<" and isinstance(child, yaml.MappingNode):
                merged |= self._mapping(child)
            elif key.value in mapping.lines:
                first = mapping.lines[key.value]
                self.problems.add(f"{key.value} is given twice, first on line {first}.", place, "Keep one.")
            else:
                mapping.lines[key.value] = key.start_mark.line + 1
                if isinstance(child, yaml.ScalarNode) and child.style:
                    mapping.quoted.add(key.value)
                if not (isinstance(child, yaml.ScalarNode) and child.value == "" and not child.style):
                    mapping[key.value] = self.build(child)
        for name, value in merged.items():
            mapping.setdefault(name, value)
        return mapping

    def _pairs(self, node: yaml.MappingNode) -> list[tuple[Any, Any]]:
        """To YAML, `{question: Date, if known}` has the question "Date" and a key "if known". The text must not go."""
        if not node.flow_style:
            return list(node.value)
        pairs = [pair for pair in node.value if pair[1].value or self._has_colon(pair[0])]
        if not pairs:
            return list(node.value)
        for key, _ in (pair for pair in node.value if pair not in pairs):
            hint = "If a comma cut it off the text before it, put that text in quotes. Otherwise add a colon."
            self.problems.add(f"{key.value!r} has no value.", Place(self.file, key.start_mark.line + 1), hint)
        return pairs

    def _has_colon(self, key: Any) -> bool:
        line: str = self.lines[key.end_mark.line]
        return line[key.end_mark.column :].lstrip().startswith(":")
