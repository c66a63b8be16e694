"""Colour in lidpack: reading, mixing, correcting, keeping, judging, drawing and exporting it."""

import struct

import h5py
import numpy as np
import pytest
import zstandard
from colour_lamps import (
    AMBER, SHAPES, WHITE, H, V, fringe_xy, mixture, write_folder, write_list, xy_of, xyz_of,
)
from container_bytes import join_container, split_container
from exr import read_exr
from PIL import Image
from scipy.ndimage import gaussian_filter
from second_reader import Lamp
from support import ROOT, lidpack, pick, probe, report, steps, write_matrix

GOLDEN, SAMPLE = ROOT / "tests/golden/v1-colour.lid", ROOT / "samples/projector"
NODES = np.array([(-9, 4), (0, 0), (3, -5), (11, 2)])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_folder(tmp_path_factory.mktemp("colour") / "lamp")


def probe_xy(lamp, directions, *options):
    rows = report("probe", lamp, *options, "--at", *(f"{h},{v}" for h, v in directions))
    return np.array([[row["x"], row["y"]] for row in rows], float).T


def even_folder(folder, table, names=("led",)):
    for name in names:
        write_matrix(folder / f"{name}.csv", [-80, 80], [-20, 20], lambda h, v: 400)
    (folder / "colours.csv").write_text(table)
    return folder


@pytest.mark.parametrize("mode", ["mixed", "fringe", "known"])
def test_colours_mix_as_x_y_and_z_say(folder, mode, tmp_path):
    expected = xy_of(mixture(mode, *NODES.T))
    lidpack("pack", folder, "--compact", "-o", tmp_path / "compact.lid")
    for lamp, error in (folder, 1e-6), (GOLDEN, 1e-6), (tmp_path / "compact.lid", 3e-4):
        assert probe_xy(lamp, NODES, "--mode", mode) == pytest.approx(expected, abs=error)


def test_light_of_unknown_colour_is_reported_and_never_guessed(folder):
    assert 'no colour for 1 of the 4 sources, such as "plain"' in lidpack("info", folder).stderr
    assert np.isnan(probe_xy(folder, NODES, "--mode", "all")).all()
    assert np.isnan(probe_xy(folder, [(50, 0)], "--mode", "white")).all()
    assert "x" not in report("probe", folder / "plain.csv", "--at", "0,0")[0]


@pytest.mark.parametrize("cct, xy", [("2856", (0.44757, 0.40745)), ("6500 K", (0.3135, 0.3237))])
def test_a_temperature_is_that_of_a_black_body(tmp_path, cct, xy):
    """Illuminant A, and the usual table of the Planckian locus."""
    lamp = even_folder(tmp_path, f"Source;CCT [K]\nled;{cct}\n")
    assert probe_xy(lamp, [(0, 0)])[:, 0] == pytest.approx(xy, abs=4e-4)
    assert report("info", lamp)["colour"]["cct_k"] == pytest.approx(float(cct.split()[0]), abs=1)


@pytest.mark.parametrize(
    "table",
    [
        "Bins of batch 7\n\ny,x,name\n0.40745,0.44757,led\n",
        ",x,y\nled,0.44757,0.40745\n",
        "source;cct\nled;2.856\n",
    ],
)
def test_a_table_of_colours_may_be_laid_out_as_people_do(tmp_path, table):
    assert probe_xy(even_folder(tmp_path, table), [(0, 0)])[:, 0] == pytest.approx(
        [0.44757, 0.40745], abs=4e-4
    )


def test_a_pattern_yields_to_a_name_and_the_folders_table_to_the_option(tmp_path):
    lamp = even_folder(tmp_path, "source,x,y\nled_2,0.5,0.4\nled_*,0.3,0.3\n", ["led_1", "led_2"])
    assert [
        probe_xy(lamp, [(0, 0)], "--source", name)[0, 0] for name in ("led_1", "led_2")
    ] == pytest.approx([0.3, 0.5])
    (tmp_path / "other.txt").write_text("source,x,y\n*,0.4,0.2\n")
    assert probe_xy(lamp, [(0, 0)], "--colours", tmp_path / "other.txt")[:, 0] == pytest.approx(
        [0.4, 0.2]
    )


