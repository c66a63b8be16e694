"""A beam's history: exports keep it, and reports state it."""

import json
import re
import struct
import subprocess
import zlib

import numpy as np
import pytest
from scipy.special import erfc
from support import lidpack, lopsided, probe, report, steps, write_matrix

NADIR = ["--c-axis", "nadir"]
# The name, the options of the export, and those that read it back.
FORMATS = [
    ("a.ies", [], []),
    ("full.ies", ["--full-range"], []),
    ("b.ies", ["--geometry", "b"], []),
    ("c.ies", ["--geometry", "c"], []),
    ("nadir.ies", ["--geometry", "c", "--output-c-axis", "nadir"], NADIR),
    ("a.csv", [], []),
    ("a.h5", [], []),
]


def write_low_beam(path, cut_off_deg=-0.57, v_step=0.05, top_deg=4):
    """log I falls by two decades, most steeply at the cut-off, which rises right of H = 1."""

    def shape(h, v):
        edge_deg = cut_off_deg + np.clip(np.tan(np.radians(15)) * (h - 1), 0, 1)
        return 200 * 10 ** erfc((v - edge_deg) / 0.8)

    return write_matrix(path, steps(-12, 12, 0.25), steps(-4, top_deg, v_step), shape)


def write_rules(path, *tests):
    path.write_text("\n".join(["title = Test", "cut-off = -2.5,-0.57", *tests, ""]))
    return path


def verdicts(lamp, rules, *options):
    found = report("check", lamp, "--rules", rules, *options, status=1)
    return {test["name"]: test["verdict"] for test in found["tests"]}


def add_header(path, *lines):
    path.write_text("\n".join([*lines, path.read_text()]))
    return path


def pdf_text(path):
    return " ".join(subprocess.check_output(["pdftotext", "-raw", path, "-"], text=True).split())


@pytest.fixture
def modules(tmp_path):
    """Two sources whose order is not that of their names. The low beam lights only the second."""
    folder = tmp_path / "modules"
    folder.mkdir()
    for name, part, current in ("spot", "SP-7", "700 mA"), ("flat", "FL-3", "1.2 A"):
        source = write_low_beam(folder / f"{name}.csv", v_step=0.2)
        add_header(source, f"Part number: {part}", f"Current: {current}")
    (folder / "modes.csv").write_text("source,low,high\nspot,0,1\nflat,1,1\n")
    files = [folder / name for name in ("spot.csv", "flat.csv", "modes.csv")]
    lidpack("pack", *files, "--meta", "customer=Example", "-o", tmp_path / "modules.lid")
    return tmp_path / "modules.lid"


@pytest.mark.parametrize("name, writing, reading", FORMATS)
def test_an_export_invents_no_measurements(tmp_path, name, writing, reading):
    """The scan ends at V 3.5 + 0.3, and its steps of 0.25° are too coarse for a gradient."""
    lamp = write_low_beam(tmp_path / "low.csv", -0.87, v_step=0.25, top_deg=3.5)
    rules = write_rules(
        tmp_path / "own.rules",
        "inside | point | 0,3.79 | | 1000",
        "outside | point | 0,3.81 | | 1000",
        "aside | point | 13,-2 | 10 |",
        "edge | sharpness | | 0.13 |",
    )
    lidpack("export", lamp, "--aim", "0,0.3", *writing, "-o", tmp_path / name)
    assert verdicts(tmp_path / name, rules, *reading) == {
        "inside": "pass",
        "outside": "not covered",
        "aside": "not covered",
        "edge": "not covered",
    }
    found = report("info", tmp_path / name, *reading)
    assert found["corrections"][0] == "--aim 0,0.3"
    assert found["measured"] == (
        "H -12° to 12°, V -4° to 3.5° before it was turned, in steps of 0.25° by 0.25°"
    )


@pytest.mark.parametrize("name, writing, reading", FORMATS)
def test_a_fine_scan_stays_fine_enough_for_its_gradient(tmp_path, name, writing, reading):
    """G is 0.1° times the steepest slope of erfc(V / 0.8°)."""
    lamp = write_low_beam(tmp_path / "low.csv", -0.87)
    rules = write_rules(tmp_path / "own.rules", "edge | sharpness | | 0.13 |")
    lidpack("export", lamp, "--aim", "0,0.3", *writing, "-o", tmp_path / name)
    (test,) = report("check", tmp_path / name, "--rules", rules, *reading)["tests"]
    assert test["value"] == pytest.approx(0.1 * 2 / np.sqrt(np.pi) / 0.8, rel=0.05)


