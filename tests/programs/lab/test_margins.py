"""The margin that the rules allow, on synthetic beams with closed forms."""

import subprocess

import numpy as np
import pytest
from support import lidpack, report, steps, write_matrix


def ramp(h, v):
    return 1000 + 100 * h + 0 * v


def arguments(folder, rules, shape=ramp, step_deg=0.5):
    lamp = write_matrix(folder / "beam.csv", steps(-8, 8, step_deg), steps(-4, 4, step_deg), shape)
    (folder / "own.rules").write_text(rules)
    return "check", lamp, "--rules", folder / "own.rules"


@pytest.mark.parametrize(
    "test, margin, allowed_cd, allowed_margin",
    [
        ("point | 0,0 | 800 |", 0.25, 1025, 1025 / 800 - 1),
        ("line | 0,0 4,0 | | 1390", 0, 1375, 15 / 1390),
        ("zone | 0,0 4,0 0,2 | 1010 |", 0, 1025, 15 / 1010),
        ("point | 0,0 | 900 | 1100", 1 / 11, 990, 0.1),
        ("sum | 0,0 1,0 | 2000 |", 0.05, 2100, 0.05),
    ],
)
def test_the_allowed_margin_uses_the_whole_tolerance(
    tmp_path, test, margin, allowed_cd, allowed_margin
):
    result = report(*arguments(tmp_path, f"point-tolerance = 0.25\nA | {test}"))
    (row,) = result["tests"]
    assert row["margin"] == pytest.approx(margin, abs=0.002)
    assert (row["allowed_value"], row["allowed_margin"], result["allowed_margin"]) == pytest.approx(
        (allowed_cd, allowed_margin, allowed_margin)
    )


def test_the_allowed_margin_finds_the_middle_of_a_dim_patch_between_nodes(tmp_path):
    def patch(h, v):
        return np.where((abs(h - 0.5) < 0.6) & (abs(v - 0.5) < 0.6), 110, 500)

    rules = "point-tolerance = 0.25\nA | zone | -2,-2 3,-2 3,3 -2,3 | 100 |"
    assert report(*arguments(tmp_path, rules, patch, 1))["allowed_margin"] == pytest.approx(0.1)


SHIFTS = "shift-left = 2\nshift-right = 2\nshift-vertical = 2\n"
# Moved 1° left, the ramp has 1,100 cd at H = 0: 10 % inside both limits.
OPPOSED = SHIFTS + f"Low | point | 0,0 | 1000 |\nHigh | point | 0,0 | | {1100 / 0.9}\n"


@pytest.mark.parametrize("other, status", [("", 0), ("Peak | peak | | | 900", 1)])
def test_one_shift_makes_the_least_margin_largest(tmp_path, other, status):
    result = report(*arguments(tmp_path, OPPOSED + other), "--auto-aim", status=status)
    assert (result["shift"], result["tests"][0]["margin"]) == ({"h": 0, "v": 0}, 0)
    assert result["best_shift"] == pytest.approx({"h": -1, "v": 0})
    assert [test["allowed_margin"] for test in result["tests"][:2]] == pytest.approx([0.1, 0.1])


def test_the_shift_is_not_used_without_auto_aim(tmp_path):
    assert report(*arguments(tmp_path, OPPOSED))["allowed_margin"] == 0


def test_the_table_and_the_pdf_lead_with_the_allowed_margin(tmp_path):
    pdf = tmp_path / "report.pdf"
    table = lidpack(*arguments(tmp_path, OPPOSED), "--auto-aim", "--report", pdf).stdout
    pages = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True)
    for text in " ".join(table.split()), " ".join(pages.split()):
        assert "Low 1,100 1,000 +10.0 % pass 1,000 0.00, 0.00" in text
        assert "The least margin is +10.0 %" in text and "shift, H -1.00°, V +0.00°" in text
    assert "moved by H -1.00°" in pages


def test_a_relative_limit_follows_the_best_shift(tmp_path):
    rules = SHIFTS + "A | line | 0,0 1,0 | 1000 |\nB | point | 4,0 | | 2 x A"
    test = report(*arguments(tmp_path, rules), "--auto-aim")["tests"][1]
    assert (test["max"], test["allowed_max"], test["allowed_value"]) == (2000, 2400, 1600)


