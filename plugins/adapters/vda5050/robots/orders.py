"""What a master control says, as a vehicle reads it."""

from __future__ import annotations

from itertools import pairwise
from typing import Self

from pydantic import Field, JsonValue, model_validator

from ..messages import Message


class Parameter(Message):
    """One key and value of an action's `actionParameters`."""

    key: str
    value: JsonValue


class Action(Message):
    """Something that the vehicle is told to do, at a node or at once."""

    action_id: str
    action_type: str
    action_parameters: tuple[Parameter, ...] = ()

    def parameter(self, key: str) -> JsonValue:
        return next((each.value for each in self.action_parameters if each.key == key), None)

    @property
    def duration(self) -> float | None:
        value = self.parameter("duration")
        return value if isinstance(value, int | float) else None


class NodePosition(Message):
    """Where a node is, and how near to it counts as having reached it."""

    x: float
    y: float
    map_id: str
    allowed_deviation: float = Field(0.0, alias="allowedDeviationXY")


class Node(Message):
    """A point on an order's path, with the actions to do there."""

    node_id: str
    sequence_id: int
    released: bool
    node_position: NodePosition | None = None
    actions: tuple[Action, ...]


class Edge(Message):
    """The stretch between two successive nodes of an order."""

    edge_id: str
    sequence_id: int
    released: bool
    start_node_id: str
    end_node_id: str
    max_speed: float | None = Field(None, gt=0)
    actions: tuple[Action, ...] = Field(max_length=0)  # these vehicles act only at nodes


class Order(Message):
    """A message on the `order` topic: a path of nodes and edges, of which the first part is released."""

    order_id: str
    order_update_id: int
    nodes: tuple[Node, ...] = Field(min_length=1)
    edges: tuple[Edge, ...]

    @model_validator(mode="after")
    def _is_a_path(self) -> Self:
        if not self.nodes[0].released or self.nodes[0].sequence_id % 2:
            raise ValueError("the first node must be released, and have an even sequenceId")
        for (start, end), edge in zip(pairwise(self.nodes), self.edges, strict=True):
            if (edge.start_node_id, edge.end_node_id) != (start.node_id, end.node_id):
                raise ValueError(f"edge {edge.edge_id} does not join its nodes")
            if (edge.sequence_id, end.sequence_id) != (start.sequence_id + 1, start.sequence_id + 2):
                raise ValueError(f"edge {edge.edge_id} is out of sequence")
            if edge.released != end.released or (end.released and not start.released):
                raise ValueError(f"edge {edge.edge_id} is not released like its nodes")
            if end.node_position is None:
                raise ValueError(f"node {end.node_id} has no position")
        return self


class InstantActions(Message):
    """A message on the `instantActions` topic: actions to do at once, apart from any order."""

    actions: tuple[Action, ...]
