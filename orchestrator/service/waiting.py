"""Why a robot stands still in traffic, in a sentence."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence
from typing import NamedTuple

from orchestrator.logic.wording import listed
from orchestrator.model.atoms import spell
from orchestrator.traffic.waits import Wait

from .publisher import Snapshot


class Obstacle(NamedTuple):
    """A robot that will not move until a person acts."""

    robot: str
    why: str


class Explained(NamedTuple):
    """A wait, with the sentence that explains it."""

    wait: Wait
    reason: str
    obstacle: Obstacle | None  # the nearest in the queue ahead of it


def explained_waits(snapshot: Snapshot) -> dict[str, Explained]:
    robots = snapshot.state.robots
    waits = {name: wait for name, wait in snapshot.waits.items() if name in robots}
    obstacles = _obstacles(snapshot) if waits else {}
    return {
        name: Explained(wait, _sentence(name, robots[name].at, wait, obstacles.get(name)), obstacles.get(name))
        for name, wait in waits.items()
    }


def _obstacles(snapshot: Snapshot) -> dict[str, Obstacle]:
    """For each robot that one holds up, directly or through others. Searching from them passes each queue once."""
    behind = defaultdict(list)
    for name, wait in snapshot.waits.items():
        for other in (*wait.holders, *wait.ahead):
            behind[other].append(name)
    stopped = {name: "awaits a confirmation" for run in snapshot.awaiting_confirmation() for name in run.team}
    for name, robot in snapshot.state.robots.items():
        if not robot.able:
            stopped[name] = "has failed" if robot.failed else "is paused"
    found: dict[str, Obstacle] = {}
    queue = deque((name, Obstacle(name, why)) for name, why in stopped.items())
    while queue:
        name, obstacle = queue.popleft()
        for waiter in behind.pop(name, ()):
            if waiter not in found and waiter != obstacle.robot:
                found[waiter] = obstacle
                queue.append((waiter, obstacle))
    return found


def _sentence(robot: str, at: str, wait: Wait, obstacle: Obstacle | None) -> str:
    clauses = [_clause(wait.holders, "holds", "hold"), _clause(wait.ahead, "is to pass first", "are to pass first")]
    sentence = f"{spell(robot)} waits at {spell(at)} for {wait.resource}"
    if any(clauses):
        sentence += f", which {' and '.join(filter(None, clauses))}"
    if obstacle is None:
        return sentence
    further = "" if obstacle.robot in (*wait.holders, *wait.ahead) else "further ahead, "
    return f"{sentence}; {further}{spell(obstacle.robot)} {obstacle.why}"


def _clause(robots: Sequence[str], singular: str, plural: str) -> str:
    if not robots:
        return ""
    return f"{listed([spell(name) for name in robots])} {singular if len(robots) == 1 else plural}"
