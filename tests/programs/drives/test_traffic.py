"""Where other cars are, and what the log says of them."""

import numpy as np
import pytest
from driving import log_without_pictures
from support import write_matrix
from viewing import SEAT, camera, drive_log, even_lamp, pick_all


def at_50_m():
    """An oncoming car, whose lamps are 2.15 m in front of its driver."""
    return ("--traffic", "oncoming", "--start", 4), np.array(
        [[50 - 2.15, 3.5 + side, 0.65] for side in (-0.66, 0.66)]
    )


@pytest.mark.parametrize(
    "time_s, distance_m, limit_lx",
    [(7.5, 30, 18.9), (1.3, 59.2, 18.9), (1.1, 60.9, 4.0), (22.5, 110, 4.0)],
)
def test_the_car_ahead_drifts_from_30_to_110_m_under_the_limits_of_fmvss_108(
    flood, tmp_path, time_s, distance_m, limit_lx
):
    (row,) = drive_log(tmp_path, flood, "--traffic", "preceding", "--start", time_s)
    assert row["distance_m"] == pytest.approx(distance_m, abs=0.1)
    assert row["limit_lx"] == limit_lx


def test_an_oncoming_car_starts_at_250_m_and_passes_through_the_limits_of_fmvss_108(
    flood, tmp_path
):
    log = drive_log(
        tmp_path, flood, "--traffic", "oncoming", "--traffic-speed", 100, "--speed", 95, frames=64
    )
    distance_m = log["distance_m"]
    assert distance_m == pytest.approx(
        np.hypot(250 - 195 * log["time_s"], np.hypot(3.15, 0.45)), abs=0.01
    )
    limits_lx = np.select(
        [distance_m < end_m for end_m in (15, 30, 60, 120, 220)],
        [np.nan, 3.1, 1.8, 0.6, 0.3],
        np.nan,
    )
    assert np.array_equal(log["limit_lx"], limits_lx, equal_nan=True)


@pytest.mark.parametrize(
    "traffic, time_s, distance_m",
    [("mixed", 7.8, 30), ("mixed", 8.2, 10), ("mixed", 0, 70), ("oncoming", 6, 450)],
)
def test_cars_come_every_500_m_or_170_m_and_the_log_follows_the_nearest(
    flood, tmp_path, traffic, time_s, distance_m
):
    (row,) = drive_log(tmp_path, flood, "--traffic", traffic, "--start", time_s)
    assert row["distance_m"] == pytest.approx(distance_m, abs=0.5)


def test_we_drive_as_fast_as_the_traffic_unless_told_otherwise(flood, tmp_path):
    (row,) = drive_log(
        tmp_path, flood, "--traffic", "oncoming", "--traffic-speed", 10, "--start", 5
    )
    assert row["distance_m"] == pytest.approx(250 - 2 * 10 * 5, abs=0.1)


def test_traffic_follows_the_curve(flood, tmp_path):
    (row,) = drive_log(
        tmp_path, flood, "--traffic", "oncoming", "--curve", "left", "--radius", 100, "--start", 2
    )
    eyes = (100 - 3.15) * np.exp(1.5j)  # from the curve's centre, after 150 m of our lane
    assert row["distance_m"] == pytest.approx(abs(eyes - 100), abs=0.05)


def test_with_no_traffic_the_logs_cells_are_empty(flood, tmp_path):
    drive_log(tmp_path, flood)
    assert (tmp_path / "log.csv").read_text().splitlines()[1].startswith("0.00,,,,,0,9")


def test_a_lamp_that_is_off_gives_no_glare(flood, tmp_path):
    (row,) = drive_log(tmp_path, flood, *at_50_m()[0], "--lamps", "left")
    assert row["glare_lx"] == pytest.approx(10000 / (50**2 + 2.45**2), rel=0.01)


