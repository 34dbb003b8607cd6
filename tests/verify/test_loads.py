"""Behaviours with `unload` and `confirm`: the load stays aboard, and each action takes its time or its confirmation."""

import pytest

from tests.ring import ring
from tests.verify.story import judge

DELIVER = "started d deliver box1 a c c1:carry"
ABOARD = f"{DELIVER}; loaded d; drive c1 a b"
STOPPED = f"{ABOARD}; interrupted d b"
PAIR = "started d move box1 a c c1:carry c2:carry; drive c1 a b; drive c2 a b; interrupted d b"
FERRY = "started d ferry - a c c1:carry; drive c1 a b; interrupted d b"


def site(story, says=None, confirm=False, **options):
    more = {"unload": 5, "confirm": confirm}
    behaviors = ring()["behaviors"] | {
        "deliver": {"needs": {"carry": 1}, "object": ["box"], "seconds": 3} | more,
        "ferry": {"needs": {"carry": 1}, "seconds": 3} | more,
        "escort": {"needs": {"carry": 1}, "seconds": 3, "confirm": True},
    }
    behaviors["move"] |= more
    return judge(story, says, behaviors=behaviors, **options)


@pytest.mark.parametrize(
    ("story", "needed", "says"),
    [
        (f"{DELIVER}; @{{}} {{}}loaded d", 3, "s of loading, but needs 3 s"),
        (f"{DELIVER}; @{{}} {{}}departed c1 a b", 3, "s of loading, but needs 3 s"),
        ("started d ferry - a b c1:carry; @50 departed c1 a b; @60 arrived c1 b; @{} {}/d", 65, "of unloading"),
        ("started d ferry - a a c1:carry; @{} {}/d", 8, "of loading and unloading, but needs 8 s"),
        ("started d ferry - a a c1:carry; @20 loaded d; @{} {}/d", 25, "of unloading"),
        (
            "started d ferry - a a c1:carry; @3 loaded d; @7 interrupted d a; @9 resumed d c1:carry; @{} {}/d",
            14,
            "of unloading",
        ),
    ],
)
def test_loading_and_unloading_each_take_their_time(story, needed, says):
    site(story.format(needed, ""), timing=True)
    site(story.format(needed - 0.1, "!"), says, timing=True)
    site(story.format(needed - 0.1, ""))


@pytest.mark.parametrize(
    ("story", "says"),
    [
        (f"{ABOARD}; !abandoned d b", "its load is aboard c1"),
        (f"{DELIVER}; drive c1 a b; !abandoned d b", "its load is aboard c1"),
        (f"{STOPPED}; !abandoned d b", "its load is aboard c1"),
        (f"{STOPPED}; drive c2 a b; !resumed d c2:carry", "resumed by c2, but its load is aboard c1"),
        (f"{STOPPED}; !started e ferry - b c c1:carry", "c1, which has the load of run d"),
        (f"{STOPPED}; drive s1 a b; !started e inspect box1 b b s1:scan", "box1, which is aboard c1"),
        (f"{STOPPED}; resumed d c1:carry; !loaded d", "already aboard c1"),
        (f"{PAIR}; drive c2 b a; !resumed d c1:carry c2:carry", "c2 is in a"),
        (f"{DELIVER}; interrupted d a; !loaded d", "while it is interrupted"),
        ("scan; !loaded scan", "scan has no unload"),
        ("!robot_unloaded c1 a", "has no load aboard"),
        (f"{ABOARD}; !robot_unloaded c1 b", "must be interrupted first"),
        (f"{STOPPED}; !robot_unloaded c1 nowhere", "no region nowhere"),
        (f"{STOPPED}; robot_unloaded c1 b; !resumed d c1:carry seconds=0", "must do all 3 s again"),
        (f"{STOPPED}; robot_unloaded c1 a; !resumed d c1:carry", "c1 is in b"),
        (f"{FERRY}; robot_unloaded c1 a; !resumed d c1:carry", "c1 is in b"),
    ],
)
def test_a_load_is_not_dropped_handed_over_or_loaded_twice(story, says):
    site(story, says)


