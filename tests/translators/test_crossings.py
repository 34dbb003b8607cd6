"""Bans that begin between two runs, and untils that end as someone enters or leaves a region, with both translators."""

import pytest

from orchestrator.execution.engine import Engine
from orchestrator.logic.poset import RELEASE
from orchestrator.model.events import RobotMoved
from orchestrator.scenario import read_scenario
from tests.ring import Trace, at, judged, planner, play, ring, robots, simulate, simulation, submit

ROUND_THE_BACK = ["b", "c", "f", "e", "d", "a"]
STRICT_VISIT = "!at({0}, c) U at({0}, b) & !at({0}, b) U (at({0}, b) U (!at({0}, b) U at({0}, c)))"


@pytest.fixture
def run(translator_name):
    return lambda *formulas, **keys: play(*formulas, options={"translator": translator_name}, **keys)


@pytest.mark.parametrize(
    "then",
    [
        "!at(s1, b) U scan(a)",
        "!at(scout, b) U scan(a)",
        "G !at(s1, b) & F scan(a)",
        "scan(a) & !at(s1, b) U mop(a)",
        "(!at(s1, b) & !mop(c)) U scan(a)",
        "!(at(s1, b) & at(box1, a)) U scan(a)",
        "scan(a) & (!at(s1, b) & at(m1, a)) U lift(a)",
        "!at(s1, b) U scan(a) | !at(s1, c) U move(box1, f, e)",
    ],
)
def test_a_ban_under_next_binds_on_the_way_to_the_next_run(run, then):
    assert run(f"F(scan(c) & X({then}))").route("s1") == ROUND_THE_BACK


def test_a_ban_under_next_binds_from_a_presence(run):
    assert run("F(at(s1, c) & X(!at(s1, b) U at(s1, a)))").route("s1") == ROUND_THE_BACK


def test_each_branch_under_next_brings_only_its_own_ban(run):
    trace = run("F(scan(c) & X(!at(s1, f) U scan(a) | !at(s1, b) U move(box1, f, e)))")
    assert trace.route("s1") == ["b", "c", "b", "a"]


def test_no_other_task_slips_in_between_the_finish_and_the_ban(run):
    trace = run("F(scan(c) & X(!at(s1, b) U scan(a)))", events=[submit(25, "t2", "F scan(b)")])
    assert trace.route("s1") == [*ROUND_THE_BACK, "b"]


def test_no_forbidden_run_starts_while_the_next_step_is_awaited(run):
    trace = run("F(scan(a) & X(scan(c) & G !mop(a)))", events=[submit(12, "t2", "F mop(a)")])
    assert trace.run("mop").start == trace.runs("scan")[1].end == 40


def test_a_ban_under_next_with_no_way_round_is_rejected(run):
    trace = run("F(scan(room) & X(!at(s1, b) U scan(a)))")
    assert "at(s1, b)" in trace.reason("t1", "rejected")


@pytest.mark.parametrize(
    ("formula", "makespan"),
    [
        ("F(scan(b) & X(!at(s1, b) U scan(a)))", 40),
        ("F(scan(a) & X(!scan(a) U mop(a)))", 30),
        ("F(move(box1, a, c) & X(G !at(box1, b) & F move(box1, c, a)))", 68),
        ("F(at(s1, b) & X(!at(s1, b) U at(s1, room)))", 20),
        ("F(scan(c) & X(scan(b) & !(at(s1, b) & at(m1, b)) U mop(c)))", 60),
    ],
)
def test_a_ban_under_next_does_not_bind_what_comes_before_it(run, formula, makespan):
    trace = run(formula)
    assert (trace.state("t1"), trace.makespan) == ("completed", makespan)


def test_a_team_may_come_to_resume_the_run_before_a_ban_under_next(run):
    events = [at(12, "robot_failed", robot="s1"), at(30, "robot_recovered", robot="s1", at="a")]
    trace = run("F(scan(b) & X(!at(scout, b) U scan(a)))", events=events)
    assert (trace.state("t1"), trace.route("s1")) == ("completed", ["b", "b", "a"])


def test_a_run_waits_for_a_robot_on_its_way_into_the_ban_that_follows(run):
    trace = run("F at(s1, b) & F(inspect(box1, a) & X(!at(s1, b) U mop(a)))", robots=robots(s1="scout c", h="handy a"))
    start, arrival = trace.run("inspect").start, trace.of("arrived", robot="s1", at="b")[0]["t"]
    assert arrival <= start or arrival > trace.run("mop").end


