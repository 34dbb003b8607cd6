"""Prometheus metrics. No label holds the name of a task, robot or object, so the number of series is bounded."""

from __future__ import annotations

import logging
from collections import Counter as Tally
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import get_args

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from orchestrator.logic.task import Task, TaskState
from orchestrator.model.events import Line
from orchestrator.model.fleet import Run
from orchestrator.traffic.waits import Waited

from .publisher import Condition, Publisher, Snapshot, condition

log = logging.getLogger(__name__)

_QUICK = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60)
_SLOW = (1, 5, 15, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 14400)
_WAITS = (0.5, 1, 2.5, 5, 10, 20, 30, 60, 120, 300, 600, 1800)
_RESOURCES = ("region", "lane", "zone")


class Metrics:
    """The daemon's counters, gauges and histograms, in a Prometheus registry of their own."""

    def __init__(self, publisher: Publisher, leading: Callable[[], bool], now: Callable[[], float] = float) -> None:
        self.registry = CollectorRegistry()
        self.planning = self._histogram("planning", "Wall time of a planning round, by stage.", _QUICK, "stage")
        self.commit = self._histogram("commit", "Wall time of one database transaction.", _QUICK)
        self.durations = self._histogram("task_duration", "From submission to completion.", _SLOW)
        self.latency = self._histogram(
            "adapter_command_latency", "From sending a command until the robot confirmed it.", _QUICK, "adapter"
        )
        self.waits = self._histogram("traffic_wait", "Robots' waits for others, by what for.", _WAITS, "kind")
        self.lanes = self._counter("lanes_driven", "Lanes that robots have driven to their end.")
        self.runs = self._counter("runs_finished", "Runs that have finished.")
        self.messages = self._counter("adapter_messages", "Messages to and from robots.", "adapter", "kind")
        self.ended = self._counter("tasks_ended", "Tasks that have ended, by how.", "state")
        self.preemptions = self._counter("preemptions", "Runs that have been interrupted for an urgent task.")
        self.skipped = self._counter("skipped_occurrences", "Occurrences left out while an earlier one was open.")
        self.responses = self._counter("http_responses", "Answers to API requests, by status.", "status")
        self.database_errors = self._counter("database_errors", "Failed attempts to use the database.")
        self.internal_errors = self._counter("internal_errors", "Exceptions in the engine or the planner.")
        self.rounds = self._counter("planning_rounds", "Planning rounds, by what they did to the plan.", "kind")
        self.slow_rounds = self._counter("slow_planning_rounds", "Rounds that took over 5 s beyond their budget.")
        age = "How long the planning round under way has taken, beyond its budget."
        self.round_age = Gauge("posetfleet_planning_round_age_seconds", age, registry=self.registry)
        self._faults = self._counter("plugin_faults", "Exceptions, hangs and invalid answers of plugins.", "kind")
        leader = Gauge("posetfleet_leader", "1 if this daemon is in charge and taking tasks.", registry=self.registry)
        leader.set_function(leading)
        self.registry.register(_Live(publisher, now))
        ProcessCollector(registry=self.registry)
        # A series that exists from the start shows its first increase.
        for stage in ("translate", "product", "assign"):
            self.planning.labels(stage)
        for kind in ("whole", "amended", "dropped"):
            self.rounds.labels(kind)
        for kind in ("translator", "assigner", "adapter"):
            self._faults.labels(kind)
        for kind in _RESOURCES:
            self.waits.labels(kind)
        for state in TaskState:
            if state.ended:
                self.ended.labels(state.value)

    def fault(self, kind: str, plugin: str, cause: str, error: BaseException | None = None) -> None:
        """Log and count a plugin's exception, hang or invalid answer."""
        self._faults.labels(kind).inc()
        log.error("plugin fault", extra={"kind": kind, "plugin": plugin, "cause": cause}, exc_info=error)

    def count_ended(self, tasks: Iterable[Task]) -> None:
        for task in tasks:
            if task.state.ended:
                self.ended.labels(task.state.value).inc()
            if task.state is TaskState.COMPLETED and task.ended_at is not None:
                self.durations.observe(task.ended_at - task.submitted_at)

    def count_preemptions(self, before: Mapping[str, Run], runs: Iterable[Run]) -> None:
        grown = (run for run in runs if run.id in before and run.preempted_for - before[run.id].preempted_for)
        self.preemptions.inc(sum(1 for _ in grown))

    def count_traffic(self, lines: Iterable[Line], waited: Iterable[Waited]) -> None:
        for line in lines:
            if line["event"] == "arrived":
                self.lanes.inc()
            elif line["event"] == "finished":
                self.runs.inc()
        for wait in waited:
            self.waits.labels(wait.resource.kind).observe(wait.seconds)

    def _histogram(self, name: str, text: str, buckets: tuple[float, ...], *labels: str) -> Histogram:
        return Histogram(f"posetfleet_{name}_seconds", text, labels, buckets=buckets, registry=self.registry)

    def _counter(self, name: str, text: str, *labels: str) -> Counter:
        return Counter(f"posetfleet_{name}", text, labels, registry=self.registry)


