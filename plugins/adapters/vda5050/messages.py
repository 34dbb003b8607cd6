"""What a vehicle says. Only the fields that are used are read, so a flaw elsewhere in a message costs nothing."""

from __future__ import annotations

from collections.abc import Collection
from typing import Literal

from pydantic import AliasPath, BaseModel, ConfigDict, Field
from pydantic.alias_generators import to_camel

ENDED = ("FINISHED", "FAILED")


class Message(BaseModel):
    """The base of incoming messages and their parts: immutable, with camelCase keys."""

    model_config = ConfigDict(alias_generator=to_camel, frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


class Connection(Message):
    """A message on the `connection` topic: whether the vehicle is connected to the broker."""

    connection_state: Literal["ONLINE", "OFFLINE", "CONNECTIONBROKEN"]


class NodeState(Message):
    """A node of its order that the vehicle has yet to reach."""

    node_id: str
    sequence_id: int
    released: bool


class EdgeState(Message):
    """An edge of its order that the vehicle has yet to finish."""

    edge_id: str


class ActionState(Message):
    """How far the vehicle has got with one action."""

    action_id: str
    action_status: str
    result_description: str | None = None


class Position(Message):
    """A state's `agvPosition`: where the vehicle believes itself to be."""

    x: float = Field(ge=-1e9, le=1e9)
    y: float = Field(ge=-1e9, le=1e9)
    theta: float | None = None
    map_id: str
    position_initialized: bool = True


class Reference(Message):
    """A key and value that say what an error is about, such as an `orderId`."""

    reference_key: str
    reference_value: str


class Error(Message):
    """A warning or a fatal error that a vehicle lists in its state."""

    error_type: str
    error_level: str
    error_description: str | None = None
    error_hint: str | None = None
    error_references: tuple[Reference, ...] | None = None

    @property
    def references(self) -> dict[str, str]:
        return {each.reference_key: each.reference_value for each in self.error_references or ()}

    def __str__(self) -> str:
        words = f"{self.error_type}: {self.error_description}" if self.error_description else self.error_type
        return f"{words} ({self.error_hint})" if self.error_hint else words


class State(Message):
    """A message on the `state` topic: the vehicle's progress with its order, its position and its errors."""

    header_id: int
    timestamp: str
    order_id: str
    order_update_id: int
    last_node_id: str
    last_node_sequence_id: int
    node_states: tuple[NodeState, ...]
    edge_states: tuple[EdgeState, ...]
    action_states: tuple[ActionState, ...]
    errors: tuple[Error, ...]
    driving: bool
    operating_mode: str
    paused: bool | None = None
    agv_position: Position | None = None
    battery: float | None = Field(None, validation_alias=AliasPath("batteryState", "batteryCharge"))
    e_stop: str = Field("NONE", validation_alias=AliasPath("safetyState", "eStop"))
    field_violation: bool = Field(False, validation_alias=AliasPath("safetyState", "fieldViolation"))

    @property
    def obedient(self) -> bool:
        """In any other mode a master control must send it nothing."""
        return self.operating_mode in ("AUTOMATIC", "SEMIAUTOMATIC")

    @property
    def held(self) -> bool:
        """It is stopped for now, and may refuse an order."""
        return bool(self.paused) or self.field_violation or self.e_stop != "NONE"

    @property
    def fault(self) -> str | None:
        """Why it needs a person, if it does."""
        if not self.obedient:
            return f"it is in {self.operating_mode} mode"
        if fatal := next((error for error in self.errors if error.error_level == "FATAL"), None):
            return str(fatal)
        if self.e_stop in ("MANUAL", "REMOTE"):
            return "its emergency stop is engaged"
        if self.agv_position and not self.agv_position.position_initialized:
            return "it does not know its position"
        return None

    def action(self, action_id: str) -> ActionState | None:
        return next((each for each in reversed(self.action_states) if each.action_id == action_id), None)

    def errors_about(self, action_id: str) -> list[Error]:
        return [error for error in self.errors if action_id in error.references.values()]

    def why_failed(self, action: ActionState, old_errors: Collection[Error]) -> str:
        """All that the vehicle says of a failed action. Not every vehicle refers to it, so new errors may stand in."""
        errors = self.errors_about(action.action_id)
        errors = errors or [e for e in self.errors if e not in old_errors and "actionId" not in e.references]
        said = dict.fromkeys(map(str, errors))
        result = (action.result_description or "").strip()
        if result and not any(result in words for words in said):
            said = {result: None, **said}
        return "; ".join(said) or "the action failed"


class _Supported(Message):
    """An action type that a vehicle's factsheet lists."""

    action_type: str


class Factsheet(Message):
    """A message on the `factsheet` topic: the vehicle's limits and actions. Zero or empty means none is stated."""

    order_interval: float = Field(0, ge=0, validation_alias=AliasPath("protocolLimits", "timing", "minOrderInterval"))
    order_nodes: int = Field(0, ge=0, validation_alias=AliasPath("protocolLimits", "maxArrayLens", "order.nodes"))
    actions: tuple[_Supported, ...] = Field((), validation_alias=AliasPath("protocolFeatures", "agvActions"))

    def lacks(self, action_type: str) -> bool:
        return bool(self.actions) and all(each.action_type != action_type for each in self.actions)
