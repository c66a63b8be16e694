"""Recorded drives: the four layouts, what a log may leave out, and bad logs."""

import numpy as np
import pytest
from driving import ROAD_FILES, below, log_without_pictures, needs_roads, write_road
from scipy.spatial.transform import Rotation
from support import LAMP_PLACES, ROOT, closed_form_lux, lidview
from viewing import drive_log, pick_toward

FIXTURES = ROOT / "tests/fixtures/drive"
HEADER = "time_s,name,x_m,y_m"
DAT2CSV = "time, id, name, x, y, z, h, p, r\n"


def write_log(folder, text):
    (folder / "drive.csv").write_text(text)
    return "--drive", folder / "drive.csv"


def distance_to(x, y, z):
    return np.linalg.norm([x, y, z - 0.65])


@pytest.mark.parametrize(
    "name, time_s, eyes",
    [
        ("plain", 2.5, (150 + 1 - 50, 3.5 - 0.65, 2.2)),
        ("dat2csv", 0.5, (80 - 3.5 + 2.1 - 13.5, 3.5 - 0.35, 1.1)),
        ("csv_logger", 1, (70 - 1.8 + 1.05 - 23.7, 3.5, 1.3)),
    ],
)
def test_each_layout_puts_the_eyes_of_a_truck_a_car_or_a_rider_where_they_belong(
    flood, tmp_path, name, time_s, eyes
):
    (row,) = drive_log(tmp_path, flood, "--drive", FIXTURES / f"{name}.csv", "--start", time_s)
    assert row["distance_m"] == pytest.approx(distance_to(*eyes), abs=0.02)
    assert row["glare_lx"] == pytest.approx(
        closed_form_lux(eyes, shape=lambda h, v: 10000), rel=0.005
    )


@pytest.mark.parametrize(
    "size, eyes",
    [
        ("4.3,1.8,1.5", (2.1, 0.35, 1.1)),
        ("18,2.5,3.6", (1, 0.65, 2.2)),
        ("2.2,0.8,1.5", (1.05, 0, 1.3)),
        ("0.5,0.6,1.8", (np.nan, 0, 0)),
    ],
)
def test_a_size_tells_the_kind_and_a_pedestrian_is_no_driver(flood, tmp_path, size, eyes):
    log = write_log(
        tmp_path,
        f"{HEADER},heading_deg,length_m,width_m,height_m\n0,us,0,0,0,,,\n0,it,4,3,180,{size}\n",
    )
    (row,) = drive_log(tmp_path, flood, *log)
    assert row["distance_m"] == pytest.approx(
        distance_to(4 + eyes[0], 3 - eyes[1], eyes[2]), abs=0.001, nan_ok=True
    )


def test_ego_chooses_our_vehicle_and_an_unknown_name_lists_the_others(flood):
    log = ("--drive", FIXTURES / "plain.csv")
    assert below(flood, *log, "--ego", "truck", "--start", 1, ahead_m=5) == pytest.approx(
        [175, 3.5, 0], abs=0.01
    )
    assert (
        'nobody is named "bus"; there are: us, truck, walker'
        in lidview(flood, *log, "--ego", "bus", "--frames", 1, status=2).stderr
    )


def test_angles_take_the_short_way_round(flood, tmp_path):
    log = write_log(tmp_path, f"{HEADER},heading_deg\n0,us,0,0,350\n1,us,0,0,10\n")
    assert below(flood, *log, "--start", 0.5, ahead_m=10) == pytest.approx([10, 0, 0], abs=0.01)


def test_a_vehicle_is_there_from_its_first_row_to_its_last_and_is_not_dragged_along_a_jump(
    flood, tmp_path
):
    rows = "0,us,0,0,0\n1,us,0,0,0\n0.04,it,50,0,0\n0.08,it,150,0,0\n0.1,it,150,0,0\n"
    log = drive_log(
        tmp_path, flood, *write_log(tmp_path, f"{HEADER},heading_deg\n{rows}"), frames=7
    )
    assert log["distance_m"] + 2.1 == pytest.approx(
        [np.nan, np.nan, 50, 50, 150, 150, np.nan], abs=0.01, nan_ok=True
    )


def test_with_a_single_row_we_stand_while_the_others_drive(flood, tmp_path):
    (row,) = drive_log(
        tmp_path, flood, *write_log(tmp_path, f"{HEADER}\n0,us,0,0\n0,it,100,0\n10,it,200,0\n"),
        "--start", 5,
    )
    assert row["distance_m"] == pytest.approx(150 - 2.1, abs=0.01)


