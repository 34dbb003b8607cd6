import re
from pathlib import Path
from types import ModuleType

import pytest

from orchestrator.cli.import_map.reading import read_map
from orchestrator.model.site import Lane
from orchestrator.registry import PluginError, Registry
from orchestrator.scenario import InputError

MANUAL = Path(__file__).parents[2] / "docs" / "import.md"


@pytest.fixture
def plugin():
    module = ModuleType("distances")
    exec(re.search(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1], vars(module))
    return module


def read(plugin, folder, line):
    (folder / "map").write_text(f"# distances\n{line}")
    return read_map(folder / "map", None, Registry(plugin))


def test_the_manuals_plugin_adds_a_format(plugin, tmp_path):
    kind, imported = read(plugin, tmp_path, "a b 3")
    assert (kind, imported.site.lanes) == ("distances", (Lane("a", "b", 3),))
    with pytest.raises(InputError, match="map:2: expected two names and a length"):
        read(plugin, tmp_path, "a b far")


def test_a_site_that_no_scenario_can_hold_is_refused(plugin, tmp_path):
    with pytest.raises(InputError, match="cannot be negative"):
        read(plugin, tmp_path, "a b -3")


def test_an_importer_that_crashes_is_named(plugin, tmp_path):
    del plugin.Region
    with pytest.raises(PluginError, match='the importer "distances" failed: NameError'):
        read(plugin, tmp_path, "a b 3")
