"""Everyday orders, given and followed in the browser."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.daemon import serving

from .site import BROWSER_ZONE, delivery_ring, markup, row

SPEED = 100


@pytest.fixture(scope="module")
def depot(tmp_path_factory):
    document = delivery_ring(timezone="America/Lima")
    document["robots"]["c1"]["adapter"] = "jamming"
    database = f"sqlite:///{tmp_path_factory.mktemp('depot') / 'fleet.db'}"
    with serving(document, database, "--speed", SPEED, "--budget", 0, plugins=["tests.dashboard.jamming"]) as daemon:
        yield daemon
        assert daemon.metric("posetfleet_internal_errors_total") == 0


@pytest.fixture
def dashboard(page, depot):
    page.goto(depot.url)
    expect(page.locator(".status")).to_contain_text("live")
    yield page
    for task in depot.get("tasks", state=["waiting", "active", "blocked"])["tasks"]:
        depot.event("cancelled", task=task["name"])
    depot.pause(False)


def fill(scope, **fields):
    for label, text in fields.items():
        scope.get_by_label(label.replace("_", " "), exact=True).fill(text)


def in_two_hours():
    """On the browser's clock, and the seconds until then on the daemon's."""
    now = datetime.now(ZoneInfo(BROWSER_ZONE))
    then = (now + timedelta(hours=2)).replace(second=0, microsecond=0)
    return f"{then:%H:%M}", pytest.approx((then - now).total_seconds() * SPEED, abs=600 * SPEED)


def test_the_form_takes_every_term_and_reads_a_time_of_day_in_the_browsers_zone(dashboard, depot):
    clock, seconds = in_two_hours()
    dashboard.get_by_text("More", exact=True).click()
    fill(dashboard, Formula="F scan(c)", Name="later", Due="5 mn", Not_before="1h30m", Robots_or_types="s1, handdy")
    preview = dashboard.locator("#preview")
    expect(preview).to_contain_text('deadline: unknown unit "mn"')
    fill(dashboard, Due=clock)
    expect(preview).to_contain_text('did you mean "handy"?')
    fill(dashboard, Robots_or_types="s1, handy")
    expect(preview).to_contain_text(re.compile(rf"starts in 1h30m at the earliest.*is due \w+, .*:{clock[3:]}"))
    dashboard.get_by_label("Same robot").check()
    dashboard.get_by_label("Pre-empt").check()
    expect(preview).to_contain_text("One and the same robot is in all its runs")
    expect(dashboard.locator("summary")).to_contain_text("s1, handy · same robot · not before 1h30m · pre-empts")
    dashboard.get_by_role("button", name="Submit").click()
    expect(row(dashboard, "later")).to_contain_text(re.compile("only s1, handy · same robot · not before .* pre-empts"))
    terms = {"robots": ["s1", "handy"], "same_robot": True, "not_before": 5400, "preempt": True, "deadline": seconds}
    assert {key: depot.task("later")[key] for key in terms} == terms
    expect(dashboard.locator("summary")).to_have_text("More")


def test_a_task_brings_its_object_and_each_end_of_its_delivery_is_confirmed(dashboard, depot):
    parcel = markup("parcel")
    fill(dashboard, Formula=f'F hand_over("{parcel}", b, c)', Name="parcel")
    dashboard.get_by_text("More", exact=True).click()
    for number in (1, 2):
        dashboard.get_by_role("button", name="Add an object").click()
        fill(dashboard.get_by_role("group", name=f"Object {number}"), Object=parcel, In_region="b")
    expect(dashboard.locator("#preview")).to_contain_text("two of its objects are named")
    dashboard.get_by_role("group", name="Object 2").get_by_label("Remove").click()
    expect(dashboard.locator("#preview .explanation")).to_contain_text(parcel)
    dashboard.get_by_role("button", name="Submit").click()

    waiting = dashboard.get_by_role("region", name="Awaiting confirmation")
    expect(waiting).to_contain_text(f'Loading of hand_over("{parcel}", b, c)')
    waiting.get_by_role("button", name="Confirm").dblclick()
    expect(waiting).to_contain_text(re.compile(r"Unloading of .* in c"))
    assert len(depot.trace("confirmed")) == 1
    dashboard.get_by_role("tab", name="Robots").click()
    expect(dashboard.locator(".rows li").first).to_contain_text(f"awaiting confirmationin c with {parcel} aboard")
    expect(dashboard.locator(".marker .load")).to_have_count(1)
    waiting.get_by_role("button", name="Confirm").click()
    depot.wait_for("parcel", "completed")
    expect(dashboard.locator(".attention, .marker .load")).to_have_count(0)


def test_the_form_and_the_list_say_when_a_run_is_shared(dashboard, depot):
    depot.pause()
    depot.submit("first", "F mop(e)")
    fill(dashboard, Formula="F mop(e)", Name="second")
    dashboard.get_by_role("button", name="Submit").click()
    expect(dashboard.locator(".compose .warning")).to_contain_text("It shares a run with first")
    expect(row(dashboard, "first")).to_contain_text("shares a run with second")


def test_a_live_tasks_priority_deadline_and_preempt_are_changed_in_its_row(dashboard, depot):
    def change(**fields):
        dashboard.get_by_label("Change ..").click()
        fill(form, **fields)
        dashboard.keyboard.press("Enter")

    form = dashboard.get_by_role("form", name="Terms of ..")
    depot.pause()
    depot.submit("..", "F scan(d)", deadline=5400)  # which no address can hold
    change(Priority="-1")
    expect(form.get_by_role("alert")).to_contain_text("priority")
    expect(form.get_by_label("Due")).to_have_value("1h30m")
    fill(form, Priority="7")
    form.get_by_label("Pre-empt").check()
    form.get_by_role("button", name="Save").click()
    expect(row(dashboard, "..")).to_contain_text(re.compile("pre-empts.*priority 7"))
    expect(form).to_have_count(0)
    clock, seconds = in_two_hours()
    change(Due=clock)
    expect(form).to_have_count(0)
    change(Due="")
    expect(form).to_have_count(0)
    changes = [{k: v for k, v in line.items() if k not in ("t", "event", "task")} for line in depot.trace("changed")]
    assert changes == [{"priority": 7, "preempt": True}, {"deadline": seconds}, {"deadline": None}]


def test_a_failed_unloading_shows_the_robots_words_and_can_be_retried(dashboard, depot):
    (jam := depot.folder / "jam").write_text(markup("forks"))
    depot.submit("pallet", "F deliver(box1, a, b)", robots=["c1"])
    expect(row(dashboard, "pallet").locator(".reason")).to_contain_text(markup("forks"))
    expect(dashboard.locator(".marker.robot", has=dashboard.locator(".load"))).to_contain_text("with box1 aboard")
    jam.unlink()
    dashboard.get_by_label("Retry pallet").click()
    expect(row(dashboard, "pallet")).to_contain_text("completed")


def test_the_stuck_load_of_a_cancelled_delivery_is_shown_and_can_be_unloaded_again(dashboard, depot):
    (jam := depot.folder / "jam").write_text(markup("forks"))
    depot.submit("crate", "F deliver(crate, b, c)", robots=["c1"], objects={"crate": {"type": "box", "at": "b"}})
    depot.wait_for("crate", "blocked")
    depot.cancel("crate")
    stuck = dashboard.get_by_role("region", name="Stuck loads")
    expect(row(dashboard, "crate")).to_contain_text("cancelled")
    expect(stuck).to_contain_text(markup("forks"))
    expect(stuck).to_contain_text("robot_unloaded robot=c1")
    jam.unlink()
    stuck.get_by_label("Unload again for crate").click()
    expect(dashboard.locator(".attention, .marker .load")).to_have_count(0)


def test_a_rule_that_is_added_live_is_listed_and_marks_its_regions(dashboard, depot):
    name = markup("spill")
    depot.event("rule_added", rule=name, formula="G(!at(_, room) & !mop(d))")
    dashboard.get_by_role("tab", name="Rules (1)").click()
    expect(row(dashboard, name)).to_contain_text(re.compile("live.*in (room, d|d, room)"))
    expect(dashboard.locator(".region.banned")).to_contain_text(f"banned to robots by rule {name}")
    row(dashboard, name).locator(".row").click()
    expect(dashboard.locator(".region.singled")).to_have_count(2)
    depot.event("rule_removed", rule=name)
    expect(dashboard.locator(".region.banned, .region.singled, .rows li")).to_have_count(0)


def test_the_alarm_is_shown_until_it_is_cleared_and_offers_no_retry(dashboard, depot):
    expect(dashboard.locator(".region.parking")).to_contain_text("f\nparking")
    depot.pause()
    depot.submit("halted", "F scan(b)")
    depot.event("alarm_raised")
    expect(dashboard.get_by_role("alert")).to_contain_text("Robots drive to the parking regions")
    expect(row(dashboard, "halted").locator(".state")).to_have_text("blocked")
    expect(dashboard.get_by_label("Retry halted")).to_have_count(0)
    depot.event("alarm_cleared")
    expect(dashboard.get_by_role("alert")).to_have_count(0)
