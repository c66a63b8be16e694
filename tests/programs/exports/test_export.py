"""A lopsided beam through every export, and back."""

import json
import re
import struct
import xml.dom.minidom

import h5py
import numpy as np
import pytest
import zstandard
from exr import read_exr
from PIL import Image
from support import ROOT, lidpack, lopsided, probe, report, steps, write_matrix

DIRECTIONS = [(45, -10), (-45, -10), (30, 10), (-3.43, 0.57), (3, -2), (70, 25)]
NADIR = ["--c-axis", "nadir"]


@pytest.mark.parametrize(
    "name, options, exactness",
    [
        ("a.ies", [], 0),
        ("a.csv", [], 0),
        ("c.ies", ["--geometry", "c"], 0),
        ("c.ldt", [], 1e-6),
        ("a.h5", [], 0),
        ("b.ies", ["--geometry", "b"], 0.025),
        ("n.ies", ["--geometry", "c", *NADIR], 0.025),
        ("n.ldt", NADIR, 0.025),
    ],
)
def test_a_beam_comes_back_the_right_way_round_and_at_its_level(
    lopsided_csv, tmp_path, name, options, exactness
):
    lidpack("export", lopsided_csv, "-o", tmp_path / name, *options)
    reading = NADIR if "nadir" in options else []
    assert probe(tmp_path / name, DIRECTIONS, *reading) == pytest.approx(
        probe(lopsided_csv, DIRECTIONS), rel=exactness, abs=0
    )
    assert report("info", tmp_path / name, *reading)["flux_lm"] == pytest.approx(
        report("info", lopsided_csv)["flux_lm"], rel=0.005
    )


@pytest.mark.parametrize("options", [["--geometry", "b"], ["--geometry", "c", *NADIR]])
def test_resampling_keeps_the_cut_off_sharp_with_few_angles(tmp_path, options):
    def low(h, v):
        return 200 * np.exp(-((v / 5) ** 2)) + 30000 * np.exp(-((h / 9) ** 2) - (v / 4) ** 2) / (
            1 + np.exp((v + 0.8) / 0.15)
        )

    lamp = write_matrix(tmp_path / "low.csv", steps(-30, 30, 0.1), steps(-12, 12, 0.1), low)
    lidpack("export", lamp, "-o", tmp_path / "low.ies", *options)
    scan = [(-2.5, v) for v in steps(-1.2, 0.2, 0.1)]
    assert probe(tmp_path / "low.ies", scan, *options[2:]) == pytest.approx(
        low(*np.transpose(scan)), rel=0.04
    )
    counts = (tmp_path / "low.ies").read_text().split("TILT=NONE")[1].split()[3:5]
    assert (
        int(counts[0]) * int(counts[1]) < (3600 * 330 if "c" in options else 601 * 241) / 3
    )  # of an even table as fine


def test_an_ies_file_keeps_to_what_strict_readers_take(tmp_path):
    lamp = write_matrix(tmp_path / "half.csv", steps(0, 90, 2), [0, 5], lambda h, v: 1e-7 + 1e6 * h)
    lidpack("export", lamp, "-o", tmp_path / "half.ies")
    text = (tmp_path / "half.ies").read_bytes()
    assert text.count(b"\n") == text.count(b"\r\n") and max(map(len, text.splitlines())) < 132
    assert b"e" not in text.split(b"TILT=NONE")[1].lower()
    assert list(probe(tmp_path / "half.ies", [(-20, 0), (20, 0), (0, 0)])) == [0, 2e7, 1e-7]


@pytest.fixture
def mixed(tmp_path):
    """Sources on different angles and geometries, with modes and metadata."""
    folder = tmp_path / "mixed"
    folder.mkdir()
    for k in range(3):
        write_matrix(folder / f"a{k}.csv", steps(k, k + 4, 1), [-1, 0, 2], lopsided)
    (folder / "b.ies").write_bytes((ROOT / "tests/fixtures/ies/type_b.ies").read_bytes())
    (folder / "modes.csv").write_text("source,low,hoch ü\na0,0.1,1\na1,0,1\na2,1,0.3\nb,0.5,0\n")
    lidpack("pack", folder, "-o", tmp_path / "mixed.lid", "--meta", "volts=13.5", "--roll", 3)
    return tmp_path / "mixed.lid"


