"""The lab's corrections, each against a closed form, and as the container records them."""

import numpy as np
import pytest
from reading import (
    direction, expect_refusal, expect_slope, list_text, matrix_text, metadata_of, saved, slope,
    type_a_angles, warnings_of,
)
from scipy.spatial.transform import Rotation
from support import lidpack, probe, write_matrix

PLACES = [(30, 10), (35, -10), (-3.43, 0.57), (-20, 25)]


def wide(h, v):
    return 20000 + 50 * h + 150 * v + h * v


def type_b(h, v):
    right, up, forward = direction(h, v)
    return wide(*np.degrees([np.arcsin(right), np.arctan2(up, forward)]))


def turned(aim_h, aim_v, roll):
    """In (right, up, forward) axes: roll clockwise, then pitch up, then yaw right."""
    turn = Rotation.from_euler("zxy", [-roll, -aim_v, aim_h], degrees=True)
    return lambda h, v: wide(*type_a_angles(turn.inv().apply(direction(h, v))))


@pytest.mark.parametrize(
    "options, shape",
    [
        (["--flip-h"], lambda h, v: wide(-h, v)),
        (["--flip-v"], lambda h, v: wide(h, -v)),
        (["--transpose"], lambda h, v: wide(v, h)),
        (["--transpose", "--flip-h"], lambda h, v: wide(v, -h)),
        (["--scale 1.25"], lambda h, v: 1.25 * wide(h, v)),
        (["--csv-geometry b"], type_b),
        (["--csv-geometry b", "--flip-h"], lambda h, v: type_b(-h, v)),
        (["--roll 90"], lambda h, v: wide(*type_a_angles(direction(h, v)[[1, 0, 2]] * [-1, 1, 1]))),
        (["--aim 12,0"], lambda h, v: wide(h - 12, v)),
        (["--aim -8,15"], turned(-8, 15, 0)),
        (["--roll 20", "--aim 5,-12"], turned(5, -12, 20)),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_correction_is_applied_and_recorded(tmp_path, options, shape):
    scan = write_matrix(tmp_path / "scan.csv", [-60, 0, 70], [-55, 10, 65], wide)
    lidpack("pack", scan, "-o", tmp_path / "x.lid", *" ".join(options).split())
    assert probe(tmp_path / "x.lid", PLACES) == pytest.approx(
        [shape(h, v) for h, v in PLACES], rel=1e-6
    )
    assert metadata_of(tmp_path / "x.lid") == [("correction", option) for option in options]


def test_a_dark_scan_on_other_angles_is_subtracted_before_scaling(tmp_path):
    dark = write_matrix(tmp_path / "dark.csv", [-30, 30], [-9, 9], lambda h, v: 100 + h)
    scan = saved(tmp_path, matrix_text(shape=lambda h, v: slope(h, v) + 100 + h))
    lidpack("pack", scan, "-o", tmp_path / "x.lid", "--dark", dark, "--scale", 2)
    expect_slope(tmp_path / "x.lid", factor=2)
    assert ("correction", "--dark dark.csv") in metadata_of(tmp_path / "x.lid")


def test_a_dark_scan_must_cover_the_source(tmp_path):
    dark = write_matrix(tmp_path / "dark.csv", [-1, 1], [-9, 9], lambda h, v: 1)
    assert (
        "does not reach"
        in lidpack("info", saved(tmp_path, matrix_text()), "--dark", dark, status=2).stderr
    )


def test_small_negative_readings_become_zero_and_are_counted(tmp_path):
    path = saved(tmp_path, "V\\H,0,1\n0,-0.5,1000\n1,-3,20\n")
    assert probe(path, [(0, 0), (0, 1), (0.5, 0)]).tolist() == [0, 0, 500]
    assert "set 2 small negative readings to zero" in warnings_of(path)


def test_a_large_negative_reading_is_no_noise(tmp_path):
    expect_refusal(saved(tmp_path, "V\\H,0,1\n0,5,1000\n1,-999,20\n"), 3, "too far below zero")


@pytest.mark.parametrize(
    "text, line",
    [(matrix_text().replace(",2000,", f",{hole},"), 3) for hole in ("", "NaN", "#N/A")]
    + [(list_text().replace("0,0,2000\n", ""), 8)],
)
def test_a_hole_is_an_error_unless_it_is_to_be_filled(tmp_path, text, line):
    path = saved(tmp_path, text)
    expect_refusal(path, line, "no reading at H = 0°, V = 0°")
    assert (
        "filled 1 missing" in lidpack("pack", path, "-o", tmp_path / "x.lid", "--fill-holes").stderr
    )
    expect_slope(tmp_path / "x.lid")
    assert metadata_of(tmp_path / "x.lid") == [("correction", "--fill-holes")]
