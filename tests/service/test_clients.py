import socket
import subprocess
import sys

from typer.testing import CliRunner

from orchestrator.cli import demo
from orchestrator.cli.app import app
from orchestrator.service.settings import Settings


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), env={"POSETFLEET_TOKEN": None}, catch_exceptions=False)


def test_a_task_is_submitted_listed_and_cancelled_from_the_command_line(daemon):
    daemon.pause()
    for name in ("[red]a/b[/red]", ".."):
        assert run("submit", "F mop(d)", "--name", name, "--url", daemon.url).stdout.split()[-2:] == [name, "active"]
        assert run("tasks", "--state", "active", "--url", daemon.url).stdout.split()[3:] == [name, "active"]
        assert run("cancel", name, "--url", daemon.url).stdout.split()[-2:] == [name, "cancelled"]
    assert "latest 1" in run("tasks", "--limit", 1, "--url", daemon.url).stdout


def test_a_task_needs_no_name_and_may_come_from_a_template(daemon):
    answer = run("submit", "--template", "look", "--with", "where=e", "--priority", 3, "--url", daemon.url)
    name = answer.stdout.split()[3]
    assert daemon.wait_for(name, "completed")["priority"] == 3
    late = run("cancel", name, "--url", daemon.url)
    assert late.exit_code == 1 and "completed already" in late.stderr


def test_submit_prints_the_warnings_of_the_formula_each_time(daemon):
    for _ in range(2):
        answer = run("submit", "G !at(scout, e)", "--name", "idle", "--url", daemon.url)
        assert answer.exit_code == 0 and answer.stderr.startswith("warning: the task asks for nothing")
    assert run("submit", "F scan(b)", "--url", daemon.url).stderr == ""


def test_the_list_of_tasks_says_which_were_late(daemon):
    for name, deadline in (("tight", 1), ("loose", 1e6)):
        daemon.submit(name, "F scan(c)", deadline=deadline)
    tight, _ = (daemon.wait_for(name, "completed") for name in ("tight", "loose"))
    rows = {row.split()[0]: row for row in run("tasks", "--url", daemon.url).stdout.splitlines()}
    assert rows["tight"].endswith(f"late by {tight['ended_at'] - tight['submitted_at'] - 1:,.1f} s")
    assert "late" not in rows["loose"]


def test_bad_input_to_a_client_command_is_explained_with_status_2(daemon):
    for arguments, cause in (
        (["submit", "F scan(rooom)"], 'did you mean "room"'),
        (["submit"], "--template"),
        (["submit", "--template", "look", "--with", "e"], "KEY=NAME"),
        (["cancel", "nobody"], "no task"),
        (["tasks", "--state", "asleep"], "waiting"),
    ):
        answer = run(*arguments, "--url", daemon.url)
        assert answer.exit_code == 2 and cause in answer.stderr, answer.stderr
    assert run("tasks", "--url", daemon.url.removeprefix("http://")).exit_code == 2


def test_a_client_command_says_when_no_daemon_answers():
    with socket.socket() as mute:
        mute.bind(("127.0.0.1", 0))
        answer = run("tasks", "--url", url := f"http://127.0.0.1:{mute.getsockname()[1]}")
    assert answer.exit_code == 1 and f"no daemon answers at {url}" in answer.stderr


def test_the_demo_takes_another_port_if_its_own_is_taken():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with demo._listen(Settings(port=port), None) as listener:
            assert listener.getsockname()[1] != port


def test_the_demo_runs_the_hospital_to_its_end_and_leaves_nothing_behind(tmp_path):
    command = [sys.executable, "-m", "orchestrator.cli", "demo", "--speed", "300", "--port", "0"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=300, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    assert "http://127.0.0.1:" in done.stdout and "11 of 11 tasks completed" in done.stdout
    assert not list(tmp_path.iterdir())
