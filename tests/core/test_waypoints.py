"""A carried object is taken through the regions where a task wants it to have been."""

import pytest

from orchestrator.execution.engine import Engine
from orchestrator.planning.bidding import bid
from orchestrator.planning.draft import Draft
from orchestrator.planning.planner import Planner
from orchestrator.simulation.simulation import Simulation
from tests.ring import LANES, Trace, at, judged, play, registry, ring, robots, simulation, submit

CARRY = "F move(box1, a, c)"
ROUND = ["d", "e", "f", "c"]
SPARE = robots(c1="carrier a", c2="carrier a", c3="carrier room", s1="scout a")


def completed(trace):
    return set(trace.states().values()) == {"completed"}


@pytest.mark.parametrize(
    ("formula", "route", "makespan"),
    [
        (f"{CARRY} & F at(box1, e)", ROUND, 44),
        (f"{CARRY} & F at(box, e)", ROUND, 44),
        (f"{CARRY} & F at(box1, b)", ["b", "c"], 24),
        (f"{CARRY} & F at(box1, a)", ["b", "c"], 24),
        (f"{CARRY} & F at(box1, c)", ["b", "c"], 24),
        (f"{CARRY} & F at(box1, a) & F at(box1, c) & F at(box1, room)", ["b", "room", "b", "c"], 44),
        (f"{CARRY} & F at(box1, f) & F at(box1, d) & F at(box1, e)", ROUND, 44),
        (f"{CARRY} & F(at(box1, d) & F at(box1, e))", ROUND, 44),
        (f"{CARRY} & F(at(box1, e) & F at(box1, d))", None, 64),
        (f"{CARRY} & F(at(box1, b) & F at(box1, a))", ["b", "a", "b", "c"], 44),
        ("F(move(box1, _, c) & F at(box1, e))", ROUND, 44),
        (f"{CARRY} & !at(box1, c) U at(box1, e)", ROUND, 44),
        (f"{CARRY} & !at(box1, c) U at(box1, f)", ROUND, 44),
        (f"{CARRY} & !at(box1, d) U at(box1, room) & F at(box1, d)", None, 84),
        (f"{CARRY} & F(at(box1, d) & G !at(box1, b))", ROUND, 44),
        (f"{CARRY} & F(at(box1, d) & G !at(box1, e))", ["d", "a", "b", "c"], 44),
        (f"{CARRY} & F(at(box1, e) & !at(box1, c) U mop(f))", ROUND, 60),
        (f"{CARRY} & F(at(box1, e) & scan(f))", ROUND, 50),
        (f"{CARRY} & F(at(box1, e) & at(box1, e) U scan(f))", ROUND, 50),
        (f"{CARRY} & F(lift(d) & F at(box1, e))", None, 72),
        ("seq(move(box1, a, b), move(box1, b, c)) & F at(box1, f)", ["b", "c", "f", "c"], 48),
        ("seq(move(box1, a, b), at(box1, d)) & F move(box1, b, c)", None, 68),
        ("F move(box1, a, b) & F at(box1, room)", ["b", "room", "b"], 34),
        ("F move(box1, a, b) & F(at(box1, b) & F at(box1, c))", ["b", "c", "b"], 34),
        (f"{CARRY} & F move(box1, c, f) & !at(box1, c) U at(box1, f)", [*ROUND, "f"], 58),
    ],
)
@pytest.mark.parametrize("jitter", [0.0, 0.5])
def test_a_carry_passes_the_regions_that_its_task_asks_for(formula, route, makespan, jitter):
    trace = play(formula, options={"jitter": jitter})
    assert completed(trace) and not trace.of("waiting") and not trace.of("blocked")
    assert route is None or trace.route("c1") == route
    assert jitter or trace.makespan == makespan


@pytest.mark.parametrize(
    ("visits", "route"),
    [
        ("!at(x, e) U (at(x, e) & X(!at(x, e) U at(x, c)))", ROUND),
        ("!at(x, d) U (at(x, d) & X(!at(x, d) U at(x, f))) & !at(x, f) U (at(x, f) & X G !at(x, f))", ROUND),
        ("!at(x, f) U at(x, d) & !at(x, d) U (at(x, d) U (!at(x, d) U at(x, f)))", ROUND),
        ("!at(x, room) U (at(x, room) & X G !at(x, room))", ["b", "room", "b", "c"]),
        ("!at(x, e) U (at(x, e) & at(x, e) U scan(e))", ROUND),
        ("F(at(x, d) & at(x, d) U (!at(x, d) & F at(x, f)))", ROUND),
        ("F(at(x, b) & F(!at(x, b) & F at(x, b)))", ["b", "a", "b", "c"]),
        ("F(at(x, d) & F(mop(d) & !at(x, d) & F at(x, f)))", ROUND),
        ("F(at(x, d) & F(!at(carrier, d) & F at(x, f)))", ROUND),
        ("F(at(x, a) & X G !at(x, a))", ["b", "c"]),
    ],
)
@pytest.mark.parametrize("who", ["box1", "box"])
def test_a_carried_object_comes_and_goes_and_makes_strict_visits(visits, route, who):
    trace = play(f"{CARRY} & {visits.replace('(x,', f'({who},')}", options={"jitter": 0.5})
    assert completed(trace) and not trace.of("blocked") and trace.route("c1") == route


