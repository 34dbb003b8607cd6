"""Whether a task can be done on a small crowded site, found by trying every move. It imports nothing of the product.

Robots move one at a time, or one team at a time. That loses nothing: a drive that ends at once holds less than one
that goes on beside others. Each task is searched under two readings of the rules. Under the strict one

- a move that the fleet could not undo is made only by a robot of the task's current step, towards its place;
- a carry passes no region twice, since a robot in a run is not sent aside;
- the task is released as soon as its ban is false.

The lenient one drops all three. What only the lenient reading allows is open: it may be done or rejected.
"""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import combinations, product
from typing import Any, NamedTuple

import networkx as nx

Places = tuple[str, ...]
"""The region of each robot, in the scenario's order."""
Way = tuple[str, ...]
Crew = tuple[tuple[int, str], ...]
"""The robots of a step, each with the region where it is needed."""
Reached = Iterator[tuple[Any, Way]]


class Presence(NamedTuple):
    """A robot, one of a type, or with `_` any robot, in a region."""

    who: str
    region: str


class Run(NamedTuple):
    """A run of a behaviour that needs one action. With a destination it is a carry."""

    behavior: str
    origin: str
    destination: str | None = None


Step = Run | tuple[Presence, ...]


@dataclass(frozen=True)
class Task:
    """Steps, one after the other: each is a run, or presences that are true together."""

    steps: tuple[Step, ...]
    ban: Presence | None = None  # from the release to the end
    held: str | None = None  # a robot that stays where it is from the first step to the last
    robots: tuple[str, ...] = ()  # the robots or types that count. Empty: all


class Verdict(Enum):
    """What must become of a task."""

    POSSIBLE = "possible"
    IMPOSSIBLE = "impossible"
    OPEN = "open"


class Answer(NamedTuple):
    """A verdict and, unless it is `IMPOSSIBLE`, moves that do the task."""

    verdict: Verdict
    way: Way = ()


class Move(NamedTuple):
    """One robot, or a team, drives a lane."""

    robots: tuple[int, ...]
    end: str
    after: Places


