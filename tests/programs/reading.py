"""What the tests of the readers share."""

import re

import numpy as np
import pytest
from support import lidpack, probe, report

H = [-10, -3.43, 0, 2, 20]
V = [-1.5, 0, 0.57, 4]
NODES = [(h, v) for v in V for h in H]


def slope(h, v):
    """Bilinear, so a table of it is exact between its nodes too. It has no symmetry."""
    return 2000 + 50 * h + 100 * v + h * v


def matrix_text(corner="V\\H", shape=slope):
    rows = [[corner, *H]] + [[v, *(f"{shape(h, v):.10g}" for h in H)] for v in V]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def list_text(header="H,V,cd", tail=""):
    return header + "\n" + "".join(f"{h},{v},{slope(h, v):.10g}{tail}\n" for h, v in NODES)


def saved(folder, content, name="lamp.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def expect_slope(path, *options, factor=1):
    expected = [factor * slope(h, v) for h, v in NODES]
    assert probe(path, NODES, *options) == pytest.approx(expected, rel=1e-6)


def warnings_of(path, *options):
    return lidpack("info", path, *options).stderr


def metadata_of(path, *options):
    return [(note["key"], note["value"]) for note in report("info", path, *options)["metadata"]]


def expect_refusal(path, line, cause, *options, lamp=None):
    message = lidpack("info", lamp or path, *options, status=2).stderr
    assert re.search(f"{re.escape(str(path))}:{line}: .*{re.escape(cause)}", message), message


def direction(h, v):
    """(right, up, forward) of type A angles."""
    h, v = np.radians([h, v])
    return np.array([np.cos(v) * np.sin(h), np.sin(v), np.cos(v) * np.cos(h)])


def type_a_angles(toward):
    right, up, forward = toward
    return np.degrees([np.arctan2(right, forward), np.arcsin(up)])
