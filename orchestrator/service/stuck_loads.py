"""Loads that stay aboard until a person acts. Their task may have ended, and then no task's reason tells of them."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx

from orchestrator.model.atoms import spell
from orchestrator.model.fleet import Run
from orchestrator.model.site import Site
from orchestrator.planning.admission.reasons import unfit
from orchestrator.state.state import State

from .publisher import Snapshot


class StuckLoad(NamedTuple):
    """Why a load cannot be delivered, and what to do. `retry` is the task to retry, if that would help."""

    cause: str
    remedy: str
    retry: str | None


def stuck_loads(snapshot: Snapshot, site: Site) -> dict[str, StuckLoad]:
    """By run."""
    found = {}
    for run in snapshot.loads():
        retry = _to_retry(run, snapshot)
        if obstacles := dict(_obstacles(run, snapshot.state, site, retry)):
            unloaded = _event("robot_unloaded", next(iter(run.carriers)), " at=REGION")
            remedy = f"{', and '.join(dict.fromkeys(obstacles.values()))}; or take the load off, and run {unloaded}"
            found[run.id] = StuckLoad("; ".join(obstacles), remedy, retry)
    return found


def _to_retry(run: Run, snapshot: Snapshot) -> str | None:
    """A broken task comes last, since its retry would only submit it anew."""
    if run.barred.isdisjoint(run.carriers):
        return None
    live = snapshot.state.tasks
    return min(snapshot.tasks_of(run), key=lambda name: bool(name in live and live[name].broken), default=None)


def _obstacles(run: Run, state: State, site: Site, retry: str | None) -> Iterator[tuple[str, str]]:
    """Each cause, with what removes it."""
    for robot in () if run.team else (state.robots[name] for name in run.carriers):
        if robot.failed:
            yield unfit(robot), f"repair it and run {_event('robot_recovered', robot.name, ' at=REGION')}"
        elif robot.paused:
            yield unfit(robot), f"run {_event('robot_unpaused', robot.name)}"
        elif robot.name in run.barred and retry:
            command = f"posetfleet retry {'-- ' * retry.startswith('-')}{shlex.quote(retry)}"
            yield unfit(robot, run), f"put that right and run `{command}`"
    first, goal = state.robots[next(iter(run.carriers))], run.act.destination
    here = first.heading[-1] if first.heading else first.at
    if state.closed and not nx.has_path(nx.restricted_view(site.graph, (), state.closed), here, goal):
        yield (
            f"closed lanes leave no way from {spell(here)} to {spell(goal)}",
            "open one and run `posetfleet event lane_opened from=REGION to=REGION`",
        )


def _event(kind: str, robot: str, more: str = "") -> str:
    return f"`posetfleet event {kind} {shlex.quote(f'robot={robot}')}{more}`"
