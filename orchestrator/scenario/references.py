"""Checks that a name refers to something, and to one thing only."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from orchestrator.logic.spelling import quote
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.model.atoms import Atom

from .errors import InputError, Keys
from .suggestions import unknown_name


class OpenVocabulary(Vocabulary):
    """A vocabulary that takes any name for a robot or an object: only the engine knows which have come since."""

    def atom(self, words: Sequence[str]) -> Atom:
        behavior = self.behaviors.get(words[0].strip('"'))
        name = words[1].strip('"') if len(words) > 1 else "_"
        is_subject = words[0] == "at" or (behavior and behavior.object_types)
        is_new = is_subject and name != "_" and name not in self.regions and name not in self.object_types
        return Vocabulary.atom(self.including({}, {name: ""}) if is_new else self, words)


def require(what: str, name: str, known: Collection[str], keys: Keys) -> str:
    if name not in known:
        raise InputError(unknown_name(what, name, known), keys)
    return name


def require_unused(name: str, taken: Mapping[str, Collection[str]], keys: Keys) -> None:
    """`taken` holds the other kinds of thing that `at(who, region)` can name."""
    for what, names in taken.items():
        if name in names:
            cause = f"{quote(name)} is also the name of {what}, so at(who, region) would be ambiguous; rename one"
            raise InputError(cause, keys)


def object_exists(name: str) -> str:
    """Why a new object cannot have this name, and what to do."""
    return (
        f"an object {quote(name)} exists already; give the new one another name, or first remove the old one with the"
        " event object_removed"
    )
