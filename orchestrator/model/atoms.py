"""The two kinds of fact that a task can speak of."""

from __future__ import annotations

import re
from typing import NamedTuple

PLAIN_NAME = re.compile(r"\w(?:[\w.]|-(?!>))*")


def spell(name: str) -> str:
    """A name as it is written in a formula."""
    return name if PLAIN_NAME.fullmatch(name) and name != "_" else f'"{name}"'


class Act(NamedTuple):
    """A behaviour atom: true while a run of it is under way. An `origin` of None is `_`: wherever the object is."""

    behavior: str
    object: str | None
    origin: str | None
    destination: str

    @property
    def stationary(self) -> bool:
        return self.origin == self.destination

    def patterns(self) -> tuple[Act, ...]:
        """The atoms that a run of this makes true."""
        return (self, self._replace(origin=None)) if self.object and self.origin else (self,)

    def __str__(self) -> str:
        origin = [] if self.stationary else [spell(self.origin) if self.origin else "_"]
        words = [*([spell(self.object)] if self.object else []), *origin, spell(self.destination)]
        return f"{spell(self.behavior)}({', '.join(words)})"


class At(NamedTuple):
    """A presence atom. `who` is a robot, an object, a robot type or an object type."""

    who: str
    region: str

    def __str__(self) -> str:
        return f"at({spell(self.who)}, {spell(self.region)})"


Atom = Act | At
