"""Each party keeps to the lanes that it may take and fits through, and goes round failed and paused robots."""

import math

import pytest

from orchestrator.model.events import RobotFailed, RobotPaused, RobotRecovered, Submitted
from orchestrator.state.obstructions import obstructed
from tests.assigners.problems import problem_of
from tests.core.driver import Driver
from tests.ring import Trace, at, judged, play, ring, robots, simulation, submit
from tests.ways import limited

ROUND = ["d", "e", "f", "c"]
PAIR = robots(c1="carrier a", c2="carrier a")


def amended(*formulas, events=(), **keys):
    """As `play`, with every plan amended rather than made again."""
    tasks = {f"t{number}": formula for number, formula in enumerate(formulas, start=1)}
    running = simulation(ring(tasks=tasks, events=list(events), **keys))
    running.engine.amend_above(0)
    return judged(Trace(running.engine.scenario, running.run()))


either_way = pytest.mark.parametrize("run", [play, amended])


def test_of_parallel_lanes_each_member_takes_the_quickest_that_it_may():
    lanes = [
        {"from": "a", "to": "b", "length": 10, "only": ["carrier"]},
        {"from": "a", "to": "b", "length": 15, "only": ["handy"], "speed_limit": 0.5},
    ]
    problem = problem_of(ring(lanes=lanes, robots=robots(c1="carrier a", h1="handy a", s1="scout a"), tasks={}))
    assert [problem.drive_time("a", "b", team) for team in ([0], [1], [0, 1], [2])] == [10, 30, 30, math.inf]
    assert len(set(problem.mobility.tolist())) == 3


def test_travel_times_keep_to_speed_limits():
    problem = problem_of(ring(**limited(lanes={"a b": {"speed_limit": 0.5}}), tasks={}))
    assert [problem.travel_time("a", "b", speed) for speed in (0.25, 1, 5)] == [40, 20, 10]
    assert problem.travel_times(["a", "c"], ["b"], 1.0).tolist() == [[20, 10]]


@pytest.mark.parametrize(
    ("keys", "formula", "cause"),
    [
        (limited({"b": 1}), "F move(box1, a, room)", "region b holds only 1 robot, which leaves a team of 2 no way"),
        (limited(lanes={"b room": {"capacity": 1}}), "F move(box1, a, room)", "lane b-room holds only 1 robot"),
        ({"zones": {"door": {"lanes": [["room", "b"]]}}}, "F move(box1, a, room)", "zone door holds only 1 robot"),
        (limited(lanes={"b room": {"only": ["cleaner"]}}), "F scan(room)", "lane b-room is only for cleaner"),
        (limited({"c": 1}), "F lift(c)", "needs room for 2 robots at once, but region c holds only 1 robot"),
        (limited({"c": 1}), "F(scan(c) & mop(c))", "region c holds only 1 robot"),
        (limited({"c": 1}), "F(scan(c) & at(m1, c))", "region c holds only 1 robot"),
        (limited({"c": 1}), "F(at(scout, c) & at(cleaner, c))", "region c holds only 1 robot"),
        ({"zones": {"z": {"regions": ["c", "f"]}}}, "F(scan(c) & mop(f))", "zone z holds only 1 robot"),
    ],
)
def test_a_task_with_no_way_or_room_is_rejected_with_the_place_named(keys, formula, cause):
    reason = play(formula, **keys).reason("t1", "rejected")
    assert cause in reason
    assert "gave up" not in reason


def test_a_team_is_rejected_if_its_members_share_no_way():
    keys = limited(lanes={"a b": {"only": ["carrier"]}, "d a": {"only": ["handy"]}})
    trace = play("F move(box1, a, c)", robots=robots(c1="carrier a", h1="handy a"), **keys)
    assert "lane a-b is only for carrier" in trace.reason("t1", "rejected")


def test_one_robot_may_be_both_the_team_and_a_presence():
    assert play("F(scan(c) & at(scout, c))", **limited({"c": 1})).makespan == 30


def test_a_team_that_stays_put_comes_one_by_one_through_a_narrow_way():
    assert play("F lift(room)", **limited({"b": 1})).state("t1") == "completed"


@either_way
def test_a_substitute_is_one_that_may_take_the_way(run):
    fleet = robots(c1="carrier a", c2="carrier a", h1="handy a", c3="carrier f")
    keys = limited(lanes={"b room": {"only": ["carrier"]}})
    trace = run("seq(scan(a), move(box1, a, room))", events=[at(1, "robot_failed", robot="c2")], robots=fleet, **keys)
    assert set(trace.run("move").team) == {"c1", "c3"}


@either_way
@pytest.mark.parametrize("event", ["robot_failed", "robot_paused"])
def test_work_goes_to_a_robot_that_can_get_round_a_stopped_one(run, event):
    fleet = robots(s1="scout room", s2="scout d", m1="cleaner b", m2="cleaner a")
    trace = run("seq(mop(a), scan(c))", events=[at(0, event, robot="m1")], robots=fleet, **limited({"b": 1}))
    assert (trace.run("scan").team, trace.route("s2")) == ({"s2": "scan"}, ["e", "f", "c"])


