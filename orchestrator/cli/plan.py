"""`posetfleet plan`: plan a scenario's initial tasks, and print the plan without carrying it out."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .options import (
    DEFAULT_ASSIGNER,
    DEFAULT_TRANSLATOR,
    AssignerOption,
    BudgetOption,
    ScenarioArgument,
    TranslatorOption,
)
from .planning import DEFAULT_BUDGET, planner_for, warn_of_faults
from .table import print_table, printable

if TYPE_CHECKING:
    from orchestrator.model.atoms import At
    from orchestrator.planning.products import ProductView
    from orchestrator.planning.schedule import Assignment
    from orchestrator.simulation.preview import Preview


def plan(
    scenario: ScenarioArgument,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of a table.")] = False,
    posets: Annotated[int, typer.Option(metavar="N", min=0, help="Also show up to N products of the tasks.")] = 0,
    translator: TranslatorOption = DEFAULT_TRANSLATOR,
    assigner: AssignerOption = DEFAULT_ASSIGNER,
    budget: BudgetOption = DEFAULT_BUDGET,
) -> None:
    """Plan a scenario's initial tasks without running them."""
    from itertools import islice

    from orchestrator.planning.products import all_products
    from orchestrator.registry import Registry
    from orchestrator.scenario import load_scenario
    from orchestrator.simulation.preview import preview

    loaded = load_scenario(scenario)
    planner = planner_for(loaded, Registry(), translator, assigner, budget)
    planned = preview(loaded, planner)
    products = list(islice(all_products(planner.world, planned.state), posets)) if posets else None
    warn_of_faults(planned.faults)
    if as_json:
        print(json.dumps(_document(planned, products), indent=2))
    else:
        _print_plan(planned)
        _print_products(products or [])
    raise typer.Exit(int(any(task.state == "rejected" for task in planned.tasks.values())))


def _document(planned: Preview, products: list[ProductView] | None) -> dict[str, Any]:
    document = {
        "subtasks": [_subtask(a, planned.posts.get(a.subtask, {})) for a in planned.assignments],
        "makespan": planned.makespan,
        "efficiency": planned.efficiency,
        "first_plan_seconds": planned.first_plan_seconds,
        "stage_seconds": planned.stage_seconds,
        "tasks": {name: {"state": task.state.value, "reason": task.reason} for name, task in planned.tasks.items()},
        "assigner": planned.notes,
    }
    return document if products is None else document | {"posets": [[s._asdict() for s in p] for p in products]}


def _subtask(assignment: Assignment, posts: Mapping[At, str]) -> dict[str, Any]:
    runs = [
        {"behavior": act.behavior, "object": act.object, "from": act.origin, "to": act.destination, "team": team}
        for act, team in zip(assignment.acts, assignment.teams, strict=True)
    ]
    times = {"start": round(assignment.start, 6), "end": round(assignment.end, 6)}
    return {
        "id": assignment.subtask,
        "runs": runs,
        "presences": [{"atom": str(atom), "who": who, "at": atom.region} for atom, who in posts.items()],
        "tasks": assignment.tasks,
        **times,
        "after": {subtask: "finish" if strict else "start" for subtask, strict in assignment.after.items()},
    }


def _row(assignment: Assignment, posts: Mapping[At, str]) -> tuple[str, ...]:
    from orchestrator.logic.labels import describe

    what = " with ".join(filter(None, (describe(assignment.acts), *map(str, posts)))) or "(no run)"
    who = dict.fromkeys(name for group in (*assignment.teams, posts.values()) for name in group)
    return f"{assignment.start:.1f}", f"{assignment.end:.1f}", what, _names(who), _names(assignment.tasks)


def _print_plan(planned: Preview) -> None:
    rows = (_row(a, planned.posts.get(a.subtask, {})) for a in sorted(planned.assignments, key=lambda a: a.start))
    print_table(("start", "end", "subtask", "team", "tasks"), rows, numbers=("start", "end"))
    print()
    for name, task in planned.tasks.items():
        if task.reason:
            print(printable(f"task {name} {task.state.value}: {task.reason}"))
    efficiency = f"efficiency η {planned.efficiency:.2f}"
    print(f"{len(planned.assignments)} subtasks, makespan {planned.makespan:,.1f} s, {efficiency}")
    print(f"first plan in {planned.first_plan_seconds:.3f} s")
    if planned.notes:
        print(printable(", ".join(f"{key}: {value}" for key, value in planned.notes.items())))


def _print_products(products: list[ProductView]) -> None:
    for number, product in enumerate(products, start=1):
        print(f"\nproduct {number}: {len(product)} subtasks")
        rows = (
            (
                s.id,
                " with ".join(s.runs) or "(no run)",
                _names(s.tasks),
                _names(f"{e} of {a}" for a, e in s.after.items()),
            )
            for s in product
        )
        print_table(("id", "subtask", "tasks", "after"), rows)


def _names(*groups: Iterable[str]) -> str:
    return ", ".join(name for group in groups for name in group)
