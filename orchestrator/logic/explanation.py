"""A task's R-poset in plain sentences, so that a person can see that the formula says what they meant."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import time

from orchestrator.model.atoms import ANY_ROBOT, Act, At, Atom, spell
from orchestrator.model.events import Submitted
from orchestrator.model.fleet import Behavior
from orchestrator.model.scenario import Recurrence, Scenario

from .formula import Formula
from .outline import Outline
from .poset import RELEASE, Ban, Clause, Hold, RPoset
from .warnings import warnings
from .wording import span

MOST_LISTED = 8


@dataclass(frozen=True)
class Explanation:
    """Plain text, which holds users' names as they are: escape it for whatever shows it."""

    subtasks: tuple[str, ...]
    orders: tuple[str, ...]
    bans: tuple[str, ...]
    presences: tuple[str, ...]
    choices: tuple[str, ...]
    warnings: tuple[str, ...]
    terms: tuple[str, ...] = ()  # what the task's other fields ask for


def explain(
    formula: Formula, poset: RPoset, scenario: Scenario, order: Submitted | Recurrence | None = None
) -> Explanation:
    """`poset` is what a translator made of `formula`, and `order` the task or schedule that has it."""
    writer = _Writer(Outline(poset), scenario)
    return Explanation(
        subtasks=writer.section(writer.subtasks),
        orders=writer.section(writer.orders),
        bans=writer.section(writer.bans),
        presences=writer.section(writer.presences),
        choices=writer.section(writer.choices),
        warnings=tuple(warnings(formula)),
        terms=(*_staffing(order, scenario), *_urgency(order), *_origin(order)) if order else (),
    )


def _staffing(order: Submitted | Recurrence, scenario: Scenario) -> Iterator[str]:
    if order.robots:
        names = (f"any {spell(name)}" if name in scenario.robot_types else spell(name) for name in order.robots)
        yield f"Only the work of {_listed(names, 'or')} counts for it."
    if order.same_robot:
        yield "One and the same robot is in all its runs, and is the one in each presence of a type."


def _urgency(order: Submitted | Recurrence) -> Iterator[str]:
    zone = order.timezone if isinstance(order, Recurrence) else ""
    if order.not_before:
        yield f"It does not start before {_when(order.not_before, zone)}."
    if order.deadline is not None:
        yield f"It is due by {_when(order.deadline, zone)}."
    if order.priority != 1:
        yield f"Its duration weighs {order.priority:g} times as much as an ordinary task's."
    if order.preempt:
        yield (
            f"It goes before every task with a priority below {order.priority:g}, and may interrupt their runs"
            " if these are interruptible and have no load aboard."
        )


def _when(when: float | time, zone: str) -> str:
    if isinstance(when, time):
        return f"{when.isoformat('seconds' if when.second else 'minutes')} ({zone})"
    return f"{span(when)} after its submission"


def _origin(order: Submitted | Recurrence) -> Iterator[str]:
    if isinstance(order, Submitted):
        yield from (f"It brings the {spell(o.type)} {spell(o.object)}, in {spell(o.at)}." for o in order.objects)
        return
    when = f"every {span(order.every)}" if order.every else f'by the cron expression "{order.cron}" ({order.timezone})'
    yield f"It is submitted {when}{', unless its last occurrence is still open' * order.skip_if_open}."


def _effort(behavior: Behavior, act: Act) -> str:
    if behavior.unload is None:
        took = f"{behavior.seconds:g} s{' plus the drive' * (not act.stationary)}"
        return took + "; a person confirms the action" * behavior.confirm
    drive = "" if act.stationary else ", the drive with the load aboard,"
    took = f"{behavior.seconds:g} s to load{drive} and {behavior.unload:g} s to unload"
    return took + "; a person confirms the loading and the unloading" * behavior.confirm


def _listed(items: Iterable[str], word: str = "and", most: int | None = None) -> str:
    texts = list(items)
    if most and len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1} more"]
    return f"{', '.join(texts[:-1])} {word} {texts[-1]}" if len(texts) > 1 else "".join(texts)


