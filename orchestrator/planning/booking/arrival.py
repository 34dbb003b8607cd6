"""Booking the arrival that ends a ban on its own region, as in `!at(x, b) U (at(x, b) & ...)`.

The job that lifts the ban also opens what must hold from the arrival on. It starts as the robot sets off on its last
lane, so the robot is free to take any way there, and is the first to arrive. A team that carries an object through is
sent in the same way.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import reduce

from orchestrator.model.atoms import At
from orchestrator.planning.problem import Problem
from orchestrator.routing.ban_state import Allowance, Gate
from orchestrator.routing.router import Leg, Party, Route
from orchestrator.state.bans import Change, Entering, LiveHold

from .carries import Carries
from .crews import Crews
from .eviction import Evictor


def send_in(
    carries: Carries, crews: Crews, job: str, arrival: LiveHold, start: Change, ready: Gate, staying: Collection[str]
) -> Gate | None:
    """What the job waits for once someone is sent in. `start` is the job's, and `ready` what it waits for anyway.

    None if nobody can be. That may show half way: the caller takes it back.
    """
    evictor, problem, (who, region) = carries.evictor, carries.problem, arrival.atom
    forecast, robots = evictor.forecast, [problem.robots[i] for i in problem.called(who)]
    if not robots and _waypoint_after(problem, job, arrival.atom):
        return _carry_in(carries, job, arrival, start, ready, staying)
    if not robots:  # any other object comes with a later run that ends there, unless a guard would keep it out
        barred = any(ban.facts == (Entering(arrival.atom),) for ban in start.opening)
        return None if barred and not forecast.ban_state.holders(arrival.atom) else ready
    robots = [robot for robot in robots if crews.counts(arrival.owner, robot, arrival.atom)]
    if any(forecast.stands_at(robot, region) for robot in robots):
        return ready
    lifting = Allowance(lifting=problem.bans.closing.get(job, ()))
    routes = {r: way for r in robots if r not in staying and (way := _route(evictor, r, region, lifting))}
    if not routes:
        return None
    robot = min(routes, key=lambda name: routes[name][-1].arrives)
    forecast.send(robot, routes[robot][:-1])
    party, ready = forecast.party([robot], allowance=lifting), ready.join(Gate(forecast.sets_off(robot)))
    if (last := _last_lane(evictor, party, routes[robot][-1], start, ready, staying)) is None:
        return None
    (hop,) = forecast.travel(party, [last])
    forecast.trail.append(forecast.steps, (robot, hop._replace(lifts=job)))
    forecast.hold(robot, arrival)
    return Gate(last.departs, (forecast.ranks - 1,))


def _carry_in(
    carries: Carries, job: str, arrival: LiveHold, start: Change, ready: Gate, staying: Collection[str]
) -> Gate | None:
    """The object only passes through, so the job waits until that is the next waypoint of an open carry."""
    forecast, region = carries.forecast, arrival.atom.region
    if (carry := carries.carry_to(_waypoint_after(carries.problem, job, arrival.atom) or "")) is None:
        return None
    item, party = carry.act.object or "", carries.party(carry)
    if forecast.place[item] == region:
        return ready
    party = party._replace(allowance=party.allowance._replace(lifting=carries.problem.bans.closing.get(job, ())))
    route = forecast.router.route(party, forecast.place[item], region, carries.sets_off(carry))
    if not (route and carries.would_yield(item) and carries.bring(carry, route[-1].origin, staying)):
        return None
    ready = ready.join(Gate(carries.sets_off(carry)))
    if (last := _last_lane(carries.evictor, party, route[-1], start, ready, staying)) is None:
        return None
    carries.take_lane(carry, last, lifts=job)
    forecast.hold(item, arrival)
    return Gate(last.departs, (forecast.ranks - 1,))


def _waypoint_after(problem: Problem, job: str, presence: At) -> str | None:
    """The job that needs the presence once this one has let it in, if a carry is to meet that on its way."""
    waypoints = (problem.jobs[name] for passed in problem.waypoints.values() for name in passed)
    return next((one.id for one in waypoints if job in one.after and presence in one.posts), None)


def _last_lane(
    evictor: Evictor, party: Party, lane: Leg, start: Change, ready: Gate, staying: Collection[str]
) -> Leg | None:
    """The lane, timed so that the job can start as the party sets off on it."""
    forecast, members = evictor.forecast, [member[0] for member in party.members]
    leaving = Allowance(leaving=frozenset(members))
    if not evictor.make_way(start, {*members, *staying}, leaving):
        return None
    cleared = forecast.ban_state.gate(start, leaving)
    entry = forecast.router.entry(party)(lane.origin, lane.destination)
    if cleared is None or entry is None:
        return None
    gate = reduce(Gate.join, (cleared, entry, *map(forecast.leave_gate, members)), ready)
    return lane._replace(gate=gate, departs=gate.time, arrives=gate.time + lane.arrives - lane.departs)


def _route(evictor: Evictor, robot: str, region: str, allowance: Allowance) -> Route | None:
    forecast = evictor.forecast
    if not forecast.can_be_sent(robot) or forecast.laden.get(robot):
        return None
    party = forecast.party([robot], allowance=allowance)
    return forecast.router.route(party, forecast.place[robot], region, forecast.sets_off(robot))
