"""From an Open-RMF level's own coordinates to the building's metres. Points are complex numbers, x + iy."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Mapping
from itertools import combinations
from statistics import fmean

from .entry import Entry
from .map_builder import MapBuilder

Frame = Callable[[complex], complex]

_EQUATOR = 6378137.0  # WGS 84's radius
_ECCENTRICITY_SQUARED = 0.00669437999014


def position(point: Entry) -> complex:
    return complex(point[0].number(), point[1].number())


def vertex_index(level: Entry, reference: Entry) -> int:
    index, count = reference.number(), len(level["vertices"].value or ())
    if not (index.is_integer() and 0 <= index < count):
        raise reference.error(f"no vertex {index:g}; the level has {count}, counted from 0")
    return int(index)


def frames(building: Entry, levels: Mapping[str, Entry], builder: MapBuilder) -> dict[str, Frame]:
    """A frame for each level."""
    system = building["coordinate_system"].name("reference_image")
    if system == "reference_image":
        return _drawings(levels, reference_level(building, levels), builder)
    if system == "cartesian_meters":
        return dict.fromkeys(levels, complex)
    if system == "wgs84":
        return dict.fromkeys(levels, _tangent_plane(building, levels, builder))
    raise building["coordinate_system"].error(f'"{system}" is not one of reference_image, cartesian_meters and wgs84')


def reference_level(building: Entry, levels: Mapping[str, Entry]) -> str:
    name = building["reference_level_name"].name(next(iter(levels)))
    if name not in levels:
        raise building["reference_level_name"].error(f'unknown level "{name}"')
    return name


def _drawings(levels: Mapping[str, Entry], reference: str, builder: MapBuilder) -> dict[str, Frame]:
    scale = _measured_scale(levels[reference])
    if scale is None:
        raise levels[reference].error("the drawing's scale is unknown; add a measurement to this level")
    found = {reference: _drawing(scale)}
    anchors = _fiducials(levels[reference])
    for name, level in levels.items():
        if name == reference:
            continue
        pairs = [
            (anchors[fiducial] * scale, pixel) for fiducial, pixel in _fiducials(level).items() if fiducial in anchors
        ]
        fitted = _fit(pairs)
        if fitted is None:
            builder.note(f"levels that share fewer than two fiducials with {reference} are not aligned with it", name)
        found[name] = fitted or _drawing(_measured_scale(level) or scale)
    return found


def _drawing(turn_and_scale: complex, shift: complex = 0) -> Frame:
    """An image's y points downwards."""
    return lambda pixel: (pixel * turn_and_scale + shift).conjugate()


def _measured_scale(level: Entry) -> float | None:
    scales = []
    for measurement in level["measurements"].members():
        start, end = (position(level["vertices"][vertex_index(level, measurement[side])]) for side in (0, 1))
        metres = measurement[2]["distance"][1].number()
        if metres <= 0 or abs(end - start) < 1e-9:
            raise measurement.error("a measurement needs two different points and a distance above 0")
        scales.append(metres / abs(end - start))
    return fmean(scales) if scales else None


def _fiducials(level: Entry) -> dict[str, complex]:
    return {fiducial[2].name(""): position(fiducial) for fiducial in level["fiducials"].members()}


def _fit(pairs: list[tuple[complex, complex]]) -> Frame | None:
    """Fit pixels to metres by the means that Open-RMF takes, so that its robots' positions agree with ours."""
    spans = [(a - b, p - q) for (a, p), (b, q) in combinations(pairs, 2)]
    ratios = [pixels / metres for metres, pixels in spans if min(abs(metres), abs(pixels)) > 1e-9]
    if not ratios:
        return None
    turn = -cmath.phase(sum(ratio / abs(ratio) for ratio in ratios))
    factor = cmath.rect(1 / fmean(map(abs, ratios)), turn)
    return _drawing(factor, sum(metres - pixel * factor for metres, pixel in pairs) / len(pairs))


def _tangent_plane(building: Entry, levels: Mapping[str, Entry], builder: MapBuilder) -> Frame:
    """Metres east and north of the first vertex. Across a kilometre, lengths are out by centimetres."""
    vertices = [vertex for level in levels.values() for vertex in level["vertices"].members()]
    for vertex in vertices:
        if abs(position(vertex).real) > 180 or abs(position(vertex).imag) > 90:
            raise vertex.error("expected a longitude and a latitude, as the coordinate_system is wgs84")
    origin = position(vertices[0]) if vertices else 0j
    crs = building["parameters"]["generate_crs"][1].name("a projected system")
    builder.note(f"x and y are metres east and north of {origin.real:.7f}° E, {origin.imag:.7f}° N, not {crs}")
    latitude = math.radians(origin.imag)
    flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    east = math.radians(_EQUATOR * math.cos(latitude) / math.sqrt(flattening))
    north = math.radians(_EQUATOR * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5)
    return lambda degrees: complex((degrees - origin).real * east, (degrees - origin).imag * north)
