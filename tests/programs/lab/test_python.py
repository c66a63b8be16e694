"""The Python package, as a script would use it."""

import gc
import os
import pickle
import re
import shutil
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image
from support import BUILD, ROOT, SANITIZED, lidpack, report, write_matrix

if SANITIZED:
    pytest.skip(
        "Python cannot load a sanitized library; tests/lab takes its paths", allow_module_level=True
    )

import lid

H, V = np.linspace(-40, 40, 81), np.linspace(-20, 20, 41)
EVEN_CD = 600


def ramp(h, v):
    """Linear, so interpolation gives it exactly."""
    return 1000 + 10 * h + 20 * v


RAMP = ramp(H, V[:, None])


def make_lamp(**options):
    return lid.from_arrays(H, V, [RAMP, np.full_like(RAMP, EVEN_CD)], ["ramp", "even"], **options)


@pytest.fixture
def lamp():
    return make_lamp()


def python(*arguments, cwd):
    environment = {**os.environ, "PYTHONPATH": str(BUILD / "python")}
    result = subprocess.run(
        [sys.executable, "-B", *arguments], cwd=cwd, env=environment, capture_output=True,
        text=True, timeout=120,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_the_package_has_the_version_and_the_functions_of_the_library():
    assert lid.__version__ == lidpack("--version").stdout.split()[1]
    declared = set(
        re.findall(
            r"^LID_API [^(]*?(lid_lab_\w+)\(",
            (ROOT / "tools/lab/lid_lab.h").read_text(),
            re.MULTILINE,
        )
    )
    used = set(
        re.findall(
            r"lab\.(lid_lab_\w+)",
            "".join(path.read_text() for path in ROOT.glob("tools/python/lid/*.py")),
        )
    )
    assert declared - used == {
        # A dict, candela, export_pair and a list of beams serve for these.
        *["lid_lab_report_number", "lid_lab_probe_report", "lid_lab_export"],
        "lid_lab_beam_choose_many",
        # Their forms that take a controller serve for these.
        *["lid_lab_rate", "lid_lab_drive_create"],
        # These are for a program that has a console, and wants to fail before a long run.
        *["lid_lab_printable", "lid_lab_version", "lid_lab_drive_address"],
        *["lid_lab_pack_check", "lid_lab_export_check", "lid_lab_report_check_path"],
        *["lid_lab_check_output", "lid_lab_drive_check_output"],
    }
    assert used <= set(lid._library.PROTOTYPES)


def test_candela_broadcasts(lamp):
    beam = lamp.beam(source="ramp")
    h, v = np.linspace(-30, 30, 14)[::2], np.array([[-3], [0], [8]])
    assert beam.candela(h, v) == pytest.approx(ramp(h, v))
    assert beam.candela(h[:, None].T, 2.5).shape == (1, 7)
    assert isinstance(beam.candela(1.5, -2), float) and beam.candela(1.5, -2) == pytest.approx(
        ramp(1.5, -2)
    )
    assert beam.candela([], []).shape == (0,)
    assert beam.candela([50, 0], [0, 30]).tolist() == [0, 0]


def test_a_million_look_ups_are_one_call(lamp, monkeypatch):
    calls, probe = [], lid._library.lab.lid_lab_probe
    monkeypatch.setattr(
        lid._library.lab, "lid_lab_probe", lambda *arguments: calls.append(1) or probe(*arguments)
    )
    h, v = np.random.default_rng(1).uniform(-20, 20, (2, 1_000_000))
    np.testing.assert_allclose(lamp.beam().candela(h, v), ramp(h, v) + EVEN_CD, rtol=1e-6)
    assert len(calls) == 1


@pytest.mark.parametrize(
    "h, v, cd",
    [
        (H, V[::-1], RAMP[::-1]),
        (H[::-1], V, RAMP[:, ::-1]),
        (H.astype(int), list(V), np.asfortranarray(RAMP)),
        (H, V, RAMP.astype(">f4")),
    ],
)
def test_arrays_may_have_any_order_and_type(h, v, cd):
    lamp = lid.from_arrays(h, v, cd)
    assert lamp.sources == ["source_1"] and lamp.beam().candela(3.5, -7.25) == pytest.approx(
        ramp(3.5, -7.25)
    )


def test_arrays_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match=r"\(81, 41\).*needs \(41, 81\)"):
        lid.from_arrays(H, V, RAMP.T)
    with pytest.raises(ValueError, match="names has 2 sources, but cd has 1"):
        lid.from_arrays(H, V, RAMP, ["a", "b"])
    with pytest.raises(ValueError, match="h must have one dimension"):
        lid.from_arrays(*np.meshgrid(H, V), RAMP)


