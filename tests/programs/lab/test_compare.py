"""`lidpack compare`, and the other pictures of two lamps."""

import csv
import re
import subprocess

import numpy as np
import openpyxl
import pytest
from PIL import Image
from support import lidpack, report, steps, write_matrix


def write_lamp(path, below_cd, above_cd, half_width_deg=60):
    """Even light under the horizon, and other even light over it."""
    v = [-30, -0.1, 0, 30]
    return write_matrix(
        path, steps(-half_width_deg, half_width_deg, 10), v,
        lambda h, v: np.where(v < -0.05, below_cd, above_cd),
    )


@pytest.fixture(scope="module")
def designs(tmp_path_factory):
    """The first reaches further, and the second dazzles less."""
    folder = tmp_path_factory.mktemp("designs")
    return write_lamp(folder / "far.csv", 9000, 800), write_lamp(folder / "kind.csv", 4000, 200)


def rows_of(path):
    return {row[0]: row[1:] for row in csv.reader(path.open(encoding="utf-8-sig")) if row}


def pdf_text(path):
    return subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True)


def test_the_figures_are_those_of_the_other_commands(designs):
    options = "--mount", "0.8,1.2"
    compared = report(
        "compare", *designs, *options, "--age", 60, "--rules", "r112-b-low", status=1
    )["lamps"]
    for lamp, path in zip(compared, designs, strict=True):
        assert lamp["name"] == path.stem
        assert lamp["reach"] == report("reach", path, *options, "--age", 60)
        assert lamp["check"] == report("check", path, "--rules", "r112-b-low", status=1)
        assert lamp["rate"]["iihs"] == report("rate", path, *options, "--by", "iihs", "--as", "low")
    assert [lamp["peak_cd"] for lamp in compared] == [9000, 4000]


def test_more_reach_and_less_glare_are_marked_as_better(designs, tmp_path):
    lidpack("compare", *designs, "--as", "low", "-o", tmp_path / "out.csv")
    rows = rows_of(tmp_path / "out.csv")
    *reach_m, better = rows["Reach of 3 lx, our lane, m"]
    assert np.array(reach_m, float) == pytest.approx(np.sqrt([6000, 8000 / 3]), abs=0.2)
    assert better == "A"
    assert rows["Glare at worst, lx"][-1] == "B"
    assert rows["Detection, dark clothes, right edge, m"][-1] == "A"
    assert rows["IIHS demerits for visibility"][-1] == "A"


def test_equal_designs_and_a_high_beams_glare_get_no_mark(designs, tmp_path):
    lidpack("compare", designs[0], *designs, "--as", "high", "-o", tmp_path / "out.csv")
    rows = rows_of(tmp_path / "out.csv")
    assert rows["Peak of one lamp, cd"][-1] == "A, B"
    assert rows["Glare at worst, lx"][-1] == ""


def test_a_narrow_scan_neither_wins_nor_loses(designs, tmp_path):
    narrow = write_lamp(tmp_path / "narrow.csv", 9000, 800, half_width_deg=10)
    lidpack("compare", designs[1], narrow, "--as", "low", "-o", tmp_path / "out.csv")
    rows = rows_of(tmp_path / "out.csv")
    assert rows["HSPR score, as a low beam"][-1] == "not covered"
    assert rows["Width of 3 lx at 30 m, m"][-1] == "not covered"
    assert rows["Reach of 3 lx, our lane, m"][-1] == "B"


def test_a_scan_that_ends_below_the_horizon_is_not_praised_for_its_glare(designs, tmp_path):
    low = write_matrix(tmp_path / "low.csv", [-60, 60], [-30, -0.1], lambda h, v: 9000)
    result = lidpack("compare", designs[1], low, "-o", tmp_path / "out.csv")
    assert rows_of(tmp_path / "out.csv")["Glare at worst, lx"][-1] == "not covered"
    assert "B: the scan is too narrow for some figures of reach" in result.stderr


def test_a_failing_margin_is_red_even_where_it_is_the_better_one(designs, tmp_path):
    rules = tmp_path / "own.rules"
    rules.write_text("beam = low\nDown | point | 0,-2 | 5000 |\nUp | point | 0,2 | | 100\n")
    lidpack("compare", *designs, "--rules", rules, "-o", tmp_path / "out.xlsx", status=1)
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Margins"]
    rows = {row[0].value: row[1:4] for row in sheet.iter_rows()}
    assert [cell.value for cell in rows["Down"]] == [80, -20, "A"]
    assert [cell.value for cell in rows["Up"]] == [-700, -100, "B"]
    green, red = "FFC6EFCE", "FFFFC7CE"
    fills = [cell.fill.fgColor.rgb for name in ("Down", "Up") for cell in rows[name][:2]]
    assert fills == [green, red, red, red]


def test_a_beam_of_unknown_kind_is_not_rated_in_silence(designs):
    assert "say --as low or --as high" in lidpack("compare", *designs).stderr


def test_one_design_is_refused(designs):
    assert "from 2 to 8" in lidpack("compare", designs[0], status=2).stderr


def test_the_pages_overlay_each_designs_isolux_line_at_its_reach(designs, tmp_path):
    lidpack("compare", *designs, "--as", "low", "-o", tmp_path / "out.pdf")
    assert "The cuts" in pdf_text(tmp_path / "out.pdf")
    subprocess.run(["pdftoppm", "-f", "2", "-r", "150", "-png", "-singlefile", "out.pdf", "page"],
                   cwd=tmp_path, check=True)
    picture = np.asarray(Image.open(tmp_path / "page.png").convert("RGB"), int)
    first_chart = picture[200:450]
    ends = [
        np.flatnonzero((np.abs(first_chart - colour).max(axis=2) < 25).any(axis=0))[[0, -1]]
        for colour in [(0, 114, 178), (213, 94, 0)]
    ]
    start = min(ends[0][0], ends[1][0])
    assert (ends[1][1] - start) / (ends[0][1] - start) == pytest.approx(2 / 3, abs=0.02)


@pytest.mark.filterwarnings("ignore:[AB]")
def test_python_gives_what_lidpack_does(lid, designs, tmp_path):
    compared = lid.compare([lid.open(designs[0]), lid.open(designs[1]).beam()], as_="low")
    assert compared == report("compare", *designs, "--as", "low")
    compared.save(tmp_path / "out.png")
    assert Image.open(tmp_path / "out.png").width > 2000


def test_a_plot_of_two_lamps_says_that_they_are_one_cars(designs, tmp_path):
    lidpack("plot", *designs, "-o", tmp_path / "road.pdf")
    text = pdf_text(tmp_path / "road.pdf")
    assert "One car's two lamps. Left: far; right: kind" in text.replace("’", "'")
    assert "lx, upright" in text


@pytest.mark.parametrize("factor, end", [(1.03, "1.04"), (3, "4"), (20, "25")])
def test_diffs_scale_of_ratios_suits_the_beams(tmp_path, factor, end):
    first = write_lamp(tmp_path / "first.csv", 1000, 1000)
    second = write_lamp(tmp_path / "second.csv", 1000 * factor, 1000 / factor)
    lidpack("diff", first, second, "--tolerance", 1, "-o", tmp_path / "diff.pdf", status=1)
    labels = re.findall(r"([×÷]) ?([\d.]+)", pdf_text(tmp_path / "diff.pdf"))
    assert (labels[0], labels[-1]) == (("×", end), ("÷", end))
