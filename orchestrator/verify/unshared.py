"""Runs of a behaviour that is not shared: there must be enough of them for each completed task to have its own."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Collection, Iterator, Mapping
from functools import reduce
from operator import and_, attrgetter, or_
from typing import NamedTuple

from orchestrator.logic.formula import And, Constant, Literal, Next, Or, Until
from orchestrator.model.atoms import Act

from .satisfaction import Evaluation
from .subformulas import Subformula
from .timeline import ObservedRun

_Kind = Act | None
"""Atoms that one run might serve together, since they differ only in origin. None stands for all unshared atoms."""


class _Need(NamedTuple):
    """The fewest runs of each kind with which a formula can hold."""

    now: Counter[_Kind]  # 1 if one is sure to be under way
    ever: Counter[_Kind]


class _Demand(NamedTuple):
    """One unshared run that a task needs, and the runs that could be it."""

    task: str
    candidates: list[ObservedRun]


class UnsharedRuns:
    """A matching of runs to the tasks' demands. It counts low, so a shortage that it finds is a real one."""

    def __init__(self, unshared: Collection[str]) -> None:
        self.unshared = unshared
        self.holders: dict[ObservedRun, _Demand] = {}

    def shortage(self, task: str, evaluation: Evaluation) -> str | None:
        """Gives a satisfied task its runs, if that can be done without leaving an earlier one short."""
        runs = {act: evaluation.counted(act) for act in evaluation.flat.asks if act.behavior in self.unshared}
        for candidates in _wants(evaluation, runs) if runs else ():
            if not self._grant(_Demand(task, candidates)):
                run = next(run for run in candidates if self.holders[run].task != task)
                return f"{run.act} is not shared, and its run already serves task {self.holders[run].task}"
        return None

    def _grant(self, demand: _Demand) -> bool:
        """Looks for a free run, or for a chain of holders that can each move on to another."""
        wanted_by: dict[ObservedRun, tuple[_Demand, ObservedRun | None]] = {}
        queue: deque[tuple[_Demand, ObservedRun | None]] = deque([(demand, None)])
        while queue:
            asker = queue.popleft()
            for run in asker[0].candidates:
                if run in wanted_by:
                    continue
                wanted_by[run] = asker
                if run not in self.holders:
                    vacant: ObservedRun | None = run
                    while vacant:
                        self.holders[vacant], vacant = wanted_by[vacant]
                    return True
                queue.append((self.holders[run], run))
        return False


def _kind(act: Act) -> Act:
    return act._replace(origin=None)


def _wants(evaluation: Evaluation, runs: Mapping[Act, list[ObservedRun]]) -> Iterator[list[ObservedRun]]:
    """For each run that the task cannot do without, those that might be it."""
    needs: dict[Subformula, _Need | None] = {}
    for part in evaluation.flat.parts:
        needs[part] = _need(part, [needs.pop(operand) for operand in part.operands], evaluation, runs)
    whole = needs[evaluation.flat.whole]
    counts = whole.ever if whole else Counter()
    pools: dict[_Kind, set[ObservedRun]] = {}
    for act, found in runs.items():
        for kind in (_kind(act), None):
            pools.setdefault(kind, set()).update(found)
    counts[None] -= sum(count for kind, count in counts.items() if kind)
    for kind in sorted(+counts, key=repr):
        yield from [sorted(pools[kind], key=attrgetter("onset"))] * counts[kind]


def _need(
    part: Subformula, operands: list[_Need | None], evaluation: Evaluation, runs: Mapping[Act, list[ObservedRun]]
) -> _Need | None:
    """None if the part cannot hold at all."""
    possible = [need for need in operands if need]
    match None if part.prohibition else part.formula:
        case Constant(False):
            return None
        case Literal(Act() as act):
            kinds: Counter[_Kind] = Counter([_kind(act), None] if act in runs else [])
            return _Need(kinds, kinds) if evaluation.counted(act) else None
        case Or() if possible:
            return _Need(reduce(and_, (n.now for n in possible)), reduce(and_, (n.ever for n in possible)))
        case And() if len(possible) == len(operands):
            now = reduce(or_, (need.now for need in possible))
            pairs = zip(part.operands, possible, strict=True)
            totals = (now + need.ever if isinstance(operand.formula, Next) else need.ever for operand, need in pairs)
            return _Need(now, reduce(or_, totals))
        case And() | Or():
            return None
        case Until() | Next():
            return operands[-1] and _Need(Counter(), operands[-1].ever)
    return _Need(Counter(), Counter())
