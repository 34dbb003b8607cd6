"""The site as closed lanes and stopped robots leave it, with the distances of each kind of party."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, lru_cache

from orchestrator.model.capacity import Ends
from orchestrator.model.fleet import RobotType
from orchestrator.model.site import Site
from orchestrator.state.obstructions import Obstructions, Stopped

from .distances import Distances
from .mobility import UNHINDERED, Mobilities, Mobility

MOBILITIES_KEPT, CLOSURES_KEPT = 64, 3


class DistanceCache:
    """One site's distances, for each mobility: with every lane open, and with the last few sets of closed ones."""

    def __init__(self, site: Site) -> None:
        self.site, self.mobilities = site, Mobilities(site)
        self._closures = lru_cache(maxsize=MOBILITIES_KEPT)(self._new)

    def get(self, mobility: Mobility, closed: frozenset[Ends]) -> Distances:
        all_open, without = self._closures(mobility)
        return without(closed) if closed else all_open

    def _new(self, mobility: Mobility) -> tuple[Distances, Callable[[frozenset[Ends]], Distances]]:
        all_open = Distances(self.site, mobility=mobility)
        return all_open, lru_cache(maxsize=CLOSURES_KEPT)(all_open.without)


class Ways:
    """Where each party can drive while these lanes are closed and these robots stand in the way."""

    def __init__(self, known: DistanceCache, closed: frozenset[Ends], stopped: Iterable[Stopped] = ()) -> None:
        self._known, self.closed = known, closed
        self.obstructions = Obstructions(known.site, stopped)
        self.obstructed = cache(self.obstructions.directions)  # by the size of the party
        self._found: dict[tuple[Mobility, int], Distances] = {}

    @property
    def tells_types_apart(self) -> bool:
        """Some lane is for some types only, or has a speed limit."""
        return self._known.mobilities.tells_types_apart

    @property
    def plain(self) -> Distances:
        """In real metres, for one robot that may take every lane. No party has a shorter way."""
        return self._distances(UNHINDERED, 1)

    def of(self, kinds: Iterable[RobotType], size: int = 1) -> Distances:
        """For a party of `size` robots, among which are these types."""
        return self._distances(self._known.mobilities.of(kinds, size), size)

    def at_speed(self, speed: float) -> Distances:
        """For one robot with this top speed that may take every lane."""
        return self._distances(self._known.mobilities.at_speed(speed), 1)

    def _distances(self, mobility: Mobility, size: int) -> Distances:
        if (found := self._found.get((mobility, size))) is None:
            found = self._found[mobility, size] = self._known.get(mobility, self.closed.union(self.obstructed(size)))
        return found
