"""What the user's controller hears and can ask for, as a program and as a Python function."""

import json
import shlex
import subprocess
import sys

import numpy as np
import pytest
from driving import write_road
from loop import STANDING_AT_250_M, drive, imager_lamp, lamp_of, spot_at
from support import ROOT, heed_ctrl_c, lidpack, pick, report, steps, write_matrix

pytestmark = pytest.mark.filterwarnings("ignore:no driver came")

SAMPLE = f"{sys.executable} {ROOT}/samples/controller.py"
STANDING = {"traffic": "oncoming", "traffic_speed": 0, "bare": True}
ONE_SHORT_SCENARIO = {"scenario": 2, "runs": "middle"}
# From the lamps, the eyes of the standing car are at H -0.9 and -0.6, and V 0.1.
OVER_THE_EYES = {"left": -1.5, "right": 0, "bottom": -0.5, "top": 0.5}


def always(answer):
    line = answer if isinstance(answer, str) else json.dumps(answer)
    return "--controller", f"while read -r line; do echo {shlex.quote(line)}; done"


def heard(lid, lamp, **options):
    cycles = []
    lid.drive(lamp, controller=lambda cycle: cycles.append(cycle) or {}, **options)
    return cycles


def test_it_hears_the_speed_and_the_yaw_rate_of_a_curve(lid, flood):
    cycles = heard(lid, flood, speed=20, curve="right", radius=200, frames=2)
    assert [cycle["speed_m_s"] for cycle in cycles] == pytest.approx([20, 20])
    assert cycles[1]["yaw_rate_deg_s"] == pytest.approx(-np.degrees(20 / 200), rel=1e-4)


def test_the_pitch_is_positive_when_the_nose_dips_and_the_cars_ahead_seem_to_rise(lid, flood):
    cycles = heard(lid, flood, pitch=2, frames=40, **STANDING)
    pitch_deg = np.array([cycle["pitch_deg"] for cycle in cycles])
    top_deg = np.array([cycle["objects"][0]["top"] for cycle in cycles])
    assert np.ptp(pitch_deg) > 1 and top_deg - top_deg[0] == pytest.approx(pitch_deg, abs=0.002)


@pytest.mark.parametrize("has_road", [True, False])
def test_a_logs_pitch_is_heard_without_the_roads_slope(lid, flood, tmp_path, has_road):
    logged_deg = 1.5 - np.degrees(np.arctan(0.1))
    (tmp_path / "hill.csv").write_text(
        "time_s,name,x_m,y_m,z_m,pitch_deg\n"
        f"0,us,10,-2,1,{logged_deg}\n5,us,110,-2,11,{logged_deg}\n"
    )
    road = {"road": write_road(tmp_path / "hill.xodr", heights=(0, 0.1, 0))} if has_road else {}
    (cycle,) = heard(lid, flood, drive=tmp_path / "hill.csv", start=2, frames=1, **road)
    assert cycle["pitch_deg"] == pytest.approx(1.5, abs=0.01)


def test_a_replayed_cars_box_has_its_logged_width(lid, flood, tmp_path):
    (tmp_path / "ahead.csv").write_text(
        "time_s,name,x_m,y_m,heading_deg,width_m\n0,us,0,0,0,\n1,us,1,0,0,\n0,car,50,0,180,2\n"
    )
    (cycle,) = heard(lid, flood, drive=tmp_path / "ahead.csv", frames=1)
    assert cycle["objects"][0]["right"] == pytest.approx(np.degrees(np.arctan(1 / 50)), abs=1e-4)


def test_a_lamp_tells_of_its_imagers(lid, tmp_path):
    (cycle,) = heard(lid, imager_lamp(tmp_path, off_cd=100, veil=0.01), frames=1)
    (imager,) = cycle["lamps"][1]["imagers"]
    assert imager.pop("name") == "chip"
    assert imager == pytest.approx(
        {"source": 0, "columns": 160, "rows": 80, "left": -8, "right": 8, "bottom": -4, "top": 4,
         "leak_cd": 100 + 0.01 * 39900},
        rel=0.005,
    )


