"""The daemon on a site where robots take turns."""

from tests.daemon import serving, until
from tests.narrow import aisle
from tests.ring import robots

FAST = ("--speed", 60, "--budget", 0)


def test_the_api_and_the_metrics_show_a_route_and_who_holds_what_a_robot_waits_for(sqlite_url):
    document = aisle(3, tasks={}, robots=robots(r0="scout n0", r1="scout j1"))
    document["behaviors"]["sign"] = {"needs": {"scan": 1}, "seconds": 1, "confirm": True}
    with serving(document, sqlite_url, *FAST) as daemon:
        daemon.submit("in the way", "F sign(j1)", robots=["r1"])
        until(lambda: daemon.robot("r1")["awaits_confirmation"])
        daemon.submit("through", "F scan(s2)", robots=["r0"])
        r0 = until(lambda: (robot := daemon.robot("r0"))["wait"] and robot)
        assert [r0["at"], *r0["route"]] in (["n0", "j0", "j1", "j2", "s2"], ["j0", "j1", "j2", "s2"])
        assert (r0["wait"]["kind"], r0["wait"]["names"], r0["wait"]["holders"]) == ("region", ["j1"], ["r1"])
        assert r0["wait"]["reason"].endswith("for region j1, which r1 holds; r1 awaits a confirmation")
        assert daemon.metric("posetfleet_robots_waiting", kind="region") == 1
        until(lambda: daemon.metric("posetfleet_longest_wait_seconds") > 5)

        daemon.event("confirmed", robot="r1")
        daemon.wait_for("through", "completed")
        assert (daemon.robot("r0")["route"], daemon.robot("r0")["wait"]) == ([], None)
        assert daemon.metric("posetfleet_robots_waiting") == daemon.metric("posetfleet_longest_wait_seconds") == 0
        assert daemon.metric("posetfleet_traffic_wait_seconds_sum", kind="region") > 5
        assert daemon.metric("posetfleet_lanes_driven_total") == len(daemon.trace("arrived")) >= 5
        assert daemon.metric("posetfleet_runs_finished_total") == 2
        daemon.assert_sound()


def test_a_standby_takes_over_in_mid_traffic_and_every_capacity_is_kept(postgres_url):
    document = aisle(4)
    errands, document["tasks"] = document["tasks"], {}
    with (
        serving(document, postgres_url, *FAST) as leader,
        serving(document, postgres_url, *FAST, ready=False) as standby,
    ):
        leader.pause()
        for name, errand in errands.items():
            leader.submit(name, **errand)
        leader.pause(False)

        def in_mid_traffic():
            fleet = leader.get("robots")["robots"]
            return any(robot["wait"] for robot in fleet) and any(robot["heading"] for robot in fleet)

        until(in_mid_traffic)
        leader.kill()
        until(standby.is_ready)
        standby.wait_until_idle()
        assert standby.metric("posetfleet_lanes_driven_total") > 0
        assert list(standby.assert_sound().states.values()) == ["completed"] * 4
