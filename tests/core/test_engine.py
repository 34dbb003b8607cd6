"""The engine by itself, against robots that are slow, silent or clumsy, and a planner that takes its time."""

from orchestrator.model.commands import Done, Drive, Failed, Perform, Stop
from orchestrator.model.events import Cancelled, LaneClosed, RobotPaused, RobotRecovered, Submitted
from tests.core.driver import Driver
from tests.ring import robots


def test_a_failed_action_is_tried_three_times_then_by_another_team_then_blocks_the_task():
    driver = Driver(robots=robots(s1="scout a", s2="scout a"))
    driver.tell(Submitted("t", "F scan(a)"))
    for robot in ["s1"] * 3 + ["s2"] * 3:
        driver.fail(robot)
    assert [c.robot for c in driver.commands if isinstance(c, Perform)] == ["s1"] * 3 + ["s2"] * 3
    reason = driver.task("t").reason
    assert 's1 has given up on it, saying "it slipped", s2 has given up on it' in reason and "retry the task" in reason
    assert "completed" not in driver.events()


def test_a_robot_that_cannot_drive_counts_as_failed():
    driver = Driver()
    driver.tell(Submitted("t", "F scan(b)"))
    driver.fail("s1")
    assert isinstance(driver.commands[-1], Stop)
    driver.tell(RobotRecovered("s1", "b"))
    driver.done("s1")
    assert driver.events()[-1] == "completed"


def test_repeated_and_stale_reports_change_nothing():
    driver = Driver()
    driver.tell(Submitted("t", "F scan(c)"))
    first = driver.busy("s1")[0]
    driver.done("s1")
    assert not driver.tell(Done("s1", first.id), Failed("s1", first.id, "late"), Done("nobody", 7))


def test_a_small_delay_reshuffles_nothing():
    driver = Driver(robots=robots(s1="scout a", s2="scout f"))
    driver.tell(Submitted("t", "F scan(b)"))
    assert not driver.tell(after=25)


def test_a_robot_that_falls_well_behind_loses_its_queued_work():
    driver = Driver(robots=robots(s1="scout a", s2="scout f"))
    driver.tell(Submitted("t", "F scan(b)"))
    assert not driver.busy("s2")
    driver.tell(after=driver.engine.wake_at)
    assert driver.busy("s2")


def test_a_robot_that_never_answers_loses_its_run():
    driver = Driver(robots=robots(s1="scout a", s2="scout b"))
    driver.tell(Submitted("t", "F scan(a)"))
    for _ in ("lagging", "silent"):
        driver.tell(after=driver.engine.wake_at - driver.now)
    driver.done("s2")
    driver.done("s2")
    assert driver.events()[3:7] == ["lagging", "robot_failed", "interrupted", "departed"]
    assert driver.events()[-1] == "completed"


def test_lanes_are_handed_ahead_but_never_into_a_region_that_a_ban_speaks_of():
    free, watched = Driver(lookahead=2), Driver(lookahead=2)
    free.tell(Submitted("t", "F scan(room)"))
    watched.tell(Submitted("t", "F scan(room) & F(mop(f) & !at(scout, room))"))
    assert [lane.destination for lane in free.busy("s1")] == ["b", "room"]
    assert [lane.destination for lane in watched.busy("s1")] == ["b"]


def test_a_closure_or_pause_takes_effect_after_the_lanes_already_handed_over():
    driver = Driver(lookahead=1)
    driver.tell(Submitted("t", "F scan(room)"))
    driver.tell(LaneClosed("b", "room"), RobotPaused("s1"), after=1)
    driver.done("s1")
    assert driver.events()[-4:] == ["arrived", "departed", "lane_closed", "robot_paused"]


def test_a_task_waits_while_a_robot_has_been_sent_through_a_region_that_it_bans():
    driver = Driver(lookahead=2)
    driver.tell(Submitted("t1", "F scan(c)"))
    driver.tell(Submitted("t2", "!at(scout, c) U mop(a)"), after=1)
    assert driver.engine.state.tasks["t2"].reason == "s1 has already been sent through c"


def test_an_offer_that_is_rejected_leaves_no_record():
    driver = Driver()
    driver.engine.offer(0, Submitted("t", "F inspect(box1, c)"))
    assert "box1" in driver.tell().refused["t"]
    assert (driver.lines, driver.engine.state.tasks) == ([], {})


def test_a_run_that_starts_while_a_task_is_being_planned_earns_it_no_credit():
    driver = Driver()
    driver.tell(Submitted("t1", "F scan(b)"))
    engine = driver.engine
    engine.handle(1, Submitted("t2", "F scan(b)"))
    outcome = driver.planner.decide(engine.plan_request(1))
    engine.handle(10, Done("s1", driver.busy("s1")[0].id))
    engine.dispatch(10)
    engine.adopt(10, outcome)
    driver.tell(after=10)
    driver.done("s1")
    driver.done("s1")
    assert driver.events().count("started") == driver.events().count("completed") == 2


def test_a_task_cancelled_while_it_is_being_planned_stays_cancelled():
    driver = Driver()
    driver.engine.handle(0, Submitted("t", "F scan(b)"))
    outcome = driver.planner.decide(driver.engine.plan_request(0))
    driver.engine.handle(0, Cancelled("t"))
    driver.engine.adopt(0, outcome)
    driver.tell()
    assert driver.events() == ["submitted", "cancelled"]


def test_a_stale_plan_drives_no_closed_lane():
    driver = Driver()
    driver.tell(Submitted("t", "F scan(c)"))
    driver.engine.handle(5, LaneClosed("b", "c"))
    driver.engine.handle(10, Done("s1", driver.busy("s1")[0].id))
    driver.engine.dispatch(10)
    assert not [command for command in driver.drain().commands if isinstance(command, Drive)]
