"""Everything that calls Spot. Only the worker process imports this."""

from __future__ import annotations

from typing import Any

import spot
from spot import buddy

from .mined import Finding, Fork, Label, Step
from .mining import Automaton, Edge, mine


def mine_formula(ltl: str) -> list[Finding]:
    """The poset of an encoded conjunct, checked to have exactly the formula's language."""
    formula = spot.formula(ltl)
    findings = mine(build(formula))
    check(findings, formula)
    return findings


def build(formula: Any) -> Automaton:
    # The bare tableau: simplifying and determinising cost far more than they save, and mining needs neither.
    graph = spot.ltl_to_tgba_fm(formula, spot.make_bdd_dict())
    names = {graph.register_ap(proposition): proposition.ap_name() for proposition in graph.ap()}
    guards = _Guards({variable: 1 << int(name[1:]) for variable, name in names.items()})
    accepts = graph.acc().accepting
    edges = [
        Edge(edge.src, letter, edge.dst, edge.src == edge.dst and accepts(edge.acc))
        for edge in graph.edges()
        for letter in guards.least_letters(edge.cond)
    ]
    markers = sum(1 << int(name[1:]) for name in names.values() if name.startswith("m"))
    return Automaton(edges, markers)


def check(findings: list[Finding], formula: Any) -> None:
    """Containment one way makes the poset safe; the other way, it shows that no execution was lost."""
    mined = spot.formula.And([spot.formula.ap("m0"), _as_formula(findings)])
    if not spot.language_containment_checker().equal(mined, formula):
        raise ValueError("the mined poset does not have the formula's language")


class _Guards:
    """Turns the BDDs on an automaton's edges into letters, and remembers each."""

    def __init__(self, bits: dict[int, int]) -> None:
        self.bits = bits
        self.known: dict[int, list[int]] = {buddy.bddfalse.id(): [], buddy.bddtrue.id(): [0]}

    def least_letters(self, guard: Any) -> list[int]:
        """The letters that satisfy a guard, and no longer do if any of their propositions is flipped.

        This drops the negations that Spot adds to keep edges apart; the formula is monotone, so none is needed.
        """
        node = guard.id()
        if node not in self.known:
            without = self.least_letters(buddy.bdd_low(guard))
            given = self.least_letters(buddy.bdd_high(guard))
            bit = self.bits[buddy.bdd_var(guard)]
            needing = [letter | bit for letter in given if all(other & ~letter for other in without)]
            self.known[node] = without + needing
        return self.known[node]


def _as_formula(findings: list[Finding]) -> Any:
    return spot.formula.And([_finding_as_formula(finding) for finding in findings])


def _finding_as_formula(finding: Finding) -> Any:
    ltl = spot.formula
    match finding:
        case Label(proposition, lasting):
            return ltl.G(ltl.ap(f"p{proposition}")) if lasting else ltl.ap(f"p{proposition}")
        case Fork(branches):
            return ltl.Or([_as_formula(branch) for branch in branches])
        case Step(marker, strict, self_loop, then):
            kept = ltl.And([ltl.ap(f"p{proposition}") for proposition in self_loop])
            until = ltl.U(kept, ltl.And([kept, ltl.ap(f"m{marker}"), _as_formula(then)]))
            return ltl.And([kept, ltl.X(until) if strict else until])
