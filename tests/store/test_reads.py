import json
import re
from concurrent.futures import ThreadPoolExecutor

from orchestrator.logic.poset import RPoset
from orchestrator.logic.task import TaskState

from .samples import MOP, changes, listening, run, submission, task

DONE, ACTIVE, WAITING = TaskState.COMPLETED, TaskState.ACTIVE, TaskState.WAITING


def numbers(tasks):
    return [one.number for one in tasks]


def test_tasks_are_paged_in_either_direction_and_filtered_by_state(store):
    store.commit(changes(*(task(n, [DONE, ACTIVE, WAITING][n % 3]) for n in range(10))))
    assert numbers(store.tasks(limit=3)) == [0, 1, 2]
    assert numbers(store.tasks(after=7)) == [8, 9]
    assert numbers(store.tasks([DONE, WAITING], after=0, limit=4)) == [2, 3, 5, 6]
    assert numbers(store.tasks([DONE, WAITING], after=9, limit=3, newest_first=True)) == [8, 6, 5]
    assert store.tasks(after=10**30) == store.tasks(limit=-1) == []


def test_counts_and_history_follow_the_tasks(store):
    store.commit(changes(task(0), task(1), task(2, WAITING)))
    store.load()
    store.commit(changes(task(0, DONE, ended_at=1.0), task(2), task(3, TaskState.REJECTED, ended_at=1.0)))
    assert store.counts() == dict.fromkeys(TaskState, 0) | {ACTIVE: 2, DONE: 1, TaskState.REJECTED: 1}
    assert [name for name in ("t0", "t1", "t3", "t9", "\0", None) if name in store.history] == ["t0", "t3"]


def test_the_trace_streams_from_any_position_up_to_where_it_ended_at_first(store):
    lines = [{"t": float(n), "event": "arrived"} for n in range(2100)]
    store.commit(changes(lines=lines))
    stream = store.trace(50)
    first = next(stream)
    store.commit(changes(lines=lines[:1], first=len(lines)))
    assert [(position, json.loads(line)) for position, line in (first, *stream)] == list(enumerate(lines))[50:]
    assert [position for position, _ in store.trace(2099, limit=5)] == [2099, 2100]
    assert [position for position, _ in store.trace(7, limit=2)] == [7, 8]
    assert list(store.trace(10**30)) == []


def test_runs_under_way_come_before_the_latest_to_have_ended(store):
    store.commit(changes(runs=[run(1), run(2), run(3, 50.0), run(4, 20.0), run(5, 30.0)]))
    store.commit(changes(runs=[run(2, 60.0)]))
    assert store.runs(limit=3) == [run(1), run(2, 60.0), run(3, 50.0)]
    assert [one.line for one in store.runs(since=30.0)] == [1, 2, 3, 5]
    assert list(store.load().runs) == ["r1"]


def test_other_threads_see_each_commit_whole(store):
    def write():
        for number in range(30):
            store.commit(submission(number))

    with ThreadPoolExecutor() as threads:
        writing = threads.submit(write)
        while not writing.done():
            for _, line in store.trace(max(0, store.counts()[ACTIVE] - 1)):
                assert store.task(json.loads(line)["task"])
        writing.result()
    assert store.counts()[ACTIVE] == 30


def test_starting_and_answering_take_no_more_steps_after_a_long_history(sqlite_url, lead):
    def steps_after(history):
        with lead(sqlite_url) as store:
            ended = [task(n, DONE, ended_at=5.0, poset=RPoset({1: (MOP,)})) for n in history]
            lines = [{"t": 5.0, "event": "completed", "task": one.name} for one in ended]
            live = task(0, poset=RPoset({1: (MOP,)}))
            store.commit(changes(live, *ended, runs=[run(n, 5.0) for n in history], lines=lines, first=history[0]))
        steps = []

        def count_steps(connection):
            connection.connection.driver_connection.set_progress_handler(lambda: steps.append(1), 1)

        with listening("engine_connect", count_steps), lead(sqlite_url) as store:
            assert store.counts()[DONE] == history[-1] and "t1" in store.history and store.task("t1")
            assert len(store.tasks([DONE, ACTIVE], limit=5)) == len(store.runs(limit=5)) == 5
            assert len(list(store.trace(history[-5]))) == store.prune(before=1.0, limit=5) + 5
        return len(steps)

    assert steps_after(range(1, 20)) * 1.1 > steps_after(range(20, 400))


def test_the_latest_task_of_a_kind_is_found_by_the_start_of_its_name(store):
    names = ["5%-1", "5%-2", "5%-x", "50-3", "5%-4"]
    store.commit(changes(*(task(n, WAITING if n == 4 else ACTIVE, name=name) for n, name in enumerate(names))))
    numbered = re.compile(r".*-\d").fullmatch
    assert store.latest_task("5%", numbered, [ACTIVE]).name == "5%-2"
    assert store.latest_task("5%", numbered, [ACTIVE], after=1) is None
