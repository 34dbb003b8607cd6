"""The README and the tutorial work as written, and the manual's links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from orchestrator.scenario import HOSPITAL
from tests.daemon import ROOT, serving, until
from tests.input.command import posetfleet

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def sessions(page):
    """Each command of the page's console blocks, with the text that it is shown to print."""
    blocks = "".join(re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
    for session in blocks.split("$ posetfleet ")[1:]:
        command, *shown = session.splitlines()
        yield shlex.split(command), shown


def run(arguments, shown, **environment):
    result = posetfleet(*arguments, **environment)
    assert all(line in result.output for line in shown), result.output
    assert result.exit_code == 0 or "forbids" in shown[0]


def test_the_tutorial_works(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = sessions(ROOT / "docs/tutorial.md")
    for arguments, shown in steps:
        if arguments[0] == "serve":
            break
        run(arguments, shown)
    with serving(Path(arguments[1]).resolve(), f"sqlite:///{tmp_path}/fleet.db", *arguments[2:]) as daemon:
        for arguments, shown in steps:
            run(arguments, shown, POSETFLEET_URL=daemon.url)
        until(lambda: daemon.task("tidy")["state"] in ("active", "completed"), "work to go on after the alarm")


def test_the_first_task_of_the_readme_is_done(tmp_path):
    (formula,) = re.findall(r"posetfleet submit '(.*)'", (ROOT / "README.md").read_text(encoding="utf-8"))
    with serving(HOSPITAL, f"sqlite:///{tmp_path}/fleet.db", "--speed", 300, "--budget", 0) as daemon:
        daemon.submit("first", formula)
        daemon.wait_for("first", "completed")


def test_the_plugin_page_imports_every_command_and_report_that_it_lists():
    page, imported = (ROOT / "docs/plugins.md").read_text(encoding="utf-8"), {}
    exec("\n".join(re.findall(r"^from orchestrator\.model.*", page, re.MULTILINE)), imported)
    listed = set(re.findall(r"^\| `([A-Z]\w+)\(", page, re.MULTILINE))
    assert {"Drive", "Done"} <= listed <= imported.keys()
    assert f"Telemetry({', '.join(imported['Telemetry'].__annotations__)})" in page


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in readme] == []
