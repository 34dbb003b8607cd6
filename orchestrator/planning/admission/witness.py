"""The search for any complete schedule, where an assigner has found none.

A task is accepted only with such a witness, so order cycles, bans that lock each other out and one-way dead ends are
all met here, before a robot moves. Its effort is counted in bids, so the same problem always gets the same answer.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, product

from orchestrator.model.atoms import At
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import awards, fill
from orchestrator.planning.problem import Job, Problem
from orchestrator.planning.schedule import Award, Move, Schedule
from orchestrator.state.bans import Entering

REORDERINGS = 6
EXIT_COMBINATIONS = 12
GATHERINGS = 4
LEADS_TRIED = 5


@dataclass
class Effort:
    """The bids that backtracking may spend on one question. Each search gets half of what is left."""

    bids: int = 3000


def serves_all(draft: Draft, spare: Collection[str]) -> bool:
    """No task is stuck but those that may be."""
    return all(task in spare for task in draft.stuck())


def find_witness(
    problem: Problem,
    spare: Collection[str],
    hint: Schedule,
    effort: Effort,
    failed: Draft | None = None,
    stop: Callable[[], bool] = lambda: False,
) -> Draft:
    """A draft that serves every task but those in `spare`, or failing that, the one that leaves fewest stuck."""
    jobs = list(problem.jobs.values())
    best = draft = fill(Draft.following(problem, hint, walks=True), jobs)
    if failed and _shortfall(failed, spare) < _shortfall(best, spare):
        best = draft = failed
    best = draft = _with_other_leads(best, spare, stop)
    troubled: dict[str, Job] = {}
    orders: list[list[str]] = []
    while not serves_all(best, spare) and len(orders) < REORDERINGS and not stop():
        culprits = [job for job in draft.pending() if draft.is_due(job)]
        troubled |= {job.id: job for job in culprits}
        # What got stuck goes first next time, with all that it waits for.
        order = list(dict.fromkeys((*_with_ancestors(problem, culprits), *draft.bookings, *problem.jobs)))
        if order in orders:
            break
        orders.append(order)
        draft = fill(Draft(problem), [problem.jobs[name] for name in order])
        best = min(best, draft, key=lambda found: _shortfall(found, spare))
    if serves_all(best, spare) or stop() or any(task not in spare for task in best.lapsed):
        return best
    allowed = effort.bids // 2
    search = _Backtracking(problem, spare, list(troubled.values()), allowed + 4 * len(jobs), stop)
    found = search.run()
    effort.bids -= allowed - min(allowed, max(0, search.bids_left))
    return found or best


def is_harmless(draft: Draft, job: Job) -> bool:
    """Nothing that it opens outlasts it, and it ties no task to a robot, so awarding it early can shut nothing out."""
    bans = draft.problem.bans
    lasting = any(ban.lasting for ban in bans.opening.get(job.id, ()))
    lasting = lasting or any(len(draft.problem.leads.get(demand.task, ())) > 1 for demand in job.demands)
    return not lasting and all(hold.ends == job.id for hold in bans.holds.get(job.id, ()))


def is_reversible(draft: Draft, job: Job, award: Award) -> bool:
    """Its robots could get back to where they are."""
    problem, place = draft.problem, draft.forecast.place
    if problem.two_way:
        return True
    ends = [(robot, act.destination) for act, team in zip(job.acts, award.teams, strict=True) for robot in team]
    ends += [(who, post.region) for who, post in zip(award.posts, job.posts, strict=True)]
    if problem.bans.regions:  # a ban may cut the way back
        return all(place[who] == region for who, region in ends)
    return all(problem.own_distances(who).returnable(place[who], region) for who, region in ends)


def _with_other_leads(best: Draft, spare: Collection[str], stop: Callable[[], bool]) -> Draft:
    """A task with `same_robot` may be stuck for its choice of robot. Other types are tried first, then other robots."""
    problem, first = best.problem, best
    for by_type in (True, False):
        draft, tried = first, dict[str, set[str]]()
        for _ in range(LEADS_TRIED):
            stuck = (name for name in draft.stuck() if name in problem.leads and name not in spare)
            if not (chosen := {name: leads for name in stuck if (leads := draft.crews.chosen(name))}) or stop():
                break
            for name, leads in chosen.items():
                alike = (problem.called(draft.forecast.types[lead] if by_type else lead) for lead in leads)
                tried.setdefault(name, set()).update(problem.robots[i] for robots in alike for i in robots)
            draft = Draft(problem)
            for name, robots in tried.items():
                draft.crews.rule_out(name, robots)
            best = min(best, fill(draft, list(problem.jobs.values())), key=lambda found: _shortfall(found, spare))
        if serves_all(best, spare):
            break
    return best


def _shortfall(draft: Draft, spare: Collection[str]) -> tuple[int, int, int]:
    stuck = draft.stuck()
    return sum(task not in spare for task in stuck), len(stuck), -len(draft.bookings)


def _with_ancestors(problem: Problem, jobs: Iterable[Job]) -> Iterator[str]:
    stack, seen = [job.id for job in jobs][::-1], set[str]()
    while stack:
        if (name := stack.pop()) not in seen:
            seen.add(name)
            yield name
            stack += problem.jobs[name].waits


class _Backtracking:
    """Depth first over the decisions that can do harm; the others are made as soon as they can be."""

    def __init__(
        self, problem: Problem, spare: Collection[str], troubled: list[Job], bids: int, stop: Callable[[], bool]
    ) -> None:
        self.problem, self.spare, self.troubled = problem, spare, troubled
        self.bids_left, self.stop = bids, stop
        self._naming: dict[str, list[str]] = {}  # the jobs that use an object, or need someone of that name present
        for job in problem.jobs.values():
            for name in (*(act.object for act in job.acts if act.object), *(post.who for post in job.posts)):
                self._naming.setdefault(name, []).append(job.id)

    def run(self) -> Draft | None:
        intruders = Draft(self.problem).intruders
        for exits in islice(product(*intruders.values()), EXIT_COMBINATIONS):
            draft = Draft(self.problem, tuple(map(Move, intruders, exits)))
            if self.descend(draft):
                return draft
        return None

    def descend(self, draft: Draft) -> bool:
        self.award_harmless(draft)
        stack = [(draft.trail.checkpoint(), self.options(draft))]
        seen: set[object] = set()
        while not serves_all(draft, self.spare):
            if not stack or self.bids_left < 0 or self.stop():
                return False
            checkpoint, options = stack[-1]
            draft.trail.back_to(checkpoint)
            if not next(options, False):
                stack.pop()
                continue
            self.award_harmless(draft)
            position = frozenset(draft.bookings), tuple(draft.forecast.place.values())
            if position not in seen:
                seen.add(position)
                stack.append((draft.trail.checkpoint(), self.options(draft)))
        return True

    def candidates(self, draft: Draft) -> list[Job]:
        """Objects may leave their planned walks only if every job has to be served: then none can be left behind."""
        ready = [job for job in draft.pending() if draft.progress.earliest(job) and draft.acts(job) is not None]
        due = [job for job in ready if draft.is_due(job)]
        return due if self.spare else due + [job for job in ready if not draft.is_due(job)]

    def award_harmless(self, draft: Draft) -> None:
        progress = True
        while progress and self.bids_left >= 0:
            progress = False
            for job in self.candidates(draft):
                carries = any(act.object and not act.stationary for act in job.acts)
                if is_harmless(draft, job) and not (carries and self.contested(draft, job)):
                    offers = (award for award in self.awards(draft, job) if is_reversible(draft, job, award))
                    progress |= any(draft.award(award) for award in offers)

    def contested(self, draft: Draft, job: Job) -> bool:
        """Another job, or a ban, cares where its objects are."""
        items = {act.object for act in job.acts if act.object}
        names = items | {draft.forecast.types[item] for item in items}
        others = (other for name in names for other in self._naming.get(name, ()) if other != job.id)
        return not names.isdisjoint(self.problem.bans.regions) or any(other not in draft.bookings for other in others)

    def awards(self, draft: Draft, job: Job) -> Iterator[Award]:
        self.bids_left -= 1
        for award in awards(draft, job):
            yield award
            self.bids_left -= 1

    def options(self, draft: Draft) -> Iterator[bool]:
        """Makes one decision for each item. The caller takes it back before asking for the next."""
        checkpoint, jobs = draft.trail.checkpoint(), self.candidates(draft)
        for job in jobs:
            yield from (True for award in self.awards(draft, job) if draft.award(award))
        for job in filter(self.shuts_regions, jobs):
            for moves in self.gatherings(draft, job):
                if all(map(draft.move, moves)) and any(draft.award(award) for award in self.awards(draft, job)):
                    yield True
                draft.trail.back_to(checkpoint)

    def shuts_regions(self, job: Job) -> bool:
        bans = self.problem.bans.opening.get(job.id, ())
        return any(isinstance(fact, At | Entering) for ban in bans for fact in ban.facts)

    def gatherings(self, draft: Draft, opener: Job) -> list[list[Move]]:
        """Robots sent ahead to the jobs that got stuck, before a ban can shut them out."""
        waiting = [job for job in self.troubled if job.id not in draft.bookings and job is not opener]
        return [moves for job in waiting[:GATHERINGS] for moves in _ways_to_gather(draft, job)]


def _ways_to_gather(draft: Draft, job: Job) -> Iterator[list[Move]]:
    problem, forecast = draft.problem, draft.forecast
    roles = [
        (problem.capable(action), count, act.origin or forecast.place.get(act.object or "", act.destination))
        for act in job.acts
        for action, count in problem.behavior(act).needs.items()
    ]
    roles += [(problem.called(post.who), 1, post.region) for post in job.posts]
    for skipped in range(2):  # the nearest robots, and then the next nearest
        moves: dict[str, Move] = {}
        for robots, count, region in roles:
            able = [name for i in robots if forecast.can_be_sent(name := problem.robots[i]) and name not in moves]
            able.sort(key=lambda name: problem.own_distances(name).metres(forecast.place[name], region))
            moves |= {name: Move(name, region) for name in able[skipped : skipped + count] or able[:count]}
        if any(forecast.place[name] != move.region for name, move in moves.items()):
            yield list(moves.values())
