"""Weights over time, traffic, the glare-free high beam and solve."""

import json
import socket
import struct
import subprocess
import sys
import time

import h5py
import numpy as np
import pytest
from PIL import Image
from support import (
    BUILD, LAMP_PLACES, NO_DISPLAY, ROOT, angles_of, closed_form_lux, lidpack, lidview, pick, probe,
    report, steps, write_matrix,
)

TINY = ("--size", "32x32", "--bare", "--combiner", "cpu")
ON_THE_WALL = ("--scene", "wall", "--size", "64x36", "--pick", "32,14")


def table(path):
    return np.atleast_1d(np.genfromtxt(path, delimiter=",", names=True))


def rows_of(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def oncoming_limit_lx(distance_m):
    """FMVSS 108."""
    return np.select([distance_m < 30, distance_m < 60, distance_m < 120], [3.1, 1.8, 0.6], 0.3)


def meet_a_car(lamp, folder, *options, status=0):
    result = lidpack(
        "drive", lamp, "--bare", "--traffic", "oncoming", "--frames", 238,
        "--log", folder / "log.csv", *options, status=status,
    )
    log = table(folder / "log.csv")
    judged = log[(log["distance_m"] >= 15) & (log["distance_m"] <= 220)]
    assert judged["distance_m"].min() < 16.1 and judged["distance_m"].max() > 218.9
    return judged["glare_lx"] / oncoming_limit_lx(judged["distance_m"]), result.stderr


def weights_file(path, lamp, weights):
    names = report("info", lamp)["source_names"]
    path.write_text(
        "source,weight\n"
        + "".join(f"{name},{weight:.6f}\n" for name, weight in zip(names, weights))
    )
    return path


def lux_of_each_side(point):
    return [closed_form_lux(point["position"], point["normal"], [place]) for place in LAMP_PLACES]


def test_the_logged_glare_is_the_closed_form_at_the_other_drivers_eyes(lopsided_lamp, tmp_path):
    lidview(
        lopsided_lamp, *TINY, "--traffic", "oncoming", "--start", 3, "--frames", 2,
        "--log", tmp_path / "log.csv",
    )
    log = table(tmp_path / "log.csv")
    assert log["time_s"] == pytest.approx([3, 3.02])
    assert log["distance_m"] == pytest.approx([100, 99], abs=0.1)
    assert log["glare_lx"] == pytest.approx(
        [closed_form_lux([x, 3.1, 1.1]) for x in (100, 99)], rel=0.01
    )


@pytest.mark.parametrize(
    "lamp, options",
    [
        ("matrix_lamp", ()),
        ("pixel_lamp", ()),
        ("matrix_lamp", ("--curve", "right", "--pitch", 0.15, "--bits", 6)),
    ],
)
@pytest.mark.long
def test_adb_keeps_glare_under_the_limits_from_220_to_15_m(request, tmp_path, lamp, options):
    over_limit, messages = meet_a_car(request.getfixturevalue(lamp), tmp_path, "--adb", *options)
    assert over_limit.max() < 1 and ("--curve" in options or "stray light" not in messages)


@pytest.mark.long
def test_without_adb_the_high_beam_breaks_the_limits(matrix_lamp, tmp_path):
    assert meet_a_car(matrix_lamp, tmp_path, "--mode", "high", status=1)[0].max() > 5


@pytest.mark.long
def test_adb_does_not_flicker(matrix_lamp, tmp_path):
    meet_a_car(matrix_lamp, tmp_path, "--adb", "--record", tmp_path / "weights.csv")
    changes = np.diff(rows_of(tmp_path / "weights.csv")[:, 1:], axis=0)
    assert changes.min() < -0.01 and np.abs(changes).max() <= 0.25 + 1e-6
    # As the car goes by, a source goes down once and up once.
    assert np.abs(changes).sum(axis=0).max() < 2.2


@pytest.mark.parametrize("lamp", ["matrix_lamp", "small_pixel_lamp"])
@pytest.mark.parametrize("distance_m", [200, 60, 20])
def test_adb_keeps_four_fifths_of_the_flux_more_than_3_degrees_from_the_car(
    request, tmp_path, lamp, distance_m
):
    assert kept_flux(request.getfixturevalue(lamp), distance_m, tmp_path) >= 0.8


def kept_flux(lamp, distance_m, folder):
    h, v = np.meshgrid(steps(-30, 30, 0.5), steps(-8, 8, 0.5))
    car = np.array(
        [
            [distance_m + ahead, 3.5 + left, up]
            for ahead in (-2.1, 2.3)
            for left in (-0.9, 0.9)
            for up in (0, 1.45)
        ]
    )
    car_h, car_v = angles_of(car - LAMP_PLACES[0])
    away = (
        np.hypot(h - np.clip(h, car_h.min(), car_h.max()), v - np.clip(v, car_v.min(), car_v.max()))
        > 3
    )
    flux = []
    for traffic in ("oncoming", "none"):
        lidpack(
            "drive", lamp, "--bare", "--adb", "--traffic", traffic,
            "--start", (250 - distance_m) / 50, "--frames", 1, "--record", folder / "r.csv",
        )
        weights = weights_file(folder / "w.csv", lamp, rows_of(folder / "r.csv")[0, 1:])
        flux.append(probe(lamp, zip(h[away], v[away]), "--weights", weights).sum())
    return flux[0] / flux[1]


def test_adb_says_when_stray_light_leaves_it_no_road(tmp_path):
    (tmp_path / "hazy").mkdir()
    for middle in range(-12, 13, 3):

        def segment(h, v):
            return 3000 + 30000 * (abs(h - middle) < 1.5)

        write_matrix(tmp_path / f"hazy/s{middle + 12}.csv", steps(-15, 15, 0.5), [-3, 3], segment)
    result = lidview(
        tmp_path / "hazy", *TINY, "--adb", "--traffic", "oncoming", "--start", 3, "--frames", 1
    )
    assert "stray light" in result.stderr and "--low" in result.stderr
    (tmp_path / "hazy/modes.csv").write_text(
        "source,low\n" + "".join(f"s{number},0.001\n" for number in range(0, 25, 3))
    )
    said = lidpack(
        "drive", tmp_path / "hazy", "--bare", "--adb", "--traffic", "oncoming", "--start", 3,
        "--frames", 1,
    ).stderr
    assert "stray light" in said and "--low" not in said


def test_adb_says_why_it_switches_a_single_beam_off():
    said = lidpack(
        "drive", ROOT / "samples/low_beam.csv", "--adb", "--traffic", "preceding", "--frames", 1
    ).stderr
    assert 'no segments and no mode "low"' in said and "stray light" not in said


def test_pixels_as_small_as_the_grids_cells_cost_no_flux_away_from_the_car(tmp_path):
    """So it is in a fine module that shares its grid with a wide beam. These pixels have no stray
    light at all."""
    h, v = steps(-2, 4, 0.1), steps(-0.5, 1.5, 0.1)
    with h5py.File(tmp_path / "pixels.h5", "w") as lab:
        lab["cd"], lab["h"], lab["v"] = (
            40000 * np.eye(len(v) * len(h), dtype="f4").reshape(-1, len(v), len(h)),
            h,
            v,
        )
    names = ("--dataset", "cd", "--h-dataset", "h", "--v-dataset", "v")
    drive = report(
        "drive", tmp_path / "pixels.h5", *names, "--bare", "--adb", "--traffic", "oncoming",
        "--start", 2, "--frames", 25,
    )
    assert drive["kept_flux"]["least"] == pytest.approx(1, abs=1e-3) and drive["worst"]["lx"] < 0.01


@pytest.mark.long
def test_adb_bends_the_beam_into_the_curve(matrix_lamp, tmp_path):
    middle_deg = {}
    h = steps(-25, 25, 0.5)
    for curve in ("left", "straight", "right"):
        lidpack(
            "drive", matrix_lamp, "--bare", "--adb", "--curve", curve, "--frames", 1,
            "--record", tmp_path / "r.csv",
        )
        weights = weights_file(tmp_path / "w.csv", matrix_lamp, rows_of(tmp_path / "r.csv")[0, 1:])
        middle_deg[curve] = np.average(
            h, weights=probe(matrix_lamp, [(angle, 1) for angle in h], "--weights", weights)
        )
    assert middle_deg["left"] + 3 < middle_deg["straight"] < middle_deg["right"] - 3


@pytest.mark.parametrize(
    "frames, weights", [(1, (1, 1)), (2, (1, 1)), (3, (0, 0.8)), (5, (0.8, 0)), (9, (0.8, 0))]
)
@pytest.mark.parametrize("through_a_pipe", [False, True])
def test_each_row_holds_until_the_next_and_the_sides_are_independent(
    lopsided_lamp, tmp_path, frames, weights, through_a_pipe
):
    rows = "time,left,right\n0,1,1\n0.04,0,0.8\n0.07,0.8,0\n"
    (tmp_path / "rows.csv").write_text(rows)
    play = "-" if through_a_pipe else tmp_path / "rows.csv"
    point = json.loads(
        lidview(lopsided_lamp, *ON_THE_WALL, "--play", play, "--frames", frames, input=rows).stdout
    )
    assert point["lux"] == pytest.approx(np.dot(weights, lux_of_each_side(point)), rel=0.005)


def test_weights_are_rounded_to_the_bit_depth_and_then_dimmed(lopsided_lamp):
    options = ("--play", "-", "--bits", 3, "--dimming", 2.2)
    point = json.loads(
        lidview(lopsided_lamp, *ON_THE_WALL, *options, input="time,w\n0,0.4\n").stdout
    )
    assert point["lux"] == pytest.approx((3 / 7) ** 2.2 * sum(lux_of_each_side(point)), rel=0.005)


def test_a_drive_repeats_exactly_and_its_recording_plays_the_same_light(matrix_lamp, tmp_path):
    drive = ("--size", "160x90", "--traffic", "mixed", "--start", 0, "--pitch", 0.3, "--frames", 3)
    for name, control in [
        ("a", ("--adb", "--record", tmp_path / "r.csv")),
        ("b", ("--adb",)),
        ("c", ("--play", tmp_path / "r.csv")),
    ]:
        lidview(matrix_lamp, *drive, *control, "--screenshot", tmp_path / f"{name}%02d.png")
    film = {
        name: np.array(
            [np.asarray(Image.open(tmp_path / f"{name}{n:02d}.png"), int) for n in (1, 2, 3)]
        )
        for name in "abc"
    }
    assert np.abs(film["a"][0] - film["a"][2]).max() > 20
    assert np.array_equal(film["a"], film["b"]) and np.abs(film["a"] - film["c"]).max() <= 1


@pytest.mark.parametrize(
    "header, row", [("b.csv,a.csv", "0,1"), ("right b,right a,left b,left a", "0,1,0,1")]
)
def test_played_columns_find_their_sources_by_name_in_either_lamp(tmp_path, header, row):
    for name, columns, values in [("left", "a,b", "1000,9000"), ("right", "b,a", "9000,1000")]:
        (tmp_path / f"{name}.csv").write_text(
            f"H,V,{columns}\n" + "".join(f"{h},{v},{values}\n" for h in (-30, 30) for v in (-9, 9))
        )
    (tmp_path / "play.csv").write_text(f"time,{header}\n0,{row}\n")
    [seen] = pick(
        tmp_path / "left.csv", [(160, 90)], tmp_path / "right.csv", "--scene", "wall",
        "--view", "wall", "--play", tmp_path / "play.csv",
    )
    assert seen["lux"] == pytest.approx(
        closed_form_lux(seen["position"], (-1, 0, 0), shape=lambda h, v: 1000), rel=0.02
    )


@pytest.mark.parametrize("option", ["--log", "--record"])
def test_a_log_that_cannot_be_written_is_refused_before_the_run(lopsided_lamp, tmp_path, option):
    result = lidview(lopsided_lamp, *ON_THE_WALL, option, tmp_path / "nowhere/file.csv", status=2)
    assert "nowhere/file.csv" in result.stderr and result.stdout == ""


def test_the_car_ahead_casts_a_shadow(lopsided_lamp):
    look = (
        "--traffic", "preceding", "--start", 7.5, "--bare", "--eye", "90,0,60", "--look", "0,-89",
        "--fov", 30,
    )
    behind, beside = pick(lopsided_lamp, [(160, 90), (50, 90)], *look)
    # What is left with our lamps off is the other car's own light.
    others = pick(lopsided_lamp, [(160, 90), (50, 90)], *look, "--lamps", "none")
    shares = [
        (p["lux"] - other["lux"]) / closed_form_lux(p["position"], p["normal"])
        for p, other in zip([behind, beside], others)
    ]
    assert shares == pytest.approx([0, 1], abs=0.02)


def packet(sequence, weights, side=3, first=0, kind="f"):
    header = struct.pack(
        "<4sBBBBIII", b"LIDW", 1, side, struct.calcsize(kind), 0, sequence, first, len(weights)
    )
    return header + struct.pack(f"<{len(weights)}{kind}", *weights)


def listening(lamp, *options):
    command = [BUILD / "bin/lidview", lamp, "--listen", "0", *ON_THE_WALL, *map(str, options)]
    viewer = subprocess.Popen(
        command, env=NO_DISPLAY, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )
    return viewer, int(viewer.stderr.readline().rsplit(":", 1)[1])


def send_at_50_hz(port, cycles):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        for packets in cycles:
            for data in packets:
                sender.sendto(data, ("127.0.0.1", port))
            time.sleep(0.02)


def test_at_50_hz_with_damaged_packets_the_last_good_frame_is_on_screen(lopsided_lamp):
    viewer, port = listening(lopsided_lamp, "--frames", 100)

    def damaged(n):
        return [
            packet(n, [1])[:-1], b"X" + packet(n, [1])[1:], packet(n, [float("nan")]),
            packet(n, [1, 1]), packet(n, [1.5]),
        ]

    cycles = [[packet(n, [n / 20]), damaged(n + 1)[n % 5]] for n in range(1, 16) if n != 7]
    send_at_50_hz(
        port, [*cycles, [packet(16, [51], side=1, kind="B"), packet(3, [1]), *damaged(17)]]
    )
    output, messages = viewer.communicate(timeout=120)
    point = json.loads(output)
    assert point["lux"] == pytest.approx(np.dot([0.2, 0.75], lux_of_each_side(point)), rel=0.005)
    assert "15 frames, 19 bad packets, 1 late packets, 1 missing frames" in messages


def test_a_frame_split_over_packets_counts_only_when_whole(pixel_lamp, tmp_path):
    weights = np.random.default_rng(1).integers(0, 256, 25600)

    def pieces(n, values):
        return [
            packet(n, values[first : first + 1280], first=first, kind="B")
            for first in range(0, 25600, 1280)
        ]

    viewer, port = listening(pixel_lamp, "--frames", 40, "--record", tmp_path / "r.csv")
    send_at_50_hz(port, [pieces(1, weights)[::-1], pieces(2, 255 - weights)[1:]])
    viewer.communicate(timeout=120)
    assert rows_of(tmp_path / "r.csv")[-1, 1:] == pytest.approx(weights / 255, abs=1e-4)


@pytest.mark.long
def test_the_sample_sender_drives_the_viewer(matrix_lamp, tmp_path):
    viewer, port = listening(matrix_lamp, "--frames", 75, "--record", tmp_path / "r.csv")
    sender = subprocess.Popen([sys.executable, ROOT / "samples/send_weights.py", str(port), "95"])
    messages = viewer.communicate(timeout=120)[1]
    sender.terminate()
    sender.wait()
    assert " 0 bad packets, 0 late packets" in messages and len(rows_of(tmp_path / "r.csv")) > 2


@pytest.mark.long
def test_solve_recovers_a_beam_made_from_known_weights(matrix_lamp, tmp_path):
    known = weights_file(tmp_path / "known.csv", matrix_lamp, np.random.default_rng(2).random(95))
    lidpack(
        "solve", matrix_lamp, "--target", matrix_lamp, "--weights", known,
        "-o", tmp_path / "found.csv",
    )
    directions = [(h, v) for h in steps(-30, 30, 1.5) for v in steps(-6, 6, 0.75)]
    wanted, found = (
        probe(matrix_lamp, directions, "--weights", path)
        for path in (known, tmp_path / "found.csv")
    )
    assert np.linalg.norm(found - wanted) < 0.01 * np.linalg.norm(wanted)


def test_solve_draws_a_picture_on_the_road_the_right_way_round(pixel_lamp, tmp_path):
    letter_l = np.array([[1, 0, 0], [1, 0, 0], [1, 1, 1]])
    Image.fromarray(np.kron(255 * letter_l, np.ones((30, 30))).astype(np.uint8)).save(
        tmp_path / "l.png"
    )
    lidpack(
        "solve", pixel_lamp, "--target", tmp_path / "l.png", "--road-range", "15,24", "--width", 3,
        "-o", tmp_path / "w.csv",
    )
    middles = np.array([[x, y, 0] for x in (22.5, 19.5, 16.5) for y in (1, 0, -1)]) - LAMP_PLACES[0]
    lux = probe(pixel_lamp, zip(*angles_of(middles)), "--weights", tmp_path / "w.csv") / np.sum(
        middles**2, axis=1
    )
    is_lit = letter_l.ravel() > 0
    assert lux[is_lit].min() > 5 * lux[~is_lit].max()
