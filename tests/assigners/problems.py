"""Problems to hand straight to an assigner."""

from random import Random

from orchestrator.execution.engine import Engine
from orchestrator.planning.planner import Planner
from orchestrator.planning.problem import Problem
from orchestrator.scenario import read_scenario
from tests.ring import registry


def assign(name, problem, budget):
    return registry().assigner(name).assign(problem, budget)


def problem_of(document):
    """The problem of the initial tasks, with no plan in force."""
    scenario = read_scenario(document)
    engine = Engine(scenario)
    for task in scenario.tasks:
        engine.handle(0.0, task)
    planner, request = (
        Planner(scenario, registry().translator("direct"), registry().assigner("tbcn")),
        engine.plan_request(0.0),
    )
    request.state.tasks |= planner.decide(request).tasks
    return Problem(planner.world, request.state, 0.0)


def total_duration(trace):
    return sum(task.duration for task in trace.summary.tasks.values())


def workshop(skills, steps, orders):
    """One task in one region. `skills`: each robot's actions. `steps`: name: (needs, seconds)."""
    clauses = [*(f"F {name}(shop)" for name in steps), *(f"!{b}(shop) U {a}(shop)" for a, b in orders)]
    return {
        "format": 1,
        "regions": {"shop": {}},
        "robot_types": {f"kind{i}": {"actions": list(actions)} for i, actions in enumerate(skills)},
        "behaviors": {name: {"needs": needs, "seconds": seconds} for name, (needs, seconds) in steps.items()},
        "robots": {f"r{i}": {"type": f"kind{i}", "at": "shop"} for i in range(len(skills))},
        "tasks": {"all": " & ".join(clauses)},
    }


def job_shop(jobs, machines, seed):
    random, steps, orders = Random(seed), {}, []
    for job in range(jobs):
        for step, machine in enumerate(random.sample(range(machines), machines)):
            steps[f"j{job}s{step}"] = {f"m{machine}": 1}, random.randint(1, 99)
            orders += [(f"j{job}s{step - 1}", f"j{job}s{step}")] if step else []
    return workshop([[f"m{machine}"] for machine in range(machines)], steps, orders)


def perfect_packing():
    """Two like robots, and runs that fill exactly 60 s of each only if the longest do not all go first."""
    seconds = [13, 13, 11, 11, 11, 9, 9, 9, 9, 9, 8, 8]
    return workshop([["work"], ["work"]], {f"step{i}": ({"work": 1}, s) for i, s in enumerate(seconds)}, [])
