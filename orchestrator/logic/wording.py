"""Counts, lists and other people's text, as messages show them."""

from __future__ import annotations

from collections.abc import Collection


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number} {singular if number == 1 else plural or singular + 's'}"


def listed(names: Collection[str], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(list(names)[:most]) + more


def printable(text: str) -> str:
    """Control characters become escapes, so that none can break a line or drive a terminal."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def blanked(text: str) -> str:
    """Control characters become spaces, so that every other character keeps its column."""
    return "".join(sign if sign.isprintable() else " " for sign in text)
