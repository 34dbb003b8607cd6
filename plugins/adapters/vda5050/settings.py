"""What a scenario says of the broker and of each vehicle."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Annotated, Any, Literal, TypeVar
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, FilePath, JsonValue, ValidationError, field_validator

from orchestrator.model.commands import Perform
from orchestrator.model.fleet import Robot
from orchestrator.model.scenario import Scenario

NAME = "vda5050"

Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
Text = Annotated[str, Field(min_length=1)]
Stage = Literal["load", "unload"]

_PLACEHOLDERS = ("$action", "$behavior", "$object", "$region", "$robot", "$run", "$seconds", "$stage")
_STAGE_TYPES = {"load": "pick", "unload": "drop"}
_WRONG_TYPES: tuple[tuple[Stage, str], ...] = (("load", "drop"), ("unload", "pick"))
_DEFAULT_PARAMETERS: Mapping[str, JsonValue] = {"duration": "$seconds", "loadId": "$object"}
_TOPIC_LEVEL = re.compile(r"[^/+#$\x00-\x1f\x7f-\x9f]+")


class _Strict(BaseModel):
    """The base of the settings models: immutable, with unknown keys refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)


class Tls(_Strict):
    """The certificate files for a connection to an `mqtts://` broker."""

    ca: FilePath | None = None  # the system's authorities, if left out
    certificate: FilePath | None = None
    key: FilePath | None = None


class ActionMapping(_Strict):
    """The VDA 5050 action type and parameters to send for some of the scenario's actions.

    It applies to every action that matches those of `robot_type`, `behavior`, `action` and `stage` that are given.
    """

    robot_type: str | None = None
    behavior: str | None = None
    action: str | None = None
    stage: Stage | None = None
    type: Text | None = None
    parameters: Mapping[str, JsonValue] = _DEFAULT_PARAMETERS

    @field_validator("parameters")
    @classmethod
    def _known_placeholders(cls, parameters: Mapping[str, JsonValue]) -> Mapping[str, JsonValue]:
        for value in parameters.values():
            if isinstance(value, str) and re.match(r"\$(?!\$)", value) and value not in _PLACEHOLDERS:
                raise ValueError(f'"{value}" is none of {", ".join(_PLACEHOLDERS)}; write $$ for a dollar sign')
        return parameters

    def matches(self, robot_type: str, command: Perform) -> bool:
        pairs = (self.robot_type, robot_type), (self.behavior, command.behavior), (self.action, command.action)
        return self.stage in (None, command.stage) and all(wanted in (None, actual) for wanted, actual in pairs)

    def action_type(self, command: Perform) -> str:
        return self.type or (_STAGE_TYPES[command.stage] if command.stage else command.action)

    def filled(self, command: Perform) -> dict[str, JsonValue]:
        """The parameters for this command. One without a value, such as `$object` for none, is left out."""
        values = {key: _fill(value, command) for key, value in self.parameters.items()}
        return {key: value for key, value in values.items() if value is not None}


def _fill(value: JsonValue, command: Perform) -> JsonValue:
    if not isinstance(value, str) or not value.startswith("$"):
        return value
    return value[1:] if value.startswith("$$") else getattr(command, value[1:])


class Settings(_Strict):
    """The scenario's `adapters.vda5050`: the broker, timeouts, and how regions and actions are named to vehicles."""

    broker: str
    username: str | None = None
    tls: Tls | None = None
    prefix: str = "uagv/v2"
    lookahead: int = Field(2, ge=0, le=20)
    resend: Positive = 2.0  # like `state_timeout`, in wall seconds, whatever `--speed` is
    state_timeout: Positive = 45.0  # a healthy vehicle may be silent for 30 s
    tolerance: Positive = 0.5
    reach: Positive = 3.0
    nodes: Mapping[str, Text] = {}
    maps: Mapping[str, Text] = {}
    actions: tuple[ActionMapping, ...] = ()

    @field_validator("broker")
    @classmethod
    def _mqtt_url(cls, broker: str) -> str:
        with suppress(ValueError):  # its message could quote a password
            url = urlsplit(broker)
            if url.scheme in ("mqtt", "mqtts") and url.hostname and url.port != 0 and not url.path.strip("/"):
                url.hostname.encode("idna")
                return broker
        raise ValueError("expected mqtt://HOST:PORT or mqtts://HOST:PORT")

    @field_validator("prefix")
    @classmethod
    def _topic_levels(cls, prefix: str) -> str:
        return "/".join(map(_topic_level, prefix.split("/")))

    def mapping(self, robot_type: str, command: Perform) -> ActionMapping:
        return next((entry for entry in self.actions if entry.matches(robot_type, command)), ActionMapping())


