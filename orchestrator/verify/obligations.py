"""Judges the formulas of tasks and rules, and finds the line from which a broken one could no longer be met."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from orchestrator.model.atoms import At
from orchestrator.model.scenario import Scenario

from .crews import Crew
from .excuses import Excuses
from .exits import Exits
from .intervals import Intervals, union
from .lanes import Ways
from .parking import Parking
from .satisfaction import Evaluation
from .subformulas import FlatFormula
from .timeline import Timeline
from .unshared import UnsharedRuns
from .verdict import Fault

_NOBODY = ""
"""As the one robot of a task: one that has done nothing for it yet."""


@dataclass(frozen=True)
class Obligation:
    """A task or rule, and the positions between which it is in force."""

    kind: str
    name: str
    text: str
    flat: FlatFormula
    first: int
    last: int
    complete: bool = False
    robots: frozenset[str] = frozenset()
    same_robot: bool = False

    def evaluation(self, excuses: Excuses, lead: str | None = None) -> Evaluation:
        return Evaluation(self.flat, excuses, self.first, self.last, self.complete, Crew(self.robots, lead))

    def readings(self, excuses: Excuses) -> Iterator[Evaluation]:
        """It is kept if any one of these holds. With `same_robot` there is one for each robot that might be the one."""
        anyone = self.evaluation(excuses)
        if self.same_robot:
            yield from (self.evaluation(excuses, lead) for lead in [*sorted(anyone.contributors()), _NOBODY])
        else:
            yield anyone

    def holds(self, excuses: Excuses) -> bool:
        return any(reading.holds() for reading in self.readings(excuses))

    def so_far(self, last: int) -> Obligation:
        return replace(self, last=last, complete=False)


def judge_obligations(
    scenario: Scenario, timeline: Timeline, obligations: Sequence[Obligation], slack: float
) -> Iterator[Fault]:
    possibly = _in_force(obligations, lambda flat: flat.banned_presences)
    surely = _in_force(obligations, lambda flat: flat.always_banned)
    ways = Ways(scenario)
    excuses = Excuses(timeline, Exits(ways, timeline, possibly, surely), slack)
    wanted = _in_force(obligations, lambda flat: flat.wanted_presences)
    yield from Parking(ways, timeline, possibly, wanted, slack).faults()
    unshared = UnsharedRuns({name for name, behavior in scenario.behaviors.items() if not behavior.shared})
    for obligation in sorted(obligations, key=lambda obligation: obligation.last):
        evaluation = obligation.evaluation(excuses)
        if not obligation.holds(excuses):
            yield _breach(obligation, excuses) or _wrong_crew(obligation, excuses) or _shortfall(obligation, evaluation)
        elif obligation.complete and (shortage := unshared.shortage(obligation.name, evaluation)):
            yield Fault(obligation.last + 1, f"task {obligation.name} is completed, but {shortage}")


def _in_force(obligations: Sequence[Obligation], atoms: Callable[[FlatFormula], set[At]]) -> dict[At, Intervals]:
    pieces = defaultdict(list)
    for obligation in obligations:
        for atom in atoms(obligation.flat):
            pieces[atom].append((obligation.first, obligation.last + 1))
    return {atom: union(intervals) for atom, intervals in pieces.items()}


def _breach(obligation: Obligation, excuses: Excuses) -> Fault | None:
    """The first line after which no future could have satisfied the formula."""
    if obligation.so_far(obligation.last).holds(excuses):
        return None
    positions = range(max(obligation.first, 0), obligation.last + 1)
    lost = positions[bisect_left(positions, True, key=lambda last: not obligation.so_far(last).holds(excuses))]
    evaluation = obligation.so_far(lost).evaluation(excuses)
    evaluation.holds()
    subject = f"{obligation.kind} {obligation.name}"
    for violation, atom in evaluation.bans.violations:
        if violation.evident == lost:
            return Fault(lost + 1, f"{subject} forbids {atom} here, but {violation.deed}")
    when = "is false at its release" if lost == obligation.first else "can no longer be satisfied"
    return Fault(lost + 1, f"{subject} {when}: {_brief(obligation.text)}")


def _wrong_crew(obligation: Obligation, excuses: Excuses) -> Fault | None:
    """The work was done, but not by those that the task asks for."""
    if obligation.same_robot and replace(obligation, same_robot=False).holds(excuses):
        cause = "no one robot is in all its runs and presences, as same_robot asks"
    elif obligation.robots and replace(obligation, same_robot=False, robots=frozenset()).holds(excuses):
        cause = f"it rests on robots other than its own ({_brief(', '.join(sorted(obligation.robots)))})"
    else:
        return None
    return Fault(obligation.last + 1, f"task {obligation.name} is completed, but {cause}")


def _shortfall(obligation: Obligation, evaluation: Evaluation) -> Fault:
    missing = sorted(str(act) for act in obligation.flat.asks if not evaluation.counted(act))
    hint = f"; no run of {_brief(', '.join(missing))} both started and finished while it was active" if missing else ""
    return Fault(
        obligation.last + 1,
        f"task {obligation.name} is completed, but {_brief(obligation.text)} is not satisfied{hint}",
    )


def _brief(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 200 else text[:197] + "..."
