"""Driving on road files: where our car and the traffic are, and who can see whom."""

import csv

import numpy as np
import pytest
from driving import ROAD_FILES, below, log_without_pictures, needs_roads, write_road
from scipy.spatial.transform import Rotation
from support import closed_form_lux, lidview, pick, write_matrix
from viewing import camera, drive_log, from_above, pick_all, pick_toward


def test_on_the_built_in_road_a_picks_world_counts_from_our_start(flood):
    assert below(flood, "--speed", 20, "--start", 3, ahead_m=5) == pytest.approx(
        [65, 0, 0], abs=0.005
    )
    on_circle = [100 * np.sin(0.6), -100 * (1 - np.cos(0.6)), 0]
    assert below(
        flood, "--speed", 20, "--start", 3, "--curve", "right", "--radius", 100
    ) == pytest.approx(on_circle, abs=0.005)


@pytest.mark.parametrize("start", [(0, 0), (712345.678, 9876543.217)])
def test_every_pick_on_a_banked_bend_over_a_hill_is_within_2_cm_of_its_surface(
    flood, tmp_path, start
):
    radius_m, banking, heights = 150, -0.08, (300, 0.1, -0.0004)
    road = write_road(tmp_path / "bend.xodr", start, 1 / radius_m, heights, banking)
    picks = pick_all(
        flood, "--road", road, "--place", "7,-1,60", "--bare", *camera((-5, 0, 12), (25, 2, 0), 40)
    )
    x, y, z = (picks["world"] - [*start, 0]).T
    s = radius_m * np.arctan2(x, radius_m - y)
    t = (radius_m - np.hypot(x, radius_m - y)) / np.cos(banking)
    slope = heights[1] + 2 * heights[2] * s
    surface = np.polyval(heights[::-1], s) + t * np.sin(banking) * np.hypot(1, slope)
    on_road = abs(t) < 3.9
    assert on_road.sum() > 150 and abs(z - surface)[on_road].max() < 0.02


