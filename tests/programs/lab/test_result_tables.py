"""Results as CSV and xlsx, read back by Python's csv module and by openpyxl."""

import csv
import itertools

import openpyxl
import pytest
from colour_lamps import write_list
from support import lidpack, report, write_matrix

RULES = """pair = each
=Bright | point | 0,0  | 6000 |
Glare   | point | 1,-1 |      | 7200
Outside | point | 40,0 | 1    |
"""
RED, AMBER, NO_FILL = "FFFFC7CE", "FFFFEB9C", "00000000"
ODD_NAMES = ["=1+1", "007", "1E5", "@x", "-2", "+A1", 'a,"b"', "<b>&amp;", "_x0041_", "TRUE"]


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "own.rules").write_text(RULES)
    return tmp_path / "own.rules"


def cells_of(sheet):
    """The rows under the frozen headings, each as a dict of cells."""
    rows = sheet.iter_rows(min_row=int(sheet.freeze_panes[1:]) - 1)
    headings = [cell.value for cell in next(rows)]
    body = itertools.takewhile(lambda row: row[0].value is not None, rows)
    return [dict(zip(headings, row)) for row in body]


def column(sheet, heading):
    return [row[heading].value for row in cells_of(sheet)]


def written(folder, *arguments, status=0):
    """The command's JSON, and its workbook."""
    found = report(*arguments, "-o", folder / "out.xlsx", status=status)
    return found, openpyxl.load_workbook(folder / "out.xlsx")


def csv_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def test_a_check_has_numbers_as_numbers_and_its_failures_marked(tmp_path, three, rules):
    _, book = written(tmp_path, "check", three, "--rules", rules, "--scale", "1", status=1)
    sheet = book["Check"]
    assert column(sheet, "Test") == ["=Bright", "Glare", "Outside"]
    assert column(sheet, "Value") == [9000, 9000, None]
    assert column(sheet, "Margin, %") == [50, -25, None]
    assert column(sheet, "Verdict") == ["pass", "fail", "not covered"]
    rows = cells_of(sheet)
    assert [row["Verdict"].fill.fgColor.rgb for row in rows] == [NO_FILL, RED, AMBER]
    assert rows[0]["Test"].data_type == "s" and rows[0]["Margin, %"].number_format == "#,##0.0"
    assert {"Verdict: fail", "Corrections: --scale 1"} <= {cell.value for cell in sheet["A"]}


def test_a_pair_has_each_lamp_in_one_table(tmp_path, three, rules):
    right = write_matrix(tmp_path / "right.csv", [-5, 5], [-5, 5], lambda h, v: 5000)
    _, book = written(tmp_path, "check", three, right, "--rules", rules, status=1)
    assert column(book["Check"], "Lamp") == 3 * ["Left lamp"] + 3 * ["Right lamp"]
    assert column(book["Check"], "Value") == [9000, 9000, None, 5000, 5000, None]


def test_a_wrong_colour_is_marked_in_a_sheet_of_its_own(tmp_path):
    lamp = write_list(tmp_path / "green.csv", lambda h, v: 900, lambda h, v: (0.2, 0.6))
    (tmp_path / "own.rules").write_text("Axis | point | 0,0 | 1 |\n")
    options = "--rules", tmp_path / "own.rules", "--colour", "un-white"
    _, book = written(tmp_path, "check", lamp, *options, status=1)
    flux = cells_of(book["Colour"])[0]
    assert (flux["x"].value, flux["y"].value) == pytest.approx((0.2, 0.6), abs=1e-3)
    assert flux["Verdict"].fill.fgColor.rgb == RED


def test_a_csv_starts_with_its_headings_and_parts_its_tables(tmp_path, flood):
    """Two lamps of 10,000 cd give 20,000 / d² lux at a distance d."""
    lidpack("reach", flood, "-o", tmp_path / "reach.csv")
    rows = csv_rows(tmp_path / "reach.csv")
    assert rows[0][:3] == ["Level, lx", "Left edge, m", "Our lane, m"]
    assert [float(row[2]) for row in rows[1:4]] == pytest.approx(
        [(20000 / lx) ** 0.5 for lx in (1, 3, 5)], rel=1e-3
    )
    gap = rows.index([])
    assert all(row[0].startswith("# ") for row in rows[4:gap]) and rows[gap + 1] == ["# Glare"]
    assert [float(cell) for cell in rows[gap + 6][:2]] == pytest.approx([200, 0.5], rel=1e-3)


@pytest.fixture
def odd_lamp(tmp_path):
    folder = tmp_path / "odd"
    folder.mkdir()
    for name in ODD_NAMES:
        write_matrix(folder / f"{name}.csv", [-5, 5], [-5, 5], lambda h, v: 100)
    path = tmp_path / "odd.lid"
    lidpack("pack", folder, "--name", "x,=2+2;@y", "--meta", "note=a\x01b\uffffc", "-o", path)
    return path


def test_names_stay_text_in_a_workbook(tmp_path, odd_lamp):
    _, book = written(tmp_path, "info", odd_lamp)
    names = [row["Source"] for row in cells_of(book["Sources"])]
    assert sorted(cell.value for cell in names) == sorted(ODD_NAMES)
    assert {cell.data_type for cell in names} == {"s"}
    assert "a b c" in column(book["Metadata"], "Value")


