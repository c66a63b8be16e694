"""Cameras, displays, colours, and what is drawn over the picture."""

import json

import numpy as np
import pytest
from PIL import Image
from support import NO_DISPLAY, ROOT, angles_of, lidview, pick, steps, write_matrix
from viewing import SEAT, camera, even_lamp, from_above, light_of, screenshot

SPHERE = ("--scene", "sphere", "--fov", 20)


@pytest.mark.parametrize("view, eye", [("driver", SEAT), ("wall", (0, 0, 0.65))])
def test_a_view_has_its_eye_in_its_place(flood, view, eye):
    named, placed = (
        pick(flood, [(3, 15), (12, 2)], "--scene", "wall", "--view", view, *options, size="16x16")
        for options in [(), ("--eye", ",".join(map(str, eye)))]
    )
    assert named == placed and None not in named


def test_the_field_of_view_is_the_angle_across_the_picture(flood):
    (edge,) = pick(flood, [(63, 8)], "--scene", "sphere", "--fov", 70, size="64x17")
    assert angles_of(edge["position"])[0] == pytest.approx(
        np.degrees(np.arctan(np.tan(np.radians(35)) * 63 / 64)), abs=0.01
    )


def test_a_stop_of_exposure_doubles_the_light_that_is_shown(flood, tmp_path):
    darker, brighter = (
        light_of(screenshot(tmp_path, flood, *SPHERE, "--exposure", stops)).mean()
        for stops in (-3, 0)
    )
    assert brighter / darker == pytest.approx(8, rel=0.02)


@pytest.mark.parametrize("display, shows_albedo", [("lux", False), ("luminance", True)])
def test_false_colour_shows_its_quantity_and_moves_with_the_exposure(
    flood, tmp_path, display, shows_albedo
):
    def colour(lamp, *options):
        return screenshot(tmp_path, lamp, *SPHERE, "--display", display, *options, size="128x64")[
            32, 8
        ]

    plain, quarter = colour(flood), even_lamp(tmp_path / "quarter.csv", 2500)
    assert colour(quarter).sum() < plain.sum() - 20
    assert colour(quarter, "--exposure", 2) == pytest.approx(plain, abs=1)
    assert colour(flood, "--albedo", 0.125) == pytest.approx(
        colour(quarter) if shows_albedo else plain, abs=1
    )


