"""An interrupted run keeps its object."""

import pytest

from tests.ring import at, play, robots, submit

FLEET = robots(s1="scout a", c1="carrier a", c2="carrier a")
FAILS, RECOVERS = at(2, "robot_failed", robot="c2"), at(50, "robot_recovered", robot="c2", at="a")


def interrupted(formula, *events):
    return play("F move(box1, a, c)", events=[FAILS, submit(3, "t2", formula), *events, RECOVERS], robots=FLEET)


def test_no_other_run_takes_the_object_of_an_interrupted_run():
    trace = interrupted("F inspect(box1, _)")
    assert trace.run("inspect").start == trace.run("move").end == 74


def test_a_run_that_was_planned_before_the_interruption_waits_too():
    trace = play("F(move(box1, a, c) & F inspect(box1, _))", events=[FAILS, RECOVERS], robots=FLEET)
    assert trace.run("inspect").start == 74


@pytest.mark.parametrize("region", ["a", "b"])
def test_an_outside_event_that_moves_the_object_frees_it(region):
    trace = interrupted("F inspect(box1, _)", at(10, "object_moved", object="box1", at=region))
    assert trace.run("inspect").end < 50 and trace.state("t1") == "completed"


def test_cancelling_the_interrupted_run_frees_its_object():
    assert interrupted("F inspect(box1, _)", at(10, "cancelled", task="t1")).run("inspect").start == 10


def test_a_kept_object_still_counts_as_present():
    assert interrupted("F(at(box1, a) & scan(a))").run("scan").start == 3


TAKEN_AWAY = at(2, "object_moved", object="box1", at="c")
ADVICE = "can be resumed only at a, but box1 is at c; put it back"


@pytest.mark.parametrize(
    "remedy", [submit(10, "t2", "F move(box1, _, a)"), at(10, "object_moved", object="box1", at="a")]
)
@pytest.mark.parametrize("formula", ["F inspect(box1, a)", "F inspect(box1, _)", "F inspect(box1, _, a)"])
def test_a_stationary_run_whose_object_is_taken_away_says_how_it_can_go_on(formula, remedy):
    trace = play(formula, events=[TAKEN_AWAY, remedy], robots=FLEET)
    assert ADVICE in trace.reason("t1", "blocked") and trace.state("t1") == "completed"


def test_it_says_so_too_if_the_run_that_would_bring_the_object_back_has_to_wait_for_it():
    trace = play("seq(inspect(box1, _, a), move(box1, _, a))", events=[TAKEN_AWAY], robots=FLEET)
    assert ADVICE in trace.reason("t1", "blocked")
