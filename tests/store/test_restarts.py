import json
import os
from collections import Counter
from random import Random

import pytest

from orchestrator.execution.engine import Engine
from orchestrator.model.events import Submitted
from orchestrator.verify import verify
from tests.random_scenarios import random_scenario
from tests.ring import ring, simulation

from .samples import exactly

SEEDS = range(int(os.environ.get("RESTART_SEEDS", "2")))


@pytest.mark.parametrize("seed", SEEDS)
def test_an_engine_rebuilt_from_the_database_at_random_points_carries_on(store, seed):
    rng, running = Random(seed), simulation(random_scenario(seed, faults=True), seed=seed, jitter=0.3)
    scenario, last = running.engine.scenario, {}

    def commit_and_perhaps_restart(changes):
        store.commit(changes)
        last.update(changes.tasks)
        if running.clock.now() == 0 or rng.random() < 0.15:
            assert store.acquire()
            state = store.load()
            assert exactly(state) == exactly(running.engine.state)
            running.engine = Engine(scenario, state, store.history)

    running.on_changes = commit_and_perhaps_restart
    lines = running.run()
    assert [json.loads(line) for _, line in store.trace()] == lines
    assert not verify(scenario, lines, timing=False).faults
    assert exactly({name: store.task(name).task for name in last}) == exactly(last)
    assert Counter(store.counts()) == Counter(task.state for task in last.values())


def test_tasks_keep_their_order_when_one_is_submitted_while_an_offer_is_being_judged(store):
    running = simulation(ring())
    engine = running.engine
    engine.offer(0.0, Submitted("offered", "F mop(c)"))
    outcome = running.planner.decide(engine.plan_request(0.0))
    engine.handle(1.0, Submitted("scripted", "F scan(c)"))
    store.commit(engine.drain())
    engine.adopt(2.0, outcome)
    while request := engine.plan_request(2.0):
        engine.adopt(2.0, running.planner.decide(request))
    store.commit(engine.drain())
    assert engine.state.tasks.keys() == {"offered", "scripted"}
    assert exactly(store.load()) == exactly(engine.state)