class _Writer:
    """Writes the sentences of each section."""

    def __init__(self, outline: Outline, scenario: Scenario) -> None:
        self.outline, self.scenario = outline, scenario

    def section(self, sentences: Callable[[RPoset], Iterable[str]]) -> tuple[str, ...]:
        written = (
            f"In branch {branch}, {sentence}." if branch else f"{sentence[0].upper()}{sentence[1:]}."
            for branch, part in self.outline.parts
            for sentence in sentences(part)
        )
        return tuple(dict.fromkeys(written))

    def subtasks(self, part: RPoset) -> Iterator[str]:
        for number, acts in sorted(part.subtasks.items()):
            name = self.outline.subtask(number)
            if not acts:
                yield f"{name} is a moment, with no run"
            else:
                yield f"{name} is {_listed(map(self._run, acts))}{', started together' * (len(acts) > 1)}"

    def orders(self, part: RPoset) -> Iterator[str]:
        beside = {(ban.opens, ban.clause) for ban in part.bans if ban.opens == ban.closes}
        for order in part.orders:
            if order.before != RELEASE:
                facts = (fact for act in self.outline.runs[order.after] for fact in act.patterns())
                finished = order.strict or any((order.before, (fact,)) in beside for fact in facts)
                verb = "starts" if self.outline.runs[order.after] else "comes"
                event = self._event(order.before, "finished" if finished else "started")
                yield f"{self._named(order.after)} {verb} only once {event}"
        for succession in (succession for succession in part.successions if succession.asks):
            asks = _listed(map(str, succession.asks), "or", MOST_LISTED)
            since, until = self._start(succession.opens), self._start(succession.closes)
            yield f"between {since} and {until}, no other run of {asks} may start"

    def bans(self, part: RPoset) -> Iterator[str]:
        for ban in part.bans:
            yield f"{self._ban_span(ban)}, {self._forbidden(ban)}"
        for succession in part.successions:
            between = f"from {self._start(succession.opens)} until {self._start(succession.closes)}"
            but = f", other than in {self.outline.subtask(succession.opens)}" * bool(
                self.outline.runs[succession.opens]
            )
            yield from (f"{between}, {self._guarded(clause)}{but}" for clause in succession.guard)

    def presences(self, part: RPoset) -> Iterator[str]:
        for hold in part.holds:
            verb = "must be" if hold.opens == hold.closes else "must stay"
            yield f"{self._hold_span(hold)}, {self._who(hold.atom, 'some')} {verb} in {spell(hold.atom.region)}"

    def choices(self, part: RPoset) -> Iterator[str]:
        for choice in part.choices:
            branches = (f"{name} ({self._contents(branch)})" for name, branch in self.outline.branches(choice))
            yield f"choice {self.outline.choice(choice)} needs just one of the branches {_listed(branches)}"

    def _contents(self, branch: RPoset) -> str:
        subtasks = map(self.outline.subtask, sorted(branch.subtasks))
        choices = (f"choice {self.outline.choice(choice)}" for choice in branch.choices)
        return _listed([*subtasks, *choices], most=MOST_LISTED) or "no subtask"

    def _run(self, act: Act) -> str:
        behavior, there = self.scenario.behaviors[act.behavior], spell(act.destination)
        item = f" on {spell(act.object)}" if act.object else ""
        where = (
            (f"in {there}" if act.destination else "wherever it is")
            if act.stationary
            else f"from {spell(act.origin) if act.origin else 'wherever it is'} to {there}"
        )
        team = _listed(f"{count} to {spell(action)}" for action, count in behavior.needs.items())
        return f"a run of {spell(act.behavior)}{item} {where} (robots: {team}; {_effort(behavior, act)})"

    def _named(self, number: int) -> str:
        runs = _listed(map(str, self.outline.runs[number]))
        return f"{self.outline.subtask(number)} [{runs}]" if runs else self.outline.subtask(number)

    def _event(self, number: int, verb: str) -> str:
        return f"{self._named(number)} has {verb if self.outline.runs[number] else 'come'}"

    def _start(self, number: int) -> str:
        if number == RELEASE:
            return "the release"
        return f"the start of {self._named(number)}" if self.outline.runs[number] else self._named(number)

    def _instant(self, number: int) -> str:
        return "at the instant of release" if number == RELEASE else f"at {self._start(number)}"

    def _ban_span(self, ban: Ban) -> str:
        if ban.opens == ban.closes:
            return f"while {self._named(ban.opens)} runs" if self.outline.runs[ban.opens] else self._instant(ban.opens)
        end = "the task completes" if ban.closes is None else self._event(ban.closes, "finished")
        return f"from {self._start(ban.opens)} until {end}"

    def _hold_span(self, hold: Hold) -> str:
        if hold.opens == hold.closes:
            return self._instant(hold.opens)
        return f"from {self._start(hold.opens)} until {self._start(hold.closes)}"

    def _forbidden(self, ban: Ban) -> str:
        lifting = self.outline.runs[ban.closes][-1:] if ban.closes is not None and ban.closes != ban.opens else ()
        excused = [fact for act in lifting for fact in act.patterns()]
        match ban.clause:
            case (Act() as act,):
                return f"no {'other ' * (act in excused)}run of {act} may be under way"
            case (At() as at,):
                return f"{self._who(at, 'no')} may {'' if self._is_type(at) else 'not '}be in {spell(at.region)}"
        facts = "; ".join(self._fact(atom, atom in excused) for atom in ban.clause)
        return f"these may not {'both' if len(ban.clause) == 2 else 'all'} be true at once: {facts}"

    def _guarded(self, clause: Clause) -> str:
        match clause:
            case (Act() as act,):
                return f"no run of {act} may start"
            case (At() as at,):
                return f"{self._who(at, 'no')} may {'' if self._is_type(at) else 'not '}set off for {spell(at.region)}"
        return f"nothing may make these true together: {'; '.join(self._fact(atom, False) for atom in clause)}"

    def _fact(self, atom: Atom, excused: bool) -> str:
        if isinstance(atom, Act):
            return f"{'another run of ' * excused}{atom} is under way"
        return f"{self._who(atom, 'some')} is in {spell(atom.region)}"

    def _who(self, presence: At, quantifier: str) -> str:
        if presence.who == ANY_ROBOT:
            return f"{quantifier} robot"
        return f"{quantifier} {spell(presence.who)}" if self._is_type(presence) else spell(presence.who)

    def _is_type(self, presence: At) -> bool:
        who, scenario = presence.who, self.scenario
        return who == ANY_ROBOT or who in scenario.robot_types or who in scenario.object_types
