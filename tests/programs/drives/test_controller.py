"""The steps of the glare-free high beam, on lamps simple enough to work each out."""

import subprocess

import numpy as np
import pytest
from loop import (
    BEHIND_A_CAR_AT_30_M, ONLY_LUX, STANDING_AT_250_M, drive, imager_lamp, lamp_of, left_weights,
    spot_at,
)
from support import BUILD, CORPUS, closed_form_lux, lidpack, pick, steps, write_matrix


@pytest.mark.parametrize(
    "traffic, limit_lx, nearest_m",
    [(BEHIND_A_CAR_AT_30_M, 18.9, 27.8), (STANDING_AT_250_M, 0.3, 247.9)],
)
def test_stray_light_is_dimmed_to_85_percent_of_the_limit_at_the_vehicles_nearest_part(
    tmp_path, traffic, limit_lx, nearest_m
):
    (row,) = drive(
        tmp_path, lamp_of(tmp_path, spot_at(20, stray_cd=40000)), "--adb", *ONLY_LUX, *traffic
    )
    assert 0.95 < row["glare_lx"] / (0.85 * limit_lx * (nearest_m / row["distance_m"]) ** 2) <= 1
    assert row["kept_flux"] == pytest.approx(
        row["glare_lx"] / (2 * 40000 / row["distance_m"] ** 2), rel=0.02
    )


def test_the_limits_and_their_share_are_settings(tmp_path):
    lamp = lamp_of(tmp_path, spot_at(20, stray_cd=40000))
    (weights,) = left_weights(
        tmp_path, lamp, *STANDING_AT_250_M, "--adb-oncoming", "0:9,200:9:8000", "--adb-share", 0.5
    )
    assert 0.95 < weights[0] / (0.5 * 8000 / 40000) <= 1


def test_what_dazzles_most_for_its_flux_is_dimmed_first(tmp_path):
    lamp = lamp_of(tmp_path, spot_at(20, 1, stray_cd=7000), spot_at(-20, 12, stray_cd=7000))
    ((little_flux, much_flux),) = left_weights(tmp_path, lamp, *STANDING_AT_250_M, *ONLY_LUX)
    assert little_flux < 0.4 and much_flux > 0.9


@pytest.mark.parametrize(
    "margin, weights", [("0.8,0.12", [1, 0, 0, 0, 1]), ("2,0.12", [0, 0, 0, 0, 0])]
)
def test_the_whole_width_of_a_car_and_a_margin_go_dark(tmp_path, margin, weights):
    # Its rear is 27.8 m away. To the left, 0.9 m and the margin of 0.8 m are 3.5°; the left lamp
    # sees 0.1 m more to the right.
    lamp = lamp_of(
        tmp_path, *(spot_at(middle_deg, 0.5) for middle_deg in (-4.5, -3.25, 0, 3.5, 4.75))
    )
    assert left_weights(tmp_path, lamp, *BEHIND_A_CAR_AT_30_M, "--adb-margin", margin).tolist() == [
        weights
    ]


def test_sources_above_the_roof_and_below_the_mirrors_stay_on(tmp_path):
    # The mirrors are at V 0.5°, and the roof at 1.75°.
    lamp = lamp_of(
        tmp_path, *(lambda h, v, at=at: 2e6 * (abs(h) <= 1) * (v == at) for at in (-2, 1, 3))
    )
    assert left_weights(tmp_path, lamp, *BEHIND_A_CAR_AT_30_M).tolist() == [[1, 0, 1]]


@pytest.mark.parametrize("fade, down, up", [((), 4, 8), (("--adb-fade", "0.04,0.1"), 2, 5)])
def test_a_source_fades_down_before_the_car_comes_and_up_after_it(tmp_path, fade, down, up):
    lamp = lamp_of(tmp_path, lambda h, v: 2e4 * (abs(h + 8) <= 0.25) * (abs(v) <= 2))
    weights = left_weights(
        tmp_path, lamp, "--traffic", "oncoming", "--start", 3.6, *fade, frames=90
    )[:, 0]
    assert weights[0] == weights[-1] == 1 and weights.min() == 0
    assert np.diff(weights).min() == pytest.approx(-1 / down, abs=1e-3) and np.diff(
        weights
    ).max() == pytest.approx(1 / up, abs=1e-3)


