"""The page of --for web, opened from disk in Chromium and used as a reader would."""

import numpy as np
import pytest
from browser import BOTH_SIZES, PHONE, cursor, in_map, number_in, reading_at
from imager_lamps import Chip, base_cd, write_frame
from lamp_kinds import LAYERED
from PIL import Image
from support import ROOT, closed_form_lux, lidpack, steps, write_matrix
from web_lamps import (
    BASE_CD, HIGH_LEVEL, LED_CD, LOW, SPOTS, WALL_DISTANCE_M, WIDE, WIDE_SPREAD, assert_agree,
    beam_cd, lidview_picks, source_cd, write_weights,
)


def lux_at(browser, picks):
    """Those on the wall from the view Wall, and those on the ground from Road."""
    places, is_ground = (
        np.array([found["position"] for found in picks]),
        np.array([found["normal"][2] > 0.5 for found in picks]),
    )
    lux = np.zeros(len(picks))
    browser("click", "#views >> text=Wall")
    browser("choose", "#distance", str(WALL_DISTANCE_M))
    lux[~is_ground] = [reading_at(browser, -left, up) for _, left, up in places[~is_ground]]
    browser("click", "#views >> text=Road")
    browser("choose", "#plane", "surface")
    lux[is_ground] = [reading_at(browser, ahead, left) for ahead, left, _ in places[is_ground]]
    assert is_ground.any() and not is_ground.all()
    return lux


def assert_beam_is(browser, weights):
    for h, v in SPOTS.values():
        assert reading_at(browser, h, v) == pytest.approx(beam_cd(weights, h, v), rel=0.011, abs=2)


def on_right_spot(browser):
    """The map spans the half-peak box of the wide source."""
    h, v = (np.array(SPOTS["right"]) - WIDE) / (2 * np.sqrt(np.log(2)) * np.array(WIDE_SPREAD))
    return in_map(browser, 0.5 + h, 0.5 - v)


def tab_to(browser, element_id):
    for _ in range(40):
        browser("press", "Tab")
        if (
            browser("evaluate", "document.activeElement.id || document.activeElement.textContent")
            == element_id
        ):
            return
    pytest.fail(f"Tab never reaches {element_id}")


def test_lux_agree_with_lidview_before_and_after_the_mode_changes(browser, open_page, any_lamp):
    open_page(any_lamp)
    before = lidview_picks(any_lamp, fov_deg=40)
    assert_agree(lux_at(browser, before), before, "the page, as exported")
    browser("click", "#modes >> text=all")
    after = lidview_picks(any_lamp, "--mode", "all", fov_deg=40)
    assert_agree(lux_at(browser, after), after, "the page, with every source on")


def test_a_double_click_switches_a_source_and_the_slider_dims_it(
    browser, open_page, lopsided_folder, tmp_path
):
    open_page(lopsided_folder)
    browser("doubleClickAt", "#map", on_right_spot(browser))
    assert browser("value", "#source") == "right"
    assert_beam_is(browser, {**LOW, "right": 1})
    browser("clickAt", "#weight", [0.3, 0.5])
    level = number_in(browser("text", "#weight-text")) / 100
    assert 0.2 < level < 0.4
    picks = lidview_picks(
        lopsided_folder, "--weights", write_weights(tmp_path / "new.csv", {**LOW, "right": level})
    )
    assert_agree(lux_at(browser, picks), picks, "the page, after clicks")


def test_a_drag_switches_many_sources_and_a_mode_brings_them_back(
    browser, open_page, lopsided_folder
):
    open_page(lopsided_folder)
    browser("drag", "#map", in_map(browser, 0.02, 0.02), in_map(browser, 0.98, 0.98))
    assert_beam_is(browser, {})
    browser("click", "#modes >> text='low'")
    assert_beam_is(browser, LOW)


