"""Puts a whole trace through every check."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from orchestrator.logic.formula import Always
from orchestrator.logic.parser import FormulaError, parse, parse_rule
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.events import Line
from orchestrator.model.scenario import Scenario

from .claims import Claim, judge_claims
from .lifecycle import ENDED, Life, follow_tasks
from .lines import check_form
from .outline import Outline
from .physics import follow
from .script import Script
from .stretches import BEGINNING
from .verdict import Fault, Verdict


def verify(scenario: Scenario, lines: Iterable[Line], timing: bool = True, slack: float = 1.0) -> Verdict:
    """Judges a trace against its scenario. Raises `TraceError` if a line does not have the trace's form.

    Without `timing`, drives and runs may take less time than the scenario says. `slack` is how many seconds count as
    "at once", for a robot that must leave a forbidden region.
    """
    if not slack >= 0:
        raise ValueError(f"slack must be zero or more seconds, not {slack}")
    trace = list(lines)
    for number, line in enumerate(trace, start=1):
        check_form(number, line)
    timeline, impossible = follow(scenario, trace, timing)
    lives, faults = follow_tasks(trace)
    script = Script(scenario, trace)
    faults += script.early_work(lives)
    if timing:
        faults += script.omissions(timeline.times, slack)
    vocabulary = _vocabulary(scenario, trace[: len(timeline.times)])
    claims, unreadable = _task_claims(lives, script.formulas(lives), vocabulary, timeline.now)
    for name, text in scenario.rules.items():
        outline = Outline(Always(parse_rule(text, vocabulary)))
        claims.append(Claim("rule", name, text, outline, BEGINNING, timeline.now))
    faults += [*unreadable, *judge_claims(scenario, timeline, claims, slack)]
    unfinished = [name for name, life in lives.items() if life.state not in ENDED]
    return Verdict(
        faults=sorted([impossible, *faults] if impossible else faults, key=lambda fault: fault.line),
        unfinished=unfinished + [task.task for task in scenario.tasks if task.task not in lives],
        states={name: life.state for name, life in lives.items()},
    )


def _vocabulary(scenario: Scenario, trace: Sequence[Line]) -> Vocabulary:
    lines = [*(scripted.event.line() for scripted in scenario.events), *trace]
    robots = {line["robot"]: line["type"] for line in lines if line["event"] == "robot_joined"}
    objects = {line["object"]: line["type"] for line in lines if line["event"] == "object_appeared"}
    return Vocabulary.of(scenario).including(robots, objects)


def _task_claims(
    lives: Mapping[str, Life], scripted: Mapping[str, str], vocabulary: Vocabulary, last: int
) -> tuple[list[Claim], list[Fault]]:
    """The tasks released by position `last`, and faults for those whose formula is no task at all."""
    outline = cache(lambda text: Outline(parse(text, vocabulary)))
    claims, faults = [], []
    for name, life in lives.items():
        if life.released > last:
            continue
        text, complete = scripted.get(name, life.formula), life.state == "completed" and life.ended <= last
        try:
            claims.append(Claim("task", name, text, outline(text), life.released, min(life.ended, last), complete))
        except FormulaError as error:
            faults.append(Fault(life.released + 1, f"task {name} is released, but its formula is not valid: {error}"))
    return claims, faults
