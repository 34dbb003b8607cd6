"""Puts a whole trace through every check."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from orchestrator.logic.formula import Always
from orchestrator.logic.parser import FormulaError, parse, parse_rule
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.events import Line
from orchestrator.model.scenario import Scenario

from .lifecycle import ENDED, TaskHistory, early_releases, follow_tasks
from .lines import check_form
from .obligations import Obligation, judge_obligations
from .physics import follow
from .rules import RuleSpan, rule_spans
from .script import Script
from .subformulas import FlatFormula
from .verdict import Fault, Verdict


def verify(scenario: Scenario, lines: Iterable[Line], timing: bool = True, slack: float = 1.0) -> Verdict:
    """Judges a trace against its scenario. Raises `TraceError` if a line does not have the trace's form.

    Without `timing`, drives and runs may take less time than the scenario says. `slack` is how many seconds count as
    "at once", for a robot that must leave a forbidden region and for a run that an alarm interrupts.
    """
    if not slack >= 0:
        raise ValueError(f"slack must be zero or more seconds, not {slack}")
    trace = list(lines)
    for number, line in enumerate(trace, start=1):
        check_form(number, line)
    timeline, faults = follow(scenario, trace, timing, slack)
    histories, out_of_turn = follow_tasks(trace, timeline.loaded_at_retry)
    script = Script(scenario, trace)
    submissions = script.submissions(histories)
    faults += [*out_of_turn, *script.early_work(histories), *early_releases(histories, submissions, trace)]
    if timing:
        faults += script.omissions(timeline.times, slack)
    vocabulary = _vocabulary(scenario, trace[: len(timeline.times)])
    tasks, bad_tasks = _task_obligations(histories, submissions, vocabulary, timeline.now)
    rules, bad_rules = _rule_obligations(rule_spans(scenario.rules, trace), vocabulary, timeline.now)
    faults += [*bad_tasks, *bad_rules, *judge_obligations(scenario, timeline, [*tasks, *rules], slack)]
    unfinished = [name for name, history in histories.items() if history.state not in ENDED]
    return Verdict(
        faults=sorted(faults, key=lambda fault: fault.line),
        unfinished=unfinished + [task.task for task in scenario.tasks if task.task not in histories],
        states={name: history.state for name, history in histories.items()},
    )


def _vocabulary(scenario: Scenario, trace: Sequence[Line]) -> Vocabulary:
    lines = [*(scripted.event.line() for scripted in scenario.events), *trace]
    robots = {line["robot"]: line["type"] for line in lines if line["event"] == "robot_joined"}
    objects = {line["object"]: line["type"] for line in lines if line["event"] == "object_appeared"}
    return Vocabulary.of(scenario).including(robots, objects)


def _task_obligations(
    histories: Mapping[str, TaskHistory], submissions: Mapping[str, Line], vocabulary: Vocabulary, last: int
) -> tuple[list[Obligation], list[Fault]]:
    """The tasks released by position `last`, and faults for those whose formula is no task at all."""
    flat = cache(lambda text: FlatFormula(parse(text, vocabulary)))
    obligations, faults = [], []
    for name, history in histories.items():
        if history.released > last:
            continue
        given, complete = submissions[name], history.state == "completed" and history.ended <= last
        text, span = given["formula"], (history.released, min(history.ended, last))
        crew = frozenset(given.get("robots") or ()), bool(given.get("same_robot"))
        try:
            obligations.append(Obligation("task", name, text, flat(text), *span, complete, *crew))
        except FormulaError as error:
            faults.append(
                Fault(history.released + 1, f"task {name} is released, but its formula is not valid: {error}")
            )
    return obligations, faults


def _rule_obligations(
    spans: Iterable[RuleSpan], vocabulary: Vocabulary, last: int
) -> tuple[list[Obligation], list[Fault]]:
    """The rules that bind by position `last`, and faults for those whose formula is no prohibition."""
    obligations, faults = [], []
    for rule in (rule for rule in spans if rule.first <= last):
        try:
            flat = FlatFormula(Always(parse_rule(rule.formula, vocabulary)))
            obligations.append(Obligation("rule", rule.name, rule.formula, flat, rule.first, min(rule.last, last)))
        except FormulaError as error:
            faults.append(Fault(rule.first + 1, f"rule {rule.name} is added, but its formula is not valid: {error}"))
    return obligations, faults
