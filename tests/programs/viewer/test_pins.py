"""Probes that stay in the picture."""

import json

import numpy as np
import pytest
from PIL import Image
from support import closed_form_lux, lidview, pick
from viewing import screenshot

UP, BACK = [0, 0, 1], [-1, 0, 0]


def pin_options(places):
    return [word for place in places for word in ("--pin", ",".join(map(str, place)))]


def read_pins(lamp, places, *options, size="32x18"):
    output = lidview(lamp, "--size", size, "--frames", 1, *options, *pin_options(places)).stdout
    return [json.loads(line) for line in output.splitlines()]


def marks_in(picture):
    """The pixels of the pins' own light blue."""
    return np.argwhere(np.abs(picture - [89, 230, 255]).max(axis=-1) < 3)


def test_pins_read_the_closed_form_on_their_planes_in_both_halves(lopsided_lamp, flood):
    places = [(25, 0, 0), (70, -1, 0), (50, 1, 0.75), (6, 4, 0)]
    normals = [UP, UP, BACK, UP]
    pins = read_pins(lopsided_lamp, places, "--bare", "--compare", flood)
    upper = [closed_form_lux(*each) for each in zip(places, normals)]
    lower = [closed_form_lux(*each, shape=lambda h, v: 10000) for each in zip(places, normals)]
    assert [pin["lux"] for pin in pins] == pytest.approx(upper + lower, rel=0.01)
    assert [pin["half"] for pin in pins] == ["upper"] * 4 + ["lower"] * 4
    assert [pin["plane"] for pin in pins[:4]] == ["ground", "ground", "upright", "ground"]
    assert [pin["visible"] for pin in pins[:4]] == [True, True, True, False]


@pytest.mark.parametrize(
    "options",
    [
        "--scene wall --visibility 50",
        "--scene sphere",
        "--scene tunnel --fov 100",
        "--traffic oncoming --start 4 --wet 1",
        "--scene tunnel --bounce rsm --samples 20",
    ],
)
def test_a_pin_equals_the_pick_at_its_place(lopsided_lamp, options):
    pixels = [(16, 14), (2, 11), (29, 11), (27, 3)]
    picks = [each for each in pick(lopsided_lamp, pixels, *options.split(), size="32x18") if each]
    pins = read_pins(lopsided_lamp, [each["position"] for each in picks], *options.split())
    assert len(picks) >= 3 and max(each["lux"] for each in picks) > 1
    assert [pin["lux"] for pin in pins] == pytest.approx(
        [each["lux"] for each in picks], rel=0.003, abs=1e-4
    )
    assert all(pin["visible"] and not pin["lacks_bounce"] for pin in pins)


def test_a_pin_behind_the_wall_or_under_the_floor_is_hidden_and_dark(flood):
    pins = read_pins(flood, [(12, 0, 1), (8, 0, -0.3), (8, 0, 1)], "--scene", "wall")
    assert [pin["visible"] for pin in pins] == [False, False, True]
    assert [pin["lux"] > 0 for pin in pins] == [False, False, True]


def test_a_screenshot_marks_the_pin_in_both_halves(tmp_path, flood):
    options = ("--scene", "wall", "--eye", "0,0,2", "--look", "0,0", "--fov", 90, "--no-grid")
    picture = screenshot(
        tmp_path, flood, *options, "--compare", flood, "--pin", "10,5,2", size="320x200"
    )
    marks = marks_in(picture).tolist()
    assert [50, 80] in marks and [150, 80] in marks


@pytest.mark.parametrize("options", [("--isolux",), ("--display", "lux")])
def test_a_picture_with_lux_says_on_which_plane(tmp_path, dark, options):
    picture = screenshot(tmp_path, dark, "--bare", *options, size="480x100")
    caption = picture[14:32, 250:370]
    assert 100 < (caption.min(axis=-1) > 200).sum() < 1000  # white letters


def test_the_pointer_sets_and_removes_pins(open_window, flood):
    window = open_window(flood, "--scene", "wall", "--no-grid", size="760x400")
    window.click(400, 100, button=3)
    window.xdotool("mousemove", 560, 140, "key", "z")
    window.expect_message("Pin 2 is at 10,")
    window.click(403, 102, button=3)
    window.expect_message("Removed pin 1")
    marks = marks_in(np.asarray(Image.open(window.saved("p", "lidview-1.png")), float)).tolist()
    assert [140, 240] in marks and [100, 80] not in marks
    window.xdotool("key", "shift+z")
    assert len(marks_in(np.asarray(Image.open(window.saved("p", "lidview-2.png")), float))) == 0
