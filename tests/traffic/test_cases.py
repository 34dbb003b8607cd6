"""Small sites on which the best plan is known: who makes way, and which lanes a robot takes.

The other tests of traffic build their sites with the functions here.
"""

from itertools import pairwise

import pytest

from tests.ring import LANES, judged, ring, robots, simulate

NARROW = {"regions": 1, "lanes": 1}
RING = ", ".join(LANES)
SIDING = "a b c, b bay"
ONE_WAY = {"one_way": True}
BOX = {"box1": {"type": "box", "at": "a"}}


def site(chains, fleet, *formulas, **keys):
    """site("a b c, b bay", "s1 scout a, m1 cleaner b", ...) has lanes of 10 m along each chain, and tasks t1, t2, ...

    Every region and lane holds one robot. `regions`, `lanes` (by "a b"), `robot_types` and `behaviors` add keys to
    those that they name; any other key replaces the scenario's.
    """
    chains, lanes = [chain.split() for chain in chains.split(",")], keys.pop("lanes", {})
    ends = [pair for chain in chains for pair in pairwise(chain)]
    document = ring(
        capacity=NARROW,
        regions={name: {} for chain in chains for name in chain},
        lanes=[{"from": one, "to": other, "length": 10} | lanes.get(f"{one} {other}", {}) for one, other in ends],
        robots=robots(**dict(robot.split(maxsplit=1) for robot in fleet.split(","))),
        objects={},
        tasks={f"t{number}": formula for number, formula in enumerate(formulas, start=1)},
    )
    for key in ("regions", "robot_types", "behaviors"):
        for name, more in keys.pop(key, {}).items():
            document[key][name] = document[key].get(name, {}) | more
    return document | keys


def played(*description, **keys):
    """The verified trace of a `site`."""
    return judged(simulate(site(*description, **keys)))


def done(*description, **keys):
    """Likewise, where every task must complete."""
    trace = played(*description, **keys)
    assert trace.summary.all_done, trace.states()
    return trace


def ends(trace):
    return {line["task"]: line["t"] for line in trace.of("completed")}


def test_an_idle_robot_steps_aside():
    trace = done(SIDING, "s1 scout a, m1 cleaner b", "F scan(c)")
    assert (trace.route("m1"), trace.makespan) == (["bay"], 40)


def test_a_robot_that_is_not_in_the_way_stays():
    assert done(SIDING, "s1 scout a, m1 cleaner bay", "F scan(c)").route("m1") == []


def test_those_behind_an_idle_robot_make_way_too():
    trace = done("a b c, b bay deep", "s1 scout a, m1 cleaner b, c1 carrier bay", "F scan(c)")
    assert (trace.route("c1"), trace.route("m1"), trace.makespan) == (["deep"], ["bay"], 50)


def test_a_robot_backs_off_to_let_another_out_of_a_dead_end():
    assert done("left a right, a b c", "s1 scout a, m1 cleaner c", "F scan(c)").makespan == 70


def test_a_dead_end_is_emptied_however_deep_it_is():
    fleet = "s1 scout a, m1 cleaner x, c1 carrier y, c2 carrier z"
    assert done("a j x y z, j p q r", fleet, "F scan(z)").makespan == 110


def test_three_robots_shift_round_a_square():
    formula = "F(at(s1, b) & at(m1, c) & at(c1, d))"
    assert done("a b c d a", "s1 scout a, m1 cleaner b, c1 carrier c", formula).makespan == 30


def test_an_idle_robot_is_driven_on_round_a_one_way_loop():
    loop = dict.fromkeys(["a b", "b c", "c d", "d e", "e a"], ONE_WAY)
    trace = done("a b c d e a", "s1 scout a, m1 cleaner b", "F scan(d)", lanes=loop)
    assert (trace.route("m1"), trace.makespan) == (["c", "d", "e"], 50)


def test_nobody_makes_way_to_where_it_could_not_come_back_from():
    lanes = {"b pit": ONE_WAY, "b bay": {"length": 30}}
    assert done(f"{SIDING}, b pit", "s1 scout a, m1 cleaner b", "F scan(c)", lanes=lanes).route("m1") == ["bay"]


