"""commands.md, from the click commands."""

from collections.abc import Iterator
from inspect import cleandoc

import click

from docs.generate.markdown import code, introduction, table
from odmtools.cli.main import cli


def blocks() -> Iterator[str]:
    commands = list(leaves(click.Context(cli, info_name="odmtools")))
    yield introduction("commands")
    yield "## All commands"
    yield table(("Command", "Does"), (_summary(context) for context in commands))
    for context in commands:
        command = context.command
        yield f"## {_name(context)}"
        yield code(" ".join([context.command_path, *command.collect_usage_pieces(context)]))
        yield cleandoc(command.help or "").replace("\b\n", "")
        records = (option.get_help_record(context) for option in command.params if isinstance(option, click.Option))
        yield table(("Option", "Meaning"), ((f"`{record[0]}`", record[1]) for record in records if record))


def leaves(context: click.Context) -> Iterator[click.Context]:
    """A context for each command that does something."""
    group = context.command
    if not isinstance(group, click.Group):
        yield context
        return
    for name in group.list_commands(context):
        if command := group.get_command(context, name):
            yield from leaves(click.Context(command, parent=context, info_name=name))


def _name(context: click.Context) -> str:
    return context.command_path.removeprefix("odmtools ")


def _summary(context: click.Context) -> tuple[str, str]:
    name = _name(context)
    return f"[`{name}`](#{name.replace(' ', '-')})", cleandoc(context.command.help or "").partition("\n\n")[0]
