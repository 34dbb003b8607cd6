"""Which robots there are, and what each can do. It changes only when one joins or leaves, so rounds share it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from orchestrator.model.atoms import ANY_ROBOT
from orchestrator.model.fleet import RobotType
from orchestrator.routing.distances import Indices


class Roster:
    """The robots in a fixed order, with arrays over them."""

    def __init__(self, types: Mapping[str, RobotType], robots: Sequence[str], kinds: Sequence[str]) -> None:
        self.robots, self.types = list(robots), [types[kind] for kind in kinds]
        self.index = {name: i for i, name in enumerate(robots)}
        self.names: dict[str, tuple[str, ...]] = {
            name: (name, kind, ANY_ROBOT) for name, kind in zip(robots, kinds, strict=True)
        }
        self.speeds = np.array([kind.speed for kind in self.types], dtype=float)
        self.versatility = np.array([len(kind.actions) * 1e8 for kind in self.types])  # weighed above any time
        self._capable: dict[str, Indices] = {}
        self._called: dict[str, list[int]] = {}
        for robot, names in enumerate(self.names.values()):
            for name in names:
                self._called.setdefault(name, []).append(robot)

    def capable(self, action: str) -> Indices:
        if action not in self._capable:
            self._capable[action] = np.flatnonzero([action in kind.actions for kind in self.types])
        return self._capable[action]

    def called(self, who: str) -> Indices:
        return np.array(self._called.get(who, ()), dtype=np.intp)
