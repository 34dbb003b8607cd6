"""Capacities, zones, lanes' types and speed limits, and a database in mid-shift."""

import json
from dataclasses import replace

import pytest

from orchestrator.execution.engine import Engine
from orchestrator.model.commands import Drive
from orchestrator.model.fleet import Robot
from orchestrator.scenario import read_scenario
from orchestrator.service.errors import CannotServe
from orchestrator.service.revision import revise
from orchestrator.service.scenario_record import completed, record
from orchestrator.store.schema import revisions
from orchestrator.verify import verify
from tests.ring import registry, ring, robots

from .released import DIRECTORY, restore
from .samples import changes, query
from .test_released import carry_on

STRANDED = Robot("s1", "scout", "a", failed=True, stranded=True, stranded_on=("b", "c"))
NARROW = {"regions": 1, "lanes": 1}


def site(lane=None, **keys):
    """The ring, with further keys for the lane a-b."""
    document = ring(**{"robots": robots(s1="scout a", m1="cleaner f")} | keys)
    document["lanes"][0] |= lane or {}
    return document


def sent(name, route):
    at, *ahead = regions = route.split()
    commands = tuple(Drive(n, name, regions[n], end) for n, end in enumerate(ahead))
    return Robot(name, {"s1": "scout", "m1": "cleaner"}[name], at, commands=commands)


def edited(document, *fleet, earlier=None):
    scenario = read_scenario(earlier or site())
    state = Engine(scenario).state
    state.robots |= {robot.name: robot for robot in fleet}
    changed = revise(read_scenario(document), registry(), state, record(scenario), 1.0, "fleet.db")
    return changed, state


def test_a_record_from_before_there_were_capacities_is_not_taken_for_an_edit():
    stored = {
        "world": "a13574ecaeca6def3c68c8d333589397",
        "robots": {"s1": "0932eeed1e88dfbec1511b48e0eea60f"},
        "objects": ["box1"],
        "rules": {},
        "types": ["box", "carrier", "cleaner", "handy", "scout"],
        "templates": "44136fa355b3678a1146ad16f7e8649e",
        "unload": {},
        "confirm": [],
        "parking": ["room"],
        "patience": 3600.0,
    }
    document = ring(robots=robots(s1="scout a"))
    document["regions"]["room"]["parking"] = True
    assert completed(stored, scenario := read_scenario(document)) == record(scenario)
    assert completed(stored, scenario := read_scenario(document | {"capacity": NARROW})) != record(scenario)


def test_each_kind_of_limit_counts_as_an_edit():
    documents = [
        site(),
        *(site(capacity={kind: n}) for kind in ("regions", "lanes") for n in (1, 2)),
        *(site({key: n}) for key in ("capacity", "speed_limit") for n in (1, 2)),
        *(site({"only": [kind]}) for kind in ("scout", "cleaner")),
        *(site(zones={"z": zone}) for zone in ({"regions": ["a"]}, {"regions": ["b"]}, {"lanes": [["a", "b"]]})),
        site(zones={"z": {"regions": ["a"], "capacity": 2}}),
        site(robot_types=ring()["robot_types"] | {"scout": {"actions": ["scan"], "park_after": 0}}),
    ]
    assert len({str(record(read_scenario(document))) for document in documents}) == len(documents)


def test_the_same_limits_in_other_words_are_no_edit():
    one = site({"only": ["scout", "handy"], "capacity": 1}, capacity=NARROW, zones={"z": {"lanes": [["a", "b"]]}})
    other = site({"only": ["handy", "scout"]}, capacity=NARROW, zones={"z": {"lanes": [["b", "a"]], "capacity": 1}})
    assert record(read_scenario(one)) == record(read_scenario(other))


