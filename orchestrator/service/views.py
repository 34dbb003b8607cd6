"""The bodies of the API's answers. Times are seconds on the trace's clock."""

from __future__ import annotations

from typing import Literal, Self

from pydantic import BaseModel, Field

from orchestrator.logic.task import Task, TaskState
from orchestrator.model.atoms import Act
from orchestrator.model.fleet import Object, Robot, Run
from orchestrator.model.site import Site
from orchestrator.planning.schedule import Assignment, Team

from .publisher import Condition, Publisher, Snapshot, condition
from .stuck_loads import StuckLoad, stuck_loads
from .waiting import Explained, explained_waits


class Problem(BaseModel):
    """Why a request was refused or failed."""

    detail: str = Field(description="What is wrong, in words for a person.")


class Health(BaseModel):
    """The answer of a health check that passes."""

    status: Literal["ok"] = "ok"


class TaskView(BaseModel):
    """A task and the state that it is in."""

    name: str
    state: TaskState
    reason: str | None = Field(description="Why it is waiting, blocked or rejected.")
    formula: str
    priority: float
    deadline: float | None = Field(description="Seconds from submission.")
    submitted_at: float
    ended_at: float | None
    robots: list[str] = Field(description="The robots and robot types whose work counts for it. Empty: all.")
    same_robot: bool
    not_before: float | None = Field(description="Seconds from submission.")
    preempt: bool
    shares: list[str] = Field(description="The other tasks that an unfinished run of this one also serves.")

    @classmethod
    def of(cls, task: Task, snapshot: Snapshot | None = None) -> Self:
        return cls.model_validate(vars(task) | {"shares": snapshot.shared_with(task.name) if snapshot else []})


class ChangeReceipt(TaskView):
    """The answer to a change: the task, and any warnings about what was asked."""

    warnings: list[str] = Field(description="What is legal but surely not meant, and what to write.")


class Receipt(ChangeReceipt):
    """The answer to a submission: the task, any warnings about it, and the tasks that came with it."""

    triggered: list[str] = Field([], description="The tasks that templates made for its objects.")


class TaskPage(BaseModel):
    """One page of a list of tasks."""

    tasks: list[TaskView]
    next: int | None = Field(description="Pass it as `after` for the next page. Null on the last.")


class EventResult(BaseModel):
    """Whether an outside event was applied or ignored."""

    applied: bool
    reason: str | None = Field(description="Why it was ignored.")


class TelemetryView(BaseModel):
    """A robot's position and battery charge, as it last reported them."""

    x: float | None
    y: float | None
    theta: float | None
    map: str | None
    battery: float | None = Field(description="Per cent.")


class LoadView(BaseModel):
    """The load that a robot has aboard, alone or with its team."""

    run: str
    behavior: str
    object: str | None
    destination: str = Field(serialization_alias="to")
    interrupted: bool = Field(description="Its run has stopped. These robots resume it, unless a person unloads them.")
    tasks: list[str] = Field(description="Those that it is carried for. They may have ended.")
    stuck: str | None = Field(description="Why it stays aboard until a person acts, with the robots' own words.")
    remedy: str | None = Field(description="What that person can do.")

    @classmethod
    def of(cls, run: Run, tasks: list[str], stuck: StuckLoad | None) -> Self:
        cause, remedy = (stuck.cause, stuck.remedy) if stuck else (None, None)
        return cls(run=run.id, interrupted=not run.team, tasks=tasks, stuck=cause, remedy=remedy, **run.act._asdict())


class WaitView(BaseModel):
    """What a robot that stands still in traffic waits for, and for whom."""

    kind: Literal["region", "lane", "zone"]
    names: list[str] = Field(description="That of the region or zone, or the two ends of the lane.")
    holders: list[str] = Field(description="The robots that hold it now.")
    ahead: list[str] = Field(description="Those that are to pass it first, and are not there yet.")
    since: float
    reason: str = Field(description="The same in words, with any robot ahead that will not move until a person acts.")

    @classmethod
    def of(cls, explained: Explained) -> Self:
        wait = explained.wait
        return cls.model_validate(wait._asdict() | wait.resource._asdict() | {"reason": explained.reason})


