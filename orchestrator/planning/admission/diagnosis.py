"""Why a draft leaves a task stuck, in a sentence that names the tasks, atoms, robots, lanes or rule involved."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from math import inf

from orchestrator.logic import labels
from orchestrator.logic.poset import RELEASE
from orchestrator.logic.wording import counted
from orchestrator.model.atoms import Act, spell
from orchestrator.planning.bidding import bid
from orchestrator.planning.booking.carries import Carry
from orchestrator.planning.draft import Draft
from orchestrator.planning.matching import first_matching
from orchestrator.planning.problem import Job
from orchestrator.routing.ban_state import Allowance
from orchestrator.state.bans import Change, LiveBan
from orchestrator.state.release import together

from .no_way import lanes_lacking
from .reasons import some, taken_away, unfit
from .team_proofs import TeamProofs


def _role(count: int, action: str) -> str:
    return f'{counted(count, "robot")} that can "{action}"'


class Diagnosis:
    """Finds the reason why a draft leaves a task stuck. `speaker` is the task that the reasons call "it"."""

    def __init__(self, draft: Draft, speaker: str) -> None:
        self.draft, self.speaker = draft, speaker
        self.problem, self.forecast, self.state = draft.problem, draft.forecast, draft.problem.state

    def stuck(self, task: str) -> str:
        if task in self.draft.lapsed:
            return self.problem.tasks[task].broken or "a presence that it must keep up is not true"
        own = [job for job in self.draft.pending() if task in job.tasks]
        for job in own:
            if reason := next(self._lacks(job), None):
                return reason
        if not own:
            return next(self._held_up(carry) for carry in self.draft.carries.unfinished() if task in carry.job.tasks)
        root = next(filter(self._is_unbookable, own), None) or self._root(next(filter(self.draft.is_due, own), own[0]))
        reason = next(self._lacks(root), None) or self.problem.no_room.get(root.id)
        reason = reason or next(self._obstacles(root), None) or self._crowded(root)
        if task in root.tasks or not root.tasks:
            return reason
        return f"it must wait for {self._what(root)} of task {root.tasks[0]}, and {reason}"

    def trapped(self, robot: str) -> str:
        where, ban = f"{spell(robot)} in {spell(self.forecast.place[robot])}", self._forbids(self.draft.trapped[robot])
        return f"it would trap {where}: {ban}, and no lane leads to a permitted region"

    def _held_up(self, carry: Carry) -> str:
        """Why a carry that is booked does not get to its end."""
        if waypoint := next(iter(self.draft.carries.waypoints(carry.job, carry.act)), None):
            job = self.problem.jobs[waypoint]
            return f"{carry.act} must first pass {self._what(job)} of task {job.tasks[0]}: {self.stuck(job.tasks[0])}"
        return self._carry_barred(carry, carry.act.destination) or f"{carry.act} must wait where its object is held"

    def _carry_barred(self, carry: Carry, region: str) -> str | None:
        here, allowance = self.forecast.place[carry.lead], self.draft.carries.party(carry).allowance
        reason = self._barred(list(carry.team), carry.act.object, here, region, allowance)
        return reason and f"{carry.act} cannot get through: {reason}"

    def _is_unbookable(self, job: Job) -> bool:
        """Its orders are met and its objects are there, so the cause lies with the job itself."""
        ready = self.draft.progress.earliest(job) and self.draft.acts(job) is not None
        return bool(ready) and (self.draft.is_due(job) or bid(self.draft, job) is None)

    def _root(self, job: Job) -> Job:
        seen = {job.id}
        while job.id not in self.problem.unreached:
            earlier = next((name for name in job.waits if name not in self.draft.bookings and name not in seen), None)
            if earlier is None:
                break
            seen.add(earlier)
            job = self.problem.jobs[earlier]
        return job

    def _what(self, job: Job) -> str:
        bindings = (self.problem.tasks[name].binding for name in job.tasks)
        releases = any(binding and binding.subtasks.get(RELEASE) == job.id for binding in bindings)
        return labels.describe(job.acts) or together(job.posts) or ("its release" if releases else "a step with no run")

    def _lacks(self, job: Job) -> Iterator[str]:
        """What no order of the jobs could make up for."""
        for act in job.acts:
            yield from self._object_lacks(job, act)
        if job.run and job.run.team:
            paused = [robot for robot in job.run.team if not self.state.robots[robot].able]
            yield from (f"{spell(robot)} is paused in the middle of {job.run.act}" for robot in paused)
            return
        yield from self._team_lacks(job)
        yield from self._lead_lacks(job)
        for post in job.posts:
            called = [one.name for one in self.state.called(post.who)]
            absent = [
                name for name in called if name in self.state.robots and not self.forecast.stands_at(name, post.region)
            ]
            if (item := self.problem.unreached.get(job.id, "")) in called and self.forecast.place[item] != post.region:
                yield self._unreached(item, str(post))
            elif not called:
                yield f"{post} needs {spell(post.who) if post.who else 'a robot'}, and there is none"
            elif absent == called and all(self._unable([name], job) for name in called):
                yield f"{post} needs {spell(post.who) if post.who else 'a robot'}; {self._unable(called, job)}"

    def _lead_lacks(self, job: Job) -> Iterator[str]:
        for demand in (demand for demand in job.demands if demand.task in self.problem.leads):
            leads, who = sorted(self.problem.leads[demand.task]), self._who(demand.task)
            if len(demand.runs) > 1 or (not leads and (demand.runs or demand.posts)):
                yield f"{who} has same_robot, and no one robot can do {self._what(job)} and all the rest"
            elif demand.runs and all(self._unable([name], job) for name in leads):
                yield f"{who} has same_robot, and {self._unable(leads, job)}"

    def _eligible(self, job: Job, run: int, action: str) -> list[str]:
        """With those that have given up on it, so that the reason can name them."""
        hopeful = replace(job, run=replace(job.run, barred=frozenset())) if job.run else job
        return [self.problem.robots[i] for i in self.problem.eligible(hopeful, run, action)]

    def _object_lacks(self, job: Job, act: Act) -> Iterator[str]:
        if not act.object:
            return
        item, takes = self.state.objects.get(act.object), self.problem.behavior(act).object_types
        if item is None:
            yield f"{act} needs {spell(act.object)}, and there is no such object"
        elif item.type not in takes:
            yield f"{spell(act.behavior)} takes {' or '.join(sorted(takes))}; {spell(item.name)} is of type {item.type}"
        elif (
            job.run
            and not job.run.carriers
            and act.stationary
            and act.origin not in (item.at, self.forecast.place[item.name])
        ):
            yield taken_away(act, item)
        elif self.problem.unreached.get(job.id) == item.name:
            yield self._unreached(item.name, str(act))
        if sum(other.object == act.object for other in job.acts) > 1:
            yield f"{self._what(job)} needs {spell(act.object)} in two runs at once"

    def _unreached(self, item: str, what: str) -> str:
        undecided = item in self.problem.undecided
        takes = "the search gave up before it found an order of runs that takes" if undecided else "no task takes"
        return (
            f"{spell(item)} is at {spell(self.state.objects[item].at)}, and {takes} it to where it must be for {what}"
        )

    def _team_lacks(self, job: Job) -> Iterator[str]:
        problem = self.problem
        roles = [(act, action, count) for act in job.acts for action, count in problem.behavior(act).needs.items()]
        capable = [self._eligible(job, job.acts.index(act), action) for act, action, _ in roles]
        allowing = some((self._who(demand.task) for demand in job.demands), between=" and ")
        pool_has = f"the robots that {allowing} allows have" if job.demands else "the fleet has"
        able = [[name for name in names if not self._unable([name], job)] for names in capable]
        for (act, action, count), names, fit in zip(roles, capable, able, strict=True):
            needs = f"{spell(act.behavior)} needs {_role(count, action)}"
            if len(names) < count:
                yield f"{needs}; {pool_has} {len(names) or 'none'}"
            elif len(fit) < count:
                yield f"{needs}; {self._unable(names, job)}"
        for pool in (capable, able) if roles else ():
            edges = ((role, problem.index[name]) for role, names in enumerate(pool) for name in names)
            if first_matching(edges, [count for _, _, count in roles]) is None:
                wanted = ", ".join(f'{count} to "{action}"' for _, action, count in roles)
                short = f"{pool_has} too few" if pool is capable else self._unable(sum(capable, []), job)  # noqa: RUF017
                yield f"{self._what(job)} needs different robots at once ({wanted}); {short}"

    def _unable(self, names: Iterable[str], job: Job) -> str:
        return some(filter(None, (unfit(self.state.robots[name], job.run) for name in names)))

    def _obstacles(self, job: Job) -> Iterator[str]:
        """What stands in its way after all that the draft could book."""
        acts = self.draft.acts(job)
        if acts is None:
            yield from (self._misplaced(act.object, str(act)) for act in job.acts if act.object)
            return
        change = self.draft.change(job, acts)
        for ban, rest in self.forecast.ban_state.obstacles(change, Allowance(would_yield=self.forecast.can_be_sent)):
            holders = [
                who for fact in rest for who in self.forecast.ban_state.holders(fact) if who in self.forecast.types
            ]
            fixed = self._unable([who for who in holders if who in self.state.robots], job)
            fixed = fixed or (holders and f"{some(map(spell, holders))} cannot be moved") or ""
            yield f"{self._what(job)} cannot start: {self._forbids(ban)}" + (fixed and f", and {fixed}")
        yield from self._waypoints_barred(job, acts)
        context = Allowance(change)
        for index, act in enumerate(acts):
            own = context._replace(run=job.as_started(act))
            if job.run and job.run.team:
                yield from self._way_barred(list(job.run.team), act, own, job.run.act)
            else:
                yield from self._gathering_barred(job, index, act, own)
        yield from filter(None, () if job.run and job.run.team else self._teams_barred(job, acts))
        yield from self._arrival_barred(job)
        yield from self._crew_barred(job, acts, context)
        for post in job.posts:
            called = [one.name for one in self.state.called(post.who)]
            if called[0] not in self.problem.index:
                if all(self.forecast.place[name] != post.region for name in called):
                    yield self._misplaced(called[0], str(post))
            elif reason := self._too_few(
                [who for who in called if self.draft.crews.may_post(job, who, post)], 1, post.region, context
            ):
                yield f"{post} cannot come true: {reason}"
        yield from self._hemmed_in(job, change)

    def _hemmed_in(self, job: Job, change: Change) -> Iterator[str]:
        """Robots that would have to make way, and have no lane that they may take."""
        problem, ban_state = self.problem, self.forecast.ban_state
        actions = (action for act in job.acts for action in problem.behavior(act).needs)
        capable = {problem.robots[i] for action in actions for i in problem.capable(action)}
        for robot, ban in self.draft.evictor.enclosed_by(change, capable):
            where = f"{spell(robot)} in {spell(self.forecast.place[robot])}"
            yield f"{self._who(ban.owner)} would trap {where}, as it forbids that region and all next to it"
        for ban, rest in ban_state.obstacles(change):
            for robot in (who for fact in rest for who in ban_state.holders(fact) if self.forecast.can_be_sent(who)):
                if not self.draft.evictor.exits(robot):
                    where = f"{spell(robot)} in {spell(self.forecast.place[robot])}"
                    yield f"{self._forbids(ban)}, and no lane leads {where} to a permitted region"

    def _waypoints_barred(self, job: Job, acts: labels.Label) -> Iterator[str]:
        carries = self.draft.carries
        for act in acts:
            stops = [act.origin or "", *carries.waypoints(job, act).values(), act.destination]
            for origin, destination in pairwise(stops) if len(stops) > 2 else ():
                size = sum(self.problem.behavior(act).needs.values())
                if self.problem.ways.of((), size).path(origin, destination) is None:
                    reason = self._lanes_lacking(spell(act.object or ""), [], size, origin, destination)
                    yield f"{act} cannot get through: {reason}"
        for post, carry in product(job.posts, carries.unfinished()):
            fits = any(carries.carry_for(who, job) and post.who in self.forecast.names[who] for who in carry.members)
            if fits and (reason := self._carry_barred(carry, post.region)):
                yield reason

    def _arrival_barred(self, job: Job) -> Iterator[str]:
        for atom in (arrival.atom for arrival in self.problem.bans.arrivals.get(job.id, ())):
            robots = [self.problem.robots[i] for i in self.problem.called(atom.who)]
            lifting = Allowance(lifting=self.problem.bans.closing.get(job.id, ()))
            ways = [self._barred([name], None, self.forecast.place[name], atom.region, lifting) for name in robots]
            if reason := self._unable(robots, job) or (all(ways) and some(filter(None, ways), 2, "; ")):
                yield f"{atom} cannot come true: {reason}"

    def _act(self, run: str) -> Act:
        if run in self.state.runs:
            return self.state.runs[run].act
        return next(carry.act for carry in self.draft.carries.unfinished() if carry.run == run)

    def _misplaced(self, item: str, what: str) -> str:
        if run := self.forecast.engaged.get(item) or self.forecast.kept_for.get(item):
            return f"{what} needs {spell(item)}, which is held up in {self._act(run)}"
        place = spell(self.forecast.place[item])
        return f"{spell(item)} will be at {place}, and no task takes it to where it must be for {what}"

    def _gathering_barred(self, job: Job, index: int, act: Act, context: Allowance) -> Iterator[str]:
        for action, count in self.problem.behavior(act).needs.items():
            names = self._eligible(job, index, action)
            if reason := self._too_few(names, count, act.origin or "", context):
                yield f"{act} needs {_role(count, action)} at {spell(act.origin or '')}, but {reason}"
            ways = [next(self._way_barred([name], act, context), None) for name in names]
            if ways.count(None) < count:
                yield next(filter(None, ways))

    def _crew_barred(self, job: Job, acts: labels.Label, context: Allowance) -> Iterator[str]:
        """Each action has robots enough, but only by counting some twice."""
        problem = self.problem
        roles = [(act, action, count) for act in acts for action, count in problem.behavior(act).needs.items()]
        kept = {
            (role, int(i)): self._kept_from(problem.robots[i], act.origin or "", context)
            for role, (act, action, _) in enumerate(roles)
            for i in problem.capable(action)
        }
        counts = [count for _, _, count in roles]
        if any(kept.values()) and first_matching([edge for edge in kept if not kept[edge]], counts) is None:
            causes = some(filter(None, kept.values()), 2, "; ")
            yield f"{self._what(job)} needs {counted(sum(counts), 'robot')} at once, but {causes}"

    def _way_barred(self, team: list[str], act: Act, context: Allowance, asked: Act | None = None) -> Iterator[str]:
        if not act.stationary and (
            reason := self._barred(team, act.object, act.origin or "", act.destination, context)
        ):
            yield f"{asked or act} cannot get through: {reason}"

    def _too_few(self, names: list[str], count: int, region: str, context: Allowance) -> str | None:
        reasons = [self._kept_from(name, region, context) for name in names]
        return some(filter(None, reasons), 2, "; ") if reasons.count(None) < count else None

    def _kept_from(self, robot: str, region: str, context: Allowance) -> str | None:
        forecast, here = self.forecast, self.forecast.place[robot]
        if cause := unfit(self.state.robots[robot]):
            return cause
        if run := forecast.engaged.get(robot):
            return f"{spell(robot)} is held up in {self._act(run)}"
        if (load := forecast.laden.get(robot)) and context.run != (load.subtask, load.act):
            return f"{spell(robot)} has the load of {load.act} aboard"
        if here != region and (owners := forecast.held_by(robot)):
            return f"{self._who(owners[0])} needs {spell(robot)} to stay at {spell(here)}"
        arriving = Change(forecast.presences(robot, region))
        for ban, _ in forecast.ban_state.obstacles(arriving, context._replace(would_yield=forecast.can_be_sent)):
            return self._forbids(ban)
        return self._barred([robot], None, here, region, Allowance())

    def _barred(
        self, team: list[str], item: str | None, origin: str, destination: str, context: Allowance
    ) -> str | None:
        party = self.draft.evictor.optimistic(self.forecast.party(team, item, context))
        if self.forecast.router.route(party, origin, destination, 0.0) is not None:
            return None
        who, ends = some(map(spell, team)), f"from {spell(origin)} to {spell(destination)}"
        if reason := self._lanes_lacking(who, team, len(team), origin, destination):
            return reason
        for region in party.distances.path(origin, destination) or ():
            there = self.problem.bans.presences(party.names, region)
            entering = Change(there + self.problem.bans.entries(there))
            for ban, _ in self.forecast.ban_state.obstacles(entering, party.allowance):
                return f"{self._forbids(ban)}, which leaves {who} no way {ends}"
        return f"bans leave {who} no way {ends}"

    def _lanes_lacking(self, who: str, team: list[str], size: int, origin: str, destination: str) -> str | None:
        kinds = [self.problem.types[self.problem.index[name]] for name in team]
        found = lanes_lacking(self.problem.world, self.state, kinds, size, origin, destination)
        return found.of(who) if found else None

    def _teams_barred(self, job: Job, acts: labels.Label) -> Iterator[str | None]:
        """Its robots could each get there and through, but not together."""
        proofs = TeamProofs(self.problem.world, self.state, self.problem.ways)
        yield proofs.no_room(acts, job.posts)
        for index, act in enumerate(acts):
            yield proofs.no_way(act, act.origin or "", partial(self._can_staff, job, index))

    def _can_staff(self, job: Job, run: int, types: Collection[str]) -> bool:
        problem, needs = self.problem, self.problem.behavior(job.acts[run]).needs
        edges = ((role, int(i)) for role, action in enumerate(needs) for i in problem.eligible(job, run, action))
        fit = (edge for edge in edges if problem.types[edge[1]].name in types and self.forecast.free[edge[1]] < inf)
        return first_matching(fit, list(needs.values())) is not None

    def _crowded(self, job: Job) -> str:
        ban_state, bans = self.forecast.ban_state, self.problem.bans
        binding = [*bans.opening.get(job.id, ()), *filter(ban_state.is_open, bans.all)]
        held = [f"{self._who(t.owner)} keeps {t.atom} true" for ts in bans.holds.values() for t in ts]
        conditions = some([*held, *map(self._forbids, binding)], 3, " and ")
        return f"no team was found that can do {self._what(job)}" + (conditions and f" while {conditions}")

    def _forbids(self, ban: LiveBan) -> str:
        if ban.is_rule:
            return f"rule {ban.owner} forbids {together(ban.facts)}"
        poset = self.problem.tasks[ban.owner].poset
        assert poset is not None
        closing = [act for part in poset.parts() for act in part.subtasks.get(ban.closes or RELEASE, ())]
        span = f" {'until' if ban.lasting else 'during'} {labels.describe(tuple(closing))}" if closing else ""
        return f"{self._who(ban.owner)} forbids {together(ban.facts)}{span}"

    def _who(self, task: str) -> str:
        return "it" if task == self.speaker else f"task {task}"
