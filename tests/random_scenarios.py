"""Seeded random scenarios: small sites, mixed fleets, formulas from the whole grammar and, on request, faults."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from random import Random
from typing import Any

from orchestrator.model.atoms import spell

Document = dict[str, Any]
Tree = str | tuple[Any, ...]
"""A formula before it is spelled: an atom's text, or an operator and its operands."""

SPELLINGS = {
    "!": ["!", "not ", "¬"],
    "F": ["F ", "eventually ", "<>", "◇"],
    "G": ["G ", "always ", "[]", "□"],
    "X": ["X ", "next ", "○"],
    "U": ["U", "until"],
    "&": ["&", "&&", "and", "∧"],
    "|": ["|", "||", "or", "∨"],
    "->": ["->", "→"],
}
BINDING = {"->": 1, "|": 2, "&": 3, "U": 4, "!": 5, "F": 5, "G": 5, "X": 5}
AWKWARD_NAMES = ["Floor 2", "7-East", "Gänge", "Xray", "FV_1", "bay.3", "no"]
ROBOT_TYPES = {"carrier": ["carry"], "cleaner": ["clean"], "scout": ["scan"], "handy": ["carry", "clean", "scan"]}


@dataclass(frozen=True)
class Pool:
    """The atoms, as text, that formulas are drawn from. A small pool makes tasks share runs and conflict."""

    acts: tuple[str, ...]
    goals: tuple[str, ...]  # presence atoms to reach
    bans: tuple[str, ...]  # presence atoms to avoid


def random_scenario(seed: int, faults: bool = False) -> Document:
    """A scenario document. With `faults` it is the same scenario, with outside events added that mostly clear."""
    rng = Random(seed)
    document: Document = {"format": 1, **_site(rng)}
    document |= _fleet(rng, document)
    pool = random_pool(rng, document)
    document |= _tasks(rng, pool)
    if rng.random() < 0.15:
        document["rules"] = {"rule1": random_rule(rng, pool)}
    if rng.random() < 0.2:
        _add_template(rng, document, pool)
    for _ in range(rng.randint(1, 4) if faults else 0):
        document["events"] += _fault(rng, document)
    document["events"].sort(key=lambda event: event["t"])
    return document


def random_formula(rng: Random, pool: Pool, depth: int = 2) -> str:
    """A task that the language allows, in a random spelling. Most can be done; some contradict themselves."""
    return _text(rng, _task(rng, pool, depth))


def random_rule(rng: Random, pool: Pool) -> str:
    return _text(rng, ("G", _prohibition(rng, pool)))


def random_pool(rng: Random, document: Document) -> Pool:
    """A few atoms over a scenario document's own names."""
    regions = list(document["regions"])
    busy = rng.sample(regions, min(len(regions), 4))
    acts = [_act(rng, document, busy) for _ in range(rng.randint(5, 8))]
    robots = [*document["robots"], *(robot["type"] for robot in document["robots"].values()), None]  # None: any robot
    objects = [*document.get("objects", {}), *document.get("object_types", [])]
    goals = [_call("at", rng.choice(robots + objects[:1]), rng.choice(regions)) for _ in range(2)]
    bans = [_call("at", rng.choice(robots + objects), rng.choice(regions)) for _ in range(3)]
    return Pool(tuple(dict.fromkeys(acts)), tuple(goals), (*bans, *goals[:1]))


def _call(*names: str | None) -> str:
    head, *arguments = ("_" if name is None else spell(name) for name in names)
    return f"{head}({', '.join(arguments)})"


def _act(rng: Random, document: Document, regions: list[str]) -> str:
    name, behavior = rng.choice(list(document["behaviors"].items()))
    here, there = rng.sample(regions, 2)
    fitting = [key for key, item in document.get("objects", {}).items() if item["type"] in behavior.get("object", [])]
    if not fitting:
        return _call(name, here, there) if rng.random() < 0.15 else _call(name, here)
    item = rng.choice(fitting)
    home = document["objects"][item]["at"]
    shapes = [(None, there), (None, home), (home, there), (home,), (here, there)]
    return _call(name, item, *rng.choices(shapes, [12, 4, 4, 2, 0.5])[0])


def _site(rng: Random) -> Document:
    names = list("abcdefghij"[: rng.randint(4, 10)])
    if rng.random() < 0.15:
        names[:2] = rng.sample(AWKWARD_NAMES, 2)
    spots = rng.sample(list(itertools.product(range(0, 25, 5), repeat=2)), len(names))
    regions = {name: {"x": x, "y": y} for name, (x, y) in zip(names, spots, strict=True)}
    lanes = _lanes(rng, names)
    for lane in lanes:
        if rng.random() < 0.15:
            lane["length"] = rng.choice([2, 10, 10, 30])
    return {"regions": regions, "lanes": lanes}