@pytest.mark.filterwarnings("ignore::lid.LampWarning")
def test_a_masked_reading_is_a_hole():
    cd = np.ma.array(RAMP.copy())
    cd[20, 40] = 1e6
    cd[20, 40] = np.ma.masked
    with pytest.raises(lid.Error):
        lid.from_arrays(H, V, cd)
    assert lid.from_arrays(H, V, cd, fill_holes=True).beam().candela(0, 0) == pytest.approx(
        ramp(0, 0)
    )


def test_options_are_keywords(tmp_path):
    scan, dark = (
        write_matrix(tmp_path / "scan.csv", H, V, ramp),
        write_matrix(tmp_path / "dark, 1.csv", H, V, lambda h, v: 100),
    )
    lamp = lid.open(
        scan, dark=dark, scale=np.float32(0.5), flip_h=np.True_, flip_v=False, roll=None
    )
    assert lamp.name == "scan" and lamp.beam().candela(4, 2) == pytest.approx(
        (ramp(-4, 2) - 100) / 2
    )
    for aim in (0.5, -0.2), np.array([0.5, -0.2]), "0.5R,0.2D":
        assert lid.open(scan, aim=aim).beam().candela(0.5, -0.2) == pytest.approx(ramp(0, 0))
    assert lid.open([scan, str(dark)]).beam().candela(4, 2) == pytest.approx(ramp(4, 2) + 100)
    assert lid.from_bytes(bytearray(scan.read_bytes()), "b.csv", scale=2).beam(source="b").candela(
        4, 2
    ) == pytest.approx(2 * ramp(4, 2))


def test_errors_carry_the_message_of_the_library(tmp_path, lamp):
    (tmp_path / "bad.csv").write_text("V\\H,-10,0,10\n-5,1,2,3\n0,1,2\n5,1,2,3\n")
    with pytest.raises(lid.Error, match=r"bad\.csv:3: .*ragged"):
        lid.open(tmp_path / "bad.csv")
    with pytest.raises(lid.Error, match="missing.csv") as caught:
        lid.open(tmp_path / "missing.csv")
    assert pickle.loads(pickle.dumps(caught.value)).status == lid.Status.IO
    for mistake, message in [
        (lambda: lamp.corrected(flip_x=True), "flip-x"),
        (lambda: lamp.beam("fog"), "fog"),
        (lambda: lamp.beam({"led": 1}), "led"),
        (lambda: lamp.beam([1]), "2"),
        (lambda: lamp.beam().candela(np.nan, 0), "nan"),
        (lambda: lid.rule_set_text("r1"), "r112"),
    ]:
        with pytest.raises(lid.Error, match=message):
            mistake()


def test_a_lamp_in_place_of_a_beam_is_a_type_error(lamp):
    for mistake in (
        lambda: lamp.beam().diff(lamp),
        lambda: lamp.beam().diff(None),
        lambda: lamp.beam().reach(lamp),
        lambda: lamp.solve(None),
        lambda: lid.beam_pair(lamp, lamp.beam()),
    ):
        with pytest.raises(TypeError):
            mistake()


def test_a_warning_names_the_callers_line_and_can_be_made_an_error():
    noisy = np.where(RAMP == RAMP.min(), -0.5, RAMP)
    with pytest.warns(lid.LampWarning, match="negative") as caught:
        lid.from_arrays(H, V, noisy)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(lid.LampWarning):
            lid.from_arrays(H, V, noisy)
        make_lamp()  # nothing is left over


