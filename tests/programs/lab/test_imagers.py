"""Imagers in lidpack and Python, against closed forms and scipy."""

import struct

import numpy as np
import pytest
import zstandard
from container_bytes import join_container, split_container
from imager_lamps import BOTTOM, GOLDEN, LEFT, RIGHT, TOP, Chip, base_cd, off_cd, on_cd, write_frame
from PIL import Image
from scipy.ndimage import gaussian_filter
from scipy.special import ndtr
from second_reader import Lamp
from support import ROOT, lidpack, probe, report, steps, write_matrix

GOLDEN_FILE = ROOT / "tests/golden/v1-imager.lid"
# Across both edges of the lit corner, in every quarter, at the frame's edges, and outside it.
DIRECTIONS = np.array(
    [
        (h, v)
        for h in (-5.5, -4.99, -2, 0.96, 0.99, 1.02, 1.05, 2.5)
        for v in (-3.4, -2, -0.04, 0.01, 0.05, 0.99)
    ]
)
H, V = DIRECTIONS.T


@pytest.fixture
def corner(tmp_path):
    return write_frame(tmp_path / "corner.png", GOLDEN.corner_frame())


@pytest.mark.parametrize("packing", [None, [], ["--compact"]], ids=["folder", "exact", "compact"])
@pytest.mark.parametrize(
    "chip, bits", [(Chip(), 8), (Chip(32, 8, 0.1, 0, 2.2), 16), (Chip(16, 4, 0), 8)]
)
def test_a_lopsided_frame_gives_the_closed_form(tmp_path, chip, bits, packing):
    lamp = chip.write(tmp_path / "lamp")
    if packing is not None:
        lidpack("pack", lamp, *packing, "-o", tmp_path / "lamp.lid")
        lamp = tmp_path / "lamp.lid"
        assert report("verify", lamp)["verdict"] == "pass"
    frame = write_frame(tmp_path / "frame.png", chip.corner_frame(), bits)
    assert probe(lamp, DIRECTIONS, "--frame", f"chip={frame}") == pytest.approx(
        base_cd(H, V) + chip.corner_cd(H, V), rel=0.003
    )


def test_white_gives_the_on_scan_and_black_the_off_scan_in_a_lamp_that_is_only_an_imager(tmp_path):
    lamp = tmp_path / "chip.lid"
    lidpack(
        "pack", Chip(8, 4).write(tmp_path / "lamp", with_base=False) / "chip.imager", "-o", lamp
    )
    white, black = (
        write_frame(tmp_path / f"{value}.png", np.full((4, 8), value)) for value in (1, 0)
    )
    assert probe(lamp, DIRECTIONS) == pytest.approx(on_cd(H, V), rel=1e-5)
    assert probe(lamp, DIRECTIONS, "--frame", white) == pytest.approx(on_cd(H, V), rel=1e-5)
    assert probe(lamp, DIRECTIONS, "--frame", black) == pytest.approx(off_cd(H, V), rel=1e-5)


def test_32_by_8_pixels_agree_with_256_sources(lid, tmp_path):
    h, v = steps(LEFT + 0.02, RIGHT - 0.02, 0.04), steps(BOTTOM + 0.02, TOP - 0.02, 0.04)[:, None]
    across = np.diff(
        ndtr((np.r_[-99, steps(LEFT, RIGHT, 0.25)[1:-1], 99][:, None] - h) / 0.1), axis=0
    )
    down = -np.diff(
        ndtr((np.r_[99, np.linspace(TOP, BOTTOM, 9)[1:-1], -99][:, None] - v.T) / 0.1), axis=0
    )
    spots = np.einsum("rv,ch->rcvh", down, across).reshape(256, len(v), len(h))
    sources = lid.from_arrays(
        h, v[:, 0], off_cd(h, v) / 256 + (on_cd(h, v) - off_cd(h, v)) * (0.98 * spots + 0.02 / 256)
    )
    values = np.random.default_rng(1).random((8, 32))
    imager = lid.open(Chip(32, 8, 0.1).write(tmp_path, with_base=False)).beam(frame=values)
    # Dimming a source also dims its share of the light that is there with every pixel off.
    expected = sources.beam(values.ravel()).candela(h, v) + (1 - values.mean()) * off_cd(h, v)
    assert imager.candela(h, v) == pytest.approx(expected, rel=0.002)
    assert imager.frame() == pytest.approx(values, abs=1e-6)


