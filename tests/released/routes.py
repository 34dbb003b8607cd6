"""The facts of the HTTP API and of the metrics, as a running daemon gives them."""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from prometheus_client.parser import text_string_to_metric_families

from tests.daemon import Daemon, serving
from tests.ring import ring

from .surface import Surface

UNDOCUMENTED = ["GET /", "GET /openapi.json", "GET /static/app.js", "GET /api/dashboard/stream"]
UNDOCUMENTED += ["POST /api/dashboard/preview"]


@contextmanager
def busy_daemon(database: str) -> Iterator[Daemon]:
    """A daemon that has done enough for every metric to have a sample, which alone shows its labels."""
    document = ring(robots={"s1": {"type": "scout", "at": "a", "adapter": "counting"}})
    with serving(document, database, "--budget", 0, plugins=["tests.released.counting"]) as daemon:
        daemon.submit("t1", "F scan(b)")
        daemon.wait_for("t1", "completed")
        yield daemon


def metrics(daemon: Daemon) -> Surface:
    surface = defaultdict(set)
    for family in text_string_to_metric_families(daemon.http.get("/metrics").text):
        for sample in family.samples if family.name.startswith("posetfleet_") else ():
            surface[sample.name].add(f"is a {family.type}")
            # Which statuses have been answered so far depends on timing.
            labels = sample.labels.items()
            surface[sample.name] |= {label if label == "status" else f"{label}={value}" for label, value in labels}
    return {name: sorted(facts) for name, facts in surface.items()}


def routes(daemon: Daemon) -> Surface:
    return documented(daemon.http.get("/openapi.json").json()) | {one: _probe(daemon, one) for one in UNDOCUMENTED}


def _probe(daemon: Daemon, route: str) -> list[str]:
    body = {"formula": "F scan(a)"} if route.startswith("POST") else None
    with daemon.http.stream(*route.split(), json=body) as response:
        return [f"answers {response.status_code} {response.headers['content-type'].partition(';')[0]}"]


def documented(document: dict) -> Surface:
    reader = _OpenApiReader(document["components"]["schemas"])
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            reader.read(f"{method.upper()} {path}", operation)
    return {subject: sorted(facts) for subject, facts in reader.surface.items()}


class _OpenApiReader:
    """Collects facts from OpenAPI operations. Schemas are inlined, so that their names are free to change."""

    def __init__(self, schemas: dict) -> None:
        self.surface, self._schemas = defaultdict(set), schemas

    def read(self, route: str, operation: dict) -> None:
        for one in operation.get("parameters", ()):
            self._input(f"{route} {one['in']} {one['name']}", one["schema"])
            self.surface[route] |= {f"requires {one['name']}"} if one["required"] else set()
        for media, content in operation.get("requestBody", {}).get("content", {}).items():
            self.surface[route] |= {f"takes {media}", "requires a body"}
            self._input(f"{route} body", content["schema"])
        for status, response in operation["responses"].items():
            self.surface[route].add(f"answers {status}")
            for media, content in response.get("content", {}).items():
                self.surface[route].add(f"answers {status} {media}")
                self._output(f"{route} {status}", "", content.get("schema", {}))

    def _options(self, schema: dict) -> list[dict]:
        if "$ref" in schema:
            return self._options(self._schemas[schema["$ref"].rpartition("/")[2]])
        nested = schema.get("anyOf") or schema.get("oneOf")
        return [option for one in nested for option in self._options(one)] if nested else [schema]

    def _input(self, subject: str, schema: dict) -> None:
        """What a client may send can widen."""
        if "default" in schema:
            self.surface[subject].add(f"defaults to {json.dumps(schema['default'])}")
        for option in self._options(schema):
            kind = option.get("properties", {}).get("event", {}).get("const")
            name = f"{subject}<{kind}>" if kind else subject
            self.surface[name] |= {f"takes {one}" for one in (*_types(option), *_values(option))}
            self.surface[name] |= {f"requires {field}" for field in option.get("required", ())}
            for step, part in _parts(option):
                self._input(name + step, part)

    def _output(self, subject: str, path: str, schema: dict) -> None:
        """A client may rely on a field being there, and on its having no other type."""
        options = self._options(schema)
        if types := sorted({one for option in options for one in _types(option)}):
            self.surface[subject].add(f"{path or '.'} is {' or '.join(types)}")
        for option in options:
            self.surface[subject] |= {f"{path} may be {value}" for value in _values(option)}
            self.surface[subject] |= {f"{path}.{field} is always there" for field in option.get("required", ())}
            for step, part in _parts(option):
                self._output(subject, path + step, part)


def _types(schema: dict) -> list[str]:
    types = schema.get("type", [])
    return [types] if isinstance(types, str) else types


def _values(schema: dict) -> list[str]:
    return [json.dumps(value) for value in schema.get("enum", [schema["const"]] if "const" in schema else [])]


def _parts(schema: dict) -> list[tuple[str, dict]]:
    parts = [(f".{name}", part) for name, part in schema.get("properties", {}).items()]
    parts += [("[]", schema.get("items")), (".*", schema.get("additionalProperties"))]
    return [(step, part) for step, part in parts if isinstance(part, dict)]
