"""Whose work counts for a task, by its `robots` and `same_robot`. Prohibitions bind every robot regardless."""

from __future__ import annotations

from dataclasses import dataclass

from orchestrator.model.atoms import At

from .timeline import ObservedRun, Visit


@dataclass(frozen=True)
class Crew:
    """The robots whose runs and presences count."""

    robots: frozenset[str] = frozenset()  # robots and robot types. Empty: all
    lead: str | None = None  # the one that must be in each of them

    def did(self, run: ObservedRun, last: int) -> bool:
        """Judged by every team that has held the run up to a position."""
        if not self.robots and self.lead is None:
            return True
        members = [member for member in run.members if member.since <= last]
        with_lead = self.lead is None or any(member.name == self.lead for member in members)
        return with_lead and all(self._has(member.name, member.type) for member in members)

    def made(self, visit: Visit, atom: At) -> bool:
        """An object counts, and so does a robot that the formula names itself."""
        if not visit.is_robot or atom.who == visit.who:
            return True
        return self.lead in (None, visit.who) and self._has(visit.who, visit.type)

    def _has(self, name: str, kind: str) -> bool:
        return not self.robots or name in self.robots or kind in self.robots
