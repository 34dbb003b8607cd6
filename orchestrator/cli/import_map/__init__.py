"""`posetfleet import`: turn another system's map into a scenario's regions and lanes."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from orchestrator.logic.wording import blanked

from ..options import refuse


def import_map(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An Open-RMF, openTCS or LIF map.")],
    out: Annotated[
        Path, typer.Option(metavar="SCENARIO", help="A new scenario, or one whose regions and lanes are replaced.")
    ],
    graph: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take only this Open-RMF graph or LIF vehicle type.")
    ] = None,
) -> None:
    """Write a scenario's regions and lanes from another system's map."""
    from orchestrator.registry import Registry

    from .reading import read_map
    from .report import report
    from .writing import write_site

    kind, imported = read_map(file, graph, Registry())
    if out.exists() and out.samefile(file):
        refuse(f"{out}: this is the map itself; give --out another name")
    backup = write_site(imported, out)
    typer.echo(f"Read {imported.found} from {file} ({kind}).")
    for line in report(imported, out, backup):
        typer.echo(blanked(line))