@pytest.mark.parametrize("lamp", ["mixed", "small_pixel_lamp"])
def test_hdf5_packs_back_into_the_very_same_container(lamp, request, tmp_path):
    lamp = request.getfixturevalue(lamp)
    lidpack("export", lamp, "-o", tmp_path / "lamp.h5")
    lidpack("pack", tmp_path / "lamp.h5", "-o", tmp_path / "again.lid")
    assert (tmp_path / "again.lid").read_bytes() == lamp.read_bytes()


def test_h5py_finds_names_modes_units_and_dimension_scales(tmp_path):
    for name, gain in [("one", 1), ("two", 2)]:
        write_matrix(
            tmp_path / f"{name}.csv", [-9, 0, 4], [-2, 1], lambda h, v: gain * (100 + h + 10 * v)
        )
    (tmp_path / "modes.csv").write_text("source,low\none,0.25\ntwo,1\n")
    lidpack("export", tmp_path, "-o", tmp_path / ".lamp.h5")
    with h5py.File(tmp_path / ".lamp.h5") as lamp:
        cd = lamp["intensity"]
        assert (cd.attrs["units"], cd.compression, [d.label for d in cd.dims]) == (
            "cd",
            "gzip",
            ["source", "V", "H"],
        )
        assert list(cd.dims[0][0].asstr()) == ["one", "two"] and list(cd.dims[2][0]) == [-9, 0, 4]
        assert cd[1].tolist() == [[142, 160, 168], [202, 220, 228]] and lamp["modes/weights"][
            :
        ].tolist() == [[0.25, 1]]


@pytest.mark.parametrize("order", ["svh", "hvs", "shv"])
def test_other_peoples_stacks_are_read_by_the_names_of_their_datasets(tmp_path, order):
    h, v = steps(-0.3, 0.4, 0.1), steps(2, -2, -1)
    with h5py.File(tmp_path / "lab.h5", "w") as lab:
        stack = np.array([gain * (5 + h + v[:, None]) for gain in (1, 2, 3)])
        lab.create_dataset("run/I", data=np.einsum(f"svh->{order}", stack)).attrs["units"] = "kcd"
        lab["az"], lab["el"] = h.astype("f4"), v[:, None]
    assert "run/I" in lidpack("info", tmp_path / "lab.h5", status=2).stderr
    names = ["--dataset", "run/I", "--h-dataset", "az", "--v-dataset", "el"]
    assert probe(tmp_path / "lab.h5", [(0.4, -1)], "--source", "lab_3", *names) == pytest.approx(
        [13200]
    )


def test_a_square_stack_needs_its_order_and_other_files_are_never_followed(tmp_path):
    (tmp_path / "secret").write_bytes(bytes(16))
    with h5py.File(tmp_path / "lab.h5", "w") as lab:
        lab["I"], lab["x"] = [[1, 2], [3, 4]], [0, 1]
        lab.create_dataset("outside", (2, 2), "f4", external=[(str(tmp_path / "secret"), 0, 16)])
    names = ["--h-dataset", "x", "--v-dataset", "x", "--dataset"]
    assert "--order" in lidpack("info", tmp_path / "lab.h5", *names, "I", status=2).stderr
    assert probe(tmp_path / "lab.h5", [(1, 0)], *names, "I", "--order", "hv") == [3]
    assert "other files" in lidpack("info", tmp_path / "lab.h5", *names, "outside", status=2).stderr
    (tmp_path / "cut.h5").write_bytes((tmp_path / "lab.h5").read_bytes()[:900])
    assert "cut short" in lidpack("info", tmp_path / "cut.h5", status=2).stderr


def test_ktx2_has_a_layer_for_each_source_with_its_top_row_first(tmp_path):
    for k in range(2):
        write_matrix(
            tmp_path / f"s{k}.csv",
            steps(5 * k, 5 * k + 3, 1),
            [-1, 0, 1],
            lambda h, v: 70000 + h + 10 * v,
        )
    lidpack("export", tmp_path, "-o", tmp_path / "lamp.ktx2")
    data = (tmp_path / "lamp.ktx2").read_bytes()
    assert struct.unpack_from("<9I", data, 12) == (100, 4, 4, 3, 0, 2, 1, 1, 2)
    offset, size, _ = struct.unpack_from("<3Q", data, 80)
    layers = np.frombuffer(zstandard.decompress(data[offset : offset + size]), "<f4").reshape(
        2, 3, 4
    )
    assert layers[1, 0].tolist() == [70015, 70016, 70017, 70018]
    assert (
        b"lid.first_texel_deg\0[[0.0,1.0],[5.0,1.0]]" in data
        and b"lid.step_deg\0[1.0,-1.0]" in data
    )


