import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.daemon import PATIENCE, serving
from tests.machine import required

from .site import BROWSER_ZONE, OPERATOR, READER, marked_ring

BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="package")
def tab():
    """`asked` has every address that it loads. Not for the whole session: Playwright occupies the event loop."""
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    required(path, "Chromium on the PATH (Debian: chromium-headless-shell)")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        tab = browser.new_page(
            viewport={"width": 1200, "height": 800}, reduced_motion="reduce", timezone_id=BROWSER_ZONE, locale="en-US"
        )
        tab.set_default_timeout(PATIENCE * 1000)
        tab.asked, tab.faults = [], []
        tab.on("request", lambda request: tab.asked.append(request.url))
        tab.on("pageerror", lambda error: tab.faults.append(error.stack))
        tab.on("console", lambda said: tab.faults.append(said.text) if _is_fault(said) else None)
        yield tab
        browser.close()


def _is_fault(said):
    """A refusal and a broken stream are for the page to handle."""
    return said.type == "error" and not said.text.startswith("Failed to load resource")


@pytest.fixture
def page(tab):
    """An exception in it, or a breach of its own policy, fails the test."""
    tab.asked.clear()
    tab.faults.clear()
    yield tab
    tab.goto("about:blank")
    assert tab.faults == []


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
