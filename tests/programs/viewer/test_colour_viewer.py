"""lidview lights with colour."""

import numpy as np
import pytest
from colour_lamps import AMBER, WHITE, mixture, xy_of, xyz_of
from support import ROOT, angles_of, closed_form_lux, lidpack, pick, pixel_grid
from viewing import even_lamp, light_of, pick_toward, screenshot

GOLDEN = ROOT / "tests/golden/v1-colour.lid"
SPHERE = "--scene", "sphere", "--fov", 16, "--look", "0,0"
XYZ_OF_SRGB = np.array(
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
)  # IEC 61966-2-1


def lamp_of(folder, name, columns, colour, cd=1000):
    (folder / "table.csv").write_text(f"source,{columns}\n{name},{colour}\n")
    lidpack(
        "pack", even_lamp(folder / f"{name}.csv", cd), "--colours", folder / "table.csv",
        "-o", folder / f"{name}.lid",
    )
    return folder / f"{name}.lid"


@pytest.mark.parametrize("mode, combiner", [("mixed", "gl"), ("known", "gl"), ("known", "cpu")])
def test_colours_mix_on_the_gpu_as_x_y_and_z_say_and_the_lux_stay(mode, combiner):
    picks = pick(
        GOLDEN, pixel_grid(5, 4, (64, 36)), *SPHERE, "--mode", mode, "--combiner", combiner,
        size="64x36",
    )
    expected = mixture(mode, *angles_of([p["position"] for p in picks]))
    assert np.array([[p["x"], p["y"]] for p in picks]) == pytest.approx(xy_of(expected).T, abs=3e-4)
    assert [625 * p["lux"] for p in picks] == pytest.approx(expected[1], rel=0.003)


def test_light_of_unknown_colour_leaves_a_pick_without_one(tmp_path):
    assert pick(GOLDEN, [(8, 8)], *SPHERE, "--mode", "all", size="17x17")[0]["x"] is None
    white, plain = (
        lamp_of(tmp_path, "white", "x,y", "%g,%g" % WHITE),
        even_lamp(tmp_path / "plain.csv", 1000),
    )
    assert pick_toward(white, (0, 0, 1), (25, 0, 1), plain, "--scene", "wall")["x"] is None
    assert "x" not in pick_toward(plain, (0, 0, 1), (25, 0, 1), "--scene", "wall")


def test_two_lamps_mix_on_the_road_whatever_the_fog_adds(tmp_path):
    left, right = (
        lamp_of(tmp_path, "white", "x,y", "%g,%g" % WHITE),
        lamp_of(tmp_path, "amber", "x,y", "%g,%g" % AMBER, 3000),
    )
    picked = pick_toward(left, (0, 0, 1.2), (12, 0, 0), right, "--visibility", 60)
    assert [picked["x"], picked["y"]] == pytest.approx(
        xy_of(xyz_of(1, *WHITE) + xyz_of(3, *AMBER)), abs=1e-3
    )
    clear = pick_toward(left, (0, 0, 1.2), (12, 0, 0), right)
    assert clear["lux"] == pytest.approx(
        closed_form_lux(clear["position"], clear["normal"], shape=lambda h, v: 2000), rel=0.01
    )


def test_the_picture_shows_the_colour_in_srgb(tmp_path):
    warm = lamp_of(tmp_path, "warm", "x,y", "0.42,0.39", 5000)
    plain = even_lamp(tmp_path / "plain.csv", 5000)
    warm_rgb, plain_rgb = (
        light_of(screenshot(tmp_path, lamp, *SPHERE))[4:12, 4:12].mean(axis=(0, 1))
        for lamp in (warm, plain)
    )
    assert warm_rgb / plain_rgb == pytest.approx(
        np.linalg.solve(XYZ_OF_SRGB, xyz_of(1, 0.42, 0.39)), rel=0.02
    )


def test_false_colour_puts_a_temperature_where_its_legend_does(tmp_path):
    """Illuminant A is a black body of 2856 K. The legend is logarithmic from 15,000 K up to 1,500
    K."""
    picture = screenshot(
        tmp_path, lamp_of(tmp_path, "a", "x,y", "0.44757,0.40745"), *SPHERE, "--display", "cct",
        size="200x300",
    )
    bar = picture[44:238, 122]
    row = np.argmin(np.linalg.norm(bar - picture[150, 20], axis=1))
    assert 1500 * 10 ** (row / (len(bar) - 1)) == pytest.approx(2856, rel=0.02)
    for lamp in (
        even_lamp(tmp_path / "plain.csv", 1000),
        lamp_of(tmp_path, "green", "x,y", "0.25,0.6"),
    ):
        assert screenshot(tmp_path, lamp, *SPHERE, "--display", "cct", size="200x300")[
            150, 20
        ] == pytest.approx(115, abs=1)
