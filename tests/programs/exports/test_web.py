"""What --for web and --for threejs write. A browser runs them in `make interop`."""

import base64
import json
import re
import zlib

import numpy as np
import pytest
from support import ROOT, lidpack, lopsided, steps, write_matrix

PATCH = np.dtype(
    [("source", "<u4"), ("first", "<u4"), ("level", "<u4"), ("box", "<u2", 4), ("scale_cd", "<f4")]
)


def export_page(lamp, folder, *options):
    lidpack("export", lamp, *options, "--for", "web", "-o", folder / "page.html")
    return (folder / "page.html").read_text()


def lamp_in(page):
    """The description, and the arrays that follow it."""
    packed = base64.b64decode(
        re.search(r'<script id="lamp"[^>]*>(.*?)</script>', page, re.DOTALL)[1]
    )
    description, _, arrays = zlib.decompress(packed).partition(b"\0")
    return json.loads(description), arrays


def take(arrays, count, dtype):
    size = count * np.dtype(dtype).itemsize
    planes = np.frombuffer(arrays[:size], np.uint8).reshape(-1, count)
    return np.frombuffer(planes.T.tobytes(), dtype), arrays[size:]


def test_the_matrix_lamps_page_is_small_and_asks_for_nothing(matrix_lamp, tmp_path):
    page = export_page(matrix_lamp, tmp_path)
    assert len(page.encode()) < 1.5e6 and "default-src 'none'" in page
    assert re.findall(r'https?:|^import |\bsrc=|href="(?!data:)|@[A-Z]+@', page, re.MULTILINE) == []


@pytest.mark.parametrize("dimming, exponent", [([], 1), (["--dimming", 2], 2)])
def test_the_page_holds_the_chosen_weights_the_modes_and_the_mount(tmp_path, dimming, exponent):
    (tmp_path / "lab").mkdir()
    for name in "ab":
        write_matrix(tmp_path / f"lab/{name}.csv", steps(-10, 10, 1), steps(-5, 5, 1), lopsided)
    (tmp_path / "lab/modes.csv").write_text("source,low,town\na,1,0.25\nb,0.5,0\n")
    lamp, arrays = lamp_in(
        export_page(tmp_path / "lab", tmp_path, "--mode", "town", "--mount", "0.8,1.2", *dimming)
    )
    assert (lamp["sources"], lamp["modes"], lamp["mount"]) == (
        ["a", "b"],
        ["low", "town"],
        {"heightM": 0.8, "spacingM": 1.2},
    )
    (cookies,) = [layer["cookies"] for layer in lamp["layers"]]
    patches, arrays = take(arrays, cookies["patchCount"], PATCH)
    _, arrays = take(
        arrays,
        cookies["layerWidth"] * cookies["layerHeight"] * cookies["layerCount"],
        "<f2" if cookies["isHalf"] else "<f4",
    )
    assert set(patches["source"]) == {0, 1}
    for expected in ([0.25, 0], [1, 0.5], [0.25, 0]):
        weights, arrays = take(arrays, 2, "<f4")
        assert weights.tolist() == [command**exponent for command in expected]
    assert lamp["corrections"] == ["--dimming 2"] * bool(dimming)


def test_a_name_never_stands_in_the_pages_markup(tmp_path):
    markup = "</script><img onerror=alert(1)>"
    lidpack(
        "pack", ROOT / "samples/low_beam.csv", "-o", tmp_path / "lamp.lid", "--name", markup,
        "--meta", f"maker={markup}",
    )
    page = export_page(tmp_path / "lamp.lid", tmp_path)
    assert "onerror" not in page and lamp_in(page)[0]["name"] == markup


def test_a_folder_gets_an_index_and_another_ending_is_refused(tmp_path):
    export = ["export", ROOT / "samples/low_beam.csv", "--for", "web", "-o"]
    assert (
        json.loads(lidpack(*export, tmp_path / "site", "--json").stdout)["bytes"]
        == (tmp_path / "site/index.html").stat().st_size
    )
    assert "ends in .html" in lidpack(*export, tmp_path / "page.ies", status=2).stderr


def test_three_js_gets_lidviews_own_shaders_beside_the_fixed_modes(tmp_path):
    lidpack(
        "export", ROOT / "samples/low_beam.csv", "--for", "threejs", "--size", 16, "-o", tmp_path
    )
    shaders = re.findall(
        r'^  "([\w.]+)": (".*"),$', (tmp_path / "lid-shaders.js").read_text(), re.MULTILINE
    )
    assert len(shaders) >= 4 and all(
        json.loads(text) == (ROOT / "shaders/beam" / name).read_text() for name, text in shaders
    )
    imported = {
        name
        for module in tmp_path.glob("*.js")
        for name in re.findall(r'from "\./([\w.-]+)"', module.read_text())
    }
    assert imported | {
        "lid-three.js", "lamp.bin", "all.png", "all.ies", "lamp.json", "README.txt",
    } == {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize("target, status", [("web", 2), ("threejs", 0)])
def test_an_imager_is_not_dropped_in_silence(imager_lamp, tmp_path, target, status):
    size = ["--size", 16, "--mode", "guide"] if target == "threejs" else []
    assert (
        "cannot show an imager"
        in lidpack(
            "export", imager_lamp, "--for", target, *size, "-o", tmp_path, status=status
        ).stderr
    )
    assert not (tmp_path / "lamp.bin").exists() and not (tmp_path / "index.html").exists()
