"""The bans and holds of all live tasks and rules, in terms of live subtasks, indexed by the facts that they speak of.

The engine keeps one index up to date with the live state, and the permit checks each real lane and start against it.
The planner builds another for each product that it tries.
"""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from orchestrator.logic import labels
from orchestrator.logic.crossings import first_arrivals
from orchestrator.logic.labels import Label
from orchestrator.logic.poset import RELEASE, RPoset, Succession
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, At

from .rules import Rule


@dataclass(frozen=True, eq=False)
class Starting:
    """A fact that is true at the instant when a run of any of these starts."""

    asks: tuple[Act, ...]
    called: str = "any other of its runs"

    def __str__(self) -> str:
        return f"starting {self.called}"


@dataclass(frozen=True)
class Entering:
    """A fact that is true at the instant when someone sets off to make a presence true."""

    atom: At

    def __str__(self) -> str:
        return f"any new {self.atom}"


Fact = Act | At | Starting | Entering


@dataclass(frozen=True, eq=False)
class LiveBan:
    """A ban of a live task or a rule. While it is open, its facts may not all be true."""

    facts: tuple[Fact, ...]
    owner: str
    opens: int | None = None  # a subtask of the owner's R-poset. None for a rule, which is always open
    closes: int | None = None  # None: when the task ends
    own: Label = ()  # runs of the closing subtask that are excused
    opener: tuple[str, Label] | None = None  # of a guard: the live subtask that opens it, and the runs that it spares
    bridges: bool = False  # of a guard: a ban on the same clause opens as it closes
    added: int | None = None  # of a rule that was added live: at which line of the trace

    @property
    def is_rule(self) -> bool:
        return self.opens is None

    @property
    def is_succession(self) -> bool:
        """It closes when its closing subtask starts; the others close when it finishes."""
        return isinstance(self.facts[0], Starting | Entering)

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
        """A run that was under way at the task's release is not bound by what the release opened. So with a rule."""
        if self.added is not None:
            return run_line < self.added
        task = tasks.get(self.owner) if self.opens == RELEASE else None
        return task is not None and task.release_line is not None and run_line < task.release_line

    def keeps_clear(self, region: str) -> bool:
        """Of a guard: it leads to a ban, and the runs that open it cannot bring a robot into this region."""
        _, own = self.opener or ("", ())
        return self.bridges and all(act.stationary and act.origin not in (None, region) for act in own)

    def excuses_leaving(self, region: str, displaced: bool) -> bool:
        """Of a guard that encloses a robot: only an outside event can have put it there, so it may cross to get out."""
        return (self.bridges and displaced) or self.keeps_clear(region)

    def spares(self, subtask: str, act: Act) -> bool:
        """A guard binds from the finish of the runs that open it, so it does not bind them."""
        opener, own = self.opener or ("", ())
        return opener == subtask and any(labels.compatible(act, run) for run in own)


class LiveHold(NamedTuple):
    """A presence that a task holds."""

    atom: At
    owner: str
    opens: int  # subtasks of the owner's R-poset
    closes: int
    ends: str  # the live subtask whose start ends it

    def is_open(self, tasks: Mapping[str, Task]) -> bool:
        """A broken task keeps nobody in place."""
        task = tasks.get(self.owner)
        return task is not None and not task.broken and self.opens in task.started and self.closes not in task.started


@dataclass(frozen=True)
class Change:
    """What one departure or one start makes true."""

    facts: tuple[Fact, ...]
    opening: tuple[LiveBan, ...] = ()
    spared: Mapping[LiveBan, tuple[Fact, ...]] = field(default_factory=dict)  # facts that a ban does not count

    def including(self, facts: Iterable[Fact]) -> Change:
        return Change((*self.facts, *facts), self.opening, self.spared)


NO_CHANGE = Change(())

K = TypeVar("K")
Owned = TypeVar("Owned", LiveBan, LiveHold)


