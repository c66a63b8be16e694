"""Where `reach` sees a pedestrian, against a second version of the model and closed-form lamps."""

import adrian
import numpy as np
import pytest
from lamp_kinds import IMAGER, KINDS
from support import lidpack, lopsided, report, steps, write_matrix

CASES = [("left", 0.05), ("left", 0.4), ("right", 0.05), ("right", 0.4)]


def even_cd(h, v):
    return 10000


def expect_distances(rows, shapes, oncoming=(50, 500), **settings):
    """Adrian's threshold has a step at 0.6 cd/m², which can move a distance by half a percent."""
    for row in rows:
        case = shapes, row["side"], row["reflectance"]
        assert row["distance_m"] == pytest.approx(adrian.distance_m(*case, **settings), rel=0.007)
        assert row["in_glare"]["distance_m"] == pytest.approx(
            adrian.distance_m(*case, oncoming=oncoming, **settings), rel=0.007
        )


def test_the_second_version_has_the_worked_values():
    thresholds = adrian.plain_threshold(np.array([1, 0.1]), 10)
    assert thresholds == pytest.approx([0.0499, 0.0143], abs=5e-5)
    assert adrian.veil_per_lx(np.array([1, 3, 10])) == pytest.approx([15.9, 1.04, 0.0755], rel=1e-3)


def test_dark_and_light_clothes_are_found_at_both_edges_with_and_without_glare(lopsided_csv):
    rows = report("reach", lopsided_csv)["detection"]
    assert [(row["side"], row["reflectance"]) for row in rows] == CASES
    assert all(row["distance_m"] > row["in_glare"]["distance_m"] > 10 for row in rows)
    expect_distances(rows, [lopsided] * 2)


@pytest.mark.parametrize("age", [30, 70])
def test_every_typical_value_is_a_setting(flood, age):
    result = report(
        "reach", flood, "--age", age, "--visibility-level", 5, "--glance", 0.5, "--mount", "0.9,1",
        "--clothes", "0.1,0.7", "--target-size", 0.5, "--road-rl", 8, "--oncoming", "80,2000",
    )
    assert [row["reflectance"] for row in result["detection"]] == [0.1, 0.7] * 2
    assert result["detection_basis"]["age"] == age
    expect_distances(
        result["detection"], [even_cd] * 2, (80, 2000), age=age, visibility_level=5, glance=0.5,
        target_size=0.5, road_rl=8, lamps=np.array([[0, 0.5, 0.9], [0, -0.5, 0.9]]),
    )


def test_black_clothes_are_seen_as_a_silhouette(flood):
    rows = report("reach", flood, "--clothes", "0,0")["detection"]
    assert rows[0]["distance_m"] > 30
    expect_distances(rows, [even_cd] * 2)


@pytest.mark.parametrize("kind", ["layered", "all at once", "unlike pair"])
def test_every_kind_of_lamp_lights_the_pedestrian(kind, tmp_path):
    lamps = KINDS[kind]
    frame = ["--frame", IMAGER.write_frame(tmp_path / "frame.png")] * lamps[-1].has_imager
    folders = [lamp.write(tmp_path / lamp.name) for lamp in lamps]
    rows = report("reach", *folders, *frame, "--visibility-level", 3)["detection"]
    expect_distances(rows, [lamps[0].cd, lamps[-1].cd], visibility_level=3)


def scanned(folder, h, v):
    return write_matrix(folder / "scan.csv", steps(*h, 1), steps(*v, 0.1), even_cd)


def test_a_narrow_scan_bounds_the_distance_from_above(tmp_path):
    lamp = scanned(tmp_path, (-5, 5), (-5, 5))
    left_dark, _, _, right_light = report("reach", lamp)["detection"]
    assert left_dark["distance_m"] is None and left_dark["least_m"] == 0
    assert left_dark["most_m"] == pytest.approx((5.25 + 0.7) / np.tan(np.radians(5)), rel=1e-3)
    expect_distances([right_light], [even_cd] * 2)
    text = lidpack("reach", lamp, "-o", tmp_path / "reach.csv").stdout
    assert "under 68.0 m" in text and "were not measured" in text
    assert "left,dark,0.05,under 68.0 m" in (tmp_path / "reach.csv").read_text()


def test_a_scan_that_ends_below_the_horizon_bounds_it_from_below(tmp_path):
    lamp = scanned(tmp_path, (-60, 60), (-5, -0.5))
    row = report("reach", lamp)["detection"][3]
    leaves_scan_m = np.sqrt((0.4 / np.tan(np.radians(0.5))) ** 2 - 2.45**2)
    assert row["distance_m"] is None and row["most_m"] == 1500
    assert row["least_m"] == pytest.approx(leaves_scan_m, rel=1e-3)
    assert f"over {leaves_scan_m:.1f} m" in lidpack("reach", lamp).stdout


def test_a_dark_lamp_shows_nobody(dark):
    assert [row["distance_m"] for row in report("reach", dark)["detection"]] == [0] * 4
    assert lidpack("reach", dark).stdout.count("not seen") == 8


def test_the_text_the_table_and_the_json_call_it_an_estimate(flood, tmp_path):
    result = report("reach", flood)
    text = lidpack("reach", flood, "-o", tmp_path / "reach.csv").stdout
    table = (tmp_path / "reach.csv").read_text()
    for output in (text, table, result["detection_basis"]["note"]):
        assert "an estimate for comparing lamps" in output
    left, _, right, _ = result["detection"]
    figures = [part["distance_m"] for row in (left, right) for part in (row, row["in_glare"])]
    line = next(line for line in text.splitlines() if line.startswith("dark"))
    assert line.split()[4::2] == [f"{distance_m:.1f}" for distance_m in figures]
    cells = next(line for line in table.splitlines() if line.startswith("right,dark")).split(",")
    assert [float(cell) for cell in cells[3:5]] == pytest.approx(figures[2:], abs=0.05)


def test_python_takes_the_same_settings(lid, flood):
    with lid.open(flood) as lamp:
        rows = lamp.beam().reach(age=65, visibility_level=4)["detection"]
    expect_distances(rows, [even_cd] * 2, age=65, visibility_level=4)


@pytest.mark.parametrize("option", ["--age=80", "--clothes=0.4,0.05", "--oncoming=5000,50"])
def test_a_setting_outside_the_model_is_refused(flood, option):
    assert option.split("=")[0] in lidpack("reach", flood, option, status=2).stderr
