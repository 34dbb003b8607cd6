"""Planning the released tasks again after an outside event, which may leave some of them stuck."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from orchestrator.planning.admission.folding import neighbours, trials_for, ways
from orchestrator.planning.admission.relaxation import has_faults, healed
from orchestrator.planning.admission.witness import Effort, find_witness, is_harmless, serves_all
from orchestrator.planning.admission.workspace import Workspace
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import fill
from orchestrator.planning.problem import Job, Problem

TASKS_REFOLDED = 8


def repair(workspace: Workspace) -> tuple[Workspace, Draft]:
    """The plan that leaves fewest tasks stuck, with other branches and merges where those help."""
    draft = workspace.solve()
    for name in sorted(draft.stuck() - draft.lapsed)[:TASKS_REFOLDED]:
        for other in [workspace.state.tasks[name], *neighbours(workspace, workspace.state.tasks[name])]:
            if name in draft.stuck() and (better := _refold(workspace, other.name, draft.stuck() - {name})):
                workspace, draft = better
    return workspace, draft


def _refold(workspace: Workspace, name: str, spare: frozenset[str]) -> tuple[Workspace, Draft] | None:
    fork, task = workspace.fork([name]), workspace.state.tasks[name]
    for bound in islice(ways(fork, task), max(2, trials_for(fork) // 4)):
        if bound.binding != task.binding and serves_all(draft := fork.solve(spare), spare):
            return fork, draft
    return None


def safe_part(draft: Draft) -> Draft:
    """As much of a plan as can be carried out without shutting out the tasks that a fault holds up."""
    problem, stuck = draft.problem, draft.stuck()
    if not stuck or not has_faults(problem.state):
        return draft
    if problem.distances.two_way and all(is_harmless(draft, booking.job) for booking in draft.bookings.values()):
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
