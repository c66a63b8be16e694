"""The eye adapts to the picture, unless its exposure is fixed or locked."""

import json

import numpy as np
import pytest
from PIL import Image
from support import lidview, write_matrix
from viewing import even_lamp, light_of, screenshot

SPHERE = ("--scene", "sphere", "--fov", 20)
COMPLETENESS = 0.8  # lidview(1) gives this, and the time constants


def shown_light(folder, lamp, *options):
    return light_of(screenshot(folder, lamp, *SPHERE, *options, size="16x16")).mean()


@pytest.fixture
def dim_and_bright(tmp_path):
    """A lamp whose mode high is 16 times its mode low."""
    (tmp_path / "lamp").mkdir()
    even_lamp(tmp_path / "lamp/led.csv", 64000)
    (tmp_path / "lamp/modes.csv").write_text("source,low,high\nled,0.0625,1\n")
    return tmp_path / "lamp"


def test_the_eye_makes_up_for_most_of_a_brighter_lamp(dim_and_bright, tmp_path):
    low, high = (shown_light(tmp_path, dim_and_bright, "--mode", mode) for mode in ("low", "high"))
    assert high / low == pytest.approx(16 ** (1 - COMPLETENESS), rel=0.02)


def test_a_given_exposure_is_fixed_and_a_dim_picture_gains_at_most_2_stops(tmp_path):
    lamp = even_lamp(tmp_path / "dim.csv", 100)
    cd_m2 = 0.5 / np.pi * 100 / 625
    assert shown_light(tmp_path, lamp, "--exposure", 0) == pytest.approx(
        3 * cd_m2 / 6, rel=0.02
    )  # the sphere's white is 6 cd/m²
    assert shown_light(tmp_path, lamp) == pytest.approx(4 * 3 * cd_m2 / 6, rel=0.02)


def test_a_very_bright_beam_leaves_the_road_grey_and_its_reported_exposure_gives_the_same_picture(
    tmp_path,
):
    lamp = write_matrix(tmp_path / "bright.csv", [-30, 30], [-10, -1], lambda h, v: 200000)
    stats = json.loads(lidview(lamp, "--bare", "--size", "64x36", "--stats", "--frames", 1).stdout)
    adapted, again, fixed = (
        screenshot(tmp_path, lamp, "--bare", *options)
        for options in [(), ("--exposure", stats["exposure_stops"]), ("--exposure", 0)]
    )
    assert np.median(fixed[26:, 24:40]) > 240 and 100 < np.median(adapted[26:, 24:40]) < 200
    assert np.abs(adapted - again).max() <= 1


def film_of_a_switch(folder, lamp, weights, *options):
    """The light shown in each frame of 0.4 s, where the weight changes after the first."""
    (folder / "play.csv").write_text(f"time,led\n0,{weights[0]}\n0.02,{weights[1]}\n")
    lidview(
        lamp, *SPHERE, "--size", "16x16", "--play", folder / "play.csv", "--frames", 21, *options,
        "--screenshot", folder / "film-%04d.png",
    )
    return np.array(
        [
            light_of(np.asarray(Image.open(path).convert("RGB"), float)).mean()
            for path in sorted(folder.glob("film-*"))
        ]
    )


@pytest.mark.parametrize("weights, time_constant_s", [((0.0625, 0.5), 0.3), ((0.5, 0.0625), 1)])
def test_the_eye_adapts_exponentially_and_faster_to_light(
    dim_and_bright, tmp_path, weights, time_constant_s
):
    film = film_of_a_switch(tmp_path, dim_and_bright, weights)
    adapted_share = 1 - np.exp(-0.02 * np.arange(1, 21) / time_constant_s)
    assert film[1:] / film[0] == pytest.approx(
        (weights[1] / weights[0]) ** (1 - COMPLETENESS * adapted_share), rel=0.02
    )


def test_a_locked_exposure_is_that_of_the_first_frame(dim_and_bright, tmp_path):
    film = film_of_a_switch(
        tmp_path, dim_and_bright, (0.125, 0.0625), "--mode", "high", "--lock-exposure"
    )
    assert film[0] == pytest.approx(
        shown_light(tmp_path, even_lamp(tmp_path / "same.csv", 8000)), rel=0.01
    )
    assert film[1:] / film[0] == pytest.approx(0.5, rel=0.02)


def test_compared_lamps_share_the_exposure_of_the_upper(flood, tmp_path):
    both = light_of(
        screenshot(
            tmp_path, flood, *SPHERE, "--compare", even_lamp(tmp_path / "quarter.csv", 2500),
            size="32x256",
        )
    )
    upper, lower = both[80:120].mean(), both[208:248].mean()
    assert upper == pytest.approx(
        shown_light(tmp_path, flood), rel=0.01
    ) and lower == pytest.approx(upper / 4, rel=0.02)


def test_l_locks_the_exposure_and_frees_it_again(open_window, dim_and_bright):
    window = open_window(dim_and_bright, *SPHERE)

    def light_after(number, keys):
        window.xdotool("key", *keys.split())
        return light_of(
            np.asarray(
                Image.open(window.saved("F12", f"lidview-{number}.png")).convert("RGB"), float
            )
        ).mean()

    low, locked_high, adapted_high = (
        light_after(number, keys) for number, keys in enumerate(["l", "2", "l"], 1)
    )
    assert locked_high / low == pytest.approx(16, rel=0.03)
    assert adapted_high / low == pytest.approx(16 ** (1 - COMPLETENESS), rel=0.02)
