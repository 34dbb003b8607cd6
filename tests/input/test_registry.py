import sys

import pytest

from orchestrator import registry
from orchestrator.cli import options
from orchestrator.hookspecs import hookimpl
from orchestrator.registry import PluginError, Registry

from .command import posetfleet

OFFER = """
from orchestrator.hookspecs import hookimpl

@hookimpl
def posetfleet_assigners():
    return {}
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lay out a distribution as pip does."""
    names = []

    def install(name, source):
        (tmp_path / f"{name}.py").write_text(source)
        (info := tmp_path / f"{name}-1.0.dist-info").mkdir()
        (info / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[posetfleet]\n{name} = {name}\n")
        monkeypatch.syspath_prepend(tmp_path)
        names.append(name)

    yield install
    for name in names:
        sys.modules.pop(name, None)


def test_a_vendors_plugin_is_found_by_its_entry_point(install):
    install("acme", OFFER.format('{"auction": lambda: "sold"}'))
    assert Registry().assigner("auction") == "sold"
    assert ["assigner", "auction", "acme", "1.0"] in map(str.split, posetfleet("plugins").stdout.splitlines())


def test_asking_for_one_plugin_imports_no_other(install):
    install("acme", OFFER.format('{"auction": list}'))
    assert Registry().assigner("tbcn")
    assert "acme" not in sys.modules


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import no_such_solver", "No module named 'no_such_solver'"),
        ("raise SystemExit(3)", "SystemExit"),
        (OFFER.format("1 / 0"), "ZeroDivisionError"),
        (OFFER.format('["auction"]'), "must return a mapping"),
        (OFFER.replace("()", "(extra)"), "PluginValidationError"),
        ("", "implements none"),
    ],
)
def test_a_plugin_that_fails_to_load_is_named_and_the_rest_work(install, source, cause):
    install("acme", source)
    plugins = Registry()
    with pytest.raises(PluginError, match=f'plugin "acme" failed to load: .*{cause}'):
        plugins.assigner("acme")
    assert [plugin.name for plugin in plugins.plugins() if plugin.fault] == ["acme"]
    assert plugins.assigner("tbcn")
    assert 'plugin "acme" (acme 1.0) failed to load' in posetfleet("plugins").stdout


def test_two_plugins_with_one_name_are_not_chosen_between(install):
    for vendor in ("acme", "zenith"):
        install(vendor, OFFER.format('{"auction": list}'))
    with pytest.raises(PluginError, match=r"both acme .* and zenith"):
        Registry().assigner("auction")


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(PluginError, match=r'unknown assigner "tcbn" \(did you mean "tbcn"'):
        Registry().assigner("tcbn")


def test_an_extra_plugin_goes_first_and_stays_in_its_own_registry():
    class Extra:
        """A plugin that adds to the bundled ones."""

        @hookimpl
        def posetfleet_assigners(self):
            return {"tbcn": lambda: "mine", "broken": lambda: 1 / 0}

    assert Registry(Extra()).assigner("tbcn") == "mine"
    assert Registry().assigner("tbcn") != "mine"
    with pytest.raises(PluginError, match='"broken" cannot start: ZeroDivisionError'):
        Registry(Extra()).assigner("broken")


def test_the_command_line_has_the_registrys_defaults():
    assert options.DEFAULT_TRANSLATOR == registry.DEFAULT_TRANSLATOR
    assert options.DEFAULT_ASSIGNER == registry.DEFAULT_ASSIGNER
