"""The exhaustive search, on sites where the answer can be seen at a glance."""

from itertools import pairwise

import pytest

from orchestrator.scenario import read_scenario
from tests.ring import Trace, ring, robots
from tests.traffic.crowded import Puzzle, formula, random_puzzle
from tests.traffic.exhaustive import Fleet, Presence, Run, Task, Verdict, decide, decide_among_others

POSSIBLE, IMPOSSIBLE, OPEN = Verdict
SCAN, CARRY, HAUL = Task((Run("scan", "c"),)), Task((Run("scan", "a", "c"),)), Task((Run("move", "a", "c"),))
SCOUT_AND_CLEANER, TEAM = robots(s1="scout a", m1="cleaner c"), robots(c1="carrier a", c2="carrier a")


def site(*lines, fleet=SCOUT_AND_CLEANER, room=1, lanes=None, **keys):
    """The line "abc" is a corridor, and ">abc" a one-way one. `lanes` has more keys for some lanes."""
    pairs = [(a + b, line[0] == ">") for line in lines for a, b in pairwise(line.lstrip(">"))]
    return {
        "capacity": {"regions": room, "lanes": room},
        "regions": {name: {} for ends, _ in pairs for name in ends},
        "lanes": [{"from": a, "to": b, "one_way": way} | (lanes or {}).get(a + b, {}) for (a, b), way in pairs],
        "robots": fleet,
    } | keys


def together(**places):
    return tuple(map(Presence, places, places.values()))


THREE = robots(s1="scout a", m1="cleaner b", c1="carrier c")
IN_THE_MIDDLE = robots(s1="scout a", m1="cleaner b")
CASES = {
    "a corridor has no room to pass": (site("abc"), SCAN, IMPOSSIBLE),
    "a siding has": (site("abc", "bs"), SCAN, POSSIBLE),
    "so has a wide corridor": (site("abc", room=2), SCAN, POSSIBLE),
    "a robot backs off to let another out": (site("sat", "abc"), SCAN, POSSIBLE),
    "a siding is for other types": (site("abc", "bs", lanes={"bs": {"only": ["carrier"]}}), SCAN, IMPOSSIBLE),
    "a zone closes the siding": (
        site("abc", "bs", zones={"z": {"regions": ["s"], "lanes": ["ab", "bc"]}}),
        SCAN,
        IMPOSSIBLE,
    ),
    "a bystander could only leave for good": (site("abc", ">cs"), SCAN, OPEN),
    "a bystander can come back round a loop": (site("abc", ">cstc"), SCAN, POSSIBLE),
    "a task asks for a dead end": (site(">abc", fleet=robots(s1="scout a")), SCAN, POSSIBLE),
    "three shift round a square": (site("abcda", fleet=THREE), Task((together(s1="b", m1="c", c1="d"),)), POSSIBLE),
    "but keep their order": (site("abcda", fleet=THREE), Task((together(s1="b", m1="a", c1="c"),)), IMPOSSIBLE),
    "a full ring cannot turn": (site("abca", fleet=THREE), SCAN, IMPOSSIBLE),
    "a team takes the wide way": (
        site("abc", "adc", fleet=TEAM, room=2, lanes={"ab": {"capacity": 1}}),
        HAUL,
        POSSIBLE,
    ),
    "a team has no wide way": (site("abc", fleet=TEAM, room=2, lanes={"ab": {"capacity": 1}}), HAUL, IMPOSSIBLE),
    "a bystander makes way for a carry": (site("abc", "bs"), CARRY, POSSIBLE),
    "a carry would have to double back": (site("abc", "bs", lanes={"bs": {"only": ["scout"]}}), CARRY, OPEN),
    "the only robot that counts cannot pass": (
        site("abc", fleet=robots(s1="scout a", s2="scout c")),
        Task(SCAN.steps, robots=("s1",)),
        IMPOSSIBLE,
    ),
    "a sequence cannot come back": (
        site(">ac", fleet=robots(s1="scout a")),
        Task((Run("scan", "c"), Run("scan", "a"))),
        IMPOSSIBLE,
    ),
    "a ban binds the robot of its run": (site("abc", "bs"), Task(SCAN.steps, ban=Presence("scout", "c")), IMPOSSIBLE),
    "a ban is cleared before the release": (site("abc", "bs"), Task(SCAN.steps, ban=Presence("m1", "c")), POSSIBLE),
    "only a late release would help": (site("abc", "bs"), Task(SCAN.steps, ban=Presence("m1", "b")), OPEN),
    "a robot that has been there steps aside": (
        site("abc", "bs", fleet=IN_THE_MIDDLE),
        Task((together(s1="a", m1="b"), Run("scan", "c"))),
        POSSIBLE,
    ),
    "one that is held there does not": (
        site("abc", "bs", fleet=IN_THE_MIDDLE),
        Task((together(s1="a", m1="b"), Run("scan", "c")), held="m1"),
        IMPOSSIBLE,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_search_gives_the_plain_answer(case):
    keys, task, verdict = CASES[case]
    assert decide(Fleet(ring(**keys)), task).verdict is verdict


def test_making_way_keeps_the_rules():
    document = ring(**site("abc", "bs", "bt", fleet=IN_THE_MIDDLE))
    assert decide(Fleet(document, [Presence("_", "s")]), SCAN).way == ("release", "m1>t", "s1>b", "s1>c", "scan:s1")
    assert decide(Fleet(document, [Presence("_", "s"), Presence("_", "t")]), SCAN).verdict is IMPOSSIBLE


@pytest.mark.parametrize(("spur", "verdict"), [("bs", POSSIBLE), (">bs", OPEN)])
def test_a_task_that_another_could_spoil_is_open(spur, verdict):
    assert decide_among_others(Fleet(ring(**site("abc", spur, fleet=robots(s1="scout a")))), SCAN).verdict is verdict


@pytest.mark.parametrize(
    ("lines", "reason", "complaint"),
    [
        (["abc"], "m1 cannot make way", None),
        (["abc"], "there is no room for scan(c)", "names no region"),
        (["abc", "bs"], "m1 cannot make way", "t1 is possible, but rejected"),
    ],
)
def test_a_rejection_must_be_right_and_name_its_cause(lines, reason, complaint):
    document = ring(**site(*lines, lanes={ends: {"length": 1} for ends in ("ab", "bc", "bs")}))
    trace = [
        {"t": 0, "event": "submitted", "task": "t1", "formula": formula(SCAN)},
        {"t": 0, "event": "rejected", "task": "t1", "reason": reason},
    ]
    found = Puzzle(document, {"t1": SCAN}, []).disagreements(Trace(read_scenario(document), trace))
    assert [complaint in text for text in found] == [True] * bool(complaint)


def test_every_puzzle_is_a_small_scenario_that_loads():
    for seed in range(100):
        scenario = read_scenario(random_puzzle(seed).document)
        assert len(scenario.site.regions) <= 9 and 1 <= len(scenario.robots) <= 5
