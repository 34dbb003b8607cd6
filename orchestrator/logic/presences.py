"""What the tasks of a live poset say about a presence of an object, beyond its place among the object's uses."""

from __future__ import annotations

from collections.abc import Iterator

from orchestrator.model.atoms import At

from .live import End, LivePoset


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


def barred_until(live: LivePoset, item: str, subtask: str) -> set[str]:
    """The regions that an open ban closes to an object until this subtask."""
    barred = set()
    for name, number in live.subtasks[subtask].serves:
        factor = live.factors[name]
        for ban in factor.poset.bans:
            atom, is_open = ban.clause[0], ban.closes == number and ban.opens in factor.task.started
            if is_open and len(ban.clause) == 1 and isinstance(atom, At) and atom.who in (item, live.types[item]):
                barred.add(atom.region)
    return barred


def of_types(live: LivePoset) -> Iterator[tuple[str, At]]:
    """Each presence that any object of a type would meet, with the subtask that needs it."""
    types = set(live.types.values())
    for subtask in live.subtasks.values() if any(factor.visits for factor in live.factors.values()) else ():
        for name, number in subtask.serves:
            factor = live.factors[name]
            holds = (hold for hold in factor.poset.holds if hold.opens == number) if number in factor.visits else ()
            yield from ((subtask.id, hold.atom) for hold in holds if hold.atom.who in types)
