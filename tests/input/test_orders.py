"""The keys of everyday orders: how they are read, refused, warned of and explained."""

import json
import math
from datetime import UTC, datetime
from pathlib import Path

import pytest

from orchestrator.model import events
from orchestrator.scenario import InputError, parse_change, parse_event, parse_schedule, parse_submission, read_scenario
from tests.ring import ring

from .clinic import CLINIC, edited
from .command import posetfleet

SCENARIO = read_scenario(ring(templates={"look": "F scan($where)"}))
FIELDS = {
    "priority": 3,
    "deadline": "5m",
    "robots": ["s1", "handy"],
    "same_robot": True,
    "not_before": 9,
    "preempt": True,
}
PARKING = edited("  lab:\n", "  lab: {parking: true}\n")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(command, text, *arguments):
    Path("site.yaml").write_text(text if isinstance(text, str) else json.dumps(text), encoding="utf-8")
    return posetfleet(command, "site.yaml", *arguments)


def scripted(*entries, text=CLINIC):
    return text + "".join(f"  - {{t: {t}, event: {entry}}}\n" for t, entry in enumerate(entries, 10))


def scheduled(keys):
    return CLINIC + f"schedules:\n  s: {{formula: F scan(lab), {keys}}}\n"


def test_a_tasks_fields_are_the_same_wherever_it_is_written():
    task = {"formula": 'F scan("a")'} | FIELDS
    event = {"event": "submitted", "task": "t"} | task
    scenario = read_scenario(ring(tasks={"t": task}, events=[{"t": 1} | event], schedules={"s": {"every": 60} | task}))
    schedules = scenario.schedules["s"], parse_schedule("s", {"every": 60} | task, SCENARIO)
    assert {
        scenario.tasks[0],
        scenario.events[0].event,
        parse_event(event, SCENARIO),
        parse_submission({"name": "t"} | task, SCENARIO),
        parse_submission({"name": "t", "template": "look", "with": {"where": "a"}} | FIELDS, SCENARIO),
        *(schedule.occurrence("t", datetime.now(UTC)) for schedule in schedules),
    } == {events.Submitted("t", 'F scan("a")', 3, 300, ("s1", "handy"), True, 9, True)}


def test_the_site_and_its_behaviours_keep_their_new_keys(load):
    scenario = load(PARKING.replace("seconds: 4", "unload: 0, confirm: yes") + "patience: 0")
    assert [region.parking for region in scenario.site.regions.values()] == [False, False, True]
    assert [(one.unload, one.confirm) for one in scenario.behaviors.values()] == [(None, False), (0, True)]
    assert (scenario.patience, load(CLINIC).patience) == (0, 3600)


def test_a_task_may_name_a_robot_that_joins_and_an_object_that_it_brings(load):
    text = edited('F scan("Floor 2")', '{formula: "F move(b9, lab)", robots: r2, objects: {b9: {type: bed, at: lab}}}')
    task = load(scripted("robot_joined, robot: r2, type: porter, at: lab", text=text.replace(", $goal", ""))).tasks[0]
    assert (task.robots, task.objects) == (("r2",), (events.ObjectAppeared("b9", "bed", "lab"),))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (edited("priority: 2", "robots: [r1, r11]"), '23: task t2: robots: unknown robot or robot type "r11"'),
        (edited("priority: 2", "robots: [bed1]"), '23: task t2: robots: unknown robot or robot type "bed1"'),
        (edited("priority: 2", "same_robot: r1"), "23: task t2: same_robot: expected true or false"),
        (edited("priority: 2", "not_before: 14:30"), "23: task t2: not_before: a scenario can start at any hour"),
        (edited("priority: 2", "objects: {b: {type: bed, at: moon}}"), "23: task t2: objects.b.at: unknown region"),
        (edited("priority: 2", "objects: {b: {type: bed, at: lab}}"), '23: task t2: objects.b: template "fetch": no'),
        (edited("priority: 2", "objects: {b: {at: lab}}"), '23: task t2: objects.b: the key "type" is missing'),
        (edited("seconds: 4", "unload: true"), "14: behaviour move: unload: expected a duration such as 90, 5m or"),
        (CLINIC + "patience: -1m", "31: patience: cannot be negative"),
        (CLINIC + "timezone: Europe/Olso", '31: timezone: unknown time zone "Europe/Olso" (did you mean "Europe/Oslo"'),
        (scheduled("every: 1h, robots: [potter]"), '32: schedule s: robots: unknown robot or robot type "potter" (did'),
        (scheduled("every: 0s"), "32: schedule s: every: must be at least 1 second"),
        (scheduled("every: 1h, objects: {}"), '32: schedule s: unknown key "objects"'),
        (scheduled("every: 1h, deadline: 2031-05-17T14:30"), "32: schedule s: deadline: a date fits one occurrence"),
        (scripted("submitted, task: t, formula: F scan(lab), robots: [x]"), "31: event 2: robots: unknown robot or"),
        (scripted("rule_added, rule: x, formula: F scan(lab)"), "31: event 2: rule x: a rule is a prohibition under G"),
        (scripted("rule_added, rule: x, formula: 'G !at(r9, lab)'"), "31: event 2: rule x: unknown robot, object or"),
        (scripted("rule_added, rule: x"), '31: event 2: the key "formula" is missing'),
        (scripted("robot_unloaded, robot: r1, at: moon"), '31: event 2: at: unknown region "moon"'),
        (scripted("changed, task: t1"), "31: event 2: nothing would change"),
        (scripted("alarm_raised, reason: fire"), '31: event 2: unknown key "reason"'),
    ],
    ids=lambda value: value[-25:],
)
def test_a_mistake_is_reported_with_its_file_line_and_cause(refusal, text, message):
    assert refusal(text).startswith(f"site.yaml:{message}")


