"""The page, which holds no data and so needs no token, and the routes under /api that only it uses."""

from __future__ import annotations

from typing import Any

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import HTMLResponse, StreamingResponse

from ..daemon import Daemon
from ..errors import Overloaded, Unknown
from ..guard import Role
from ..routes import Body, Live, Parts
from .feed import Feed
from .page import files, live_page
from .preview import preview
from .times import resolve

MOST_READERS = 100

router = APIRouter(include_in_schema=False)


def mount(app: FastAPI, daemon: Daemon) -> None:
    app.state.feed = Feed(daemon)
    app.include_router(router)


@router.get("/")
def read_page() -> HTMLResponse:
    page = live_page()
    return HTMLResponse(page.html, headers={"Content-Security-Policy": page.policy, "Referrer-Policy": "no-referrer"})


@router.get("/static/{name:path}")
def read_file(name: str) -> Response:
    if (file := files().get(name)) is None:
        raise Unknown("there is no such file")
    return Response(file.content, media_type=file.media_type)


@router.get("/api/dashboard/stream")
async def read_stream(request: Request, _: Live) -> StreamingResponse:
    feed: Feed = request.app.state.feed
    if feed.readers >= MOST_READERS:
        raise Overloaded(f"{MOST_READERS} dashboards are open already")
    events = feed.events(may_write=request.scope["role"] is Role.OPERATOR)
    return StreamingResponse(events, media_type="text/event-stream", headers={"X-Accel-Buffering": "no"})


@router.post("/api/dashboard/preview")
def preview_task(body: Body, parts: Parts, live: Live) -> dict[str, Any]:
    return preview(body, parts, live.state)


@router.post("/api/dashboard/times")
def resolve_times(body: Body, parts: Parts, live: Live) -> dict[str, Any]:
    return resolve(body, live.state, parts.clock)
