"""Robots without work drive to parking regions, as far as those have room."""

from tests.ring import at, submit

from .test_cases import ONE_WAY, RING, SIDING, done


def parks(*places, after=5, kind="scout"):
    return {"regions": {place: {"parking": True} for place in places}, "robot_types": {kind: {"park_after": after}}}


def test_a_robot_parks_in_the_nearest_place_once_its_time_has_passed():
    trace = done(RING, "s1 scout c", "F scan(c)", **parks("a", "f"))
    assert [(line["t"], line["to"]) for line in trace.of("departed")] == [(15, "f")]


def test_a_robot_whose_type_does_not_park_stays():
    assert done(RING, "s1 scout c", "F scan(c)", **parks("f", kind="cleaner")).route("s1") == []


def test_a_full_place_is_passed_over():
    trace = done(RING, "s1 scout c, m1 cleaner f", **parks("a", "f"))
    assert (trace.route("s1"), trace.route("m1")) == (["b", "a"], [])


def test_with_too_few_places_the_rest_stay_where_they_are():
    trace = done(RING, "s1 scout a, s2 scout c", "F scan(a)", **parks("f"))
    assert (trace.route("s1"), trace.route("s2")) == ([], ["f"])


def test_a_place_is_taken_when_it_comes_free_much_later():
    trace = done(RING, "s1 scout c, m1 cleaner f", events=[submit(20_000, "t1", "F mop(d)")], **parks("f"))
    assert trace.route("s1") == ["f"]


def test_a_parked_robot_moves_up_in_a_dead_end():
    trace = done("a b p q", "s1 scout a, s2 scout b", "F scan(a)", **parks("p", "q"))
    assert (trace.route("s1")[-1], trace.route("s2")[-1]) == ("p", "q")


def test_a_robot_does_not_park_where_a_rule_forbids_it():
    assert done(RING, "s1 scout c", rules={"wet": "G !at(scout, f)"}, **parks("a", "f")).route("s1") == ["b", "a"]


def test_a_robot_does_not_park_where_it_could_not_come_back_from():
    assert done("a b c, a pit", "s1 scout a", lanes={"a pit": ONE_WAY}, **parks("pit", "c")).route("s1") == ["b", "c"]


def test_a_robot_does_not_park_where_a_rule_bars_its_way_back():
    keys = {"lanes": dict.fromkeys(["a pit", "pit lab", "lab a"], ONE_WAY), "rules": {"clean": "G !at(scout, lab)"}}
    assert done("a b c, a pit lab a", "s1 scout a", **keys, **parks("pit", "c")).route("s1") == ["b", "c"]


def test_new_work_turns_a_robot_back_on_its_way_to_park():
    trace = done("a b c d", "s1 scout a", events=[submit(5, "t1", "F scan(a)")], **parks("d", after=0))
    assert (trace.route("s1"), trace.makespan) == (["b", "a", "b", "c", "d"], 30)


def test_a_parked_robot_makes_way_and_comes_back():
    trace = done(SIDING, "s1 scout a, m1 cleaner b", "F scan(c)", **parks("b", kind="cleaner"))
    assert (trace.route("m1"), trace.makespan) == (["bay", "b"], 40)


def test_an_idle_robot_makes_way_for_one_that_parks():
    trace = done(SIDING, "s1 scout a, m1 cleaner b", **parks("c"))
    assert (trace.route("s1"), trace.route("m1")) == (["b", "c"], ["bay"])


def test_a_paused_robot_parks_only_afterwards():
    events = [at(1, "robot_paused", robot="s1"), at(100, "robot_unpaused", robot="s1")]
    (departure,) = done(RING, "s1 scout a", events=events, **parks("d")).of("departed")
    assert departure["t"] >= 100


def test_in_an_alarm_robots_park_as_far_as_there_are_places():
    keys = {"regions": {"f": {"parking": True}}, "events": [at(5, "alarm_raised"), at(100, "alarm_cleared")]}
    trace = done(RING, "s1 scout c, m1 cleaner a", "F scan(c)", "F mop(a)", **keys)
    assert (trace.route("s1"), trace.route("m1"), trace.makespan) == (["f", "c"], [], 120)