def test_a_pair_has_the_smaller_allowed_margin_of_its_lamps(tmp_path):
    """Both lamps read alike unmoved, but the shift helps only the first."""
    check, lamp, *rules = arguments(tmp_path, "pair = each\n" + SHIFTS + "A | point | 0,0 | 800 |")
    even = write_matrix(tmp_path / "even.csv", [-8, 8], [-4, 4], lambda h, v: 1000)
    result = report(check, lamp, even, *rules, "--auto-aim")
    assert [lamp["allowed_margin"] for lamp in result["lamps"]] == [0.5, 0.25]
    assert result["allowed_margin"] == result["tests"][0]["allowed_margin"] == 0.25


@pytest.mark.parametrize("seed", range(3))
def test_the_quick_search_finds_the_shift_that_trying_all_would(tmp_path, seed):
    cd = np.random.default_rng(seed).uniform(100, 1000, (161, 321)).round()
    windows = np.lib.stride_tricks.sliding_window_view(cd[40:131, 120:211], (11, 11))
    rules = SHIFTS + "A | zone | 0,0 0.5,0 0.5,0.5 0,0.5 | 50 |"
    result = report(*arguments(tmp_path, rules, lambda h, v: cd, 0.05), "--auto-aim")
    assert result["tests"][0]["allowed_value"] == pytest.approx(windows.min(axis=(2, 3)).max())


@pytest.mark.parametrize(
    "spacing_deg, options, is_warned",
    [(0.1, [], True), (0.1, ["--mode", "all"], False), (4, [], False)],
)
def test_a_folder_of_whole_lamps_is_not_added_up_in_silence(
    tmp_path, spacing_deg, options, is_warned
):
    for number in range(-2, 3):
        write_matrix(
            tmp_path / f"sample{number + 3}.csv", steps(-15, 15, 1), steps(-5, 5, 1),
            lambda h, v, at=number * spacing_deg: 9000 * np.exp(-((h - at) ** 2 + v**2) / 8),
        )
    result = report("check", tmp_path, "--rules", "r112-b-high", *options, status=1)
    assert ["5 sources" in text and "--source sample1" in text for text in result["warnings"]] == (
        [True] if is_warned else []
    )


def test_a_row_of_the_table_has_its_figures_its_place_and_its_remark(tmp_path):
    rules = "point-tolerance = 0.25\nA | point | 0,1 | 1010 | 2000\nB | line | 2,0 3,0 | | 1500"
    table = lidpack(*arguments(tmp_path, rules)).stdout
    rows = [" ".join(row.split()) for row in table.splitlines()]
    assert "A 1,025 1,010 2,000 +1.5 % pass 1,000 0.00, 1.00; with tolerance" in rows
    assert "B 1,275 1,500 +15.0 % pass 1,300 3.00, 0.00" in rows


def test_a_pair_is_no_finer_than_its_coarser_scan(tmp_path):
    def cut_off(h, v):
        return 10 ** (3 - np.tanh((v + 0.57) / 0.4))

    rules = "pair = half-sum\ncut-off = -2.5,-0.57\nG | sharpness | | 0.13 |"
    check, fine, *options = arguments(tmp_path, rules, cut_off, 0.1)
    coarse = write_matrix(tmp_path / "coarse.csv", [-8, 8], steps(-4, 4, 0.25), cut_off)
    assert report(check, fine, fine, *options)["verdict"] == "pass"
    for pair in (fine, coarse), (coarse, fine):
        assert report(check, *pair, *options, status=1)["verdict"] == "not covered"


def test_the_report_names_the_beam_only_where_a_lamp_has_several(tmp_path):
    check, lamp, *rules = arguments(tmp_path, "A | point | 0,0 | 800 |")
    assert "Lamp: beam, from" in lidpack(check, lamp, *rules).stdout
    (tmp_path / "two").mkdir()
    for name in "ab":
        (tmp_path / f"two/{name}.csv").write_bytes(lamp.read_bytes())
    text = lidpack(check, tmp_path / "two", *rules, "--source", "b").stdout
    assert "Lamp: two, source b, from" in text
