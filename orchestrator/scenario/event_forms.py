"""The keys of each outside event. They are named as the event's own fields are."""

from __future__ import annotations

from pydantic import Field

from orchestrator.model import events

from .form import Form
from .forms import ObjectForm, RobotForm, TaskForm
from .values import Amount, ByName, Name, Text


class Timing(Form):
    """When a scripted event happens."""

    t: Amount = Field(description="Seconds from the start.")


class SubmittedForm(TaskForm):
    """A task to submit, and the name to give it."""

    task: Name


class OfTask(Form):
    """An event that concerns one task."""

    task: Name


class OfRobot(Form):
    """An event that concerns one robot."""

    robot: Name


class RobotFailedForm(OfRobot):
    """The robot that has failed and, if it is known, why."""

    reason: Text | None = None


class OfRobotAt(OfRobot):
    """An event that says which region a robot is in."""

    at: Name


class RobotJoinedForm(RobotForm, OfRobot):
    """A robot that joins the fleet: its name, and the keys of an entry under `robots`."""


class OfObject(Form):
    """An event that concerns one object."""

    object: Name


class OfObjectAt(OfObject):
    """An event that says which region an object is in."""

    at: Name


class ObjectAppearedForm(ObjectForm, OfObject):
    """A new object: its name, type and region."""

    values: ByName[Name] = Field({}, alias="with", description="For the placeholders of the templates it triggers.")


class OfLane(Form):
    """An event that concerns the lane between two regions."""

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
