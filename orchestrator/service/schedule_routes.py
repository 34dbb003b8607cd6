"""The routes under /api/v1/schedules."""

from __future__ import annotations

from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from orchestrator.execution.schedules import tasks_of
from orchestrator.logic.spelling import clean, quote
from orchestrator.logic.task import TaskState
from orchestrator.scenario import parse_schedule
from orchestrator.scenario.schedules import cron_doubt
from orchestrator.scenario.time_doubts import lookalikes

from .bodies import SCHEDULE, refusals
from .errors import Unknown
from .inbox import DeleteSchedule, PutSchedule
from .publisher import Snapshot
from .routes import ANY_ROUTE, Body, Live, Parts, ToLoop, latest_snapshot
from .screening import screen_schedule
from .standing_views import ScheduleList, ScheduleReceipt, ScheduleView
from .wiring import Wiring

router = APIRouter(prefix="/api/v1/schedules", responses=ANY_ROUTE)

_REPLACED: dict[int | str, dict[str, Any]] = {200: {"model": ScheduleReceipt, "description": "It replaces one."}}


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
) -> ScheduleReceipt:
    """Adds a schedule, or replaces the one of this name. Answers once it is durable. It is safe to repeat."""
    schedule = await run_in_threadpool(parse_schedule, name, body, parts.scenario)
    found = await run_in_threadpool(screen_schedule, schedule, live.state, parts)
    found += filter(None, [cron_doubt(schedule.cron), *(remark for _, remark in lookalikes(body))])
    response.status_code = 201 if await relay.ask(PutSchedule(schedule, body)) else 200
    view = await run_in_threadpool(read_schedule, schedule.name, await latest_snapshot(request), parts)
    return ScheduleReceipt(**dict(view), warnings=found)


@router.delete("/{name:path}", responses=refusals(404))
async def delete_schedule(name: str, live: Live, parts: Parts, relay: ToLoop) -> ScheduleView:
    """Answers with the schedule as it last stood. The tasks that it has submitted go on."""
    view = await run_in_threadpool(read_schedule, name, live, parts)
    await relay.ask(DeleteSchedule(view.name))
    return view.model_copy(update={"next_at": None, "next_time": None})


def _views(live: Snapshot, parts: Wiring, only: str | None = None) -> list[ScheduleView]:
    wanted = (status for status in live.schedules if only in (None, status.recurrence.name))
    views = [ScheduleView.of(one, parts.scenario, live, parts.clock.now(), parts.clock.calendar()) for one in wanted]
    return [view.model_copy(update={"rejection": _rejection(view, parts)}) for view in views]


def _rejection(schedule: ScheduleView, parts: Wiring) -> str | None:
    """Rejections are few, so the search begins with them. One of a schedule that has been reworded does not count."""

    def is_occurrence(name: str) -> bool:
        return bool(tasks_of(schedule.name, [name]))

    last = parts.store.latest_task(schedule.name, is_occurrence, [TaskState.REJECTED])
    if last is None or (last.formula, list(last.robots)) != (schedule.formula, schedule.robots):
        return None
    accepted = set(TaskState) - {TaskState.SUBMITTED, TaskState.REJECTED}
    return None if parts.store.latest_task(schedule.name, is_occurrence, accepted, last.number) else last.reason
