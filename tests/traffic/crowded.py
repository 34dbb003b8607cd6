"""Seeded scenarios of up to 9 regions and 5 robots, and where a trace of one disagrees with the exhaustive search."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from random import Random

from orchestrator.verify import verify
from tests.random_scenarios import Document
from tests.ring import Trace
from tests.traffic.exhaustive import Answer, Fleet, Presence, Run, Step, Task, Verdict, decide, decide_among_others

ACTIONS = {"carrier": ["carry"], "scout": ["scan"], "handy": ["carry", "scan"]}
NEEDS = {"scan": ("scan", 1), "sweep": ("carry", 1), "lift": ("carry", 2), "fetch": ("carry", 1), "haul": ("carry", 2)}
CARRIES = ("fetch", "haul")
ENDS = {Verdict.POSSIBLE: ["completed"], Verdict.IMPOSSIBLE: ["rejected"], Verdict.OPEN: ["completed", "rejected"]}


@dataclass
class Puzzle:
    """A scenario document, with its tasks and rules in the form that the search reads."""

    document: Document
    tasks: dict[str, Task]
    rules: list[Presence]

    @cached_property
    def answers(self) -> dict[str, Answer]:
        fleet, judge = Fleet(self.document, self.rules), decide if len(self.tasks) == 1 else decide_among_others
        return {name: judge(fleet, task) for name, task in self.tasks.items()}

    def disagreements(self, trace: Trace) -> Iterator[str]:
        yield from map(str, verify(trace.scenario, trace.lines).faults)
        for name, (verdict, _) in self.answers.items():
            state, reason = trace.state(name), trace.summary.tasks[name].reason
            if state not in ENDS[verdict]:
                yield f"{name} is {verdict.value}, but {state}" + (f": {reason}" if reason else "")
            elif state == "rejected" and not self._names_a_cause(reason):
                yield f"the reason for {name} names no region, lane, zone or robot: {reason}"

    def _names_a_cause(self, reason: str) -> bool:
        """A run's own atom names a region, so that does not count."""
        words = re.findall(r"\w+", re.sub(rf"({'|'.join(NEEDS)})\(.*?\)", "", reason))
        return any(word in self.document.get(key, ()) for word in words for key in ("regions", "zones", "robots"))


def random_puzzle(seed: int) -> Puzzle:
    rng = Random(f"crowded/{seed}")
    teams = rng.random() < 0.3
    document = {"format": 1, **_site(rng, wide=rng.choice([0.6, 0.85] if teams else [0, 0, 0.2]))}
    document |= _fleet(rng, document, teams)
    fleet = Fleet(document)
    drawn = [_presence(rng, document) for _ in range(rng.choice([0, 0, 0, 0, 1, 2]))]
    rules = [rule for rule in drawn if not fleet.shows(fleet.start, rule)]
    document["rules"] = {f"rule{number}": f"G !{_text((rule,))}" for number, rule in enumerate(rules, 1)}
    tasks = {f"t{number + 1}": _task(rng, document) for number in range(rng.choice([1, 1, 1, 2, 3]))}
    document["events"] = [
        {"t": t, "event": "submitted", "task": name, "formula": formula(task)}
        | ({"robots": list(task.robots)} if task.robots else {})
        for t, (name, task) in zip([0, *sorted(rng.choices([0, 0, 3, 12, 40], k=2))], tasks.items(), strict=False)
    ]
    return Puzzle(document, tasks, rules)


def formula(task: Task) -> str:
    first, *rest = map(_text, task.steps)
    if task.held:
        post = next(presence for presence in task.steps[0] if presence.who == task.held)
        return f"F({first} & {_text((post,))} U {rest[0]})"
    if all(isinstance(step, Run) for step in task.steps) and rest:
        text = f"seq({', '.join([first, *rest])})"
    else:
        text = f"F({' & F('.join([first, *rest])}{')' * len(task.steps)}"
    if not task.ban:
        return text
    return f"{text} & G !{_text((task.ban,))}" if rest else f"!{_text((task.ban,))} U {first}"


def _text(step: Step) -> str:
    if isinstance(step, Run):
        return f"{step.behavior}({', '.join(filter(None, step[1:]))})"
    return " & ".join(f"at({who}, {region})" for who, region in step)


def _site(rng: Random, wide: float) -> Document:
    """`wide` is the share of regions and lanes that hold two."""
    names = [f"p{number + 1}" for number in range(rng.choice([3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9]))]
    regions = {name: {"capacity": 2} if rng.random() < wide else {} for name in names}
    lanes = _lanes(rng, names)
    for lane in lanes:
        lane["length"] = rng.choice([2, 5, 5, 10, 25])
        chances = [(wide, "capacity", 2), (0.05, "only", rng.sample(list(ACTIONS), 2)), (0.05, "speed_limit", 0.5)]
        lane |= {key: value for chance, key, value in chances if rng.random() < chance}
    zones = {f"z{number + 1}": _zone(rng, names, lanes, wide) for number in range(rng.choice([0, 0, 0, 1, 1, 2]))}
    return {"capacity": {"regions": 1, "lanes": 1}, "regions": regions, "lanes": lanes, "zones": zones}


