"""The UN R148 rule sets, on synthetic lamps. The figures are those of the regulation's tables."""

import subprocess

import numpy as np
import pytest
from colour_lamps import AMBER, write_list
from support import lidpack, report, steps, write_matrix

STANDARD = {(5, 10): 20, (0, 5): 70, (10, 5): 20, (20, 5): 10, (0, 0): 100, (5, 0): 90, (10, 0): 35}
STANDARD |= {(h, -v): percent for (h, v), percent in STANDARD.items()}
DAYTIME = {place: percent for place, percent in STANDARD.items() if place[1] > -10} | {
    (0, 10): 20,
    (10, 0): 70,
    (20, 0): 25,
}
# The grid, the minimum on the axis, the maximum, and the minimum in the field.
SETS = {
    "r148-drl": (DAYTIME, 400, 1200, 1),
    "r148-position": (STANDARD, 4, 140, 0.05),
    "r148-indicator-1": (STANDARD, 175, 1000, 0.3),
    "r148-indicator-1a": (STANDARD, 250, 1200, 0.3),
    "r148-indicator-1b": (STANDARD, 400, 1200, 0.7),
}
INDICATOR = "--rules", "r148-indicator-1"


def lamp(folder, shape, name="lamp"):
    return write_matrix(folder / f"{name}.csv", steps(-90, 90, 1), steps(-20, 20, 1), shape)


def sided(folder, outward):
    """Lit just as far as the field asks: 80° outward, 45° inward, and 15° up and down."""
    name = "right" if outward > 0 else "left"
    return lamp(
        folder, lambda h, v: 500 * (outward * h <= 80) * (outward * h >= -45) * (abs(v) <= 15), name
    )


def failures(result):
    return {test["name"] for test in result["tests"] if test["verdict"] != "pass"}


@pytest.mark.parametrize("name", SETS)
def test_the_limits_are_the_regulations(tmp_path, name):
    grid, axis_cd, most_cd, field_cd = SETS[name]
    tests = report(
        "check", lamp(tmp_path, lambda h, v: axis_cd), "--rules", name, "--side", "left"
    )["tests"]
    points = {(test["h"], test["v"]): test["min"] for test in tests if test["kind"] == "point"}
    assert points == pytest.approx(
        {
            (side * h, v): axis_cd * percent / 100
            for (h, v), percent in grid.items()
            for side in (-1, 1)
        }
    )
    assert {test["min"] for test in tests if test["name"].startswith("Field")} == {field_cd}
    assert [test["max"] for test in tests if test["max"]] == [most_cd]


@pytest.mark.parametrize(
    "name, place, percent",
    [
        *[
            ("r148-indicator-1b", *case)
            for case in [
                ((-3, 0), 90), ((8, 0), 35), ((0, 3), 70), ((2, -2), 70), ((7, 3), 20),
                ((0, 8), 20), ((2, -9), 20), ((-15, 0), 10),
            ]
        ],
        *[
            ("r148-drl", *case)
            for case in [((3, 0), 90), ((-8, 0), 70), ((15, 0), 25), ((3, 8), 20), ((15, -3), 10)]
        ],
    ],
)
def test_between_points_the_lowest_of_their_minima_holds(tmp_path, name, place, percent):
    for share, status in [(1.01, 0), (0.99, 1)]:
        # Flat for 0.4° around the place, so that the tolerance of 0.25° does not help.
        h, v = ([-90, at - 0.5, at - 0.4, at + 0.4, at + 0.5, 90] for at in place)

        def dip(h, v, cd=4 * percent * share):
            return np.where((abs(h - place[0]) < 0.45) & (abs(v - place[1]) < 0.45), cd, 500)

        result = report(
            "check", write_matrix(tmp_path / "dip.csv", h, v, dip), "--rules", name,
            "--side", "right", status=status,
        )
        assert all(test.startswith("Between") for test in failures(result))


@pytest.mark.parametrize(
    "name, field",
    [("r148-drl", (-20, 20, -5, 10)), *[(name, (-45, 80, -15, 15)) for name in list(SETS)[1:]]],
)
def test_the_field_must_be_lit_to_each_of_its_edges(tmp_path, name, field):
    for shrink in [np.zeros(4), *np.diag([1, -1, 1, -1])]:
        left, right, bottom, top = field + shrink

        def shape(h, v, edges=(left, right, bottom, top)):
            return 9 * (h >= edges[0]) * (h <= edges[1]) * (v >= edges[2]) * (v <= edges[3])

        path = write_matrix(
            tmp_path / "lamp.csv",
            [-90, left - 0.1, left, right, right + 0.1, 90],
            [-30, bottom - 0.1, bottom, top, top + 0.1, 30],
            shape,
        )
        lidpack(
            "check", path, "--rules", name, "--side", "right", "--only", "Field",
            status=int(shrink.any()),
        )


def test_the_maximum_holds_outside_the_field_too(tmp_path):
    path = lamp(tmp_path, lambda h, v: 500 + 501 * (h == -70) * (v == 18))
    assert failures(report("check", path, *INDICATOR, "--side", "right", status=1)) == {"Maximum"}


@pytest.mark.parametrize("traffic", [(), ("--left-hand",)])
def test_outward_follows_the_side_of_the_car_and_not_the_traffic(tmp_path, traffic):
    left = sided(tmp_path, -1)
    assert (
        report("check", left, *INDICATOR, "--side", "left", *traffic)["lamps"][0]["side"] == "left"
    )
    assert failures(report("check", left, *INDICATOR, "--side", "right", *traffic, status=1)) == {
        "Field",
        "Field below 5D",
    }
    text = lidpack("check", left, *INDICATOR, "--side", "left", *traffic).stdout
    assert "as the car's left lamp" in text and "traffic" not in text


