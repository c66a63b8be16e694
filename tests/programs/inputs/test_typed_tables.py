"""Dimming curves, a lens's dots and rule files, as people type them in text or in a sheet."""

import numpy as np
import pytest
from imager_lamps import write_frame
from reading import matrix_text, saved, slope
from support import lidpack, probe, report
from workbooks import workbook

# The table's highest current is the full one, so half of it is the row with 280 of 450 lm.
CURVE = [(350, 150), (700, 280), (1400, 450)]
HALF_CURRENT_CD = slope(0, 0) * 280 / 450


def curve(header, row="{0},{1}", rows=CURVE):
    lines = [row.format(ma, lm, 2.8 + ma / 3000, ma / 14, lm / 4.5) for ma, lm in rows]
    return "\n".join([header, *lines, ""])


def dimmed(folder, table, status=0):
    table = saved(folder, table, "curve.csv") if isinstance(table, str) else table
    weights = saved(folder, "source,weight\nlamp,0.5\n", "w.csv")
    lamp = saved(folder, matrix_text())
    return lidpack(
        "probe", lamp, "--weights", weights, "--dimming", table, "--at", "0,0", status=status
    )


@pytest.mark.parametrize(
    "text",
    [
        curve("Phi [%],If [mA]", "{4},{0}"),
        curve("Φv (lm);If (mA)", "{1};{0}"),
        curve("a [cd],b [mA]", "{1},{0}"),
        curve("Lichtstrom\tStrom\nlm\tmA", "{1}\t{0}"),
        curve("", "{1} lm,{0} mA"),
        curve("# flux,current [mA]", "{1},{0}"),
        curve("Relative flux,PWM [%]", "{4},{3}"),
        curve("LED 7,,\nLot,12,Board,3\n\nI/mA,flux,remark", "{0},{1},fine") + "Measured 2026,,\n",
        curve("current [mA],flux [lm]", rows=CURVE[::-1]),
        curve("current [mA],light [mV]"),
        "I [mA];flux\n350;150,0\n700;280\n1.400;450\n",
        "I [A];flux\n0,35;750\n0,7;1.400\n1,4;2.250\n",
    ],
)
def test_a_curves_columns_are_known_by_name_or_unit(tmp_path, text):
    result = dimmed(tmp_path, text)
    assert float(result.stdout) == pytest.approx(HALF_CURRENT_CD) and result.stderr == ""


@pytest.mark.parametrize(
    "text, warning",
    [
        (curve("current [mA],Vf [V],flux [lm]", "{0},{2},{1}"), '"Vf [V]"'),
        (curve("current [mA],max flux [lm],typ [lm]", "{0},{2},{1}"), '"max flux [lm]"'),
        (curve("current [mA],flux [lm],flux [%]", "{0},{1},{4}"), '"flux [%]"'),
        (curve("current [mA],signal [mV]"), '"signal [mV]" is not known'),
        (curve("sphere,current [mA]", "{1},{0}"), '"sphere" is not known'),
    ],
)
def test_a_column_that_is_unused_or_unknown_is_named(tmp_path, text, warning):
    result = dimmed(tmp_path, text)
    assert float(result.stdout) == pytest.approx(HALF_CURRENT_CD) and warning in result.stderr


@pytest.mark.parametrize(
    "text, cause",
    [
        *(
            (curve(f"current [mA],{name}"), ":1: no column is known as the flux")
            for name in ["voltage [V]", "Vf", "P [W]", "efficacy [lm/W]", "T [°C]", "Max [lm]"]
        ),
        (curve("U [V],flux"), ":1: no column is known as the current"),
        (curve("I [mA],cold [lm],hot [lm]", "{0},{1},{2}"), ":1: both"),
        ("I [mA];flux\n350;150\n1.400;450\n", ":3: the current could be 1.4 or 1400"),
        ("I [A],flux\n0,35,150\n0,7,280\n", ":2: a ragged row"),
    ],
)
def test_a_curve_of_something_else_is_refused(tmp_path, text, cause):
    assert "curve.csv" + cause in dimmed(tmp_path, text, status=2).stderr


def test_a_curve_may_be_a_sheet(tmp_path):
    rows = [["LED 7"], [], ["flux [lm]", "current [mA]"], *(row[::-1] for row in CURVE)]
    for sheets in ({"Sheet1": rows}, {"Cover": [["Report"]], "Dimming": rows}):
        result = dimmed(tmp_path, workbook(tmp_path, sheets, name="curve.xlsx"))
        assert float(result.stdout) == pytest.approx(HALF_CURRENT_CD)


