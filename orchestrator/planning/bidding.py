"""The team that would end a job soonest, if it were booked next.

A bid joins the paper's three time bounds: the global one (orders, opposed sets and bans), the object's, and each
robot's earliest arrival. Arrivals start as shortest drives, for all robots at once; only those of a chosen team are
routed under the bans, and the choice is made again if one of them turns out later.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import product, repeat
from typing import NamedTuple

import numpy as np

from orchestrator.logic.labels import Label
from orchestrator.model.atoms import ANY_ROBOT, Act, At
from orchestrator.model.fleet import Run
from orchestrator.model.site import travel_time
from orchestrator.routing.ban_state import Allowance
from orchestrator.routing.distances import Floats, Indices
from orchestrator.routing.router import EPSILON, Party
from orchestrator.state.bans import Change

from .booking.carries import Carry
from .draft import Draft
from .matching import first_matching
from .pools import Pool, pools
from .problem import Job
from .schedule import Award

NEARNESS = 1e-3
"""The weight of a robot's arrival among robots that are in time. It only breaks ties."""


class Bid(NamedTuple):
    """An award that could be booked next, with its estimated times."""

    award: Award
    start: float
    end: float
    work: float  # robot-seconds

    @property
    def robots(self) -> list[str]:
        return [*(robot for team in self.award.teams for robot in team), *self.award.posts]


def bid(draft: Draft, job: Job, without: Collection[str] = ()) -> Bid | None:
    """None if the job cannot be booked next. The times are estimates, and `Draft.award` may still refuse it."""
    draft.problem.count_step()
    draft.forecast.ban_state.refusals.clear()
    acts, ordered = draft.acts(job), draft.progress.earliest(job)
    if acts is None or ordered is None:
        return None
    change = draft.change(job, acts)
    gate = draft.forecast.ban_state.gate(change, Allowance(would_yield=draft.carries.would_yield))
    if gate is None:
        return None
    bound = max(ordered.time, gate.time, *(draft.forecast.leave_gate(act.object).time for act in acts if act.object))
    return _TeamSearch(draft, job, acts, change, bound, without).best()


@dataclass
class _Role:
    """Places in a team that take the same action, or one presence, with the robots that could fill them."""

    act: int | None  # None: a presence
    name: str  # the action, or who is to be present
    count: int
    region: str
    robots: Indices
    arrivals: Floats


def _cheapest(roles: list[_Role], costs: list[Floats], size: int) -> list[tuple[float, int, int]]:
    """(cost, role, robot), cheapest first. A team of this size needs no more than as many candidates for each role."""
    edges: list[tuple[float, int, int]] = []
    for index, (role, cost) in enumerate(zip(roles, costs, strict=True)):
        if size == 1 < len(cost):
            edges.append((cost.item(least := cost.argmin()), index, role.robots.item(least)))
            continue
        few = slice(None) if len(cost) <= size else cost.argpartition(size)[:size]
        edges += zip(cost[few].tolist(), repeat(index), role.robots[few].tolist())
    return sorted([edge for edge in edges if edge[0] < math.inf])


