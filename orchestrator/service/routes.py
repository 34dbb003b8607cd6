"""The routes under /api/v1. Those that read the database are plain functions, so they run off the event loop."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from orchestrator.logic.parser import FormulaError, parse
from orchestrator.logic.spelling import clean, quote
from orchestrator.logic.task import Task, TaskState
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.logic.warnings import warnings
from orchestrator.model.events import Cancelled, Submitted
from orchestrator.scenario import parse_event, parse_submission
from orchestrator.scenario.document import read_document

from . import views
from .bodies import EVENT, FLEET, SUBMISSION, FleetForm, refusals
from .errors import Invalid, NotReady, Unknown
from .inbox import Pause, Submit, Tell
from .publisher import Snapshot
from .relay import Relay
from .wiring import Wiring

MOST = 2**62  # of any position: the database's integers end soon after
SHORT_FORMULA = 120  # characters. Checking one takes less time than handing it to another thread


async def _wiring(request: Request) -> Wiring:
    wiring: Wiring = request.app.state.daemon.wiring
    return wiring


async def _relay(request: Request) -> Relay:
    relay: Relay = request.app.state.relay
    return relay


async def _snapshot(request: Request) -> Snapshot:
    daemon = request.app.state.daemon
    snapshot: Snapshot | None = daemon.wiring.publisher.snapshot
    if snapshot is None:
        raise NotReady(daemon.hindrance)
    return snapshot


async def _body(request: Request) -> Any:
    """JSON whatever the Content-Type says, read as strictly as a scenario is."""
    try:
        return read_document((await request.body()).decode("utf-8-sig"), is_json=True)
    except UnicodeDecodeError as error:
        raise Invalid(f"the body is not UTF-8: see byte {error.start + 1}") from None


Parts = Annotated[Wiring, Depends(_wiring)]
ToLoop = Annotated[Relay, Depends(_relay)]
Live = Annotated[Snapshot, Depends(_snapshot)]
Body = Annotated[Any, Depends(_body)]

router = APIRouter(prefix="/api/v1", responses=refusals(401, 403, 422, 429, 503))

_REPEATED: dict[int | str, dict[str, Any]] = {200: {"model": views.Receipt, "description": "Submitted before."}}


@router.post("/tasks", status_code=201, responses=_REPEATED | refusals(409, 413), openapi_extra=SUBMISSION)
async def submit_task(body: Body, parts: Parts, relay: ToLoop, response: Response) -> views.Receipt:
    """Answers once the task is planned and durable. It is safe to repeat."""
    task, new = await relay.ask(Submit(parse_submission(body, parts.scenario), body))
    response.status_code = 201 if new else 200
    short = len(task.formula) <= SHORT_FORMULA
    found = _warnings(task, parts) if short else await run_in_threadpool(_warnings, task, parts)
    return views.Receipt(**dict(views.TaskView.of(task)), warnings=found)


def _warnings(task: Task, parts: Wiring) -> list[str]:
    vocabulary = Vocabulary.of(parts.scenario)
    if snapshot := parts.publisher.snapshot:
        vocabulary = vocabulary.including(*snapshot.state.types())
    try:
        return warnings(parse(task.formula, vocabulary), vocabulary)
    except FormulaError:  # it names something that has gone since it was accepted
        return []


@router.get("/tasks")
def list_tasks(
    parts: Parts,
    state: Annotated[list[TaskState] | None, Query(description="Only these; it may be repeated.")] = None,
    after: Annotated[int | None, Query(ge=0, le=MOST, description="The `next` of the page before.")] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    newest_first: bool = False,
) -> views.TaskPage:
    """In the order of submission."""
    found = parts.store.tasks(state or (), after=after, limit=limit + 1, newest_first=newest_first)
    following = found[limit - 1].number if len(found) > limit else None
    return views.TaskPage(tasks=list(map(views.TaskView.of, found[:limit])), next=following)


@router.get("/tasks/{name:path}", responses=refusals(404))
def read_task(name: str, parts: Parts) -> views.TaskView:
    stored = parts.store.task(clean(name)) if "\0" not in name else None
    if stored is None:
        raise Unknown(f"there is no task {quote(name)}")
    return views.TaskView.of(stored.task)


@router.delete("/tasks/{name:path}", responses=refusals(404))
async def cancel_task(name: str, parts: Parts, relay: ToLoop) -> views.TaskView:
    """Answers with the task as it then stands: one that had ended already stays as it was."""
    task = await run_in_threadpool(read_task, name, parts)
    await relay.ask(Tell(Cancelled(task.name)))
    return await run_in_threadpool(read_task, task.name, parts)


@router.post("/events", responses=refusals(409, 413), openapi_extra=EVENT)
async def post_event(body: Body, parts: Parts, relay: ToLoop) -> views.EventResult:
    """One outside event. Answers once it is durable. A `submitted` event is refused as any submission would be."""
    event = parse_event(body, parts.scenario)
    if isinstance(event, Submitted):
        reason = None if (await relay.ask(Submit(event, body))).new else "it was submitted before"
    else:
        reason = await relay.ask(Tell(event))
    return views.EventResult(applied=reason is None, reason=reason)


@router.get("/robots")
def list_robots(live: Live, parts: Parts) -> views.Robots:
    runs = live.runs_by_robot()
    robots = live.state.robots.values()
    return views.Robots(robots=[views.RobotView.of(robot, runs.get(robot.name), parts.publisher) for robot in robots])


@router.get("/objects")
def list_objects(live: Live) -> views.Objects:
    runs = {run.act.object: run.id for run in live.state.runs.values() if run.team}
    return views.Objects(objects=[views.ObjectView.of(one, runs.get(name)) for name, one in live.state.objects.items()])


@router.get("/plan")
def read_plan(live: Live, parts: Parts) -> views.PlanView:
    """The subtasks that have not finished, with their teams, orders and estimated times."""
    return views.PlanView.of(live, parts.clock.now())


@router.get("/fleet")
async def read_fleet(live: Live, parts: Parts) -> views.Fleet:
    closed = sorted((one, other) for one, other in live.state.closed if one <= other)
    return views.Fleet(t=parts.clock.now(), speed=parts.clock.speed, paused=live.paused, closed_lanes=closed)


@router.put("/fleet", responses=refusals(413), openapi_extra=FLEET)
async def pause_fleet(body: Body, parts: Parts, relay: ToLoop, request: Request) -> views.Fleet:
    """Pause or resume every robot. Commands that have been sent are carried out, and no further one is."""
    await relay.ask(Pause(FleetForm.read(body).paused))
    return await read_fleet(await _snapshot(request), parts)


class JsonLines(StreamingResponse):
    """A streamed response with one JSON value on each line."""

    media_type = "application/x-ndjson"


@router.get("/trace", response_class=JsonLines)
def read_trace(
    parts: Parts,
    start: Annotated[int, Query(ge=0, le=MOST, description="The position of the first line, from 0.")] = 0,
    limit: Annotated[int | None, Query(ge=1, le=MOST, description="At most so many lines.")] = None,
) -> JsonLines:
    """The trace as JSON Lines, across restarts."""
    lines = parts.store.trace(start, limit)

    def chunk() -> str:
        return "".join(f"{text}\n" for _, text in islice(lines, 500))

    def chunks(first: str) -> Iterator[str]:
        yield first
        yield from iter(chunk, "")

    return JsonLines(chunks(chunk()))  # the first is read now, while a failure can still be a 503
