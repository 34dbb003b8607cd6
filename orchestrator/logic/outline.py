"""The names by which sentences and pictures speak of an R-poset: subtasks S1, S2, ... and branches 1.1, 1.2, ..."""

from __future__ import annotations

from .poset import RELEASE, Choice, RPoset


class Outline:
    """The names of one R-poset's subtasks, choices and branches."""

    def __init__(self, poset: RPoset) -> None:
        parts = list(poset.parts())
        self.runs = {RELEASE: ()} | {number: acts for part in parts for number, acts in part.subtasks.items()}
        self._subtasks = {number: f"S{rank}" for rank, number in enumerate(sorted(self.runs))} | {RELEASE: "release"}
        choices = [choice for part in parts for choice in part.choices]
        self._choices = {choice.id: str(rank) for rank, choice in enumerate(choices, 1)}
        self.parts = [("", poset), *(branch for choice in choices for branch in self.branches(choice))]

    def subtask(self, number: int) -> str:
        return self._subtasks[number]

    def choice(self, choice: Choice) -> str:
        return self._choices[choice.id]

    def branches(self, choice: Choice) -> list[tuple[str, RPoset]]:
        return [(f"{self.choice(choice)}.{rank}", branch) for rank, branch in enumerate(choice.branches, 1)]