@pytest.mark.parametrize(
    "table, message",
    [
        ("\n", ":1: the header must be"),
        ("source,x\nled,0.3\n", ":1: the header must be"),
        ("source,x,y\n", ":1: no colours"),
        ("source,x,y\nled,0.7,0.6\n", ":2: x = 0.7, y = 0.6 is no colour"),
        ("source,x,y\nled,0.3,\n", ':2: "" in column 3 is not a number'),
        ("source,x,y\nled,0,3,0,3\n", ":2: a ragged row"),
        ("source,cct\nled,550\n", ":2: 550 K is outside"),
        ("source,cct\nlde,5000\n", ':2: no source "lde"'),
        ("source,cct\nled,5000\nled,4000\n", ':3: "led" is repeated from line 2'),
    ],
)
def test_a_bad_table_of_colours_is_refused_with_its_line(tmp_path, table, message):
    assert "colours.csv" + message in lidpack("info", even_folder(tmp_path, table), status=2).stderr


def test_a_list_with_a_gap_in_its_colours_needs_fill_holes(tmp_path):
    def gap(h, v):
        return np.where((h == 0) & (v == 0), 0, fringe_xy(h, v))

    path = write_list(tmp_path / "gap.csv", SHAPES["fringe"], gap, header="H,V,cd,cx,cy")
    result = lidpack("info", path)
    assert (
        f"gap.csv:{2 + 6 * len(H) + 12}: passed over the colours" in result.stderr
        and "Colour" not in result.stdout
    )
    assert probe_xy(path, [(0, 0)], "--fill-holes")[:, 0] == pytest.approx(fringe_xy(0, 0))
    dark = write_list(tmp_path / "dark.csv", lambda h, v: 9.0 * (h != 0), gap)
    assert lidpack("info", dark).stderr == ""


@pytest.mark.parametrize(
    "options, moved",
    [
        (["--flip-h"], lambda h, v: (-h, v)),
        (["--flip-v", "--scale", 3], lambda h, v: (h, -v)),
        (["--transpose"], lambda h, v: (v, h)),
        (["--roll", 180], lambda h, v: (-h, -v)),
        (["--aim", "7,0"], lambda h, v: (h + 7, v)),
    ],
)
def test_colour_over_angle_follows_the_corrections(folder, options, moved):
    for lamp in folder / "fringe.csv", GOLDEN:
        xy = probe_xy(lamp, np.transpose(moved(*NODES.T)), "--source", "fringe", *options)
        assert xy == pytest.approx(np.array(fringe_xy(*NODES.T)), abs=1e-6)


def test_colour_follows_angles_that_count_to_360(tmp_path):
    def colour(h, v):
        return fringe_xy((h + 180) % 360 - 180, v)

    path = write_list(tmp_path / "round.csv", lambda h, v: 100, colour, h=H % 360)
    assert probe_xy(path, NODES) == pytest.approx(np.array(fringe_xy(*NODES.T)), abs=1e-6)


def test_smoothing_blurs_x_y_and_z(tmp_path):
    h, v = steps(-4, 4, 0.1), steps(-3, 3, 0.2)
    shape, colour = (
        lambda h, v: np.where(h < 0.05, 100, 900.0),
        lambda h, v: np.where(h < 0.05, [[0.25], [0.2]], [[0.45], [0.4]]),
    )
    blurred = gaussian_filter(xyz_of(shape(h, 0), *colour(h, 0)), (0, 10 / 2.3548))
    xy = probe_xy(
        write_list(tmp_path / "edge.csv", shape, colour, h, v), [(-0.6, 0), (0, 0)], "--smooth", 1
    )
    assert xy == pytest.approx(xy_of(blurred)[:, [34, 40]], abs=1e-3)


