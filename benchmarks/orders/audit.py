"""Follows each load by the trace and by what robots were really told and did. It asks the engine nothing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from orchestrator.model.commands import Perform
from orchestrator.model.events import Line
from orchestrator.model.fleet import Behavior


@dataclass
class Delivery:
    """A run of a behaviour with `unload`."""

    run: str
    behavior: Behavior
    object: str | None
    destination: str
    team: frozenset[str] = frozenset()
    carriers: frozenset[str] = frozenset()  # empty unless the load is aboard
    done: dict[tuple[str, str | None], float] = field(default_factory=dict)  # when each member did each stage

    def all_did(self, stage: str, by: float) -> bool:
        return bool(self.team) and all(self.done.get((robot, stage), float("inf")) <= by for robot in self.team)


class LoadAudit:
    """Finds loads that are lost, loaded twice or left aboard."""

    def __init__(self, behaviors: Mapping[str, Behavior]) -> None:
        self.behaviors = behaviors
        self.deliveries: dict[str, Delivery] = {}
        self.faults: list[str] = []

    @property
    def aboard(self) -> list[Delivery]:
        return [delivery for delivery in self.deliveries.values() if delivery.carriers]

    def hit_by(self, line: Line) -> list[Delivery]:
        """The loads aboard whose robot or object a line names."""
        names = {line.get("robot"), line.get("object")} - {None}
        return [delivery for delivery in self.aboard if names & {*delivery.carriers, delivery.object}]

    def read(self, line: Line) -> None:
        event = line["event"]
        if event == "started" and (behavior := self.behaviors[line["behavior"]]).unload is not None:
            self.deliveries[line["run"]] = Delivery(line["run"], behavior, line["object"], line["to"])
        if event in ("robot_unloaded", "robot_left", "object_moved", "object_removed"):
            for delivery in self.hit_by(line):
                delivery.carriers = frozenset()
        elif event == "departed":
            for delivery in self.deliveries.values():
                if line["robot"] in delivery.team and not delivery.carriers:
                    self._fault(line["t"], delivery, f"is lost: {line['robot']} sets off without it")
        elif (own := self.deliveries.get(line.get("run", ""))) and (fault := self._step(own, line)):
            self._fault(line["t"], own, fault)

    def sent(self, now: float, command: Perform) -> None:
        for other in self.aboard:
            if command.robot in other.carriers and command.run != other.run:
                self._fault(now, other, f"is aboard {command.robot}, which is told to act for run {command.run}")
        if (delivery := self.deliveries.get(command.run)) and (fault := _objection(delivery, command)):
            self._fault(now, delivery, fault)

    def done(self, now: float, command: Perform) -> None:
        if delivery := self.deliveries.get(command.run):
            delivery.done[command.robot, command.stage] = now

    def close(self, now: float) -> None:
        for delivery in self.aboard:
            self._fault(now, delivery, f"is left aboard {', '.join(sorted(delivery.carriers))}")

    def _step(self, delivery: Delivery, line: Line) -> str | None:
        fault, was_aboard = None, delivery.carriers
        match line["event"]:
            case "started" | "resumed":
                delivery.team, delivery.done = frozenset(line["team"]), {}
                if was_aboard and was_aboard != delivery.team:
                    fault = "is lost: a team that does not have it takes the run up"
            case "loaded":
                delivery.carriers = delivery.team
                if was_aboard or not delivery.all_did("load", line["t"]):
                    fault = "is loaded twice" if was_aboard else "is said to be aboard before its team has loaded it"
            case "interrupted" | "abandoned":
                # A report of this very moment may have come just too late for the engine.
                unnoticed = not delivery.behavior.confirm and delivery.all_did("load", line["t"] - 1e-3)
                if line["event"] == "abandoned" if was_aboard else unnoticed:
                    fault = f"is lost: the run is {line['event']} after its team has loaded it"
                elif was_aboard and "urgent" in line.get("reason", ""):
                    fault = "is aboard, but the run is pre-empted"
                delivery.team = frozenset()
            case "finished":
                if not (was_aboard and delivery.all_did("unload", line["t"])):
                    fault = "is lost: the run finishes, but its team has not unloaded it"
                del self.deliveries[delivery.run]
        return fault

    def _fault(self, now: float, delivery: Delivery, what: str) -> None:
        self.faults.append(f"t = {now:g}: the load of run {delivery.run} {what}")


def _objection(delivery: Delivery, command: Perform) -> str | None:
    robot = command.robot
    if command.stage == "load" and (delivery.carriers or (robot, "load") in delivery.done):
        return f"is loaded twice: {robot} is told to load it again"
    if command.stage == "unload" and robot not in delivery.carriers:
        return f"is not aboard {robot}, which is told to unload it"
    if command.stage == "unload" and command.region != delivery.destination:
        return f"is lost: {robot} is told to unload it in {command.region}"
    return None if command.stage else f"is lost: {robot} is not told whether to load or unload"
