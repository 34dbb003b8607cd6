"""Retrying a task, and submitting one together with its objects."""

from orchestrator.model import events as e
from tests.core.driver import Driver
from tests.ring import at, play, robots

BOX = e.ObjectAppeared("box2", "box", "b")


def test_a_broken_task_is_run_anew_under_another_name_with_the_same_terms():
    events = [at(5, "robot_moved", robot="s1", at="b"), at(6, "robot_moved", robot="s1", at="a")]
    task = {"formula": "at(s1, a) U mop(c)", "priority": 3, "robots": ["m1"]}
    trace = play(task, events=[*events, at(50, "retried", task="t1")])
    assert "it is broken" in trace.reason("t1", "blocked") and "retry the task" in trace.reason("t1", "blocked")
    assert trace.states() == {"t1": "cancelled", "t1-retry1": "completed"}
    assert trace.of("submitted", task="t1-retry1", priority=3, robots=["m1"])


def test_a_task_whose_action_has_failed_for_good_goes_on_when_it_is_retried():
    driver = Driver(robots=robots(s1="scout a"))
    driver.tell(e.Submitted("t", "F scan(a)"))
    assert "no failed action" in driver.engine.handle(0, e.Retried("t"))
    for _ in range(3):
        driver.fail("s1")
    driver.tell(e.Retried("t"))
    assert not driver.finish() and driver.events().count("started") == 1


def offered(driver, *tasks):
    for task in tasks:
        driver.engine.offer(0, task)
    return driver.tell()


def test_an_offer_and_its_objects_are_stored_together():
    driver = Driver()
    changes = offered(driver, e.Submitted("t", "F inspect(box2, b)", objects=(BOX,)))
    assert "box2" in changes.objects and driver.events()[:3] == ["object_appeared", "submitted", "released"]
    assert not driver.finish()


def test_a_refused_offer_leaves_no_object():
    driver = Driver()
    changes = offered(driver, e.Submitted("t", "F inspect(box2, c)", objects=(BOX,)))
    assert "box2 is at b" in changes.refused["t"] and "box2" not in driver.engine.state.objects and not driver.lines


def test_no_robot_handles_an_object_whose_offer_was_refused():
    driver = Driver()
    offered(driver, e.Submitted("t", "F inspect(box2, c)", objects=(BOX,)), e.Submitted("u", "F inspect(box2, b)"))
    assert "no such object" in driver.task("u").reason and not driver.commands


def test_the_name_of_an_offered_object_is_taken():
    driver = Driver()
    driver.engine.offer(0, e.Submitted("t", "F inspect(box2, b)", objects=(BOX,)))
    assert driver.engine.handle(0, BOX) == "the name box2 is taken"
    assert offered(driver, e.Submitted("u", "F scan(a)", objects=(BOX,))).refused == {"u": "the name box2 is taken"}


def test_an_object_that_a_task_brings_triggers_templates():
    driver = Driver(templates={"check": {"formula": "F inspect($object, $at)", "trigger": "box"}})
    offered(driver, e.Submitted("t", "F scan(a)", objects=(BOX,)))
    assert list(driver.engine.state.tasks) == ["t", "check-box2"] and not driver.finish()
