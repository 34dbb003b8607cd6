"""Assigners that send a robot to d before its job, which no fallback would. They use only public names."""

from orchestrator.hookspecs import hookimpl
from orchestrator.planning.bidding import bid
from orchestrator.planning.draft import Draft
from orchestrator.planning.problem import Job
from orchestrator.planning.schedule import Award, Move


@hookimpl
def posetfleet_assigners():
    return {"detour-draft": DraftDetour, "detour-decisions": DecisionDetour}


class DraftDetour:
    """Answers with a draft."""

    def assign(self, problem, budget):
        draft = Draft(problem)
        for job in draft.pending():
            assert isinstance(job, Job) and draft.is_due(job)
            assert draft.move(Move("s1", "d"))
            offer = bid(draft, job)
            assert offer.robots == ["s1"] and offer.start < offer.end
            assert draft.award(offer.award)
        return draft


class DecisionDetour:
    """Answers with a tuple of decisions."""

    def assign(self, problem, budget):
        return (Move("s1", "d"), *(Award(job.id, ({"s1": "scan"},)) for job in problem.jobs.values()))
