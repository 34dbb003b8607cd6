"""Planning rounds, off the control loop, with a time limit on the plugins that they call."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

from orchestrator.logic.formula import Formula
from orchestrator.logic.poset import RPoset
from orchestrator.logic.translator import Translator
from orchestrator.planning.assigner import Assigner
from orchestrator.planning.draft import Draft
from orchestrator.planning.planner import Planner
from orchestrator.planning.problem import Problem
from orchestrator.planning.request import PlanRequest, PlanResult
from orchestrator.planning.schedule import Schedule
from orchestrator.registry import FALLBACK_ASSIGNER

from .wiring import Wiring
from .worker import Worker

Plugin = TypeVar("Plugin")
T = TypeVar("T")


class PlannerThread:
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

    def start(self, request: PlanRequest) -> Future[PlanResult]:
        outcome = self._worker.submit(lambda: self._decide(request))
        outcome.add_done_callback(lambda _: self._wiring.inbox.wake())
        return outcome

    def _decide(self, request: PlanRequest) -> PlanResult:
        outcome = self._planner.decide(request)
        metrics, settings = self._wiring.metrics, self._wiring.settings
        for stage, seconds in outcome.seconds.items():
            metrics.planning.labels(stage).observe(seconds)
        for kind, cause in outcome.faults:
            metrics.fault(kind, settings.translator if kind == "translator" else settings.assigner, cause)
        return outcome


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
    most_hung = 4  # a hang usually belongs to one formula

    def translate(self, formula: Formula) -> RPoset:
        return self._ask(lambda translator: translator.translate(formula))


class _TimedAssigner(_Timed[Assigner]):
    most_hung = 1

    @property
    def refolds(self) -> bool:
        return bool(getattr(self._plugin, "refolds", False))

    def assign(self, problem: Problem, budget: float) -> Schedule | Draft:
        return self._ask(lambda assigner: assigner.assign(problem, budget), budget)
