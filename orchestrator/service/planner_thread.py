"""Planning rounds, off the control loop, with a time limit on the plugins that they call."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

from orchestrator.logic.formula import Formula
from orchestrator.logic.poset import RPoset
from orchestrator.logic.translator import Translator
from orchestrator.logic.wording import listed
from orchestrator.planning.assigner import Assigner
from orchestrator.planning.draft import Draft
from orchestrator.planning.planner import Planner
from orchestrator.planning.problem import Problem
from orchestrator.planning.request import Need, PlanRequest, PlanResult
from orchestrator.planning.schedule import Schedule
from orchestrator.registry import FALLBACK_ASSIGNER

from .wiring import Wiring
from .worker import Worker

log = logging.getLogger(__name__)

SLOW_ROUND = 5.0
"""Wall seconds, beyond the budget."""

Plugin = TypeVar("Plugin")
T = TypeVar("T")


class PlannerThread:
    """Runs one planning round at a time off the control loop, and reports those that are slow."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        settings, registry = wiring.settings, wiring.registry
        translator = _TimedTranslator(lambda: registry.translator(settings.translator), settings.plugin_timeout)
        assigner, fallback = registry.assigner(FALLBACK_ASSIGNER), None
        if settings.assigner != FALLBACK_ASSIGNER:  # which has nothing to fall back on, so it takes its time
            timed = _TimedAssigner(lambda: registry.assigner(settings.assigner), settings.plugin_timeout)
            assigner, fallback = timed, assigner
        self._planner = Planner(wiring.scenario, translator, assigner, settings.budget, fallback)
        self._worker = Worker("planner")
        self._open: tuple[PlanRequest, float] | None = None  # the round under way, and when it began
        self._reported = False
        wiring.metrics.round_age.set_function(self._seconds_over)

    def start(self, request: PlanRequest) -> Future[PlanResult]:
        self._open, self._reported = (request, time.monotonic()), False
        result = self._worker.submit(lambda: self._decide(request))
        result.add_done_callback(lambda _: self._wiring.inbox.wake())
        return result

    def report_if_slow(self) -> None:
        """Report a slow round while it is still under way: one that never ends would otherwise leave no sign."""
        if (open_ := self._open) and not self._reported and self._seconds_over() > SLOW_ROUND:
            self._reported = True
            self._wiring.metrics.slow_rounds.inc()
            log.warning("a planning round is slow", extra=_about(*open_))

    def _seconds_over(self) -> float:
        """How long the round under way has taken, beyond any budget that it has."""
        if (open_ := self._open) is None:
            return 0.0
        budget = self._wiring.settings.budget if open_[0].need is Need.IMPROVE else 0.0
        return max(0.0, time.monotonic() - open_[1] - budget)

    def _decide(self, request: PlanRequest) -> PlanResult:
        metrics, settings = self._wiring.metrics, self._wiring.settings
        try:
            result = self._planner.decide(request)
        finally:
            open_, self._open = self._open, None
            if open_ and self._reported:
                log.info("the slow planning round has ended", extra=_about(*open_))
        metrics.rounds.labels("dropped" if result.dropped else "amended" if result.amended else "whole").inc()
        for stage, seconds in result.seconds.items():
            metrics.planning.labels(stage).observe(seconds)
        for kind, cause in result.faults:
            metrics.fault(kind, settings.translator if kind == "translator" else settings.assigner, cause)
        return result


def _about(request: PlanRequest, began: float) -> dict[str, object]:
    tasks = request.state.tasks
    judged = [name for name, task in tasks.items() if not task.binding and name not in request.skipped]
    seconds = round(time.monotonic() - began, 1)
    return {"seconds": seconds, "need": request.need.name.lower(), "live_tasks": len(tasks), "judging": listed(judged)}


class _Timed(Generic[Plugin]):
    """Turns a hang into an exception, which the planner contains like any other.

    A thread cannot be killed, so one that hangs is left behind with its plugin, and a new pair takes over.
    """

    most_hung: int  # with this many left behind, calls fail at once until one of them returns

    def __init__(self, build: Callable[[], Plugin], timeout: float) -> None:
        self._build, self._timeout = build, timeout
        self._plugin: Plugin | None = build()
        self._worker = Worker("plugin")
        self._hung: list[Callable[[], bool]] = []

    def _ask(self, question: Callable[[Plugin], T], budget: float = 0.0) -> T:
        self._hung = [running for running in self._hung if running()]
        if len(self._hung) >= self.most_hung:
            raise TimeoutError("it has still not returned from an earlier call")
        plugin = self._plugin = self._plugin or self._wait_for(self._build, self._timeout)
        return self._wait_for(lambda: question(plugin), self._timeout + budget)

    def _wait_for(self, call: Callable[[], T], seconds: float) -> T:
        answer = self._worker.submit(call)
        if wait([answer], seconds).done:
            return answer.result()
        self._hung.append(answer.running)
        self._worker.stop()
        self._plugin, self._worker = None, Worker("plugin")
        raise TimeoutError(f"it gave no answer within {seconds:g} s")


class _TimedTranslator(_Timed[Translator]):
    """A translator with a time limit."""

    most_hung = 4  # a hang usually belongs to one formula

    def translate(self, formula: Formula) -> RPoset:
        return self._ask(lambda translator: translator.translate(formula))


class _TimedAssigner(_Timed[Assigner]):
    """An assigner with a time limit."""

    most_hung = 1

    @property
    def refolds(self) -> bool:
        return bool(getattr(self._plugin, "refolds", False))

    def assign(self, problem: Problem, budget: float) -> Schedule | Draft:
        return self._ask(lambda assigner: assigner.assign(problem, budget), budget)
