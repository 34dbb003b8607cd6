"""`posetfleet explain`: show what a formula asks for, in sentences or as a graph."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from . import terms
from .options import DEFAULT_TRANSLATOR, ScenarioArgument, TranslatorOption, refuse

if TYPE_CHECKING:
    from orchestrator.logic.explanation import Explanation
    from orchestrator.model.events import Submitted
    from orchestrator.model.scenario import Recurrence, Scenario


class Format(StrEnum):
    """How `posetfleet explain` prints an R-poset: as text, or as a graph for Graphviz or Mermaid."""

    TEXT = "text"
    DOT = "dot"
    MERMAID = "mermaid"


def explain(
    file: ScenarioArgument,
    text: Annotated[
        str,
        typer.Argument(metavar="FORMULA", help="A formula, or the name of a task or schedule in the scenario."),
    ],
    form: Annotated[Format, typer.Option("--format", help="Sentences, or a picture.")] = Format.TEXT,
    translator: TranslatorOption = DEFAULT_TRANSLATOR,
    objects: terms.ObjectsOption = None,
) -> None:
    """Say what a formula asks for: its subtasks, orders, bans and choices."""
    from orchestrator.logic import drawing, explanation
    from orchestrator.logic.parser import parse
    from orchestrator.logic.poset import Untranslatable
    from orchestrator.logic.warnings import asked_runs, shared_trip, warnings
    from orchestrator.registry import Registry
    from orchestrator.scenario import load_scenario, parse_submission
    from orchestrator.scenario.agenda import scripted_vocabulary

    from .table import printable

    scenario = load_scenario(file)
    vocabulary, order = scripted_vocabulary(scenario), _order_named(text, scenario)
    if objects:
        if order:
            refuse(printable(f"--object goes with a formula, and {text} is defined in the scenario"))
        order = parse_submission({"name": "task", "formula": text, "objects": terms.objects(objects)}, scenario)
        vocabulary = vocabulary.including({}, {item.object: item.type for item in order.objects})
    formula = parse(order.formula if order else text, vocabulary)
    trips = (shared_trip(scenario.behaviors[act.behavior]) for act in asked_runs(formula) if not act.stationary)
    for warning in dict.fromkeys([*warnings(formula, vocabulary), *filter(None, trips)]):
        typer.echo(f"warning: {printable(warning)}", err=True)
    try:
        poset = Registry().translator(translator).translate(formula)
    except Untranslatable as reason:
        typer.echo(f"this task would be rejected: {printable(str(reason))}", err=True)
        raise typer.Exit(1) from None
    if form is Format.TEXT:
        typer.echo("\n".join(map(printable, _lines(explanation.explain(formula, poset, scenario, order)))))
    else:
        typer.echo(drawing.to_dot(poset) if form is Format.DOT else drawing.to_mermaid(poset), nl=False)


def _order_named(name: str, scenario: Scenario) -> Submitted | Recurrence | None:
    from orchestrator.model.events import Submitted

    tasks = (entry.event for entry in scenario.script if isinstance(entry.event, Submitted))
    return next((task for task in tasks if task.task == name), scenario.schedules.get(name))


def _lines(explanation: Explanation) -> list[str]:
    sections = {
        "Subtasks": explanation.subtasks or ("None.",),
        "Choices": explanation.choices,
        "Orders": explanation.orders,
        "Bans": explanation.bans,
        "Presences": explanation.presences,
        "Terms": explanation.terms,
    }
    return [line for title, said in sections.items() if said for line in (title, *(f"  {each}" for each in said))]
