"""Adding a plan for the remainder to the end of an agenda. Its teams and order are kept; its routes are made again."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf

from orchestrator.logic.crossings import first_arrivals
from orchestrator.logic.poset import RELEASE, Order
from orchestrator.logic.task import Binding, Task
from orchestrator.planning.draft import Draft
from orchestrator.planning.plan import Booking
from orchestrator.routing.ban_state import OPEN, Gate
from orchestrator.state.release import fixes_lead, released, unready

from .editor import NotLocal
from .mending import Mender
from .trips import places_in


class Splice:
    """One attempt to append a draft. Jobs that turn out to be in its way are left in the editor's `unbooked`."""

    def __init__(self, mender: Mender, draft: Draft, planned: Mapping[str, Task]) -> None:
        """`planned` has the remainder's tasks as the draft binds them."""
        self.mender, self.editor, self.agenda, self.state = mender, mender.editor, mender.agenda, mender.state
        self.draft, self.planned = draft, {name: task for name, task in planned.items() if task.binding}
        self._new = {name for name in self.planned if not self.state.tasks[name].binding}
        self._orders: dict[str, list[tuple[str, Order]]] = {}  # by the live subtask that they lead to

    def run(self) -> None:
        if self.draft.carries.unfinished():
            raise NotLocal
        hosts = {name: host for name, booking in self.draft.bookings.items() if (host := self._host(booking))}
        rebound = [name for name, task in self.planned.items() if self._bind(task, hosts)]
        for name, host in hosts.items():
            job = self.agenda.bookings[host].job
            tasks = tuple(dict.fromkeys((*job.tasks, *self.draft.bookings[name].job.tasks)))
            self.editor.update(replace(self.agenda.bookings[host], job=replace(job, tasks=tasks)))
        added = [name for name in self.draft.bookings if name not in hosts]
        for name in added:
            self._append(self.draft.bookings[name], hosts)
        self._fit(added, set(rebound))
        self.mender.settle()

    def _host(self, booking: Booking) -> str | None:
        """A job of the agenda whose run can serve a new task's too, because nothing has to come before that."""
        job, behaviors = booking.job, self.editor.world.scenario.behaviors
        if len(job.acts) != 1 or job.acts[0].object or job.after or job.posts or not self._new.issuperset(job.tasks):
            return None
        opens = self.draft.problem.bans.opening.get(job.id, ())
        if job.demands or not behaviors[job.acts[0].behavior].shared or any(ban.lasting for ban in opens):
            return None
        alike = (host for host in self.editor.bookings_of(job.acts[0]) if host.acts == booking.acts)
        return next((host.job.id for host in alike if not host.job.run), None)

    def _bind(self, planned: Task, hosts: Mapping[str, str]) -> bool:
        """Give the real task its place. True if its bans are new to the agenda."""
        assert planned.binding is not None and planned.poset is not None
        old, poset = self.state.tasks[planned.name], planned.poset.resolve(planned.binding.picks)
        if not old.started <= planned.started:  # it has parted from a run under way
            raise NotLocal
        binding = Binding(
            planned.binding.picks, {n: hosts.get(job, job) for n, job in planned.binding.subtasks.items()}
        )
        if not old.binding and (
            RELEASE not in planned.started or unready(self.state, old, poset) or fixes_lead(self.state, old, poset)
        ):
            raise NotLocal
        task = replace(old if old.binding else released(self.state, old, binding.picks), binding=binding)
        self.state.tasks[task.name] = replace(task, state=planned.state, reason=planned.reason)
        moved = binding != old.binding or any(job in self.draft.bookings for job in binding.subtasks.values())
        if moved and (
            poset.successions or any(first_arrivals(poset)) or any(hold.opens != hold.closes for hold in poset.holds)
        ):
            raise NotLocal
        for order in poset.orders:
            self._orders.setdefault(binding.subtasks[order.after], []).append((task.name, order))
        if binding != old.binding:
            if old.binding:
                self.editor.bans.remove(old)
            self.editor.bans.add(task, poset)
        return binding != old.binding

    def _append(self, drafted: Booking, hosts: Mapping[str, str]) -> None:
        job, editor = drafted.job, self.editor
        if any((job.id, act.destination) in self.draft.problem.awaited for act in job.acts):
            raise NotLocal  # its team is to stop half way, which spans cannot express
        if job.run and job.run.team:
            editor.place(drafted)
            editor.teams_to_route.pop(job.id)
            if not self.mender.trips.route_run(job.run):  # now, so that what follows gets higher ranks
                raise NotLocal
            return
        if not all(who in self.state.robots and editor.is_available(who) for who in drafted.award.posts):
            raise NotLocal
        orders = list(self._earlier(job.id))
        after = {hosts.get(name, name): strict for name, strict in job.after.items()}
        after |= {name: strict or after.get(name, False) for name, strict, _ in orders}
        gate = OPEN
        for one in (*(gate for _, _, gate in orders), *self._objects_free(drafted)):
            gate = gate.join(one)
        attendants = tuple(who for who in dict.fromkeys(drafted.award.posts) if who not in drafted.robots)
        booking = replace(drafted, job=replace(job, after=after), after=gate.milestones, attendants=attendants)
        start = max(gate.time, drafted.start, *(self._arrival(robot, booking) for robot in booking.robots))
        editor.queued += any(map(editor.first_job, booking.robots))
        start_rank, end_rank = editor.new_ranks()
        booking = replace(booking, routes=((),) * len(booking.acts), start_rank=start_rank, end_rank=end_rank)
        editor.book(replace(booking, start=start, end=start + drafted.end - drafted.start))

    def _earlier(self, job: str) -> Iterator[tuple[str, bool, Gate]]:
        """The subtasks that it follows, whether each must have finished, and what that means waiting for."""
        for name, order in self._orders.get(job, ()):
            task = self.state.tasks[name]
            assert task.binding is not None
            if order.before in (task.finished if order.strict else task.started):
                continue
            earlier = task.binding.subtasks[order.before]
            if order.strict:
                yield earlier, True, self.mender.spans.of_subtask(task, order.before).end
            elif earlier != job:
                yield earlier, False, Gate(self.agenda.bookings[earlier].start, (earlier,))

    def _objects_free(self, booking: Booking) -> Iterator[Gate]:
        spans = self.mender.spans
        for item in (act.object for act in booking.acts if act.object):
            if before := self.editor.bookings_about(item):
                yield spans.of_booking(before[-1]).end
            elif run := self.state.run_with(item):
                yield spans.of_run(run).end

    def _arrival(self, robot: str, booking: Booking) -> float:
        here = self.mender.trips.after(robot, self.editor.last_job(robot))
        arrives = self.mender.staffing.arrival(robot, here, places_in(booking, robot)[0])
        return arrives if arrives < inf else 0.0  # its trip will be refused

    def _fit(self, added: list[str], rebound: set[str]) -> None:
        bans, bookings = self.editor.bans, self.agenda.bookings
        for name in added:
            if name in bookings and not bookings[name].job.run:
                self.mender.fit_job(bookings[name])
        opened = [ban for name in added for ban in bans.opening.get(name, ())]
        owned = [ban for ban in bans.all if ban.owner in rebound and not ban.is_rule] if rebound else []
        for ban in dict.fromkeys((*opened, *owned)):
            self.mender.fit_ban(ban)