def test_progress_is_heard_by_a_copy_and_its_exception_comes_through():
    steps = []
    copy = make_lamp(progress=lambda *step: steps.append(step)).corrected(scale=2)
    gc.collect()
    steps.clear()
    copy.to_bytes()
    assert steps and all(stage and done <= total for stage, done, total in steps)
    with pytest.raises(ZeroDivisionError):
        make_lamp(progress=lambda *step: 1 / 0).to_bytes()
    with pytest.raises(RuntimeError, match="progress"):
        make_lamp(progress=lambda *step: copy.close()).to_bytes()


def test_every_way_to_choose_a_beam(lamp, tmp_path):
    lamp.set_mode("low", {"even": 0.5})
    lamp.beam([0, 0.5]).save_weights(tmp_path / "half.csv")
    assert lamp.modes == ["low"] and lamp.beam().label == "mode low"
    for beam in (
        lamp.beam(),
        lamp.beam("low"),
        lamp.beam(np.array([0, 0.5])),
        lamp.beam(weights=[0, 0.5]),
        lamp.beam(weights=tmp_path / "half.csv"),
    ):
        assert beam.weights.tolist() == [0, 0.5] and beam.candela(0, 0) == EVEN_CD / 2
    other = make_lamp()
    other.set_mode("high", [1, 1])
    other.set_mode("low", [1, 0])
    assert [beam.weights.tolist() for beam in lid.beam_pair(lamp, other)] == [[0, 0.5], [1, 0]]
    with pytest.raises(TypeError, match="only one"):
        lamp.beam("low", source="even")


def test_a_beam_keeps_its_lamp_alive_until_that_is_closed():
    beam = make_lamp().beam(source="ramp")
    gc.collect()
    assert beam.candela(1, 1) == pytest.approx(ramp(1, 1))
    with beam.lamp as lamp:
        weights = beam.weights
    lamp.close()
    assert weights.tolist() == [1, 0] and "closed" in repr(lamp) and "closed" in repr(beam)
    for use in lambda: beam.candela(1, 1), lambda: beam.weights, lambda: lamp.sources:
        with pytest.raises(ValueError, match="closed"):
            use()


def test_threads_share_lamps_in_either_order(tmp_path):
    make_lamp().save(tmp_path / "lamp.lid")
    h = np.linspace(-30, 30, 2000)

    def work(first, second):
        assert first.reach(second, mount=(0.25, 0))["reach"][0]["lane_m"] == pytest.approx(
            np.sqrt(2 * ramp(0, 0)), abs=0.1
        )
        np.testing.assert_allclose(first.candela(h, 1), ramp(h, 1), rtol=1e-6)

    with ThreadPoolExecutor(4) as pool:
        for _ in range(10):
            beams = [lid.open(tmp_path / "lamp.lid").beam(source="ramp") for _ in range(2)]
            list(pool.map(work, beams * 2, beams[::-1] * 2, timeout=60))


@pytest.mark.parametrize("ending", ["h5", "lid", "csv"])
def test_threads_save_and_open_their_own_files_in_one_folder(tmp_path, ending):
    def round_trip(cd):
        path = tmp_path / f"{cd}.{ending}"
        lid.from_arrays(H, V, [np.full_like(RAMP, cd)], ["even"]).save(path)
        return lid.open(path).beam().candela(0, 0)

    levels_cd = np.arange(1.0, 101.0)
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(round_trip, levels_cd, timeout=60)), levels_cd)


def test_a_report_is_what_lidpack_prints():
    path = ROOT / "samples/low_beam.csv"
    beam = lid.open(path).beam()
    assert beam.info() == report("info", path)
    assert beam.reach(mount=(0.8, 1.5)) == report("reach", path, "--mount", "0.8,1.5")
    checked = beam.check("r112-b-high")
    assert not checked.passed and checked == report(
        "check", path, "--rules", "r112-b-high", status=1
    )
    assert checked.text == lidpack("check", path, "--rules", "r112-b-high", status=1).stdout
    assert (
        "r112-b-low" in lid.rule_sets()
        and lid.rule_set_text("r112-b-low") == lidpack("rules", "r112-b-low").stdout
    )


