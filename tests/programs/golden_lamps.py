"""The closed forms of the synthetic lamps in tests/golden. Run with a folder, it packs them
there."""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from support import lidpack, steps


@dataclass
class Source:
    h: np.ndarray
    v: np.ndarray
    shape: Callable
    geometry: str = "A"
    roll_deg: float = 0

    def values(self):
        return self.shape(*np.meshgrid(self.h, self.v)).astype(np.float32)

    def orientation(self):
        """A clockwise roll takes the source's right downward."""
        cos, sin = np.cos(np.radians(self.roll_deg)), np.sin(np.radians(self.roll_deg))
        return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])

    def own_angles(self, h, v):
        h, v = np.radians(h), np.radians(v)
        right, up, forward = np.tensordot(
            self.orientation(), [np.cos(v) * np.sin(h), np.sin(v), np.cos(v) * np.cos(h)], 1
        )
        if self.geometry == "B":
            return np.degrees(np.arcsin(right)), np.degrees(np.arctan2(up, forward))
        return np.degrees(np.arctan2(right, forward)), np.degrees(np.arcsin(up))

    def cd(self, h, v):
        """For the driver's angles. True at the nodes, and between them if the shape is bilinear."""
        h, v = self.own_angles(h, v)
        inside = (abs(h - np.clip(h, self.h[0], self.h[-1])) < 1e-9) & (
            abs(v - np.clip(v, self.v[0], self.v[-1])) < 1e-9
        )
        return self.shape(h, v) * inside


def spot(middle_h, middle_v, peak_cd):
    def shape(h, v):
        apart = ((h - middle_h) / 2) ** 2 + (v - middle_v) ** 2
        return peak_cd * (np.exp(-apart) + 0.01 / (1 + apart / 30))

    return shape


# Bilinear shapes: in hundredths, in whole candela, and in floats on angles that no decimals hold.
EXACT = {
    "uneven": Source(
        np.r_[-19, steps(-16, 17, 1), 20],
        np.array([-6, -3, -2, -1, 0, 1, 4.0]),
        lambda h, v: 900 + 20.25 * h - 60.5 * v + 0.75 * h * v,
    ),
    "type_b": Source(
        steps(-12, 14, 2), steps(-5, 5, 1), lambda h, v: 70000 - 2000 * h + 3000 * v, geometry="B"
    ),
    "rolled": Source(
        steps(-8, 8, 4 / 3),
        steps(-4, 4, 4 / 3),
        lambda h, v: (3 + h / np.pi) * (5 + v / np.e) / 7,
        roll_deg=10,
    ),
}
EXACT_MODES = {"low": [1, 0, 0.25], "high": [0.5, 1, 1]}

COMPACT = {
    f"spot_{i + 1}": Source(
        steps(-15, 15.1, 0.1), steps(-9, 7, 0.1), spot(4 * i - 9, i / 2 - 2, 5000 * (i + 1))
    )
    for i in range(6)
}
COMPACT_MODES = {"ramp": [0, 0.125, 0.25, 0.5, 0.75, 1]}


def pack(path, sources, modes, *options):
    with tempfile.TemporaryDirectory() as scratch:
        parts = [Path(scratch, name + ".lid") for name in sources]
        for part, source in zip(parts, sources.values()):
            header = "Origin: synthetic\nV\\H," + ",".join(f"{h:.12g}" for h in source.h)
            table = np.column_stack([source.v, source.values()])
            np.savetxt(part.with_suffix(".csv"), table, "%.12g", ",", header=header, comments="")
            lidpack(
                "pack", part.with_suffix(".csv"), "--geometry", source.geometry.lower(),
                "--roll", source.roll_deg, "-o", part,
            )
        rows = zip(["source", *sources], *([mode, *weights] for mode, weights in modes.items()))
        Path(scratch, "modes.csv").write_text(
            "".join(",".join(map(str, row)) + "\n" for row in rows)
        )
        lidpack("pack", *parts, "--modes", Path(scratch, "modes.csv"), *options, "-o", path)


if __name__ == "__main__":
    pack(
        Path(sys.argv[1], "v1-exact.lid"), EXACT, EXACT_MODES, "--tolerance", 0,
        "--name", "Synthetic, exact", "--meta", "Prüfstand=25 m",
    )
    pack(
        Path(sys.argv[1], "v1-compact.lid"), COMPACT, COMPACT_MODES, "--compact",
        "--name", "Synthetic, compact",
    )
