"""Phrases for reasons that a draft gives, and that admission shares."""

from __future__ import annotations

from collections.abc import Iterable

from orchestrator.model.atoms import spell
from orchestrator.model.fleet import Robot, Run

NO_ROOM = "there is no room to pass, however the robots are moved"


def no_way(robot: str, region: str) -> str:
    return f"{spell(robot)} cannot get to {spell(region)}"


def some(items: Iterable[str], most: int = 4, between: str = ", ") -> str:
    unique = list(dict.fromkeys(items))
    return between.join(unique[:most]) + (f" (and {len(unique) - most} more)" if len(unique) > most else "")


def unfit(robot: Robot, run: Run | None = None) -> str:
    """Why a robot cannot be had, for this run or for any. Empty if it can."""
    if not robot.able:
        return f"{spell(robot.name)} {'has failed' if robot.failed else 'is paused'}"
    if not (run and robot.name in run.barred):
        return ""
    words = run.complaints.get(robot.name)
    return f"{spell(robot.name)} has given up on it" + (f', saying "{words}"' if words else "")
