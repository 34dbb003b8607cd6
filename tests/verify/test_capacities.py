"""Capacities, lanes for some types and speed limits, on the ring site."""

import pytest

from tests.ring import ring, robots
from tests.verify.story import judge

FLEET = robots(s1="scout a", m1="cleaner c")
NARROW = {"capacity": {"regions": 1, "lanes": 1}, "robots": FLEET}


def lanes(*more, **keys):
    """The ring's lanes, with further keys for a-b, and further lanes beside it."""
    first, *rest = ring()["lanes"]
    return [first | keys, *rest, *({"from": "b", "to": "a"} | lane for lane in more)]


def regions(**keys):
    return {name: region | keys.get(name, {}) for name, region in ring()["regions"].items()}


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("drive s1 a b; !departed m1 c b", "m1 sets off from c to b, but region b has room for 1 and is held by s1"),
        ("departed s1 a b; !departed m1 c b", "region b"),
        ("drive s1 a b; departed s1 b room; !departed m1 c b", "region b"),
        ("drive s1 a b; drive s1 b room; departed m1 c b", None),
        ("drive s1 a b; drive s1 b a; drive s1 a b", None),
    ],
)
def test_a_robot_holds_both_ends_of_its_lane_until_it_arrives(story, says):
    judge(story, says, **NARROW)


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("departed s1 a b; departed c1 a b", None),
        ("departed s1 a b; departed c1 a b; !departed c2 a b", "lane a-b has room for 2 and is held by c1, s1"),
        ("departed s1 a b; departed c1 a b; arrived c1 b; departed c2 a b", None),
        ("drive m1 a b; departed s1 a b; !departed m1 b a", "lane a-b is being driven the other way by s1"),
        ("drive m1 a b; drive s1 a b; departed m1 b a", None),
        ("drive m1 a d; departed s1 a d; departed m1 d a", None),
    ],
)
def test_a_lane_with_a_capacity_holds_so_many_in_one_direction_at_a_time(story, says):
    judge(story, says, lanes=lanes(capacity=2))


@pytest.mark.parametrize("parallel", [lanes({"capacity": 1}), lanes({"capacity": 3}, capacity=1)])
def test_of_parallel_lanes_the_least_capacity_counts(parallel):
    judge("departed s1 a b; !departed m1 a b", "lane a-b has room for 1", lanes=parallel)


@pytest.mark.parametrize(
    ("zone", "story"),
    [
        ({"lanes": [["b", "a"], ["c", "f"]]}, "departed s1 a b; !departed m1 c f"),
        ({"lanes": [["b", "a"], ["c", "f"]]}, "drive s1 a b; departed m1 c f"),
        ({"regions": ["d", "f"]}, "drive s1 a d; !departed m1 c f"),
        ({"regions": ["d", "f"]}, "drive s1 a d; departed s1 d a; !departed m1 c f"),
        ({"regions": ["d", "f"], "capacity": 2}, "drive s1 a d; departed m1 c f"),
        ({"regions": ["b", "room"], "lanes": [["b", "room"]]}, "drive s1 a b; drive s1 b room; !departed m1 c b"),
        ({"regions": ["b", "room"]}, "drive s1 a b; drive s1 b room; drive s1 room b; drive s1 b a; departed m1 c b"),
        ({"lanes": [["a", "b"]], "capacity": 2}, "drive m1 c b; departed s1 a b; departed m1 b a"),
    ],
)
def test_the_parts_of_a_zone_share_its_capacity(zone, story):
    judge(story, "zone z has room for 1" if "!" in story else None, zones={"z": zone}, robots=FLEET)


def test_each_member_of_a_team_counts_and_its_load_does_not():
    story = "move; departed c1 a b; {}departed c2 a b"
    judge(story.format("!"), "region b has room for 1 and is held by c1", regions=regions(b={"capacity": 1}))
    judge(story.format(""), regions=regions(b={"capacity": 2}))


@pytest.mark.parametrize("freed", ["robot_recovered s1 a", "robot_moved s1 room", "robot_left s1"])
def test_a_failed_robot_keeps_its_lane_until_it_is_taken_off(freed):
    failed = "departed s1 a b; robot_failed s1; "
    judge(failed + "!departed m1 c b", "held by s1 (failed or paused)", **NARROW)
    judge(failed + "robot_moved m1 d; !departed m1 d a", "region a", **NARROW)
    judge(f"{failed}{freed}; departed m1 c b", **NARROW)


