"""What `same_robot` rules out, whichever branches a task takes."""

from __future__ import annotations

from orchestrator.logic import labels
from orchestrator.logic.task import Task
from orchestrator.model.atoms import spell
from orchestrator.model.scenario import Scenario
from orchestrator.state.eligibility import is_unnamed
from orchestrator.state.state import State

from ..leads import possible_leads
from .reasons import some, unfit


def why_no_lead(scenario: Scenario, state: State, task: Task) -> str | None:
    if not (task.same_robot and (poset := task.poset)):
        return None
    unstarted = [label for number, label in poset.subtasks.items() if label and number not in task.started]
    if together := next((label for label in unstarted if len(label) > 1), None):
        return f"same_robot asks for one robot in {labels.describe(together)}, which start together"
    if not (any(poset.subtasks.values()) or any(is_unnamed(state, hold.atom) for hold in poset.holds)):
        return None
    leads = [state.robots[name] for name in sorted(possible_leads(scenario, state, task, [poset]))]
    if not leads and task.leads:
        return f"same_robot ties it to {some(map(spell, sorted(task.leads)))}, which has left or cannot do the rest"
    if not leads:
        return "same_robot asks for one robot in all its runs and presences, and none can do them all"
    if unstarted and not any(robot.able for robot in leads):
        return f"same_robot ties it to a robot that is out: {some(map(unfit, leads))}"
    return None
