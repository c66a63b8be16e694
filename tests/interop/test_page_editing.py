"""Switching and dimming sources in the page, with a mouse and by touch, and keeping that work."""

import json

import numpy as np
import pytest
from browser import BOTH_SIZES, DESKTOP, PHONE, cursor, in_map, number_in, reading_at
from PIL import Image
from support import lidpack, steps, write_matrix
from web_lamps import BASE_CD, HIGH_LEVEL, LED_CD, LED_MIDDLES_DEG

HIGH = {"base": 1, **dict.fromkeys(LED_MIDDLES_DEG, HIGH_LEVEL)}
GAP = {**HIGH, "led_6": 0, "led_7": 0, "led_8": 0, "led_9": 0}


def at_angles(browser, h, v):
    """In the map when it shows all: the base's ±40° by ±5°, and a margin of 2 % and 5 %."""
    return in_map(browser, 0.5 + h / (80 * 1.04), 0.5 - v / (10 * 1.1))


def drag(browser, device, selector, start, end):
    if device == PHONE:
        browser("swipe", selector, [start, end])
    else:
        browser("drag", selector, start, end)


def drag_in_map(browser, device, start_deg, end_deg):
    if device == PHONE:
        browser("click", "#map-zoom >> text=Fit")
        browser("click", "#tools >> text=Switch")
    drag(browser, device, "#map", at_angles(browser, *start_deg), at_angles(browser, *end_deg))


def make_gap(browser, device=DESKTOP):
    """A level drag along the top of the row, far from any source's middle."""
    drag_in_map(browser, device, (-1.6, 2.5), (1.6, 2.5))


def saved_weights(browser, folder):
    with open(browser("download", "text=Save weights", folder)) as table:
        return {name: float(weight) for name, weight in (row.split(",") for row in [*table][1:])}


def shown_name(browser):
    return browser("text", "#modes [aria-pressed=true]")


def led_7_level(browser):
    return pytest.approx((reading_at(browser, -0.5, 1) - BASE_CD) / LED_CD, abs=0.01)


@BOTH_SIZES
def test_a_drag_takes_what_it_touches_but_not_what_lies_behind(
    browser, open_page, row_lamp, tmp_path, device
):
    open_page(row_lamp, device=device)
    make_gap(browser, device)
    assert saved_weights(browser, tmp_path) == GAP
    browser("hoverAt", "#map", [0.5, 0.5])
    scrolled = browser("evaluate", "scrollY")
    drag(browser, device, "#map", at_angles(browser, 5.5, -4), at_angles(browser, 5.5, 4.5))
    assert browser("evaluate", "scrollY") == scrolled
    assert saved_weights(browser, tmp_path) == {**GAP, "led_13": 0, "base": 0}


@BOTH_SIZES
def test_choosing_switches_nothing_and_switching_on_returns_the_level_before_the_slide(
    browser, open_page, row_lamp, device
):
    open_page(row_lamp, device=device)
    browser("click", "#tools >> text=Choose")
    browser("tapAt" if device == PHONE else "clickAt", "#map", at_angles(browser, 0.4, 1))
    assert browser("value", "#source").startswith("led_")
    drag(browser, device, "#map", at_angles(browser, -4, 1), at_angles(browser, 4, 1))
    assert shown_name(browser) == "high"
    drag(browser, device, "#weight", [0.77, 0.5], [0.4, 0.5])
    level = browser("text", "#weight-text")
    assert 30 < number_in(level) < 50
    drag(browser, device, "#weight", [0.4, 0.5], [0, 0.5])
    assert browser("text", "#weight-text") == "0 %"
    browser("click", "#switch")
    assert browser("text", "#weight-text") == level
    for _ in range(3):
        browser("click", "#undo")
    assert shown_name(browser) == "high"


def test_on_a_phone_sources_fit_a_finger_and_a_swipe_or_a_pinch_switches_none(
    browser, open_page, row_lamp
):
    open_page(row_lamp, device=PHONE)

    def tapped_deg(across):
        browser("tapAt", "#map", [across, 0.35])
        return LED_MIDDLES_DEG[browser("value", "#source")]

    def span_deg():
        return tapped_deg(0.9) - tapped_deg(0.6)

    assert 3 <= span_deg() <= 5  # over 102 px
    before_deg = tapped_deg(0.75)
    browser("swipe", "#map", [[0.8, 0.3], [0.5, 0.35]])
    assert 3 <= tapped_deg(0.75) - before_deg <= 5
    browser("click", "#tools >> text=Switch")
    browser("swipe", "#map", [[0.6, 0.35], [0.35, 0.35]], [[0.7, 0.35], [0.95, 0.35]])
    assert span_deg() <= 1 and shown_name(browser) == "high"


