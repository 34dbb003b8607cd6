"""What the tasks of a live poset say about a presence of an object, beyond its place among the object's uses."""

from __future__ import annotations

from collections.abc import Iterator

from orchestrator.model.atoms import At

from .live import End, LivePoset
from .walks.waypoints import Barred


def finished_before(live: LivePoset, subtask: str) -> set[str]:
    """The subtasks, and the runs under way, that must have finished before this one starts."""
    finished: set[str] = set()
    stack: list[str | End] = [subtask]
    seen = set(stack)
    while stack:
        node = stack.pop()
        if live.carries and isinstance(node, str):
            finished.update(_started_before(live, node))
        for earlier, edge in live.graph.pred[node].items():
            if edge["strict"] and isinstance(earlier, str):
                finished.add(earlier)
            if earlier not in seen:
                seen.add(earlier)
                stack.append(earlier)
    return finished | {run.id for run in live.carries.values() if run.subtask in finished}


def _started_before(live: LivePoset, subtask: str) -> Iterator[str]:
    """The graph has no order on a subtask that has started, so these are read from the tasks."""
    for name, number in live.subtasks[subtask].serves if subtask in live.subtasks else ():
        task, orders = live.factors[name].task, live.factors[name].poset.orders
        for order in orders:
            if order.after == number and order.strict and order.before in task.started and task.binding:
                yield task.binding.subtasks.get(order.before, "")


def barred(live: LivePoset, item: str, subtask: str) -> Barred:
    """The regions that the bans which this subtask closes, or opens for good, keep an object out of."""
    found = Barred({}, set(), set())
    for name, number in live.subtasks[subtask].serves:
        task, poset = live.factors[name].task, live.factors[name].poset
        at_once = {number, *(step.closes for step in poset.successions if step.opens == number)}
        for ban in poset.bans:
            atom = ban.clause[0]
            if len(ban.clause) > 1 or not isinstance(atom, At) or atom.who not in (item, live.types[item]):
                continue
            if ban.opens in at_once - {number}:
                found.next.add(atom.region)
            if ban.closes is None and ban.opens in at_once:
                found.after.add(atom.region)
            elif ban.closes == number and ban.opens in task.started:
                found.until[atom.region] = None
            elif ban.closes == number != ban.opens and (opener := _use_serving(live, item, (name, ban.opens))):
                found.until.setdefault(atom.region, opener)
    return found


def _use_serving(live: LivePoset, item: str, served: tuple[str, int]) -> str | None:
    users = (live.subtasks[user] for user in live.uses[item] if user in live.subtasks)
    return next((user.id for user in users if served in user.serves), None)


def of_types(live: LivePoset) -> Iterator[tuple[str, At]]:
    """Each presence that any object of a type would meet, with the subtask that needs it."""
    types = set(live.types.values())
    for subtask in live.subtasks.values() if any(factor.visits for factor in live.factors.values()) else ():
        for name, number in subtask.serves:
            factor = live.factors[name]
            holds = (hold for hold in factor.poset.holds if hold.opens == number) if number in factor.visits else ()
            yield from ((subtask.id, hold.atom) for hold in holds if hold.atom.who in types)
