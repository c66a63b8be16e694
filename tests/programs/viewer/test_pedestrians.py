"""What a pick reads on a pedestrian, against `reach`, the picture, and the model in numpy."""

import adrian
import numpy as np
import pytest
from support import lopsided, pick, report, steps, write_matrix
from viewing import SEAT, albedo_of, camera, even_lamp, from_above, pick_toward


def pick_pedestrian(lamp, ahead_m, left_m, *options):
    """On the chest, from close by. The reading does not depend on the camera."""
    return pick_toward(lamp, (ahead_m - 3, left_m, 1.2), (ahead_m, left_m, 1.2), *options)


def pick_placed(lamp, ahead_m, left_m, *options):
    return pick_pedestrian(lamp, ahead_m, left_m, "--pedestrian", f"{ahead_m},{left_m}", *options)


def log_of(folder, *rows):
    """Everybody stands still."""
    lines = [f"{time_s},{row}\n" for time_s in (0, 1) for row in ("us,0,0,0,car", *rows)]
    (folder / "log.csv").write_text("".join(["time_s,name,x_m,y_m,heading_deg,kind\n", *lines]))
    return "--drive", folder / "log.csv", "--bare"


def test_at_the_distance_of_reach_a_pick_reads_the_level_asked_for(lopsided_lamp):
    row = report("reach", lopsided_lamp, "--age", 60, "--visibility-level", 7)["detection"][1]
    picked = pick_placed(
        lopsided_lamp, row["distance_m"], adrian.EDGES_M[row["side"]], "--age", 60,
        "--clothes", row["reflectance"],
    )
    assert picked["visibility_level"] == pytest.approx(7, rel=0.02)
    assert albedo_of(picked) == pytest.approx(row["reflectance"], rel=0.02)
    assert "estimate" in picked["pedestrian"]["note"]


def test_an_oncoming_car_dazzles_in_the_picture_as_it_does_in_reach(flood, tmp_path):
    ahead_m = report("reach", flood)["detection"][3]["in_glare"]["distance_m"]
    log = log_of(tmp_path, "car,50,3.5,180,car", f"walker,{ahead_m + 0.2},-1.75,0,pedestrian")
    theirs = "--traffic-lamp", even_lamp(tmp_path / "theirs.csv", 500)
    picked = pick_pedestrian(flood, ahead_m, -1.75, *log, *theirs, "--clothes", 0.4)
    assert picked["pedestrian"]["veil_cd_m2"] > picked["pedestrian"]["road_cd_m2"]
    assert picked["visibility_level"] == pytest.approx(13.35, rel=0.01)


def test_the_shader_gives_the_road_the_luminance_that_the_model_does(lopsided_lamp):
    """Close by, where every term of the reflection counts. The mean takes out the road's grain."""
    road = adrian.behind(np.array([6, 0, adrian.LEGS_M]))
    picked = pick_placed(lopsided_lamp, 6, 0)
    expected = adrian.road_luminance(road, [lopsided] * 2)
    assert picked["pedestrian"]["road_cd_m2"] == pytest.approx(expected, rel=0.01)
    legs_cd_m2 = picked["pedestrian"]["legs_cd_m2"]
    assert picked["contrast"] == pytest.approx(legs_cd_m2 / expected - 1, abs=0.02)

    picks = pick(
        lopsided_lamp, np.ndindex(32, 16), "--bare", *camera(SEAT, (8, 0, 0), 20), size="32x16"
    )
    picks = [p for p in picks if abs(p["position"][1]) < 1.3]  # between the painted lines
    model = adrian.road_luminance(np.array([p["position"] for p in picks]), [lopsided] * 2)
    assert np.mean([p["luminance"] for p in picks] / model) == pytest.approx(1, abs=0.03)
    assert not any("contrast" in p for p in picks)


def test_left_hand_traffic_mirrors_the_pedestrian_and_the_seat(flood):
    mirrored = pick_pedestrian(flood, 45, 2.1, "--left-hand")
    expected = adrian.levels([lambda h, v: 10000] * 2, np.array([45, -2.1, adrian.LEGS_M]), 0.05)
    assert mirrored["visibility_level"] == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize("option, why", [("--visibility=200", "clear"), ("--panel=1,100", "alone")])
def test_what_the_model_leaves_out_gives_no_figure(flood, option, why):
    picked = pick_placed(flood, 30, 0, option)
    assert picked["visibility_level"] is None and picked["contrast"] is None
    assert why in picked["pedestrian"]["note"]


def test_a_pedestrian_behind_a_truck_or_beyond_the_scan_gives_no_figure(tmp_path):
    narrow = write_matrix(tmp_path / "a.csv", steps(-5, 5, 5), steps(-5, 5, 5), lambda h, v: 9000)
    log = log_of(
        tmp_path, "truck,30,0,0,truck", "hidden,50.2,0,0,pedestrian", "aside,50.2,6,0,pedestrian"
    )
    view = from_above(50, 0, 12.2, height_m=500)
    hidden, aside = pick(narrow, [(30, 30), (30, 0)], *log, *view, size="61x61")
    assert "hidden" in hidden["pedestrian"]["note"]
    assert "not measured" in aside["pedestrian"]["note"]
