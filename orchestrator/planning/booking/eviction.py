"""Sending robots out of regions where they may not stay, or where they keep something else from happening."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice

from orchestrator.logic.poset import RELEASE
from orchestrator.model.atoms import At
from orchestrator.planning.problem import Job
from orchestrator.planning.schedule import Award
from orchestrator.routing.ban_state import OPEN, PLAIN, Allowance
from orchestrator.routing.router import Leg, Party, Route
from orchestrator.routing.way_out import ways_out
from orchestrator.state.bans import NO_CHANGE, Change, Entering, LiveBan

from .forecast import Forecast

EXITS_CONSIDERED = 6
JOBS_CONSIDERED = 8


class Evictor:
    """Sends robots out of regions where they may not stay, or where they are in the way of a step."""

    def __init__(self, forecast: Forecast, booked: Collection[str]) -> None:
        self.forecast, self._booked = forecast, booked
        self.problem, self.ban_state = forecast.problem, forecast.ban_state

    def breaches(self, robot: str) -> list[LiveBan]:
        """The open bans that the robot breaks by being where it is."""
        facts = self.forecast.presences(robot, self.forecast.place[robot])
        return [ban for ban, _ in self.ban_state.obstacles(Change(facts))] if facts else []

    def enclosures(self, robot: str) -> list[LiveBan]:
        """The guards that bar every lane out of its region, open or closed, and through which it may leave."""
        one, here = self.problem.state.robots[robot], self.forecast.place[robot]
        displaced = one.displaced and here in one.places
        return [ban for ban in self._enclosing(robot, self._all_exits) if ban.excuses_leaving(here, displaced)]

    def clear_enclosures(self, start: Change, staying: Collection[str], team: Collection[str]) -> bool:
        """Send out beforehand each robot that the guards of a start would leave no lane out. False if one must stay."""
        guards = tuple(ban for ban in start.opening if isinstance(ban.facts[0], Entering))
        for robot in self._guarded(start):
            free = robot not in staying and self.forecast.can_be_sent(robot)
            if free and any(ban in guards for ban in self._enclosing(robot, self.problem.own_distances(robot).exits)):
                self._evict(robot, Change((), guards))
        return not any(self.enclosed_by(start, team))

    def enclosed_by(self, start: Change, team: Collection[str] = ()) -> Iterator[tuple[str, LiveBan]]:
        """The robots that a start would enclose, each with a guard that does. Its own `team` may drive out."""
        for robot in self._guarded(start):
            for ban in self._enclosing(robot, self._all_exits):
                spared = robot in team and not ban.keeps_clear(self.forecast.place[robot])
                if ban in start.opening and ban.bridges and not spared:
                    yield robot, ban

    def overstays(self, robot: str) -> bool:
        """It is in a region where a ban under `X` binds already, and the plan in force has no work for it there.

        It may have been put there since the ban began to bind, and would then have to leave at once.
        """
        tasks, here = self.problem.tasks, self.forecast.place[robot]
        guards = (ban for ban in self.problem.bans.guards(self.forecast.names[robot], here) if ban.bridges)
        binding = (ban for ban in guards if self.ban_state.is_open(ban) and ban.opens in tasks[ban.owner].finished)
        return not all(map(self.is_new, binding)) and not self._is_needed_in(robot, here)

    def is_new(self, ban: LiveBan) -> bool:
        """It would be opened by a release that is still being judged."""
        problem = self.problem
        return ban.opens == RELEASE and problem.tasks[ban.owner].release_line == problem.state.counters.lines

    def exits(self, robot: str) -> list[Route]:
        """The single lanes by which an intruder may leave, best first."""
        return self._best_first(robot, self._exits_after(robot, []), NO_CHANGE)

    def ways_out(self, robot: str) -> list[Route]:
        """The shortest ways through forbidden regions, best first. Each takes the first lane to a permitted one."""
        forecast, routes = self.forecast, []
        party, lanes = forecast.party([robot]), partial(self._lanes_from, robot)
        entry, exits = forecast.router.entry(party), party.distances.exits
        for way in ways_out(forecast.place[robot], lanes, lambda region: entry(None, region) is not None):
            crossing, here, now = [], forecast.place[robot], forecast.sets_off(robot)
            for there in way[:-1]:
                if there not in exits[here]:
                    break
                crossing.append(Leg(here, there, OPEN, now, now + party.seconds(exits[here][there])))
                here, now = there, crossing[-1].arrives
                if onward := self._exits_after(robot, crossing):
                    routes += onward
                    break
        return self._best_first(robot, routes, NO_CHANGE)

    def _lanes_from(self, robot: str, region: str) -> dict[str, float]:
        """In real metres, and with those that a stopped robot obstructs: that is no excuse for crossing more."""
        problem = self.problem
        exits = problem.world.unobstructed_ways(problem.state).of([problem.types[problem.index[robot]]]).exits
        return {end: problem.world.scenario.site.length(region, end) for end in exits[region]}

    def _exits_after(self, robot: str, route: Route) -> list[Route]:
        forecast, party, routes = self.forecast, self.forecast.party([robot]), []
        here = route[-1].destination if route else forecast.place[robot]
        ready = route[-1].arrives if route else forecast.sets_off(robot)
        entry = forecast.router.entry(party)
        for there, length in party.distances.exits[here].items() if forecast.can_be_sent(robot) else ():
            if (gate := entry(here, there)) is not None:
                departs = max(ready, gate.time)
                routes.append([*route, Leg(here, there, gate, departs, departs + party.seconds(length))])
        return routes

    def make_way(
        self, change: Change, staying: Collection[str], allowance: Allowance = PLAIN, also: Change = NO_CHANGE
    ) -> bool:
        """Send away whoever keeps a change from being made. It may fail half way: the caller takes that back.

        They go where they are not in the way of `also` either.
        """
        while obstacle := next(self.ban_state.obstacles(change, allowance), None):
            whole = change.including((*allowance.context.facts, *also.facts))
            presences = (fact for fact in obstacle[1] if isinstance(fact, At))
            if not any(self._vacate(fact, whole, staying, allowance.leaving) for fact in presences):
                return False
        return True

    def route(
        self, party: Party, origin: str, destination: str, ready: float, staying: Collection[str]
    ) -> Route | None:
        """A route, if need be after others have been sent out of its way."""
        router = self.forecast.router
        if (route := router.route(party, origin, destination, ready)) is not None:
            return route
        allowance = party.allowance._replace(leaving=frozenset(member[0] for member in party.members))
        legs = router.route(self.optimistic(party, staying), origin, destination, ready) or ()
        entries = [Change(self.problem.bans.presences(party.names, leg.destination)) for leg in legs]
        whole = Change(tuple(fact for entry in entries for fact in entry.facts))
        for entry in entries:
            if not self.make_way(entry, staying, allowance, whole):
                self.make_way(entry, staying, allowance)
        return router.route(party, origin, destination, ready)

    def optimistic(self, party: Party, staying: Collection[str] = ()) -> Party:
        """The party, as if everyone who could make way for it had done so."""

        def would_yield(who: str) -> bool:
            return who not in staying and self.forecast.can_be_sent(who)

        return party._replace(allowance=party.allowance._replace(would_yield=would_yield))

    @property
    def _all_exits(self) -> Mapping[str, Iterable[str]]:
        return self.problem.world.open_ways.plain.exits

    def _is_needed_in(self, robot: str, region: str) -> bool:
        """Its next job in the plan in force is there."""
        problem = self.problem
        for award in (decision for decision in problem.previous if isinstance(decision, Award)):
            if award.job in problem.jobs and (robot in award.posts or any(robot in team for team in award.teams)):
                return region in self._places_for(robot, problem.jobs[award.job])
        return False

    def _guarded(self, start: Change) -> list[str]:
        """The robots in the regions that a start would guard."""
        atoms = (fact.atom for ban in start.opening if isinstance(fact := ban.facts[0], Entering))
        inside = dict.fromkeys(who for atom in atoms for who in self.ban_state.holders(atom))
        return [who for who in inside if who in self.problem.index]

    def _enclosing(self, robot: str, exits: Mapping[str, Iterable[str]]) -> list[LiveBan]:
        here = self.forecast.place[robot]
        return self.problem.bans.enclosing(self.forecast.names[robot], here, exits[here])

    def _vacate(self, fact: At, change: Change, staying: Collection[str], leaving: Collection[str]) -> bool:
        holders = [who for who in self.ban_state.holders(fact) if who not in leaving]
        checkpoint = self.forecast.trail.checkpoint()
        if all(who not in staying and self.forecast.can_be_sent(who) and self._evict(who, change) for who in holders):
            return bool(holders)
        self.forecast.trail.back_to(checkpoint)
        return False

    def _evict(self, robot: str, change: Change) -> bool:
        forecast = self.forecast
        may_stay = forecast.router.entry(forecast.party([robot], allowance=Allowance(change)))
        found = forecast.router.explore(
            forecast.party([robot]),
            forecast.place[robot],
            forecast.sets_off(robot),
            lambda r: may_stay(None, r) is not None,
        )
        routes = self._best_first(robot, list(islice(found, EXITS_CONSIDERED)), change)
        if routes:
            forecast.send(robot, routes[0])
        return bool(routes)

    def _best_first(self, robot: str, routes: list[Route], change: Change) -> list[Route]:
        """The best exit shuts the robot out of least of its likely work, and is nearest to it."""
        if len(routes) < 2:
            return routes
        lasting = tuple(ban for ban in change.opening if ban.lasting)
        party = self.forecast.party([robot], allowance=Allowance(Change((), lasting)))
        goals = list(islice(self._likely_goals(robot), JOBS_CONSIDERED))

        def drawbacks(route: Route) -> tuple[bool, list[bool], float]:
            exit_, arrives = route[-1].destination, route[-1].arrives
            onward = [self.forecast.router.route(party, exit_, goal, arrives) for goal in goals]
            next_arrival = next((way[-1].arrives if way else arrives for way in onward if way is not None), arrives)
            dead_end = not party.distances.returnable(route[0].origin, exit_)
            return dead_end, [way is None for way in onward], next_arrival

        return sorted(routes, key=drawbacks)

    def _likely_goals(self, robot: str) -> Iterator[str]:
        problem = self.problem
        awarded = [d.job for d in problem.kept if isinstance(d, Award) and any(robot in team for team in d.teams)]
        lifting = [name for name in problem.bans.closing if name in problem.jobs]
        for name in dict.fromkeys((*awarded, *lifting, *problem.jobs)):
            if name not in self._booked:
                yield from self._places_for(robot, problem.jobs[name])

    def _places_for(self, robot: str, job: Job) -> Iterable[str]:
        kind = self.problem.types[self.problem.index[robot]]
        for act in job.acts:
            if not kind.actions.isdisjoint(self.problem.behavior(act).needs):
                yield act.origin or self.forecast.place.get(act.object or "", act.destination)
        yield from (post.region for post in job.posts if post.who in self.forecast.names[robot])