def test_the_mount_the_distance_and_the_choice_of_lamp_count(browser, open_page, lopsided_folder):
    open_page(lopsided_folder, "--mount", "0.9,1.1", "--source", "wide", "--flip-h")

    def lux(point):
        return closed_form_lux(
            point, [-1, 0, 0], [[0, -0.55, 0.9]], lambda h, v: source_cd("wide", -h, v)
        )

    browser("click", "#views >> text=Wall")
    browser("choose", "#lamps", "right")
    browser("choose", "#distance", "5")
    assert reading_at(browser, 2, 0.5) == pytest.approx(lux([5, -2, 0.5]), rel=0.012)
    browser("click", "#views >> text=Road")
    assert reading_at(browser, 20, 4) == pytest.approx(lux([20, 4, 0]), rel=0.012)


def test_the_pointer_reads_the_place_that_the_picture_shows(
    browser, open_page, lopsided_folder, tmp_path
):
    open_page(lopsided_folder, "--source", "right")
    browser("screenshot", tmp_path / "picture.png", "#picture")
    red, green, blue = np.moveaxis(
        np.asarray(Image.open(tmp_path / "picture.png").convert("RGB"), float), -1, 0
    )
    is_hot = (red > 240) & (green > 130) & (blue < 150)
    is_hot[:40] = False  # the reading in the corner
    rows, columns = np.nonzero(is_hot)
    browser("hoverAt", "#picture", [columns.mean() / red.shape[1], rows.mean() / red.shape[0]])
    assert cursor(browser) == pytest.approx(SPOTS["right"], abs=0.5)
    assert number_in(browser("text", "#reading")) == pytest.approx(
        source_cd("right", *cursor(browser)), rel=0.02
    )


def test_the_keyboard_alone_reads_switches_and_dims(browser, open_page, lopsided_folder):
    open_page(lopsided_folder)
    tab_to(browser, "all")
    browser("press", "Enter")
    tab_to(browser, "picture")
    for key in ["Shift+ArrowRight", "+", "ArrowUp"]:
        browser("press", key)
    h, v = cursor(browser)
    assert h > 1 and v > -1
    assert number_in(browser("text", "#reading")) == pytest.approx(
        beam_cd(dict.fromkeys(LOW, 1), h, v), rel=0.02
    )
    tab_to(browser, "map")
    for key in ["ArrowLeft", "Space", *["ArrowRight"] * 4, "PageDown", "PageDown"]:
        browser("press", key)
    assert_beam_is(browser, {"wide": 1, "left": 0, "middle": 1, "right": 0.8})


@pytest.mark.parametrize("view", ["Beam", "Wall", "Road"])
def test_it_fits_a_phone_and_takes_taps(browser, open_page, lopsided_folder, view):
    open_page(lopsided_folder, device=PHONE)
    browser("click", f"#views >> text={view}")
    assert browser("evaluate", "document.documentElement.scrollWidth") == PHONE[0]
    start = cursor(browser)
    browser("tapAt", "#picture", [0.8, 0.3])
    assert cursor(browser)[0] > start[0] and cursor(browser)[1] > start[1]
    browser("click", "#map-zoom >> text=Fit")
    browser("tapAt", "#map", on_right_spot(browser))
    browser("click", "#switch")
    assert (browser("value", "#source"), browser("text", "#weight-text")) == ("right", "100 %")


def test_a_source_behind_others_can_be_clicked(browser, open_page, tmp_path):
    """Its box lies wholly behind those of the two halves."""
    (tmp_path / "lab").mkdir()
    for name, (left, right) in {"behind": (-4, 4), "left": (-5, 0), "right": (0, 5)}.items():
        write_matrix(
            tmp_path / f"lab/{name}.csv",
            steps(-8, 8, 0.25),
            steps(-4, 4, 0.25),
            lambda h, v: 1000.0 * ((left <= h) & (h <= right) & (abs(v) <= 2)),
        )
    open_page(tmp_path / "lab", "--source", "left")
    browser("clickAt", "#map", in_map(browser, 0.5, 0.5))
    assert browser("value", "#source") == "behind"


