"""The rules in force, and the regions that are banned now: to whom, by what, and until when."""

from __future__ import annotations

from collections.abc import Mapping

from orchestrator.logic.labels import describe
from orchestrator.logic.task import Task
from orchestrator.model.atoms import At, Atom
from orchestrator.state.bans import BanIndex, LiveBan
from orchestrator.state.rules import Rule

from .patch import Entry, Section
from .tasks import abridged

EVERY_ROBOT = "robots"
"""What the map calls those whom `!at(_, region)` keeps out."""


def paint_bans(tasks: Mapping[str, Task], rules: Mapping[str, Rule]) -> Section:
    bans = BanIndex(rules)
    for task in tasks.values():
        if task.poset and task.binding:
            bans.add(task, task.poset.resolve(task.binding.picks))
    return {
        repr((ban.is_rule, ban.owner, *fact)): _ban(ban, fact)
        for ban in bans.all
        if len(ban.facts) == 1 and isinstance(fact := ban.facts[0], At) and ban.is_open(tasks)
    }


def _ban(ban: LiveBan, fact: At) -> Entry:
    entry = {"region": fact.region, "who": fact.who or EVERY_ROBOT}
    if ban.is_rule:
        return entry | {"why": f"rule {ban.owner}"}
    until = f", until {describe(ban.own)} has finished" if ban.own else ""
    return entry | {"task": ban.owner, "why": f"task {ban.owner}{until}"}


def paint_rules(rules: Mapping[str, Rule]) -> Section:
    return {name: _rule(rule) for name, rule in rules.items()}


def _rule(rule: Rule) -> Entry:
    regions = {region: None for clause in rule.clauses for atom in clause for region in _regions(atom) if region}
    return {"formula": abridged(rule.formula), "live": rule.line is not None, "regions": list(regions)}


def _regions(atom: Atom) -> tuple[str | None, ...]:
    return (atom.region,) if isinstance(atom, At) else (atom.origin, atom.destination)
