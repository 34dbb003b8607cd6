"""The routes under /api/v1/schedules."""

from __future__ import annotations

from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from orchestrator.logic.spelling import clean, quote
from orchestrator.scenario import parse_schedule

from .bodies import SCHEDULE, refusals
from .errors import Unknown
from .inbox import DeleteSchedule, PutSchedule
from .publisher import Snapshot
from .routes import ANY_ROUTE, Body, Live, Parts, ToLoop, latest_snapshot
from .screening import screen_schedule
from .standing_views import ScheduleList, ScheduleView
from .wiring import Wiring

router = APIRouter(prefix="/api/v1/schedules", responses=ANY_ROUTE)

_REPLACED: dict[int | str, dict[str, Any]] = {200: {"model": ScheduleView, "description": "It replaces one."}}


@router.get("")
def list_schedules(live: Live, parts: Parts) -> ScheduleList:
    return ScheduleList(schedules=_views(live, parts))


@router.get("/{name:path}", responses=refusals(404))
def read_schedule(name: str, live: Live, parts: Parts) -> ScheduleView:
    if found := _views(live, parts, clean(name)):
        return found[0]
    raise Unknown(f"there is no schedule {quote(name)}")


@router.put("/{name:path}", status_code=201, responses=_REPLACED | refusals(413), openapi_extra=SCHEDULE)
async def put_schedule(
    name: str, body: Body, live: Live, parts: Parts, relay: ToLoop, request: Request, response: Response
) -> ScheduleView:
    """Adds a schedule, or replaces the one of this name. Answers once it is durable. It is safe to repeat."""
    schedule = await run_in_threadpool(parse_schedule, name, body, parts.scenario)
    await run_in_threadpool(screen_schedule, schedule, parts.scenario, live.state, parts.registry)
    response.status_code = 201 if await relay.ask(PutSchedule(schedule, body)) else 200
    return read_schedule(schedule.name, await latest_snapshot(request), parts)


@router.delete("/{name:path}", responses=refusals(404))
async def delete_schedule(name: str, live: Live, parts: Parts, relay: ToLoop) -> ScheduleView:
    """Answers with the schedule as it last stood. The tasks that it has submitted go on."""
    view = read_schedule(name, live, parts)
    await relay.ask(DeleteSchedule(view.name))
    return view.model_copy(update={"next_at": None, "next_time": None})


def _views(live: Snapshot, parts: Wiring, only: str | None = None) -> list[ScheduleView]:
    wanted = (status for status in live.schedules if only in (None, status.recurrence.name))
    return [ScheduleView.of(one, parts.scenario, live, parts.clock.now(), parts.clock.calendar()) for one in wanted]
