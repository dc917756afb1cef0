"""api.md, from the signatures and docstrings of the public names, as their source spells them."""

import ast
import inspect
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import odmtools
from docs.generate.markdown import code, introduction, table

_WIDTH = 100


def blocks() -> Iterator[str]:
    public = [getattr(odmtools, name) for name in odmtools.__all__ if not name.startswith("_")]
    classes: list[type] = [each for each in public if inspect.isclass(each)]
    options: list[type] = [each for each in classes if issubclass(each, dict)]
    errors = [each for each in classes if issubclass(each, Exception)]
    yield introduction("api")
    yield "## Functions"
    for function in filter(inspect.isfunction, public):
        yield from (f"### {function.__name__}", code(_signature(_source(function)), "text"), _doc(function))
    yield "## Options"
    for each in sorted(options, key=lambda each: len(each.__annotations__)):
        yield from _class(each)
    yield "## Results"
    for each in classes:
        if each not in (*options, *errors):
            yield from _class(each)
    yield "## Errors"
    by_depth = sorted(errors, key=lambda each: len(each.__mro__))
    yield table(("Exception", "Raised when"), ((f"`{each.__name__}`", _doc(each)) for each in by_depth))


def _class(cls: type) -> Iterator[str]:
    node = _source(cls)
    bases = [name for name in map(ast.unparse, node.bases) if name in odmtools.__all__]
    yield f"### {cls.__name__}"
    yield " ".join([_doc(cls), *(f"It has all that `{base}` has, and:" for base in bases)])
    yield table(("Name", "Type", "Meaning"), _members(node))


def _members(node: ast.ClassDef) -> Iterator[tuple[str, str, str]]:
    for member, following in pairwise([*node.body, None]):
        if isinstance(member, ast.AnnAssign) and not (name := ast.unparse(member.target)).startswith("_"):
            text = following.value if isinstance(following, ast.Expr) else None
            yield f"`{name}`", _type(member.annotation), str(text.value) if isinstance(text, ast.Constant) else ""
        elif isinstance(member, ast.FunctionDef) and not member.name.startswith("_"):
            called = "" if member.decorator_list else f"({', '.join(_parameters(member)[1:])})"
            yield f"`{member.name}{called}`", _type(member.returns), ast.get_docstring(member) or ""


def _signature(function: ast.FunctionDef) -> str:
    parameters = _parameters(function)
    returns = ast.unparse(function.returns) if function.returns else ""
    line = f"{function.name}({', '.join(parameters)}) -> {returns}"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([f"{function.name}(", *(f"    {parameter}," for parameter in parameters), f") -> {returns}"])


def _parameters(function: ast.FunctionDef) -> list[str]:
    def spelled(argument: ast.arg, default: ast.expr | None) -> str:
        return ast.unparse(argument) + (f" = {ast.unparse(default)}" if default else "")

    arguments = function.args
    defaults = [*[None] * (len(arguments.args) - len(arguments.defaults)), *arguments.defaults]
    return [
        *map(spelled, arguments.args, defaults),
        *(["*"] if arguments.kwonlyargs else []),
        *map(spelled, arguments.kwonlyargs, arguments.kw_defaults),
        *([f"**{ast.unparse(arguments.kwarg)}"] if arguments.kwarg else []),
    ]


def _type(annotation: ast.expr | None) -> str:
    return f"`{ast.unparse(annotation)}`" if annotation else ""


def _source(thing: Any) -> Any:
    return ast.parse(inspect.getsource(thing)).body[0]


def _doc(thing: Any) -> str:
    return ast.get_docstring(_source(thing)) or ""