class _Live(Collector):
    """Gauges that are read off the snapshot at each scrape. A standby has none, so sums over daemons stay true."""

    def __init__(self, publisher: Publisher, now: Callable[[], float]) -> None:
        self._publisher, self._now = publisher, now

    def collect(self) -> Iterator[Metric]:
        if snapshot := self._publisher.snapshot:
            yield from self._work(snapshot)
            yield from self._fleet(snapshot)
            yield from self._traffic(snapshot)
            yield from _waits_for_people(snapshot)

    def _work(self, snapshot: Snapshot) -> Iterator[Metric]:
        counts = {state.value: snapshot.counts.get(state, 0) for state in TaskState}
        yield _gauges("tasks", "Stored tasks, by state.", "state", counts)
        live = snapshot.live_subtasks()
        yield GaugeMetricFamily("posetfleet_live_subtasks", "Subtasks that have not finished.", len(live))
        yield GaugeMetricFamily("posetfleet_fleet_paused", "1 if the whole fleet is paused.", snapshot.paused)
        now, tasks = self._now(), snapshot.state.tasks.values()
        age = max((now - task.starts_at for task in tasks), default=0.0)
        about = "Of the oldest task that has not ended, from when it was first free to start."
        yield GaugeMetricFamily("posetfleet_oldest_task_age_seconds", about, max(0.0, age))
        yield GaugeMetricFamily("posetfleet_rules", "Rules in force.", len(snapshot.rules))

    def _fleet(self, snapshot: Snapshot) -> Iterator[Metric]:
        robots, runs = snapshot.state.robots.values(), snapshot.runs_by_robot()
        tally = Tally(condition(robot, robot.name in runs) for robot in robots)
        yield _gauges(
            "robots", "Robots, by condition.", "condition", {name: tally[name] for name in get_args(Condition)}
        )
        share = len(runs) / len(robots) if robots else 0.0
        yield GaugeMetricFamily("posetfleet_robot_utilisation", "The share of robots that are in a run.", share)
        online: Tally[str] = Tally()
        for robot in robots:
            online[robot.adapter] += self._publisher.is_online(robot)
        yield _gauges("adapter_robots", "Robots, by adapter.", "adapter", Tally(robot.adapter for robot in robots))
        yield _gauges("adapter_robots_online", "Robots that are in touch, by adapter.", "adapter", online)

    def _traffic(self, snapshot: Snapshot) -> Iterator[Metric]:
        now, waits = self._now(), snapshot.waits.values()
        tally = Tally[str](wait.resource.kind for wait in waits)
        by_kind = {kind: tally[kind] for kind in _RESOURCES}
        yield _gauges("robots_waiting", "Robots that stand still for others, by what they wait for.", "kind", by_kind)
        longest = max([0.0, *(now - wait.since for wait in waits)])
        yield GaugeMetricFamily("posetfleet_longest_wait_seconds", "Of the robots that wait for others now.", longest)


def _waits_for_people(snapshot: Snapshot) -> Iterator[Metric]:
    yield GaugeMetricFamily("posetfleet_alarm", "1 while the site alarm is raised.", snapshot.state.alarm)
    due = len(snapshot.awaiting_confirmation())
    yield GaugeMetricFamily("posetfleet_confirmations_due", "Runs that wait for a person to confirm an action.", due)
    loads = Tally("under_way" if run.team else "interrupted" for run in snapshot.loads())
    by_state = {state: loads[state] for state in ("under_way", "interrupted")}
    yield _gauges("loads_aboard", "Loads that are aboard, by the state of their run.", "state", by_state)


def _gauges(name: str, text: str, label: str, values: Mapping[str, int]) -> Metric:
    family = GaugeMetricFamily(f"posetfleet_{name}", text, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
