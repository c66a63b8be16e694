"""A rule set's tests on lidview's wall."""

import numpy as np
import pytest
from desktop import wait_for
from PIL import Image
from support import LAMP_PLACES, angles_of, closed_form_lux, lidpack, pick
from viewing import pick_toward, screenshot

WALL = ("--scene", "wall", "--wall-distance", 25)
RULES = ("--rules", "r112-b-low")


def is_failure_red(picture):
    return (picture[..., 0] > 235) & (picture[..., 1] < 40)


def bar_of(picture):
    """The rows at the foot that start in the bar's colour."""
    return picture[np.all(picture[:, 0] == (20, 23, 28), axis=-1)]


@pytest.mark.parametrize("target", [(25, 3, -1.1), (25, -6, -3.7)])
def test_with_rules_the_wall_takes_the_light_below_the_floor(lopsided_lamp, target):
    seen = pick_toward(lopsided_lamp, (0, 0, 0.65), target, *WALL, *RULES)
    assert seen["position"] == pytest.approx(target, abs=0.01) and seen["normal"] == [-1, 0, 0]
    assert seen["lux"] == pytest.approx(closed_form_lux(target, (-1, 0, 0)), rel=0.01)


def test_without_rules_the_floor_stays(lopsided_lamp):
    seen = pick_toward(lopsided_lamp, (0, 0, 0.65), (25, 0, -1.1), *WALL)
    assert seen["position"] == pytest.approx((25 * 0.65 / 1.75, 0, 0), abs=0.01)


@pytest.mark.parametrize("mode, fails", [("low", False), ("high", True)])
def test_the_wall_shows_tests_green_or_red(matrix_lamp, tmp_path, mode, fails):
    picture = screenshot(
        tmp_path, matrix_lamp, "--mode", mode, *WALL, "--view", "wall", *RULES, size="640x360"
    )
    assert (picture[..., 1] > picture[..., 0] + 100).sum() > 100 and is_failure_red(
        picture
    ).any() == fails


@pytest.mark.parametrize(
    "choice, lamp_m",
    [
        ("--lamps both", LAMP_PLACES[0]),
        ("--lamps right", LAMP_PLACES[1]),
        ("--side right", LAMP_PLACES[1]),
    ],
)
def test_the_view_takes_in_a_far_failure_and_marks_it_at_its_angles(
    flood, tmp_path, choice, lamp_m
):
    (tmp_path / "own.rules").write_text(
        "Far | point | -27,-14 | | 100\nNear | point | 0,0 | 100 |\n"
    )
    options = (
        "--scene", "wall", "--wall-distance", 4, "--view", "wall", *choice.split(),
        "--rules", tmp_path / "own.rules",
    )
    rows, columns = np.nonzero(
        is_failure_red(screenshot(tmp_path, flood, *options, size="480x270"))
    )
    [seen] = pick(flood, [(round(columns.mean()), round(rows.mean()))], *options, size="480x270")
    assert angles_of(np.subtract(seen["position"], lamp_m)) == pytest.approx((-27, -14), abs=0.25)


def test_a_lamp_that_is_off_gets_no_verdict(flood, tmp_path):
    assert len(bar_of(screenshot(tmp_path, flood, *WALL, *RULES, "--lamps", "right"))) > 0
    assert len(bar_of(screenshot(tmp_path, flood, *WALL, *RULES, "--lamps", "none"))) == 0


@pytest.mark.parametrize(
    "options, cd",
    [((), 0), (("--side", "right"), 10000), (("--side", "right", "--lamps", "left"), 0)],
)
def test_the_sphere_shows_the_lamp_that_it_judges(dark, flood, options, cd):
    [seen] = pick(dark, [(8, 8)], flood, "--scene", "sphere", *RULES, *options, size="17x17")
    assert 625 * seen["lux"] == pytest.approx(cd, rel=0.01)


def test_the_bar_lists_the_worst_failure_first(flood, tmp_path):
    def bar(*tests):
        (tmp_path / "own.rules").write_text("title = Own\n" + "".join(tests))
        return bar_of(
            screenshot(tmp_path, flood, *WALL, "--rules", tmp_path / "own.rules", size="360x300")
        )

    slight, gross = "Slight | point | 1,1 | | 9000\n", "Gross | point | 2,2 | | 100\n"
    both, first_row = bar(slight, gross), slice(30, 48)
    assert len(both) > len(bar(gross))
    assert np.array_equal(both[first_row], bar(gross)[first_row]) and not np.array_equal(
        both[first_row], bar(slight)[first_row]
    )


def test_no_label_of_v_strays_among_those_of_h(flood, tmp_path):
    """Lines of equal V bend downward, so some leave through the bottom. The labels of H lie
    symmetrically there."""
    options = (
        "--scene", "sphere", "--view", "wall", "--look", "0,0", "--fov", 60, "--exposure", 10,
    )
    is_label = screenshot(tmp_path, flood, *options, size="600x222")[-18, 80:-80].max(axis=-1) < 130
    middles = (
        np.flatnonzero(np.diff(is_label, prepend=False, append=False)).reshape(-1, 2).mean(axis=1)
    )
    assert len(middles) > 5 and middles == pytest.approx(len(is_label) - middles[::-1], abs=1.5)


def test_the_key_t_takes_the_floor_away_and_puts_it_back(open_window, flood, tmp_path):
    window = open_window(flood, *WALL, "--view", "wall", size="760x400")
    plain = np.asarray(Image.open(window.saved("p", "lidview-1.png")))
    window.xdotool("key", "t")
    first_set = lidpack("rules").stdout.split()[0]
    same = screenshot(
        tmp_path, flood, *WALL, "--view", "wall", "--rules", first_set, size="440x400"
    )
    wait_for(lambda: len(bar_of(window.picture()[:, 320:])), "the verdict")
    assert np.array_equal(Image.open(window.saved("p", "lidview-2.png")), same)
    window.xdotool("key", "shift+t")
    assert np.array_equal(Image.open(window.saved("p", "lidview-3.png")), plain)


def test_on_the_road_the_key_t_says_where_the_tests_show(open_window, three):
    window = open_window(three)
    window.xdotool("key", "t")
    window.expect_message("its tests show on the wall")


def test_the_bar_doubts_a_mode_that_is_named_for_another_beam(three, tmp_path):
    (three / "modes.csv").write_text("source,low,dipped,high\na,1,1,1\nb,1,1,1\nc,1,1,1\n")
    low, dipped, high = (
        bar_of(
            screenshot(
                tmp_path, three, "--mode", mode, *WALL, *RULES, "--quality", "draft", size="640x160"
            )
        )
        for mode in ("low", "dipped", "high")
    )
    assert np.array_equal(low, dipped) and not np.array_equal(low, high)
