"""A CSV file gives the same numbers however it was saved, or is refused."""

import random

import pytest
from dialect import Dialect
from reading import (
    NODES, H, V, expect_refusal, expect_slope, list_text, matrix_text, metadata_of, saved, slope,
    warnings_of,
)
from support import probe

H_NAMES = ["H", "horizontal", "Azimuth", "X", "H [deg]", "h (°)"]
V_NAMES = ["V", "Vertical", "elevation", "Y", "V [deg]", "v (°)"]
VALUE_NAMES = {"I": 1, "cd": 1, "Candela": 1, "intensity [cd]": 1, "I (kcd)": 1000}


def in_either_order(dice, angles):
    return angles[:: dice.choice([1, -1])]


@pytest.mark.parametrize("seed", range(60))
def test_a_matrix_reads_the_same_in_any_layout_and_dialect(tmp_path, seed):
    dice = random.Random(seed)
    style = Dialect(dice)
    hs, vs = in_either_order(dice, H), in_either_order(dice, V)
    rows = [["V\\H", *(style.angle(h, "LR") for h in hs)]]
    rows += [[style.angle(v, "DU"), *(style.value(slope(h, v)) for h in hs)] for v in vs]
    if dice.random() < 0.5:
        rows[0][0] = "H\\V"
        rows = list(zip(*rows))
    expect_slope(style.write(tmp_path / "lamp.csv", rows))


@pytest.mark.parametrize("seed", range(100, 160))
def test_a_list_reads_the_same_in_any_order_and_dialect(tmp_path, seed):
    dice = random.Random(seed)
    style = Dialect(dice)
    value_name, cd_per_value = dice.choice(list(VALUE_NAMES.items()))
    rows = [[dice.choice(H_NAMES), dice.choice(V_NAMES), value_name]]
    for h, v in dice.sample(NODES, len(NODES)):
        rows.append([style.angle(h, "LR"), style.angle(v, "DU"), style.value(slope(h, v))])
    order = dice.sample(range(3), 3)
    path = style.write(tmp_path / "lamp.csv", [[row[i] for i in order] for row in rows])
    expect_slope(path, factor=cd_per_value)


@pytest.mark.parametrize("seed", range(200, 215))
def test_a_list_may_have_a_column_for_each_source(tmp_path, seed):
    style = Dialect(random.Random(seed))
    rows = [["left", "H", "V", "right [kcd]"]]
    rows += [
        [style.value(7), style.angle(h, "LR"), style.angle(v, "DU"), style.value(slope(h, v))]
        for h, v in NODES
    ]
    path = style.write(tmp_path / "lamp.csv", rows)
    expect_slope(path, "--source", "right", factor=1000)
    assert probe(path, [(1, 1)], "--source", "left") == [7]


def test_the_lines_round_a_table_are_kept_in_utf_8(tmp_path):
    text = (
        "Prüfling 7\n# 23 °C\nVoltage: 13.5 V\nOperator,Jürgen\n" + matrix_text() + "End of data\n"
    )
    assert metadata_of(saved(tmp_path, text.encode("cp1252"))) == [
        ("comment", "Prüfling 7"),
        ("comment", "23 °C"),
        ("Voltage", "13.5 V"),
        ("Operator", "Jürgen"),
        ("comment", "End of data"),
    ]


@pytest.mark.parametrize(
    "above, corner, options, factor",
    [
        ("Unit,lx\nDistance,25 m", "V\\H", [], 625),
        ("Unit: lux\nTest distance [mm]: 3160", "V\\H", [], 3.16**2),
        ("Unit: lux\nDistance [in]: 100", "V\\H", [], 2.54**2),
        ("Unit: lux\nDistance in m: 10\nDistance between lamps: 1.4 m", "V\\H", [], 100),
        ("Values in lux at 10 ft", "V\\H", [], 3.048**2),
        ("Illuminance at 25 m", "V\\H", [], 625),
        ("Measurement: illuminance in lx at 25 m", "V\\H", [], 625),
        ("Mounted at 0.65 m and measured in lux at 10 m", "V\\H", [], 100),
        ("", "V\\H [lx @ 25 m]", [], 625),
        ("", "V\\H", ["--distance", 10], 100),
        ("Unit: lx\nDistance: 25 m", "V\\H", ["--distance", 10], 100),
        ("Distance: 25 m", "V\\H [cd]", [], 1),
        ("Low beam: values in kcd", "V\\H", [], 1000),
        ("", "V\\H (mcd)", [], 0.001),
        ("Unit: klx", "V\\H", ["--unit", "kcd"], 1000),
        ("Low beam with a peak of 45 kcd", "V\\H", [], 1),
        ("Max value: 45 kcd", "V\\H", [], 1),
        ("Peak [kcd],45", "V\\H", [], 1),
        ("Stray light 0.02 lx\nDistance: 25 m", "V\\H", [], 1),
        ("Detector: lux meter\nDistance: 25 m", "V\\H", [], 1),
    ],
)
def test_values_are_turned_into_candela_by_the_unit_of_the_table(
    tmp_path, above, corner, options, factor
):
    expect_slope(saved(tmp_path, f"{above}\n{matrix_text(corner)}"), *options, factor=factor)


