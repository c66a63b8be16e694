"""A small synthetic lamp of every kind, with its light in closed form.

Each source is linear between its nodes, so its table holds it exactly. None is symmetric.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from colour_lamps import write_list, xyz_of
from imager_lamps import write_frame
from scipy.special import ndtr
from support import steps, write_matrix

MODE = "gap"  # the first, so it is also the default

# Away from every fine feature: in the wide beam, in the spot, and in the dark that a veil lifts.
BROAD_DIRECTIONS = [(-5.3, -1.2), (4.6, -1.1), (2.4, -0.6), (-5.5, 1.4)]
# On the pixels and the imager's bar, and a fifth of a step from the ends of the dark pixel's edges.
FINE_DIRECTIONS = [
    *((h, 0.2) for h in (-1.15, -1.112, -1.098, -1.05, -1.002, -0.988, -0.95)),
    *((h, 0.25) for h in (-1.9, -1.7, -1.5)),
    (-1.7, -0.15),
    (0.92, 0.5),
    (1.04, 0.5),
    (2.5, 0.5),
]


def plateau(angle, low, high, edge):
    """1 from low to high, and 0 from `edge` further out."""
    return np.interp(angle, [low - edge, low, high, high + edge], [0, 1, 1, 0])


@dataclass(frozen=True, eq=False)
class Scan:
    """A source that is one table. `xy` gives its colour in a lamp that has colour."""

    name: str
    weight: float
    h: np.ndarray
    v: np.ndarray
    shape: Callable
    xy: Callable = lambda h, v: (0.33, 0.34)

    def cd(self, h, v, has_frame=True):
        is_inside = (self.h[0] <= h) & (h <= self.h[-1]) & (self.v[0] <= v) & (v <= self.v[-1])
        return self.shape(h, v) * is_inside

    def write(self, folder, has_colour):
        path = folder / f"{self.name}.csv"
        if has_colour and self.xy is wide_xy:
            write_list(path, self.shape, self.xy, self.h, self.v)
        else:
            write_matrix(path, self.h, self.v, self.shape)


class Imager:
    """Its frame is black but for a bar from H -1.8 to -1.6, above V = 0."""

    name, weight = "chip", 0.9
    LEFT, RIGHT, BOTTOM, TOP = -2, -0.5, -0.25, 0.5
    BLUR_DEG, VEIL, BAR_VALUE = 0.02, 0.02, 0.8
    ON = Scan(
        "on", 1, steps(-3, 0, 0.5), steps(-1, 1, 0.5), lambda h, v: 30000 + 1500 * h + 2000 * v
    )
    OFF = Scan("off", 1, ON.h, ON.v, lambda h, v: 30 - 4 * h + 3 * v)

    def __init__(self):
        self.frame = np.zeros((60, 120))
        self.frame[:40, 16:32] = self.BAR_VALUE

    def xy(self, h, v):
        return 0.31, 0.32

    def cd(self, h, v, has_frame=True):
        """The formula of lid-imagers(7). With no frame, every pixel is on."""
        if not has_frame:
            return self.ON.cd(h, v)
        mean = self.frame.mean()
        across = ndtr((h + 1.8) / self.BLUR_DEG) - ndtr((h + 1.6) / self.BLUR_DEG)
        is_in_frame = (self.LEFT < h) & (h < self.RIGHT) & (self.BOTTOM < v) & (v < self.TOP)
        local = np.where(is_in_frame, self.BAR_VALUE * across * ndtr(v / self.BLUR_DEG), mean)
        share = (1 - self.VEIL) * local + self.VEIL * mean
        return (1 - share) * self.OFF.cd(h, v) + share * self.ON.cd(h, v)

    def is_near_an_edge(self, h):
        """There lid-imagers(7) allows more than a beam's tolerance."""
        return (
            np.min(np.abs(np.subtract.outer(h, [self.LEFT, -1.8, -1.6, self.RIGHT])), axis=-1)
            < 3.5 * self.BLUR_DEG
        )

    def write(self, folder, has_colour):
        self.ON.write(folder, False)
        self.OFF.write(folder, False)
        rows, columns = self.frame.shape
        (folder / f"{self.name}.imager").write_text(
            f"on = on.csv\noff = off.csv\npixels = {columns}x{rows}\nblur = {self.BLUR_DEG}\n"
            f"veil = {self.VEIL}\n"
            f"field = {self.LEFT},{self.RIGHT},{self.BOTTOM},{self.TOP}\n"
        )

    def write_frame(self, path):
        return write_frame(path, self.frame)