def public_points():
    if not ROAD_FILES:
        return []
    with (ROAD_FILES / "expected.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["lane"] != "0"]
    one_a_file = {row["file"]: row for row in rows}
    return [pytest.param(row, id=name) for name, row in one_a_file.items()]


@needs_roads
@pytest.mark.parametrize("row", public_points())
def test_a_pick_is_within_2_cm_of_a_known_point_of_each_public_road_from_20_m_further_on(
    flood, row
):
    options = (
        "--road", ROAD_FILES / row["file"], "--place", "{road},{lane},{s}".format(**row), "--bare",
        "--speed", 20, "--start", 1,
    )
    known = np.array([float(row[axis]) for axis in "xyz"])
    around = pick_all(flood, *options, *from_above(-2, 0, 2, 3), width=16, height=16)
    local, world = around["position"], around["world"]
    to_car, _ = Rotation.align_vectors(local - local.mean(0), world - world.mean(0))
    target = local.mean(0) + to_car.apply(known - world.mean(0))
    seen = pick_toward(flood, target + [1, 0, 3], target, *options)
    assert np.linalg.norm(seen["world"] - known) < 0.02


def test_the_car_pitches_and_rolls_with_the_surface_and_its_speed_counts_along_the_slope(
    flood, tmp_path
):
    road = write_road(tmp_path / "ramp.xodr", heights=(0, 0.75, 0), banking=0.1)
    options = ("--road", road, "--place", "7,-1,20", "--speed", 10, "--start", 5, "--bare")
    seen = pick_toward(flood, (0, 0, 5), (10, 3, 0), *options)
    assert seen["position"] == pytest.approx([10, 3, 0], abs=0.02)
    along, up = np.array([0.8, 0, 0.6]), np.array([-0.6, 0, 0.8])
    across = np.cos(0.1) * np.array([0, 1, 0]) + np.sin(0.1) * up
    assert seen["world"] == pytest.approx((20 / 0.8 + 50 + 10) * along + (3 - 2) * across, abs=0.02)


def test_at_the_end_of_the_route_our_car_stops_and_a_warning_says_when(flood, tmp_path):
    options = (
        "--road", write_road(tmp_path / "short.xodr", length=100), "--speed", 20,
        "--place", "7,-1,10",
    )
    assert below(flood, *options, "--start", 60, ahead_m=-1) == pytest.approx([99, -2, 0], abs=0.02)
    assert (
        "route ends at 4.50 s"
        in lidview(flood, *options, "--size", "16x16", "--start", 4.5, "--frames", 2).stderr
    )
    assert lidview(flood, *options, "--size", "16x16", "--start", 4.5, "--frames", 1).stderr == ""


@pytest.fixture
def rightward(tmp_path):
    """Its candela tell the angle H at which a driver is."""
    return write_matrix(
        tmp_path / "rightward.csv", [-40, 40], [-20, 20], lambda h, v: 10000 + 200 * h
    )


@pytest.mark.parametrize(
    "rule, options, left_m",
    [
        (None, (), 3.15),
        (None, ("--left-hand",), -3.15),
        ("RHT", (), 3.65),
        ("RHT", ("--left-hand",), -3.65),
        ("LHT", (), -3.65),
    ],
)
def test_in_left_hand_traffic_cars_come_on_the_right_and_their_drivers_sit_on_the_right(
    rightward, tmp_path, rule, options, left_m
):
    road = ("--road", write_road(tmp_path / "road.xodr", rule=rule)) if rule else ()
    (row,) = drive_log(
        tmp_path, rightward, *road, *options, "--traffic", "oncoming", "--start", 4.6
    )
    lx = closed_form_lux([20, left_m, 1.1], shape=lambda h, v: 10000 + 200 * h)
    assert row["glare_lx"] == pytest.approx(lx, rel=0.005)


def test_in_left_hand_traffic_our_driver_sits_on_the_right(flood):
    (seen,) = pick(flood, [(8, 16)], "--left-hand", "--bare", size="17x17")
    assert seen["position"][1] == pytest.approx(-0.37, abs=0.01)


def test_a_one_way_road_has_no_oncoming_traffic_and_a_warning_says_so(flood, tmp_path):
    road = write_road(tmp_path / "one_way.xodr", sides=[-1])
    result = lidview(flood, "--road", road, "--traffic", "mixed", "--size", "16x16", "--frames", 1)
    assert "no lane comes against ours" in result.stderr
    (row,) = drive_log(tmp_path, flood, "--road", road, "--traffic", "mixed", "--start", 4.6)
    assert row["limit_lx"] == 18.9


CREST_RADIUS_M = 1000


@pytest.fixture
def crest(tmp_path):
    """We stand 20 m before the top of a parabola, and a car comes over it at 25 m/s."""
    road = write_road(
        tmp_path / "crest.xodr", heights=(0, 100 / CREST_RADIUS_M, -0.5 / CREST_RADIUS_M)
    )
    return "--road", road, "--place", "7,-1,80", "--traffic", "oncoming", "--speed", 0


def sight_distance_m(height_m, other_height_m):
    """Over a crest of radius R, a point at height h sees sqrt(2 R h) to its horizon."""
    return np.sqrt(2 * CREST_RADIUS_M * height_m) + np.sqrt(2 * CREST_RADIUS_M * other_height_m)


def test_a_crest_hides_each_driver_from_the_others_lamps_until_the_sight_distance(
    flood, tmp_path, crest
):
    log = drive_log(tmp_path, flood, *crest, "--start", 6.3, frames=30)
    for column, expected_m in [
        ("glare_lx", sight_distance_m(0.65, 1.1)),
        ("veil_cd_m2", sight_distance_m(0.65, 1.2) + 2.15 - 1.8),
    ]:
        is_lit = log[column] > 0
        assert not is_lit[0] and (np.diff(is_lit.astype(int)) >= 0).all()
        assert log["distance_m"][is_lit][0] == pytest.approx(expected_m, abs=1)


@pytest.mark.long
def test_the_controller_dims_for_nobody_behind_a_crest_and_is_in_time_when_they_come_over_it(
    matrix_lamp, tmp_path, crest
):
    def weights(*options):
        log_without_pictures(
            tmp_path, matrix_lamp, *options, "--adb", "--start", 5,
            "--record", tmp_path / "weights.csv",
        )
        return (tmp_path / "weights.csv").read_text()

    assert weights(*crest) == weights(*crest[:4]) != weights("--traffic", "oncoming", "--speed", 0)
    log = drive_log(tmp_path, matrix_lamp, *crest, "--adb", "--start", 6.4, frames=25)
    # Over a crest the low beam itself shines into their eyes, and the controller never goes below
    # it.
    low, high = (
        drive_log(tmp_path, matrix_lamp, *crest, "--mode", mode, "--start", 6.4, frames=25)[
            "glare_lx"
        ]
        for mode in ("low", "high")
    )
    allowed = np.maximum(log["limit_lx"], 1.1 * low)
    assert (
        log["glare_lx"].max() > 0 and (log["glare_lx"] <= allowed).all() and (high > allowed).any()
    )


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--place 7,-1,0", "--place is only for --road"),
        ("--ego us", "--ego is only for --drive"),
        ("--road road.xodr --curve left", "--curve is only for the built-in road"),
        ("--drive log.csv --speed 3", "--speed is only for"),
        ("--road road.xodr --place 8,-1,0", "road.xodr: "),
        ("--road road.xodr --log road.xodr", "road.xodr: this is an input"),
    ],
)
def test_options_that_do_not_go_together_are_refused(flood, tmp_path, options, cause):
    before = write_road(tmp_path / "road.xodr").read_text()
    assert cause in lidview(flood, *options.split(), "--frames", 1, status=2, cwd=tmp_path).stderr
    assert (tmp_path / "road.xodr").read_text() == before
