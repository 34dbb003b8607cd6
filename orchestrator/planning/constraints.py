"""The bans of all live tasks and rules, in terms of live subtasks, indexed by the facts that they speak of.

The planner checks a draft against these, and the engine checks each real lane and start against them again.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from orchestrator.logic import labels
from orchestrator.logic.labels import Label
from orchestrator.logic.poset import RELEASE, Clause, Hold, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, At


@dataclass(frozen=True, eq=False)
class Starting:
    """True at the instant when a run of any of these starts."""

    asks: tuple[Act, ...]

    def __str__(self) -> str:
        return "starting any other of its runs"


Fact = Act | At | Starting


@dataclass(frozen=True, eq=False)
class Window:
    """While it is open, its facts may not all be true."""

    facts: tuple[Fact, ...]
    owner: str
    opens: int | None = None  # a subtask of the owner's R-poset. None for a rule, which is always open
    closes: int | None = None  # None: when the task ends
    own: Label = ()  # runs of the closing subtask that are excused

    @property
    def is_rule(self) -> bool:
        return self.opens is None

    @property
    def is_succession(self) -> bool:
        """It closes when its closing subtask starts; the others close when it finishes."""
        return isinstance(self.facts[0], Starting)

    @property
    def lasting(self) -> bool:
        """It outlasts the subtask that opens it."""
        return self.opens != self.closes

    def is_open(self, tasks: Mapping[str, Task]) -> bool:
        if self.is_rule:
            return True
        task = tasks.get(self.owner)
        if task is None or self.opens not in task.started:
            return False
        return self.closes not in (task.started if self.is_succession else task.finished)

    def excuses(self, run_line: int, tasks: Mapping[str, Task]) -> bool:
        """A run that was under way at the task's release is not bound by what the release opened."""
        task = tasks.get(self.owner) if self.opens == RELEASE else None
        return task is not None and task.release_line is not None and run_line < task.release_line


class Tether(NamedTuple):
    """A presence that a task holds."""

    hold: Hold
    owner: str
    ends: str  # the live subtask whose start ends it

    def is_open(self, tasks: Mapping[str, Task]) -> bool:
        task = tasks.get(self.owner)
        return task is not None and self.hold.opens in task.started and self.hold.closes not in task.started


@dataclass(frozen=True)
class Change:
    """What one departure or one start makes true."""

    facts: tuple[Fact, ...]
    opening: tuple[Window, ...] = ()
    spared: Mapping[Window, tuple[Fact, ...]] = field(default_factory=dict)  # facts that a window does not count

    def including(self, facts: Iterable[Fact]) -> Change:
        return Change((*self.facts, *facts), self.opening, self.spared)


NO_CHANGE = Change(())


class Constraints:
    def __init__(self, rules: Mapping[str, tuple[Clause, ...]]) -> None:
        self.windows: list[Window] = []
        self.by_fact: dict[Fact, list[Window]] = {}
        self.regions: dict[str, set[str]] = {}  # who: where some window speaks of it
        self.opening: dict[str, list[Window]] = {}  # by live subtask
        self.closing: dict[str, list[Window]] = {}
        self.ending: dict[str, list[Window]] = {}  # by task
        self.tethers: dict[str | None, list[Tether]] = {}  # by the live subtask that opens them; None: open already
        self._starting: dict[Act, list[Starting]] = {}
        for name, clauses in rules.items():
            for clause in clauses:
                self._index(Window(clause, name))

    def add(self, task: Task, poset: RPoset) -> None:
        """Take in a bound task. `poset` is its own, with the choices made."""
        assert task.binding is not None
        live = task.binding.subtasks
        for ban in poset.bans:
            if ban.closes not in task.finished:
                own = poset.subtasks[ban.closes] if ban.closes not in (None, ban.opens) else ()
                self._add(Window(ban.clause, task.name, ban.opens, ban.closes, own), task)
        starting: dict[tuple[Act, ...], Starting] = {}
        for succession in poset.successions:
            if succession.closes not in task.started:
                if succession.asks not in starting:
                    starting[succession.asks] = self._watch_starts(succession.asks)
                own = poset.subtasks[succession.closes]
                self._add(
                    Window((starting[succession.asks],), task.name, succession.opens, succession.closes, own), task
                )
        for hold in poset.holds:
            if hold.closes not in task.started:
                opens = None if hold.opens in task.started else live[hold.opens]
                self.tethers.setdefault(opens, []).append(Tether(hold, task.name, live[hold.closes]))

    def presences(self, who: Iterable[str], region: str) -> tuple[At, ...]:
        """The facts about these names and types in a region that any window speaks of."""
        return tuple([At(name, region) for name in who if region in self.regions.get(name, ())])

    def runs(self, act: Act) -> tuple[Act, ...]:
        """The facts that a run makes true, and that any window speaks of."""
        return tuple([pattern for pattern in act.patterns() if pattern in self.by_fact]) if self.by_fact else ()

    def starts(self, acts: Iterable[Act]) -> tuple[Starting, ...]:
        if not self._starting:
            return ()
        found = (fact for act in acts for pattern in act.patterns() for fact in self._starting.get(pattern, ()))
        return tuple(dict.fromkeys(found))

    def starting(self, subtask: str, acts: Label) -> Change:
        """The start of a subtask, whose runs have their real origins."""
        facts: tuple[Fact, ...] = (*(fact for act in acts for fact in self.runs(act)), *self.starts(acts))
        opening = tuple(self.opening.get(subtask, ()))
        spared = {window: window.facts for window in opening if window.is_succession}
        for window in self.closing.get(subtask, ()):
            if window.is_succession:
                strangers = [act for act in acts if not any(labels.compatible(act, own) for own in window.own)]
                spared[window] = () if window.facts[0] in self.starts(strangers) else window.facts
            elif window.own and labels.ends_with(acts, window.own):
                earlier = {fact for act in acts[:-1] for fact in act.patterns()}
                spared[window] = tuple(fact for fact in acts[-1].patterns() if fact not in earlier)
        return Change(facts, opening, spared)

    def touched(self, change: Change, context: Change = NO_CHANGE) -> Iterator[tuple[Window, list[Fact]]]:
        """Each window that the change bears on, with those of its facts that could keep it from being broken.

        `context` is a change that is thought of as made already.
        """
        windows = dict.fromkeys(change.opening)
        for fact in change.facts:
            for window in self.by_fact.get(fact, ()):
                if fact not in change.spared.get(window, ()):
                    windows[window] = None
        for window in windows:
            spared = change.spared.get(window) or context.spared.get(window, ())
            made_true = (*change.facts, *context.facts)
            yield window, [fact for fact in window.facts if fact in spared or fact not in made_true]

    def _add(self, window: Window, task: Task) -> None:
        assert task.binding is not None and window.opens is not None
        self._index(window)
        if window.opens not in task.started:
            self.opening.setdefault(task.binding.subtasks[window.opens], []).append(window)
        if window.closes is None:
            self.ending.setdefault(task.name, []).append(window)
        else:
            self.closing.setdefault(task.binding.subtasks[window.closes], []).append(window)

    def _index(self, window: Window) -> None:
        self.windows.append(window)
        for fact in window.facts:
            self.by_fact.setdefault(fact, []).append(window)
            if isinstance(fact, At):
                self.regions.setdefault(fact.who, set()).add(fact.region)

    def _watch_starts(self, asks: tuple[Act, ...]) -> Starting:
        fact = Starting(asks)
        for act in asks:
            self._starting.setdefault(act, []).append(fact)
        return fact
