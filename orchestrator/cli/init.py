"""`posetfleet init`: write a scenario to start from."""

from __future__ import annotations

import shlex
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from .options import refuse


def init(file: Annotated[Path, typer.Argument(help="Where to write it.")] = Path("scenario.yaml")) -> None:
    """Write a small, commented scenario to start from."""
    if file.suffix.lower() == ".json":
        refuse(f"{file}: the scenario is YAML, with comments; give a name that ends in .yaml")
    try:
        with file.open("xb") as scenario:
            scenario.write(files("orchestrator.scenario").joinpath("starter.yaml").read_bytes())
    except FileExistsError:
        refuse(f"{file}: it exists already, and is left as it is; give another name")
    typer.echo(f"Wrote {file}. Run it with:\n    posetfleet simulate {shlex.quote(str(file))}")
