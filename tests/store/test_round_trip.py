import json
import math
import random
from collections import Counter
from dataclasses import fields, replace

from orchestrator.execution.changes import Changes
from orchestrator.logic.poset import Choice, Order, RPoset
from orchestrator.logic.task import Binding, TaskState
from orchestrator.model.events import Cancelled, LaneClosed, Submitted
from orchestrator.model.fleet import Object, Robot
from orchestrator.model.scenario import Scripted
from orchestrator.planning.schedule import Assignment, Award, Move
from orchestrator.state.rules import Rule
from orchestrator.state.state import State
from orchestrator.store import Facts

from .samples import MOP, Filler, changes, exactly, listening, query, run, task

AWKWARD = "\0 \ud800 \uffff0041 \u2028\n'; DROP TABLE tasks; -- %s :x \\u0000 病房 "
LONG = random.Random(0).randbytes(5000).hex()  # more than a B-tree takes, even compressed
UNSTORED = {"impasses": {}, "delays": {}, "posted": frozenset()}  # only the planner's copy of the state has any


def filled_state(fill):
    state = fill(State)
    tasks = sorted(state.tasks.values(), key=lambda one: one.number)
    runs = sorted(state.runs.values(), key=lambda one: one.line)
    return replace(
        state,
        **UNSTORED,
        robots={robot.name: robot for robot in state.robots.values()},
        objects={item.name: item for item in state.objects.values()},
        tasks={one.name: one for one in tasks},
        runs={one.id: replace(one, outcome=None, ended_at=None) for one in runs},
    )


def test_every_field_of_every_record_comes_back_whatever_its_text(store):
    fill = Filler(text := AWKWARD)
    state, facts, assignments = filled_state(fill), fill(Facts), fill(tuple[Assignment, ...])
    name = next(iter(state.tasks))
    line = {"t": 1.5, "event": "submitted", "task": name, "formula": text}
    kept = {one.name: getattr(state, one.name) for one in fields(State) if one.name not in UNSTORED}
    everything = Changes([line], assignments=assignments, **kept)
    store.commit(everything, facts, requests={name: {"name": text}})
    assert exactly(store.load()) == exactly(state)
    assert exactly(store.facts()) == exactly(facts)
    assert exactly(store.assignments()) == exactly(assignments)
    assert exactly(store.task(name).task) == exactly(state.tasks[name])
    assert store.task(name).request == {"name": text}
    ((_, stored),) = store.trace()
    assert [json.loads(one) for one in stored.encode().decode().splitlines()] == [line]


def test_a_name_may_be_of_any_length(store):
    robots, named = {LONG: Robot(LONG, "mopper", "a")}, task(0, name=LONG)
    store.commit(changes(named, runs=[replace(run(0), id=LONG)], robots=robots, closed=frozenset({(LONG, "a")})))
    assert (store.load().robots, store.task(LONG).task) == (robots, named)


def test_a_database_is_fresh_until_the_engine_has_committed(store):
    store.commit(Changes(), Facts(origin=5.0))
    assert store.load() is None
    store.commit(submitted := changes(task(0), lines=[{"t": 0.0, "event": "submitted"}]))
    store.commit(Changes(), Facts(origin=5.0, t=9.0, paused=True))
    assert store.load().counters == submitted.counters
    assert store.facts() == Facts(origin=5.0, t=9.0, paused=True)


def test_an_empty_poset_an_empty_branch_and_an_endless_estimate_come_back(store):
    chosen = RPoset(choices=(Choice(1, (RPoset(), RPoset({1: (MOP,), 2: ()}))),))
    tasks = [task(0), task(1, poset=RPoset(), binding=Binding()), task(2, poset=chosen, deadline=math.inf)]
    assignments = (Assignment("s1", (), (), (), 0.0, math.inf, {}),)
    store.commit(changes(*tasks, schedule=(), assignments=assignments))
    assert list(store.load().tasks.values()) == tasks
    assert store.assignments() == assignments


def test_those_who_leave_and_come_back_stand_last(store):
    robots = {name: Robot(name, "mopper", "a") for name in "zyxw"}
    store.commit(changes(robots=robots, objects={name: Object(name, "box", "a") for name in "qp"}))
    lines = [{"t": 1.0, "event": "robot_joined", "robot": name} for name in "az"]
    lines.append({"t": 1.0, "event": "object_appeared", "object": "q"})
    after = {"z": robots["z"], "y": replace(robots["y"], at="b"), "x": None, "a": Robot("a", "mopper", "a"), "n": None}
    store.commit(changes(lines=lines, robots=after, objects={"q": Object("q", "box", "b")}))
    state = store.load()
    assert [(robot.name, robot.at) for robot in state.robots.values()] == [
        ("y", "b"),
        ("w", "a"),
        ("a", "a"),
        ("z", "a"),
    ]
    assert list(state.objects) == ["p", "q"]


