"""The live R-poset: the unstarted subtasks of all tasks, and the orders between them.

It is derived from the tasks' own R-posets and bindings, so a task that ends takes exactly its own part with it.
Its orders are those that every execution must keep. What can go either way (opposed sets, bans that open later,
region bans) is left to the schedule.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import networkx as nx

from orchestrator.model.atoms import Act, At, Atom
from orchestrator.model.fleet import Run

from . import labels
from .labels import Label
from .poset import RELEASE, Ban, Order, RPoset
from .task import Task
from .trail import Trail
from .walks import Use


class Conflict(Exception):
    """This way of folding a task in can never be executed."""


@dataclass(frozen=True)
class Subtask:
    """Runs that start together, and the tasks that they serve."""

    id: str
    label: Label
    serves: tuple[tuple[str, int], ...]  # (task, the number of the subtask in that task's own R-poset)

    @property
    def tasks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(task for task, _ in self.serves))


class End(NamedTuple):
    """The end of a task, as a node of the order: what its `G` forbids comes after it."""

    task: str


class _RunBan(NamedTuple):
    """A run that may not start before `lifts` has finished."""

    task: str
    lifts: str | End
    own: Label  # the label of the subtask that lifts it, in the task's own R-poset


class Factor:
    """One task's R-poset with its choices made, indexed by unstarted subtask."""

    def __init__(self, task: Task, poset: RPoset) -> None:
        self.task, self.poset = task, poset
        every = {RELEASE: (), **poset.subtasks}
        self.labels = {number: every[number] for number in sorted(every) if number not in task.started}
        self.orders: dict[int, list[Order]] = {number: [] for number in self.labels}
        if RELEASE in self.labels:
            for number in poset.subtasks:
                self.orders[number].append(Order(RELEASE, number))
        for order in poset.orders:
            if order.before in self.labels:
                self.orders[order.after].append(order)
        self.run_bans: dict[int | None, list[Act]] = {}
        for ban in poset.bans:
            if ban.opens in task.started and (act := _single_run(ban)) and ban.closes not in task.started:
                self.run_bans.setdefault(ban.closes, []).append(act)
        self.visits: dict[int, list[At]] = {}
        for hold in poset.holds:
            for number in dict.fromkeys((hold.opens, hold.closes)):
                self.visits.setdefault(number, []).append(hold.atom)


def _single_run(ban: Ban) -> Act | None:
    return ban.clause[0] if len(ban.clause) == 1 and isinstance(ban.clause[0], Act) else None


