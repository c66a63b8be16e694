"""lidpack drive, the camera, and the user's own controller."""

import json
import socket
import struct
import subprocess
import sys

import numpy as np
import pytest
from driving import write_road
from loop import STANDING_AT_250_M, drive, lamp_of, recorded, spot_at
from PIL import Image
from support import BUILD, LAMP_PLACES, ROOT, closed_form_lux, lidpack, lidview, report

MEETING = ("--traffic", "oncoming", "--start", 3)  # the other driver's eyes are 100 m ahead


def seen(folder, lamp, *options, frames=1, **how):
    """What the camera tells a controller that keeps the lamp dark, cycle by cycle."""
    spy = f'while read -r line; do echo "$line" >> {folder}/seen.json; echo 0; done'
    (folder / "seen.json").unlink(missing_ok=True)
    drive(folder, lamp, *options, "--controller", spy, frames=frames, **how)
    return [json.loads(line) for line in (folder / "seen.json").read_text().splitlines()]


def box_of(cycle):
    return np.array(
        [cycle["objects"][0][key] for key in ("left", "right", "bottom", "top", "range_m")]
    )


def test_the_worst_photometer_behind_a_car_is_its_brightest_mirror(lopsided_lamp, tmp_path):
    (row,) = drive(tmp_path, lopsided_lamp, "--traffic", "preceding", "--start", 7.5, status=1)
    places = [(30, 0.35, 1.1), (30.6, 0.9, 0.9), (30.6, -0.9, 0.9), (30.5, 0, 1.2)]
    lux = [closed_form_lux(place) for place in places]
    assert row["glare_lx"] == pytest.approx(lux[0], rel=0.01) and row["worst_lx"] == pytest.approx(
        max(lux), rel=0.01
    )
    assert (row["worst_place"], row["worst_limit_lx"], row["worst_vehicle"]) == (
        np.argmax(lux),
        18.9,
        -1,
    )


def test_it_writes_the_log_and_the_record_of_lidview(matrix_lamp, tmp_path):
    options = (
        "--adb", "--traffic", "mixed", "--start", 3.5, "--frames", 6, "--pitch", 0.2,
        "--camera-noise", 0.1, "--bits", 8,
    )

    def outputs(name):
        return ("--log", tmp_path / f"{name}.log", "--record", tmp_path / f"{name}.csv")

    lidpack("drive", matrix_lamp, *options, *outputs("drive"))
    lidview(matrix_lamp, *options, *outputs("view"), "--size", "16x16")
    assert (tmp_path / "drive.csv").read_text() == (tmp_path / "view.csv").read_text()
    driven, viewed = (
        np.loadtxt(tmp_path / f"{name}.log", delimiter=",", skiprows=1)
        for name in ("drive", "view")
    )
    assert driven.shape == (6, 16) and driven == pytest.approx(viewed, rel=1e-4)


def test_the_report_and_the_exit_status_tell_of_a_broken_limit(flood, tmp_path):
    """20,000 cd pass 0.6 lx all the way, and give 3 lx up to 81.6 m."""
    result = report(
        "drive", flood, *MEETING, "--frames", 10, "--plot", tmp_path / "drive.png", status=1
    )
    assert (result["verdict"], result["over_limit_s"], result["travelled_m"]) == (
        "fail",
        0.2,
        pytest.approx(4.5),
    )
    assert (
        result["worst"]["lx"]
        == pytest.approx(20000 / result["worst"]["distance_m"] ** 2, rel=0.005)
        and result["worst"]["time_s"] == 3.18
    )
    assert result["reach_m"]["mean"] == pytest.approx(np.sqrt(20000 / 3), rel=0.005)
    red, _, blue = np.moveaxis(
        np.asarray(Image.open(tmp_path / "drive.png").convert("RGB"), int), -1, 0
    )
    assert (red - blue > 150).sum() > 200 and (blue - red > 120).sum() > 2000
    assert report("drive", flood, "--frames", 10)["worst"] is None


