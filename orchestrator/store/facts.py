"""What the daemon must remember besides the engine's state."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from orchestrator.model.events import Submitted
from orchestrator.model.scenario import Scripted


@dataclass(frozen=True)
class Facts:
    """The daemon's own stored values: its clock, the fleet's pause, the schedules and the scenario. Each is JSON."""

    origin: float | None = None  # the Unix time of the database's first start
    t: float = 0.0  # the clock at the last commit
    wall: float | None = None  # the Unix time then, from which the clock runs on through downtime
    paused: bool = False
    fired: Mapping[str, float] = field(default_factory=dict)  # schedule: its last occurrence that was submitted
    scenario: Any = None  # the one last served
    schedules: Mapping[str, Any] = field(default_factory=dict)  # those that have been put or deleted over HTTP
    skipped: Mapping[str, int] = field(default_factory=dict)  # schedule: how many occurrences it has left out


CLOCK = ("t", "wall")  # they change with every commit, so they live in the row that every commit updates
STANDING = tuple(one.name for one in fields(Facts) if one.name not in CLOCK)


def keyed(script: Iterable[Scripted]) -> Iterator[tuple[str, Scripted]]:
    """Each entry with a key that stays the same when other entries are added, removed or reordered.

    A submission is known by its task's name alone, so that editing its formula does not run it again.
    """
    seen: Counter[str] = Counter()
    for entry in script:
        event = entry.event
        what = [event.task] if isinstance(event, Submitted) else [float(entry.t), event.line()]
        digest = hashlib.sha256(json.dumps(what, sort_keys=True, default=str).encode()).hexdigest()[:32]
        seen[digest] += 1
        yield f"{event.kind}:{digest}:{seen[digest]}", entry
