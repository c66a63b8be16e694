"""`--drive -`: poses from another simulator, as they come."""

import csv
import os
import subprocess
import sys

import numpy as np
import pytest
from loop import lamp_of, spot_at
from support import BUILD, INSTRUMENTED, ROOT, lidpack, lidview

HEADER = "time_s,name,x_m,y_m,heading_deg\n"


@pytest.fixture(scope="module")
def segments(tmp_path_factory):
    shapes = [spot_at(middle, 2, stray_cd=20) for middle in range(-11, 12, 2)]
    folder = lamp_of(tmp_path_factory.mktemp("segments"), *shapes)
    lidpack("pack", folder, "-o", folder.with_suffix(".lid"))
    return folder.with_suffix(".lid")


def on_curve(along_m, left_m, radius_m=200):
    turn = along_m / radius_m
    return (radius_m - left_m) * np.sin(turn), radius_m - (radius_m - left_m) * np.cos(turn), turn


def frames_on_a_curve(step_s, has_heading=True):
    """A car meets us, a second comes late and leaves early, and a third is parked."""
    frames = []
    for time_s in np.arange(0, 4.001, step_s):
        users = [("us", 15 * time_s + time_s**2, 0, 0), ("car", 120 - 20 * time_s, 3.5, 180)]
        users += [("brief", 60 + 18 * time_s, 0, 0)] * bool(1 <= time_s <= 2.5)
        users += [("parked", 90, -4, 0)] * bool(time_s == 0)
        rows = ""
        for name, along_m, left_m, turn_deg in users:
            x, y, turn = on_curve(along_m, left_m)
            heading = f",{np.degrees(turn) + turn_deg:.5f}" * has_heading
            rows += f"{time_s:.3f},{name},{x:.4f},{y:.4f}{heading}\n"
        frames.append(rows)
    return frames


def log_of_file(lamp, folder, text, *options):
    (folder / "poses.csv").write_text(text)
    command = [BUILD / "bin/lidpack", "drive", lamp, "--drive", folder / "poses.csv", *options]
    assert subprocess.run([*command, "--log", folder / "file.csv"]).returncode in (0, 1)
    return (folder / "file.csv").read_text()


def start_drive(lamp, *options):
    command = [BUILD / "bin/lidpack", "drive", lamp, "--drive", "-", *options]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(command, text=True, **pipes)


@pytest.mark.parametrize(
    "step_s, has_heading, options",
    [
        (0.02, True, []),
        (0.005, True, ["--camera-delay", "0.3", "--camera-rate", "10"]),
        (0.25, True, ["--start", "0.5"]),
        (0.02, False, []),
    ],
)
def test_piped_poses_give_the_log_of_the_file(segments, tmp_path, step_s, has_heading, options):
    header = HEADER if has_heading else HEADER.replace(",heading_deg", "")
    text = header + "".join(frames_on_a_curve(step_s, has_heading))
    expected = log_of_file(segments, tmp_path, text, "--adb", *options)
    drive = start_drive(segments, "--adb", *options, "--log", tmp_path / "piped.csv")
    assert "input" not in drive.communicate(text)[1]
    assert (tmp_path / "piped.csv").read_text() == expected
    assert len({row["kept_flux"] for row in csv.DictReader(expected.splitlines())}) > 5


@pytest.mark.parametrize("ending", ["\n", ""], ids=["empty line", "silence"])
def test_each_cycles_row_is_written_before_the_next_poses_are_asked_for(segments, tmp_path, ending):
    frames = frames_on_a_curve(0.02)[:140]
    expected = log_of_file(segments, tmp_path, HEADER + "".join(frames)).splitlines(True)
    with start_drive(segments, "--log", "/dev/stdout") as drive:
        rows = []
        for number, frame in enumerate(frames):
            drive.stdin.write(HEADER * (number == 0) + frame + ending)
            drive.stdin.flush()
            rows += [drive.stdout.readline() for _ in range(1 + (number == 0))]
        drive.communicate()
    assert rows == expected


