"""Any run of the track test can be driven again, and watched."""

import csv
import json
import os
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
from loop import lamp_of
from support import BUILD, NO_DISPLAY, lidpack, lidview, report, steps, write_matrix
from viewing import screenshot

TRACK = ("--by", "fmvss108-adb")
EVEN_CD = 5000


@pytest.fixture(scope="module")
def even(tmp_path_factory):
    return lamp_of(tmp_path_factory.mktemp("even"), lambda h, v: EVEN_CD)


@pytest.fixture(scope="module")
def segments(tmp_path_factory):
    """In a folder whose name a shell would split. No segment is symmetric about H = 0."""
    folder = tmp_path_factory.mktemp("segments") / "Ann's lamp $1"
    folder.mkdir()
    for number, middle in enumerate(range(-21, 20, 8)):
        write_matrix(
            folder / f"s{number}.csv", steps(-30, 30, 1), steps(-8, 8, 4),
            lambda h, v: 100 + 30000 * (abs(h - middle) <= 4),
        )
    rows = "".join(f"s{number},0.01,1,0.8\n" for number in range(6))
    (folder / "modes.csv").write_text("source,low,high,far\n" + rows)
    return folder


def intervals_of(rated):
    return [interval for scenario in rated["scenarios"] for interval in scenario["intervals"]]


def in_shell(command):
    environment = {**NO_DISPLAY, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}
    return subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)


def expect_reproduced(failure):
    result = in_shell(failure["command"] + " --json")
    assert result.returncode == 1, result.stderr
    run = json.loads(result.stdout)["track_run"]
    [again] = [each for each in run["intervals"] if each["from_m"] == failure["from_m"]]
    assert {**again, "command": failure["command"]} == failure


@pytest.mark.parametrize(
    "options",
    [
        "--scenario 3 --camera-delay 0.7 --camera-noise 0.3 --camera-seed 5 --mount 0.8,1.2",
        "--scenario 8 --mirror-right --aim -1,0 --high far --off s0 --set s2*=0.9 --dimming 2"
        " --bits 6 --adb-oncoming 0:99 --adb-preceding 0:99 --photometer truck:rear:-2,0.7",
    ],
    ids=["camera", "lamp"],
)
def test_each_failures_command_gives_the_very_same_reading(segments, options):
    options = options.split()
    rated = report("rate", segments, *TRACK, "--runs", "middle", *options, status=1)
    failures = [each for each in intervals_of(rated) if each["verdict"] == "fail"]
    assert failures and all(
        (each["command"] is None) == (each["verdict"] == "pass") for each in intervals_of(rated)
    )
    for failure in failures:
        expect_reproduced(failure)


def test_the_command_carries_the_users_controller_and_both_lamps(segments, even):
    script = "import sys\nfor _ in sys.stdin: print('0.5,' * 6 + \"1\", flush=True)"
    controller = shlex.join([sys.executable, "-c", script])
    part = ("--scenario", 5, "--runs", "middle", "--controller", controller)
    expect_reproduced(intervals_of(report("rate", segments, even, *TRACK, *part, status=1))[0])


def test_a_controller_that_gives_no_weights_has_the_high_beam_as_in_the_rating(segments):
    controller = ("--controller", "while read -r line; do echo '{\"turn\": [1, 0]}'; done")
    part = ("--scenario", 5, "--runs", "middle", *controller)
    expect_reproduced(intervals_of(report("rate", segments, *TRACK, *part, status=1))[0])


def test_a_run_is_judged_by_the_rule_which_ignores_a_short_spike(lid, segments):
    def flash_once(asked):
        return [1.0 if round(asked["time_s"] * 50) == 120 else 0.01] * 6

    by_rule = lid.drive(segments, controller=flash_once, track_run=113)
    assert by_rule.passed and by_rule["over_limit_s"] == 0.02 and by_rule["judge"] == "track"
    assert by_rule["track_run"]["ignored_readings"] > 0
    assert not lid.drive(segments, controller=flash_once, track_run=113, judge="limits").passed


