"""Vehicles on a broker: a connection for each, so that each has its own last will, and one thread for all."""

from __future__ import annotations

import contextlib
import random
import selectors
import time
from collections.abc import Callable, Sequence
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.reasoncodes import ReasonCode

from orchestrator.model.fleet import Robot
from orchestrator.model.scenario import Scenario

from ..dialect import Dialect
from ..layout import Layout
from ..mqtt import client_for
from ..settings import NAME, Settings, read_options, read_settings
from .chassis import Build
from .vehicle import Vehicle

_FRAME = 0.02  # wall seconds, like the other two
_STATE_INTERVAL = 1.0
_RECONNECT_INTERVAL = 0.5


class Radio:
    """One simulated vehicle's MQTT client: it passes orders to the vehicle, and publishes what the vehicle says."""

    def __init__(self, vehicle: Vehicle, dialect: Dialect, settings: Settings) -> None:
        self.vehicle = vehicle
        self.dialect = dialect
        self.listening = False
        self.refusal: str | None = None
        self.state_at = self.connect_at = 0.0
        self.client = client_for(settings)
        self.client.will_set(dialect.topic("connection"), self._connection("CONNECTIONBROKEN"), qos=1, retain=True)
        self.client.on_connect = self._on_connect
        self.client.on_subscribe = self._on_subscribe
        self.client.on_message = self._on_message

    def speak(self, now: float) -> None:
        due = self.vehicle.due
        if "factsheet" in due:
            self._publish("factsheet", self.dialect.encode("factsheet", self.vehicle.factsheet()), retain=True)
        if "state" in due or now >= self.state_at:
            self.state_at = now + _STATE_INTERVAL
            self._publish("state", self.dialect.encode("state", self.vehicle.state()))
        due.clear()

    def sign_off(self) -> None:
        self.client.publish(self.dialect.topic("connection"), self._connection("OFFLINE"), qos=1, retain=True)

    def _publish(self, topic: str, payload: bytes, retain: bool = False) -> None:
        self.client.publish(self.dialect.topic(topic), payload, retain=retain)

    def _connection(self, state: str) -> bytes:
        return self.dialect.encode("connection", {"connectionState": state})

    def _on_connect(self, client: Client, _data: None, _flags: object, reason: ReasonCode, _more: object) -> None:
        if reason.is_failure:
            self.refusal = str(reason)
        else:
            client.subscribe([(self.dialect.topic(topic), 0) for topic in ("order", "instantActions")])

    def _on_subscribe(self, client: Client, *_: object) -> None:
        client.publish(self.dialect.topic("connection"), self._connection("ONLINE"), qos=1, retain=True)
        self.vehicle.due.update(("state", "factsheet"))
        self.listening = True

    def _on_message(self, _client: Client, _data: None, message: MQTTMessage) -> None:
        self.vehicle.receive(message.topic.rpartition("/")[2], bytes(message.payload))


def radios_for(scenario: Scenario, seed: int) -> list[Radio]:
    """One for each of the scenario's VDA 5050 robots, standing where the scenario says."""
    robots = [robot for robot in scenario.robots.values() if robot.adapter == NAME]
    if not robots:
        raise ValueError(f'robots: none has "adapter: {NAME}"')
    settings = read_settings(scenario.adapters.get(NAME, {}), scenario)
    layout = Layout(scenario.site, settings)
    if unplaced := [region for region in scenario.site.regions if layout.point(region) is None]:
        raise ValueError(f"regions.{unplaced[0]}: simulated robots need its x and y")

    def radio(robot: Robot) -> Radio:
        speed, start = scenario.robot_types[robot.type].speed, layout.point(robot.at)
        assert start is not None
        vehicle = Vehicle(Build(speed, acceleration=max(0.5, speed / 2)), start, random.Random(f"{seed}/{robot.name}"))
        return Radio(vehicle, Dialect(settings.prefix, read_options(robot)), settings)

    return [radio(robot) for robot in robots]


class Fleet:
    """Advances all the simulated vehicles, and serves their sockets, on one thread.

    Paho's own loop wants a thread for each client, and `select`, which fails beyond 1024 open files.
    """

    def __init__(self, radios: Sequence[Radio], speed: float) -> None:
        self.radios = list(radios)
        self._speed = speed
        self._selector = selectors.DefaultSelector()
        for radio in radios:
            radio.client.on_socket_close = self._forget

    def run(self, ready: Callable[[], None], wanted: Callable[[], bool] = lambda: True) -> None:
        """Raises `ValueError` if the broker cannot be had at the start. Later outages are ridden out."""
        try:
            self._join()
            ready()
            then = time.monotonic()
            while wanted():
                self._listen(then + _FRAME)
                now = time.monotonic()
                for radio in self.radios:
                    # An overloaded machine slows the robots down: catching up would only put it further behind.
                    radio.vehicle.advance(min(now - then, 10 * _FRAME) * self._speed)
                    self._tend(radio, now)
                then = now
        finally:
            self._leave()

    def _join(self) -> None:
        deadline = time.monotonic() + 30
        for radio in self.radios:
            place = f"the broker at {radio.client.host}:{radio.client.port}"
            try:
                self._connect(radio)
            except OSError as error:
                raise ValueError(f"cannot reach {place}: {error}") from error
        while not all(radio.listening for radio in self.radios):
            self._listen(time.monotonic() + _FRAME)
            refusal = next((radio.refusal for radio in self.radios if radio.refusal), None)
            if refusal or time.monotonic() > deadline or not all(radio.client.socket() for radio in self.radios):
                raise ValueError(f"{place} does not let the robots in: {refusal or 'no answer in MQTT'}")
        now = time.monotonic()
        for index, radio in enumerate(self.radios):
            radio.speak(now)
            radio.state_at = now + _STATE_INTERVAL * index / len(self.radios)  # real vehicles keep no common beat

    def _connect(self, radio: Radio) -> None:
        radio.client.reconnect()
        connection: Any = radio.client.socket()
        if connection:
            self._selector.register(connection, selectors.EVENT_READ, radio.client)

    def _forget(self, _client: Client, _data: None, connection: Any) -> None:
        with contextlib.suppress(KeyError):
            self._selector.unregister(connection)

    def _listen(self, until: float) -> None:
        while True:
            for key, _ in self._selector.select(max(0.0, until - time.monotonic())):
                client: Client = key.data
                client.loop_read()
                if client.want_write():
                    client.loop_write()
            if time.monotonic() >= until:
                return

    def _tend(self, radio: Radio, now: float) -> None:
        if radio.client.socket() is None:
            if now >= radio.connect_at:
                radio.connect_at = now + _RECONNECT_INTERVAL
                with contextlib.suppress(OSError):
                    self._connect(radio)
        elif radio.vehicle.due or now >= radio.state_at:
            radio.speak(now)
            radio.client.loop_misc()

    def _leave(self) -> None:
        for radio in self.radios:
            radio.sign_off()
        self._listen(time.monotonic() + 5 * _FRAME)
        for radio in self.radios:
            radio.client.disconnect()
        self._selector.close()