def test_without_frames_it_runs_to_the_end_of_the_route(flood, tmp_path):
    assert report("drive", flood, "--road", write_road(tmp_path / "road.xodr"), "--speed", 20)[
        "duration_s"
    ] == pytest.approx(20, abs=0.05)


def test_the_ideal_camera_gives_the_box_round_the_car(flood, tmp_path):
    (cycle,) = seen(tmp_path, flood, *MEETING)
    near_m, far_m = 97.9, 102.2
    expected = np.degrees(
        [
            -np.arctan(4.4 / near_m),
            -np.arctan(2.6 / far_m),
            -np.arctan(0.65 / near_m),
            np.arctan(0.85 / near_m),
        ]
    )
    assert box_of(cycle) == pytest.approx([*expected, np.hypot(near_m, 2.6)], abs=0.002)
    car = cycle["objects"][0]
    assert (car["kind"], car["oncoming"]) == ("car", True) and car["range_rate"] == pytest.approx(
        -50, abs=0.1
    )
    assert car["h_rate"] == pytest.approx(-np.degrees(50 * 3.5 / 100**2), rel=0.05)
    assert [lamp["left_m"] for lamp in cycle["lamps"]] == [0.7, -0.7]


def test_delay_and_rate_give_an_older_frame(flood, tmp_path):
    cycles = seen(tmp_path, flood, *MEETING, "--camera-delay", 0.1, "--camera-rate", 10, frames=7)
    assert [cycle["seen_s"] for cycle in cycles] == [2.9] * 5 + [3] * 2
    assert [box_of(cycle)[4] for cycle in cycles[4:6]] == pytest.approx([102.93, 97.93], abs=0.02)


@pytest.mark.parametrize(
    "options, count",
    [
        ("--camera-range 90", 0),
        ("--camera-range 100", 1),
        ("--camera-fov 2,20", 0),
        ("--camera-fov 4,20", 1),
    ],
)
def test_it_sees_only_within_its_range_and_field(flood, tmp_path, options, count):
    assert len(seen(tmp_path, flood, *MEETING, *options.split())[0]["objects"]) == count


def test_error_and_noise_move_the_box_and_the_seed_repeats_them(flood, tmp_path):
    true = box_of(seen(tmp_path, flood, *STANDING_AT_250_M)[0])
    noisy = ("--camera-error", "0.5,-0.2", "--camera-noise", 0.1, "--camera-range-noise", 0.05)

    def boxes(seed, frames):
        return np.array(
            [
                box_of(c)
                for c in seen(
                    tmp_path, flood, *STANDING_AT_250_M, *noisy, "--camera-seed", seed,
                    frames=frames,
                )
            ]
        )

    first = boxes(1, 300)
    assert (first - true).mean(axis=0)[:4] == pytest.approx([0.5, 0.5, -0.2, -0.2], abs=0.02)
    assert first.std(axis=0) == pytest.approx([0.1] * 4 + [0.05 * true[4]], rel=0.15)
    assert (boxes(1, 3) == first[:3]).all() and (boxes(2, 3) != first[:3]).all()


@pytest.mark.parametrize("program", ["lidview", "lidpack drive"])
def test_a_controllers_weights_light_the_road(lopsided_lamp, tmp_path, program):
    command = [
        *program.split()[1:], lopsided_lamp, *MEETING, "--frames", 2, "--log", tmp_path / "log.csv",
    ]
    answers = ("--controller", "while read -r line; do echo '[0.01, 0.04]'; done")
    lidview(*command, *answers, "--size", "16x16") if program == "lidview" else lidpack(
        *command, *answers
    )
    each_side = [closed_form_lux([99, 3.15, 1.1], places=[place]) for place in LAMP_PLACES]
    assert np.genfromtxt(tmp_path / "log.csv", delimiter=",", names=True)["glare_lx"][
        1
    ] == pytest.approx(np.dot([0.01, 0.04], each_side), rel=0.01)


