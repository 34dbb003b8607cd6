"""Tabu search over the robots' queues, for one task whose runs each take one robot and hardly any driving.

Only the critical path matters then. A move takes an activity to either end of its robot's stretch of that path, or
from an end into it, and is judged by heads and tails without timetabling anything (Balas and Vazacopoulos).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from random import Random
from time import monotonic

from ..scheduling.incumbent import Incumbent
from ..scheduling.model import Crew, Model

TENURE = (7, 15)
"""For how many steps two activities may not change places again."""

PATIENCE = 1_000
"""Steps without a better plan, before it goes back to the best."""

Shift = tuple[list[int], bool]
"""A stretch of a queue, and whether its first goes to the back, or else its last to the front."""


def can_be_sequenced(model: Model) -> bool:
    return len(model.goals) == 1 and all(
        [role.size for role in activity.roles] == [1]
        and model.shortest(activity) > 0
        and not (activity.after_start or activity.opposed or activity.exclusions or activity.lockouts)
        for activity in model.activities
    )


def sequence(model: Model, incumbent: Incumbent, share: float) -> None:
    """Each activity keeps the robot that the incumbent gives it."""
    until, (goal,) = monotonic() + share * incumbent.seconds_left(), model.goals
    crews = model.crews(incumbent.draft)
    order = [model.number[name] for name in incumbent.draft.bookings if name in model.number]
    search = TabuSearch(Queues(model, order, crews))
    for _ in range(len(order) ** 3 // 200):
        if monotonic() > until or incumbent.out_of_time() or not search.step():
            break
        if goal.weight * (goal.age + search.makespan) <= incumbent.bound:
            break
    incumbent.offer(model, search.best, crews)


class Queues:
    """Who comes before whom on each robot. The number after the last activity's stands for nobody."""

    def __init__(self, model: Model, order: list[int], crews: list[Crew]) -> None:
        self.nobody = count = len(order)
        self.robot = [crew[0][0] for crew in crews]
        self.seconds = [model.shortest(activity) for activity in model.activities]
        self.release = [max(a.release, model.free[r]) for a, r in zip(model.activities, self.robot, strict=True)]
        self.before = [tuple(activity.after_end) for activity in model.activities]
        self.after: list[list[int]] = [[] for _ in order]
        for i, earlier in enumerate(self.before):
            for j in earlier:
                self.after[j].append(i)
        self.ends, self.tails = [0.0] * (count + 1), [0.0] * (count + 1)  # a tail counts from the activity's start
        self.arrange(order)

    def arrange(self, order: list[int]) -> None:
        self.order, last = order[:], dict[int, int]()
        self.previous, self.next = [self.nobody] * (self.nobody + 1), [self.nobody] * (self.nobody + 1)
        for i in order:
            self._link(last.get(self.robot[i], self.nobody), i)
            last[self.robot[i]] = i
        self._measure(0, len(order) - 1)

    def blocks(self, random: Random) -> list[list[int]]:
        """The stretches of one critical path that are spent on one robot."""
        ends, seconds = self.ends, self.seconds
        blocks = [[i := ends.index(self.makespan)]]
        while True:
            start = ends[i] - seconds[i] - 1e-9
            causes = [j for j in (self.previous[i], *self.before[i]) if j != self.nobody and ends[j] >= start]
            if not causes:
                return [block[::-1] for block in blocks if len(block) > 1]
            cause = causes[0] if len(causes) == 1 else random.choice(causes)
            if cause == self.previous[i]:
                blocks[-1].append(cause)
            else:
                blocks.append([cause])
            i = cause

    def outside(self, block: list[int]) -> tuple[dict[int, float], dict[int, float]]:
        """For each, its earliest start and the longest path after it, as the task's own orders go."""
        ends, tails = self.ends, self.tails
        heads = {i: max([self.release[i], *[ends[j] for j in self.before[i]]]) for i in block}
        return heads, {i: max([0.0, *[tails[j] for j in self.after[i]]]) for i in block}

    def estimate(self, shift: Shift, heads: dict[int, float], tails: dict[int, float]) -> float | None:
        """The longest path through the stretch after the move. None if it might make a cycle."""
        (stretch, back), seconds = shift, self.seconds
        first, last = stretch[0], stretch[-1]
        if (self.tails[last] < tails[first] if back else self.ends[first] < heads[last]) or last in self.after[first]:
            return None
        time, longest = self.ends[self.previous[first]], 0.0
        for i in _shifted(shift):
            time = (heads[i] if heads[i] > time else time) + seconds[i]
            if time + tails[i] > longest:
                longest = time + tails[i]
        return max(longest, time + self.tails[self.next[last]])

    def make(self, shift: Shift) -> None:
        (stretch, back), order = shift, self.order
        for i, j in pairwise([self.previous[stretch[0]], *_shifted(shift), self.next[stretch[-1]]]):
            self._link(i, j)
        # The order stays topological if whatever hangs on the moved activity goes along with it.
        low, high = order.index(stretch[0]), order.index(stretch[-1])
        span = order[low : high + 1] if back else order[low : high + 1][::-1]
        queue, orders = (self.previous, self.before) if back else (self.next, self.after)
        along, rest = {span[0]: None}, []
        for i in span[1:]:
            if queue[i] in along or not along.keys().isdisjoint(orders[i]):
                along[i] = None
            else:
                rest.append(i)
        order[low : high + 1] = [*rest, *along] if back else [*rest, *along][::-1]
        self._measure(low, high)

    def _link(self, i: int, j: int) -> None:
        self.next[i], self.previous[j] = j, i

    def _measure(self, low: int, high: int) -> None:
        """This is the inner loop, hence no calls of `max`."""
        ends, tails, seconds = self.ends, self.tails, self.seconds
        previous, before, release = self.previous, self.before, self.release
        for i in self.order[low:]:
            time = ends[previous[i]]
            for j in before[i]:
                if ends[j] > time:
                    time = ends[j]
            ends[i] = (time if time > release[i] else release[i]) + seconds[i]
        following, after = self.next, self.after
        for i in self.order[high::-1]:
            time = tails[following[i]]
            for j in after[i]:
                if tails[j] > time:
                    time = tails[j]
            tails[i] = time + seconds[i]
        self.makespan = max(ends)