@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_of_a_csv_is_a_formula(tmp_path, odd_lamp, delimiter):
    lidpack("info", odd_lamp, "--set", "=1+1=0.5", "-o", tmp_path / "info.csv")
    with open(tmp_path / "info.csv", newline="", encoding="utf-8") as file:
        cells = [cell.strip() for row in csv.reader(file, delimiter=delimiter) for cell in row]
    assert [cell for cell in cells if cell.startswith(("=", "+", "@"))] == []
    assert ["'=1+1", "0.5", ""] in csv_rows(tmp_path / "info.csv")


def test_probe_and_diff_give_the_lamps_values(tmp_path, three):
    _, book = written(tmp_path, "probe", three, "--at", "1,-2", "10,0")
    assert [[cell.value for cell in row.values()][:3] for row in cells_of(book["Probe"])] == [
        [1, -2, 9000],
        [10, 0, 0],
    ]
    other = write_matrix(tmp_path / "other.csv", [-5, 5], [-5, 2], lambda h, v: 9900)
    _, book = written(tmp_path, "diff", three / "b.csv", other, status=1)
    assert column(book["Difference"], "Change, %")[:2] == pytest.approx([10, 10], abs=0.1)
    assert cells_of(book["Difference"])[-1]["Verdict"].fill.fgColor.rgb == RED


def test_verify_has_a_row_for_each_part(tmp_path, odd_lamp):
    _, book = written(tmp_path, "verify", odd_lamp)
    assert column(book["Verification"], "Part") == ["Checksums", "Cookies", "Beams"]
    assert column(book["Verification"], "Tolerance, %")[1:] == pytest.approx([1, 1])


def test_the_hspr_has_the_figures_of_its_json(tmp_path, matrix_lamp):
    found, book = written(tmp_path, "rate", matrix_lamp, "--by", "hspr")
    scores = [found[part]["score"] for part in ("low", "high", "adb")]
    assert column(book["HSPR"], "Value") == pytest.approx([*scores, found["total"]])
    assert column(book["Low beam"], "Value") == pytest.approx([*found["low"]["values"].values()])
    assert column(book["Low beam"], "Unit")[-3:] == ["m", "lm", "lm"]
    glare = [values.get("glare") for values in found["adb"]["values"].values()]
    assert None in glare
    assert column(book["Glare-free high beam"], "Glare, lm") == pytest.approx(glare)


def test_iihs_has_the_figures_of_its_json(tmp_path, three):
    found, book = written(tmp_path, "rate", three, "--by", "iihs")
    edges = [approach["left_edge_m"] for approach in found["high"]["approaches"].values()]
    assert column(book["High beam, distance of 5 lx"], "Left edge, m") == pytest.approx(edges)
    assert column(book["IIHS"], "Value") == pytest.approx([found["low"]["demerits"]])


def test_a_dazzling_lamp_is_red_on_the_track_and_on_a_drive(tmp_path, three):
    track = "--by", "fmvss108-adb", "--scenario", 1, "--runs", "middle"
    found, book = written(tmp_path, "rate", three, *track, status=1)
    sheet, intervals = book["Track test"], found["scenarios"][0]["intervals"]
    assert column(sheet, "Limit, lx") == [3.1, 1.8, 0.6, 0.3]
    assert column(sheet, "Highest, lx") == pytest.approx([each["worst_lx"] for each in intervals])
    fills = [RED if each["verdict"] == "fail" else NO_FILL for each in intervals]
    assert [row["Verdict"].fill.fgColor.rgb for row in cells_of(sheet)] == fills

    drive = "--traffic", "oncoming", "--frames", 300
    found, book = written(tmp_path, "drive", three, *drive, status=1)
    (row,) = cells_of(book["Drive"])
    assert row["Worst glare, lx"].value == pytest.approx(found["worst"]["lx"])
    assert (row["Duration, s"].value, row["Verdict"].fill.fgColor.rgb) == (6, RED)


@pytest.mark.parametrize(
    "command",
    ["info", "reach", "probe --at 0,0", "rate --by iihs", "check --rules r112-b-low", "drive"],
)
def test_a_table_never_replaces_an_input(three, command):
    before = (three / "modes.csv").read_bytes()
    name, *options = command.split()
    result = lidpack(name, three, *options, "-o", three / "modes.csv", status=2)
    assert "input" in result.stderr and (three / "modes.csv").read_bytes() == before


def test_a_bad_output_is_refused_before_the_lamp_is_read(tmp_path):
    assert ".csv or .xlsx" in lidpack("reach", "no.lid", "-o", "a.pdf", status=2).stderr
    assert ".xlsx" in lidpack("rate", "no.lid", "--by", "iihs", "-o", "a.xls", status=2).stderr
    assert "cannot write" in lidpack("info", "no.lid", "-o", tmp_path / "no/a.csv", status=2).stderr


def test_python_saves_the_same_tables_after_the_lamp_is_closed(lid, tmp_path, three, rules):
    with lid.open(three) as lamp:
        checked = lamp.beam().check(rules)
    checked.save(tmp_path / "python.xlsx")
    _, book = written(tmp_path, "check", three, "--rules", rules, status=1)
    saved = openpyxl.load_workbook(tmp_path / "python.xlsx")
    assert list(saved.active.values) == list(book.active.values)
    with pytest.raises(lid.Error, match="one of the inputs"):
        checked.save(three / "a.csv")
