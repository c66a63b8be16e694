"""A synthetic imager whose light is known in closed form. Nothing about it is symmetric."""

from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy.special import ndtr
from support import steps, write_matrix

LEFT, RIGHT, BOTTOM, TOP = -5, 3, -3, 1


def on_cd(h, v):
    """Linear, as are the next two, so that interpolation gives them exactly."""
    return 30000 + 1500 * h + 2000 * v


def off_cd(h, v):
    return 90 - 4 * h + 3 * v


def base_cd(h, v):
    return 500 + 10 * h - 20 * v


def write_frame(path, values, bits=8):
    Image.fromarray(np.round(np.asarray(values) * (2**bits - 1)).astype(f"u{bits // 8}")).save(path)
    return path


@dataclass
class Chip:
    columns: int = 640
    rows: int = 512
    blur_deg: float = 0.03
    veil: float = 0.02
    gamma: float = 1

    def write(self, folder, lens=f"field = {LEFT},{RIGHT},{BOTTOM},{TOP}", with_base=True):
        folder.mkdir(exist_ok=True)
        write_matrix(folder / "on.csv", steps(-6, 4, 0.5), steps(-4, 2, 0.5), on_cd)
        write_matrix(folder / "off.csv", steps(-6, 4, 2), steps(-4, 2, 2), off_cd)
        if with_base:
            write_matrix(folder / "base.csv", steps(-20, 20, 1), steps(-10, 10, 1), base_cd)
        numbers = (
            f"pixels = {self.columns}x{self.rows}\nblur = {self.blur_deg}  # degrees\n"
            f"veil = {self.veil}\ngamma = {self.gamma}"
        )
        (folder / "chip.imager").write_text(f"on = on.csv\noff = off.csv\n{lens}\n{numbers}\n")
        return folder

    def corner_frame(self):
        """Its top left is lit: three quarters of the columns, and a quarter of the rows, at a value
        of 0.8."""
        values = np.zeros((self.rows, self.columns))
        values[: self.rows // 4, : 3 * self.columns // 4] = 0.8
        return values

    def corner_cd(self, h, v):
        """So it is lit left of H = 1 and above V = 0."""
        flux, sigma = 0.8**self.gamma, max(self.blur_deg, 1e-9)
        mean = flux * 3 / 16
        is_inside = (LEFT < h) & (h < RIGHT) & (BOTTOM < v) & (v < TOP)
        local = np.where(is_inside, flux * ndtr((1 - h) / sigma) * ndtr(v / sigma), mean)
        return off_cd(h, v) + (on_cd(h, v) - off_cd(h, v)) * (
            (1 - self.veil) * local + self.veil * mean
        )


# What tests/golden/v1-imager.lid was packed from, with the base.
GOLDEN = Chip(gamma=2)
