import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from orchestrator.scenario import HOSPITAL, load_scenario
from orchestrator.scenario.schema import scenario_schema

from .clinic import CLINIC, edited

ROOT = Path(__file__).parents[2]
PUBLISHED = json.loads((ROOT / "schemas/scenario.schema.json").read_text())


def faults(text):
    return list(Draft202012Validator(PUBLISHED).iter_errors(YAML(typ="safe").load(text)))


def test_the_published_schema_is_current():
    Draft202012Validator.check_schema(PUBLISHED)
    assert scenario_schema() == PUBLISHED, "run `make schemas`"


@pytest.mark.parametrize("file", [HOSPITAL, HOSPITAL.with_name("starter.yaml"), HOSPITAL.with_name("experiment.yaml")])
def test_the_bundled_scenarios_load_and_fit_the_schema(file):
    assert load_scenario(file).tasks
    assert not faults(file.read_text(encoding="utf-8"))


@pytest.mark.parametrize(("old", "new"), [("speed", "sped"), ("12.5", "-1"), ("t: 5, ", ""), ("_appeared", "_moved")])
def test_the_schema_shows_an_editor_a_mistake(old, new):
    assert not faults(CLINIC)
    assert faults(edited(old, new))


def test_the_example_in_the_reference_loads(load):
    page = (ROOT / "docs/scenario.md").read_text(encoding="utf-8")
    assert load(page.split("```yaml\n")[1].split("```")[0]).schedules


def test_the_schema_takes_durations_and_the_keys_of_everyday_orders():
    text = edited("seconds: 4", "seconds: 1h30m, unload: 5 min").replace("priority: 2", "robots: [r1]")
    text += "  - {t: 5m, event: alarm_raised}\n  - {t: 9, event: changed, task: t1, deadline: null}\npatience: 2h\n"
    assert not faults(text + "schedules: {s: {formula: F scan(lab), every: 1d, deadline: '14:30', skip_if_open: true}}")
    assert faults(text.replace("2h", "soon"))