def test_each_lamp_of_a_pair_is_judged_for_its_own_side(tmp_path):
    left, right = sided(tmp_path, -1), sided(tmp_path, 1)
    result = report("check", left, right, *INDICATOR)
    assert [
        [test["h"] for test in one["tests"] if test["name"] == "H-10out"] for one in result["lamps"]
    ] == [[-10], [10]]
    for lamps, verdicts in [((left, left), ["pass", "fail"]), ((right, left), ["fail", "fail"])]:
        assert [
            one["verdict"] for one in report("check", *lamps, *INDICATOR, status=1)["lamps"]
        ] == verdicts


def test_the_side_is_never_guessed(tmp_path):
    left = sided(tmp_path, -1)
    assert "--side left or --side right" in lidpack("check", left, *INDICATOR, status=2).stderr
    assert (
        "--side left or --side right"
        in lidpack("plot", left, *INDICATOR, "-o", tmp_path / "x.png", status=2).stderr
    )
    assert (
        "--side is only for one lamp"
        in lidpack("check", left, left, *INDICATOR, "--side", "left", status=2).stderr
    )
    assert report("check", left, "--rules", "r148-drl")["lamps"][0]["side"] is None


def test_a_low_mounted_lamp_is_judged_only_to_5_down(tmp_path):
    arguments = "check", lamp(tmp_path, lambda h, v: 500 * (v >= -5)), *INDICATOR, "--side", "left"
    assert failures(report(*arguments, status=1)) == {
        "10D-5in", "10D-5out", "Between lower", "Field below 5D",
    }
    assert "judged only to 5° down" in lidpack(*arguments, "--low-mounted").stdout
    assert [
        test["name"] for test in report(*arguments, "--low-mounted", "--only", "Field")["tests"]
    ] == ["Field"]
    assert (
        "leaves none" in lidpack(*arguments, "--low-mounted", "--only", "10D-5in", status=2).stderr
    )


@pytest.mark.parametrize("side, outward", [("left", -1), ("right", 1)])
@pytest.mark.parametrize(
    "inward_deg, below_deg, failed", [(20, 0, set()), (18, 0, {"Field"}), (20, 2, {"Field"})]
)
def test_a_low_mounted_field_reaches_only_20_inward_below_the_horizon(
    tmp_path, side, outward, inward_deg, below_deg, failed
):
    def shape(h, v):
        return 500 * ~((outward * h < -inward_deg) & (v < below_deg))

    path = write_matrix(tmp_path / "low.csv", range(-85, 86), range(-20, 21), shape)
    arguments = "check", path, *INDICATOR, "--side", side, "--only", "Field"
    assert failures(report(*arguments, "--low-mounted", status=len(failed))) == failed
    assert "Field" in failures(report(*arguments, status=1))


def test_a_scan_narrower_than_the_field_is_no_pass(tmp_path):
    path = write_matrix(tmp_path / "narrow.csv", [-45, 45], [-15, 15], lambda h, v: 500)
    assert report("check", path, *INDICATOR, "--side", "left", status=1)["verdict"] == "not covered"


def test_the_mode_of_another_function_gets_a_warning(tmp_path):
    lamp(tmp_path, lambda h, v: 500)
    (tmp_path / "modes.csv").write_text("source,low,DRL\nlamp,1,1\n")
    assert "try --mode DRL" in lidpack("check", tmp_path, "--rules", "r148-drl").stderr
    assert lidpack("check", tmp_path, "--rules", "r148-drl", "--mode", "DRL").stderr == ""


def test_a_signal_lamps_report_has_no_road(tmp_path):
    lidpack(
        "check", sided(tmp_path, 1), *INDICATOR, "--side", "right",
        "--report", tmp_path / "report.pdf",
    )
    text = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], text=True)
    assert "The whole beam" in text and "On the road" not in text


@pytest.mark.parametrize(
    "setting, message",
    [
        ("side = inner", "not one of left|right"),
        ("side = left\npair = half-sum", 'needs "pair = each"'),
        ("B | point | 0,0 or 1,1 | 1 |", 'need "low-mounted-down"'),
        ("low-mounted-down = 5\nB | line | 0,0 1,0 or 1,1 | 1 |", "2 to 16 places"),
        ("low-mounted-down = -5", "degrees above 0"),
    ],
)
def test_a_bad_setting_is_refused(tmp_path, setting, message):
    (tmp_path / "own.rules").write_text(f"{setting}\nA | point | 0,0 | 1 |\n")
    assert (
        message
        in lidpack(
            "check", sided(tmp_path, 1), "--rules", tmp_path / "own.rules", "--side", "left",
            status=2,
        ).stderr
    )


def test_a_test_points_colour_is_read_where_the_shift_has_put_it(tmp_path):
    """The point is only bright enough from H 1°, V 1° of the scan."""
    angles = steps(-3, 3, 1)
    lamp = write_list(
        tmp_path / "lamp.csv", lambda h, v: 1000 + 100 * h + 100 * v, lambda h, v: AMBER, angles,
        angles,
    )
    (tmp_path / "own.rules").write_text(
        "beam = indicator\nshift-left = 1\nshift-vertical = 1\nA | point | 0,0 | 1199 |"
    )
    judged = report(
        "check", lamp, "--rules", tmp_path / "own.rules", "--auto-aim", "--colour", "un-amber"
    )
    worst = judged["lamps"][0]["colour"]["readings"][-1]
    assert (worst["place"], worst["h"], worst["v"]) == ("worst test point", 1, 1)
