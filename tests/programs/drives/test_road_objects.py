"""Objects of a road file are drawn where the file puts them."""

import pytest
from driving import write_road
from viewing import pick_toward

SKELETON = """<skeleton><polyline><vertexLocal u="0" v="-6" z="0" radius="0.2"/>
<vertexLocal u="0" v="-6" z="6"/><vertexLocal u="0" v="6" z="6"/></polyline></skeleton>"""


def road_with(folder, objects, **shape):
    road = write_road(folder / "road.xodr", **shape)
    road.write_text(road.read_text().replace("</road>", f"<objects>{objects}</objects></road>"))
    return "--road", road


@pytest.mark.parametrize("inside", [SKELETON, ""], ids=["skeleton", "box"])
def test_a_gantry_has_a_beam_above_and_lets_us_see_the_road_beyond(flood, tmp_path, inside):
    gantry = f'<object type="gantry" s="20" t="0" length="1" width="12" height="6.2">{inside}'
    road = road_with(tmp_path, f"{gantry}</object>")
    beam = pick_toward(flood, (0, 0, 6), (20, 0, 6), *road)
    assert beam["world"] == pytest.approx([19.8, -2, 6], abs=0.02)
    beyond = pick_toward(flood, (0, 0, 3), (40, 0, 0), *road)
    assert beyond["world"] == pytest.approx([40, -2, 0], abs=0.1)


def test_a_wall_that_is_square_to_a_banked_road_leans_with_it(flood, tmp_path):
    wall = '<object type="barrier" s="5" t="3" width="0.2" height="2" perpToRoad="true">'
    road = road_with(tmp_path, f'{wall}<repeat length="20" distance="0"/></object>', banking=0.3)
    seen = pick_toward(flood, (10, 0, 1.5), (10, 5, 1.5), *road)
    assert seen["position"] == pytest.approx([10, 4.9, 1.5], abs=0.02)
