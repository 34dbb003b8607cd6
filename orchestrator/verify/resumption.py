"""Which rules a trace's interrupted runs are held to.

Release 0.1.0 gave a resuming team only the time that was left, and let other runs take the object meanwhile. Its
`resumed` lines have no `seconds`, and its traces stay valid.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from orchestrator.model.events import Line


def repeats_action(resumed: Line) -> bool:
    return resumed.get("seconds") is not None


class Resumptions:
    """The `resumed` lines of a trace. A daemon's can have both forms, from before and after an upgrade."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        self._positions = [position for position, line in enumerate(lines) if line["event"] == "resumed"]

    def objects_are_kept(self, position: int) -> bool:
        """Whether interrupted runs keep their objects there. The next `resumed` line tells, or else the last."""
        if not self._positions:
            return True
        index = min(bisect_left(self._positions, position), len(self._positions) - 1)
        return repeats_action(self._lines[self._positions[index]])