def test_the_car_nods_by_at_most_the_pitch(tmp_path):
    ramp = write_matrix(tmp_path / "ramp.csv", [-9, 9], [-5, 5], lambda h, v: 10000 + 1000 * v)
    standing = ("--traffic", "oncoming", "--traffic-speed", 0, "--start", 0.4)
    log = log_without_pictures(tmp_path, ramp, *standing, "--pitch", 2, frames=90)
    pitch_deg = (10000 - log["glare_lx"] * 250**2 / 2) / 1000 + np.degrees(0.45 / 250)
    assert 1.4 < pitch_deg.max() <= 2.05 and -2.05 <= pitch_deg.min() < -1.4


def dazzle_at_the_seat(lamps, cd):
    """The lux from each lamp, and its degrees off the line of sight."""
    r = np.linalg.norm(lamps - SEAT, axis=1)
    return cd / r**2, np.degrees(np.arccos((lamps - SEAT)[:, 0] / r))


def cie_146_veil(lx, off_deg, age_years=40):
    return np.dot(
        lx,
        10 / off_deg**3
        + (5 / off_deg**2 + 0.05 / off_deg) * (1 + (age_years / 62.5) ** 4)
        + 0.00125,
    )


def test_the_log_rates_dazzle_for_the_drivers_age_and_through_fog(flood, tmp_path):
    meeting, lamps = at_50_m()
    (row,) = drive_log(tmp_path, flood, *meeting, "--age", 75, "--visibility", 150)
    lx, off_deg = dazzle_at_the_seat(
        lamps, 10000 * np.exp(-3 * np.linalg.norm(lamps - SEAT, axis=1) / 150)
    )
    assert row["veil_cd_m2"] == pytest.approx(cie_146_veil(lx, off_deg, 75), rel=0.02)
    schmidt_clausen = np.sum(lx / (0.003 * (1 + np.sqrt(1 / 0.04)) * (60 * off_deg) ** 0.46))
    assert row["de_boer"] == pytest.approx(5 - 2 * np.log10(schmidt_clausen), abs=0.02)


def test_street_lamps_out_to_300_m_veil_the_view_but_not_those_behind(dark, tmp_path):
    globe = write_matrix(tmp_path / "globe.csv", [-180, 0, 180], [-90, 90], lambda h, v: 10000)
    (row,) = drive_log(tmp_path, dark, "--street-lamp", globe)
    ahead = np.array([[ahead_m, -1.75, 8] for ahead_m in range(16, 300, 32)])
    assert row["veil_cd_m2"] == pytest.approx(
        cie_146_veil(*dazzle_at_the_seat(ahead, 10000)), rel=0.003
    )


@pytest.mark.parametrize(
    "options, cd",
    [
        (("--traffic-lamp", "theirs", "--traffic-mode", "high"), 3000),
        (("--traffic-lamp", "theirs"), 1500),
        (("--traffic-mode", "high"), 8000),
        (("--mode", "high"), 4000),
    ],
)
def test_other_cars_have_our_lamp_in_its_first_mode_unless_told_otherwise(
    tmp_path, monkeypatch, options, cd
):
    monkeypatch.chdir(tmp_path)
    for name, full_cd in [("ours", 8000), ("theirs", 3000)]:
        (tmp_path / name).mkdir()
        even_lamp(tmp_path / name / "led.csv", full_cd)
        (tmp_path / name / "modes.csv").write_text("source,low,high\nled,0.5,1\n")
    meeting, lamps = at_50_m()
    (row,) = drive_log(tmp_path, "ours", *meeting, *options)
    assert row["veil_cd_m2"] == pytest.approx(
        cie_146_veil(*dazzle_at_the_seat(lamps, cd)), rel=0.02
    )


def test_a_lamp_is_as_bright_as_its_candela_toward_the_viewer(flood):
    meeting, lamps = at_50_m()
    seen = pick_all(flood, *meeting, "--bare", "--lamps", "none", *camera(SEAT, lamps[0], 0.5))
    pixel_sr = (np.radians(0.5) / 32) ** 2
    assert seen["luminance"].sum() * pixel_sr == pytest.approx(
        dazzle_at_the_seat(lamps, 10000)[0][0], rel=0.03
    )
