"""What the judge finds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """A line of the trace that breaks a rule, and how."""

    line: int  # counts from 1
    message: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.message}"


@dataclass(frozen=True)
class Verdict:
    """What `verify` finds: the faults of a trace, and how its tasks stand."""

    faults: list[Fault]  # the first offending line first
    unfinished: list[str]  # tasks that have not ended when the trace does
    states: Mapping[str, str]  # each submitted task's last state


class Impossible(Exception):
    """A line that cannot physically follow those before it."""