# Pixels of 1° by 0.5°, in a field from H -8 to 8 and V -1 to 3.
DOTS = [(0, 0, -7.5, 2.75), (15, 0, 7.5, 2.75), (0, 7, -7.5, -0.75), (15, 7, 7.5, -0.75)]


def dots(header, row="{0},{1},{2},{3}"):
    return "\n".join([header, *(row.format(*dot) for dot in DOTS), ""])


def imager(folder, table):
    table = saved(folder, table, "dots.csv") if isinstance(table, str) else table
    saved(folder, matrix_text(), "on.csv")
    return saved(folder, f"on = on.csv\npixels = 16x8\nwarp = {table.name}\n", "chip.imager")


def expect_field(path):
    """Lights the pixel of column 10 and row 2 alone."""
    values = np.zeros((8, 16))
    values[2, 10] = 1
    frame = write_frame(path.with_name("frame.png"), values)
    inside, outside = [(2.1, 1.95), (2.9, 1.55)], [(1.9, 1.7), (3.1, 1.7), (2.5, 2.1), (2.5, 1.4)]
    expected = [slope(*place) for place in inside] + [0] * len(outside)
    assert probe(path, inside + outside, "--frame", frame) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        dots(""),
        dots("col,row,h_deg,v_deg # degrees", "{0},{1},{2},{3} # seen, twice"),
        dots("# taken at 25 m, by day, on a wall, twice"),
        dots("# row,column,V,H", "{1},{0},{3},{2}"),
        dots("Lens report,,\n,,\nname,column,row,H,V,remark", "P,{0},{1},{2},{3},faint") + "End\n",
        dots("Zeile;Spalte;Vertikal;Horizontal\npx;px;°;°", "{1};{0};{3};{2}").replace(".", ","),
        dots("H [deg],V [deg],x,y", "{2}°,{3}°,{0},{1}"),
        dots("x [px] y [px] azimuth elevation", "{0} {1} {2} {3}"),
    ],
)
def test_dots_are_read_as_lab_files_are(tmp_path, text):
    expect_field(imager(tmp_path, text))


def test_dots_may_be_a_sheet(tmp_path):
    rows = [["Lens report"], ["column", "row", "H", "V"], *DOTS]
    expect_field(imager(tmp_path, workbook(tmp_path, {"a": rows}, name="dots.xlsx")))


@pytest.mark.parametrize(
    "text, cause",
    [
        (dots("column,row,H [mrad],V [mrad]"), ':1: "H [mrad]" is not in plain degrees'),
        (dots("column,row,a,b"), ":1: expected column,row,H,V"),
        (dots("column,row,H,V", "{0},{1},{2} mm,{3} mm"), ":2: expected the dot's H"),
        (dots("column,row,H,V").replace("15,7", "15,x"), ":5: expected the dot's row"),
    ],
)
def test_dots_in_doubt_are_refused(tmp_path, text, cause):
    assert "dots.csv" + cause in lidpack("info", imager(tmp_path, text), status=2).stderr


def limits_of(folder, rules):
    """Of the first test, which the lamp fails: its reading, and its limits."""
    rules = saved(folder, rules, "a.rules") if isinstance(rules, str) else rules
    test = report("check", saved(folder, matrix_text()), "--rules", rules, status=1)["tests"][0]
    return test["value"], test["min"], test["max"]


HOT_SPOT = pytest.approx((slope(1.5, -1), 13200, 50000))


@pytest.mark.parametrize(
    "text",
    [
        "Hot | point | 1.5,-1 | 13200 | 5e4\n",
        '"A" hot | point | 1.5,-1 | 13200 | 5e4\n',
        "% hot | point | 1.5,-1 | 13200 | 5e4\n",
        "Hot | point | 1.5,-1 | 13 200 cd | 50 kcd | as agreed\n",
        "Hot | point | 1.5,-1 | 13.200 | 50000,0\n",
        "Hot | point | 1.5,-1 | 13,200 | 50,000.0\n",
        "Limits, issue 3\npair: each\nHot | point | 1.5,-1 | 13200 | 50000\nChecked in 2026\n",
        'Lot,7,,\n"pair = each",,,\nname,kind,"H,V",max,min\nHot,point,"1.5,-1",50000,13200\n',
        "pair;each\nNr;Name;H [°];V [°];Min [kcd];Max [kcd];Remark\n1;Hot;1,5;1D;13,2;50;6.2.4\n",
        "Test point\tH\tV\tmin [lx] at 10 m\tmax [lx] at 10 m\nHot\t1.5\t-1\t132\t500\n",
        "name,H,V,min,max,unit\nHot,1.5,-1,13.2,50,kcd\n",
    ],
)
def test_rules_are_read_as_lab_files_are(tmp_path, text):
    assert limits_of(tmp_path, text) == HOT_SPOT


