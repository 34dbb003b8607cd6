"""The search over branches and merges: ways to fold one or more tasks in, until one of them can be planned."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from orchestrator.logic import labels
from orchestrator.logic.poset import RELEASE, Picks, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, Atom

from .bench import Bench
from .choices import Chooser, has_open_choice
from .release import intrusion, unready

PICKS_TRIED = 48
NEIGHBOURS_REFOLDED = 6


def trials_for(bench: Bench) -> int:
    """How many ways are worth planning: each costs about as much as there are live subtasks."""
    return max(3, min(40, 1500 // (len(bench.live.subtasks) + 1)))


def ways(bench: Bench, task: Task, picks: Iterable[Picks] | None = None) -> Iterator[Task]:
    """Each way is in force on the bench while it is yielded. Those that release the task at once come first."""
    assert task.poset is not None
    options = islice(
        Chooser(bench.round.world, bench.state, task, bench.trouble).picks() if picks is None else picks, PICKS_TRIED
    )
    postponable = []
    for chosen in options:
        if RELEASE in task.started:
            yield from bench.foldings(task, chosen)
            continue
        poset = task.poset.resolve(chosen)
        if not (obstacle := unready(bench.state, poset)):
            yield from bench.foldings(task, chosen)
        if obstacle or intrusion(bench.state, poset):
            postponable.append(chosen)
    for chosen in postponable:
        yield from bench.foldings(task, chosen, deferred=True)


def joint_ways(bench: Bench, tasks: Sequence[Task]) -> Iterator[Task]:
    """Every task folded in, the last varying fastest. Yields the first."""
    for first in ways(bench, tasks[0]):
        if len(tasks) == 1:
            yield first
        else:
            yield from (first for _ in islice(joint_ways(bench, tasks[1:]), 8))


def fits_after_refolding(bench: Bench, task: Task, works: Callable[[Bench], bool]) -> bool:
    """Fold a new task in together with its neighbours, one by one and then all, until `works` takes the result."""
    others = neighbours(bench, task)
    for group in [[other] for other in others] + ([others] if len(others) > 1 else []):
        fork = bench.fork([other.name for other in group])
        # The newcomer goes first, so that the others have to suit it; then last, so that it can use their objects.
        for order in ([task, *group], [*group, task]):
            mark = fork.live.trail.mark()
            if any(works(fork) for _ in islice(joint_ways(fork, order), max(2, trials_for(fork) // 8))):
                return True
            fork.live.trail.back_to(mark)
    return False


def neighbours(bench: Bench, task: Task) -> list[Task]:
    """Released tasks whose unstarted branches or merges could be chosen anew to suit this one, the closest first."""
    assert task.poset is not None
    subjects = _subjects(task.poset)
    found = []
    for other in bench.state.tasks.values():
        if other.poset and RELEASE in other.started and other.name != task.name:
            related = not subjects.isdisjoint(_subjects(other.poset))
            if related or has_open_choice(other):
                found.append((not related, other.number, other))
    return [other for _, _, other in sorted(found)[:NEIGHBOURS_REFOLDED]]


def _subjects(poset: RPoset) -> set[object]:
    atoms: list[Atom] = [act for part in poset.parts() for acts in part.subtasks.values() for act in acts]
    atoms += [atom for part in poset.parts() for ban in part.bans for atom in ban.clause]
    return {(atom.object or labels.kind(atom)) if isinstance(atom, Act) else atom for atom in atoms}
