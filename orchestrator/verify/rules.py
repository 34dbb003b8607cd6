"""When each rule is in force: the scenario's own, and those that the trace adds and removes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from orchestrator.model.events import Line

from .intervals import BEGINNING


class RuleSpan(NamedTuple):
    """A rule, and the first and last position at which it binds."""

    name: str
    formula: str
    first: int
    last: int


def rule_spans(standing: Mapping[str, str], lines: Sequence[Line]) -> Iterator[RuleSpan]:
    changes = [(at, line) for at, line in enumerate(lines) if line["event"] in ("rule_added", "rule_removed")]
    in_force = {
        name: (text, BEGINNING)
        for name, text in standing.items()
        if not _came_with_an_edit(text, [line for _, line in changes if line["rule"] == name])
    }
    for position, line in changes:
        name = line["rule"]
        if name in in_force:
            yield RuleSpan(name, *in_force.pop(name), position)
        if line["event"] == "rule_added":
            in_force[name] = line["formula"], position
    yield from (RuleSpan(name, *rule, len(lines) - 1) for name, rule in in_force.items())


def _came_with_an_edit(formula: str, mentions: Sequence[Line]) -> bool:
    """An edit of the scenario adds its new rule, or puts it in the place of an old one at one and the same moment."""
    return bool(mentions and mentions[0]["event"] == "rule_added") or any(
        (old["event"], old["t"], formula) == ("rule_removed", new["t"], new.get("formula"))
        for old, new in pairwise(mentions)
    )
