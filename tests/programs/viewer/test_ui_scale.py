"""The window and its text on dense displays, and on small ones."""

import numpy as np
import pytest
from desktop import set_desktop_dpi, start_screen, wait_for
from viewing import screenshot

PANEL_COLOUR = (26, 29, 34)
HELP_COLOUR = (35, 41, 51)


@pytest.fixture
def own_screen():
    """Ask for it before open_window, so that it outlives the windows."""
    servers = []

    def starter(size, dpi=None):
        server, name = start_screen(size)
        servers.append(server)
        if dpi:
            set_desktop_dpi(name, dpi)
        return name

    yield starter
    for server in servers:
        server.terminate()
        server.wait()


def where_is(colour, picture):
    return np.abs(picture - colour).max(axis=-1) <= 1


def panel_width(window):
    return (
        1
        + wait_for(
            lambda: list(np.flatnonzero(where_is(PANEL_COLOUR, window.picture()[2]))), "the panel"
        )[-1]
    )


@pytest.mark.parametrize(
    "display, dpi, options, scale",
    [
        ("3840x2160", None, (), 1.25),
        ("1280x800", 120, (), 1.25),
        ("1280x800", 192, ("--ui-scale", 1), 1),
    ],
)
def test_the_panel_suits_the_display_as_far_as_the_window_has_room(
    own_screen, open_window, dark, display, dpi, options, scale
):
    window = open_window(
        dark, "--scene", "sphere", *options, on=own_screen(display, dpi), size="960x500"
    )
    assert panel_width(window) == 320 * scale


def test_clicks_hit_the_scaled_panel_and_map(open_window, three):
    window = open_window(three, "--scene", "sphere", "--ui-scale", 1.5, size="1260x750")
    assert panel_width(window) == 480
    window.click(1.5 * 190, 1.5 * 77)
    window.expect_title("mode high")
    source_c = (855, 630)
    assert tuple(window.picture()[source_c[1], source_c[0]]) == (250, 184, 64)
    window.click(*source_c, button=3)
    window.expect_title("source c")


def test_a_picture_twice_as_large_with_twice_the_scale_has_the_same_overlay(dark, tmp_path):
    (tmp_path / "own.rules").write_text("Spot | point | 4,2 | 100 |\n")
    options = (
        "--scene", "wall", "--view", "wall", "--rules", tmp_path / "own.rules", "--display", "lux",
    )
    small = screenshot(tmp_path, dark, *options, size="400x240")
    large = screenshot(tmp_path, dark, *options, "--ui-scale", 2, size="800x480")

    def coarse(picture, side):
        return picture.reshape(12, side, 20, side, 3).mean(axis=(1, 3))

    assert np.abs(coarse(large, 40) - coarse(small, 20)).max() < 0.2 * np.ptp(coarse(small, 20))


def help_card(window):
    window.xdotool("key", "h")
    wait_for(lambda: where_is(HELP_COLOUR, window.picture()).mean() > 0.1, "the help")
    picture = window.picture()
    is_card = where_is(HELP_COLOUR, picture)
    rows, columns = (
        np.flatnonzero(is_card.sum(axis=1) > 100),
        np.flatnonzero(is_card.sum(axis=0) > 100),
    )
    return picture[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]


def test_on_a_display_of_1024_by_600_the_window_fits_and_the_help_is_whole(
    own_screen, open_window, three
):
    small = open_window(three, "--scene", "sphere", on=own_screen("1024x600"), size=None)
    assert small.picture().shape == (600, 1024, 3)
    card = help_card(small)
    assert np.array_equal(
        card[4:-4], help_card(open_window(three, "--scene", "sphere", size="1280x800"))[4:-4]
    )
    assert where_is(HELP_COLOUR, card[4:-4, [2, -3]]).all()  # no text runs over its sides
    small.click(190, 77)  # on the mode "high", which the help hides
    wait_for(lambda: where_is(HELP_COLOUR, small.picture()).mean() < 0.1, "the help to close")
    assert "mode low" in small.xdotool("getwindowname", small.id)
