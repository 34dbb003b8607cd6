"""What is left of a plan."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from orchestrator.planning.plan import Booking, Hop, Plan, Step, run_id
from orchestrator.planning.schedule import Award
from orchestrator.routing.ban_state import Milestone


class Drove(NamedTuple):
    mover: str  # a robot on its own, or a run
    as_team: bool
    destination: str
    handed: int | None = None  # the command, if it was handed over in advance


class Ended(NamedTuple):
    run: str


Taken = Drove | Award | Ended
"""Something that the fleet has done. An award stands for its job's start."""


class Agenda:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.unfinished = plan.unfinished
        self.unstarted = dict(plan.bookings)
        self.steps: dict[str, deque[Step]] = {}  # by robot
        for robot, step in plan.steps:
            self.steps.setdefault(robot, deque()).append(step)
        self.routes: dict[str, deque[Step]] = {}  # by run
        for booking in plan.bookings.values():
            if booking.job.run and booking.job.run.team:
                self._take_routes(self.unstarted.pop(booking.job.id))
        self.reached: set[Milestone] = set()
        self.handed: dict[
            str, deque[tuple[int, Milestone]]
        ] = {}  # robot: (command, its milestone), for lanes not yet begun

    def next_step(self, mover: str, as_team: bool = False) -> Step | None:
        queue = (self.routes if as_team else self.steps).get(mover)
        return queue[0] if queue else None

    def crew(self, booking: Booking) -> list[str]:
        return [robot for team in booking.award.teams for robot in team]

    def is_next(self, booking: Booking) -> bool:
        return all(self.next_step(robot) == booking.job.id for robot in self.crew(booking))

    def drive(self, step_taken: Drove) -> list[Milestone]:
        """Strike off one lane. Returns the milestones that this reaches."""
        queues = self.routes if step_taken.as_team else self.steps
        hop = queues[step_taken.mover].popleft()
        assert isinstance(hop, Hop)
        if rest := hop.rest():
            queues[step_taken.mover].appendleft(rest)
        elif not queues[step_taken.mover]:
            del queues[step_taken.mover]
        if hop.departure is not None and step_taken.handed is not None:
            self.handed.setdefault(step_taken.mover, deque()).append((step_taken.handed, hop.departure))
        return [hop.departure] if hop.departure is not None and step_taken.handed is None else []

    def start(self, booking: Booking) -> None:
        del self.unstarted[booking.job.id]
        for robot in self.crew(booking):
            self.steps[robot].popleft()
        self._take_routes(booking)

    def catch_up(self, taken: Iterable[Taken]) -> bool:
        """Strike off what was done under an older plan. False unless this one would have had it done just so."""
        return all(map(self._repeat, taken))

    def _repeat(self, step_taken: Taken) -> bool:
        if isinstance(step_taken, Ended):
            self.reached.add(step_taken.run)
            return step_taken.run not in self.routes and step_taken.run not in self.unstarted
        if isinstance(step_taken, Drove):
            hop = self.next_step(step_taken.mover, step_taken.as_team)
            if not (
                isinstance(hop, Hop) and hop.ahead[0] == step_taken.destination and self.reached.issuperset(hop.after)
            ):
                return False
            self.reached.update(self.drive(step_taken))
            return True
        booking = self.unstarted.get(step_taken.job)
        if not (
            booking and booking.award == step_taken and self.reached.issuperset(booking.after) and self.is_next(booking)
        ):
            return False
        self.start(booking)
        self.reached.update([] if booking.job.run else [step_taken.job])
        return True

    def _take_routes(self, booking: Booking) -> None:
        job = booking.job
        for index, route in enumerate(booking.routes):
            if route:
                self.routes[job.id if job.run else run_id(job.id, index)] = deque(route)
