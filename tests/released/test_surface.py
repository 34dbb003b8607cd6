"""Whatever a release offered is still offered. snapshot.py records a release."""

from dataclasses import field, make_dataclass
from importlib import import_module
from importlib.util import find_spec

import pytest

from . import python
from .commands import commands
from .routes import busy_daemon, documented, metrics, routes
from .surface import RELEASES, breaches, released

SCRIPTS = ("orchestrator.cli.__main__", "orchestrator.store.migrations.env")  # importing one runs it

each_release = pytest.mark.parametrize("release", RELEASES)


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    with busy_daemon(f"sqlite:///{tmp_path_factory.mktemp('released')}/fleet.db") as running:
        yield running


def test_the_first_release_is_on_record():
    assert "0.1.0" in RELEASES


@each_release
def test_every_command_keeps_its_arguments_flags_and_defaults(release):
    assert breaches(released(release, "commands"), commands()) == []


@each_release
def test_every_route_keeps_its_parameters_statuses_and_fields(release, daemon):
    assert breaches(released(release, "routes"), routes(daemon)) == []


@each_release
def test_every_metric_keeps_its_type_labels_and_buckets(release, daemon):
    assert breaches(released(release, "metrics"), metrics(daemon)) == []


@each_release
def test_every_entry_point_and_bundled_plugin_keeps_its_name(release):
    assert breaches(released(release, "plugins"), python.plugins()) == []


@each_release
def test_every_hook_and_public_name_keeps_its_signature(release):
    promised = released(release, "python")
    assert breaches(promised, python.python(promised)) == []


@each_release
def test_every_module_can_still_be_imported(release):
    names = released(release, "modules")["modules"]
    assert [name for name in names if not (find_spec(name) if name in SCRIPTS else import_module(name))] == []


def record(*columns):
    return {"Lane": list(python.facts(make_dataclass("Lane", columns, frozen=True)))}


def optional(name, default=0):
    return name, int, field(default=default)


@pytest.mark.parametrize(
    ("columns", "breach"),
    [
        (["a", optional("b"), optional("c")], None),
        ([optional("a"), optional("b")], None),
        (["a", optional("c"), optional("b")], "Lane has lost: 1: b"),
        (["a", optional("c")], "Lane has lost: keyword b"),
        (["a", optional("b", 1)], "Lane has lost: b = 0"),
        (["a", optional("b"), ("c", int, field(kw_only=True))], "Lane now requires c"),
    ],
)
def test_a_record_may_only_gain_optional_fields_at_its_end(columns, breach):
    found = breaches(record("a", optional("b")), record(*columns))
    assert breach in found if breach else found == []


@pytest.mark.parametrize(
    ("properties", "required", "expected"),
    [
        ({"a": "string", "b": "number"}, ["a"], []),
        ({"a": "string", "b": "number"}, ["a", "b"], ["PUT /x body now requires b"]),
        ({"a": ["null", "string"]}, ["a"], ["PUT /x 200 has lost: .a is string"]),
        ({"a": "string"}, [], ["PUT /x 200 has lost: .a is always there"]),
    ],
)
def test_a_route_may_neither_ask_for_more_nor_answer_with_less(properties, required, expected):
    def echo(properties, required):
        schema = {"properties": {name: {"type": kind} for name, kind in properties.items()}, "required": required}
        body = {"content": {"application/json": {"schema": schema}}}
        operation = {"requestBody": body, "responses": {"200": body}}
        return documented({"components": {"schemas": {}}, "paths": {"/x": {"put": operation}}})

    assert breaches(echo({"a": "string"}, ["a"]), echo(properties, required)) == expected
