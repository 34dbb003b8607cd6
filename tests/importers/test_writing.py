import json

import pytest
from ruamel.yaml import YAML

from orchestrator.scenario import load_scenario

PLANT = "plant.xml"
FLEET = """# Our fleet
robot_types: {tug: &tug {actions: [pull]}, spare: *tug}   # two kinds
behaviors:
  tow: {needs: {pull: 1}}
robots: {r1: {type: tug, at: press}}
tasks:
  t: !tow(101) U tow(press)
"""
OLD_SITE = "regions:\n  a: {x: 0, y: 0}\n# between\n  b: {x: 1, y: 0}\nlanes:\n- {from: a, to: b}\n"


@pytest.mark.parametrize(
    "name", ["no", "007", "1e3", "~", "a: b", "#1", "!x", "{a}", "it's", "a\\b", "門", "<<", "- x"]
)
def test_any_name_is_read_back_as_it_was_even_by_yaml_1_1(run_import, name):
    def save(text):
        return text.replace('"Café"', json.dumps(name)).encode()

    halls = run_import("halls.json", save=save)
    assert (name, "a") in halls.ways
    assert name in YAML(typ="safe", pure=True).load(f"%YAML 1.1\n---\n{halls.text}")["regions"]


def test_a_label_cannot_break_out_of_its_comment(run_import):
    halls = run_import("halls.json", {"Goods in": "x\\nrules: {a: G false}\\u2028y"})
    assert "# s1 (x rules: {a: G false} y)\n" in halls.text


def test_the_example_that_it_prints_completes_the_scenario(run_import):
    plant = run_import(PLANT)
    plant.out.write_text(plant.text + plant.said.partition("For example:\n")[2], encoding="utf-8")
    assert load_scenario(plant.out).tasks[0].formula == "F inspect(press)"


def test_only_the_site_of_an_existing_scenario_is_replaced_and_a_copy_is_kept(run_import, tmp_path):
    old = f"# Plant 2\nformat: 1\n{OLD_SITE}\n{FLEET}"
    (tmp_path / "site.yaml").write_text(old)
    (tmp_path / "site.yaml").chmod(0o600)
    (tmp_path / "site.yaml.bak").write_text("older")
    plant = run_import(PLANT)
    assert plant.text == f"# Plant 2\n{run_import(PLANT, out='new.yaml').text}\n{FLEET}"
    assert (tmp_path / "site.yaml.bak").read_text() == "older"
    assert (tmp_path / "site.yaml.bak1").read_text() == old
    assert plant.out.stat().st_mode & 0o777 == 0o600
    assert "Next, run" in plant.said


@pytest.mark.parametrize("head", ["", "---\nformat: 1\n", "regions:\n", "lanes: []\n", "format: 1\nregions: {}\n"])
def test_whichever_keys_are_missing_are_added(run_import, tmp_path, head):
    (tmp_path / "site.yaml").write_text(head + FLEET.rstrip())
    plant = run_import(PLANT)
    assert FLEET.partition("\n")[2] in plant.text
    assert load_scenario(plant.out).site == run_import(PLANT, out="new.yaml").site


def test_importing_again_changes_nothing(run_import, tmp_path):
    assert run_import(PLANT).text == run_import(PLANT).text
    assert sorted(path.name for path in tmp_path.iterdir()) == ["map", "site.yaml"]


def test_a_json_scenario_stays_json(run_import, tmp_path):
    (tmp_path / "site.json").write_text('{"format": 1, "rules": {"r": "G !at(tug, 101)"}}')
    plant = run_import(PLANT, out="site.json")
    assert json.loads(plant.text)["rules"] == {"r": "G !at(tug, 101)"}
    assert json.loads(plant.text)["regions"]["Tür"] == {"x": 3, "y": 4}


def test_what_does_not_fit_the_map_is_pointed_out(run_import, tmp_path):
    (tmp_path / "site.yaml").write_text(f"format: 1\n{OLD_SITE}{FLEET.replace('at: press', 'at: a')}")
    assert 'robot r1: at: unknown region "a"' in run_import(PLANT).said


@pytest.mark.parametrize(
    "content",
    [
        "Dear diary",
        "levels: {}",
        "format: 2",
        "format: 1\nrobots: [",
        "{format: 1, regions: {a: {}}, robots: {}}",
        "format: 1\nregions: {a: &here {x: 1, y: 1}}\nadapters: {mine: *here}",
    ],
)
def test_a_file_that_would_lose_something_is_left_alone(run_import, tmp_path, content):
    (tmp_path / "site.yaml").write_text(content)
    plant = run_import(PLANT)
    assert (plant.status, plant.out.read_text()) == (2, content)
    assert plant.complaint.startswith("site.yaml")


@pytest.mark.parametrize(("out", "cause"), [("map", "the map itself"), (".", "not a file"), ("no/s.yaml", "No such")])
def test_an_impossible_place_to_write_is_refused(run_import, out, cause):
    plant = run_import(PLANT, out=out)
    assert plant.status == 2
    assert cause in plant.complaint
