"""The regions that are banned now: to whom, by what, and until when."""

from __future__ import annotations

from collections.abc import Mapping

from orchestrator.logic.labels import describe
from orchestrator.logic.task import Task
from orchestrator.model.atoms import At
from orchestrator.state.bans import BanIndex, LiveBan
from orchestrator.state.rules import Rule

from .patch import Entry, Section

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