@pytest.mark.parametrize(
    ("formula", "makespan"),
    [
        ("!at(s1, c) U (at(s1, c) & X(!at(s1, c) U at(s1, e)))", 40),
        ("F(at(s1, b) & at(s1, b) U !at(s1, b))", 10),
        ("at(scout, a) U (!at(scout, a) & F at(scout, a))", 20),
        ("at(s1, a) U (G !at(s1, a) & F scan(c))", 30),
        ("at(box1, a) U (!at(box1, a) U at(box1, c)) & F move(box1, a, c)", 24),
        ("F at(s1, room) & !at(s1, c) U (at(s1, c) & G !at(s1, b))", 40),
        ("F scan(room) & !at(scout, c) U (at(scout, c) & G !at(scout, b))", 50),
        ("F mop(room) & !at(s1, c) U (at(s1, c) & G !at(m1, b))", 40),
        ("!at(s1, b) U (at(s1, b) & X scan(b))", 20),
        ("!at(s1, b) U (at(s1, b) & at(m1, d))", 20),
        ("!at(s1, b) U (at(s1, b) & !at(m1, a))", 10),
        ("!at(s1, b) U (at(s1, b) & at(s1, b) U mop(c))", 40),
        ("!at(s1, b) U (at(s1, b) & (G !at(s1, a) | X mop(c)))", 10),
        ("!at(s1, b) U (at(s1, b) | at(s1, f))", 10),
        ("!at(s1, a) U (at(s1, a) & G !at(s1, b) & F scan(c))", 50),
        ("!at(box1, c) U (at(box1, c) & G !mop(c)) & F move(box1, a, c)", 24),
        ("!at(box1, c) U (at(box1, c) & X inspect(box1, c)) & F move(box1, a, c)", 29),
        ("!at(box1, c) U (at(box1, c) & at(box1, c) U mop(c)) & F move(box1, a, c)", 44),
    ],
)
def test_an_until_may_end_as_someone_enters_or_leaves(run, formula, makespan):
    trace = run(formula)
    assert (trace.state("t1"), trace.makespan) == ("completed", makespan)


@pytest.mark.parametrize(("who", "robot"), [("s1", "s1"), ("carrier", "c1")])
def test_a_strict_visit_in_nested_untils_enters_each_region_once(translator_name, who, robot):
    trace = simulate(ring(tasks={"t1": STRICT_VISIT.format(who)}), translator=translator_name)
    assert (trace.state("t1"), trace.route(robot), trace.makespan) == ("completed", ["b", "c"], 20)


@pytest.mark.parametrize(
    ("formula", "route"),
    [
        ("!at(s1, f) U (at(s1, e) & !at(s1, c) U at(s1, f))", ["d", "e", "f"]),
        ("!at(s1, c) U (at(s1, d) & !at(s1, b) U at(s1, c))", ["d", "e", "f", "c"]),
        ("!at(s1, e) U (at(s1, d) & !at(s1, d) U (at(s1, d) & X G !at(s1, a)))", ["d"]),
        ("F(at(s1, b) & !at(s1, b) U (at(s1, b) U (!at(s1, b) U at(s1, c))))", ["b", "c"]),
    ],
)
def test_each_leg_of_an_ordered_visit_may_have_its_own_ban(run, formula, route):
    trace = run(formula)
    assert (trace.state("t1"), trace.route("s1")) == ("completed", route)


def test_a_region_that_is_to_be_visited_once_is_not_crossed_for_another_task():
    trace = simulate(ring(tasks={"t1": "F scan(room)", "t2": STRICT_VISIT.format("s1")}))
    route = trace.route("s1")
    assert (set(trace.states().values()), route[: route.index("c")].count("b")) == ({"completed"}, 1)


WING = "F(scan(a) & X((!at(_, room) & !at(_, b)) U scan(d)))"


def test_a_robot_deep_in_a_ban_under_next_is_sent_out_beforehand(run):
    trace = run(WING, robots=robots(s1="scout a", m1="cleaner room"))
    assert trace.state("t1") == "completed"
    assert trace.of("arrived", robot="m1", at="b")[0]["t"] <= trace.runs()[0].start


@pytest.mark.parametrize("t", [5, 10])
def test_a_robot_that_is_found_deep_in_a_ban_under_next_drives_out(run, t):
    trace = run(WING, events=[at(t, "robot_moved", robot="m1", at="room")])
    assert (trace.state("t1"), trace.route("m1")) == ("completed", ["b", "a"])


@pytest.mark.parametrize("t", [5, 13])
@pytest.mark.parametrize("robot", ["m1", "c1"])
def test_a_robot_that_is_found_deep_in_a_ban_under_next_during_a_carry_drives_out(run, robot, t):
    trace = run(WING.replace("scan(a)", "move(box1, a, d)"), events=[at(t, "robot_moved", robot=robot, at="room")])
    assert (trace.state("t1"), trace.route(robot)[:2]) == ("completed", ["b", "a"]) and not trace.of("blocked")


