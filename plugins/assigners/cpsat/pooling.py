"""Teams where nobody has to drive: robots that can fill the same roles are only counted, not told apart."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ortools.sat.python import cp_model

from ..scheduling.model import Crew
from .timing import Timing


class Pooling:
    """The variables that say how many robots of each kind fill each role."""

    def __init__(self, timing: Timing, crews: Sequence[Crew] | None, stop: Callable[[], bool]) -> None:
        """`crews` are hints."""
        self.timing, self.model, cp = timing, timing.model, timing.cp
        groups = [set(robots) for robots in {role.robots for a in self.model.activities for role in a.roles}]
        kinds: dict[tuple[bool, ...], list[int]] = {}
        for robot in sorted(set().union(*groups)):
            kinds.setdefault(tuple(robot in group for group in groups), []).append(robot)
        self.kinds = list(kinds.values())
        self.counts: list[list[dict[int, cp_model.IntVar]]] = []  # [activity][role][kind]
        self._uses: list[list[tuple[cp_model.IntervalVar, cp_model.LinearExprT]]] = [[] for _ in self.kinds]
        for i in range(len(self.model.activities)):
            if stop():
                return
            self._staff(i, crews[i] if crews else None)
        for robots, uses in zip(self.kinds, self._uses, strict=True):
            uses += [(interval, 1) for interval in timing.busy(robots)]
            cp.add_cumulative([interval for interval, _ in uses], [count for _, count in uses], len(robots))

    def _staff(self, i: int, crew: Crew | None) -> None:
        timing, cp, activity = self.timing, self.timing.cp, self.model.activities[i]
        counts: list[dict[int, cp_model.IntVar]] = []
        for number, role in enumerate(activity.roles):
            able = {k: robots for k, robots in enumerate(self.kinds) if robots[0] in role.robots}
            counts.append({k: cp.new_int_var(0, min(role.size, len(robots)), "") for k, robots in able.items()})
            cp.add(sum(counts[-1].values()) == role.size)
            for k, robots in able.items() if crew else ():
                cp.add_hint(counts[-1][k], len(set(robots).intersection(crew[number] if crew else ())))
        self.counts.append(counts)
        spans = [cp.new_fixed_size_interval_var(timing.starts[i], length, "") for length in timing.least[i]]
        for k, robots in enumerate(self.kinds):
            used = [(role.run, count[k]) for role, count in zip(activity.roles, counts, strict=True) if k in count]
            if len(used) > 1:
                cp.add(sum(count for _, count in used) <= len(robots))
            for run in {run for run, _ in used}:
                self._uses[k].append((spans[run], self._total([n for r, n in used if r == run], len(robots))))

    def _total(self, counts: list[cp_model.IntVar], most: int) -> cp_model.IntVar:
        if len(counts) == 1:
            return counts[0]
        total = self.timing.cp.new_int_var(0, most, "")
        self.timing.cp.add(total == sum(counts))
        return total

    def crews(self, solver: cp_model.CpSolver, order: Sequence[int]) -> list[Crew]:
        """In order of start, any robots of the kind that are free will do."""
        free, crews = [time * self.timing.scale.units for time in self.model.free], list[Crew]([()] * len(order))
        for i in order:
            start, crew, taken = solver.value(self.timing.starts[i]), [], set[int]()
            for role, counts in zip(self.model.activities[i].roles, self.counts[i], strict=True):
                team = []
                for k, count in counts.items():
                    team += sorted(set(self.kinds[k]) - taken, key=lambda r: (free[r], r))[: solver.value(count)]
                for robot in team:
                    free[robot] = max(free[robot], start + self.timing.least[i][role.run])
                taken.update(team)
                crew.append(tuple(team))
            crews[i] = tuple(crew)
        return crews
