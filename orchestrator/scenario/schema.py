"""The JSON Schema of a scenario, for editors. `make schemas` writes it to schemas/."""

from __future__ import annotations

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from orchestrator.model.events import Event

from .event_forms import EVENT_FORMS, Timing
from .form import Form
from .forms import ScenarioForm, TaskForm, TemplateForm


class _Untitled(GenerateJsonSchema):
    """A schema generator that gives fields no `title`, which would only repeat the key."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def scenario_schema() -> dict[str, Any]:
    schema = _schema(ScenarioForm)
    definitions = schema.pop("$defs")
    for definition in definitions.values():
        del definition["title"]
    for form in (TaskForm, TemplateForm):
        definitions[form.__name__]["type"] = ["string", "object"]  # the formula alone will do
    definitions["RegionForm"]["type"] = ["object", "null"]
    schema["properties"]["events"]["items"] = {"oneOf": [_event(e, form) for e, form in EVENT_FORMS.items()]}
    return {"$schema": _Untitled.schema_dialect, **schema, "title": "posetfleet scenario", "$defs": definitions}


def _event(event: type[Event], form: type[Form]) -> dict[str, Any]:
    schema = _schema(form)
    properties = {**_schema(Timing)["properties"], "event": {"const": event.kind}, **schema["properties"]}
    about = {"title": event.kind, "description": event.__doc__}  # several events share one form
    return schema | about | {"properties": properties, "required": ["t", "event", *schema["required"]]}


def _schema(form: type[Form]) -> dict[str, Any]:
    return form.model_json_schema(schema_generator=_Untitled)


if __name__ == "__main__":
    print(json.dumps(scenario_schema(), indent=2))