@pytest.mark.parametrize(
    ("formula", "route"),
    [
        ("F(move(box1, a, c) & at(box1, e))", ROUND),
        ("F(move(box1, _, c) & at(box1, e))", ROUND),
        ("F(move(box1, a, c) & at(box1, c))", ["b", "c"]),
        ("seq(move(box1, a, c) & at(box1, e) & at(s1, f), scan(a))", ROUND),
        ("F(move(box1, a, c) & at(box1, e)) & F move(box1, c, e)", [*ROUND, "f", "e"]),
    ],
)
def test_a_presence_beside_a_carry_is_met_during_that_very_run(formula, route):
    trace = play(formula)
    assert completed(trace) and trace.route("c1") == route


@pytest.mark.parametrize("who", ["box1", "box"])
@pytest.mark.parametrize(
    "formula",
    [
        "F move(box1, a, e) & F move(box1, e, a) & F(at(x, d) & X G !at(x, e))",
        "F move(box1, a, f) & F move(box1, f, d) & F move(box1, d, b) & !at(x, d) U at(x, b)",
        "F move(box1, a, c) & F move(box1, c, e) & F move(box1, e, a) & F(at(x, e) & X(!at(x, room) U at(x, f)))",
        "F move(box1, a, d) & F move(box1, d, c) & F(at(x, d) & X G !at(x, d))",
    ],
)
def test_a_waypoint_goes_to_a_move_that_keeps_the_bans_around_it(formula, who):
    assert completed(play(formula.replace("(x,", f"({who},")))


def test_the_object_of_a_type_that_makes_the_least_detour_passes():
    fleet = robots(c1="carrier a", c2="carrier a", c3="carrier d", c4="carrier d")
    boxes = {"box1": {"type": "box", "at": "a"}, "box2": {"type": "box", "at": "d"}}
    trace = play(f"{CARRY} & F move(box2, d, f) & F at(box, e)", robots=fleet, objects=boxes)
    assert trace.makespan == 24


@pytest.mark.parametrize(("t", "makespan"), [(0, 44), (2, 44), (10, 64), (20, 64)])
def test_a_later_task_has_a_carry_pass_its_region_even_once_that_is_under_way(t, makespan):
    trace = play(CARRY, events=[submit(t, "t2", "F at(box1, e)")])
    assert completed(trace) and not trace.of("waiting") and trace.makespan == makespan


def test_a_presence_after_the_last_move_is_rejected():
    assert "no permitted order" in play("seq(move(box1, a, c), at(box1, e))").reason("t1", "rejected")


def test_a_presence_after_a_carry_under_way_is_left_to_a_later_move():
    trace = play("seq(move(box1, a, c), at(box1, e)) & F move(box1, c, f)", events=[submit(10, "t2", "F scan(b)")])
    assert completed(trace) and trace.route("c1") == ["b", "c", "f", "e", "f"]


def test_a_waypoint_that_a_rule_forbids_is_rejected_with_that_rule():
    trace = play(CARRY, "F at(box1, e)", rules={"dry": "G !at(box, e)"})
    assert trace.state("t1") == "completed" and "rule dry" in trace.reason("t2", "rejected")


def test_a_team_that_may_enter_the_waypoint_is_chosen():
    trace = play(f"{CARRY} & F at(box1, e)", robots=SPARE, rules={"dry": "G !at(c1, e)"})
    assert completed(trace) and set(trace.run("move").team) == {"c2", "c3"}


def test_a_waypoint_with_no_lane_back_is_rejected():
    lanes = [{"from": a, "to": b, "one_way": b == "room"} for a, b in map(str.split, LANES)]
    assert "no lanes lead box1 from room" in play(f"{CARRY} & F at(box1, room)", lanes=lanes).reason("t1", "rejected")


