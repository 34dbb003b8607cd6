from itertools import pairwise

import pytest

from orchestrator.scenario import read_scenario
from orchestrator.verify import verify
from tests.ring import ring
from tests.verify.story import judge, tell

A, B, C = "scan(a)", "mop(a)", "move(box1, a, b)"
MOVED = "move; drive c1 a b; drive c2 a b; /move"
DOSE = {"scan": {"needs": {"scan": 1}, "shared": False}, "mop": {"needs": {"clean": 1}, "shared": False}}


def task(formula, story, says=None, **keys):
    """Task t1 is released at the start, and completed at the end, unless the story says when."""
    story = story if "release" in story else f"release t1; {story}"
    ended = "completed" in story or "cancelled" in story
    return judge(story if ended else f"{story}; completed t1", says, {"t1": formula}, **keys)


@pytest.mark.parametrize(
    ("formula", "good", "bad"),
    [
        (f"F {A}", "scan; /scan", "mop; /mop"),
        (f"F {A} & F {B}", "mop; /mop; scan; /scan", "scan; /scan"),
        (f"F {A} | F {B}", "mop; /mop", "inspect; /inspect"),
        (f"F({A} & F {B})", "mop; scan; /mop; /scan", "mop; /mop; scan; /scan"),
        (f"F({A} & {B})", "scan; mop; /scan; /mop", "scan; /scan; mop; /mop"),
        ("F move(box1, _, b)", MOVED, "inspect; /inspect"),
        ("F(at(scout, b) & F at(s1, c))", "drive s1 a b; drive s1 b c", "drive s1 a b; departed s1 b c"),
        ("F(at(box, a) & at(box1, b))", MOVED, "move; departed c1 a b; departed c2 a b; arrived c1 b"),
        ("F !at(s1, a)", "departed s1 a b", "drive m1 a b"),
        (f"at(m1, a) U {A}", "scan; drive m1 a b; /scan", "drive m1 a b; scan; /scan"),
        (f"(F {B}) U {A}", "mop; scan; /scan; /mop", "inspect; /inspect; scan; /scan"),
    ],
)
def test_a_completed_task_satisfies_its_formula(formula, good, bad):
    task(formula, good)
    task(formula, f"{bad}; !completed t1", "is not satisfied")


@pytest.mark.parametrize(
    ("formula", "good", "bad"),
    [
        (f"F({A} & !{B} & F {B})", "scan; /scan; mop; /mop", "scan; mop; /scan; /mop"),
        (f"F({A} & !{B})", "mop; scan; /mop; /scan; scan2; /scan2", "mop; scan; /mop; /scan"),
        (f"F({A} & !at(m1, b))", "scan; /scan; drive m1 a b", "scan; departed m1 a b; /scan"),
        (f"F({A} & !at(box, b))", "scan; object_moved box1 b; /scan", "object_moved box1 b; scan; /scan"),
        (f"F({A} & !{B})", "mop; release t1; /mop; scan; /scan", "mop; release t1; scan; /mop; /scan"),
    ],
)
def test_a_prohibition_beside_a_behaviour_holds_for_the_whole_run(formula, good, bad):
    task(formula, good)
    task(formula, f"{bad}; !completed t1")


@pytest.mark.parametrize(
    ("formula", "good", "bad"),
    [
        (f"!{B} U {A}", "scan; /scan; mop", "scan; !mop; /scan"),
        (f"!{A} U {A}", "scan; /scan", "robot_joined s2 scout a; scan; !started r scan - a a s2:scan; /scan; /r"),
        (f"!{A} U ({A} & {B})", "scan; mop; /scan; /mop", "scan; !/scan; scan2; mop; /mop; /scan2"),
        (f"!at(m1, b) U {A}", "scan; /scan; drive m1 a b", "scan; !departed m1 a b; /scan"),
        (f"!at(box, b) U {A}", f"scan; /scan; {MOVED}", "scan; move; !departed c1 a b; /scan"),
        ("!at(scout, b) U at(s1, b)", "drive s1 a b", "robot_joined s2 scout c; !drive s2 c b; drive s1 a b"),
        (f"F {A} & G !({A} & {B})", "mop; /mop; scan; /scan", "mop; !scan; /mop; /scan"),
        (f"F {A} & G !{B}", "scan; /scan; completed t1; mop", "scan; /scan; !mop"),
    ],
)
def test_a_standing_prohibition_is_broken_at_the_line_that_breaks_it(formula, good, bad):
    task(formula, good)
    task(formula, bad)


def test_the_releasing_runs_own_robots_are_bound():
    story = "move; !departed c1 a b; arrived c1 b; drive c2 a b; /move"
    task(f"!at(carrier, b) U {C}", story, "task t1 forbids at(carrier, b) here, but c1 sets off for b")


