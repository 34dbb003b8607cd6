"""One order, from its first message until the vehicle has carried it out, refused it or dropped it.

An order holds either lanes or one action, and has no horizon. So an update never stitches at a node with an action,
a vehicle has nowhere to go after a failed action, and nothing is released that the engine has not commanded.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .dialect import Action, Node, Point
from .link import Link
from .messages import Error, State


@dataclass(frozen=True)
class Leg:
    """An edge and the node at its end."""

    edge: str
    node: str
    point: Point | None
    command: int | None = None  # the drive that is done on arrival
    action: Action | None = None
    speed_limit: float | None = None


@dataclass
class _Unconfirmed:
    """An order message that no state has acknowledged yet, with what is needed to resend it or see it refused."""

    nodes: list[Node]
    old_errors: tuple[Error, ...]
    since: float
    sent_at: float
    headers: set[str]


class Order:
    """A VDA 5050 order as the master control tracks it: its updates, their acknowledgement, and its progress."""

    def __init__(self, link: Link, order_id: str, start: Node, legs: Sequence[Leg], now: float) -> None:
        self.id = order_id
        self.accepted = False
        self.acts = any(leg.action for leg in legs)
        self.extensible = not self.acts
        self.old_errors = link.state.errors if link.state else ()  # they are not its doing
        self._link = link
        self._update = -1
        self._nodes = [start]  # the last one reached, and those to come
        self._drives: dict[int, int] = {}  # by the sequence id of the node at which each ends
        self._unconfirmed: _Unconfirmed | None = None
        self.extend(legs, now)

    @property
    def confirmed(self) -> bool:
        """Whether its latest message is known to have arrived. The next update must wait, or it might not stitch."""
        return self._unconfirmed is None

    @property
    def drives(self) -> int:
        """How many of its drives are not done."""
        return len(self._drives)

    def extend(self, legs: Sequence[Leg], now: float) -> None:
        nodes = [self._nodes[-1]]
        for leg in legs:
            nodes.append(Node(leg.node, nodes[-1].sequence + 2, leg.point, leg.edge, leg.action, leg.speed_limit))
            if leg.command is not None:
                self._drives[nodes[-1].sequence] = leg.command
        self._nodes += nodes[1:]
        self._update += 1
        header = self._link.order(self.id, self._update, nodes, now)
        old_errors = self._link.state.errors if self._link.state else ()
        self._unconfirmed = _Unconfirmed(nodes, old_errors, now, now, {str(header)})

    def resend(self, now: float) -> None:
        waiting = self._unconfirmed
        if waiting and now - waiting.sent_at >= self._link.settings.resend and self._link.may_order(now):
            waiting.sent_at = now
            waiting.headers.add(str(self._link.order(self.id, self._update, waiting.nodes, now, again=True)))

    def confirm(self, state: State, now: float) -> float | None:
        """The seconds that its latest message took, if this is the first state to echo it."""
        if self._unconfirmed is None or state.order_id != self.id or state.order_update_id < self._update:
            return None
        since, self._unconfirmed, self.accepted = self._unconfirmed.since, None, True
        return now - since

    def reached(self, state: State) -> int:
        """How many more of its drives this state shows to be done."""
        sequence = state.last_node_sequence_id
        if state.order_id != self.id or all((n.id, n.sequence) != (state.last_node_id, sequence) for n in self._nodes):
            return 0
        # A vehicle may echo a new order while its last node is still the previous order's.
        if any(node.sequence_id <= sequence for node in state.node_states):
            return 0
        before = len(self._drives)
        self._nodes = [node for node in self._nodes if node.sequence >= sequence]
        self._drives = {end: command for end, command in self._drives.items() if end > sequence}
        return before - len(self._drives)

    def rejection(self, state: State) -> Error | None:
        """Warnings linger, so only one that is new and refers to the latest message counts."""
        waiting = self._unconfirmed
        if waiting is None:
            return None
        return next((e for e in state.errors if e not in waiting.old_errors and self._is_about(e, waiting)), None)

    def _is_about(self, error: Error, waiting: _Unconfirmed) -> bool:
        about = error.references
        if "orderId" in about:
            return about["orderId"] == self.id and about.get("orderUpdateId") in (None, str(self._update))
        if "actionId" in about:
            return any(node.action and node.action.id == about["actionId"] for node in waiting.nodes)
        return about.get("headerId") in waiting.headers and about.get("topic", "order").endswith("order")

    def withdraw(self) -> None:
        """Its latest update was rejected. The vehicle drives what it has, and the rest needs a new order."""
        assert self._unconfirmed is not None
        stitch = self._unconfirmed.nodes[0].sequence
        self._nodes = [node for node in self._nodes if node.sequence <= stitch]
        self._drives = {end: command for end, command in self._drives.items() if end <= stitch}
        self._update, self._unconfirmed, self.extensible = self._update - 1, None, False

    def ignored(self, now: float) -> bool:
        """Whether a vehicle that is in touch has let its latest message go unanswered for too long."""
        waiting = self._unconfirmed
        if waiting is None:
            return False
        patience = self._link.settings.state_timeout
        return now - waiting.since > patience and len(waiting.headers) * self._link.settings.resend > patience / 2

    def dropped(self, state: State) -> bool:
        """Whether the vehicle has forgotten it, or come to rest short of its end."""
        if not self.accepted:
            return False
        at_rest = not (self._link.busy or state.driving or state.edge_states)
        return state.order_id != self.id or (self.confirmed and state.order_update_id == self._update and at_rest)
