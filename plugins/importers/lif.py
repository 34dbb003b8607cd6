"""The VDMA Layout Interchange Format. Only what is used is checked: few real files pass the format's schema."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from orchestrator.hookspecs import Importer, hookimpl
from orchestrator.logic.wording import counted
from orchestrator.model.importer import ImportedMap, MapError, MapFile

from .entry import Entry
from .map_builder import STOREY, MapBuilder

_ON_NODE, _ON_EDGE = "vehicleTypeNodeProperties", "vehicleTypeEdgeProperties"
_LIMITS = ("maxSpeed", "minHeight", "maxHeight", "loadRestriction")


class Lif:
    """The importer of LIF files: nodes become regions, and edges become lanes."""

    def recognises(self, source: MapFile) -> bool:
        return isinstance(source.document, Mapping) and not {"layouts", "metaInformation"}.isdisjoint(source.document)

    def read(self, source: MapFile, graph: str | None) -> ImportedMap:
        layouts = Entry(source.document)["layouts"].members()
        reading = _Reading(graph)
        nodes, edges, stations = (
            [each for layout in layouts for each in layout[key].members()] for key in ("nodes", "edges", "stations")
        )
        uses = [
            use for key, items in ((_ON_NODE, nodes), (_ON_EDGE, edges)) for it in items for use in it[key].members()
        ]
        reading.builder.choose(graph, {use["vehicleTypeId"].name("") for use in uses} - {""}, "vehicle type")
        for layout in layouts:
            reading.add_nodes(layout)
        for edge in edges:
            reading.add_edge(edge)
        for station in stations:
            reading.add_station(station)
        return reading.builder.finish(f"{counted(len(nodes), 'node')} and {counted(len(edges), 'edge')}")


class _Reading:
    """The state of one import of a LIF file, for one vehicle type or for all."""

    def __init__(self, vehicle_type: str | None) -> None:
        self.builder = MapBuilder()
        self._vehicle_type = vehicle_type
        self._nodes: set[str] = set()  # also those that are closed to the vehicle type

    def add_nodes(self, layout: Entry) -> None:
        nodes = layout["nodes"].members()
        maps = [node["mapId"].name() for node in nodes if node["mapId"].given]
        usual_map = maps[0] if maps else layout["layoutId"].name("map")
        for node in nodes:
            name, position = node["nodeId"].identifier(), node["nodePosition"]
            if name in self._nodes:
                raise node["nodeId"].error(f'"{name}" is defined twice; node ids must differ across all layouts')
            self._nodes.add(name)
            if not self._open(node[_ON_NODE]):
                continue
            floor = node["mapId"].identifier() if node["mapId"].given else usual_map
            self.builder.region(name, position["x"].number(), position["y"].number(), floor)
            if not node["mapId"].given:
                self.builder.note("nodes without a mapId were put on their layout's map", name)
            if any(use["actions"].given and use["actions"].value for use in self._uses(node[_ON_NODE])):
                self.builder.note("left out the actions of nodes", name)

    def add_edge(self, edge: Entry) -> None:
        start, end = self._node(edge["startNodeId"]), self._node(edge["endNodeId"])
        regions = self.builder.regions
        if not (self._open(edge[_ON_EDGE]) and start in regions and end in regions):
            return
        name, uses = edge["edgeId"].name(f"{start}-{end}"), self._uses(edge[_ON_EDGE])
        length = max([self.builder.distance(start, end), *(self._curve(name, use, start, end) for use in uses)])
        if regions[start].map != regions[end].map and length < STOREY:
            self.builder.note(f"edges between maps were given a length of {STOREY:g} m", name)
            length = STOREY
        self.builder.lane(start, end, length, one_way=True)
        if any(use[limit].given for use in uses for limit in _LIMITS):
            self.builder.note("left out the speed, height and load limits of edges", name)
        if any(use["actions"].given and use["actions"].value for use in uses):
            self.builder.note("left out the actions of edges", name)

    def add_station(self, station: Entry) -> None:
        name = station["stationId"].name("station")
        title = station["stationName"].name(name) if station["stationName"].given else name
        nodes = [node.name() for node in station["interactionNodeIds"].members() if node.name() in self.builder.regions]
        for node in nodes:
            self.builder.label(node, name if title == name else f"{name} ({title})")
        self.builder.note("stations are comments beside their nodes" if nodes else "left out stations at no node", name)

    def _node(self, reference: Entry) -> str:
        if reference.name() not in self._nodes:
            raise reference.error(f'unknown node "{reference.name()}"')
        return reference.name()

    def _uses(self, properties: Entry) -> list[Entry]:
        """The properties for the chosen vehicle type, or for all."""
        return [use for use in properties.members() if self._vehicle_type in (None, use["vehicleTypeId"].name(""))]

    def _open(self, properties: Entry) -> bool:
        return self._vehicle_type is None or bool(self._uses(properties))

    def _curve(self, edge: str, use: Entry, start: str, end: str) -> float:
        """The length of a vehicle type's trajectory, or 0 without a sound one."""
        if not (use["trajectory"].given and use["trajectory"].value):
            return 0.0
        from .nurbs import curve_length  # SciPy is slow to import

        try:
            return curve_length(use["trajectory"], self.builder.point(start), self.builder.point(end))
        except MapError:
            self.builder.note("edges whose trajectory is not a curve between their nodes were taken as straight", edge)
            return 0.0


@hookimpl
def posetfleet_importers() -> Mapping[str, Callable[[], Importer]]:
    return {"lif": Lif}
