"""Lux and luminance read back from the GPU, against closed forms."""

import json

import numpy as np
import pytest
from PIL import Image
from support import (
    LAMP_PLACES, angles_of, closed_form_lux, lidview, lopsided, lopsided_in_window, pick,
    pixel_grid, probe, write_matrix,
)


@pytest.mark.parametrize("combiner", ["gl", "cpu"])
def test_lux_on_the_sphere_times_625_is_the_measured_candela(lopsided_lamp, combiner):
    picks = pick(lopsided_lamp, pixel_grid(15, 9), "--scene", "sphere", "--combiner", combiner)
    h, v = angles_of([p["position"] for p in picks])
    assert h.max() > 50 and h.min() < -50 and v.min() < -25
    assert np.linalg.norm([p["position"] for p in picks], axis=1) == pytest.approx(25, abs=0.01)
    assert [625 * p["lux"] for p in picks] == pytest.approx(lopsided_in_window(h, v), rel=0.005)


def test_the_picture_is_neither_mirrored_nor_skewed_far_off_the_axis(lopsided_lamp):
    middle, right, below = pick(
        lopsided_lamp, [(50, 50), (90, 50), (50, 90)], "--scene", "sphere", "--look", "45,-10",
        size="101x101",
    )
    assert angles_of(middle["position"]) == pytest.approx((45, -10), abs=0.01)
    assert 625 * middle["lux"] == pytest.approx(lopsided(45, -10), rel=0.005)
    assert angles_of(right["position"])[0] > 80 and angles_of(below["position"])[1] < -50


@pytest.mark.parametrize("view", ["driver", "wall", "side"])
def test_lux_on_the_wall_follows_the_closed_form(lopsided_lamp, view):
    picks = pick(
        lopsided_lamp, pixel_grid(12, 12), "--scene", "wall", "--view", view, "--wall-distance", 12,
        "--fov", 100,
    )
    on_wall = [p for p in picks if p and p["normal"] == [-1, 0, 0] and p["position"][2] < 6]
    assert len(on_wall) > 10
    for p in on_wall:
        assert p["position"][0] == pytest.approx(12, abs=0.001)
        assert p["lux"] == pytest.approx(closed_form_lux(p["position"], p["normal"]), rel=0.01)


@pytest.mark.parametrize("view", ["driver", "bird", "side"])
def test_lux_on_the_road_follows_the_closed_form(lopsided_lamp, view):
    places = np.array([[0, 0.5, 0.9], [0, -0.5, 0.9]])
    picks = pick(lopsided_lamp, pixel_grid(30, 61), "--view", view, "--mount", "0.9,1")
    in_lanes = [
        p
        for p in picks
        if p and p["normal"] == [0, 0, 1] and -0.5 < p["position"][1] < 5 and p["position"][0] > 2
    ]
    assert len(in_lanes) > 10
    for p in in_lanes:
        assert p["lux"] == pytest.approx(
            closed_form_lux(p["position"], p["normal"], places), rel=0.01
        )


def test_a_narrow_lamp_lights_all_of_its_window_and_nothing_else(tmp_path):
    lamp = write_matrix(tmp_path / "narrow.csv", [-4, 12], [-3, 6], lambda h, v: 5000)

    def shape(h, v):
        return 5000 * ((-4 < h) & (h < 12) & (-3 < v) & (v < 6))

    picks = [p for p in pick(lamp, pixel_grid(23, 17), "--scene", "wall", "--view", "wall") if p]
    expected = [closed_form_lux(p["position"], p["normal"], shape=shape) for p in picks]
    assert sum(lux > 0 for lux in expected) > 30
    assert [p["lux"] for p in picks] == pytest.approx(expected, rel=0.01)


def test_each_side_takes_its_own_lamp(lopsided_lamp, tmp_path):
    dark = write_matrix(tmp_path / "dark.csv", [-1, 1], [-1, 1], lambda h, v: 0)
    (p,) = pick(dark, [(200, 80)], lopsided_lamp, "--scene", "wall")
    assert p["lux"] == pytest.approx(
        closed_form_lux(p["position"], p["normal"], LAMP_PLACES[1:]), rel=0.01
    )