class Fleet:
    """The moves that a scenario document allows its robots. `rules` are the presences that are never allowed."""

    def __init__(self, document: Mapping[str, Any], rules: Iterable[Presence] = ()) -> None:
        self.document, self.names = document, list(document["robots"])
        self.types = [robot["type"] for robot in document["robots"].values()]
        self.start: Places = tuple(robot["at"] for robot in document["robots"].values())
        self.roads = [self._roads(robot, list(rules)) for robot in range(len(self.names))]
        self._moves: dict[Places, list[Move]] = {}
        default = document.get("capacity", {})
        # A region is its name, a lane the set of its ends, and a zone the set of its regions and lanes.
        self.limits: list[tuple[set[Hashable], float]] = [
            ({name}, region.get("capacity", default.get("regions", math.inf)))
            for name, region in document["regions"].items()
        ]
        for lane in document["lanes"]:
            ends = frozenset((lane["from"], lane["to"]))
            self.limits.append(({ends}, lane.get("capacity", default.get("lanes", math.inf))))
        for zone in document.get("zones", {}).values():
            members = {*zone.get("regions", ()), *map(frozenset, zone.get("lanes", ()))}
            self.limits.append((members, zone.get("capacity", 1)))
        self._limits_on = {edge: self._touched_by(*edge) for roads in self.roads for edge in roads.edges}

    def _roads(self, robot: int, rules: list[Presence]) -> nx.DiGraph:
        roads = nx.DiGraph()
        roads.add_nodes_from(self.document["regions"])
        for lane in self.document["lanes"]:
            if self.types[robot] in lane.get("only", self.types):
                roads.add_edge(lane["from"], lane["to"])
                if not lane.get("one_way"):
                    roads.add_edge(lane["to"], lane["from"])
        roads.remove_edges_from(list(roads.in_edges(rule.region for rule in rules if self.is_a(robot, rule.who))))
        return roads

    def _touched_by(self, origin: str, end: str) -> list[tuple[set[Hashable], float]]:
        """The limits that a robot comes under by setting off, and was not under before."""
        entered = {end, frozenset((origin, end))}
        return [(members, limit) for members, limit in self.limits if members & entered and origin not in members]

    def is_a(self, robot: int, *whos: str) -> bool:
        return any(who in ("_", self.names[robot], self.types[robot]) for who in whos)

    def shows(self, places: Places, presence: Presence | None) -> bool:
        return presence is not None and any(
            place == presence.region and self.is_a(robot, presence.who) for robot, place in enumerate(places)
        )

    def fits(self, places: Places) -> bool:
        return all(sum(place in members for place in places) <= limit for members, limit in self.limits)

    def drives(self, places: Places, team: tuple[int, ...]) -> Iterator[Move]:
        """Of robots that stand in one region, together."""
        origin = places[team[0]]
        for end in self.roads[team[0]][origin]:
            allowed = all(self.roads[robot].has_edge(origin, end) for robot in team[1:])
            limits = self._limits_on[origin, end]
            if allowed and all(sum(p in members for p in places) + len(team) <= most for members, most in limits):
                yield Move(team, end, tuple(end if robot in team else place for robot, place in enumerate(places)))

    def moves(self, places: Places) -> list[Move]:
        """Of each robot alone."""
        if places not in self._moves:
            self._moves[places] = [move for robot in range(len(places)) for move in self.drives(places, (robot,))]
        return self._moves[places]

    def can_undo(self, places: Places, move: Move) -> bool:
        """Some further moves bring every robot back to where it was."""
        (robot,) = move.robots
        two_way = self.roads[robot].has_edge(move.end, places[robot])
        return two_way or self._component[places] == self._component[move.after]

    def told(self, move: Move) -> str:
        return f"{'+'.join(self.names[robot] for robot in move.robots)}>{move.end}"

    @cached_property
    def graph(self) -> nx.DiGraph:
        """All the places that the fleet can come to, and the moves between them."""
        reached = _explore([(self.start, ())], lambda places: ((move.after, "") for move in self.moves(places)))
        return nx.DiGraph({places: [move.after for move in self.moves(places)] for places, _ in reached})

    @cached_property
    def _component(self) -> dict[Places, int]:
        components = enumerate(nx.strongly_connected_components(self.graph))
        return {places: number for number, component in components for places in component}


def _explore(starts: Iterable[tuple[Any, Way]], following: Callable[[Any], Iterable[tuple[Any, str]]]) -> Reached:
    """Each state that can be reached, once, breadth first."""
    ways = dict(starts)
    queue = deque(ways)
    while queue:
        yield (state := queue.popleft()), ways[state]
        for successor, move in following(state):
            if successor not in ways:
                ways[successor] = (*ways[state], move)
                queue.append(successor)


