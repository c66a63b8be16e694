"""Light on slopes, on banking and behind a crest, against closed forms.

Each synthetic road is straight and made of planes. Our car stands on its level start, so the car's
axes are the road's, and x counts from the car."""

import numpy as np
import pytest
from support import LAMP_PLACES, pick, write_matrix
from viewing import camera, from_above, light_of, pick_all, schlick_for_water, screenshot, unit

START_M = 20
LANE_M = 5
FLOOD_CD = 10000
LANE = f'<lane id="{{}}" type="driving"><width sOffset="0" a="{LANE_M}" b="0" c="0" d="0"/></lane>'


def polyline(tag, corners):
    """OpenDRIVE's records for straight lines through the (x, value) corners."""
    return "".join(
        f'<{tag} s="{x + START_M}" a="{value}" b="{(next_value - value) / (next_x - x)}" c="0" '
        'd="0"/>'
        for (x, value), (next_x, next_value) in zip(corners, corners[1:])
    )


def road(folder, heights=((-START_M, 0), (200, 0)), rolls=((-START_M, 0), (200, 0))):
    """The options that put us on such a road."""
    path = folder / "road.xodr"
    path.write_text(f"""<OpenDRIVE><header revMajor="1" revMinor="6"/>
        <road id="1" length="220" junction="-1">
        <planView><geometry s="0" x="0" y="0" hdg="0" length="220"><line/></geometry></planView>
        <elevationProfile>{polyline("elevation", heights)}</elevationProfile>
        <lateralProfile>{polyline("superelevation", rolls)}</lateralProfile>
        <lanes><laneSection s="0"><left>{LANE.format(1)}</left>
        <center><lane id="0" type="none"/></center>
        <right>{LANE.format(-1)}</right></laneSection></lanes></road></OpenDRIVE>""")
    return "--road", path, "--place", f"1,-1,{START_M}", "--bare"


def ramp(grade):
    return (-START_M, 0), (10, 0), (200, 190 * grade)


# Up to a crest at 40 m, down into a dip, and up a slope that faces us from 80 m on.
CREST_AND_DIP = ((-START_M, 0), (20, 0), (40, 1.5), (80, -1.5), (200, 10.5))


def lux_on_plane(points, on_plane, normal, lamps=LAMP_PLACES):
    """E = I h / r³, for a lamp at the height h above the plane."""
    return sum(
        FLOOD_CD
        * np.dot(lamp - on_plane, unit(normal))
        / np.linalg.norm(points - lamp, axis=1) ** 3
        for lamp in lamps
    )


def lane_from_above(lamp, x_m, *options):
    return pick_all(lamp, *options, *from_above(x_m, 0, 3), width=16, height=16)


@pytest.mark.parametrize("grade", [0.08, 0.003, -0.04])
@pytest.mark.parametrize("x_m", [30, 150])
def test_lux_on_a_slope_follows_the_closed_form(flood, tmp_path, grade, x_m):
    """Downhill, the light arrives at a tenth of a degree."""
    seen = lane_from_above(flood, x_m, *road(tmp_path, ramp(grade)))
    assert seen["position"][:, 2] == pytest.approx(grade * (seen["position"][:, 0] - 10), abs=0.02)
    assert seen["lux"] == pytest.approx(
        lux_on_plane(seen["position"], (10, 0, 0), (-grade, 0, 1)), rel=0.02
    )


def test_a_car_on_a_slope_lights_it_as_it_would_a_level_road(flood, tmp_path):
    seen = lane_from_above(flood, 100, *road(tmp_path, ((-START_M, 0), (200, 22))))
    assert seen["lux"] == pytest.approx(
        lux_on_plane(seen["position"], (0, 0, 0), (0, 0, 1)), rel=0.02
    )


@pytest.mark.parametrize("roll", [0.1, -0.04])
def test_lux_on_banking_follows_the_closed_form(flood, tmp_path, roll):
    """The road rolls about its centre line, which is half a lane to our left."""
    seen = lane_from_above(
        flood, 80, *road(tmp_path, rolls=((-START_M, 0), (10, 0), (30, roll), (200, roll)))
    )
    expected = lux_on_plane(seen["position"], (0, LANE_M / 2, 0), (0, -np.sin(roll), np.cos(roll)))
    assert seen["lux"] == pytest.approx(expected, rel=0.02)