@pytest.mark.parametrize("left_m, r_l", [(0, 0.015), (-1.75, 0.150)])
def test_the_road_and_its_markings_reflect_as_measured_at_30_m(lopsided_lamp, left_m, r_l):
    look = f"{np.degrees(np.arctan2(-left_m, 30))},{-np.degrees(np.arctan2(1.2, 30))}"
    picks = pick(
        lopsided_lamp, [(160, y) for y in range(60, 120)], "--eye", "0,0,1.2", "--look", look,
        "--fov", 2,
    )
    on_line = [p for p in picks if abs(p["position"][1] - left_m) < 0.04]
    assert np.mean(
        [p["luminance"] / closed_form_lux(p["position"]) for p in on_line]
    ) == pytest.approx(r_l, rel=0.1)


def test_from_above_the_road_is_diffuse(lopsided_lamp):
    picks = pick(lopsided_lamp, [(x, 90) for x in range(40, 80)], "--view", "bird")
    assert np.mean([np.pi * p["luminance"] / p["lux"] for p in picks]) == pytest.approx(
        0.09, rel=0.1
    )


def test_the_sign_is_retroreflective(lopsided_lamp):
    eye = np.array([0, 0.7, 0.968])  # 0.33 degrees from the left lamp, as the sign sees it
    h, v = angles_of(np.array([55, -4.8, 2.1]) - eye)
    (p,) = pick(
        lopsided_lamp, [(160, 90)], "--lamps", "left", "--eye", "0,0.7,0.968", "--look", f"{h},{v}",
        "--fov", 2,
    )
    assert p["luminance"] / closed_form_lux(p["position"], places=LAMP_PLACES[:1]) == pytest.approx(
        180, rel=0.05
    )


def test_the_wall_has_red_lines_at_the_lamps_and_one_percent_below(lopsided_lamp, tmp_path):
    lidview(
        lopsided_lamp, "--scene", "wall", "--eye", "0,0,0.65", "--look", "0,0",
        "--fov", 2 * np.degrees(np.arctan(0.1)), "--size", "401x101", "--exposure", -2,
        "--screenshot", tmp_path / "wall.png",
    )
    picture = np.asarray(Image.open(tmp_path / "wall.png"), float)
    is_red = picture[..., 0] > picture[..., 1] + 40
    assert set(np.flatnonzero(is_red.mean(axis=0) > 0.5)) <= {59, 60, 61, 339, 340, 341}
    assert is_red[:, 60].all() and is_red[:, 340].all() and is_red[50].all()
    assert 0.5 < is_red[70].mean() < 0.8 and is_red[60].mean() < 0.05


def test_the_sky_is_null_and_stats_name_each_pass(lopsided_lamp):
    sky, stats = map(
        json.loads,
        lidview(
            lopsided_lamp, "--size", "64x36", "--pick", "32,0", "--frames", 3, "--stats"
        ).stdout.splitlines(),
    )
    assert sky is None
    assert {"combine", "surfaces", "lights", "display", "frame"} <= set(stats)


@pytest.mark.parametrize(
    "options, combiner",
    [((), "cpu"), (("--combiner", "auto"), "cpu"), (("--combiner", "gl"), "gl")],
)
def test_stats_name_the_combiner_which_on_a_software_renderer_is_the_cpu(
    lopsided_lamp, monkeypatch, options, combiner
):
    monkeypatch.setenv("LIBGL_ALWAYS_SOFTWARE", "1")
    stats = json.loads(
        lidview(
            lopsided_lamp, "--bare", "--size", "16x16", "--frames", 1, "--stats", *options
        ).stdout
    )
    assert stats["combiner"] == combiner


@pytest.mark.parametrize("lamp", ["matrix_lamp", "pixel_lamp"])
def test_both_combiners_light_the_sphere_as_the_measurements_say(lamp, request):
    lamp = request.getfixturevalue(lamp)
    for combiner in ["gl", "cpu"]:
        picks = pick(
            lamp, pixel_grid(9, 5), "--scene", "sphere", "--fov", 9, "--mode", "high",
            "--combiner", combiner,
        )
        measured = probe(lamp, zip(*angles_of([p["position"] for p in picks])), "--mode", "high")
        assert [625 * p["lux"] for p in picks] == pytest.approx(measured, rel=0.02)
