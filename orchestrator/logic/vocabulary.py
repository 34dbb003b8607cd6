"""The names that a formula may use, and the atoms that they make."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from orchestrator.model.atoms import ANY_ROBOT, IN_PLACE, Act, At, Atom, spell
from orchestrator.model.fleet import Behavior
from orchestrator.model.scenario import Scenario

from .spelling import quote, unknown
from .syntax import operator_advice


class WordError(ValueError):
    """A fault in one word of an atom. Word 0 is the one before the brackets."""

    def __init__(self, message: str, index: int) -> None:
        super().__init__(message)
        self.index = index


@dataclass(frozen=True)
class Vocabulary:
    """The names of a scenario, by kind, with any robots and objects that have come since."""

    regions: Collection[str]
    behaviors: Mapping[str, Behavior]
    robot_types: Collection[str]
    object_types: Collection[str]
    robots: Mapping[str, str]  # name: type
    objects: Mapping[str, str]
    placeholders: bool = False  # in a template, `$name` may stand for any name

    @classmethod
    def of(cls, scenario: Scenario) -> Vocabulary:
        return cls(
            scenario.site.regions,
            scenario.behaviors,
            scenario.robot_types,
            scenario.object_types,
            {name: robot.type for name, robot in scenario.robots.items()},
            {name: item.type for name, item in scenario.objects.items()},
        )

    def including(self, robots: Mapping[str, str], objects: Mapping[str, str]) -> Vocabulary:
        """With further robots and objects, each given with its type."""
        return replace(self, robots={**self.robots, **robots}, objects={**self.objects, **objects})

    def atom(self, words: Sequence[str]) -> Atom:
        """The atom `words[0](words[1], ...)`. The words are as written, with any quotes."""
        if words[0] == "at":
            if len(words) != 3:
                raise WordError("at takes two names: at(who, region)", 0)
            return At(self._who(words), self._region(words, 2))
        if self._is_placeholder(words, 0):  # which arguments it takes shows only when it is filled in
            return Act(words[0], None, words[-1], words[-1])
        behavior = self._behavior(words[0])
        first = 2 if behavior.object_types else 1
        if not first < len(words) <= first + 2:
            raise WordError(_usage(behavior), 0)
        item = self._object(words, behavior) if behavior.object_types else None
        if not item and _name(words[1]) in self.objects and _name(words[1]) not in self.regions:
            raise WordError(_usage(behavior), 1)
        if item and list(words[2:]) == ["_"]:
            return Act(behavior.name, item, None, IN_PLACE)
        anywhere = item and len(words) == 4 and words[2] == "_"
        origin = None if anywhere else self._region(words, first)
        return Act(behavior.name, item, origin, self._region(words, len(words) - 1))

    def _is_placeholder(self, words: Sequence[str], index: int) -> bool:
        if words[index][0] != "$":
            return False
        if not self.placeholders:
            raise WordError(f"{words[index]} is a placeholder, which only a template may have", index)
        return True

    def _behavior(self, word: str) -> Behavior:
        name = _name(word)
        if name in self.behaviors:
            return self.behaviors[name]
        if name[:1] in ("F", "G", "X") and name[1:] in (*self.behaviors, "at"):
            raise WordError(f"unknown behaviour {quote(name)}; put a space after {name[0]}", 0)
        if advice := operator_advice(word):
            raise WordError(f"unknown operator {quote(word)}; {advice}", 0)
        raise WordError(unknown("behaviour", name, [*self.behaviors, "at"]), 0)

    def _region(self, words: Sequence[str], index: int) -> str:
        name = _name(words[index])
        if self._is_placeholder(words, index) or name in self.regions:
            return name
        if words[index] == "_":
            raise WordError(
                "_ stands only for the origin of a behaviour with an object, as in behavior(object, _, to),"
                " or for any robot, as in at(_, region)",
                index,
            )
        raise WordError(unknown("region", name, self.regions), index)

    def _object(self, words: Sequence[str], behavior: Behavior) -> str:
        name = _name(words[1])
        if self._is_placeholder(words, 1) or name in self.objects:
            return name
        if name in self.object_types:
            raise WordError(f"{quote(name)} is a type, but a behaviour handles one object; give that object's name", 1)
        raise WordError(_usage(behavior) if name in self.regions else unknown("object", name, self.objects), 1)

    def _who(self, words: Sequence[str]) -> str:
        name, kinds = _name(words[1]), (self.robots, self.objects, self.robot_types, self.object_types)
        if self._is_placeholder(words, 1) or any(name in kind for kind in kinds):
            return name
        if words[1] == "_":
            return ANY_ROBOT
        if name in self.regions:
            raise WordError(f"{quote(name)} is a region, and that comes second: at(who, region)", 1)
        raise WordError(unknown("robot, object or type", name, (known for kind in kinds for known in kind)), 1)


def _name(word: str) -> str:
    return word[1:-1] if word[0] == '"' else word


def _usage(behavior: Behavior) -> str:
    name = spell(behavior.name)
    if behavior.object_types:
        return f"{name} handles an object; write {name}(object, region) or {name}(object, from, to)"
    return f"{name} handles no object; write {name}(region) or {name}(from, to)"
