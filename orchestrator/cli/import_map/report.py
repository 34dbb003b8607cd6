"""What an import tells its user: what was written, what was not, and what to do next."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from pathlib import Path

import networkx as nx

from orchestrator.logic.wording import listed
from orchestrator.model.atoms import spell
from orchestrator.model.importer import ImportedMap
from orchestrator.model.site import Site
from orchestrator.scenario import InputError, load_scenario
from orchestrator.scenario.decoding import read_text
from orchestrator.scenario.document import read_document

from .sections import scalar


def report(imported: ImportedMap, out: Path, backup: Path | None) -> Iterator[str]:
    site = imported.site
    floors = dict.fromkeys(region.map for region in site.regions.values())
    one_way = sum(lane.one_way for lane in site.lanes)
    lanes = f"{len(site.lanes) - one_way} two-way, {one_way} one-way"
    yield f"Wrote {out}. Regions: {len(site.regions)}. Lanes: {lanes}. Maps: {', '.join(floors)}."
    if backup:
        yield f"Its other keys are unchanged. The file as it was is {backup}."
    core = max(nx.strongly_connected_components(site.graph), key=lambda part: (len(part), min(part)))
    if notes := [*imported.notes, *_cut_off(site, core)]:
        yield from ["", "Notes:", *(f"  - {note}" for note in notes)]
    yield ""
    yield from _next_steps(out, [name for name in site.regions if name in core])


def _cut_off(site: Site, core: set[str]) -> Iterator[str]:
    if apart := [name for name in site.regions if name not in core]:
        yield f"there is no round trip from {min(core)} to: {listed(apart)}"


def _next_steps(out: Path, core: list[str]) -> Iterator[str]:
    document = read_document(read_text(out))
    simulate = f"posetfleet simulate {shlex.quote(str(out))}"
    if missing := [key for key in ("robot_types", "behaviors", "robots") if key not in document]:
        yield f"Next, add {', '.join(missing)} and tasks to {out}, and run `{simulate}`. For example:"
        yield from ["", *_example(core)]
        return
    try:
        load_scenario(out)
    except InputError as error:
        yield from ["Next, fit the rest of the scenario to the new map:", f"  {error}"]
    else:
        yield f"Next, run `{simulate}`."


def _example(core: list[str]) -> list[str]:
    goal = next((name for name in reversed(core) if '"' not in name), core[0])
    return [
        "robot_types:",
        "  rover: {actions: [look], speed: 1.0}",
        "behaviors:",
        "  inspect: {needs: {look: 1}, seconds: 10}",
        "robots:",
        f"  rover1: {{type: rover, at: {scalar(core[0])}}}",
        "tasks:",
        f"  first: {scalar(f'F inspect({spell(goal)})')}",
    ]
