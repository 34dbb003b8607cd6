"""The adapter: one connection to the broker, and a controller for each vehicle."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Iterable

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.reasoncodes import ReasonCode
from pydantic import ValidationError

from orchestrator.model.adapter import AdapterContext, Traffic
from orchestrator.model.commands import Command
from orchestrator.model.fleet import Robot

from .controller import VehicleController
from .dialect import Dialect
from .layout import Layout
from .link import Link
from .messages import Connection, Factsheet, State
from .mqtt import client_for
from .settings import read_options, read_settings, reversed_stages

log = logging.getLogger("posetfleet.vda5050")

_TOPICS: dict[str, type[State | Connection | Factsheet]] = {
    "connection": Connection,
    "factsheet": Factsheet,
    "state": State,
}


class MasterControl:
    """The VDA 5050 adapter: it passes commands and MQTT messages to each vehicle's controller.

    The daemon's thread, paho's and a timer all call the controllers, under one lock. Only the first publishes. The
    daemon holds that thread back whenever another daemon may be in charge.
    """

    def __init__(self, context: AdapterContext) -> None:
        self._context = context
        self._settings = read_settings(context.settings, context.scenario)
        for warning in reversed_stages(self._settings, context.scenario):
            log.warning("%s", warning)
        self.lookahead = self._settings.lookahead
        self._layout = Layout(context.scenario.site, self._settings)
        self._controllers: dict[str, VehicleController] = {}  # by address, which is what a vehicle's topics begin with
        self._addresses: dict[str, str] = {}  # by robot
        self._complaints: dict[str, str] = {}  # the last one logged about each topic, and about the broker
        self._outbox: list[tuple[str, bytes, Traffic]] = []
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._client = client_for(self._settings)
        self._client.on_connect = self._on_connect
        self._client.on_connect_fail = lambda *_: self._complain("broker", "unreachable, or its TLS is not trusted")
        self._client.on_disconnect = lambda *_: self._complain("connection", "lost")
        self._client.on_subscribe = self._on_subscribe
        self._client.on_message = self._on_message
        self._client.enable_logger(log.getChild("mqtt"))
        self._client.suppress_exceptions = True  # they are logged: one vehicle must not cost the others their thread
        self._client.reconnect_delay_set(1, 4)
        self._client.loop_start()
        threading.Thread(target=self._keep_time, name="vda5050-timer", daemon=True).start()

    def attach(self, robot: Robot) -> None:
        dialect = Dialect(self._settings.prefix, read_options(robot))
        with self._lock:
            for other, address in self._addresses.items():
                if address == dialect.address and other != robot.name:
                    raise ValueError(f"robots.{robot.name}.options: {other} has the same manufacturer and serial")
            link = Link(dialect, self._settings, self._post, time.monotonic())
            self._addresses[robot.name] = dialect.address
            controller = self._controllers[dialect.address] = VehicleController(
                robot, link, self._layout, self._context
            )
            if self._client.is_connected():
                self._subscribe([dialect.address])
                controller.advance(time.monotonic())

    def detach(self, robot: str) -> None:
        with self._lock:
            self._controllers[self._addresses.pop(robot)].retire(time.monotonic())

    def send(self, command: Command) -> None:
        with self._lock:
            self._controllers[self._addresses[command.robot]].command(command, time.monotonic())
        self._publish()  # a `Stop` may be the last call before `close`

    def pause(self, robot: str, paused: bool) -> None:
        with self._lock:
            self._controllers[self._addresses[robot]].pause(paused, time.monotonic())

    def placed(self, robot: str, region: str) -> None:
        with self._lock:
            self._controllers[self._addresses[robot]].placed(region, time.monotonic())

    def close(self) -> None:
        with self._lock:
            self._closed.set()
        self._client.disable_logger()  # it complains if there is no connection to end
        # This ends paho's thread. Joining it could take as long as an attempt to reach a dead broker.
        self._client.disconnect()

    def _post(self, topic: str, payload: bytes, kind: Traffic) -> None:
        if self._client.is_connected():
            self._outbox.append((topic, payload, kind))
            if len(self._outbox) == 1:
                self._context.clock.call_later(0, self._publish)

    def _publish(self) -> None:
        with self._lock:
            outbox, self._outbox = self._outbox, []
        for topic, payload, kind in outbox:
            if not self._closed.is_set():
                self._client.publish(topic, payload)
                self._context.count(kind)

    def _subscribe(self, addresses: Iterable[str]) -> None:
        # No wildcards: other fleets may share the broker, and some brokers lose retained messages under them.
        for address in addresses:
            self._client.subscribe([(f"{address}/{topic}", int(topic == "connection")) for topic in _TOPICS])

    def _on_connect(self, client: Client, _data: None, _flags: object, reason: ReasonCode, _more: object) -> None:
        if reason.is_failure:
            self._complain("broker", f"it refuses the connection: {reason}")
            return
        with self._lock:
            if self._closed.is_set():
                client.disconnect()
                return
            self._complaints.clear()
            self._subscribe(self._controllers)
            for controller in self._controllers.values():
                controller.reconnected(time.monotonic())
                controller.advance(time.monotonic())

    def _on_subscribe(self, _client: Client, _data: None, _id: int, reasons: list[ReasonCode], _more: object) -> None:
        if any(reason.is_failure for reason in reasons):
            self._complain("broker", "it refuses a subscription to a vehicle's topics")

    def _on_message(self, _client: Client, _data: None, received: MQTTMessage) -> None:
        address, _, topic = received.topic.rpartition("/")
        if not received.payload or (received.retain and topic == "state"):  # erased, or of any age
            return
        self._context.count("received")
        try:
            message = _TOPICS[topic].model_validate_json(received.payload)
        except ValidationError as error:
            self._context.count("malformed")
            first = error.errors()[0]
            self._complain(received.topic, f"malformed: {'.'.join(map(str, first['loc']))} {first['msg']}")
            return
        with self._lock:
            if address in self._controllers and not self._closed.is_set():
                self._controllers[address].hear(message, time.monotonic())

    def _keep_time(self) -> None:
        while not self._closed.wait(min(0.5, self._settings.resend / 2)):
            for address in list(self._controllers):
                try:
                    self._tick(address)
                except Exception:
                    log.exception("%s: cannot be advanced", address)

    def _tick(self, address: str) -> None:
        with self._lock:
            if self._closed.is_set():
                return
            self._controllers[address].advance(time.monotonic())
            if self._controllers[address].dismissed:
                del self._controllers[address]
                self._client.unsubscribe([f"{address}/{topic}" for topic in _TOPICS])

    def _complain(self, subject: str, complaint: str) -> None:
        if self._complaints.get(subject) != complaint and not self._closed.is_set():
            self._complaints[subject] = complaint
            log.warning("MQTT %s:%s: %s: %s", self._client.host, self._client.port, subject, complaint)
