import pytest
from orchestrator_plugins.translators.direct import DirectTranslator
from orchestrator_plugins.translators.spot.translator import SpotTranslator

from tests.machine import require_spot


@pytest.fixture(scope="session")
def spot_installed():
    require_spot()


@pytest.fixture(scope="session")
def spot(spot_installed):
    return SpotTranslator(seconds=120)


@pytest.fixture(scope="session")
def direct():
    return DirectTranslator()


@pytest.fixture(params=["direct", "spot"])
def translator(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(params=["direct", "spot"])
def translator_name(request):
    request.getfixturevalue(request.param)
    return request.param
