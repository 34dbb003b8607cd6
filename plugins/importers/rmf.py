"""Open-RMF's `*.building.yaml`.

A vertex is `[x, y, z, name, parameters]`, a lane `[vertex, vertex, parameters]`, and a parameter `[type, value]`.
"""

from __future__ import annotations

import cmath
from collections.abc import Callable, Mapping
from itertools import count, pairwise, product

from orchestrator.hookspecs import Importer, hookimpl
from orchestrator.logic.wording import counted
from orchestrator.model.importer import ImportedMap, MapFile

from .entry import Entry
from .map_builder import STOREY, MapBuilder
from .rmf_frames import frames, position, reference_level, vertex_index

_SHAFT_GAP = 0.05  # metres round a cabin that Open-RMF counts as inside the lift
_ROLES = {"is_charger": "charger", "is_parking_spot": "parking spot"}
_LANE_LIMITS = {
    "speed_limit": "left out speed limits, on lanes from",
    "mutex": "left out mutex groups, on lanes from",
    "orientation": "left out the way that a robot must face, on lanes from",
}


class Rmf:
    """The importer of Open-RMF buildings: the vertices on lanes become regions, and lifts join the levels."""

    def recognises(self, source: MapFile) -> bool:
        return isinstance(source.document, Mapping) and "levels" in source.document

    def read(self, source: MapFile, graph: str | None) -> ImportedMap:
        return _Building(Entry(source.document)).read(graph)


def _graph(lane: Entry) -> str:
    return f"{lane[2]['graph_idx'][1].number(0):g}"


