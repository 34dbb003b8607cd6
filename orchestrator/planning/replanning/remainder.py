"""The state at the end of an agenda: a small problem of its own, with only the work that the agenda lacks."""

from __future__ import annotations

from dataclasses import replace

from orchestrator.logic.poset import RELEASE
from orchestrator.logic.task import Task
from orchestrator.model.fleet import Object, Robot
from orchestrator.planning.admission.relaxation import objects_named
from orchestrator.state.eligibility import Leads, demands, leads_of, narrowed
from orchestrator.state.state import State

from .editor import NotLocal, PlanEditor
from .mending import Mender
from .trips import places_in


def remainder(mender: Mender) -> State:
    """Robots and objects are where the agenda leaves them, and what it has booked counts as done.

    It has only the objects that its tasks speak of.
    """
    editor, state = mender.editor, mender.state
    runs = {name: run for name, run in state.runs.items() if name not in editor.agenda.pending}
    unfinished = {*editor.agenda.stuck, *(task for tasks in editor.unbooked.values() for task in tasks)}
    held_up = {run.subtask for run in runs.values()}
    tasks = {
        name: _advanced(task, editor, held_up) if task.binding else task
        for name, task in state.tasks.items()
        if (task.binding is None or name in unfinished) and not task.state.ended
    }
    named = {item for task in tasks.values() if task.poset for item in objects_named(state, task.poset)}
    named.update(run.act.object for run in runs.values() if run.act.object)
    objects = {name: _left_at(item, editor) for name, item in state.objects.items() if name in named}
    robots = {name: _at_the_end(robot, mender) for name, robot in state.robots.items()}
    posted = frozenset(name for name in editor.posted if name in robots and state.robots[name].able)
    return replace(state, robots=robots, objects=objects, tasks=tasks, runs=runs, schedule=(), posted=posted)


def _advanced(task: Task, editor: PlanEditor, held_up: set[str]) -> Task:
    assert task.binding is not None
    if RELEASE not in task.started:
        raise NotLocal
    subtasks = task.binding.subtasks
    started = task.started | {number for number, name in subtasks.items() if name in editor.agenda.bookings}
    task = replace(task, leads=_leads(task, editor)) if task.same_robot else task
    return replace(task, started=started, finished=frozenset(n for n in started if subtasks.get(n) not in held_up))


def _leads(task: Task, editor: PlanEditor) -> Leads:
    """Those that are also in all of it that is booked."""
    leads = leads_of(editor.state, task)
    for booking in (booking for booking in editor.agenda.bookings.values() if task.name in booking.job.tasks):
        job, award = booking.job, booking.award
        for demand in demands(editor.state, [task.name], job.subtask, [job.run.act] if job.run else booking.acts):
            leads = narrowed(leads, demand.crews(award.teams, dict(zip(job.posts, award.posts, strict=True))))
    return leads


def _left_at(item: Object, editor: PlanEditor) -> Object:
    acts = [act for booking in editor.bookings_about(item.name) for act in booking.acts if act.object == item.name]
    if acts:
        return replace(item, at=acts[-1].destination)
    run = editor.state.run_with(item.name)
    return replace(item, at=run.goal) if run and run.id in editor.agenda.pending else item


def _at_the_end(robot: Robot, mender: Mender) -> Robot:
    editor, name = mender.editor, robot.name
    steps, bookings = editor.agenda.steps.get(name, ()), editor.agenda.bookings
    if not editor.is_available(name) or _is_at_rest(robot, editor):
        return robot
    region, _, free = mender.trips.outset(name)
    if first := editor.first_job(name):
        last = bookings[editor.last_job(name) or first]
        region, free = places_in(last, name)[1], last.end + max(0.0, free - bookings[first].start)
    if steps and not isinstance(steps[-1], str):
        region = steps[-1].ahead[-1]
    # Nothing can be booked after a presence that it keeps, so it is left out as a paused robot would be.
    return Robot(name, robot.type, region, since=free, paused=name in editor.posted)


def _is_at_rest(robot: Robot, editor: PlanEditor) -> bool:
    name = robot.name
    marked = robot.commands or robot.displaced or robot.lagging
    return not (marked or editor.agenda.steps.get(name) or name in editor.run_of or name in editor.posted)
