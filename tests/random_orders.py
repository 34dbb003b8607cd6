"""Seeded random scenarios with everyday orders: loads, named robots, urgent tasks, live rules and the alarm."""

from __future__ import annotations

from random import Random

from orchestrator.model.atoms import spell
from tests.random_scenarios import Document, Pool, mainland, random_formula, random_pool, random_rule, random_scenario


def random_orders(seed: int, faults: bool = False) -> Document:
    """`random_scenario` of the same seed, with orders on top. Every rule that it adds is lifted, and alarms clear.

    Its scripted confirmations come at random times, so it takes a person to see it to its end.
    """
    document, rng = random_scenario(seed, faults), Random(f"orders/{seed}")
    _equip(rng, document)
    pool = random_pool(rng, document)
    for number in range(1, rng.randint(1, 4) + 1):
        task = {"task": f"d{number}", "formula": _errand(rng, document, pool)}
        document["events"].append({"t": rng.choice([0, 0, _moment(rng)]), "event": "submitted", **task})
    document["tasks"] = {
        name: {"formula": task} if isinstance(task, str) else task for name, task in document["tasks"].items()
    }
    for task in [*document["tasks"].values(), *_submissions(document)]:
        task |= _terms(rng, document)
    for _ in range(rng.randint(0, 4)):
        document["events"] += _order(rng, document, pool)
    document["events"].sort(key=lambda event: event["t"])
    return document


def _equip(rng: Random, document: Document) -> None:
    behaviors = document["behaviors"]
    behaviors["ferry"] = {
        "needs": rng.choice([{"carry": 1}, {"carry": 1}, {"carry": 2}]),
        "seconds": rng.choice([0, 3]),
    }
    for name, behavior in behaviors.items():
        if rng.random() < (0.85 if name in ("move", "ferry") else 0.2):
            behavior["unload"] = rng.choice([0, 2, 5, 5, 12.5])
        if rng.random() < 0.2:
            behavior["confirm"] = True
    if rng.random() < 0.4:
        document["patience"] = rng.choice([0, 0, 5, 20, 60])
    for region in rng.sample(list(document["regions"]), rng.choice([0, 1, 1, 2, 3])):
        document["regions"][region]["parking"] = True


def _errand(rng: Random, document: Document, pool: Pool) -> str:
    """Mostly what a site asks for all day, so that loads are often aboard."""
    here, there, further = map(spell, rng.sample(mainland(document), 3))
    item, kind = rng.choice(list(document["objects"])), rng.choice(list(document["robots"].values()))["type"]
    shapes = [
        (8, f"F move({item}, _, {there})"),
        (5, f"F ferry({here}, {there})"),
        (1, f"F ferry({here})"),
        (3, f"F {rng.choice(['mop', 'scan', 'lift'])}({here})"),
        (2, f"F {rng.choice(['mop', 'scan', 'lift'])}({here}, {there})"),
        (2, f"seq(move({item}, _, {there}), move({item}, {there}, {further}))"),
        (2, f"seq(ferry({here}, {there}), scan({further}))"),
        (2, f"F mop({here}) & F scan({there})"),
        (2, f"F(at({kind}, {here}) & F at({kind}, {there}))"),
        (1, f"F(at(_, {here}) & F scan({there}))"),
        (1, f"F(at({kind}, {here}) & at({kind}, {here}) U scan({there}))"),
        # A carrier stands guard from one run to the next, which gives an outside event time to break the task.
        (2, f"F(scan({there}) & !mop({further}) & at({rng.choice(['r1', 'carrier'])}, {here}) U mop({further}))"),
        (3, random_formula(rng, pool, 1)),
    ]
    return rng.choices([text for _, text in shapes], [weight for weight, _ in shapes])[0]


def _terms(rng: Random, document: Document) -> Document:
    names = [*document["robots"], *dict.fromkeys(robot["type"] for robot in document["robots"].values())]
    staff = rng.sample(names, rng.randint(1, 3)) + rng.choice([[], ["handy"], ["handy", "carrier"]])
    chances = [
        (0.25, {"robots": list(dict.fromkeys(staff))}),
        (0.2, {"same_robot": True}),
        (0.15, {"not_before": rng.choice([0, 5, 17.5, 60, 150])}),
        (0.15, {"deadline": rng.choice([20, 60, 200])}),
        (0.25, {"preempt": True, "priority": rng.choice([1, 5, 5, 100])}),
    ]
    return {key: value for chance, terms in chances if rng.random() < chance for key, value in terms.items()}


def _order(rng: Random, document: Document, pool: Pool) -> list[Document]:
    """One outside event and, where it has one, the later event that undoes it. Some will not apply."""
    robot, at = {"robot": rng.choice(list(document["robots"]))}, rng.choice(mainland(document))
    task = {"task": rng.choice([*document["tasks"], *(event["task"] for event in _submissions(document))])}
    rule, standing = {"rule": rng.choice(["spill", "works", "visit"])}, {"rule": "rule1"}
    keep_out = f"G !at({rng.choice(['_', 'carrier', 'handy', 'box', robot['robot']])}, {spell(at)})"
    formula = {"formula": rng.choice([keep_out, random_rule(rng, pool)])}
    changes = [
        {"priority": rng.choice([0.5, 50])},
        {"deadline": rng.choice([None, 30])},
        {"preempt": rng.random() < 0.7},
    ]
    change = {key: value for one in rng.sample(changes, rng.randint(1, 3)) for key, value in one.items()}
    has_rule = "rules" in document
    stories = [
        (6, [("rule_added", rule | formula), ("rule_removed", rule)]),
        (8 * has_rule, [("rule_removed", standing)]),
        (4 * has_rule, [("rule_removed", standing), ("rule_added", standing | formula), ("rule_removed", standing)]),
        (4, [("alarm_raised", {}), ("alarm_cleared", {})]),
        (4, [("changed", task | change)]),
        (2, [("cancelled", task)]),
        (1, [("retried", task)]),
        (1, [("confirmed", robot)]),
        (1, [("robot_unloaded", robot | {"at": at})]),
    ]
    _, story = rng.choices(stories, [weight for weight, _ in stories])[0]
    t, lasts = _moment(rng), rng.choice([0, 0.5, 3, 10, 25, 80])
    return [{"t": round(t + step * lasts, 2), "event": kind, **fields} for step, (kind, fields) in enumerate(story)]


def _moment(rng: Random) -> float:
    return rng.choice([rng.randint(0, 30), rng.randint(0, 120), round(rng.uniform(0, 60), 2)])


def _submissions(document: Document) -> list[Document]:
    return [event for event in document["events"] if event["event"] == "submitted"]
