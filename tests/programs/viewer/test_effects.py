"""Wet roads, fog and glare: physics against closed forms, and display that leaves it alone."""

import numpy as np
import pytest
from exr import read_exr
from PIL import Image
from support import (
    LAMP_PLACES, angles_of, closed_form_lux, lidview, lopsided, lopsided_in_window, pick,
    pixel_grid, write_matrix,
)
from viewing import screenshot

EYE = np.array([-1.8, 0.37, 1.2])
FROM_THE_SEAT = ("--bare", "--eye", "-1.8,0.37,1.2", "--look", "0,0", "--fov", 40)


@pytest.mark.parametrize("visibility_m", [30, 200])
def test_fog_dims_the_lux_on_the_wall_by_its_transmission(lopsided_lamp, visibility_m):
    picks = pick(
        lopsided_lamp, pixel_grid(5, 3)[:10], "--scene", "wall", "--view", "wall",
        "--visibility", visibility_m,
    )
    for p in picks:
        through = np.exp(-3 * np.linalg.norm(p["position"] - LAMP_PLACES, axis=1) / visibility_m)
        clear = [closed_form_lux(p["position"], p["normal"], [place]) for place in LAMP_PLACES]
        assert p["lux"] == pytest.approx(np.dot(through, clear), rel=0.02)


def phase(cosine):
    """Jendersie and d'Eon 2023, for droplets of 10 µm."""

    def henyey_greenstein(g):
        return (1 - g * g) / (4 * np.pi * (1 + g * g - 2 * g * cosine) ** 1.5)

    draine = henyey_greenstein(0.5557) * (1 + 22 * cosine**2) / (1 + 22 * (1 + 2 * 0.5557**2) / 3)
    return 0.518 * henyey_greenstein(0.9882) + 0.482 * draine


def veil_cd_m2(point, visibility_m, eye=EYE, beam=lopsided_in_window):
    extinction = 3 / visibility_m
    length = np.linalg.norm(point - eye)
    way, along = (point - eye) / length, (np.arange(20000) + 0.5) * length / 20000
    offsets = eye + along[:, None] * way - LAMP_PLACES[:, None]
    r = np.linalg.norm(offsets, axis=-1)
    scattered = extinction * phase(-offsets @ way / r) * beam(*angles_of(offsets)) / r**2
    return np.sum(scattered * np.exp(-extinction * (r + along))) * length / 20000


@pytest.mark.parametrize("visibility_m", [40, 300])
def test_the_veil_is_the_integral_of_single_scattering(lopsided_lamp, visibility_m):
    # Black walls give back no light, so all that is seen is the veil.
    options = (*FROM_THE_SEAT, "--scene", "tunnel", "--albedo", 0, "--visibility", visibility_m)
    picks = pick(
        lopsided_lamp, [(x, y) for x in (40, 100, 160, 220, 280) for y in (20, 50)], *options
    )
    assert [p["luminance"] for p in picks] == pytest.approx(
        [veil_cd_m2(np.array(p["position"]), visibility_m) for p in picks], rel=0.05
    )


def test_one_narrow_segment_seen_from_the_side_has_no_bands(tmp_path):
    def segment(h, v):
        return 1e5 * np.exp(-(((h - 2) / 0.15) ** 2)) * (abs(v) < 6)

    lamp = write_matrix(tmp_path / "segment.csv", np.linspace(-10, 10, 801), [-5, 5], segment)
    eye = np.array([10, 3, 0.65])
    options = (
        "--bare", "--scene", "tunnel", "--albedo", 0, "--visibility", 100, "--eye", "10,3,0.65",
        "--look", "90,0", "--fov", 40,
    )
    picks = pick(lamp, [(x, 32) for x in range(4, 124, 4)], *options, size="128x65")
    assert [p["luminance"] for p in picks] == pytest.approx(
        [veil_cd_m2(np.array(p["position"]), 100, eye, segment) for p in picks], rel=0.03
    )


def test_the_edge_of_a_segment_in_fog_is_straight(tmp_path):
    lamp = write_matrix(tmp_path / "segment.csv", [-1, 1], [0, 5], lambda h, v: 1e6)
    from_the_side = (
        "--bare", "--lamps", "left", "--visibility", 300, "--eye", "10,20,1.5", "--look", "90,0",
        "--fov", 4,
    )
    picture = screenshot(tmp_path, lamp, *from_the_side, size="720x400")[:, 20:-20, 1]
    # Each column is dark above the edge and bright below it, so its sum tells where the edge is.
    edge_px = picture[150:270].sum(axis=0) / picture[255:270].mean(axis=0)
    columns = np.arange(len(edge_px))
    line = np.polyfit(columns, edge_px, 1)
    assert abs(line[0]) == pytest.approx(np.tan(np.radians(5)), rel=0.1)
    assert np.std(edge_px - np.polyval(line, columns)) < 0.3


def test_a_high_beam_veils_the_road_more_than_a_low_beam(matrix_lamp):
    low, high = (
        pick(matrix_lamp, [(160, 92)], *FROM_THE_SEAT, "--visibility", 50, "--mode", mode)[0]
        for mode in ("low", "high")
    )
    assert low["position"][0] > 100 and high["luminance"] > 1.5 * low["luminance"] > 0


def test_a_wet_road_is_at_most_0_4_as_bright_from_the_seat(matrix_lamp):
    pixels = [(x, y) for x in range(140, 200, 4) for y in range(100, 160, 4)]
    dry, wet = (pick(matrix_lamp, pixels, *FROM_THE_SEAT, "--wet", wetness) for wetness in (0, 1))
    in_lane = [i for i, p in enumerate(dry) if abs(p["position"][1]) < 1.5]
    assert len(in_lane) > 100
    assert 0 < np.mean([wet[i]["luminance"] / dry[i]["luminance"] for i in in_lane]) <= 0.4


