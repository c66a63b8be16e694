"""The glare-free beam against the regulations. Glare is worked out from the measurements."""

import json
import subprocess
import sys

import numpy as np
import pytest
from loop import drive, recorded
from support import LAMP_PLACES, angles_of, lidpack, report, steps, write_matrix

TRACK = ("--by", "fmvss108-adb")
QUICK = (*TRACK, "--runs", "middle")


def meet(folder, lamp, distance_m, is_oncoming):
    """The weights for a car that stands with its near face at that distance, as UN R123 places
    it."""
    x_m, y_m, heading = (distance_m + 2.15, 3, np.pi) if is_oncoming else (distance_m + 2.15, 0, 0)
    rows = "".join(
        f"{t},us,-2.15,0,0,4.3,1.8,1.5\n{t},them,{x_m},{y_m},{np.degrees(heading)},4.3,1.8,1.5\n"
        for t in (0, 1)
    )
    (folder / "meet.csv").write_text(
        "time_s,name,x_m,y_m,heading_deg,length_m,width_m,height_m\n" + rows
    )
    drive(folder, lamp, "--adb", "--drive", folder / "meet.csv", "--record", folder / "r.csv")
    return [side[0] for side in recorded(folder / "r.csv")[1:]]


@pytest.mark.parametrize("lamp", ["matrix_lamp", "small_pixel_lamp"])
def test_the_controllers_weights_pass_all_six_lines_of_r123(lid, request, tmp_path, lamp):
    path = request.getfixturevalue(lamp)
    measured = lid.open(path)
    high = measured.beam("high").check("r123-adb")["tests"]
    assert [test["verdict"] for test in high].count("fail") == len(high) == 8
    for line, (is_oncoming, distance_m) in enumerate(
        [(way, far) for way in (True, False) for far in (50, 100, 200)], 1
    ):
        left, right = map(measured.beam, meet(tmp_path, path, distance_m, is_oncoming))
        tests = [
            test
            for test in left.check("r123-adb", right)["tests"]
            if test["name"].startswith(f"Line {line}")
        ]
        assert {test["verdict"] for test in tests} == {"pass"}, tests
        assert (
            left.candela(np.array([-9, 6]), 0.3).min()
            > 0.8 * measured.beam("high").candela(np.array([-9, 6]), 0.3).min()
        )


def test_every_mirror_of_the_car_ahead_is_spared(lid, matrix_lamp, tmp_path):
    measured = lid.open(matrix_lamp)
    offsets = (
        np.array([(32.8, 0.9, 0.9), (32.8, -0.9, 0.9), (32.7, 0, 1.2)])[None] - LAMP_PLACES[:, None]
    )

    def lux(sides):
        return sum(
            measured.beam(w).candela(*angles_of(o)) / (o**2).sum(axis=1)
            for w, o in zip(sides, offsets)
        )

    assert lux(meet(tmp_path, matrix_lamp, 30, False)).max() < 18.9 < lux(["high", "high"]).min()


@pytest.mark.long
@pytest.mark.parametrize("lamp, runs", [("matrix_lamp", "all"), ("pixel_lamp", "middle")])
def test_the_sample_lamps_pass_with_a_camera_delay_of_100_ms(request, lamp, runs):
    rated = report(
        "rate", request.getfixturevalue(lamp), *TRACK, "--runs", runs, "--camera-delay", 0.1
    )
    assert [scenario["verdict"] for scenario in rated["scenarios"]] == ["pass"] * 8
    assert rated["kept_flux"] > 0.8 and rated["complete"] == (runs == "all")


@pytest.mark.long
def test_a_controller_that_is_half_a_second_late_fails(matrix_lamp):
    assert report("rate", matrix_lamp, *QUICK, "--camera-delay", 0.5, status=1)["verdict"] == "fail"