class TabuSearch:
    """Makes the best move that does not undo a recent one, and remembers the best order that it has seen."""

    def __init__(self, queues: Queues) -> None:
        self.queues, self.random = queues, Random(0)
        self.best, self.makespan = queues.order[:], queues.makespan
        self._steps = self._improved_at = 0
        self._tabu: list[dict[int, int]] = [{} for _ in queues.order]  # [i][j]: until when i may not come before j

    def step(self) -> bool:
        """False if no move is left."""
        self._steps += 1
        if (shift := self._choose()) is None:
            return False
        until = self._steps + self.random.randint(*TENURE)
        for i, j in _reversed_pairs(shift):
            self._tabu[i][j] = until
        self.queues.make(shift)
        if self.queues.makespan < self.makespan:
            self.best, self.makespan, self._improved_at = self.queues.order[:], self.queues.makespan, self._steps
        elif (self._steps - self._improved_at) % PATIENCE == 0:
            self.queues.arrange(self.best)
        return True

    def _choose(self) -> Shift | None:
        queues, best, lowest, forbidden = self.queues, None, float("inf"), []
        for block in queues.blocks(self.random):
            heads, tails = queues.outside(block)
            for shift in _shifts(block):
                if (estimate := queues.estimate(shift, heads, tails)) is None or estimate >= lowest:
                    continue
                if estimate < self.makespan or not self._is_tabu(shift):
                    best, lowest = shift, estimate
                else:
                    forbidden.append(shift)
        return best or (self.random.choice(forbidden) if forbidden else None)

    def _is_tabu(self, shift: Shift) -> bool:
        return any(self._tabu[j].get(i, 0) > self._steps for i, j in _reversed_pairs(shift))


def _shifts(block: list[int]) -> Iterator[Shift]:
    for stretch in (*(block[:i] for i in range(2, len(block) + 1)), *(block[i:] for i in range(1, len(block) - 1))):
        yield stretch, True
        if len(stretch) > 2:
            yield stretch, False


def _shifted(shift: Shift) -> list[int]:
    stretch, back = shift
    return stretch[1:] + stretch[:1] if back else stretch[-1:] + stretch[:-1]


def _reversed_pairs(shift: Shift) -> list[tuple[int, int]]:
    stretch, back = shift
    return [(stretch[0], j) for j in stretch[1:]] if back else [(i, stretch[-1]) for i in stretch[:-1]]
