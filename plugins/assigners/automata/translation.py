"""Everything that calls Spot. Only the worker process imports this."""

from __future__ import annotations

from typing import Any

import spot
from spot import buddy

from .pruned import Pruned

Edges = dict[int, list[tuple[int, int]]]
"""state: (job, state)"""


def translate(ltl: str) -> Pruned:
    """The whole conjunction's automaton, in Spot's fastest mode, cut down to the words that award each job once."""
    formula = spot.formula(ltl)
    whole = spot.translate(formula, "buchi", "any", "low")
    jobs = max((int(name.ap_name()[1:]) + 1 for name in spot.atomic_prop_collect(formula)), default=0)
    variables = [whole.register_ap(f"j{job}") for job in range(jobs)]
    silence = buddy.bddtrue
    for variable in variables:
        silence &= buddy.bdd_nithvar(variable)
    letters = [buddy.bdd_exist(silence, v) & v for v in map(buddy.bdd_ithvar, variables)]
    graph = spot.product(whole, _one_state(whole, [silence, *letters]))
    edges, accepting = _read(graph, letters, silence)
    return Pruned(_shortest_runs(edges, graph.get_init_state_number(), accepting, jobs), whole.num_states())


def _one_state(like: Any, letters: list[Any]) -> Any:
    """Accepts all words of these letters. A product with it drops most edges before Python has to look at them."""
    graph = spot.make_twa_graph(like.get_dict())
    graph.copy_ap_of(like)
    graph.set_init_state(graph.new_state())
    guard = buddy.bddfalse
    for letter in letters:
        guard |= letter
    graph.new_edge(0, 0, guard)
    return graph


def _read(graph: Any, letters: list[Any], silence: Any) -> tuple[Edges, list[int]]:
    """The formula is co-safe, so a state accepts for good if it has an accepting loop on which nothing happens."""
    edges: Edges = {state: [] for state in range(graph.num_states())}
    accepting, accepts = [], graph.acc().accepting
    taken_by: dict[int, list[int]] = {}
    for edge in graph.edges():
        source, target, guard = edge.src, edge.dst, edge.cond
        if source != target:
            if guard.id() not in taken_by:
                taken_by[guard.id()] = [job for job, letter in enumerate(letters) if buddy.bdd_implies(letter, guard)]
            edges[source] += [(job, target) for job in taken_by[guard.id()]]
        elif accepts(edge.acc) and buddy.bdd_implies(silence, guard):
            accepting.append(source)
    return edges, accepting


def _shortest_runs(edges: Edges, initial: int, accepting: list[int], jobs: int) -> dict[int, int]:
    """Every job has to occur, so a word with as many letters as there are jobs has each of them once."""
    distance = _distances(edges, accepting)
    if distance.get(initial) != jobs:
        return {}
    enabled: dict[int, int] = {}
    layer = {initial: 0}
    for left in reversed(range(jobs)):
        onward = {}
        for state, done in layer.items():
            for job, target in edges[state]:
                if distance.get(target) == left:
                    enabled[done] = enabled.get(done, 0) | 1 << job
                    onward[target] = done | 1 << job
        layer = onward
    return enabled | {(1 << jobs) - 1: 0}


def _distances(edges: Edges, accepting: list[int]) -> dict[int, int]:
    sources: dict[int, list[int]] = {state: [] for state in edges}
    for state, leaving in edges.items():
        for _, target in leaving:
            sources[target].append(state)
    distance, queue = dict.fromkeys(accepting, 0), list(accepting)
    for state in queue:
        for source in sources[state]:
            if source not in distance:
                distance[source] = distance[state] + 1
                queue.append(source)
    return distance