def test_the_second_reader_finds_the_colours_as_lid_5_says():
    lamp = Lamp(GOLDEN.read_bytes())
    records = list(struct.iter_unpack("<Bdd", zstandard.decompress(lamp.sections[b"COLR"])))
    assert [records[0], records[2], records[3]] == [
        (1, *AMBER),
        (0, 0, 0),
        (1, *WHITE),
    ] and records[1][0] == 2
    excess = Lamp(lamp.sections[b"CXZC"])
    xyz = xyz_of(lamp.beam([0, 1, 0, 0]), *records[1][1:]) + [
        excess.beam([1, 0]),
        excess.beam([0, 0]),
        excess.beam([0, 1]),
    ]
    assert xyz == pytest.approx(mixture("fringe", *np.meshgrid(H, V)), rel=1e-3)


def test_colour_is_in_optional_sections_and_changes_no_other(folder, tmp_path):
    write_matrix(tmp_path / "fringe.csv", H, V, SHAPES["fringe"])
    sections = []
    for source in folder, tmp_path:
        lidpack("pack", source / "fringe.csv", "-o", tmp_path / "out.lid")
        sections.append(split_container((tmp_path / "out.lid").read_bytes()))
    added = [section for section in sections[0] if section not in sections[1]]
    assert [(section.tag, section.flags) for section in added] == [
        (b"COLR", 0),
        (b"CXZC", 0),
        (b"CMAP", 0),
    ]
    assert len(sections[0]) == len(sections[1]) + 3


def forged(path, tag, change):
    sections = split_container(GOLDEN.read_bytes())
    path.write_bytes(
        join_container(
            [s._replace(content=change(s.content)) if s.tag == tag else s for s in sections]
        )
    )
    return path


@pytest.mark.parametrize(
    "tag, change",
    [
        (b"COLR", lambda stored: zstandard.compress(zstandard.decompress(stored)[:-1])),
        (b"COLR", lambda stored: zstandard.compress(struct.pack("<Bdd", 1, 0.3, 0) * 4)),
        (b"CXZC", lambda stored: GOLDEN.read_bytes()),
        (b"CXZC", lambda stored: (ROOT / "tests/golden/v1-compact.lid").read_bytes()),
        (b"CMAP", lambda stored: stored[:-1]),
    ],
)
def test_forged_colours_are_refused(tmp_path, tag, change):
    assert (
        "the file is damaged"
        in lidpack("verify", forged(tmp_path / "forged.lid", tag, change), status=2).stderr
    )


def test_verify_finds_colour_cookies_that_are_not_those_of_the_measurements(folder, tmp_path):
    assert report("verify", GOLDEN)["colour_share_of_tolerance"] <= 1
    lidpack("pack", folder, "--flip-h", "-o", tmp_path / "other.lid")
    other = Lamp((tmp_path / "other.lid").read_bytes()).sections[b"CXZC"]
    assert (
        report("verify", forged(tmp_path / "forged.lid", b"CXZC", lambda stored: other), status=1)[
            "verdict"
        ]
        == "fail"
    )


def test_hdf5_holds_the_colours_exactly_and_gives_them_back(tmp_path):
    lidpack("export", GOLDEN, "-o", tmp_path / "lamp.h5")
    with h5py.File(tmp_path / "lamp.h5") as file:
        assert np.array_equal(
            file["colour/xy"], [AMBER, [np.nan] * 2, [np.nan] * 2, WHITE], equal_nan=True
        )
        assert np.array_equal(
            [file["colour/x_1"], file["colour/y_1"]], np.float32(fringe_xy(*np.meshgrid(H, V)))
        )
    assert probe_xy(tmp_path / "lamp.h5", NODES, "--mode", "known") == pytest.approx(
        xy_of(mixture("known", *NODES.T)), abs=1e-6
    )
    lidpack("pack", GOLDEN, "--compact", "-o", tmp_path / "compact.lid")
    lidpack("export", tmp_path / "compact.lid", "-o", tmp_path / "lamp.h5")
    assert probe_xy(tmp_path / "lamp.h5", NODES, "--mode", "known") == pytest.approx(
        xy_of(mixture("known", *NODES.T)), abs=3e-4
    )


