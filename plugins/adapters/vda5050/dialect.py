"""How topics and outgoing messages are spelled, for each version of the protocol and each profile of quirks."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

from .settings import Options

Json = dict[str, Any]


@dataclass(frozen=True)
class Point:
    """A position in metres, on a map that is named as vehicles name it."""

    x: float
    y: float
    map: str


@dataclass(frozen=True)
class Action:
    """An action to send to a vehicle, before it is spelled for a version of the protocol."""

    id: str
    type: str
    parameters: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Node:
    """A released node of an order, and the edge that leads to it."""

    id: str
    sequence: int
    point: Point | None = None
    edge: str = ""
    action: Action | None = None
    speed_limit: float | None = None  # on that edge


class Dialect:
    """The messages to, or from, one vehicle.

    Where a vehicle wants another spelling of a key it gets both, so every message is valid under the 2.1.0 schemas.
    """

    def __init__(self, prefix: str, options: Options) -> None:
        self.address = f"{prefix}/{options.manufacturer}/{options.serial}"
        self._options = options
        self._lib = options.profile == "vda-5050-lib"
        self._old = options.version == "2.0.0"
        self._headers: Counter[str] = Counter()

    def topic(self, name: str) -> str:
        return f"{self.address}/{name}"

    def last_header(self, topic: str) -> int:
        return self._headers[topic]

    def encode(self, topic: str, body: Json) -> bytes:
        self._headers[topic] += 1
        header = {
            "headerId": self._headers[topic],
            "timestamp": datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z"),
            "version": self._options.version,
            "manufacturer": self._options.manufacturer,
            "serialNumber": self._options.serial,
        }
        return json.dumps(header | body, separators=(",", ":")).encode()

    def order(self, order_id: str, update: int, nodes: Sequence[Node], tolerance: float) -> Json:
        return {
            "orderId": order_id,
            "orderUpdateId": update,
            "nodes": [self._node(node, tolerance) for node in nodes],
            "edges": [_edge(start, end) for start, end in pairwise(nodes)],
        }

    def instant(self, action: Action) -> Json:
        spelled = _action(action, "HARD" if action.type == "cancelOrder" else "NONE")
        if self._old:
            spelled["actionName"] = action.type  # the 2.0.0 schema demands it, against its own text
        return {"actions": [spelled]} | ({"instantActions": [spelled]} if self._lib else {})

    def _node(self, node: Node, tolerance: float) -> Json:
        actions = [_action(node.action, "HARD")] if node.action else []
        spelled: Json = {"nodeId": node.id, "sequenceId": node.sequence, "released": True, "actions": actions}
        if node.point:
            position = {"x": node.point.x, "y": node.point.y, "mapId": node.point.map, "allowedDeviationXY": tolerance}
            spelled["nodePosition"] = position | ({"allowedDeviationXy": tolerance} if self._old or self._lib else {})
        return spelled


def _edge(start: Node, end: Node) -> Json:
    return {
        "edgeId": end.edge,
        "sequenceId": end.sequence - 1,
        "released": True,
        "startNodeId": start.id,
        "endNodeId": end.id,
        "actions": [],
    } | ({"maxSpeed": end.speed_limit} if end.speed_limit else {})


def _action(action: Action, blocking: str) -> Json:
    spelled: Json = {"actionId": action.id, "actionType": action.type, "blockingType": blocking}
    if action.parameters:
        spelled["actionParameters"] = [{"key": key, "value": value} for key, value in action.parameters.items()]
    return spelled
