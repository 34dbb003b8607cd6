"""Tasks that have no place in the plan yet, and when each is worth judging again."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from orchestrator.planning.request import Cause


class WaitingList:
    """The waiting tasks with their causes. Each is left out of planning rounds until its cause changes."""

    def __init__(self) -> None:
        self.asleep: dict[str, Cause] = {}
        self.undecided: dict[str, None] = {}  # their searches take turns in the background, in this order
        self._by_task: dict[str | None, dict[str, None]] = {}  # the sleepers that a task's progress wakes
        self._changed: set[str] = set()  # the tasks that have progressed since the open round began
        self._upset = False  # and whether there has been an outside event

    def progressed(self, task: str) -> bool:
        """Returns whether that has woken anyone."""
        self._changed.add(task)
        woken = [*self._by_task.get(task, ()), *self._by_task.get(None, ())]
        for name in woken:
            self.forget(name)
        return bool(woken)

    def wake_all(self) -> None:
        self._upset = True
        self.asleep.clear()
        self._by_task.clear()

    def forget(self, name: str) -> None:
        self.undecided.pop(name, None)
        if cause := self.asleep.pop(name, None):
            for key in _keys(cause):
                del self._by_task[key][name]
                if not self._by_task[key]:
                    del self._by_task[key]

    def begin_round(self) -> None:
        self._changed, self._upset = set(), False

    def end_round(self, judged: Collection[str], causes: Mapping[str, Cause], undecided: Collection[str]) -> bool:
        """Returns whether a cause has changed during the round already, so that its task is still awake."""
        for name in (*judged, *causes, *undecided):
            self.forget(name)
        self.undecided |= dict.fromkeys(undecided)
        current = {name: cause for name, cause in causes.items() if not self._has_changed(cause)}
        for name, cause in current.items():
            self.asleep[name] = cause
            for key in _keys(cause):
                self._by_task.setdefault(key, {})[name] = None
        return len(current) < len(causes)

    def _has_changed(self, cause: Cause) -> bool:
        return self._upset or bool(self._changed if cause.tasks is None else self._changed & cause.tasks)


def _keys(cause: Cause) -> Collection[str | None]:
    return [None] if cause.tasks is None else cause.tasks
