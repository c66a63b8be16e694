"""--set and --off. In the lamp `three`, each source gives 9,000 cd in a window of its own."""

import numpy as np
import pytest
from driving import write_road
from support import lidpack, lidview, probe, report, steps, write_matrix

CENTRES = [(-10, 0), (0, 0), (10, 0)]


def weights(lamp, *options):
    return list(probe(lamp, CENTRES, *options) / 9000)


@pytest.mark.parametrize(
    "options, expected",
    [
        ("--set a=0.25", [0.25, 1, 0]),
        ("--mode high --off b", [1, 0, 1]),
        ("--source c --set=a=0.5", [0.5, 0, 1]),
        ("--off * --set c=0.5", [0, 0, 0.5]),
        ("--set c=0.5 --off *", [0, 0, 0]),
        ("--set a=0.5 --dimming 2", [0.25, 1, 0]),
    ],
)
def test_changes_apply_to_the_chosen_beam_in_their_order(three, options, expected):
    assert weights(three, *options.split()) == expected


@pytest.mark.parametrize(
    "option, expected",
    [
        ("--set=i=1=0.5", [0.5, 1, 1]),
        ("--off=i=1*", [1, 0, 1]),
        ("--off=*=*2", [1, 1, 0]),
        ("--off=i*1*", [0, 0, 0]),
    ],
)
def test_a_name_may_hold_an_equals_sign_or_a_star(three, option, expected):
    (three / "modes.csv").unlink()
    for old, new in zip("abc", ["i=1", "i=1*", "i=122"]):
        (three / f"{old}.csv").rename(three / f"{new}.csv")
    assert weights(three, option) == expected


@pytest.mark.parametrize(
    "option, message",
    [
        ("--off=B", 'no source matches "B"; did you mean b?'),
        ("--set=x*=1", 'no source matches "x*"'),
        ("--set=a", "NAME=WEIGHT"),
        ("--set=a=1.5", "from 0 to 1"),
        ("--set=a=nan", "from 0 to 1"),
    ],
)
def test_a_wrong_change_is_refused(three, option, message):
    assert message in lidpack("reach", three, option, status=2).stderr
    assert message in lidpack("reach", three, three, option, status=2).stderr


def test_the_label_the_history_and_an_export_tell_of_the_changes(three, tmp_path):
    options = "--mode", "high", "--off", "a", "--set", "c=0.5"
    found = report("info", three, *options)
    assert found["beam"] == "mode high with a off and c at 0.5"
    assert found["corrections"] == ["--off a", "--set c=0.5"]
    lidpack("export", three, *options, "-o", tmp_path / "beam.ies")
    assert report("info", tmp_path / "beam.ies")["corrections"] == found["corrections"]


def test_a_pair_is_changed_in_the_lamps_that_have_the_source(three, flood):
    assert report("reach", three, three, "--off", "b")["worst_glare"]["lx"] == 0
    result = lidpack("reach", flood, three, "--off", "b")
    assert "--off does not change this lamp" in result.stderr
    assert report("reach", flood, three, "--off", "b")["corrections"] == ["right: --off b"]


def test_a_change_does_not_hide_a_wrong_mode(three):
    options = "--rules", "r112-b-high", "--mode", "low", "--off", "a"
    (warning,) = report("check", three, *options, status=1)["warnings"]
    assert "low" in warning and "high" in warning


def test_a_rating_has_the_dead_source_in_both_beams(three, tmp_path):
    found = report("rate", three, "--by", "iihs", "--off", "b")
    (three / "modes.csv").write_text("source,low,high\na,0,1\nb,0,0\nc,0,1\n")
    expected = report("rate", three, "--by", "iihs")
    assert (found["low"], found["high"]) == (expected["low"], expected["high"])


def recorded(program, folder, *options):
    """The weights that a drive of three cycles ends with."""
    program(*options, "--frames", 3, "--record", folder / "shown.csv")
    return list(np.loadtxt(folder / "shown.csv", delimiter=",", skiprows=1, ndmin=2)[-1, 1:])