@BOTH_SIZES
def test_a_click_holds_the_cursor_and_its_angles_are_by_the_picture(
    browser, open_page, row_lamp, device
):
    open_page(row_lamp, device=device)
    browser("tapAt" if device == PHONE else "clickAt", "#picture", [0.7, 0.4])
    held = cursor(browser)
    browser("hoverAt", "#picture", [0.9, 0.3])
    assert cursor(browser) == held and held[0] > 5
    assert browser(
        "evaluate",
        "['picture', 'reading', 'x', 'y'].map((id) => document.getElementById(id))"
        ".every((part) => part.getBoundingClientRect().bottom + scrollY < innerHeight)",
    )
    browser("press", "Escape")
    browser("hoverAt", "#picture", [0.3, 0.4])
    assert cursor(browser)[0] < 0


def test_angles_are_read_as_engineers_type_them(browser, open_page, lopsided_folder):
    open_page(lopsided_folder)
    for h_text, v_text, h, v in [
        ("3,43", "-0,57", 3.43, -0.57),
        ("9.5L", "2U", -9.5, 2),
        ("9,5° r", "2d", 9.5, -2),
    ]:
        browser("type", "#x", h_text)
        browser("type", "#y", v_text)
        assert number_in(browser("text", "#reading")) == pytest.approx(
            beam_cd(LOW, h, v), rel=0.011
        )
    for wrong in ["-3L", "3U", "1,2,3", "3x4", ""]:
        browser("fill", "#x", wrong)
        assert browser("text", "#reading") == "–"


def test_no_view_shows_a_figure_where_nothing_was_measured(browser, open_page, row_lamp):
    """The scan ends at H ±44.875°. From 25 m, that is 24.9 m to each side of a lamp."""
    open_page(row_lamp)

    def text_at(x, y):
        browser("fill", "#x", str(x))
        browser("fill", "#y", str(y))
        return browser("text", "#reading")

    assert [text_at(43, 0), text_at(85, 0)] == ["0 cd", "no data"]
    browser("click", "#views >> text=Wall")
    assert [text_at(23.5, 1), text_at(25, 1), text_at(0, 9)] == ["0 lx", "no data", "no data"]
    browser("choose", "#distance", "5")
    assert text_at(4.6, 0.65).startswith("≥ ")  # H 38° from the right lamp, and 47° from the left
    browser("click", "#views >> text=Road")
    assert [text_at(2, 0), text_at(20, 30)] == ["no data"] * 2


def test_the_corners_around_a_turned_scan_have_no_data(browser, open_page, tmp_path):
    lamp = write_matrix(tmp_path / "a.csv", steps(-10, 10, 1), steps(-4, 4, 1), lambda h, v: 900)
    open_page(lamp, "--roll", 20)
    readings = []
    for v in ("5.5", "-5.5"):
        browser("fill", "#x", "7")
        browser("fill", "#y", v)
        readings.append(browser("text", "#reading"))
    assert readings[0] == "no data" and number_in(readings[1]) == pytest.approx(900, rel=0.011)


def test_the_wall_starts_at_25_m_and_says_that_two_lamps_overlap(browser, open_page, row_lamp):
    open_page(row_lamp)
    browser("click", "#views >> text=Wall")
    assert reading_at(browser, 0.1, 1) == pytest.approx(
        2 * (BASE_CD + HIGH_LEVEL * LED_CD) / 25**2, rel=0.012
    )
    assert "two lamps overlap here, 1.4 m or 3.2° apart" in browser("text", "#picture-note")
    browser("choose", "#lamps", "left")
    assert browser("text", "#picture-note") == ""


