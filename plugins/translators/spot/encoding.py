"""A conjunct's strict reading as an LTL formula over generated propositions.

Spot reads `Xray` as `X(ray)`, so it never sees a user's name. Every occurrence of a condition gets a proposition
`p<n>` of its own, true when the condition is met, and every moment a marker `m<n>`; `m0` is the release. The formula
is then monotone, and equal for all conjuncts of one shape.
"""

from __future__ import annotations

from orchestrator.logic.poset import Untranslatable
from orchestrator.logic.reading import ANYTHING, Both, Either, Forbid, Later, Reading

MAX_PROPOSITIONS = 5000


class Encoding:
    def __init__(self, conjunct: Reading) -> None:
        self.meanings: list[Reading] = [ANYTHING]  # by proposition; a Later stands for its conditions
        words = ["m0 & "]
        stack: list[Reading | str] = [conjunct]
        while stack:
            top = stack.pop()
            if isinstance(top, str):
                words.append(top)
            else:
                stack.extend(reversed(self._expand(top)))
        self.ltl = "".join(words)

    def _expand(self, reading: Reading) -> list[Reading | str]:
        match reading:
            case Both(()):
                return ["1"]
            case Both(parts) | Either(parts):
                sign = " & " if isinstance(reading, Both) else " | "
                joined: list[Reading | str] = [word for part in parts for word in (sign, part)]
                return ["(", *joined[1:], ")"]
            case Later():
                return self._later(reading)
            case Forbid(lasting=True):
                return [f"G p{self._number(reading)}"]
        return [f"p{self._number(reading)}"]

    def _later(self, later: Later) -> list[Reading | str]:
        marker = self._number(ANYTHING)
        kept = f"p{self._number(later)}" if later.forbid or later.hold or later.quiet else "1"
        return [f"({kept} & {'X' * later.strict}({kept} U ({kept} & m{marker} & ", later.goal, ")))"]

    def _number(self, meaning: Reading) -> int:
        if len(self.meanings) >= MAX_PROPOSITIONS:
            raise Untranslatable(
                f"one conjunct has more than {MAX_PROPOSITIONS} steps and conditions, too many for Spot;"
                " use --translator direct"
            )
        self.meanings.append(meaning)
        return len(self.meanings) - 1
