"""The four steps of the glare-free high beam, on lamps simple enough to work each out."""
import numpy as np
import pytest
from support import *
from viewing import *


def spot_at(middle_deg, width_deg=1, stray_cd=0):
    return lambda h, v: stray_cd + 2e6 * (abs(h - middle_deg) <= width_deg / 2) * (abs(v) <= 2)


def lamp_of(folder, *shapes):
    (folder / "lamp").mkdir()
    for number, shape in enumerate(shapes, 10):
        write_matrix(folder / f"lamp/s{number}.csv", steps(-30, 30, 0.25), steps(-4, 4, 1), shape)
    return folder / "lamp"


def left_weights(folder, lamp, *options, frames=1):
    """A row for each frame in which they change."""
    drive_log(folder, lamp, "--adb", *options, "--record", folder / "weights.csv", frames=frames)
    return np.loadtxt(folder / "weights.csv", delimiter=",", skiprows=1, ndmin=2)[:, 1 : 1 + len(list(lamp.glob("s*")))]


STANDING_AT_250_M = ("--traffic", "oncoming", "--traffic-speed", 0)


@pytest.mark.parametrize("traffic, limit_lx", [
    (("--traffic", "preceding", "--start", 7.5), 18.9), (("--traffic", "preceding", "--start", 22.5), 4.0), (STANDING_AT_250_M, 0.3),
])
def test_stray_light_is_dimmed_to_85_percent_of_the_limit(tmp_path, traffic, limit_lx):
    (row,) = drive_log(tmp_path, lamp_of(tmp_path, spot_at(20, stray_cd=40000)), "--adb", *traffic)
    assert row["glare_lx"] == pytest.approx(0.85 * limit_lx, rel=0.01)
    assert row["kept_flux"] == pytest.approx(row["glare_lx"] / (2 * 40000 / row["distance_m"] ** 2), rel=0.02)


def test_what_dazzles_most_for_its_flux_is_dimmed_first(tmp_path):
    lamp = lamp_of(tmp_path, spot_at(20, 1, stray_cd=7000), spot_at(-20, 12, stray_cd=7000))
    ((little_flux, much_flux),) = left_weights(tmp_path, lamp, *STANDING_AT_250_M)
    assert little_flux < 0.4 and much_flux > 0.9


def test_sources_that_point_within_0_9_m_of_the_eyes_go_off(tmp_path):
    # From the left lamp, eyes 30 m ahead are at H 0.67°, and 0.9 m is 1.72°.
    lamp = lamp_of(tmp_path, *(spot_at(middle_deg, 0.5) for middle_deg in (-2, -0.75, 2, 3.25)))
    assert left_weights(tmp_path, lamp, "--traffic", "preceding", "--start", 7.5).tolist() == [[1, 0, 0, 1]]


def test_a_source_fades_down_in_0_08_s_before_the_car_comes_and_up_in_0_16_s(tmp_path):
    lamp = lamp_of(tmp_path, spot_at(-8, 0.5))
    weights = left_weights(tmp_path, lamp, "--traffic", "oncoming", "--start", 4.3, frames=40)[:, 0]
    changes = np.diff(weights)
    assert changes[changes != 0] == pytest.approx([-0.02 / 0.08] * 4 + [0.02 / 0.16] * 8, abs=1e-3)
    # The mask's edge, 3.35 m left of the lamp, reaches the source's 7.75° when the car is 25 m away, at 4.5 s.
    times_s = 4.3 + np.loadtxt(tmp_path / "weights.csv", delimiter=",", skiprows=1, usecols=0)
    assert times_s[np.argmax(weights < 1)] == pytest.approx(4.5 - 0.1, abs=0.03)


def test_the_beam_bends_by_at_most_8_degrees_and_only_with_its_narrow_sources(tmp_path):
    middles_deg = np.arange(-12, 13, 4)
    wide = lambda h, v: 1000 * (abs(h) < 20)
    lamp = lamp_of(tmp_path, *(spot_at(middle_deg) for middle_deg in middles_deg), wide)
    rows = "".join(f"s{10 + i},{0.8 if middle_deg == 0 else 0.4}\n" for i, middle_deg in enumerate([*middles_deg, None]))
    (tmp_path / "asked.csv").write_text("source,weight\n" + rows)
    (weights,) = left_weights(tmp_path, lamp, "--weights", tmp_path / "asked.csv", "--curve", "right", "--radius", 40)
    assert middles_deg[weights[:-1].argmax()] == 8 and weights.max() == pytest.approx(0.8, rel=0.03)
    assert weights[-1] == pytest.approx(0.4)


@pytest.mark.parametrize("second_mode, weights", [("high", [0.5, 0.75]), ("town", [1, 1])])
def test_it_starts_from_the_mode_high_or_else_from_every_source(tmp_path, second_mode, weights):
    lamp = lamp_of(tmp_path, spot_at(-5), spot_at(5))
    (lamp / "modes.csv").write_text(f"source,low,{second_mode}\ns10,0,0.5\ns11,0.25,0.75\n")
    assert left_weights(tmp_path, lamp).tolist() == [weights]


def test_it_cuts_a_source_faster_than_a_fade_when_the_car_nods_it_into_the_eyes(tmp_path):
    lamp = lamp_of(tmp_path, lambda h, v: 2e6 * (abs(h) <= 3) * (v <= -2))
    log = drive_log(tmp_path, lamp, "--adb", *STANDING_AT_250_M, "--pitch", 5, frames=12)
    assert log["glare_lx"][0] == 0 and log["glare_lx"].max() <= 0.3


def test_sources_that_point_over_0_3_m_above_the_eyes_stay_on(tmp_path):
    # Eyes 30 m ahead are at V 0.86°, and 0.3 m is 0.57°.
    lamp = lamp_of(tmp_path, *(lambda h, v, at=at: 2e6 * (abs(h) <= 1) * (v == at) for at in (1, 3)))
    assert left_weights(tmp_path, lamp, "--traffic", "preceding", "--start", 7.5).tolist() == [[0, 1]]
