import secrets
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from orchestrator_plugins.adapters.vda5050.adapter import MasterControl
from orchestrator_plugins.adapters.vda5050.robots.emulator import embedded_broker

from orchestrator.testing import Bench, Rig, bench_scenario
from tests.vda5050.yard import Yard


@pytest.fixture(scope="session")
def broker_url():
    with embedded_broker() as broker:
        yield f"mqtt://127.0.0.1:{broker.port}"


@pytest.fixture
def settings(broker_url):
    """A prefix of its own keeps a test from the others' retained messages."""
    return {"broker": broker_url, "prefix": f"{secrets.token_hex(4)}/v2", "resend": 0.05}


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def skip_time(monkeypatch):
    """Puts the adapter's wall clock forward. A timeout short enough to wait for would also strike on a busy machine."""
    skipped = []
    clock = SimpleNamespace(monotonic=lambda: time.monotonic() + sum(skipped))
    monkeypatch.setattr("orchestrator_plugins.adapters.vda5050.adapter.time", clock)
    return skipped.append


@pytest.fixture
def set_up(settings, stack):
    """Gives a yard with r1 and r2 at a, and a bench whose adapter starts once `prepare` has seen to r1."""

    def set_up(prepare=lambda r1: None, speed=40, options=None, **more):
        options = {name: {"manufacturer": "acme", **(options or {})} for name in ("r1", "r2")}
        scenario = bench_scenario("vda5050", settings | more, options)
        yard = stack.enter_context(Yard(scenario, speed))
        yard.do(prepare, yard["r1"])
        bench = stack.enter_context(Bench(Rig(MasterControl, scenario)))
        return bench, yard, yard["r1"]

    return set_up