def test_cancelling_the_task_of_a_waypoint_lets_the_carry_go_straight():
    assert play(CARRY, "F at(box1, e)", events=[at(2, "cancelled", task="t2")]).route("c1") == ["b", "c"]


def test_a_carry_ends_at_its_destination_if_the_waypoint_beyond_is_cancelled():
    assert play("F move(box1, a, b)", "F at(box1, room)", events=[at(8, "cancelled", task="t2")]).makespan == 14


def test_a_carry_waits_while_its_waypoint_is_cut_off():
    lane = {"origin": "b", "destination": "room"}
    trace = play(f"{CARRY} & F at(box1, room)", events=[at(5, "lane_closed", **lane), at(50, "lane_opened", **lane)])
    assert "is closed" in trace.reason("t1", "blocked") and trace.makespan == 80


@pytest.mark.parametrize("t", [2, 10, 20, 30])
@pytest.mark.parametrize("formula", [f"{CARRY} & F at(box1, e)", "F move(box1, a, d) & F at(box1, e)"])
def test_an_interrupted_carry_still_passes_its_waypoint(formula, t):
    trace = play(formula, robots=SPARE, events=[at(t, "robot_failed", robot="c2")])
    assert completed(trace) and trace.of("resumed") and len(trace.runs()) == 1


@pytest.mark.parametrize(
    "formula",
    [
        f"{CARRY} & F(at(box1, e) & F at(box1, d))",
        "F move(box1, a, b) & F at(box1, room)",
        "F(move(box1, a, c) & at(c1, e))",
    ],
)
def test_a_restart_at_any_point_of_a_carry_changes_nothing(formula):
    running = simulation(ring(tasks={"t1": formula}))

    def restart(changes):
        engine = running.engine
        if any(line["event"] == "departed" for line in changes.lines):
            running.engine = Engine(engine.scenario, engine.state.copy())

    running.on_changes = restart
    trace = judged(Trace(running.engine.scenario, running.run()))
    assert completed(trace) and trace.makespan == play(formula).makespan


class FirstCome:
    """An assigner that knows only what the first release offered. It keeps its drafts to be looked at."""

    def __init__(self):
        self.drafts = []

    def assign(self, problem, budget):
        self.drafts.append(draft := Draft(problem))
        while True:
            offers = (bid(draft, job) for job in draft.pending() if draft.is_due(job))
            if not any(offer and draft.award(offer.award) for offer in offers):
                return draft


INTRICATE = "seq(move(box1, a, c), inspect(box1, _)) & F(at(box1, d) & !at(box1, c) U mop(f)) & F at(box1, e)"


def test_an_assigner_needs_no_knowledge_of_waypoints_and_each_wait_leads_to_a_lower_rank():
    scenario, assigner = simulation(ring(tasks={"t1": INTRICATE})).engine.scenario, FirstCome()
    planner = Planner(scenario, registry().translator("direct"), assigner)
    assert completed(judged(Trace(scenario, Simulation(scenario, planner, registry().adapter("simulator"), {}).run())))
    assert assigner.drafts[0].complete
    bookings = assigner.drafts[0].bookings.values()
    ranks = {booking.job.id: booking.start_rank for booking in bookings}
    ranks |= {run: booking.end_rank for booking in bookings for run in booking.runs}
    for booking in bookings:
        hops = [hop for route in booking.routes for hop in route]
        assert all(booking.start_rank < rank for rank in (booking.end_rank, *(hop.rank for hop in hops)))
        assert all(hop.rank < booking.end_rank for hop in hops)
        for rank, after in [(booking.start_rank, booking.after), *((hop.rank, hop.after) for hop in hops)]:
            assert all(ranks.get(milestone, milestone) < rank for milestone in after)
    assert sum(booking.award.posts == ("box1",) for booking in bookings) == 2


@pytest.mark.parametrize("assigner", sorted(registry().factories("assigner")))
def test_every_assigner_plans_a_carry_with_waypoints(assigner):
    assert completed(play(INTRICATE, options={"assigner": assigner, "budget": 0.05}))


def test_a_carry_at_its_destination_waits_there_while_its_waypoint_is_cut_off():
    lane = {"origin": "b", "destination": "room"}
    events = [at(8, "lane_closed", **lane), at(50, "lane_opened", **lane)]
    trace = play("F move(box1, a, b) & F at(box1, room)", events=events)
    assert completed(trace) and trace.makespan == 70


