"""What a robot that stands still in traffic waits for."""

from __future__ import annotations

from typing import NamedTuple

from orchestrator.model.capacity import Resource


class Wait(NamedTuple):
    """A robot would set off now, but for others that hold a resource or are to pass it first."""

    resource: Resource
    holders: tuple[str, ...]  # the robots that hold it now
    ahead: tuple[str, ...]  # those that are to pass it first, and are not there yet
    since: float  # when it came to a stand, perhaps for another resource


class Waited(NamedTuple):
    """A wait that has ended."""

    robot: str
    resource: Resource
    seconds: float
