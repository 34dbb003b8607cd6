"""The baseline that a new plan must meet: no task is worse off than under the plan in force."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from orchestrator.planning.draft import Draft

from .caution import may_shut_out, moves_objects_of
from .relaxation import has_faults, healed
from .witness import serves_all
from .workspace import Workspace


@dataclass
class Baseline:
    """The tasks and robots that are in trouble already. A new plan may add none, and must leave them a way on."""

    stuck: frozenset[str] = frozenset()  # tasks that outside events hold up
    trapped: frozenset[str] = frozenset()  # robots
    waiting: list[str] = field(default_factory=list)  # older tasks that must still be possible after the plan
    _before: Workspace | None = None
    _doomed: frozenset[str] | None = None  # of the stuck, those that would be so even with every fault cleared

    def met_by(self, draft: Draft) -> bool:
        return serves_all(draft, self.stuck) and self.trapped.issuperset(draft.trapped)

    def remember(self, workspace: Workspace) -> None:
        """Keep the state as it is before anything is added, for `leaves_a_way_on` to compare with."""
        self._before = self._before or workspace.fork()

    def leaves_a_way_on(self, workspace: Workspace, draft: Draft) -> bool:
        """The blocked tasks that could finish once the faults have cleared still could."""
        assert self._before is not None
        at_risk = self.stuck and has_faults(workspace.state)
        if not (at_risk and (may_shut_out(draft) or moves_objects_of(draft, self.stuck))):
            return True
        if self._doomed is None:
            with workspace.round.meter.limited(float("inf")):
                self._doomed = _healed(self._before).solve().stuck()
        return self._doomed >= self.stuck or serves_all(_healed(workspace).solve(self._doomed), self._doomed)


def _healed(workspace: Workspace) -> Workspace:
    return replace(workspace, state=healed(workspace.state), loose=(), conflicts=[], propose=lambda _: None)
