import math
import random
from itertools import pairwise

import pytest
from orchestrator_plugins.adapters.vda5050.robots.chassis import Build, Chassis


def drive(path, build, seed=0):
    """(x, y, left, right) after each period."""
    chassis, path, samples = Chassis(build, 0, 0, random.Random(seed)), list(path), [(0, 0, 0, 0)]
    while path:
        if chassis.follow(path):
            path.pop(0)
        samples.append((chassis.x, chassis.y, chassis.left, chassis.right))
        assert len(samples) < 100_000, "it never arrives"
    return chassis, samples


@pytest.mark.parametrize("speed", [0.05, 0.3, 1, 4, 20])
def test_any_path_is_driven_within_the_wheels_limits(speed):
    build = Build(speed, acceleration=max(0.5, speed / 2))
    for seed in range(6):
        rng = random.Random(seed)
        path = [(rng.choice([0, 1, 2, 6]) + i, rng.choice([0, 0, 0.3, 3])) for i in range(5)]
        chassis, samples = drive(path, build, seed)
        assert math.dist((chassis.x, chassis.y), path[-1]) < 0.25
        assert not chassis.moving
        for before, after in pairwise(samples):
            for wheel in (2, 3):
                assert abs(after[wheel]) <= build.speed + 1e-9
                assert abs(after[wheel] - before[wheel]) <= build.acceleration * chassis.period + 1e-9


@pytest.mark.parametrize("speed", [1, 4])
def test_it_has_slowed_down_by_the_start_of_a_stretch_with_a_speed_limit(speed):
    chassis = Chassis(Build(speed, acceleration=speed / 2), 0, 0, random.Random(0))
    path, limits, fastest = [(20, 0), (21, 0), (25, 0), (25, 2)], [None, None, 0.3, 0.1], {}
    while path:
        fastest[len(path)] = max(fastest.get(len(path), 0), abs(chassis.left), abs(chassis.right))
        if chassis.follow(path, limits):
            del path[0], limits[0]
    assert fastest[4] > 0.95 * speed and 0.28 < fastest[2] <= 0.3 and fastest[1] <= 0.1


def test_it_turns_on_the_spot_before_it_drives_back():
    _, samples = drive([(-5, 0)], Build())
    turning = [(x, y) for x, y, left, right in samples if left == -right != 0]
    assert len(turning) > 20
    assert max(math.hypot(*place) for place in turning) < 0.05


def test_its_drift_follows_its_seed():
    courses = [drive([(10, 0)], Build(), seed)[1] for seed in (1, 1, 2)]
    assert courses[0] == courses[1] != courses[2]
    assert any(y for _, y, _, _ in courses[0])
    assert not any(y for _, y, _, _ in drive([(10, 0)], Build(drift=0))[1])