def puddles(lamp, *options):
    above = ("--bare", "--eye", "40,1.75,45", "--look", "90,-89", "--fov", 60)
    picks = [
        p
        for p in pick(
            lamp, [(x, y) for x in range(0, 320, 8) for y in range(65, 115)], *above, *options
        )
        if -1.7 < p["position"][1] < 5.2
    ]
    return np.array([p["position"][1] for p in picks]), np.array(
        [p["water"] == "puddle" for p in picks]
    )


def test_puddles_lie_in_the_ruts_and_off_the_crown(lopsided_lamp):
    left_m, is_puddle = puddles(lopsided_lamp, "--wet", 0.8)
    from_lane_middle = np.abs((left_m + 1.75) % 3.5 - 1.75)
    in_ruts, between_ruts, on_crown = (
        abs(from_lane_middle - 0.8) < 0.2,
        from_lane_middle < 0.2,
        abs(left_m - 1.75) < 0.3,
    )
    assert is_puddle[in_ruts].mean() > 0.02 + 5 * is_puddle[between_ruts | on_crown].mean()


def test_puddles_shrink_where_they_lie_as_the_road_dries(lopsided_lamp):
    weather = ("--wet", 1, "--rain-time", 10, "--dry-time", 20)
    before, wettest, drying, dry = (
        puddles(lopsided_lamp, *weather, "--start", time_s)[1] for time_s in (0, 10, 15, 31)
    )
    assert wettest.sum() > drying.sum() > 0 == before.sum() == dry.sum()
    assert not np.any(drying & ~wettest)


# The sanitizers run the first case alone, and see the glare filters in the unit tests.
@pytest.mark.parametrize("effect", [("--dazzle",), ("--glare", "eye"), ("--glare", "camera")])
def test_glare_and_dazzle_change_the_picture_and_not_the_picks(matrix_lamp, tmp_path, effect):
    meeting = ("--traffic", "oncoming", "--start", 4.4, "--traffic-mode", "high")
    plain, changed = (
        pick(
            matrix_lamp, pixel_grid(9, 9), *meeting, *options, "--screenshot", tmp_path / f"{i}.png"
        )
        for i, options in enumerate([(), effect])
    )
    pictures = [np.asarray(Image.open(tmp_path / f"{i}.png"), int) for i in (0, 1)]
    assert plain == changed and np.abs(pictures[0] - pictures[1]).max() > 30


def test_the_log_gives_the_veil_of_the_oncoming_lamps(lopsided_lamp, tmp_path):
    lidview(
        lopsided_lamp, *FROM_THE_SEAT, "--size", "32x32", "--traffic", "oncoming", "--start", 4,
        "--frames", 1, "--log", tmp_path / "log.csv",
    )
    log = np.genfromtxt(tmp_path / "log.csv", delimiter=",", names=True)
    # The other driver is 50 m away, and sits 2.15 m behind the lamps.
    to_lamps = np.array([[50 - 2.15, 3.5 + side, 0.65] for side in (-0.66, 0.66)]) - EYE
    r = np.linalg.norm(to_lamps, axis=1)
    lx, t = (
        lopsided(*angles_of(to_lamps * [1, 1, -1])) / r**2,
        np.degrees(np.arccos(to_lamps[:, 0] / r)),
    )
    cie_146 = 10 / t**3 + (5 / t**2 + 0.05 / t) * (1 + (40 / 62.5) ** 4) + 0.00125
    assert log["veil_cd_m2"] == pytest.approx(np.dot(lx, cie_146), rel=0.02)


@pytest.mark.parametrize(
    "options",
    [
        ("--scene", "sphere", "--look", "80,0"),
        ("--eye", "0,0.7,0.65", "--look", "100,0", "--wet", 1),
        ("--scene", "tunnel", "--eye", "0,-0.7,0.65", "--look", "180,0", "--bounce", "rsm"),
    ],
)
def test_no_light_is_nan_where_the_eye_is_at_a_lamp(lopsided_lamp, tmp_path, options):
    lidview(
        lopsided_lamp, *options, "--visibility", 100, "--size", "65x37",
        "--screenshot", tmp_path / "fog.exr",
    )
    assert all(
        np.isfinite(channel).all() and channel.min() >= 0
        for channel in read_exr(tmp_path / "fog.exr").values()
    )


def test_the_veil_seen_from_a_lamp_is_that_of_a_lens_of_6_cm(tmp_path):
    lamp = write_matrix(tmp_path / "even.csv", [-60, 60], [-60, 60], lambda h, v: 10000)
    (seen,) = pick(
        lamp, [(32, 18)], "--scene", "sphere", "--albedo", 0, "--visibility", 100, size="65x37"
    )
    along_m = (np.arange(250000) + 0.5) * 1e-4
    scattered = 0.03 * phase(-1) * 10000 * np.exp(-0.06 * along_m) / np.maximum(along_m, 0.06) ** 2
    assert seen["luminance"] == pytest.approx(scattered.sum() * 1e-4, rel=0.05)


def test_every_row_of_an_exr_holds_what_a_pick_reads(lopsided_lamp, tmp_path):
    # Rows of this width and noise deflate to about their own size, and several to exactly that.
    tunnel = (
        "--scene", "tunnel", "--bounce", "rsm", "--fov", 20, "--screenshot", tmp_path / "rows.exr",
    )
    picks = pick(lopsided_lamp, [(5, y) for y in range(120)], *tunnel, size="480x120")
    assert read_exr(tmp_path / "rows.exr")["lux"][:, 5] == pytest.approx(
        [p["lux"] for p in picks], rel=1e-5
    )