class Options(_Strict):
    """One robot's `options`: which vehicle it is, and which version and profile of the protocol it speaks."""

    manufacturer: str
    serial: str
    version: Literal["2.0.0", "2.1.0"] = "2.1.0"
    profile: Literal["standard", "vda-5050-lib"] = "standard"

    @field_validator("manufacturer", "serial")
    @classmethod
    def _one_level(cls, level: str) -> str:
        return _topic_level(level)


def _topic_level(level: str) -> str:
    if not _TOPIC_LEVEL.fullmatch(level):
        raise ValueError("it is a level of an MQTT topic, so it cannot be empty or hold / + # $ or a control character")
    return level


def read_settings(given: Mapping[str, Any], scenario: Scenario) -> Settings:
    """Raises `ValueError`, naming the key at fault."""
    place = f"adapters.{NAME}"
    settings = _read(Settings, given, place)
    regions, types = scenario.site.regions, scenario.robot_types
    references: list[tuple[str, str, Collection[str | None], Collection[str]]] = [
        ("nodes", "region", set(settings.nodes), set(regions)),
        ("maps", "map", set(settings.maps), {region.map for region in regions.values()}),
        ("actions", "robot type", {entry.robot_type for entry in settings.actions}, set(types)),
        ("actions", "behaviour", {entry.behavior for entry in settings.actions}, set(scenario.behaviors)),
        ("actions", "action", {e.action for e in settings.actions}, {a for t in types.values() for a in t.actions}),
    ]
    for key, kind, named, known in references:
        if unknown := sorted(name for name in named if name is not None and name not in known):
            raise ValueError(f'{place}.{key}: unknown {kind} "{unknown[0]}"')
    for index, entry in enumerate(settings.actions):
        if entry.stage and entry.behavior and scenario.behaviors[entry.behavior].unload is None:
            raise ValueError(f'{place}.actions.{index}.stage: the behaviour "{entry.behavior}" has no `unload`')
    if len({settings.nodes.get(region, region) for region in regions}) < len(regions):
        raise ValueError(f"{place}.nodes: two regions have the same nodeId")
    if settings.tls and not settings.broker.lower().startswith("mqtts:"):
        raise ValueError(f"{place}.tls: it applies only to a broker whose URL begins with mqtts://")
    return settings


def reversed_stages(settings: Settings, scenario: Scenario) -> Iterator[str]:
    """A warning for each delivery that is mapped to `pick` at its destination, or to `drop` at its origin.

    That is what comes of giving a behaviour `unload` and leaving its entry without a `stage`.
    """
    deliveries = [(name, one) for name, one in scenario.behaviors.items() if one.unload is not None]
    for (name, behavior), (robot_type, kind) in product(deliveries, scenario.robot_types.items()):
        for action, (stage, wrong) in product(sorted(behavior.needs.keys() & kind.actions), _WRONG_TYPES):
            command = Perform(0, "", "", name, action, None, "", 0.0, stage)
            entry = settings.mapping(robot_type, command)
            if entry.type == wrong and not entry.stage:
                place = f"adapters.{NAME}.actions.{settings.actions.index(entry)}"
                yield f'{place}: a {robot_type} is told to "{wrong}" when it is to {stage} in "{name}"; add a `stage`'


def read_options(robot: Robot) -> Options:
    """Raises `ValueError`, naming the key at fault."""
    return _read(Options, {"serial": robot.name, **robot.options}, f"robots.{robot.name}.options")


_Model = TypeVar("_Model", bound=BaseModel)


def _read(model: type[_Model], given: Mapping[str, Any], place: str) -> _Model:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join([place, *map(str, first["loc"])])
        # Not chained: pydantic's own text repeats the input, which may hold a password.
        raise ValueError(f"{where}: {first['msg'].removeprefix('Value error, ')}") from None
