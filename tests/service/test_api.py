import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from orchestrator.service.api import openapi
from tests.daemon import ROOT, until


def test_a_submission_can_be_repeated_but_not_changed(daemon):
    first = daemon.submit("twice", "F scan(c)", priority=2, deadline=500)
    assert (first["name"], first["state"], first["priority"], first["deadline"]) == ("twice", "active", 2, 500)
    assert daemon.post("twice", "F scan(c)", priority=2, deadline=500).status_code == 200
    daemon.wait_for("twice", "completed")
    again = daemon.post("twice", "F scan(c)", priority=2.0, deadline=500)
    assert (again.status_code, again.json()["state"]) == (200, "completed")
    assert daemon.post("twice", "F scan(c)").status_code == 409
    assert daemon.post("twice", "F scan(d)", priority=2, deadline=500).status_code == 409
    assert len(daemon.trace("submitted", task="twice")) == 1


def test_warnings_cover_objects_that_appeared_and_a_repeat_outlives_them(daemon):
    daemon.event("object_appeared", object="box7", type="box", at="c")
    (warning,) = daemon.submit("slip", text := "F(inspect(box7, c) -> mop(c))")["warnings"]
    assert "write seq(inspect(box7, c), mop(c))" in warning
    daemon.event("object_removed", object="box7")
    assert daemon.post("slip", text).status_code == 200


def test_of_simultaneous_submissions_under_one_name_exactly_one_is_new(daemon):
    with ThreadPoolExecutor(12) as pool:
        answers = list(pool.map(lambda n: daemon.post("race", f"F scan({'bc'[n % 2]})"), range(12)))
    assert sorted(answer.status_code for answer in answers) == [200] * 5 + [201] + [409] * 6


def test_a_template_is_filled_in_with_names_and_never_with_formula_text(daemon):
    assert "scan(" in daemon.submit("look", template="look", **{"with": {"where": "b"}})["formula"]
    answer = daemon.post("inject", template="look", **{"with": {"where": "b) | F mop(c"}})
    assert answer.status_code == 422


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b'{"name": "bad", "formula": "F scan(rooom)"}', 'did you mean "room"'),
        (b'{"name": "bad", "formula": "G F scan(a)"}', "G"),
        (b'{"name": "bad", "formula": "F scan(a) & G !scan(a)"}', "scan(a)"),
        (b'{"name": "bad", "formula": "F scan(a)", "priority": NaN}', "priority"),
        (b'{"name": "bad", "formula": "F scan(a)", "prioritty": 1}', "prioritty"),
        (b'{"name": "bad", "name": "bad", "formula": "F scan(a)"}', "name"),
        (b'{"name": "bad", "formula": "F scan(\\ud800)"}', "ud800"),
        (b'{"name": "bad\\u0000", "formula": "F scan(a)"}', "name"),
        (b'{"formula": "F scan(a)"}', "name"),
        (b'{"name": "bad", "formula": ', "JSON"),
        (b'{"name": "b\xe4d"}', "UTF-8"),
        pytest.param(b"[" * 200_000, "nest", id="deep"),
        (b"[]", "mapping"),
    ],
)
def test_a_malformed_or_impossible_task_gets_422_with_the_cause_and_leaves_no_record(daemon, body, cause):
    before = len(daemon.trace())
    answer = daemon.http.post("/api/v1/tasks", content=body)
    assert answer.status_code == 422
    assert cause.lower() in answer.json()["detail"].lower()
    assert daemon.http.get("/api/v1/tasks/bad").status_code == 404
    assert len(daemon.trace()) == before


def test_any_name_works_in_a_url(daemon):
    daemon.pause()
    for name in ("ward 3/bed 2", "/lead/", "清掃-й", "50%2F?x=1#y", "<img src=x>", "'; DROP TABLE tasks"):
        daemon.submit(name, "F mop(e)")
        assert daemon.task(name)["name"] == name
        assert daemon.cancel(name)["state"] == "cancelled"
    daemon.submit("café", "F mop(e)")
    assert daemon.cancel("cafe\u0301")["name"] == "café"
    assert {daemon.http.get(f"/api/v1/tasks/{path}").status_code for path in ("", "%00", "%ff", "a%0Ab")} == {404}


def test_cancelling_an_ended_task_changes_nothing_and_an_unknown_one_is_404(daemon):
    daemon.submit("over", "F scan(a)")
    daemon.wait_for("over", "completed")
    assert daemon.cancel("over")["state"] == "completed"
    assert daemon.trace("ignored", what={"event": "cancelled", "task": "over"})
    assert daemon.http.delete("/api/v1/tasks/nobody").status_code == 404


def test_pages_list_every_task_once_in_either_order(daemon):
    for number in range(5):
        daemon.submit(f"paged{number}", "F scan(a)")
    everything, names, page = [task["name"] for task in daemon.get("tasks", limit=1000)["tasks"]], [], {}
    while page.get("next", 0) is not None:
        page = daemon.get("tasks", limit=2, newest_first=True, **({"after": page["next"]} if page else {}))
        names += [task["name"] for task in page["tasks"]]
    assert names[::-1] == everything
    assert everything[-5:] == [f"paged{number}" for number in range(5)]
    for query in ("limit=0", "state=asleep", f"after={10**30}"):
        answer = daemon.http.get(f"/api/v1/tasks?{query}")
        assert answer.status_code == 422 and answer.json()["detail"].startswith(query.partition("=")[0])


