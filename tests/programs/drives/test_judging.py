"""A drive and the track test tell a good controller from a bad one. All lamps are synthetic."""

import csv
import json
import shlex
import subprocess

import numpy as np
import pytest
from lamp_kinds import KINDS, MODE
from loop import drive, imager_lamp, recorded
from PIL import Image
from support import ROOT, lidpack, report, steps, write_matrix

COUNTRY_ROAD = ("--road", ROOT / "samples/country_road.xodr")
TRACK = ("--by", "fmvss108-adb", "--runs", "middle", "--scenario", 5)
ONCOMING = ("--traffic", "oncoming", "--bare", "--frames", 240)
LOW_CD = 8000


def answering(answer):
    return "--controller", f"while read -r line; do echo '{answer}'; done"


def play(folder, rows, step_s=0.02):
    rows = np.atleast_2d(rows)
    np.savetxt(
        folder / "play.csv", np.column_stack([step_s * np.arange(len(rows)), rows]), "%.7g", ",",
        header=",".join(["time", *(f"w{i + 1}" for i in range(rows.shape[1]))]), comments="",
    )
    return "--play", folder / "play.csv"


def write_lamp(folder, shapes, modes):
    (folder / "lamp").mkdir()
    for name, shape in shapes.items():
        write_matrix(folder / f"lamp/{name}.csv", steps(-20, 20, 1), steps(-6, 14, 1), shape)
    (folder / "lamp/modes.csv").write_text("source,low,high\n" + modes)
    return folder / "lamp"


@pytest.fixture
def twin_lamp(tmp_path):
    """The low beam is a at 0.6, and b shines just as a does. The high beam adds c and d."""
    def below(h, v):
        return LOW_CD * (v <= -1)

    shapes = {
        "a": below, "b": below,
        "c": lambda h, v: 30000 * (h < -10) * (abs(v) <= 2),
        "d": lambda h, v: 30000 * (h > 10) * (abs(v) <= 2),
    }
    return write_lamp(tmp_path, shapes, "a,0.6,0.6\nb,0,0\nc,0,1\nd,0,1\n")


