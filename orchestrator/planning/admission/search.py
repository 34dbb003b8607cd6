"""The search for one task's place in the plan. If it is long, it goes on over several rounds."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from orchestrator.model.atoms import Atom
from orchestrator.planning.meter import Meter
from orchestrator.state.state import State


class Postponed(Exception):
    """Raised when a search has had its share of this round."""


@dataclass
class Search:
    """The trials that have failed for one task, so that no round repeats them."""

    setting: Hashable = None
    trouble: set[Atom] = field(default_factory=set)  # what they got stuck on
    _failures: dict[Hashable, str] = field(default_factory=dict)

    def trial(self, meter: Meter, key: Hashable, attempt: Callable[[], str | None]) -> str | None:
        """None if the attempt succeeds, or else why not."""
        if key not in self._failures:
            if meter.postpones():
                raise Postponed
            if (failure := attempt()) is None:
                return None
            if meter.interrupted():
                raise Postponed
            self._failures[key], meter.advanced = failure, True
        return self._failures[key]


class Searches:
    """The searches that are to go on, by task."""

    def __init__(self) -> None:
        self._searches: dict[str, Search] = {}

    def of(self, task: str, state: State) -> Search:
        """It starts over after an outside event, and once the fleet has nothing else to do: the trials may work now."""
        unable = frozenset((name, robot.extent[-1]) for name, robot in state.robots.items() if not robot.able)
        busy = any(other.binding for other in state.tasks.values())
        setting: tuple[Hashable, ...] = (
            state.tasks[task].formula,
            state.closed,
            unable,
            len(state.robots),
            len(state.objects),
            busy,
        )
        setting += (tuple(state.rules.items()),)
        if task not in self._searches or self._searches[task].setting != setting:
            self._searches[task] = Search(setting)
        return self._searches[task]

    def keep(self, tasks: Callable[[str], bool]) -> None:
        self._searches = {name: search for name, search in self._searches.items() if tasks(name)}
