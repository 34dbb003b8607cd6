"""Instant actions that must take effect, and so are repeated until they do, a bounded number of times."""

from __future__ import annotations

import math

from .dialect import Node
from .link import Link
from .messages import ENDED, State

ATTEMPTS = 5


class Request:
    """An instant action that is resent at intervals, until the vehicle has ignored it `ATTEMPTS` times."""

    def __init__(self, link: Link, action_type: str) -> None:
        self._link = link
        self._type = action_type
        self._ids: list[str] = []
        self._sent_at = -math.inf
        self._ignored = 0

    @property
    def exhausted(self) -> bool:
        return self._ignored >= ATTEMPTS

    def press(self, now: float) -> bool:
        """Send it if that is due, and say whether it was."""
        if self.exhausted or now - self._sent_at < self._link.settings.resend:
            return False
        if self._ids and self._link.heard_at >= self._sent_at:  # an attempt counts only if the vehicle is in touch
            self._ignored += 1
        if self.exhausted:
            return False
        self._ids.append(self._link.instant(self._type, again=bool(self._ids)))
        self._sent_at = now
        return True


class Cancellation(Request):
    """A `cancelOrder` that is repeated until the vehicle has no order, whoever gave it."""

    def __init__(self, link: Link) -> None:
        super().__init__(link, "cancelOrder")

    def settle(self, state: State, now: float) -> bool:
        """Carry on, and say whether the vehicle is at rest, with no order that could still reach it."""
        statuses = [each.action_status for each in state.action_states if each.action_id in self._ids]
        if any(status not in ENDED for status in statuses):
            return False
        answered = bool(statuses) or any(map(state.errors_about, self._ids))  # such as noOrderToCancel
        if (answered or self.exhausted) and not self._link.busy:
            return True
        if self.press(now) and self._ignored:
            self._trim(state, now)
        return False

    def _trim(self, state: State, now: float) -> None:
        """Some vehicles keep a horizon through a cancel. An update that ends at their last node deletes it."""
        if state.node_states and not any(node.released for node in state.node_states):
            last = Node(state.last_node_id, state.last_node_sequence_id)
            self._link.order(state.order_id, state.order_update_id + 1, [last], now)
