"""The keys of each outside event. They are named as the event's own fields are."""

from __future__ import annotations

from pydantic import ConfigDict, Field

from orchestrator.model import events

from .form import Form
from .forms import ChangeForm, NewObjectForm, RobotForm, TaskForm
from .values import Duration, FormulaText, Name, Text


class Timing(Form):
    """When a scripted event happens."""

    t: Duration = Field(description="The time from the start, such as 90 (seconds) or 5m.")


class SubmittedForm(TaskForm):
    """A task to submit, and the name to give it."""

    task: Name


class OfTask(Form):
    """An event that concerns one task."""

    task: Name


class ChangedForm(ChangeForm, OfTask):
    """A live task, and its new terms."""


class RetriedForm(OfTask):
    """A task to try again."""

    successor: Name | None = Field(None, alias="as", description="If it is broken: the name of the task in its place.")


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


class ObjectAppearedForm(NewObjectForm, OfObject):
    """A new object: its name, type and region."""


class OfLane(Form):
    """An event that concerns the lane between two regions."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")


class OfRule(Form):
    """An event that concerns one rule."""

    rule: Name


class RuleAddedForm(OfRule):
    """A new rule: its name and its formula."""

    formula: FormulaText = Field(description="A prohibition under G, such as G !at(_, ward).")


class OfSite(Form):
    """An event that concerns the whole site."""

    model_config = ConfigDict(json_schema_extra={"required": []})


EVENT_FORMS: dict[type[events.Event], type[Form]] = {
    events.Submitted: SubmittedForm,
    events.Cancelled: OfTask,
    events.Changed: ChangedForm,
    events.Retried: RetriedForm,
    events.Confirmed: OfRobot,
    events.RobotUnloaded: OfRobotAt,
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
    events.RuleAdded: RuleAddedForm,
    events.RuleRemoved: OfRule,
    events.AlarmRaised: OfSite,
    events.AlarmCleared: OfSite,
}
