"""Street lamps, luminous surfaces and one bounce of light."""

import json
import os
import pty
import signal
import subprocess

import numpy as np
import pytest
from support import (
    BUILD, NO_DISPLAY, heed_ctrl_c, lidview, lopsided, pick, pixel_grid, steps, write_matrix,
)
from viewing import SEAT, albedo_of, from_above, pick_all, pick_toward

SMALL = {"size": "160x90"}
PIXELS = pixel_grid(9, 6, (160, 90))


def added_lux(lamp, method, *options):
    direct, bounced = (
        pick(lamp, PIXELS, *options, "--bounce", kind, **SMALL) for kind in ("none", method)
    )
    return np.array(
        [after["lux"] - before["lux"] for before, after in zip(direct, bounced) if before]
    )


@pytest.mark.parametrize("method, tolerance", [("rsm", 0.1), ("sensor", 0.05)])
@pytest.mark.parametrize("look", ["0,0", "150,40"])
def test_one_bounce_in_the_sphere_adds_the_same_lux_everywhere(
    lopsided_lamp, method, tolerance, look
):
    h, v = np.meshgrid(steps(-79.9, 79.9, 0.2), steps(-39.9, 29.9, 0.2))
    flux_lm = np.sum(lopsided(h, v) * np.cos(np.radians(v))) * np.radians(0.2) ** 2
    added = added_lux(lopsided_lamp, method, "--scene", "sphere", "--albedo", 0.7, "--look", look)
    assert added == pytest.approx(0.7 * flux_lm / (4 * np.pi * 25**2), rel=tolerance)


def test_the_bounce_follows_the_weights(lopsided_lamp, tmp_path):
    (tmp_path / "rows.csv").write_text("time,w\n0,1\n0.02,0.25\n")
    full, dimmed = (
        added_lux(
            lopsided_lamp, "rsm", "--scene", "sphere", "--play", tmp_path / "rows.csv",
            "--frames", n,
        )
        for n in (1, 2)
    )
    assert dimmed == pytest.approx(0.25 * full, rel=0.02)


def lux_below_a_rectangle(luminance, x, y, height):
    """The form factor of a parallel rectangle with one corner overhead, which is odd in x and y."""
    along, across = np.hypot(x, height), np.hypot(y, height)
    return luminance / 2 * (x / along * np.arctan(y / along) + y / across * np.arctan(x / across))


def test_a_luminous_square_gives_the_closed_form_below_it(lopsided_lamp):
    options = (
        "--bare", "--lamps", "none", "--panel", "2,1000", "--bounce", "sensor", "--eye", "10,0,2.5",
        "--look", "0,-89", "--fov", 90,
    )
    for p in pick(lopsided_lamp, PIXELS, *options, **SMALL):
        x, y, _ = p["position"]
        expected = sum(
            i * j * lux_below_a_rectangle(1000, 10 + i - x, j - y, 3)
            for i in (-1, 1)
            for j in (-1, 1)
        )
        assert p["lux"] == pytest.approx(expected, rel=0.03)


def test_the_two_methods_agree_in_the_tunnel(matrix_lamp):
    def lux(*bounce):
        picks = pick(
            matrix_lamp, pixel_grid(16, 12, (160, 90)), "--scene", "tunnel", "--bounce", *bounce,
            **SMALL,
        )
        return np.array([p["lux"] for p in picks if p])

    direct, sensor, rsm = lux("none"), lux("sensor"), lux("rsm")
    assert np.mean(np.abs(direct / sensor - 1)) > 0.4
    assert np.mean(np.abs(rsm / sensor - 1)) < 0.15
    assert np.mean(np.abs((rsm - direct) / (sensor - direct) - 1)) < 0.15
    assert np.mean(np.abs((lux("rsm", "--samples", 400) - direct) / (sensor - direct) - 1)) < 0.15
    assert np.mean(np.abs((lux("rsm", "--samples", 4) - direct) / (sensor - direct) - 1)) > 0.2


@pytest.mark.parametrize("distance_m, tolerance", [(25, 0.15), (10, 0.3)])
def test_the_two_methods_agree_before_a_wall_where_nothing_was_tuned(
    matrix_lamp, distance_m, tolerance
):
    def lux(method):
        options = "--scene", "wall", "--wall-distance", distance_m, "--bounce", method
        picks = pick(matrix_lamp, pixel_grid(16, 12, (160, 90)), *options, **SMALL)
        return np.array([p["lux"] for p in picks if p])

    direct = lux("none")
    sensor, rsm = lux("sensor") - direct, lux("rsm") - direct
    is_lit = sensor > 0.02 * sensor.max()
    assert np.mean(np.abs(rsm[is_lit] / sensor[is_lit] - 1)) < tolerance


def test_a_pick_of_the_rough_method_comes_with_a_warning(flood):
    options = "--scene", "wall", "--size", "32x18", "--pick", "16,9"
    assert "take --bounce sensor" in lidview(flood, *options, "--bounce", "rsm").stderr


def luminaire_cd(c_deg, gamma_deg):
    """Unlike its mirror images, and dark above 70°."""
    c, gamma = np.radians(c_deg), np.radians(gamma_deg)
    return (
        3000
        * np.maximum(np.cos(gamma * 9 / 7), 0)
        * (gamma_deg < 70)
        * (1 + np.sin(gamma) * (0.3 * np.cos(c) + 0.6 * np.sin(c)))
    )