def bent_weights(folder, strong, weak):
    middles_deg = np.arange(-12, 13, 4)
    lamp = lamp_of(
        folder,
        *(spot_at(middle_deg) for middle_deg in middles_deg),
        lambda h, v: 1000 * (abs(h) < 20),
    )
    asked = np.array([*np.where(middles_deg == 0, strong, weak), weak])
    (folder / "asked.csv").write_text(
        "source,weight\n" + "".join(f"s{10 + i},{weight}\n" for i, weight in enumerate(asked))
    )
    curve = ("--weights", folder / "asked.csv", "--curve", "right", "--radius", 40)
    (weights,) = left_weights(folder, lamp, *curve)
    return (
        middles_deg[weights[:-1].argmax()],
        weights,
        asked,
        drive(folder, lamp, "--adb", *curve)["kept_flux"][0],
    )


def test_with_reserves_the_beam_bends_by_8_degrees_and_keeps_its_flux(tmp_path):
    peak_deg, weights, asked, kept_flux = bent_weights(tmp_path, 0.8, 0.4)
    assert peak_deg == 8 and weights[-1] == pytest.approx(0.4)
    assert weights[:-1].sum() == pytest.approx(
        asked[:-1].sum(), rel=0.002
    ) and kept_flux == pytest.approx(1, abs=0.002)


def test_without_reserves_bending_costs_a_tenth_at_most_and_kept_flux_says_so(tmp_path):
    _, weights, asked, kept_flux = bent_weights(tmp_path, 1, 1)
    assert weights[:-1].sum() / asked[:-1].sum() == pytest.approx(
        0.9, abs=0.005
    ) and kept_flux == pytest.approx(0.9, abs=0.005)


@pytest.mark.parametrize("second_mode, weights", [("high", [0.5, 0.75]), ("town", [1, 1])])
def test_it_starts_from_the_mode_high_or_else_from_every_source(tmp_path, second_mode, weights):
    lamp = lamp_of(tmp_path, spot_at(-5), spot_at(5))
    (lamp / "modes.csv").write_text(f"source,low,{second_mode}\ns10,0,0.5\ns11,0.25,0.75\n")
    assert left_weights(tmp_path, lamp).tolist() == [weights]


def test_it_cuts_a_source_faster_than_a_fade_when_the_car_nods_it_into_the_eyes(tmp_path):
    lamp = lamp_of(tmp_path, lambda h, v: 2e6 * (abs(h) <= 3) * (v <= -2))
    log = drive(tmp_path, lamp, "--adb", *STANDING_AT_250_M, "--pitch", 5, frames=12)
    assert log["glare_lx"][0] == 0 and log["glare_lx"].max() <= 0.3


@pytest.mark.parametrize(
    "options, weight", [((), 3 * 55**2 / 2 / 20000), (("--adb-signs", 0), 1), (("--bare",), 1)]
)
def test_a_sign_is_dimmed_to_3_lx(tmp_path, options, weight):
    # The built-in road's sign is 55 m ahead, at H 5.9° and V 1.6° from the left lamp.
    lamp = lamp_of(tmp_path, *(lambda h, v, at=at: 2e4 * (abs(h - at) <= 2) for at in (6, -6)))
    (weights,) = left_weights(tmp_path, lamp, *options, bare=False)
    assert weights == pytest.approx([weight, 1], rel=0.03)


