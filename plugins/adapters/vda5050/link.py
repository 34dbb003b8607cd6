"""Messages to and from one vehicle, any of which may be lost, late or repeated."""

from __future__ import annotations

import math
import secrets
from collections.abc import Callable, Sequence
from itertools import count

from orchestrator.model.adapter import Traffic

from .dialect import Action, Dialect, Json, Node
from .messages import ENDED, Factsheet, State
from .settings import Settings

Publish = Callable[[str, bytes, Traffic], None]

_ASIDE = "aside-"  # begins the id of an instant action that has no bearing on orders
_FACTSHEET_REQUESTS = 3


class Link:
    """Sends to one vehicle, and keeps its latest state and factsheet. Times are wall seconds from any origin."""

    def __init__(self, dialect: Dialect, settings: Settings, publish: Publish, now: float) -> None:
        self.settings = settings
        self.state: State | None = None  # None while the vehicle is out of touch
        self.heard_at = now
        self.factsheet = Factsheet.model_validate({})
        self._dialect = dialect
        self._publish = publish
        self._waiting_since = now
        self._asked_at = self._ordered_at = -math.inf
        self._factsheet_requests = _FACTSHEET_REQUESTS
        self._action_ids = map(f"{secrets.token_hex(3)}-{{}}".format, count(1))

    @property
    def busy(self) -> bool:
        """Whether the vehicle would refuse a new order because of another."""
        if self.state is None:
            return False
        actions = (each for each in self.state.action_states if not each.action_id.startswith(_ASIDE))
        return bool(self.state.node_states) or any(each.action_status not in ENDED for each in actions)

    def hear(self, state: State, now: float) -> bool:
        """Take in a state, unless a newer one has overtaken it."""
        # A reboot lowers the header too, and a corrected clock the timestamp. Only a late message lowers both.
        if self.state and state.header_id < self.state.header_id and state.timestamp <= self.state.timestamp:
            return False
        self.state, self.heard_at, self._waiting_since = state, now, now
        return True

    def learn(self, factsheet: Factsheet) -> None:
        self.factsheet, self._factsheet_requests = factsheet, 0

    def renew(self, now: float) -> None:
        """One end has connected afresh, so what the vehicle last said may be long out of date."""
        self.state, self._waiting_since, self._asked_at = None, now, -math.inf

    def silent(self, now: float) -> bool:
        return now - self._waiting_since > self.settings.state_timeout

    def poll(self, now: float, urgent: bool) -> None:
        """Ask for a state when one is overdue: a vehicle need not repeat a lost one for half a minute."""
        settings = self.settings
        pause = settings.state_timeout if self.silent(now) else 2 * settings.resend
        if now - self._asked_at < pause or (self.state and not self.state.obedient):
            return
        if self.state is None or now - self.heard_at > (pause if urgent else 0.75 * settings.state_timeout):
            self._asked_at = now
            self.instant("stateRequest")
        elif self._factsheet_requests:
            self._asked_at, self._factsheet_requests = now, self._factsheet_requests - 1
            self.instant("factsheetRequest")

    def may_order(self, now: float) -> bool:
        return now - self._ordered_at >= self.factsheet.order_interval

    def order(self, order_id: str, update: int, nodes: Sequence[Node], now: float, again: bool = False) -> int:
        """Returns the message's header id, by which a vehicle may refer to it."""
        self._ordered_at = now
        self._send("order", self._dialect.order(order_id, update, nodes, self.settings.tolerance), again)
        return self._dialect.last_header("order")

    def instant(self, action_type: str, again: bool = False) -> str:
        """Returns the action's id."""
        action_id = ("" if action_type == "cancelOrder" else _ASIDE) + next(self._action_ids)
        self._send("instantActions", self._dialect.instant(Action(action_id, action_type)), again)
        return action_id

    def _send(self, topic: str, body: Json, again: bool) -> None:
        self._publish(self._dialect.topic(topic), self._dialect.encode(topic, body), "resent" if again else "sent")
