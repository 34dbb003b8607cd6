"""The state at the end of an agenda: a small problem of its own, with only the work that the agenda lacks."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task
from orchestrator.model.fleet import Robot
from orchestrator.state.state import State

from .editor import NotLocal, PlanEditor
from .mending import Mender


def remainder(mender: Mender) -> State:
    """Robots and objects are where the agenda leaves them, and what it has booked counts as done."""
    editor, state = mender.editor, mender.state
    runs = {name: run for name, run in state.runs.items() if name not in editor.agenda.pending}
    unfinished = {*editor.agenda.stuck, *(task for tasks in editor.unbooked.values() for task in tasks)}
    held_up = {run.subtask for run in runs.values()}
    tasks = {
        name: _advanced(task, editor, held_up) if task.binding else task
        for name, task in state.tasks.items()
        if not task.state.ended and (name in unfinished or not task.binding)
    }
    places = {run.act.object: run.goal for run in state.runs.values() if run.team and run.id not in runs}
    for booking in editor.agenda.bookings.values():  # an object's runs are booked in order, but for one that resumes
        for act in booking.acts:
            if act.object and (not booking.job.run or editor.bookings_about(act.object)[-1] is booking):
                places[act.object] = act.destination
    objects = state.objects | {
        name: replace(item, at=places[name])
        for name, item in state.objects.items()
        if places.get(name, item.at) != item.at
    }
    robots = {name: _at_the_end(robot, mender) for name, robot in state.robots.items()}
    return State(robots, objects, tasks, runs, state.closed, (), state.counters)


def _advanced(task: Task, editor: PlanEditor, held_up: set[str]) -> Task:
    assert task.binding is not None
    if RELEASE not in task.started:
        raise NotLocal
    subtasks = task.binding.subtasks
    started = task.started | {number for number, name in subtasks.items() if name in editor.agenda.bookings}
    return replace(task, started=started, finished=frozenset(n for n in started if subtasks.get(n) not in held_up))


def _at_the_end(robot: Robot, mender: Mender) -> Robot:
    editor, name = mender.editor, robot.name
    if not editor.is_available(name):
        return robot
    steps, jobs = editor.agenda.steps.get(name, ()), editor.jobs_of(name)
    outset, last = mender.trips.outset(name), mender.trips.after(name, jobs[-1] if jobs else None)
    behind = max(0.0, outset.time - editor.agenda.bookings[jobs[0]].start) if jobs else 0.0
    region = steps[-1].ahead[-1] if steps and not isinstance(steps[-1], str) else last.region
    # Nothing can be booked after a presence that it keeps, so it is left out as a paused robot would be.
    return Robot(name, robot.type, region, since=last.time + behind, paused=name in editor.posted)
