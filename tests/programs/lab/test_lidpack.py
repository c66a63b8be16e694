"""pack, info, probe and verify."""

import os
import pty
import shutil

import numpy as np
import pytest
from support import ROOT, lidpack, probe, report, steps, write_matrix


@pytest.fixture
def folder(tmp_path):
    """Three sources on different angles, whose values are planes."""
    lab = tmp_path / "lab"
    lab.mkdir()
    write_matrix(
        lab / "led_10.csv", [-20, -5, 0, 1, 30], [-10, -1, 5], lambda h, v: 1000 + 10 * h + 20 * v
    )
    write_matrix(lab / "led_2.csv", steps(-4, 4, 0.5), steps(-2, 2, 0.5), lambda h, v: 500 - 7 * h)
    write_matrix(lab / "led_1.csv", [10, 40], [0, 8], lambda h, v: 64)
    (lab / "modes.csv").write_text("source,low,high\nled_1,0,1\nled_2,24%,1\nled_10,0.5,1\n")
    return lab


@pytest.mark.parametrize("packing", [None, [], ["--compact", "--tolerance", "0"]])
def test_a_folder_is_a_lamp_with_modes_packed_or_not(folder, packing):
    lamp = folder
    if packing is not None:
        lamp = folder.with_suffix(".lid")
        lidpack("pack", folder, "-o", lamp, *packing)
    info = report("info", lamp)
    assert (info["sources"], info["modes"], info["source_names"]) == (
        3,
        ["low", "high"],
        ["led_1", "led_2", "led_10"],
    )
    assert probe(lamp, [(-2, 1), (35, 4)]) == pytest.approx([0.24 * 514 + 500, 0])
    assert probe(lamp, [(-2, 1), (35, 4)], "--mode", "all") == pytest.approx([1514, 64])
    assert probe(lamp, [(3.25, 0), (4.5, 0)], "--source", "led_2") == pytest.approx([477.25, 0])


def test_info_gives_the_peak_and_the_flux_of_the_sum(folder):
    info = report("info", folder, "--mode", "high")
    assert (info["peak_cd"], info["peak_h"], info["peak_v"]) == (1552, 4, 2)
    v = np.linspace(-10, 5, 3001)
    wide = np.radians(50) * np.trapz((1050 + 20 * v) * np.cos(np.radians(v)), np.radians(v))
    narrow = 500 * np.radians(8) * 2 * np.sin(np.radians(2)) + 64 * np.radians(30) * np.sin(
        np.radians(8)
    )
    assert info["flux_lm"] == pytest.approx(wide + narrow, rel=1e-3)


def test_weights_come_from_a_table_of_one_column(folder, tmp_path):
    (tmp_path / "w.csv").write_text("source,weight\nled_2,10%\nled_10,0\nled_1,0\n")
    assert probe(folder, [(0, 0)], "--weights", tmp_path / "w.csv") == [50]


def test_the_name_and_metadata_are_kept(folder, tmp_path):
    lidpack(
        "pack", folder, "-o", tmp_path / "x.lid", "--name", "Prüfling 7", "--meta", "volts=13.5",
        "--meta", "note=a=b",
    )
    info = report("info", tmp_path / "x.lid")
    assert info["name"] == "Prüfling 7"
    assert {m["key"]: m["value"] for m in info["metadata"]} == {"volts": "13.5", "note": "a=b"}


def test_probe_prints_every_digit_of_a_float(tmp_path):
    (tmp_path / "a.csv").write_text("V\\H,-4,0\n0,12345.679,0.000012345\n1,0,0\n")
    assert (
        lidpack("probe", tmp_path / "a.csv", "--at", "4L,0", "--at", "0,0").stdout
        == "12345.679\n0.000012345\n"
    )


def test_progress_shows_on_a_terminal_only(folder, tmp_path):
    assert lidpack("pack", folder, "-o", tmp_path / "x.lid").stderr == ""
    ours, theirs = pty.openpty()
    lidpack(
        "pack", folder, "-o", tmp_path / "x.lid", "--threads", 1, capture_output=False,
        stderr=theirs,
    )
    assert b"1 of 3" in os.read(ours, 9999)


@pytest.mark.long
def test_the_sample_lamp_is_what_its_generator_promises(matrix_lamp):
    low, high = report("info", matrix_lamp), report("info", matrix_lamp, "--mode", "high")
    assert low["sources"] == 95 and 2.5 < high["peak_cd"] / low["peak_cd"] < 3.5
    left, right = probe(matrix_lamp, [(-2, -0.2), (2, -0.2)])
    assert right > 20 * left
    assert report("verify", matrix_lamp)["worst_share_of_tolerance"] <= 1


def test_the_pixel_lamp_keeps_its_tolerance(small_pixel_lamp):
    verdict = report("verify", small_pixel_lamp)
    assert (verdict["sources"], verdict["verdict"]) == (5120, "pass")


@pytest.mark.parametrize(
    "command, idle",
    [
        ("export -o x.png", "--size 64"),
        ("export -o x.ies", "--format csv"),
        ("export -o x.ies", "--fov 40"),
        ("export -o x.png", "--geometry c"),
        ("export -o x.ies", "--output-c-axis nadir"),
        ("export -o x.ies", "--mount 1,1"),
        ("export -o x --each mode", "--fov 40"),
        ("export -o x --for scaner", "--geometry b"),
        ("export -o x --for blender", "--size 64"),
        ("plot -o x.png", "--at 1,1"),
        ("plot -o x.png", "--road-range 0,50"),
        ("plot -o x.png", "--led"),
        ("plot -o x.png --kind road", "--h-range -5,5"),
        ("plot -o x.png --kind cut", "--rules r112-b-low"),
        ("check --rules r112-b-low", "--mount 1,1"),
        ("solve -o x.csv --target lab", "--on wall"),
    ],
)
def test_an_option_with_no_effect_is_refused(folder, command, idle):
    result = lidpack(*command.split(), folder, *idle.split(), status=2, cwd=folder.parent)
    assert f"{idle.split()[0]} is only for" in result.stderr
    assert list(folder.parent.iterdir()) == [folder]


def test_pack_warns_of_each_file_that_it_skips(tmp_path):
    for name in ("draw_beam.c", "arrow.png", "README.md", "low_beam.csv"):
        shutil.copy(ROOT / "samples" / name, tmp_path)
    warnings = lidpack("pack", tmp_path, "-o", tmp_path / "all.lid").stderr
    for name in ("draw_beam.c", "arrow.png", "README.md"):
        assert f"{name}: skipped" in warnings


def test_a_single_file_is_spoken_of_as_one_source_with_no_modes(lopsided_lamp):
    assert "their 1 source at" in lidpack("verify", lopsided_lamp).stdout
    assert (
        "this lamp has no modes" in lidpack("info", lopsided_lamp, "--mode", "low", status=2).stderr
    )
