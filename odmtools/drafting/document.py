"""Adds lines to a YAML file, and leaves every line that it has as it is."""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import yaml

from odmtools.drafting.render import indented, scalar

LINE_END = re.compile(r"\r\n|\r|\n")

# Keys and list positions, from the top of the file.
Path = tuple[str | int, ...]


class Document:
    """Of a text whose last line is ended."""

    def __init__(self, text: str) -> None:
        self._starts = [0, *(end.end() for end in LINE_END.finditer(text))]
        self._lines = [text[start:end] for start, end in pairwise(self._starts)]
        root = yaml.compose(text, Loader=yaml.BaseLoader)
        assert root, "A binding has at least its format."
        self._root: yaml.Node = root
        self._uses = Counter(map(id, _nodes(self._root)))
        # New lines, by the part of their path that exists and then by the rest of it.
        self._missing: dict[Path, dict[Path, list[str]]] = defaultdict(dict)

    def append(self, path: Path, lines: list[str]) -> bool:
        """Adds entries to the mapping or list at a path, which is made if need be.

        False if that takes more than new lines, as it does for `{a: b}` or for what an alias shares.
        """
        node, key, depth = self._root, None, 0
        while depth < len(path) and (child := _child(node, path[depth])):
            if getattr(node, "flow_style", False) or self._uses[id(child[1])] > 1:
                return False
            (key, node), depth = child, depth + 1
        wants_list = depth == len(path) and lines[0].removeprefix("# ").startswith("- ")
        if isinstance(node, yaml.ScalarNode):
            if node.value or node.style or key is None:
                return False
        elif getattr(node, "flow_style", False) or isinstance(node, yaml.SequenceNode) != wants_list:
            return False
        self._missing[path[:depth]].setdefault(path[depth:], []).extend(lines)
        return True

    def text(self, line_end: str) -> str:
        after: dict[int, list[str]] = defaultdict(list)
        # Where several collections end on one line, the innermost is continued first.
        for path in sorted(self._missing, key=len, reverse=True):
            line, indent = self._end(path)
            after[line] += indented(_nested(self._missing[path]), indent)
        return "".join(old + "".join(new + line_end for new in after[n]) for n, old in enumerate(self._lines))

    def _end(self, path: Path) -> tuple[int, int]:
        """The last line of the collection at a path, with its comments, and the indentation of its entries."""
        node, key = self._root, self._root
        for step in path:
            key, node = _child(node, step) or (key, node)
        is_list = isinstance(node, yaml.SequenceNode)
        is_empty = isinstance(node, yaml.ScalarNode)
        start = key.start_mark if is_empty else node.start_mark
        indent = start.column + 2 * is_empty
        last = bisect_right(self._starts, start.index) - 1
        for number in range(last + 1, len(self._lines)):
            line = self._lines[number].rstrip()
            content, depth = line.lstrip(), len(line) - len(line.lstrip())
            if not content or (content.startswith("#") and depth < max(indent, 1)):
                continue
            if depth < indent or line == "..." or (is_list and depth == indent and content[0] not in "-#"):
                break
            last = number
        return last, indent


def _child(node: yaml.Node, step: str | int) -> tuple[yaml.Node, yaml.Node] | None:
    """A child with its key. A feed that stands alone counts as the first of a list."""
    if isinstance(step, int):
        child = node.value[step] if isinstance(node, yaml.SequenceNode) else node
        return child, child
    pairs = node.value if isinstance(node, yaml.MappingNode) else ()
    return next(((key, value) for key, value in pairs if key.value == step), None)


def _nodes(node: yaml.Node) -> Iterator[yaml.Node]:
    yield node
    if isinstance(node, yaml.CollectionNode):
        for child in node.value:
            yield from _nodes(child[1] if isinstance(child, tuple) else child)


def _nested(additions: dict[Path, list[str]]) -> list[str]:
    """Lines under keys that the file does not have yet."""
    lines = list(additions.get((), ()))
    for key in dict.fromkeys(path[0] for path in additions if path):
        inner = {path[1:]: body for path, body in additions.items() if path[:1] == (key,)}
        lines += [f"{scalar(str(key))}:", *indented(_nested(inner))]
    return lines
