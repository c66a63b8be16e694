"""lidpack report. The beams are even, so each reading and margin is known."""

import re
import subprocess

import numpy as np
import openpyxl
import pytest
from PIL import Image
from support import lidpack, pick, report, steps, write_matrix
from workbooks import workbook

H, V = steps(-20, 20, 5), steps(-10, 10, 5)


def even_rows(cd):
    return [["V\\H", *H]] + [[v, *[cd] * len(H)] for v in V]


def write_lamp(folder, modes="source,low,high\nbase,1,1\nspot,0,1\n", base_cd=1000):
    """Its low beam has `base_cd`, and its high beam 2,000 cd more."""
    folder.mkdir()
    write_matrix(folder / "base.csv", H, V, lambda h, v: base_cd)
    write_matrix(folder / "spot.csv", H, V, lambda h, v: 2000)
    (folder / "modes.csv").write_text(modes)
    return folder


def write_rules(path, beam, tests):
    stated = f"beam = {beam}\n" if beam else ""
    path.write_text(f"title = Limits {path.stem}\npair = each\n{stated}{tests}\n")
    return path


def pages_of(pdf):
    text = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True)
    return [re.sub(" +", " ", page) for page in text.split("\f")[:-1]]


@pytest.fixture
def lamp(tmp_path):
    return write_lamp(tmp_path / "left")


@pytest.fixture
def low(tmp_path):
    return write_rules(tmp_path / "dip.rules", "low", "Near | point | 0,-2 | 800 |")


@pytest.fixture
def high(tmp_path):
    return write_rules(tmp_path / "far.rules", "high", "Far | point | 0,0 | 2500 |")


@pytest.fixture
def signal(tmp_path):
    """A signal lamp has no plot of the road, which makes its PDF quick."""
    return write_rules(tmp_path / "day.rules", "daytime", "Day | point | 0,0 | 500 |")


def beams_of(result):
    return [check["lamps"][0]["beam"] for check in result["checks"]]


def test_the_first_page_has_each_lamps_verdict_in_each_mode(tmp_path, lamp, low, high):
    right = write_lamp(tmp_path / "right", base_cd=600)
    pdf = tmp_path / "pair.pdf"
    options = "--rules", low, "--rules", high, "--rate", "iihs", "--title", "Sample B12"
    text = lidpack("report", lamp, right, *options, "-o", pdf, status=1).stdout
    assert "fail         Right lamp, mode low: the least margin is -25.0 %, at Near" in text
    pages = pages_of(pdf)
    for line in (
        "Sample B12",
        "Verdict fail",
        "Left lamp mode low Near +25.0 % pass",
        "Right lamp mode low Near -25.0 % fail",
        "Left lamp mode high Far +20.0 % pass",
        "Right lamp mode high Far +4.0 % pass",
        "engineering aid, and no type approval",
        "Name Date Signature",
    ):
        assert line in pages[0]
    assert "Near 1,000 800 +25.0 % pass" in pages[1] and "Near 600 800 -25.0 % fail" in pages[1]
    assert all(f"page {i} of {len(pages)}" in page for i, page in enumerate(pages, 1))
    assert "What was done to the data" in pages[-1]
    glare = report("rate", lamp, right, "--by", "iihs")["glare"]["straight"]["along"]
    at_100_m = next(reading["lx"] for reading in glare if reading["distance_m"] == 100)
    assert re.search(rf"Straight .* {at_100_m:.2f} lx\n", "".join(pages))


def test_its_figures_are_those_of_check_and_rate(tmp_path):
    def shape(h, v):
        return 300 + 9000 * np.exp(-((h / 15) ** 2)) / (1 + np.exp(6 * (v + 0.9)))

    beam = write_matrix(tmp_path / "beam.csv", steps(-30, 30, 2), steps(-6, 6, 0.2), shape)
    shared = beam, "--mirror-right", "--auto-aim"
    rating = "--as", "low", "--mount", "0.8,1.2"
    result = report(
        "report", *shared, "--rules", "fmvss108-lb2v", "--rate", "iihs", *rating, status=1
    )
    checked = report("check", *shared, "--rules", "fmvss108-lb2v", status=1)
    assert checked["aim"]["v"] != 0
    assert result["checks"] == [{**checked, "name": "fmvss108-lb2v"}]
    assert result["ratings"] == {"iihs": report("rate", *shared, "--by", "iihs", *rating)}


