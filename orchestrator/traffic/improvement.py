"""Better routes: a delayed party and a few of those in its way are routed again, and kept if they lose less."""

from __future__ import annotations

import random
from collections.abc import Iterable

from .party import ANY_PARKING, Party
from .rerouting import Rerouting, Turn
from .search import Search

MOST_TOGETHER = 6
TABLE_STEPS = 3
"""Taking a drive out of the table and putting one back costs as much as so many search states."""
AGEING = 100
"""After so many usual lanes a goal's delay counts double, so that no party is put off again and again."""


class Improvement:
    """The parties whose routes are worth another look. It is seeded, so the same input gives the same routes."""

    def __init__(self, search: Search, tries: int) -> None:
        """A party is dropped once so many `tries` in a row have gained nothing."""
        self.search, self.table, self.tries = search, search.table, tries
        self._failures: dict[Party, int] = {}  # in the order in which they are looked at
        self._random = random.Random(0)

    def __bool__(self) -> bool:
        return bool(self._failures)

    def consider(self, parties: Iterable[Party]) -> None:
        self._failures |= dict.fromkeys(parties, 0)

    def step(self, now: int) -> None:
        party = next(iter(self._failures))
        failures = self._failures.pop(party)
        if not (_is_on_its_way(party) and party.stop and party.stop.arrives > party.soonest(now)):
            return
        group = [party, *self._in_its_way(party, now)] if failures or self._random.random() < 0.7 else [party]
        if self._random.random() < 0.3:
            self._random.shuffle(group)
        if self._is_better(group, now):
            self.consider(group)
        elif failures + 1 < self.tries:
            self._failures[party] = failures + 1

    def _is_better(self, group: list[Party], now: int) -> bool:
        turns = [self._turn(party, now) for party in group]
        delays = (turn.weight * (turn.party.stop.arrives - turn.soonest) for turn in turns if turn.party.stop)
        attempt = Rerouting(self.search, now, sum(delays) - 0.5)
        self.search.steps += TABLE_STEPS * sum(len(party.route) for party in group)
        if attempt.run(turns) is None and attempt.allowance >= 0:
            attempt.keep()
            return True
        attempt.undo()
        return False

    def _turn(self, party: Party, now: int) -> Turn:
        if not (party.goal and _is_on_its_way(party)):
            return Turn(party, False)
        age = (now - party.wanted_since) / self.table.network.usual_lane
        return Turn(party, True, (), party.soonest(now), party.goal.weight * (1 + age // AGEING))

    def _in_its_way(self, party: Party, now: int) -> list[Party]:
        """Some of those that it would meet on one of its quickest ways, if it set off at once or a little later."""
        assert party.goal is not None and party.stop is not None
        roads, holds, rng = party.roads, self.table.network.holds, self._random
        times, here, met = roads.times_to(party.goal.region), party.route[party.sent].region, dict[Party, None]()
        time = party.free_at(party.sent, now)
        time += rng.randrange(party.stop.arrives - party.soonest(now)) if rng.random() < 0.5 else 0
        while times[here]:
            here, lane, _ = rng.choice([way for way in roads.exits[here] if way[1] + times[way[0]] == times[here]])
            for claim in (claim for resource in holds[here] for claim in self.table.claims[resource]):
                if claim.start < time + 2 * lane and claim.end > time:
                    met[claim.party] = None
            time += lane
        others = [other for other in met if other is not party and not other.fixed and other.route[other.sent + 1 :]]
        return rng.sample(others, min(len(others), rng.randrange(1, MOST_TOGETHER)))


def _is_on_its_way(party: Party) -> bool:
    wanted = party.goal and party.goal.region != ANY_PARKING
    return bool(wanted and party.stop and party.route and party.anchor > party.sent)
