import json
from datetime import UTC, datetime

import pytest
from ruamel.yaml import YAML

from orchestrator.model.events import ObjectAppeared, Submitted
from orchestrator.model.fleet import Behavior, Object, Robot, RobotType
from orchestrator.model.scenario import Recurrence, Scripted, Template
from orchestrator.model.site import Lane, Region

from .clinic import CLINIC, edited


def test_every_key_reaches_the_model(load):
    scenario = load(CLINIC)
    assert [*scenario.site.regions.values()][1:] == [Region("Floor 2", 3, 4, "upstairs"), Region("lab")]
    assert scenario.site.lanes == (Lane("Gänge", "Floor 2", 5), Lane("lab", "Gänge", 12.5, one_way=True))
    assert scenario.robot_types == {"porter": RobotType("porter", frozenset({"carry", "scan"}), 1.5)}
    assert scenario.behaviors["move"] == Behavior("move", {"carry": 1}, frozenset({"bed"}), 4, False, False)
    assert scenario.robots == {"r1": Robot("r1", "porter", "lab")}
    assert scenario.objects == {"bed1": Object("bed1", "bed", "lab")}
    assert scenario.tasks == (
        Submitted("t1", 'F scan("Floor 2")'),
        Submitted("t2", "!at(bed, Gänge) U scan(lab)", 2, 60),
    )
    assert scenario.rules == {"quiet": "G !move(bed1, Gänge)"}
    assert scenario.templates == {"fetch": Template("fetch", "F move($object, $at, $goal)", "bed")}
    assert scenario.events == (Scripted(5, ObjectAppeared("bed2", "bed", "lab", {"goal": "Gänge"})),)


def test_a_plugin_gets_its_settings_as_plain_json(load):
    options = '{serial: 007, version: 2.1.0, port: 1883, gain: 0.5, on: true, text: "12", url: mqtt://host:1}'
    scenario = load(edited("at: lab}", f"at: lab, adapter: acme, options: {options}}}") + "adapters:\n  acme:\n")
    expected = {"serial": "007", "version": "2.1.0", "port": 1883, "gain": 0.5, "on": True, "text": "12"}
    assert scenario.robots["r1"].options == expected | {"url": "mqtt://host:1"}
    assert {type(value) for value in scenario.robots["r1"].options.values()} == {str, int, float, bool}
    assert scenario.adapters == {"acme": {}}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 1", "format: 2", '1: format: this release reads format 1, but found "2"'),
        ("format: 1\n", "", '1: the key "format" is missing'),
        ("behaviors:", "behaviours:", '12: unknown key "behaviours" (did you mean "behaviors"?)'),
        ("speed:", "sped:", '10: robot type porter: unknown key "sped" (did you mean "speed"?)'),
        ("x: 0", "x:0", '3: region Gänge: unknown key "x:0"; put a space after the colon'),
        ("12.5", "12,5", '8: lane 2: unknown key "5"; a comma ends a value'),
        ("  t2:", "  t1:", '21: tasks: duplicate key "t1", first on line 20'),
        ("  lab:", "  Ga\u0308nge:", "5: region Gänge: duplicate name"),
        ("  lab:", "  lab:\n  _:", "6: region _: in a formula _ means"),
        ("x: 0, ", "", "3: region Gänge: give both x and y"),
        ("x: 0", "x: .nan", "3: region Gänge: x: expected a number"),
        ("x: 0", "x: 1e999", "3: region Gänge: x: expected a finite number"),
        ("x: 0", "x: true", "3: region Gänge: x: expected a number"),
        ("to: Floor 2", "to: floor2", '7: lane 1: to: unknown region "floor2" (did you mean "Floor 2"?)'),
        ("to: Floor 2", "to: Gänge", "7: lane 1: it leads from"),
        (", length: 12.5", "", '8: lane 2: "lab" has no x and y'),
        ("12.5", "-1", "8: lane 2: length: cannot be negative"),
        ("one_way: true", "one_way: maybe", "8: lane 2: one_way: expected true or false"),
        ("speed: 1.5", "speed: 0", "10: robot type porter: speed: must be greater than 0"),
        ("[bed]\n", "[bed, porter]\n", '11: object type 2: "porter" is also the name of a robot type'),
        ("[bed]\n", "{bed: 1}\n", "11: object_types: expected a list, found a mapping"),
        ("{scan: 1}", "{scan: 1.5}", "13: behaviour scan: needs.scan: expected a whole number"),
        ("{scan: 1}", "{}", "13: behaviour scan: needs: a behaviour needs at least one robot"),
        *(("  scan:", f"  {word}:", f'13: behaviour {word}: "{word}" is a word of') for word in ("F", "at", "seq")),
        ("object: [bed]", "object: [beds]", '14: behaviour move: object: unknown object type "beds"'),
        ("type: porter", "type: potter", '16: robot r1: type: unknown robot type "potter"'),
        (", at: lab}", "}", '16: robot r1: the key "at" is missing'),
        ("  r1:", '  "r\\e1":', r"16: robot r\x1b1: the name"),
        ("  bed1:", "  r1:", '18: object r1: "r1" is also the name of a robot'),
        ("U scan(lab)", "U scan(lob)", '22: task t2: unknown region "lob" (did you mean "lab"?)'),
        ("priority: 2", "priority: 2,5", '23: task t2: priority: expected a number, found "2,5"; write with a decimal'),
        ("deadline: 60", "deadline: 1:30", "24: task t2: deadline: a scenario can start at any hour"),
        ('F scan("Floor 2")', "{formula: F move(bed1, lab)}", '20: task t1: this "(" is not closed: inside { }'),
        ("G !move", "F move", "26: rule quiet: a rule is a prohibition under G"),
        ("trigger: bed", "trigger: cot", '28: template fetch: trigger: unknown object type "cot"'),
        ("F move($", "F mvoe($", '28: template fetch: unknown behaviour "mvoe"'),
        ("t: 5, ", "", '30: event 1: the key "t" is missing'),
        ("t: 5", "t: -5", "30: event 1: t: cannot be negative"),
        ("object_appeared", "object_apeared", '30: event 1: event: unknown outside event "object_apeared" (did you'),
        (", with: {goal: Gänge}", "", '30: event 1: template "fetch": no value for $goal'),
        ("goal: Gänge", "goal: moon", '30: event 1: template "fetch": unknown region "moon"'),
    ],
)
def test_a_mistake_is_reported_with_its_file_line_and_cause(refusal, old, new, message):
    assert refusal(edited(old, new)).startswith(f"site.yaml:{message}")


