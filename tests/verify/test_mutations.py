"""Traces of the real engine pass. Damaged at a random place, they are caught at that place."""

from functools import cache
from random import Random

import jsonschema
import pytest

from orchestrator.verify import verify
from orchestrator.verify.schema import line_schema
from tests.random_scenarios import random_scenario
from tests.ring import ring, simulate

SEEDS = range(12)


@cache
def real(seed):
    return simulate(random_scenario(seed, faults=seed % 2 == 1), seed=seed)


def inserted(lines, index, **line):
    return [*lines[:index], {"t": lines[index]["t"], **line}, *lines[index:]]


def changed(lines, index, **fields):
    return [*lines[:index], lines[index] | fields, *lines[index + 1 :]]


# Each takes a line of its kind, and returns the damaged trace and the index of the line that gives it away.
def repeat(lines, index):
    return inserted(lines, index, **lines[index]), index + 1


def drop_the_departure(lines, index):
    robot = lines[index]["robot"]
    departure = max(i for i in range(index) if lines[i]["event"] == "departed" and lines[i]["robot"] == robot)
    return lines[:departure] + lines[departure + 1 :], index - 1


def arrive_elsewhere(lines, index):
    return changed(lines, index, at="nowhere"), index


def fail_the_robot(lines, index):
    return inserted(lines, index, event="robot_failed", robot=lines[index]["robot"]), index + 1


def lose_a_member(lines, index):
    return changed(lines, index, team=dict(list(lines[index]["team"].items())[1:])), index


def turn_the_clock_back(lines, index):
    return changed(lines, index, t=lines[index - 1]["t"] - 1), index


def forbid_the_run(lines, index):
    run = lines[index]
    names = ", ".join(f'"{run[key]}"' for key in ("object", "from", "to") if run[key])
    lines = inserted(lines, index, event="submitted", task="ban", formula=f"G !{run['behavior']}({names})")
    return inserted(lines, index + 1, event="released", task="ban"), index + 2


def forbid_the_region(lines, index):
    formula = f'G !at({lines[index]["robot"]}, "{lines[index]["to"]}")'
    lines = inserted(lines, index, event="submitted", task="ban", formula=formula)
    return inserted(lines, index + 1, event="released", task="ban"), index + 2


@pytest.mark.parametrize("seed", SEEDS)
def test_the_engines_trace_has_no_fault_and_fits_the_schema(seed):
    trace = real(seed)
    assert verify(trace.scenario, trace.lines).faults == []
    validator = jsonschema.Draft202012Validator(line_schema())
    for line in {line["event"]: line for line in trace.lines}.values():
        validator.validate(line)


@pytest.mark.parametrize(
    ("kind", "damage"),
    [
        *((kind, repeat) for kind in ("departed", "arrived", "started", "finished", "released", "completed")),
        ("arrived", drop_the_departure),
        ("arrived", arrive_elsewhere),
        ("departed", fail_the_robot),
        ("started", lose_a_member),
        ("finished", turn_the_clock_back),
        ("started", forbid_the_run),
    ],
)
def test_a_damaged_trace_is_caught_at_the_damaged_line(kind, damage):
    tried = 0
    for seed in SEEDS:
        trace = real(seed)
        places = [index for index, line in enumerate(trace.lines) if line["event"] == kind]
        for index in Random(seed).sample(places, min(3, len(places))):
            lines, telling = damage(trace.lines, index)
            faults = verify(trace.scenario, lines).faults
            assert [fault.line for fault in faults[:1]] == [telling + 1], (seed, index, faults)
            tried += 1
    assert tried >= len(SEEDS)


def test_a_ban_slipped_in_before_any_departure_is_broken_by_that_departure():
    trace = simulate(ring(tasks={"t1": "seq(scan(f), mop(room), scan(d))"}))
    departures = [index for index, line in enumerate(trace.lines) if line["event"] == "departed"]
    assert departures
    for index in departures:
        lines, telling = forbid_the_region(trace.lines, index)
        assert verify(trace.scenario, lines).faults[0].line == telling + 1


def test_a_completion_moved_ahead_of_the_last_finish_is_caught():
    trace = simulate(ring(tasks={"t1": "seq(move(box1, a, c), inspect(box1, c)) & F mop(e)"}))
    *before, finished, completed = trace.lines
    assert (finished["event"], completed["event"]) == ("finished", "completed")
    faults = verify(trace.scenario, [*before, completed, finished]).faults
    assert [fault.line for fault in faults] == [len(before) + 1]