def test_a_task_may_bring_an_object_only_while_its_name_is_free(load, refusal):
    brings = "submitted, task: t3, formula: F scan(lab), objects: {bed1: {type: bed, at: lab, with: {goal: lab}}}"
    assert refusal(scripted(brings)).startswith('site.yaml:31: event 2: objects.bed1: an object "bed1" exists')
    assert load(scripted("object_removed, object: bed1", brings)).events[-1].event.objects


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("F scan(a)", "a rule is a prohibition under G"),
        ("!at(scout, a)", "a rule is a prohibition under G"),
        ("G at(scout, a)", "prohibition"),
        ("G !at(scout, moon)", 'unknown region "moon"'),
        ("G !mop(moon)", 'unknown region "moon"'),
        ("G !at(a, scout)", "is a region, and that comes second"),
        ("G !move(box, a)", "is a type"),
    ],
)
def test_a_live_rule_that_is_no_prohibition_on_this_site_is_refused(formula, cause):
    with pytest.raises(InputError, match=f"^rule x: .*{cause}"):
        parse_event({"event": "rule_added", "rule": "x", "formula": formula}, SCENARIO)


def test_a_request_may_name_robots_and_objects_that_have_come_since_the_start():
    formula = "G(!at(newcomer, a) & !move(box9, a, c))"
    assert parse_event({"event": "rule_added", "rule": "x", "formula": formula}, SCENARIO).formula == formula
    assert parse_schedule("s", {"formula": "F at(newcomer, a)", "every": 5, "robots": "r9"}, SCENARIO).robots == ("r9",)


def test_a_change_leaves_alone_what_it_does_not_name():
    assert parse_change("t", {"preempt": False}, SCENARIO) == events.Changed("t", preempt=False)
    assert parse_change("t", {"deadline": None, "priority": None}, SCENARIO) == events.Changed("t", deadline=math.inf)


@pytest.mark.parametrize(
    ("body", "cause"),
    [({}, "nothing would change"), ({"formula": "true"}, "unknown key"), ({"priority": 0}, "greater than 0")],
)
def test_a_malformed_change_is_refused_with_the_cause(body, cause):
    with pytest.raises(InputError, match=cause):
        parse_change("t", body, SCENARIO)


