import pytest

DEPOT, PLANT, HALLS = "depot.building.yaml", "plant.xml", "halls.json"


@pytest.mark.parametrize(
    ("sample", "old", "new", "line", "cause"),
    [
        (DEPOT, "[5, 3,", "[6, 3,", 40, "levels.ground.lanes[4][0]: no vertex 6; the level has 6"),
        (DEPOT, "[5, 3,", "[-1, 3,", 40, "no vertex -1"),
        (DEPOT, "[200, 150,", "[.nan, 150,", 34, 'expected a number, found ".nan"'),
        (DEPOT, "[4, false]", "[4, maybe]", 38, 'expected true or false, found "maybe"'),
        (DEPOT, "[3, 9]", "[3, 0]", 26, "a distance above 0"),
        (
            DEPOT,
            "measurements:\n      - [0, 1, {distance: [3, 9]",
            "m:\n      - [0, 1, {d: [3, 9]",
            19,
            "scale is unknown",
        ),
        (DEPOT, "level_name: ground", "level_name: cellar", 45, 'unknown level "cellar"'),
        (DEPOT, "name: depot", "coordinate_system: wgs84", 13, "expected a longitude and a latitude"),
        (DEPOT, "name: depot", "coordinate_system: polar", 2, '"polar" is not one of'),
        (DEPOT, '[900, 400, 0, ""]', "[900, 400, {name: a}]", 4, "a generated navigation graph"),
        (DEPOT, "0, store]", "0, _]", 14, "rename it"),
        (DEPOT, "    elevation: 5", "\televation: 5", 5, "not valid YAML"),
        (DEPOT, "levels:", "floors:", 1, "not a map in a known format (lif, opentcs, rmf)"),
        (PLANT, 'sourcePoint="101"', 'sourcePoint="102"', 8, 'path.sourcePoint: unknown point "102"'),
        (PLANT, 'name="press"', 'name="101"', 5, '"101" is defined twice'),
        (PLANT, 'length="7250"', 'length="7,25"', 8, 'expected a number, found "7,25"'),
        (PLANT, 'length="7250"', 'length="-1"', 8, "cannot be negative"),
        (PLANT, ' positionY="4000"', "", 4, "point.positionY: a number is missing"),
        (PLANT, "</point>", "", 19, "not valid XML: mismatched tag"),
        (HALLS, '"endNodeId": "7"', '"endNodeId": "8"', 19, 'layouts[0].edges[2].endNodeId: unknown node "8"'),
        (HALLS, '"nodeId": 7', '"nodeId": "a"', 27, '"a" is defined twice'),
        (HALLS, '"nodeId": 7', '"nodeId": "7\\u001b[2J"', 27, "control character"),
        (HALLS, '"x": "0"', '"x": null', 9, "nodePosition.x: a number is missing"),
        (HALLS, '["a"]', '"a"', 22, 'expected a list, found "a"'),
    ],
)
def test_a_mistake_is_refused_with_its_file_line_and_cause(run_import, sample, old, new, line, cause):
    result = run_import(sample, {old: new})
    assert result.status == 2
    assert result.complaint.startswith(f"map:{line}: ")
    assert cause in result.complaint
    assert not result.out.exists()


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "is empty"), (b'{"layouts": []}', "no place"), (b"\x89PNG\r\n\x1a\n\0\0", "UTF-8")]
)
def test_a_file_with_no_site_is_refused(run_import, content, cause):
    result = run_import(HALLS, save=lambda _: content)
    assert result.status == 2
    assert cause in result.complaint


@pytest.mark.parametrize("sample", [DEPOT, PLANT, HALLS])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_map_saved_on_windows_gives_the_same_scenario(run_import, sample, encoding):
    saved = run_import(sample, out="saved.yaml", save=lambda text: text.replace("\n", "\r\n").encode(encoding))
    assert saved.text == run_import(sample).text