@pytest.mark.parametrize("mode", ["known", "amber"])
def test_an_exr_holds_x_y_and_z_and_srgb_of_the_same_candela(tmp_path, mode):
    lidpack("export", GOLDEN, "--mode", mode, "-o", tmp_path / "beam.exr")
    corner = {name: values[0, 0] for name, values in read_exr(tmp_path / "beam.exr").items()}
    expected = mixture(mode, H[0], V[-1])
    assert [corner["cie." + name] for name in "XYZ"] == pytest.approx(expected, rel=1e-5)
    rgb = [corner[name] for name in "RGB"]
    assert (
        np.dot(rgb, [0.2126, 0.7152, 0.0722]) == pytest.approx(expected[1], rel=1e-4)
        and min(rgb) >= 0
    )
    assert mode == "amber" or np.dot(rgb, [0.4124, 0.3576, 0.1805]) == pytest.approx(
        expected[0], rel=1e-4
    )


def test_an_export_that_loses_the_colour_says_so(tmp_path):
    assert "the colour is left out" in lidpack("export", GOLDEN, "-o", tmp_path / "beam.ies").stderr


def is_white(x, y, red_y):
    return (
        0.310 <= x <= 0.500
        and y <= min(0.150 + 0.640 * x, 0.440)
        and y >= min(0.050 + 0.750 * x, red_y)
    )


def is_amber(x, y):
    return max(0.390, 0.790 - 0.670 * x) <= y <= x - 0.120