class _Building:
    """The state of one import of an Open-RMF building."""

    def __init__(self, building: Entry) -> None:
        self._building = building
        self._levels = building["levels"].named()
        if not self._levels:
            raise building["levels"].error("the building has none")
        for level in self._levels.values():
            if any(isinstance(vertex[2].value, Mapping) for vertex in level["vertices"].members()):
                raise level.error("this is a generated navigation graph; import the *.building.yaml that it came from")
        self._builder = MapBuilder()
        self._frames = frames(building, self._levels, self._builder)
        self._names: dict[tuple[str, int], str] = {}  # by level and index, for the vertices on lanes

    def read(self, graph: str | None) -> ImportedMap:
        every = [(name, lane) for name, level in self._levels.items() for lane in level["lanes"].members()]
        self._builder.choose(graph, {_graph(lane) for _, lane in every}, "graph")
        lanes = [(level, lane) for level, lane in every if graph in (None, _graph(lane))]
        used = {end for level, lane in lanes for end in self._ends(level, lane)}
        self._add_regions(used)
        for level, lane in lanes:
            self._add_lane(level, lane)
        for name, lift in self._building["lifts"].named().items():
            self._add_lift(name, lift)
        self._note_the_rest()
        return self._builder.finish(f"{counted(len(used), 'vertex', 'vertices')} on {counted(len(lanes), 'lane')}")

    def _ends(self, level: str, lane: Entry) -> list[tuple[str, int]]:
        return [(level, vertex_index(self._levels[level], lane[side])) for side in (0, 1)]

    def _add_regions(self, used: set[tuple[str, int]]) -> None:
        vertices = {
            (name, index): vertex
            for name, level in self._levels.items()
            for index, vertex in enumerate(level["vertices"].members())
        }
        reserved = {vertices[key][3].name("") for key in used}
        for (level, index), vertex in vertices.items():
            given = vertex[3].name("")
            if (level, index) not in used:
                if given:
                    self._builder.note("left out named vertices that are on no lane", given)
                continue
            name = given and vertex[3].identifier()
            if not given or given in self._builder.regions:
                name = self._free_name(f"{given}_{level}" if given else f"{level}_v{index}", reserved)
            if given and name != given:
                self._builder.note("renamed vertices whose name was taken", f"{given} to {name}")
            self._names[level, index] = name
            self._add_region(name, level, vertex)

    def _free_name(self, wanted: str, reserved: set[str]) -> str:
        names = (f"{wanted}_{number}" if number > 1 else wanted for number in count(1))
        return next(name for name in names if name not in reserved and name not in self._builder.regions)

    def _add_region(self, name: str, level: str, vertex: Entry) -> None:
        point = self._frames[level](position(vertex))
        self._builder.region(name, point.real, point.imag, level)
        for parameter, role in _ROLES.items():
            if vertex[4][parameter][1].flag():
                self._builder.label(name, role)
        if robot := vertex[4]["spawn_robot_name"][1].name(""):
            self._builder.note("left out robots, which go under `robots`", f"{robot} at {name}")
        if vertex[4]["dock_name"][1].given:
            self._builder.note("left out docking manoeuvres, at", name)

    def _add_lane(self, level: str, lane: Entry) -> None:
        origin, destination = (self._names[end] for end in self._ends(level, lane))
        self._builder.lane(origin, destination, one_way=not lane[2]["bidirectional"][1].flag())
        for parameter, remark in _LANE_LIMITS.items():
            if lane[2][parameter][1].name("") not in ("", "0", "0.0"):
                self._builder.note(remark, f"{origin} to {destination}")

    def _add_lift(self, name: str, lift: Entry) -> None:
        """Join the cabin's regions on each level to those on the next."""
        cabins = self._cabins(name, lift)
        if len(cabins) < 2:
            self._builder.note("left out lifts that lanes enter on fewer than two of their levels", name)
            return
        self._builder.note("lifts are lanes as long as their climb; robots must call them themselves", name)
        for lower, upper in pairwise(sorted(cabins, key=self._elevation)):
            climb = self._elevation(upper) - self._elevation(lower)
            for origin, destination in product(cabins[lower], cabins[upper]):
                self._builder.lane(origin, destination, climb or STOREY, one_way=False)
        for regions in cabins.values():
            for region in regions:
                self._builder.label(region, f"in lift {name}")

    def _cabins(self, name: str, lift: Entry) -> dict[str, list[str]]:
        """The regions inside the lift, for each level where it stops."""
        drawn_on = self._level(lift["reference_floor_name"]) or reference_level(self._building, self._levels)
        centre = self._frames[drawn_on](complex(lift["x"].number(), lift["y"].number()))
        turn = cmath.rect(1, lift["yaw"].number(0))
        width, depth, stops = lift["width"].number(), lift["depth"].number(), self._stops(lift)
        cabins: dict[str, list[str]] = {}
        for (level, index), region in self._names.items():
            offset = (complex(*self._builder.point(region)) - centre) / turn
            inside = abs(offset.real) <= width / 2 + _SHAFT_GAP and abs(offset.imag) <= depth / 2 + _SHAFT_GAP
            # The editor's mark finds the cabin also on a level that is not aligned.
            marked = self._levels[level]["vertices"][index][4]["lift_cabin"][1].name("") == name
            if level in stops and (inside or marked):
                cabins.setdefault(level, []).append(region)
        return cabins

    def _stops(self, lift: Entry) -> set[str]:
        lowest, highest = self._level(lift["lowest_floor"]), self._level(lift["highest_floor"])
        return {
            level
            for level, doors in lift["level_doors"].named().items()
            if level in self._levels and doors.value
            if not (lowest and self._elevation(level) < self._elevation(lowest))
            if not (highest and self._elevation(level) > self._elevation(highest))
        }

    def _level(self, reference: Entry) -> str:
        """The level that it names, or "" if it names none."""
        name = reference.name("")
        if name and name not in self._levels:
            raise reference.error(f'unknown level "{name}"')
        return name

    def _elevation(self, level: str) -> float:
        return self._levels[level]["elevation"].number(0)

    def _note_the_rest(self) -> None:
        for name, level in self._levels.items():
            if doors := level["doors"].members():
                self._builder.note("left out doors, which robots must open themselves", f"{len(doors)} on {name}")
            if footways := level["human_lanes"].members():
                self._builder.note("left out lanes for people", f"{len(footways)} on {name}")
            if level["walls"].members() or level["models"].members():
                self._builder.note("left out walls and furniture")


@hookimpl
def posetfleet_importers() -> Mapping[str, Callable[[], Importer]]:
    return {"rmf": Rmf}
