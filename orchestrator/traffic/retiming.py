"""New times for all routes, from how far each party has really got. The passing order stays, or is relaxed."""

from __future__ import annotations

from collections.abc import Collection
from operator import itemgetter

from .network import NEVER
from .party import Claim, Party, Visit, expected_end
from .table import Table


def retime(table: Table, parties: Collection[Party], now: int) -> None:
    """Each drive gets the earliest time that its own party and the claims before it allow."""
    present: dict[int, list[Claim]] = {}  # by resource: the claims so far that a later one may have to wait for
    floors: dict[int, int] = {}  # and the time by which the others have ended
    drives: list[tuple[int, Party, Visit, Visit]] = []
    for party in parties:
        route = party.route
        for claim in (*route[0].held, *(claim for visit in route[1 : party.sent + 1] for claim in visit.taken)):
            present.setdefault(claim.resource, []).append(claim)
        for position in range(party.sent + 1, len(route)):
            drives.append((route[position].departs, party, route[position - 1], route[position]))
            for claim in route[position].freed:
                claim.end = NEVER
        _retime_handed(party, now)
    drives.sort(key=itemgetter(0))
    for _, party, before, visit in drives:
        departs = max(before.arrives + party.dwell(before), now, expected_end(party.busy_until, now))
        for claim in visit.taken:
            departs = max(departs, _room_from(table, claim, present.setdefault(claim.resource, []), floors))
        _shift(visit, departs, departs + visit.arrives - visit.departs)
        for claim in visit.taken:
            claim.start = departs
    table.reorder()
    for party in parties:
        last = party.route[-1]
        ready = max(last.arrives + party.dwell(last), now, expected_end(party.busy_until, now))
        table.settle(party, ready, stays=party.stays)


def _retime_handed(party: Party, now: int) -> None:
    departs = party.since
    for before, visit in zip(party.route, party.route[1 : party.sent + 1], strict=False):
        time = party.roads.time(before.region, visit.region) or visit.arrives - visit.departs
        _shift(visit, departs, departs := expected_end(departs + time, now))


def _shift(visit: Visit, departs: int, arrives: int) -> None:
    visit.departs, visit.arrives = departs, arrives
    for claim in visit.freed:
        claim.end = claim.yields = arrives


def _room_from(table: Table, claim: Claim, present: list[Claim], floors: dict[int, int]) -> int:
    """When enough of the earlier claims have ended. The claim then takes its place among the rest."""
    resource, floor = claim.resource, floors.get(claim.resource, 0)
    room, is_lane = table.network.limits[resource] - claim.party.size, table.network.is_lane[resource]
    staying = [claim]
    for other in sorted(present, key=lambda one: -one.end) if len(present) > 1 else present:
        if other.party.size <= room and not (is_lane and other.towards != claim.towards):
            room -= other.party.size
            staying.append(other)
        else:
            floor = max(floor, other.end)
            break
    present[:], floors[resource] = staying, floor
    return floor