def test_a_wrong_name_leaves_no_source_to_act_on(browser, open_page, row_lamp):
    open_page(row_lamp)
    browser("type", "#source", "led_77")
    for control in ("#switch", "#alone", "#weight"):
        browser("clickAt", control, [0.5, 0.5])
    assert shown_name(browser) == "high"
    assert "No source has this name" in browser("text", "#source-card")
    browser("type", "#source", "led_7")
    browser("click", "#switch")
    assert led_7_level(browser) == 0


@BOTH_SIZES
def test_an_edit_outlives_a_mode_a_source_alone_a_reset_and_a_reload(
    browser, open_page, row_lamp, tmp_path, device
):
    open_page(row_lamp, device=device)
    make_gap(browser, device)
    assert shown_name(browser) == "high, edited" and "4 sources" in browser("text", "#status")
    for button, level in [("#flip", HIGH_LEVEL), ("#flip", 0), ("#alone", 0.95), ("#alone", 0)]:
        browser("click", button)
        assert led_7_level(browser) == level  # alone, it is 1 less the base's 0.05
    browser("click", "#reset")
    assert browser("text", "#modes").split() == ["high", "low", "all"]
    browser("press", "Control+z")
    browser("click", "#modes >> text=low")
    browser("click", "#views >> text=Wall")
    browser("choose", "#distance", "50")
    reading = reading_at(browser, 1.5, 2)
    browser("click", "#name")
    browser("reload")
    browser.wait_for_picture()
    assert (shown_name(browser), cursor(browser)) == ("low", (1.5, 2))
    assert number_in(browser("text", "#reading")) == reading
    browser("click", "#modes >> text=high, edited")
    assert saved_weights(browser, tmp_path) == GAP


def test_an_address_that_is_damaged_or_for_another_lamp_is_not_used(browser, open_page, row_lamp):
    open_page(row_lamp)
    make_gap(browser)
    address = browser("evaluate", "location.hash")
    browser("click", "#reset")

    def go_to(text):
        browser(
            "evaluate",
            "new Promise((done) => { addEventListener('hashchange', () => done()); "
            f"location.hash = {json.dumps(text)}; }})",
        )

    for wrong, cause in [
        (address.replace("x0", "x7"), "damaged"),
        (address.replace("lamp=", "lamp=1"), "another lamp"),
        (address[: address.index("&view")], "damaged"),
    ]:
        go_to(wrong)
        assert cause in browser("text", "#message") and shown_name(browser) == "high"
    go_to(address)
    assert shown_name(browser) == "high, edited" and browser("text", "#message") == ""


def test_lidpack_reads_the_saved_weights_whatever_the_names(browser, open_page, tmp_path):
    names = ['=a,"b"', "#2", "é;-x", "7"]
    (tmp_path / "lab").mkdir()
    for number in range(len(names)):
        write_matrix(
            tmp_path / f"lab/s{number}.csv", steps(-2, 2, 1), steps(-2, 2, 1),
            lambda *_: 1000 * 2**number,
        )
    renames = [word for i, name in enumerate(names) for word in ("--rename", f"s{i}={name}")]
    lamp = tmp_path / "lamp.lid"
    lidpack("pack", tmp_path / "lab", *renames, "-o", lamp)
    open_page(lamp, "--set", "7=0.7", "--dimming", 2)
    browser("fill", "#source", "#2")
    browser("click", "#switch")
    table = browser("download", "text=Save weights", tmp_path)
    assert "without --dimming" in browser("text", "#message")
    result = lidpack("info", lamp, "--weights", table, "--json")
    assert result.stderr == ""
    assert json.loads(result.stdout)["peak_cd"] == pytest.approx(1000 + 4000 + 0.7**2 * 8000)


@BOTH_SIZES
def test_the_saved_picture_has_the_beam_and_its_legend(
    browser, open_page, row_lamp, tmp_path, device
):
    open_page(row_lamp, "--mode", "low", device=device)
    browser("click", "#modes >> text=high")
    saved = Image.open(browser("download", "text=Save picture", tmp_path))
    red, green, blue = np.moveaxis(np.asarray(saved.convert("RGB"), float), -1, 0)
    is_coloured = red - blue > 60
    hues_in_row = [len(np.unique(row[is_lit])) for row, is_lit in zip(green, is_coloured)]
    legend_rows = np.nonzero(np.array(hues_in_row) > 100)[0]
    assert len(legend_rows) >= 9
    # Only the LEDs of the high beam are as bright as orange.
    is_led = is_coloured & (green > 120)
    assert is_led[: legend_rows[0], saved.width // 2 + 20].sum() > 10
