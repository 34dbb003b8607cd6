"""The keys of a scenario. The descriptions are what an editor shows, through the JSON Schema."""

from __future__ import annotations

from typing import Annotated, Any

from pydantic import Field, PlainValidator, WithJsonSchema

from .form import Form
from .values import Amount, ByName, Count, FormulaText, Name, Names, Number, Positive, Settings, Switch, Text, describe


def _format(value: object) -> int:
    if str(value).strip() not in ("1", "1.0"):
        raise ValueError(f"this release reads format 1, but found {describe(value)}")
    return 1


class RegionForm(Form):
    """A place where robots and objects can be."""

    x: Number | None = Field(None, description="Metres. May be left out if every lane here has a length.")
    y: Number | None = Field(None, description="Metres.")
    map: Name = Field("map", description="The floor.")


class LaneForm(Form):
    """A way between two regions. Robots drive it in both directions unless it is `one_way`."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    length: Amount | None = Field(None, description="Metres. By default, the straight line.")
    one_way: Switch = False


class RobotTypeForm(Form):
    """A kind of robot: what it can do, and how fast it drives."""

    actions: Names = Field(description="What a robot of this type can do in a team.")
    speed: Positive = Field(1.0, description="Metres per second.")


class BehaviorForm(Form):
    """Work that a formula can ask for, and the team of robots that it takes."""

    needs: ByName[Count] = Field(description="The team: how many robots do each action.")
    object: Names = Field([], description="The types of object that it handles, if it handles one.")
    seconds: Amount = Field(0.0, description="How long it takes, without any drive.")
    shared: Switch = Field(True, description="If false, a run serves one task only.")
    interruptible: Switch = Field(True, description="If false, cancelling lets a run finish.")


class ObjectForm(Form):
    """A thing that behaviors handle, and where it is at first."""

    type: Name
    at: Name = Field(description="A region.")


class RobotForm(ObjectForm):
    """A robot of the fleet: its type, where it is at first, and how it is reached."""

    adapter: Name = Field("simulator", description="The plugin that talks to it.")
    options: Settings = Field({}, description="For the adapter.")


class TaskForm(Form):
    """What the fleet is to do: a formula, or a template with its placeholders filled."""

    shorthand = True
    formula: FormulaText | None = Field(None, description="For example F(scan(a) & F mop(a)).")
    template: Name | None = Field(None, description="In place of a formula.")
    values: ByName[Name] = Field({}, alias="with", description="One name for each placeholder of the template.")
    priority: Positive = Field(1.0, description="The weight of its duration.")
    deadline: Amount | None = Field(None, description="Seconds from submission.")


class SubmissionForm(TaskForm):
    """A task to submit, with a name that no other task has."""

    shorthand = False
    name: Name


class ScheduleForm(TaskForm):
    """A task that is submitted repeatedly, at a fixed interval or by a cron expression."""

    shorthand = False
    every: Positive | None = Field(None, description="Seconds between submissions.")
    cron: Text | None = Field(None, description="In place of `every`: minute, hour, day, month, weekday.")
    timezone: Name | None = Field(None, description="Whose clock `cron` reads, such as Europe/Oslo. By default, UTC.")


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