def test_a_random_frame_is_blurred_as_scipy_blurs_it(lid, tmp_path):
    values = np.random.default_rng(2).integers(0, 256, (80, 80), np.uint8)
    beam = lid.open(Chip(80, 80, 0.4, 0).write(tmp_path, with_base=False)).beam(frame=values)
    h, v = LEFT + 0.1 * (np.arange(80) + 0.5), TOP - 0.05 * (np.arange(80)[:, None] + 0.5)
    local = gaussian_filter(values / 255, (8, 4), mode="nearest")
    assert beam.candela(h, v) == pytest.approx(
        off_cd(h, v) + (on_cd(h, v) - off_cd(h, v)) * local, rel=0.002
    )


def test_the_blur_grows_from_the_centre_to_the_corners(tmp_path):
    lamp = Chip(80, 40, "0.02,0.06", 0).write(tmp_path / "lamp", with_base=False)
    frame = write_frame(tmp_path / "frame.png", np.tile(np.arange(80) // 4 % 2, (40, 1)))
    for edge, v in (-1, -1), (2.2, 0.9):
        h = edge + 0.02
        sigma = 0.02 + 0.04 * (((h + 1) / 4) ** 2 + ((v + 1) / 2) ** 2) / 2
        share = (probe(lamp, [(h, v)], "--frame", frame)[0] - off_cd(h, v)) / (
            on_cd(h, v) - off_cd(h, v)
        )
        assert share == pytest.approx(ndtr(-0.02 / sigma), rel=0.002)


def distorted(column, row):
    u, w = (column + 0.5) / 64 - 1, 1 - (row + 0.5) / 32
    enlarged = 1 - 0.05 * (u * u + w * w)
    return -1 + 4 * u * enlarged + 0.1 * w, -1 + 2 * w * enlarged


def write_distorted(folder, header="column,row,H,V"):
    Chip(128, 64, 0, 0).write(folder, "warp = dots.csv", with_base=False)
    dots = [
        (column, row, *distorted(column, row))
        for column in (0, 30, 64, 99, 127)
        for row in (0, 20, 41, 63)
    ]
    np.savetxt(folder / "dots.csv", dots, "%.6g", ",", header=header, comments="")
    return folder


def test_dots_put_each_pixel_where_the_lens_does(tmp_path):
    lamp, values = (
        write_distorted(tmp_path / "lamp"),
        np.random.default_rng(3).integers(0, 2, (64, 128)),
    )
    rows, columns = np.mgrid[0:64:7, 1:128:9].reshape(2, -1)
    h, v = distorted(columns + 0.4, rows - 0.4)
    cd = probe(lamp, zip(h, v), "--frame", write_frame(tmp_path / "frame.png", values))
    assert cd == pytest.approx(np.where(values[rows, columns], on_cd(h, v), off_cd(h, v)), rel=1e-4)
    assert report("info", lamp)["source_names"] == ["chip"]


@pytest.mark.parametrize("packed", [False, True])
def test_corrections_move_the_pixels_with_the_scans(tmp_path, corner, packed):
    lamp = GOLDEN_FILE if packed else GOLDEN.write(tmp_path / "lamp")
    options, expected = ("--source", "chip", "--frame"), GOLDEN.corner_cd(H, V)
    assert probe(
        lamp, zip(H + 2, V), *options, corner, "--aim", "2,0", "--scale", 3
    ) == pytest.approx(3 * expected, rel=0.003)
    mirrored = write_frame(tmp_path / "mirrored.png", GOLDEN.corner_frame()[:, ::-1])
    assert probe(lamp, zip(-H, V), *options, mirrored, "--flip-h") == pytest.approx(
        expected, rel=0.003
    )
    assert (
        "--transpose cannot be applied to an imager"
        in lidpack("info", lamp, "--transpose", status=2).stderr
    )


@pytest.mark.parametrize("name", ["beam.csv", "beam.ies"])
def test_an_export_keeps_the_edge_sharp(tmp_path, corner, name):
    lidpack("export", GOLDEN_FILE, "--frame", corner, "-o", tmp_path / name)
    expected = base_cd(H, V) + GOLDEN.corner_cd(H, V)
    assert probe(tmp_path / name, DIRECTIONS) == pytest.approx(expected, rel=0.005)


def test_an_export_says_what_it_loses(tmp_path, corner):
    assert "every pixel on" in lidpack("export", GOLDEN_FILE, "-o", tmp_path / "lamp.h5").stderr
    assert (
        "takes no --frame"
        in lidpack(
            "export", GOLDEN_FILE, "--frame", corner, "-o", tmp_path / "lamp.ktx2", status=2
        ).stderr
    )
    spot = lidpack(
        "export", GOLDEN_FILE, "--frame", corner, "--fov", 40, "--size", 64,
        "-o", tmp_path / "spot.png",
    )
    assert "coarser than" in spot.stderr


def test_check_finds_a_single_lit_pixel(tmp_path):
    lamp, values = Chip(160, 80, 0.01, 0).write(tmp_path / "lamp"), np.zeros((80, 160))
    (tmp_path / "dark.rules").write_text("Dark | zone | -3,0.2 2,0.2 2,0.8 -3,0.8 | | 5000\n")
    check = ("check", lamp, "--rules", tmp_path / "dark.rules", "--frame")
    lidpack(*check, write_frame(tmp_path / "black.png", values))
    values[9, 75] = 1
    lidpack(*check, write_frame(tmp_path / "pixel.png", values), status=1)


def test_an_imager_s_colour_counts_by_its_frame(tmp_path, corner):
    lamp = GOLDEN.write(tmp_path / "lamp")
    (lamp / "colours.csv").write_text("source,x,y\nbase,0.45,0.4\nchip,0.32,0.33\n")
    base, chip = base_cd(2.5, -2) / 0.4, GOLDEN.corner_cd(2.5, -2) / 0.33
    (point,) = report("probe", lamp, "--frame", corner, "--at", "2.5,-2")
    assert point["x"] == pytest.approx((0.45 * base + 0.32 * chip) / (base + chip), abs=1e-4)


def test_solve_shows_a_picture_evenly_lit_and_straight_on_the_road(tmp_path):
    lamp, shades = write_distorted(tmp_path / "lamp"), np.array([[1, 0], [1, 1]])
    picture = write_frame(tmp_path / "picture.png", shades)
    placing = ("--road-range", "16,30", "--width", 1, "--mount", "0.65,0")
    white_lx = report("solve", lamp, "--target", picture, *placing, "-o", tmp_path / "frame.png")[
        "white_lx"
    ]
    assert Image.open(tmp_path / "frame.png").size == (128, 64)
    ahead, right = np.meshgrid([27, 25, 21, 17, 15], [-0.6, -0.4, -0.1, 0.1, 0.4, 0.6])
    h, v = (
        np.degrees(np.arctan2(right, ahead)).ravel(),
        -np.degrees(np.arctan2(0.65, np.hypot(right, ahead))).ravel(),
    )
    lux = (
        probe(lamp, zip(h, v), "--frame", tmp_path / "frame.png")
        / (ahead**2 + right**2 + 0.65**2).ravel()
    )
    is_white = ((abs(right) < 0.5) & (ahead > 16) & ((right < 0) | (ahead < 23))).ravel()
    assert lux[is_white] == pytest.approx(white_lx, rel=0.05)
    assert lux[~is_white].max() < 0.03 * white_lx


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("veil = 0.02", "viel = 0.02", 'chip.imager:6: unknown key "viel"'),
        ("veil = 0.02", "veil = 2", "chip.imager:6: veil takes a share from 0 to 1"),
        ("veil = 0.02", "gamma = 2", "chip.imager:7: gamma is given twice; the first is on line 6"),
        ("640x512", "640", "chip.imager:4: pixels takes COLUMNSxROWS"),
        ("-5,3,", "3,-5,", "chip.imager:3: field takes LEFT,RIGHT,BOTTOM,TOP"),
        ("0.03", "0,03", "chip.imager:5: blur takes a decimal point"),
        ("0.03", "3", "the blur is past the limit"),
        ("off.csv", "gone.csv", "chip.imager:2: there is no file"),
        ("off.csv", "chip.imager", "chip.imager:2: an imager is no scan"),
        ("on.csv\noff = off", "off.csv\noff = on", "chip.imager:2: the off scan has"),
        ("field = -5,3,-3,1", "warp = base.csv", "base.csv:1: expected column,row,H,V"),
        ("field = -5,3,-3,1", "", 'no line "field'),
    ],
)
def test_a_bad_description_is_refused_with_its_line(tmp_path, old, new, message):
    path = Chip().write(tmp_path) / "chip.imager"
    path.write_text(path.read_text().replace(old, new))
    assert message in lidpack("info", tmp_path, status=2).stderr