def test_a_mistake_in_json_has_its_line_too(refusal):
    text = json.dumps(YAML(typ="safe").load(CLINIC), indent="\t")
    line = text[: text.index('"speed"')].count("\n") + 1
    assert refusal(text.replace("1.5", "NaN"), "s.json").startswith(f"s.json:{line}: robot type porter: speed:")
    assert refusal(text.replace('"speed"', '"actions"'), "s.json").startswith(f"s.json:{line}: robot type porter: dup")
    assert "remove the comma" in refusal(text.replace("1.5", "1.5,"), "s.json")


def test_a_formula_may_name_what_the_script_brings_in(load):
    script = """\
  - {t: 9, event: submitted, task: t3, formula: "F move(bed2, lab) & F at(r2, lab)"}
  - {t: 8, event: robot_joined, robot: r2, type: porter, at: lab}
"""
    assert [entry.event.kind for entry in load(CLINIC + script).script][-2:] == ["robot_joined", "submitted"]


def test_an_event_that_may_not_apply_is_left_to_the_engine(load):
    script = """\
  - {t: 1, event: cancelled, task: never}
  - {t: 1, event: robot_failed, robot: nobody}
  - {t: 1, event: lane_closed, from: lab, to: Floor 2}
"""
    assert len(load(CLINIC + script).events) == 4


def test_a_schedule_repeats_a_formula_or_a_template(load):
    schedules = load(f"""{CLINIC}schedules:
  rounds: {{formula: F scan(lab), every: 600, priority: 3, deadline: 90}}
  mornings:
    template: fetch
    with: {{object: bed1, at: lab, goal: Floor 2}}
    cron: 30 6 * * MON-FRI
    timezone: Europe/Oslo
""").schedules
    assert schedules["rounds"] == Recurrence("rounds", "F scan(lab)", 600, None, 3, 90)
    assert schedules["mornings"].formula == 'F move("bed1", "lab", "Floor 2")'
    saturday = datetime(2026, 7, 4, tzinfo=UTC)
    assert schedules["mornings"].cron_after(saturday) == datetime(2026, 7, 6, 4, 30, tzinfo=UTC)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("", 'give either "every"'),
        ('every: 5, cron: "* * * * *"', 'give either "every"'),
        ("every: 0.001", "every: must be at least 1 second"),
        ('cron: "61 * * * *"', "cron: bad minute"),
        ('cron: "0 0 30 2 *"', "cron: bad day"),
        ('cron: "0 0 * * *", timezone: Europe/Olso', 'did you mean "Europe/Oslo"'),
        ("every: 5, template: fetch", "not both"),
    ],
)
def test_a_schedule_that_cannot_fire_is_refused(refusal, keys, cause):
    message = refusal(f"{CLINIC}schedules:\n  s: {{formula: F scan(lab), {keys}}}\n")
    assert message.startswith("site.yaml:32: schedule s: ")
    assert cause in message