def _lanes(rng: Random, names: list[str]) -> list[Document]:
    """A corridor or a ring, with branches and dead ends, and now and then a short cut."""
    spine = names[: rng.randint(3, len(names))]
    is_ring = rng.random() < 0.5
    pairs = list(pairwise(spine + spine[:is_ring]))
    one_way = set(rng.sample(pairs, rng.randint(1, len(pairs))) if is_ring and rng.random() < 0.4 else ())
    pairs += [(rng.choice(names[:number]), names[number]) for number in range(len(spine), len(names))]
    a, b = rng.sample(names, 2)
    if rng.random() < 0.25 and not {(a, b), (b, a)} & set(pairs):
        pairs.append((a, b))
    if rng.random() < 0.15:
        one_way.add(rng.choice(pairs))
    return [{"from": a, "to": b} | ({"one_way": True} if (a, b) in one_way else {}) for a, b in pairs]


def _zone(rng: Random, names: list[str], lanes: list[Document], wide: float) -> Document:
    regions, crossing = rng.choice([(2, 0), (0, 2), (1, 1), (3, 0)])
    return {
        "regions": rng.sample(names, regions),
        "lanes": [[lane["from"], lane["to"]] for lane in rng.sample(lanes, crossing)],
        "capacity": 2 if regions == 3 or rng.random() < wide else 1,
    }


def _fleet(rng: Random, site: Document, teams: bool) -> Document:
    """As many robots as find room, of those drawn. Its behaviours are those that they can do."""
    robots: Document = {}
    size = len(site["regions"])
    most = 4 if teams and size > 6 else size - (not teams)  # five on a large, wide site take the search a minute
    for number in range(min(rng.choice([2, 3, 3, 4, 4, 5]), most)):
        kind = rng.choice(["carrier", "handy"] if teams and number < 2 else list(ACTIONS))
        empty = Fleet(site | {"robots": robots})
        if free := [region for region in site["regions"] if empty.fits((*empty.start, region))]:
            robots[f"r{len(robots) + 1}"] = {"type": kind, "at": rng.choice(free)}
    able = [action for robot in robots.values() for action in ACTIONS[robot["type"]]]
    return {
        "robot_types": {kind: {"actions": can, "speed": rng.choice([0.5, 1, 1, 2])} for kind, can in ACTIONS.items()},
        "behaviors": {
            name: {"needs": {action: size}, "seconds": rng.choice([0, 4, 10, 60]), "shared": rng.random() < 0.5}
            for name, (action, size) in NEEDS.items()
            if able.count(action) >= size and (teams or size == 1)
        },
        "robots": robots,
    }


def _task(rng: Random, document: Document) -> Task:
    def run(stationary: bool = False) -> Run:
        names = [name for name in document["behaviors"] if not (stationary and name in CARRIES)]
        (name,) = rng.choices(names, [NEEDS[name][1] * (1 + (name in CARRIES)) for name in names])
        return Run(name, *rng.sample(list(document["regions"]), 1 + (name in CARRIES)))

    def together(most: int) -> tuple[Presence, ...]:
        robots = rng.sample(list(document["robots"]), min(most, len(document["robots"]), len(document["regions"])))
        return tuple(map(Presence, robots, rng.sample(list(document["regions"]), len(robots))))

    def staffed() -> Task:
        action, size = NEEDS[(step := run()).behavior]
        able = [name for name, robot in document["robots"].items() if action in ACTIONS[robot["type"]]]
        return Task((step,), robots=tuple(rng.sample(able, size)))

    def guarded() -> Task:
        posts = together(rng.randint(1, 2))
        return Task((posts, run(stationary=True)), held=posts[0].who)

    shapes = [
        (4, lambda: Task((run(),))),
        (3, staffed),
        (1, lambda: Task(((_presence(rng, document),),))),
        (4, lambda: Task((together(rng.choice([1, 2, 2, 3, 5])),))),
        (3, lambda: Task(tuple(run() for _ in range(rng.randint(2, 3))))),
        (1, lambda: Task((together(1), together(rng.randint(1, 2))))),
        (3, lambda: Task((run(),), ban=_presence(rng, document))),
        (1, lambda: Task((run(), run()), ban=_presence(rng, document))),
        (2, guarded),
    ]
    return rng.choices([make for _, make in shapes], [weight for weight, _ in shapes])[0]()


def _presence(rng: Random, document: Document) -> Presence:
    name, robot = rng.choice(list(document["robots"].items()))
    return Presence(rng.choice([name, name, robot["type"], robot["type"], "_"]), rng.choice(list(document["regions"])))
