import pytest

from tests.verify.story import judge

ONE_WAY = [{"from": "a", "to": "b", "one_way": True}]
SET_OFF = "haul; departed c1 a b; "
REGROUPED = "haul; drive c1 a b; drive c2 a b; "


@pytest.mark.parametrize(
    "story",
    [
        "drive s1 a b; drive s1 b a",
        "move; departed c1 a b; departed c2 a b; arrived c2 b; arrived c1 b; /move; drive c1 b c",
        REGROUPED + "drive c2 b c; drive c1 b c; /haul",
        "departed s1 a b; lane_closed a b; arrived s1 b; lane_opened b a; drive s1 b a",
        "move; departed c1 a b; lane_closed a b; drive c2 a b; arrived c1 b; /move",
        "departed s1 a b; robot_paused s1; arrived s1 b; robot_unpaused s1; drive s1 b c",
        "departed s1 a b; robot_failed s1; robot_recovered s1 f; drive s1 f e",
        "departed s1 a b; robot_moved s1 d; drive s1 d e",
        "robot_failed s1; robot_left s1; robot_joined s1 scout a; scan; /scan",
        "object_removed box1; object_appeared box1 box b; object_moved box1 a; inspect; /inspect",
        "scan; robot_failed s1; interrupted scan a; robot_joined s2 scout a; resumed scan s2:scan; /scan",
        SET_OFF + "interrupted haul a; arrived c1 b; drive c1 b a; resumed haul c1:carry c2:carry",
        "move; interrupted move a; object_moved box1 b; drive c1 a b; drive c2 a b; resumed move c1:carry c2:carry",
        REGROUPED + "abandoned haul b; drive s1 a b; started look inspect box1 b b s1:scan",
        "battery_low; robot_waved; scan; /scan",
    ],
)
def test_what_the_site_allows_is_no_fault(story):
    judge(story)


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("@5 scan; @4 !/scan", "time runs backwards"),
        ("!departed s9 a b", "there is no robot s9"),
        ("!departed box1 a b", "there is no robot box1"),
        ("!departed s1 b c", "it is in a"),
        ("!departed s1 a c", "no lane"),
        ("departed s1 a b; !departed s1 b c", "it is on the lane from a to b"),
        ("!arrived s1 b", "it is in a"),
        ("departed s1 a b; !arrived s1 d", "on the lane from a to b"),
        ("lane_closed b a; !departed s1 a b", "closed lane"),
        ("lane_closed a b; move; !departed c1 a b", "closed lane"),
        ("robot_failed s1; !departed s1 a b", "has failed"),
        ("robot_paused s1; !departed s1 a b", "is paused"),
        ("robot_paused s1; robot_failed s1; robot_recovered s1 a; !scan", "is paused"),
        ("!robot_recovered s1 a", "has not failed"),
        ("!robot_moved s1 attic", "no region attic"),
        ("!robot_joined s1 scout a", "already in use"),
        ("!robot_joined s2 box a", "no robot type box"),
        ("robot_left s1; !scan", "no robot s1"),
        ("object_removed box1; !inspect", "no object box1"),
    ],
)
def test_a_robot_or_object_cannot_do_the_impossible(story, says):
    judge(story, says)


@pytest.mark.parametrize(
    ("story", "says"),
    [
        ("!started r dance - a a s1:scan", "no behaviour dance"),
        ("!started r move box1 a b c1:carry", 'needs a team of 2 to "carry", but has 1'),
        ("!started r scan - a a s1:scan m1:clean", "needs a team"),
        ("!started r scan - a a m1:scan", "a cleaner cannot do"),
        ("!started r scan - b b s1:scan", "s1 is in a"),
        ("departed s1 a b; !scan", "s1 is on the lane"),
        ("!started r inspect - a a s1:scan", "an object of type box, but has none"),
        ("!started r scan box1 a a s1:scan", "handles no object"),
        ("object_moved box1 b; !inspect", "box1 is in b"),
        ("mop; !lift", "m1, which is still in run mop"),
        ("inspect; !move", "box1, which is still in run inspect"),
        ("scan; /scan; !scan", "used again"),
        ("scan; !departed s1 a b", "in the middle of"),
        (SET_OFF + "!departed c2 a d", "went to b"),
        (SET_OFF + "departed c2 a b; arrived c1 b; !departed c1 b c", "before c2 has caught up"),
        ("move; drive c1 a b; !/move", "c2 is in a"),
        ("scan; robot_failed s1; !/scan", "s1 has failed"),
        ("!/scan", "never started"),
        ("scan; /scan; !/scan", "already ended"),
        ("scan; abandoned scan a; !resumed scan s1:scan", "already ended"),
        ("scan; interrupted scan a; !/scan", "while it is interrupted"),
        ("scan; !resumed scan s1:scan", "not interrupted"),
        ("scan; interrupted scan a; drive s1 a b; !resumed scan s1:scan", "s1 is in b"),
        (SET_OFF + "!interrupted haul c", "between a and b"),
        (REGROUPED + "!interrupted haul a", "it is in b"),
        ("scan; !robot_moved s1 b", "must be interrupted first"),
        ("scan; !robot_left s1", "must be interrupted first"),
        ("scan; robot_failed s1; !robot_recovered s1 a", "must be interrupted first"),
        ("inspect; !object_moved box1 b", "must be interrupted first"),
        ("inspect; !object_removed box1", "must be interrupted first"),
    ],
)
def test_a_run_keeps_to_the_rules_for_teams(story, says):
    judge(story, says)


def test_a_one_way_lane_is_driven_one_way():
    judge("drive s1 a b; !departed s1 b a", "against a one-way lane", lanes=ONE_WAY)


def test_a_behaviour_takes_only_its_own_types_of_object():
    judge("!inspect", "of type bed", object_types=["box", "bed"], objects={"box1": {"type": "bed", "at": "a"}})


def test_an_uninterruptible_run_is_abandoned_only_once_it_has_lost_its_team():
    surgery = {"scan": {"needs": {"scan": 1}, "interruptible": False}}
    judge("scan; !abandoned scan a", "not interruptible", behaviors=surgery)
    judge("scan; robot_failed s1; interrupted scan a; abandoned scan a", behaviors=surgery)


@pytest.mark.parametrize(
    ("story", "needed"),
    [
        ("departed s1 a b; @{} {}arrived s1 b", 10),
        ("scan; @{} {}/scan", 10),
        ("move; departed c1 a b; departed c2 a b; @10 arrived c1 b; arrived c2 b; @{} {}/move", 14),
        ("scan; @3 interrupted scan a; @50 resumed scan s1:scan; @{} {}/scan", 57),
    ],
)
def test_drives_and_runs_take_their_time_unless_timing_is_off(story, needed):
    judge(story.format(needed, ""), timing=True)
    judge(story.format(needed - 0.1, "!"), "but needs", timing=True)
    judge(story.format(needed - 0.1, ""), timing=False)


def test_a_drive_is_timed_by_the_robot_and_the_shorter_of_two_lanes():
    site = {
        "lanes": [{"from": "a", "to": "b", "length": 8}, {"from": "b", "to": "a", "length": 30}],
        "robot_types": {"scout": {"actions": ["scan"], "speed": 2}},
        "behaviors": {"scan": {"needs": {"scan": 1}}},
        "robots": {"s1": {"type": "scout", "at": "a"}},
    }
    judge("departed s1 a b; @4 arrived s1 b; departed s1 b a; @7.9 !arrived s1 a", "needs 4 s", timing=True, **site)
