"""The search over branches and merges: ways to fold one or more tasks in, until one of them can be planned."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from orchestrator.logic import labels
from orchestrator.logic.poset import RELEASE, Picks, RPoset
from orchestrator.logic.task import Task
from orchestrator.model.atoms import Act, Atom
from orchestrator.state.release import intrusion, unready

from .choices import Chooser, has_open_choice
from .workspace import Workspace

PICKS_TRIED = 48
NEIGHBOURS_REFOLDED = 6


def trials_for(workspace: Workspace) -> int:
    """How many ways are worth planning: each costs about as much as there are live subtasks."""
    return max(3, min(40, 1500 // (len(workspace.live.subtasks) + 1)))


def ways(
    workspace: Workspace, task: Task, picks: Iterable[Picks] | None = None, *, unshared: bool = False
) -> Iterator[Task]:
    """Each way is in force on the workspace while it is yielded. Those that release the task at once come first."""
    assert task.poset is not None
    options = islice(
        Chooser(workspace.round.world, workspace.state, task, workspace.trouble).picks() if picks is None else picks,
        PICKS_TRIED,
    )
    postponable = []
    for chosen in options:
        if RELEASE in task.started:
            yield from workspace.foldings(task, chosen, unshared=unshared)
            continue
        poset = task.poset.resolve(chosen)
        if not (obstacle := unready(workspace.state, workspace.as_led(task, chosen), poset)):
            yield from workspace.foldings(task, chosen)
        if obstacle or intrusion(workspace.state, poset):
            postponable.append(chosen)
    for chosen in postponable:
        yield from workspace.foldings(task, chosen, deferred=True)


def joint_ways(workspace: Workspace, tasks: Sequence[Task]) -> Iterator[Task]:
    """Every task folded in, the last varying fastest. Yields the first."""
    for first in ways(workspace, tasks[0]):
        if len(tasks) == 1:
            yield first
        else:
            yield from (first for _ in islice(joint_ways(workspace, tasks[1:]), 8))


def fits_after_refolding(workspace: Workspace, task: Task, works: Callable[[Workspace], bool]) -> bool:
    """Fold a new task in together with its neighbours, one by one and then all, until `works` takes the result."""
    others = neighbours(workspace, task)
    for group in [[other] for other in others] + ([others] if len(others) > 1 else []):
        fork = workspace.fork([other.name for other in group])
        # The newcomer goes first, so that the others have to suit it; then last, so that it can use their objects.
        for order in ([task, *group], [*group, task]):
            checkpoint = fork.live.trail.checkpoint()
            if any(works(fork) for _ in islice(joint_ways(fork, order), max(2, trials_for(fork) // 8))):
                return True
            fork.live.trail.back_to(checkpoint)
    return False


def neighbours(workspace: Workspace, task: Task) -> list[Task]:
    """Released tasks whose unstarted branches or merges could be chosen anew to suit this one, the closest first."""
    assert task.poset is not None
    subjects = subjects_of(task.poset)
    found = []
    for other in workspace.state.tasks.values():
        if other.poset and RELEASE in other.started and other.name != task.name:
            related = not subjects.isdisjoint(subjects_of(other.poset))
            if related or has_open_choice(other):
                found.append((not related, other.number, other))
    return [other for _, _, other in sorted(found)[:NEIGHBOURS_REFOLDED]]


def subjects_of(poset: RPoset) -> set[object]:
    atoms: list[Atom] = [act for part in poset.parts() for acts in part.subtasks.values() for act in acts]
    atoms += [atom for part in poset.parts() for ban in part.bans for atom in ban.clause]
    return {(atom.object or labels.kind(atom)) if isinstance(atom, Act) else atom for atom in atoms}
