"""Saving and loading the viewer's whole set-up."""

import re
import shutil

import numpy as np
import pytest
from imager_lamps import Chip, write_frame
from PIL import Image
from support import ROOT, lidview, pick
from viewing import drive_log, from_above

MAP_ROW = 470
MAP_COLUMNS = {"a": 410, "b": 510, "c": 610}
LAMP_BUTTONS = {"left": (772, 425), "right": (820, 425), "both": (866, 425)}

# These would start a program, write a file, use the network, or read a second set-up.
REFUSED = {
    "controller", "controller-timeout", "output", "screenshot", "video", "log", "record",
    "save-setup", "listen", "send", "setup",
}


def all_options():
    """Each option's name, and the word that stands for its value."""
    rows = re.findall(r"^  (?:-o, )?--([a-z0-9-]+)(?: (\S+))?", lidview("--help-all").stdout, re.M)
    return {name: value for name, value in rows if name not in ("help", "help-all", "version")}


def lines_of(path):
    return [line for line in path.read_text().splitlines() if not line.startswith("#")]


def resaved(folder, lines, *options):
    (folder / "in.lidview").write_text("\n".join(lines))
    lidview("--setup", folder / "in.lidview", *options, "--save-setup", folder / "out.lidview")
    return lines_of(folder / "out.lidview")


def assert_setup_gives_the_picture(window, number=1):
    """From another folder. A locked exposure is rounded on the CPU and an adapting one on the GPU,
    so a pixel may differ by one level."""
    setup = window.saved("F5", f"setup-{number}.lidview")
    shown = np.asarray(Image.open(window.saved("p", f"lidview-{number}.png")))
    again = window.folder / "again.png"
    assert lidview("--setup", setup, "--screenshot", again, cwd="/").stderr == ""
    assert shown.max() > 50 and np.abs(shown - np.asarray(Image.open(again), int)).max() <= 1
    return setup


def test_every_option_is_read_from_a_set_up_or_refused_there(tmp_path):
    """An unknown option on the last line stops the run before any value is looked at."""
    options = all_options()
    path = tmp_path / "all.lidview"
    lines = [f"--{name} {'1' * bool(value)}" for name, value in options.items()]
    kept = [line for line in lines if line.split()[0][2:] not in REFUSED]
    path.write_text("\n".join([*kept, "--last"]))
    assert len(kept) > 100 and REFUSED < set(options)
    assert f":{len(kept) + 1}: unknown option" in lidview("--setup", path, status=2).stderr
    for name in REFUSED:
        path.write_text(f"\n--{name} {tmp_path}/made.png")
        message = lidview("--setup", path, status=2).stderr
        assert f"all.lidview:2: --{name} " in message and "a set-up may not" in message
    assert list(tmp_path.iterdir()) == [path]


def test_a_new_option_that_takes_a_text_must_be_judged_harmless_here():
    """Numbers and choices are safe. A text may be a command, or a path: if so, refuse the option in
    setup_hazard, or make sure that path_within knows it."""
    inputs = {
        "lamp", "compare", "traffic-lamp", "street-lamp", "weights", "frame", "dimming", "road",
        "drive", "play", "rules", "modes", "dark", "colours",
    }
    risky = r"FILE|FOLDER|DIR|PATH|COMMAND|PROGRAM|PORT|URL|OUT|OTHER|LAMP|\.[a-z]"
    assert {name for name, value in all_options().items() if re.search(risky, value)} == (
        inputs | REFUSED - {"controller-timeout"}
    )


def test_options_of_every_kind_are_saved_as_they_were_read(tmp_path, three):
    shutil.copy(ROOT / "samples/country_road.xodr", tmp_path)
    lines = [
        "--lamp three", "--lamp three", "--mode high", "--set a=0.5", "--off a*", "--set c=0.25",
        "--dimming 2.2", "--road country_road.xodr", "--speed 0", "--traffic oncoming", "--adb",
        "--adb-margin 1,0.2", "--mount 0.8,1.2", "--turn 0.1,-0.3", "--lamps right", "--size 16x16",
        "--eye 1,2.5,3", "--look -170,-5", "--fov 33.3", "--exposure-bias 1.5", "--eye-stops -0.37",
        "--pin 1,2,3", "--pin 4,5,6.001", "--start 0.1", "--run-up 0.04", "--paused", "--bare",
        "--rules r112-b-low", "--side right", "--scale 2", "--left-beam source=b",
    ]
    saved = resaved(tmp_path, lines)
    assert sorted(saved) == sorted(lines)
    assert [line for line in saved if line[:6] in ("--set ", "--off ")] == lines[3:6]


@pytest.mark.parametrize(
    "lines, options, gone",
    [
        (["--pin 1,1,1", "--pin 2,2,2"], "--pin 3,3,3", ("--pin 1", "--pin 2")),
        (["--source a", "--right-beam mode=low"], "--mode high", ("--source", "--right-beam")),
        (["--eye 1,1,1", "--view side"], "--view bird", ("--eye", "--view side")),
        (["--exposure-bias 1", "--eye-stops 1"], "--exposure 3", ("--exposure-", "--eye-")),
        (["--road gone.xodr", "--place 1,-1,5"], "--curve left", ("--road", "--place")),
    ],
)
def test_the_command_line_wins(tmp_path, three, lines, options, gone):
    saved = resaved(tmp_path, ["--lamp gone.lid", "size = 16", *lines], three, *options.split())
    assert {options, "--lamp three"} <= set(saved)
    assert [line for line in saved if line.startswith(gone)] == []


