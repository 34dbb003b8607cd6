"""Mined posets, with their propositions given back their meanings, as one numbered R-poset."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from orchestrator.logic.conditions import Forbid, Later, Present, Reading, Start
from orchestrator.logic.poset import RELEASE, Ban, Hold, Order, RPoset, Succession, start_order, union
from orchestrator.model.atoms import Act

from ..assembly import Assembly
from .encoding import Piece
from .mined import Finding, Fork, Label, Step


def decode(pieces: list[Piece], conjuncts: int, mined: Mapping[str, list[Finding]]) -> RPoset:
    """`pieces` are as `encode` gives them, and `mined` has the findings for each one's formula."""
    meanings: list[Reading] = []
    whole: dict[Piece, list[Finding]] = {}
    for piece in reversed(pieces):
        inner = {proposition: whole.pop(part) for proposition, part in piece.inner.items()}
        whole[piece] = _spliced(mined[piece.ltl], len(meanings), inner)
        meanings += piece.meanings
    return _Decoder(meanings).poset([finding for piece in pieces[:conjuncts] for finding in whole[piece]], RELEASE)


def _spliced(findings: list[Finding], offset: int, inner: Mapping[int, list[Finding]]) -> list[Finding]:
    """With what was cut out put back, and the propositions numbered apart from those of other pieces."""
    spliced: list[Finding] = []
    for finding in findings:
        match finding:
            case Label(proposition, lasting):
                spliced += inner.get(proposition, [Label(proposition + offset, lasting)])
            case Step(marker, strict, self_loop, then):
                kept = [proposition + offset for proposition in self_loop]
                spliced.append(Step(marker + offset, strict, kept, _spliced(then, offset, inner)))
            case Fork(branches):
                nested = [_spliced(branch, offset, inner) for branch in branches]
                spliced.append(Fork([flat for branch in nested for flat in _alternatives(branch)]))
    return spliced


def _alternatives(branch: list[Finding]) -> list[list[Finding]]:
    return branch[0].branches if len(branch) == 1 and isinstance(branch[0], Fork) else [branch]


def _is_sequel(step: Step) -> bool:
    """It has further steps, and asks nothing of the time before its own."""
    return not step.self_loop and _has_step(step.then)


def _has_step(findings: list[Finding]) -> bool:
    return any(
        isinstance(finding, Step) or (isinstance(finding, Fork) and any(map(_has_step, finding.branches)))
        for finding in findings
    )


class _Decoder:
    """Turns findings into an R-poset, given what each proposition stands for."""

    def __init__(self, meanings: Sequence[Reading]) -> None:
        self.meanings, self.assembly = meanings, Assembly()

    def poset(self, findings: list[Finding], now: int) -> RPoset:
        pieces = []
        for finding in findings:
            match finding:
                case Label():
                    pieces.append(self._condition(finding, now))
                case Step():
                    pieces.append(self._step(finding, now))
                case Fork(branches):
                    pieces.append(self.assembly.choice([self.poset(branch, now) for branch in branches]))
        return union(pieces)

    def _condition(self, label: Label, now: int) -> RPoset:
        match self.meanings[label.proposition]:
            case Present(atom):
                return RPoset(holds=(Hold(atom, now, now),))
            case Forbid(clauses):
                closes = None if label.lasting else now
                return RPoset(bans=tuple(Ban(clause, now, closes) for clause in clauses))
        return RPoset()  # a run, which its subtask lists

    def _step(self, step: Step, now: int) -> RPoset:
        sequels = {found.marker: found for found in step.then if isinstance(found, Step) and _is_sequel(found)}
        cases = self._by_runs(
            [found for found in step.then if not (isinstance(found, Step) and found.marker in sequels)]
        )
        if len(cases) == 1:
            return self._case(step, step.then, now)[1]
        choice, joins = self.assembly.rejoined(
            dict([self._case(step, case, now) for case in cases]), (sequel.strict for sequel in sequels.values())
        )
        return union(
            [choice, *[self._step(each._replace(strict=False), joins[each.strict]) for each in sequels.values()]]
        )

    def _case(self, step: Step, findings: list[Finding], now: int) -> tuple[int, RPoset]:
        number = self.assembly.number()
        return number, union([self._subtask(step, findings, now, number), self.poset(findings, number)])

    def _subtask(self, step: Step, findings: list[Finding], now: int, number: int) -> RPoset:
        kept = [later for proposition in step.self_loop if isinstance(later := self.meanings[proposition], Later)]
        forbidden = [clause for later in kept for clause in later.forbid]
        return RPoset(
            subtasks={number: start_order(self._runs(findings), forbidden)},
            orders=(Order(now, number, step.strict),),
            bans=tuple(Ban(clause, now, number) for clause in forbidden),
            holds=tuple(Hold(atom, now, number) for later in kept for atom in later.hold),
            successions=tuple(Succession(now, number, k.quiet, k.guard) for k in kept if k.quiet or k.guard),
        )

    def _runs(self, findings: list[Finding]) -> list[Act]:
        meanings = (self.meanings[finding.proposition] for finding in findings if isinstance(finding, Label))
        return [meaning.act for meaning in meanings if isinstance(meaning, Start)]

    def _by_runs(self, findings: list[Finding]) -> list[list[Finding]]:
        """A subtask's runs are fixed, so a moment whose runs depend on a choice is one subtask for each branch."""
        return self.assembly.cases([self._options(finding) for finding in findings])

    def _options(self, finding: Finding) -> list[list[Finding]]:
        if isinstance(finding, Fork):
            variants = [variant for branch in finding.branches for variant in self._by_runs(branch)]
            if any(map(self._runs, variants)):
                return variants
        return [[finding]]
