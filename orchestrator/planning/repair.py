"""Planning the released tasks again after an outside event, which may leave some of them stuck."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from .bench import Bench
from .draft import Draft
from .folding import neighbours, trials_for, ways
from .listing import fill
from .problem import Job, Problem
from .relaxation import has_faults, healed
from .witness import Effort, find_witness, is_harmless, serves_all

TASKS_REFOLDED = 8


def repair(bench: Bench) -> tuple[Bench, Draft]:
    """The plan that leaves fewest tasks stuck, with other branches and merges where those help."""
    draft = bench.solve()
    for name in sorted(draft.stuck() - draft.lapsed)[:TASKS_REFOLDED]:
        for other in [bench.state.tasks[name], *neighbours(bench, bench.state.tasks[name])]:
            if name in draft.stuck() and (better := _refold(bench, other.name, draft.stuck() - {name})):
                bench, draft = better
    return bench, draft


def _refold(bench: Bench, name: str, spare: frozenset[str]) -> tuple[Bench, Draft] | None:
    fork, task = bench.fork([name]), bench.state.tasks[name]
    for bound in islice(ways(fork, task), max(2, trials_for(fork) // 4)):
        if bound.binding != task.binding and serves_all(draft := fork.solve(spare), spare):
            return fork, draft
    return None


def without_regrets(draft: Draft) -> Draft:
    """As much of a plan as can be carried out without shutting out the tasks that a fault holds up."""
    problem, stuck = draft.problem, draft.stuck()
    if not stuck or not has_faults(problem.state):
        return draft
    if problem.atlas.two_way and all(is_harmless(draft, booking.job) for booking in draft.bookings.values()):
        return draft
    hopeful = Problem(problem.world, healed(problem.state), problem.now)
    doomed = find_witness(hopeful, (), hopeful.previous, Effort()).stuck()
    tests: list[Callable[[Job], bool]] = [
        lambda job: is_harmless(draft, job) or not stuck.issuperset(job.tasks),
        lambda job: is_harmless(draft, job),
        lambda job: job.run is not None,
    ]
    booked = [booking.job for booking in draft.bookings.values()]
    cautious = draft
    for test in tests:
        if serves_all(fill(Draft.following(hopeful, cautious.schedule), list(hopeful.jobs.values())), doomed):
            break
        cautious = fill(Draft(problem), list(filter(test, booked)))
    return cautious
