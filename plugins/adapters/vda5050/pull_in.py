"""Bringing a failed vehicle that is well again from the middle of a lane to its end.

The engine knows recovered robots only in regions, so it would free the lane while the vehicle is still on it.
"""

from __future__ import annotations

import secrets

from orchestrator.model.fleet import RobotType

from .dialect import Node
from .layout import Fix, Layout
from .link import Link
from .messages import State
from .order import Leg, Order

_ATTEMPTS = 3


class PullIn:
    """The order, if one is under way, that takes a vehicle to a node before it is reported as recovered."""

    def __init__(self, link: Link, layout: Layout) -> None:
        self.order: Order | None = None
        self._link, self._layout = link, layout
        self._attempts = 0

    @property
    def exhausted(self) -> bool:
        return self._attempts >= _ATTEMPTS

    def begin(self, fix: Fix, kind: RobotType, now: float) -> None:
        self._attempts += 1
        name, layout = f"pull-in-{secrets.token_hex(3)}", self._layout
        limit = layout.approach_limit(fix, kind)
        leg = Leg(name, layout.node_id(fix.region), layout.point(fix.region), speed_limit=limit)
        self.order = Order(self._link, name, Node(f"{name}.start", 0, fix.off_node), [leg], now)

    def pursue(self, state: State, now: float) -> bool:
        """Carry on, and say whether the vehicle is still at it."""
        if order := self.order:
            order.confirm(state, now)
            if order.dropped(state) or order.rejection(state) or order.ignored(now):
                self.order = None
            elif not state.held:
                order.resend(now)
        return self.order is not None

    def reset(self) -> None:
        self.order, self._attempts = None, 0