def from_srgb(path):
    shown = np.asarray(Image.open(path), float)[..., 0] / 255
    return np.where(shown < 0.04045, shown / 12.92, ((shown + 0.055) / 1.055) ** 2.4)


def test_a_spot_cookie_is_the_drivers_view_with_no_cosine(lopsided_csv, tmp_path):
    peak_cd = report(
        "export", lopsided_csv, "-o", tmp_path / "spot.png", "--fov", 56, "--size", 32
    )["peak_cd"]
    x, y = np.meshgrid(
        *[sign * np.tan(np.radians(28)) * (np.arange(32) - 15.5) / 16 for sign in (1, -1)]
    )
    expected = lopsided(np.degrees(np.arctan(x)), np.degrees(np.arctan2(y, np.hypot(1, x))))
    assert from_srgb(tmp_path / "spot.png") == pytest.approx(
        expected / peak_cd, rel=0.025, abs=5e-4
    )


def test_the_flux_outside_the_cone_is_reported(tmp_path):
    lamp = write_matrix(tmp_path / "half.csv", [-90, 90], [-90, 90], lambda h, v: 100)
    outside = report("export", lamp, "-o", tmp_path / "spot.exr", "--fov", 100, "--size", 8)[
        "flux_outside_cone"
    ]
    assert outside == pytest.approx(np.cos(np.radians(50)), abs=1e-4)


def test_every_source_exports_as_a_folder_that_is_the_same_lamp(mixed, tmp_path):
    lidpack("export", mixed, "--each", "source", "-o", tmp_path / "out")
    assert probe(tmp_path / "out", [(2.5, 0.5)], "--mode", "hoch ü") == pytest.approx(
        probe(mixed, [(2.5, 0.5)], "--mode", "hoch ü"), rel=0.02
    )
    lidpack("export", mixed, "--each", "mode", "--format", "ldt", "-o", tmp_path / "modes")
    assert sorted(path.name for path in (tmp_path / "modes").iterdir()) == ["hoch ü.ldt", "low.ldt"]


@pytest.mark.parametrize("target", ["unity", "unreal", "blender", "godot", "threejs", "scaner"])
def test_a_target_folder_is_complete_and_turned_for_its_program(lopsided_csv, tmp_path, target):
    size = [] if target in ("blender", "scaner") else ["--size", 16]
    lidpack("export", lopsided_csv, "--for", target, "-o", tmp_path, *size, "--mount", "0.8,1.2")
    about = json.loads((tmp_path / "lamp.json").read_text())
    (mode,) = about["modes"]
    assert (
        about["mount"] == {"height_m": 0.8, "spacing_m": 1.2} and (tmp_path / "README.txt").exists()
    )
    assert all((tmp_path / name).stat().st_size > 100 for name in mode["files"])
    if "all.ies" in mode["files"]:
        cd = probe(
            tmp_path / "all.ies",
            [(-45 if target == "blender" else 45, -10)],
            *(NADIR if len(mode["files"]) > 1 else []),
        )
        assert cd == pytest.approx([lopsided(45, -10)], rel=0.025)


def test_text_from_lab_files_stays_text(tmp_path):
    evil = '../../x\x1b[2J</text>&"\\'
    lab = tmp_path / "lab"
    lab.mkdir()
    rows = "".join(f"{h},{v},5,7\n" for h in (0, 1) for v in (0, 1))
    (lab / "scan.csv").write_text(f"H,V,../../out,=cmd|x\n{rows}")
    (lab / "modes.csv").write_text('source,=1+1,/etc/mode\n../../out,1,0\n"=cmd|x",0,1\n')
    lidpack(
        "pack", lab, "-o", tmp_path / "evil.lid", "--name", evil + "\nTILT=INCLUDE",
        "--meta", "TEST=a\r\nTILT=NONE\n1 2 3",
    )
    lamp, out = tmp_path / "evil.lid", tmp_path / "deep" / "out"
    out.parent.mkdir()
    assert (
        "\x1b"
        not in lidpack("info", lamp).stdout
        + lidpack("probe", lamp, "--at", "0,0", "--mode", evil, status=2).stderr
    )
    lidpack("export", lamp, "--each", "source", "-o", out)
    lidpack("export", lamp, "--for", "scaner", "-o", out.parent / "for")
    assert {path.parent.name for path in out.parent.rglob("*.ies")} == {"out", "for"} and not list(
        tmp_path.glob("*.ies")
    )
    assert all(path.read_text().count("TILT") == 1 for path in out.glob("*.ies"))
    assert not any(
        cell.strip('"').startswith("=")
        for cell in (out / "modes.csv").read_text().replace("\n", ",").split(",")
    )
    assert (
        probe(out, [(0, 0)], "--mode", "/etc/mode") == [7]
        and report("info", out)["modes"][0] == "=1+1"
    )
    assert "</text>" in json.loads((out.parent / "for/lamp.json").read_text())["name"]
    lidpack("plot", lamp, "-o", tmp_path / "plot.svg")
    assert xml.dom.minidom.parse(str(tmp_path / "plot.svg")).documentElement.tagName == "svg"