@pytest.mark.parametrize(
    "row, message",
    [
        ("0.1,car,100,3.5,180\n", ":25: this row for 0.1 s is late: the drive is at 0.20 s"),
        ("0.24,us,far,0,0\n", ':25: x_m must be a number, not "far"'),
        ("11,car,100,3.5,180\n", ':25: our vehicle "us" has had no row since 0.22 s'),
    ],
)
def test_a_bad_or_late_row_ends_the_run_and_the_log_so_far_is_kept(flood, tmp_path, row, message):
    good = "".join(f"{k / 50},us,{k / 5},0,0\n{k / 50},car,100,3.5,180\n" for k in range(11))
    text = HEADER + good + "0.22,us,2.2,0,0\n" + row
    log = tmp_path / "log.csv"
    result = lidpack("drive", flood, "--drive", "-", "--log", log, input=text, status=2)
    assert "(standard input)" + message in result.stderr
    assert len(log.read_text().splitlines()) in (12, 13)


@pytest.mark.skipif(INSTRUMENTED, reason="the sanitizers hold freed memory back")
def test_memory_does_not_grow_with_the_drive_or_with_the_cars_that_came_and_went(dark):
    def peak_kb(cycles):
        rows = (
            f"{k / 50},us,{min(k, 2000) / 5},0,0\n{k / 50},car {k // 10},-50,3.5,180\n"
            for k in range(cycles)
        )
        result = subprocess.run(
            ["/usr/bin/time", "-f", "%M", BUILD / "bin/lidpack", "drive", dark, "--drive", "-"],
            input=HEADER + "".join(rows), text=True, capture_output=True,
        )
        assert f"{cycles / 50:.2f} s" in result.stdout, result.stderr
        return int(result.stderr.split()[-1])

    assert peak_kb(50_000) < peak_kb(5_000) + 1000


def test_the_sample_simulator_hears_its_glare(flood, dark):
    def last_words(lamp):
        environment = {**os.environ, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}
        command = [sys.executable, ROOT / "samples/lead.py", lamp]
        return subprocess.check_output(command, text=True, env=environment).splitlines()[-1]

    assert "at 25.0 m/s" in last_words(dark)
    assert float(last_words(flood).split()[-2]) < 20


@pytest.mark.long
def test_lidview_follows_the_pipe_to_its_end(segments, tmp_path):
    text = HEADER + "".join(frames_on_a_curve(0.02)[:4])
    logs = {name: tmp_path / f"{name}.csv" for name in ("piped", "file")}
    options = "--adb", "--size", "64x36", "--video", tmp_path / "film.mp4"
    lidview(segments, "--drive", "-", *options, "--log", logs["piped"], input=text)
    (tmp_path / "poses.csv").write_text(text)
    lidview(segments, "--drive", tmp_path / "poses.csv", *options, "--log", logs["file"])
    assert logs["piped"].read_text() == logs["file"].read_text()
    assert len(logs["piped"].read_text().splitlines()) == 5


def test_a_scenario_gets_the_advice_to_play_it_first(flood, tmp_path):
    text = '<?xml version="1.0"?>\n<OpenSCENARIO>\n</OpenSCENARIO>\n'
    (tmp_path / "cut-in.xosc").write_text(text)
    for path in (tmp_path / "cut-in.xosc", "-"):
        result = lidpack("drive", flood, "--drive", path, input=text, status=2)
        assert "esmini --osc" in result.stderr


def test_a_slip_in_our_first_name_does_not_stop_us_in_silence(dark):
    text = HEADER + "0,Us,0,0,0\n0.1,us,2,0,0\n0.2,us,4,0,0\n"
    assert '"Us" has a single row' in lidpack("drive", dark, "--drive", "-", input=text).stderr


def test_only_one_option_reads_standard_input(flood):
    result = lidpack("drive", flood, "--drive", "-", "--play", "-", input="", status=2)
    assert "standard input" in result.stderr