def test_a_schedule_and_a_binding_come_back_in_order_however_they_are_edited(store):
    rng, schedule = random.Random(1), []
    for step in range(24):
        schedule = [decision for decision in schedule if rng.random() < 0.9]
        for _ in range(rng.randrange(4)):
            team = dict.fromkeys(rng.sample(["m1", "m2"], 2), "mop")
            decision = rng.choice([Move("m1", "a"), Award(f"s{rng.randrange(4)}", (team,))])
            schedule.insert(rng.randint(0, len(schedule)), decision)
        if step % 7 == 0:
            rng.shuffle(schedule)
        bound = task(
            0, binding=Binding({}, {n: f"s{rng.randrange(2)}" for n in rng.sample(range(6), rng.randrange(6))})
        )
        store.commit(changes(bound, schedule=tuple(schedule), assignments=()))
        if step % 2:
            state = store.load()
            assert exactly((state.schedule, state.tasks["t0"])) == exactly((tuple(schedule), bound))


def test_a_step_of_a_huge_task_writes_a_handful_of_rows(store):
    numbers = range(1, 1201)
    poset = RPoset(dict.fromkeys(numbers, (MOP,)), tuple(Order(n - 1, n) for n in numbers))
    huge = task(0, poset=poset, binding=Binding({}, {n: f"s{n}" for n in numbers}), started=frozenset(range(1000)))
    schedule = tuple(Award(f"s{n}", ({"m1": "mop"},)) for n in numbers)
    robots = {f"m{n}": Robot(f"m{n}", "mopper", "a") for n in range(400)}
    store.commit(changes(huge, robots=robots, schedule=schedule), Facts(scenario="a long text"))
    huge = store.load().tasks["t0"]
    written = Counter()

    def count_rows(connection, statement, many, one, options):
        if hasattr(statement, "table"):
            written[statement.table.name] += len(many) or 1

    step = replace(huge, started=huge.started | {1000})
    schedule = (*schedule[1:500], Move("m2", "b"), *schedule[500:])
    with listening("before_execute", count_rows):
        store.commit(changes(step, robots={"m1": robots["m1"]}, schedule=schedule), Facts(t=1, scenario="a long text"))
    assert written == {"head": 1, "progress": 1, "robots": 1, "decisions": 2}
    state = store.load()
    assert (state.tasks["t0"], state.schedule) == (step, schedule)


def test_a_task_keeps_its_request_and_its_poset_when_it_ends(store, database_url):
    store.commit(changes(task(0, TaskState.SUBMITTED)), requests={"t0": {"priority": 2}, "refused": {}})
    poset = RPoset({1: (MOP,), 2: (MOP,)}, (Order(1, 2, strict=True),))
    store.commit(changes(task(0, poset=RPoset({7: ()}))))
    store.commit(changes(done := task(0, TaskState.COMPLETED, poset=poset, ended_at=4.0)))
    assert store.load().tasks == {}
    assert (store.task("t0").task, store.task("t0").request, store.task("refused")) == (done, {"priority": 2}, None)
    relations = "SELECT name, kind, source, target FROM tasks JOIN relations ON task = number"
    assert query(database_url, relations) == [("t0", "order", 1, 2)]


def test_an_edited_script_plays_only_what_is_new(store):
    closing = Scripted(5.0, LaneClosed("a", "b"))
    script = [Scripted(0.0, Submitted("t0", "F mop(a)")), closing, Scripted(9.0, Cancelled("t0"))]
    store.commit(Changes(), played=[key for key, _ in store.unplayed(script)[:2]])
    added = Scripted(0.0, Submitted("new", "F mop(a)"))
    edited = [added, Scripted(0.0, Submitted("t0", "F mop(b)")), Scripted(5, closing.event), closing, script[2]]
    assert [entry for _, entry in store.unplayed(edited)] == [added, closing, script[2]]


def test_rules_and_the_alarm_stay_as_they_are_until_a_commit_changes_them(store):
    rules = {"wet floor": Rule("G !mop(a)", ((MOP,),), line=4), "lifted": None}
    store.commit(changes(task(0), rules=rules, alarm=True))
    store.commit(changes(task(1)))
    assert (store.load().rules, store.load().alarm) == (rules, True)
    rules = {"lifted": rules["wet floor"]}
    store.commit(changes(rules=rules, alarm=False))
    assert (store.load().rules, store.load().alarm) == (rules, False)
