"""Drives, plots and saved reports from Python, each against lidpack's."""

import copy
import csv
import gc
import json
import pickle
import weakref

import numpy as np
import pytest
from PIL import Image
from support import ROOT, SANITIZED, lidpack, report

if SANITIZED:
    pytest.skip("Python cannot load a sanitized library", allow_module_level=True)

import lid

LOW, HIGH = ROOT / "samples/low_beam.csv", ROOT / "samples/high_beam.ies"
H, V = np.linspace(-40, 40, 81), np.linspace(-20, 20, 41)


def even_lamp(cd=600, **options):
    return lid.from_arrays(H, V, np.full((V.size, H.size), cd), **options)


def pixels(path):
    return np.asarray(Image.open(path))


def test_a_drive_gives_the_report_the_log_and_the_plot_of_lidpack(tmp_path):
    options = "--traffic", "oncoming", "--speed", 20, "--frames", 150
    outputs = "--log", tmp_path / "log.csv", "--plot", tmp_path / "theirs.png"
    expected = json.loads(lidpack("drive", HIGH, *options, *outputs, "--json", status=1).stdout)
    driven = lid.drive(HIGH, traffic="oncoming", speed=20, frames=150, veil=True)
    assert driven == expected and not driven.passed
    rows = list(csv.DictReader((tmp_path / "log.csv").open()))
    assert list(driven.log) == list(rows[0]) and np.nanmax(driven.log["veil_cd_m2"]) > 0
    for name, values in driven.log.items():
        np.testing.assert_allclose(values, [float(row[name] or "nan") for row in rows], rtol=1e-5)
    driven.save(tmp_path / "ours.png")
    assert np.array_equal(pixels(tmp_path / "ours.png"), pixels(tmp_path / "theirs.png"))


def test_the_glare_of_a_drive_follows_the_inverse_square_law():
    log = lid.drive(even_lamp(), traffic="oncoming", speed=20, frames=150).log
    far = log["distance_m"] > 100
    assert far.any()
    assert log["glare_lx"][far] == pytest.approx(2 * 600 / log["distance_m"][far] ** 2, rel=0.02)


def test_a_drive_takes_lamps_beams_and_the_choice_of_a_beam():
    def glare_lx(*lamps, **choice):
        return lid.drive(*lamps, traffic="oncoming", speed=20, frames=50, **choice).log["glare_lx"]

    lamp = even_lamp()
    whole = glare_lx(lamp)
    assert np.nanmax(whole) > 0
    for half in (
        glare_lx(lamp, weights=[0.5]),
        glare_lx(lamp.beam([0.5])),
        glare_lx(lamp, lamp.mirrored(), weights=[0.5]),
        glare_lx(even_lamp(300), even_lamp(300), mode="all"),
    ):
        np.testing.assert_allclose(half, whole / 2, rtol=1e-3)
    with pytest.raises(TypeError, match="mode chooses a beam"):
        lid.drive(lamp.beam(), mode="all")


@pytest.mark.parametrize(
    "others, options, arguments",
    [
        ([], {"rules": "r112-b-low"}, ["--rules", "r112-b-low"]),
        ([HIGH], {"kind": "cut", "at": (0, -1)}, ["--kind", "cut", "--at", "0,-1"]),
        ([HIGH], {"kind": "road"}, ["--kind", "road"]),
    ],
)
def test_a_plot_is_that_of_lidpack(tmp_path, others, options, arguments):
    lidpack("plot", LOW, *others, *arguments, "-o", tmp_path / "theirs.png")
    beams = [lid.open(path).beam() for path in others]
    for name in ["drawn before.pdf", "ours.png"]:
        lid.open(LOW).beam().plot(tmp_path / name, *beams, **options)
    assert np.array_equal(pixels(tmp_path / "ours.png"), pixels(tmp_path / "theirs.png"))


def test_a_report_is_saved_after_its_beam_has_gone_out_of_use(tmp_path):
    checked = lid.open(LOW).beam().check("r112-b-low")
    gc.collect()
    for name in ["a.pdf", "a.json", "a.txt"]:
        checked.save(tmp_path / name)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert json.loads((tmp_path / "a.json").read_text()) == checked
    assert (tmp_path / "a.txt").read_text() == checked.text


def test_a_report_that_cannot_be_drawn_says_why(tmp_path):
    first, second = even_lamp(), even_lamp(500)
    compared = first.beam().diff(second.beam())
    for twin in pickle.loads(pickle.dumps(compared)), copy.deepcopy(compared):
        assert twin == compared and twin.text == compared.text
        with pytest.raises(lid.Error, match="a copy of a report"):
            twin.save(tmp_path / "a.png")
    with pytest.raises(lid.Error, match="only a check"):
        first.beam().info().save(tmp_path / "a.png")
    second.close()
    with pytest.raises(ValueError, match="closed"):
        compared.save(tmp_path / "a.png")


def test_collecting_reports_does_not_collect_all_their_lamps(tmp_path):
    lamps = [even_lamp() for _ in range(40)]
    reports = [lamp.beam().check("r112-b-high") for lamp in lamps]
    references = [weakref.ref(lamp) for lamp in lamps]
    del lamps
    assert [each() is not None for each in references] == [False] * 24 + [True] * 16
    with pytest.raises(lid.Error, match="last 16 lamps"):
        reports[0].save(tmp_path / "a.pdf")


def test_beams_and_reports_show_themselves_in_a_notebook(tmp_path):
    beam = even_lamp().beam()
    assert beam._repr_png_().startswith(b"\x89PNG")
    page = beam.diff(even_lamp(300).beam())._repr_html_()
    assert "-50.00 %" in page and "data:image/png;base64,iVBOR" in page
    (tmp_path / "own.rules").write_text("<b> | point | 0,0 | 1 |\n")
    assert "&lt;b&gt;" in beam.check(tmp_path / "own.rules")._repr_html_()


def test_a_list_repeats_every_option_that_the_library_repeats():
    cd = np.ones((2, V.size, H.size))
    assert lid.from_arrays(H, V, cd, ["a", "b"], rename=["a=x", "b=y"]).sources == ["x", "y"]
    both = lid.open([LOW, HIGH], prefix=["left_", "right_"])
    assert sorted(both.sources) == ["left_low_beam", "right_high_beam"]


def test_saving_an_fmu_leaves_a_later_rating_as_it_was(tmp_path):
    lamp = lid.open([LOW, HIGH])
    lamp.set_mode("low", {"low_beam": 1})
    lamp.set_mode("high", {"low_beam": 1, "high_beam": 1})
    lamp.save(tmp_path / "lamp.lid")
    beam = lid.open(tmp_path / "lamp.lid").beam()
    beam.save(tmp_path / "lamp.fmu")
    assert beam.rate("iihs") == report("rate", tmp_path / "lamp.lid", "--by", "iihs")
