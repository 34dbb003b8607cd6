"""A schedule: a sequence of decisions that would work if they were carried out one by one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from orchestrator.model.atoms import Act

Team = Mapping[str, str]
"""robot: action"""


@dataclass(frozen=True)
class Award:
    """A job goes to these robots: a team for each of its runs, and a robot or object for each presence it needs."""

    job: str
    teams: tuple[Team, ...] = ()
    posts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Move:
    """A robot goes somewhere for no run's sake: out of the way, or ahead of a ban that would shut it out."""

    robot: str
    region: str


Decision = Award | Move
Schedule = tuple[Decision, ...]


@dataclass(frozen=True)
class Assignment:
    """An award as people see it, with its estimated times."""

    subtask: str
    acts: tuple[Act, ...]
    teams: tuple[Team, ...]
    tasks: tuple[str, ...]
    start: float
    end: float
    after: Mapping[str, bool]  # subtask: whether it must have finished, rather than just started
