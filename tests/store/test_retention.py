import json
from dataclasses import replace

from orchestrator.logic.poset import Order, RPoset
from orchestrator.logic.task import Binding, TaskState
from orchestrator.store.tables import PARTS_OF_TASKS

from .samples import MOP, changes, query, run, task

PARTS = {"poset": RPoset({1: (MOP,)}, (Order(0, 1),)), "binding": Binding({}, {1: "s1"}), "started": frozenset({0})}


def line(t, event, **about):
    return {"t": t, "event": event, **about}


def test_pruning_takes_old_ended_work_and_leaves_the_rest_whole(store, database_url):
    old, recent = task(0, TaskState.COMPLETED, ended_at=5.0, **PARTS), task(1, TaskState.CANCELLED, ended_at=50.0)
    gone = [line(1.0, "submitted", task="t0"), line(1.0, "started", run="r1"), line(2.0, "arrived", robot="m1")]
    kept = [line(0.0, "submitted", task="t1"), line(0.0, "submitted", task="t2"), line(0.0, "started", run="r2")]
    late = [line(10.0, "arrived", robot="m1"), line(50.0, "cancelled", task="t1")]
    runs = [run(1, 5.0), run(2), run(3, 10.0)]
    store.commit(changes(old, recent, task(2, **PARTS), runs=runs, lines=kept + gone + late))
    live = store.load()

    assert store.prune(before=10.0, limit=2) == 2
    assert "t0" in store.history  # while the trace is being cleared of it
    assert [store.prune(before=10.0, limit=2) for _ in range(3)] == [2, 1, 0]

    assert [json.loads(text) for _, text in store.trace()] == kept + late
    assert (store.load(), store.runs(), store.task("t1").task) == (live, runs[1:], recent)
    assert (store.counts()[TaskState.COMPLETED], store.counts()[TaskState.CANCELLED]) == (0, 1)
    for table in PARTS_OF_TASKS:
        assert query(database_url, f"SELECT DISTINCT task FROM {table.name}") == [(2,)]


def test_the_name_of_a_pruned_task_is_free(store):
    store.commit(changes(task(0, TaskState.COMPLETED, ended_at=5.0)), requests={"t0": "first"})
    assert store.prune(before=10.0) == 1
    assert "t0" not in store.history and store.task("t0") is None
    store.commit(changes(task(1, name="t0")), requests={"t0": "second"})
    assert store.task("t0").request == "second"


def test_an_ended_task_stays_while_its_load_is_aboard(store):
    loaded = replace(run(1), carriers={"c1": "carry"}, tasks=("t0",))
    lines = [line(1.0, "submitted", task="t0"), line(1.0, "submitted", task="t1"), line(2.0, "arrived", robot="m1")]
    store.commit(changes(*(task(n, TaskState.CANCELLED, ended_at=5.0) for n in (0, 1)), runs=[loaded], lines=lines))
    store.prune(before=10.0)
    assert [one.name for one in store.tasks()] == ["t0"]
    assert [json.loads(text) for _, text in store.trace()] == lines[:1]
