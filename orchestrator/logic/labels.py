"""The label of a live subtask is the runs that it starts. This says when one label can stand for two."""

from __future__ import annotations

from orchestrator.model.atoms import IN_PLACE, Act

Label = tuple[Act, ...]


def compatible(one: Act, other: Act) -> bool:
    """One run could serve both."""
    if kind(one) != kind(other):
        return False
    if IN_PLACE in (one.destination, other.destination):
        return one.stationary and other.stationary
    return one.destination == other.destination and (one.origin == other.origin or None in (one.origin, other.origin))


def kind(act: Act) -> tuple[str, str]:
    """What all the runs that could serve it have in common."""
    return act.behavior, act.object or act.destination


def common(one: Label, other: Label) -> list[Act]:
    """The runs of one that could serve the other too."""
    return [act for act in one if any(compatible(act, mate) for mate in other)]


def nested(one: Label, other: Label) -> bool:
    """One of the two asks for no run that the other lacks."""
    smaller, larger = sorted((one, other), key=len)
    return len(common(smaller, larger)) == len(smaller)


def merge(live: Label, new: Label) -> Label:
    """A label that serves both. The longer keeps its order, and a named origin wins over `_`."""
    if live == new:
        return live
    merged, rest = (list(new), live) if len(new) > len(live) else (list(live), new)
    for act in rest:
        index = next((i for i, mate in enumerate(merged) if compatible(act, mate)), None)
        if index is None:
            merged.insert(0, act)
        elif act.origin is not None:
            merged[index] = act
    return tuple(merged)


def ends_with(label: Label, own: Label) -> bool:
    """The run that starts last is the one that a task's own subtask starts last."""
    return bool(own) and compatible(label[-1], own[-1])


def describe(label: Label) -> str:
    return " with ".join(map(str, label))