def test_check_and_diff_take_a_second_beam_and_options(lamp, tmp_path):
    rules = tmp_path / "own.rules"
    rules.write_text(
        "pair = each\nA | point | 2,-1 | 900 |\nB, right | point | 5,0 | 900 |\n"
        "C | point | 0,0 | | 1\n"
    )
    beam = lamp.beam(source="ramp")
    checked = beam.check(rules, only=["A", "B, right"])
    assert checked.passed and [test["value_cd"] for test in checked["tests"]] == [
        ramp(2, -1),
        ramp(5, 0),
    ]
    assert not beam.check(rules, lamp.beam(source="even"), only="A").passed
    dimmed = lamp.beam([0.9, 0])
    assert not beam.diff(dimmed).passed and beam.diff(dimmed, tolerance=(11, 0)).passed


@pytest.mark.parametrize("name", ["lamp.lid", "LAMP.LID", "lamp.h5", "lamp.ies", "lämp.csv"])
def test_what_is_saved_opens_again(lamp, tmp_path, name):
    lamp.save(tmp_path / name)
    assert lid.open(tmp_path / name).beam().candela(12, -5) == pytest.approx(ramp(12, -5) + EVEN_CD)


def test_save_takes_the_options_of_pack_and_export(lamp, tmp_path):
    lamp.save(tmp_path / "lamp.lid", name="Bü 2", meta={"sample": 7, "lab": "a,b"})
    packed = lid.open(tmp_path / "lamp.lid")
    assert packed.name == "Bü 2" and packed.verify().passed
    assert {"sample": "7", "lab": "a,b"}.items() <= {
        line["key"]: line["value"] for line in packed.beam().info()["metadata"]
    }.items()
    assert lid.from_bytes(lamp.to_bytes(compact=True)).beam().info()["compact"]
    assert lamp.save(tmp_path / "half.ies", weights=[0, 0.5])["peak_cd"] == EVEN_CD / 2
    assert lamp.save(tmp_path / "folder", for_="scaner")["for"] == "scaner" and list(
        tmp_path.glob("folder/*.ies")
    )


def test_solve_finds_a_beam_and_a_picture(lamp, tmp_path):
    beam, solved = lamp.solve(make_lamp().beam([0.3, 0.7]))
    assert beam.weights == pytest.approx([0.3, 0.7], abs=0.02) and solved["error"] < 0.01
    h, v = np.linspace(-3, 3, 61), [-1, 1]
    halves = lid.from_arrays(h, v, [[900 * (h < 0)] * 2, [900 * (h >= 0)] * 2])
    Image.fromarray(np.tile(np.repeat(np.uint8([0, 255]), 20), (20, 1))).save(
        tmp_path / "right.png"
    )
    left, right = halves.solve_picture(
        tmp_path / "right.png", on="wall", width=1.1, mount=(0.65, 0)
    ).beam.weights
    assert left < 0.05 and right > 0.5


@pytest.mark.parametrize("page", ["README.md", "man/lid-python.7.md"])
def test_the_examples_run(page, tmp_path, matrix_lamp):
    shutil.copytree(matrix_lamp.with_suffix(""), tmp_path / "matrix")
    script = "".join(
        re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)
    )
    assert "pass" in python("-c", script, cwd=tmp_path).split()


def test_the_sample_sweeps_the_mounting_height(tmp_path, flood):
    rows = python(
        ROOT / "samples/mounting_height.py", flood, "heights.png", cwd=tmp_path
    ).splitlines()[1:]
    height_m, lane_m, _ = np.loadtxt(rows).T
    assert 2 * 10000 * lane_m / np.hypot(
        lane_m, np.hypot(0.7, height_m - 0.25)
    ) ** 3 == pytest.approx(np.full(15, 3), rel=0.005)
    assert Image.open(tmp_path / "heights.png").size == (1200, 480)
