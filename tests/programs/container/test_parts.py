"""A fine module inside a wide beam is also packed as two parts, each on its own grid."""
import numpy as np
import pytest
import second_reader
from container_bytes import join_container, split_container
from support import *
from viewing import screenshot

GOLDEN = ROOT / "tests/golden/v1-parts.lid"
FINE_STEP_DEG = 0.0125
FINE_H, FINE_V = steps(-1, 2, FINE_STEP_DEG), steps(-1, 0.5, FINE_STEP_DEG)
WIDE_H, WIDE_V = steps(-60, 60, 2), steps(-4, 4, 2)
BAR_CD = 20000


def wide(h, v):
    return 1000 + 8 * h + 50 * v


def bars(h, v):
    """Four nodes bright and four dark, which the lamp's one grid is too coarse for."""
    return BAR_CD * (np.round((h + 1) / FINE_STEP_DEG) // 4 % 2) * (1 + v / 4)


def bars_between_nodes(h, v):
    return np.interp(h, FINE_H, bars(FINE_H, 0), 0, 0) * (1 + v / 4) * ((-1 <= v) & (v <= 0.5))


@pytest.fixture(scope="module")
def joint(tmp_path_factory):
    folder = tmp_path_factory.mktemp("joint")
    write_matrix(folder / "base.csv", WIDE_H, WIDE_V, wide)
    write_matrix(folder / "module.csv", FINE_H, FINE_V, bars)
    lidpack("pack", folder, "-o", folder / "joint.lid")
    return folder / "joint.lid"


def test_each_part_keeps_its_sources_own_grid_and_takes_the_lamps_weights(joint):
    sections = second_reader.read_sections(joint.read_bytes())
    for tag, names, h, v, expected in [(b"WIDE", ["base", ""], WIDE_H, WIDE_V, wide), (b"FINE", ["", "module"], FINE_H, FINE_V, bars)]:
        part = second_reader.Lamp(sections[tag])
        assert part.sources == names
        assert part.h == pytest.approx(h) and part.v == pytest.approx(v)
        weight = 0.5 if tag == b"WIDE" else 0.25
        assert part.beam([0.5, 0.25]) == pytest.approx(weight * expected(*np.meshgrid(h, v)), rel=0.01, abs=0.05)


def test_a_reader_that_skips_the_parts_still_has_both_sources(joint):
    whole = second_reader.Lamp(joint.read_bytes())
    assert whole.h[1] - whole.h[0] > 2 * FINE_STEP_DEG
    assert whole.beam([1, 1]).max() == pytest.approx(BAR_CD * 1.125 + wide(2, 0.5), rel=0.02)


def test_info_tells_of_the_parts(joint, lopsided_lamp):
    assert "\nParts " in lidpack("info", joint).stdout and "Parts" not in lidpack("info", lopsided_lamp).stdout


def test_a_lamp_on_one_modest_grid_has_no_parts(lopsided_lamp):
    assert not {b"WIDE", b"FINE"} & set(second_reader.read_sections(lopsided_lamp.read_bytes()))


def expect_sharp_bars(lamp, *options):
    picks = pick(lamp, pixel_grid(40, 5), "--scene", "sphere", "--fov", 2.5, *options)
    h, v = angles_of([each["position"] for each in picks])
    expected_lx = (wide(h, v) + bars_between_nodes(h, v)) / 25**2
    assert [each["lux"] for each in picks] == pytest.approx(expected_lx, rel=0.02, abs=0.3)


@pytest.mark.parametrize("combiner", ["gl", "cpu"])
def test_the_viewer_shows_the_module_as_sharp_as_it_was_measured(joint, combiner):
    expect_sharp_bars(joint, "--combiner", combiner)


@pytest.mark.parametrize("side", [0, 1], ids=["left", "right"])
def test_a_lamp_with_parts_pairs_with_one_that_has_none(joint, flood, side):
    first, second = (flood, joint) if side else (joint, flood)
    picks = pick(first, [(x, 95) for x in range(5, 320, 9)], second, "--scene", "wall", "--view", "wall", "--wall-distance", 25, "--look", "0,0", "--fov", 8)
    for each in picks:
        place = each["position"], each["normal"]
        joint_lx = closed_form_lux(*place, LAMP_PLACES[side], lambda h, v: wide(h, v) + bars_between_nodes(h, v))
        assert each["lux"] == pytest.approx(joint_lx + closed_form_lux(*place, LAMP_PLACES[1 - side], lambda h, v: 10000), rel=0.02)


def test_the_golden_file_still_has_its_parts():
    expect_sharp_bars(GOLDEN)


def test_the_parts_take_the_lamps_colour(joint, tmp_path):
    colours, lamp = tmp_path / "colours.csv", tmp_path / "coloured.lid"
    colours.write_text("source,x,y\nbase,0.33,0.33\nmodule,0.572,0.421\n")
    lidpack("pack", joint, "--colours", colours, "-o", lamp)
    expect_sharp_bars(lamp)
    picks = pick(lamp, pixel_grid(40, 5), "--scene", "sphere", "--fov", 2.5)
    h, v = angles_of([each["position"] for each in picks])
    base_sum, module_sum = wide(h, v) / 0.33, bars_between_nodes(h, v) / 0.421  # X + Y + Z = Y / y
    assert [each["x"] for each in picks] == pytest.approx((0.33 * base_sum + 0.572 * module_sum) / (base_sum + module_sum), abs=0.005)


def test_a_compact_file_answers_from_its_parts():
    h = FINE_H[100:116]
    assert probe(GOLDEN, [(each, 0) for each in h]) == pytest.approx(wide(h, 0) + bars(h, 0), rel=0.01)
    assert probe(GOLDEN, [(each, 0) for each in h], "--source", "module") == pytest.approx(bars(h, 0), rel=0.01, abs=0.1)


def test_a_narrow_peak_fails_on_the_wall_and_in_a_compact_file(joint, tmp_path):
    """At the first node of a bar, where the whole lamp's grid has far too little."""
    (tmp_path / "own.rules").write_text("Bar | point | -0.35,0 | | 20500\n")
    rules = ("--rules", tmp_path / "own.rules")
    assert report("check", GOLDEN, *rules, status=1)["verdict"] == "fail"
    picture = screenshot(tmp_path, joint, "--scene", "wall", "--view", "wall", *rules, size="480x270")
    assert ((picture[..., 0] > 235) & (picture[..., 1] < 40)).any()


def test_the_glare_log_reads_the_parts(joint, tmp_path):
    lidpack("drive", joint, "--traffic", "oncoming", "--start", 1, "--frames", 20, "--log", tmp_path / "log.csv", status=1)
    log = np.genfromtxt(tmp_path / "log.csv", delimiter=",", names=True)
    eyes = [(250 - 50 * time_s, 3.5 - 0.35, 1.1) for time_s in log["time_s"]]
    expected_lx = [closed_form_lux(eye, shape=lambda h, v: wide(h, v) + bars_between_nodes(h, v)) for eye in eyes]
    assert log["glare_lx"] == pytest.approx(expected_lx, rel=0.02)


def with_fine_part(lamp, content, path):
    sections = [section._replace(content=content) if section.tag == b"FINE" else section for section in split_container(lamp.read_bytes())]
    path.write_bytes(join_container([section for section in sections if section.content]))
    return path


def packed_fine_part(folder, *inputs):
    lidpack("pack", *inputs, "-o", folder / "other.lid")
    return second_reader.read_sections((folder / "other.lid").read_bytes())[b"FINE"]


def test_verify_fails_a_part_that_differs_from_the_measurements_whatever_tolerance_it_states(joint, tmp_path):
    assert report("verify", joint)["verdict"] == "pass"
    brighter = packed_fine_part(tmp_path, joint, "--scale", 1.03, "--tolerance", 10)
    assert report("verify", with_fine_part(joint, brighter, tmp_path / "forged.lid"), status=1)["verdict"] == "fail"


def test_verify_refuses_a_part_that_has_only_half_of_its_source(joint, tmp_path):
    half = write_matrix(tmp_path / "module.csv", FINE_H[:120], FINE_V, bars)
    forged = with_fine_part(joint, packed_fine_part(tmp_path, joint.parent / "base.csv", half), tmp_path / "forged.lid")
    assert "cuts a source off" in lidpack("verify", forged, status=2).stderr


@pytest.mark.parametrize("content", [b"", b"not a lamp", (ROOT / "tests/golden/v1-compact.lid").read_bytes()], ids=["missing", "text", "another lamp"])
def test_a_broken_part_is_refused(joint, tmp_path, content):
    assert "damaged" in lidpack("verify", with_fine_part(joint, content, tmp_path / "forged.lid"), status=2).stderr
