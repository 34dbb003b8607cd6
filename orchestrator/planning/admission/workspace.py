"""A private copy of the state, in which a planning round tries out ways to fold tasks in and plan them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from orchestrator.logic.live import LivePoset
from orchestrator.logic.poset import RELEASE, Picks
from orchestrator.logic.product import Product, Sharing
from orchestrator.logic.task import Binding, Task
from orchestrator.model.atoms import Atom
from orchestrator.planning.draft import Draft
from orchestrator.planning.meter import Meter
from orchestrator.planning.problem import Problem, live_poset
from orchestrator.planning.schedule import Schedule
from orchestrator.planning.stopwatch import Stopwatch
from orchestrator.planning.world import World
from orchestrator.state.release import fixes_lead, present_leads, released
from orchestrator.state.state import State

from ..leads import possible_leads
from ..precedence import in_turn
from .proofs import cut_off
from .witness import Effort, find_witness, serves_all

BINDINGS_TRIED = 4

SEARCH_STEPS, STEPS_A_SUBTASK = 1200, 6
"""The bids and awards that a search gets in one round. In the background, the trial under way is seen through."""


@dataclass
class RoundContext:
    """What all the trials of one planning round share."""

    world: World
    now: float
    subtasks: int  # how many ids have been given out
    afresh: bool = False
    in_background: bool = False
    amends: bool = False  # its state is that at the end of a large plan
    effort: Effort = field(default_factory=Effort)
    meter: Meter = field(default_factory=Meter)
    stopwatch: Stopwatch = field(default_factory=Stopwatch)

    def precedes(self, one: Task, other: Task) -> bool:
        return one.precedes(other, self.now, self.world.scenario.patience)

    def new_id(self) -> str:
        self.subtasks += 1
        return f"s{self.subtasks}"


@dataclass
class Workspace:
    """A copy of the state with its live poset, on which tasks are folded in, planned, and taken out again."""

    round: RoundContext
    state: State
    propose: Callable[[Problem], Draft | None] = lambda _: None  # the assigner's first answer
    hint: Schedule = ()  # the last schedule known to work
    loose: Collection[str] = ()  # bound tasks that are left out, to be folded in anew
    conflicts: list[str] = field(default_factory=list)  # the dead ends that folding has met
    trouble: set[Atom] = field(default_factory=set)  # and what plans have got stuck on

    @cached_property
    def live(self) -> LivePoset:
        with self.round.stopwatch("product"):
            return live_poset(self.round.world, self.state, self.loose)

    def fork(self, loose: Collection[str] = ()) -> Workspace:
        return Workspace(self.round, self.state.copy(), self.propose, self.hint, loose, trouble=set(self.trouble))

    def foldings(self, task: Task, picks: Picks, *, deferred: bool = False, unshared: bool = False) -> Iterator[Task]:
        """The task, bound in a few different ways. While one is yielded, it is part of the state and the live poset.

        A task that is `deferred` has its release planned as a step, after what must be cleared for it. One that is
        `unshared` gets runs of its own wherever it can.
        """
        if RELEASE not in task.started and not deferred:
            task = self._released(task, picks)
        live, seen = self.live, []
        unshared = unshared or task.preempt  # another task's run may have much to wait for
        checkpoint = live.trail.checkpoint()
        for sharing, most in ((Sharing.MOST, 0 if unshared else BINDINGS_TRIED), (Sharing.LEAST, 1)):
            # What goes wrong when runs are shared is seldom the real cause, so only the other conflicts are kept.
            conflicts = self.conflicts if sharing is Sharing.LEAST else []
            product = Product(live, self.round.world.scenario.behaviors, self.round.new_id, conflicts=conflicts)
            product.precedes = self.round.precedes
            for binding in self.round.stopwatch.each("product", islice(product.bindings(task, picks, sharing), most)):
                if (shape := self.shape(binding)) not in seen:
                    seen.append(shape)
                    inner = live.trail.checkpoint()
                    live.trail.put(self.state.tasks, task.name, replace(task, binding=binding))
                    yield self.state.tasks[task.name]
                    live.trail.back_to(inner)
            live.trail.back_to(checkpoint)

    def as_led(self, task: Task, picks: Picks) -> Task:
        """For judging a release: a task with `same_robot` counts only on a robot that could do all the rest."""
        assert task.poset is not None
        if not task.same_robot:
            return task
        return replace(task, leads=possible_leads(self.round.world.scenario, self.state, task, task.poset.parts(picks)))

    def _released(self, task: Task, picks: Picks) -> Task:
        assert task.poset is not None
        if task.same_robot and fixes_lead(self.state, task, poset := task.poset.resolve(picks)):
            leads = present_leads(self.state, self.as_led(task, picks), poset)
            lead = min(leads, key=lambda name: not self.state.robots[name].able)
            return replace(released(self.state, task, picks), leads=frozenset([lead]))
        return released(self.state, task, picks)

    def shape(self, binding: Binding) -> list[tuple[tuple[str, int], ...]]:
        """Who shares what under a binding that is in force, whatever the subtasks' ids."""
        return [self.live.subtasks[name].serves for name in binding.subtasks.values() if name in self.live.subtasks]

    def search_limit(self, newcomers: Collection[Task] = ()) -> AbstractContextManager[None]:
        """Limits one search to its share of the round: a few plans of this size."""
        size = sum(len(task.binding.subtasks) for task in self.state.tasks.values() if task.binding)
        size += sum(len(part.subtasks) for task in newcomers if task.poset for part in task.poset.parts())
        return self.round.meter.limited(SEARCH_STEPS + STEPS_A_SUBTASK * size, interrupts=not self.round.in_background)

    def is_reversible(self) -> bool:
        world = self.round.world
        return world.two_way or world.is_reversible(self.problem().bans)

    def problem(self) -> Problem:
        live = self.live
        with self.round.stopwatch("assign"):
            problem = Problem(self.round.world, self.state, self.round.now, live, afresh=self.round.afresh)
        problem.count_step, problem.is_amendment = self.round.meter.step, self.round.amends
        return problem

    def rebooked(self) -> Draft:
        """As much of the state's schedule as can be booked from where the fleet is now."""
        problem = self.problem()
        with self.round.stopwatch("assign"):
            return Draft.following(problem, problem.previous)

    def solve(self, spare: Collection[str] = ()) -> Draft:
        """The assigner's plan if it serves every task but those in `spare`; else the best that can be found."""
        problem = self.problem()
        with self.round.stopwatch("assign"):
            proposed = self.propose(problem)
            if proposed and serves_all(proposed, spare):
                return in_turn(proposed)
            draft = in_turn(self._search(problem, {*spare, *self._hopeless(problem)}, proposed))
        for job in filter(draft.is_due, draft.pending()):
            self.trouble.update(job.posts, (pattern for act in job.acts for pattern in act.patterns()))
        return draft

    def _hopeless(self, problem: Problem) -> set[str]:
        """The tasks that no order of this problem's jobs could serve."""
        subtasks = cut_off(self.round.world, self.state).subtasks
        jobs = (job for job in problem.jobs.values() if job.subtask in subtasks or job.id in problem.unreached)
        return {task for job in jobs for task in job.tasks}

    def _search(self, problem: Problem, spare: Collection[str], proposed: Draft | None) -> Draft:
        if proposed and serves_all(proposed, spare):
            return proposed
        hint = problem.carry_over(self.hint) or problem.previous
        return find_witness(problem, spare, hint, self.round.effort, proposed, self.round.meter.interrupted)
