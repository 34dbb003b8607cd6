"""The text of names and formulas: one spelling for each, and errors that point into it."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable

from orchestrator.model.atoms import PLAIN_NAME

from .wording import blanked, printable

_EXCERPT = 100  # characters of a formula that an error shows

# What word processors and web pages put into pasted text. The joiners stay: some scripts spell with them.
_SPACES = dict.fromkeys([0xA0, 0x202F, 0x205F, 0x3000, *range(0x2000, 0x200B)], " ")
_INVISIBLE = dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF], "")
_PASTED = str.maketrans(_SPACES | _INVISIBLE)
_QUOTED = r'"[^"“”]*”(?![^"]*"\s*[,()])|"[^"]*"|[“”„«»][^"“”„«»]*["“”«»]'
_ODD_START = re.compile(r"(?<![\w.-])(?:\.|-(?!>))")


class FormulaError(ValueError):
    """A malformed formula. `position` and `width` count characters of `text`, the formula as `tidy` spells it."""

    def __init__(self, message: str, text: str = "", position: int = 0, width: int = 1) -> None:
        super().__init__(message)
        self.message = message
        self.text = text
        self.position = position
        self.width = width

    def pointer(self) -> str:
        """The formula's line, cut to the neighbourhood of the mistake, with carets beneath it."""
        start = self.text.rfind("\n", 0, self.position) + 1
        line, column = self.text[start:].partition("\n")[0], self.position - start
        cut = max(0, column - _EXCERPT // 2) if len(line) > _EXCERPT else 0
        before = ("..." if cut else "") + line[cut:column]
        after = line[column : cut + _EXCERPT] + ("..." if len(line) > cut + _EXCERPT else "")
        shown = blanked(before + after)
        return f"{shown}\n{' ' * _columns(before)}{'^' * max(1, _columns(after[: self.width]))}"


def _columns(text: str) -> int:
    visible = (sign for sign in text if unicodedata.category(sign) != "Mn")
    return sum(2 if unicodedata.east_asian_width(sign) in "WF" else 1 for sign in visible)


def clean(text: str) -> str:
    """Text that looks the same becomes the same."""
    return (text if text.isascii() else unicodedata.normalize("NFC", text.translate(_PASTED))).strip()


def tidy(formula: str) -> str:
    """A formula as it is stored: straight quotes, and quotes round every name that another reader might split."""
    formula = clean(formula)
    if formula.isascii() and not _ODD_START.search(formula):
        return formula
    marks = "".join(sign for sign in set(formula) if unicodedata.category(sign)[0] == "M" or sign in "\u200c\u200d")
    return re.sub(rf"({_QUOTED})|(?:[\w.{marks}]|-(?!>))+", _requote, formula)


def _requote(match: re.Match[str]) -> str:
    word = match[0]
    if match[1]:
        return f'"{word[1:-1].strip()}"'
    return word if PLAIN_NAME.fullmatch(word) or not word.strip(".-") else f'"{word}"'


def quote(text: str) -> str:
    """Somebody's text inside a message: short, on one line, and with no control character."""
    return f'"{printable(text[:60])}{"..." if len(text) > 60 else ""}"'


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Say that a name is not known, and which one was probably meant."""
    folded = {candidate.casefold(): candidate for candidate in sorted(known)}
    close = difflib.get_close_matches(name.casefold()[:200], folded, n=1, cutoff=0.6)
    if close:
        return f"unknown {what} {quote(name)} (did you mean {quote(folded[close[0]])}?)"
    if 0 < len(folded) <= 12:
        return f"unknown {what} {quote(name)} (known: {', '.join(folded.values())})"
    return f"unknown {what} {quote(name)}"
