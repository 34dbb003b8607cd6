"""The keys of a scenario. The descriptions are what an editor shows, through the JSON Schema."""

from __future__ import annotations

from typing import Annotated, Any

from pydantic import Field, PlainValidator, WithJsonSchema

from .form import Form
from .values import (
    Amount,
    ByName,
    Count,
    Duration,
    Ends,
    FormulaText,
    Moment,
    Name,
    Names,
    Number,
    Positive,
    Settings,
    Switch,
    Text,
    Zone,
    describe,
)


def _format(value: object) -> int:
    if str(value).strip() not in ("1", "1.0"):
        raise ValueError(f"this release reads format 1, but found {describe(value)}")
    return 1


class RegionForm(Form):
    """A place where robots and objects can be."""

    x: Number | None = Field(None, description="Metres. May be left out if every lane here has a length.")
    y: Number | None = Field(None, description="Metres.")
    map: Name = Field("map", description="The floor.")
    parking: Switch = Field(False, description="A robot may be left here: in an alarm, and after `park_after`.")
    capacity: Count | None = Field(None, description="How many robots it holds. By default, `capacity.regions`.")


class LaneForm(Form):
    """A way between two regions. Robots drive it in both directions unless it is `one_way`."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    length: Amount | None = Field(None, description="Metres. By default, the straight line.")
    one_way: Switch = False
    capacity: Count | None = Field(None, description="For both directions together. By default, `capacity.lanes`.")
    only: Names | None = Field(None, description="The robot types that may take it. By default, all.")
    speed_limit: Positive | None = Field(None, description="Metres per second.")


class CapacityForm(Form):
    """How many robots each region and each lane holds, unless it says otherwise."""

    regions: Count | None = Field(None, description="By default, any number.")
    lanes: Count | None = Field(None, description="By default, any number.")


class ZoneForm(Form):
    """Regions and lanes that together hold only so many robots: a crossing, a narrow passage."""

    regions: Names = Field([])
    lanes: list[Ends] = Field([], description="Each by its two ends, as in [[a, b], [c, d]].")
    capacity: Count = Field(1, description="How many robots they hold together.")


class RobotTypeForm(Form):
    """A kind of robot: what it can do, and how fast it drives."""

    actions: Names = Field(description="What a robot of this type can do in a team.")
    speed: Positive = Field(1.0, description="Metres per second.")
    park_after: Duration | None = Field(None, description="Idle for so long, it drives to a parking region with room.")


class BehaviorForm(Form):
    """Work that a formula can ask for, and the team of robots that it takes."""

    needs: ByName[Count] = Field(description="The team: how many robots do each action.")
    object: Names = Field([], description="The types of object that it handles, if it handles one.")
    seconds: Duration = Field(0.0, description="How long it takes, without any drive.")
    shared: Switch = Field(True, description="If false, a run serves one task only.")
    interruptible: Switch = Field(True, description="If false, cancelling lets a run finish.")
    unload: Duration | None = Field(None, description="How long the team acts again at the destination, to unload.")
    confirm: Switch = Field(False, description="If true, each of its actions also lasts until a person confirms it.")


class ObjectForm(Form):
    """A thing that behaviors handle, and where it is at first."""

    type: Name
    at: Name = Field(description="A region.")


class RobotForm(ObjectForm):
    """A robot of the fleet: its type, where it is at first, and how it is reached."""

    adapter: Name = Field("simulator", description="The plugin that talks to it.")
    options: Settings = Field({}, description="For the adapter.")


class NewObjectForm(ObjectForm):
    """An object that appears while the fleet is at work."""

    values: ByName[Name] = Field({}, alias="with", description="For the placeholders of the templates it triggers.")


# Written out in place, so that a request's schema needs no reference that OpenAPI could not follow.
NewObject = Annotated[NewObjectForm, WithJsonSchema(NewObjectForm.model_json_schema())]


class TermsForm(Form):
    """The keys that a task and a schedule share: what is to be done, by whom, and how soon."""

    formula: FormulaText | None = Field(None, description="For example F(scan(a) & F mop(a)).")
    template: Name | None = Field(None, description="In place of a formula.")
    values: ByName[Name] = Field({}, alias="with", description="One name for each placeholder of the template.")
    priority: Positive = Field(1.0, description="The weight of its duration.")
    deadline: Moment | None = Field(None, description="A duration from submission (90, 5m), or a time of day (14:30).")
    robots: Names = Field([], description="Robots or robot types. Only their work counts for it. By default, all.")
    same_robot: Switch = Field(False, description="If true, one and the same robot is in all its runs.")
    not_before: Moment | None = Field(None, description="It waits for this duration, or until this time of day.")
    preempt: Switch = Field(False, description="If true, it goes before, and may interrupt, lower priorities.")


class TaskForm(TermsForm):
    """What the fleet is to do: a formula, or a template with its placeholders filled."""

    shorthand = True
    misplaced = dict.fromkeys(["every", "cron", "skip_if_open"], "a task is done once; to repeat it, add a schedule")
    objects: ByName[NewObject] = Field({}, description="New objects. They appear with the task, or not at all.")


class ChangeForm(Form):
    """New terms for a live task. One that is left out stays as it is."""

    nullable = frozenset({"deadline"})
    misplaced = dict.fromkeys(
        ["formula", "template", "with", "objects", "robots", "same_robot", "not_before"],
        "only priority, deadline and preempt can be changed, so cancel the task and submit another",
    )
    priority: Positive | None = None
    deadline: Moment | None = Field(None, description="A duration from submission, or a time of day. null removes it.")
    preempt: Switch | None = None


class SubmissionForm(TaskForm):
    """A task to submit, with a name that no other task has."""

    shorthand = False
    name: Name


class ScheduleForm(TermsForm):
    """A task that is submitted repeatedly, at a fixed interval or by a cron expression."""

    misplaced = dict.fromkeys(
        ["objects"], "a schedule brings no objects, as each occurrence would need new names; use ones that exist"
    )
    every: Duration | None = Field(None, description="The time between submissions, such as 90 (seconds) or 2h.")
    cron: Text | None = Field(None, description="In place of `every`: minute, hour, day, month, weekday.")
    timezone: Zone | None = Field(None, description="Of `cron` and of times of day. By default, the scenario's.")
    skip_if_open: Switch = Field(False, description="If true, an occurrence is left out while the last has not ended.")


class TemplateForm(Form):
    """A formula with placeholders, from which tasks are made."""

    shorthand = True
    formula: FormulaText = Field(description="With $placeholders, each of which stands for one name.")
    trigger: Name | None = Field(None, description="An object type. The task is submitted when one appears.")


class ScenarioForm(Form):
    """A site, a fleet of robots, and the work that it is to do."""

    json_schema: Text | None = Field(None, alias="$schema", description="For editors.")
    format: Annotated[int, PlainValidator(_format), WithJsonSchema({"const": 1})]
    regions: ByName[RegionForm] = Field(description="The places where a robot can be.")
    lanes: list[LaneForm] = Field([], description="The ways between regions.")
    capacity: CapacityForm | None = Field(None, description="How many robots fit in. By default, any number.")
    zones: ByName[ZoneForm] = Field({}, description="Regions and lanes that share one capacity.")
    robot_types: ByName[RobotTypeForm]
    object_types: Names = Field([])
    behaviors: ByName[BehaviorForm] = Field(description="What teams of robots do.")
    robots: ByName[RobotForm]
    adapters: ByName[Settings] = Field({}, description="Each adapter's settings, by its name.")
    objects: ByName[ObjectForm] = Field({})
    tasks: ByName[TaskForm] = Field({}, description="Submitted at t = 0, in this order.")
    rules: ByName[FormulaText] = Field({}, description="Prohibitions under G that hold for ever, for every task.")
    templates: ByName[TemplateForm] = Field({})
    schedules: ByName[ScheduleForm] = Field({}, description="Tasks that the daemon submits again and again.")
    events: list[Any] = Field([], description="Scripted outside events.")
    patience: Duration = Field(3600.0, description="A task older than this is served before every younger one.")
    timezone: Zone = Field("UTC", description="The site's time zone, such as Europe/Oslo, for times of day and `cron`.")