class BanIndex:
    """The bans and holds that are open or have yet to open.

    The lists and sets in its dictionaries are replaced and never changed, so a copy can share them.
    """

    def __init__(self, rules: Mapping[str, Rule]) -> None:
        self.all: dict[LiveBan, None] = {}
        self.by_fact: dict[Fact, list[LiveBan]] = {}
        self.regions: dict[str, set[str]] = {}  # who: where some ban speaks of it
        self.opening: dict[str, list[LiveBan]] = {}  # by live subtask
        self.closing: dict[str, list[LiveBan]] = {}
        self.ending: dict[str, list[LiveBan]] = {}  # by task
        self.holds: dict[str | None, list[LiveHold]] = {}  # by the live subtask that opens them; None: open already
        self.holds_in: dict[str, list[LiveHold]] = {}  # by region
        self.arrivals: dict[str, list[LiveHold]] = {}  # by the live subtask at whose start the robot is on its way
        self.named: set[str] = set()  # every region that a ban has spoken of, to rule most out at once
        self._starting: dict[Act, list[Starting]] = {}
        self._entering: dict[At, list[LiveBan]] = {}
        for name, rule in rules.items():
            self.add_rule(name, rule)

    def add_rule(self, name: str, rule: Rule) -> None:
        for clause in rule.clauses:
            self._index(LiveBan(clause, name, added=rule.line))

    def remove_rule(self, name: str) -> None:
        for ban in [ban for ban in self.all if ban.is_rule and ban.owner == name]:
            self._unindex(ban)

    def add(self, task: Task, poset: RPoset) -> None:
        """Take in a bound task. `poset` is its own, with the choices made."""
        assert task.binding is not None
        for ban in poset.bans:
            if ban.closes not in task.finished:
                own = poset.subtasks[ban.closes] if ban.closes not in (None, ban.opens) else ()
                self._add(LiveBan(ban.clause, task.name, ban.opens, ban.closes, own), task)
        starting: dict[tuple[Act, ...], Starting] = {}
        opened = {(ban.opens, ban.clause) for ban in poset.bans} if poset.successions else ()
        for succession in poset.successions:
            self._add_guard(succession, task, poset, opened)
            if succession.closes not in task.started and succession.asks:
                if succession.asks not in starting:
                    starting[succession.asks] = self._index_starts(succession.asks)
                facts, own = (starting[succession.asks],), poset.subtasks[succession.closes]
                self._add(LiveBan(facts, task.name, succession.opens, succession.closes, own), task)
        if poset.holds:
            self._add_holds(task, poset)

    def remove(self, task: Task) -> None:
        """Take out all that `add` took in of a task with this binding."""
        assert task.binding is not None
        subtasks = task.binding.subtasks.values()
        closed = [ban for name in subtasks for ban in _take(self.closing, name, task.name)]
        for ban in (*closed, *self.ending.pop(task.name, ())):
            self._unindex(ban)
        for name in subtasks:
            _take(self.opening, name, task.name)
            self.arrivals.pop(name, None)
        for opener in (None, *subtasks):
            for hold in _take(self.holds, opener, task.name):
                _take(self.holds_in, hold.atom.region, task.name)

    def finish(self, subtask: str) -> None:
        """Forget the bans that a subtask has closed."""
        self.opening.pop(subtask, None)
        self.arrivals.pop(subtask, None)
        for ban in self.closing.pop(subtask, ()):
            self._unindex(ban)

    def copy(self) -> BanIndex:
        other = BanIndex({})
        for name, index in vars(self).items():
            setattr(other, name, index.copy())
        return other

    def presences(self, who: Iterable[str], region: str) -> tuple[At, ...]:
        """The facts about these names and types in a region that any ban speaks of."""
        if region not in self.named:
            return ()
        return tuple([At(name, region) for name in who if region in self.regions.get(name, ())])

    def entries(self, presences: tuple[At, ...]) -> tuple[Entering, ...]:
        """What setting off for these presences makes true besides, and any guard speaks of."""
        return tuple([Entering(atom) for atom in presences if atom in self._entering]) if self._entering else ()

    def guards(self, who: Iterable[str], region: str) -> list[LiveBan]:
        """Those that by themselves forbid these names and types to set off for a region."""
        return [ban for name in who for ban in self._entering.get(At(name, region), ()) if len(ban.facts) == 1]

    def enclosing(self, who: Collection[str], region: str, exits: Iterable[str]) -> list[LiveBan]:
        """The guards on a region whose task guards each of its exits as well, over the same stretch."""
        guards = self.guards(who, region)
        for end in exits if guards else ():
            stretches = {(ban.owner, ban.opens, ban.closes) for ban in self.guards(who, end)}
            guards = [ban for ban in guards if (ban.owner, ban.opens, ban.closes) in stretches]
        return guards

    def runs(self, act: Act) -> tuple[Act, ...]:
        """The facts that a run makes true, and that any ban speaks of."""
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
        spared = {ban: ban.facts for ban in opening if ban.is_succession}
        for ban in self.closing.get(subtask, ()):
            if ban.is_succession:
                strangers = [act for act in acts if not any(labels.compatible(act, own) for own in ban.own)]
                spared[ban] = () if ban.facts[0] in self.starts(strangers) else ban.facts
            elif ban.own and labels.ends_with(acts, ban.own):
                earlier = {fact for act in acts[:-1] for fact in act.patterns()}
                spared[ban] = tuple(fact for fact in acts[-1].patterns() if fact not in earlier)
        return Change(facts, opening, spared)

    def touched(self, change: Change, context: Change = NO_CHANGE) -> Iterator[tuple[LiveBan, list[Fact]]]:
        """Each ban that the change bears on, with those of its facts that could keep it from being broken.

        `context` is a change that is thought of as made already.
        """
        bans = dict.fromkeys(change.opening)
        for fact in change.facts:
            for ban in self.by_fact.get(fact, ()):
                if fact not in change.spared.get(ban, ()):
                    bans[ban] = None
        for ban in bans:
            spared = change.spared.get(ban) or context.spared.get(ban, ())
            made_true = (*change.facts, *context.facts)
            yield ban, [fact for fact in ban.facts if fact in spared or fact not in made_true]

    def _add(self, ban: LiveBan, task: Task) -> None:
        assert task.binding is not None and ban.opens is not None
        self._index(ban)
        if ban.opens not in task.started:
            _append(self.opening, task.binding.subtasks[ban.opens], ban)
        if ban.closes is None:
            _append(self.ending, task.name, ban)
        else:
            _append(self.closing, task.binding.subtasks[ban.closes], ban)

    def _add_holds(self, task: Task, poset: RPoset) -> None:
        assert task.binding is not None
        live = task.binding.subtasks
        for hold in poset.holds:
            if hold.closes not in task.started:
                held = LiveHold(hold.atom, task.name, hold.opens, hold.closes, live[hold.closes])
                _append(self.holds, None if hold.opens in task.started else live[hold.opens], held)
                _append(self.holds_in, hold.atom.region, held)
        for before, hold in first_arrivals(poset):
            if before not in task.started:
                held = LiveHold(hold.atom, task.name, before, hold.closes, live[hold.closes])
                self.arrivals[live[before]] = [held]

    def _add_guard(self, succession: Succession, task: Task, poset: RPoset, opened: Container[object]) -> None:
        """A clause is made true by one of its atoms coming true while the rest are.

        `opened` has the subtask and the clause of each of the task's bans.
        """
        assert task.binding is not None
        opens, closes = succession.opens, succession.closes
        for clause in succession.guard if closes not in task.started else ():
            opener = task.binding.subtasks.get(opens, ""), poset.subtasks.get(opens, ())
            for atom in clause:
                onset = Entering(atom) if isinstance(atom, At) else self._index_starts((atom,), str(atom))
                facts = (onset, *(other for other in clause if other != atom))
                own, bridges = poset.subtasks[closes], (closes, clause) in opened
                self._add(LiveBan(facts, task.name, opens, closes, own, opener, bridges), task)

    def _index(self, ban: LiveBan) -> None:
        self.all[ban] = None
        for fact in ban.facts:
            _append(self.by_fact, fact, ban)
            if isinstance(fact, At):
                self._index_presence(fact.who, fact.region)
            elif isinstance(fact, Entering):
                self._index_presence(fact.atom.who, fact.atom.region)
                _append(self._entering, fact.atom, ban)

    def _index_presence(self, who: str, region: str) -> None:
        self.named.add(region)
        if region not in (regions := self.regions.get(who, set())):
            self.regions[who] = regions | {region}

    def _index_starts(self, asks: tuple[Act, ...], called: str = Starting.called) -> Starting:
        fact = Starting(asks, called)
        for act in asks:
            _append(self._starting, act, fact)
        return fact

    def _unindex(self, ban: LiveBan) -> None:
        del self.all[ban]
        for fact in ban.facts:
            _discard(self.by_fact, fact, ban)
            if isinstance(fact, Entering):
                _discard(self._entering, fact.atom, ban)
                fact = fact.atom
            if fact not in self.by_fact and isinstance(fact, At) and fact not in self._entering:
                _discard(self.regions, fact.who, fact.region)
            elif fact not in self.by_fact and isinstance(fact, Starting):
                for act in fact.asks:
                    _discard(self._starting, act, fact)


def _append(index: dict[K, list[Any]], key: K, member: object) -> None:
    index[key] = [*index.get(key, ()), member]


def _discard(index: dict[K, Any], key: K, member: object) -> None:
    index[key] = index[key].copy()
    index[key].remove(member)
    if not index[key]:
        del index[key]


def _take(index: dict[K, list[Owned]], key: K, owner: str) -> list[Owned]:
    """Remove and return a task's entries under one key."""
    taken = [entry for entry in index.get(key, ()) if entry.owner == owner]
    for entry in taken:
        _discard(index, key, entry)
    return taken
