"""Random formulas, and random traces that are physically possible, on a site so small that they often meet.

A trace is made from a list of nudges. Each makes one robot or team take its next step, or does nothing if there is
none to take. So the list can be damaged at will, and still gives a trace that only the formula can object to.
"""

from itertools import combinations

REGIONS = ["home", "a", "b"]  # no formula names `home`, where all begin
WORK = {"s1": "scan", "m1": "mop"}
CARRIERS = ["c1", "c2"]
SITE = {
    "format": 1,
    "regions": {name: {} for name in REGIONS},
    "lanes": [{"from": one, "to": other, "length": 1} for one, other in combinations(REGIONS, 2)],
    "robot_types": {name: {"actions": [name]} for name in ("scout", "cleaner", "carrier")},
    "object_types": ["box"],
    "behaviors": {
        "scan": {"needs": {"scout": 1}},
        "mop": {"needs": {"cleaner": 1}},
        "move": {"needs": {"carrier": 2}, "object": ["box"]},
    },
    "robots": {
        name: {"type": kind, "at": "home"}
        for name, kind in {"s1": "scout", "m1": "cleaner", "c1": "carrier", "c2": "carrier"}.items()
    },
    "objects": {"box1": {"type": "box", "at": "home"}},
}
ACTS = ["scan(a)", "scan(b)", "mop(a)", "mop(b)"] * 2 + ["move(box1, _, a)"]
PRESENCES = ["at(s1, a)", "at(s1, b)", "at(cleaner, a)", "at(m1, b)", "at(_, b)", "at(box1, b)"]


class Formulas:
    """Draws formulas, and their parts."""

    def __init__(self, random):
        self.random, self.pick = random, random.choice

    def any_task(self):
        return self.pick(["F ", "F ", f"{self.ban()} U ", ""]) + self.task(self.pick([1, 1, 2, 2, 3]))

    def ban_under_x(self):
        return f"F({self.atom()} & X {self.sequel(self.atom(), self.task(self.pick([0, 1])))})"

    def atom(self):
        return self.pick(self.pick([ACTS, ACTS, PRESENCES]))

    def ban(self):
        one, other = (self.pick(self.pick([ACTS, PRESENCES, PRESENCES])) for _ in range(2))
        return self.pick([f"!{one}"] * 4 + [f"(!{one} & !{other})", f"!({one} & {other})"])

    def standing(self, goal):
        here, ban = self.pick(PRESENCES), self.ban()
        left = self.pick([ban] * 6 + [here, f"({here} & {ban})", f"({here} | {ban})"])
        return self.pick([f"({left} U {goal})"] * 3 + [f"(G {ban} & F {goal})"])

    def sequel(self, goal, other):
        standing = self.standing(goal)
        return self.pick([standing, standing, f"({standing} & {other})", f"({standing} | {other})"])

    def task(self, depth):
        if depth == 0:
            atom = self.atom()
            return self.pick([atom] * 5 + [f"({atom} & {self.atom()})", f"({atom} & {self.ban()})", self.ban()])
        step, one, other = self.task(0), self.task(depth - 1), self.task(self.random.randrange(depth))
        plain = [f"F {one}", f"({one} & F {other})", f"({one} | {other})", f"({step} & X {one})", f"X {one}"]
        return self.pick(plain + [self.standing(one), f"({step} & X {self.sequel(one, other)})"] * 3)


def random_errand(random):
    """The nudges of a drive, perhaps with work at its end."""
    region = random.choice(["a", "b", "a", "b", "home"])
    if random.random() < 0.15:
        return [("carry", random.choice(CARRIERS), random.choice(REGIONS)) for _ in range(12)]
    robot = random.choice(list(WORK))
    work = random.choice([[], ["work", "work"], ["work", "work"], ["work", "work"], ["work"], ["work", "drop"]])
    return [(kind, robot, region) for kind in ["drive", "drive", *work]]


def random_nudges(random):
    nudges = []
    for _ in range(random.randint(3, 9)):
        for nudge in random_errand(random):
            # It may overtake other robots' nudges, so that runs and drives overlap.
            place = len(nudges)
            while place and nudges[place - 1][1] != nudge[1] and random.random() < 0.3:
                place -= 1
            nudges.insert(place, nudge)
    return nudges


def damaged(random, nudges):
    """With a detour, a step left out, two steps swapped, or an early end."""
    i = random.randint(0, len(nudges))
    before, rest = nudges[:i], nudges[i:]
    detour = [*before, *random_errand(random), *rest]
    return random.choice([detour, detour, before + rest[1:], before + rest[:2][::-1] + rest[2:], before])


class Fleet:
    """Turns nudges into the lines of a trace."""

    def __init__(self):
        self.lines, self.place, self.heading, self.runs = [], dict.fromkeys(SITE["robots"], "home"), {}, {}
        self.behind, self.leg = [], None  # the carrier that has yet to follow the other, and to where

    def log(self, event, **fields):
        self.lines.append({"t": 0, "event": event, **fields})

    def drive(self, robot, region):
        if robot not in self.runs:
            self._step(robot, region)

    def work(self, robot, _):
        if robot in self.runs:
            self.log("finished", run=self.runs.pop(robot)["run"])
        elif robot not in self.heading:
            self._start(robot, WORK[robot], None, [robot], self.place[robot])

    def drop(self, robot, _):
        if robot in self.runs:
            self.log("abandoned", run=self.runs.pop(robot)["run"], at=self.place[robot])

    def carry(self, robot, region):
        here = self.place[robot]
        if robot in self.heading or robot in self.behind:
            self.behind = [other for other in self.behind if other != robot]
            self._step(robot, self.leg)
        elif self.behind or any(other in self.heading for other in CARRIERS):
            return
        elif "team" not in self.runs:
            self._start("team", "move", "box1", CARRIERS, "b" if here == "a" else "a")
        elif here == self.runs["team"]["to"]:
            self.log("finished", run=self.runs.pop("team")["run"])
        elif region != here:
            self.behind, self.leg = [other for other in CARRIERS if other != robot], region
            self._step(robot, region)

    def _step(self, robot, region):
        if robot in self.heading:
            self.place[robot] = self.heading.pop(robot)
            self.log("arrived", robot=robot, at=self.place[robot])
        elif region != self.place[robot]:
            self.heading[robot] = region
            self.log("departed", robot=robot, **{"from": self.place[robot], "to": region})

    def _start(self, key, behavior, item, robots, destination):
        team = {robot: SITE["robots"][robot]["type"] for robot in robots}
        ends = {"from": self.place[robots[0]], "to": destination}
        self.log("started", run=f"r{len(self.lines)}", behavior=behavior, object=item, **ends, team=team)
        self.runs[key] = self.lines[-1]


def trace_of(formula, nudges):
    """Task t1 is released before anything moves, and completed at the end whatever has happened."""
    fleet = Fleet()
    fleet.log("submitted", task="t1", formula=formula)
    fleet.log("released", task="t1")
    for kind, robot, region in nudges:
        getattr(fleet, kind)(robot, region)
    fleet.log("completed", task="t1")
    return fleet.lines