def test_no_export_replaces_its_input(tmp_path):
    lamp = write_matrix(tmp_path / "a.csv", [0, 1], [0, 1], lopsided)
    before = lamp.read_bytes()
    lidpack("export", lamp, "-o", lamp, "--scale", 2, status=2)
    lidpack(
        "export", tmp_path, "--each", "source", "--format", "csv", "-o", tmp_path, "--scale", 2,
        status=2,
    )
    assert lamp.read_bytes() == before


def test_json_describes_an_export_that_is_no_picture(tmp_path):
    lamp = write_matrix(tmp_path / "even.csv", [-30, 30], [-30, 30], lambda h, v: 100)
    flux_lm = 100 * np.radians(60) * 2 * np.sin(np.radians(30))
    assert report("export", lamp, "-o", tmp_path / "a.ies") == pytest.approx(
        {"peak_cd": 100, "flux_lm": flux_lm}
    )
    assert report("export", lamp, "-o", tmp_path / "a.h5") == {"sources": 1}
    for folder in "each", "each.lid":
        assert report("export", lamp, "--each", "source", "-o", tmp_path / folder) == {
            "files": ["even.ies"]
        }


def test_resampling_softens_a_lit_edge_only_nearby(tmp_path):
    lamp = write_matrix(
        tmp_path / "even.csv", steps(-20, 20, 0.5), steps(-10, 10, 0.5), lambda h, v: 100
    )
    lidpack(
        "export", lamp, "--geometry", "c", "--output-c-axis", "nadir", "-o", tmp_path / "spot.ies"
    )
    for v, cd in [(-8.5, 100), (-11.5, 0)]:
        along_edge = [(h, v) for h in steps(-18, 18, 0.25)]
        assert probe(tmp_path / "spot.ies", along_edge, *NADIR) == pytest.approx(cd, abs=2)
    lidpack("diff", lamp, tmp_path / "spot.ies", *NADIR, "--tolerance", "2,100")


def test_resampling_keeps_the_foot_of_a_coarsely_scanned_cut_off(tmp_path):
    def foot(h, v):
        return 2500 + 6000 * np.clip((-0.2 - v) / 0.2, 0, 1) + 6000 * np.clip((h - 0.5) / 0.5, 0, 1)

    lamp = write_matrix(tmp_path / "low.csv", steps(-5, 5, 0.5), steps(-3, 3, 0.2), foot)
    lidpack(
        "export", lamp, "--geometry", "c", "--output-c-axis", "nadir", "-o", tmp_path / "spot.ies"
    )
    along_foot = [(h, -0.2) for h in steps(-3, 3, 0.5)]
    assert probe(tmp_path / "spot.ies", along_foot, *NADIR) == pytest.approx(
        foot(*np.transpose(along_foot)), rel=0.025
    )


def test_a_narrow_scan_as_a_spot_has_no_dark_wedge_below_its_axis(tmp_path):
    lamp = write_matrix(
        tmp_path / "even.csv", steps(-5, 5, 0.5), steps(-3, 3, 0.5), lambda h, v: 100
    )
    lidpack(
        "export", lamp, "--geometry", "c", "--output-c-axis", "nadir", "-o", tmp_path / "spot.ies"
    )
    assert probe(
        tmp_path / "spot.ies", [(h, -1) for h in steps(-0.2, 0.2, 0.02)], *NADIR
    ) == pytest.approx(100)


def test_an_exr_by_angle_holds_the_candela_with_its_top_row_first(tmp_path):
    width = 3
    cd = np.random.default_rng(1).uniform(1, 9000, (321, width)).astype("f4")
    lamp = write_matrix(
        tmp_path / "noise.csv", 0.5 * np.arange(width), steps(-80, 80, 0.5), lambda h, v: cd
    )
    about = report("export", lamp, "-o", tmp_path / "noise.exr")
    assert (about["h_range"], about["v_range"]) == ([0, (width - 1) / 2], [-80, 80])
    assert all(
        np.array_equal(channel, cd[::-1]) for channel in read_exr(tmp_path / "noise.exr").values()
    )


