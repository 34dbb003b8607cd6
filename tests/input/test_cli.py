import subprocess
import sys
from pathlib import Path

import pytest

from .clinic import CLINIC, edited
from .command import posetfleet


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check(text):
    Path("site.yaml").write_text(text, encoding="utf-8")
    return posetfleet("check", "site.yaml")


def test_init_writes_a_scenario_that_runs_without_a_warning():
    assert posetfleet("init").exit_code == 0
    assert posetfleet("check", "scenario.yaml").stdout.endswith(" 0 warnings\n")
    result = posetfleet("simulate", "scenario.yaml", "--budget", 0)
    assert result.exit_code == 0
    assert "analyse-sample1" in result.stdout


def test_init_never_overwrites():
    Path("scenario.yaml").write_text("mine")
    result = posetfleet("init")
    assert (result.exit_code, Path("scenario.yaml").read_text()) == (2, "mine")
    assert "exists already" in result.stderr


def test_a_path_that_cannot_be_written_is_bad_input():
    result = posetfleet("init", "absent/site.yaml")
    assert (result.exit_code, result.stderr) == (2, "absent/site.yaml: No such file or directory\n")


def test_bad_input_gets_its_place_and_carets_on_standard_error():
    result = check(edited('scan("Floor 2")', "scan(labb) & F scan(lab)"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.splitlines() == [
        'site.yaml:20: task t1: unknown region "labb" (did you mean "lab"?)',
        "    F scan(labb) & F scan(lab)",
        "           ^^^^",
    ]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (edited('F scan("Floor 2")', "F scan(lab) & !scan(Gänge)"), "20: task t1: !scan(Gänge) binds only the instant"),
        (edited("  lab:\n", "  lab:\n  attic:\n"), "6: region attic: no lanes join it"),
        (edited("{carry: 1}", "{Carry: 1}"), '14: behaviour move: needs: unknown action "Carry" (did you mean "carry"'),
        (edited('F scan("Floor 2")', "F(scan(lab) & scan(Gänge))"), "20: task t1: it would be rejected: "),
        (edited("at: lab}", "at: lab, adapter: simulater}"), '16: robot r1: adapter: unknown adapter "simulater"'),
        (CLINIC + "  - {t: 1, event: robot_failed, robot: r11}", '31: event 2: unknown robot "r11"'),
        (CLINIC + "  - {t: 9, event: cancelled, task: fetch-bed3}", '31: event 2: unknown task "fetch-bed3" (did you'),
        (CLINIC + "  - {t: 1, event: lane_closed, from: lab, to: Floor 2}", "31: event 2: no lane joins"),
        (CLINIC + "  - {t: 1, event: submitted, task: t1, formula: F scan(lab)}", "31: event 2: there are 2 tasks"),
    ],
    ids=lambda value: value[-30:],
)
def test_check_warns_of_what_is_legal_but_surely_not_meant(text, warning):
    result = check(text)
    assert result.exit_code == 0
    assert result.stdout.endswith(" 1 warning\n")
    assert result.stderr.startswith(f"warning: site.yaml:{warning}")


def test_check_judges_the_first_tasks_with_what_arrives_at_the_start():
    text = edited('F scan("Floor 2")', "F move(bed2, lab)").replace("{trigger: bed, ", "{")
    assert "task t1: it would be rejected" in check(text).stderr
    assert check(text.replace("t: 5,", "t: 0,")).stderr == ""


def test_check_says_that_it_leaves_the_settings_of_an_adapter_to_serve():
    assert "not checked" not in check(CLINIC).stdout
    result = check(edited("at: lab}", "at: lab, adapter: vda5050}"))
    assert result.stdout.startswith("not checked: the settings and options of adapter vda5050")


def test_explain_warns_of_an_object_that_the_behaviour_does_not_take():
    check(edited("[bed]", "[bed, cart]").replace("objects:\n", "objects:\n  cart1: {type: cart, at: lab}\n"))
    assert posetfleet("explain", "site.yaml", "F move(bed1, lab)").stderr == ""
    assert posetfleet("explain", "site.yaml", "F move(cart1, lab)").stderr == (
        "warning: move(cart1, lab) can never run, as cart1 is of type cart; give move an object of type bed\n"
    )


def test_one_task_and_one_run_are_counted_in_the_singular():
    check(CLINIC.split("  t2:")[0])
    assert "1 of 1 task completed in 1 run," in posetfleet("simulate", "site.yaml", "--budget", 0).stdout


@pytest.mark.parametrize(
    ("variable", "value", "cause"),
    [("TRANSLATOR", "drect", '"direct"'), ("ASSIGNER", "tbc", '"tbcn"'), ("BUDGET", "inf", "not a finite number")],
)
def test_planning_options_come_from_the_environment_too(variable, value, cause):
    posetfleet("init")
    result = posetfleet("plan", "scenario.yaml", **{f"POSETFLEET_{variable}": value})
    assert result.exit_code == 2
    assert cause in result.stderr


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "orchestrator.cli", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"networkx", "numpy", "pydantic", "lark", "sqlalchemy", "fastapi", "httpx", "ortools", "spot"}


def test_check_remarks_on_seconds_that_look_like_a_time_of_day(tmp_path):
    posetfleet("init", file := tmp_path / "site.yaml")
    file.write_text(file.read_text().replace("deadline: 300", "deadline: 14.30"))
    assert "task bring_linen: deadline: 14.30 means 14.3 seconds" in posetfleet("check", file).output
