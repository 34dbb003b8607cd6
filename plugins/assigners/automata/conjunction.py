"""What is left of all live tasks, as one LTL formula.

Proposition `j<n>` says that the n-th job is awarded, and a word awards each job once. Eventualities nest as they do in
the tasks' own formulas, and a forbidden behaviour stands for the jobs that would run it. Presences and opposed sets
depend on routes and times rather than on the order of awards, so they are left to the product with the robots.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

from orchestrator.model.atoms import Act, At
from orchestrator.planning.problem import Job, JobBan, Problem


class Conjunction(NamedTuple):
    """The formula, with an estimate of its automaton's size."""

    ltl: str
    breadth: int  # the ways in which the tasks, each on its own, can be part done: about the automaton's states


def conjoin(problem: Problem, jobs: Sequence[Job]) -> Conjunction:
    """`jobs` are all that are not booked."""
    alphabet = _Alphabet(jobs)
    bans: dict[str, list[JobBan]] = {name: [] for name in problem.tasks}
    for ban in problem.job_bans():
        if ban.task is not None and len(ban.atoms) == 1:
            bans[ban.task].append(ban)
    conjuncts, breadth, nested = [], 1, set()
    for task in problem.tasks:
        remainder = _Remainder([job for job in jobs if task in job.tasks and not job.run], bans[task], alphabet)
        conjuncts += remainder.conjuncts()
        breadth *= remainder.breadth()
        nested |= remainder.nested()
    for job in jobs:
        name = alphabet.names[job.id]
        if job.run:
            conjuncts.append(f"F {name}")
        # Among these are an object's walk, and the orders that nesting cannot express because branches join.
        waits = (alphabet.names[earlier] for earlier in job.waits if earlier in alphabet.names)
        conjuncts += [f"(!{name} U {earlier})" for earlier in waits if (earlier, name) not in nested]
    return Conjunction(" & ".join(dict.fromkeys(conjuncts)), breadth)


class _Alphabet:
    """The proposition of each job, and the jobs that would make a behaviour atom true."""

    def __init__(self, jobs: Sequence[Job]) -> None:
        self.names = {job.id: f"j{index}" for index, job in enumerate(jobs)}
        self._starting: dict[Act, list[str]] = {}
        for job in jobs:
            for pattern in (pattern for act in job.acts for pattern in act.patterns() if not job.run):
                self._starting.setdefault(pattern, []).append(self.names[job.id])

    def making_true(self, atom: Act | At) -> list[str]:
        return [] if isinstance(atom, At) else self._starting.get(atom, [])


class _Remainder:
    """One task's unstarted subtasks, numbered in topological order, each nested in the last one that it must follow."""

    def __init__(self, jobs: list[Job], bans: list[JobBan], alphabet: _Alphabet) -> None:
        self.all, self.alphabet = bans, alphabet
        own = {job.id for job in jobs}
        before = {job.id: [earlier for earlier in job.after if earlier in own] for job in jobs}
        self.number = {job: n for n, job in enumerate(TopologicalSorter(before).static_order())}
        self.names = {n: alphabet.names[job] for job, n in self.number.items()}
        self.parent = {n: max((self.number[e] for e in before[job]), default=None) for job, n in self.number.items()}
        self.children: dict[int | None, list[int]] = {number: [] for number in (None, *self.names)}
        for number, parent in self.parent.items():
            self.children[parent].append(number)

    def nested(self) -> set[tuple[str, str]]:
        """The orders that the nesting states: each subtask follows all that it is nested in."""
        around: dict[int, list[int]] = {}
        for n, parent in self.parent.items():
            around[n] = [] if parent is None else [parent, *around[parent]]
        return {(self.names[outer], self.names[n]) for n, outers in around.items() for outer in outers}

    def breadth(self) -> int:
        ways: dict[int | None, int] = dict.fromkeys(self.children, 1)
        for number in reversed(self.names):
            ways[self.parent[number]] *= 1 + ways[number]
        return ways[None]

    def conjuncts(self) -> list[str]:
        beside: dict[int, list[str]] = {number: [] for number in self.names}
        until: dict[int, list[str]] = {number: [] for number in self.names}
        apart = []
        for opens, job, closes in self._bans():
            if opens == closes:
                beside[closes].append(f"!{job}")
            elif opens == self.parent[closes]:
                until[closes].append(f"!{job}")
            elif opens is None:
                apart.append(f"(!{job} U {self.names[closes]})")
            else:  # it comes before the ban opens, or after it closes
                apart.append(f"((!{self.names[opens]} U {job}) | (!{job} U {self.names[closes]}))")
        written: dict[int, str] = {}
        for number in reversed(self.names):
            goal = " & ".join([self.names[number], *beside[number], *map(written.pop, self.children[number])])
            written[number] = f"(({' & '.join(until[number])}) U ({goal}))" if until[number] else f"F({goal})"
        return [*map(written.pop, self.children[None]), *apart]

    def _bans(self) -> Iterator[tuple[int | None, str, int]]:
        """A job that may not be awarded from one subtask (None: from now) to another."""
        last = [number for number in self.names if not self.children[number]]
        for ban in self.all:
            opens, lasting = self.number.get(ban.opens or ""), ban.closes is None or ban.opens != ban.closes
            for closes in last if ban.closes is None else [n for job, n in self.number.items() if job == ban.closes]:
                ends = {self.names[number] for number in (opens, closes) if number is not None}
                banned = (job for job in self.alphabet.making_true(ban.atoms[0]) if job not in ends)
                yield from ((opens, job, closes) for job in banned if lasting == (opens != closes))
