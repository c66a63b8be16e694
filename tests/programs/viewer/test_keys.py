"""The window's keys and mouse, each against the options that give the same picture."""

import numpy as np
import pytest
from PIL import Image
from support import lopsided, steps, write_matrix
from viewing import screenshot


@pytest.fixture
def two_modes(tmp_path):
    (tmp_path / "lamp").mkdir()
    write_matrix(tmp_path / "lamp/led.csv", steps(-30, 30, 2), steps(-10, 10, 1), lopsided)
    (tmp_path / "lamp/modes.csv").write_text("source,low,high\nled,0.3,0.8\n")
    return tmp_path / "lamp"


def saved_picture(window, number=1):
    return np.asarray(
        Image.open(window.saved("F12", f"lidview-{number}.png")).convert("RGB"), float
    )


def test_keys_step_through_the_modes_and_shift_goes_back(open_window, two_modes):
    window = open_window(two_modes, "--scene", "sphere")
    for keys, title in [
        ("m", "mode high"),
        ("shift+m", "mode low"),
        ("2", "mode high"),
        ("shift+c shift+v shift+f", "wall, side, cct"),
    ]:
        window.xdotool("key", *keys.split())
        window.expect_title(title)
    window.xdotool("key", "F1", "Escape", "1")  # the first Esc only closes the help
    window.expect_title("mode low")


def test_keys_aim_lower_switch_and_annotate_as_the_options_do(open_window, two_modes, tmp_path):
    on_the_wall = ("--scene", "wall", "--view", "wall")
    window = open_window(two_modes, *on_the_wall, "--exposure", 0)
    window.xdotool("key", *"Right Right Left Up Up Up Down Next shift+x minus j i g".split())
    shown = saved_picture(window)
    options = (
        "--turn", "0.1,0.2", "--mount", "0.6,1.4", "--wall-distance", 9, "--exposure", -0.5,
        "--lamps", "right", "--isolux", "--no-grid",
    )
    assert np.array_equal(
        shown,
        screenshot(
            tmp_path, two_modes, *on_the_wall, *options, size=f"{shown.shape[1]}x{shown.shape[0]}"
        ),
    )
    window.xdotool("key", "t")
    red, green, _ = np.moveaxis(saved_picture(window, 2), -1, 0)
    assert (red > green + 100).sum() > 50  # a beam with no cut-off fails
    window.xdotool("key", "k")
    assert np.median(saved_picture(window, 3)) < 5


@pytest.mark.long
def test_the_wheel_a_drag_and_flying_move_the_camera_and_r_puts_it_back(open_window, two_modes):
    window = open_window(two_modes, "--scene", "sphere")
    first = saved_picture(window)
    moves = [
        "mousemove 600 200 click 4",
        "mousemove 600 200 mousedown 1 mousemove 700 200 mouseup 1",
        "keydown w sleep 1 keyup w",
    ]
    for number, move in enumerate(moves, 2):
        window.xdotool(*move.split())
        assert np.abs(saved_picture(window, number) - first).max() > 10, move
        window.xdotool("key", "r")
    assert np.array_equal(saved_picture(window, 5), first)


def test_b_starts_the_glare_free_high_beam_and_shift_saves_an_exr(open_window, two_modes):
    window = open_window(two_modes, "--bare", "--traffic", "oncoming", "--traffic-speed", 0)
    window.xdotool("key", "b")
    window.expect_title("mode high")
    assert window.saved("shift+p", "lidview-1.exr").read_bytes().startswith(b"v/1\x01")
