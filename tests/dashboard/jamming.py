"""Adapter `jamming`: simulated robots that cannot unload while the daemon's folder has a file `jam`."""

from pathlib import Path

from orchestrator_plugins.adapters.simulator import Simulator

from orchestrator.hookspecs import hookimpl
from orchestrator.model.commands import Failed


@hookimpl
def posetfleet_adapters():
    return {"jamming": Jamming}


class Jamming(Simulator):
    def send(self, command):
        if getattr(command, "stage", None) == "unload" and Path("jam").exists():
            self._context.report(Failed(command.robot, command.id, Path("jam").read_text()))
        else:
            super().send(command)