@pytest.mark.parametrize(
    "command, cause",
    [
        ("read -r line; echo 1; read -r line; exit 3", "at 0.02 s, in cycle 2, the controller"),
        ("read -r line; exit 3", "ended with exit status 3"),
        ("no-such-program", "the shell did not find it"),
        ("kill -9 $$", "killed by signal 9"),
        ("sleep 60", "no whole line within 0.2 s"),
        ("read -r line; printf 1; sleep 60", "no whole line"),
        ("read -r line; echo hello", 'gave "hello" as weight 1'),
        ("read -r line; echo 1,nan", 'gave "nan" as weight 2'),
        ("read -r line; echo 1.5", "from 0 to 1"),
        ("read -r line; echo 1 1 1", "gave 3 weights"),
        ("read -r line; echo", "gave 0 weights"),
        ("exec yes 1", "more than one line"),
    ],
)
def test_a_controller_that_dies_hangs_or_talks_nonsense_is_an_error(flood, command, cause):
    timeout = ("--controller-timeout", 0.2 if "sleep" in command else 60)
    assert (
        cause
        in lidpack("drive", flood, "--controller", command, *timeout, status=2, timeout=30).stderr
    )


def test_the_sample_controller_spares_the_traffic_and_keeps_some_high_beam(matrix_lamp, tmp_path):
    sample = f"{sys.executable} {ROOT}/samples/controller.py"
    log = drive(
        tmp_path, matrix_lamp, "--traffic", "mixed", "--controller", sample,
        "--record", tmp_path / "r.csv", frames=250,
    )
    far_row = recorded(tmp_path / "r.csv")[1][:, 58:84]
    assert (log["worst_lx"] > 0).all() and (far_row > 0).sum(axis=1).min() >= 3


def test_a_control_unit_gets_the_objects_and_closes_the_loop(tmp_path):
    lamp = lamp_of(tmp_path, spot_at(20))
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as unit:
        unit.bind(("127.0.0.1", 0))
        unit.settimeout(60)
        command = [
            BUILD / "bin/lidpack", "drive", lamp, *MEETING, "--bare", "--frames", 40,
            "--send", unit.getsockname()[1], "--listen", 0, "--record", tmp_path / "r.csv",
        ]
        with subprocess.Popen(
            list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        ) as run:
            port = int(run.stderr.readline().rsplit(":", 1)[1])
            first = unit.recv(9999)
            second = unit.recv(
                9999
            )  # by now the first row is recorded, which a quick answer could overtake
            unit.sendto(
                struct.pack("<4sBBBBIIIf", b"LIDW", 1, 3, 4, 0, 1, 0, 1, 0.25), ("127.0.0.1", port)
            )
            run.communicate(timeout=60)
    assert (
        struct.unpack_from("<4sHHIfdd", first) == (b"LIDO", 1, 1, 0, 0, 3, 3)
        and len(first) == 32 + 40
    )
    assert struct.unpack_from("<Ifd", second, 8) == (1, 0, 3.02)
    number, kind, is_oncoming, *box = struct.unpack_from("<iHH5f", first, 32)
    assert (number, kind, is_oncoming) == (0, 0, 1) and box == pytest.approx(
        box_of(seen(tmp_path, lamp, *MEETING)[0]), abs=1e-4
    )
    assert recorded(tmp_path / "r.csv")[1][:, 0].tolist() == [1, 0.25]


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--camera-delay 0.1", "only for a controller"),
        ("--adb-lead 1", "only for --adb"),
        ("--adb --controller true", "takes no"),
        ("--controller-timeout 1", "only for --controller"),
        ("--adb --low town", 'no mode "town"'),
        ("--adb --adb-oncoming 5:1", "rise from 0 m"),
        ("--adb --adb-preceding fast", "METRES:LX"),
        ("--send example:1", "in numbers"),
        ("--plot drive.txt", "must end in"),
        ("--age 50", "--log"),
        ("--log a.csv --record a.csv", "two outputs"),
    ],
)
def test_an_unclear_drive_is_refused(flood, tmp_path, options, cause):
    assert cause in lidpack("drive", flood, *options.split(), status=2, cwd=tmp_path).stderr
