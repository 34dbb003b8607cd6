"""The keys of traffic in a scenario."""

import pytest

from orchestrator.model.site import Zone

from .aisles import AISLES, edited


def test_every_key_reaches_the_model_with_the_defaults_filled_in(load):
    scenario = load(AISLES)
    assert [region.capacity for region in scenario.site.regions.values()] == [1, 2, 1, 1]
    lanes = [(lane.capacity, lane.speed_limit, lane.only) for lane in scenario.site.lanes]
    assert lanes == [(2, None, set()), (1, 0.5, set()), (1, None, {"tug"})]
    assert scenario.site.zones == {"crossing": Zone("crossing", (), (("west", "east"), ("south", "north")), 1)}
    assert [kind.park_after for kind in scenario.robot_types.values()] == [120, None]


def test_a_default_that_is_left_out_is_no_limit(load):
    site = load(edited("regions: 1, ", "")).site
    assert [region.capacity for region in site.regions.values()] == [None, 2, None, None]


def test_one_type_needs_no_brackets_and_a_robot_may_park_at_once(load):
    scenario = load(edited("[tug]", "tug", "2m", "0"))
    assert (scenario.site.lanes[2].only, scenario.robot_types["tug"].park_after) == ({"tug"}, 0)


WHOLE = "expected a whole number of robots, 1 or more, found"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{regions: 1, lanes: 1}", "1", '2: capacity: expected a mapping with the keys regions, lanes; found "1"'),
        ("{regions: 1", "{region: 1", '2: capacity: unknown key "region" (did you mean "regions"?)'),
        ("regions: 1", "regions: 0", f"2: capacity.regions: {WHOLE} 0"),
        ("y: 5, capacity: 2", "y: 5, capacity: 1.5", f"5: region east: capacity: {WHOLE} 1.5"),
        ("y: 5, capacity: 2", "y: 5, capacity: true", f'5: region east: capacity: {WHOLE} "true"'),
        ("east, capacity: 2", "east, capacity: -1", f"9: lane 1: capacity: {WHOLE} -1"),
        ("east, capacity: 2", "east, capacity: [2]", f"9: lane 1: capacity: {WHOLE} a list"),
        ("0.5", "0", "10: lane 2: speed_limit: must be greater than 0"),
        ("0.5", "2 km/h", '10: lane 2: speed_limit: expected a number, found "2 km/h"'),
        ("[tug]", "[tugs]", '11: lane 3: only: unknown robot type "tugs" (did you mean "tug"?)'),
        ("[tug]", "[t1]", '11: lane 3: only: "t1" is a robot; name its type, "tug"'),
        ("[tug]", "[]", "11: lane 3: only: no robot could take this lane"),
        ("  crossing:", "  idle:\n  crossing:", "13: zone idle: it is empty"),
        ("    lanes:", "    capacity: 0\n    lanes:", f"14: zone crossing: capacity: {WHOLE} 0"),
        ("    lanes:", "    regions: [est]\n    lanes:", '14: zone crossing: regions: unknown region "est" (did'),
        ("[south, north]", "[south, nort]", '16: zone crossing: lanes.2: unknown region "nort" (did you mean'),
        ("[south, north]", "[south, west]", '16: zone crossing: lanes.2: no lane joins "south" and "west"'),
        ("[south, north]", "[north, south, east]", "16: zone crossing: lanes.2: expected the two ends of a lane"),
        ("[south, north]", "south", "16: zone crossing: lanes.2: expected the two ends of a lane"),
        ("2m", "-5", "18: robot type tug: park_after: cannot be negative"),
        ("2m", "true", "18: robot type tug: park_after: expected a duration"),
    ],
)
def test_a_mistake_is_reported_with_its_line_and_cause(refusal, old, new, message):
    assert refusal(edited(old, new)).startswith(f"site.yaml:{message}")