def _lanes(rng: Random, names: list[str]) -> list[Document]:
    """A ring, sometimes a second one behind a bottleneck, and spurs. A one-way spur is a dead end."""
    size = rng.randint(3, len(names))
    ring, rest = names[:size], names[size:]
    lanes: list[Document] = [{"from": a, "to": b} for a, b in itertools.pairwise([*ring, ring[0]])]
    if rng.random() < 0.2:
        for lane in rng.sample(lanes, rng.randint(1, size)):
            lane["one_way"] = True
    if size > 4 and rng.random() < 0.4:
        lanes.append({"from": ring[0], "to": ring[size // 2]})
    if len(rest) >= 3 and rng.random() < 0.4:
        lanes += [{"from": a, "to": b} for a, b in itertools.pairwise([rng.choice(ring), *rest[:3], rest[0]])]
        rest = rest[3:]
    lanes += [{"from": rng.choice(names[: names.index(spur)]), "to": spur} for spur in rest]
    if rest and rng.random() < 0.12:
        lanes[-1]["one_way"] = True
    return lanes


def mainland(document: Document) -> list[str]:
    """The regions that a robot can leave."""
    lanes = document["lanes"]
    exits = {lane["from"] for lane in lanes} | {lane["to"] for lane in lanes if not lane.get("one_way")}
    return [region for region in document["regions"] if region in exits]


def _fleet(rng: Random, document: Document) -> Document:
    regions = mainland(document)
    types = ["carrier", "handy", rng.choice(["cleaner", "scout", "handy"])]
    types += rng.choices(list(ROBOT_TYPES), k=rng.randint(0, 4))
    kinds = ["box", *rng.choices(["box", "cart"], k=rng.randint(0, 2))]
    speeds = [0.5, 1, 1, 1.5, 2]
    return {
        "robot_types": {name: {"actions": [*can], "speed": rng.choice(speeds)} for name, can in ROBOT_TYPES.items()},
        "object_types": ["box", "cart"],
        "behaviors": _behaviors(rng),
        "robots": {f"r{n}": {"type": kind, "at": rng.choice(regions)} for n, kind in enumerate(types, 1)},
        "objects": {f"o{n}": {"type": kind, "at": rng.choice(regions)} for n, kind in enumerate(kinds, 1)},
    }


def _behaviors(rng: Random) -> Document:
    behaviors: Document = {
        "move": {"needs": {"carry": rng.randint(1, 2)}, "object": ["box", "cart"]},
        "inspect": {"needs": {"scan": 1}, "object": ["box"]},
        "scan": {"needs": {"scan": 1}},
        "mop": {"needs": {"clean": 1}},
        "lift": {"needs": {"carry": 1, "clean": 1}},
    }
    for behavior in behaviors.values():
        behavior["seconds"] = rng.choice([0, 2, 4, 5, 7.5, 10, 10, 15, 20, 30])
        behavior |= {flag: False for flag in ("shared", "interruptible") if rng.random() < 0.12}
    return behaviors


def _tasks(rng: Random, pool: Pool) -> Document:
    tasks: Document = {}
    events = []
    times = [0, 0, 0, *(rng.randint(1, 90) for _ in range(2)), round(rng.uniform(0, 40), 1)]
    for number in range(1, rng.randint(1, 5) + 1):
        task: Document = {"formula": random_formula(rng, pool, rng.choice([1, 1, 2, 2, 3]))}
        if rng.random() < 0.25:
            task["priority"] = rng.choice([0.5, 2, 10])
        if rng.random() < 0.2:
            task["deadline"] = rng.choice([20, 60, 200])
        if t := rng.choice(times):
            events.append({"t": t, "event": "submitted", "task": f"t{number}", **task})
        else:
            tasks[f"t{number}"] = task if len(task) > 1 else task["formula"]
    return {"tasks": tasks, "events": events}


def _add_template(rng: Random, document: Document, pool: Pool) -> None:
    formulas = [
        "F move($object, $at, $goal)",
        "F(move($object, _, $goal) & F mop($at))",
        "F move($object, $at, $goal) & !at(scout, $at) U mop($at)",
        f"seq({rng.choice(pool.acts)}, move($object, _, $goal))",
    ]
    document["templates"] = {"fetch": {"trigger": "cart", "formula": rng.choice(formulas)}}
    for number in range(rng.randint(1, 2)):
        at, goal = rng.sample(mainland(document), 2)
        appeared = {"event": "object_appeared", "object": f"n{number}", "type": "cart", "at": at}
        document["events"].append({"t": rng.randint(0, 60), **appeared, "with": {"goal": goal}})


def _fault(rng: Random, document: Document) -> list[Document]:
    """One outside event and, where it has one, the later event that clears it."""
    t = rng.choice([rng.randint(0, 30), rng.randint(0, 120), round(rng.uniform(0, 60), 2)])
    robot = {"robot": rng.choice(list(document["robots"]))}
    at = {"at": rng.choice(mainland(document))}
    lane = {key: value for key, value in rng.choice(document["lanes"]).items() if key in ("from", "to")}
    name, item = rng.choice(list(document["objects"].items()))
    guest = {"robot": f"j{len(document['events'])}"}
    joined = ("robot_joined", guest | at | {"type": rng.choice(list(ROBOT_TYPES))})
    moved = ("object_moved", {"object": name} | at)
    tasks = [*document["tasks"], *(event["task"] for event in document["events"] if event["event"] == "submitted")]
    stories = [
        (8, [("robot_failed", robot), ("robot_recovered", robot | at)]),
        (3, [("robot_paused", robot), ("robot_unpaused", robot)]),
        (4, [("lane_closed", lane), ("lane_opened", lane)]),
        (2, [("robot_moved", robot | at)]),
        (1, [joined]),
        (2, [joined, ("robot_left", guest)]),
        (3, [moved, ("object_moved", {"object": name, "at": item["at"]})]),
        (0.7, [moved]),
        (0.3, [("object_removed", {"object": name})]),
        (4, [("cancelled", {"task": rng.choice(tasks)})]),
    ]
    _, story = rng.choices(stories, [weight for weight, _ in stories])[0]
    times = [t, round(t + rng.choice([0.5, 3, 10, 25, 80]), 2)]
    return [{"t": when, "event": kind, **fields} for when, (kind, fields) in zip(times, story, strict=False)]


def _task(rng: Random, pool: Pool, depth: int) -> Tree:
    """What is asked from some moment on. It seldom needs anything to be true at that very moment."""

    def task() -> Tree:
        return _task(rng, pool, depth - 1)

    def step() -> Tree:
        return _step(rng, pool, depth - 1)

    if depth <= 0:
        return "F", step()
    shapes = [
        (20, lambda: ("F", step())),
        (14, lambda: ("U", _prohibition(rng, pool), step())),
        (3, lambda: ("U", _left_side(rng, pool, depth), step())),
        (5, lambda: _crossing(rng, pool, depth)),
        (10, lambda: ("seq", *(_step(rng, pool, 0) for _ in range(rng.randint(1, 2))), step())),
        (16, lambda: ("&", task(), task())),
        (9, lambda: ("|", task(), task())),
        (8, lambda: ("&", task(), ("G", _prohibition(rng, pool)))),
        (2, lambda: ("->", rng.choice(pool.acts + pool.goals), task())),
        (1, lambda: ("->", ("F", rng.choice(pool.acts)), task())),
        (1, lambda: ("X", task())),
        (1, lambda: ("F", task())),
        (1, lambda: ("U", _prohibition(rng, pool), task())),
        (1, lambda: rng.choice([("&", "true", task()), ("|", "false", task())])),
        (1, step),
        (0.5, lambda: rng.choice(["true", "false", _prohibition(rng, pool), ("G", _prohibition(rng, pool))])),
    ]
    return rng.choices([make for _, make in shapes], [weight for weight, _ in shapes])[0]()


def _step(rng: Random, pool: Pool, depth: int) -> Tree:
    """What is true at one moment, and what is to follow from it."""
    first, second = rng.sample(pool.acts, 2) if len(pool.acts) > 1 else pool.acts * 2
    goal = rng.choice(pool.goals)
    moments = [first, goal, ("&", first, second), ("|", first, second), ("&", first, goal), ("|", first, goal)]
    step: Tree = rng.choices(moments, [76, 10, 4, 6, 2, 2])[0]
    if rng.random() < 0.18:
        step = "&", step, _prohibition(rng, pool, spare=first)
    if depth > 0 and rng.random() < 0.8:
        rest = _task(rng, pool, depth - 1)
        sequels = [rest, ("X", rest), ("X", second), ("G", ("!", second)), ("X", _standing(rng, pool, rest))]
        step = "&", step, rng.choices(sequels, [12, 4, 2, 1, 5])[0]
    elif rng.random() < 0.08:
        step = "&", step, ("X", _standing(rng, pool, ("F", second)))
    return step


def _standing(rng: Random, pool: Pool, rest: Tree) -> Tree:
    """What stands right under an X: a standing prohibition, alone or under `&` and `|`."""

    def until() -> Tree:
        return "U", _prohibition(rng, pool), rng.choice(pool.acts * 2 + pool.goals)

    always, act = ("G", _prohibition(rng, pool)), rng.choice(pool.acts)
    shapes = [until(), always, ("&", always, rest), ("&", act, until()), ("|", until(), until()), ("|", until(), act)]
    return rng.choices(shapes, [8, 2, 3, 2, 2, 1])[0]


def _crossing(rng: Random, pool: Pool, depth: int) -> Tree:
    """An until with a presence on both sides, which ends as someone enters or leaves a region."""
    here, there = rng.sample(pool.goals, 2)
    away, ban, rest = ("!", here), _prohibition(rng, pool), _task(rng, pool, depth - 2)
    onward, stays = ("U", away, there), ("U", here, rng.choice(pool.acts))
    then = rng.choice([rest, ban, ("G", ban), ("X", rest), ("X", onward), ("X", ("G", away)), stays])
    shapes = [
        ("U", away, ("&", here, then)),
        ("U", away, ("U", here, onward)),
        ("U", away, ("|", here, there)),
        ("F", ("&", here, ("U", here, rng.choice([away, onward, ("G", away), ("&", away, rest), ("&", away, ban)])))),
        ("F", ("&", here, stays)),
    ]
    return rng.choices(shapes, [6, 2, 1, 4, 2])[0]


def _left_side(rng: Random, pool: Pool, depth: int) -> Tree:
    """The left of an until that is more than a prohibition."""
    act, goal, ban = rng.choice(pool.acts), rng.choice(pool.goals), _prohibition(rng, pool)
    task = _task(rng, pool, depth - 2)
    return rng.choice(["true", "false", act, goal, task, ("|", ban, goal), ("|", ban, task), ("X", ban), ("G", ban)])


def _prohibition(rng: Random, pool: Pool, spare: str | None = None) -> Tree:
    atoms = [atom for atom in pool.acts if atom != spare] + [*pool.bans] * 2
    a, b, c = (("!", rng.choice(atoms)) for _ in range(3))
    shapes = [a, ("&", a, b), ("|", a, b), ("|", a, ("|", b, c)), ("&", a, ("|", b, c)), ("|", a, ("&", b, c))]
    return rng.choices(shapes, [62, 12, 18, 3, 3, 2])[0]


def _negated(tree: Tree) -> Tree:
    return tree[1] if tree[0] == "!" else ("!", tree)


def _has_until(tree: Tree) -> bool:
    return not isinstance(tree, str) and (tree[0] == "U" or any(map(_has_until, tree[1:])))


def _disguised(rng: Random, tree: Tree) -> Tree:
    """The same formula, now and then written through negation. An until never stands under one."""
    if _has_until(tree):
        return tree
    if rng.random() < 0.02:
        return "!", ("!", tree)
    duals = {"&": "|", "|": "&", "G": "F", "F": "G", "X": "X"}
    if isinstance(tree, str) or tree[0] not in duals:
        return tree
    if rng.random() < (0.3 if tree[0] == "G" or tree[1][0] == "!" else 0.02):
        if tree[0] == "|" and rng.random() < 0.4:
            return "->", _negated(tree[1]), tree[2]
        return "!", (duals[tree[0]], *map(_negated, tree[1:]))
    return tree


def _text(rng: Random, tree: Tree) -> str:
    variety = rng.choice([0, 0, 0.5])

    def write(tree: Tree, context: int) -> str:
        tree = _disguised(rng, tree)
        if isinstance(tree, str):
            return tree
        operator, *operands = tree
        if operator == "seq":
            return f"seq({', '.join(write(operand, 0) for operand in operands)})"
        sign = rng.choice(SPELLINGS[operator]) if rng.random() < variety else SPELLINGS[operator][0]
        binding = BINDING[operator]
        if len(operands) == 1:
            return sign + write(operands[0], binding)
        text = f"{write(operands[0], binding + (operator in ('U', '->')))} {sign} {write(operands[1], binding)}"
        return f"({text})" if binding < context or rng.random() < 0.05 else text

    return write(tree, 0)
