"""Checks that a name refers to something, and to one thing only."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from orchestrator.logic.spelling import quote, unknown

from .errors import InputError, Keys


def require(what: str, name: str, known: Collection[str], keys: Keys) -> str:
    if name not in known:
        raise InputError(unknown(what, name, known), keys)
    return name


def require_unused(name: str, taken: Mapping[str, Collection[str]], keys: Keys) -> None:
    """`taken` holds the other kinds of thing that `at(who, region)` can name."""
    for what, names in taken.items():
        if name in names:
            cause = f"{quote(name)} is also the name of {what}, so at(who, region) would be ambiguous; rename one"
            raise InputError(cause, keys)