class RobotView(BaseModel):
    """A robot, where it is, and what it is doing."""

    name: str
    type: str
    adapter: str
    condition: Condition
    at: str = Field(description="The region that it is in, or last left.")
    heading: list[str] = Field(description="The ends of the lanes that it has been handed, the one under way first.")
    route: list[str] = Field(description="The regions ahead, as far as its way is decided. It begins with `heading`.")
    wait: WaitView | None
    run: str | None
    online: bool
    telemetry: TelemetryView | None = Field(description="What it last said of itself.")
    load: LoadView | None
    awaits_confirmation: bool = Field(description="Its team has done an action, and waits for the event `confirmed`.")

    @classmethod
    def of(
        cls,
        robot: Robot,
        run: str | None,
        publisher: Publisher,
        load: LoadView | None = None,
        unconfirmed: bool = False,
        route: tuple[str, ...] = (),
        wait: Explained | None = None,
    ) -> Self:
        telemetry = publisher.telemetry.get(robot.name)
        return cls(
            name=robot.name,
            type=robot.type,
            adapter=robot.adapter,
            condition=condition(robot, run is not None),
            at=robot.at,
            heading=list(robot.heading),
            route=list(route or robot.heading),
            wait=WaitView.of(wait) if wait else None,
            run=run,
            online=publisher.is_online(robot),
            telemetry=TelemetryView.model_validate(telemetry, from_attributes=True) if telemetry else None,
            load=load,
            awaits_confirmation=unconfirmed,
        )


class Robots(BaseModel):
    """Every robot of the fleet."""

    robots: list[RobotView]

    @classmethod
    def of(cls, snapshot: Snapshot, publisher: Publisher, site: Site | None = None) -> Self:
        runs, stuck = snapshot.runs_by_robot(), stuck_loads(snapshot, site) if site else {}
        loads = {
            name: LoadView.of(run, snapshot.tasks_of(run), stuck.get(run.id))
            for run in snapshot.loads()
            for name in run.carriers
        }
        unconfirmed = {name for run in snapshot.awaiting_confirmation() for name in run.team}
        waits = explained_waits(snapshot)

        def view(name: str, robot: Robot) -> RobotView:
            run, load, route = runs.get(name), loads.get(name), snapshot.route(robot)
            return RobotView.of(robot, run, publisher, load, name in unconfirmed, route, waits.get(name))

        return cls(robots=[view(name, robot) for name, robot in snapshot.state.robots.items()])


class ObjectView(BaseModel):
    """An object, where it is, and the run that is handling it, if any."""

    name: str
    type: str
    at: str = Field(description="While it is carried: where its team last regrouped.")
    run: str | None

    @classmethod
    def of(cls, item: Object, run: str | None) -> Self:
        return cls(name=item.name, type=item.type, at=item.at, run=run)


class Objects(BaseModel):
    """Every object on the site."""

    objects: list[ObjectView]

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self:
        runs = {run.act.object: run.id for run in snapshot.state.runs.values() if run.team}
        return cls(objects=[ObjectView.of(item, runs.get(name)) for name, item in snapshot.state.objects.items()])


class RunView(BaseModel):
    """One planned run of a behavior, and the team that does it."""

    behavior: str
    object: str | None
    origin: str | None = Field(serialization_alias="from", description="Null: wherever the object then is.")
    destination: str = Field(serialization_alias="to")
    team: dict[str, str] = Field(description="Each robot's action.")

    @classmethod
    def of(cls, act: Act, team: Team) -> Self:
        return cls(**act._asdict(), team=dict(team))


class OrderView(BaseModel):
    """A subtask that must have started, or finished, before another may start."""

    subtask: str
    until: Literal["started", "finished"]


class AssignmentView(BaseModel):
    """One subtask of the plan: who does it, when, and after what."""

    subtask: str
    tasks: list[str] = Field(description="Those that it serves.")
    runs: list[RunView] = Field(description="They start together.")
    start: float = Field(description="An estimate, as `end` is.")
    end: float
    under_way: bool
    after: list[OrderView] = Field(description="The subtasks that it waits for.")

    @classmethod
    def of(cls, one: Assignment, under_way: bool) -> Self:
        return cls(
            subtask=one.subtask,
            tasks=list(one.tasks),
            runs=list(map(RunView.of, one.acts, one.teams)),
            start=one.start,
            end=one.end,
            under_way=under_way,
            after=[OrderView(subtask=s, until="finished" if strict else "started") for s, strict in one.after.items()],
        )


class PlanView(BaseModel):
    """The plan in force: the subtasks that are under way or still to do."""

    t: float = Field(description="Now.")
    makespan: float | None = Field(description="When the last of it is expected to end.")
    assignments: list[AssignmentView]

    @classmethod
    def of(cls, snapshot: Snapshot, now: float) -> Self:
        running = {name for run in snapshot.state.runs.values() for name in (run.id, run.subtask)}
        live = snapshot.live_subtasks() | running
        views = [AssignmentView.of(one, one.subtask in running) for one in snapshot.assignments if one.subtask in live]
        return cls(t=now, makespan=max((view.end for view in views), default=None), assignments=views)


class Fleet(BaseModel):
    """The state of the fleet as a whole: its clock, its pause, the alarm, and which lanes are closed."""

    t: float = Field(description="Now.")
    speed: float = Field(description="How much faster than real time the clock runs.")
    paused: bool
    alarm: bool = Field(description="Between the events `alarm_raised` and `alarm_cleared`.")
    closed_lanes: list[tuple[str, str]] = Field(description="Each once, though it is closed in both directions.")
