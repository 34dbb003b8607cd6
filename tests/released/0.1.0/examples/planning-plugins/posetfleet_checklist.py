"""Translator `checklist` and assigner `first-come`."""

from orchestrator.hookspecs import hookimpl
from orchestrator.logic.formula import And, Constant, Formula, Literal, Until
from orchestrator.logic.poset import Order, RPoset, Untranslatable
from orchestrator.model.atoms import Act
from orchestrator.planning.bidding import bid
from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Problem


@hookimpl
def posetfleet_translators():
    return {"checklist": Checklist}


@hookimpl
def posetfleet_assigners():
    return {"first-come": FirstCome}


class Checklist:
    """Takes only `F a & F b & ...`, and has each finished before the next begins."""

    def translate(self, formula: Formula) -> RPoset:
        subtasks = {}
        for number, part in enumerate(formula.parts if isinstance(formula, And) else [formula], start=1):
            match part:
                case Until(Constant(True), Literal(Act() as act, negated=False)):
                    subtasks[number] = (act,)
                case _:
                    raise Untranslatable("a checklist has the form F a & F b & ...")
        return RPoset(subtasks, tuple(Order(number - 1, number, strict=number > 1) for number in subtasks))


class FirstCome:
    """Gives the first job that is due to its best team, until none is left."""

    def assign(self, problem: Problem, budget: float) -> Draft:
        draft = Draft(problem)
        while True:
            offers = (bid(draft, job) for job in draft.pending() if draft.is_due(job))
            if not any(offer and draft.award(offer.award) for offer in offers):
                return draft
