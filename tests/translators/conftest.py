import os
from importlib.util import find_spec

import pytest
from orchestrator_plugins.translators.direct import DirectTranslator
from orchestrator_plugins.translators.spot.translator import SpotTranslator


@pytest.fixture(scope="session")
def spot_installed():
    if find_spec("spot") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Spot (spottl) has no wheel for this platform")


@pytest.fixture(scope="session")
def spot(spot_installed):
    return SpotTranslator(seconds=120)


@pytest.fixture(scope="session")
def direct():
    return DirectTranslator()


@pytest.fixture(params=["direct", "spot"])
def translator(request):
    return request.getfixturevalue(request.param)
