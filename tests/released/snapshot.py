"""Record what a release promises. On the commit that is released, run `python -m tests.released.snapshot`.

It adds a folder named for the version in pyproject.toml, and the tests beside this file hold every later commit to
each such folder. Never edit one. A name that joins the public Python surface goes into the lists in python.py first.
"""

import json
import shutil
import tempfile
import tomllib
from pathlib import Path

from tests.daemon import ROOT
from tests.postgres import Postgres
from tests.store.released import postgres_script

from . import python, stored
from .commands import commands
from .routes import busy_daemon, metrics, routes
from .surface import DIRECTORY, Surface


def _write(path: Path, surface: Surface) -> None:
    lines = (f"{json.dumps(subject)}: {json.dumps(facts)}" for subject, facts in sorted(surface.items()))
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def _record_surface(folder: Path, scratch: Path) -> None:
    with busy_daemon(f"sqlite:///{scratch}/busy.db") as daemon:
        parts = {"routes": routes(daemon), "metrics": metrics(daemon)}
    parts |= {"commands": commands(), "python": python.python(python.public_names())}
    parts |= {"modules": python.modules(), "plugins": python.plugins()}
    for part, surface in parts.items():
        _write(folder / f"{part}.json", surface)


def _record_stored_format(folder: Path, scratch: Path) -> None:
    (folder / "scripted.json").write_text(json.dumps(stored.SCRIPTED) + "\n", encoding="utf-8")
    for name, make in {"scripted": stored.play_script, "records": stored.fill_records}.items():
        make(scratch / name)
        (folder / f"{name}.sql").write_text(stored.dump(scratch / name), encoding="utf-8")


def _record_shift(folder: Path, scratch: Path) -> None:
    (folder / "shift.json").write_text(json.dumps(stored.SHIFT) + "\n", encoding="utf-8")
    stored.work_until_killed(f"sqlite:///{scratch}/shift.db")
    (folder / "shift.sqlite.sql").write_text(stored.dump(scratch / "shift.db"), encoding="utf-8")
    with Postgres() as server:
        stored.work_until_killed(url := server.create_database())
        (folder / "shift.postgres.sql").write_text(postgres_script(server, url), encoding="utf-8")


def main() -> None:
    folder = DIRECTORY / tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        _record_surface(folder, Path(scratch))
        _record_stored_format(folder, Path(scratch))
        _record_shift(folder, Path(scratch))
    # The examples' own tests are run on purpose, and must not be collected with ours.
    shutil.copytree(ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for test in list(folder.rglob("test_*.py")):
        test.rename(test.with_name(test.name.removeprefix("test_")))


if __name__ == "__main__":
    main()
