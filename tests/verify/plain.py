"""The meaning of a task, worked out position by position with no regard for speed, to hold `verify` against.

It knows no excuses. So the trace must start with the release, have no outside event, and begin with nobody in a region
that the formula forbids.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

from orchestrator.logic.formula import Always, And, Constant, Literal, Next, Or, Until, is_prohibition, walk
from orchestrator.model.atoms import ANY_ROBOT, Act, At


class Run(NamedTuple):
    """A run, known by the position of its start."""

    start: int
    act: Act


class Stay(NamedTuple):
    """A robot or object that is in a region, or on its way there."""

    who: str
    region: str


class Moment(NamedTuple):
    """What is so after one line."""

    runs: set[Run]
    present: set[Stay]
    approaching: set[Stay]


def moments(scenario, lines):
    place = {name: one.at for name, one in (scenario.robots | scenario.objects).items()}
    heading, runs, teams = {}, {}, {}
    for position, line in enumerate(lines):
        if line["event"] == "departed":
            place[line["robot"]], heading[line["robot"]] = None, line["to"]
        elif line["event"] == "arrived":
            place[line["robot"]] = heading.pop(line["robot"])
        elif line["event"] == "started":
            runs[line["run"]] = Run(position, Act(line["behavior"], line["object"], line["from"], line["to"]))
            teams[line["object"]] = line["team"]
        elif line["event"] in ("finished", "abandoned"):
            act = runs.pop(line["run"]).act
            if act.object:
                place[act.object] = line.get("at", act.destination)
                del teams[act.object]
        # A carried object is wherever a member of its team is.
        bearers = [(who, bearer) for who in place for bearer in teams.get(who, [who])]
        present = {Stay(who, place[bearer]) for who, bearer in bearers if place[bearer]}
        approaching = {Stay(who, heading[bearer]) for who, bearer in bearers if bearer in heading}
        yield Moment(set(runs.values()), present, approaching)


class Reading:
    """One formula over one whole trace."""

    def __init__(self, scenario, formula, lines):
        self.scenario, self.formula, self.moments = scenario, formula, list(moments(scenario, lines))
        self.end = len(lines)
        starts = {line["run"]: i for i, line in enumerate(lines) if line["event"] == "started"}
        self.finish = {starts[line["run"]]: i for i, line in enumerate(lines) if line["event"] == "finished"}
        asks = [node.atom for node in walk(formula) if isinstance(node, Literal) and not node.negated]
        runs = {run for moment in self.moments for run in moment.runs}
        self.asked = {run for run in runs if any(self.fits(atom, run) for atom in asks)}
        self.holds, self.comes_next = cache(self.holds), cache(self.comes_next)

    def satisfied(self):
        return any(True for _ in self.ways(self.formula, 0, after=0))

    def fits(self, atom, thing):
        if isinstance(thing, Run):
            return isinstance(atom, Act) and atom in (thing.act, thing.act._replace(origin=None))
        robot = self.scenario.robots.get(thing.who)
        names = [thing.who, robot.type, ANY_ROBOT] if robot else [thing.who, self.scenario.objects[thing.who].type]
        return isinstance(atom, At) and atom.who in names and atom.region == thing.region

    def arrived(self, i):
        return self.moments[i].runs | self.moments[i].present

    def begun(self, i, goals=()):
        """Against a prohibition that lasts, setting off counts too, unless the arrival would meet the goal."""
        early = {stay for stay in self.moments[i].approaching if not any(self.fits(goal, stay) for goal in goals)}
        return self.arrived(i) | early

    def allows(self, ban, things):
        if isinstance(ban, Literal):
            return not any(self.fits(ban.atom, thing) for thing in things)
        return (all if isinstance(ban, And) else any)(self.allows(part, things) for part in ban.parts)

    def done(self, runs, i):
        return max((self.finish[run.start] for run in runs), default=i)

    def ways(self, formula, i, after, since=None):
        """Each set of runs under way by which the formula holds at i. Only those that start past `after` count.

        `since` is given right under an X: the position from which that X is read.
        """
        match formula:
            case Literal(Act() as act, negated=False):  # rule 4
                runs = (run for run in self.moments[i].runs if run.start > after and run.start in self.finish)
                yield from ({run} for run in runs if self.fits(act, run))
            case Or(parts):
                yield from (runs for part in parts for runs in self.ways(part, i, after, since))
            case And(parts):
                now = [list(self.ways(part, i, after, since)) for part in parts if not isinstance(part, Next)]
                joint = (set().union(*choice) for choice in product(*now))
                yield from (runs for runs in joint if all(self.beside(part, runs, i) for part in parts))
            case _ if self.holds(formula, i, after, since):
                yield set()

    def beside(self, part, runs, i):
        if isinstance(part, Next):  # rule 3
            return self.comes_next(part.operand, self.done(runs, i))
        during = (j for run in runs for j in range(run.start, self.finish[run.start]))
        return not is_prohibition(part) or all(self.allows(part, self.begun(j)) for j in during)  # rule 1

    def comes_next(self, formula, since):
        for i in range(since, self.end):
            started = {run for run in self.asked if since < run.start <= i}
            if any(started <= runs for runs in self.ways(formula, i, since, since)):
                return True
        return False

    def holds(self, formula, i, after, since):
        match formula:
            case Constant(value):
                return value
            case Literal(atom, negated):
                return any(self.fits(atom, thing) for thing in self.arrived(i)) != negated
            case Next(operand):
                return self.comes_next(operand, i)
            case Always(ban):
                kept = all(self.allows(ban, self.begun(j)) for j in range(i, self.end))
                return kept and self.kept_between(ban, (), since, i)
            case Until(left, right):
                bans = [part for part in (left.parts if isinstance(left, And) else [left]) if is_prohibition(part)]
                bridged = all(self.kept_between(ban, goals_of(right), since, i) for ban in bans)
                return bridged and self.until(left, right, i, after)

    def until(self, left, right, i, after):
        goals = goals_of(right)
        for j in range(i, self.end):
            for runs in self.ways(right, j, after):
                rest = range(j, self.done(runs, j)) if is_prohibition(left) else ()
                if all(self.allows(left, self.begun(k, goals) - runs) for k in rest):  # rule 2
                    return True
            if not self.stands(left, j, after, goals):
                break
        return False

    def stands(self, left, i, after, goals):
        if is_prohibition(left):
            return self.allows(left, self.begun(i, goals))
        if isinstance(left, And):
            return all(self.stands(part, i, after, goals) for part in left.parts)
        if isinstance(left, Or):
            return any(self.stands(part, i, after, goals + goals_of(left)) for part in left.parts)
        return any(True for _ in self.ways(left, i, after))

    def kept_between(self, ban, goals, since, i):
        """Rule 3: no line in between makes it false. What is so already at `since` may last."""
        for j in range(i if since is None else since + 1, i):
            things = self.begun(j, goals)
            new = things - self.begun(j - 1, goals)
            if any(self.blames(ban, thing, things) for thing in new):
                return False
        return True

    def blames(self, ban, thing, things):
        if isinstance(ban, Literal):
            return self.fits(ban.atom, thing)
        return not self.allows(ban, things) and any(self.blames(part, thing, things) for part in ban.parts)


def goals_of(formula):
    """The presences whose arrival can make it true."""
    match formula:
        case And(parts) | Or(parts):
            return [goal for part in parts for goal in goals_of(part)]
        case Until(left, right):
            return goals_of(left) + goals_of(right)
        case Literal(At() as presence, negated=False):
            return [presence]
    return []