def test_of_many_vehicles_the_nearest_count(flood, tmp_path):
    rows = "".join(f"0,car {n},{900 - 8 * n},0\n" for n in range(100))
    (row,) = drive_log(tmp_path, flood, *write_log(tmp_path, f"{HEADER}\n0,us,0,0\n{rows}"))
    assert row["distance_m"] == pytest.approx(108 - 2.1, abs=0.01)


def test_heading_height_pitch_and_roll_that_a_log_lacks_come_from_the_motion_and_the_road(
    flood, tmp_path
):
    road = write_road(tmp_path / "ramp.xodr", heights=(5, 0.1, 0), banking=0.05)
    log = write_log(tmp_path, f"{HEADER}\n0,us,200,2\n10,us,100,2\n")
    seen = pick_toward(flood, (0, 0, 5), (20, 3, 0), "--road", road, *log, "--start", 5, "--bare")
    assert seen["position"] == pytest.approx([20, 3, 0], abs=0.02)
    assert seen["world"][:2] == pytest.approx([150 - 20 / np.hypot(1, 0.1), -1], abs=0.03)


@pytest.mark.parametrize("place", ["1010, 4200002, 30, 1.570796", "2, -10, 0, 0"])
def test_a_log_from_esmini_finds_the_road_with_or_without_the_headers_offset(
    flood, tmp_path, place
):
    road = write_road(
        tmp_path / "far.xodr",
        start=(0, -8),
        header=f'<offset x="1000" y="4200000" z="30" hdg="{np.pi / 2}"/>',
    )
    log = write_log(tmp_path, f"{DAT2CSV}0, 0, Ego, {place}, 0, 0\n")
    assert below(flood, "--road", road, *log) == pytest.approx([2 + 3.5, -10, 0], abs=0.02)


def test_a_log_of_another_road_is_refused(flood, tmp_path):
    options = (
        "--road",
        write_road(tmp_path / "road.xodr"),
        *write_log(tmp_path, f"{HEADER}\n0,us,50,900\n"),
    )
    assert "is never on a road" in lidview(flood, *options, "--frames", 1, status=2).stderr


@pytest.mark.parametrize(
    "text, warning",
    [
        (f"{DAT2CSV}0, 0, Ego, 0, 0, 0, 0, 0, 0\n", "taken for cars of 4.3 x 1.8 x 1.5 m"),
        (f"{HEADER},heading_rad\n0,us,0,0,1\n", "unknown, and ignored: heading_rad"),
        (f"{HEADER}\n0,Us,0,0\n1,us,20,0\n2,us,40,0\n", '"Us" has a single row, so we stand still'),
        (f"{HEADER}\n1700000000.5,us,0,0\n", "which is at 1700000000.5 s in the log"),
        (f"{HEADER},heading_deg\n0,us,20,0,3.14\n1,us,0,0,3.14\n", "moves against its heading"),
    ],
)
def test_what_is_assumed_is_said(flood, tmp_path, text, warning):
    assert (
        warning
        in lidview(flood, *write_log(tmp_path, text), "--size", "16x16", "--frames", 1).stderr
    )


def test_a_log_from_an_older_esmini_reads_the_same(flood, tmp_path):
    text = (FIXTURES / "csv_logger.csv").read_text().replace("Entity_", "Entitity_")
    assert "Entitity_Name" in text
    (row,) = drive_log(tmp_path, flood, *write_log(tmp_path, text), "--start", 1)
    assert row["distance_m"] == pytest.approx(distance_to(45.55, 3.5, 1.3), abs=0.02)


def test_a_quoted_blank_after_the_last_column_is_no_cell(flood, tmp_path):
    log = write_log(tmp_path, f'{HEADER}\n0,us,7,0," "\n')
    assert below(flood, *log) == pytest.approx([7, 0, 0], abs=0.01)


def test_a_log_from_a_german_spreadsheet_reads_the_same(flood, tmp_path):
    (tmp_path / "drive.csv").write_text(
        'Time_s;Name;x_m;y_m\r\n0;"wir; vorn";1,5;0\r\n2;"wir; vorn";11,5;0\r\n', encoding="utf-16"
    )
    assert below(flood, "--drive", tmp_path / "drive.csv", "--start", 1) == pytest.approx(
        [6.5, 0, 0], abs=0.01
    )


