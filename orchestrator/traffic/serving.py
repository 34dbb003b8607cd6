"""Giving a goal its route, by each means in turn; and saying what is in the way if none works."""

from __future__ import annotations

from collections.abc import Collection, Container
from functools import partial
from itertools import pairwise

from .network import NEVER
from .party import ANY_PARKING, Access, Party
from .rerouting import park, reroute, send_elsewhere
from .search import Search
from .shuffling import shuffle
from .table import Table

ATTEMPTS = 5

Hindrance = tuple[int, list[Party]]
"""A resource, and the parties that leave no room there."""


def serve(search: Search, parties: Collection[Party], group: list[Party], now: int, *, shuffles: bool) -> bool:
    """`group` is one party, or all that are to meet. With `shuffles` the last resort is tried too."""
    party, table = group[0], search.table
    assert party.goal is not None
    if any(_is_shut_out(table, member, group) for member in group):
        return False
    if party.goal.region == ANY_PARKING:
        return park(search, party, now, ATTEMPTS)
    means = [partial(reroute, search, group, now, ATTEMPTS)]
    if party.goal.leaves:
        gaps = table.gaps(party.goal.region, party.size)
        is_taken = not gaps or gaps[-1][2] > 0
        means.insert(0 if is_taken else 1, partial(send_elsewhere, search, party, now, ATTEMPTS))
    if any(mean() for mean in means):
        return True
    hopeful = shuffles and not any(_is_kept_full(table, member, group) for member in group)
    return hopeful and shuffle(search, parties, group, now)


def hindrance(table: Table, party: Party) -> Hindrance | None:
    """A full resource on its quickest way, at best one whose holders must stay."""
    if not party.goal or party.goal.region == ANY_PARKING:
        return None
    lanes, full = pairwise(party.roads.path(party.route[-1].region, party.goal.region)), []
    for resource in (resource for lane in lanes for resource in table.network.taken_by[lane]):
        if _fill(table, resource, others := _ending_in(table, resource, [party]), party):
            full.append((resource, others))
    return max(full, key=lambda found: any(other.stays for other in found[1]), default=None)


def _is_shut_out(table: Table, party: Party, group: list[Party]) -> bool:
    """No search is needed to see that it cannot get to its goal."""
    assert party.goal is not None
    region = party.goal.region
    if party.fixed or region in (ANY_PARKING, party.route[party.sent].region):
        return party.fixed
    barred = not party.goal.exempt and party.access(region) is Access.BARRED
    return barred or bool(party.goal.meeting and _is_kept_full(table, party, group))


def _is_kept_full(table: Table, party: Party, group: list[Party]) -> bool:
    """In the end its goal, or a zone there, is filled by others that cannot be sent on."""
    assert party.goal is not None
    resources = table.network.holds[party.goal.region]
    staying = ((one, [other for other in _ending_in(table, one, group) if other.stays]) for one in resources)
    return any(_fill(table, resource, others, party) for resource, others in staying)


def _ending_in(table: Table, resource: int, but: Container[Party]) -> list[Party]:
    return [claim.party for claim in table.claims[resource] if claim.end == NEVER and claim.party not in but]


def _fill(table: Table, resource: int, others: list[Party], party: Party) -> bool:
    return bool(others) and party.size + sum(other.size for other in others) > table.network.limits[resource]