def test_rules_may_be_a_sheet(tmp_path):
    rows = [
        ["House limits"],
        ["detector", 0.125],
        [None, "name", "kind", "places", "min [kcd]", "max"],
        [None, "Hot", "point", "1.5,-1", 13.2, 50000],
    ]
    assert limits_of(tmp_path, workbook(tmp_path, {"a": rows}, name="a.xlsx")) == HOT_SPOT


@pytest.mark.parametrize(
    "text, cause",
    [
        ("A | point | 1.5,-0.57 | 13.200 |", "could be 13.2 or 13200"),
        ("A | point | 0,0 | | 13,200", "could be 13.2 or 13200"),
        ("A | point | 0,0 | 13200 or 18.500 |", "could be 18.5 or 18500"),
        ("A | point | 0,0 | 12 lx |", "not a limit"),
        ("A | point | 0,0 | 12 | | 700", "column 6 is not understood"),
        ("name;H;V;min [lx]\nA;0;0;12", "at a stated distance"),
        ("name;H;V;min;nominal\nA;0;0;12;20", "column 5 is not understood"),
        ("name;H [mm];V [mm];min\nA;0;0;12", "not in plain degrees"),
        ("Limits in lux\nA | point | 0,0 | 12 |", "their unit"),
        ("detector;9;as agreed\nname;H;V;min\nA;0;0;12", "0 to 2"),
        ("B point 1,-1 9000\nA | point | 0,0 | 12 |", "start it with #"),
        ("shift-vertcal 0.25\nA | point | 0,0 | 12 |", "start it with #"),
    ],
)
def test_a_rule_in_doubt_is_refused(tmp_path, text, cause):
    rules = saved(tmp_path, text + "\n", "a.rules")
    lamp = saved(tmp_path, matrix_text())
    assert cause in lidpack("check", lamp, "--rules", rules, status=2).stderr


def test_a_limit_with_three_decimals_opens_with_a_warning(tmp_path):
    rules = saved(tmp_path, "A | point | 0,0 | | 1.125\n", "a.rules")
    found = report("check", saved(tmp_path, matrix_text()), "--rules", rules, status=1)
    assert found["tests"][0]["max"] == 1.125
    (warning,) = found["warnings"]
    assert "a.rules:1: the limit 1.125 is read with a decimal point, not as 1125" in warning


@pytest.mark.parametrize(
    "command, output",
    [("check", None), ("batch", None), ("vary", None), ("compare", None), ("report", "a.csv"),
     ("solve", "a.csv"), ("plot", "a.svg")],
)
def test_every_command_warns_of_a_limit_in_doubt(tmp_path, command, output):
    rules = saved(tmp_path, "A | point | 0,0 | 1.125 |\n", "a.rules")
    options = ["--rules", rules, *(["-o", tmp_path / output] if output else [])]
    lamps = [saved(tmp_path, matrix_text())] * (2 if command == "compare" else 1)
    said = lidpack(command, *lamps, *options).stderr
    assert said.count("not as 1125") == len(lamps)


def test_a_test_named_like_a_heading_is_still_a_test(tmp_path):
    rules = saved(tmp_path, "Place | peak | | 5 |\nMax | peak | | | .5 x Place\n", "a.rules")
    found = report("check", saved(tmp_path, matrix_text()), "--rules", rules, status=1)
    assert [test["name"] for test in found["tests"]] == ["Place", "Max"]


def test_colours_may_have_units_and_remarks(tmp_path):
    """CIE illuminant A is a black body of 2856 K."""
    table = saved(tmp_path, "Bins\nsource,Colour temperature [K]\nlamp,2856\nEnd\n", "c.csv")
    (point,) = report("probe", saved(tmp_path, matrix_text()), "--colours", table, "--at", "0,0")
    assert (point["x"], point["y"]) == pytest.approx((0.4476, 0.4074), abs=1e-3)


def test_a_drive_log_may_be_a_sheet(tmp_path):
    rows = [["time_s", "name", "x_m", "y_m"], [0, "ego", 0, 0], [0.5, "ego", 10, 0]]
    rows += [[0, "other", 200, 3.5], [0.5, "other", 190, 3.5]]
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    lamp = saved(tmp_path, "V\\H,-9,9\n-9,10,10\n9,10,10\n")
    from_text, from_sheet = (
        lidpack("drive", lamp, "--drive", log).stdout.replace(log.name + "[a]", log.name)
        .replace(log.name, "")
        for log in (saved(tmp_path, text, "log.csv"), workbook(tmp_path, {"a": rows}))
    )
    assert "oncoming vehicle" in from_sheet and from_sheet == from_text
