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


RULES = "title = Spot\npair = each\nspot | point | 3,1 | 100 |\n"


@pytest.fixture
def two_mode_lamp(tmp_path):
    (tmp_path / "lab").mkdir()
    for name, cd in {"a": 60, "b": 70}.items():
        write_matrix(tmp_path / f"lab/{name}.csv", steps(-9, 9, 1), steps(-5, 5, 1), lambda *_: cd)
    (tmp_path / "lab/modes.csv").write_text("source,low,high\na,1,1\nb,0,1\n")
    (tmp_path / "spot.rules").write_text(RULES)
    (tmp_path / "high.rules").write_text("beam = high\n" + RULES)
    return tmp_path / "lab"


def checks_in(page):
    facts = re.search(r'<script id="facts"[^>]*>(.*?)</script>', page, re.DOTALL)[1]
    return json.loads(base64.b64decode(facts))["checks"]


@pytest.mark.parametrize(
    "rules, options, weights, verdict",
    [
        ("spot.rules:low", [], [1, 0], "fail"),
        ("spot.rules:high", ["--mode", "low"], [1, 1], "pass"),
        ("high.rules", [], [1, 1], "pass"),
        ("high.rules", ["--set", "b=0.5"], [1, 0.5], "fail"),
        ("high.rules", ["--set", "b=0.75", "--dimming", 2], [1, 0.5625], "fail"),
        ("spot.rules", ["--source", "b"], [0, 1], "fail"),
        ("high.rules", ["--mirror-right"], [1, 1, 1, 1], "pass"),
    ],
)
def test_a_verdict_goes_with_the_weights_that_were_judged(
    two_mode_lamp, tmp_path, rules, options, weights, verdict
):
    page = export_page(two_mode_lamp, tmp_path, "--rules", tmp_path / rules, *options)
    (check,) = checks_in(page)
    assert (check["weights"], check["verdict"]) == (weights, verdict)


@pytest.mark.parametrize(
    "options, message",
    [
        ("--for web --rules {}/spot.rules", "does not say which beam"),
        ("--for web --rules {}/spot.rules:fog", "fog"),
        ("--for web --led", "--led is only for --for web with --rules"),
        ("--for blender --rules r112-b-low", "--rules is only for --for web"),
        ("--for threejs --mirror-right", "only an FMU and the page"),
    ],
)
def test_a_check_that_cannot_be_shown_is_refused(two_mode_lamp, tmp_path, options, message):
    words = options.format(tmp_path).split()
    result = lidpack("export", two_mode_lamp, *words, "-o", tmp_path / "out", status=2)
    assert message in result.stderr and not (tmp_path / "out").exists()


def test_auto_aim_is_the_checks_with_rules_and_turns_the_lamp_without(tmp_path):
    lamp = [ROOT / "samples/low_beam.csv", tmp_path, "--aim", "0,0.5", "--auto-aim"]
    assert "--auto-aim" in lamp_in(export_page(*lamp))[0]["corrections"]
    options = ["--rules", "r112-b-low", "--led"]
    page = export_page(*lamp, *options)
    assert lamp_in(page)[0]["corrections"] == ["--aim 0,0.5"]
    result = lidpack("check", lamp[0], *lamp[2:], *options, "--json", status=1)
    checked = json.loads(result.stdout)
    (judged,) = checks_in(page)[0]["judged"]
    assert [(test["name"], test["verdict"]) for test in judged["tests"]] == [
        (test["name"], test["verdict"]) for test in checked["tests"]
    ]
    # The page shows the beam 0.5° too high, so B50L, at V 0.57°, must rise with it.
    assert judged["tests"][0]["points"][0]["y"] == pytest.approx(0.57 + 0.5, abs=0.2)


def test_python_takes_a_pair_and_rules(lid, two_mode_lamp, tmp_path):
    with lid.open(two_mode_lamp) as lamp:
        report = lamp.beam("high").save(
            tmp_path / "page.html", right=lamp.beam("low"), for_="web",
            rules=[tmp_path / "spot.rules", f"{tmp_path}/spot.rules:high"],
        )
    assert [check["verdict"] for check in report["checks"]] == ["fail", "pass"]
    assert checks_in((tmp_path / "page.html").read_text())[0]["weights"] == [1, 1, 1, 0]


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
