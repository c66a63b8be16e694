"""A timeline is spelled like any other table, and reads the same from a file and from a pipe."""

import pytest
from reading import saved
from support import lidview

SECOND_ROW_AT_40_MS = [[0, 1, 0.25], [0.04, 0.5, 0]]


def play(tmp_path, text, through_a_pipe, status=0):
    lamp = saved(tmp_path, "H,V,led_1,led_2\n-5,-5,1,2\n5,-5,1,2\n-5,5,1,2\n5,5,1,2\n")
    source = "-" if through_a_pipe else saved(tmp_path, text, "play.csv")
    options = (
        "--size", "32x18", "--scene", "wall", "--frames", 4, "--record", tmp_path / "shown.csv",
    )
    return lidview(lamp, *options, "--play", source, input=text, status=status).stderr


@pytest.mark.parametrize("through_a_pipe", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "t_ms,LED 02,Led-1\n0,0.25,1\n40,0,0.5\n",
        "\ufeffBench 2, morning\nOperator;Jo\nZeit;led_1;led_2\nµs;%;%\n0;100;25,0\n40000;50;0\n",
        "# Time unit: ms\n# time,w1,w2\n0,1,0.25\n40,0.5,0\n",
        ",led_2 [%],led_1,time (s),comment\n0,25,1,0,\n1,0,0.5,0.04,\n",
    ],
)
def test_names_units_and_titles_are_understood(tmp_path, text, through_a_pipe):
    assert "warning" not in play(tmp_path, text, through_a_pipe)
    rows = (tmp_path / "shown.csv").read_text().splitlines()[1:]
    assert [list(map(float, row.split(",")))[:3] for row in rows] == SECOND_ROW_AT_40_MS


def test_a_column_of_words_is_passed_over(tmp_path):
    assert "passed over column 4" in play(tmp_path, "time,led_1,led_2,QA\n0,1,0,checked\n", True)


def test_a_column_that_names_no_source_brings_a_warning(tmp_path):
    assert '"outer" names no source' in play(
        tmp_path, "time,outer,inner\n0,1,0\nEnd of data\n", False
    )


@pytest.mark.parametrize("through_a_pipe", [False, True])
@pytest.mark.parametrize(
    "text, cause",
    [
        ("frame,led_1,led_2\n0,1,1\n", ':1: "frame" is no time'),
        ("time [h],led_1,led_2\n0,1,1\n", ':1: "time [h]" is no time'),
        ("time,led_1,led_2\nsoon,1,0\n0,1,1\n", ":2: the row does not start with a time"),
        ("0,1,1\n", ":1: the first line must be a header"),
        ("Title\ntime,led_1,led_2\n0,1,1\n0.02,1,2\n", ":4: column 3 is not a weight"),
        ("time,led_1\n", ":1: 1 weights, but the lamp has 2"),
    ],
)
def test_a_bad_timeline_is_refused_at_its_line(tmp_path, text, cause, through_a_pipe):
    assert cause in play(tmp_path, text, through_a_pipe, status=2)
