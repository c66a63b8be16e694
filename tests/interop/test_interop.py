"""Other people's programs read what lidpack exports. Run by `make interop`."""

import base64
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import zstandard
from support import (
    BUILD, CORPUS, NO_DISPLAY, ROOT, angles_of, lidpack, lidview, lopsided, probe, report, steps,
    write_matrix,
)

HERE = Path(__file__).parent
LOW_BEAMS = [ROOT / "samples/low_beam.csv", BUILD / "samples/matrix.lid"] + (
    [CORPUS / "stanley_lowbeam_typeA.ies"] if CORPUS else []
)


def output_of(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True, **options
    ).stdout


def read_exr(path, channel):
    """By OpenImageIO."""
    lines = output_of(
        "oiiotool", path, "--ch", channel, "-o", path.with_suffix(".tif")
    ) + output_of("oiiotool", "--dumpdata", path.with_suffix(".tif"))
    pixels = np.array(re.findall(r"Pixel \((\d+), (\d+)\): (\S+)", lines), float)
    return pixels[:, 2].reshape(int(pixels[-1, 1]) + 1, -1)


def read_with_node(path):
    return json.loads(
        output_of("node", shutil.copy(HERE / "read_with_node.mjs", BUILD / "interop"), path)
    )


@pytest.mark.parametrize("lamp", LOW_BEAMS, ids=lambda path: path.stem)
def test_blender_lights_its_wall_as_lidview_does(lamp, tmp_path):
    lidpack("export", lamp, "--for", "blender", "-o", tmp_path)
    output_of(
        "blender", "-b", "--factory-startup", "--python-exit-code", 1, "-P", tmp_path / "load.py",
        "-P", HERE / "render_wall.py", "--", tmp_path / "blender.exr",
    )
    lidview(
        lamp, "--scene", "wall", "--eye", "0,0,0.65", "--look", "0,0", "--fov", 30,
        "--size", "600x120", "--screenshot", tmp_path / "ours.exr",
    )
    theirs, ours = (
        np.pi * read_exr(tmp_path / "blender.exr", "G"),
        read_exr(tmp_path / "ours.exr", "lux"),
    )
    error, mirrored_error = (
        np.abs(picture - ours).sum() / ours.sum() for picture in (theirs, theirs[:, ::-1])
    )
    print(
        f"{lamp.name}: level {theirs.sum() / ours.sum():.4f}, mean error {error:.2%}, "
        f"mirrored {mirrored_error:.2%}"
    )
    assert theirs.sum() == pytest.approx(ours.sum(), rel=0.01)
    assert error < 0.04 and mirrored_error > 3 * error


def test_openimageio_reads_both_kinds_of_cookie(tmp_path):
    lopsided_csv = write_matrix(
        tmp_path / "beam.csv", steps(-80, 80, 0.5), steps(-40, 30, 0.25), lopsided
    )
    lidpack("export", lopsided_csv, "-o", tmp_path / "angles.exr")
    assert read_exr(tmp_path / "angles.exr", "R") == pytest.approx(
        lopsided(*np.meshgrid(steps(-80, 80, 0.5), steps(30, -40, -0.25))), rel=1e-5
    )
    peak_cd = report(
        "export", lopsided_csv, "-o", tmp_path / "spot.exr", "--fov", 56, "--size", 64
    )["peak_cd"]
    x, y = np.meshgrid(
        *[sign * np.tan(np.radians(28)) * (np.arange(64) - 31.5) / 32 for sign in (1, -1)]
    )
    assert peak_cd * read_exr(tmp_path / "spot.exr", "G") == pytest.approx(
        lopsided(*angles_of(np.stack([1 + 0 * x, -x, y], -1))), rel=0.005
    )


def test_three_js_reads_the_ies(tmp_path):
    def spot(h, v):
        return 20000 * np.exp(-(((h - 12) / 14) ** 2) - ((v + 5) / 8) ** 2)

    lidpack(
        "export",
        write_matrix(tmp_path / "spot.csv", steps(-60, 60, 0.5), steps(-40, 40, 0.5), spot),
        "--for", "threejs", "-o", tmp_path,
    )
    shares = np.array(read_with_node(tmp_path / "all.ies"))[: 360 * 180].reshape(360, 180)
    c, gamma = np.radians(np.meshgrid(np.arange(360), np.arange(180), indexing="ij"))
    expected = (
        spot(
            *angles_of(
                np.stack([np.cos(gamma), np.sin(gamma) * np.sin(c), np.sin(gamma) * np.cos(c)], -1)
            )
        )
        / 20000
    )
    assert shares == pytest.approx(expected, abs=0.03)


def test_ktx_parse_reads_the_texture_array(tmp_path):
    lamp = BUILD / "samples/matrix.lid"
    lidpack("export", lamp, "-o", tmp_path / "lamp.ktx2")
    ktx = read_with_node(tmp_path / "lamp.ktx2")
    assert (
        ktx["vkFormat"],
        ktx["layerCount"],
        ktx["supercompressionScheme"],
        ktx["keyValue"]["KTXorientation"],
    ) == (100, 95, 2, "rd")
    layers = np.frombuffer(zstandard.decompress(base64.b64decode(ktx["level"])), "<f4").reshape(
        95, ktx["pixelHeight"], ktx["pixelWidth"]
    )
    scan = np.loadtxt(BUILD / "samples/matrix/shoulder.csv", "f4", delimiter=",", skiprows=1)[
        ::-1, 1:
    ]
    assert np.array_equal(
        layers[json.loads(ktx["keyValue"]["lid.sources"]).index("shoulder")], scan
    )


def test_pip_installs_from_a_git_url(tmp_path):
    plain = {key: value for key, value in NO_DISPLAY.items() if not key.startswith("MAKE")}
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", tmp_path]
    output_of(*pip, f"git+file://{ROOT}", env=plain, cwd="/")
    lamp = "lid.from_arrays([-1, 1], [-1, 1], [[1, 2], [3, 4]])"
    script = f"import lid; print({lamp}.beam().candela(0, 0))"
    assert float(output_of(sys.executable, "-c", script, env={"PYTHONPATH": str(tmp_path)})) == 2.5


@pytest.mark.parametrize("way", ["install", "deb"])
def test_a_fresh_clone_installs_and_works_once_it_is_gone(way, tmp_path):
    clone, root = tmp_path / "clone", tmp_path / "root"
    output_of("git", "clone", ROOT, clone)
    plain = {key: value for key, value in NO_DISPLAY.items() if not key.startswith("MAKE")}
    output_of("make", "-C", clone, way, f"PREFIX={root}/usr", env=plain)
    if way == "deb":
        output_of("dpkg-deb", "--extract", *clone.glob("build/lid_*.deb"), root)
    shutil.rmtree(clone)
    output_of(
        root / "usr/bin/lidpack", "pack", root / "usr/share/lid/samples/low_beam.csv",
        "-o", "low.lid", cwd=tmp_path,
    )
    picked = output_of(
        root / "usr/bin/lidview", "low.lid", "--scene", "sphere", "--size", "33x33",
        "--pick", "16,16", "--screenshot", "low.png", cwd=tmp_path,
    )
    assert 625 * json.loads(picked)["lux"] == pytest.approx(
        probe(tmp_path / "low.lid", [(0, 0)])[0], rel=0.01
    )