def test_a_crest_shades_the_slope_behind_it_up_to_the_line_of_sight(flood, tmp_path):
    row = pick(
        flood,
        [(x, 8) for x in range(90)],
        *road(tmp_path, CREST_AND_DIP),
        *from_above(130, 0, 90, height_m=500),
        size="90x17",
    )
    seen = {key: np.array([each[key] for each in row]) for key in ("position", "lux", "luminance")}
    x_m, _, z_m = seen["position"].T
    clearance_m = z_m - (0.65 + (1.5 - 0.65) / 40 * x_m)
    is_hidden, is_lit = clearance_m < -0.05, clearance_m > 0.05
    assert is_hidden.sum() > 30 and is_lit.sum() > 30
    assert not seen["lux"][is_hidden].any() and not seen["luminance"][is_hidden].any()
    assert seen["lux"][is_lit] == pytest.approx(
        lux_on_plane(seen["position"][is_lit], (80, 0, -1.5), (-0.1, 0, 1)), rel=0.02
    )


def test_the_view_from_above_stays_upright_on_a_slope(flood, tmp_path):
    """Its middle is 67.5 m ahead on the map, as on a level road."""
    seen = pick(
        flood, [(8, 8)], *road(tmp_path, ((-START_M, 0), (200, 44))), "--view", "bird", size="17x17"
    )[0]
    assert seen["world"][0] == pytest.approx(START_M + 67.5, abs=0.5)


def test_fog_is_dark_in_the_dip_behind_a_crest(tmp_path):
    lamp = write_matrix(tmp_path / "narrow.csv", [-1, 1], [-3, 3], lambda h, v: 1e7)
    foggy = (*road(tmp_path, CREST_AND_DIP), "--visibility", 300)
    shaded, lit = (
        light_of(
            screenshot(tmp_path, lamp, *foggy, *camera((80, 5, z_m), (80, 0, z_m), 1), size="16x16")
        ).mean()
        for z_m in (1, 3.5)
    )
    assert shaded < 0.05 * lit


def test_a_wet_slope_gets_the_same_lux_and_holds_water_in_its_ruts(flood, tmp_path):
    hill = (*road(tmp_path, ramp(0.08)), *from_above(60, 0, 5))
    dry, wet = (pick_all(flood, *hill, "--wet", wetness, width=32, height=24) for wetness in (0, 1))
    assert wet["lux"] == pytest.approx(dry["lux"], rel=0.001)
    off_rut_m = abs(abs(wet["position"][:, 1]) - 0.78)
    holds_water = np.isin(wet["water"], ["drenched", "puddle"])
    assert holds_water[off_rut_m < 0.15].mean() > holds_water[off_rut_m > 0.45].mean() + 0.3


def test_a_puddle_on_a_slope_mirrors_about_the_slope(flood, tmp_path):
    """The square hangs 3 m high, and ends at 25 m. A level mirror would show the sky beyond it."""
    eye, normal = np.array([0, 0.78, 2.5]), unit((-0.15, 0, 1))
    seen = pick_all(
        flood, *road(tmp_path, ramp(0.15)), "--lamps", "none", "--wet", 1, "--panel", "30,1000",
        *camera(eye, (15, 0, 0.75), 10), width=64, height=32,
    )
    is_puddle = (seen["water"] == "puddle") & (seen["position"][:, 0] > 13)
    cosine = -unit(seen["position"][is_puddle] - eye) @ normal
    assert is_puddle.sum() > 10
    assert np.median(seen["luminance"][is_puddle] / schlick_for_water(cosine)) == pytest.approx(
        1000, rel=0.03
    )


def test_street_lamps_stand_on_a_slope_and_light_it(tmp_path):
    """One lamp is near, half a spacing along the slope. It hangs 8 m above the road's edge."""
    lamp = write_matrix(tmp_path / "globe.csv", [-180, 180], [-90, 90], lambda h, v: FLOOD_CD)
    street = ("--lamps", "none", "--street-lamp", lamp, "--street-mount", "8,160")
    seen = lane_from_above(lamp, 84, *road(tmp_path, ramp(-0.08)), *street)
    downhill_m = (80 - 10) / np.hypot(1, 0.08)
    head = np.array([10 + downhill_m, -LANE_M / 2, 8 - 0.08 * downhill_m])
    assert seen["lux"] == pytest.approx(
        lux_on_plane(seen["position"], (10, 0, 0), (0.08, 0, 1), [head]), rel=0.02
    )


@pytest.mark.parametrize("method", ["rsm", "sensor"])
def test_a_lit_slope_bounces_light_into_the_shadow_of_a_crest(flood, tmp_path, method):
    """The crest's far side gets no direct light, and faces the lit slope beyond the dip."""
    hill = road(tmp_path, CREST_AND_DIP)
    direct, bounced = (
        lane_from_above(flood, 60, *hill, "--bounce", kind)["lux"] for kind in ("none", method)
    )
    assert not direct.any() and bounced.min() > 0
