"""The halo and the veil round oncoming lamps, against the formulas of lidview-effects(7)."""

import numpy as np
import pytest
from support import ROOT, write_matrix
from viewing import SEAT, camera, light_of, screenshot

LAMPS = np.array([[50 - 2.15, 3.5 + side, 0.65] for side in (-0.66, 0.66)])  # 4 s into the drive
DISTANCE_M = np.linalg.norm(LAMPS.mean(axis=0) - SEAT)
SIDE_PX, FOV_DEG = 128, 24
FOCAL_PX = SIDE_PX / 2 / np.tan(np.radians(FOV_DEG / 2))
WHITE_CD_M2 = 12  # of the road scene at 0 stops; it is shown as 3


def degrees_off_each_lamp():
    rows, columns = np.indices((SIDE_PX, SIDE_PX)) - (SIDE_PX - 1) / 2
    apart_px = FOCAL_PX * 0.66 / DISTANCE_M
    return np.degrees(
        [np.hypot(rows, columns - lamp_px) / FOCAL_PX for lamp_px in (-apart_px, apart_px)]
    )


def glare_cd_m2(folder, lx, stops, *options):
    """What the options add to the picture of two lamps that each give the eye `lx`, and leave the
    road dark."""
    lamp = write_matrix(folder / "upward.csv", [-20, 20], [0.1, 5], lambda h, v: lx * DISTANCE_M**2)
    meeting = (
        "--bare", "--lamps", "none", "--traffic", "oncoming", "--start", 4, "--exposure", stops,
        *camera(SEAT, LAMPS.mean(axis=0), FOV_DEG),
    )
    plain, glaring = (
        light_of(screenshot(folder, lamp, *meeting, *more, size=f"{SIDE_PX}x{SIDE_PX}"))
        for more in [("--glare", "none"), options]
    )
    return (glaring - plain) @ [0.2126, 0.7152, 0.0722] * WHITE_CD_M2 / 3 / 2**stops


@pytest.mark.parametrize(
    "lx, stops, dazzle", [(1, 2, ()), (4096, -10, ()), (64, -4, ("--dazzle",))]
)
def test_the_eyes_veil_is_spencers_in_every_direction_at_any_brightness(
    tmp_path, lx, stops, dazzle
):
    off_deg = degrees_off_each_lamp()
    spencer = lx * np.sum(
        0.478 * 20.91 / (off_deg + 0.02) ** 3 + 0.138 * 72.37 / (off_deg + 0.02) ** 2, axis=0
    )
    is_beside_streaks = np.abs(np.indices(spencer.shape)[0] - SIDE_PX / 2) < 3
    is_compared = off_deg.min(axis=0) > np.where(is_beside_streaks, 1.5, 4.5)
    shares = (glare_cd_m2(tmp_path, lx, stops, "--glare", "eye", *dazzle) / spencer)[is_compared]
    assert shares == pytest.approx(1, abs=0.15) and shares.mean() == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("lx, stops", [(8, 0), (128, -4)])
def test_by_default_a_lamp_has_a_halo_in_proportion_to_its_lux_at_the_eye(tmp_path, lx, stops):
    off_deg = degrees_off_each_lamp()
    is_compared = (off_deg.min(axis=0) > 1.2) & (off_deg.max(axis=0) < 2.8)
    shares = (glare_cd_m2(tmp_path, lx, stops) / np.sum(2 * lx / off_deg**3, axis=0))[is_compared]
    assert is_compared.sum() > 100 and shares == pytest.approx(1, abs=0.12)


@pytest.mark.parametrize(
    "roof, is_hidden", [((), False), (("--panel", "20,1"), True)], ids=["in_sight", "hidden"]
)
def test_only_a_lamp_in_sight_has_a_halo_and_dazzles(flood, tmp_path, roof, is_hidden):
    looking_up = (
        "--bare", "--street-lamp", ROOT / "samples/street_lamp.ldt", *roof,
        *camera((10, 0, 1), (16, -2, 8), 40),
    )
    plain, glaring = (
        screenshot(tmp_path, flood, *looking_up, *options)
        for options in [("--glare", "none"), ("--dazzle",)]
    )
    assert np.array_equal(plain, glaring) == is_hidden