def test_false_colour_ends_where_its_legend_does_at_0_01_and_1000_lx(tmp_path):
    bands_lx = np.array([0, 0.01, 0.015, 700, 1000, 1e5])
    lamp = write_matrix(
        tmp_path / "bands.csv",
        steps(-30, -1, 1),
        [-9, 9],
        lambda h, v: 625 * bands_lx[(h.astype(int) + 30) // 5],
    )
    picture = screenshot(
        tmp_path, lamp, "--scene", "sphere", "--fov", 90, "--display", "lux", size="240x64"
    )
    columns = 120 + 120 * np.tan(np.radians(steps(-28, -3, 5)))
    changes = np.abs(np.diff(picture[32, columns.astype(int)], axis=0)).max(axis=1) > 1
    assert changes.tolist() == [False, True, True, True, False]


@pytest.mark.parametrize("view", [("--view", "bird"), ("--scene", "wall", "--view", "wall")])
def test_a_grid_is_drawn_unless_it_is_left_out(dark, tmp_path, view):
    drawn, left_out = (
        screenshot(tmp_path, dark, *view, *options, size="160x90")
        for options in [(), ("--no-grid",)]
    )
    assert (drawn[..., 2] > 40).mean() > 0.02 and left_out.max() < 40


def test_the_solid_points_where_the_lamp_shines(tmp_path):
    lamp = write_matrix(
        tmp_path / "right.csv",
        steps(-40, 40, 2),
        [-5, 5],
        lambda h, v: np.exp(-(((h - 30) / 6) ** 2)),
    )
    picture = screenshot(
        tmp_path, lamp, "--bare", "--no-grid", "--solid", *from_above(0, 0.7, 40), size="80x80"
    )
    rows, columns = np.nonzero(picture[..., 2] > 100)
    tip = np.hypot(rows - 40, columns - 40).argmax()
    assert np.degrees(np.arctan2(rows[tip] - 39.5, columns[tip] - 39.5)) == pytest.approx(30, abs=4)


STREET_LIT = ("--lamps", "none", "--street-lamp", ROOT / "samples/street_lamp.ldt")
GREY_WALL = ("--scene", "tunnel", *camera((16, 4, 1.6), (16, 7, 1.6), 5))


@pytest.mark.parametrize(
    "options, least, most",
    [
        ((*GREY_WALL, *STREET_LIT), 1.5, 2.5),
        ((*GREY_WALL, *STREET_LIT, "--albedo", 0, "--visibility", 20, "--exposure", 3), 1.5, 2.5),
        ((*GREY_WALL, "--lamps", "none", "--traffic", "oncoming", "--start", 4.5), 1.05, 1.3),
        (GREY_WALL, 0.98, 1.02),
    ],
    ids=["street", "street_in_fog", "traffic", "ours"],
)
def test_our_light_is_white_and_that_of_other_lamps_is_warmer(
    flood, tmp_path, options, least, most
):
    red, _, blue = light_of(screenshot(tmp_path, flood, *options, size="16x16")).mean(axis=(0, 1))
    assert least < red / blue < most


def glare_round_a_point(folder, lamp, kind):
    """The light that glare adds round a small luminous square, with each pixel's place as a complex
    number."""
    options = (
        "--bare", "--lamps", "none", "--panel", "0.012,1000000", "--eye", "10,0,1",
        "--look", "0,90", "--fov", 12,
    )
    light = light_of(screenshot(folder, lamp, *options, "--glare", kind, size="64x64"))
    rows, columns = np.indices((64, 64)) - 31.5
    ring = abs(np.hypot(rows, columns) - 16) < 4
    return light[ring], (columns - 1j * rows)[ring]


@pytest.mark.parametrize("kind, arms", [("camera", 6), ("grating", 4), ("eye", 2)])
def test_each_kind_of_glare_has_its_own_streaks(flood, tmp_path, kind, arms):
    light, places = glare_round_a_point(tmp_path, flood, kind)
    harmonics = [
        abs(np.sum(light.sum(axis=1) * np.exp(1j * n * np.angle(places)))) for n in range(1, 8)
    ]
    assert 1 + np.argmax(harmonics) == arms
    assert (np.abs(light[:, 0] - light[:, 2]).max() > 0.3 * light.max()) == (kind == "grating")


def test_dazzle_darkens_the_road_in_the_real_display_alone(flood, tmp_path):
    meeting = ("--bare", "--traffic", "oncoming", "--start", 4.4)
    plain, dazzled = (
        light_of(screenshot(tmp_path, flood, *meeting, *options))[28:].mean()
        for options in [(), ("--dazzle",)]
    )
    assert dazzled < 0.5 * plain
    in_false_colour = (*meeting, "--display", "luminance")
    plain, dazzled = (
        screenshot(tmp_path, flood, *in_false_colour, *options, size="200x64")
        for options in [(), ("--dazzle", "--glare", "eye")]
    )
    assert np.array_equal(plain, dazzled)


def test_a_film_is_numbered_from_1_at_time_0(flood, tmp_path):
    lidview(
        flood, *SPHERE, "--size", "16x20", "--start", 1, "--frames", 2,
        "--screenshot", tmp_path / "film-%04d.png",
    )
    assert {path.name: Image.open(path).size for path in tmp_path.iterdir()} == {
        "film-0051.png": (16, 20),
        "film-0052.png": (16, 20),
    }


def test_stats_draw_20_frames_and_no_effect_that_is_off(flood, tmp_path):
    effects = ("--wet", 1, "--visibility", 99, "--glare", "eye", "--dazzle", "--bounce", "rsm")
    tiny = ("--bare", "--size", "16x16", "--stats")
    plain = json.loads(lidview(flood, *tiny, "--log", tmp_path / "log.csv").stdout)
    assert len((tmp_path / "log.csv").read_text().splitlines()) == 1 + 20
    assert set(json.loads(lidview(flood, *tiny, *effects, "--frames", 1).stdout)) - set(plain) == {
        "wet", "fog", "glare", "dazzle", "bounce",
    }


def test_a_compared_lamp_has_the_same_mode_and_is_not_played(tmp_path):
    for name, modes in [("upper", "low,high\nled,0.1,1"), ("lower", "high,low\nled,0.5,0.2")]:
        (tmp_path / name).mkdir()
        even_lamp(tmp_path / name / "led.csv", 6250)
        (tmp_path / name / "modes.csv").write_text(f"source,{modes}\n")
    (tmp_path / "play.csv").write_text("time,led\n0,0.7\n")
    halves = pick(
        tmp_path / "upper", [(8, 8), (8, 24)], *SPHERE, "--compare", tmp_path / "lower",
        "--play", tmp_path / "play.csv", size="16x32",
    )
    assert [half["lux"] for half in halves] == pytest.approx([7, 2], rel=0.01)


@pytest.mark.parametrize(
    "options, cause",
    [
        (("--pick", "16,0"), "outside the picture"),
        (("--screenshot", "x.jpg"), ".png or .exr"),
        (("--eye", "1,2"), "X,Y,Z"),
        (("--radius", 90), "--curve"),
        (("--mount", "0,1"), "--mount"),
    ],
)
def test_bad_usage_is_refused_with_its_cause(flood, tmp_path, options, cause):
    assert (
        cause
        in lidview(flood, "--size", "16x16", "--frames", 1, *options, status=2, cwd=tmp_path).stderr
    )


def test_an_opengl_that_is_too_old_is_an_error(flood):
    old_mesa = {**NO_DISPLAY, "LIBGL_ALWAYS_SOFTWARE": "1", "MESA_GL_VERSION_OVERRIDE": "2.1"}
    assert "OpenGL" in lidview(flood, "--frames", 1, status=2, env=old_mesa).stderr
