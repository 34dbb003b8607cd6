import json
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from orchestrator.execution.changes import Changes
from orchestrator.execution.engine import Engine
from orchestrator.scenario import read_scenario
from orchestrator.store.schema import revisions
from orchestrator.verify import verify
from tests.ring import simulation

from .released import DIRECTORY, plain, restore
from .samples import query


def as_far_as_known(found, known):
    """What was found, without the fields that records have gained since."""
    if isinstance(known, dict) and isinstance(found, dict):
        return {key: as_far_as_known(found[key], known[key]) for key in known}
    if isinstance(known, list) and isinstance(found, list) and len(found) == len(known):
        return list(map(as_far_as_known, found, known))
    return found


def carry_on(store, scenario, state):
    rest = tuple(entry for _, entry in store.unplayed(scenario.script))
    running = simulation(replace(scenario, tasks=(), events=rest))
    running.clock.advance(store.facts().t)
    running.engine = Engine(scenario, state, store.history)
    running.act(Changes(commands=running.engine.unanswered(), robots=dict(state.robots)))
    running.on_changes = store.commit
    running.run()


@pytest.mark.parametrize("revision", revisions())
def test_a_database_of_each_released_schema_is_migrated_whole_and_its_work_is_finished(
    revision, database_url, open_store
):
    held = json.loads((DIRECTORY / f"{revision}.json").read_text("utf-8"))
    restore(revision, database_url)
    store, scenario = open_store(database_url), read_scenario(held.pop("scenario"))
    assert store.acquire()
    state = store.load()

    assert [json.loads(line) for _, line in store.trace()] == held.pop("trace")
    tasks = {task.name: store.task(task.name).task for task in store.tasks()}
    found = {"state": state, "tasks": tasks, "runs": store.runs(), "assignments": store.assignments()}
    assert as_far_as_known({key: plain(one) for key, one in (found | {"facts": store.facts()}).items()}, held) == held
    assert Counter(store.counts()) == Counter(task.state for task in tasks.values())
    assert store.task("next").request == {"name": "next"}
    assert state.runs and 0 < len(state.tasks) < len(tasks)

    carry_on(store, scenario, state)
    verdict = verify(scenario, [json.loads(line) for _, line in store.trace()], timing=False)
    assert (verdict.faults, verdict.unfinished, store.load().tasks) == ([], [], {})


def test_the_queries_in_the_manual_find_something(database_url):
    restore(revisions()[-1], database_url)
    manual = (Path(__file__).parents[2] / "docs" / "database.md").read_text("utf-8")
    found = [query(database_url, text) for text in re.findall("```sql\n(.*?)```", manual, re.DOTALL)]
    assert found and all(found)