@pytest.mark.parametrize(
    "text, cause",
    [
        ("a,b\n1,2\n", "1: this is no drive log"),
        (f"{HEADER}\n", "1: there are no rows"),
        ("time_s,name,x_m\n0,us,0\n", "1: a drive log needs a column y_m"),
        (f"{HEADER},x_m\n", "1: the column x_m is there twice"),
        (f"{HEADER}\n0,us,0,nan\n", '2: y_m must be a number, not "nan"'),
        (f"{HEADER}\n0,us,1e300,0\n", "2: x_m is too large"),
        (f"{HEADER}\n0,us,0,0\n1,us,0", "3: this row has 3 cells"),
        (f"{HEADER}\n0,us,0,5,0,5\n", "2: this row has 6 cells"),
        (f"{HEADER}\n1,us,0,0\n0,us,0,0\n", '3: the time of "us" goes back'),
        (f"{HEADER}\n0,,0,0\n", "2: name is empty"),
        (f"{HEADER}\n#DIV/0!,us,0,0\n", "2: time_s must be a number"),
        (f"{HEADER},kind\n0,us,0,0,tram\n", "2: kind must be one of"),
        (f"{HEADER},length_m\n0,us,0,0,4300\n", "2: length_m must be from"),
        (
            "Index, #1 Entity_Name, TimeStamp [s]\n",
            '1: the column "TimeStamp [s]" belongs to no road user',
        ),
        ("time, name, x, y, z, h [deg]\n", "1: the column h must be in [rad]"),
        ((FIXTURES / "csv_logger.csv").read_text()[:-12], "4: this row ends in the middle"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_log_gets_its_line_and_cause(flood, tmp_path, text, cause):
    assert (
        f"drive.csv:{cause}"
        in lidview(flood, *write_log(tmp_path, text), "--frames", 1, status=2).stderr
    )


def crest_curve_height(points):
    """The surface of crest-curve.xodr, which is level across: 100 m straight, and then a spiral
    over a hill."""
    s = np.arange(0, 400, 0.05)
    line = 0.05 * np.cumsum(np.exp(-0.01j / 300 * np.maximum(s - 100, 0) ** 2))
    nearest_s = s[np.argmin(abs(line - (points[:, 0] + 1j * points[:, 1])[:, None]), axis=1)]
    rise = np.clip(1 - abs(nearest_s - 270) / 70, 0, 1)
    return 6 * rise**2 * (3 - 2 * rise)


def crest_clearance_m(time_s):
    """Of the better line from one of our lamps to the other driver's eyes, by esmini's own
    poses."""
    rows = np.loadtxt(
        ROAD_FILES / "drives/crest_oncoming.dat2csv.csv",
        delimiter=",",
        skiprows=1,
        usecols=(0, 3, 4, 5, 6, 7, 8),
    )
    ours, theirs = rows[np.isclose(rows[:, 0], time_s)]
    lamps = ours[1:4] + Rotation.from_euler("ZYX", ours[4:]).apply(LAMP_PLACES + [3.6, 0, 0])
    eyes = theirs[1:4] + Rotation.from_euler("ZYX", theirs[4:]).apply([1.4, 0.35, 1.1])
    lines = [np.linspace(lamp, eyes, 100) for lamp in lamps]
    return max((line[:, 2] - crest_curve_height(line)).min() for line in lines)


@needs_roads
@pytest.mark.parametrize("layout", ["", ".dat2csv", ".dat2csv-extended"])
@pytest.mark.long
def test_in_the_recorded_crest_drive_there_is_no_glare_until_the_cars_can_see_each_other(
    flood, tmp_path, layout
):
    options = (
        "--road", ROAD_FILES / "crest-curve.xodr",
        "--drive", ROAD_FILES / f"drives/crest_oncoming{layout}.csv",
    )
    log = log_without_pictures(tmp_path, flood, *options, frames=400, status=1)
    first = np.argmax(log["glare_lx"] > 0)
    assert (log["glare_lx"][:first] == 0).all() and (log["glare_lx"][first:] > 0).all()
    step_s = 0.04 * round(log["time_s"][first] / 0.04)
    assert crest_clearance_m(step_s - 0.04) < 0 < crest_clearance_m(step_s + 0.04)
    assert (log["veil_cd_m2"][: first - 5] == 0).all() and (
        log["veil_cd_m2"][first + 5 : first + 30] > 0
    ).all()


@pytest.mark.parametrize(
    "rule, options, seat_left_m",
    [("RHT", [], 0.35), ("LHT", [], -0.35), (None, ["--left-hand"], -0.35)],
)
def test_drivers_sit_on_the_right_in_left_hand_traffic(flood, tmp_path, rule, options, seat_left_m):
    log = write_log(tmp_path, f"{HEADER},heading_deg\n0,us,10,-2,0\n0,it,14,1,180\n")
    road = ["--road", write_road(tmp_path / "road.xodr", rule=rule)] if rule else []
    (row,) = drive_log(tmp_path, flood, *log, *road, *options)
    assert row["distance_m"] == pytest.approx(distance_to(4 + 2.1, 3 - seat_left_m, 1.1), abs=0.001)
