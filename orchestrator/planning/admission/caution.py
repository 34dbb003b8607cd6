"""Trimming a plan to the steps that leave every blocked task able to finish once its fault has cleared."""

from __future__ import annotations

from collections.abc import Callable, Collection

from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import fill
from orchestrator.planning.problem import Job, Problem
from orchestrator.state.state import State

from .relaxation import has_faults, healed, objects_named
from .witness import Effort, find_witness, is_harmless, serves_all


def may_shut_out(draft: Draft) -> bool:
    """A robot may be unable to come back, or a stuck task opens a ban or a hold that the plan does not end."""
    problem, stuck = draft.problem, draft.stuck()
    jobs = (booking.job for booking in draft.bookings.values())
    lingers = any(not stuck.isdisjoint(job.tasks) and not is_harmless(draft, job) for job in jobs)
    return lingers or not problem.world.is_reversible(problem.bans)


def objects_of(state: State, tasks: Collection[str]) -> set[str]:
    posets = (state.tasks[name].poset for name in tasks if name in state.tasks)
    return {item for poset in posets if poset for item in objects_named(state, poset)}


def moves_objects_of(draft: Draft, tasks: Collection[str]) -> bool:
    """It carries one of their objects for some other task."""
    items = objects_of(draft.problem.state, tasks)
    others = (booking for booking in draft.bookings.values() if any(name not in tasks for name in booking.job.tasks))
    return any(act.object in items and not act.stationary for booking in others for act in booking.acts)


def safe_part(draft: Draft) -> Draft:
    """As much of a plan as can be carried out without shutting out the tasks that a fault holds up."""
    problem, stuck = draft.problem, draft.stuck()
    if not (stuck and has_faults(problem.state) and may_shut_out(draft)):
        return draft
    recovered = Problem(problem.world, healed(problem.state), problem.now)
    recovered.count_step, recovered.is_amendment = problem.count_step, problem.is_amendment
    doomed = find_witness(recovered, (), recovered.previous, Effort()).stuck()
    tests: list[Callable[[Job], bool]] = [
        lambda job: is_harmless(draft, job) or not stuck.issuperset(job.tasks),
        lambda job: is_harmless(draft, job),
        lambda job: job.run is not None,
    ]
    booked = [booking.job for booking in draft.bookings.values()]
    cautious = draft
    for test in tests:
        if serves_all(fill(Draft.following(recovered, cautious.schedule), list(recovered.jobs.values())), doomed):
            break
        cautious = fill(Draft(problem), list(filter(test, booked)))
    return cautious