@pytest.mark.parametrize(
    ("name", "keys", "cause"),
    [
        (" ", {"every": 5}, "name: a name cannot be empty"),
        ("s", {}, 'give either "every"'),
        ("s", {"cron": "61 * * * *"}, "cron: bad minute"),
        ("s", {"every": 5, "timezone": "UTC"}, "timezone: it applies only to"),
        ("s", {"every": 5, "formula": "F scan(moon)"}, "unknown region"),
    ],
)
def test_a_malformed_schedule_is_refused_with_the_cause(name, keys, cause):
    with pytest.raises(InputError, match=cause):
        parse_schedule(name, {"formula": "F scan(a)"} | keys, SCENARIO)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (scheduled("cron: 30 6 * * * *"), "32: schedule s: cron: of six fields the first is seconds, so this means"),
        (edited('scan("Floor 2")', "scan(lab, Gänge)"), "13: behaviour scan: scan is shared and goes from one place"),
        (edited("seconds: 10", "unload: 10"), "13: behaviour scan: scan is shared and goes from one place"),
        (
            edited("priority: 2", "not_before: 5m"),
            "24: task t2: deadline: the deadline counts from submission, and the task wai",
        ),
        (edited("priority: 2", "preempt: true"), "23: task t2: preempt: it goes only before tasks of lower priority"),
        (
            scheduled("every: 1h, robots: [cart]").replace("robot_types:\n", "robot_types:\n  cart: {actions: []}\n"),
            '33: schedule s: robots: "scan" needs 1 to "scan", and 0 of these robots can',
        ),
        (scripted("changed, task: t3, priority: 2"), '31: event 2: unknown task "t3"'),
        (scripted("retried, task: t3"), '31: event 2: unknown task "t3"'),
        (scripted("confirmed, robot: r1"), "31: event 2: no behaviour has `confirm: true`, so the event will be"),
        (scripted("robot_unloaded, robot: r1, at: lab"), "31: event 2: no behaviour has `unload`"),
        (scripted("rule_added, rule: quiet, formula: G !scan(lab)"), '31: event 2: rule "quiet" is in force by then'),
        (scripted(*["rule_removed, rule: quiet"] * 2), '32: event 3: unknown rule "quiet"'),
        (scripted("alarm_cleared"), "31: event 2: no alarm is raised by then"),
        (scripted("alarm_raised"), "31: event 2: no region has `parking: true`"),
        (scripted("alarm_raised", "alarm_raised", text=PARKING), "32: event 3: the alarm is raised already"),
    ],
    ids=lambda value: value[-25:],
)
def test_check_warns_of_an_order_that_cannot_do_what_was_meant(text, warning):
    result = run("check", text)
    assert result.exit_code == 0 and result.stdout.endswith(" 1 warning\n"), result.output
    assert result.stderr.startswith(f"warning: site.yaml:{warning}")


def test_check_has_no_doubt_about_orders_that_are_right():
    text = PARKING.replace("seconds: 10", "unload: 1, confirm: true, shared: false")
    text = scripted(
        *("rule_removed, rule: quiet", "rule_added, rule: quiet, formula: G !scan(lab)", "alarm_raised"),
        *("alarm_cleared", "confirmed, robot: r1", "robot_unloaded, robot: r1, at: lab", "cancelled, task: s-3600"),
        "submitted, task: t3, formula: 'F scan(lab, Gänge)', priority: 9, preempt: true, robots: porter",
        text=text,
    )
    assert run("check", text + "schedules: {s: {formula: F scan(lab), cron: 30 6 * * *}}").stderr == ""


def test_explain_says_what_a_tasks_other_fields_ask_for():
    task = {"formula": "F inspect(box2, c)", "objects": {"box2": {"type": "box", "at": "c"}}} | FIELDS
    assert run("explain", ring(tasks={"t": task}), "t").stdout.split("Terms\n  ")[1].split("\n  ") == [
        "Only the work of s1 or any handy counts for it.",
        "One and the same robot is in all its runs, and is the one in each presence of a type.",
        "It does not start before 9 s after its submission.",
        "It is due by 5 min after its submission.",
        "Its duration weighs 3 times as much as an ordinary task's.",
        "It goes before every task with a priority below 3, and may interrupt their runs if these are interruptible"
        " and have no load aboard.",
        "It brings the box box2, in c.\n",
    ]


def test_plan_keeps_to_a_tasks_robots_counts_unloading_and_names_what_starts_later():
    document = ring(
        behaviors={"deliver": {"needs": {"carry": 1}, "object": "box", "seconds": 3, "unload": "1m"}},
        tasks={
            "now": {"formula": "F deliver(p, a, c)", "robots": "c2", "objects": {"p": {"type": "box", "at": "a"}}},
            "later": {"formula": "F deliver(box1, a, b)", "not_before": "1h"},
        },
    )
    plan = json.loads(run("plan", document, "--json", "--budget", "0s").stdout)
    assert [one["runs"][0]["team"] for one in plan["subtasks"]] == [{"c2": "carry"}]
    assert (plan["makespan"], plan["tasks"]["later"]["state"]) == (3 + 20 + 60, "waiting")


def test_explain_takes_a_schedule():
    said = run("explain", scheduled("every: 2h, deadline: 14:30, skip_if_open: true"), "s").stdout
    assert "due by 14:30 (UTC)." in said and "every 2 h, unless its last occurrence is still open." in said


def test_explain_tells_of_unloading_confirmation_and_a_shared_trip():
    result = run("explain", edited("seconds: 10", "seconds: 3, unload: 5, confirm: true"), "F scan(lab, Gänge)")
    assert "3 s to load, the drive with the load aboard, and 5 s to unload; a person confirms the" in result.stdout
    assert result.stderr.startswith("warning: scan is shared")
