"""A left and a right lamp in the page, and the verdicts of --rules."""

import json

import numpy as np
import pytest
from browser import BOTH_SIZES, PHONE, cursor, in_map, number_in, reading_at
from PIL import Image
from support import closed_form_lux, lidpack, steps, write_matrix
from web_lamps import BASE_CD, HIGH_LEVEL, LED_CD

RULES = """title = Test rules
pair = each
bright | point | 2.5,1     | 8000 |
dark   | line  | 10,1 12,1 |      | 600
"""
HIGH_CD = BASE_CD + HIGH_LEVEL * LED_CD


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "test.rules").write_text(RULES)
    return tmp_path / "test.rules"


def marks_in_picture(browser, folder):
    """The colours of test points that the picture has. Its false colours hold neither."""
    browser.wait_for_picture()
    browser("screenshot", folder / "picture.png", "#picture")
    pixels = np.asarray(Image.open(folder / "picture.png").convert("RGB"), int)
    colours = {"pass": (0x63, 0xE6, 0xA4), "fail": (0xFF, 0x6B, 0x6B)}
    return {name for name, rgb in colours.items() if (abs(pixels - rgb).sum(-1) < 6).sum() > 3}


def table_rows(browser):
    """The name, the verdict and the value of each test."""
    rows = browser(
        "evaluate",
        "[...document.querySelectorAll('#verdicts tbody tr')]"
        ".map((row) => [...row.cells].map((cell) => cell.innerText))",
    )
    return [(name, verdict, number_in(value)) for name, verdict, value, *_ in rows]


@BOTH_SIZES
def test_each_mode_has_its_verdict_and_an_edit_has_none(
    browser, open_page, row_lamp, rules, tmp_path, device
):
    open_page(row_lamp, "--rules", f"{rules}:high", "--rules", f"{rules}:low", device=device)
    assert browser("evaluate", "document.documentElement.scrollWidth") == device[0]
    assert table_rows(browser) == [("bright", "pass", HIGH_CD), ("dark", "pass", BASE_CD)]
    assert marks_in_picture(browser, tmp_path) == {"pass"}

    browser("click", "#alone")
    assert "pass" not in browser("text", "#app")
    browser("click", "#alone")
    browser("click", "#switch")
    assert "pass" not in browser("text", "#app") and "Not checked" in browser("text", "#status")
    assert marks_in_picture(browser, tmp_path) == set()
    browser("click", "#undo")
    assert browser("text", "#status") == "Test rules: pass."

    browser("click", "#modes >> text=low")
    assert browser("text", "#status") == "Test rules: fail."
    assert marks_in_picture(browser, tmp_path) == {"pass", "fail"}
    browser("click", "#verdicts >> text=bright >> nth=0")
    assert cursor(browser) == (2.5, 1)
    browser("click", "#modes >> text=all")
    assert browser("text", "#status") == "Not checked." and table_rows(browser) == []


def test_a_beam_that_was_sent_changed_does_not_lend_its_verdict_to_its_mode(
    browser, open_page, row_lamp, rules
):
    open_page(row_lamp, "--mode", "low", "--set", "led_10=1", "--rules", rules)
    assert browser("text", "#status") == "Test rules: pass."
    browser("click", "#modes >> text=low")
    assert browser("text", "#status") == "Not checked."


@BOTH_SIZES
def test_each_lamp_of_a_pair_has_its_own_light_sources_and_verdict(
    browser, open_page, row_lamp, rules, tmp_path, device
):
    def left_cd(h, v):
        return 2000 + 50 * h + 0 * v

    left = write_matrix(tmp_path / "left.csv", steps(-30, 30, 1), steps(-9, 9, 1), left_cd)
    open_page(left, row_lamp, "--rules", f"{rules}:high", device=device)
    assert browser("text", "#status") == "Test rules: fail (left lamp: fail, right lamp: pass)."
    assert [value for *_, value in table_rows(browser)] == [2125, 2600, HIGH_CD, BASE_CD]
    assert reading_at(browser, 2.5, 1) == pytest.approx(left_cd(2.5, 1), rel=0.011)
    browser("choose", "#map-side", "right")
    assert number_in(browser("text", "#reading")) == pytest.approx(HIGH_CD, rel=0.011)

    browser("click", "#map-zoom >> text=Fit")
    browser("click", "#tools >> text=Switch")
    stroke = [in_map(browser, 0.42, 0.4), in_map(browser, 0.58, 0.4)]
    browser(*(("swipe", "#map", stroke) if device == PHONE else ("drag", "#map", *stroke)))
    browser("click", "#views >> text=Wall")
    point, facing = [25, -1, 1], [-1, 0, 0]
    assert reading_at(browser, 1, 1) == pytest.approx(
        closed_form_lux(point, facing, [[0, 0.7, 0.65]], left_cd)
        + closed_form_lux(point, facing, [[0, -0.7, 0.65]], lambda *_: BASE_CD),
        rel=0.012,
    )
    table = browser("download", "text=Save right weights", tmp_path)
    checked = lidpack("check", row_lamp, "--weights", table, "--rules", rules, "--json", status=1)
    assert json.loads(checked.stdout)["tests"][0]["value"] == pytest.approx(BASE_CD)