def test_a_luminaire_shows_its_pool_of_light(browser, open_page, tmp_path):
    def shape(h, v):
        return -2000 * np.sin(np.radians(v)) * (1 + np.cos(np.radians(v)) * np.sin(np.radians(h)))

    lamp = write_matrix(tmp_path / "a.csv", steps(-180, 180, 2), steps(-90, 0, 1), shape)
    open_page(lamp, "--mount", "5,0")
    assert browser("text", "#views").split() == ["Floor", "Beam"]
    for ahead, left in [(0, 0), (4, 3), (-2, -6)]:
        assert reading_at(browser, ahead, left) == pytest.approx(
            closed_form_lux([ahead, left, 0], [0, 0, 1], [[0, 0, 5]], shape), rel=0.012
        )


def test_only_a_lamp_that_shines_ahead_is_put_on_a_car(browser, open_page, tmp_path):
    open_page(ROOT / "samples/street_lamp.ldt")
    assert "8 m below one lamp" in browser("text", "#reading-meaning")
    assert "0.65" not in browser("text", "#app")
    bulb = write_matrix(tmp_path / "a.csv", steps(-180, 180, 10), steps(-90, 90, 10), lambda *_: 9)
    open_page(bulb)
    assert browser("text", "#views") == "Beam" and "0.65" not in browser("text", "#app")


def test_names_and_metadata_are_shown_as_text(browser, open_page, tmp_path):
    markup = "</script><img src=x onerror=alert(1)><!--@SCRIPT@ é"
    (tmp_path / "lab").mkdir()
    (tmp_path / "lab/scan.csv").write_text(
        f"H,V,{markup},plain\n" + "".join(f"{h},{v},9,7\n" for h in (0, 1) for v in (0, 1))
    )
    (tmp_path / "lab/modes.csv").write_text(f"source,{markup}\n{markup},1\nplain,0\n")
    lidpack(
        "pack", tmp_path / "lab", "-o", tmp_path / "lamp.lid", "--name", markup,
        "--meta", f"<b>={markup}",
    )
    open_page(tmp_path / "lamp.lid", device=PHONE)
    browser("click", "#about summary")
    shown = [
        browser("text", "#name"),
        browser("text", "#modes :first-child"),
        browser("value", "#source"),
        browser("evaluate", "document.title"),
    ]
    assert shown == [markup] * 4 and f"<b>\n{markup}" in browser("text", "#metadata")
    assert browser(
        "evaluate",
        "[document.querySelectorAll('img, b').length, document.documentElement.scrollWidth]",
    ) == [0, PHONE[0]]


def test_an_imagers_frame_reaches_the_page_by_way_of_a_csv(browser, open_page, tmp_path):
    chip = Chip()
    frame = write_frame(tmp_path / "frame.png", chip.corner_frame())
    lidpack("export", chip.write(tmp_path / "lab"), "--frame", frame, "-o", tmp_path / "beam.csv")
    open_page(tmp_path / "beam.csv")
    for h, v in [(-2, 0.5), (0.8, 0.2), (1.2, 0.2), (0.8, -0.2)]:
        assert reading_at(browser, h, v) == pytest.approx(
            chip.corner_cd(h, v) + base_cd(h, v), rel=0.02
        )


def test_the_peak_the_flux_and_the_grids_are_those_of_all_layers(browser, open_page, tmp_path):
    open_page(LAYERED.write(tmp_path / "lab"))
    peak, _, flux, _ = browser("text", "#figures").splitlines()[1::2]
    assert number_in(peak) == pytest.approx(LAYERED.cd(-1.15, 0.2), rel=0.01)
    h, v = np.meshgrid(steps(-49.995, 49.995, 0.01), steps(-2.975, 2.975, 0.05))
    cell_sr = np.radians(0.01) * np.radians(0.05) * np.cos(np.radians(v))
    assert number_in(flux) == pytest.approx(np.sum(LAYERED.cd(h, v) * cell_sr), rel=0.01)
    browser("click", "#about summary")
    assert "0.01° by 0.05°" in browser("text", "#metadata")


def test_corrections_stand_under_the_title(browser, open_page, lopsided_folder):
    open_page(lopsided_folder, "--scale", 2, "--flip-h")
    assert all(option in browser("text", "#corrections") for option in ("--scale 2", "--flip-h"))
