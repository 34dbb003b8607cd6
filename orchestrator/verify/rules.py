"""When each rule is in force: the scenario's own, and those that the trace adds and removes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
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
    """A scenario's rule that the trace adds before it removes it came with an edit, and binds only from there."""
    changes = [(at, line) for at, line in enumerate(lines) if line["event"] in ("rule_added", "rule_removed")]
    first_mention = {line["rule"]: line["event"] for _, line in reversed(changes)}
    in_force = {name: (text, BEGINNING) for name, text in standing.items() if first_mention.get(name) != "rule_added"}
    for position, line in changes:
        name = line["rule"]
        if name in in_force:
            yield RuleSpan(name, *in_force.pop(name), position)
        if line["event"] == "rule_added":
            in_force[name] = line["formula"], position
    yield from (RuleSpan(name, *rule, len(lines) - 1) for name, rule in in_force.items())