def test_the_workbook_has_the_verdicts_and_each_table(tmp_path, lamp, low, high):
    path = tmp_path / "lamp.xlsx"
    lidpack("report", lamp, "--rules", low, "--rules", high, "--title", "=1+1", "-o", path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Verdicts", "dip.rules", "far.rules"]
    assert (book["Verdicts"]["A1"].value, book["Verdicts"]["A1"].data_type) == ("=1+1", "s")
    rows = [row[:6] for sheet in book for row in sheet.values]
    assert ("Limits far", "Lamp", "mode high", "Far", pytest.approx(20), "pass") in rows
    assert ("Near", 1000, 800, None, "cd", pytest.approx(25)) in rows


def test_what_was_not_measured_is_no_pass(tmp_path, lamp):
    tests = "In | point | 0,0 | 500 |\nOut | point | 60,0 | | 500"
    rules = write_rules(tmp_path / "wide.rules", "daytime", tests)
    lidpack("report", lamp, "--rules", f"{rules}:low", "-o", tmp_path / "a.pdf", status=1)
    first = pages_of(tmp_path / "a.pdf")[0]
    assert "Verdict not covered" in first and "The scan does not cover Out." in first
    assert not re.search(r"\bpass\b", first)


def test_a_warning_from_reading_reaches_the_report(tmp_path, low):
    book = workbook(tmp_path, {"Cover": [["Measured on Monday"]], "Scan": even_rows(1000)})
    [told] = lidpack("info", book).stderr.splitlines()
    warnings = report("report", book, "--mirror-right", "--rules", low)["warnings"]
    assert warnings == [told.replace("lidpack: warning:", "Left lamp, Right lamp:")]


def test_a_mode_is_found_by_its_name_and_never_guessed(tmp_path, low, high):
    german = write_lamp(tmp_path / "a", "source,Fernlicht,Abblendlicht\nbase,1,1\nspot,1,0\n")
    result = report("report", german, "--rules", low, "--rules", high)
    assert beams_of(result) == ["mode Abblendlicht", "mode Fernlicht"]

    twins = write_lamp(tmp_path / "b", "source,low town,low wet\nbase,1,1\nspot,0,1\n")
    unstated = write_rules(tmp_path / "any.rules", None, "P | point | 0,0 | 1 |")
    for rules in low, high, unstated:
        message = lidpack("report", twins, "--rules", rules, status=2).stderr
        assert f"{rules}:MODE. The lamp has low town, low wet" in message
    result = report("report", twins, "--rules", low, "--rules", f"{low}:all", "--mode", "low wet")
    assert beams_of(result) == ["mode low wet", "mode all"]


def test_a_lamp_with_no_modes_may_have_a_source_for_each_beam(tmp_path, low, high):
    book = workbook(tmp_path, {"high": even_rows(3000), "low": even_rows(1000)})
    result = report("report", book, "--rules", low, "--rules", high)
    assert beams_of(result) == ["source low", "source high"]
    result = report("report", book, "--sheet", "high", "--rules", low, "--rules", high)
    assert "the same light is judged here" in result["warnings"][0]


def test_a_path_and_a_mode_may_hold_colons(tmp_path):
    lamp = write_lamp(tmp_path / "a", "source,low,12:30\nbase,1,1\nspot,0,1\n")
    rules = write_rules(tmp_path / "a:low", "low", "P | point | 0,0 | 1 |")
    result = report("report", lamp, "--rules", rules, "--rules", f"{rules}:12:30")
    assert beams_of(result) == ["mode low", "mode 12:30"]


def test_an_option_warns_only_if_no_rule_set_heeds_it(lamp, high):
    def warnings_of(*options):
        result = report("report", lamp, "--rules", "r112-b-high", *options, status=1)
        return result, " ".join(result["warnings"])

    assert "--led has no effect" in warnings_of("--led")[1]
    assert "r112-b-high: there is no cut-off" in warnings_of("--auto-aim")[1]
    both = "--rules", "r112-b-low", "--rules", high
    result, warnings = warnings_of(*both, "--led", "--auto-aim", "--production")
    assert "no effect" not in warnings and "r112-b-high" not in warnings
    assert [check["production"] for check in result["checks"]] == [True, True, False]


def test_amber_is_asked_only_of_an_indicator(tmp_path, lamp, low):
    (lamp / "colours.csv").write_text("source,x,y\nbase,0.57,0.42\nspot,0.57,0.42\n")
    turn = write_rules(tmp_path / "turn.rules", "indicator", "P | point | 0,0 | 1 |")
    options = "--rules", low, "--rules", f"{turn}:all", "--colour", "un-amber"
    checks = report("report", lamp, *options)["checks"]
    assert ["colour" in check["lamps"][0] for check in checks] == [False, True]


@pytest.mark.parametrize(
    "options, message",
    [
        (["--rules", "r112-b-lo:low"], "r112-b-lo:"),
        (["--rules", "r112-b-low:town"], "town"),
        (["--rules", "r112-b-low:low", "--mode", "high"], "only for a rule set with no :MODE"),
        (["--rules", "r112-b-low", "--rate", "ncap"], "--rate takes hspr|iihs|fmvss108-adb"),
        (["--rules", "r112-b-low", "--rate", "iihs", "--runs", "all"], "--runs is only for"),
        (["--rules", "r112-b-low", "--logo", __file__], "the logo must be a PNG"),
        (["--rules", "r112-b-low", "--logo", "missing.png"], "missing.png"),
        (["--rules", "r112-b-low", "--right-sheet", "b"], "with --sheet"),
    ],
)
def test_bad_options_are_refused(tmp_path, lamp, options, message):
    assert message in lidpack("report", lamp, *options, "-o", tmp_path / "a.pdf", status=2).stderr
    assert not (tmp_path / "a.pdf").exists()


@pytest.mark.parametrize("size", [(800, 40), (20, 60)])
def test_a_logo_keeps_its_shape_and_opacity_and_a_title_its_words(tmp_path, lamp, signal, size):
    Image.new("RGBA", size, (0, 0, 255, 128)).save(tmp_path / "logo.png")
    title = " ".join(f"Фара{number}" for number in range(30))
    options = "--rules", f"{signal}:low", "--logo", tmp_path / "logo.png", "--title", title
    lidpack("report", lamp, *options, "-o", tmp_path / "a.pdf")
    assert title in " ".join(pages_of(tmp_path / "a.pdf")[0].split())
    subprocess.run("pdftoppm -r 72 -l 1 -singlefile a.pdf a".split(), cwd=tmp_path, check=True)
    page = np.asarray(Image.open(tmp_path / "a.ppm"), int)
    rows, columns = np.nonzero(np.abs(page - (127, 127, 255)).max(axis=2) <= 3)
    assert (np.ptp(columns) + 1) / (np.ptp(rows) + 1) == pytest.approx(size[0] / size[1], rel=0.2)


def test_a_script_that_cannot_be_set_is_warned_of(tmp_path, lamp, signal):
    options = "--rules", f"{signal}:low", "--title", "פנס", "-o", tmp_path / "a.pdf"
    assert "set from left to right" in lidpack("report", lamp, *options).stderr


@pytest.mark.parametrize("command, count", [("check", 22), ("report", 70)])
def test_a_table_is_whole_or_repeats_its_heading(tmp_path, lamp, command, count):
    """Two tables of 22 rows do not fit one page, and one of 70 rows fits none."""
    tests = "\n".join(f"Spot{i} | point | 0,0 | 1 |" for i in range(count))
    rules = write_rules(tmp_path / "long.rules", "daytime", tests)
    lidpack(command, lamp, lamp, "--mode", "all", "--rules", rules, "-o", tmp_path / "a.pdf")
    rows = [
        (len(re.findall(r"Spot\d+ 3,000", page)), "Test Value, cd" in page)
        for page in pages_of(tmp_path / "a.pdf")
    ]
    assert sum(found for found, _ in rows) == 2 * count
    assert all(has_heading for found, has_heading in rows if found)
    assert count == 70 or [found for found, _ in rows if found] == [count, count]


@pytest.mark.parametrize("command", ["check", "rate"])
def test_no_angle_has_four_decimals(tmp_path, signal, command):
    h = H + 0.01234
    beam = write_matrix(tmp_path / "beam.csv", h, V, lambda h, v: 1000)
    options = ["--rules", signal] if command == "check" else ["--by", "iihs", "--as", "high"]
    lidpack(command, beam, *options, "--aim", "0.12345,-0.54321", "-o", tmp_path / "a.pdf")
    text = "".join(pages_of(tmp_path / "a.pdf"))
    assert "H -19.988° to 20.012°" in text and "--aim 0.123,-0.543" in text
    assert not re.search(r"\.\d{4,}°", text)


@pytest.fixture
def book(tmp_path):
    return workbook(tmp_path, {"L": even_rows(1000), "R": even_rows(600)})


def test_each_side_comes_from_its_own_sheet(book, low):
    sheets = "--sheet", "L", "--right-sheet", "R"
    [in_report] = report("report", book, *sheets, "--rules", low, status=1)["checks"]
    for checked in in_report, report("check", book, book, *sheets, "--rules", low, status=1):
        assert [side["tests"][0]["value_cd"] for side in checked["lamps"]] == [1000, 600]
    lidpack("diff", book, book, *sheets, status=1)


def test_the_viewer_takes_a_sheet_for_each_side(book):
    def lux_of(*options):
        return pick(book, [(160, 90)], "--scene", "wall", "--view", "wall", *options)[0]["lux"]

    both_left = lux_of("--sheet", "L")
    assert lux_of("--sheet", "L", "--right-sheet", "R") == pytest.approx(0.8 * both_left, rel=0.03)


def test_python_saves_a_report_after_its_lamps_are_out_of_sight(lid, tmp_path, book, signal):
    result = lid.report(book, [signal], sheet="L", right_sheet="R", title="From Python")
    assert result.passed and result["title"] == "From Python"
    result.save(tmp_path / "a.pdf")
    first = pages_of(tmp_path / "a.pdf")[0]
    assert "from the sheet R of" in first and "Right lamp whole lamp Day +20.0 % pass" in first
    result.save(tmp_path / "a.csv")
    assert "Corrections: --sheet R" in pages_of(tmp_path / "a.pdf")[-1]
    assert "From Python" in (tmp_path / "a.csv").read_text()
    with pytest.raises(TypeError, match="a Lamp is given already"):
        lid.report(lid.open(book, sheet="L"), signal, right_sheet="R")
