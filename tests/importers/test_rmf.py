import pytest

DEPOT = "depot.building.yaml"


def test_pixels_become_metres_by_the_reference_levels_mean_scale_with_y_upwards(run_import):
    assert run_import(DEPOT).place("dock") == (10, -5, "ground")


def test_other_levels_are_fitted_by_their_fiducials_and_not_their_own_measurements(run_import):
    depot = run_import(DEPOT)
    assert depot.place("upper_v0") == (20, -5, "upper")
    assert depot.place("Büro") == (10, -15, "upper")


def test_a_level_without_fiducials_keeps_its_own_scale_and_is_reported(run_import):
    depot = run_import(DEPOT, {"    fiducials:\n      - [1000": "    marks:\n      - [1000", "[3, 999]": "[3, 2]"})
    assert depot.ways["upper_v0", "store"] == 2
    assert "not aligned with it: upper" in depot.said


def test_only_vertices_on_lanes_become_regions_and_each_gets_a_name_of_its_own(run_import):
    depot = run_import(DEPOT)
    assert list(depot.site.regions) == ["upper_v0", "store", "Büro", "ground_v2", "dock", "no", "store_ground"]
    assert "Read 7 vertices on 7 lanes" in depot.said
    assert "store to store_ground" in depot.said


def test_a_made_up_name_never_takes_one_that_the_map_uses(run_import):
    assert run_import(DEPOT, {"0, dock,": "0, upper_v0,"}).place("upper_v0") == (10, -5, "ground")


def test_lanes_are_one_way_unless_bidirectional_and_graphs_share_them(run_import):
    depot = run_import(DEPOT)
    assert [(lane.origin, lane.destination, lane.one_way) for lane in depot.site.lanes[2:6]] == [
        ("ground_v2", "dock", False),
        ("dock", "no", True),
        ("no", "store_ground", True),
        ("store_ground", "dock", True),
    ]


def test_a_lift_joins_the_vertices_in_its_turned_cabin_by_its_climb(run_import):
    ways = run_import(DEPOT).ways
    assert ways["ground_v2", "upper_v0"] == ways["upper_v0", "ground_v2"] == 5


@pytest.mark.parametrize(
    "edit",
    [
        {"yaw: 1.5708": "yaw: 0"},
        {", upper: [front]}": "}"},
        {"    depth: 1\n": "    depth: 1\n    highest_floor: ground\n"},
    ],
    ids=["outside the cabin", "no door", "out of range"],
)
def test_a_lift_joins_nothing_that_it_does_not_serve(run_import, edit):
    depot = run_import(DEPOT, edit)
    assert ("ground_v2", "upper_v0") not in depot.ways
    assert "fewer than two of their levels: goods, guests" in depot.said
    assert "no round trip from dock to: upper_v0, store, Büro" in depot.said


def test_one_graph_can_be_chosen(run_import):
    depot = run_import(DEPOT, options=["--graph", "1"])
    assert list(depot.site.regions) == ["ground_v2", "dock", "no", "store"]
    assert 'no graph "5"; the map has 0, 1' in run_import(DEPOT, options=["--graph", "5"]).complaint


def test_what_does_not_carry_over_is_named(run_import):
    said = run_import(DEPOT).said
    for case in ("--graph takes one of: 0, 1", "no lane: corner", "tug at dock", "for people: 1 on ground"):
        assert case in said
    assert "speed limits, on lanes from: dock to no\n" in said
    assert "open themselves: 1 on ground" in said


def test_cartesian_metres_are_taken_as_they_are(run_import):
    depot = run_import(DEPOT, {"name: depot": "coordinate_system: cartesian_meters"})
    assert depot.place("dock") == (100, 50, "ground")


def test_longitude_and_latitude_become_metres(run_import):
    campus = """coordinate_system: wgs84
levels: {L1: {vertices: [[10, 60, 0, a], [10.001, 60, 0, b], [10, 60.001, 0, c]], lanes: [[0, 1], [0, 2]]}}"""
    ways = run_import(DEPOT, save=lambda _: campus.encode()).ways
    # At 60° north a degree of longitude is 55,800 m, and one of latitude 111,412 m.
    assert ways == pytest.approx({("a", "b"): 55.800, ("a", "c"): 111.412}, abs=0.001)
