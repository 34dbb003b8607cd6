"""What the planner asks of a translator."""

from __future__ import annotations

from typing import Protocol

from .formula import Formula
from .poset import RPoset


class Translator(Protocol):
    """A plugin that turns formulas into R-posets."""

    def translate(self, formula: Formula) -> RPoset:
        """An R-poset whose every execution satisfies the formula. Raises `Untranslatable` with the reason if none."""