def test_darkness_is_a_failure_with_a_command_too(segments):
    part = ("--scenario", 5, "--runs", "middle", "--controller", "sed -u s/.*/0,0,0,0,0,0/")
    [scenario] = report("rate", segments, *TRACK, *part, status=1)["scenarios"]
    again = in_shell(scenario["below_low"]["command"])
    assert again.returncode == 1 and "rule: below the low beam" in again.stdout


@pytest.mark.filterwarnings("ignore:.*stray light")
def test_python_gives_a_command_only_for_beams_that_a_command_line_can_have(lid, segments):
    lamp = lid.open(segments, aim=(1, 0))
    part = {"scenario": 5, "runs": "middle", "camera_delay": 2}
    expect_reproduced(intervals_of(lamp.beam("far").rate("fmvss108-adb", **part))[0])
    in_memory = lamp.beam(np.full(6, 0.9))
    rated = in_memory.rate("fmvss108-adb", **part)
    failure = intervals_of(rated)[0]
    assert failure["command"] is None and "No command line gives these lamps" in rated.text
    again = lid.drive(in_memory, adb=True, camera_delay=2, track_run=failure["run"])
    assert again["track_run"]["intervals"][0]["worst_lx"] == failure["worst_lx"]


def test_a_run_keeps_its_number_and_every_report_gives_it(segments, tmp_path):
    """Scenario 5 has runs 109 to 135: nine for each fixture, with the middle one the fifth."""
    rate = ("rate", segments, *TRACK, "--scenario", 5, "--runs", "middle", "--camera-delay", 2)
    worst = intervals_of(report(*rate, "--report", tmp_path / "track.csv", status=1))
    numbers = {"car": 113, "truck": 122, "motorcycle": 131}
    assert [(each["run"], each["lane"]) for each in worst] == [
        (numbers[each["fixture"]], "left") for each in worst
    ]
    table = [row for row in csv.reader(open(tmp_path / "track.csv")) if row[:1] == ["5"]]
    assert [row[-3:] for row in table] == [
        ["left", str(each["run"]), each["command"] or ""] for each in worst
    ]
    text = lidpack(*rate, "--report", tmp_path / "track.pdf", status=1).stdout
    assert f"    {worst[0]['command']}\n" in text and "in the lane to our left" in text
    pdf = subprocess.check_output(["pdftotext", tmp_path / "track.pdf", "-"], text=True)
    assert re.sub(r"\s", "", worst[0]["command"]) in re.sub(r"\s", "", pdf)


def test_the_log_reads_the_fixtures_photometer_in_closed_form(even, tmp_path):
    """Run 113: a right curve of 230 m at 68.4 km/h, with lanes of 3.355 m, measured from 50 m."""
    outputs = ("--log", tmp_path / "log.csv", "--plot", tmp_path / "run.png")
    lidpack("drive", even, "--track-run", 113, "--photometer", "car:front:1,2", *outputs, status=1)
    log = np.genfromtxt(tmp_path / "log.csv", delimiter=",", names=True)
    speed_m_s, radius_m = 68.4 / 3.6, 230
    start_m = 2 * radius_m * np.arcsin((50 + 3.355) / (2 * radius_m)) + 1.5 * speed_m_s
    turn = np.maximum(start_m - speed_m_s * log["time_s"], 12) / radius_m

    def squared_m(left_m):
        ours_m, theirs_m = radius_m + left_m, radius_m + 3.355 - 1
        return ours_m**2 + theirs_m**2 - 2 * ours_m * theirs_m * np.cos(turn) + (2 - 0.65) ** 2

    assert log["distance_m"] == pytest.approx(np.sqrt(squared_m(0)), rel=1e-5)
    in_beam = log["distance_m"] > 21
    expected_lx = EVEN_CD / squared_m(0.7) + EVEN_CD / squared_m(-0.7)
    assert log["glare_lx"][in_beam] == pytest.approx(expected_lx[in_beam], rel=0.01)
    counts = (15 <= log["distance_m"]) & (log["distance_m"] <= 50)
    assert np.array_equal(~np.isnan(log["limit_lx"]), counts) and log["distance_m"][-1] < 15
    assert (tmp_path / "run.png").stat().st_size > 0


