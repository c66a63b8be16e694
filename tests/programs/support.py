"""Running the programs, and beams whose true values are known in closed form."""

import json
import os
import signal
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = (ROOT / os.environ.get("LID_BUILD", "build")).resolve()
CORPUS = Path(os.environ["LID_CORPUS"]) if os.environ.get("LID_CORPUS") else None
CASES = Path(os.environ["LID_CASES"]) if os.environ.get("LID_CASES") else None
SANITIZED = bool(os.environ.get("LID_SANITIZED"))
INSTRUMENTED = SANITIZED or bool(os.environ.get("LID_COVERAGE"))
NO_DISPLAY = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}


def run(program, *arguments, status=0, **options):
    command = [str(BUILD / "bin" / program), *map(str, arguments)]
    options = {"capture_output": True, "text": True, "timeout": 300, "env": NO_DISPLAY, **options}
    result = subprocess.run(command, **options)
    assert result.returncode == status, f"{command}\n{result.stdout}\n{result.stderr}"
    return result


def heed_ctrl_c():
    """A `preexec_fn`. A test run in the background inherits an ignored SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def lidpack(*arguments, **options):
    return run("lidpack", *arguments, **options)


def lidview(*arguments, **options):
    return run("lidview", *arguments, **options)


def report(*arguments, **options):
    return json.loads(lidpack(*arguments, "--json", **options).stdout)


def probe(lamp, directions, *options):
    at = [f"{h:.9f},{v:.9f}" for h, v in directions]
    return np.array(lidpack("probe", lamp, *options, "--at", *at).stdout.split(), float)


def pick(lamp, pixels, *options, size="320x180"):
    picks = [f"{x},{y}" for x, y in pixels]
    output = lidview(lamp, "--size", size, *options, "--pick", *picks).stdout
    return [json.loads(line) for line in output.splitlines()]


def pixel_grid(columns, rows, size=(320, 180)):
    return [
        (int(x), int(y))
        for y in np.linspace(2, size[1] - 3, rows)
        for x in np.linspace(2, size[0] - 3, columns)
    ]


def write_matrix(path, h, v, shape):
    h, v = np.asarray(h, float), np.asarray(v, float)
    values = np.broadcast_to(shape(*np.meshgrid(h, v)), (len(v), len(h)))
    header = "V\\H," + ",".join(f"{angle:.10g}" for angle in h)
    np.savetxt(path, np.column_stack([v, values]), "%.9g", ",", header=header, comments="")
    return path


def steps(first, last, step):
    return np.linspace(first, last, round((last - first) / step) + 1)


def lopsided(h, v):
    """Smooth, and unlike any mirror image or skew of itself."""
    return 3000 * np.exp(h / 40 + v / 9 - (h / 70) ** 2) + 20000 * np.exp(
        -(((h - 3) / 9) ** 2) - ((v + 2) / 4) ** 2
    )


def angles_of(offset):
    """H and V of an offset in the scene's axes: x forward, y left, z up."""
    x, y, z = np.moveaxis(np.asarray(offset, float), -1, 0)
    return np.degrees(np.arctan2(-y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


LAMP_PLACES = np.array([[0, 0.7, 0.65], [0, -0.7, 0.65]])
LOPSIDED_WINDOW = (-80, 80, -40, 30)


def lopsided_in_window(h, v):
    left, right, bottom, top = LOPSIDED_WINDOW
    return lopsided(h, v) * ((left <= h) & (h <= right) & (bottom <= v) & (v <= top))


def closed_form_lux(point, normal=None, places=LAMP_PLACES, shape=lopsided_in_window):
    """E = I cos e / r². With no normal, on a plane that faces each lamp."""
    offsets = np.asarray(point) - np.asarray(places)
    r = np.linalg.norm(offsets, axis=-1)
    cosine = 1 if normal is None else np.maximum(-offsets @ np.asarray(normal) / r, 0)
    return float(np.sum(shape(*angles_of(offsets)) * cosine / r**2))
