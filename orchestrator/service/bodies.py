"""What OpenAPI says of requests and refusals. The routes read bodies themselves, for the scenario's own messages."""

from __future__ import annotations

from typing import Any

from orchestrator.model.events import Event
from orchestrator.scenario.event_forms import EVENT_FORMS
from orchestrator.scenario.form import Form
from orchestrator.scenario.forms import ChangeForm, ScheduleForm, SubmissionForm
from orchestrator.scenario.values import Switch

from .views import Problem

_MEANINGS = {
    401: "The token is missing or wrong.",
    403: "The token may only read, or a page of another origin is asking a daemon that has no token.",
    404: "There is no such task or schedule.",
    409: "The name is taken by a task with another body, or the task is in no state for this.",
    413: "The body is too large.",
    422: "Malformed or impossible. Nothing is stored.",
    429: "Too many requests, or the queue is full.",
    503: "The daemon is a standby, is stopping, or cannot use its database.",
}


class FleetForm(Form):
    """Whether the whole fleet is to be paused."""

    paused: Switch


def refusals(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Problem, "description": _MEANINGS[status]} for status in statuses}


def _request_body(schema: dict[str, Any]) -> dict[str, Any]:
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}


def _event(event: type[Event], form: type[Form]) -> dict[str, Any]:
    schema = form.model_json_schema()
    properties = {"event": {"const": event.kind}, **schema["properties"]}
    about = {"title": event.kind, "description": event.__doc__}  # several events share one form
    return schema | about | {"properties": properties, "required": ["event", *schema["required"]]}


SUBMISSION = _request_body(SubmissionForm.model_json_schema())
CHANGE = _request_body(ChangeForm.model_json_schema())
SCHEDULE = _request_body(ScheduleForm.model_json_schema())
EVENT = _request_body({"oneOf": [_event(event, form) for event, form in EVENT_FORMS.items()]})
FLEET = _request_body(FleetForm.model_json_schema())