def drive(*arguments):
    return lidpack("drive", *arguments)


@pytest.mark.parametrize("program", [drive, lidview])
def test_neither_the_controller_nor_a_timeline_lights_a_dead_source(three, tmp_path, program):
    size = ("--size", "32x18") if program is lidview else ()
    controlled = "--adb", "--adb-signs", 0, "--off", "b"
    assert recorded(program, tmp_path, three, *size, *controlled) == [1, 0, 1]
    (tmp_path / "play.csv").write_text("time,a,b,c\n0,0.5,1,1\n")
    played = "--play", tmp_path / "play.csv", "--off", "b", "--set", "c=0"
    assert recorded(program, tmp_path, three, *size, *played) == [0.5, 0, 1]


def test_the_bending_light_does_not_light_a_dead_source(matrix_lamp, tmp_path):
    bend = "--adb", "--road", write_road(tmp_path / "bend.xodr", curvature=0.01), "--speed", 20
    far = report("info", matrix_lamp)["source_names"].index("far_12")
    assert recorded(drive, tmp_path, matrix_lamp, *bend)[far] > 0
    assert recorded(drive, tmp_path, matrix_lamp, *bend, "--off", "far_12")[far] == 0


def test_the_controllers_low_beam_does_not_undo_a_set_weight(three, tmp_path):
    assert recorded(drive, tmp_path, three, "--adb", "--set", "b=0.25") == [1, 0.25, 1]


@pytest.mark.parametrize(
    "options", ["-o a.h5", "-o a.ktx2", "-o a.fmu", "-o a --each source", "-o a.html --for web"]
)
def test_an_export_of_the_whole_lamp_refuses_a_dead_source(three, tmp_path, options):
    result = lidpack("export", three, "--off", "b", *options.split(), cwd=tmp_path, status=2)
    assert "--off" in result.stderr and list(tmp_path.glob("a*")) == []


def test_an_export_of_each_mode_has_the_changes(three, tmp_path):
    each_mode = "--each", "mode", "--format", "csv"
    lidpack("export", three, "--off", "b", *each_mode, "-o", tmp_path / "a")
    assert weights(tmp_path / "a/high.csv") == [1, 0, 1]


@pytest.fixture
def twins(tmp_path):
    """Two sources with the same light, so that either can stand in for the other."""
    folder = tmp_path / "twins"
    folder.mkdir()
    for name in "ab":
        write_matrix(folder / f"{name}.csv", steps(-5, 5, 1), steps(-5, 5, 1), lambda h, v: 100)
    (folder / "modes.csv").write_text("source,low\na,0.4\nb,0.4\n")
    return folder


def test_solving_for_a_target_makes_up_for_a_dead_source(twins, tmp_path):
    lidpack("solve", twins, "--target", twins, "--off", "a", "-o", tmp_path / "weights.csv")
    solved = np.loadtxt(tmp_path / "weights.csv", delimiter=",", skiprows=1, usecols=1)
    assert solved[0] == 0 and solved[1] == pytest.approx(0.8, abs=0.01)


def test_python_changes_sources_in_the_order_of_its_keywords(lid, three, twins):
    lamp = lid.open(three)
    assert list(lamp.beam("high", off="*", set={"a": 0.5}).weights) == [0.5, 0, 0]
    assert list(lamp.beam([0, 0, 1], set={"*": 0.5}, off=["a", "c"]).weights) == [0, 0.5, 0]
    assert [list(beam.weights) for beam in lid.beam_pair(lamp, lamp, off=["b"])] == 2 * [[0, 0, 0]]
    with pytest.raises(TypeError, match="'of'"):
        lamp.beam(of="a")
    lamp = lid.open(twins)
    assert list(lamp.solve(lamp.beam(), off="b").beam.weights) == pytest.approx([0.8, 0], abs=0.01)
