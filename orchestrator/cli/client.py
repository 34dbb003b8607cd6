"""What the client commands share: the HTTP client for a daemon, and the flags that say where it is."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn
from urllib.parse import quote

import typer

from orchestrator.service.settings import Settings

from .options import BAD_INPUT, refuse
from .table import printable
from .task_table import has_times, print_task_table

if TYPE_CHECKING:
    import httpx

DEFAULT_URL = f"http://{Settings.host}:{Settings.port}"
CONFLICT = 409

UrlOption = Annotated[str, typer.Option("--url", envvar="POSETFLEET_URL", metavar="URL", help="The daemon's address.")]
TokenOption = Annotated[
    str | None,
    typer.Option("--token", envvar="POSETFLEET_TOKEN", metavar="TOKEN", help="Better given as POSETFLEET_TOKEN."),
]
CaOption = Annotated[
    Path | None,
    typer.Option("--ca-file", envvar="POSETFLEET_CA_FILE", metavar="FILE", help="Trust this PEM certificate."),
]

TaskArgument = Annotated[str, typer.Argument(metavar="NAME", help="The task's name.")]

Json = dict[str, Any]

_OWN_KEYS = {"detail", "tasks", "state", "applied", "rules", "schedules", "formula"}  # each answer has one of them


@dataclass(frozen=True)
class Client:
    """An HTTP client for a daemon's API.

    Any failure ends the command: with status 2 if the request is at fault, and 1 if the daemon cannot help.
    """

    url: str
    token: str | None = field(repr=False)
    ca_file: Path | None

    def ask(self, method: str, path: str, tolerated: Collection[int] = (), **request: Any) -> tuple[int, Json]:
        """The status and the body of an answer that is no failure, or is one of the `tolerated` ones."""
        import httpx

        try:
            with self._connect() as http:
                response = http.request(method, f"/api/v1/{path}", **request)
        except (httpx.InvalidURL, httpx.UnsupportedProtocol):
            refuse(printable(f"--url {self.url} is not an address such as {DEFAULT_URL}"))
        except UnicodeError:
            refuse("an argument is not valid text in this terminal's encoding")
        except (httpx.ConnectError, httpx.ConnectTimeout) as error:
            fail(f"no daemon answers at {self.url} ({error}); start one with `posetfleet serve`, or give --url")
        except httpx.HTTPError as error:
            fail(f"the daemon at {self.url} gave no answer ({error}); the request may have been carried out")
        return response.status_code, self._read(response, tolerated)

    def act(self, method: str, path: str, **request: Any) -> Json:
        """For an order that may not apply just now, which is no fault of the request."""
        status, body = self.ask(method, path, [CONFLICT], **request)
        if status == CONFLICT:
            fail(body["detail"])
        return body

    def tell(self, event: Json) -> None:
        _, result = self.ask("POST", "events", json=event)
        if not result["applied"]:
            fail(f"ignored: {result['reason']}")

    def glance(self, path: str) -> Json:
        """For what only adds to an answer. It is empty if the daemon cannot say, as a standby cannot."""
        import httpx

        with suppress(httpx.HTTPError, ValueError), self._connect() as http:
            return dict(http.get(f"/api/v1/{path}", timeout=10).raise_for_status().json())
        return {}

    def _connect(self) -> httpx.Client:
        import ssl

        import httpx

        token = (self.token or "").strip()
        if not (token.isascii() and token.isprintable()):
            refuse("a token must be printable ASCII")
        try:
            verify = ssl.create_default_context(cafile=self.ca_file) if self.url.startswith("https:") else True
        except OSError as error:
            refuse(f"{self.ca_file}: {'not a PEM certificate' if isinstance(error, ssl.SSLError) else error.strerror}")
        return httpx.Client(
            base_url=self.url,
            headers={"Authorization": f"Bearer {token}"} if token else {},
            verify=verify,
            timeout=httpx.Timeout(300, connect=10),
            trust_env=httpx.URL(self.url).host not in ("127.0.0.1", "localhost", "::1"),  # no proxy can reach those
        )

    def _read(self, response: httpx.Response, tolerated: Collection[int]) -> Json:
        try:
            body = response.json()
        except ValueError:
            body = None
        if not isinstance(body, dict) or not body.keys() & _OWN_KEYS:
            fail(f"what answers at {self.url} is not a posetfleet daemon (status {response.status_code})")
        if response.status_code == 401:
            refuse("the daemon needs a valid token: set POSETFLEET_TOKEN")
        if response.is_error and response.status_code not in tolerated:
            fail(str(body.get("detail")), BAD_INPUT if response.status_code < 429 else 1)
        return body


def fail(message: str, status: int = 1) -> NoReturn:
    typer.echo(printable(message), err=True)
    raise SystemExit(status)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.echo(f"warning: {printable(warning)}", err=True)


def path_of(collection: str, name: str) -> str:
    # Dots too, or a task called `..` would be taken for a step up the path.
    return f"{collection}/" + quote(name, safe="", errors="replace").replace(".", "%2E")


def task_path(name: str) -> str:
    return path_of("tasks", name)


def print_tasks(tasks: Iterable[Json], client: Client | None = None) -> None:
    """With a client to ask for the daemon's clock, it also says how much time is left."""
    tasks = list(tasks)
    print_task_table(tasks, client.glance("fleet").get("t") if client and any(map(has_times, tasks)) else None)


def is_listing(context: typer.Context) -> bool:
    """Whether a command such as `rules` stands alone. If not, its flags must not be lost, and another daemon asked."""
    action = context.invoked_subcommand
    for name in context.params if action else ():
        if (source := context.get_parameter_source(name)) and source.name == "COMMANDLINE":
            refuse(f"put --{name.replace('_', '-')} after `{action}`")
    return action is None
