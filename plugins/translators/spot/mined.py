"""What mining finds in an automaton: a poset over numbered propositions, which knows no names."""

from __future__ import annotations

from typing import NamedTuple


class Label(NamedTuple):
    """The proposition is true at this moment and, if `lasting`, ever after."""

    proposition: int
    lasting: bool


class Step(NamedTuple):
    """A moment that comes no earlier than this one or, if `strict`, after it."""

    marker: int
    strict: bool
    self_loop: list[int]  # the propositions that are true from this moment to that one
    then: list[Finding]


class Fork(NamedTuple):
    """Any one of the branches will do."""

    branches: list[list[Finding]]


Finding = Label | Step | Fork
