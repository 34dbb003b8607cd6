"""Judges the formulas of tasks and rules, and finds the line at which a broken one was lost."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from orchestrator.model.atoms import At
from orchestrator.model.scenario import Scenario

from .excuses import Excuses
from .outline import Outline
from .satisfaction import Hearing
from .stretches import Stretches, union
from .timeline import Timeline
from .unshared import Rations
from .verdict import Fault


@dataclass(frozen=True)
class Claim:
    """A task or rule, and the positions between which it is in force."""

    kind: str
    name: str
    text: str
    outline: Outline
    first: int
    last: int
    complete: bool = False

    def hearing(self, excuses: Excuses) -> Hearing:
        return Hearing(self.outline, excuses, self.first, self.last, self.complete)

    def so_far(self, excuses: Excuses, last: int) -> Hearing:
        return Hearing(self.outline, excuses, self.first, last, complete=False)


def judge_claims(scenario: Scenario, timeline: Timeline, claims: Sequence[Claim], slack: float) -> Iterator[Fault]:
    excuses = Excuses(scenario.site, timeline, slack, _forbidden(claims))
    rations = Rations({name for name, behavior in scenario.behaviors.items() if not behavior.shared})
    for claim in sorted(claims, key=lambda claim: claim.last):
        hearing = claim.hearing(excuses)
        if not hearing.holds():
            yield _breach(claim, excuses) or _shortfall(claim, hearing)
        elif claim.complete and (shortage := rations.shortage(claim.name, hearing)):
            yield Fault(claim.last + 1, f"task {claim.name} is completed, but {shortage}")


def _forbidden(claims: Sequence[Claim]) -> dict[At, Stretches]:
    pieces = defaultdict(list)
    for claim in claims:
        for atom in claim.outline.shuns:
            pieces[atom].append((claim.first, claim.last + 1))
    return {atom: union(stretches) for atom, stretches in pieces.items()}


def _breach(claim: Claim, excuses: Excuses) -> Fault | None:
    """The first line after which no future could have satisfied the formula."""
    if claim.so_far(excuses, claim.last).holds():
        return None
    positions = range(max(claim.first, 0), claim.last + 1)
    lost = positions[bisect_left(positions, True, key=lambda last: not claim.so_far(excuses, last).holds())]
    hearing = claim.so_far(excuses, lost)
    hearing.holds()
    subject = f"{claim.kind} {claim.name}"
    for offence, atom in hearing.bans.offences:
        if offence.evident == lost:
            return Fault(lost + 1, f"{subject} forbids {atom} here, but {offence.deed}")
    when = "is false at its release" if lost == claim.first else "can no longer be satisfied"
    return Fault(lost + 1, f"{subject} {when}: {_brief(claim.text)}")


def _shortfall(claim: Claim, hearing: Hearing) -> Fault:
    missing = sorted(str(act) for act in claim.outline.asks if not hearing.counted(act))
    hint = f"; no run of {_brief(', '.join(missing))} both started and finished while it was active" if missing else ""
    return Fault(claim.last + 1, f"task {claim.name} is completed, but {_brief(claim.text)} is not satisfied{hint}")


def _brief(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 200 else text[:197] + "..."
