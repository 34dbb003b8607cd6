"""What `check` says of a narrow site."""

import json
import random
from itertools import combinations

import pytest

from orchestrator.scenario import read_scenario
from orchestrator.scenario.doubts.crossings import MOST, crossing_doubts
from tests.ring import ring, robots

from .aisles import AISLES, edited
from .command import posetfleet

ZONE = "zones:\n  crossing:\n    lanes:\n      - [west, east]\n      - [south, north]\n"
CROSSES = "10: lane 2: it crosses lane 1, and no zone holds both"
TEAM = ("{pull: 1}", "{pull: 2}")
NO_PARKING = (", parking: true", "") * 2


def later(formula):
    return "robots:", f'events:\n  - {{t: 5, event: submitted, task: t, formula: "{formula}"}}\nrobots:'


@pytest.fixture
def warnings(tmp_path):
    def warnings(text):
        (file := tmp_path / "site.yaml").write_text(text if isinstance(text, str) else json.dumps(text), "utf-8")
        result = posetfleet("check", file)
        assert result.exit_code == 0, result.stderr
        return [line.removeprefix(f"warning: {file}:") for line in result.stderr.splitlines()]

    return warnings


@pytest.mark.parametrize(
    "text",
    [
        AISLES,
        edited(ZONE, "zones: {z: {regions: [east], lanes: [[north, south]]}}\n"),
        edited(ZONE, "", "x: 5, y: 10", "x: 5, y: 4"),
        edited(ZONE, "", "x: 5, y: 10", "x: 5, y: 10, map: upstairs"),
        edited(ZONE, "", "x: 5, y: 10, ", "", "0.5", "0.5, length: 3"),
        edited(ZONE, "", "{regions: 1, lanes: 1}", "", *(", capacity: 2", "") * 2),
        edited(*TEAM, *later("F tow(east)")),
    ],
)
def test_a_sound_site_gets_no_warning(warnings, text):
    assert warnings(text) == []


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ((ZONE, ""), f'{CROSSES}, so robots could collide there; add a zone with lanes: [["west", "east"], ["north",'),
        (("      - [south, north]\n", ""), CROSSES),
        ((ZONE, "", "x: 5, y: 10", "x: 5, y: 5"), CROSSES),
        (("scout, at: north", "scout, at: west"), "4: region west: it holds 1, but 2 robots start in it"),
        (("zones:\n", "zones:\n  z: {regions: [west, north, east]}\n"), "13: zone z: it holds 1, but 2 robots start"),
        (NO_PARKING, "18: robot type tug: park_after: no region has `parking: true`"),
        (
            (", parking: true", "", "[tug]", "[scout]"),
            "18: robot type tug: park_after: its robots can drive to no parking region",
        ),
        (
            (", parking: true", "", "robots:", "robots:\n  t2: {type: tug, at: east}"),
            "18: robot type tug: park_after: 2 robots are to park, but the parking regions hold 1",
        ),
        (("{pull: 1}", "{pull: 3}"), "21: behaviour tow: needs: no region holds its team of 3"),
        ((*TEAM, "tow: {", "tow: {shared: false, ", *later("F tow(east, west)")), "21: behaviour tow: needs: no lane"),
        ((*TEAM, *later("F tow(south)")), '23: event 1: "tow" needs a team of 2, but "south" holds 1'),
        (("0.5", "0.5, only: [tug]"), '24: robot s1: it cannot leave "north"'),
    ],
)
def test_what_a_narrow_site_cannot_do_is_warned_of_with_its_line(warnings, changes, warning):
    assert any(line.startswith(warning) for line in warnings(edited(*changes))), warnings(edited(*changes))


def crowd(places, **keys):
    fleet = robots(**{f"s{n}": f"scout {at}" for n, at in enumerate(places.split())})
    return ring(robots=fleet, behaviors={"scan": {"needs": {"scan": 1}}}, capacity={"regions": 1}, **keys)


def test_a_fleet_needs_somewhere_to_stand(warnings):
    assert warnings(crowd("a")) == []
    (warning,) = warnings(crowd("a b c"))
    assert "has room for 1 of its 3 robots off the through ways" in warning
    (warning,) = warnings(crowd("a b c d e f room"))
    assert "every region is full, so no robot can move" in warning

    roomy = crowd("a b c")
    roomy["regions"]["d"]["parking"], roomy["regions"]["e"]["capacity"] = True, 2
    assert warnings(roomy) == []
    assert "room for 2 of its 3" in warnings(roomy | {"zones": {"z": {"regions": ["d", "room"]}}})[0]


def test_a_region_behind_a_lane_for_other_types_is_warned_of_unless_such_a_robot_comes(warnings):
    document = ring()
    document["lanes"][-1]["only"] = ["handy"]
    (warning,) = warnings(document)
    assert "region room: no robot can drive to it" in warning
    joined = {"t": 5, "event": "robot_joined", "robot": "h1", "type": "handy", "at": "f"}
    assert warnings(document | {"events": [joined]}) == []


def sketch(points, lanes):
    regions = {f"p{n}": {"x": x, "y": y} for n, (x, y) in enumerate(points)}
    joined = [{"from": f"p{one}", "to": f"p{other}"} for one, other in lanes]
    return read_scenario(ring(regions=regions, lanes=joined, robots={}, objects={}, capacity={"lanes": 1})).site


def turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])


@pytest.mark.parametrize("seed", range(10))
def test_the_crossings_are_those_that_a_comparison_of_all_pairs_finds(seed):
    rng = random.Random(seed)
    points = [(rng.uniform(-9, 9), rng.uniform(-9, 9)) for _ in range(8)]
    lanes = rng.sample(list(combinations(range(8), 2)), 8)
    expected = []
    for (_, one), (place, other) in combinations(enumerate(lanes), 2):
        a, b, c, d = (points[end] for end in (*one, *other))
        if len({*one, *other}) == 4 and turn(a, b, c) != turn(a, b, d) and turn(c, d, a) != turn(c, d, b):
            expected.append(("lanes", place))
    assert [keys for keys, _ in crossing_doubts(sketch(points, lanes))] == expected


def test_lanes_on_one_line_cross_only_if_they_overlap():
    points = [(0, 0), (1, 1), (2, 2), (3, 3)]
    assert not list(crossing_doubts(sketch(points, [(0, 1), (2, 3)])))
    assert len(list(crossing_doubts(sketch(points, [(0, 2), (1, 3), (3, 1)])))) == 1


def test_a_tangle_of_lanes_gets_a_few_warnings_and_a_word_that_there_are_more():
    found = list(crossing_doubts(sketch([(n, n * n) for n in range(20)], combinations(range(20), 2))))
    assert len(found) == MOST + 1 and "more lanes cross" in found[-1][1]
