"""Goals for which traffic finds no way. The planner is told, so that it turns to other robots or blocks the task."""

from __future__ import annotations

from collections import Counter

from orchestrator.model.atoms import spell
from orchestrator.planning.admission.reasons import no_way, some, unfit
from orchestrator.planning.plan import Booking
from orchestrator.traffic.control import Unserved
from orchestrator.traffic.party import ANY_PARKING, Party

from .parties import Parties

LONG_TRIED = 6, 9
"""While others are on the move, a goal is given up after so many tries: if a robot in its way must stay, and if not.

They take the time of some 30 and 250 lanes.
"""
KEPT = 100
"""Usual lanes."""
ROBOTS_TRIED = 3
"""When so many robots have found no way to one region, no more are sent."""


class Impasses:
    """The places that robots cannot get to, until something changes."""

    def __init__(self) -> None:
        self.known: dict[tuple[str | None, str], str] = {}
        self._progress = self._noted_at = 0  # how far tasks had got, and when, as the last was noted
        self._constraints = (0, 0)  # how many robots were held in place, and how many bans there were

    def note(self, parties: Parties, *, standstill: bool) -> bool:
        """True if there are new ones."""
        traffic, before = parties.traffic, len(self.known)
        for party, unserved in traffic.unserved.items():
            if party.goal and party.goal.region != ANY_PARKING and (standstill or _is_hopeless(party, unserved)):
                self._note(parties, party, parties.network.names[party.goal.region])
        return self._is_news(parties, before)

    def give_up(self, parties: Parties, booking: Booking) -> bool:
        """Plan after plan has failed to get this job started. True if that is news."""
        before = len(self.known)
        for who, region in booking.places():
            reason = f"no way was found to have {spell(who)} in {spell(region)} with the other robots out of the way"
            self.known = {(who, region): reason, **self.known}
        return self._is_news(parties, before)

    def _is_news(self, parties: Parties, before: int) -> bool:
        if len(self.known) > before:
            self._progress, self._noted_at = parties.tracker.steps, parties.traffic.now
            self._constraints = _constraints(parties)
        return len(self.known) > before

    def lapse(self, parties: Parties, *, standstill: bool) -> bool:
        """Forget them if a hold or a ban has ended; or if tasks have got on, and a while has passed. True if so."""
        before, self._constraints = self._constraints, _constraints(parties)
        eased = any(now < then for now, then in zip(self._constraints, before, strict=True))
        old = standstill or parties.traffic.now - self._noted_at > KEPT * parties.network.usual_lane
        lapsed = bool(self.known) and (eased or (old and parties.tracker.steps != self._progress))
        self.known = {} if lapsed else self.known
        return lapsed

    def _note(self, parties: Parties, party: Party, region: str) -> None:
        resource, others = parties.traffic.hindrance(party) or (None, [])
        robots = (parties.state.robots[name] for other in others for name in other.robots)
        holders = some(f"{spell(one.name)} ({unfit(one)})" if unfit(one) else spell(one.name) for one in robots)
        past = "" if resource is None else f" past {holders} in {parties.network.resources[resource]}"
        reason = f"{no_way(party.robots[0], region)}{past}: no way was found to make room"
        self.known = dict.fromkeys([(name, region) for name in party.robots], reason) | self.known
        if Counter(place for _, place in self.known)[region] >= ROBOTS_TRIED:
            self.known.setdefault((None, region), reason)


def _is_hopeless(party: Party, unserved: Unserved) -> bool:
    """With nobody in its way it waits for a ban, and a team that is gathering will soon be gone.

    A team under way keeps its goal while others move: no other could take its run, and no more gather meanwhile.
    """
    others = unserved.hindrance[1] if unserved.hindrance else []
    if any(other.fixed for other in others):
        return unserved.tries >= LONG_TRIED[0]
    tried = party.size == 1 and unserved.tries >= LONG_TRIED[1]
    return tried and bool(others) and not any(other.stays for other in others)


def _constraints(parties: Parties) -> tuple[int, int]:
    return len(parties.held), len(parties.journal.bans.all)
