"""The length of a LIF trajectory, which is a rational B-spline."""

from __future__ import annotations

import math

import numpy as np
from scipy.interpolate import BSpline

from .entry import Entry

_CHORDS_PER_SPAN = 64
_SLACK = 0.5  # metres by which a curve's end may miss its node


def curve_length(trajectory: Entry, start: tuple[float, float], end: tuple[float, float]) -> float:
    """Raises `MapError` unless it is a curve between the two points."""
    degree = int(trajectory["degree"].number(1))
    knots = [knot.number() for knot in trajectory["knotVector"].members()]
    points = [(p["x"].number(), p["y"].number(), p["weight"].number(1)) for p in trajectory["controlPoints"].members()]
    if not 0 < degree < len(points) or len(knots) != len(points) + degree + 1 or min(w for *_, w in points) <= 0:
        raise trajectory.error("its degree, knots and control points do not fit together")
    try:
        spline = BSpline(knots, [(x * weight, y * weight, weight) for x, y, weight in points], degree)
    except ValueError as error:
        raise trajectory.error(str(error)) from None
    spans = np.linspace(knots[degree : len(points)], knots[degree + 1 : len(points) + 1], _CHORDS_PER_SPAN + 1)
    weighted = spline(spans.T.ravel())
    weighted = weighted[weighted[:, 2] > 0]
    curve = weighted[:, :2] / weighted[:, 2:]
    # An edge and its reverse often share one curve.
    ways = ((start, end), (end, start))
    if not (len(curve) and any(max(math.dist(curve[0], a), math.dist(curve[-1], b)) <= _SLACK for a, b in ways)):
        raise trajectory.error("it does not join the edge's nodes")
    return float(np.linalg.norm(np.diff(curve, axis=0), axis=1).sum())