class LivePoset:
    """The unstarted subtasks of all tasks, with their orders and what each does with an object."""

    def __init__(self, places: Mapping[str, str], ruled_out: Mapping[Atom, str]) -> None:
        self.places = places  # where each object will be when the runs that hold it now have ended
        self.trail = Trail()
        self.subtasks: dict[str, Subtask] = {}
        self.factors: dict[str, Factor] = {}
        self.graph: nx.DiGraph[str | End] = nx.DiGraph()  # edges carry `strict`, and the `task` that needs them
        self.uses: dict[str, dict[str, Use]] = {}  # object: subtask: use
        self.types: Mapping[str, str] = {}  # of the objects
        self.carries: Mapping[str, Run] = {}  # by object: the run that is taking it somewhere, or is to resume that
        self.kept_for: Mapping[str, str] = {}  # object: the interrupted run that must be the next to take it
        self._by_kind: dict[tuple[str, str], list[str]] = {}
        self._run_bans: dict[Act, list[_RunBan]] = {}
        self._ruled_out = ruled_out  # atom: the rule that forbids it
        self.folding: str | None = None  # the task whose orders are checked for cycles

    def alike(self, act: Act) -> list[str]:
        """The subtasks with a run of this behaviour on this object or, if it has none, to this region."""
        return self._by_kind.get(labels.kind(act), [])

    def is_presence(self, item: str, user: str) -> bool:
        """This use only needs the object to be somewhere, and has no run that takes it."""
        return user in self.subtasks and all(act.object != item for act in self.subtasks[user].label)

    def enter(self, factor: Factor, *, checked: bool) -> None:
        """Begin to fold a task in. If `checked`, this and each `place` raise `Conflict` rather than close a cycle."""
        name = factor.task.name
        self.folding = name if checked else None
        self.trail.put(self.factors, name, factor)
        if None in factor.run_bans:
            self.add_node(End(name))
            for act in factor.run_bans[None]:
                self._ban(act, _RunBan(name, End(name), ()))

    def place(self, factor: Factor, number: int, subtask: str, placed: Mapping[int, str]) -> None:
        """Let a live subtask, old or new, serve one of the task's own. `placed` has those with lower numbers."""
        name, own = factor.task.name, factor.labels[number]
        self._join(subtask, own, (name, number))
        for order in factor.orders[number]:
            self._order(placed[order.before], subtask, order.strict, name)
        if None in factor.run_bans:
            self._order(subtask, End(name), True, name)
        for act in self.subtasks[subtask].label:
            self._obey(subtask, act)
        for act in factor.run_bans.get(number, ()):
            self._ban(act, _RunBan(name, subtask, own))
        for who, region in factor.visits.get(number, ()):
            if who in self.places and subtask not in self.uses.get(who, ()):
                self.use(who, subtask, Use(region, region))

    def use(self, item: str, user: str, use: Use) -> None:
        self.add_node(user)
        self.trail.put(self.uses.setdefault(item, {}), user, use)

    def add_order(self, before: str | End, after: str | End, strict: bool, task: str | None) -> None:
        if not self.graph.has_edge(before, after):
            self.graph.add_edge(before, after, strict=strict, task=task)
            self.trail.on_undo(self.graph.remove_edge, before, after)
        elif strict:
            self.trail.put(self.graph[before][after], "strict", True)

    def add_node(self, node: str | End) -> None:
        if node not in self.graph:
            self.graph.add_node(node)
            self.trail.on_undo(self.graph.remove_node, node)

    def _join(self, subtask: str, own: Label, served: tuple[str, int]) -> None:
        old = self.subtasks.get(subtask) or Subtask(subtask, (), ())
        label = labels.merge(old.label, own)
        self.trail.put(self.subtasks, subtask, Subtask(subtask, label, (*old.serves, served)))
        self.add_node(subtask)
        known = set(map(labels.kind, old.label))
        for act in label:
            if labels.kind(act) not in known:
                self.trail.append(self._by_kind.setdefault(labels.kind(act), []), subtask)
            if act.object:
                self.use(act.object, subtask, Use(act.origin, act.destination))

    def _obey(self, subtask: str, act: Act) -> None:
        for pattern in act.patterns():
            if self.folding and pattern in self._ruled_out:
                raise Conflict(f"rule {self._ruled_out[pattern]} forbids {pattern}")
            for run_ban in self._run_bans.get(pattern, ()):
                self._hold_back(subtask, act, run_ban)

    def _ban(self, pattern: Act, run_ban: _RunBan) -> None:
        self.trail.append(self._run_bans.setdefault(pattern, []), run_ban)
        for subtask in self.alike(pattern):
            for act in self.subtasks[subtask].label:
                if pattern in act.patterns():
                    self._hold_back(subtask, act, run_ban)

    def _hold_back(self, subtask: str, act: Act, run_ban: _RunBan) -> None:
        """The paper's relation update: a label that breaks a self-loop label must come after it."""
        label = self.subtasks[subtask].label
        if run_ban.lifts != subtask or act != label[-1] or not labels.ends_with(label, run_ban.own):
            self._order(run_ban.lifts, subtask, True, run_ban.task)

    def _order(self, before: str | End, after: str | End, strict: bool, task: str) -> None:
        if before == after and not strict:
            return
        if self.folding and (before == after or (self.graph.succ[after] and nx.has_path(self.graph, after, before))):
            raise Conflict(self._cycle(before, after, task))
        if before != after:
            self.add_order(before, after, strict, task)

    def _cycle(self, before: str | End, after: str | End, task: str) -> str:
        if before == after:
            return f"{self._who(task)} forbids a run of {self._what(before)} that it would have to start"
        back = nx.shortest_path(self.graph, after, before)
        if len(back) == 2 and End(task) in back and self.graph[after][before]["task"] == task:
            run = self._what(after if before == End(task) else before)
            return f"{self._who(task)} asks for {run}, which it also forbids"
        edges = [(task, before, after), *((self.graph[a][b]["task"], a, b) for a, b in pairwise(back))]
        # Begin where this task's own stretch of the cycle does, so that no task's stretch is cut in two.
        owners = [owner for owner, _, _ in edges]
        begins = [i for i, owner in enumerate(owners) if owner != owners[i - 1]]
        if begins:
            i = min(begins, key=lambda i: owners[i] != self.folding)
            stretches = [list(group) for _, group in groupby(edges[i:] + edges[:i], key=lambda edge: edge[0])]
        else:
            stretches = [edges[1:], edges[:1]]
        first, *rest = (self._needs(stretch[0][0], stretch[0][1], stretch[-1][2]) for stretch in stretches)
        return f"{first}, but {' and '.join(rest)}"

    def _needs(self, task: str, before: str | End, after: str | End) -> str:
        first, then = self._what(before), self._what(after)
        return f"{self._who(task)} needs {first} before {'any other ' * (first == then)}{then}"

    def _who(self, task: str) -> str:
        return "it" if task == self.folding else f"task {task}"

    def _what(self, node: str | End) -> str:
        if isinstance(node, End):
            return "its end" if node.task == self.folding else f"the end of task {node.task}"
        subtask = self.subtasks[node]
        task, number = subtask.serves[0]
        present = map(str, self.factors[task].visits.get(number, ()))
        return labels.describe(subtask.label) or " with ".join(present) or "a step with no run"
