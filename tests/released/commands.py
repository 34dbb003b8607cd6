"""The facts of the command line."""

from collections.abc import Iterator
from enum import Enum
from inspect import unwrap
from types import NoneType
from typing import get_args, get_type_hints

from typer.main import get_command

from orchestrator.cli.app import app

from .surface import Surface


def commands() -> Surface:
    root = get_command(app)
    surface = {}
    for name, command in {"posetfleet": root, **root.commands}.items():
        arguments = [one for one in command.params if one.param_type_name == "argument"]
        surface[name], hints = [], get_type_hints(unwrap(command.callback))
        for parameter in command.params:
            # An argument is known by its place, since no user types its name.
            spellings = [f"argument {arguments.index(parameter) + 1}"] if parameter in arguments else parameter.opts
            for spelling in [*spellings, *parameter.secondary_opts]:
                surface[f"{name} {spelling}"] = [*_values(hints[parameter.name]), *_facts(parameter)]
            surface[name] += [f"requires {spellings[0]}"] if parameter.required else []
    return surface


def _values(hint) -> Iterator[str]:
    """From the type hint, since typer's own account of types differs between its versions."""
    if get_args(hint):
        yield from (fact for one in get_args(hint) if one is not NoneType for fact in _values(one))
    elif issubclass(hint, Enum):
        yield from (f"may be {member.value}" for member in hint)
    else:
        yield "is a switch" if hint is bool else f"takes {hint.__name__}"


def _facts(parameter) -> Iterator[str]:
    if not parameter.required:
        yield f"defaults to {getattr(parameter.default, 'value', parameter.default)}"
    if parameter.multiple or parameter.nargs == -1:
        yield "may be repeated"
    if parameter.envvar:
        yield f"reads {parameter.envvar}"
