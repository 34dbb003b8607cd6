"""From an answer in the model's terms back to a draft, which routes it under every ban."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import award_best, fill
from orchestrator.planning.schedule import Award

from .model import Crew, Model


def realise(model: Model, order: Sequence[int], crews: Sequence[Crew], stop: Callable[[], bool]) -> Draft | None:
    """A team that the draft refuses is chosen anew, and a job that it refuses is put off. None if told to stop."""
    draft, jobs = Draft(model.problem), model.problem.jobs
    put_off: list[Award] = []

    def book(award: Award) -> bool:
        if award.job in draft.bookings:  # by the draft itself
            return True
        if award.job in model.number:
            activity = model.activities[model.number[award.job]]
            earlier = (model.activities[j].job.id for j in (*activity.after_end, *activity.after_start))
            if not all(name in draft.bookings for name in earlier):
                return False
        return bool(draft.award(award)) or award_best(draft, jobs[award.job])

    for award in (*model.under_way, *_awards(model, order, crews)):
        if stop():
            return None
        if not book(award):
            put_off.append(award)
        elif put_off:
            put_off = [late for late in put_off if not book(late)]
    return fill(draft, [jobs[award.job] for award in put_off])


def _awards(model: Model, order: Sequence[int], crews: Sequence[Crew]) -> Iterator[Award]:
    for i in order:
        activity = model.activities[i]
        teams: list[dict[str, str]] = [{} for _ in activity.runs]
        for role, robots in zip(activity.roles, crews[i], strict=True):
            teams[role.run] |= {model.problem.robots[robot]: role.action for robot in sorted(robots)}
        yield Award(activity.job.id, tuple(teams), model.bookings[i].award.posts)
