"""Formulas that are legal but surely not meant, and what to write instead."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from orchestrator.model.atoms import Act, At, spell
from orchestrator.model.fleet import Behavior

from .formula import Always, And, Constant, Formula, Literal, Next, Or, Until, children, is_prohibition, walk
from .vocabulary import Vocabulary

MAX_WARNINGS = 20


def warnings(formula: Formula, vocabulary: Vocabulary | None = None) -> list[str]:
    """One sentence for each likely slip in a task's formula. Objects' types are judged only with a vocabulary."""
    found = chain(_wrong_objects(formula, vocabulary) if vocabulary else (), _slips(formula))
    return list(dict.fromkeys(islice(found, MAX_WARNINGS)))


def asked_runs(formula: Formula) -> list[Act]:
    """The behaviour atoms that stand in it without a negation."""
    literals = (node for node in walk(formula) if isinstance(node, Literal) and not node.negated)
    return list(dict.fromkeys(literal.atom for literal in literals if isinstance(literal.atom, Act)))


def shared_trip(behavior: Behavior) -> str | None:
    """The warning for a behaviour that goes from one place to another, if nothing tells two such orders apart."""
    if behavior.object_types or not behavior.shared:
        return None
    return (
        f"{spell(behavior.name)} is shared and goes from one place to another with no object, so one trip completes"
        " every order for the same way; for a trip each, give it an `object` or `shared: false`"
    )


def _wrong_objects(formula: Formula, vocabulary: Vocabulary) -> Iterator[str]:
    for act in dict.fromkeys(node.atom for node in walk(formula) if isinstance(node, Literal)):
        if isinstance(act, Act) and act.object and (kind := vocabulary.objects.get(act.object)):
            takes = vocabulary.behaviors[act.behavior].object_types
            if kind not in takes:
                yield (
                    f"{act} can never run, as {spell(act.object)} is of type {spell(kind)};"
                    f" give {spell(act.behavior)} an object of type {' or '.join(map(spell, sorted(takes)))}"
                )


def _slips(formula: Formula) -> Iterator[str]:
    true, idle = _effortless(formula, bans=False), _effortless(formula, bans=True)
    bans, deferred = _bans_and_deferred(formula)
    yield from _at_release(formula)
    if formula in idle and not isinstance(formula, Or):
        yield _asks_for_nothing(formula)
    for node in walk(formula):
        match node:
            case Until():
                yield from _in_until(node)
                yield from _false_premise(node, bans)
            case And():
                yield from _contradictions(node)
                yield from _repeats(node)
                yield from _next_after_nothing(node, bans, deferred)
            case Or():
                # Beside other work a `G` branch lasts as long as that work, so only a whole task of it is a slip.
                yield from _easy_way_out(node, idle if node is formula else true)


def _effortless(formula: Formula, *, bans: bool) -> set[Formula]:
    """The nodes that are true with no robot moving; with `bans`, also those that a task meets by ending at once."""
    found: set[Formula] = set()
    for node in reversed(list(walk(formula))):
        match node:
            case Constant(True):
                found.add(node)
            case Always() if bans:
                found.add(node)
            case And(parts) if found.issuperset(parts):
                found.add(node)
            case Or(parts) if not found.isdisjoint(parts):
                found.add(node)
            case Until(_, goal) | Next(goal) if goal in found:
                found.add(node)
    return found


def _bans_and_deferred(formula: Formula) -> tuple[set[Formula], set[Formula]]:
    """The nodes that only forbid, and those that ask for something but only under an `F` or `U`."""
    bans: set[Formula] = set()
    deferred: set[Formula] = set()
    for node in reversed(list(walk(formula))):
        match node:
            case Always() | Literal(negated=True):
                bans.add(node)
            case And(parts) | Or(parts) if bans.issuperset(parts):
                bans.add(node)
            case And(parts) | Or(parts) if all(part in bans or part in deferred for part in parts):
                deferred.add(node)
            case Until():
                deferred.add(node)
    return bans, deferred


def _asks_for_nothing(formula: Formula) -> str:
    if any(isinstance(node, Always) for node in walk(formula)):
        return (
            "the task asks for nothing, so it completes at once and its G ends with it;"
            " put a ban that is to hold for ever under `rules`, or add what the task is to do"
        )
    return "the task asks for nothing, so it completes at once; add what it is to do, as F behavior(region)"


def _easy_way_out(choice: Or, effortless: set[Formula]) -> Iterator[str]:
    for branch in choice.parts:
        if branch in effortless:
            advice = "remove that branch"
            if isinstance(branch, Always):
                advice += " (`F a -> F b` is met by never doing a; for b after a, write seq(a, b))"
            yield f"the branch {_shown(branch)} is met by doing nothing, so the others are never needed; {advice}"


def _at_release(formula: Formula) -> Iterator[str]:
    """Whatever stands outside every F, U, X and G is judged at one instant."""
    stack: list[tuple[Formula, Formula | None]] = [(formula, None)]
    while stack:
        node, parent = stack.pop()
        if is_prohibition(node) or isinstance(node, Literal):
            yield _bare(node, parent)
        elif isinstance(node, And | Or):
            stack.extend((part, node) for part in reversed(node.parts))


def _bare(node: Formula, parent: Formula | None) -> str:
    text = _shown(node)
    if isinstance(node, Literal) and not node.negated and isinstance(node.atom, Act):
        return f"{text} is asked for at the very instant of release, when no run counts yet; write F {text}"
    if isinstance(parent, Or):
        return (
            f"{text}, as a branch or from the premise of `->`, is judged only at the instant of release, and if it"
            " holds then, the rest is skipped; to wait for a condition and then act, write seq(condition, ...)"
        )
    beside = next((part for part in children(parent) if isinstance(part, Until)), None) if parent else None
    if not is_prohibition(node):
        together = f", or {_inside(beside, text)} to have both at once" if beside and _is_f(beside) else ""
        return f"{text} is judged only at the instant of release; write F {text} to bring it about{together}"
    slip = f"{text} binds only the instant of release"
    if beside is None:
        return f"{slip}; write {text} U ... to keep it until something is done, or G {text} for the whole task"
    goal = _shown(beside.right)
    if not _is_f(beside):
        return f"{slip}, as U binds tighter than &; write ({text} & {_shown(beside.left)}) U {goal}"
    return (
        f"{slip}, as F binds tighter than &; write {_inside(beside, text)} to keep it during that step,"
        f" {text} U {goal} to keep it until then, or G {text} for the whole task"
    )


def _inside(eventually: Until, text: str) -> str:
    return f"F({_shown(eventually.right)} & {text})"


def _in_until(until: Until) -> Iterator[str]:
    if _is_f(until):
        yield from _merely_absent(until.right)
        return
    left, right = until.left, until.right
    if _only_eventually(right):
        advice = f"write {_shown(left)} U {_shown(right.right)}" if isinstance(right, Until) else "leave out the F"
        yield f"in {_shown(until)} the left side never binds, as an F on the right is true from the start; {advice}"
        return
    goal = _shown(right)
    yield from _run_on_arrival(left, right)
    if isinstance(left, Until) and _is_f(left):
        first = _shown(left.right)
        yield (
            f"{_shown(until)} does not put {first} first, as F binds tighter than U and stays owed to the end;"
            f" for one after the other write seq({first}, {goal})"
        )
    for act in _asked_now(left):
        yield (
            f"{act} on the left of U cannot be kept up, as no plan may rest on how long a run lasts; write"
            f" seq({act}, {goal}) for one after the other, or F({act} & {goal}) to start them together"
        )


def _run_on_arrival(left: Formula, right: Formula) -> Iterator[str]:
    """`!at(x, b) U (at(x, b) & a)`."""
    banned = {ban.atom for ban in _conjuncts(left) if isinstance(ban, Literal) and ban.negated}
    asked = [part.atom for part in _conjuncts(right) if isinstance(part, Literal) and not part.negated]
    arrival = next((atom for atom in asked if isinstance(atom, At) and atom in banned), None)
    if arrival and (act := next((atom for atom in asked if isinstance(atom, Act)), None)):
        yield (
            f"!{arrival} binds until {act} has finished, so the two cannot be true together;"
            f" for the run after the first arrival, write !{arrival} U ({arrival} & X {act})"
        )


def _conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, And) else (formula,)


def _merely_absent(goal: Formula) -> Iterator[str]:
    if isinstance(goal, Literal) and goal.negated and isinstance(goal.atom, Act):
        yield f"F !{goal.atom} is met at any instant without such a run; to forbid it, write G !{goal.atom}"


def _false_premise(until: Until, bans: set[Formula]) -> Iterator[str]:
    """`F(a -> b)` is `F(!a | b)`."""
    goal = until.right
    branches = goal.parts if _is_f(until) and isinstance(goal, Or) else ()
    idle = [branch for branch in branches if branch in bans]
    if not 0 < len(idle) < len(branches):
        return
    advice = "for b after a, write seq(a, b)"
    if len(branches) == 2 and isinstance(idle[0], Literal):
        then = next(branch for branch in branches if branch is not idle[0])
        advice = f"for one after the other write seq({idle[0].atom}, {_shown(_without_f(then))})"
    yield f"F{_shown(goal)} is met as soon as {_shown(idle[0])} holds, with no run (`a -> b` is `!a | b`); {advice}"


def _next_after_nothing(conjunction: And, bans: set[Formula], deferred: set[Formula]) -> Iterator[str]:
    """`seq(F a, b)` is `F(F a & X F b)`."""
    following = next((part for part in conjunction.parts if isinstance(part, Next)), None)
    beside = [part for part in conjunction.parts if not (isinstance(part, Next) or part in bans)]
    if following is None or not beside or not deferred.issuperset(beside):
        return
    operand = following.operand
    then = f"X {'F ' * (_without_f(operand) is not operand)}{_shown(_without_f(operand))}"
    goals = [_without_f(part) for part in beside]
    if len(goals) <= 3 and all(isinstance(node, Literal) for goal in goals for node in _same_instant(goal)):
        advice = "write " + " & ".join(f"F({_shown(goal)} & {then})" for goal in goals)
    else:
        advice = "put it beside each last run, as in F(a & X F c) & F(b & X F c), or write one flat seq(a, b, c)"
    first = _shown(beside[0] if len(beside) == 1 else And(tuple(beside)))
    yield f"{then} does not wait for {first}, as X and seq wait only for runs outside any further F or U; {advice}"


def _contradictions(conjunction: And) -> Iterator[str]:
    literals = [part for part in conjunction.parts if isinstance(part, Literal)]
    forbidden = {literal.atom for literal in literals if literal.negated}
    for atom in (literal.atom for literal in literals if not literal.negated and literal.atom in forbidden):
        yield f"{atom} & !{atom} can never be true; to forbid it afterwards, write {atom} & X G !{atom}"


def _repeats(conjunction: And) -> Iterator[str]:
    steps = (part.right if isinstance(part, Until) and _is_f(part) else part for part in conjunction.parts)
    counts = Counter(step.atom for step in steps if isinstance(step, Literal) and not step.negated)
    for atom, count in counts.items():
        if count > 1 and isinstance(atom, Act):
            yield f"{atom} is asked for twice, but one run can serve both; for two runs write seq({atom}, {atom})"


def _is_f(until: Until) -> bool:
    return isinstance(until.left, Constant) and until.left.value


def _without_f(formula: Formula) -> Formula:
    while isinstance(formula, Until) and _is_f(formula):
        formula = formula.right
    return formula


def _same_instant(formula: Formula) -> Iterator[Formula]:
    """What `&` and `|` join."""
    stack = [formula]
    while stack:
        node = stack.pop()
        if isinstance(node, And | Or):
            stack.extend(reversed(node.parts))
        else:
            yield node


def _only_eventually(formula: Formula) -> bool:
    return all(isinstance(node, Until) and _is_f(node) for node in _same_instant(formula))


def _asked_now(formula: Formula) -> Iterator[Act]:
    for node in _same_instant(formula):
        if isinstance(node, Literal) and not node.negated and isinstance(node.atom, Act):
            yield node.atom


def _shown(formula: Formula, depth: int = 3) -> str:
    """An excerpt that can stand as an operand."""
    match formula:
        case Constant(value):
            return "true" if value else "false"
        case Literal(atom, negated):
            return f"!{atom}" if negated else str(atom)
        case _ if not depth:
            return "..."
        case And(parts) | Or(parts):
            shown = [_shown(part, depth - 1) for part in parts[:4]] + ["..."] * (len(parts) > 4)
            return f"({(' & ' if isinstance(formula, And) else ' | ').join(shown)})"
        case Until(left, right) if not _is_f(formula):
            return f"({_shown(left, depth - 1)} U {_shown(right, depth - 1)})"
    sign = "X" if isinstance(formula, Next) else "G" if isinstance(formula, Always) else "F"
    return f"{sign} {_shown(children(formula)[-1], depth - 1)}"
