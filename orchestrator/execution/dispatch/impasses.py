"""Goals for which traffic finds no way. The planner is told, so that it turns to other robots or blocks the task."""

from __future__ import annotations

from collections import Counter

from orchestrator.model.atoms import spell
from orchestrator.planning.admission.reasons import no_way, some, unfit
from orchestrator.traffic.party import ANY_PARKING, Party

from .parties import Parties

LONG_TRIED = 6
"""While others are on the move, a goal is given up after so many tries. They take the time of some thirty lanes."""
ROBOTS_TRIED = 3
"""When so many robots have found no way to one region, no more are sent."""


class Impasses:
    """The places that robots cannot get to, until something changes."""

    def __init__(self) -> None:
        self.known: dict[tuple[str | None, str], str] = {}
        self._progress = self._held = 0  # when the last was noted

    def note(self, parties: Parties, *, standstill: bool) -> bool:
        """True if there are new ones."""
        traffic, before = parties.traffic, len(self.known)
        for party, unserved in traffic.unserved.items():
            if party.goal and party.goal.region != ANY_PARKING and (standstill or unserved.tries >= LONG_TRIED):
                self._note(parties, party, parties.network.names[party.goal.region], standstill)
        if len(self.known) > before:
            self._progress, self._held = parties.tracker.steps, len(parties.held)
        return len(self.known) > before

    def lapse(self, parties: Parties, *, standstill: bool) -> bool:
        """Forget them if a hold has ended, or if tasks have got on and nothing else is left to do. True if so."""
        outdated = len(parties.held) < self._held or (standstill and parties.tracker.steps != self._progress)
        lapsed, self._held = bool(self.known) and outdated, len(parties.held)
        self.known = {} if lapsed else self.known
        return lapsed

    def _note(self, parties: Parties, party: Party, region: str, standstill: bool) -> None:
        resource, others = parties.traffic.hindrance(party) or (None, [])
        if not standstill and (resource is None or any(other.stays and not other.fixed for other in others)):
            return  # it waits for a team to gather, or for a ban
        robots = (parties.state.robots[name] for other in others for name in other.robots)
        holders = some(f"{spell(one.name)} ({unfit(one)})" if unfit(one) else spell(one.name) for one in robots)
        past = "" if resource is None else f" past {holders} in {parties.network.resources[resource]}"
        reason = f"{no_way(party.robots[0], region)}{past}: no way was found to make room"
        self.known = dict.fromkeys([(name, region) for name in party.robots], reason) | self.known
        if Counter(place for _, place in self.known)[region] >= ROBOTS_TRIED:
            self.known.setdefault((None, region), reason)