def test_replanning_leaves_a_waypoint_with_the_carry_that_was_planned_for_it():

    tasks = "seq(move(box1, a, b), move(box1, b, f))", "F(lift(c) & F at(box1, room))"
    trace = play(*tasks, events=[at(t, "robot_moved", robot="s1", at="e") for t in (2, 8, 30)])
    assert completed(trace) and not trace.of("blocked")


WITH_C1 = "F(move(box1, a, c) & at(c1, e))"


def amending(formula, large_plan, **keys):
    running = simulation(ring(tasks={"t1": formula}, **keys))
    running.engine.amend_above(large_plan)
    return judged(Trace(running.engine.scenario, running.run()))


@pytest.mark.parametrize(
    ("formula", "robot", "route", "makespan"),
    [
        (WITH_C1, "c1", ROUND, 44),
        ("F(move(box1, _, c) & at(carrier, e))", "c1", ROUND, 44),
        ("F(move(box1, a, c) & at(box, e))", "c1", ROUND, 44),
        ("F(move(box1, a, c) & at(c1, b))", "c1", ["b", "c"], 24),
        ("F(move(box1, a, c) & at(box1, e) & at(c2, e))", "c1", ROUND, 44),
        ("F(move(box1, a, c) & at(c1, e) & at(s1, f))", "c1", ROUND, 50),
        ("F(move(box1, a, c) & at(c1, e) & F mop(a))", "c1", ROUND, 44),
        ("F(move(box1, a, c) & at(c1, e) & X mop(a))", "c1", ROUND, 64),
        ("F(move(box1, a, c) & at(c1, e) & at(s1, c))", "c1", ROUND, 44),
        ("F(scan(a, c) & at(s1, e))", "s1", ROUND, 50),
        ("F(lift(a, c) & at(cleaner, room))", "m1", ["b", "room", "b", "c"], 48),
    ],
)
@pytest.mark.parametrize("jitter", [0.0, 0.5])
def test_a_team_meets_a_presence_beside_its_run_on_the_way(formula, robot, route, makespan, jitter):
    trace = play(formula, options={"jitter": jitter})
    assert completed(trace) and not trace.of("blocked") and trace.route(robot) == route
    assert jitter or trace.makespan == makespan


def test_a_presence_beside_a_carry_is_met_at_its_start_if_a_robot_can_be_spared():
    trace = play("F(move(box1, a, c) & at(s1, e))")
    assert trace.run("move").start == trace.of("arrived", robot="s1", at="e")[0]["t"] == 20


def test_two_members_of_a_team_cannot_be_present_in_different_regions():
    assert play("F(move(box1, a, c) & at(c1, e) & at(c2, f))").state("t1") == "rejected"


def test_a_carry_waits_short_of_its_destination_for_the_run_that_lifts_a_ban_there():
    trace = play("F(move(box1, a, c) & !at(box1, c) U mop(e))")
    assert trace.of("departed", robot="c1", to="c")[0]["t"] == trace.run("mop").end == 40


@pytest.mark.parametrize("large_plan", [0, 1000])
@pytest.mark.parametrize("t", [2, 10, 20, 30])
def test_an_interrupted_carry_still_meets_the_presence_of_its_robot(t, large_plan):
    events = [at(t, "robot_failed", robot="c1"), at(50, "robot_recovered", robot="c1", at="a")]
    assert completed(amending(WITH_C1, large_plan, events=events))


@pytest.mark.parametrize("large_plan", [0, 1000])
@pytest.mark.parametrize("formula", [WITH_C1, "F(move(box1, a, c) & !at(box1, c) U at(s1, f))"])
def test_a_carry_whose_object_is_put_at_its_destination_does_not_finish_before_the_presence(formula, large_plan):
    events = [at(1, "robot_paused", robot="s1"), at(8, "object_moved", object="box1", at="c")]
    trace = amending(formula, large_plan, events=[*events, at(60, "robot_unpaused", robot="s1")])
    presence = (
        trace.of("arrived", robot="c1", at="e") if formula == WITH_C1 else trace.of("arrived", robot="s1", at="f")
    )
    assert completed(trace) and presence[0]["t"] < trace.run("move").end


@pytest.mark.parametrize("assigner", sorted(registry().factories("assigner")))
def test_every_assigner_plans_a_presence_of_a_team_on_its_way(assigner):
    assert completed(play(WITH_C1, "F(scan(a, c) & at(s1, d))", options={"assigner": assigner, "budget": 0.05}))


def test_a_long_chain_of_presences_beside_carries_is_still_translated():
    steps = ["scan(a, b) & at(m1, e)", "scan(b, a) & at(m1, f)"] * 15
    assert completed(play("F(" + " & F(".join(steps) + ")" * len(steps)))
