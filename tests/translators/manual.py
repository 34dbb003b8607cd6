"""The tables of docs/task-language.md, and the site that its examples are written for."""

import re
from importlib.resources import files
from pathlib import Path

from ruamel.yaml import YAML

MANUAL = (Path(__file__).parents[2] / "docs" / "task-language.md").read_text(encoding="utf-8")
STARTER = files("orchestrator.scenario") / "starter.yaml"
SITE = YAML(typ="safe").load(STARTER.read_text(encoding="utf-8")) | {"tasks": {}, "events": []}


def table(heading):
    section = MANUAL.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = [re.split(r"(?<!\\)\|", line)[1:-1] for line in section.splitlines() if line.startswith("| ")]
    return [[cell.strip(" `").replace("\\|", "|") for cell in row] for row in rows[1:]]
