"""Sources with unlike steps or extents are packed as layers, each on its own grid."""

import numpy as np
import pytest
import second_reader
import zstandard
from container_bytes import join_container, split_container
from support import (
    LAMP_PLACES, ROOT, angles_of, closed_form_lux, lidpack, pick, pixel_grid, probe, report, steps,
    write_matrix,
)
from viewing import screenshot

GOLDEN = ROOT / "tests/golden/v1-parts.lid"
THREE_LAYERS = ROOT / "tests/golden/v1-layers.lid"
FINE_STEP_DEG = 0.0125
FINE_H, FINE_V = steps(-1, 2, FINE_STEP_DEG), steps(-1, 0.5, FINE_STEP_DEG)
WIDE_H, WIDE_V = steps(-60, 60, 2), steps(-4, 4, 2)
BAR_CD = 20000


def wide(h, v):
    return 1000 + 8 * h + 50 * v


def bars(h, v):
    """Four nodes bright and four dark, which one grid for the whole lamp is too coarse for."""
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


MIDDLE_H, MIDDLE_V = steps(-21, 21, 0.07), steps(-3.5, 3.5, 0.07)


def zigzag(h, v):
    """Up and down from one node of its own to the next."""
    return np.interp(h, MIDDLE_H, 3000 * (np.arange(len(MIDDLE_H)) % 2), 0, 0) * (
        abs(v) <= 3.5 + 1e-9
    )


def pack_three_layers(folder, path):
    """This made the golden file."""
    write_matrix(folder / "base.csv", WIDE_H, WIDE_V, wide)
    write_matrix(folder / "middle.csv", MIDDLE_H, MIDDLE_V, zigzag)
    write_matrix(folder / "module.csv", FINE_H, FINE_V, bars)
    lidpack("pack", folder, "--compact", "--name", "Synthetic, in layers", "-o", path)
    return path


@pytest.fixture(params=["golden", "packed today"])
def three_layers(request, tmp_path):
    return (
        THREE_LAYERS
        if request.param == "golden"
        else pack_three_layers(tmp_path, tmp_path / "3.lid")
    )


def test_each_layer_keeps_its_sources_own_grid_and_takes_the_lamps_weights(three_layers):
    weights = [0.5, 1, 0.25]
    sources = [(WIDE_H, WIDE_V, wide), (MIDDLE_H, MIDDLE_V, zigzag), (FINE_H, FINE_V, bars)]
    for number, (h, v, shape) in enumerate(sources):
        layer = second_reader.Lamp(three_layers.read_bytes(), number)
        assert layer.layer_of_source == [0, 1, 2]
        assert layer.h == pytest.approx(h) and layer.v == pytest.approx(v)
        expected = weights[number] * shape(*np.meshgrid(h, v))
        assert layer.beam(weights) == pytest.approx(expected, rel=0.01, abs=0.1)
        [(window, step)] = layer.scans()[number]
        assert window == pytest.approx((h[0], h[-1], v[0], v[-1]))
        assert step == pytest.approx((h[1] - h[0], v[1] - v[0]))


def test_a_compact_file_adds_its_layers_up(three_layers):
    h = steps(-0.5, 0.5, 0.01)
    expected = wide(h, 0.2) + zigzag(h, 0.2) + bars_between_nodes(h, 0.2)
    assert probe(three_layers, [(each, 0.2) for each in h]) == pytest.approx(expected, rel=0.01)


def test_info_lists_the_layers(joint, lopsided_lamp):
    assert [layer["h_step"] for layer in report("info", joint)["layers"]] == pytest.approx(
        [2, FINE_STEP_DEG]
    )
    assert "2 layers" in lidpack("info", joint).stdout
    plain = report("info", lopsided_lamp)
    assert plain["layers"] == [plain["grid"]]


def test_sources_that_fit_one_modest_grid_share_it(tmp_path):
    write_matrix(tmp_path / "base.csv", WIDE_H, WIDE_V, wide)
    write_matrix(tmp_path / "spot.csv", steps(-2, 2, 0.25), steps(-1, 1, 0.25), lambda h, v: 500)
    lidpack("pack", tmp_path, "-o", tmp_path / "lamp.lid")
    assert [layer["h_step"] for layer in report("info", tmp_path / "lamp.lid")["layers"]] == [0.25]


def comb(folder, name, step_deg, middle_deg, count=40):
    """Bright on every other node. Gives a bright one."""
    h = middle_deg + step_deg * np.arange(count)
    write_matrix(
        folder / f"{name}.csv",
        h,
        step_deg * np.arange(count),
        lambda *_: 1000 * (np.arange(count) % 2),
    )
    return h[5], step_deg * 5


