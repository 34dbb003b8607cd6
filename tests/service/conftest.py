import pytest

from tests.daemon import serving

from .site import FAST, PLUGINS, watched_ring


@pytest.fixture(scope="package")
def shared_daemon(tmp_path_factory):
    document = watched_ring(templates={"look": "F scan($where)"})
    database = f"sqlite:///{tmp_path_factory.mktemp('shared') / 'fleet.db'}"
    with serving(document, database, *FAST, plugins=PLUGINS) as daemon:
        yield daemon


@pytest.fixture
def daemon(shared_daemon):
    """One daemon serves many tests, since a start takes seconds. Each must leave its site in working order."""
    yield shared_daemon
    shared_daemon.pause(False)
    shared_daemon.wait_until_idle()
    shared_daemon.assert_sound()
