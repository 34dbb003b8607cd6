"""The baseline that a new plan must meet: nobody is worse off than under the plan in force."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from orchestrator.planning.draft import Draft

from .relaxation import has_faults, healed
from .witness import serves_all
from .workspace import Workspace


@dataclass
class Baseline:
    stuck: frozenset[str] = frozenset()  # tasks that outside events hold up already
    trapped: frozenset[str] = frozenset()
    doomed: frozenset[str] | None = None  # of the stuck, those that would be so even with every fault cleared
    waiting: list[str] = field(default_factory=list)  # older tasks that must still be possible after the plan

    def met_by(self, draft: Draft) -> bool:
        return serves_all(draft, self.stuck) and self.trapped.issuperset(draft.trapped)

    def take_stock(self, workspace: Workspace) -> None:
        """Note which stuck tasks have a future, before anything is added that might take it from them."""
        if self.doomed is None:
            self.doomed = (
                self._healed(workspace).solve().stuck() if self.stuck and has_faults(workspace.state) else self.stuck
            )

    def leaves_a_future(self, workspace: Workspace) -> bool:
        """The blocked tasks could still go on once the faults have cleared."""
        assert self.doomed is not None
        return self.doomed >= self.stuck or serves_all(self._healed(workspace).solve(self.doomed), self.doomed)

    def _healed(self, workspace: Workspace) -> Workspace:
        return replace(workspace, state=healed(workspace.state), loose=(), conflicts=[], propose=lambda _: None)