@pytest.mark.parametrize(
    ("document", "fleet", "cause"),
    [
        (site({"only": ["cleaner"]}), [sent("s1", "d a b")], "from a to b, and its type scout may no longer take"),
        (site(capacity=NARROW), [sent("s1", "a b c"), sent("m1", "c")], "into region c, which now holds 1 .* m1"),
        (site(capacity=NARROW), [STRANDED, sent("m1", "room b")], "robot m1: it is driving into region b"),
        (site({"capacity": 1}), [sent("s1", "a b"), sent("m1", "a b")], "into lane a-b"),
        (site({"capacity": 2}), [sent("s1", "a b"), sent("m1", "b a")], "robot s1: it would meet m1 on lane a-b"),
        (site(zones={"z": {"regions": ["b", "f"]}}), [sent("s1", "a b")], "into zone z"),
        (site(capacity=NARROW), [replace(STRANDED, stranded_on=())], "(?s)does not say which.*robot_moved"),
        (site({"to": "e"}), [STRANDED], "it has failed on its way from a to b, and that lane is gone"),
    ],
)
def test_an_edit_that_a_robot_on_a_lane_would_break_is_refused(document, fleet, cause):
    with pytest.raises(CannotServe, match=cause):
        edited(document, *fleet)


@pytest.mark.parametrize(
    ("document", "fleet"),
    [
        (site({"only": ["scout"], "speed_limit": 0.1}), [sent("s1", "a b")]),
        (site({"only": ["cleaner"]}), [STRANDED]),
        (site(capacity=NARROW), [sent("s1", "a"), sent("m1", "a")]),
        (site(capacity=NARROW), [sent("s1", "a b"), sent("m1", "a")]),
        (site({"capacity": 2}), [sent("s1", "a b"), sent("m1", "a b")]),
        (site(zones={"z": {"regions": ["a", "b", "f"]}}), [sent("s1", "a b")]),
        (site({"speed_limit": 2}), [replace(STRANDED, stranded_on=())]),
    ],
)
def test_any_other_edit_of_limits_leaves_each_robot_as_it_is(document, fleet):
    changed, state = edited(document, *fleet)
    assert not changed.lines and not changed.commands
    assert [state.robots[robot.name] for robot in fleet] == fleet


def test_a_region_that_an_outside_event_has_overfilled_stops_no_other_edit():
    fleet = sent("s1", "a b"), sent("m1", "b")
    changed, _ = edited(site(capacity=NARROW, patience=60), *fleet, earlier=site(capacity=NARROW))
    assert not changed.lines


def test_a_failed_robot_comes_back_with_its_lanes_or_else_with_what_the_trace_shows(store, database_url):
    lines = [{"t": 0.0, "event": "departed", "robot": "s1", "from": one, "to": other} for one, other in ("da", "ab")]
    store.commit(changes(robots={"s1": STRANDED}, lines=lines))
    assert store.load().robots["s1"].extent == ("a", "b", "c")
    query(database_url, """UPDATE robots SET details = '{"stranded": true}'""")
    assert store.load().robots["s1"].extent == ("a", "b")
    query(database_url, "DELETE FROM trace")
    assert store.load().robots == {"s1": replace(STRANDED, stranded_on=())}


@pytest.mark.parametrize("revision", revisions())
def test_a_shift_that_began_without_capacities_is_finished_with_them(revision, sqlite_url, lead):
    document = json.loads((DIRECTORY / f"{revision}.json").read_text("utf-8"))["scenario"]
    restore(revision, sqlite_url)
    earlier, narrow = read_scenario(document), read_scenario(document | {"capacity": {"regions": 2, "lanes": 2}})
    store = lead(sqlite_url)
    store.commit(revise(narrow, registry(), store.load(), record(earlier), store.facts().t, sqlite_url))
    live = list(store.load().tasks)

    carry_on(store, narrow, store.load())
    verdict = verify(earlier, [json.loads(line) for _, line in store.trace()], timing=False)
    assert (verdict.faults, verdict.unfinished) == ([], [])
    assert live and {verdict.states[task] for task in live} <= {"completed", "cancelled"}
