import math

import pytest

HALLS = "halls.json"


def test_nodes_keep_their_ids_and_fall_back_on_their_layouts_map(run_import):
    halls = run_import(HALLS)
    assert [halls.place(name) for name in ("a", "Café", "7")] == [(10, 0, "m1"), (0, 10, "m1"), (10, 0, "above")]
    assert "  a: {x: 10, y: 0, map: m1}  # s1 (Goods in)\n" in halls.text


def test_edges_are_directed_and_as_long_as_their_curves(run_import):
    expected = {("a", "Café"): 5 * math.pi, ("Café", "a"): math.hypot(10, 10), ("a", "7"): 4}
    assert run_import(HALLS).ways == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    "edit",
    [{"[0, 0, 0, 1, 1, 1]": "[0, 1]"}, {"0, 1, 1, 1]": "0, 0, 0, 0]"}, {'[{"x": 10, "y": 0}': '[{"x": 50, "y": 0}'}],
    ids=["too few knots", "no span", "elsewhere"],
)
def test_an_edge_with_an_unsound_curve_is_straight_and_reported(run_import, edit):
    halls = run_import(HALLS, edit)
    assert "  - {from: a, to: Café}\n" in halls.text
    assert "taken as straight: arc" in halls.said


def test_one_vehicle_type_can_be_chosen(run_import):
    halls = run_import(HALLS, options=["--graph", "fork"])
    assert (list(halls.site.regions), list(halls.ways)) == (["a", "Café"], [("Café", "a")])