def wide_cd(h, v):
    """5 cd above its cut-off."""
    return 5 + (2000 + 20 * h) * np.interp(v, [-1, 0], [1, 0])


def wide_xy(h, v):
    return 0.38 + 0.05 * np.tanh(h / 8), 0.37 + 0.02 * np.tanh(h / 8) - 0.002 * v


def segment(name, weight, left):
    """Its nodes lie between those of the wide beam, so that neither grid serves the other."""

    def shape(h, v):
        return (
            (20000 + 1000 * left)
            * plateau(h, left + 0.1, left + 0.9, 0.1)
            * plateau(v, 0.03, 1.03, 0.3)
        )

    return Scan(name, weight, steps(left - 0.1, left + 1.1, 0.1), steps(-2.97, 2.93, 0.1), shape)


def pixel(name, weight, left):
    def shape(h, v):
        return 60000 * plateau(h, left + 0.01, left + 0.09, 0.01) * plateau(v, 0.05, 0.4, 0.05)

    return Scan(name, weight, steps(left - 0.02, left + 0.12, 0.01), steps(-0.05, 0.5, 0.05), shape)


def veiled(number):
    """Its veil is within one cookie's tolerance of 0.1 cd. Together they are past a beam's 2 cd."""
    middle = number % 12 - 6

    def shape(h, v):
        return 0.09 + 300 * plateau(h, middle, middle, 1) * plateau(v, -1, -1, 1)

    return Scan(f"veil_{number:02}", 1, WIDE_H, WIDE_V, shape)


WIDE_H, WIDE_V = steps(-50, 50, 1), steps(-3, 3, 1)
BASE = (
    Scan("wide", 1, WIDE_H, WIDE_V, wide_cd, wide_xy),
    Scan(
        "spot", 0.5, WIDE_H, WIDE_V,
        lambda h, v: 9000 * plateau(h, 2, 3, 2) * plateau(v, -1, -1, 1), lambda h, v: (0.5, 0.42),
    ),
)
FINE = (
    segment("segment_1", 1, 0.03),
    segment("segment_2", 0, 1.03),
    segment("segment_3", 0.6, 2.03),
    segment("segment_4", 0.3, 12.03),
    pixel("pixel_1", 1, -1.2),
    pixel("pixel_2", 0, -1.1),
    pixel("pixel_3", 0.7, -1),
)
VEILS = tuple(veiled(number) for number in range(48))
IMAGER = Imager()


@dataclass(frozen=True)
class Lamp:
    name: str
    sources: tuple
    has_colour: bool = False

    @property
    def has_imager(self):
        return IMAGER in self.sources

    def cd(self, h, v, has_frame=True):
        return sum(source.weight * source.cd(h, v, has_frame) for source in self.sources)

    def xyz(self, h, v, has_frame=True):
        return sum(
            xyz_of(source.weight * source.cd(h, v, has_frame), *source.xy(h, v))
            for source in self.sources
        )

    def write(self, folder):
        folder.mkdir()
        for source in self.sources:
            source.write(folder, self.has_colour)
        modes = [f"{source.name},{source.weight},1\n" for source in self.sources]
        (folder / "modes.csv").write_text("".join([f"source,{MODE},high\n", *modes]))
        if self.has_colour:
            uniform = [source for source in self.sources if source.xy is not wide_xy]
            colours = ["{},{},{}\n".format(source.name, *source.xy(0, 0)) for source in uniform]
            (folder / "colours.csv").write_text("".join(["source,x,y\n", *colours]))
        return folder


LAYERED = Lamp("layered", BASE + FINE)
WITH_IMAGER = Lamp("imager", (*BASE, IMAGER))

# One lamp serves both sides. Of two, the first is the left one.
KINDS = {
    "plain": [Lamp("plain", BASE)],
    "layered": [LAYERED],
    "veiled": [Lamp("veiled", BASE + VEILS)],
    "imager": [WITH_IMAGER],
    "colour": [Lamp("colour", BASE, has_colour=True)],
    "all at once": [Lamp("all", (*BASE, *FINE, *VEILS, IMAGER), has_colour=True)],
    "unlike pair": [LAYERED, WITH_IMAGER],
}