@pytest.mark.parametrize(
    "text, line, option",
    [
        (matrix_text("V\\H [lx]"), 1, "--distance"),
        ("Distance: 25 000 mm\n" + matrix_text("V\\H [lx]"), 1, "--distance"),
        ("Distance: 25 m\nDistance: 10 m\n" + matrix_text("V\\H [lx]"), 2, "--distance"),
        ("Mounting distance: 1.4 m\n" + matrix_text("V\\H [lx]"), 2, "--distance"),
        ("Lux Lighting Ltd\nDistance: 25 m\n" + matrix_text(), 3, "--unit"),
        ("Values in cd\nValues in lux at 25 m\n" + matrix_text(), 3, "--unit"),
        ("Unit: 1000 cd\n" + matrix_text(), 2, "--unit"),
        ("Intensity in 100 cd\n" + matrix_text(), 2, "--unit"),
        (list_text("H,V,I [cd / klm]"), 1, "--unit"),
        (list_text("H,V,I [cd x 100]"), 1, "--unit"),
        (list_text("H,V,I (x1000)"), 1, "--unit"),
        (list_text("H,V,I [%]"), 1, "--unit"),
        (list_text("H,V,I [W/sr]"), 1, "--unit"),
        (list_text("H,V,cd,lx", ",5"), 1, "--columns"),
        (list_text(""), 2, "--columns"),
        (matrix_text("H/V"), 1, "--across"),
        ("Rows: H\n" + matrix_text(), 2, "--across"),
        ("Size,2,3\n0,0,1\n5,1,2\n1,3,4\n", 1, "--across"),
        ("0,7,30,9\n1,8,40,10\n2,9,50,11\n", 1, "--across"),
        ("V\\H;0;1\n0;1.234;2.345\n1;567;3.456\n", 2, "--decimal"),
        ("V\\H;0;1\n0;1234;12.345\n1;567;23.456\n", 2, "--decimal"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_option_that_settles_it(tmp_path, text, line, option):
    expect_refusal(saved(tmp_path, text), line, option)


def test_options_settle_what_the_file_leaves_open(tmp_path):
    expect_slope(saved(tmp_path, matrix_text("H/V")), "--across", "h")
    expect_slope(saved(tmp_path, list_text("")), "--columns", "H,V,cd")
    expect_slope(saved(tmp_path, list_text("H,V,cd,lx", ",5")), "--columns", "H,V,cd,,")
    doubtful = saved(tmp_path, "V\\H;0;1\n0;1.234;2.345\n1;567;3.456\n")
    assert probe(doubtful, [(0, 0)], "--decimal", "point") == pytest.approx([1.234])
    assert probe(doubtful, [(0, 0)], "--decimal", "comma") == [1234]


@pytest.mark.parametrize(
    "text, cd",
    [
        ('V\\H,0,0.5\n0,"1,234",5\n1,6,7\n', 1234),
        ('V\\H,0,1\n0,"1,234",5\n1,6,7\n', 1234),
        ("V\\H;0;0,5\n0;1.234;5\n1;6;7\n", 1234),
        ("V\\H;0;0,5\n0;1,234;5\n1;6;7\n", 1.234),
        ("V\\H;0;1\n0;1 234,5;5\n1;6;7\n", 1234.5),
        ("V\\H;0;1\n0;1'234.5;5\n1;6;7\n", 1234.5),
    ],
)
def test_the_rest_of_the_table_tells_thousands_from_decimals(tmp_path, text, cd):
    assert probe(saved(tmp_path, text), [(0, 0)]) == pytest.approx([cd])


@pytest.mark.parametrize("above", ["Rows: H", "Columns,vertical angle", ",Vertical angle"])
def test_a_line_above_may_say_that_a_matrix_is_transposed(tmp_path, above):
    assert probe(
        saved(tmp_path, f"{above}\n,0,1\n0,10,20\n1,30,40\n"), [(1, 0), (0, 1)]
    ).tolist() == [30, 20]


@pytest.mark.parametrize(
    "header, tail",
    [
        ("H,V,led,Total", ",9"),
        ("H,V,led,Time [s]", ",9"),
        ("H,V,led,QA", ",checked"),
        ("H,V,cd,x,y", ",0.3,0.4"),
        ("H,V,led,,QA", ",9,ok"),
    ],
)
def test_a_column_that_is_no_source_adds_no_light(tmp_path, header, tail):
    path = saved(tmp_path, list_text(header, tail))
    expect_slope(path)
    assert "passed over" in warnings_of(path)


@pytest.mark.parametrize(
    "text, warning",
    [
        ("Distance: 25 m\n" + matrix_text(), ":2: the file states a distance but no unit"),
        (list_text("H,V,a,,b", ",1,2"), ":1: passed over column 4"),
        ("Values in kcd\n" + matrix_text(), ":1: took the values' unit from this line"),
        ("V\\H,0,1\n0,1,2\n#1,3,4\n2,5,6\n", ":3: passed over a row of numbers"),
        ("V\\H,0,1\n0,1200,1300\n1,1250,13", ":3: the file stops at 13, next to 1300"),
        ("H,V,cd\n0,0,900\n1,0,900\n0,1,900\n1,1,9", ":5: the file stops at 9, next to 900"),
    ],
)
def test_a_doubt_is_said_aloud(tmp_path, text, warning):
    assert warning in warnings_of(saved(tmp_path, text))


def test_a_clean_file_brings_no_warning(tmp_path):
    assert warnings_of(saved(tmp_path, matrix_text().rstrip())) == ""
