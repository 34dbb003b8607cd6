import pytest

from orchestrator.scenario import read_scenario
from orchestrator.verify import verify
from tests.narrow import aisle
from tests.vda5050.air import Air
from tests.vda5050.traffic import Witness, crashed_in_traffic


def state(name, x, y, last):
    position = {"x": x, "y": y, "mapId": "map"}
    return {"serialNumber": name, "timestamp": "now", "driving": True, "lastNodeId": last, "agvPosition": position}


def test_the_witness_sees_two_vehicles_in_one_region_or_on_one_lane():
    witness = Witness(read_scenario(aisle(2)).site)
    for said in [("r0", 0, 0, "j0"), ("r1", 3, 0, "j1"), ("r0", 1, 0, "j0"), ("r0", 4, 0, "j1"), ("r1", 4.2, 0, "j1")]:
        witness.hear(state(*said))
    assert witness.faults == ["now: r0, r1 in lane j0-j1", "now: r0, r1 in region j1"]


def test_six_vehicles_share_an_aisle_through_a_kill_9_of_the_daemon_and_never_meet(tmp_path):
    with crashed_in_traffic(aisle(6), tmp_path, 60, "--budget", 0) as (daemon, witness, _):
        assert set(daemon.assert_sound(timing=False).states.values()) == {"completed"}
        assert not daemon.trace("robot_failed") + daemon.trace("robot_moved")
        assert witness.faults == []


class WitnessedAir(Air):
    """The witness sees every vehicle in every frame, and no person carries one off."""

    def __init__(self, scenario, seed, **weather):
        super().__init__(scenario, seed, **weather)
        self.witness, self._carry_off = Witness(scenario.site), self._cut_off

    def _drive(self, name):
        super()._drive(name)
        self.witness.hear(self.vehicles[name].state() | {"serialNumber": name, "timestamp": self.now})


@pytest.mark.parametrize("seed", range(4))
def test_vehicles_never_meet_through_lost_messages_reboots_outages_and_restarts(seed):
    document = aisle(4, zones={"middle": {"lanes": [["j1", "j2"], ["j1", "s1"], ["j2", "s2"]]}})
    air = WitnessedAir(read_scenario(document), seed, loss=0.2, mishaps=0.1)
    verdict = verify(air.scenario, air.run(), timing=False)
    assert (verdict.faults, air.witness.faults) == ([], [])
    assert set(verdict.states.values()) == {"completed"}
