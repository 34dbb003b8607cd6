"""The facts of the Python names that docs/plugins.md calls public, of the modules, and of the bundled plugins."""

import inspect
import pkgutil
from collections.abc import Iterable, Iterator
from dataclasses import MISSING, fields, is_dataclass
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path
from types import UnionType
from typing import get_args

import orchestrator
from orchestrator.registry import KINDS, Registry

from .surface import Surface

WHOLE_MODULES = [f"model.{name}" for name in ("adapter", "atoms", "commands", "events", "fleet", "importer")]
WHOLE_MODULES += ["model.scenario", "model.site", "logic.formula", "logic.poset"]
SINGLE_NAMES = {
    "hookspecs": "hookimpl Adapter AdapterContext Assigner Emulator Importer Translator",
    "model.adapter": "Report",
    "model.atoms": "Atom",
    "model.commands": "Command",
    "logic.formula": "Formula",
    "planning.schedule": "Award Move",
    "planning.problem": "Problem Job",
    "planning.draft": "Draft Draft.pending Draft.is_due Draft.award Draft.move",
    "planning.bidding": "bid",
    "scenario": "load_scenario",
    "verify": "verify Verdict Fault TraceError",
    "testing": "AdapterConformance Rig Bench bench_scenario",
}
PARTLY_PUBLIC = ("Problem", "Draft")  # only the members that are named above


def public_names() -> Iterator[str]:
    """Each as `module:name`, or `module:Class.member`."""
    names = {module: text.split() for module, text in SINGLE_NAMES.items()}
    names["hookspecs"] += [f"posetfleet_{kind}s" for kind in KINDS]
    for short in WHOLE_MODULES:
        module = import_module(f"orchestrator.{short}")
        own = [name for name, one in inspect.getmembers(module, inspect.isclass) if one.__module__ == module.__name__]
        names.setdefault(short, []).extend(name for name in own if not name.startswith("_"))
    for module, some in names.items():
        for name in some:
            yield (path := f"orchestrator.{module}:{name}")
            if inspect.isclass(value := pkgutil.resolve_name(path)) and name not in PARTLY_PUBLIC:
                yield from (f"{path}.{member}" for member in _members(value))


def python(names: Iterable[str]) -> Surface:
    """The facts of those names that exist."""
    surface = {}
    for name in names:
        try:
            value = pkgutil.resolve_name(name)
        except (ImportError, AttributeError):
            continue
        surface[name] = [] if name.endswith(":Problem") else list(facts(value))  # only the planner makes a Problem
    return surface


def facts(value: object) -> Iterator[str]:
    if isinstance(value, UnionType):
        yield from (f"includes {option.__name__}" for option in get_args(value))
    elif inspect.isclass(value):
        yield from _class_facts(value)
    elif inspect.isfunction(value):
        yield from _parameters(value)
    elif isinstance(value, str):
        yield f"is {value}"


def _members(kind: type) -> list[str]:
    """Methods, properties and constants. Fields are facts of the class itself."""
    own = [name for name in vars(kind) if not name.startswith("_") and name not in _fields(kind)]
    return [name for name in own if not name.startswith("test_")]


def _fields(kind: type) -> list[str]:
    return [one.name for one in fields(kind)] if is_dataclass(kind) else list(getattr(kind, "_fields", ()))


def _class_facts(kind: type) -> Iterator[str]:
    if getattr(kind, "_is_protocol", False):
        # Vendors implement it, so any new method or parameter is one that theirs lacks.
        for name in _members(kind):
            member = getattr(kind, name)
            yield f"requires {name}" + (f"({', '.join(inspect.signature(member).parameters)})" * callable(member))
        return
    yield from (f"is a kind of {base.__name__}" for base in kind.__bases__ if base is not object)
    if issubclass(kind, tuple):
        yield f"unpacks to {len(_fields(kind))}"
    if is_dataclass(kind):
        yield f"compares by {'value' if kind.__dataclass_params__.eq else 'identity'}"
        yield from ["is frozen"] * kind.__dataclass_params__.frozen
        made = (one for one in fields(kind) if one.default_factory is not MISSING)
        yield from (f"{one.name} = {one.default_factory()!r}" for one in made)
    if _fields(kind) or inspect.isfunction(kind.__init__):
        yield from _parameters(kind)


def _parameters(function) -> Iterator[str]:
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            yield f"takes {one.kind.description}"
            continue
        yield from [f"{place}: {one.name}"] * (one.kind is not one.KEYWORD_ONLY)
        yield from [f"keyword {one.name}"] * (one.kind is not one.POSITIONAL_ONLY)
        if one.default is one.empty:
            yield f"requires {one.name}"
        elif (default := "a function" if callable(one.default) else repr(one.default)) != "<factory>":
            yield f"{one.name} = {default}"


def modules() -> Surface:
    root = Path(orchestrator.__file__).parent
    paths = (path.relative_to(root.parent).with_suffix("") for path in sorted(root.rglob("*.py")))
    return {"modules": [".".join(path.parts).removesuffix(".__init__") for path in paths]}


def plugins() -> Surface:
    surface, registry = {}, Registry()
    for entry in distribution("posetfleet").entry_points:
        surface.setdefault(f"entry points of {entry.group}", []).append(entry.name)
    return surface | {f"{kind}s": sorted(registry.factories(kind)) for kind in KINDS}