def test_six_steps_that_fit_four_grids_lose_nothing(tmp_path):
    places = zip([1, 0.5, 0.07, 0.014, 0.003, 0.0011], [-90, -40, 0, 7, 20, 30])
    bright = [comb(tmp_path, f"comb_{k}", *place) for k, place in enumerate(places)]
    assert lidpack("pack", tmp_path, "--compact", "-o", tmp_path / "lamp.lid").stderr == ""
    assert len(report("info", tmp_path / "lamp.lid")["layers"]) == 4
    assert probe(tmp_path / "lamp.lid", bright) == pytest.approx(1000, rel=0.01)


def test_pack_and_verify_name_a_source_that_loses_detail_beyond_four_layers(tmp_path):
    for k, step_deg in enumerate([0.0021, 0.0029, 0.0037, 0.0043, 0.0053]):
        comb(tmp_path, f"comb_{k}", step_deg, 40 * (k - 2))
    packed = lidpack("pack", tmp_path, "-o", tmp_path / "lamp.lid")
    for result in packed, lidpack("verify", tmp_path / "lamp.lid"):
        assert "comb_" in result.stderr and "loses detail" in result.stderr


def test_solve_finds_the_weights_of_neighbours_that_only_the_fine_layer_tells_apart(tmp_path):
    write_matrix(tmp_path / "base.csv", WIDE_H, WIDE_V, wide)
    write_matrix(tmp_path / "even.csv", FINE_H, FINE_V, bars)
    write_matrix(
        tmp_path / "odd.csv", FINE_H, FINE_V, lambda h, v: BAR_CD * (1 + v / 4) - bars(h, v)
    )
    (tmp_path / "modes.csv").write_text("source,wanted\nbase,0.5\neven,0.9\nodd,0.1\n")
    lidpack("pack", tmp_path, "-o", tmp_path / "lamp.lid")
    lidpack("solve", tmp_path / "lamp.lid", "--target", tmp_path, "-o", tmp_path / "solved.txt")
    solved = np.loadtxt(tmp_path / "solved.txt", delimiter=",", skiprows=1, usecols=1)
    assert solved == pytest.approx([0.5, 0.9, 0.1], abs=0.005)


def expect_sharp_bars(lamp, *options):
    picks = pick(lamp, pixel_grid(40, 5), "--scene", "sphere", "--fov", 2.5, *options)
    h, v = angles_of([each["position"] for each in picks])
    expected_lx = (wide(h, v) + bars_between_nodes(h, v)) / 25**2
    assert [each["lux"] for each in picks] == pytest.approx(expected_lx, rel=0.02, abs=0.3)


@pytest.mark.parametrize("combiner", ["gl", "cpu"])
def test_the_viewer_shows_the_module_as_sharp_as_it_was_measured(joint, combiner):
    expect_sharp_bars(joint, "--combiner", combiner)


@pytest.mark.parametrize("side", [0, 1], ids=["left", "right"])
def test_a_layered_lamp_pairs_with_a_plain_one(joint, flood, side):
    first, second = (flood, joint) if side else (joint, flood)
    picks = pick(
        first, [(x, 95) for x in range(5, 320, 9)], second, "--scene", "wall", "--view", "wall",
        "--wall-distance", 25, "--look", "0,0", "--fov", 8,
    )
    for each in picks:
        place = each["position"], each["normal"]
        joint_lx = closed_form_lux(
            *place, LAMP_PLACES[side], lambda h, v: wide(h, v) + bars_between_nodes(h, v)
        )
        assert each["lux"] == pytest.approx(
            joint_lx + closed_form_lux(*place, LAMP_PLACES[1 - side], lambda h, v: 10000), rel=0.02
        )


def test_the_two_parts_of_an_older_file_are_its_layers(tmp_path):
    expect_sharp_bars(GOLDEN)
    lidpack("export", GOLDEN, "-o", tmp_path / "stored.lid")
    expect_sharp_bars(tmp_path / "stored.lid")