@pytest.mark.long
@pytest.mark.parametrize("road", [(), COUNTRY_ROAD], ids=["flat", "country"])
def test_darkness_lateness_and_flicker_are_each_told_apart_from_ours(
    lid, matrix_lamp, tmp_path, road
):
    def judge(*controller, status):
        return report(
            "drive", matrix_lamp, *road, "--traffic", "mixed", "--frames", 600,
            "--judge", "excess", *controller, status=status,
        )

    ours = judge("--adb", "--record", tmp_path / "ours.csv", status=0)
    assert (ours["excess_s"], ours["below_low_s"], ours["warnings"]) == (0, 0, [])
    assert (ours["over_limit_s"] > 0) == bool(road) and ours["kept_flux"]["mean"] > 0.8

    replayed = judge("--play", tmp_path / "ours.csv", status=0)
    assert replayed["kept_flux"] == pytest.approx(ours["kept_flux"], abs=1e-3)

    low = lid.open(matrix_lamp).beam("low").weights
    dark = judge(*play(tmp_path, 0 * low), status=1)
    assert (dark["over_limit_s"], dark["below_low_s"]) == (0, 12)
    assert dark["kept_flux"]["mean"] == dark["reach_m"]["mean"] == 0

    late = judge("--adb", "--camera-delay", 0.5, status=1)
    assert late["excess_s"] > 0 and late["below_low_s"] == 0

    times_s, *sides = recorded(tmp_path / "ours.csv")
    rows = np.hstack(sides)[np.searchsorted(times_s, np.arange(600) * 0.02 + 0.001) - 1]
    rows[np.arange(600) // 2 % 2 == 1] = np.tile(low, 2)
    flickering = judge(*play(tmp_path, rows), status=0)
    assert flickering["flicker"]["mean_per_s"] > 5 * ours["flicker"]["mean_per_s"]
    assert ["flickers" in warning for warning in flickering["warnings"]] == [True]


@pytest.mark.parametrize("factor, is_excess", [(1.2, False), (1.3, True)])
def test_excess_is_over_both_the_limit_and_a_quarter_more_than_the_low_beam(
    tmp_path, factor, is_excess
):
    """The low beam is 4,000 cd everywhere, which passes the limits at some distances only."""
    lamp = write_lamp(tmp_path, {"even": lambda h, v: 8000}, "even,0.5,1\n")
    options = (*ONCOMING, *play(tmp_path, [factor / 2]), "--log", tmp_path / "log.csv")
    assert report("drive", lamp, *options, status=1)["judge"] == "limits"
    judged = report("drive", lamp, *options, "--judge", "excess", status=int(is_excess))
    log = np.genfromtxt(tmp_path / "log.csv", delimiter=",", names=True)
    low_lx = 2 * 4000 / log["worst_distance_m"] ** 2
    is_over = factor * low_lx > log["worst_limit_lx"]
    assert 0 < is_over.sum() < np.isfinite(low_lx).sum()
    assert judged["over_limit_s"] == pytest.approx(0.02 * is_over.sum(), abs=0.021)
    assert judged["excess_s"] == is_excess * judged["over_limit_s"]
    assert judged["worst"]["low_beam_lx"] == pytest.approx(judged["worst"]["lx"] / factor, rel=1e-3)
    allowed_lx = np.maximum(log["worst_limit_lx"], 1.25 * low_lx)
    np.testing.assert_allclose(
        log["excess_lx"], np.maximum(factor * low_lx - allowed_lx, 0), rtol=0.02, atol=0.003
    )
    text = lidpack("drive", lamp, *options, status=1).stdout
    assert ("The low beam alone gives" in text) != is_excess


def test_a_controllers_masks_do_not_change_what_the_low_beam_alone_gives(tmp_path):
    lamp = imager_lamp(tmp_path, 0, low_weight=0.5)
    mask = {"left": -8, "right": 8, "bottom": -4, "top": 4, "level": 0.55}
    answer = {"weights": [1], "masks": [{"lamp": side, **mask} for side in (0, 1)]}
    judged = report("drive", lamp, *ONCOMING, *answering(json.dumps(answer)), status=1)
    assert judged["worst"]["lx"] / judged["worst"]["low_beam_lx"] == pytest.approx(1.1, abs=0.02)
    assert (judged["excess_s"], judged["below_low_s"]) == (0, 0)


@pytest.mark.parametrize(
    "weights, options, missing",
    [
        ("0.6,0,0,0", (), 0),
        ("0,0.6,0,0", (), 0),
        ("0.2,0.4,0,0", (), 0),
        ("0.2,0.25,0,0", (), 0.25),
        ("0,0,1,1", (), 1),
        ("0.6,0,0,0,0.3,0,0,0", (), 0.5),
        ("0.43,0,0,0", ("--bits", 3), 0),
        ("0.29,0,0,0", ("--bits", 3), 0.5),
        ("0,0,0,0", ("--bits", 1), 1),
        ("0.3,0,0,0", ("--dimming", 2), 0.75),
        ("0,0,0,0", ("--off", "a"), 0),
    ],
)
def test_going_below_the_low_beam_is_judged_by_the_light(
    twin_lamp, tmp_path, weights, options, missing
):
    log = drive(
        tmp_path, twin_lamp, *answering(weights), *options, "--judge", "excess",
        status=int(missing > 0),
    )
    assert log["below_low"] == pytest.approx(missing, abs=0.01)


@pytest.mark.parametrize(
    "turn, status", [([0, -0.2], 0), ([1.5, 0], 0), ([0, -2], 1), ([9, 0], 1)]
)
def test_lamps_that_are_turned_away_are_below_the_low_beam(twin_lamp, tmp_path, turn, status):
    answer = json.dumps({"weights": [0.6, 0, 0, 0], "turn": turn})
    drive(tmp_path, twin_lamp, *answering(answer), "--judge", "excess", status=status)


def test_black_frames_lose_the_flux_and_the_low_beam(tmp_path):
    """Its gamma is 2, so a frame of 128 has a quarter of the flux."""
    lamp = imager_lamp(tmp_path, 0, low_weight=0.5)
    frames = np.full((3, 80, 160), 255, np.uint8)
    frames[1], frames[2, :, :40] = 128, 0
    frames.tofile(tmp_path / "video.gray")
    footage = "--frame", tmp_path / "video.gray", "--frame-rate", 50
    log = drive(tmp_path, lamp, "--mode", "high", *footage, frames=3)
    assert log["kept_flux"] == pytest.approx([1, 0.25, 0.75], abs=0.01)
    assert log["below_low"] == pytest.approx([0, 0.5, 1], abs=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_lamp_is_judged(tmp_path, kind):
    """Every source goes between 0.8 and 0.4 in each cycle, and the low beam has some at 1."""
    lamps = [lamp.write(tmp_path / lamp.name) for lamp in KINDS[kind]]
    ones = np.ones(sum(len(lamp.sources) for lamp in KINDS[kind]))
    timeline = play(tmp_path, [(0.4 if cycle % 2 else 0.8) * ones for cycle in range(12)])
    judged = report("drive", *lamps, "--low", MODE, "--frames", 12, *timeline)
    assert judged["kept_flux"] == pytest.approx({"least": 0.4, "mean": 0.6}, abs=1e-3)
    assert judged["below_low"]["missing"] == pytest.approx(0.6, abs=0.01)
    assert judged["flicker"]["most_per_s"] == 10


@pytest.mark.parametrize(
    "choice, kept", [((), 0.5), (("--mode", "low"), 0.5), (("--set", "c=0.5"), 1 / 1.5)]
)
def test_kept_flux_is_a_share_of_the_high_beam_whatever_beam_is_chosen(tmp_path, choice, kept):
    shapes = dict.fromkeys("abcd", lambda h, v: 10)
    lamp = write_lamp(tmp_path, shapes, "a,0.1,0.1\nb,0,0.9\nc,0,1\nd,0,0\n")
    log = drive(tmp_path, lamp, *answering("0.1,0,0,0.9"), *choice)
    assert log["kept_flux"] == pytest.approx(kept, abs=1e-3)


@pytest.mark.parametrize(
    "levels, reversals",
    [
        (np.linspace(0, 1, 100), 0),
        (np.abs(np.linspace(-1, 1, 100)), 1),
        (0.5 + 0.04 * (-1) ** np.arange(100), 0),
        (0.5 + 0.06 * (-1) ** np.arange(100), 50),
        (np.arange(100) // 5 % 2, 10),
        (0.5 + 0.5 * np.sin(2 * np.pi * 3 * 0.02 * np.arange(200)), 6),
    ],
    ids=["fade", "gap", "ripple", "shimmer", "square at 5 Hz", "sine at 3 Hz"],
)
def test_flicker_counts_reversals_but_not_fades_or_ripples(twin_lamp, tmp_path, levels, reversals):
    timeline = play(tmp_path, [[0.6, 0, 1, level] for level in levels])
    result = lidpack("drive", twin_lamp, *timeline, "--json")
    flicker = json.loads(result.stdout)["flicker"]
    assert flicker["most_per_s"] == reversals and ("flickers" in result.stderr) == (reversals > 4)
    assert reversals == 0 or flicker["worst"]["h"] > 10


def pdf_text(path):
    text = subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True)
    return " ".join(text.stdout.split())


def test_a_drive_that_meets_nobody_warns_and_claims_no_clean_pass(lid, twin_lamp, tmp_path):
    result = lidpack("drive", twin_lamp, "--frames", 5, "--plot", tmp_path / "plot.pdf")
    assert "pass, but nobody was met" in result.stdout and "says nothing" in result.stderr
    text = pdf_text(tmp_path / "plot.pdf")
    assert "nobody was met" in text and "pass" not in text.lower()
    with pytest.warns(UserWarning, match="says nothing about glare"):
        lid.drive(twin_lamp, frames=5)
    assert lidpack("drive", twin_lamp, "--traffic", "oncoming").stderr == ""


def test_darkness_never_reads_as_a_clean_pass(lid, twin_lamp, tmp_path):
    dark = (twin_lamp, *ONCOMING, *play(tmp_path, [0, 0, 0, 0]))
    result = lidpack("drive", *dark, "--plot", tmp_path / "plot.pdf")
    for text in result.stdout, pdf_text(tmp_path / "plot.pdf"):
        assert "pass, but the light fell below the low beam" in text
    assert "warning: the light is below the low beam for 4.80 s" in result.stderr
    lidpack("drive", *dark, "--plot", tmp_path / "table.csv")
    row = next(csv.DictReader((tmp_path / "table.csv").open(encoding="utf-8-sig")))
    assert float(row["Below the low beam, s"]) == 4.8
    with pytest.warns(UserWarning, match="below the low beam"):
        driven = lid.drive(twin_lamp, traffic="oncoming", play=dark[-1], judge="excess")
    assert not driven.passed and (driven.log["below_low"] == 1).all()


def test_a_long_drives_plot_keeps_one_bad_cycle(twin_lamp, tmp_path):
    """4,500 cycles are thinned twice. The orange dot is the dark cycle's."""
    (tmp_path / "play.csv").write_text("time,a,b,c,d\n0,1,0,0,0\n1.02,0,0,0,0\n1.04,1,0,0,0\n")
    judged = report(
        "drive", twin_lamp, "--play", tmp_path / "play.csv", "--frames", 4500, "--bare",
        "--plot", tmp_path / "plot.png",
    )
    assert (judged["below_low_s"], judged["below_low"]["time_s"]) == pytest.approx((0.02, 1.02))
    pixels = np.asarray(Image.open(tmp_path / "plot.png").convert("RGB"), int)
    _, columns = np.nonzero(np.abs(pixels - (214, 94, 0)).max(axis=2) < 8)
    assert len(columns) > 0 and columns.max() < 0.12 * pixels.shape[1]


def test_darkness_fails_the_track_test_and_other_sources_may_stand_in(twin_lamp, tmp_path):
    stand_in = report("rate", twin_lamp, *TRACK, *answering("0,0.6,0,0"))
    assert stand_in["below_low_s"] == 0 and 0.1 < stand_in["kept_flux"] < 0.9

    dark = ("rate", twin_lamp, *TRACK, *answering("0,0,0,0"))
    rated = report(*dark, "--report", tmp_path / "track.pdf", status=1)
    (scenario,) = rated["scenarios"]
    assert {each["verdict"] for each in scenario["intervals"]} == {"pass"}
    assert (rated["kept_flux"], scenario["verdict"]) == (0, "fail")
    assert scenario["below_low"]["missing"] == 1
    again = lidpack(*shlex.split(scenario["below_low"]["command"])[1:], status=1)
    assert "fail by the track test's rule: below the low beam" in again.stdout
    assert "FAIL: below the low beam" in pdf_text(tmp_path / "track.pdf")
    assert "lacks 100 % of it" in lidpack(*dark, status=1).stdout


def test_a_lamp_with_no_low_beam_cannot_pass_the_track_test_by_going_dark():
    result = lidpack("rate", ROOT / "samples/high_beam.ies", *TRACK, status=1)
    assert 'a lamp is dark, and has no mode "low" to keep' in result.stdout


def test_the_track_test_tells_of_flicker(twin_lamp):
    blinking = "while read -r line; do x=$((1 - ${x:-0})); echo 0.6,$x,0,0; done"
    result = lidpack("rate", twin_lamp, *TRACK, "--controller", blinking)
    assert "but the light flickers" in result.stdout and "and 50 at H" in result.stdout
