import pytest
from orchestrator_plugins.adapters.vda5050.layout import Layout
from orchestrator_plugins.adapters.vda5050.messages import Position, State
from orchestrator_plugins.adapters.vda5050.settings import Settings

from orchestrator.model.site import Lane, Region, Site

REGIONS = [Region("a", 0, 0), Region("b", 20, 0), Region("c", 20, 20), Region("up", 0, 0, "attic"), Region("tag")]
LANES = Lane("a", "b", 20), Lane("b", "c", 20, one_way=True), Lane("a", "up", 5), Lane("c", "tag", 5)
LAYOUT = Layout(Site({region.name: region for region in REGIONS}, LANES), Settings(broker="mqtt://127.0.0.1"))


def locate(x, y, map_id="map", last="", expected="a"):
    state = State.model_construct(last_node_id=last, agv_position=Position(x=x, y=y, mapId=map_id))
    fix = LAYOUT.locate(state, expected)
    return fix and (fix.region, "".join(sorted(fix.lane)), fix.off_node is not None)


@pytest.mark.parametrize(
    ("place", "fix"),
    [
        ((0.3, 0), ("a", "", False)),
        ((20, 0, "map", "a"), ("b", "", False)),  # its position outweighs its last node
        ((0, 0, "attic"), ("up", "", False)),
        ((8, 1), ("a", "ab", True)),
        ((12, 1), ("b", "ab", True)),
        ((20, 1), ("b", "bc", True)),
        ((20, 5), ("c", "bc", True)),  # nearer to b, but it may not turn back
        ((10, 10), None),
        ((0, 0, "cellar"), None),
        ((99, 99, "map", "tag"), ("tag", "", False)),
    ],
)
def test_a_position_is_read_as_a_region_and_a_lane(place, fix):
    assert locate(*place) == fix
