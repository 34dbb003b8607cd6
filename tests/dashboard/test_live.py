import re

import pytest
from playwright.sync_api import expect

from tests.daemon import serving
from tests.ring import ring

from .site import MARKED_FORMULA, OPERATOR, READER, ROBOT, TASK, TEMPLATE, assert_markup_is_text, row


def sign_in(page, token):
    page.get_by_label("Token").fill(token)
    page.keyboard.press("Enter")


@pytest.fixture
def dashboard(page, daemon):
    page.goto(daemon.url)
    sign_in(page, OPERATOR)
    expect(page.locator(".status")).to_contain_text("live")
    yield page
    page.get_by_role("button", name="Sign out").click()
    assert all(url.startswith(f"{daemon.url}/") and OPERATOR not in url for url in page.asked)


def tab_to(page, target):
    for _ in range(40):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail("the Tab key does not reach it")


def test_the_clock_says_that_it_shows_elapsed_time(dashboard):
    expect(dashboard.locator(".clock")).to_contain_text(re.compile(r"^elapsed \d+:\d\d"))


def test_a_submitted_task_shows_in_every_view_until_it_completes(dashboard, daemon):
    dashboard.get_by_label("Formula").fill("seq(scan(c), mop(f)) & !at(cleaner, e) U scan(c)")
    dashboard.get_by_label("Name", exact=True).fill("round")
    dashboard.get_by_label("Priority").fill("2.5")
    dashboard.get_by_role("button", name="Submit").click()
    expect(row(dashboard, "round")).to_contain_text("active")
    expect(dashboard.get_by_label("Formula")).to_be_empty()
    assert daemon.task("round")["priority"] == 2.5
    dashboard.get_by_label("Floor", exact=True).select_option("map")
    expect(dashboard.locator(".region.banned")).to_contain_text("banned to cleaner by task round, until scan(c)")
    expect(dashboard.locator(".subtask.pending")).to_contain_text(["scan(c)", "mop(f)"])
    expect(dashboard.locator(".link.finishes")).to_have_count(1)
    expect(dashboard.locator(".bar.planned", has_text="mop(f)")).to_contain_text("team: m1")

    daemon.pause(False)
    expect(row(dashboard, "round")).to_contain_text("completed")
    expect(dashboard.locator(".bar.actual", has_text="mop(f)")).to_contain_text(re.compile("planned: .*finished", re.S))
    expect(dashboard.locator(".region.banned, .subtask")).to_have_count(0)


def test_the_keyboard_alone_submits_and_cancels(dashboard, daemon):
    keys = dashboard.keyboard
    daemon.submit("other", "F mop(d)")
    tab_to(dashboard, dashboard.get_by_role("tab", name="Overview"))
    keys.press("ArrowRight")
    expect(dashboard.locator(".gantt")).to_have_count(0)
    tab_to(dashboard, dashboard.get_by_label("Formula"))
    keys.insert_text("F scan(e)")
    tab_to(dashboard, dashboard.get_by_label("Name", exact=True))
    keys.insert_text("..")  # which no address can hold
    keys.press("Control+Enter")
    expect(row(dashboard, "..")).to_contain_text("active")
    tab_to(dashboard, row(dashboard, "..").locator(".row"))
    keys.press("ArrowDown")
    expect(row(dashboard, "other").locator(".row")).to_be_focused()
    keys.press("ArrowUp")
    tab_to(dashboard, dashboard.get_by_label("Cancel .."))
    keys.press("Enter")
    expect(dashboard.get_by_label("Confirm: cancel ..")).to_be_focused()
    keys.press("Enter")
    expect(row(dashboard, "..")).to_contain_text("cancelled")
    assert [line["task"] for line in daemon.trace("cancelled") if line["task"] in ("..", "other")] == [".."]


