"""A recording holds all that the lamps did, and those of the release still play."""

import base64
import json
import shlex
import struct
import sys

import numpy as np
import pytest
import zstandard
from lamp_kinds import IMAGER, KINDS
from loop import STANDING_AT_250_M, drive, imager_lamp, lamp_of
from support import ROOT, lidpack, lidview

GOLDEN = ROOT / "tests/golden"
MEETING = ("--traffic", "oncoming", "--traffic-speed", 75)
CYCLES = 50

# It dims the sources by turns, swivels, and half darkens the imagers on the vehicle.
BUSY_CONTROLLER = """
import json, sys
sources = int(sys.argv[1])
for line in sys.stdin:
    asked = json.loads(line)
    step = round(asked["time_s"] * 50)
    masks = [
        {"lamp": lamp, "left": -2, "right": -1.4 + step / 100, "bottom": -1, "top": 1, "level": 0.5}
        for lamp in map(int, sys.argv[2:])
    ]
    weights = [1 - (step // 5 + i) % 3 / 4 for i in range(sources)]
    answer = {"weights": weights, "masks": masks, "turn": [step / 170, step / 70]}
    print(json.dumps(answer), flush=True)
"""


def busy_controller(folder, pair):
    (folder / "busy.py").write_text(BUSY_CONTROLLER)
    sides = pair * (2 // len(pair))
    with_imager = [str(side) for side, lamp in enumerate(sides) if lamp.has_imager]
    count = str(sum(len(lamp.sources) for lamp in sides))
    command = [sys.executable, str(folder / "busy.py"), count, *with_imager]
    return "--controller", shlex.join(command)


def packed(folder, pair, *options):
    paths = [folder / f"{lamp.name}.lid" for lamp in pair]
    for lamp, path in zip(pair, paths, strict=True):
        lidpack("pack", lamp.write(folder / lamp.name), *options, "-o", path)
    return paths


def glare_lx(folder, lamps, *options, frames=CYCLES):
    return drive(folder, *lamps, *MEETING, *options, frames=frames, status=None)["glare_lx"]


def weights_alone(recording):
    """What the release would have kept."""
    lines = recording.read_text().splitlines(keepends=True)
    path = recording.with_name("weights_alone.csv")
    path.write_text("".join(line for line in lines if not line.startswith("#")))
    return path


@pytest.mark.parametrize(
    "kind, form", [*((kind, ()) for kind in KINDS), ("imager", ("--compact",))], ids=str
)
def test_a_replay_gives_the_same_lux_for_every_kind_of_lamp(tmp_path, kind, form):
    pair, recording = KINDS[kind], tmp_path / "recording.csv"
    lamps = packed(tmp_path, pair, *form)
    has_imager = any(lamp.has_imager for lamp in pair)
    picture = ("--frame", IMAGER.write_frame(tmp_path / "bar.png")) if has_imager else ()
    for control in ("--adb",), busy_controller(tmp_path, pair), ("--adb", *picture):
        driven = glare_lx(tmp_path, lamps, *control, "--record", recording)
        assert driven.max() > 0
        assert glare_lx(tmp_path, lamps, "--play", recording) == pytest.approx(driven, rel=2e-5)
        has_notes = has_imager or control[0] == "--controller"
        assert ("#" in recording.read_text()) == has_notes
        if has_notes:
            without_notes = glare_lx(tmp_path, lamps, "--play", weights_alone(recording))
            assert without_notes != pytest.approx(driven, rel=0.05)


def test_lidview_shows_the_same_light_from_a_recording(tmp_path):
    pair, recording, log = KINDS["unlike pair"], tmp_path / "recording.csv", tmp_path / "view.csv"
    lamps = packed(tmp_path, pair)
    view = (*lamps, *MEETING, "--bare", "--size", 16, "--frames", 3, "--pin", "50,0.9,0.8")

    def lux_in_picture(*options):
        return json.loads(lidview(*view, *options).stdout)["lux"]

    driven = lux_in_picture(*busy_controller(tmp_path, pair), "--record", recording)
    assert lux_in_picture("--play", recording, "--log", log) == pytest.approx(driven, rel=1e-4)
    assert lux_in_picture("--play", weights_alone(recording)) != pytest.approx(driven, rel=0.05)
    logged = np.genfromtxt(log, delimiter=",", names=True)["glare_lx"]
    assert logged == pytest.approx(glare_lx(tmp_path, lamps, "--play", recording, frames=3))


def test_a_video_under_masks_replays_from_a_pipe_and_from_any_time(tmp_path):
    lamp, recording = imager_lamp(tmp_path, 20, veil=0.05), tmp_path / "recording.csv"
    video = np.random.default_rng(1).integers(0, 65536, (10, 80, 160), dtype="<u2")
    (video // np.arange(1, 11, dtype="<u2")[:, None, None]).tofile(tmp_path / "clip.raw")
    footage = ("--frame", tmp_path / "clip.raw", "--frame-bits", 16, "--frame-rate", 10)
    driven = glare_lx(tmp_path, [lamp], "--adb", *footage, "--record", recording)
    assert recording.stat().st_size < 1.5 * video.nbytes
    lidpack(
        "drive", lamp, *MEETING, "--bare", "--frames", CYCLES, "--play", "-",
        "--log", tmp_path / "piped.csv", input=recording.read_text(),
    )
    piped = np.genfromtxt(tmp_path / "piped.csv", delimiter=",", names=True)["glare_lx"]
    assert piped == pytest.approx(driven, rel=2e-5)
    late = glare_lx(tmp_path, [lamp], "--play", recording, "--start", 0.66, frames=17)
    assert late == pytest.approx(driven[33:], rel=2e-5)


def test_a_video_too_large_to_keep_is_recorded_whole(tmp_path):
    lamp, recording = imager_lamp(tmp_path, 20), tmp_path / "recording.csv"
    np.random.default_rng(2).integers(0, 256, (260, 80, 160), dtype="u1").tofile(tmp_path / "a.raw")
    options = (*STANDING_AT_250_M, "--mode", "high")
    footage = ("--frame", tmp_path / "a.raw", "--record", recording)
    driven = drive(tmp_path, lamp, *options, *footage, frames=260, status=None)
    assert recording.read_text().startswith("time,left chip,right chip\n")
    played = drive(tmp_path, lamp, *options, "--play", recording, frames=260, status=None)
    assert played["glare_lx"] == pytest.approx(driven["glare_lx"], rel=2e-5)


def patch(bytes_per_value, *runs):
    """As lid-weights(5) describes it."""
    body = b"".join(
        struct.pack("<II", skipped, len(values) // bytes_per_value) + values
        for skipped, values in runs
    )
    return base64.b64encode(zstandard.compress(bytes([bytes_per_value]) + body)).decode()


def test_notes_written_by_the_manual_give_their_closed_form(tmp_path):
    """The imager gives 40,000 cd with a gamma of 2, and the driver's eyes are in its upper rows."""
    lamp, recording = imager_lamp(tmp_path, 0), tmp_path / "recording.csv"
    upper_rows = 160 * 60
    recording.write_text(
        "time,chip\n0,1\n"
        f"0.02,1\n#lid:picture both 0 160x80 {patch(1, (0, bytes([102]) * upper_rows))}\n"
        f"0.04,1\n#lid:masks left 0 160x80 {patch(1, (0, bytes(upper_rows)))}\n"
        "0.06,1\n#lid:picture both 0 160x80\n#lid:masks left 0 160x80\n"
        "0.08,1\n#lid:turn 20 0,\n"
    )
    log = drive(tmp_path, lamp, *STANDING_AT_250_M, "--play", recording, frames=5)
    expected_cd = 80000 * np.array([1, 0.4**2, 0.4**2 / 2, 1, 0])
    assert log["glare_lx"] == pytest.approx(expected_cd / log["distance_m"] ** 2, rel=0.02)


@pytest.mark.parametrize(
    "note, cause",
    [
        ("turn 1", "a turn takes H and V"),
        ("turn 91 0", "a turn takes H and V"),
        ("colour 1", 'knows no note "colour"'),
        ("masks middle 0 160x80", "left|right|both"),
        ("masks left 1 160x80", "has 1 imagers"),
        ("masks left 0 80x160", "chip has 160x80"),
        ("masks left 0 160x80 ????", "damaged"),
        (f"masks left 0 160x80 {patch(1, (0, bytes(99)))[:-8]}", "damaged"),
        (f"masks left 0 160x80 {patch(1, (160 * 80 - 1, bytes(2)))}", "damaged"),
        (f"masks left 0 160x80 {patch(3, (0, bytes(3)))}", "damaged"),
    ],
    ids=range(10),
)
def test_a_bad_note_is_refused_at_its_line(tmp_path, note, cause):
    (tmp_path / "bad.csv").write_text(f"time,chip\n0,1\n#lid:{note}\n")
    refusal = lidpack("drive", imager_lamp(tmp_path, 0), "--play", tmp_path / "bad.csv", status=2)
    assert "bad.csv:3: " in refusal.stderr and cause in refusal.stderr


@pytest.mark.parametrize("form", ["one-side", "both-sides"])
def test_a_recording_of_the_release_plays_and_is_written_alike(tmp_path, form):
    golden = GOLDEN / f"v1-recording-{form}.csv"
    lamp = lamp_of(tmp_path, lambda h, v: 1000, lambda h, v: 3000)
    again = tmp_path / "again.csv"
    log = drive(tmp_path, lamp, *STANDING_AT_250_M, "--play", golden, "--record", again, frames=3)
    weights = np.loadtxt(golden, delimiter=",", skiprows=1)[:, 1:]
    expected_cd = np.tile(weights, 4 // weights.shape[1]) @ [1000, 3000, 1000, 3000]
    assert log["glare_lx"] == pytest.approx(expected_cd / log["distance_m"] ** 2, rel=0.01)
    assert again.read_bytes() == golden.read_bytes()


def test_what_a_replay_would_not_repeat_gets_a_warning(tmp_path):
    lamp, recording = imager_lamp(tmp_path, 20), tmp_path / "recording.csv"
    run = ("drive", lamp, *MEETING, "--frames", 20)
    assert "in step" not in lidpack(*run, "--adb", "--record", recording).stderr
    picture = IMAGER.write_frame(tmp_path / "bar.png")
    played = lidpack(*run, "--play", recording, "--frame", picture)
    assert "take the place of --frame" in played.stderr
    late = lidpack(*run, "--adb", "--record", recording, "--start", 0.5).stderr
    assert late.count("will not play in step") == 1