@pytest.mark.parametrize("put", ["robot_joined s2 scout a", "robot_joined s2 scout e; robot_moved s2 a"])
def test_an_outside_event_may_overfill_a_region_and_nobody_enters_until_it_has_room(put):
    story = f"{put}; drive m1 c b; drive s1 a d; "
    judge(story + "!departed m1 b a", "region a has room for 1 and is held by s2", **NARROW)
    judge(story + "drive s1 d e; drive s2 a d; departed m1 b a", **NARROW)


def test_a_robot_on_its_way_arrives_in_a_region_that_has_been_filled_meanwhile():
    judge("departed s1 a b; robot_moved m1 b; arrived s1 b; drive s1 b a", **NARROW)


def test_robots_may_begin_in_an_overfull_region():
    judge("drive s1 a b; !departed s1 b a", "held by c1, c2, m1", capacity={"regions": 1})


def test_a_lane_for_some_types_is_taken_by_no_other():
    judge("drive m1 a b; !departed s1 a b", "its type scout may not take", lanes=lanes(only=["cleaner"]))
    one_way = lanes({"one_way": True}, only=["cleaner"])
    judge("robot_moved s1 b; drive s1 b a; !departed s1 a b", "may not take", lanes=one_way)


@pytest.mark.parametrize(
    ("site", "needed"),
    [
        (lanes(speed_limit=0.5), 20),
        (lanes(speed_limit=5), 10),
        (lanes({"length": 15}, speed_limit=0.5), 15),
        (lanes({"length": 30}, only=["cleaner"]), 30),
    ],
)
def test_a_drive_takes_as_long_as_the_quickest_lane_that_the_robot_may_take(site, needed):
    judge(f"departed s1 a b; @{needed} arrived s1 b", timing=True, lanes=site)
    judge(f"departed s1 a b; @{needed - 0.1} !arrived s1 b", f"needs {needed} s", timing=True, lanes=site)


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("@5 !tick", "could leave from t = 0"),
        ("robot_moved m1 b; robot_paused m1; @50 tick", None),
        ("robot_moved m1 b; @50 robot_left m1; @60 !tick", "could leave from t = 50"),
        ("departed m1 c f; @50 arrived m1 f; departed s1 room b; @70 tick", None),
        ("departed m1 c f; @50 arrived m1 f; @60 !tick", "could leave from t = 50"),
        ("started r mop - c c m1:clean; @50 tick", None),
        ("departed m1 c f; robot_failed m1; @50 tick", None),
    ],
)
def test_a_robot_may_queue_to_leave_a_forbidden_region_but_not_stand_on_a_quiet_site(story, says):
    judge(f"robot_moved s1 room; {story}", says, rules={"out": "G !at(scout, room)"}, **NARROW)


def test_a_lane_for_other_types_is_no_way_out():
    keys = {"rules": {"out": "G(!at(scout, a) & !at(scout, d))"}, "lanes": lanes(only=["cleaner"])}
    judge("@50 drive s1 a d; drive s1 d e", **keys)


def test_the_way_out_may_be_the_quickest_and_in_traffic_any():
    rules = {"out": "G(!at(scout, b) & !at(scout, c) & !at(scout, f) & !at(scout, e) & !at(scout, room))"}
    story = "robot_moved m1 room; robot_moved s1 c; {}drive s1 c f; drive s1 f e; drive s1 e d"
    judge(story.format("!"), "s1 sets off for f", rules=rules, lanes=lanes(speed_limit=0.9))
    judge(story.format(""), rules=rules, lanes=lanes(speed_limit=0.1))
    judge(story.format(""), rules=rules, **NARROW)


@pytest.mark.parametrize(
    ("story", "keys", "says"),
    [
        ("robot_paused m1; alarm_raised; @5 !tick", {}, "s1 stays in a during an alarm"),
        ("robot_moved m1 room; alarm_raised; @50 tick", {}, None),
        ("robot_moved m1 b; robot_failed m1; alarm_raised; @50 tick", {}, None),
        (
            "alarm_raised; departed m1 c b; @10 arrived m1 b; departed m1 b room; @20 arrived m1 room; @50 tick",
            {},
            None,
        ),
        ("robot_moved m1 room; alarm_raised; @9 robot_left m1; @50 !tick", {}, "to room from t = 9"),
        ("robot_paused m1; alarm_raised; @50 tick", {"lanes": lanes(only=["cleaner"])}, None),
    ],
)
def test_in_an_alarm_a_robot_need_not_park_while_it_has_no_way_or_no_room(story, keys, says):
    judge(story, says, regions=regions(room={"parking": True}), **NARROW | keys)