def test_the_very_edge_of_a_scan_stays_covered_among_padding(tmp_path):
    lamp = write_matrix(tmp_path / "odd.csv", [-10 / 3, 0, 7.1], [-2.3, 0, 1 / 7], lopsided)
    rules = write_rules(
        tmp_path / "own.rules",
        "corner | point | -3.333333333,0.1428571429 | 1 |",
        "beyond | point | -3.3334,0 | 1 |",
    )
    lidpack("export", lamp, "--full-range", "-o", tmp_path / "full.ies")
    assert verdicts(tmp_path / "full.ies", rules) == {"corner": "pass", "beyond": "not covered"}


def test_an_aimed_export_keeps_the_light_on_the_scans_edge(tmp_path):
    lamp = write_matrix(tmp_path / "even.csv", steps(-30, 30, 1), steps(-8, 8, 1), lambda h, v: 700)
    result = lidpack("export", lamp, "--aim", "0,0.3", "-o", tmp_path / "aimed.ies")
    assert result.stderr == ""
    inside = [(0, 8.299), (0, -7.699), (29.97, 0), (20, 8.28)]
    assert probe(tmp_path / "aimed.ies", inside) == pytest.approx([700] * 4, rel=1e-5)
    assert list(probe(tmp_path / "aimed.ies", [(0, 8.33), (30.05, 0)])) == [0, 0]
    warning = lidpack("export", lamp, "--roll", 20, "-o", tmp_path / "rolled.ies").stderr
    assert "softens the scan's edge" in warning


def test_an_ldt_warns_of_the_history_that_it_loses(tmp_path):
    lamp = add_header(write_low_beam(tmp_path / "low.csv", v_step=0.2), "Part number: LB-1")
    warning = lidpack("export", lamp, "--scale", 2, "-o", tmp_path / "low.ldt").stderr
    assert "where the beam was measured" in warning and "corrected" in warning
    assert "number: LB-1" in lidpack("info", tmp_path / "low.ldt").stdout


@pytest.mark.parametrize("name", ["a.ies", "a.csv"])
@pytest.mark.parametrize("old, new", [(" end", ""), ("H -12 12", "H 12 -12"), ("steps", "step")])
def test_a_damaged_scan_note_is_refused_by_its_line(tmp_path, name, old, new):
    lamp = write_low_beam(tmp_path / "low.csv", v_step=0.2)
    lidpack("export", lamp, "--aim", "0,0.3", "-o", tmp_path / name)
    text = (tmp_path / name).read_text()
    line = text[: re.search("_LID_SCAN|lid scan", text).start()].count("\n") + 1
    (tmp_path / name).write_text(text.replace(old, new))
    message = lidpack("info", tmp_path / name, status=2).stderr
    assert f"{name}:{line}:" in message and "where the beam was measured is damaged" in message


@pytest.mark.parametrize("name", ["a.ies", "a.csv"])
def test_notes_of_the_old_table_are_not_applied_twice(tmp_path, name):
    lamp = write_matrix(tmp_path / "lux.csv", [-1, 1], [-1, 1], lambda h, v: 4)
    remark = "A, =1+1; " + "long " * 40 + "end"
    add_header(lamp, "Unit: lx", "Distance: 25 m")
    lidpack("pack", lamp, "--scale", 2, "--meta", f"remark={remark}", "-o", tmp_path / "x.lid")
    lidpack("export", tmp_path / "x.lid", "-o", tmp_path / name)
    text = (tmp_path / name).read_text()
    assert "lx" not in text and max(map(len, text.splitlines())) < (132 if "ies" in name else 300)
    assert "ies" in name or not re.search(r", *=", text)
    found = report("info", tmp_path / name, "--scale", 2)
    assert found["peak_cd"] == 4 * 25**2 * 2 * 2
    assert found["corrections"] == ["--scale 2", "--scale 2"]
    assert {note["key"]: note["value"] for note in found["metadata"]}["remark"] == remark


def test_a_csv_with_notes_is_still_a_plain_table_to_numpy(tmp_path):
    lamp = write_matrix(tmp_path / "x.csv", [-1, 1], [-2, 2], lambda h, v: 4)
    lidpack("export", lamp, "--scale", 2, "-o", tmp_path / "out.csv")
    rows = np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1)
    assert rows.tolist() == [[-2, 8, 8], [2, 8, 8]]


