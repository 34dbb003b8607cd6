"""When the engine asks for a planning round, and what it does with one that is late, overtaken or undecided."""

import pytest

from orchestrator.execution.background import MOST_DROPS
from orchestrator.execution.rounds import MOST_OFFERS, UNDECIDED
from orchestrator.model.commands import Done
from orchestrator.model.events import Cancelled, LaneClosed, LaneOpened, RobotFailed, Submitted
from orchestrator.planning.admission import workspace
from orchestrator.planning.request import Need
from tests.core.driver import Driver
from tests.ring import robots


def judged(rounds):
    return {name for request, _ in rounds for name in request.state.tasks.keys() - request.skipped}


def test_a_waiting_task_is_not_judged_again_until_its_cause_changes():
    driver = Driver()
    driver.tell(LaneClosed("b", "room"), Submitted("waits", "F scan(room)"))
    assert driver.task("waits").state == "waiting"
    driver.rounds.clear()
    driver.tell(Submitted("other", "seq(mop(b), mop(c))"))
    assert list(driver.finish()) == ["waits"]
    assert judged(driver.rounds) == {"other"}
    driver.tell(LaneOpened("b", "room"))
    assert not driver.finish()


def test_a_waiting_task_is_woken_only_by_the_task_that_is_in_its_way():
    driver = Driver()
    driver.tell(Submitted("first", "F mop(f) & !scan(a) U mop(f)"), Submitted("other", "F move(box1, a, b)"))
    driver.tell(Submitted("waits", "F scan(a) & !mop(f) U scan(a)"))
    driver.rounds.clear()
    while "other" in driver.engine.state.tasks:
        driver.done(next(robot for robot in ("c1", "c2") if driver.busy(robot)))
    assert (driver.task("waits").state, driver.rounds) == ("waiting", [])
    assert not driver.finish()


def test_a_task_that_gives_way_to_an_older_waiting_one_is_woken_when_that_is_cancelled():
    driver = Driver()
    driver.tell(Submitted("blocked", "F mop(room)"))
    driver.tell(LaneClosed("b", "room"), Submitted("older", "F move(box1, a, room)"))
    driver.tell(Submitted("waits", "F move(box1, a, c)"))
    assert [task.state for task in driver.engine.state.tasks.values()] == ["blocked", "waiting", "waiting"]
    driver.tell(Cancelled("older"))
    assert list(driver.finish()) == ["blocked"]


def test_a_round_that_an_event_overtakes_is_dropped_and_the_next_is_seen_through():
    driver = Driver(robots=robots(s1="scout a", s2="scout d", s3="scout f"))
    driver.tell()
    request = driver.ask(Submitted("t", "F scan(b)"))
    assert not driver.ask(RobotFailed("s1"))
    assert driver.answer(request).dropped
    request = driver.ask()
    assert not driver.ask(RobotFailed("s2"))
    assert not driver.answer(request).dropped
    driver.tell()
    assert not driver.finish()


def test_another_submission_does_not_overtake_a_round():
    driver = Driver()
    driver.tell()
    request = driver.ask(Submitted("t1", "F scan(b)"))
    driver.ask(Submitted("t2", "F mop(b)"))
    assert list(driver.answer(request).tasks) == ["t1"]


def test_the_first_offers_of_a_burst_are_answered_before_the_last_are_judged():
    driver, names = Driver(), [f"t{number}" for number in range(MOST_OFFERS + 2)]
    for name in names:
        driver.engine.offer(0.0, Submitted(name, "F scan(b)"))
    assert list(driver.answer(driver.ask()).tasks) == names[:-2]
    assert list(driver.answer(driver.ask()).tasks) == names[-2:]


def test_a_plan_that_the_fleet_has_left_behind_is_booked_again_by_the_planner():
    driver = Driver()
    driver.tell(Submitted("far", "F scan(f)"))
    request = driver.ask(Submitted("near", "F scan(room)", priority=100))
    driver.done("s1")
    assert driver.busy("s1")[0].destination != "room"
    driver.answer(request)
    assert driver.task("near").state == "submitted"
    driver.engine.handle(driver.now, Done("s1", driver.busy("s1")[0].id))
    driver.engine.dispatch(driver.now)
    assert not driver.busy("s1")
    again = driver.ask()
    assert again.proposal
    driver.answer(again)
    assert driver.task("near").state == "active"
    driver.tell()
    assert not driver.finish()


def test_a_run_under_way_keeps_its_assignment_through_new_plans_and_a_restart():
    driver = Driver()
    driver.tell(Submitted("acting", "F scan(a)"))
    (assignment,) = driver.engine.assignments
    driver.tell(Submitted("other", "F mop(b)"))
    driver.restart()
    driver.tell()
    assert assignment in driver.engine.assignments
    driver.done("s1")
    assert [one.tasks for one in driver.engine.assignments] == [("other",)]


@pytest.fixture
def searching(monkeypatch):
    """With one trial to a round, a task that cannot go with another stays undecided."""
    driver = Driver()
    driver.tell(Submitted("first", "F scan(f) & !mop(c) U scan(f) & !at(cleaner, b) U scan(f)"))
    monkeypatch.setattr(workspace, "SEARCH_STEPS", 1)
    monkeypatch.setattr(workspace, "STEPS_A_SUBTASK", 0)
    result = driver.answer(driver.ask(Submitted("hard", "F(mop(b) | mop(room)) & G !at(scout, f)")))
    assert result.undecided == {"hard"}
    driver.engine.dispatch(driver.now)
    return driver


def test_an_undecided_task_says_so_and_its_search_goes_on_in_the_background(searching):
    assert (searching.task("hard").state, searching.task("hard").reason) == ("waiting", UNDECIDED)
    searching.tell()
    assert searching.rounds[-1][0].need is Need.SEARCH
    assert "task first" in searching.task("hard").reason
    assert not searching.finish()


def test_new_work_overtakes_a_search_but_cannot_starve_it(searching):
    for number in range(MOST_DROPS + 1):
        search = searching.ask()
        assert search.need is Need.SEARCH
        searching.ask(Submitted(f"t{number}", "F mop(b)"))
        assert search.hurried == (number < MOST_DROPS)
        searching.answer(search)
        request = searching.ask()
        assert "hard" in request.skipped
        searching.answer(request)


def test_a_task_that_is_cancelled_while_it_is_judged_leaves_no_search_behind(searching):
    request = searching.ask(Submitted("gone", searching.task("hard").formula))
    searching.ask(Cancelled("gone"), Cancelled("hard"))
    assert searching.answer(request).undecided == {"gone"}
    for _ in range(3):
        if request := searching.ask():
            searching.answer(request)
    assert not request


def test_searches_take_turns_oldest_first_and_each_comes_to_an_end(searching):
    names = [f"t{number}" for number in range(8, 0, -1)]
    request = searching.ask(*(Submitted(name, searching.task("hard").formula) for name in names))
    assert searching.answer(request).undecided == set(names)
    searching.rounds.clear()
    while request := searching.ask():
        searching.answer(request)
        assert len(searching.rounds) < 60
    turns = [name for one in searching.rounds for name in judged([one])]
    assert list(dict.fromkeys(turns)) == ["hard", *names]
