"""What a vendor hands to the conformance kit: an adapter, robots for it to command, and ways to look at them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from orchestrator.model.adapter import Adapter, AdapterContext
from orchestrator.model.scenario import Scenario
from orchestrator.scenario import read_scenario


def bench_scenario(
    adapter: str, settings: Mapping[str, Any] | None = None, options: Mapping[str, Mapping[str, Any]] | None = None
) -> Scenario:
    """Regions a (0, 0), b (2, 0) and c (2, 2), lanes a-b and b-c, and at a the robots r1 and r2, which can `scan`.

    `settings` are the adapter's, and `options` each robot's, by its name.
    """
    robot = {"type": "scout", "at": "a", "adapter": adapter}
    return read_scenario(
        {
            "format": 1,
            "regions": {"a": {"x": 0, "y": 0}, "b": {"x": 2, "y": 0}, "c": {"x": 2, "y": 2}},
            "lanes": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}],
            "robot_types": {"scout": {"actions": ["scan"]}},
            "behaviors": {"scan": {"needs": {"scan": 1}, "seconds": 1}},
            "robots": {name: robot | {"options": dict((options or {}).get(name, {}))} for name in ("r1", "r2")},
            "adapters": {adapter: dict(settings or {})},
        }
    )


@dataclass(frozen=True)
class Rig:
    """A vendor's test rig: the adapter under test, its scenario, and direct access to its robots.

    The callables take a robot's name, and bypass the adapter. The checks that need a missing one are left out.
    """

    factory: Callable[[AdapterContext], Adapter]
    scenario: Scenario  # from `bench_scenario`
    speed: float = 1.0  # of the adapter's clock
    timeout: float = 30.0  # wall seconds to wait for anything
    where: Callable[[str], str | None] | None = None  # the region that it really is in
    finished: Callable[[str], int] | None = None  # how many actions it has really finished
    break_down: Callable[[str], None] | None = None  # make it unusable
    repair: Callable[[str], None] | None = None
    loaded: Callable[[str], bool] | None = None  # whether it really has a load aboard