def test_a_recorded_run_plays_to_its_end_with_the_same_readings(segments, tmp_path):
    run = ("drive", segments, "--track-run", 60)
    driven = report(*run, "--adb", "--camera-delay", 1, "--record", tmp_path / "r.csv", status=1)
    played = report(*run, "--play", tmp_path / "r.csv", status=1)
    assert played["frames"] == driven["frames"]
    assert [each["worst_lx"] for each in played["track_run"]["intervals"]] == pytest.approx(
        [each["worst_lx"] for each in driven["track_run"]["intervals"]], rel=1e-5
    )


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--track-run 217", "from 1 to 216"),
        ("--track-run 1 --traffic oncoming", "takes no --traffic"),
        ("--track-run 1 --pitch 1", "takes no --pitch"),
        ("--photometer car:front:0,1", "only for --track-run"),
    ],
)
def test_a_run_refuses_what_would_change_it(even, options, cause):
    assert cause in lidpack("drive", even, *options.split(), status=2).stderr


def test_a_part_of_a_run_is_not_judged_by_the_rule(even):
    part = lidpack("drive", even, "--track-run", 5, "--frames", 5, "--json")
    assert "only a part of run 5" in part.stderr
    assert json.loads(part.stdout)["track_run"]["intervals"] == []


def test_lidview_logs_the_same_run_and_saves_it_in_a_set_up(segments, tmp_path):
    run = (segments, "--track-run", 200, "--adb", "--photometer", "truck:rear:1,1", "--start", 4)
    lidpack("drive", *run, "--frames", 3, "--log", tmp_path / "drive.csv")
    shown = ("--show-boxes", "--show-photometers", "--size", 16)
    lidview(*run, *shown, "--save-setup", tmp_path / "run.setup")
    assert "show-boxes" in (tmp_path / "run.setup").read_text()
    lidview("--setup", tmp_path / "run.setup", "--frames", 3, "--log", tmp_path / "view.csv")
    driven, viewed = (
        np.genfromtxt(tmp_path / name, delimiter=",", names=True)
        for name in ("drive.csv", "view.csv")
    )
    assert viewed["worst_lx"] == pytest.approx(driven["worst_lx"]) and driven["worst_lx"].min() > 0


def test_the_marks_stand_where_the_camera_and_the_photometer_are(even, tmp_path):
    """Run 5 at 7 s, from the camera's own place, in a picture with no room for labels."""
    view = ("--track-run", 5, "--start", 7, "--eye", "0,0,0.65", "--look", "0,0", "--fov", 12)
    speed_m_s = (96.6 + 112.7) / 2 / 3.6
    ahead_m = 220 + 3.355 + (1.5 - 7) * speed_m_s
    focal_px = 64 / np.tan(np.radians(6))
    plain = screenshot(tmp_path, even, *view, size="128x64")

    def marked_columns(*options):
        changed = np.abs(screenshot(tmp_path, even, *view, *options, size="128x64") - plain) > 30
        return np.flatnonzero(changed.any(axis=(0, 2))) + 0.5

    photometer_px = 64 - focal_px * (3.355 - 0.4) / ahead_m
    assert marked_columns("--show-photometers").mean() == pytest.approx(photometer_px, abs=1)
    box = marked_columns("--show-boxes")
    assert (box[0] + box[-1]) / 2 == pytest.approx(64 - focal_px * 3.355 / ahead_m, abs=2)
    assert box[-1] - box[0] == pytest.approx(focal_px * 2 / ahead_m, abs=5)
