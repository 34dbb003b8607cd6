"""The simulated robots as `posetfleet robots` and `posetfleet demo --mqtt` use them."""

from __future__ import annotations

import multiprocessing
import signal
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from multiprocessing.connection import Connection

from iotcore import Broker

from orchestrator.model.scenario import Scenario

from ..settings import NAME
from .fleet import Fleet, radios_for


class DifferentialDrives:
    """The emulator plugin that plays a scenario's VDA 5050 robots as simulated vehicles over MQTT."""

    def play(self, scenario: Scenario, speed: float, seed: int, ready: Callable[[int], None]) -> None:
        radios = radios_for(scenario, seed)
        Fleet(radios, speed).run(lambda: ready(len(radios)))

    @contextmanager
    def stage(self, scenario: Scenario, speed: float) -> Iterator[Scenario]:
        with embedded_broker() as broker:
            staged = on_broker(scenario, f"mqtt://127.0.0.1:{broker.port}")
            context = multiprocessing.get_context("spawn")
            ours, theirs = context.Pipe()
            robots = context.Process(target=_play_until_hung_up, args=(staged, speed, theirs), daemon=True)
            robots.start()
            theirs.close()
            try:
                if (fault := ours.recv()) is not None:
                    raise ValueError(fault)
                yield staged
            finally:
                ours.close()
                robots.join(5)


def embedded_broker(port: int = 0) -> Broker:
    """On loopback only, and by default on a free port. It runs while it is entered as a context manager."""
    if not port:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
    return Broker(port=port, listen="127.0.0.1", max_payload_size=1 << 20)


def on_broker(scenario: Scenario, url: str) -> Scenario:
    """The scenario with every robot a vehicle on this broker."""
    robots = {
        name: replace(robot, adapter=NAME, options={"manufacturer": "posetfleet", "serial": name})
        for name, robot in scenario.robots.items()
    }
    return replace(scenario, robots=robots, adapters={**scenario.adapters, NAME: {"broker": url}})


def _play_until_hung_up(scenario: Scenario, speed: float, parent: Connection) -> None:
    """The pipe closes however the parent ends, so no robots are left behind."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        Fleet(radios_for(scenario, seed=0), speed).run(lambda: parent.send(None), lambda: not parent.poll())
    except ValueError as error:
        parent.send(str(error))
