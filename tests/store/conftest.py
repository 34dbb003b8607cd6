from contextlib import ExitStack

import pytest

from orchestrator.store import Store


@pytest.fixture
def open_store():
    """Opens stores that are closed when the test ends."""
    with ExitStack() as stack:
        yield lambda url: stack.enter_context(Store(url))


@pytest.fixture
def lead(open_store):
    """Opens a store that is in charge and ready to commit."""

    def lead(url):
        store = open_store(url)
        assert store.acquire()
        store.load()
        return store

    return lead


@pytest.fixture
def store(database_url, lead):
    return lead(database_url)
