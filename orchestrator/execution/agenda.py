"""What is left of a plan."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from orchestrator.planning.ledger import Mark
from orchestrator.planning.plan import Booking, Hop, Plan, Step, run_id
from orchestrator.planning.schedule import Award


class Drove(NamedTuple):
    mover: str  # a robot on its own, or a run
    as_team: bool
    destination: str
    handed: int | None = None  # the command, if it was handed over in advance


class Ended(NamedTuple):
    run: str


Deed = Drove | Award | Ended
"""Something that the fleet has done. An award stands for its job's start."""


class Agenda:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.unstarted = dict(plan.bookings)
        self.steps: dict[str, deque[Step]] = {}  # by robot
        for robot, step in plan.steps:
            self.steps.setdefault(robot, deque()).append(step)
        self.routes: dict[str, deque[Step]] = {}  # by run
        for booking in plan.bookings.values():
            if booking.job.run and booking.job.run.team:
                self._take_routes(self.unstarted.pop(booking.job.id))
        self.reached: set[Mark] = set()
        self.handed: dict[str, deque[tuple[int, Mark]]] = {}  # robot: (command, its mark), for lanes not yet begun

    def next_step(self, mover: str, as_team: bool = False) -> Step | None:
        queue = (self.routes if as_team else self.steps).get(mover)
        return queue[0] if queue else None

    def crew(self, booking: Booking) -> list[str]:
        return [robot for team in booking.award.teams for robot in team]

    def is_next(self, booking: Booking) -> bool:
        return all(self.next_step(robot) == booking.job.id for robot in self.crew(booking))

    def drive(self, deed: Drove) -> list[Mark]:
        """Strike off one lane. Returns the marks that this reaches."""
        queues = self.routes if deed.as_team else self.steps
        hop = queues[deed.mover].popleft()
        assert isinstance(hop, Hop)
        if rest := hop.rest():
            queues[deed.mover].appendleft(rest)
        elif not queues[deed.mover]:
            del queues[deed.mover]
        if hop.mark is not None and deed.handed is not None:
            self.handed.setdefault(deed.mover, deque()).append((deed.handed, hop.mark))
        return [hop.mark] if hop.mark is not None and deed.handed is None else []

    def start(self, booking: Booking) -> None:
        del self.unstarted[booking.job.id]
        for robot in self.crew(booking):
            self.steps[robot].popleft()
        self._take_routes(booking)

    def catch_up(self, deeds: Iterable[Deed]) -> bool:
        """Strike off what was done under an older plan. False unless this one would have had it done just so."""
        return all(map(self._repeat, deeds))

    def _repeat(self, deed: Deed) -> bool:
        if isinstance(deed, Ended):
            self.reached.add(deed.run)
            return deed.run not in self.routes and deed.run not in self.unstarted
        if isinstance(deed, Drove):
            hop = self.next_step(deed.mover, deed.as_team)
            if not (isinstance(hop, Hop) and hop.ahead[0] == deed.destination and self.reached.issuperset(hop.after)):
                return False
            self.reached.update(self.drive(deed))
            return True
        booking = self.unstarted.get(deed.job)
        if not (booking and booking.award == deed and self.reached.issuperset(booking.after) and self.is_next(booking)):
            return False
        self.start(booking)
        self.reached.update([] if booking.job.run else [deed.job])
        return True

    def _take_routes(self, booking: Booking) -> None:
        job = booking.job
        for index, route in enumerate(booking.routes):
            if route:
                self.routes[job.id if job.run else run_id(job.id, index)] = deque(route)
