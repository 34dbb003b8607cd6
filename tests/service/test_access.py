import json
import ssl

import httpx
import pytest
import trustme

from orchestrator.service.errors import CannotServe
from orchestrator.service.server import listen
from orchestrator.service.settings import Settings
from tests.daemon import serving, until
from tests.ring import ring

from .test_clients import run

OPERATOR, READER = "operator-s3cret", "reader-s3cret"
TASK = {"name": "forged", "formula": "F scan(a)"}


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    """A daemon with tokens, TLS and low limits, all set through the environment."""
    folder, authority = tmp_path_factory.mktemp("locked"), trustme.CA()
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "daemon.pem")
    authority.cert_pem.write_to_path(folder / "ca.pem")
    settings = {"TOKEN": OPERATOR, "READ_TOKEN": READER, "TLS_CERT": folder / "daemon.pem", "LOG_LEVEL": "debug"}
    settings |= {"MAX_BODY": 1000, "MAX_QUEUE": 2, "MAX_RATE": 4}
    env = {f"POSETFLEET_{name}": str(value) for name, value in settings.items()}
    trust = ssl.create_default_context(cafile=folder / "ca.pem")
    with serving(ring(), f"sqlite:///{folder / 'fleet.db'}", env=env, verify_tls=trust) as daemon:
        daemon.ca_file = folder / "ca.pem"
        yield daemon
        assert daemon.stop() == 0
        assert "s3cret" not in json.dumps([daemon.logs, daemon.stderr])


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def test_the_api_needs_a_token_and_the_probes_do_not(locked):
    for value in ("", "Bearer", f"Bearer {OPERATOR}x", f"Basic {OPERATOR}", OPERATOR, b"Bearer \xe4"):
        answer = locked.http.get("/api/v1/tasks", headers={"Authorization": value})
        assert (answer.status_code, answer.headers["www-authenticate"]) == (401, "Bearer")
    assert locked.http.get("/%61pi/v1/trace", headers={"Authorization": ""}).status_code == 401
    for path in ("/healthz", "/readyz", "/metrics"):
        assert locked.http.get(path, headers={"Authorization": ""}).status_code == 200


def test_the_read_only_token_reads_and_changes_nothing(locked):
    until(lambda: locked.http.get("/api/v1/robots", headers=bearer(READER)).status_code == 200)
    for method, path in (("POST", "tasks"), ("POST", "events"), ("DELETE", "tasks/forged"), ("PUT", "fleet")):
        assert locked.http.request(method, f"/api/v1/{path}", json=TASK, headers=bearer(READER)).status_code == 403


def test_a_large_body_gets_413_whether_or_not_it_announces_its_size(locked):
    body = json.dumps(TASK | {"formula": "F scan(a)" + " " * 1000}).encode()
    assert locked.http.post("/api/v1/tasks", content=body).status_code == 413
    assert locked.http.post("/api/v1/tasks", content=iter([body[:600], body[600:]])).status_code == 413


def test_a_full_queue_gets_429_but_still_takes_repeats_and_cancellations(locked):
    locked.pause()
    assert [locked.post(f"q{n}", "F scan(c)").status_code for n in (1, 2, 3, 1)] == [201, 201, 429, 200]
    locked.cancel("q1")
    locked.submit("q3", "F scan(c)")


def test_the_client_commands_use_the_token_and_tls(locked):
    assert run("tasks", "--url", locked.url, "--ca-file", locked.ca_file, "--token", OPERATOR).exit_code == 0
    stranger = run("tasks", "--url", locked.url, "--ca-file", locked.ca_file)
    assert stranger.exit_code == 2 and "POSETFLEET_TOKEN" in stranger.stderr
    assert "certificate" in run("tasks", "--url", locked.url, "--token", OPERATOR).stderr
    with pytest.raises(httpx.TransportError):
        locked.http.get(locked.url.replace("https:", "http:") + "/healthz")


def test_a_flood_gets_429_and_does_not_crowd_out_the_operator(locked):
    def refused():
        answers = [locked.http.get("/api/v1/fleet", headers=bearer(READER)) for _ in range(45)]
        return [answer for answer in answers if answer.status_code == 429]

    assert until(refused)[0].headers["retry-after"] == "1"
    assert locked.http.get("/api/v1/fleet").status_code == 200
    until(lambda: locked.http.get("/api/v1/fleet", headers=bearer(READER)).status_code == 200)


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://pages.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1"},  # another port
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "rebound.example", "Origin": "http://rebound.example"},
        {"Host": "127.0.0.1.rebound.example"},
    ],
)
def test_a_page_of_another_origin_cannot_drive_or_read_a_daemon_without_a_token(daemon, headers):
    assert daemon.http.post("/api/v1/tasks", json=TASK, headers=headers).status_code == 403
    assert daemon.http.get("/api/v1/trace", headers=headers).status_code == 403
    assert not daemon.trace(task="forged")


def test_the_daemons_own_pages_may_use_it(daemon):
    headers = {"Origin": daemon.url, "Sec-Fetch-Site": "same-origin"}
    assert daemon.http.put("/api/v1/fleet", json={"paused": True}, headers=headers).status_code == 200
    assert daemon.http.get("/api/v1/fleet", headers={"Host": "localhost:9"}).json()["paused"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"host": "0.0.0.0"}, "set POSETFLEET_TOKEN"),
        ({"host": ""}, "set POSETFLEET_TOKEN"),
        ({"read_token": "r"}, "needs POSETFLEET_TOKEN"),
        ({"token": "same", "read_token": "same"}, "must differ"),
        ({"token": "pässword"}, "ASCII"),
        ({"tls_key": "key.pem"}, "--tls-cert"),
    ],
)
def test_unsafe_settings_are_refused_before_anything_listens(settings, cause):
    with pytest.raises(CannotServe, match=cause):
        listen(Settings(port=0, **settings))


def test_a_port_that_is_taken_is_named():
    with listen(Settings(port=0)) as taken, pytest.raises(CannotServe, match=r"port \d+: Address already in use"):
        listen(Settings(port=taken.getsockname()[1]))