class _TeamSearch:
    """The search for one job's best teams."""

    def __init__(
        self, draft: Draft, job: Job, acts: Label, change: Change, bound: float, without: Collection[str]
    ) -> None:
        self.draft, self.job, self.acts, self.change, self.bound = draft, job, acts, change, bound
        self.problem, self.forecast = draft.problem, draft.forecast
        self.without = without
        self.routed: dict[tuple[int, str], float] = {}
        self.drives: dict[str, Floats] = {}  # each robot's arrival in a region, if no ban were in its way
        self.corrected: set[tuple[str, str]] = set()

    def best(self) -> Bid | None:
        if self.job.run and self.job.run.team:
            team = dict(self.job.run.team)
            return self._offer([team], (), max(self.forecast.ready[robot] for robot in team))
        if self.job.run and self.job.run.carriers:
            return self._with_load(self.job.run)
        roles = self._roles()
        choices = list(pools(self.problem, self.job, self.acts))
        if self.job.demands and (wanted := self.draft.crews.lead_wanted(self.job)):
            return self._with_lead(roles, choices, *wanted)
        return self._best_of(roles, choices)

    def _best_of(self, roles: list[_Role], choices: list[Pool]) -> Bid | None:
        bids = [found for pool in choices if (found := self._best_at(roles, pool))]
        return min(bids, key=lambda found: found.end, default=None)

    def _with_load(self, run: Run) -> Bid | None:
        team = dict(run.carriers)
        if not all(map(self.forecast.available, team)) or not run.barred.union(self.without).isdisjoint(team):
            return None
        start = max(self.bound, *(self._arrival(robot, self.acts[0].origin or "", False) for robot in team))
        return self._offer([team], (), start) if start < math.inf else None

    def _with_lead(self, roles: list[_Role], choices: list[Pool], run: int, leads: frozenset[str]) -> Bid | None:
        """For `same_robot`, one place in a team is set aside for a lead. A faster one gains on all that follows too."""
        is_lead, speeds, bids = self.problem.mask(leads), self.problem.speeds, []
        classes = sorted(set(speeds[is_lead].tolist()))
        ahead = self.draft.crews.metres_ahead(self.job, self.draft.bookings) if classes[1:] else 0.0
        for speed, role in product(classes, [role for role in roles if role.act == run]):
            fits = (is_lead & (speeds == speed))[role.robots]
            lead = replace(role, count=1, arrivals=np.where(fits, role.arrivals, math.inf))
            rest = [replace(one, count=one.count - (one is role), arrivals=one.arrivals.copy()) for one in roles]
            if found := self._best_of([lead, *(one for one in rest if one.count)], choices):
                bids.append((found.end + travel_time(ahead, speed), found))
        return min(bids, key=lambda pair: pair[0])[1] if bids else None

    def _roles(self) -> list[_Role]:
        problem = self.problem
        roles = [
            self._role(index, action, count, act.origin or "", problem.eligible(self.job, index, action))
            for index, act in enumerate(self.acts)
            for action, count in problem.behavior(act).needs.items()
        ]
        # Where a team or another presence is already, one of those may serve; that is settled afterwards.
        taken = {act.origin for act in self.acts}
        for post in sorted(self.job.posts, key=lambda post: (post.who not in problem.index, post.who == ANY_ROBOT)):
            if post.region not in taken and len(problem.called(post.who)):
                taken.add(post.region)
                roles.append(self._role(None, post.who, 1, post.region, self._counting(post)))
        return roles

    def _counting(self, post: At) -> Indices:
        called, names = self.problem.called(post.who), self.problem.robots
        if not self.job.demands:
            return called
        return np.array([i for i in called if self.draft.crews.may_post(self.job, names[i], post)], dtype=np.intp)

    def _role(self, act: int | None, name: str, count: int, region: str, robots: Indices) -> _Role:
        if region not in self.drives:
            self.drives[region] = self.draft.arrivals(region)
        role = _Role(act, name, count, region, robots, self.drives[region][robots])
        if act is None:
            for i, who in enumerate(self.problem.robots[robot] for robot in robots):
                if self.forecast.stands_at(who, region) or self.draft.carries.carry_for(who, self.job):
                    role.arrivals[i] = self._arrival(who, region, True)
        for robot in self.without:
            role.arrivals[robots == self.problem.index.get(robot, -1)] = math.inf
        return role

    def _best_at(self, roles: list[_Role], pool: Pool) -> Bid | None:
        while (chosen := self._match(roles, pool)) is not None:
            if not all([self._confirm(roles, roles[role], robot) for robot, role in chosen.items()]):  # noqa: C419
                continue
            teams: list[dict[str, str]] = [{} for _ in self.acts]
            places, start = {}, self.bound
            for robot, index in sorted(chosen.items()):
                role, name = roles[index], self.problem.robots[robot]
                places[name], start = role.region, max(start, self.routed[robot, role.region])
                if role.act is not None:
                    teams[role.act][name] = role.name
            if (posted := self._posts(places)) is None:
                return None
            offer = self._offer(teams, posted[0], max(start, posted[1]))
            if offer or not self._drop_the_barred(roles, teams):
                return offer
        return None

    def _match(self, roles: list[_Role], pool: Pool) -> dict[int, int] | None:
        """The earliest that a full team can be there; then, of all who are there by then, the least missed."""
        if not roles:
            return {}
        counts, arrivals = [role.count for role in roles], [self._among(role, pool) for role in roles]
        soonest = _cheapest(roles, arrivals, sum(counts))
        found = first_matching([edge[1:] for edge in soonest], counts)
        if found is None:
            return None
        start = max(self.bound, soonest[found[1] - 1][0]) + EPSILON
        in_time = [times <= start for times in arrivals]
        if sum(map(np.count_nonzero, in_time)) == sum(counts):  # there is nobody else to choose
            return found[0]
        # The least versatile; of those, the last to come free, which leaves the others' free time in one piece.
        missed = self.problem.versatility - np.minimum(self.forecast.free, start)
        costs = [
            np.where(there, missed[role.robots] + times * NEARNESS, math.inf)
            for role, times, there in zip(roles, arrivals, in_time, strict=True)
        ]
        return (first_matching([edge[1:] for edge in _cheapest(roles, costs, sum(counts))], counts) or found)[0]

    def _among(self, role: _Role, pool: Pool) -> Floats:
        if role.act is None or role.act not in pool:
            return role.arrivals
        return np.where(pool[role.act][role.robots], role.arrivals, math.inf)

    def _confirm(self, roles: list[_Role], role: _Role, robot: int) -> bool:
        """Route one robot, and correct its arrival if that was too hopeful."""
        if (robot, role.region) not in self.routed:
            self.routed[robot, role.region] = self._arrival(self.problem.robots[robot], role.region, role.act is None)
        arrival, slot = self.routed[robot, role.region], role.robots.searchsorted(robot)
        if role.act is not None and not self._may_take_part(self.problem.robots[robot], self.acts[role.act]):
            arrival = math.inf
        if arrival <= role.arrivals[slot] + EPSILON:
            return True
        role.arrivals[slot] = arrival
        self._correct_its_kind(roles, robot, role.region)
        return False

    def _arrival(self, robot: str, region: str, to_stand: bool) -> float:
        forecast = self.forecast
        if forecast.place[robot] == region:
            return forecast.arrived[robot].time if to_stand else forecast.ready[robot]
        if forecast.is_held(robot):
            return math.inf
        if to_stand and (carry := self.draft.carries.carry_for(robot, self.job)):
            return self._brought(carry, region)
        if not forecast.is_restricted(robot):
            drive = self.problem.drive_time(forecast.place[robot], region, [self.problem.index[robot]])
            return forecast.sets_off(robot) + drive
        party = self.draft.evictor.optimistic(forecast.party([robot], allowance=self.job.allowance))
        route = forecast.router.route(party, forecast.place[robot], region, forecast.sets_off(robot))
        return math.inf if route is None else route[-1].arrives

    def _correct_its_kind(self, roles: list[_Role], robot: int, region: str) -> None:
        """What keeps one robot out of a region by its type keeps them all out: no need to route each."""
        problem, kind = self.problem, self.problem.types[robot]
        if (kind.name, region) in self.corrected:
            return
        self.corrected.add((kind.name, region))
        party = self.draft.evictor.optimistic(
            Party(((kind.name, ANY_ROBOT),), kind.speed, problem.distances_of([robot]), allowance=self.job.allowance)
        )
        near, from_afar = self.forecast.router.approach(party, region)
        by_region = np.full(len(problem.distances.regions), from_afar)
        by_region[[problem.distances.index[name] for name in near]] = list(near.values())
        soonest, alike = np.full(len(problem.robots), -math.inf), problem.called(kind.name)
        soonest[alike] = by_region[self.forecast.position[alike]]
        for role in roles:
            if role.region == region:
                np.maximum(role.arrivals, soonest[role.robots], out=role.arrivals)

    def _may_take_part(self, robot: str, act: Act) -> bool:
        forecast = self.forecast
        if not act.stationary and forecast.is_held(robot, unless_freed_by=self.job.id):
            return False
        facts = forecast.presences(robot, act.origin or "")
        allowance = Allowance(self.change, would_yield=forecast.can_be_sent)
        return not facts or forecast.ban_state.gate(Change(facts), allowance) is not None

    def _posts(self, places: dict[str, str]) -> tuple[tuple[str, ...], float] | None:
        posts, ready = [], self.bound
        for post in self.job.posts:
            options = [(self._post_ready(who, post, places), who) for who in self._could_post(post, places)]
            time, who = min(options, key=lambda option: (option[1] not in places, option[0]), default=(math.inf, ""))
            if time == math.inf:
                return None
            posts.append(who)
            places[who], ready = post.region, max(ready, time)
        return tuple(posts), ready

    def _could_post(self, post: At, places: dict[str, str]) -> list[str]:
        forecast = self.forecast
        named = (who for who, names in forecast.names.items() if post.who in names)
        called = [who for who in named if self.draft.can_post(self.job, who, post)]
        there = [who for who in called if places.get(who) == post.region]
        return there or [who for who in called if who not in places and who not in self.without]

    def _post_ready(self, who: str, post: At, places: dict[str, str]) -> float:
        if who in self.problem.index:
            return self.bound if who in places else self._arrival(who, post.region, True)
        forecast = self.forecast
        if forecast.place[who] == post.region:
            return forecast.leave_gate(who).time
        if (carry := self.draft.carries.carry_for(who, self.job)) is None or forecast.is_held(who):
            return math.inf
        return self._brought(carry, post.region)

    def _brought(self, carry: Carry, region: str) -> float:
        """When an open carry could be in another region."""
        forecast, carries = self.forecast, self.draft.carries
        party = self.draft.evictor.optimistic(carries.party(carry))
        route = forecast.router.route(party, forecast.place[carry.lead], region, carries.sets_off(carry))
        return math.inf if route is None else route[-1].arrives

    def _offer(self, teams: list[dict[str, str]], posts: tuple[str, ...], start: float) -> Bid | None:
        end, work = start, 0.0
        for act, team in zip(self.acts, teams, strict=True):
            finish = self._finish(act, team, start + self.draft.seconds(self.job, act))
            if finish is None:
                return None
            finish += self.problem.unloading(self.job.run, act)
            end, work = max(end, finish), work + len(team) * (finish - start)
        return Bid(Award(self.job.id, tuple(teams), posts), start, end, work)

    def _finish(self, act: Act, team: Collection[str], sets_off: float) -> float | None:
        carries = self.draft.carries
        if (waypoints := carries.waypoints(self.job, act)) or carries.awaited(self.job, act):
            return self._finish_via(waypoints.values(), act, team, sets_off)
        if act.stationary:
            return sets_off
        if not any(map(self.forecast.is_restricted, (*team, act.object) if act.object else team)):
            arrives = sets_off + self.forecast.party(team).seconds_between(act.origin or "", act.destination)
            return arrives if arrives < math.inf else None
        run = self.job.run
        allowance = Allowance(
            Change(self.problem.bans.runs(act), self.change.opening),
            run_line=run.line if run else None,
            run=self.job.as_started(act),
            lifting=[ban for ban in self.problem.bans.closing.get(self.job.id, ()) if ban.is_succession],
        )
        party = self.draft.evictor.optimistic(self.forecast.party(team, act.object, allowance))
        route = self.forecast.router.route(party, act.origin or "", act.destination, sets_off)
        return None if route is None else route[-1].arrives

    def _finish_via(self, regions: Collection[str], act: Act, team: Collection[str], sets_off: float) -> float | None:
        """The waypoints may open and lift bans, so the way is judged only as each of them is booked."""
        seconds = self.draft.carries.seconds_via(team, act, regions)
        return sets_off + seconds if seconds < math.inf else None

    def _drop_the_barred(self, roles: list[_Role], teams: list[dict[str, str]]) -> bool:
        """A team cannot get through. Leave out those who could not on their own, or else its most restricted member."""
        for index, (act, team) in enumerate(zip(self.acts, teams, strict=True)):
            if self._finish(act, team, self.bound) is not None:
                continue
            regions = self.draft.carries.waypoints(self.job, act).values()
            if self.draft.carries.seconds_via(team, act, regions) == math.inf:  # no ban is to blame; other pools follow
                return False
            restricted = self.problem.bans.regions
            suspects = list(filter(self.forecast.is_restricted, team))
            barred = [robot for robot in suspects if self._finish(act, [robot], self.bound) is None] or suspects[:1]
            for robot in barred:
                alike = self.problem.called(robot if robot in restricted else self.forecast.types[robot])
                for role in (role for role in roles if role.act == index):
                    role.arrivals[np.isin(role.robots, alike)] = math.inf
            return bool(barred)
        return False