def test_the_plan_shows_teams_times_and_orders_until_the_work_is_done(daemon):
    daemon.pause()
    daemon.submit("planned", "seq(move(box1, _, c), inspect(box1, c))")
    move, inspect = sorted(daemon.get("plan")["assignments"], key=lambda one: one["start"])
    assert move["runs"][0]["team"] == {"c1": "carry", "c2": "carry"}
    assert (move["runs"][0]["to"], move["tasks"], move["under_way"]) == ("c", ["planned"], False)
    assert inspect["after"] == [{"subtask": move["subtask"], "until": "finished"}]
    assert move["start"] < move["end"] <= inspect["start"] < inspect["end"] == daemon.get("plan")["makespan"]
    assert daemon.metric("posetfleet_live_subtasks") == 2
    daemon.pause(False)
    daemon.wait_for("planned", "completed")
    assert daemon.get("plan")["assignments"] == []
    assert daemon.get("objects")["objects"] == [{"name": "box1", "type": "box", "at": "c", "run": None}]


def test_a_paused_fleet_takes_tasks_and_sends_no_robot_off(daemon):
    daemon.pause()
    before, paused_at = len(daemon.trace("departed")), daemon.get("fleet")["t"]
    daemon.submit("later", "F scan(f) & F scan(a)")
    until(lambda: daemon.get("fleet")["t"] > paused_at + 60)
    assert len(daemon.trace("departed")) == before
    assert daemon.metric("posetfleet_fleet_paused") == 1
    daemon.pause(False)
    daemon.wait_for("later", "completed")


def test_a_blocked_task_gives_its_reason_and_goes_on_by_itself(daemon):
    daemon.pause()
    daemon.submit("shut", "F mop(room)")
    daemon.event("lane_closed", **{"from": "room", "to": "b"})
    assert "room" in daemon.wait_for("shut", "blocked")["reason"]
    assert daemon.get("fleet")["closed_lanes"] == [["b", "room"]]
    assert daemon.metric("posetfleet_tasks", state="blocked") == 1
    daemon.pause(False)
    daemon.event("lane_opened", **{"from": "b", "to": "room"})
    daemon.wait_for("shut", "completed")


def test_an_event_that_does_not_apply_is_ignored_and_a_malformed_one_refused(daemon):
    answer = daemon.http.post("/api/v1/events", json={"event": "robot_failed", "robot": "ghost"})
    assert answer.json() == {"applied": False, "reason": "there is no robot ghost"}
    for body in ({"event": "started"}, {"event": "robot_moved", "robot": "s1", "at": "mars"}, {"t": 1}):
        assert daemon.http.post("/api/v1/events", json=body).status_code == 422


def test_a_robot_joins_works_pauses_and_leaves_without_a_restart(daemon):
    daemon.event("robot_joined", robot="h1", type="handy", at="f", adapter="watched")
    assert daemon.robot("h1")["telemetry"]["battery"] == 80
    daemon.event("robot_paused", robot="s1")
    assert daemon.robot("s1")["condition"] == "paused"
    daemon.submit("newcomer", "F scan(e)")
    daemon.wait_for("newcomer", "completed")
    assert daemon.trace("started")[-1]["team"] == {"h1": "scan"}
    daemon.event("robot_unpaused", robot="s1")
    daemon.event("robot_moved", robot="h1", at="d")
    until(lambda: daemon.logged("told of its place", robot="h1", region="d"))
    daemon.event("robot_left", robot="h1")
    assert daemon.robot("h1") is None
    until(lambda: daemon.logged("detached", robot="h1"))
    assert [record["paused"] for record in daemon.logged("told to pause", robot="s1")] == [True, False]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [({"adapter": "simulatr"}, '"simulator"'), ({"adapter": "watched", "options": {"hue": 1}}, "unknown option hue")],
)
def test_a_robot_that_no_adapter_will_take_is_refused(daemon, fields, cause):
    body = {"event": "robot_joined", "robot": "odd", "type": "scout", "at": "a", **fields}
    answer = daemon.http.post("/api/v1/events", json=body)
    assert answer.status_code == 422 and cause in answer.json()["detail"]
    assert daemon.robot("odd") is None and not daemon.trace(robot="odd")


def test_the_trace_can_be_read_from_any_position(daemon):
    daemon.submit("traced", "F scan(b)")
    part = daemon.http.get("/api/v1/trace", params={"start": 1, "limit": 1})
    assert part.headers["content-type"] == "application/x-ndjson"
    assert json.loads(part.text) == daemon.trace()[1]


def test_the_metrics_agree_with_the_trace(daemon):
    daemon.submit("counted", "F scan(d)")
    daemon.wait_until_idle()
    completed = len(daemon.trace("completed"))
    assert daemon.metric("posetfleet_tasks", state="completed") == completed
    assert daemon.metric("posetfleet_task_duration_seconds_count") == completed
    assert daemon.metric("posetfleet_tasks") == len(daemon.trace("submitted"))
    assert daemon.metric("posetfleet_robots") == daemon.metric("posetfleet_adapter_robots_online") == 4
    assert daemon.metric("posetfleet_leader") == 1
    for stage in ("translate", "product", "assign"):
        assert daemon.metric("posetfleet_planning_seconds_sum", stage=stage) > 0
    until(lambda: daemon.metric("posetfleet_adapter_messages_total", kind="sent") == len(daemon.logged("sent")))
    assert daemon.metric("posetfleet_adapter_command_latency_seconds_count", adapter="watched") > 0


def test_the_committed_openapi_document_is_current_and_no_page_loads_scripts(daemon):
    committed = json.loads((ROOT / "schemas" / "openapi.json").read_text())
    assert committed == openapi(), "run `make schemas`"
    assert committed == daemon.http.get("/openapi.json").json()
    assert daemon.http.get("/docs").status_code == daemon.http.get("/redoc").status_code == 404
