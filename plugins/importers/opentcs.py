"""openTCS plant models: XML of model versions 0.0.2 to 7, in millimetres."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

from orchestrator.hookspecs import Importer, hookimpl
from orchestrator.logic.wording import counted
from orchestrator.model.importer import ImportedMap, MapError, MapFile

from .entry import Entry
from .map_builder import MapBuilder

_MILLIMETRE = 0.001


@dataclass
class _Element:
    """An XML element, with attributes that know their line in the file."""

    tag: str
    attributes: Entry
    children: list[_Element] = field(default_factory=list)

    def all(self, tag: str) -> list[_Element]:
        return [child for child in self.children if child.tag == tag]

    @property
    def name(self) -> str:
        return self.attributes["name"].name()


def _parse(text: str) -> _Element:
    """The root element. Expat is used directly because ElementTree forgets line numbers."""
    parser = expat.ParserCreate()
    opened = [_Element("", Entry({}))]

    def start(qualified: str, attributes: dict[str, str]) -> None:
        tag = qualified.rpartition(":")[2]
        element = _Element(tag, Entry(attributes, (tag,), parser.CurrentLineNumber))
        opened[-1].children.append(element)
        opened.append(element)

    def refuse_doctype(*_: object) -> None:
        # Without a document type there are no entities: none to expand without end, and none that read other files.
        raise MapError("a plant model has no <!DOCTYPE>; remove it", parser.CurrentLineNumber)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: opened.pop()
    parser.StartDoctypeDeclHandler = refuse_doctype
    declaration = text.find("<?xml") if text.lstrip().startswith("<?xml") else 0
    try:
        # XML allows nothing before its declaration. Blank lines there are moved behind it, to keep the line numbers.
        parser.Parse(text[declaration:].replace("?>", "?>" + text[:declaration], 1), True)
    except expat.ExpatError as error:
        raise MapError(f"not valid XML: {expat.ErrorString(error.code)}", error.lineno) from None
    return opened[0].children[0]


class OpenTcs:
    """The importer of openTCS plant models: points become regions, and paths become lanes."""

    def recognises(self, source: MapFile) -> bool:
        return source.text.lstrip().startswith("<") and bool(re.search(r"<(\w+:)?model\s[^>]*version", source.text))

    def read(self, source: MapFile, graph: str | None) -> ImportedMap:
        model, builder = _parse(source.text), MapBuilder()
        builder.choose(graph, (), "graph")
        points, paths = model.all("point"), model.all("path")
        for point in points:
            _add_point(builder, point)
        for path in paths:
            _add_path(builder, path)
        for location in model.all("location"):
            _add_location(builder, location)
        for block in model.all("block"):
            builder.note("left out blocks, so robots must keep out of each other's way there", block.name)
        for vehicle in model.all("vehicle"):
            builder.note("left out vehicles, which go under `robots`", vehicle.name)
        return builder.finish(f"{counted(len(points), 'point')} and {counted(len(paths), 'path')}")


def _add_point(builder: MapBuilder, point: _Element) -> None:
    given = point.attributes
    if point.name in builder.regions:
        raise given.error(f'"{point.name}" is defined twice')
    x, y = (given[key].number() * _MILLIMETRE for key in _coordinate_keys(given))
    floors = [each.attributes["value"].name("map") for each in point.all("property") if each.name == "vda5050:mapId"]
    builder.region(given["name"].identifier(), x, y, floors[0] if floors else "map")
    if given["type"].value == "REPORT_POSITION":
        builder.note("robots may be told to stop at points that are only for reporting", point.name)


def _coordinate_keys(point: Entry) -> tuple[str, str]:
    """Model version 6 renamed them."""
    return ("xPosition", "yPosition") if point["xPosition"].given else ("positionX", "positionY")


def _point(builder: MapBuilder, reference: Entry) -> str:
    if reference.name() not in builder.regions:
        raise reference.error(f'unknown point "{reference.name()}"')
    return reference.name()


def _add_path(builder: MapBuilder, path: _Element) -> None:
    given = path.attributes
    source, destination = _point(builder, given["sourcePoint"]), _point(builder, given["destinationPoint"])
    name = given["name"].name(f"{source} --- {destination}")
    length = given["length"].number(0) * _MILLIMETRE
    if length < 0:
        raise given["length"].error("a length cannot be negative")
    if given["locked"].flag():
        builder.note("left out locked paths", name)
        return
    forward, reverse = given["maxVelocity"].number(), given["maxReverseVelocity"].number(0)
    if not (forward or reverse):
        builder.note("left out paths whose speed is zero both ways", name)
        return
    ends = (source, destination) if forward else (destination, source)
    builder.lane(*ends, length or None, one_way=not (forward and reverse))
    builder.note("left out the paths' speed limits: plans go by each robot type's `speed`")
    if path.all("peripheralOperation"):
        builder.note("left out peripheral operations, such as opening a door, on paths", name)


def _add_location(builder: MapBuilder, location: _Element) -> None:
    links = location.all("link")
    for link in links:
        builder.label(_point(builder, link.attributes["point"]), location.name)
    remark = "locations are comments beside their points" if links else "left out locations that link to no point"
    builder.note(remark, location.name)


@hookimpl
def posetfleet_importers() -> Mapping[str, Callable[[], Importer]]:
    return {"opentcs": OpenTcs}