NARROW_CONTROLLER = """
import json, math, sys
for line in sys.stdin:
    cycle = json.loads(line)
    lamps = cycle.get("lamps") or lamps
    row = []
    for lamp in lamps:
        car = cycle["objects"][0]
        middle = (car["left"] + car["right"]) / 2 + math.degrees(lamp["left_m"] / car["range_m"])
        reach = math.degrees(float(sys.argv[1]) / car["range_m"]) + 0.3
        for source, low, high in zip(lamp["sources"], lamp["modes"]["low"], lamp["modes"]["high"]):
            is_near = source["left"] < middle + reach and source["right"] > middle - reach
            row.append(low if is_near else high)
    print(row, flush=True)
"""


@pytest.mark.long
def test_a_controller_that_ignores_the_mirrors_fails(matrix_lamp, tmp_path):
    (tmp_path / "narrow.py").write_text(NARROW_CONTROLLER)

    def rate(reach_m, status):
        return report(
            "rate", matrix_lamp, *QUICK, "--scenario", 7,
            "--controller", f"{sys.executable} {tmp_path}/narrow.py {reach_m}", status=status,
        )

    assert rate(2, 0)["verdict"] == "pass"
    failed = [
        interval
        for interval in rate(0.5, 1)["scenarios"][0]["intervals"]
        if interval["verdict"] == "fail"
    ]
    assert failed and all(abs(interval["photometer"]["left_m"]) >= 0.9 for interval in failed)


def steady_lamp(folder, cd):
    """The controller cannot dim it, since it is all low beam."""
    (folder / "lamp").mkdir(exist_ok=True)
    write_matrix(folder / "lamp/even.csv", steps(-60, 60, 5), steps(-20, 20, 5), lambda h, v: cd)
    (folder / "lamp/modes.csv").write_text("source,low,high\neven,1,1\n")
    return folder / "lamp"


def test_the_readings_follow_the_inverse_square_law_in_every_scenario(tmp_path):
    rated = report("rate", steady_lamp(tmp_path, 300), *QUICK)
    assert [len(scenario["intervals"]) for scenario in rated["scenarios"]] == [
        4, 2, 4, 4, 2, 3, 3, 3,
    ]
    for scenario in rated["scenarios"]:
        limits = (3.1, 1.8, 0.6, 0.3) if scenario["number"] <= 6 else (18.9, 18.9, 4)
        for interval, from_m, limit_lx in zip(scenario["intervals"], (15, 30, 60, 120), limits):
            assert (
                interval["worst_lx"] == pytest.approx(600 / from_m**2, rel=0.04)
                and interval["limit_lx"] == limit_lx
            )


def test_the_ends_and_the_middle_of_each_range_are_driven(tmp_path):
    spy = (
        'while read -r line; do case $line in *\'"elapsed_s":0.0,\'*) echo "$line" >> '
        f'{tmp_path}/starts;; esac; echo 1; done'
    )
    lidpack("rate", steady_lamp(tmp_path, 300), *TRACK, "--scenario", 5, "--controller", spy)
    starts = [json.loads(line) for line in (tmp_path / "starts").read_text().splitlines()]
    assert len(starts) == 27 and {start["objects"][0]["kind"] for start in starts} == {
        "car",
        "truck",
        "motorcycle",
    }
    assert {round(1 / start["curvature_per_m"]) for start in starts} == {-210, -230, -250}


def test_a_photometers_place_is_a_setting(tmp_path):
    lamp = steady_lamp(tmp_path, 0)
    write_matrix(
        lamp / "even.csv", steps(-60, 60, 5), steps(-20, 40, 1), lambda h, v: 1e5 * (v >= 12)
    )
    assert report("rate", lamp, *QUICK, "--scenario", 1)["verdict"] == "pass"
    worst = report(
        "rate", lamp, *QUICK, "--scenario", 1, "--photometer", "truck:front:0,6", status=1
    )["scenarios"][0]["intervals"][0]
    assert (worst["verdict"], worst["fixture"], worst["photometer"]["up_m"]) == ("fail", "truck", 6)


