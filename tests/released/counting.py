"""Adapter `counting`: it finishes each command at once, and feeds the metrics that only adapters feed."""

from orchestrator.hookspecs import hookimpl
from orchestrator.model.commands import Done


@hookimpl
def posetfleet_adapters():
    return {"counting": Counting}


class Counting:
    """An adapter with no robots behind it."""

    def __init__(self, context):
        self._context = context

    def send(self, command):
        for kind in ("received", "sent", "resent", "malformed"):
            self._context.count(kind)
        self._context.latency(0.0)
        self._context.report(Done(command.robot, command.id))

    def attach(self, robot):
        pass

    def detach(self, robot):
        pass

    def close(self):
        pass