@pytest.mark.parametrize(
    "masks, each_cd",
    [
        ([], [40000, 40000]),
        ([{"lamp": 0, **OVER_THE_EYES}], [100, 40000]),
        ([{"lamp": 0, **OVER_THE_EYES}, {"lamp": 1, "level": 0.25, **OVER_THE_EYES}], [100, 10075]),
        ([{"lamp": 0, **OVER_THE_EYES, "bottom": 1, "top": 2}], [40000, 40000]),
    ],
)
def test_a_mask_dims_its_own_lamps_imager_within_its_box(tmp_path, masks, each_cd):
    answer = always({"weights": [1], "masks": masks})
    (row,) = drive(tmp_path, imager_lamp(tmp_path, 100), *STANDING_AT_250_M, *answer, status=None)
    assert row["glare_lx"] == pytest.approx(sum(each_cd) / 250**2, rel=0.01)


def test_masks_and_the_turn_hold_for_one_cycle(lid, tmp_path):
    answers = iter([{"masks": [{"lamp": 1, **OVER_THE_EYES}]}, {}, {"turn": [20, 0]}, [1]])
    log = lid.drive(
        imager_lamp(tmp_path, 0), mode="high", frames=4, controller=lambda _: next(answers),
        **STANDING,
    ).log
    assert log["glare_lx"] * 250**2 == pytest.approx([40000, 80000, 0, 80000], rel=0.01)


def test_a_turn_moves_the_light_and_not_the_camera(lid, tmp_path):
    path = write_matrix(
        tmp_path / "ramp.csv", steps(-10, 10, 1), steps(-5, 5, 1),
        lambda h, v: 10000 + 300 * h + 1000 * v,
    )
    boxes = []

    def turn_later(cycle):
        boxes.append(cycle["objects"])
        return {"turn": [4, -1] if cycle["time_s"] > 0 else [0, 0]}

    lx = lid.drive(path, controller=turn_later, frames=3, **STANDING).log["glare_lx"]
    assert (lx[1] - lx[0]) * 250**2 / 2 == pytest.approx(-4 * 300 + 1000, abs=15)
    assert boxes[2] == boxes[0]


def test_the_picture_follows_the_turn(lopsided_lamp):
    pixels = [(10, 13), (16, 11), (23, 12)]
    turned, aimed = (
        [each["lux"] for each in pick(lopsided_lamp, pixels, "--bare", *options, size="32x18")]
        for options in (always({"turn": [6, -2]}), ("--turn", "6,-2"))
    )
    assert turned == pytest.approx(aimed, rel=1e-3) and min(turned) > 0


@pytest.mark.parametrize(
    "answer, cause",
    [
        ('{"weights": [1],', "gave bad JSON, at character"),
        ({"Turn": [0, 1]}, 'gave the key "Turn"'),
        ({"weights": 1}, '"weights" that are not a list'),
        ({"weights": [1, 1.1]}, 'gave "1.1" as weight 2'),
        ({"weights": [1, 1, 1]}, "gave 3 weights"),
        ({"turn": [1]}, '"turn" that is not [H, V]'),
        ({"turn": [0, 91]}, "from -90 to 90"),
        ({"masks": {}}, '"masks" that are not a list'),
        ({"masks": [[0, 1]]}, "mask 1, which is not an object"),
        ({"masks": [OVER_THE_EYES]}, 'needs a number as "lamp"'),
        ({"masks": [{"lamp": 2, **OVER_THE_EYES}]}, "is for lamp 2"),
        ({"masks": [{"lamp": 0, "levle": 1, **OVER_THE_EYES}]}, 'has the key "levle"'),
        ({"masks": [{"lamp": 0, "level": 2, **OVER_THE_EYES}]}, "has the level 2"),
        ({"masks": [{"lamp": 0, **OVER_THE_EYES, "left": 1}]}, "its left above its right"),
        ({"masks": [{"lamp": 1, **OVER_THE_EYES}]}, "the right lamp, but that has no imager"),
        ({"masks": [{"lamp": 0, **OVER_THE_EYES}] * 129}, "mask 129, which is past the limit"),
    ],
)
def test_a_bad_longer_answer_is_an_error(tmp_path, flood, answer, cause):
    message = lidpack("drive", imager_lamp(tmp_path, 0), flood, *always(answer), status=2).stderr
    assert cause in message and "at 0.00 s, in cycle 1" in message