@pytest.mark.parametrize("robot", ["m1", "c1"])
def test_a_carry_that_is_planned_anew_half_way_is_still_free_of_the_ban_that_follows_it(run, robot):
    formula = "F(move(box1, a, f) & !at(_, d) & X(!at(carrier, c) U scan(a)))"
    trace = run(formula, events=[at(8 if robot == "m1" else 16, "robot_moved", robot=robot, at="b")])
    assert trace.state("t1") == "completed" and not trace.of("blocked")


def test_a_carry_waits_for_a_robot_that_could_not_leave_the_ban_that_follows(run):
    events = [at(1, "robot_paused", robot="m1"), submit(2, "t2", WING.replace("scan(a)", "move(box1, a, d)"))]
    fleet = robots(c1="carrier a", c2="carrier a", s1="scout a", m1="cleaner room")
    trace = run("F scan(a)", events=[*events, at(30, "robot_unpaused", robot="m1")], robots=fleet)
    assert trace.state("t2") == "completed" and trace.run("move").start >= 40


def test_a_robot_that_is_found_in_a_ban_under_next_between_the_runs_leaves_at_once(run):
    events = [
        at(0, "robot_paused", robot="c1"),
        at(1, "robot_moved", robot="c1", at="b"),
        at(15, "robot_moved", robot="m1", at="b"),
        submit(15, "t2", "F mop(b)"),
        at(60, "robot_unpaused", robot="c1"),
    ]
    trace = run("F(scan(a) & X(!at(_, b) U scan(d)))", events=events)
    assert set(trace.states().values()) == {"completed"} and trace.of("departed", robot="m1")[0]["t"] == 15


LANE = {"origin": "b", "destination": "room"}


def test_a_run_waits_while_the_ban_that_follows_would_trap_a_robot(run):
    events = [at(1, "lane_closed", **LANE), at(2, "robot_moved", robot="m1", at="room"), at(60, "lane_opened", **LANE)]
    trace = run(WING.replace("scan(a)", "scan(e)"), events=events)
    assert "would trap m1 in room" in trace.reason("t1", "blocked")
    assert trace.state("t1") == "completed" and trace.runs()[0].start >= 70


def test_a_robot_that_cannot_leave_a_ban_under_next_starts_nothing_there(run):
    events = [at(1, "lane_closed", **LANE), at(2, "robot_moved", robot="m1", at="room")]
    trace = run(WING, events=[*events, submit(3, "t2", "F mop(room)"), at(60, "lane_opened", **LANE)])
    assert set(trace.states().values()) == {"completed"} and trace.run("mop").start > trace.runs("scan")[1].end


def test_a_run_may_not_leave_its_own_team_deep_in_the_ban_that_follows(run):
    reason = run(WING.replace("scan(a)", "scan(room)")).reason("t1", "rejected")
    assert reason.endswith("it forbids at(_, room) until scan(d), and no lane leads s1 in room to a permitted region")


ONCE = "!at({0}, c) U (at({0}, c) & X(!at({0}, c) U at({0}, e)))"


@pytest.mark.parametrize("large_plan", [0, 1000])
@pytest.mark.parametrize(
    ("formula", "events", "makespan"),
    [
        (ONCE.format("s1"), [at(15, "robot_failed", robot="s1"), at(30, "robot_recovered", robot="s1", at="b")], 60),
        (ONCE.format("s1"), [at(15, "robot_failed", robot="s1"), at(30, "robot_recovered", robot="s1", at="c")], 50),
        (ONCE.format("s1"), [at(15, "robot_moved", robot="s1", at="a")], 55),
        (ONCE.format("scout"), [at(15, "robot_failed", robot="s1")], 55),
        (STRICT_VISIT.format("s1"), [at(5, "robot_moved", robot="s1", at="d")], 35),
        ("F move(box1, a, e) & " + ONCE.format("box1"), [at(19, "robot_moved", robot="c2", at="a")], 68),
        (
            "F move(box1, a, e) & " + ONCE.format("box1"),
            [at(2, "robot_failed", robot="c2"), at(30, "robot_recovered", robot="c2", at="a")],
            74,
        ),
        (
            "F move(box1, a, e) & " + ONCE.format("box1"),
            [at(5, "robot_paused", robot="c2"), at(30, "robot_unpaused", robot="c2")],
            60,
        ),
    ],
)
def test_the_last_lane_of_a_first_arrival_is_driven_anew_if_nobody_got_there(formula, events, makespan, large_plan):
    fleet = robots(c1="carrier a", c2="carrier a", s1="scout a", s2="scout d")
    running = simulation(ring(tasks={"t1": formula}, events=events, robots=fleet))
    running.engine.amend_above(large_plan)
    trace = judged(Trace(running.engine.scenario, running.run()))
    assert (trace.state("t1"), trace.makespan) == ("completed", makespan)


