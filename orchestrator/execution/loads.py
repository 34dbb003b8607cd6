"""The load of an interrupted run. It goes wherever its carriers go, until they resume the run or lose it."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.model.fleet import Run

from .runs import Runs


class Loads:
    """Keeps track of the loads that are aboard robots outside a run."""

    def __init__(self, runs: Runs) -> None:
        self.runs, self.journal, self.state = runs, runs.journal, runs.state

    def of(self, robot: str) -> Run | None:
        return self.state.runs.get(self.journal.load_of.get(robot, ""))

    def of_object(self, item: str) -> Run | None:
        return next((run for run in self.state.loads().values() if run.act.object == item), None)

    def set_off(self, robot: str) -> None:
        if (run := self.of(robot)) and not run.load_moved:
            self.journal.put_run(replace(run, load_moved=True))

    def follow(self, robot: str) -> None:
        """The robot has arrived somewhere, or has been found there."""
        if run := self.of(robot):
            region = self.state.robots[robot].at
            self._put(replace(run, load_moved=run.load_moved or region != run.at), region)

    def take_off(self, run: Run, region: str) -> None:
        """Any team may now load it there."""
        self._put(replace(run, carriers={}, load_moved=False), region)
        self.runs.abandon_if_unneeded(self.state.runs[run.id])

    def is_astray(self, robot: str) -> bool:
        """It has a load aboard that has moved since its run was interrupted, and that the trace puts in no region."""
        if not ((run := self.of(robot)) and run.load_moved):
            return False
        return not run.act.object or self.state.stands_at(run.act.object) is None

    def _put(self, run: Run, region: str) -> None:
        self.journal.put_run(replace(run, at=region))
        if (item := self.state.objects.get(run.act.object or "")) and item.at != region:
            self.journal.put_object(replace(item, at=region))
