"""A window that drafts while it moves, and what stays at full quality."""

import numpy as np
from desktop import wait_for
from PIL import Image
from support import ROOT, lidview

LAMP = ROOT / "samples/low_beam.csv"
DARK = ("--exposure", -4)


def says_draft(window):
    """The note is the only thing that is nearly white in that corner."""
    return window.picture()[506:528, 720:888].max() > 200


def test_a_moving_window_says_that_it_drafts_until_it_rests_or_full_quality_is_asked_for(
    open_window,
):
    window = open_window(LAMP, *DARK, "--speed", 20, "--quality", "draft")
    for key in ("space", "u"):
        wait_for(lambda: says_draft(window), "the note")
        window.xdotool("key", key)
        wait_for(lambda: not says_draft(window), "the note to go")
        if key == "space":
            window.xdotool("key", key)


def test_a_screenshot_of_a_draft_is_at_full_quality(open_window, tmp_path):
    """The tunnel moves with the car, so its upper left looks the same at any time."""
    scene = (LAMP, "--scene", "tunnel", "--speed", 20, "--exposure", 0, "--isolux")
    window = open_window(*scene, "--quality", "draft")
    wait_for(lambda: says_draft(window), "the note")
    shown = Image.open(window.saved("p", "lidview-1.png"))
    lidview(*scene, "--size", "%dx%d" % shown.size, "--screenshot", tmp_path / "still.png")
    corner, expected = (
        np.asarray(image, float)[:270, :300]
        for image in (shown, Image.open(tmp_path / "still.png"))
    )
    assert expected.max() > 20 and np.abs(corner - expected).max() <= 2


def test_at_rest_the_window_shows_every_pixel_of_its_screenshot(open_window):
    """The legend and the lines are blended from a layer, of which only the inked part is drawn."""
    window = open_window(LAMP, "--display", "luminance", "--isolux")
    saved = np.asarray(Image.open(window.saved("p", "lidview-1.png")), float)
    above_the_message = np.s_[:480]
    wait_for(
        lambda: np.abs(window.picture()[:, 320:] - saved)[above_the_message].max() <= 2,
        "the saved picture",
    )