def with_a_straggler(formula, *events, large_plan=1000):
    """c1 is in b from 14 to 24 and in c from 34 to 44, if the carry goes that way, while c2 is still on the lane."""
    types = ring()["robot_types"] | {"slow": {"actions": ["carry"], "speed": 0.5}}
    fleet = robots(c1="carrier a", c2="slow a", m1="cleaner f")
    running = simulation(ring(tasks={"t1": formula}, events=list(events), robot_types=types, robots=fleet))
    running.engine.amend_above(large_plan)
    return judged(Trace(running.engine.scenario, running.run()))


PASSES = "F move(box1, a, e) & " + ONCE.format("box1")
STAYS = "F move(box1, a, {0}) & !at(box1, c) U (at(box1, c) & at(box1, c) U mop(f))"


@pytest.mark.parametrize("large_plan", [0, 1000])
@pytest.mark.parametrize("robot", ["c1", "c2"])
@pytest.mark.parametrize("formula", [PASSES, STAYS.format("f"), STAYS.format("c")])
def test_an_object_that_one_of_its_team_has_brought_in_stays_there(formula, robot, large_plan):
    trace = with_a_straggler(formula, at(40, "robot_moved", robot=robot, at="b"), large_plan=large_plan)
    assert (trace.state("t1"), trace.of("interrupted")[0]["at"]) == ("completed", "c")


@pytest.mark.parametrize("large_plan", [0, 1000])
def test_a_first_arrival_counts_though_the_object_is_taken_away_before_its_team_has_regrouped(large_plan):
    trace = with_a_straggler(PASSES, at(40, "object_moved", object="box1", at="a"), large_plan=large_plan)
    assert (trace.state("t1"), trace.route("c1").count("c")) == ("completed", 1)


@pytest.mark.parametrize("destination", ["c", "f"])
def test_an_object_that_is_to_stay_from_its_first_arrival_gets_no_second_entry(destination):
    trace = with_a_straggler(STAYS.format(destination), at(40, "object_moved", object="box1", at="b"))
    assert trace.state("t1") == "blocked" and "retry the task" in trace.reason("t1", "blocked")


def test_replanning_keeps_the_first_arrival_of_a_type_at_the_destination_of_a_carry():
    formula = "F move(box1, a, b) & !at(box, b) U (at(box, b) & X(!at(box, b) U at(box, c)))"
    trace = play(formula, events=[at(2, "robot_moved", robot="s1", at="d")])
    assert (trace.state("t1"), trace.route("c1")) == ("completed", ["b", "c", "b"])


def test_an_older_plan_cannot_go_on_from_a_last_lane_that_was_cut_short():
    scenario = read_scenario(ring(tasks={"t1": "!at(s1, b) U (at(s1, b) & X G !at(s1, b))"}))
    engine = Engine(scenario)
    engine.handle(0, scenario.tasks[0])
    engine.adopt(0, planner(scenario).decide(engine.plan_request(0)))
    engine.dispatch(0)
    assert len(engine.state.tasks["t1"].started) == 2
    engine.handle(1, RobotMoved("s1", "d"))
    engine.handle(2, RobotMoved("s1", "b"))
    engine.dispatch(2)
    assert engine.state.tasks["t1"].started == {RELEASE}


def test_a_first_arrival_waits_for_a_robot_that_has_failed():
    events = [at(0, "robot_failed", robot="s1"), at(30, "robot_recovered", robot="s1", at="a")]
    trace = simulate(ring(tasks={"t1": STRICT_VISIT.format("s1")}, events=events))
    assert (trace.state("t1"), trace.makespan) == ("completed", 50)


@pytest.mark.parametrize(
    "beside", ["X mop(a)", "X F lift(a)", "X(!lift(a) U scan(b))", "X(mop(a) | lift(a))", "X at(s1, b)"]
)
def test_two_nexts_side_by_side_run_if_one_run_can_be_first(run, beside):
    trace = run(f"F(scan(a) & X mop(a) & {beside})")
    assert (trace.state("t1"), trace.runs()[1].behavior) == ("completed", "mop")


def test_a_robot_that_cannot_come_and_go_is_refused_for_the_real_cause(run):
    trace = run("F(at(s1, b) & at(s1, b) U !at(s1, b))", rules={"wet": "G !at(scout, b)"})
    assert "rule wet" in trace.reason("t1", "rejected")


def test_a_left_side_with_no_safe_form_is_not_called_impossible(run):
    reason = run("X(!mop(a) U scan(a)) U lift(a)").reason("t1", "rejected")
    assert "no safe way is known" in reason
    assert "F lift(a)" in reason
