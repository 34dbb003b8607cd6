"""Which kind of dispatcher carries out a plan."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from orchestrator.execution.runs import Runs
from orchestrator.model.scenario import Scenario
from orchestrator.planning.agenda import Agenda, Taken
from orchestrator.planning.request import LARGE_PLAN
from orchestrator.planning.room.passing import is_searched_exactly
from orchestrator.traffic.control import Effort
from orchestrator.traffic.network import Network

from .delays import Delays
from .dispatcher import Dispatcher
from .impasses import Impasses
from .in_traffic import TrafficDispatcher
from .parking import Parking
from .parties import Parties

MOST_REPLANS = 8
LONG_QUEUE = 3


class Dispatchers:
    """Makes a dispatcher for each new plan, and keeps what traffic knows from one to the next."""

    def __init__(self, scenario: Scenario, runs: Runs) -> None:
        self.scenario, self.runs, self.effort = scenario, runs, Effort()
        self._network = Network(scenario) if scenario.has_traffic else None
        self._parking = Parking(scenario, runs.state)
        self.impasses, self._delays = Impasses(), Delays()
        self._replans, self._progress = 0, -1  # for want of progress, since tasks last got on; and how far they were
        self._parties: Parties | None = None

    def catch_up(self, agenda: Agenda, taken: Iterable[Taken]) -> bool:
        return agenda.catch_up_in_traffic(taken) if self._in_traffic(agenda) else agenda.catch_up(taken)

    def of(self, agenda: Agenda, old: Dispatcher | None = None) -> Dispatcher:
        journal = self.runs.journal
        if self._network and self._in_traffic(agenda):
            self._parties = self._parties or Parties(self._network, journal, self.runs, self.effort)
            return TrafficDispatcher(agenda, self.runs, self._parties, self._parking, old)
        self._parties = None
        for robot in journal.waits():
            journal.put_wait(robot, None)
        return Dispatcher(self.scenario.site, agenda, journal, self.runs)

    @property
    def can_amend(self) -> bool:
        """The exact search for a small site needs the whole plan."""
        return not is_searched_exactly(self.scenario, len(self.runs.state.robots))

    def is_backed_up(self, dispatcher: Dispatcher) -> bool:
        """Teams queue for narrow regions. Making their plan again for each new task would not get them through."""
        queue = len(dispatcher.gatherings.waiting) if isinstance(dispatcher, TrafficDispatcher) else 0
        return queue >= LONG_QUEUE and dispatcher.agenda.size > LARGE_PLAN // 2

    def note_event(self) -> None:
        """What could not be done before may be possible now."""
        self.impasses.known, self._replans = {}, 0

    def may_replan(self) -> bool:
        """Making way can undo what a new plan has had a robot do, and so on for ever. That ends as an impasse."""
        progress = self.runs.tracker.steps
        self._replans, self._progress = self._replans + 1 if progress == self._progress else 1, progress
        return self._network is None or self._replans <= MOST_REPLANS

    def delays(self, dispatcher: Dispatcher | None, *, appending: bool) -> dict[str, float]:
        return self._delays.of(dispatcher, appending=appending) if isinstance(dispatcher, TrafficDispatcher) else {}

    def is_congested(self, dispatcher: Dispatcher) -> bool:
        return isinstance(dispatcher, TrafficDispatcher) and self._delays.call_for_a_plan(dispatcher)

    def have_news(self, agenda: Agenda, is_at_a_standstill: Callable[[], bool]) -> bool:
        """Traffic has given up on a goal, or may now find a way that it did not. The planner should know."""
        parties, impasses, in_vain = self._parties, self.impasses, self._replans > MOST_REPLANS
        if parties is None or not (impasses.known or parties.traffic.unserved or in_vain):
            return False
        standstill = is_at_a_standstill()
        if impasses.lapse(parties, standstill=standstill) or impasses.note(parties, standstill=standstill):
            return True
        jobs = agenda.bookings.values() if in_vain and standstill else ()
        return bool(jobs) and impasses.give_up(parties, min(jobs, key=lambda one: one.start_rank))

    def _in_traffic(self, agenda: Agenda) -> bool:
        return self._network is not None and not agenda.scripted
