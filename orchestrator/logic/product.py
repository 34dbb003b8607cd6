"""The poset product: every way to fold one more task into the live poset, lazily, most sharing first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum

from orchestrator.model.atoms import spell
from orchestrator.model.fleet import Behavior

from . import labels
from .itinerary import best_walk
from .live import Conflict, Factor, LivePoset
from .poset import Picks
from .task import Binding, Task
from .wording import listed


class Sharing(Enum):
    """Which is tried first: to let a live subtask serve a new one, or to add it."""

    MOST = "most"  # share a run wherever one can be shared, before trying not to
    LEAST = "least"  # try runs of its own first


def restore(live: LivePoset, task: Task) -> None:
    """Put a task back as it is bound."""
    assert task.poset is not None and task.binding is not None
    factor = Factor(task, task.poset.resolve(task.binding.picks))
    live.enter(factor, checked=False)
    for number in factor.labels:
        live.place(factor, number, task.binding.subtasks[number], task.binding.subtasks)


@dataclass
class Product:
    """Task composition, depth first. While a binding is yielded, the live poset is that product."""

    live: LivePoset
    behaviors: Mapping[str, Behavior]
    new_id: Callable[[], str]
    dead_ends: float = 200  # how many one enumeration may meet
    conflicts: list[str] = field(default_factory=list)  # what each of them was
    precedes: Callable[[Task, Task], bool] = lambda one, other: False  # the one is to be served first

    def bindings(self, task: Task, picks: Picks, sharing: Sharing = Sharing.MOST) -> Iterator[Binding]:
        """The task must not be in the live poset. When the iterator ends, the poset is as it was."""
        assert task.poset is not None
        factor = Factor(task, task.poset.resolve(picks))
        unreached = {item: set(best_walk(self.live, item, {}).left_out) for item in self._objects(factor)}
        started = {n: s for n, s in task.binding.subtasks.items() if n in task.started} if task.binding else {}
        checkpoint, limit = self.live.trail.checkpoint(), len(self.conflicts) + self.dead_ends + len(factor.labels)
        if self._attempt(lambda: self.live.enter(factor, checked=True)):
            for placed in self._compositions(factor, sharing, limit):
                if self._attempt(lambda: self._check_walks(task.name, unreached)):
                    yield Binding(dict(picks), started | placed)
        self.live.trail.back_to(checkpoint)

    def _compositions(self, factor: Factor, sharing: Sharing, limit: float) -> Iterator[dict[int, str]]:
        numbers = list(factor.labels)
        placed: dict[int, str] = {}
        if not numbers:
            yield placed
            return
        stack = [(self.live.trail.checkpoint(), iter(self._hosts(factor, numbers[0], sharing)))]
        while stack and len(self.conflicts) < limit:
            (checkpoint, hosts), number = stack[-1], numbers[len(stack) - 1]
            self.live.trail.back_to(checkpoint)
            if (host := next(hosts, None)) is None:
                stack.pop()
                continue
            placed[number] = host or self._own_id(factor, number)
            self.live.folding = factor.task.name
            if not self._attempt(lambda: self.live.place(factor, number, placed[number], placed)):  # noqa: B023
                continue
            if len(stack) == len(numbers):
                yield placed
            else:
                stack.append((self.live.trail.checkpoint(), iter(self._hosts(factor, numbers[len(stack)], sharing))))

    def _attempt(self, step: Callable[[], None]) -> bool:
        try:
            step()
        except Conflict as conflict:
            self.conflicts.append(str(conflict))
            return False
        return True

    def _own_id(self, factor: Factor, number: int) -> str:
        """A task that is folded in again keeps its subtasks' ids, and so their assignments."""
        old = factor.task.binding.subtasks.get(number) if factor.task.binding else None
        return old if old and old not in self.live.subtasks else self.new_id()

    def _hosts(self, factor: Factor, number: int, sharing: Sharing) -> list[str]:
        """The live subtasks that could serve this one, those that can start soonest first. "" is a new one."""
        own = factor.labels[number]
        alike = dict.fromkeys(subtask for act in own for subtask in self.live.alike(act))
        hosts = [host for host in alike if self._can_serve(host, own, factor.task)]
        hosts.sort(key=lambda host: bool(self.live.graph.pred[host]))
        # Where each has runs that the other lacks, all of them would have to start together: that is a last resort.
        nested = [host for host in hosts if labels.nested(own, self.live.subtasks[host].label)]
        nested = [host for host in nested if self._is_welcome(factor, number, host)]
        likely = [*nested, ""] if sharing is Sharing.MOST else ["", *nested]
        return list(dict.fromkeys([*likely, *hosts]))

    def _can_serve(self, host: str, own: labels.Label, task: Task) -> bool:
        subtask = self.live.subtasks[host]
        if not (common := labels.common(own, subtask.label)) or subtask.tasks == (task.name,):
            return bool(common)
        return all(self.behaviors[act.behavior].shared for act in common)

    def _is_welcome(self, factor: Factor, number: int, host: str) -> bool:
        """The host's tasks want no other robots, and none that is to be served first would have more to wait for."""
        task, subtask = factor.task, self.live.subtasks[host]
        others = [self.live.factors[name].task for name in subtask.tasks if name != task.name]
        if task.is_choosy and any(other.is_choosy and not _want_the_same(task, other) for other in others):
            return False
        plain = not (factor.orders[number] or factor.poset.bans or factor.poset.holds or task.is_choosy)
        adds_nothing = plain and len(factor.labels[number]) <= len(subtask.label)
        return adds_nothing or not any(self.precedes(other, task) for other in others)

    def _objects(self, factor: Factor) -> list[str]:
        handled = (act.object for label in factor.labels.values() for act in label if act.object)
        visited = (who for visits in factor.visits.values() for who, _ in visits if who in self.live.places)
        return list(dict.fromkeys((*handled, *visited)))

    def _check_walks(self, task: str, unreached: Mapping[str, set[str]]) -> None:
        for item, before in unreached.items():
            best = best_walk(self.live, item, {})
            for user in best.left_out:
                subtask = self.live.subtasks.get(user)
                if user not in before or (subtask and task in subtask.tasks):
                    raise Conflict(self._no_walk(item, task, best.gave_up))

    def _no_walk(self, item: str, task: str, gave_up: bool) -> str:
        if item not in self.live.places:
            return f"there is no object {spell(item)}"
        own, others = [], []
        for user, use in self.live.uses[item].items():
            if subtask := self.live.subtasks.get(user):
                what = labels.describe(subtask.label) or f"at({spell(item)}, {spell(use.destination)})"
                if task in subtask.tasks:
                    own.append(what)
                else:
                    others.append(f"{what} of task {subtask.tasks[0]}")
        name, place = spell(item), spell(self.live.places[item])
        order = "the search gave up before it found an order of runs that" if gave_up else "no permitted order of runs"
        reason = f"{order} takes {name} from {place} to where it must be for {listed(own)}"
        if others:
            return f"{reason} as well as {listed(others)}"
        if item not in self.live.carries and not any(use.moves for use in self.live.uses[item].values()):
            return f"{reason}; only a run with two regions moves it, as in behavior({name}, _, destination)"
        return reason


def _want_the_same(one: Task, other: Task) -> bool:
    """With `same_robot`, each will be tied to a robot of its own."""
    return set(one.robots) == set(other.robots) and not (one.same_robot or other.same_robot)