def test_the_form_points_at_a_mistake_then_warns_and_explains(dashboard, daemon):
    formula, preview = dashboard.get_by_label("Formula"), dashboard.locator("#preview")
    formula.fill("◇ scan(a) & F mop(rooom)")
    expect(preview.locator("mark")).to_have_text("rooom")
    expect(preview).to_contain_text('did you mean "room"?')
    dashboard.get_by_role("button", name="Submit").click()
    expect(dashboard.get_by_text("Refused:")).to_contain_text("rooom")
    formula.fill("!mop(a) & F scan(a)")
    expect(preview.locator(".warning")).to_contain_text("binds only the instant of release")
    expect(preview.locator(".explanation")).to_contain_text("a run of scan in a")

    dashboard.get_by_label("Template").select_option("look")
    dashboard.get_by_label("$where").fill("room")
    expect(preview).to_contain_text("a run of scan in room")
    dashboard.get_by_role("button", name="Submit").click()
    expect(dashboard.locator(".accepted")).to_contain_text("is active")
    assert [task["formula"] for task in daemon.get("tasks", state="active")["tasks"]] == ['F scan("room")']


def test_a_blocked_task_shows_its_reason_and_markup_in_any_name_stays_text(dashboard, daemon):
    dashboard.get_by_label("Template").select_option(TEMPLATE)
    expect(dashboard.locator("#preview")).to_contain_text("<img src=x onerror")
    daemon.submit(TASK, MARKED_FORMULA)
    assert_markup_is_text(dashboard)
    daemon.event("robot_failed", robot=ROBOT)
    expect(row(dashboard, TASK).locator(".state")).to_have_text("blocked")
    reason = daemon.task(TASK)["reason"]
    assert ROBOT in reason
    expect(row(dashboard, TASK).locator(".reason")).to_have_text(reason)
    expect(dashboard.locator(".marker.failed")).to_have_count(1)
    dashboard.get_by_label(f"Cancel {TASK}").dblclick()
    daemon.wait_for(TASK, "cancelled")


def test_a_hidden_tab_gives_up_its_connection_and_catches_up_when_shown(dashboard, daemon):
    hide = """value => {
        Object.defineProperty(document, "hidden", { value, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
    }"""
    with dashboard.expect_event("requestfailed", lambda request: request.url.endswith("/stream")):
        dashboard.evaluate(hide, True)
    daemon.submit("unseen", "F scan(d)")
    dashboard.evaluate(hide, False)
    expect(row(dashboard, "unseen")).to_contain_text("active")


def test_a_wrong_token_is_asked_for_again_and_a_reader_may_only_watch(page, daemon):
    daemon.submit("watched", "F scan(b)")
    page.goto(daemon.url)
    sign_in(page, "a guess")
    expect(page.get_by_role("alert")).to_contain_text("does not know that token")
    sign_in(page, READER)
    expect(row(page, "watched")).to_contain_text("active")
    expect(page.locator(".status")).to_contain_text("read-only")
    expect(page.locator("form, .controls")).to_have_count(0)
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_label("Token")).to_be_empty()
    assert page.evaluate("sessionStorage.length") == 0


def test_an_open_page_does_not_hold_up_a_stop_and_carries_on_after_the_restart(page, sqlite_url):
    with serving(ring(tasks={"before": "F scan(b)"}), sqlite_url, "--speed", 100, "--budget", 0) as daemon:
        page.goto(daemon.url)
        expect(row(page, "before")).to_contain_text("completed")
        page.get_by_label("Formula").fill("F mop(")
        daemon.flags += ["--port", daemon.url.rpartition(":")[2]]
        assert daemon.stop() == 0
        # The server logs an error if it has to cut a response short.
        assert [record for record in daemon.logs if record["level"] == "error"] == []
        expect(page.locator(".notice")).to_contain_text("Not live")

        daemon.start()
        daemon.submit("after", "F mop(c)")
        daemon.wait_for("after", "completed")
        expect(row(page, "after")).to_contain_text("completed")
        expect(row(page, "before")).to_contain_text("completed")
        page.get_by_label("Show more time").click(click_count=12)
        expect(page.locator(".bar.actual")).to_contain_text(["mop(c)", "scan(b)"])
        expect(page.locator(".notice")).to_be_empty()
        expect(page.get_by_label("Formula")).to_have_value("F mop(")
