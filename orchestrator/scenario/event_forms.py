"""The keys of each outside event. They are named as the event's own fields are."""

from __future__ import annotations

from pydantic import Field

from orchestrator.model import events

from .form import Form
from .forms import ObjectForm, RobotForm, TaskForm
from .values import Amount, ByName, Name, Text


class Timing(Form):
    t: Amount = Field(description="Seconds from the start.")


class SubmittedForm(TaskForm):
    task: Name


class OfTask(Form):
    task: Name


class OfRobot(Form):
    robot: Name


class RobotFailedForm(OfRobot):
    reason: Text | None = None


class OfRobotAt(OfRobot):
    at: Name


class RobotJoinedForm(RobotForm, OfRobot):
    pass


class OfObject(Form):
    object: Name


class OfObjectAt(OfObject):
    at: Name


class ObjectAppearedForm(ObjectForm, OfObject):
    values: ByName[Name] = Field({}, alias="with", description="For the placeholders of the templates it triggers.")


class OfLane(Form):
    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")


EVENT_FORMS: dict[type[events.Event], type[Form]] = {
    events.Submitted: SubmittedForm,
    events.Cancelled: OfTask,
    events.RobotFailed: RobotFailedForm,
    events.RobotRecovered: OfRobotAt,
    events.RobotMoved: OfRobotAt,
    events.RobotPaused: OfRobot,
    events.RobotUnpaused: OfRobot,
    events.RobotJoined: RobotJoinedForm,
    events.RobotLeft: OfRobot,
    events.ObjectAppeared: ObjectAppearedForm,
    events.ObjectMoved: OfObjectAt,
    events.ObjectRemoved: OfObject,
    events.LaneClosed: OfLane,
    events.LaneOpened: OfLane,
}
