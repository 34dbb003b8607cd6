"""What `robots` and `same_robot` leave open at the end of a draft."""

from __future__ import annotations

from collections.abc import Container, Iterable
from itertools import pairwise
from math import inf

from orchestrator.logic.trail import Trail
from orchestrator.model.atoms import At
from orchestrator.state.eligibility import is_listed, suits
from orchestrator.state.schedule import Award

from ..problem import Job, Problem


class Crews:
    """Accepts only the awards whose robots count for their tasks, and narrows each task's leads as it does."""

    def __init__(self, problem: Problem, trail: Trail) -> None:
        self._problem, self._trail = problem, trail
        self._leads = dict(problem.leads)

    def take(self, job: Job, award: Award) -> bool:
        """False if the award does not suit. That may show half way: the caller takes it back."""
        state, posts = self._problem.state, dict(zip(job.posts, award.posts, strict=True))
        for demand in job.demands if not (job.run and job.run.team) else ():
            task, crews = self._problem.tasks[demand.task], demand.crews(award.teams, posts)
            if crews and not suits(state, task, self._leads.get(task.name), crews):
                return False
            if task.same_robot:
                self._trail.put(self._leads, task.name, self._leads[task.name].intersection(*crews))
        return True

    def chosen(self, name: str) -> frozenset[str]:
        """The leads that a task is down to, if this draft has had a choice."""
        return self._leads[name] if self._leads[name] != self._problem.leads[name] else frozenset()

    def rule_out(self, name: str, robots: Iterable[str]) -> None:
        self._trail.put(self._leads, name, self._leads[name].difference(robots))

    def counts(self, name: str, who: str, atom: At) -> bool:
        """A robot or object that makes a presence true does so for this task."""
        task, robot = self._problem.tasks[name], self._problem.state.robots.get(who)
        if robot is None or atom.who == who or not task.is_choosy:
            return True
        return is_listed(task, robot) and (not task.same_robot or who in self._leads[name])

    def may_post(self, job: Job, who: str, atom: At) -> bool:
        return all(self.counts(demand.task, who, atom) for demand in job.demands if atom in demand.posts)

    def metres_ahead(self, job: Job, booked: Container[str]) -> float:
        """Roughly how far a lead has yet to drive after this job: to and through its task's other steps, in turn."""
        problem, stops = self._problem, [act.destination for act in job.acts[-1:]]
        binding = next(problem.tasks[one.task].binding for one in job.demands if one.task in self._leads)
        names = (name for _, name in sorted(binding.subtasks.items() if binding else ()))
        for later in (problem.jobs[name] for name in names if name in problem.jobs and name not in booked):
            regions = (region for act in later.acts for region in (act.origin, act.destination) if region)
            stops += (*regions, *(post.region for post in later.posts)) if later is not job else ()
        return sum(metres for leg in pairwise(stops) if (metres := problem.distances.metres(*leg)) < inf)

    def lead_wanted(self, job: Job) -> tuple[int, frozenset[str]] | None:
        """A run of the job whose team must have one of these robots."""
        wanted = [demand for demand in job.demands if demand.runs and demand.task in self._leads]
        if not wanted:
            return None
        run = wanted[0].runs[0]
        return run, frozenset.intersection(*(self._leads[demand.task] for demand in wanted if run in demand.runs))
