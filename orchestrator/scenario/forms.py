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
    x: Number | None = Field(None, description="Metres. May be left out if every lane here has a length.")
    y: Number | None = Field(None, description="Metres.")
    map: Name = Field("map", description="The floor.")


class LaneForm(Form):
    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    length: Amount | None = Field(None, description="Metres. By default, the straight line.")
    one_way: Switch = False


class RobotTypeForm(Form):
    actions: Names = Field(description="What a robot of this type can do in a team.")
    speed: Positive = Field(1.0, description="Metres per second.")


class BehaviorForm(Form):
    needs: ByName[Count] = Field(description="The team: how many robots do each action.")
    object: Names = Field([], description="The types of object that it handles, if it handles one.")
    seconds: Amount = Field(0.0, description="How long it takes, without any drive.")
    shared: Switch = Field(True, description="If false, a run serves one task only.")
    interruptible: Switch = Field(True, description="If false, cancelling lets a run finish.")


class ObjectForm(Form):
    type: Name
    at: Name = Field(description="A region.")


class RobotForm(ObjectForm):
    adapter: Name = Field("simulator", description="The plugin that talks to it.")
    options: Settings = Field({}, description="For the adapter.")


class TaskForm(Form):
    shorthand = True
    formula: FormulaText | None = Field(None, description="For example F(scan(a) & F mop(a)).")
    template: Name | None = Field(None, description="In place of a formula.")
    values: ByName[Name] = Field({}, alias="with", description="One name for each placeholder of the template.")
    priority: Positive = Field(1.0, description="The weight of its duration.")
    deadline: Amount | None = Field(None, description="Seconds from submission.")


class SubmissionForm(TaskForm):
    shorthand = False
    name: Name


class ScheduleForm(TaskForm):
    shorthand = False
    every: Positive | None = Field(None, description="Seconds between submissions.")
    cron: Text | None = Field(None, description="In place of `every`: minute, hour, day, month, weekday.")
    timezone: Name | None = Field(None, description="Whose clock `cron` reads, such as Europe/Oslo. By default, UTC.")


class TemplateForm(Form):
    shorthand = True
    formula: FormulaText = Field(description="With $placeholders, each of which stands for one name.")
    trigger: Name | None = Field(None, description="An object type. The task is submitted when one appears.")


class ScenarioForm(Form):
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
