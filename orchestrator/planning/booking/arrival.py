"""Booking the arrival that ends a ban on its own region, as in `!at(x, b) U (at(x, b) & ...)`.

The job that lifts the ban also opens what must hold from the arrival on. It starts as the robot sets off on its last
lane, so the robot is free to take any way there, and is the first to arrive.
"""

from __future__ import annotations

from collections.abc import Collection

from orchestrator.routing.ban_state import Allowance, Gate
from orchestrator.routing.router import Route
from orchestrator.state.bans import Change, LiveHold

from .eviction import Evictor


def send_in(
    evictor: Evictor, job: str, arrival: LiveHold, start: Change, ready: Gate, staying: Collection[str]
) -> Gate | None:
    """What the job waits for once a robot is sent in. `start` is the job's, and `ready` what it waits for anyway.

    None if no robot can be. That may show half way: the caller takes it back.
    """
    forecast, problem, (who, region) = evictor.forecast, evictor.problem, arrival.atom
    robots = [problem.robots[i] for i in problem.called(who)]
    if not robots or any(forecast.stands_at(robot, region) for robot in robots):
        return ready  # an object comes with the run that carries it
    lifting = Allowance(lifting=problem.bans.closing.get(job, ()))
    routes = {r: way for r in robots if r not in staying and (way := _route(evictor, r, region, lifting))}
    if not routes:
        return None
    robot = min(routes, key=lambda name: routes[name][-1].arrives)
    forecast.send(robot, routes[robot][:-1])
    leaving = Allowance(leaving=frozenset([robot]))
    if not evictor.make_way(start, {robot, *staying}, leaving):
        return None
    party, last = forecast.party([robot], allowance=lifting), routes[robot][-1]
    cleared, entry = forecast.ban_state.gate(start, leaving), forecast.router.entry(party)(last.origin, region)
    if cleared is None or entry is None:
        return None
    gate = ready.join(cleared).join(entry).join(forecast.leave_gate(robot))
    departs = max(forecast.sets_off(robot), gate.time)
    (hop,) = forecast.travel(
        party, [last._replace(gate=gate, departs=departs, arrives=departs + last.arrives - last.departs)]
    )
    forecast.trail.append(forecast.steps, (robot, hop._replace(lifts=job)))
    forecast.hold(robot, arrival)
    return Gate(departs, (forecast.ranks - 1,))


def _route(evictor: Evictor, robot: str, region: str, allowance: Allowance) -> Route | None:
    forecast = evictor.forecast
    if not forecast.can_be_sent(robot):
        return None
    party = forecast.party([robot], allowance=allowance)
    return forecast.router.route(party, forecast.place[robot], region, forecast.sets_off(robot))
