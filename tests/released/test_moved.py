"""A module that has moved can be imported by its released path, and gives the present objects by their old names."""

from importlib import import_module

import orchestrator_plugins
import pytest
from orchestrator_plugins import importers
from orchestrator_plugins.adapters import vda5050

from orchestrator import moved

TABLES = {"orchestrator": moved.MOVED} | {one.__name__: one.MOVED for one in (orchestrator_plugins, importers, vda5050)}
MOVES = [
    pytest.param(f"{package}.{old}", f"{package}.{new}", renamed, id=old)
    for package, table in TABLES.items()
    for old, (new, renamed) in table.items()
]


@pytest.mark.parametrize(("old", "new", "renamed"), MOVES)
def test_a_released_path_has_the_present_names_and_their_aliases(old, new, renamed):
    released, present = import_module(old), import_module(new)
    names = {name: name for name in vars(present) if not name.startswith("_")} | renamed
    assert [alias for alias, name in names.items() if getattr(released, alias) is not getattr(present, name)] == []


def test_a_path_that_was_never_released_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("orchestrator.planning.nothing")
