"""The official 2.1.0 schemas, of which `vda5050-sdk` ships unmodified copies."""

import json
from functools import cache
from importlib.resources import files

from jsonschema import Draft202012Validator


@cache
def _validator(topic):
    schema = json.loads(files("vda5050.validation").joinpath(f"schemas/{topic}.json").read_text(encoding="utf-8"))
    return Draft202012Validator(schema)


def validate(topic, message):
    _validator(topic).validate(message)