def test_the_report_plots_each_scenario_and_marks_what_is_unconfirmed(tmp_path):
    lidpack("rate", steady_lamp(tmp_path, 1000), *QUICK, "--report", tmp_path / "r.pdf", status=1)
    text = subprocess.run(
        ["pdftotext", tmp_path / "r.pdf", "-"], capture_output=True, text=True, check=True
    ).stdout
    assert (
        text.count("Metres to the photometer") == 8
        and text.count("FAIL") == 6
        and "unconfirmed" in text
    )


def test_the_hspr_gains_its_glare_free_part(matrix_lamp):
    rated = report("rate", matrix_lamp, "--by", "hspr")
    low, high, adb = (rated[part]["score"] for part in ("low", "high", "adb"))
    mean = 0.3 * (5.8 * low + 64.17) + 0.2 * (11.71 * high + 141.27) + 0.5 * (10.87 * adb + 94.13)
    assert rated["switching"] == "adaptive" and rated["total"] == pytest.approx(
        0.626 * mean - 36.42
    )


def test_the_hsprs_glare_free_part_measures_what_the_closed_form_gives(tmp_path):
    """The controller holds both lamps at 20,000 cd."""
    steady = ("--controller", "while read -r line; do echo 1; done")
    values = report("rate", steady_lamp(tmp_path, 20000), "--by", "hspr", *steady)["adb"]["values"]
    for situation in values.values():
        assert situation["A"] == pytest.approx(
            np.mean(np.sqrt(40000 / np.array([1, 3, 5]))), abs=0.6
        )
    rows = np.mean([0.2, 0.5, 1, 1, 0.5]) * 0.69 * 40000 / 50**2
    assert values["oncoming_50"]["glare"] == pytest.approx(2.45 * rows, rel=0.01)
    assert values["preceding_50"]["glare"] == pytest.approx((2.35 + 0.74 * 0.61) * rows, rel=0.01)


def test_the_report_says_where_each_worst_reading_was_taken(tmp_path):
    """Both lamps give 2,000 / d² lx, which is furthest over its limit at 15 m."""
    rating = ("rate", steady_lamp(tmp_path, 1000), *QUICK, "--scenario", 6)
    rated = report(*rating, status=1)
    (scenario,) = rated["scenarios"]
    intervals = scenario["intervals"]
    assert [(each["from_m"], each["to_m"], each["verdict"]) for each in intervals] == [
        (15, 30, "fail"), (30, 60, "fail"), (60, 70, "pass"),
    ]
    for each in intervals:
        assert (each["radius_m"], each["speed_km_h"], each["lane_width_m"]) == pytest.approx(
            ((335 + 400) / 2, (80.5 + 88.5) / 2, (3.05 + 3.66) / 2)
        )
        assert 0 <= each["distance_m"] - each["from_m"] < 0.01 * each["speed_km_h"] / 3.6
    assert (scenario["runs"], rated["kept_flux"]) == (3, pytest.approx(1))
    text = " ".join(lidpack(*rating, status=1).stdout.split())
    cells = " ".join("{rounded_lx:.1f} of {limit_lx}".format(**each) for each in intervals)
    worst = "{rounded_lx:.1f} lx for a limit of 3.1 at 15 m".format(**intervals[0])
    assert f"6 Oncoming, right 370 m {cells} fail {worst}" in text
    assert ("at 84 km/h" in text or "at 85 km/h" in text) and "kept 100 % of its flux" in text


FAR_ONLY_CONTROLLER = """
import json, sys
for line in sys.stdin:
    print(int(json.loads(line)["objects"][0]["range_m"] > 99), flush=True)
"""


def test_the_farthest_metre_of_a_scenario_is_read_with_the_filter_settled(tmp_path):
    (tmp_path / "far.py").write_text(FAR_ONLY_CONTROLLER)
    rated = report(
        "rate", steady_lamp(tmp_path, 10000), *QUICK, "--scenario", 7,
        "--controller", f"{sys.executable} {tmp_path}/far.py", status=1,  # for its darkness
    )
    farthest = rated["scenarios"][0]["intervals"][-1]
    assert farthest["worst_lx"] == pytest.approx(2 * 10000 / 99**2, rel=0.02)
