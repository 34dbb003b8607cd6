"""The HTTP application: the API, health, metrics, and the status that each refusal becomes."""

from __future__ import annotations

import json
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, PlainTextResponse
from prometheus_client.exposition import choose_encoder
from starlette.requests import ClientDisconnect

from orchestrator.scenario import InputError
from orchestrator.store import StoreError

from . import routes, schedule_routes
from .bodies import refusals
from .daemon import NO_DATABASE, Daemon
from .dashboard.routes import mount
from .errors import Conflict, Invalid, NotReady, Overloaded, Unknown
from .guard import Guard
from .relay import Relay
from .views import Health

_STATUSES: dict[type[Exception], int] = {
    ClientDisconnect: 400,
    Unknown: 404,
    Conflict: 409,
    Invalid: 422,
    InputError: 422,
    RequestValidationError: 422,
    Overloaded: 429,
    NotReady: 503,
    StoreError: 503,
}

probes = APIRouter()


@probes.get("/healthz")
async def read_health() -> Health:
    """The process is alive."""
    return Health()


@probes.get("/readyz", responses=refusals(503))
async def read_readiness(request: Request) -> Health:
    """This daemon is in charge, and takes tasks."""
    if hindrance := request.app.state.daemon.hindrance:
        raise NotReady(hindrance)
    return Health()


@probes.get("/metrics", response_class=PlainTextResponse)
async def read_metrics(request: Request) -> Response:
    """For Prometheus. It reads no database, so it answers through an outage."""
    encode, media_type = choose_encoder(request.headers.get("accept", ""))
    return Response(encode(request.app.state.daemon.wiring.metrics.registry), headers={"content-type": media_type})


def create_app(daemon: Daemon) -> FastAPI:
    app = _application()
    app.state.daemon, app.state.relay = daemon, Relay(daemon)
    mount(app, daemon)
    app.add_middleware(Guard, settings=daemon.wiring.settings, metrics=daemon.wiring.metrics)
    return app


def openapi() -> dict[str, Any]:
    return _application().openapi()


def _application() -> FastAPI:
    app = FastAPI(
        title="posetfleet",
        version=version("posetfleet"),
        summary="Submit temporal-logic tasks to a robot fleet, and watch it carry them out.",
        docs_url=None,  # both pages would load scripts from the internet
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        exception_handlers=dict.fromkeys(_STATUSES, _refuse),
    )
    app.include_router(routes.router)
    app.include_router(schedule_routes.router)
    app.include_router(probes)
    return app


async def _refuse(_: Request, error: Exception) -> Response:
    status = next(status for kind, status in _STATUSES.items() if isinstance(error, kind))
    detail = str(error)
    if isinstance(error, RequestValidationError):
        detail = "; ".join(f"{fault['loc'][1]}: {fault['msg']}" for fault in error.errors())
    elif isinstance(error, StoreError):  # its own words name the database's address
        detail = NO_DATABASE
    detail = detail.encode(errors="backslashreplace").decode()  # it may quote half a surrogate pair
    return JSONResponse({"detail": detail}, status, {"Retry-After": "1"} if status in (429, 503) else None)


if __name__ == "__main__":
    print(json.dumps(openapi(), indent=2))
