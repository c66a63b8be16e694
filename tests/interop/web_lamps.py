"""Lamps for the tests in a browser, and lidview's lux to compare with."""

import numpy as np
import pytest
from support import pick, pixel_grid, steps, write_matrix

# A source's name, and the H and V of its middle. No mirror image of the lamp is like it.
SPOTS = {"left": (-12, 1), "middle": (2, -2), "right": (16, 3)}
WIDE, WIDE_SPREAD = (5, -2), (45, 14)
LOW = {"wide": 1, "left": 0.5, "middle": 1, "right": 0}
WALL_DISTANCE_M = 10

# The row lamp: LEDs that are 1° wide and 4° high, side by side over a wide base. All are flat.
LED_MIDDLES_DEG = {f"led_{number}": number - 7.5 for number in range(16)}
LED_CD, BASE_CD, HIGH_LEVEL = 10000, 500, 0.8


def source_cd(name, h, v):
    if name == "wide":
        return 6000 * np.exp(
            -(((h - WIDE[0]) / WIDE_SPREAD[0]) ** 2) - ((v - WIDE[1]) / WIDE_SPREAD[1]) ** 2
        )
    spot_h, spot_v = SPOTS[name]
    return 30000 * np.exp(-(((h - spot_h) / 5) ** 2) - ((v - spot_v) / 3) ** 2)


def beam_cd(weights, h, v):
    return sum(weight * source_cd(name, h, v) for name, weight in weights.items())


def write_lopsided_lamp(folder):
    for name in LOW:
        write_matrix(
            folder / f"{name}.csv",
            steps(-80, 80, 0.5),
            steps(-40, 30, 0.25),
            lambda h, v: source_cd(name, h, v),
        )
    (folder / "modes.csv").write_text(
        "source,low\n" + "".join(f"{name},{weight}\n" for name, weight in LOW.items())
    )
    return folder


def write_row_lamp(folder):
    folder.mkdir()
    grid = steps(-44.875, 44.875, 0.25), steps(-7.75, 7.75, 0.5)
    write_matrix(folder / "base.csv", *grid, lambda h, v: BASE_CD * ((abs(h) < 40) & (abs(v) < 5)))
    for name, middle in LED_MIDDLES_DEG.items():
        write_matrix(
            folder / f"{name}.csv",
            steps(middle - 0.875, middle + 0.875, 0.25),
            grid[1],
            lambda h, v: LED_CD * ((abs(h - middle) < 0.5) & (abs(v - 1) < 2)),
        )
    (folder / "modes.csv").write_text(
        "source,high,low\nbase,1,1\n"
        + "".join(f"{name},{HIGH_LEVEL},0\n" for name in LED_MIDDLES_DEG)
    )
    return folder


def write_weights(path, weights):
    path.write_text(
        "source,weight\n" + "".join(f"{name},{weight}\n" for name, weight in weights.items())
    )
    return path


def lidview_picks(lamp, *options, fov_deg=70):
    """On the wall and on the ground before it, wherever there is light to speak of."""
    view = [
        "--scene", "wall", "--wall-distance", WALL_DISTANCE_M, "--eye", "0,0,0.65",
        "--look", "0,-1", "--fov", fov_deg,
    ]
    picks = pick(lamp, pixel_grid(7, 8, (320, 100)), *view, *options, size="320x100")
    lit = [found for found in picks if found["lux"] > 1]
    assert len(lit) >= 12
    return lit


def assert_agree(lux, picks, label):
    expected = np.array([found["lux"] for found in picks])
    print(
        f"{label}: {len(picks)} points, at worst {np.abs(lux / expected - 1).max():.2%} from "
        "lidview"
    )
    assert lux == pytest.approx(expected, rel=0.02)