def ldt_counts(path):
    lines = path.read_text().splitlines()
    return int(lines[3]), int(lines[5])


def test_an_ldt_of_a_fine_scan_keeps_to_strict_readers_and_keeps_its_edges(tmp_path):
    def edges(h, v):
        return lopsided(h, v) * np.where((h > 17.25) | (v > -0.575), 0.1, 1)

    lamp = write_matrix(tmp_path / "fine.csv", steps(-45, 45, 0.1), steps(-10, 10, 0.05), edges)
    warning = lidpack("export", lamp, "-o", tmp_path / "few.ldt").stderr
    assert ldt_counts(tmp_path / "few.ldt") == (720, 361)
    lidpack("diff", lamp, tmp_path / "few.ldt", "--tolerance", "0.1,0.1")
    h, v, thinned_cd, whole_cd = map(
        float,
        re.search(r"H (\S+)°, V (\S+)° reads (\S+) cd for (\S+)\. --all-angles", warning).groups(),
    )
    assert (thinned_cd, whole_cd) == pytest.approx(
        (probe(tmp_path / "few.ldt", [(h, v)])[0], edges(h, v)), rel=1e-4
    )
    assert (
        "left out" not in lidpack("export", lamp, "--all-angles", "-o", tmp_path / "all.ldt").stderr
    )
    assert ldt_counts(tmp_path / "all.ldt") == (
        901 + 3,
        401 + 4,
    )  # and the dark ones round the scan


def ies_angles(path):
    numbers = np.array(path.read_text().split("TILT=NONE")[1].split(), float)
    v_count, h_count = numbers[3:5].astype(int)
    return numbers[13 + v_count : 13 + v_count + h_count], numbers[13 : 13 + v_count]


@pytest.mark.parametrize("geometry, exactness", [("a", 1e-6), ("b", 0.025)])
@pytest.mark.parametrize("left_deg", [-20, 0])
def test_full_range_runs_from_minus_90_to_90_and_adds_no_light(
    tmp_path, geometry, exactness, left_deg
):
    lamp = write_matrix(
        tmp_path / "scan.csv", steps(left_deg, 40, 0.5), steps(-10, 5, 0.5), lopsided
    )
    lidpack("export", lamp, "--geometry", geometry, "--full-range", "-o", tmp_path / "full.ies")
    assert all(
        (angles[0], angles[-1]) == (-90, 90) and all(np.diff(angles) > 0)
        for angles in ies_angles(tmp_path / "full.ies")
    )
    directions = [(30, -8), (3, 2), (left_deg - 3, 0), (43, 0), (9, 8), (9, -13)]
    assert probe(tmp_path / "full.ies", directions) == pytest.approx(
        [lopsided(30, -8), lopsided(3, 2), 0, 0, 0, 0], rel=exactness
    )


def test_full_range_drops_a_dark_back_and_refuses_a_lit_one(tmp_path):
    dark, lit = (
        write_matrix(
            tmp_path / f"{cd}.csv",
            [-120, -80, 0, 80, 120],
            [-5, 5],
            lambda h, v, cd=cd: cd + 100 * (h == 0),
        )
        for cd in (0, 1)
    )
    lidpack("export", dark, "--full-range", "-o", tmp_path / "dark.ies")
    assert list(ies_angles(tmp_path / "dark.ies")[0]) == [-90, -80, 0, 80, 90]
    assert (
        "--geometry c"
        in lidpack("export", lit, "--full-range", "-o", tmp_path / "lit.ies", status=2).stderr
    )


@pytest.mark.parametrize(
    "name, options",
    [
        ("a.csv", ["--full-range"]),
        ("a.ies", ["--full-range", "--geometry", "c"]),
        ("a.ies", ["--all-angles"]),
        ("a.ies", ["--fov", 40]),
        ("a.png", ["--size", 8]),
        ("a.png", ["--geometry", "b"]),
        ("a.ldt", ["--geometry", "a"]),
        ("a.ies", ["--output-c-axis", "nadir"]),
        ("a.ies", ["--format", "csv"]),
        ("a.ies", ["--mount", "1,1"]),
    ],
)
def test_an_option_with_no_effect_on_the_output_is_refused(lopsided_csv, tmp_path, name, options):
    assert (
        options[0]
        in lidpack("export", lopsided_csv, "-o", tmp_path / name, *options, status=2).stderr
    )
    assert not (tmp_path / name).exists()


