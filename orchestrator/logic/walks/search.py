"""Depth-first search for a walk. A set of uses is a bit mask, with the most preferred use in the lowest bit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .problem import NoWalk, Walk, WalkProblem

MAX_ORDERS = 200


class _State(NamedTuple):
    """A point of a walk, with the step that led to it."""

    place: str
    left: int  # the uses that are still to come
    ready: int  # those of them whose predecessors are done
    stage: int = 0
    passed: tuple[int, ...] = ()  # the waypoints that the stage has met on its way


class Search:
    """The search for one problem's walk."""

    def __init__(self, problem: WalkProblem) -> None:
        self.problem, self.names, self.uses = problem, list(problem.uses), list(problem.uses.values())
        index = {name: i for i, name in enumerate(self.names)}
        self.needs = [0] * len(index)
        self.unlocks: list[list[int]] = [[] for _ in index]
        self.leaving: dict[str | None, int] = defaultdict(int)  # by origin, with the uses that stay there
        self.arriving: dict[str, int] = defaultdict(int)
        self.moves = self.planned = self.first = 0
        self.waypoints = sum(1 << index[name] for name in problem.waypoints)
        for i, (name, use) in enumerate(problem.uses.items()):
            self.leaving[use.origin] |= 1 << i
            if use.moves:
                self.moves |= 1 << i
                self.arriving[use.destination] |= 1 << i
            if name in problem.planned:
                self.planned |= 1 << i
            for earlier in problem.before[name]:
                self.needs[i] |= 1 << index[earlier]
                self.unlocks[index[earlier]].append(i)
            if not self.needs[i]:
                self.first |= 1 << i
        self.effort = 0

    def run(self, effort: int) -> Walk | NoWalk:
        """`effort` is how many uses it may look at after its first dead end."""
        root = _State(self.problem.start, (1 << len(self.names)) - 1, self.first)
        root = self._passing(root, self.problem.under_way) if self.problem.under_way else root
        path, dead, self.effort = [(root, self._steps(root))], set[tuple[str, int]](), effort
        while path and path[-1][0].left:
            state, steps = path[-1]
            if (step := next(steps, None)) is None:
                dead.add(state[:2])
                path.pop()
            elif self.effort < 0:
                return NoWalk.GAVE_UP
            elif not dead or self._is_hopeful(step, dead):  # most searches meet no dead end, and pay for no checks
                path.append((step, self._steps(step)))
            elif not self._reaches_all(state):
                path[-1] = state, iter(())
        return self._walk([state for state, _ in path]) if path else NoWalk.IMPOSSIBLE

    def _is_hopeful(self, state: _State, dead: set[tuple[str, int]]) -> bool:
        self.effort -= 1
        return state[:2] not in dead and self._reaches_all(state)

    def _steps(self, state: _State) -> Iterator[_State]:
        """What can be done on the spot is done first, unless it is planned to come after a move."""
        ready = state.ready & (self.leaving[state.place] | self.leaving[None])
        moves, staying = ready & self.moves, ready & ~self.moves
        first = moves & -moves
        if now := (staying & ~(self.planned & -first) if moves else staying):
            yield self._after(state, now, state.place)
        elif staying:
            yield from self._moves(state, first)
            yield self._after(state, staying, state.place)
        else:
            yield from self._moves(state, moves)

    def _moves(self, state: _State, moves: int) -> Iterator[_State]:
        tried = set[object]()
        for i in _bits(moves):
            if (likeness := self._likeness(i, state.left)) not in tried:
                tried.add(likeness)
                step = self._after(state, 1 << i, self.uses[i].destination)
                if self.waypoints and self.problem.carries(self.names[i], state.place):
                    step = self._passing(step, self.names[i])
                if self._can_return(step, state.place):
                    yield step

    def _likeness(self, move: int, left: int) -> object:
        """Of two moves that are alike in this, only one needs trying. Where no use sets out from does not matter."""
        if self.waypoints & left:
            return move
        origin, destination = self.uses[move]
        return origin, self.leaving[destination] & left and destination, tuple(self.unlocks[move])

    def _after(self, state: _State, stage: int, place: str) -> _State:
        left, ready = state.left & ~stage, state.ready & ~stage
        for done in _bits(stage):
            for i in self.unlocks[done]:
                if not self.needs[i] & left:
                    ready |= 1 << i
        return _State(place, left, ready, stage)

    def _passing(self, state: _State, move: str) -> _State:
        """A move meets every waypoint that it may, since that can only make more uses ready."""
        stage, passed, finished = state.stage, list[int](), self.problem.waypoints
        while met := [i for i in _bits(state.ready & self.waypoints) if move not in finished[self.names[i]]]:
            passed += met
            state = self._after(state, sum(1 << i for i in met), state.place)
        return state._replace(stage=stage, passed=tuple(passed))

    def _can_return(self, state: _State, region: str) -> bool:
        """The object gets to a region that it has just left as often as the remaining uses need it there."""
        wanted = self.leaving[region] & state.left & ~self.waypoints
        supply = (self.arriving[region] & state.left).bit_count() + (state.place == region)
        return not wanted or supply >= max(1, (wanted & self.moves).bit_count())

    def _reaches_all(self, state: _State) -> bool:
        """Every use could be done if the object also stayed in each region that it has been to."""
        within = self.leaving[None] | self.leaving[state.place] | self.waypoints
        while stage := state.ready & within:
            self.effort -= stage.bit_count()
            for i in _bits(stage & self.moves):
                within |= self.leaving[self.uses[i].destination]
            state = self._after(state, stage, state.place)
        return not state.left

    def _walk(self, path: list[_State]) -> Walk:
        stages, passed = [], {}
        for state in path:
            stage = [self.names[i] for i in _bits(state.stage)]
            stages += [stage] if stage else []
            for i in state.passed:
                stages.append([self.names[i]])
                passed[self.names[i]] = stage[0] if stage else self.problem.under_way or ""
        return Walk(stages, passed)


def _bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def other_orders(problem: WalkProblem) -> Iterator[list[str]]:
    """Orders of the uses that give different walks, as many as a short search finds."""
    uses = problem.uses
    stack: list[tuple[str, list[str], frozenset[tuple[int, str]], int]] = [(problem.start, [], frozenset(), 0)]
    seen: set[frozenset[tuple[int, str]]] = set()  # each use, with the number of moves before it
    while stack and len(seen) < MAX_ORDERS and len(uses) < MAX_ORDERS:
        place, order, shape, moves = stack.pop()
        if shape in seen:
            continue
        seen.add(shape)
        if len(order) == len(uses):
            yield order
        done = set(order)
        for name, use in uses.items():
            if name not in done and use.origin in (place, None) and done.issuperset(problem.before[name]):
                stack.append((use.destination or place, [*order, name], shape | {(moves, name)}, moves + use.moves))