BOUNDARIES = {
    "un-white": lambda x, y: is_white(x, y, 0.382),
    "us-white": lambda x, y: is_white(x, y, 0.380),
    "un-amber": is_amber,
    "us-amber": is_amber,
}
# Each pair is on the two sides of one boundary line. The last is where white is not convex.
NEAR_BOUNDARIES = [
    (0.309, 0.31), (0.311, 0.31), (0.4, 0.407), (0.4, 0.405), (0.47, 0.441), (0.47, 0.439),
    (0.501, 0.4), (0.5, 0.4), (0.47, 0.379), (0.47, 0.381), (0.47, 0.383), (0.55, 0.431),
    (0.55, 0.429), (0.57, 0.407), (0.57, 0.409), (0.603, 0.389), (0.603, 0.391), (0.42, 0.364),
    (0.42, 0.366),
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("region", BOUNDARIES)
def test_check_judges_colour_by_the_regulations_own_inequalities(lid, tmp_path, region):
    for x, y in NEAR_BOUNDARIES:
        with lid.open(even_folder(tmp_path, f"source,x,y\nled,{x},{y}\n")) as lamp:
            judged = lamp.beam().check("r148-indicator-1", side="left", only="H-V", colour=region)
        assert judged.passed == (judged["verdict"] == "pass") == BOUNDARIES[region](x, y), (x, y)


def test_a_lamp_with_no_colour_never_passes_as_white():
    checking = "check", ROOT / "samples/low_beam.csv", "--rules", "r112-b-low", "--only", "B50L"
    assert report(*checking)["verdict"] == "pass"
    assert report(*checking, "--colour", "un-white", status=1)["verdict"] == "not covered"


def test_a_signal_lamp_fails_by_one_test_point_and_a_pair_by_one_lamp(tmp_path):
    paths = [tmp_path / "good.csv", tmp_path / "bad.csv"]
    for path, odd_y in zip(paths, [AMBER[1], 0.38]):

        def colour(h, v):
            return (AMBER[0], np.where((h == 20) & (v == 5), odd_y, AMBER[1]))

        write_list(path, lambda h, v: 400, colour, steps(-80, 80, 5), steps(-15, 15, 5))
    judged = report(
        "check", *paths, "--rules", "r148-indicator-1", "--colour", "un-amber", status=1
    )
    assert [lamp["verdict"] for lamp in judged["lamps"]] == ["pass", "fail"]
    failed = [
        reading
        for reading in judged["lamps"][1]["colour"]["readings"]
        if reading["verdict"] == "fail"
    ]
    assert [(reading["h"], reading["v"]) for reading in failed] == [(20, 5)]


def test_only_the_us_rule_looks_at_h_v(tmp_path):
    def colour(h, v):
        return np.where((h == 0) & (v == 0), 0.25, [[WHITE[0]], [WHITE[1]]])

    checking = (
        "check", write_list(tmp_path / "lamp.csv", lambda h, v: 90000 + 100 * h, colour),
        "--rules", "r112-b-high", "--colour",
    )
    assert report(*checking, "un-white")["verdict"] == "pass"
    assert report(*checking, "us-white", status=1)["verdict"] == "fail"


def test_the_sample_has_a_white_low_beam_with_a_blue_fringe_and_an_amber_indicator():
    assert (
        report("check", SAMPLE, "--rules", "r112-b-low", "--colour", "un-white")["verdict"]
        == "pass"
    )
    assert (
        report(
            "check", SAMPLE, "--mode", "indicator", "--rules", "r148-indicator-1",
            "--side", "right", "--colour", "un-amber",
        )["verdict"]
        == "pass"
    )
    assert probe_xy(SAMPLE, [(-2.5, -0.6)])[0, 0] < 0.28


def test_the_true_colour_plot_is_blue_where_the_beam_is(folder, tmp_path):
    lidpack("plot", folder / "fringe.csv", "--kind", "colour", "-o", tmp_path / "plot.png")
    picture = np.asarray(Image.open(tmp_path / "plot.png").convert("RGB"), float)
    (top_red, _, top_blue), (bottom_red, _, bottom_blue) = picture[170, 240], picture[900, 1620]
    assert top_blue > top_red + 20 and bottom_red > bottom_blue + 40
    assert (
        "has no colour"
        in lidpack(
            "plot", folder / "plain.csv", "--kind", "cie", "-o", tmp_path / "plot.png", status=2
        ).stderr
    )


def test_the_cie_diagram_rings_the_colour_of_the_flux(tmp_path):
    lidpack("plot", GOLDEN, "--mode", "white", "--kind", "cie", "-o", tmp_path / "plot.png")
    picture = np.asarray(Image.open(tmp_path / "plot.png").convert("RGB"), float)[:, :1450]
    rows, columns = np.nonzero(np.abs(picture - [204, 13, 26]).max(axis=2) < 9)
    left, top, pixels = (
        140,
        124,
        1280 / 0.38,
    )  # the chart spans x from 0.26 to 0.64, and starts at y = 0.47
    assert [
        0.26 + (columns.mean() - left) / pixels,
        0.47 - (rows.mean() - top) / pixels,
    ] == pytest.approx(WHITE, abs=1e-3)


@pytest.mark.filterwarnings("ignore")
def test_python_gives_x_and_y_for_arrays_of_directions(lid):
    with lid.open(GOLDEN) as lamp:
        assert lamp.beam("known").colour(H, V[:, None]) == pytest.approx(
            xy_of(mixture("known", *np.meshgrid(H, V))), abs=1e-6
        )


def write_imager_beside_white(folder):
    """An amber imager of 3000 cd, beside a white source of 1000 cd."""
    write_matrix(folder / "chip_on.csv", [-8, 8], [-4, 4], lambda h, v: 3000)
    write_matrix(folder / "wide.csv", [-20, 20], [-10, 10], lambda h, v: 1000)
    (folder / "chip.imager").write_text(
        "on = chip_on.csv\npixels = 8x4\nfield = -8,8,-4,4\nblur = 0.1\n"
    )
    (folder / "colours.csv").write_text("source,x,y\nwide,%g,%g\nchip,%g,%g\n" % (*WHITE, *AMBER))
    return folder


def test_an_imager_has_a_colour_like_any_other_source(tmp_path):
    lamp, mixed = write_imager_beside_white(tmp_path), xy_of(xyz_of(1, *WHITE) + xyz_of(3, *AMBER))
    lidpack("pack", lamp, "-o", tmp_path / "lamp.lid")
    assert probe_xy(tmp_path / "lamp.lid", [(1, 1), (15, 1)], "--flip-h").T == pytest.approx(
        np.array([mixed, WHITE]), abs=1e-5
    )
    assert probe(lamp, [(1, 1)]) == pytest.approx(4000)
    picked = pick(lamp, [(8, 8)], "--scene", "sphere", "--look", "1,1", "--fov", 1, size="17x17")[0]
    assert [picked["x"], picked["y"]] == pytest.approx(mixed, abs=3e-4)
