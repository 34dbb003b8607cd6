"""Plugins for a daemon under test. Each does its work properly, unless a file or a robot's options say otherwise."""

import logging
import time
from pathlib import Path

from orchestrator.hookspecs import hookimpl
from orchestrator.model.adapter import Telemetry
from orchestrator.model.commands import Failed, Perform
from orchestrator.model.events import RobotMoved
from orchestrator.registry import Registry

log = logging.getLogger("unruly")


@hookimpl
def posetfleet_translators():
    return {"unruly": Translator}


@hookimpl
def posetfleet_assigners():
    return {"unruly": Assigner}


@hookimpl
def posetfleet_adapters():
    return {"watched": Watched, "unruly": Watched}


def misbehave(kind):
    """Do what the file named `kind` in the daemon's folder says. True if that is to give an invalid answer."""
    path = Path(kind)
    mood = path.read_text() if path.exists() else None
    if mood == "raise":
        raise RuntimeError("out of order\0\ud800")
    if mood == "exit":
        raise SystemExit(3)
    if mood == "hang":
        log.info("hanging", extra={"kind": kind})
        while path.exists():
            time.sleep(0.02)
    return mood == "lie"


class Translator:
    def __init__(self):
        self.proper = Registry().translator()

    def translate(self, formula):
        return "no poset" if misbehave("translator") else self.proper.translate(formula)


class Assigner:
    def __init__(self):
        self.proper = Registry().assigner()

    def assign(self, problem, budget):
        return "no schedule" if misbehave("assigner") else self.proper.assign(problem, budget)


class Watched:
    """The simulator, logging all that it is told. A robot with the option `deaf` never answers.

    Every action fails while there is a file named `jammed`.
    """

    def __init__(self, context):
        self.context, self.proper, self.deaf, self.unruly = (
            context,
            Registry().adapter("simulator")(context),
            set(),
            set(),
        )

    def attach(self, robot):
        if unknown := robot.options.keys() - {"deaf"}:
            raise ValueError(f"unknown option {min(unknown)}")
        self.deaf |= {robot.name} if robot.options.get("deaf") else set()
        self.unruly |= {robot.name} if robot.adapter == "unruly" else set()
        self.proper.attach(robot)
        self.context.observe(Telemetry(robot.name, battery=80.0))

    def detach(self, robot):
        log.info("detached", extra={"robot": robot})
        self.proper.detach(robot)

    def send(self, command):
        log.info("sent", extra={"robot": command.robot, "id": command.id, "command": type(command).__name__})
        self.context.count("sent")
        self.context.latency(0.01)
        if command.robot in self.unruly and misbehave("adapter"):
            self.context.report("done")
            self.context.report(RobotMoved(command.robot, "atlantis"))
            self.context.report(RobotMoved("s1", "f"))  # another adapter's robot
            self.context.observe(Telemetry(command.robot, x=float("nan")))
        if isinstance(command, Perform) and Path("jammed").exists():
            self.context.report(Failed(command.robot, command.id, "the brush is jammed"))
        elif command.robot not in self.deaf:
            self.proper.send(command)

    def pause(self, robot, paused):
        log.info("told to pause", extra={"robot": robot, "paused": paused})

    def placed(self, robot, region):
        log.info("told of its place", extra={"robot": robot, "region": region})

    def close(self):
        log.info("closed")
        self.proper.close()
