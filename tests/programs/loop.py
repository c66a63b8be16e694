"""Driving with no picture, on small lamps."""

import subprocess

import numpy as np
from support import BUILD, lidpack, steps, write_matrix

STANDING_AT_250_M = ("--traffic", "oncoming", "--traffic-speed", 0)
BEHIND_A_CAR_AT_30_M = ("--traffic", "preceding", "--start", 7.5)
ONLY_LUX = ("--adb-oncoming", "0:3.1,30:1.8,60:0.6,120:0.3", "--adb-preceding", "0:18.9,60:4")


def spot_at(middle_deg, width_deg=1, stray_cd=0):
    return lambda h, v: stray_cd + 2e6 * (abs(h - middle_deg) <= width_deg / 2) * (abs(v) <= 2)


def lamp_of(folder, *shapes):
    (folder / "lamp").mkdir()
    for number, shape in enumerate(shapes, 10):
        write_matrix(folder / f"lamp/s{number}.csv", steps(-30, 30, 0.25), steps(-4, 4, 1), shape)
    return folder / "lamp"


def imager_lamp(folder, off_cd, low_weight=0, veil=0):
    """40,000 cd over H -8 to 8 and V -4 to 4."""
    (folder / "lamp").mkdir()
    for name, cd in (("on", 40000), ("off", off_cd)):
        write_matrix(folder / f"lamp/{name}.csv", steps(-8, 8, 1), steps(-4, 4, 1), lambda h, v: cd)
    (folder / "lamp/chip.imager").write_text(
        "on = on.csv\noff = off.csv\npixels = 160x80\nfield = -8,8,-4,4\nblur = 0.1\n"
        f"veil = {veil}\ngamma = 2\n"
    )
    (folder / "lamp/modes.csv").write_text(f"source,low,high\nchip,{low_weight},1\n")
    return folder / "lamp"


def drive(folder, lamp, *options, frames=1, status=0, bare=True):
    """Gives the log. With a status of None, the drive may pass or fail."""
    arguments = (
        "drive", lamp, "--frames", frames, *options, "--log", folder / "log.csv",
        *["--bare"] * bare,
    )
    if status is None:
        assert subprocess.run(
            [BUILD / "bin/lidpack", *map(str, arguments)], capture_output=True
        ).returncode in (0, 1)
    else:
        lidpack(*arguments, status=status)
    return np.atleast_1d(np.genfromtxt(folder / "log.csv", delimiter=",", names=True))


def recorded(path):
    """The times, and the left and the right lamp's weights."""
    rows = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
    has_two_sides = "right" in path.read_text().partition("\n")[0]
    return (rows[:, 0], *(np.hsplit(rows[:, 1:], 2) if has_two_sides else [rows[:, 1:]] * 2))


def left_weights(folder, lamp, *options, **how):
    """A row for each frame in which the built-in controller changes them."""
    drive(folder, lamp, "--adb", *options, "--record", folder / "weights.csv", **how)
    return recorded(folder / "weights.csv")[1]