def test_a_function_and_a_program_get_the_same_track_test(lid, tmp_path):
    lamp = lamp_of(tmp_path, spot_at(20, stray_cd=8000))

    def dim(cycle):
        return np.full(len(cycle["lamps"]), 0.5, np.float32)

    by_function, by_program = (
        lid.open(lamp).beam().rate("fmvss108-adb", controller=each, **ONE_SHORT_SCENARIO)
        for each in (dim, always([0.5])[1])
    )
    ours, theirs = (each["scenarios"][0]["intervals"] for each in (by_function, by_program))
    assert [each["worst_lx"] for each in ours] == [each["worst_lx"] for each in theirs]
    assert ours[0]["worst_lx"] == pytest.approx(2 * 0.5 * 8000 / 15**2, rel=0.03)
    assert "lidpack drive" in str(by_program) and "lidpack drive" not in str(by_function)
    assert 'The controller is "dim"' in str(by_function)


@pytest.mark.filterwarnings("ignore:the scan is too narrow")
def test_the_hspr_rates_what_a_function_shines_and_where_it_turns_it(lid, tmp_path):
    lamp = lamp_of(tmp_path, lambda h, v: 20000 * (v >= -2))
    (lamp / "modes.csv").write_text("source,low,high\ns10,0.5,1\n")

    def glare_lm(answer):
        rating = lid.open(lamp).beam().rate("hspr", controller=lambda _: answer)
        return rating["adb"]["values"]["oncoming_50"]["glare"]

    assert glare_lm([1]) == pytest.approx(4 * glare_lm([0.25]), rel=1e-3) and glare_lm([1]) > 0
    assert glare_lm({"turn": [0, 10]}) == 0


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, StopIteration])
@pytest.mark.parametrize("is_track", [False, True])
def test_a_functions_exception_comes_back_as_it_is(lid, flood, kind, is_track):
    raised, times_s = kind("mine"), []

    def fail_soon(cycle):
        times_s.append(cycle["time_s"])
        if len(times_s) == 3:
            raise raised
        return [0]

    with pytest.raises(kind) as caught:
        if is_track:
            lid.open(flood).beam().rate("fmvss108-adb", controller=fail_soon)
        else:
            lid.drive(flood, controller=fail_soon)
    assert caught.value is raised and raised.__context__ is None and len(times_s) == 3
    assert caught.traceback[-1].name == "fail_soon"


def test_ctrl_c_between_two_calls_of_a_function_ends_the_track_test(lid, flood):
    script = f"""
import os, signal, threading, lid
def interrupt_soon(cycle):
    if not timer.ident:
        timer.start()
    return [0]
timer = threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT))
lid.open({str(flood)!r}).beam().rate("fmvss108-adb", controller=interrupt_soon)
"""
    result = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, preexec_fn=heed_ctrl_c
    )
    assert result.stderr.endswith("KeyboardInterrupt\n") and "ignored" not in result.stderr


def test_a_function_that_cannot_run_or_answers_badly_is_refused(lid, flood):
    beam = lid.open(flood).beam()
    with pytest.raises(lid.Error, match='"<lambda>" gave no answer'):
        lid.drive(beam, controller=lambda _: None)
    with pytest.raises(lid.Error, match='gave "NaN" as weight 1'):
        lid.drive(beam, controller=lambda _: np.array([np.nan]))
    with pytest.raises(lid.Error, match="takes no --play, --listen or --adb"):
        lid.drive(beam, controller=lambda _: [1], adb=True)
    with pytest.raises(lid.Error, match="a controller is only for"):
        beam.rate("iihs", controller=lambda _: [1])
    with pytest.raises(RuntimeError, match="a controller function cannot use lid"):
        lid.drive(beam, controller=lambda _: beam.lamp.close())


def test_the_sample_controllers_levelling_cuts_the_excess_when_the_car_nods(tmp_path):
    """The lamp is an imager above a low beam whose cut-off lies 0.5° below the horizon."""
    lamp = imager_lamp(tmp_path, off_cd=20)
    write_matrix(
        lamp / "base.csv", steps(-8, 8, 1), steps(-4, 4, 0.5), lambda h, v: 20000 * (v <= -1)
    )
    (lamp / "modes.csv").write_text("source,low,high\nchip,0,1\nbase,1,1\n")
    nodding = (
        "--traffic", "oncoming", "--frames", 200, "--bare", "--pitch", 1.5,
        "--camera-delay", 0.2,
    )
    plain = report("drive", lamp, *nodding, "--controller", f"{SAMPLE} --no-levelling", status=1)
    levelled = report("drive", lamp, *nodding, "--controller", SAMPLE)
    assert plain["over_limit_s"] > plain["excess_s"] > 0.1
    assert levelled["over_limit_s"] == levelled["excess_s"] == 0
    assert levelled["kept_flux"]["least"] > 0.9