@either_way
@pytest.mark.parametrize(
    ("fault", "words", "end"),
    [
        ("robot_failed", "has failed", at(50, "robot_recovered", robot="m1") | {"at": "f"}),
        ("robot_failed", "has failed", at(50, "robot_moved", robot="m1") | {"at": "f"}),
        ("robot_failed", "has failed", at(50, "robot_left", robot="m1")),
        ("robot_paused", "is paused", at(50, "robot_unpaused", robot="m1")),
    ],
)
def test_tasks_behind_a_stopped_robot_name_it_and_go_on_when_it_is_out_of_the_way(run, fault, words, end):
    events = [at(1, fault, robot="m1"), submit(2, "t2", "F mop(d) & F scan(b)"), end]
    fleet = robots(s1="scout a", m1="cleaner b", m2="cleaner d")
    trace = run("seq(scan(a), scan(room))", events=events, robots=fleet, **limited({"b": 1}))
    assert f"m1 {words} and holds region b" in trace.reason("t1", "blocked")
    assert f"m1 {words} and holds region b" in trace.reason("t2", "waiting")
    assert set(trace.states().values()) == {"completed"}


@either_way
def test_a_team_goes_round_a_failed_robot_that_leaves_room_for_only_one(run):
    fleet = PAIR | robots(m1="cleaner b", s1="scout a")
    events = [at(1, "robot_failed", robot="m1")]
    formulas = "seq(scan(a), move(box1, a, c))", "seq(scan(a), scan(room))"
    trace = run(*formulas, events=events, robots=fleet, **limited({"b": 2}))
    assert (trace.route("c1"), trace.route("s1")) == (ROUND, ["b", "room"])


@either_way
def test_a_team_is_blocked_where_a_failed_robot_leaves_it_no_room_to_gather(run):
    fleet = robots(c1="carrier a", m1="cleaner a", s1="scout a", s2="scout c")
    events = [at(1, "robot_failed", robot="s2")]
    trace = run("seq(scan(a), lift(c))", events=events, robots=fleet, **limited({"c": 2}))
    assert "s2 has failed and holds region c" in trace.reason("t1", "blocked")


def test_a_reason_names_the_robots_on_each_way_round():
    events = [at(1, "robot_failed", robot="m1"), at(1, "robot_failed", robot="m2"), submit(2, "t1", "F scan(c)")]
    trace = play(
        events=events, robots=robots(s1="scout a", m1="cleaner b", m2="cleaner e"), **limited({"b": 1, "e": 1})
    )
    assert all(f"{cause} has failed" in trace.reason("t1", "waiting") for cause in ("m1", "m2"))


def test_the_robot_in_the_way_is_named_however_many_others_have_failed():
    fleet = robots(**{f"s{number}": "scout a" for number in range(1, 7)}, m1="cleaner b")
    events = [at(1, "robot_failed", robot=name) for name in fleet if name != "s6"]
    trace = play(events=[*events, submit(2, "t1", "F scan(room)")], robots=fleet, **limited({"b": 1}))
    assert "m1 has failed and holds region b, which leaves s6 no way to room" in trace.reason("t1", "waiting")


def causes(driver, size=1):
    return {ends: str(cause) for ends, cause in obstructed(driver.scenario.site, driver.engine.state, size).items()}


def test_a_robot_that_fails_on_a_wide_lane_obstructs_only_those_that_would_meet_it():
    driver = Driver(robots=robots(s1="scout a"), **limited(lanes={"a b": {"capacity": 2}}))
    driver.tell(Submitted("t1", "F scan(b)"))
    driver.tell(RobotFailed("s1"))
    assert causes(driver) == {("b", "a"): "s1 has failed and holds lane a-b"}
    assert causes(driver, 2).keys() == {("a", "b"), ("b", "a")}
    driver.tell(RobotRecovered("s1", "a"))
    assert not causes(driver, 2)


def test_a_zone_can_be_left_and_crossed_by_those_inside():
    driver = Driver(robots=robots(s1="scout c"), zones={"z": {"regions": ["c", "f"]}})
    driver.tell(RobotFailed("s1"))
    assert causes(driver).keys() == {("b", "c"), ("e", "f")}


def test_a_paused_robot_obstructs_the_end_of_its_lane_with_its_team():
    driver = Driver(robots=PAIR, **limited({"a": 2, "b": 2}))
    driver.tell(Submitted("t1", "F move(box1, a, c)"))
    driver.done("c1")
    driver.done("c2")
    driver.tell(RobotPaused("c1"))
    assert {end for _, end in causes(driver)} == {"b"}
    assert causes(driver)["a", "b"] == "c1 is paused and holds region b and c2 waits for paused c1 and holds region b"


def parked(fleet, parking, **lanes):
    keys = limited(dict.fromkeys(parking, 1), lanes)
    for region in parking:
        keys["regions"][region]["parking"] = True
    trace = play(events=[at(1, "alarm_raised")], robots=robots(**fleet), **keys)
    return {name: (trace.route(name) or [None])[-1] for name in fleet}


def test_the_alarm_gives_scarce_parking_to_the_nearest_and_leaves_the_others():
    fleet = {"s1": "scout d", "s2": "scout b", "s3": "scout f"}
    assert parked(fleet, ["room", "f"]) == {"s1": None, "s2": "room", "s3": None}


def test_the_alarm_parks_each_robot_where_its_type_may_go():
    fleet = {"s1": "scout b", "m1": "cleaner a"}
    assert parked(fleet, ["room", "f"], **{"b room": {"only": ["cleaner"]}}) == {"s1": "f", "m1": "room"}