@pytest.mark.parametrize("ending", ["ies", "csv", "ldt", "h5"])
def test_sources_come_back_in_their_order_with_their_currents(tmp_path, modules, ending):
    out = tmp_path / ("out.h5" if ending == "h5" else "out")
    each = [] if ending == "h5" else ["--each", "source", "--format", ending]
    lidpack("export", modules, *each, "-o", out)
    found = report("info", out, "--mode", "high")
    assert found["source_names"] == ["spot", "flat"]
    parts = {note["source"]: note["value"] for note in found["metadata"] if "number" in note["key"]}
    assert parts == {"spot": "SP-7", "flat": "FL-3"}
    (tmp_path / "currents.csv").write_text("source,weight\nspot,350 mA\nflat,300 mA\n")
    one_cd = probe(modules, [(-5, -2)], "--source", "spot")
    dimmed_cd = probe(out, [(-5, -2)], "--weights", tmp_path / "currents.csv")
    assert dimmed_cd == pytest.approx((350 / 700 + 300 / 1200) * one_cd, rel=1e-5)


def test_only_lit_sources_lend_their_metadata(tmp_path, modules):
    rules = write_rules(tmp_path / "own.rules", "HV | point | 0,-2 | 1 |")
    lidpack("check", modules, "--rules", rules, "--report", tmp_path / "check.pdf")
    lidpack("export", modules, "-o", tmp_path / "low.ies")
    for text in (
        lidpack("info", modules).stdout,
        lidpack("info", modules, "--json").stdout,
        pdf_text(tmp_path / "check.pdf"),
        (tmp_path / "low.ies").read_text(),
    ):
        assert "FL-3" in text and "Example" in text and "SP-7" not in text


def test_a_sum_of_sources_states_no_full_current(tmp_path, modules):
    lidpack("export", modules, "--mode", "high", "-o", tmp_path / "high.ies")
    text = (tmp_path / "high.ies").read_text()
    assert "SP-7" in text and "FL-3" in text and "Current" not in text


def test_a_correction_of_one_input_stays_with_its_sources(tmp_path):
    for name in "ab":
        write_low_beam(tmp_path / f"{name}.csv", v_step=0.2)
    lidpack("pack", tmp_path / "a.csv", "--scale", 2, "-o", tmp_path / "a.lid")
    both = tmp_path / "both.lid"
    lidpack("pack", tmp_path / "a.lid", tmp_path / "b.csv", "--smooth", 0.5, "-o", both)
    assert report("info", both)["corrections"] == ["--scale 2 (only a)", "--smooth 0.5"]
    assert report("info", both, "--source", "b")["corrections"] == ["--smooth 0.5"]


def png_text(path, keyword):
    data, at = path.read_bytes(), 8
    while at < len(data):
        (size,) = struct.unpack_from(">I", data, at)
        chunk, check = data[at + 4 : at + 8 + size], data[at + 8 + size : at + 12 + size]
        assert struct.pack(">I", zlib.crc32(chunk)) == check
        if chunk.startswith(b"iTXt" + keyword + b"\0"):
            return chunk.split(b"\0", 5)[5]
        at += size + 12


def test_pictures_and_folders_carry_the_history(tmp_path, modules):
    for ending in "png", "exr", "ktx2":
        lidpack("export", modules, "--scale", 2, "-o", tmp_path / f"low.{ending}")
    lidpack("export", modules, "--scale", 2, "--for", "scaner", "-o", tmp_path / "folder")
    histories = [
        json.loads(png_text(tmp_path / "low.png", b"lid.history")),
        json.loads((tmp_path / "folder/lamp.json").read_text())["modes"][0],
    ]
    for ending in "exr", "ktx2":
        after = (tmp_path / f"low.{ending}").read_bytes().split(b"lid.history")[1]
        text = after[after.index(b'{"') :].decode(errors="replace")
        histories.append(json.JSONDecoder().raw_decode(text)[0])
    for history in histories:
        assert history["corrections"] == ["--scale 2"]
        assert history["measured"] == "H -12° to 12°, V -4° to 4°, in steps of 0.25° by 0.2°"
        assert {"key": "Part number", "value": "FL-3"} in history["metadata"]


def test_scans_that_together_are_fine_everywhere_state_one_step(tmp_path):
    for name, v in ("lower", [*steps(-1, 0, 0.1), 1]), ("upper", [-1, *steps(0, 1, 0.1)]):
        write_matrix(tmp_path / f"{name}.csv", steps(-2, 2, 0.5), v, lopsided)
    said = lidpack("info", tmp_path).stdout
    assert "H -2° to 2°, V -1° to 1°, in steps of 0.5° by 0.1°\n" in said