def test_the_layers_take_the_lamps_colour(joint, tmp_path):
    colours, lamp = tmp_path / "colours.csv", tmp_path / "coloured.lid"
    colours.write_text("source,x,y\nbase,0.33,0.33\nmodule,0.572,0.421\n")
    lidpack("pack", joint, "--colours", colours, "-o", lamp)
    expect_sharp_bars(lamp)
    picks = pick(lamp, pixel_grid(40, 5), "--scene", "sphere", "--fov", 2.5)
    h, v = angles_of([each["position"] for each in picks])
    base_sum, module_sum = wide(h, v) / 0.33, bars_between_nodes(h, v) / 0.421  # X + Y + Z = Y / y
    assert [each["x"] for each in picks] == pytest.approx(
        (0.33 * base_sum + 0.572 * module_sum) / (base_sum + module_sum), abs=0.005
    )


def test_an_older_compact_file_answers_from_its_parts():
    h = FINE_H[100:116]
    assert probe(GOLDEN, [(each, 0) for each in h]) == pytest.approx(
        wide(h, 0) + bars(h, 0), rel=0.01
    )
    assert probe(GOLDEN, [(each, 0) for each in h], "--source", "module") == pytest.approx(
        bars(h, 0), rel=0.01, abs=0.1
    )


def test_a_narrow_peak_fails_on_the_wall_and_in_a_compact_file(joint, tmp_path):
    """At the first node of a bar, where the whole lamp's grid has far too little."""
    (tmp_path / "own.rules").write_text("Bar | point | -0.35,0 | | 20500\n")
    rules = ("--rules", tmp_path / "own.rules")
    assert report("check", GOLDEN, *rules, status=1)["verdict"] == "fail"
    picture = screenshot(
        tmp_path, joint, "--scene", "wall", "--view", "wall", *rules, size="480x270"
    )
    assert ((picture[..., 0] > 235) & (picture[..., 1] < 40)).any()


def test_the_glare_log_reads_the_layers(joint, tmp_path):
    lidpack(
        "drive", joint, "--traffic", "oncoming", "--start", 1, "--frames", 20,
        "--log", tmp_path / "log.csv", status=1,
    )
    log = np.genfromtxt(tmp_path / "log.csv", delimiter=",", names=True)
    eyes = [(250 - 50 * time_s, 3.5 - 0.35, 1.1) for time_s in log["time_s"]]
    expected_lx = [
        closed_form_lux(eye, shape=lambda h, v: wide(h, v) + bars_between_nodes(h, v))
        for eye in eyes
    ]
    assert log["glare_lx"] == pytest.approx(expected_lx, rel=0.02)


def with_sections(lamp, replaced, path):
    sections = split_container(lamp.read_bytes())
    sections = [each._replace(content=replaced.get(each.tag, each.content)) for each in sections]
    path.write_bytes(join_container([section for section in sections if section.content]))
    return path


def packed_fine_layer(folder, *inputs):
    lidpack("pack", *inputs, "-o", folder / "other.lid")
    sections = second_reader.read_sections((folder / "other.lid").read_bytes())
    return {tag: sections[tag] for tag in (b"LAYR", b"PTC1", b"TEX1")}


def test_verify_fails_a_layer_that_differs_from_the_measurements(joint, tmp_path):
    assert report("verify", joint)["verdict"] == "pass"
    forged = with_sections(
        joint, packed_fine_layer(tmp_path, joint, "--scale", 1.03), tmp_path / "forged.lid"
    )
    assert report("verify", forged, status=1)["verdict"] == "fail"


def test_verify_refuses_a_layer_that_has_only_half_of_its_source(joint, tmp_path):
    half = write_matrix(tmp_path / "module.csv", FINE_H[:120], FINE_V, bars)
    layer = packed_fine_layer(tmp_path, joint.parent / "base.csv", half)
    forged = with_sections(joint, layer, tmp_path / "forged.lid")
    assert "cuts a source off" in lidpack("verify", forged, status=2).stderr


@pytest.mark.parametrize(
    "tag, change",
    [
        (b"LAYR", lambda content: b"\5" + content[1:]),
        (b"LAYR", lambda content: content[:-1] + b"\3"),
        (b"LAYR", lambda content: content[:-1]),
        (b"SCAN", lambda content: content[:-1]),
        (b"SCAN", lambda content: content[:1] + b"\7" + content[2:]),
    ],
    ids=[
        "five layers", "a source in no layer", "layers cut short", "scans cut short", "no geometry",
    ],
)
def test_a_malformed_table_of_layers_or_scans_is_refused(tmp_path, tag, change):
    content = zstandard.decompress(second_reader.read_sections(THREE_LAYERS.read_bytes())[tag])
    forged = with_sections(
        THREE_LAYERS, {tag: zstandard.compress(change(content))}, tmp_path / "forged.lid"
    )
    assert "damaged" in lidpack("verify", forged, status=2).stderr
