import pytest

from tests.verify.story import judge

KEEP_OUT = {"t1": "!at(scout, b) U mop(f)"}


@pytest.mark.parametrize(
    ("formula", "story"),
    [
        ("!scan(a) U mop(a)", "scan; release t1; mop; /scan; /mop; completed t1"),
        ("!scan(a) U mop(a)", "scan; release t1; /scan; !scan2"),
        ("!at(scout, b) U mop(a)", "departed s1 a b; release t1; @10 arrived s1 b; drive s1 b c; @20 tick"),
        ("!at(scout, b) U mop(a)", "departed s1 a b; release t1; @10 arrived s1 b; @20 !departed s1 b c"),
        ("!at(scout, a) U mop(a)", "scan; release t1; @10 /scan; drive s1 a b; @20 tick"),
        ("!at(scout, a) U mop(a)", "scan; release t1; @10 /scan; @20 !tick"),
        ("!(at(box, b) | at(carrier, b)) U mop(a)", "haul; release t1; drive c1 a b; @9 drive c2 a b; @20 tick"),
        ("!at(box, a) U mop(a)", "release t1; @100 inspect"),
        ("!at(box, b) U mop(a)", "release t1; object_moved box1 b; @100 tick"),
        ("!at(box, b) U mop(a)", "haul; drive c1 a b; release t1; interrupted haul b; @100 tick"),
    ],
)
def test_what_was_under_way_at_the_release_is_excused(formula, story):
    judge(story, formulas={"t1": formula})


@pytest.mark.parametrize(
    "put", ["robot_moved s1 b", "robot_failed s1; robot_recovered s1 b", "robot_joined s2 scout b"]
)
def test_a_robot_put_in_a_forbidden_region_starts_nothing_and_leaves_at_once(put):
    robot = "s2" if "joined" in put else "s1"
    judge(f"release t1; @5 {put}; @6 departed {robot} b c; @50 tick", formulas=KEEP_OUT)
    judge(f"release t1; @5 {put}; @6.5 !departed {robot} b c", "could leave from t = 5", formulas=KEEP_OUT)
    judge(f"release t1; @5 {put}; !started r scan - b b {robot}:scan", "starts work in b", formulas=KEEP_OUT)


@pytest.mark.parametrize(
    ("held", "freed"),
    [
        ("robot_paused s1", "robot_unpaused s1"),
        ("robot_failed s1", "robot_recovered s1 b"),
        ("lane_closed a b; lane_closed b c; lane_closed b room", "lane_opened b a"),
        ("lane_closed b c; lane_closed b room; release t2", "cancelled t2"),
    ],
)
def test_a_robot_need_not_leave_until_it_can(held, freed):
    story = f"release t1; robot_moved s1 b; {held}; @50 {freed}; tick; "
    formulas = KEEP_OUT | {"t2": "!at(s1, a) U mop(f)"}
    judge(story + "departed s1 b a; @60 tick", formulas=formulas)
    judge(story + "@60 !tick", "could leave from t = 50", formulas=formulas)


def test_an_excused_robot_excuses_no_other():
    judge("release t1; robot_joined s2 scout b; robot_paused s2; !departed s1 a b", formulas=KEEP_OUT)


def test_a_combination_is_excused_only_if_an_outside_event_completed_it():
    formulas = {"t1": "F mop(f) & G !(scan(a) & at(box, b))"}
    judge("release t1; scan; object_moved box1 b; @10 /scan; !scan2", "forbids scan(a)", formulas)
    judge("object_moved box1 b; release t1; !scan", "forbids scan(a)", formulas)


def test_a_rule_binds_from_the_first_line_to_the_last_with_no_task_at_all():
    rules = {"quiet": "G !at(cleaner, b) & G !(scan(a) & mop(a))"}
    judge("drive s1 a b; drive m1 a d", rules=rules)
    judge("!departed m1 a b", "rule quiet forbids at(cleaner, b)", rules=rules)
    judge("scan; !mop", "rule quiet forbids mop(a)", rules=rules)


def test_a_robot_that_begins_where_a_rule_forbids_it_must_leave():
    rules = {"out": "G !at(scout, a)"}
    judge("departed s1 a b; @10 arrived s1 b", rules=rules)
    judge("mop; @20 !/mop", "s1 stays in a", rules=rules)


def closed_to_scouts(*regions):
    return {region: f"G !at(scout, {region})" for region in regions}


@pytest.mark.parametrize(
    "keys",
    [
        {"rules": closed_to_scouts("room", "b", "c")},
        {"rules": {"wet": "G(!at(_, room) & !at(_, b) & !at(_, c))"}},
        {"formulas": {"t1": "!(at(s1, room) | at(s1, b) | at(s1, c)) U mop(f)"}},
    ],
)
def test_a_robot_deep_in_a_ban_may_pass_through_forbidden_regions_but_only_to_leave(keys):
    story = "release t1; robot_moved s1 room; drive s1 room b; "
    judge(story + "drive s1 b a; @60 tick", **keys)
    judge(story + "!drive s1 b c", "s1 sets off for c", **keys)
    judge(story + "!drive s1 b room", "s1 sets off for room", **keys)
    judge(story + "!started r scan - b b s1:scan", "starts work in b", **keys)
    judge(story + "@60 !tick", "s1 stays in b", **keys)
    judge(story + "drive s1 b a; !drive s1 a b", "s1 sets off for b", **keys)
    judge(story + "lane_closed a b; drive s1 b c; drive s1 c f", **keys)


def test_the_way_out_is_the_shortest_that_is_open():
    rules, story = closed_to_scouts("b", "c", "f", "e"), "robot_moved s1 c; "
    judge(story + "drive s1 c b; drive s1 b a", rules=rules)
    judge(story + "!drive s1 c f", "s1 sets off for f", rules=rules)
    judge(story + "lane_closed b c; drive s1 c f; drive s1 f e; drive s1 e d", rules=rules)
    judge(story + "lane_closed b c; lane_closed d e; !drive s1 c f", "s1 sets off for f", rules=rules)


def test_a_robot_in_a_permitted_region_has_no_way_out_through_a_forbidden_one():
    judge("robot_moved s1 room; !drive s1 room b", "s1 sets off for b", rules=closed_to_scouts("b"))


def test_a_region_that_is_forbidden_to_any_robot_is_no_way_out():
    judge("robot_moved s1 room; @60 tick", rules={"wet": "G !at(_, b)"} | closed_to_scouts("room"))
