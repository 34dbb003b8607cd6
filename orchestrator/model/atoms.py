"""The two kinds of fact that a task can speak of."""

from __future__ import annotations

import re
from typing import NamedTuple

PLAIN_NAME = re.compile(r"\w(?:[\w.]|-(?!>))*")


def spell(name: str) -> str:
    """A name as it is written in a formula."""
    return name if PLAIN_NAME.fullmatch(name) and name != "_" else f'"{name}"'


IN_PLACE = ""
"""The destination of `behavior(object, _)`, which is done wherever the object is."""


class Act(NamedTuple):
    """A behaviour atom: true while a run of it is under way. An `origin` of None is `_`: wherever the object is."""

    behavior: str
    object: str | None
    origin: str | None
    destination: str

    @property
    def stationary(self) -> bool:
        return self.destination in (self.origin, IN_PLACE)

    def patterns(self) -> tuple[Act, ...]:
        """The atoms that a run of this makes true."""
        behavior, item, origin, destination = self
        if not item or destination == IN_PLACE:
            return (self,)
        anywhere = Act(behavior, item, None, IN_PLACE)
        return (self, Act(behavior, item, None, destination), anywhere) if origin else (self, anywhere)

    def __str__(self) -> str:
        places = [self.destination] if self.stationary else [self.origin, self.destination]
        words = [*([spell(self.object)] if self.object else []), *(spell(place) if place else "_" for place in places)]
        return f"{spell(self.behavior)}({', '.join(words)})"


ANY_ROBOT = ""
"""The `who` of `at(_, region)`."""


class At(NamedTuple):
    """A presence atom. `who` is a robot, an object, a robot type, an object type or `ANY_ROBOT`."""

    who: str
    region: str

    def __str__(self) -> str:
        return f"at({spell(self.who) if self.who else '_'}, {spell(self.region)})"


Atom = Act | At