@pytest.mark.parametrize(
    "command, pdf_option",
    [
        (["info"], None),
        (["reach"], None),
        (["check", "--rules", "r112-b-low"], "--report"),
        (["rate", "--by", "iihs", "--as", "low"], "--report"),
        (["drive", "--frames", 2], "--plot"),
    ],
)
def test_every_report_says_what_was_done(tmp_path, command, pdf_option):
    lamp = write_low_beam(tmp_path / "low.csv", v_step=0.2)
    done = ["--scale 0.5", "--smooth 0.3", "--aim 0,0.1", "--dimming 2.2"]
    arguments = [command[0], lamp, *command[1:], *" ".join(done).split()]
    status = 1 if command[0] == "check" else 0
    pdf = [pdf_option, tmp_path / "report.pdf"] if pdf_option else []
    assert report(*arguments, status=status)["corrections"] == done
    texts = [lidpack(*arguments, *pdf, status=status).stdout]
    for text in texts + [pdf_text(path) for path in pdf[1:]]:
        assert "; ".join(done) in text and "H -12° to 12°, V -4° to 4°" in text
        assert "as measured" not in text


def test_a_report_of_two_lamps_says_which_was_corrected(tmp_path):
    plain = write_low_beam(tmp_path / "low.csv", v_step=0.2)
    scaled = tmp_path / "scaled.lid"
    lidpack("pack", plain, "--scale", 2, "-o", scaled)
    assert report("reach", plain, scaled)["corrections"] == ["right: --scale 2"]
    found = report("diff", scaled, plain, "-o", tmp_path / "diff.pdf", status=1)
    assert found["corrections"] == ["first: --scale 2"]
    assert "(first) --scale 2; (second) none" in pdf_text(tmp_path / "diff.pdf")


@pytest.mark.parametrize("kind", ["candela", "road", "cut", "sources"])
def test_a_plot_has_the_history_as_a_footnote(tmp_path, kind):
    lamp = write_low_beam(tmp_path / "low.csv", v_step=0.2)
    lidpack("plot", lamp, "--kind", kind, "--scale", 3, "-o", tmp_path / "plot.pdf")
    assert "by 0.2°. Corrections: --scale 3" in pdf_text(tmp_path / "plot.pdf")


def test_a_check_states_both_turns_of_aiming_sideways(tmp_path):
    lamp = write_low_beam(tmp_path / "low.csv", -0.2)
    text = lidpack("check", lamp, "--rules", "r112-b-low", "--aim-sideways", status=1).stdout
    turns = re.search(r"was turned by H (\S+)°, V (\S+)°", text).groups()
    assert list(map(float, turns)) == pytest.approx([-1, -0.37], abs=0.06)
    assert "as measured" not in text


def test_a_checks_own_aim_is_among_its_corrections(tmp_path):
    lamp = write_low_beam(tmp_path / "low.csv", -0.2)
    found = report("check", lamp, "--rules", "r112-b-low", "--auto-aim", status=1)
    assert found["corrections"][0] == "--auto-aim: aimed by H +0.00°, V -0.37°"


@pytest.mark.parametrize("error_deg, word", [(0, None), (0.3, "too high"), (-0.3, "too low")])
def test_a_rating_finds_the_cut_off_and_warns_if_it_is_out_of_place(tmp_path, error_deg, word):
    lamp = write_low_beam(tmp_path / "low.csv", -0.57 + error_deg)
    result = lidpack(
        "rate", lamp, "--by", "hspr", "--as", "low", "--json", "--report", tmp_path / "rating.pdf"
    )
    found = json.loads(result.stdout)
    assert found["cut_off"]["v"] == pytest.approx(-0.57 + error_deg, abs=0.01)
    assert found["cut_off"]["in_place"] == (word is None)
    assert f"is at V {-0.57 + error_deg:.2f}°" in pdf_text(tmp_path / "rating.pdf")
    for text in result.stderr, pdf_text(tmp_path / "rating.pdf"), " ".join(found["warnings"]):
        assert f"0.30° {word}" in text if word else "out of place" not in text


@pytest.mark.parametrize("name, writing, reading", [row for row in FORMATS if row[2] != NADIR])
def test_the_end_of_a_scan_is_not_taken_for_a_cut_off(tmp_path, name, writing, reading):
    lamp = write_low_beam(tmp_path / "low.csv", -0.87, top_deg=2)
    rules = write_rules(tmp_path / "own.rules", "edge | sharpness | | 0.13 |")
    lidpack("export", lamp, "--aim", "0,0.3", *writing, "-o", tmp_path / name)
    found = report("check", tmp_path / name, "--rules", rules, *reading)
    assert found["cut_off"]["v"] == pytest.approx(-0.57, abs=0.1)
