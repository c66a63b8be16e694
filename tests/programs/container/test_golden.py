"""Files of format version 1 still hold their closed forms: for our programs, and for a second
reader."""

import numpy as np
import pytest
from golden_lamps import COMPACT, COMPACT_MODES, EXACT, EXACT_MODES
from second_reader import LAYER_TEXELS, Lamp
from support import ROOT, angles_of, lidpack, pick, pixel_grid, probe, report, steps, write_matrix

EXACT_FILE, COMPACT_FILE = ROOT / "tests/golden/v1-exact.lid", ROOT / "tests/golden/v1-compact.lid"
BOTH = [
    pytest.param(EXACT_FILE, EXACT, EXACT_MODES, (0, 0), id="exact"),
    pytest.param(COMPACT_FILE, COMPACT, COMPACT_MODES, (0.01, 0.1), id="compact"),
]
each_file = pytest.mark.parametrize("path, sources, modes, tolerance", BOTH)
FLOAT_ROUNDING = 1e-6


def beam_cd(sources, weights, h, v):
    return sum(weight * source.cd(h, v) for weight, source in zip(weights, sources.values()))


def assert_within(cd, expected, relative, absolute_cd):
    assert (
        np.max(np.abs(cd - expected) - (relative + FLOAT_ROUNDING) * expected) <= absolute_cd + 1e-6
    )


@each_file
def test_lidpack_reads_the_names_and_every_mode(path, sources, modes, tolerance):
    info = report("info", path)
    assert (info["source_names"], info["modes"]) == (list(sources), list(modes))
    assert report("verify", path)["verdict"] == "pass"
    directions = [(h, v) for h in steps(-14.3, 14.5, 1.8) for v in steps(-5.7, 5.1, 1.2)]
    for mode, weights in modes.items():
        expected = beam_cd(sources, weights, *np.transpose(directions))
        assert_within(
            probe(path, directions, "--mode", mode),
            expected,
            tolerance[0],
            tolerance[1] * sum(weights),
        )


@each_file
@pytest.mark.parametrize("combiner", ["gl", "cpu"])
def test_lidview_lights_the_sphere_with_them(path, sources, modes, tolerance, combiner):
    mode, weights = list(modes.items())[-1]
    picks = pick(
        path, pixel_grid(8, 5), "--scene", "sphere", "--fov", 12, "--look", "0,-0.3",
        "--mode", mode, "--combiner", combiner,
    )
    expected = beam_cd(sources, weights, *angles_of([picked["position"] for picked in picks]))
    assert [625 * picked["lux"] for picked in picks] == pytest.approx(expected, rel=0.02)


@each_file
def test_the_second_reader_decodes_every_cookie(path, sources, modes, tolerance):
    lamp = Lamp(path.read_bytes())
    assert (lamp.sources, lamp.tolerance) == (list(sources), tolerance)
    assert {name: list(weights) for name, weights in lamp.modes.items()} == modes
    for weights, source in zip(np.eye(len(sources)), sources.values()):
        assert_within(lamp.beam(weights), source.cd(*np.meshgrid(lamp.h, lamp.v)), *tolerance)


def test_the_files_cover_both_texel_formats_and_a_pyramid():
    exact, compact = Lamp(EXACT_FILE.read_bytes()), Lamp(COMPACT_FILE.read_bytes())
    assert (exact.texel_format, compact.texel_format) == (2, 1)
    assert (
        len({level for _, level, _, _ in compact.patches}) >= 3 and b"MEAS" not in compact.sections
    )


def test_both_readers_find_the_metadata():
    lamp, info = Lamp(EXACT_FILE.read_bytes()), report("info", EXACT_FILE)
    assert lamp.name == info["name"] == "Synthetic, exact"
    assert {(0xFFFFFFFF, "Prüfstand", "25 m"), (1, "Origin", "synthetic")} <= set(lamp.metadata)
    assert {"key": "Prüfstand", "value": "25 m", "source": None} in info["metadata"]


@pytest.mark.parametrize("number, source", enumerate(EXACT.values()), ids=EXACT)
def test_the_second_reader_decodes_the_measurements_bit_for_bit(number, source):
    measured = Lamp(EXACT_FILE.read_bytes()).measurement(number)
    assert measured.geometry == source.geometry and measured.orientation == pytest.approx(
        source.orientation()
    )
    assert measured.h == pytest.approx(source.h, abs=1e-10) and measured.v == pytest.approx(
        source.v, abs=1e-10
    )
    assert np.array_equal(measured.cd, source.values())


@pytest.mark.long
def test_the_second_reader_decodes_what_is_packed_today(matrix_lamp):
    lamp, predictors = Lamp(matrix_lamp.read_bytes()), set()
    for number in range(0, len(lamp.sources), 19):
        scan = np.loadtxt(
            matrix_lamp.with_suffix("") / f"{lamp.sources[number]}.csv",
            "f4",
            delimiter=",",
            skiprows=1,
        )[:, 1:]
        measured = lamp.measurement(number)
        assert np.array_equal(measured.cd, scan)
        assert_within(lamp.beam(np.eye(len(lamp.sources))[number]), scan, 0.01, 0.1)
        predictors |= measured.predictors
    assert predictors == {0, 1, 2, 3, 4}


def test_the_second_reader_follows_a_row_into_the_next_layer(tmp_path):
    h, v = steps(-55, 55, 0.1), steps(-50, 50, 0.1)

    def shape(h, v):
        return np.round(2000 + 10 * h + 20 * v)

    lidpack(
        "pack", write_matrix(tmp_path / "large.csv", h, v, shape), "--tolerance", 0,
        "-o", tmp_path / "large.lid",
    )
    lamp = Lamp((tmp_path / "large.lid").read_bytes())
    assert lamp.texel_count > LAYER_TEXELS
    assert np.array_equal(lamp.beam([1]), shape(*np.meshgrid(h, v)))
