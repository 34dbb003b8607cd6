"""The part of a draft that refuses an award for which robots have no room.

On a small site that is settled by an exact search. On any site, traffic may have found no way for a robot.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from orchestrator.model.atoms import spell
from orchestrator.traffic.joint import Outcome, Places, Shift, Stage

from ..booking.forecast import Forecast
from ..phrases import NO_ROOM, no_way, some, unfit
from ..plan import Booking
from ..problem import Problem
from .passing import is_searched_briefly, is_searched_exactly, loosened
from .stages import Setting, Stages, Step

LOOK_BACK = 12
"""So many earlier steps are searched again if a new one fails, since they may have left a robot on the wrong side."""


class Course(NamedTuple):
    """The steps of a draft so far, with drives that take the fleet through them."""

    steps: tuple[Step, ...] = ()
    shifts: tuple[Shift, ...] = ()
    places: Places | None = ()  # at the end. None: a search has given up, so nothing is known


def is_checked_for_room(problem: Problem) -> bool:
    """An amendment begins where robots would be with nobody in their way, so a search from there proves nothing."""
    scenario, robots = problem.world.scenario, len(problem.robots)
    briefly = not problem.is_amendment and is_searched_briefly(scenario, robots, len(problem.jobs))
    return briefly or is_searched_exactly(scenario, robots)


class Room:
    """Follows one draft on a small site."""

    def __init__(self, forecast: Forecast, intruders: Mapping[str, list[str]], trapped: Collection[str]) -> None:
        self.problem, self._trail = forecast.problem, forecast.trail
        self.stages = Stages(forecast, intruders, trapped)
        self.is_exact = is_searched_exactly(self.problem.world.scenario, len(self.problem.robots))
        self._courses = [Course(places=self.stages.outset)]

    @property
    def course(self) -> Course:
        return self._courses[-1]

    def takes(self, booking: Booking, before: Setting) -> bool:
        """If not, the problem's `no_room` says why, and the caller takes the booking back."""
        known, shifts, places = self.course
        steps = (*known, *self.stages.of(booking, before))
        if places is None or len(steps) == len(known):
            return True
        first, outcome = len(known), self._search(places, steps[len(known) :])
        if outcome.shifts is None and known and not self._is_reversible(steps):
            first, outcome = self._look_back(known, steps)
        if outcome.is_impossible:
            self.problem.no_room[booking.job.id] = self._why_not(places, steps[len(known) :], not first)
            return False
        found = (shift._replace(stage=shift.stage + first) for shift in outcome.shifts or ())
        shifts = (*(shift for shift in shifts if shift.stage < first), *found)
        self._trail.append(self._courses, Course(steps, shifts, None if outcome.shifts is None else outcome.places))
        return True

    def is_reversible(self) -> bool:
        return self._is_reversible(self.course.steps)

    def _is_reversible(self, steps: tuple[Step, ...]) -> bool:
        """Every drive can be undone at any later step, so it does not matter which ones are made, or in what order."""
        kinds = {frozenset(mover[:3] for mover in step.stage.movers) for step in steps}
        if len(kinds) > 1 or self.stages.oncoming or any(step.stage.vacated for step in steps):
            return False
        return self.problem.world.two_way or all(self._can_all_go_round(step.stage) for step in steps[:1])

    def _can_all_go_round(self, stage: Stage) -> bool:
        """A drive on a one-way lane is undone by turning a circuit through it, which every robot there must join."""
        movers, network = stage.movers, self.stages.network
        free = len(movers) == len(self.problem.robots) and not any(mover.barred for mover in movers)
        alike = len({mover.roads.shape for mover in movers}) == 1 and len(set(movers[0].roads.part)) == 1
        return free and alike and not any(resource.kind == "zone" for resource in network.resources)

    def search(self, start: Places, stages: tuple[Stage, ...], *, briefly: bool = False) -> Outcome:
        return self.problem.world.passing.search(
            start, stages, self.stages.obstacles, briefly=briefly or not self.is_exact
        )

    def _search(self, start: Places, steps: tuple[Step, ...]) -> Outcome:
        self.problem.count_step()
        return self.search(start, tuple(step.stage for step in steps))

    def _look_back(self, known: tuple[Step, ...], steps: tuple[Step, ...]) -> tuple[int, Outcome]:
        """From which step on it has searched again. Most fail wherever the known steps could have left the robots."""
        anywhere, new = loosened(step.stage for step in known), (step.stage for step in steps[len(known) :])
        if known[1:] and (outcome := self.search(self.stages.outset, (anywhere, *new))).is_impossible:
            return 0, outcome
        first = max(0, len(known) - LOOK_BACK)
        return first, self._search(self._places_before(first), steps[first:])

    def _places_before(self, step: int) -> Places:
        places = dict(enumerate(self.stages.outset))
        for shift in (shift for shift in self.course.shifts if shift.stage < step):
            places |= dict.fromkeys(shift.units, shift.end)
        return tuple(places.values())

    def _why_not(self, places: Places, steps: tuple[Step, ...], is_whole: bool) -> str:
        """It names the first of the steps that fails, and who is in the way there."""
        stage = steps[-1].stage
        for step in steps:
            stage, outcome = step.stage, self._search(places, (step,))
            if outcome.shifts is None:
                break
            places = outcome.places
        robots, names = self.stages.robots, self.stages.network.names
        wanted = [no_way(robots[unit], names[region]) for unit, region in stage.targets if places[unit] != region]
        wanted = wanted or [f"{spell(robots[u])} cannot leave {spell(names[places[u]])}" for u, _ in stage.vacated]
        others = some(self._in_the_way(stage, places)) or "the other robots"
        certain = is_whole or self._is_reversible((*self.course.steps, *steps))
        return f"{some(wanted, between=' and ')} past {others}: {NO_ROOM if certain else 'no room was found'}"

    def _in_the_way(self, stage: Stage, places: Places) -> Iterator[str]:
        """Those on the quickest ways, and any that have failed or are paused: they may block the only siding."""
        robots, network, targets = self.problem.state.robots, self.stages.network, dict(stage.targets)
        movers = (mover for mover in stage.movers if mover.bound_for is not None)
        ways = (mover.roads.path(places[mover.units[0]], mover.bound_for or 0) for mover in movers)
        taken = {one for way in ways for region in way for one in network.holds[region]}
        yield from (f"{spell(name)} ({unfit(robot)})" for name, robot in robots.items() if not robot.able)
        for unit, name in enumerate(self.stages.robots):
            if robots[name].able and unit not in targets and not taken.isdisjoint(network.holds[places[unit]]):
                yield f"{spell(name)} in {spell(network.names[places[unit]])}"


def impasse(forecast: Forecast, booking: Booking) -> str | None:
    """Why traffic has found no way for a robot to where a booking needs it."""
    known, under_way = forecast.problem.state.impasses, booking.job.run and booking.job.run.team
    teams = zip(booking.acts, booking.award.teams, strict=True)
    places = [*(() if under_way else booking.places()), *((r, act.destination) for act, team in teams for r in team)]
    # That several have failed is a reason to send no more. But of teams that queue for a region, the first can get in.
    anyone = [] if under_way else [(None, region) for _, region in places]
    return next(filter(None, map(known.get, (*places, *anyone))), None)
