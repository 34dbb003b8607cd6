import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.daemon import PATIENCE, serving

from .site import OPERATOR, READER, marked_ring

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="package")
def browser():
    """Not for the whole session: Playwright occupies the thread's event loop."""
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium on the PATH (Debian: chromium)")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


def _is_fault(said):
    """A refusal and a broken stream are for the page to handle."""
    return said.type == "error" and not said.text.startswith("Failed to load resource")


@pytest.fixture
def page(browser):
    """`page.asked` has every address that it loads. An exception, or a breach of its own policy, fails the test."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}, reduced_motion="reduce"), []
    page.set_default_timeout(PATIENCE * 1000)
    page.asked = []
    page.on("request", lambda request: page.asked.append(request.url))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda said: faults.append(said.text) if _is_fault(said) else None)
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="package")
def shared_daemon(tmp_path_factory):
    database = f"sqlite:///{tmp_path_factory.mktemp('shared') / 'fleet.db'}"
    tokens = {"POSETFLEET_TOKEN": OPERATOR, "POSETFLEET_READ_TOKEN": READER}
    with serving(marked_ring(), database, "--speed", 100, "--budget", 0, env=tokens) as daemon:
        yield daemon


@pytest.fixture
def daemon(shared_daemon):
    """Paused, so that a test sees a task before it ends."""
    shared_daemon.pause()
    yield shared_daemon
    shared_daemon.pause(False)
    shared_daemon.wait_until_idle()
    assert shared_daemon.metric("posetfleet_internal_errors_total") == 0
