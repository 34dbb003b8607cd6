"""What traffic tells the planner of congestion: how much later than on an empty site each robot will get on."""

from __future__ import annotations

from collections.abc import Iterator

from .in_traffic import TrafficDispatcher

MUCH_LONGER = 30, 5
"""Usual lanes: in a large fleet, where any other robot would be held up too, and in a small one."""
HEADWAY = 15
"""Usual lanes from one team's gathering to the next."""


class Delays:
    """The delays of robots, and the jobs for which another choice of robot has been asked for."""

    def __init__(self) -> None:
        self._asked: dict[str, set[str]] = {}  # by job: the robots that were held up on their way to it
        self._until: dict[str, float] = {}  # by robot. It outlasts the job, or the next plan would give that back

    def call_for_a_plan(self, dispatcher: TrafficDispatcher) -> bool:
        """Another robot may now get to some job sooner. It is asked once for each job and robot."""
        new = [one for one in _held_up(dispatcher) if one[1] not in self._asked.get(one[0], ())]
        if new:
            self._asked = {job: robots for job, robots in self._asked.items() if job in dispatcher.agenda.bookings}
        for job, robot, seconds in new:
            self._asked.setdefault(job, set()).add(robot)
            self._until[robot] = dispatcher.journal.now + seconds
        return bool(new)

    def of(self, dispatcher: TrafficDispatcher, *, appending: bool) -> dict[str, float]:
        """Seconds, by robot. What holds one up before a run counts only if that is to stay its first, or is much."""
        now, traffic = dispatcher.journal.now, dispatcher.traffic
        parties, waiting = dispatcher.parties.of, dispatcher.gatherings.waiting.values() if appending else ()
        self._until = {robot: end for robot, end in self._until.items() if end > now and robot in parties}
        delays = {robot: end - now for robot, end in self._until.items()}
        headway = HEADWAY * traffic.network.usual_lane / 1000
        delays |= {robot: place * headway for place, request in enumerate(waiting, 1) for robot in request.robots}
        for party in traffic.parties:
            if (
                party.goal
                and (appending or party.robots[0] in dispatcher.journal.run_of)
                and (delay := traffic.delay(party))
            ):
                delays |= dict.fromkeys(party.robots, delay / 1000)
        return delays


def _held_up(dispatcher: TrafficDispatcher) -> Iterator[tuple[str, str, float]]:
    """(job, robot, seconds) for robots whose way to a job has just turned out much longer than it was drafted."""
    traffic, rerouted = dispatcher.traffic, dispatcher.traffic.rerouted
    traffic.rerouted, much = {}, MUCH_LONGER[traffic.is_sparse] * traffic.network.usual_lane
    for party in (party for party in rerouted if party.route and not dispatcher.parties.run_of(party)):
        delay, booking = traffic.delay(party), dispatcher.goals.next_job(party)
        if booking and party.stop and delay > max(much, party.stop.arrives - traffic.now - delay):
            yield booking.job.id, party.robots[0], delay / 1000