def test_a_frame_that_cannot_apply_is_reported(tmp_path, corner):
    plain = write_matrix(tmp_path / "plain.csv", [-1, 1], [-1, 1], base_cd)
    assert "has no imager" in lidpack("info", plain, "--frame", corner, status=2).stderr
    assert (
        'no imager "base"; the imagers are chip'
        in lidpack("info", GOLDEN_FILE, "--frame", f"base={corner}", status=2).stderr
    )
    assert (
        "cannot read it as a PNG" in lidpack("info", GOLDEN_FILE, "--frame", plain, status=2).stderr
    )
    assert (
        "where chip is off"
        in lidpack("info", GOLDEN_FILE, "--source", "base", "--frame", corner).stderr
    )
    small = write_frame(tmp_path / "small.png", Chip(4, 4).corner_frame())
    assert "are stretched" in lidpack("info", GOLDEN_FILE, "--frame", small).stderr
    assert probe(GOLDEN_FILE, DIRECTIONS, "--source", "chip", "--frame", small) == pytest.approx(
        GOLDEN.corner_cd(H, V), rel=0.003
    )


def test_a_second_reader_finds_the_golden_imager():
    data = GOLDEN_FILE.read_bytes()
    assert {section.tag: section.flags for section in split_container(data)}[b"IMGR"] == 1
    (imager,) = Lamp(data).imagers()
    assert (imager.source, imager.pixels) == (1, (640, 512))
    assert imager.numbers == pytest.approx((2, 0.02, 0.03, 0.03))
    assert imager.on_cd == pytest.approx(on_cd(imager.h, imager.v[:, None]), rel=0.0025)
    assert imager.off_cd == pytest.approx(off_cd(imager.h, imager.v[:, None]), rel=0.0025)
    assert imager.to_angles[[0, 64], [0, 64]].tolist() == [[LEFT, TOP], [RIGHT, BOTTOM]]
    assert imager.to_pixel[16, 48] == pytest.approx([480, 384], abs=0.01)


@pytest.mark.parametrize(
    "offset, layout, value",
    [(0, "I", 2), (4, "I", 0), (8, "I", 9000), (12, "f", np.nan), (28, "I", 22), (44, "d", 0)],
)
def test_a_forged_imager_is_refused(tmp_path, offset, layout, value):
    sections = split_container(GOLDEN_FILE.read_bytes())
    number = [section.tag for section in sections].index(b"IMGR")
    content = bytearray(zstandard.decompress(sections[number].content))
    struct.pack_into("<" + layout, content, offset, value)
    sections[number] = sections[number]._replace(content=zstandard.compress(content))
    (tmp_path / "forged.lid").write_bytes(join_container(sections))
    assert "an imager is malformed" in lidpack("info", tmp_path / "forged.lid", status=2).stderr
