"""Plugins only propose: their exceptions are caught here, and their answers are checked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from orchestrator.logic.formula import Formula
from orchestrator.logic.poset import RPoset, Untranslatable
from orchestrator.logic.soundness import flaw
from orchestrator.logic.translator import Translator

from .assigner import Assigner
from .draft import Draft
from .meter import Overtaken
from .problem import Problem
from .schedule import Award, Move


@dataclass
class GuardedPlugins:
    """One round's translator and assigner, with their exceptions caught and their answers checked."""

    translator: Translator
    assigner: Assigner
    fallback: Assigner | None
    notes: Mapping[str, str | float] = field(default_factory=dict)
    faults: list[tuple[str, str]] = field(default_factory=list)

    def translate(self, formula: Formula) -> RPoset:
        try:
            poset = self.translator.translate(formula)
            problem = flaw(poset, formula)
        except Untranslatable:
            raise
        except Exception as error:
            problem = f"it raised {error!r}"
        if problem:
            self.faults.append(("translator", problem))
            raise Untranslatable(f"the translator failed: {problem}")
        return poset

    def assign(self, problem: Problem, budget: float = 0.0) -> Draft | None:
        """After one fault, the rest of the round goes to the fallback."""
        if not problem.jobs:
            return None
        self.notes = problem.notes
        if not any(kind == "assigner" for kind, _ in self.faults):
            try:
                return _checked(problem, self.assigner.assign(problem, budget))
            except Overtaken:
                raise
            except Exception as error:
                self.faults.append(("assigner", str(error) if isinstance(error, _Invalid) else f"it raised {error!r}"))
        return _checked(problem, self.fallback.assign(problem, 0.0)) if self.fallback else None


class _Invalid(Exception):
    """An assigner's answer that cannot be used."""

    pass


def _checked(problem: Problem, answer: object) -> Draft:
    if isinstance(answer, Draft) and answer.problem is problem:
        return answer
    if not isinstance(answer, tuple | list) or not all(isinstance(decision, Award | Move) for decision in answer):
        raise _Invalid(f"it answered with {type(answer).__name__}, which is neither a schedule nor a draft")
    draft = Draft.following(problem, tuple(answer))
    booked = {id(booking.award) for booking in draft.bookings.values()}
    if refused := next((d for d in answer if isinstance(d, Award) and id(d) not in booked), None):
        raise _Invalid(f"its award of {refused.job} breaks an order or a ban, or names an unfit team")
    # An answer that leaves jobs out must not have carried their objects away for good.
    return draft if draft.complete else Draft.following(problem, tuple(answer), walks=True)