@pytest.mark.parametrize(
    ("formula", "good", "bad"),
    [
        (f"seq({A}, {A})", "scan; /scan; scan2; /scan2", "scan; /scan"),
        (f"seq({A}, {B})", "mop; /mop; scan; /scan; mop2; /mop2", "scan; mop; /scan; /mop"),
        (f"seq({A}, {B} | F {C})", f"scan; /scan; {MOVED}", "scan; move; /scan; drive c1 a b; drive c2 a b; /move"),
        (f"F({A} & X {B}) & F {C}", f"scan; /scan; mop; /mop; {MOVED}", f"scan; /scan; {MOVED}; mop; /mop"),
        (f"F({A} & X {B})", f"scan; /scan; {MOVED}; mop; /mop", "scan; /scan; scan2; mop; /scan2; /mop"),
        (f"X({A} & {B})", "mop; scan; /mop; /scan", "scan; /scan; scan2; mop; /mop; /scan2"),
        (f"seq({A}, at(m1, b))", "drive m1 a b; scan; /scan", "scan; drive m1 a b; drive m1 b a; /scan"),
    ],
)
def test_what_comes_next_starts_after_the_finish_and_before_any_other_run_of_the_task(formula, good, bad):
    task(formula, good)
    task(formula, f"{bad}; !completed t1")


THERE_AND_BACK = "drive s1 a b; drive s1 b a"
MOPPED = "mop; /mop"


@pytest.mark.parametrize(
    "sequel",
    [
        f"!at(s1, b) U {B}",
        f"G !at(_, b) & F {B}",
        f"{B} & !at(s1, b) U {B}",
        f"!at(s1, b) U {B} | F {C}",
        f"(!at(s1, b) U {B} | !at(scout, b) U {B}) & F {B}",
        f"(at(m1, a) & !at(s1, b)) U {B}",
        f"!(at(s1, b) & at(m1, a)) U {B}",
    ],
)
@pytest.mark.parametrize(
    ("formula", "before"),
    [
        (f"F({A} & X({{}}))", "scan; /scan"),
        (f"F(inspect(box1, a) & X({A} & X({{}})))", "inspect; /inspect; scan; /scan"),
        ("F(at(c1, d) & X({}))", "drive c1 a d; drive c1 d a"),
    ],
)
def test_a_standing_prohibition_right_under_x_binds_from_the_finish_of_what_precedes_it(formula, before, sequel):
    task(formula.format(sequel), f"{THERE_AND_BACK}; {before}; {MOPPED}")
    task(formula.format(sequel), f"{before}; {THERE_AND_BACK}; {MOPPED}; !completed t1", "is not satisfied")


def test_what_is_so_at_the_finish_may_last_but_not_come_again():
    formula = f"F({A} & X(!at(s1, a) U {B}))"
    task(formula, f"scan; /scan; drive s1 a b; {MOPPED}")
    task(formula, f"scan; /scan; {MOPPED}; !completed t1")
    task(formula, f"scan; /scan; {THERE_AND_BACK}; drive s1 a b; {MOPPED}; !completed t1")


def test_an_outside_event_between_two_runs_is_excused():
    task(f"F({A} & X(!at(s1, b) U {B}))", f"scan; /scan; robot_moved s1 b; drive s1 b a; {MOPPED}")


def test_a_task_that_did_not_complete_is_held_to_a_prohibition_under_x():
    task(f"X(!at(s1, b) U {B})", "!drive s1 a b; cancelled t1", "forbids at(s1, b)")
    task(f"F({A} & X(!at(s1, b) U {B}))", "scan; /scan; drive s1 a b; cancelled t1")  # it could have scanned again


def route(regions):
    return "; ".join(f"drive s1 {one} {other}" for one, other in pairwise(regions.split()))


@pytest.mark.parametrize(
    ("formula", "good", "bad"),
    [
        ("F(at(s1, b) & at(s1, b) U !at(s1, b))", "a b a", "a b"),
        ("!at(s1, c) U (at(s1, c) & X(!at(s1, c) U at(s1, e)))", "a b c f e", "a b c f c f e"),
        ("!at(s1, b) U (at(s1, b) U (!at(s1, b) U at(s1, c)))", "a b c", "a b room b c"),
        ("F at(s1, room) & !at(s1, c) U (at(s1, c) & G !at(s1, b))", "a b room b c", "a b c b room b c"),
        ("F(at(s1, b) & X G !at(s1, b)) & F at(s1, c)", "a b c", "a d e f c"),
        ("!at(s1, b) U (at(s1, b) & X G !at(s1, b))", "a b c f", "a b c b a"),
    ],
)
def test_visits_are_judged_by_each_coming_and_going(formula, good, bad):
    task(formula, route(good))
    lines, _ = tell(f"release t1; {route(bad)}; completed t1", {"t1": formula})
    (fault,) = verify(read_scenario(ring()), lines, timing=False).faults
    assert fault.message.startswith("task t1 ")


