import json
from contextlib import ExitStack

import httpx
import pytest

from orchestrator.service.dashboard.routes import MOST_READERS
from tests.daemon import until

from .site import READER

STREAM, PREVIEW = "/api/dashboard/stream", "/api/dashboard/preview"
UNLIMITED = httpx.Limits(max_connections=None)


def preview(daemon, formula):
    return daemon.http.post(PREVIEW, json={"name": "draft", "formula": formula}).raise_for_status().json()


def test_the_page_needs_no_token_and_may_load_nothing_from_elsewhere(daemon):
    answer = daemon.http.get("/", headers={"Authorization": ""})
    policy = dict(rule.strip().split(" ", 1) for rule in answer.headers["content-security-policy"].split(";"))
    sources = {source for name, value in policy.items() if name.endswith("-src") for source in value.split()}
    assert {source for source in sources if not source.startswith("'sha256-")} == {"'none'", "'self'"}
    assert policy["default-src"] == policy["frame-ancestors"] == policy["trusted-types"] == "'none'"
    assert daemon.http.get("/static/%2E%2E/page.py").status_code == 404


def test_the_stream_and_the_preview_need_a_token(daemon):
    assert daemon.http.get(STREAM, headers={"Authorization": ""}).status_code == 401
    assert daemon.http.post(PREVIEW, json={}, headers={"Authorization": f"Bearer {READER}"}).status_code == 403


def test_a_stream_begins_with_the_whole_scene_and_then_sends_only_what_changes(daemon):
    with daemon.http.stream("GET", STREAM) as response:
        data = (json.loads(line[6:]) for line in response.iter_lines() if line.startswith("data: "))
        assert "room" in [region["name"] for region in next(data)["site"]["regions"]]
        assert {"c1", "c2", "m1", "s1"} <= next(data)["patch"]["robots"].keys()
        daemon.event("lane_closed", **{"from": "e", "to": "d"})
        patch = next(one["patch"] for one in data if "closed" in one["patch"])
        assert list(patch["closed"].values()) == [{"from": "d", "to": "e"}] and "objects" not in patch
        daemon.event("lane_opened", **{"from": "e", "to": "d"})
        assert next(one["patch"]["closed"] for one in data if "closed" in one["patch"]) == dict.fromkeys(
            patch["closed"]
        )


def test_streams_that_nobody_reads_are_bounded_and_do_not_hold_up_the_fleet(daemon):
    def open_one(stack):
        return stack.enter_context(daemon.http.stream("GET", STREAM)).status_code

    daemon.pause(False)
    with ExitStack() as stack:
        # A client of their own, since each keeps a connection.
        client = stack.enter_context(httpx.Client(headers=daemon.http.headers, limits=UNLIMITED, trust_env=False))
        opened = (client.stream("GET", daemon.url + STREAM, timeout=None) for _ in range(MOST_READERS + 5))
        statuses = [stack.enter_context(stream).status_code for stream in opened]
        assert statuses[0] == 200 and statuses[-1] == 429
        daemon.submit("unhindered", "F scan(f)")
        daemon.wait_for("unhindered", "completed")
    with ExitStack() as stack:
        until(lambda: open_one(stack) == 200, "room for a stream")


@pytest.mark.parametrize(
    ("formula", "excerpt"),
    [
        ('F scan("🙂") & F mop(a)', ["F scan(", '"🙂"', ") & F mop(a)"]),
        ("F scan(a) &", ["F scan(a) &", "", ""]),
        ("F mop(a) & " * 20 + "F mop(z)", ["…" + ("F mop(a) & " * 20 + "F mop(")[-60:], "z", ")"]),
    ],
)
def test_a_preview_cuts_the_formula_at_its_mistake(daemon, formula, excerpt):
    assert preview(daemon, formula)["excerpt"] == excerpt


def test_a_preview_knows_objects_that_have_appeared_and_stores_nothing(daemon):
    assert "unknown object" in preview(daemon, "F inspect(late, a)")["mistake"]
    daemon.event("object_appeared", object="late", type="box", at="a")
    assert "inspect on late" in preview(daemon, "F inspect(late, a)")["explanation"]["subtasks"][0]
    assert "only when it is submitted" in preview(daemon, "F mop(a) & " * 3000)["remark"]
    assert daemon.trace(task="draft") == []


@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        ({"deadline": "2031-05-17 14:30", "not_before": "5 min"}, 200, '300.0,"deadline":"2031-05-17T12:30:00+00:00"'),
        ({"deadline": "25:00"}, 422, "is no time of day"),
        ({"deadline": "14:30", "timezone": "Europe/Olso"}, 422, "unknown time zone"),
    ],
)
def test_typed_times_are_read_in_the_zone_that_the_page_gives(daemon, body, status, said):
    answer = daemon.http.post("/api/dashboard/times", json={"timezone": "Europe/Oslo"} | body)
    assert answer.status_code == status and said in answer.text
