from dataclasses import dataclass
from pathlib import Path

import pytest
from typer.main import get_command

from orchestrator.cli.app import app
from orchestrator.scenario import read_scenario
from orchestrator.scenario.document import read_document

MAPS = Path(__file__).with_name("maps")
POSETFLEET = get_command(app)  # built once: that takes longer than an import


@dataclass
class Import:
    status: int
    said: str
    complaint: str
    out: Path

    @property
    def text(self):
        assert self.status == 0, self.complaint
        return self.out.read_text(encoding="utf-8")

    @property
    def site(self):
        return read_scenario({"robot_types": {}, "behaviors": {}, "robots": {}} | read_document(self.text)).site

    @property
    def ways(self):
        return {(a, b): length for a, b, length in self.site.graph.edges(data="length")}

    def place(self, name):
        region = self.site.regions[name]
        return region.x, region.y, region.map


@pytest.fixture
def run_import(tmp_path, capsys):
    """Imports one of the sample maps, after replacing pieces of its text, under a name that hides its format."""

    def run(sample, edits=None, *, options=(), out="site.yaml", save=str.encode):
        text = (MAPS / sample).read_text(encoding="utf-8")
        for old, new in (edits or {}).items():
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "map").write_bytes(save(text))
        arguments = ["import", str(tmp_path / "map"), "--out", str(tmp_path / out), *options]
        with pytest.raises(SystemExit) as ended:
            POSETFLEET(arguments)
        said, complaint = capsys.readouterr()
        return Import(ended.value.code, said, complaint.replace(f"{tmp_path}/", ""), tmp_path / out)

    return run
