"""The commands that one vehicle has yet to carry out, the orders that they become, and what its states say of them.

Every order, edge and action is named after its command. That is all that a restarted daemon needs to tell what the
vehicle has done.
"""

from __future__ import annotations

from collections import deque
from itertools import islice, pairwise, takewhile

from orchestrator.model.adapter import AdapterContext
from orchestrator.model.commands import Done, Drive, Failed, Perform
from orchestrator.model.fleet import Robot, RobotType

from .dialect import Action, Node
from .instant import Cancellation
from .layout import Fix, Layout
from .link import Link
from .messages import ENDED, State
from .order import Leg, Order

_ORDERS_PER_COMMAND = 3


class CommandQueue:
    """One vehicle's outstanding commands. It sends them as orders, and reports those that a state shows done."""

    def __init__(self, robot: Robot, link: Link, layout: Layout, context: AdapterContext) -> None:
        self.at = robot.at  # where the engine will take it to be, once it has read every report
        self.commands: deque[Drive | Perform] = deque(robot.commands)
        self.order: Order | None = None
        self.cancellation: Cancellation | None = None
        # The ends of each lane that it had been handed when it stopped short. A failed robot goes on holding them.
        self.kept = {frozenset(ends) for ends in pairwise(robot.extent)} if robot.stranded else set()
        self._robot = robot
        self._link = link
        self._layout = layout
        self._context = context
        self._prefix = f"{context.series}-" if context.series else ""
        self._released = max((command.id for command in robot.commands), default=-1)  # may have reached the vehicle
        self._orders = 0  # made for the first command
        self._refusal: str | None = None  # of the first command
        self._forsaken: Perform | None = None  # given up while the vehicle may have been at it
        self._forsaken_finished = False

    @property
    def origin(self) -> str:
        """Where the vehicle should be."""
        if not self.commands:
            return self.at
        return self.commands[0].origin if isinstance(self.commands[0], Drive) else self.commands[0].region

    @property
    def kind(self) -> RobotType:
        return self._context.scenario.robot_types[self._robot.type]

    @property
    def lanes(self) -> set[frozenset[str]]:
        """The ends of each lane that it holds."""
        return self.kept | {frozenset((drive.origin, drive.destination)) for drive in self._drives()}

    def give_up(self) -> None:
        self.kept = self.lanes
        if self.commands and isinstance(first := self.commands[0], Perform) and first.id <= self._released:
            self._forsaken, self._forsaken_finished = first, False
        self.commands.clear()
        self._orders, self._refusal = 0, None
        if self.order:
            self.order, self.cancellation = None, Cancellation(self._link)

    def inherits(self, state: State) -> bool:
        """Whether the vehicle is busy with these very commands, on an order from before a restart."""
        names = {self._name(command) for command in self.commands if command.id <= self._released}
        held = [edge.edge_id for edge in state.edge_states] + [action.action_id for action in state.action_states]
        return not names.isdisjoint(held)

    def follow(self, state: State, now: float) -> None:
        """Report what the state shows to be done or failed."""
        if self.order and (seconds := self.order.confirm(state, now)) is not None:
            self._context.latency(seconds)
        if self._forsaken and (action := state.action(self._name(self._forsaken))):
            self._forsaken_finished = action.action_status == "FINISHED"
        if self.order:
            self._finish(self.order.reached(state))
        else:
            self._follow_inherited(state)
        self._follow_action(state)
        if self.order:
            self._follow_order(self.order, state, now)

    def catch_up(self, fix: Fix) -> None:
        """With no order to go by, where the vehicle is tells which of the lanes that it was given lie behind it."""
        for behind, drive in enumerate(self._drives()):
            setting_off = fix.region == drive.origin or fix.along(drive)
            if drive.id <= self._released and (setting_off or fix.region == drive.destination):
                self._finish(behind if setting_off else behind + 1)
                return

    def begin(self, fix: Fix, now: float) -> str | None:
        """Give an idle vehicle that is where it should be an order for the first commands, or say why they failed."""
        first = self.commands[0]
        self.at = self.origin
        if isinstance(first, Perform) and self._finished_unseen(first):
            self._finish(1)
        elif reason := self._obstacle(first):
            self._fail(reason)
            return reason
        else:
            self.order = self._new_order(first, fix, now)
        return None

    def _new_order(self, first: Drive | Perform, fix: Fix, now: float) -> Order:
        order_id = self._next_order_id(first)
        start = Node(self._layout.node_id(self.at), 0, self._layout.point(self.at))
        legs, limit = [], self._layout.approach_limit(fix, self.kind)
        if fix.off_node:
            if isinstance(first, Drive) and not fix.along(first):
                legs.append(Leg(f"{order_id}.approach", start.id, start.point, speed_limit=limit))
            start = Node(f"{order_id}.start", 0, fix.off_node)
        legs += [self._action_leg(first, limit)] if isinstance(first, Perform) else self._drive_legs(0, len(legs))
        return Order(self._link, order_id, start, legs, now)

    def pursue(self, order: Order, now: float) -> None:
        """Repeat what the vehicle has not confirmed, or else release the lanes that have come since."""
        order.resend(now)
        ready = order.confirmed and order.extensible and self._link.may_order(now)
        if ready and (legs := self._drive_legs(order.drives, 0)):
            order.extend(legs, now)

    def _follow_inherited(self, state: State) -> None:
        if not self.commands or self.commands[0].id > self._released:
            return
        # An order is begun only when every earlier command is done.
        begun = state.order_id.partition(".")[0]
        self._finish(next((i for i, command in enumerate(self.commands) if self._name(command) == begun), 0))
        if not (self.commands and self._link.busy and self.inherits(state)):
            return
        # Its last node may be an earlier order's, and a lane that is reported done too soon is given to others.
        ahead = any(edge.edge_id == self._name(self.commands[0]) for edge in state.edge_states)
        if not ahead and (last := self._layout.region(state.last_node_id)):
            self.catch_up(Fix(last))

    def _follow_action(self, state: State) -> None:
        if not self.commands or not isinstance(first := self.commands[0], Perform) or first.id > self._released:
            return
        action = state.action(self._name(first))
        if action is None or action.action_status not in ENDED:
            return
        order, self.order = self.order, None
        if action.action_status == "FINISHED":
            self._finish(1)
        else:
            self._fail(state.why_failed(action, order.old_errors if order else state.errors))

    def _follow_order(self, order: Order, state: State, now: float) -> None:
        if order.accepted and order.rejection(state):
            order.withdraw()
        if not (order.acts or order.drives):
            self.order = None
        elif rejection := order.rejection(state):
            self.order = None
            # A vehicle may still hold a cancelled order after it has reported itself idle, and take this for an update.
            if rejection.error_type == "orderUpdateError" and self._orders < _ORDERS_PER_COMMAND:
                self.cancellation = Cancellation(self._link)
            else:
                self._refusal = f"the vehicle refused the order: {rejection}"
        elif order.ignored(now):
            self.order, self._refusal = None, "the vehicle does not confirm the order"
            self.cancellation = Cancellation(self._link)
        elif order.dropped(state):
            self.order, self.cancellation = None, None if order.confirmed else Cancellation(self._link)
            if order.acts:  # whether it was done is unknown, so only the engine may ask for it again
                self._refusal = "the vehicle dropped the order without saying how the action ended"

    def _finished_unseen(self, command: Perform) -> bool:
        """Whether this asks again for an action that the vehicle finished after it had been given up for lost."""
        old, self._forsaken = self._forsaken, None
        return old is not None and self._forsaken_finished and _work(old) == _work(command)

    def _obstacle(self, command: Drive | Perform) -> str | None:
        if isinstance(command, Perform) and self._link.factsheet.lacks(kind := self._action(command).type):
            return f'the vehicle\'s factsheet does not list the action "{kind}"'
        if self._orders >= _ORDERS_PER_COMMAND:
            return f"the vehicle dropped the order {self._orders} times"
        return self._refusal

    def _next_order_id(self, command: Drive | Perform) -> str:
        self._orders += 1
        held = self._link.state.order_id if self._link.state else ""
        if held == f"{self._name(command)}.{self._orders}":  # made before a restart
            self._orders += 1
        return f"{self._name(command)}.{self._orders}"

    def _drives(self) -> list[Drive]:
        leading = takewhile(lambda command: isinstance(command, Drive), self.commands)
        return [command for command in leading if isinstance(command, Drive)]

    def _drive_legs(self, skip: int, taken: int) -> list[Leg]:
        limit = self._link.factsheet.order_nodes
        drives = list(islice(self._drives()[skip:], max(1, limit - 1 - taken) if limit else None))
        self._released = max([self._released, *(drive.id for drive in drives)])
        return list(map(self._drive_leg, drives))

    def _drive_leg(self, drive: Drive) -> Leg:
        layout, end = self._layout, drive.destination
        limit = layout.speed_limit(drive.origin, end, self.kind)
        return Leg(self._name(drive), layout.node_id(end), layout.point(end), drive.id, speed_limit=limit)

    def _action_leg(self, command: Perform, speed_limit: float | None) -> Leg:
        """Vehicles differ on whether they act at an order's first node, so the action gets a second in its place."""
        self._released = max(self._released, command.id)
        node, point = self._layout.node_id(command.region), self._layout.point(command.region)
        return Leg(self._name(command), node, point, action=self._action(command), speed_limit=speed_limit)

    def _action(self, command: Perform) -> Action:
        mapping = self._link.settings.mapping(self._robot.type, command)
        return Action(self._name(command), mapping.action_type(command), mapping.filled(command))

    def _name(self, command: Drive | Perform) -> str:
        return f"{self._prefix}{command.id}"

    def _finish(self, count: int) -> None:
        for _ in range(count):
            command = self.commands.popleft()
            self.at = command.destination if isinstance(command, Drive) else command.region
            self._orders, self._refusal = 0, None
            self._context.report(Done(command.robot, command.id))

    def _fail(self, reason: str) -> None:
        """Those behind the first command build on it, so they fail with it."""
        failed, self.kept = list(self.commands), self.lanes
        self.commands.clear()
        self._orders, self._refusal = 0, None
        for command in failed:
            self._context.report(Failed(command.robot, command.id, reason))


def _work(command: Perform) -> tuple[str | None, ...]:
    """What stays the same when the engine asks for an action again. Loading and unloading share run and action."""
    return command.run, command.action, command.stage, command.region
