"""A vehicle's side of the protocol: it accepts orders as the specification's flow chart does, and drives them.

No I/O, no clock.
"""

from __future__ import annotations

import math
import random
from collections import deque
from itertools import takewhile

from pydantic import ValidationError

from ..dialect import Json, Point
from .chassis import Build, Chassis, Waypoint
from .orders import Action, Edge, InstantActions, Node, Order

_OWN_TOLERANCE = 0.3
_ACTION_SECONDS = 1.0  # if the order gives no `duration`
_RANGE = 50_000.0  # metres on a full battery
_ERRORS_KEPT = 10


class Vehicle:
    """A simulated VDA 5050 vehicle: the state machine that takes messages in and drives a chassis."""

    def __init__(self, build: Build, start: Point, rng: random.Random, delay: float = 0.1) -> None:
        """Each action takes longer by up to the share `delay`, and it sets off up to `delay` seconds late."""
        self.chassis = Chassis(build, start.x, start.y, rng)
        self.map = start.map
        self.mode = "AUTOMATIC"
        self.paused = False
        self.errors: list[Json] = []
        self.loads: list[Json] = []
        self.due = {"state"}  # the topics on which it has news
        self.order_id, self.update = "", 0
        self.last = ("", 0)  # node id and sequence id
        self.nodes: deque[Node] = deque()
        self.edges: deque[Edge] = deque()
        self.actions: dict[str, Json] = {}
        self._rng, self._delay = rng, delay
        self._to_do: deque[Action] = deque()
        self._wait = 0.0  # until the first of those is done, or it sets off
        self._cancelling: list[Action] = []
        self._owed = 0.0  # seconds that are less than a period

    @property
    def busy(self) -> bool:
        return bool(self.nodes or self._to_do or self._cancelling)

    def receive(self, topic: str, payload: bytes) -> None:
        self.due.add("state")
        try:
            if topic == "order":
                self._consider(Order.model_validate_json(payload))
            else:
                for action in InstantActions.model_validate_json(payload).actions:
                    self._obey(action)
        except ValidationError as error:
            self._warn("validationError", error.errors()[0]["msg"], topic=topic)

    def advance(self, seconds: float) -> None:
        self._owed += seconds
        while self._owed >= self.chassis.period and (self.busy or self.chassis.moving):
            self._owed -= self.chassis.period
            was_moving = self.chassis.moving
            self._step()
            if self.chassis.moving != was_moving:
                self.due.add("state")
        self._owed %= self.chassis.period

    def state(self) -> Json:
        chassis = self.chassis
        pose = {"x": round(chassis.x, 3), "y": round(chassis.y, 3), "theta": chassis.theta, "mapId": self.map}
        return {
            "orderId": self.order_id,
            "orderUpdateId": self.update,
            "lastNodeId": self.last[0],
            "lastNodeSequenceId": self.last[1],
            "nodeStates": [
                {"nodeId": n.node_id, "sequenceId": n.sequence_id, "released": n.released} for n in self.nodes
            ],
            "edgeStates": [
                {"edgeId": e.edge_id, "sequenceId": e.sequence_id, "released": e.released} for e in self.edges
            ],
            "actionStates": list(self.actions.values()),
            "agvPosition": pose | {"positionInitialized": True},
            "velocity": {"vx": round(chassis.speed, 3), "vy": 0.0, "omega": round(chassis.turn_rate, 3)},
            "loads": list(self.loads),
            "driving": chassis.moving,
            "paused": self.paused,
            "batteryState": {
                "batteryCharge": round(max(0.0, 100 * (1 - chassis.odometer / _RANGE)), 2),
                "charging": False,
            },
            "operatingMode": self.mode,
            "errors": list(self.errors),
            "safetyState": {"eStop": "NONE", "fieldViolation": False},
        }

    def factsheet(self) -> Json:
        build = self.chassis.build
        return {
            "typeSpecification": {
                "seriesName": "simulated differential drive",
                "agvKinematic": "DIFF",
                "agvClass": "CARRIER",
                "maxLoadMass": 100,
                "localizationTypes": ["NATURAL"],
                "navigationTypes": ["VIRTUAL_LINE_GUIDED"],
            },
            "physicalParameters": {
                "speedMin": 0,
                "speedMax": build.speed,
                "accelerationMax": build.acceleration,
                "decelerationMax": build.acceleration,
                "heightMax": 1,
                "width": build.track,
                "length": build.track,
            },
            "protocolLimits": {
                "maxStringLens": {},
                "maxArrayLens": {},
                "timing": {"minOrderInterval": 0, "minStateInterval": 0},
            },
            "protocolFeatures": {
                "optionalParameters": [{"parameter": "order.edges.maxSpeed", "support": "SUPPORTED"}],
                "agvActions": [],  # it mimes any action at all
            },
            "agvGeometry": {},
            "loadSpecification": {},
        }

    def _consider(self, order: Order) -> None:
        new = order.order_id != self.order_id
        if not new and order.order_update_id == self.update:
            return
        if reason := self._against_order(order.nodes[0]) if new else self._against_update(order):
            about = {"orderId": order.order_id, "orderUpdateId": str(order.order_update_id)}
            self._warn("orderError" if new else "orderUpdateError", reason, **about)
            return
        if new:
            self.actions.clear()
            self._wait = self._rng.uniform(0, self._delay)
        self.order_id, self.update = order.order_id, order.order_update_id
        self.errors = [error for error in self.errors if error["errorLevel"] == "FATAL"]
        self.nodes = deque([*(node for node in self.nodes if node.released), *order.nodes[1:]])
        self.edges = deque([*(edge for edge in self.edges if edge.released), *order.edges])
        for node in order.nodes[0 if new else 1 :]:
            for action in node.actions:
                self._set_status(action, "WAITING")
        if new:
            self._traverse(order.nodes[0])

    def _against_order(self, first: Node) -> str | None:
        if self.busy or self.mode != "AUTOMATIC":
            return "it is not free for an order"
        if (at := first.node_position) is None:
            return None if first.node_id == self.last[0] else "the first node is unknown"
        away = math.hypot(at.x - self.chassis.x, at.y - self.chassis.y)
        near = at.map_id == self.map and away <= (at.allowed_deviation or _OWN_TOLERANCE)
        return None if near else "the first node is out of range"

    def _against_update(self, order: Order) -> str | None:
        if order.order_update_id < self.update or self._cancelling:
            return "it is out of date"
        end = [self.last, *((node.node_id, node.sequence_id) for node in self.nodes if node.released)][-1]
        return None if (order.nodes[0].node_id, order.nodes[0].sequence_id) == end else "it does not continue the base"

    def _obey(self, action: Action) -> None:
        status = "FINISHED"
        match action.action_type:
            case "cancelOrder" if self.busy:
                self._cancel(action)
                status = "RUNNING"
            case "cancelOrder":
                self._warn("noOrderToCancel", "it has no order", actionId=action.action_id)
                status = "FAILED"
            case "startPause" | "stopPause":
                self.paused = action.action_type == "startPause"
            case "factsheetRequest":
                self.due.add("factsheet")
            case "stateRequest":
                pass
            case _:
                status = "FAILED"
        self._set_status(action, status)

    def _cancel(self, request: Action) -> None:
        for action in [*self._to_do, *(action for node in self.nodes for action in node.actions)]:
            self._set_status(action, "FAILED")
        self._to_do.clear()
        self.nodes.clear()
        self.edges.clear()
        self._cancelling.append(request)

    def _step(self) -> None:
        if self._cancelling or self.paused or (self._to_do and self.chassis.moving):
            self.chassis.brake()
            while self._cancelling and not self.chassis.moving:
                self._set_status(self._cancelling.pop(), "FINISHED")
        elif self._wait > 0:
            self._wait -= self.chassis.period
        elif self._to_do:
            self._finish_action(self._to_do.popleft())
            self._begin_action()
        elif not (path := self._path()):
            self.chassis.brake()
        elif self.chassis.follow(path, [edge.max_speed for edge in self.edges]):
            self.edges.popleft()
            self._traverse(self.nodes.popleft())

    def _path(self) -> list[Waypoint]:
        """The base, as far as its first action."""
        path = []
        for node in takewhile(lambda node: node.released, self.nodes):
            assert node.node_position is not None
            path.append((node.node_position.x, node.node_position.y))
            if node.actions:
                break
        return path

    def _traverse(self, node: Node) -> None:
        self.last = node.node_id, node.sequence_id
        self.map = node.node_position.map_id if node.node_position else self.map
        self.due.add("state")
        self._to_do.extend(node.actions)
        self._begin_action()

    def _begin_action(self) -> None:
        if self._to_do:
            seconds = self._to_do[0].duration
            self._wait = (_ACTION_SECONDS if seconds is None else seconds) * (1 + self._rng.uniform(0, self._delay))
            self._set_status(self._to_do[0], "RUNNING")

    def _finish_action(self, action: Action) -> None:
        # Neither fails for a load too many or too few: it cannot sense one that a person has put on or taken off.
        if action.action_type == "pick":
            load_id = action.parameter("loadId")
            self.loads = [{"loadId": load_id} if isinstance(load_id, str) else {}]
        elif action.action_type == "drop":
            self.loads = []
        self._set_status(action, "FINISHED")

    def _set_status(self, action: Action, status: str) -> None:
        state = {"actionId": action.action_id, "actionType": action.action_type, "actionStatus": status}
        self.actions[action.action_id] = state
        self.due.add("state")

    def _warn(self, kind: str, description: str, **about: str) -> None:
        references = [{"referenceKey": key, "referenceValue": value} for key, value in about.items()]
        error = {"errorType": kind, "errorLevel": "WARNING", "errorDescription": description}
        self.errors = [*self.errors[1 - _ERRORS_KEPT :], error | {"errorReferences": references}]
