"""Pointing lidview's camera at things, in pictures small enough to be quick."""

import numpy as np
from PIL import Image
from support import angles_of, lidview, pick, write_matrix

SEAT = np.array([-1.8, 0.37, 1.2])


def unit(vectors):
    return np.asarray(vectors) / np.linalg.norm(vectors, axis=-1, keepdims=True)


def schlick_for_water(cosine):
    return 0.02 + 0.98 * (1 - cosine) ** 5


def even_lamp(path, cd):
    return write_matrix(path, [-89, 89], [-89, 89], lambda h, v: cd)


def camera(eye, target, fov_deg):
    h, v = angles_of(np.subtract(target, eye))
    return "--eye", ",".join(map(str, eye)), "--look", f"{h:.5f},{v:.5f}", "--fov", fov_deg


def from_above(x, y, width_m, height_m=50):
    """Straight down on a place, with the road running from left to right."""
    return (
        "--eye", f"{x},{y},{height_m}", "--look", "-90,-90",
        "--fov", 2 * np.degrees(np.arctan(width_m / 2 / height_m)),
    )


def pick_toward(lamp, eye, target, *options):
    return pick(lamp, [(8, 8)], *camera(eye, target, 1), *options, size="17x17")[0]


def pick_all(lamp, *options, width=32, height=32):
    """Every pixel but the sky's, as an array for each key of a pick."""
    picks = [
        p for p in pick(lamp, np.ndindex(width, height), *options, size=f"{width}x{height}") if p
    ]
    return {key: np.array([p[key] for p in picks]) for key in picks[0]}


def albedo_of(picks):
    """Of a diffuse surface: L = albedo E / pi."""
    return np.pi * picks["luminance"] / picks["lux"]


def screenshot(folder, lamp, *options, size="64x36"):
    lidview(lamp, "--size", size, *options, "--screenshot", folder / "screenshot.png")
    return np.asarray(Image.open(folder / "screenshot.png").convert("RGB"), float)


def light_of(picture):
    """Undoes sRGB (IEC 61966-2-1) and Reinhard's x / (1 + x), which leaves R, G and B in proportion
    to cd/m²."""
    shown = np.minimum(picture, 254) / 255
    linear = np.where(shown <= 0.04045, shown / 12.92, ((shown + 0.055) / 1.055) ** 2.4)
    return linear / (1 - linear)


def drive_log(folder, lamp, *options, frames=1):
    lidview(
        lamp, "--size", "16x16", "--bare", "--combiner", "cpu", "--frames", frames, *options,
        "--log", folder / "log.csv",
    )
    return np.atleast_1d(np.genfromtxt(folder / "log.csv", delimiter=",", names=True))