@pytest.mark.parametrize(
    "story",
    [
        f"{DELIVER}; abandoned d a",
        f"{DELIVER}; departed c1 a b; loaded d; arrived c1 b; drive c1 b c; /d",
        f"{ABOARD}; drive c1 b c; drive c1 c f; drive c1 f c; /d",
        f"{STOPPED}; resumed d c1:carry seconds=0; drive c1 b c; /d; started e ferry - c f c1:carry",
        f"{STOPPED}; robot_failed c1; robot_recovered c1 f; resumed d c1:carry seconds=0; drive c1 f c; /d",
        f"{FERRY}; drive c1 b c; resumed d c1:carry seconds=0; /d",
        f"{PAIR}; robot_moved c2 f; drive c1 b c; drive c2 f c; resumed d c1:carry c2:carry seconds=0; /d",
    ],
)
def test_its_own_robots_take_a_load_on_from_wherever_they_are(story):
    site(story)


@pytest.mark.parametrize("start", [STOPPED, FERRY])
@pytest.mark.parametrize("taken_off", ["robot_unloaded c1 a", "drive c1 b a; robot_left c1"])
def test_any_team_loads_it_where_it_has_been_taken_off(start, taken_off):
    site(f"{start}; {taken_off}; resumed d c2:carry seconds=3; loaded d; drive c2 a b; drive c2 b c; /d")


@pytest.mark.parametrize("event", ["object_moved box1 b", "object_removed box1", "robot_unloaded c1 b"])
def test_robots_are_free_once_their_load_has_been_taken_off(event):
    site(f"{STOPPED}; {event}; abandoned d b; started e ferry - b c c1:carry")


def test_a_load_takes_its_object_into_every_region_that_its_robot_drives_to():
    rules = {"keep_out": "G !at(box, room)"}
    site(f"{STOPPED}; !departed c1 b room", "box1 sets off for room", rules=rules)
    site(f"{STOPPED}; robot_moved c1 room; drive c1 room b", rules=rules)
    site(f"{STOPPED}; robot_unloaded c1 b; drive c1 b room", rules=rules)


@pytest.mark.parametrize(
    ("story", "says"),
    [
        (f"{DELIVER}; {{}}loaded d", "confirmed its loading"),
        (f"{DELIVER}; {{}}departed c1 a b", "confirmed its loading"),
        (f"{DELIVER}; confirmed c1; interrupted d a; resumed d c1:carry; {{}}loaded d", "confirmed its loading"),
        (f"{DELIVER}; confirmed c1; drive c1 a b; confirmed c1; drive c1 b c; {{}}/d", "confirmed its unloading"),
        ("started d ferry - a a c1:carry; confirmed c1; {}/d", "confirmed its loading and unloading"),
        ("started d ferry - a a c1:carry; confirmed c1; confirmed c1; loaded d; {}/d", "confirmed its unloading"),
        ("started d escort - a a c1:carry; {}/d", "confirmed its action"),
        ("started d escort - a b c1:carry; {}departed c1 a b; arrived c1 b; /d", "confirmed its action"),
        ("started d move box1 a b c1:carry c2:carry; {}departed c2 a b", "confirmed its loading"),
    ],
)
def test_each_action_lasts_until_a_person_confirms_it(story, says):
    site(story.format("confirmed c1; "), confirm=True)
    site(story.format("!"), says, confirm=True)


def test_a_confirmation_does_not_cut_an_action_short_and_needs_a_run():
    site("started d escort - a b c1:carry; confirmed c1; @1 !departed c1 a b", "needs 3 s", timing=True)
    site("!confirmed c1", "it is in no run")


def test_an_ended_task_is_retried_only_while_a_load_from_its_time_is_aboard():
    site(f"release t1; {STOPPED}; cancelled t1; retried t1; resumed d c1:carry")
    site(f"release t1; {STOPPED}; cancelled t1; robot_unloaded c1 b; !retried t1", "already cancelled")
    site(f"release t1; cancelled t1; {STOPPED}; !retried t1", "already cancelled")
    site(f"release t1; {STOPPED}; cancelled t1; !retried t1 t2", "already cancelled")