def test_a_compact_lamp_is_exported_with_a_warning(tmp_path):
    lidpack(
        "pack", write_matrix(tmp_path / "even.csv", [-9, 9], [-4, 4], lambda h, v: 700),
        "--compact", "-o", tmp_path / "small.lid",
    )
    assert (
        "from its cookies"
        in lidpack("export", tmp_path / "small.lid", "-o", tmp_path / "out.csv").stderr
    )
    assert (tmp_path / "out.csv").read_text().startswith("V\\H,") and probe(
        tmp_path / "out.csv", [(0, 0)]
    ) == pytest.approx([700], rel=0.01)


def test_hdf5_and_ktx2_hold_names_modes_and_metadata_where_the_manual_says(mixed, tmp_path):
    for name in ("lamp.h5", "lamp.ktx2"):
        assert (
            "no beam can be chosen"
            in lidpack("export", mixed, "--mode", "low", "-o", tmp_path / name, status=2).stderr
        )
        lidpack("export", mixed, "-o", tmp_path / name)
    with h5py.File(tmp_path / "lamp.h5") as lamp:
        assert (lamp.attrs["format"], lamp.attrs["name"], list(lamp["modes/name"].asstr())) == (
            "lid lamp 1",
            "mixed",
            ["low", "hoch ü"],
        )
        assert [lamp[f"stack_{k}/intensity"].attrs["geometry"] for k in (1, 2)] == ["A", "B"]
        assert lamp["stack_1/h"][:, 0].tolist() == [0, 1, 2] and lamp[
            "stack_1/orientation"
        ].shape == (3, 3)
        assert ("volts", "13.5", -1) in zip(
            lamp["metadata/key"].asstr(), lamp["metadata/value"].asstr(), lamp["metadata/source"]
        )
    keys = {
        key.decode(): json.loads(value)
        for key, value in re.findall(
            rb"lid\.(\w+)\0([^\0]+)", (tmp_path / "lamp.ktx2").read_bytes()
        )
    }
    assert (keys["sources"], keys["scale_cd"], keys["modes"]["low"]) == (
        ["a0", "a1", "a2", "b"],
        1,
        pytest.approx([0.1, 0, 1, 0.5]),
    )


def test_a_name_that_is_unfit_for_a_file_gets_its_number(tmp_path):
    (tmp_path / "scan.csv").write_text(
        "H,V,led/1,led:2,led_3\n" + "".join(f"{h},{v},5,6,7\n" for h in (0, 1) for v in (0, 1))
    )
    assert report("export", tmp_path / "scan.csv", "--each", "source", "-o", tmp_path / "out")[
        "files"
    ] == ["led_1~1.ies", "led_2~2.ies", "led_3.ies"]


def test_godot_gets_the_strength_of_each_modes_light_as_numbers(tmp_path):
    # Godot's spot light has lumens / pi candela, or pi times its energy, whatever its cone.
    lamp = write_matrix(tmp_path / "square.csv", [-20, 20], [-20, 20], lambda h, v: 1000)
    (tmp_path / "modes.csv").write_text("source,full,half\nsquare,1,0.5\n")
    options = ["--modes", tmp_path / "modes.csv", "--size", 8, "-o", tmp_path / "out"]
    modes = report("export", lamp, "--for", "godot", *options)["modes"]
    assert [mode["light_intensity_lumens"] / np.pi for mode in modes] == pytest.approx([1000, 500])
    assert [mode["light_energy"] * np.pi for mode in modes] == pytest.approx([1000, 500])
    lines = (tmp_path / "out/README.txt").read_text().splitlines()
    assert {"full: light_intensity_lumens = 3141.593", "half: light_energy = 159.1549"} < set(lines)


def test_a_target_gets_the_narrowest_cone_that_holds_the_light(tmp_path):
    # The corners are 28° off the axis, and over 1 % of the square is beyond 25°.
    lamp = write_matrix(tmp_path / "square.csv", [-20, 20], [-20, 20], lambda h, v: 100)
    (mode,) = report("export", lamp, "--for", "godot", "--size", 8, "-o", tmp_path / "out")["modes"]
    assert (mode["cone_deg"], mode["files"], mode["peak_cd"]) == (60, ["all.png"], 100) and mode[
        "flux_outside_cone"
    ] < 0.01
    assert Image.open(tmp_path / "out/all.png").size == (8, 8)
