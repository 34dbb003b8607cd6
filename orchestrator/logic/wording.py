"""Counts, lists and other people's text, as messages show them."""

from __future__ import annotations

from collections.abc import Collection


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number} {singular if number == 1 else plural or singular + 's'}"


def listed(names: Collection[str], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(list(names)[:most]) + more


def span(seconds: float) -> str:
    """A duration as people write it: `45 s`, `5 min`, `1 h 30 min`."""
    if seconds < 60:
        return f"{seconds:.3g} s"
    rest, parts = round(seconds), []
    for unit, size in {"d": 86400, "h": 3600, "min": 60, "s": 1}.items():
        count, rest = divmod(rest, size)
        parts += [f"{count} {unit}"] * bool(count)
    return " ".join(parts)


def printable(text: str) -> str:
    """Control characters become escapes, so that none can break a line or drive a terminal."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def blanked(text: str) -> str:
    """Control characters become spaces, so that every other character keeps its column."""
    return "".join(sign if sign.isprintable() else " " for sign in text)
