"""The tables of modes and weights."""

import random

import pytest
from dialect import Dialect
from reading import expect_refusal, saved
from support import lidpack, probe, report

CD = {"led_1": 1, "led_2": 1000, "led_3": 30}
WEIGHTS = {"led_1": 1, "led_2": 0.125, "led_3": 0.5}
BEAM_CD = 1 + 125 + 15
ROWS = "led_1,1\nled_2,0.125\nled_3,0.5\n"


@pytest.fixture
def lamp(tmp_path):
    values = ",".join(map(str, CD.values()))
    return saved(
        tmp_path,
        f"H,V,{','.join(CD)}\n" + "".join(f"{h},{v},{values}\n" for h in (0, 1) for v in (0, 1)),
    )


@pytest.mark.parametrize("seed", range(30))
def test_weights_read_the_same_in_any_dialect(lamp, tmp_path, seed):
    dice = random.Random(seed)
    style = Dialect(dice)
    spell = dice.choice([style.number, lambda weight: style.number(100 * weight) + "%"])
    rows = [[name, spell(WEIGHTS[name]), "0"] for name in dice.sample(list(CD), 3)]
    rows = [["source", "Stadtlicht_ü", "off"], *rows]
    modes = style.write(tmp_path / "m.csv", rows)
    weights = style.write(tmp_path / "w.csv", [row[:2] for row in rows])
    assert probe(lamp, [(0, 0)], "--modes", modes, "--mode", "Stadtlicht_ü") == [BEAM_CD]
    assert probe(lamp, [(0, 0)], "--weights", weights) == [BEAM_CD]


@pytest.mark.parametrize(
    "text, mode",
    [
        ("source,dimmed to 50%\n" + ROWS, "dimmed to 50%"),
        ("source,low [%]\nled_1,100\nled_2,12.5\nled_3,50\n", "low"),
        ("source,low\n,[%]\nled_1,100\nled_2,12.5\nled_3,50\n", "low"),
        ("Name,Lamp 7\nVoltage,13.5\nsource,low\n" + ROWS, "low"),
        (",low\n" + ROWS, "low"),
        ("low,source,QA\n1,led_1.csv,checked\n0.125,led_2.csv,\n0.5,led_3.csv,new\n", "low"),
    ],
)
def test_a_mode_is_found_under_any_heading(lamp, tmp_path, text, mode):
    modes = saved(tmp_path, text, "m.csv")
    assert report("info", lamp, "--modes", modes)["modes"] == [mode]
    assert probe(lamp, [(0, 0)], "--modes", modes) == [BEAM_CD]


@pytest.mark.parametrize(
    "text, line, cause",
    [
        ("source,low\n" + ROWS + "led_9,1\n", 5, 'unknown source "led_9"'),
        ("source,low\nled_9,1\n" + ROWS, 2, 'unknown source "led_9"'),
        ("source,low\nled_1,1.01\n", 2, "out of range"),
        ("source,low\nled_1,-1%\n", 2, "out of range"),
        ("source,low\nled_1,half\nled_2,1\n", 2, '"half" in column 2 is not a weight'),
        ("led_1,half\nled_2,1\n", 1, "no header"),
        ("source,low\nled_1,1\nled_1,0\n", 3, "repeated from line 2"),
        ("source,low,high\nled_1,1,1\nled_2,1", 3, "ragged"),
        ("source,low\nled_1,1\nled", 3, 'unknown source "led"'),
        ("source,low,low\nled_1,1,1\n", 1, "a name of its own"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(lamp, tmp_path, text, line, cause):
    modes = saved(tmp_path, text, "m.csv")
    expect_refusal(modes, line, cause, "--modes", modes, lamp=lamp)


def test_sources_with_no_row_stay_dark_with_a_warning(lamp, tmp_path):
    result = lidpack(
        "probe", lamp, "--weights", saved(tmp_path, "led_3,1\n", "w.csv"), "--at", "0,0"
    )
    assert result.stdout == "30\n" and "2 sources have no row" in result.stderr


def test_a_mistyped_mode_lists_the_right_ones(lamp, tmp_path):
    modes = saved(tmp_path, "source,low,high\nled_1,0,1\n", "m.csv")
    assert (
        "the modes are low, high, all"
        in lidpack("info", lamp, "--modes", modes, "--mode", "hihg", status=2).stderr
    )
