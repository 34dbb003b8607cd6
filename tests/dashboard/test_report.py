import json
import re

import pytest
from playwright.sync_api import expect

from benchmarks.hospitals import make
from tests.input.command import posetfleet
from tests.narrow import aisle
from tests.ring import at, ring, robots

from .site import MARKED_FORMULA, ROBOT, TASK, assert_markup_is_text, delivery_ring, marked_ring, markup, row


@pytest.fixture
def simulate(tmp_path):
    def run(document, *flags):
        (scenario := tmp_path / "<b>site.json").write_text(json.dumps(document))
        return posetfleet("simulate", scenario, "--budget", 0, *flags)

    return run


@pytest.fixture
def show(page, simulate, tmp_path):
    """Opens the report of a scenario, and returns its time slider."""
    report = tmp_path / "report.html"

    def open_report(document, status=0):
        assert simulate(document, "--report", report).exit_code == status
        page.goto(report.as_uri())
        return page.get_by_role("slider", name="Time")

    yield open_report
    assert {url for url in page.asked if not url.startswith("data:")} == {report.as_uri()}


def middle(page, kind, text):
    box = page.locator(f".map {kind}", has_text=text).bounding_box()
    return box["x"] + box["width"] / 2


def test_the_slider_goes_back_and_forth_through_a_simulation(page, show):
    events = [at(5, "lane_closed", origin="e", destination="f"), at(25, "cancelled", task="dropped")]
    slider = show(ring(tasks={"look": "F scan(c)", "dropped": "F mop(c)"}, events=events))
    expect(row(page, "look")).to_contain_text("completed")
    expect(row(page, "dropped")).to_contain_text("cancelled")
    expect(page.locator(".bar.actual.abandoned")).to_contain_text("mop(c)")
    expect(page.locator(".map .closed")).to_contain_text("between e and f is closed")

    slider.fill("4")
    expect(row(page, "look")).to_contain_text("active")
    expect(page.locator(".map .closed, .bar.actual")).to_have_count(0)
    expect(page.locator(".route")).to_have_count(2)
    scout, a, b = middle(page, ".robot", "s1 (scout)"), middle(page, ".region", "a"), middle(page, ".region", "b")
    assert (scout - a) / (b - a) == pytest.approx(0.4, abs=0.1)

    slider.fill("22")
    expect(page.locator(".subtask.running")).to_contain_text(["scan(c)", "mop(c)"])
    page.get_by_role("button", name="Play").click()
    expect(row(page, "look")).to_contain_text("completed")


def test_a_report_shows_a_blocked_reason_and_markup_in_any_name_stays_text(page, show):
    slider = show(marked_ring(tasks={TASK: MARKED_FORMULA}, events=[at(5, "robot_failed", robot=ROBOT)]), status=1)
    expect(row(page, TASK).locator(".state")).to_have_text("blocked")
    expect(row(page, TASK).locator(".reason")).to_contain_text(f'"{ROBOT}" has failed')
    expect(page).to_have_title("<b>site.json · posetfleet")
    slider.fill("2")
    assert_markup_is_text(page)


def test_a_report_replays_a_load_a_confirmation_a_live_rule_and_the_alarm(page, show):
    events = [
        at(10, "confirmed", robot="c1"),
        at(12, "rule_added", rule="spill", formula="G !at(_, room)"),
        at(13, "changed", task="parcel", priority=3),
        at(40, "confirmed", robot="c1"),
        at(50, "alarm_raised"),
        at(100, "alarm_cleared"),
        at(101, "rule_removed", rule="spill"),
    ]
    slider = show(
        delivery_ring(tasks={"parcel": {"formula": "F hand_over(box1, a, c)", "robots": "c1"}}, events=events)
    )
    expect(row(page, "parcel")).to_contain_text(re.compile("completed.*only c1.*priority 3"))
    expect(page.locator(".alarm, .region.banned, .attention")).to_have_count(0)
    slider.fill("7")
    expect(page.locator(".attention")).to_contain_text("c1 in a, for 0:03")
    expect(page.locator(".attention button")).to_have_count(0)
    slider.fill("32")
    expect(page.locator(".marker.robot", has=page.locator(".load"))).to_contain_text("unloading\nin c with box1 aboard")
    expect(page.locator(".region.banned")).to_contain_text("rule spill")
    slider.fill("60")
    expect(page.get_by_role("alert")).to_contain_text("Alarm")


def held_up():
    """r0 must pass j1, where r1 works for the first 100 s."""
    through = {"formula": "F scan(s2)", "robots": "r0", "not_before": 0.5}  # or r1 would let it by first
    tasks = {"long": {"formula": "F mop(j1)", "robots": "r1"}, "through": through}
    document = aisle(3, tasks=tasks, robots=robots(r0="scout n0", r1="scout j1"))
    document["behaviors"]["mop"] = {"needs": {"scan": 1}, "seconds": 100}
    return document


def test_the_map_shows_what_limits_traffic_and_who_waits_for_whom(page, show):
    document = held_up() | {"zones": {markup("zone"): {"regions": ["s0", "s1"]}}}
    document["regions"]["n2"]["capacity"] = 3
    document["lanes"][-1] |= {"only": ["scout"], "speed_limit": 0.5}
    show(document).fill("50")
    expect(page.locator(".map path.zone")).to_have_text(f"zone {markup('zone')}\nholds 1 robot")
    expect(page.locator(".map .capacity")).to_have_text("3")
    lane = page.locator(".map .limits", has=page.locator(".only"))
    expect(lane).to_contain_text("lane j1-j2\nholds 1 robot\nonly scout\n0.5 m/s at most")
    expect(page.locator(".map .wait")).to_have_count(1)
    page.locator(".marker.waits circle").click()
    expect(page.locator(".map .wanted, .route.singled")).to_have_count(2)
    page.get_by_role("tab", name="Robots").click()
    expect(row(page, "r0 scout")).to_contain_text(re.compile("waiting.*for region j1, which r1 holds"))
    page.get_by_role("slider", name="Time").fill("115")
    expect(page.locator(".map .wait, .map .wanted")).to_have_count(0)


def test_simulate_names_bottlenecks_only_where_robots_have_waited(simulate):
    assert re.search(r"^region j1 +99\.5 s +1$", simulate(held_up()).stdout, re.MULTILINE)
    assert "waited" not in simulate(aisle(1)).stdout


def test_with_400_robots_any_one_can_be_found_and_followed(page, show):
    show(make(length=30, robots=400)).fill("10")
    expect(page.locator(".marker.robot")).to_have_count(400)
    page.get_by_role("tab", name="Robots (400)").click()
    page.get_by_label("Filter robots").fill("r399")
    page.locator(".rows .row").click()
    expect(page.locator(".marker.singled")).to_contain_text("r399")


def test_a_report_never_overwrites_the_scenario_or_the_trace(simulate, tmp_path):
    scenario, trace = tmp_path / "<b>site.json", tmp_path / "trace.jsonl"
    for flags in (["--report", scenario], ["--trace", trace, "--report", trace], ["--report", tmp_path / "no" / "r"]):
        result = simulate(ring(), *flags)
        assert result.exit_code == 2 and str(flags[-1]) in result.stderr
        assert json.loads(scenario.read_text()) == ring()