def plain_lamp(folder):
    (folder / "lamp").mkdir()
    write_matrix(
        folder / "lamp/s1.csv",
        steps(-30, 30, 1),
        steps(-6, 6, 0.5),
        lambda h, v: 900 + 20000 * (v <= -1),
    )
    write_matrix(
        folder / "lamp/s2.csv",
        steps(-30, 30, 1),
        steps(-6, 6, 0.5),
        lambda h, v: 40000 * np.exp(-((h / 8) ** 2)),
    )
    (folder / "lamp/modes.csv").write_text("source,low,high\ns1,1,1\ns2,0,1\n")
    return folder / "lamp"


def test_on_a_plain_lamp_it_switches_between_the_two_beams(tmp_path):
    weights = left_weights(
        tmp_path, plain_lamp(tmp_path), "--traffic", "oncoming", frames=300, status=None
    )
    assert (weights[:, 0] == 1).all() and weights[0, 1] == 0 and weights[:, 1].max() == 1


@pytest.mark.skipif(not CORPUS, reason="needs the corpus")
def test_a_real_low_beam_stays_on_while_a_car_comes(tmp_path):
    (tmp_path / "modes.csv").write_text(
        "source,low,high\nstanley_lowbeam_typeA,1,1\numtri2001_highbeam_p50,0,1\n"
    )
    lamp = tmp_path / "plain.lid"
    lidpack(
        "pack", CORPUS / "stanley_lowbeam_typeA.ies", CORPUS / "umtri2001_highbeam_p50.csv",
        "--modes", tmp_path / "modes.csv", "-o", lamp,
    )
    assert left_weights(
        tmp_path, lamp, "--traffic", "oncoming", "--start", 2, frames=100, status=None
    ).tolist() == [[1, 0]]


@pytest.mark.parametrize(
    "off_cd, low_weight, cd", [(100, 0, 100), (0, 0.01, 400), (2000, 0, 0.7 * 0.85 * 1750)]
)
def test_an_imager_blacks_a_car_out_and_is_dimmed_only_for_what_leaks(
    tmp_path, off_cd, low_weight, cd
):
    """At 100 m a lamp may give 1,750 cd, of which the imagers take 70 % of the planned share."""
    lamp = imager_lamp(tmp_path, off_cd, low_weight)
    (row,) = drive(tmp_path, lamp, "--adb", "--traffic", "oncoming", "--start", 3)
    assert 0.94 < row["glare_lx"] / (2 * cd / 100**2) < 1.005
    assert row["kept_flux"] == pytest.approx(min(cd / off_cd, 1) if off_cd else 1, rel=0.03)


def test_the_masked_frame_lights_the_road_beside_the_car(tmp_path):
    """The car is at H -2°, and its mirror image must stay lit."""
    options = (
        "--adb", "--traffic", "oncoming", "--start", 3, "--bare", "--eye", "0,0,0.65",
        "--look", "2,-1", "--fov", 1,
    )
    (seen,) = pick(imager_lamp(tmp_path, 0), [(8, 8)], *options, size="17x17")
    others = pick(tmp_path / "lamp", [(8, 8)], *options, "--lamps", "none", size="17x17")[0]["lux"]
    assert seen["lux"] - others == pytest.approx(
        closed_form_lux(seen["position"], seen["normal"], shape=lambda h, v: 40000), rel=0.02
    )


@pytest.mark.long
def test_a_whole_imager_dims_once_for_one_car_and_comes_back(tmp_path):
    """This lamp's low beam is coarse, so what its edge leaves the chip goes up and down."""
    generator = BUILD / "samples/generate-lamp"
    subprocess.run([generator, "imager", tmp_path / "lamp", "288"], check=True)
    chip = left_weights(tmp_path, tmp_path / "lamp", "--traffic", "oncoming", frames=300)[:, 0]
    darkest = np.argmin(chip)
    assert chip[0] == chip[-1] == 1 and chip[darkest] < 0.5
    assert np.all(np.diff(chip[:darkest]) <= 0) and np.all(np.diff(chip[darkest:]) >= 0)
