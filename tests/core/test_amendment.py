"""A large plan is amended where a change touches it. benchmarks/changes.py measures what that costs."""

import pytest

from benchmarks import hospitals
from orchestrator.model.events import Cancelled, LaneClosed, LaneOpened, RobotFailed, RobotJoined, Submitted
from orchestrator.planning.draft import Draft
from orchestrator.planning.request import LARGE_PLAN, Need
from tests.core.driver import Driver
from tests.ring import robots

HOSPITAL = hospitals.make(400, 20, seed=1)


@pytest.fixture
def hospital():
    driver = Driver(**HOSPITAL | {"tasks": {}})
    driver.tell(*(Submitted(name, formula) for name, formula in HOSPITAL["tasks"].items()))
    assert len(driver.teams()) > LARGE_PLAN
    return driver


@pytest.fixture
def awards(monkeypatch):
    """Every award that any draft is given."""
    given, award = [], Draft.award
    monkeypatch.setattr(Draft, "award", lambda draft, one: given.append(one) or award(draft, one))
    return given


def changed(before, after):
    return {job for job, teams in after.items() if before.get(job, teams) != teams}


def test_a_new_task_books_only_its_own_jobs(hospital, awards):
    before = hospital.teams()
    hospital.tell(Submitted("new", "seq(radiate(h0_0), radiate(h0_2))"))
    assert hospital.task("new").state == "active"
    assert {award.job for award in awards} == hospital.teams().keys() - before.keys()
    assert not changed(before, hospital.teams())
    assert not hospital.finish()


def test_a_robot_that_joins_takes_a_few_jobs_and_leaves_the_other_teams(hospital, awards):
    before = hospital.teams()
    hospital.tell(RobotJoined("new", "junior_doctor", "h0_0"))
    taken = changed(before, hospital.teams())
    assert 0 < len(taken) <= 3
    assert all("new" in hospital.teams()[job][0] for job in taken)
    assert not awards
    assert not hospital.finish()


@pytest.mark.parametrize("robot", ["r0", "r1", "r4"], ids=["junior doctor", "nurse", "senior doctor"])
def test_a_failure_leaves_most_teams_as_they_are(hospital, robot):
    before = hospital.teams()
    (result,) = hospital.results_of(RobotFailed(robot))
    assert result.amended
    assert 0 < len(changed(before, hospital.teams())) < len(before) / 3
    assert not any(robot in team for job in result.plan.bookings for team in hospital.teams()[job])
    assert not hospital.finish()


def test_a_cancellation_takes_out_only_its_own_jobs(hospital, awards):
    before, name = hospital.teams(), hospital.engine.assignments[-1].tasks[0]
    own = {one.subtask for one in hospital.engine.assignments if one.tasks == (name,)}
    hospital.tell(Cancelled(name))
    assert own and hospital.teams() == {job: teams for job, teams in before.items() if job not in own}
    assert not awards
    assert not hospital.finish()


def test_after_a_restart_the_stored_plan_is_booked_once_and_a_new_task_amends_it(hospital, awards):
    before = hospital.teams()
    hospital.restart()
    stored, new = hospital.results_of(Submitted("new", "F radiate(h0_0)"))
    assert (list(stored.tasks), list(new.tasks), new.amended) == ([], ["new"], True)
    assert len(awards) <= len(before) + 1
    assert not hospital.finish()


def test_a_stored_plan_that_an_event_has_outdated_is_made_again_with_its_planned_releases():
    driver = Driver(amend_above=0)
    driver.tell(Submitted("t1", "F scan(room)"), Submitted("t2", "at(m1, c) U mop(c)"))
    assert driver.task("t2").state == "waiting"
    driver.ask(LaneClosed("b", "room"))
    driver.drain()
    driver.restart()
    driver.tell()
    assert list(driver.finish()) == ["t1"]


def test_jobs_that_were_put_at_the_end_are_planned_anew_once_part_of_the_plan_is_done(hospital):
    hospital.tell(Submitted("new", "seq(radiate(h0_0), radiate(h0_2))"))
    assert Need.REFRESH not in [request.need for request, _ in hospital.rounds]
    hospital.finish()
    assert [request.need for request, _ in hospital.rounds].count(Need.REFRESH) == 1


def test_an_urgent_task_does_not_stay_at_the_end(hospital):
    hospital.tell(Submitted("new", "F radiate(h0_0)", priority=1000))
    (urgent,) = (one for one in hospital.engine.assignments if "new" in one.tasks)
    assert urgent.end < max(one.end for one in hospital.engine.assignments) / 4


def test_a_new_ban_reroutes_the_jobs_that_were_booked_before_it():
    driver = Driver(amend_above=0)
    driver.tell(Submitted("t1", "seq(scan(a), scan(c))"))
    (result,) = driver.results_of(Submitted("t2", "F mop(f) & !at(scout, b) U mop(f)"))
    assert result.amended
    assert not driver.finish()


def test_a_ban_under_next_waits_for_the_substitute_of_a_robot_that_had_to_get_through_first():
    fleet = robots(c1="carrier b", c2="carrier b", m1="cleaner f", s1="scout d", s2="scout e")
    driver = Driver(amend_above=0, robots=fleet)
    there_and_back = Submitted("t1", "seq(inspect(box1, a, b), move(box1, b, a))", priority=10)
    driver.tell(there_and_back, Submitted("t2", "F(mop(f) & X(!at(box1, b) U mop(e)))"))
    (result,) = driver.results_of(RobotFailed("s1"))
    assert result.amended
    assert not driver.busy("m1")
    assert not driver.finish()


def test_a_ban_of_a_blocked_task_is_lifted_if_its_own_run_can_be_done():
    driver = Driver(amend_above=0, robots=robots(m1="cleaner f", s1="scout a", s2="scout a"))
    driver.tell(Submitted("t1", "F(mop(room) & F mop(c)) & !at(scout, c) U mop(c)"), Submitted("t2", "F scan(c)"))
    assert all(result.amended for result in driver.results_of(LaneClosed("b", "room")))
    assert list(driver.finish()) == ["t1"]
    driver.tell(LaneOpened("b", "room"))
    assert not driver.finish()


def test_a_robot_that_keeps_a_presence_still_takes_over_what_nobody_else_can_do():
    driver = Driver(amend_above=0, robots=robots(m1="cleaner a", s1="scout c", s2="scout b"))
    driver.tell(Submitted("t1", "F(mop(f) & at(s1, c))"), Submitted("t2", "F scan(room)"))
    driver.tell(RobotFailed("s2"))
    assert driver.task("t2").state == "active"
    assert not driver.finish()


def test_a_job_that_is_unbooked_takes_with_it_all_that_wait_for_it():
    driver = Driver(amend_above=0)
    driver.tell(Submitted("t1", "seq(scan(room), mop(c), move(box1, a, f))"), Submitted("t2", "F mop(d)"))
    (result,) = driver.results_of(LaneClosed("b", "room"))
    assert result.amended
    assert [booking.job.tasks for booking in result.plan.bookings.values()] == [("t2",)]
    driver.tell(LaneOpened("b", "room"))
    assert not driver.finish()