@pytest.mark.parametrize(
    "line, cause",
    [
        ("--wet 2", "--wet takes 0..1"),
        ("--wte 1", 'unknown option "wte"'),
        ("--bare --isolux", "--bare takes no value"),
        ("--mode", "--mode needs a value"),
        ("--mode fog", 'no mode "fog"'),
        ("--pin 1,2", "--pin takes X,Y,Z"),
        ("--weights gone.csv", "gone.csv: cannot open"),
        ("--left-beam source=d", 'no source "d"'),
        ("--play -", "standard input"),
    ],
)
def test_a_bad_line_is_named_with_its_cause(tmp_path, three, line, cause):
    path = tmp_path / "bad.lidview"
    path.write_text(f"# a review\r\n--lamp three\r\n--pin 1,1,1\r\n{line}\r\n")
    message = lidview("--setup", path, "--frames", 1, status=2).stderr
    assert f"{path}:4: " in message and cause in message


@pytest.mark.long
def test_the_window_saves_beams_aim_camera_exposure_weather_and_pins(open_window, three, flood):
    window = open_window(three, "--compare", flood, "--bare", "--wet", 0.5)
    window.click(MAP_COLUMNS["a"], MAP_ROW)
    window.click(*LAMP_BUTTONS["right"])
    window.click(MAP_COLUMNS["c"], MAP_ROW, button=3)
    window.xdotool("key", *"Right Down Prior plus i".split())
    window.drag((600, 100), (630, 90))
    window.xdotool("click", 4, "keydown", "e", "sleep", 0.2, "keyup", "e")
    window.click(600, 170, button=3)
    window.expect_title("own weights (right lamp: source c)")
    setup = assert_setup_gives_the_picture(window)
    assert {"--turn 0.1,-0.1", "--mount 0.7,1.4", "--exposure-bias 0.5"} < set(lines_of(setup))

    window.xdotool("key", *"1 c f t Tab".split())
    window.expect_title("mode low: wall, driver, lux")
    assert_setup_gives_the_picture(window, 2)

    (window.folder / "bad.lidview").write_text("--lamp three\n--mode fog\n")
    window.drop(window.folder / "bad.lidview")
    window.expect_message("bad.lidview:2: ")
    window.drop(setup)
    window.expect_title("own weights (right lamp: source c): road")
    loaded = window.saved("p", "lidview-3.png")
    assert np.array_equal(Image.open(loaded), Image.open(window.folder / "lidview-1.png"))


@pytest.mark.long
def test_a_paused_drive_keeps_its_time_and_its_eye(open_window, three):
    window = open_window(
        three, "--bare", "--traffic", "oncoming", "--adb", "--start", 3, "--paused", size="760x400"
    )
    window.xdotool("key", "--repeat", 10, "period")
    assert "--start 3.2" in lines_of(assert_setup_gives_the_picture(window))


def test_the_run_up_brings_the_controller_to_where_it_was(tmp_path, matrix_lamp):
    setup = tmp_path / "drive.lidview"
    options = ("--traffic", "oncoming", "--adb", "--adb-fade", "3,3", "--save-setup", setup)
    driven = drive_log(tmp_path, matrix_lamp, *options, "--start", 3, frames=20)
    loaded = drive_log(tmp_path, matrix_lamp, "--setup", setup)
    fresh = drive_log(tmp_path, matrix_lamp, "--setup", setup, "--run-up", 0)
    assert len(loaded) == 1 and str(loaded[0]) == str(driven[-1]) != str(fresh[0])


def test_a_dropped_frame_is_in_the_set_up(open_window, tmp_path):
    chip = Chip(64, 32)
    window = open_window(chip.write(tmp_path / "chip"), "--scene", "sphere", size="760x400")
    window.drop(write_frame(tmp_path / "corner.png", chip.corner_frame()))
    window.expect_message("shows corner.png")
    assert "--frame corner.png" in lines_of(assert_setup_gives_the_picture(window))


def test_the_map_switches_only_the_chosen_lamp_of_a_shared_file(open_window, three):
    def lamps_that_reach(setup, y_m):
        options = ("--setup", setup, *from_above(20, y_m, 1))
        return [
            pick(three, [(8, 8)], *options, "--lamps", side, size="17x17")[0]["lux"] > 0.1
            for side in ("left", "right")
        ]

    window = open_window(three, "--bare")
    window.click(MAP_COLUMNS["a"], MAP_ROW)
    window.click(*LAMP_BUTTONS["right"])
    window.click(MAP_COLUMNS["c"], MAP_ROW)
    setup = window.saved("F5", "setup-1.lidview")
    assert lamps_that_reach(setup, 3.5) == [True, False]  # a, on the left
    assert lamps_that_reach(setup, -3.5) == [False, True]
    window.click(*LAMP_BUTTONS["both"])
    window.click(MAP_COLUMNS["c"], MAP_ROW, button=3)
    window.expect_title("three, source c: road")
    window.xdotool("key", "F9")
    window.expect_title("three, own weights: road")
