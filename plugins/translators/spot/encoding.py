"""A strict reading as small LTL formulas over generated propositions.

Spot reads `Xray` as `X(ray)`, so it never sees a user's name. Every occurrence of a condition gets a proposition
`p<n>` of its own, true when the condition is met, and every moment a marker `m<n>`; `m0` is the first moment. A formula
is then monotone, and equal for all conjuncts of one shape.

Parallel branches multiply an automaton's states. What would make it large is cut out: a proposition stands in for it,
and it becomes a piece with an automaton of its own. No proposition occurs twice, so nothing is lost by a cut.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil

from orchestrator.logic.conditions import ANYTHING, Both, Either, Forbid, Later, Reading
from orchestrator.logic.poset import Untranslatable

MAX_STATES = 100
MAX_PROPOSITIONS = 64
MAX_OPERANDS = 16
MAX_IN_ALL = 300_000  # propositions, over all the pieces of a task


class Piece:
    """A conjunct, or a part that was cut out of one."""

    def __init__(self, reading: Reading) -> None:
        self.meanings: list[Reading] = [ANYTHING]  # by proposition; a Later stands for what it keeps up
        self.cut_out: dict[int, Reading] = {}
        self.inner: dict[int, Piece] = {}  # the piece that each cut has become
        self.ltl = f"m0 & {self._write(reading, MAX_STATES)}"

    def _write(self, reading: Reading, states: float) -> str:
        match reading:
            case Both(()):
                return "1"
            case Both() | Either():
                return self._joined(reading, states)
            case Later():
                marker = self._number(ANYTHING)
                kept = f"p{self._number(reading)}" if reading.binds else "1"
                goal = self._operand(reading.goal, states - 1)
                return f"({kept} & {'X' * reading.strict}({kept} U ({kept} & m{marker} & {goal})))"
            case Forbid(lasting=True):
                return f"G p{self._number(reading)}"
        return f"p{self._number(reading)}"

    def _joined(self, reading: Both | Either, states: float) -> str:
        sign, parts = " & " if isinstance(reading, Both) else " | ", reading.parts
        if len(parts) > MAX_OPERANDS:
            size = ceil(len(parts) / MAX_OPERANDS)
            groups = [type(reading)(parts[first : first + size]) for first in range(0, len(parts), size)]
            return f"({sign.join(map(self._cut, groups))})"
        compound = sum(map(_is_compound, parts)) or 1
        share = states ** (1 / compound) if isinstance(reading, Both) else states / compound
        return f"({sign.join([self._operand(part, share) for part in parts])})"

    def _operand(self, reading: Reading, states: float) -> str:
        full = states < _least_states(reading) or len(self.meanings) > MAX_PROPOSITIONS
        return self._cut(reading) if full and _is_compound(reading) else self._write(reading, states)

    def _cut(self, reading: Reading) -> str:
        proposition = self._number(ANYTHING)
        self.cut_out[proposition] = reading
        return f"p{proposition}"

    def _number(self, meaning: Reading) -> int:
        self.meanings.append(meaning)
        return len(self.meanings) - 1


def encode(conjuncts: Iterable[Reading]) -> list[Piece]:
    """A piece for each conjunct, then those that were cut out of them."""
    pieces = [Piece(conjunct) for conjunct in conjuncts]
    propositions = 0
    for piece in pieces:
        piece.inner = {proposition: Piece(part) for proposition, part in piece.cut_out.items()}
        pieces += piece.inner.values()
        propositions += len(piece.meanings)
        if propositions > MAX_IN_ALL:
            raise Untranslatable(f"its automata need more than {MAX_IN_ALL} propositions; split it into simpler tasks")
    return pieces


def _is_compound(reading: Reading) -> bool:
    return isinstance(reading, Later | Both | Either)


def _least_states(reading: Reading) -> int:
    """An alternative costs an edge, and edges multiply as states do."""
    if isinstance(reading, Either):
        return len(reading.parts)
    return 2 + reading.strict if isinstance(reading, Later) else 1