def test_a_task_may_send_a_robot_where_it_cannot_come_back_from():
    trace = done("a b c, b pit", "s1 scout a, m1 cleaner b", "F scan(c) & F mop(pit)", lanes={"b pit": ONE_WAY})
    assert trace.makespan == 40


def test_an_idle_robot_leaves_a_zone_that_another_needs():
    zones = {"hall": {"regions": ["p", "q"]}}
    assert done("a p b, x q y", "s1 scout a, m1 cleaner q", "F scan(b)", capacity={}, zones=zones).makespan == 40


def test_a_bystander_makes_room_for_a_team():
    fleet, wide = "c1 carrier a, c2 carrier a, s1 scout b", {"regions": 2, "lanes": 2}
    trace = done(SIDING, fleet, "F move(box1, a, c)", capacity=wide, objects=BOX)
    assert (trace.route("s1"), trace.makespan) == (["bay"], 30)


def test_a_team_takes_the_way_that_is_wide_enough():
    narrows = {"capacity": {}, "regions": {"b": {"capacity": 1}}}
    trace = done(RING, "c1 carrier a, c2 carrier a", "F move(box1, a, c)", objects=BOX, **narrows)
    assert trace.route("c1") == trace.route("c2") == ["d", "e", "f", "c"]


def test_a_lane_for_some_types_is_gone_round_by_the_others():
    lanes = {"a b": {"only": ["cleaner"]}}
    trace = done(RING, "s1 scout a, m1 cleaner a", "F scan(c)", "F mop(c)", capacity={}, lanes=lanes)
    assert ends(trace) == {"t1": 50, "t2": 40}


def test_the_robot_that_may_take_the_siding_is_the_one_that_does():
    trace = done(SIDING, "s1 scout a, m1 cleaner b", "F scan(c)", lanes={"b bay": {"only": ["scout"]}})
    assert "bay" in trace.route("s1") and trace.makespan == 80


@pytest.mark.parametrize(("limit", "route"), [(0.5, ["b", "c"]), (0.25, ["d", "e", "f", "c"])])
def test_a_slow_lane_is_gone_round_if_that_is_quicker(limit, route):
    assert done(RING, "s1 scout a", "F scan(c)", lanes={"a b": {"speed_limit": limit}}).route("s1") == route


def test_of_parallel_lanes_each_robot_takes_the_quickest_that_it_may():
    kinds = [{"length": 10, "only": ["cleaner"]}, {"length": 12, "speed_limit": 0.5}, {"length": 20}]
    document = site("a b", "s1 scout a, m1 cleaner a", "F at(s1, b)", "F at(m1, b)", capacity={})
    trace = judged(simulate(document | {"lanes": [{"from": "a", "to": "b"} | kind for kind in kinds]}))
    assert ends(trace) == {"t1": 20, "t2": 10}


def test_a_task_with_no_room_to_pass_is_rejected_and_holds_up_no_other():
    trace = played("a b c", "s1 scout a, m1 cleaner c", "F scan(c)", "F mop(b)")
    assert "m1" in trace.reason("t1", "rejected") and ends(trace) == {"t2": 30}


@pytest.mark.parametrize(
    ("formula", "keys", "cause"),
    [
        ("F move(box1, a, c)", {"regions": {"b": {"capacity": 1}}}, "region b"),
        ("F move(box1, a, c)", {"lanes": {"b c": {"capacity": 1}}}, "lane b-c"),
        ("F(at(c1, b) & at(c2, b))", {"regions": {"b": {"capacity": 1}}}, "region b"),
        ("F(at(c1, b) & at(c2, c))", {"zones": {"passage": {"regions": ["b", "c"]}}}, "zone passage"),
    ],
)
def test_a_rejection_names_what_is_too_narrow(formula, keys, cause):
    trace = played("a b c", "c1 carrier a, c2 carrier a", formula, capacity={}, objects=BOX, **keys)
    assert cause in trace.reason("t1", "rejected")