def test_a_carried_object_is_in_each_region_that_it_passes_through():
    story = "haul; drive c1 a b; drive c2 a b; drive c1 b c; drive c2 b c; /haul; "
    task("F move(box1, a, c) & F at(box1, b)", story)
    task("F move(box1, a, c) & F at(box1, e)", story + "!completed t1")


def test_any_robot_is_each_robot_and_no_object():
    task("F at(_, b)", "drive m1 a b")
    task("F at(_, b)", "object_moved box1 b; !completed t1")
    task("!at(_, b) U at(m1, b)", "drive m1 a b")
    task(f"(at(_, b) -> at(m1, b)) U {A}", "drive m1 a b; drive c1 a b; scan; /scan")
    task(f"(at(_, b) -> at(m1, b)) U {A}", "drive c1 a b; drive m1 a b; scan; /scan; !completed t1")
    task(f"!at(_, b) U {A}", "robot_joined s2 scout c; !departed s2 c b", "forbids at(_, b)")


@pytest.mark.parametrize(
    "story",
    ["scan; release t1; /scan; !completed t1", "scan; !completed t1; /scan", "scan; abandoned scan a; !completed t1"],
)
def test_only_runs_that_start_after_the_release_and_finish_count(story):
    task(f"F {A}", story, "no run of scan(a) both started and finished")


def test_an_interrupted_run_is_still_under_way():
    task(f"F({A} & {B})", "scan; interrupted scan a; mop; /mop; resumed scan s1:scan; /scan")
    task(f"!{B} U {A}", "scan; interrupted scan a; !mop; /mop; resumed scan s1:scan; /scan")


def test_a_bare_prohibition_binds_the_release_and_has_no_excuse():
    task(f"!{B} & F {A}", "mop; scan; /scan")
    task(f"!{B} & F {A}", "mop; submitted t1; !released t1; scan; /scan", "is false at its release")


@pytest.mark.parametrize("end", ["cancelled t1", "blocked t1"])
@pytest.mark.parametrize(
    ("formula", "story"),
    [
        (f"!{B} U {A}", "scan; /scan; mop"),
        (f"!{B} U {A}", "scan; !mop"),
        (f"!{B} U {A}", "scan; abandoned scan a; !mop"),
        (f"!{A} U ({A} & {B})", "scan"),
        (f"F {C} & G !{B}", "scan; !mop"),
        (f"!{B} U ({A} & F {C})", "!mop"),
        (f"(!{B} U {A}) | F {C}", "mop"),
        (f"(!{B} U {A}) | (!{C} U {A})", "mop; !move"),
        (f"F({A} & !{B})", "scan; mop"),
        (f"at(m1, a) U {A}", "robot_moved m1 b"),
    ],
)
def test_a_task_that_did_not_complete_is_held_to_its_prohibitions(formula, story, end):
    judge(f"release t1; {story}; {end}", formulas={"t1": formula})


def test_cancelling_lifts_a_tasks_prohibitions():
    task(f"!{B} U {A}", "cancelled t1; mop")


@pytest.mark.parametrize(
    ("one", "other", "enough", "too_few"),
    [
        (f"F {A}", f"F {A}", "scan; /scan; scan2; /scan2", "scan; /scan"),
        (f"seq({A}, {A})", f"F {A}", "scan; /scan; scan2; /scan2; scan3; /scan3", "scan; /scan; scan2; /scan2"),
        (f"F {A} | F {B}", f"F {A}", "scan; /scan; mop; /mop", "scan; /scan"),
        (f"F({A} & F {A})", f"F {A} & F {B}", "scan; /scan; mop; /mop; scan2; /scan2", "scan; /scan; mop; /mop"),
    ],
)
def test_a_run_serves_many_tasks_unless_its_behaviour_is_unshared(one, other, enough, too_few):
    story, formulas = "release t1; release t2; {}; completed t1; {}completed t2", {"t1": one, "t2": other}
    judge(story.format(too_few, ""), formulas=formulas)
    judge(story.format(enough, ""), formulas=formulas, behaviors=DOSE)
    judge(story.format(too_few, "!"), "already serves task t1", formulas=formulas, behaviors=DOSE)


@pytest.mark.parametrize("steps", [[A] * 200, [A, B] * 100])
def test_a_long_sequence_needs_every_one_of_its_steps(steps):
    runs = [f"{step[:-3]}{index}; /{step[:-3]}{index}" for index, step in enumerate(steps)]
    task(f"seq({', '.join(steps)})", "; ".join(runs))
    task(f"seq({', '.join(steps)})", "; ".join([*runs[:100], *runs[101:], "!completed t1"]))