@dataclass
class Search:
    """One task under one reading."""

    fleet: Fleet
    task: Task
    strict: bool

    def way(self, start: Places) -> Way | None:
        reached = self._releases(start)
        for number, step in enumerate(self.task.steps):
            reached = self._after(step, list(reached), self.task.held if number else None)
        return next((way for _, way in reached), None)

    def _releases(self, start: Places) -> Reached:
        fleet, ban = self.fleet, self.task.ban

        def clearing(places: Places) -> Iterator[tuple[Places, str]]:
            if ban and (not self.strict or fleet.shows(places, ban)):
                allowed = (move for move in fleet.moves(places) if not self.strict or fleet.can_undo(places, move))
                yield from ((move.after, fleet.told(move)) for move in allowed)

        reached = _explore([(start, ())], clearing)
        return ((places, (*way, "release")) for places, way in reached if not fleet.shows(places, ban))

    def _after(self, step: Step, starts: list[tuple[Places, Way]], held: str | None) -> Reached:
        """Wherever the fleet can stand as the step ends."""
        fixed = {robot for robot, name in enumerate(self.fleet.names) if name == held}
        for crew in self._crews(step):
            ready = self._gathered(crew, starts, fixed)
            if not isinstance(step, Run):
                yield from ((places, (*way, "there")) for places, way in ready)
                continue
            team = tuple(robot for robot, _ in crew)
            start = f"{step.behavior}:{'+'.join(self.fleet.names[robot] for robot in team)}"
            started = ((places, (*way, start)) for places, way in ready)
            yield from self._carried(step, team, started, fixed) if step.destination else started

    def _crews(self, step: Step) -> Iterator[Crew]:
        fleet = self.fleet
        staff = [robot for robot in range(len(fleet.names)) if fleet.is_a(robot, *self.task.robots or "_")]
        if isinstance(step, Run):
            ((action, size),) = fleet.document["behaviors"][step.behavior]["needs"].items()
            able = [robot for robot in staff if action in fleet.document["robot_types"][fleet.types[robot]]["actions"]]
            return (tuple((robot, step.origin) for robot in team) for team in combinations(able, size))
        choices = [[(robot, region) for robot in staff if fleet.is_a(robot, who)] for who, region in step]
        return (crew for crew in product(*choices) if max(Counter(robot for robot, _ in set(crew)).values()) == 1)

    def _gathered(self, crew: Crew, starts: list[tuple[Places, Way]], fixed: set[int]) -> Reached:
        fleet = self.fleet
        lanes_to_go = {robot: dict(nx.shortest_path_length(fleet.roads[robot], target=goal)) for robot, goal in crew}

        def following(places: Places) -> Iterator[tuple[Places, str]]:
            return ((move.after, fleet.told(move)) for move in self._moves(places, fixed, lanes_to_go))

        hopeful = [start for start in starts if all(start[0][robot] in lanes_to_go[robot] for robot, _ in crew)]
        reached = _explore(hopeful, following)
        return ((places, way) for places, way in reached if all(places[robot] == goal for robot, goal in crew))

    def _carried(self, run: Run, team: tuple[int, ...], started: Reached, fixed: set[int]) -> Reached:
        fleet, occupied = self.fleet, fixed | set(team)

        def following(state: tuple[Places, frozenset[str]]) -> Iterator[tuple[Any, str]]:
            places, passed = state
            if places[team[0]] == run.destination:
                return
            for move in () if fixed & set(team) else fleet.drives(places, team):
                if move.end not in passed and not fleet.shows(move.after, self.task.ban):
                    yield (move.after, passed | {places[team[0]]} if self.strict else passed), fleet.told(move)
            yield from (((move.after, passed), fleet.told(move)) for move in self._moves(places, occupied, {}))

        reached = _explore((((places, frozenset()), way) for places, way in started), following)
        return ((places, way) for (places, _), way in reached if places[team[0]] == run.destination)

    def _moves(self, places: Places, fixed: set[int], lanes_to_go: Mapping[int, Mapping[str, int]]) -> Iterator[Move]:
        for move in self.fleet.moves(places):
            (robot,) = move.robots
            if robot in fixed or self.fleet.shows(move.after, self.task.ban):
                continue
            left = lanes_to_go.get(robot, {})
            asked = left.get(move.end, math.inf) < left.get(places[robot], math.inf)
            if not self.strict or asked or self.fleet.can_undo(places, move):
                yield move


def decide(fleet: Fleet, task: Task) -> Answer:
    """For a task that has the fleet to itself."""
    for verdict in (Verdict.POSSIBLE, Verdict.OPEN):
        if (way := Search(fleet, task, strict=verdict is Verdict.POSSIBLE).way(fleet.start)) is not None:
            return Answer(verdict, way)
    return Answer(Verdict.IMPOSSIBLE)


def decide_among_others(fleet: Fleet, task: Task) -> Answer:
    """It is `POSSIBLE` only if it can be done from wherever other tasks may leave the fleet."""
    alone = decide(fleet, task)
    reversible = not any(lane.get("one_way") for lane in fleet.document["lanes"])
    if alone.verdict is not Verdict.POSSIBLE or (reversible and not task.ban):
        return alone
    # Places that lead to each other while the ban stays true, or stays false, have one answer.
    banned = {places: fleet.shows(places, task.ban) for places in fleet.graph}
    alike = nx.subgraph_view(fleet.graph, filter_edge=lambda before, after: banned[before] == banned[after])
    search = Search(fleet, task, strict=True)
    always = all(search.way(min(group)) is not None for group in nx.strongly_connected_components(alike))
    return alone if always else alone._replace(verdict=Verdict.OPEN)
