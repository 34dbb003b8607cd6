"""Two driven wheels on one axle, and the controller that steers them from waypoint to waypoint."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

Waypoint = tuple[float, float]

_SHARP = 0.4  # radians. For more than this it stops, and turns on the spot
_TURN_RATE = 1.5  # radians a second
_STEERING_GAIN = 3.0
_PARKED = 0.05  # metres from the waypoint at which it is to stop
_PASSED = 0.25  # metres from one that it drives through


@dataclass(frozen=True)
class Build:
    """The physical parameters of a simulated vehicle, in metres and seconds."""

    speed: float = 1.0  # of either wheel's rim, like the acceleration
    acceleration: float = 0.5
    track: float = 0.4
    drift: float = 0.02  # the most by which a wheel covers more or less ground than it should


class Chassis:
    """The pose and wheel speeds of a simulated differential drive, and its steering."""

    def __init__(self, build: Build, x: float, y: float, rng: random.Random) -> None:
        self.build = build
        self.x, self.y, self.theta = x, y, 0.0
        self.left = self.right = 0.0
        self.odometer = 0.0
        self._grip = [1 + rng.uniform(-build.drift, build.drift) for _ in range(2)]

    @property
    def moving(self) -> bool:
        return bool(self.left or self.right)

    @property
    def speed(self) -> float:
        return (self.left + self.right) / 2

    @property
    def turn_rate(self) -> float:
        return (self.right - self.left) / self.build.track

    @property
    def period(self) -> float:
        """Of the control loop: short enough that no waypoint is overrun."""
        return min(0.05, 0.1 / self.build.speed)

    def brake(self) -> None:
        self._roll(0.0, 0.0)

    def follow(self, path: Sequence[Waypoint], limits: Sequence[float | None] = ()) -> bool:
        """Drive for one period, so as to stop at the path's end. Says whether its first waypoint has been reached.

        `limits` are the speed limits on the way to each waypoint. Neither wheel exceeds them.
        """
        dx, dy = path[0][0] - self.x, path[0][1] - self.y
        distance = math.hypot(dx, dy)
        run_on = _straight_run([(self.x, self.y), *path])
        top = self._top_speed([(self.x, self.y), *path], limits)
        if run_on and distance < _PASSED and max(abs(self.left), abs(self.right)) <= top + 1e-9:
            self._roll(self.left, self.right)
            return True
        if distance < _PARKED or (distance < _PASSED and not self.moving):
            self.brake()
            return not self.moving
        error = math.remainder(math.atan2(dy, dx) - self.theta, math.tau)
        build = self.build
        turn = max(-_TURN_RATE, min(_TURN_RATE, _STEERING_GAIN * error)) * build.track / 2
        turn = max(-top, min(top, turn))
        stoppable = math.sqrt(build.acceleration * (distance + run_on))  # at half its braking, to have some to steer
        forward = 0.0 if abs(error) > _SHARP else min(top - abs(turn), stoppable)
        self._roll(forward - turn, forward + turn)
        return False

    def _top_speed(self, points: Sequence[Waypoint], limits: Sequence[float | None]) -> float:
        """That of the stretch that it is on, or less if it must slow down for one ahead."""
        top, away = self.build.speed, 0.0
        for (start, end), limit in zip(pairwise(points), limits, strict=False):
            if limit:
                room = max(0.0, away - 2 * _PASSED)
                top = min(top, math.sqrt((limit / max(self._grip)) ** 2 + self.build.acceleration * room))
            away += math.dist(start, end)
        return top

    def _roll(self, left: float, right: float) -> None:
        # Both wheels near their targets in proportion, or it could not steer while it gathers speed.
        gap = max(abs(left - self.left), abs(right - self.right))
        most = self.build.acceleration * self.period
        if gap <= most:
            self.left, self.right = left, right
        else:
            self.left += (left - self.left) * most / gap
            self.right += (right - self.right) * most / gap
        on_left, on_right = self.left * self._grip[0] * self.period, self.right * self._grip[1] * self.period
        travel, turn = (on_left + on_right) / 2, (on_right - on_left) / self.build.track
        self.x += travel * math.cos(self.theta + turn / 2)
        self.y += travel * math.sin(self.theta + turn / 2)
        self.theta = math.remainder(self.theta + turn, math.tau)
        self.odometer += abs(travel)


def _straight_run(path: Sequence[Waypoint]) -> float:
    """How far the path goes on beyond its second point before it ends or turns sharply."""
    run = 0.0
    legs = [(bx - ax, by - ay) for (ax, ay), (bx, by) in pairwise(path)]
    for (ax, ay), (bx, by) in pairwise(legs):
        if abs(math.atan2(ax * by - ay * bx, ax * bx + ay * by)) > _SHARP or not (bx or by):
            break
        run += math.hypot(bx, by)
    return run
