"""What the form shows as one types: the first mistake, or else what the formula asks for."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

from orchestrator.logic.explanation import explain
from orchestrator.logic.parser import FormulaError, parse
from orchestrator.logic.poset import Untranslatable
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.logic.warnings import warnings
from orchestrator.registry import DEFAULT_TRANSLATOR
from orchestrator.scenario import InputError, parse_submission
from orchestrator.scenario.references import object_exists, require
from orchestrator.scenario.time_doubts import deadline_doubts
from orchestrator.state.state import State

from ..wiring import Wiring

LONGEST = 20_000
"""Characters in a formula that is previewed. Each keystroke asks again, and the planner needs the processor."""

EXCERPT = 60


def preview(body: object, wiring: Wiring, state: State) -> dict[str, Any]:
    """Of a submission's body. Whether the fleet can carry it out shows only when it is submitted."""
    scenario = wiring.scenario
    try:
        submitted = parse_submission(body, scenario, speed=wiring.clock.speed)
        text = submitted.formula
        if len(text) > LONGEST:
            return {"remark": f"a formula of more than {LONGEST:,} characters is checked only when it is submitted"}
        vocabulary = Vocabulary.of(scenario).including(*state.types())
        for index, name in enumerate(submitted.robots):
            require("robot or robot type", name, {*state.robots, *scenario.robot_types}, ("robots", index))
        if taken := [item.object for item in submitted.objects if item.object in state.objects]:
            return {"mistake": object_exists(taken[0])}
        vocabulary = vocabulary.including({}, {item.object: item.type for item in submitted.objects})
        formula = parse(text, vocabulary)
        # The daemon's own translator belongs to the planner's thread, and a plugin's might hang.
        poset = wiring.registry.translator(DEFAULT_TRANSLATOR).translate(formula)
    except FormulaError as error:
        return {"mistake": error.message, "excerpt": _excerpt(error)}
    except (InputError, Untranslatable) as error:
        return {"mistake": str(error)}
    untimed = replace(submitted, not_before=None, deadline=None)  # the page shows those on the browser's clock
    found = [*warnings(formula, vocabulary), *deadline_doubts(submitted.not_before, submitted.deadline, 0.0)]
    return {"explanation": asdict(explain(formula, poset, scenario, untimed)) | {"warnings": found}}


def _excerpt(error: FormulaError) -> list[str]:
    """Before, at and after the mistake. It is cut here, since JavaScript counts characters differently."""
    text, start = error.text, error.position
    end = start + min(error.width, EXCERPT)
    before = "…" * (start > EXCERPT) + text[max(0, start - EXCERPT) : start]
    return [before, text[start:end], text[end : end + EXCERPT] + "…" * (len(text) > end + EXCERPT)]
