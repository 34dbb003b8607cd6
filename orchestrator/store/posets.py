"""An R-poset as rows. Part 0 is the poset itself; each branch of a choice is a part with a higher number."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from orchestrator.logic.poset import Ban, Choice, Hold, Order, RPoset, Succession
from orchestrator.model.atoms import Act

from . import tables
from .codec import codec
from .rows import Fetched, Layout, Row

_ACTS = codec(tuple[Act, ...])
_RELATIONS: dict[str, Layout[Any]] = {
    "order": Layout(Order, tables.relations, before="source", after="target"),
    "ban": Layout(Ban, tables.relations, opens="source", closes="target"),
    "hold": Layout(Hold, tables.relations, opens="source", closes="target"),
    "succession": Layout(Succession, tables.relations, opens="source", closes="target"),
}


def poset_rows(task: int, poset: RPoset) -> tuple[list[Row], list[Row]]:
    """The rows of `subtasks` and of `relations`."""
    subtasks: list[Row] = []
    relations: list[Row] = []
    parts = [poset]
    for number, part in enumerate(parts):  # it grows as choices are met
        subtasks += ({"part": number, "subtask": n, "acts": _ACTS.encode(acts)} for n, acts in part.subtasks.items())
        for kind, layout in _RELATIONS.items():
            relations += ({"part": number, "kind": kind, **layout.row(one)} for one in getattr(part, f"{kind}s"))
        for choice in part.choices:
            details = {"id": choice.id, "parts": list(range(len(parts), len(parts) + len(choice.branches)))}
            relations.append({"part": number, "kind": "choice", "source": None, "target": None, "details": details})
            parts += choice.branches
    for rows in subtasks, relations:
        for position, row in enumerate(rows):
            row.update(task=task, position=position)
    return subtasks, relations


def poset_of(subtasks: Iterable[Fetched], relations: Iterable[Fetched]) -> RPoset:
    labels: defaultdict[int, dict[int, tuple[Act, ...]]] = defaultdict(dict)
    related: defaultdict[tuple[int, str], list[Fetched]] = defaultdict(list)
    for row in subtasks:
        labels[row["part"]][row["subtask"]] = _ACTS.decode(row["acts"])
    for row in relations:
        related[row["part"], row["kind"]].append(row)
    parts: defaultdict[int, RPoset] = defaultdict(RPoset)  # a branch that asks for nothing has no rows
    for number in sorted({*labels, *(part for part, _ in related)}, reverse=True):
        own = {f"{kind}s": tuple(map(layout.record, related[number, kind])) for kind, layout in _RELATIONS.items()}
        stored = (row["details"] for row in related[number, "choice"])
        choices = tuple(Choice(one["id"], tuple(parts[branch] for branch in one["parts"])) for one in stored)
        parts[number] = RPoset(labels[number], choices=choices, **own)
    return parts[0]
