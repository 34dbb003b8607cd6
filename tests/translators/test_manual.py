"""The examples of docs/task-language.md, run on the site that they are written for."""

import re
import shlex
from itertools import pairwise

import pytest
from typer.testing import CliRunner

from orchestrator.cli.app import app
from orchestrator.logic.warnings import warnings
from orchestrator.scenario import read_scenario
from orchestrator.verify import verify
from tests.ring import simulate
from tests.translators.manual import MANUAL, SITE, STARTER, table
from tests.translators.names import formula


def runs(trace):
    return [f"{run.behavior} {run.destination}" for run in trace.runs()]


def in_turn(trace, *names):
    done = trace.runs()
    return runs(trace) == list(names) and all(a.end <= b.start for a, b in pairwise(done))


def left(trace, robot):
    return [line["t"] for line in trace.of("departed", robot=robot)]


OUTCOMES = {
    "One thing": lambda t: runs(t) == ["mop ward"],
    "Two things, in any order": lambda t: t.run("move").start < t.run("mop").start < t.run("move").end,
    "One after the other": lambda t: in_turn(t, "mop lab", "inspect dock"),
    "Several things in any order, then one more": lambda t: (
        len(runs(t)) == 3 and max(t.run("mop").end, t.run("move").end) <= t.run("inspect").start
    ),
    "The same thing twice": lambda t: in_turn(t, "mop dock", "mop dock"),
    "One thing once another has started": lambda t: t.run("mop").start < t.run("move").start < t.run("mop").end,
    "One thing straight after another": lambda t: "mop dock, inspect ward" in ", ".join(runs(t)),
    "Two things that start together": lambda t: t.run("mop").start == t.run("move").start > 0,
    "Two things, never at once": lambda t: in_turn(t, *runs(t)) and len(runs(t)) == 2,
    "Either, whichever is quicker": lambda t: runs(t) == ["inspect lab"],
    "A choice at each step": lambda t: in_turn(t, "mop lab", "inspect lab"),
    "An object brought from wherever it is": lambda t: t.run("move").origin == "store",
    "A delivery, with loading and unloading": lambda t: t.run("deliver").end - t.run("deliver").start == 5 + 20 + 5,
    "There and back": lambda t: in_turn(t, "move ward", "move store"),
    "An object taken past a checkpoint": lambda t: t.route("porter1")[-3:] == ["dock", "hall", "ward"],
    "A robot sent somewhere": lambda t: t.route("porter1")[-1] == "ward" and not runs(t),
    "A round of places": lambda t: (t.route("porter1")[0], t.route("porter1")[-1]) == ("lab", "store"),
    "A robot that stays until something starts": lambda t: runs(t) == ["mop ward"] and not left(t, "porter1"),
    "A room emptied before the work starts": lambda t: (
        max(*left(t, "porter1"), *left(t, "porter2")) <= t.run("mop").start
    ),
    "A room kept closed until it is clean": lambda t: left(t, "porter1")[-1] >= t.run("mop").end,
    "A region closed to every robot": lambda t: t.route("cleaner1") == ["lab", "ward"],
    "A way back that differs from the way there": lambda t: t.route("cleaner1")[-3:] == ["ward", "hall", "dock"],
    "A robot that comes and goes": lambda t: t.route("porter1")[0] == "lab" and left(t, "porter1") == [0, t.makespan],
    "Once there, never here again": lambda t: t.route("porter1") == ["hall", "store", "hall", "ward"],
    "A region avoided for the whole task": lambda t: t.route("cleaner1") == ["lab", "ward"],
}


@pytest.mark.parametrize(("purpose", "text"), table("Cookbook"))
def test_a_recipe_does_what_the_cookbook_says(purpose, text):
    trace = simulate(SITE | {"tasks": {"recipe": text}})
    assert trace.state("recipe") == "completed"
    assert OUTCOMES[purpose](trace), trace.runs()
    assert not verify(trace.scenario, trace.lines).faults
    assert not warnings(formula(text, trace.scenario))


@pytest.mark.parametrize("text", [text for text, _ in table("Warnings")])
def test_each_slip_that_the_manual_lists_is_warned_of(text):
    assert warnings(formula(text, read_scenario(SITE)))


def beside_a_move(presence):
    text = f"F(move(bed1, store, ward) & {presence})"
    assert f"`{text}`" in MANUAL
    return simulate(SITE | {"tasks": {"recipe": text}})


@pytest.mark.parametrize("presence", ["at(bed1, dock)", "at(porter1, dock)"])
def test_a_checkpoint_beside_a_run_is_passed_as_the_manual_says(presence):
    trace = beside_a_move(presence)
    assert trace.state("recipe") == "completed"
    assert trace.route("porter1")[-4:] == ["hall", "dock", "hall", "ward"]


def test_a_presence_at_a_runs_destination_is_rejected_and_the_manuals_advice_runs():
    assert beside_a_move("at(porter1, ward)").state("recipe") == "rejected"
    advised = "F(move(bed1, store, ward) & X at(porter1, ward))"
    assert simulate(SITE | {"tasks": {"recipe": advised}}).state("recipe") == "completed"


def test_the_opening_example_prints_what_the_manual_shows():
    command, output = re.search(r"```console\n\$ posetfleet (.*?)\n(.*?)```", MANUAL, re.DOTALL).groups()
    arguments = [str(STARTER) if word == "site.yaml" else word for word in shlex.split(command)]
    assert CliRunner().invoke(app, arguments).stdout == output
