"""The routes under /api/v1. Those that read the database are plain functions, so they run off the event loop."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import islice
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from orchestrator.logic.spelling import clean, quote
from orchestrator.logic.task import TaskState
from orchestrator.model.events import Cancelled, RuleAdded, Submitted
from orchestrator.scenario import parse_change, parse_event, parse_submission
from orchestrator.scenario.document import read_document

from . import views
from .bodies import CHANGE, EVENT, FLEET, SUBMISSION, FleetForm, refusals
from .errors import Conflict, Invalid, NotReady, Unknown
from .inbox import Pause, Retry, Submit, Tell
from .publisher import Snapshot
from .receipts import receipt, time_warnings
from .relay import Relay
from .screening import screen_rule
from .standing_views import Rules
from .wiring import Wiring

MOST = 2**62  # of any position: the database's integers end soon after
SHORT_FORMULA = 120  # characters. Checking one takes less time than handing it to another thread


async def _wiring(request: Request) -> Wiring:
    wiring: Wiring = request.app.state.daemon.wiring
    return wiring


async def _relay(request: Request) -> Relay:
    relay: Relay = request.app.state.relay
    return relay


async def latest_snapshot(request: Request) -> Snapshot:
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
Live = Annotated[Snapshot, Depends(latest_snapshot)]
Body = Annotated[Any, Depends(_body)]

ANY_ROUTE = refusals(401, 403, 422, 429, 503)

router = APIRouter(prefix="/api/v1", responses=ANY_ROUTE)

_REPEATED: dict[int | str, dict[str, Any]] = {200: {"model": views.Receipt, "description": "Submitted before."}}


@router.post("/tasks", status_code=201, responses=_REPEATED | refusals(409, 413), openapi_extra=SUBMISSION)
async def submit_task(body: Body, parts: Parts, relay: ToLoop, response: Response) -> views.Receipt:
    """Answers once the task is planned and durable. It is safe to repeat."""
    now = datetime.now(UTC)
    order = parse_submission(body, parts.scenario, now, speed=parts.clock.speed)
    task, new = await relay.ask(Submit(order, body, now))
    response.status_code = 201 if new else 200
    if len(task.formula) <= SHORT_FORMULA and not order.objects:
        return receipt(task, order, body, parts)
    return await run_in_threadpool(receipt, task, order, body, parts)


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
    return views.TaskPage(
        tasks=[views.TaskView.of(one, parts.publisher.snapshot) for one in found[:limit]], next=following
    )


@router.get("/tasks/{name:path}", responses=refusals(404))
def read_task(name: str, parts: Parts) -> views.TaskView:
    stored = parts.store.task(clean(name)) if "\0" not in name else None
    if stored is None:
        raise Unknown(f"there is no task {quote(name)}")
    return views.TaskView.of(stored.task, parts.publisher.snapshot)


@router.delete("/tasks/{name:path}", responses=refusals(404))
async def cancel_task(name: str, parts: Parts, relay: ToLoop) -> views.TaskView:
    """Answers with the task as it then stands: one that had ended already stays as it was."""
    task = await run_in_threadpool(read_task, name, parts)
    await relay.ask(Tell(Cancelled(task.name)))
    return await run_in_threadpool(read_task, task.name, parts)


@router.patch("/tasks/{name:path}", responses=refusals(404, 409, 413), openapi_extra=CHANGE)
async def change_task(name: str, body: Body, parts: Parts, relay: ToLoop) -> views.ChangeReceipt:
    """Gives a task that has not ended another priority, deadline or `preempt`. Answers once that is durable."""
    task, clock = await run_in_threadpool(read_task, name, parts), parts.clock
    age = clock.now() - task.submitted_at
    change = parse_change(task.name, body, parts.scenario, age=age, speed=clock.speed, not_before=task.not_before)
    if reason := await relay.ask(Tell(change)):
        raise Conflict(reason)
    task = await run_in_threadpool(read_task, task.name, parts)
    return views.ChangeReceipt(**dict(task), warnings=time_warnings(task, body, parts) if "deadline" in body else [])


@router.post("/tasks/{name:path}/retry", responses=refusals(404, 409))
async def retry_task(name: str, parts: Parts, relay: ToLoop) -> views.TaskView:
    """Answers with the task that goes on: this one if an action had failed for good, a new one if it was broken.

    An ended task stays as it is. Its load, if that is stuck aboard, is unloaded again.
    """
    task = await run_in_threadpool(read_task, name, parts)
    going_on = await relay.ask(Retry(task.name))
    return views.TaskView.of(going_on, parts.publisher.snapshot) if going_on else task


@router.post("/events", responses=refusals(409, 413), openapi_extra=EVENT)
async def post_event(body: Body, parts: Parts, relay: ToLoop) -> views.EventResult:
    """One outside event. Answers once it is durable. A `submitted` event is refused as any submission would be."""
    now = datetime.now(UTC)
    event = parse_event(body, parts.scenario, now, speed=parts.clock.speed)
    if isinstance(event, RuleAdded) and (live := parts.publisher.snapshot):
        screen_rule(event, parts.scenario, live.state)
    if isinstance(event, Submitted):
        reason = None if (await relay.ask(Submit(event, body, now))).new else "it was submitted before"
    else:
        reason = await relay.ask(Tell(event))
    return views.EventResult(applied=reason is None, reason=reason)


@router.get("/robots")
def list_robots(live: Live, parts: Parts) -> views.Robots:
    return views.Robots.of(live, parts.publisher, parts.scenario.site)


@router.get("/objects")
def list_objects(live: Live) -> views.Objects:
    return views.Objects.of(live)


@router.get("/rules")
def list_rules(live: Live, parts: Parts) -> Rules:
    """Those in force. The events `rule_added` and `rule_removed` change them."""
    return Rules.of(live, parts.scenario)


@router.get("/plan")
def read_plan(live: Live, parts: Parts) -> views.PlanView:
    """The subtasks that have not finished, with their teams, orders and estimated times."""
    return views.PlanView.of(live, parts.clock.now())


@router.get("/fleet")
async def read_fleet(live: Live, parts: Parts) -> views.Fleet:
    closed = sorted((one, other) for one, other in live.state.closed if one <= other)
    t, speed = parts.clock.now(), parts.clock.speed
    return views.Fleet(t=t, speed=speed, paused=live.paused, alarm=live.state.alarm, closed_lanes=closed)


@router.put("/fleet", responses=refusals(413), openapi_extra=FLEET)
async def pause_fleet(body: Body, parts: Parts, relay: ToLoop, request: Request) -> views.Fleet:
    """Pause or resume every robot. Commands that have been sent are carried out, and no further one is."""
    await relay.ask(Pause(FleetForm.read(body).paused))
    return await read_fleet(await latest_snapshot(request), parts)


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
