"""Master control for one vehicle: its health and whereabouts, and when it may be given an order. No I/O, no clock."""

from __future__ import annotations

import math
from dataclasses import replace

from orchestrator.model.adapter import AdapterContext, Report, Telemetry
from orchestrator.model.commands import Command, Drive, Stop
from orchestrator.model.events import RobotFailed, RobotMoved, RobotPaused, RobotRecovered, RobotUnpaused
from orchestrator.model.fleet import Robot

from .command_queue import CommandQueue
from .instant import Cancellation, Request
from .layout import Fix, Layout
from .link import Link
from .messages import Connection, Factsheet, Position, State
from .pull_in import PullIn


class VehicleController:
    """The master control's state machine for one vehicle.

    Each input updates what is known, and `advance` then does whatever that calls for. So repeats are harmless.
    """

    def __init__(self, robot: Robot, link: Link, layout: Layout, context: AdapterContext) -> None:
        self._name = robot.name
        self._link = link
        self._layout = layout
        self._context = context
        self._queue = CommandQueue(robot, link, layout, context)
        self._pull_in = PullIn(link, layout)
        self._latest = max((command.id for command in robot.commands), default=-1)
        self._fault = "it has not been heard from" if robot.failed else None
        self._paused = robot.paused
        self._pausing: Request | None = None
        self._position: Position | None = None
        self._told_at = -math.inf  # when the engine was last told that it is not where, or as, it should be
        self._rest, self._resting_until = 0.0, -math.inf
        self._retired = False

    @property
    def dismissed(self) -> bool:
        """It has left the fleet, and nothing more can be done to stop it."""
        cancellation = self._queue.cancellation
        return self._retired and (cancellation is None or cancellation.exhausted or self._fault is not None)

    def command(self, command: Command, now: float) -> None:
        if command.id <= self._latest:
            return
        self._latest = command.id
        if isinstance(command, Stop):
            self._queue.give_up()
        else:
            self._queue.commands.append(command)
        self.advance(now)

    def pause(self, paused: bool, now: float) -> None:
        self._paused, self._pausing = paused, Request(self._link, "startPause" if paused else "stopPause")
        self.advance(now)

    def placed(self, region: str, now: float) -> None:
        """An operator has said that it is there, so the engine has freed all else that it held."""
        self._abort_pull_in()
        self._queue.kept.clear()
        if self._context.scenario.site.capacities and not self._queue.order:
            self._queue.at = region  # if it rests elsewhere, the engine hears so before it sends another robot there
        self.advance(now)

    def retire(self, now: float) -> None:
        self._retired = True
        self._abort_pull_in()
        self._queue.give_up()
        self.advance(now)

    def hear(self, message: State | Connection | Factsheet, now: float) -> None:
        if isinstance(message, Factsheet):
            self._link.learn(message)
        elif isinstance(message, Connection):  # its header is as old as the connection, and says nothing
            self._link.renew(now)
            if message.connection_state != "ONLINE":
                self._lose(f"it is {'offline' if message.connection_state == 'OFFLINE' else 'cut off'}", now)
        elif self._link.hear(message, now):  # any state is proof of life: some vehicles never say ONLINE again
            self._position = message.agv_position or self._position
            self._observe(True, message.battery)
            self._queue.follow(message, now)
            if message.fault:
                self._abort_pull_in()
                self._fail(message.fault, now)
        self.advance(now)

    def reconnected(self, now: float) -> None:
        self._link.renew(now)

    def advance(self, now: float) -> None:
        link, queue = self._link, self._queue
        if link.silent(now) and (link.state or not self._fault):
            self._lose(f"it has sent no state for {link.settings.state_timeout:g} s", now)
        if self._fault and queue.commands and self._may_repeat(now):  # an operator has declared it recovered
            queue.give_up()
            self._tell(RobotFailed(self._name, self._fault), now)
        if link.state and link.state.obedient:
            self._mind_pause(link.state, now)
            self._steer(link.state, now)
        link.poll(now, urgent=bool(queue.commands or queue.cancellation or self._pausing or self._pull_in.order))

    def _mind_pause(self, state: State, now: float) -> None:
        if self._pausing:
            if bool(state.paused) == self._paused or (self._pausing.exhausted and not self._paused):
                self._pausing = None
            else:  # one that cannot pause stays paused to the engine, and so gets nothing more to do
                self._pausing.press(now)
        elif state.paused is not None and state.paused != self._paused:
            self._paused = state.paused
            self._report(RobotPaused(self._name) if state.paused else RobotUnpaused(self._name))

    def _steer(self, state: State, now: float) -> None:
        queue = self._queue
        if queue.order:
            if not state.held:
                queue.pursue(queue.order, now)
        elif self._pull_in.pursue(state, now):
            return
        elif self._clear(state, now) and not (state.driving or state.fault or self._retired):
            self._place(state, now)

    def _clear(self, state: State, now: float) -> bool:
        """Whether the vehicle is free of every order. One that nobody here wants is cancelled."""
        queue = self._queue
        if self._link.busy and not queue.cancellation and not queue.inherits(state):
            queue.cancellation = Cancellation(self._link)
        if queue.cancellation:
            if queue.cancellation.settle(state, now):
                queue.cancellation = None
            elif queue.cancellation.exhausted and self._link.busy:
                self._fail("it does not give up its order", now)
        return not (queue.cancellation or self._link.busy)

    def _place(self, state: State, now: float) -> None:
        """Square an idle vehicle's position with the engine's belief, and set it off if they agree."""
        queue = self._queue
        fix = self._layout.locate(state, queue.origin, queue.lanes)
        if fix is None:
            assert state.agv_position is not None
            x, y, map_id = state.agv_position.x, state.agv_position.y, state.agv_position.map_id
            self._fail(f'it is at ({x:.1f}, {y:.1f}) on map "{map_id}", near no region or lane', now)
            return
        if now < self._resting_until or (self._layout.is_contested(fix) and self._stays_out(state, fix, now)):
            return
        queue.kept.clear()
        if self._fault:
            self._pull_in.reset()
            self._fault, queue.at = None, fix.region
            self._tell(RobotRecovered(self._name, fix.region), now)
        queue.catch_up(fix)
        if not self._expected(fix):
            # Commands that crossed with the report wait for the `Stop` that it brings.
            if fix.region != queue.at or self._may_repeat(now):
                queue.at = fix.region
                self._tell(RobotMoved(self._name, fix.region), now)
        elif queue.commands and not state.held and self._link.may_order(now):
            self._begin(fix, now)

    def _stays_out(self, state: State, fix: Fix, now: float) -> bool:
        """Whether a vehicle that rests between nodes must not count as being in a region yet.

        That would free the rest of what it holds, for others to drive into it.
        """
        queue, layout, held = self._queue, self._layout, fix.lane in self._queue.lanes
        if held and not self._fault:  # without commands, the engine or an operator has failed it
            return not queue.commands
        if held and not self._pull_in.exhausted:
            if not (state.held or self._paused) and self._link.may_order(now):
                self._pull_in.begin(layout.onward(fix), queue.kind, now)
            return True
        if not layout.is_exposed(fix):
            return False
        self._fail(f"it rests between {' and '.join(sorted(fix.lane))}, in others' way; bring it onto a node", now)
        if not held and (end := layout.nearer_end(fix)) != queue.at:
            queue.at = end
            queue.kept.clear()
            self._tell(RobotMoved(self._name, end), now)
        return True

    def _abort_pull_in(self) -> None:
        if self._pull_in.order:
            self._queue.cancellation = Cancellation(self._link)
        self._pull_in.reset()

    def _begin(self, fix: Fix, now: float) -> None:
        driving = isinstance(self._queue.commands[0], Drive)
        if (reason := self._queue.begin(fix, now)) and driving:
            # The engine fails a robot that will not drive. It is offered again after a rest, longer each time.
            settings = self._link.settings
            again = now < self._resting_until + settings.state_timeout
            self._rest = min(2 * self._rest, 10 * settings.state_timeout) if again else settings.resend
            self._fault, self._told_at, self._resting_until = reason, now, now + self._rest

    def _expected(self, fix: Fix) -> bool:
        first = next(iter(self._queue.commands), None)
        return fix.region == self._queue.origin or (isinstance(first, Drive) and fix.along(first))

    def _lose(self, reason: str, now: float) -> None:
        self._link.state = None
        self._observe(False, None)
        self._abort_pull_in()
        self._fail(reason, now)
        if self._queue.cancellation:  # with all its attempts, for when it is back
            self._queue.cancellation = Cancellation(self._link)

    def _fail(self, reason: str, now: float) -> None:
        if self._fault is None:
            self._queue.give_up()
            self._tell(RobotFailed(self._name, reason), now)
        self._fault = reason

    def _may_repeat(self, now: float) -> bool:
        return now - self._told_at > self._link.settings.resend

    def _tell(self, report: Report, now: float) -> None:
        self._told_at = now
        self._report(report)

    def _report(self, report: Report) -> None:
        if not self._retired:
            self._context.report(report)

    def _observe(self, online: bool, battery: float | None) -> None:
        telemetry = Telemetry(self._name, online, battery=battery)
        if at := self._position:
            telemetry = replace(telemetry, x=at.x, y=at.y, theta=at.theta, map=self._layout.map_name(at.map_id))
        if not self._retired:
            self._context.observe(telemetry)
