"""Adapter `vda5050`: master control for vehicles that speak VDA 5050, version 2.0 or 2.1, over MQTT."""

from __future__ import annotations

from collections.abc import Callable

from orchestrator import moved
from orchestrator.hookspecs import Adapter, AdapterContext, Emulator, hookimpl

MOVED: moved.Moves = {
    "errand": ("command_queue", {"Errand": "CommandQueue"}),
    "pilot": ("controller", {"Pilot": "VehicleController"}),
}
moved.install(__name__, MOVED)


@hookimpl
def posetfleet_adapters() -> dict[str, Callable[[AdapterContext], Adapter]]:
    return {"vda5050": _master_control}


@hookimpl
def posetfleet_emulators() -> dict[str, Callable[[], Emulator]]:
    return {"vda5050": _differential_drives}


def _master_control(context: AdapterContext) -> Adapter:
    from .adapter import MasterControl

    return MasterControl(context)


def _differential_drives() -> Emulator:
    from .robots.emulator import DifferentialDrives

    return DifferentialDrives()
