import pytest
from orchestrator_plugins.adapters.vda5050.adapter import MasterControl

from orchestrator.testing import AdapterConformance, Rig, bench_scenario
from tests.vda5050.yard import Yard


class TestVda5050(AdapterConformance):
    @pytest.fixture
    def rig(self, settings):
        scenario = bench_scenario("vda5050", settings, {name: {"manufacturer": "acme"} for name in ("r1", "r2")})
        with Yard(scenario, speed=100) as yard:
            yield Rig(
                MasterControl,
                scenario,
                speed=100,
                where=yard.where,
                finished=yard.finished,
                loaded=lambda name: bool(yard[name].vehicle.loads),
                break_down=lambda name: yard.do(yard[name].die),
                repair=lambda name: yard.do(yard[name].revive),
            )