def test_lux_under_street_lamps_follows_their_table(lopsided_lamp, tmp_path):
    c, gamma = steps(0, 360, 5), steps(0, 90, 2)
    lines = [gamma, c, *luminaire_cd(c[:, None], gamma)]
    header = f"IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 {len(gamma)} {len(c)} 1 2 0 0 0\n1 1 50\n"
    (tmp_path / "street.ies").write_text(
        header + "\n".join(" ".join(f"{value:.6g}" for value in line) for line in lines) + "\n"
    )
    options = (
        "--bare", "--lamps", "none", "--street-lamp", tmp_path / "street.ies",
        "--street-mount", "9,20",
    )
    picks = pick(
        lopsided_lamp, PIXELS, *options, "--eye", "32,1.75,7", "--look", "90,-89", "--fov", 80,
        **SMALL,
    )
    on_road = [p for p in picks if p["normal"] == [0, 0, 1] and -1.7 < p["position"][1] < 5]
    assert len(on_road) > 20
    for p in on_road:
        x, y, z = (p["position"] - np.array([[along, -1.75, 9] for along in (10, 30, 50, 70)])).T
        r = np.sqrt(x * x + y * y + z * z)
        cd = luminaire_cd(np.degrees(np.arctan2(y, x)), np.degrees(np.arccos(-z / r)))
        assert p["lux"] == pytest.approx(np.sum(cd * -z / r**3), rel=0.02)


@pytest.mark.parametrize("method, share", [("sensor", 0), ("rsm", 1)])
def test_a_car_shades_the_light_of_sensors_but_not_that_of_rsm(dark, method, share):
    # The car stands beside the square, on the left. The right side is its mirror image, but clear.
    options = (
        "--bare", "--lamps", "none", "--traffic", "oncoming", "--start", 4.8, "--panel", "0.5,1000",
        "--bounce", method,
    )
    shaded, clear = (
        pick_toward(dark, (10.4, 1.1 * left_m, 3), (10.4, left_m, 0), *options)["lux"]
        for left_m in (5.5, -5.5)
    )
    assert clear == pytest.approx(1000 * 0.5**2 * 3**2 / (0.4**2 + 5.5**2 + 3**2) ** 2, rel=0.05)
    assert shaded / clear == pytest.approx(share, abs=0.02)


def test_the_luminous_square_shines_downward_alone(dark):
    below, above = (
        pick_toward(dark, (9, 0, up_m), (10, 0, 3), "--bare", "--panel", "2,1000")
        for up_m in (1, 5)
    )
    assert (below["luminance"], above["luminance"]) == (1000, 0)


def test_bounced_light_is_reflected_diffusely(flood):
    seen = pick_toward(
        flood, (0, 0, 0), (-1, 0, 0), "--scene", "sphere", "--albedo", 0.7, "--bounce", "rsm"
    )
    assert albedo_of(seen) == pytest.approx(0.7, rel=0.01)


def test_stats_count_the_sensors_which_are_few_where_the_light_is_even(flood):
    stats = json.loads(
        lidview(
            flood, "--scene", "sphere", "--fov", 5, "--size", "64x64", "--bounce", "sensor",
            "--stats", "--frames", 1,
        ).stdout
    )
    assert 0 < stats["sensors_per_pixel"] < 0.05


@pytest.fixture
def downlight(tmp_path):
    """10,000 cd within 10° of straight down."""
    return write_matrix(tmp_path / "down.csv", [-180, 0, 180], [-90, -80], lambda h, v: 10000)


def test_street_lamps_hang_8_m_over_the_right_edge_every_32_m(dark, downlight):
    road = pick_all(
        dark, "--bare", "--street-lamp", downlight, *from_above(50, -1.75, 101), width=101,
        height=17,
    )
    brightest = road["position"][road["lux"] > 0.99 * 10000 / 8**2]
    assert brightest == pytest.approx(
        np.array([[ahead_m, -1.75, 0] for ahead_m in (16, 48, 80)]), abs=0.01
    )


def test_in_the_tunnel_street_lamps_hang_below_the_ceiling(dark, downlight):
    options = ("--scene", "tunnel", "--street-lamp", downlight)
    ceiling_m = pick_toward(dark, (10, 0, 1), (11, 0, 5), *options)["position"][2]
    height_m = np.sqrt(10000 / pick_toward(dark, SEAT, (16, -1.75, 0), *options)["lux"])
    assert ceiling_m - 0.5 < height_m < ceiling_m


def test_street_aim_turns_the_street_lamps(dark, tmp_path):
    forward = write_matrix(tmp_path / "forward.csv", [-5, 5], [-50, -40], lambda h, v: 10000)
    to_the_left = (16, -1.75 + 8, 0)
    seen = pick_toward(
        dark, SEAT, to_the_left, "--bare", "--street-lamp", forward, "--street-aim", "-90,0"
    )
    assert seen["lux"] == pytest.approx(10000 * np.sqrt(0.5) / (2 * 8**2), rel=0.01)


def test_sensors_show_progress_on_a_terminal_and_ctrl_c_leaves_no_file(flood, tmp_path):
    ours, theirs = pty.openpty()
    command = [
        BUILD / "bin/lidview", flood, "--scene", "tunnel", "--bounce", "sensor",
        "--screenshot", tmp_path / "still.png",
    ]
    viewer = subprocess.Popen(command, env=NO_DISPLAY, stderr=theirs, preexec_fn=heed_ctrl_c)
    os.close(theirs)
    while b"sensors" not in os.read(ours, 999):
        pass
    viewer.send_signal(signal.SIGINT)
    assert viewer.wait(60) != 0 and list(tmp_path.iterdir()) == []
    os.close(ours)
