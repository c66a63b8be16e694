"""A synthetic lamp in colour, with its closed form. Run with a folder, it packs the golden file
there."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from support import lidpack, steps, write_matrix

H, V = steps(-12, 12, 1), steps(-6, 6, 1)
WHITE, AMBER = (0.33, 0.34), (0.575, 0.415)
SHAPES = {
    "amber": lambda h, v: 2000 + 100 * h + 50 * v,
    "fringe": lambda h, v: 6000 - 200 * h - 400 * v,
    "plain": lambda h, v: 500 + 0 * h,
    "white": lambda h, v: 4000 - 100 * h + 200 * v,
}
MODES = {
    "mixed": [1, 0, 0, 0.5],
    "fringe": [0, 1, 0, 0],
    "known": [0.25, 1, 0, 1],
    "white": [0, 0, 0, 1],
    "amber": [1, 0, 0, 0],
}


def fringe_xy(h, v):
    """Unlike any mirror image of itself."""
    return 0.34 + 0.004 * h - 0.008 * v, 0.35 + 0.001 * h - 0.01 * v


def xyz_of(cd, x, y):
    return np.array([cd * x / y, cd, cd * (1 - x - y) / y])


def xy_of(xyz):
    return xyz[:2] / xyz.sum(axis=0)


def mixture(mode, h, v):
    """X, Y and Z. `plain` has no colour, and no mode has it on."""
    h, v = np.asarray(h, float), np.asarray(v, float)
    weights = dict(zip(SHAPES, MODES[mode]))
    colours = {"amber": AMBER, "fringe": fringe_xy(h, v), "white": WHITE}
    return sum(xyz_of(weights[name] * SHAPES[name](h, v), *xy) for name, xy in colours.items())


def write_list(path, shape, colour, h=H, v=V, header="H,V,cd,CIE x,CIE y"):
    h, v = (angles.ravel() for angles in np.meshgrid(h, v))
    np.savetxt(
        path, np.column_stack(np.broadcast_arrays(h, v, shape(h, v), *colour(h, v))), "%.9g", ",",
        header=header, comments="",
    )
    return path


def write_folder(folder):
    folder.mkdir()
    write_list(folder / "fringe.csv", SHAPES["fringe"], fringe_xy)
    for name in "amber", "plain", "white":
        write_matrix(folder / f"{name}.csv", H, V, SHAPES[name])
    (folder / "colours.csv").write_text("source,x,y\nwhite,%g,%g\namber,%g,%g\n" % (*WHITE, *AMBER))
    rows = zip(["source", *SHAPES], *([mode, *weights] for mode, weights in MODES.items()))
    (folder / "modes.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return folder


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lidpack(
            "pack", write_folder(Path(scratch, "lamp")), "--name", "Synthetic, in colour",
            "-o", Path(sys.argv[1], "v1-colour.lid"),
        )
