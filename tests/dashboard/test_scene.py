import json
import math
from itertools import combinations

import pytest

from orchestrator.model.adapter import Telemetry
from orchestrator.scenario import read_scenario
from orchestrator.service.dashboard.report import Recorder
from orchestrator.service.dashboard.runs import Estimates
from orchestrator.service.dashboard.scene import Painter
from orchestrator.service.dashboard.site import describe
from orchestrator.service.publisher import Snapshot
from orchestrator.state.state import State
from tests.random_scenarios import random_scenario
from tests.ring import at, ring, robots, simulation

from .site import delivery_ring


class Recording:
    def __init__(self, document, **options):
        running = simulation(document, **options)
        recorder = Recorder(running.engine.scenario)
        running.on_changes = lambda changes: recorder.record(running.clock.now(), changes, running.engine)
        self.lines, self.state = running.run(), running.engine.state
        self.frames = json.loads(json.dumps(recorder.frames, allow_nan=False))

    def section(self, name, t=math.inf):
        entries = {}
        for _, patch in (frame for frame in self.frames if frame[0] <= t):
            entries |= patch.get(name, {})
        return {key: entry for key, entry in entries.items() if entry is not None}


def test_a_region_is_banned_for_just_as_long_as_a_task_or_rule_bans_it():
    tasks = {"t": "F(scan(b) & !at(cleaner, c) U mop(f))"}
    recording = Recording(ring(tasks=tasks, rules={"quiet": "G !at(carrier, room)"}))

    def bans(t):
        return {(ban["who"], ban["region"]): ban["why"] for ban in recording.section("bans", t).values()}

    assert bans(9) == bans(math.inf) == {("carrier", "room"): "rule quiet"}
    assert bans(11)["cleaner", "c"] == "task t, until mop(f) has finished"


def test_a_ban_on_any_robot_is_shown_in_words_and_routes_go_round_it():
    recording = Recording(ring(tasks={"t": "F scan(c)"}, rules={"wet": "G !at(_, b)"}))
    assert list(recording.section("bans", 0).values()) == [{"region": "b", "who": "robots", "why": "rule wet"}]
    assert recording.section("robots", 0)["s1"]["route"] == ["d", "e", "f", "c"]


def test_a_route_goes_round_a_banned_region_as_the_robot_does():
    recording = Recording(ring(tasks={"t": "!at(scout, b) U scan(c)"}))
    driven = [line["at"] for line in recording.lines if line["event"] == "arrived"]
    assert recording.section("robots", 0)["s1"]["route"] == driven == ["d", "e", "f", "c"]
    assert recording.section("robots", 15)["s1"]["lane"] == {"to": "e", "since": 10, "seconds": 10}


def test_a_run_keeps_its_planned_times_beside_its_actual_ones():
    recording = Recording(ring(tasks={"t": "F scan(c)"}), jitter=0.5, seed=1)
    assert [bar["planned"] for bar in recording.section("plan", 0).values()] == [[20, 30]]
    (bar,) = recording.section("runs").values()
    times = [round(line["t"], 2) for line in recording.lines if line["event"] in ("started", "finished")]
    assert bar["planned"] == [20, 30] != times == [bar["start"], bar["end"]]
    assert recording.section("plan") == {}


def test_an_interrupted_run_has_no_team_until_another_takes_it_up():
    fleet, events = robots(s1="scout c", s2="scout a"), [at(4, "robot_failed", robot="s1")]
    recording = Recording(ring(tasks={"t": "F scan(c)"}, robots=fleet, events=events))
    assert [bar["team"] for bar in recording.section("runs", 5).values()] == [[]]
    assert [bar["team"] for bar in recording.section("plan", 5).values()] == [["s2"]]
    assert [(bar["team"], bar["start"]) for bar in recording.section("runs").values()] == [(["s2"], 24)]


def test_a_load_stays_with_its_failed_robot_until_a_person_takes_it_off():
    events = [at(8, "robot_failed", robot="c1"), at(20, "robot_unloaded", robot="c1", at="b")]
    recording = Recording(delivery_ring(tasks={"t": "F deliver(box1, a, c)"}, events=events))

    def aboard(t):
        loads = {name: robot["load"] for name, robot in recording.section("robots", t).items() if "load" in robot}
        return loads, recording.section("objects", t)["box1"]["carrier"]

    assert aboard(2)[0] == {}
    assert aboard(5) == aboard(10) == ({"c1": "box1"}, "c1")
    assert aboard(20) == aboard(math.inf) == ({}, None)


def test_a_broken_task_may_be_retried_and_one_that_waits_for_a_robot_may_not():
    tasks = {"held": "at(m1, a) U scan(c)", "stuck": "F move(box1, a, c)"}
    events = [at(2, "robot_moved", robot="m1", at="b"), at(2, "robot_failed", robot="c1")]
    shown = Recording(ring(tasks=tasks, events=events)).section("tasks")
    assert {name: (task["state"], "retry" in task) for name, task in shown.items()} == {
        "held": ("blocked", True),
        "stuck": ("blocked", False),
    }


def test_the_poset_has_shared_subtasks_opposed_pairs_and_the_orders_between_tasks():
    tasks = {"one": "!mop(c) U scan(c)", "two": "F mop(c) & F(scan(c) & !lift(d)) & F lift(d)"}
    subtasks = Recording(ring(tasks=tasks)).section("subtasks", 0)
    ids = {subtask["lines"][0]: name for name, subtask in subtasks.items()}
    assert len(subtasks) == 3 and subtasks[ids["scan(c)"]]["tasks"] == ["one", "two"]
    assert subtasks[ids["mop(c)"]]["after"] == {ids["scan(c)"]: True}
    assert subtasks[ids["scan(c)"]]["opposed"] == [ids["lift(d)"]]


@pytest.mark.parametrize("seed", range(6))
def test_the_patches_of_a_stormy_simulation_add_up_to_its_end(seed):
    recording = Recording(random_scenario(seed, True), seed=seed, jitter=0.3)
    robots = {name: robot["at"] for name, robot in recording.section("robots").items()}
    assert robots == {name: robot.at for name, robot in recording.state.robots.items()}
    for section, key, event in (("runs", "run", "started"), ("tasks", "task", "submitted")):
        assert recording.section(section).keys() == {line[key] for line in recording.lines if line["event"] == event}


def test_a_robot_shows_what_it_says_of_its_battery_and_connection():
    scenario = read_scenario(ring())
    telemetry = {"s1": Telemetry("s1", battery=41.6), "m1": Telemetry("m1", online=False, battery=math.nan)}
    shown = Painter(scenario, Estimates()).paint(Snapshot(State(dict(scenario.robots)), (), {}), telemetry)["robots"]
    assert {name: robot["battery"] for name, robot in shown.items() if "battery" in robot} == {"s1": 42}
    assert [name for name, robot in shown.items() if robot.get("offline")] == ["m1"]


@pytest.mark.parametrize("surveyed", [[], ["a"], ["a", "b", "f"]])
def test_regions_without_coordinates_get_places_of_their_own_and_the_others_stay(surveyed):
    document = ring()
    given = {name: document["regions"][name] for name in surveyed}
    document["regions"] = {name: given.get(name, {}) for name in [*document["regions"], "island"]}
    document["lanes"] = [lane | {"length": 10} for lane in document["lanes"]]
    places = {region["name"]: (region["x"], region["y"]) for region in describe(read_scenario(document))["regions"]}
    assert all(places[name] == (point["x"], point["y"]) for name, point in given.items())
    gaps = [math.dist(*pair) for pair in combinations(places.values(), 2)]
    assert min(gaps) > max(gaps) / 12
