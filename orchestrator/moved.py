"""Keeps a released import path importable after its code has moved."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

Moves = dict[str, tuple[str, dict[str, str]]]
"""For each released module of a package that has moved: where it is now, and the present names of what it held."""

MOVED: Moves = {
    "execution.agenda": ("planning.agenda", {"Deed": "Taken"}),
    "execution.desk": ("execution.tasks.intake", {"Desk": "Intake"}),
    "execution.dispatcher": ("execution.dispatch.dispatcher", {}),
    "execution.intruders": ("execution.dispatch.intruders", {}),
    "execution.lookout": ("execution.tasks.monitor", {"Lookout": "ConditionMonitor"}),
    "execution.preview": ("simulation.preview", {}),
    "execution.simulation": ("simulation.simulation", {}),
    "execution.summary": ("simulation.summary", {}),
    "execution.tracker": ("execution.tasks.tracker", {"Tracker": "TaskTracker"}),
    "planning.atlas": ("routing.distances", {"Atlas": "Distances"}),
    "planning.attempt": ("planning.admission.attempt", {}),
    "planning.bench": ("planning.admission.workspace", {"Bench": "Workspace", "Round": "RoundContext"}),
    "planning.choices": ("planning.admission.choices", {}),
    "planning.constraints": ("state.bans", {"Constraints": "BanIndex", "Window": "LiveBan", "Tether": "LiveHold"}),
    "planning.containment": ("planning.guard", {"Contained": "GuardedPlugins"}),
    "planning.diagnosis": ("planning.admission.diagnosis", {}),
    "planning.eviction": ("planning.booking.eviction", {"Usher": "Evictor"}),
    "planning.floor": ("planning.booking.forecast", {"Floor": "Forecast"}),
    "planning.folding": ("planning.admission.folding", {}),
    "planning.improvement": ("planning.replanning.improvement", {}),
    "planning.ledger": ("routing.ban_state", {"Ledger": "BanState", "Mark": "Milestone"}),
    "planning.progress": ("planning.booking.progress", {}),
    "planning.relaxation": ("planning.admission.relaxation", {}),
    "planning.release": ("state.release", {}),
    "planning.repair": ("planning.replanning.repair", {}),
    "planning.routing": ("routing.router", {}),
    "planning.situation": ("planning.request", {"Situation": "PlanRequest", "Outcome": "PlanResult"}),
    "planning.standard": ("planning.admission.baseline", {"Standard": "Baseline"}),
    "planning.state": ("state.state", {}),
    "planning.witness": ("planning.admission.witness", {}),
    "service.board": ("service.publisher", {"Board": "Publisher"}),
    "service.desk": ("service.requests", {"Desk": "RequestHandler"}),
    "service.rounds": ("service.planner_thread", {"Rounds": "PlannerThread"}),
    "service.schedules": ("execution.schedules", {}),
    "store.snapshot": ("store.loading", {"Snapshot": "StoredState", "read_snapshot": "read_state"}),
    "verify.claims": ("verify.obligations", {"Claim": "Obligation"}),
    "verify.floor": ("verify.site_state", {"Floor": "SiteState", "Body": "Entity"}),
    "verify.outline": ("verify.subformulas", {"Outline": "FlatFormula", "Part": "Subformula"}),
    "verify.stretches": ("verify.intervals", {"Stretch": "Interval", "Stretches": "Intervals"}),
    "verify.ways": ("verify.witnesses", {"Way": "Witness"}),
}


class _MovedModules(MetaPathFinder, Loader):
    """Imports a released path as a module that has the present one's names, and their released aliases."""

    def __init__(self, package: str, moves: Moves) -> None:
        self._package = package
        self._moves = {f"{package}.{old}": move for old, move in moves.items()}

    def find_spec(self, fullname: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in self._moves else None

    def exec_module(self, module: ModuleType) -> None:
        path, renamed = self._moves[module.__name__]
        present = vars(import_module(f"{self._package}.{path}"))
        vars(module).update({name: value for name, value in present.items() if not name.startswith("__")})
        vars(module).update({old: present[new] for old, new in renamed.items()})


def install(package: str = "orchestrator", moves: Moves = MOVED) -> None:
    sys.meta_path.append(_MovedModules(package, moves))
