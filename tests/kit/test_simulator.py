import pytest
from orchestrator_plugins.adapters.simulator import Simulator

from orchestrator.testing import AdapterConformance, Rig, bench_scenario


class TestSimulator(AdapterConformance):
    @pytest.fixture
    def rig(self):
        return Rig(Simulator, bench_scenario("simulator", {"jitter": 0.5}), speed=500)
