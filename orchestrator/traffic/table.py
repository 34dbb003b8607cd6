"""The reservation table: for each resource, who claims it when.

The table is always one valid timetable, in which each party stays for ever where its route ends. A party sets off once
there is room for it beside all the claims that begin before its own. So the first drive of the timetable can always be
made, however late anyone is: times set the order, and safety rests on none of them.
"""

from __future__ import annotations

from bisect import insort
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter

from .network import NEVER, Network
from .party import ENTERED, Claim, Drive, Party, Visit

Gap = tuple[int, int, int]
"""From when until when a place has room, and a penalty if that counts on someone's being sent aside."""

BY_START = attrgetter("start")
DISPLACING = 1.5
"""The penalty for sending a robot aside, in usual lanes. One that has a goal is about to leave, and costs none."""


class Table:
    """The claims of all routes, and the gaps between them."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.claims: list[list[Claim]] = [[] for _ in network.resources]  # each by start
        self.woken: dict[Party, None] = {}  # their next drive may have become possible
        self._waiters: dict[int, list[Party]] = {}
        self._gaps: dict[int, list[list[Gap] | None]] = {}  # by the size of a party, and by place

    @property
    def has_waiters(self) -> bool:
        return bool(self._waiters)

    def add(self, party: Party, region: int, drives: Iterable[Drive], now: int) -> None:
        """A party that stands in a region, and has been handed these drives."""
        held = [self._claim(resource, party, ENTERED, region) for resource in self.network.holds[region]]
        party.route, party.sent = [Visit(region, now, now, [], [], held)], 0
        self.extend(party, drives)
        while party.sent + 1 < len(party.route):
            self.enter(party)

    def add_halted(self, party: Party, regions: Sequence[int], now: int) -> None:
        """A party that has stopped somewhere along these regions, and keeps them all."""
        network = self.network
        taken = dict.fromkeys(network.holds[regions[0]], regions[0])
        for origin, end in pairwise(regions):
            taken |= dict.fromkeys(network.taken_by.get((origin, end), ()), end)
        held = [self._claim(resource, party, ENTERED, towards) for resource, towards in taken.items()]
        party.route, party.sent = [Visit(regions[0], now, now, [], [], held)], 0

    def remove(self, party: Party) -> None:
        for claim in (*party.route[0].held, *(claim for visit in party.route[1:] for claim in visit.taken)):
            self._drop(claim)
        self.woken.pop(party, None)
        party.route = []

    def extend(self, party: Party, drives: Iterable[Drive]) -> None:
        network, route, last = self.network, party.route, party.route[-1]
        for claim in last.held:
            self._touch(claim.resource)
        for region, departs, arrives in drives:
            standing = network.holds[region]
            taken = [self._claim(one, party, departs, region) for one in network.needs[last.region, region]]
            held, freed = [], []
            for claim in (*last.held, *taken):
                if claim.resource in standing:
                    held.append(claim)
                else:
                    claim.end = claim.yields = arrives
                    freed.append(claim)
            route.append(last := Visit(region, departs, arrives, taken, freed, held))
        self.woken[party] = None

    def cut(self, party: Party, position: int) -> list[Drive]:
        """End a route at one of its visits. Returns the drives that this takes away."""
        rest = party.route[position + 1 :]
        del party.route[position + 1 :]
        for visit in rest:
            for claim in visit.taken:
                self._drop(claim)
        for claim in party.route[-1].held:
            claim.end = NEVER
        self.woken[party] = None
        return [(visit.region, visit.departs, visit.arrives) for visit in rest]

    def settle(self, party: Party, ready: int, *, stays: bool) -> None:
        """Say from when a party could be sent on from the end of its route."""
        last, party.ready = party.route[-1], ready
        yields = NEVER if stays else min(NEVER, ready + party.roads.way_out[last.region])
        for claim in last.held:
            claim.yields = yields
            self._touch(claim.resource)

    def lift(self, party: Party) -> int:
        """Take out the claims where a route ends, until `put_back`. Returns by when it must have left that region."""
        last, until = party.route[-1], NEVER
        for claim in last.held:
            self._drop(claim)
            others = self.claims[claim.resource]
            gaps = self._free(claim.resource, party.size, last.region)
            overfull = next((other.start for other in others if other.start != ENTERED), NEVER)
            until = min(until, next((high for low, high, _ in gaps if low <= claim.start < high), overfull))
        return until

    def put_back(self, party: Party) -> None:
        for claim in party.route[-1].held:
            insort(self.claims[claim.resource], claim, key=BY_START)
            self._touch(claim.resource)

    def obstacle(self, party: Party) -> tuple[int, list[Claim]] | None:
        """What keeps a party from its next drive: a resource, and the claims that come first there."""
        for own in party.route[party.sent + 1].taken:
            claims, room = self.claims[own.resource], self.network.limits[own.resource] - party.size
            first = [claim for claim in claims if claim.start < own.start and claim.party is not party]
            head_on = self.network.is_lane[own.resource] and any(claim.towards != own.towards for claim in first)
            if first and (head_on or sum([claim.party.size for claim in first]) > room):
                return own.resource, first
        return None

    def could_stay(self, party: Party) -> bool:
        """Nobody is to come where it has been sent."""
        claims = (claim for own in party.route[party.sent].held for claim in self.claims[own.resource])
        return all(claim.start == ENTERED or claim.party is party for claim in claims)

    def wait(self, party: Party, resource: int) -> None:
        """Have it woken when the claims there change."""
        self._waiters.setdefault(resource, []).append(party)

    def enter(self, party: Party) -> None:
        """Its next drive is handed over."""
        party.sent += 1
        for claim in party.route[party.sent].taken:
            claim.start = ENTERED
            self.claims[claim.resource].sort(key=BY_START)
            self._touch(claim.resource)

    def arrive(self, party: Party) -> None:
        party.sent -= 1
        del party.route[0]
        for claim in party.route[0].freed:
            self._drop(claim)
        self.woken[party] = None

    def reorder(self) -> None:
        """After the times of all claims have changed."""
        for claims in self.claims:
            claims.sort(key=BY_START)
        self._gaps.clear()
        self.woken |= {party: None for parties in self._waiters.values() for party in parties}
        self._waiters.clear()

    def displaced(self, party: Party, position: int, leaving: Container[Party]) -> list[Party]:
        """Those whose routes end where this one needs the room, from one of its visits on."""
        found: list[Party] = []
        taken = (claim for visit in party.route[position + 1 :] for claim in visit.taken)
        for own in (*party.route[position].held, *taken):
            claims = self.claims[own.resource]
            for other in [claim.party for claim in claims if claim.end != claim.yields]:
                gone = [claim.party for claim in claims if claim.party in leaving or claim.party in found]
                if other not in gone and next(self._overflows(own.resource, gone), None):
                    found.append(other)
        return found

    def overrun(self, party: Party) -> Party | None:
        """Someone who would find no room if this party stayed where its route ends, having driven only so far."""
        claims = (*party.route[0].held, *(claim for visit in party.route[1:] for claim in visit.taken))
        return next((late.party for claim in claims for late in self._overflows(claim.resource, ())), None)

    def known_gaps(self, size: int) -> list[list[Gap] | None]:
        """By place. Where one is None, ask `gaps`."""
        if size not in self._gaps:
            self._gaps[size] = [None] * len(self.network.holds)
        return self._gaps[size]

    def gaps(self, place: int, size: int) -> list[Gap]:
        """When a place has room for a party of this size, in order."""
        known = self.known_gaps(size)
        if (gaps := known[place]) is None:
            for resource in self.network.holds[place]:
                free = self._free(resource, size, self.network.towards[place])
                gaps = free if gaps is None else _common(gaps, free)
            gaps = known[place] = [(ENTERED, NEVER, 0)] if gaps is None else gaps
        return gaps

    def _free(self, resource: int, size: int, towards: int) -> list[Gap]:
        claims, room = self.claims[resource], self.network.limits[resource] - size
        if room < 0:
            return []
        gaps, low, penalty, resting = [], ENTERED, 0, 0
        for start, end in self._full(resource, room, towards) if room else [(one.start, one.yields) for one in claims]:
            if start > low:
                gaps.append((low, start, 0))
            if end > low:
                low = end
        for claim in claims if room else claims[-1:]:
            if claim.end == NEVER and (resting := resting + claim.party.size) > room:
                about_to_leave = claim.party.goal and not claim.party.stop
                penalty += 1 if about_to_leave else round(DISPLACING * self.network.usual_lane)
        return [*gaps, (low, NEVER, penalty)] if low < NEVER else gaps

    def _full(self, resource: int, room: int, towards: int) -> Iterator[tuple[int, int]]:
        """The stretches in which others take up more than `room`, or drive the lane the other way."""
        changes, is_lane = [], self.network.is_lane[resource]
        for claim in self.claims[resource]:
            size = room + 1 if is_lane and claim.towards != towards else claim.party.size
            changes += [(claim.start, size), (claim.yields, -size)]
        load, since = 0, 0
        for time, change in sorted(changes):
            if load <= room < load + change:
                since = time
            elif load + change <= room < load:
                yield since, time
            load += change

    def _overflows(self, resource: int, gone: Container[Party]) -> Iterator[Claim]:
        """The claims that would find no room, if all but the `gone` stayed where their routes end."""
        claims, limit, is_lane = self.claims[resource], self.network.limits[resource], self.network.is_lane[resource]
        present: list[Claim] = []
        for claim in claims:
            present = [one for one in present if (one.yields if one.party in gone else one.end) > claim.start]
            others = [one for one in present if one.party is not claim.party]
            head_on = is_lane and any(one.towards != claim.towards for one in others)
            if claim.start != ENTERED and (head_on or sum([one.party.size for one in (*others, claim)]) > limit):
                yield claim
            present.append(claim)

    def _claim(self, resource: int, party: Party, start: int, towards: int) -> Claim:
        claim = Claim(resource, party, start, NEVER, NEVER, towards)
        insort(self.claims[resource], claim, key=BY_START)
        self._touch(resource)
        return claim

    def _drop(self, claim: Claim) -> None:
        self.claims[claim.resource].remove(claim)
        self._touch(claim.resource)

    def _touch(self, resource: int) -> None:
        for known in self._gaps.values():
            for place in self.network.places[resource]:
                known[place] = None
        if resource in self._waiters:
            self.woken |= dict.fromkeys(self._waiters.pop(resource))


def _common(gaps: list[Gap], others: list[Gap]) -> list[Gap]:
    both = ((max(a, c), min(b, d), one + other) for a, b, one in gaps for c, d, other in others)
    return [gap for gap in both if gap[0] < gap[1]]
