"""`solve --rules` finds the nearest weights that pass, or says what stays out of reach."""

import numpy as np
import openpyxl
import pytest
from lamp_kinds import KINDS
from one_answer import FINE_DIRECTIONS, FORMS, Shelf
from scipy.integrate import trapezoid
from scipy.optimize import minimize
from scipy.special import erf
from support import ROOT, SANITIZED, lidpack, report, steps

H, V = np.linspace(-12, 12, 97), np.linspace(-3, 3, 25)
CENTRES = np.arange(-9.0, 10, 2)
RESERVE = 0.001  # the solver aims this far beyond the margin


def spots(h, v):
    """A synthetic row of ten round spots over a faint floor, as cd[source, ...]."""
    return np.array([1000 * np.exp(-((h - at) ** 2 + v**2) / 4) + 5 for at in CENTRES])


@pytest.fixture
def row(lid):
    return lid.from_arrays(H, V, spots(H, V[:, None])).beam(np.full(len(CENTRES), 0.5))


@pytest.fixture
def rules(tmp_path):
    def write(*lines):
        path = tmp_path / "own.rules"
        path.write_text("".join(f"{line}\n" for line in ("pair = each", *lines)))
        return path

    return write


def least_margin(beam, rule_set, **options):
    checked = beam.check(rule_set, **options)
    assert checked.passed
    return checked["allowed_margin"]


def distance_of_the_manual(change, start):
    """The integral in lidpack-solve(1), by the trapezoid rule."""
    lights = spots(H, V[:, None])
    before = np.tensordot(start, lights, 1)
    relative = lights / (before + before.max() / 100)
    step = H[1] - H[0]

    def cost(r):
        across, up = np.diff(r, axis=1) / step, np.diff(r, axis=0) / step
        squares = trapezoid(trapezoid(r**2))
        slopes_across = (across**2).sum() - (across[[0, -1]] ** 2).sum() / 2
        slopes_up = (up**2).sum() - (up[:, [0, -1]] ** 2).sum() / 2
        return (squares + 10**2 * slopes_across + slopes_up) * step**2

    alone = sum(cost(share * light) for share, light in zip(change, relative))
    return cost(np.tensordot(change, relative, 1)) + 0.005 * alone


def test_the_weights_are_the_optimum_that_scipy_finds(row, rules):
    rule_set = rules(
        "A | point | -6,0 | 1550 |",
        "S | sum | 8,1 10,0 | 1500 |",
        "L | line | 0,0 4,0 | | 0.4 x A",
    )
    margin = 0.1 + RESERVE
    start = row.weights.astype(float)
    at_a, on_line = spots(-6, 0), spots(np.linspace(0, 4, 17), 0)
    demands = [
        lambda w: w @ at_a / 1550 - (1 + margin),
        lambda w: w @ (spots(8, 1) + spots(10, 0)) / 1500 - (1 + margin),
        lambda w: ((1 - margin) * 0.4 * (w @ at_a) - w @ on_line) / 1000,
    ]
    best = minimize(
        lambda w: distance_of_the_manual(w - start, start) / 100,
        start,
        method="SLSQP",
        bounds=[(0, 1)] * len(start),
        constraints=[{"type": "ineq", "fun": demand} for demand in demands],
        tol=1e-10,
    )
    assert best.success and best.x.max() == pytest.approx(1), "a bound should bind too"

    solved = row.solve(rule_set, margin=0.1)
    assert solved.report.passed
    assert solved.beam.weights == pytest.approx(best.x, abs=0.003)
    assert np.all(row.weights == 0.5)


def test_a_low_beam_with_a_dead_led_fails_and_passes_after_solve(matrix_lamp, tmp_path):
    weights, table = tmp_path / "weights.csv", tmp_path / "report.xlsx"
    judging = matrix_lamp, "--rules", "r112-b-low"
    before = report("check", *judging, "--off", "mid_10", status=1)
    solving = "--off", "mid_10", "--margin", 0.1, "-o", weights, "--report", table
    solved = report("solve", *judging, *solving)
    after = report("check", *judging, "--weights", weights)

    assert before["verdict"] == "fail" and after["allowed_margin"] >= 0.1
    assert "mid_10,0\n" in weights.read_text() and weights.read_text().startswith("source,")
    for told, was, now in zip(solved["tests"], before["tests"], after["tests"], strict=True):
        assert told["before"]["value"] == was["allowed_value"]
        assert told["after"]["value"] == now["allowed_value"]
    assert solved["flux_lm"] == [judged["lamps"][0]["flux_lm"] for judged in (before, after)]
    assert solved["largest_change_source"] in ("mid_9", "mid_11")
    rows = {row[0]: row for row in openpyxl.load_workbook(table)["Tests"].values}
    assert (rows["Zone IV"][5], rows["Zone IV"][8]) == ("fail", "pass")


def test_a_beam_that_has_the_margin_is_left_as_it_is(row, rules):
    rule_set = rules(f"A | point | 0,0 | {spots(0, 0).sum() * 0.5 / 1.2001} |")
    kept = row.solve(rule_set, margin=0.2)
    assert kept.report.passed and kept.report["changed_sources"] == 0
    assert np.array_equal(kept.beam.weights, row.weights)
    assert row.solve(rule_set, margin=0.21).report["changed_sources"] > 0


def test_it_tells_of_dark_sources_that_it_lights(row, rules):
    start = row.lamp.beam([0.5] * 9 + [0])
    solved = start.solve(rules("A | point | 9,0 | 900 |"))
    assert solved.beam.weights[9] > 0 and solved.report["newly_lit_sources"] == 1
    assert "Lit 1 that was dark; source_10 most" in solved.report.text


def test_a_test_point_gets_a_wide_swell_and_no_spike(row, rules):
    solved = row.solve(rules("A | point | 1,0 | 1200 |")).beam
    gain = solved.weights - row.weights
    assert np.all(np.diff(gain[:6]) > 0) and np.all(np.diff(gain[5:]) < 0)
    assert gain[3] > gain[5] / 3, "4° away"


@pytest.mark.parametrize(
    "tests",
    [
        ["Z | zone | -4,-1 5,-1 5,2 0,0 -4,2 | | 600"],
        ["Z | zone | -4,-1 5,-1 5,1 -4,1 | 900 | 1500"],
        ["P | peak | | 1400 |", "A | point | 0,0 | | 700"],
        ["P | peak | | | 700"],
        ["P | peak | | 1 |", "A | point | 10,0 | 0.6 x P |"],
        ["L | line | -edge,1 0,0 | | 500"],
    ],
)
def test_each_kind_of_test_gets_its_margin_and_no_more(row, rules, tests):
    rule_set = rules(*tests)
    assert not row.check(rule_set).passed
    assert 0.1 <= least_margin(row.solve(rule_set, margin=0.1).beam, rule_set) < 0.105


def test_the_point_tolerance_is_used(row, rules):
    """On the spots' flank, a quarter of a degree gives much more light."""
    rule_set = rules("point-tolerance = 0.25", "A | point | 0,2 | 500 |")
    solved = row.solve(rule_set).beam
    assert solved.candela(0, 1.75) == pytest.approx(500, rel=0.003)


@pytest.fixture
def edges(lid):
    """Synthetic segments at three H, each with a hard edge, a soft one and a higher one."""
    h, v = steps(-6, 1, 0.25), steps(-3, 3, 0.05)
    h, v = np.array(h), np.array(v)[:, None]
    sources = [
        np.exp(-((h - at) ** 2) / 0.5) * (5000 * (1 - erf((v - top) / blur)) + 50)
        for at in (-3.5, -2.5, -1.5)
        for top, blur in ((-0.6, 0.15), (-0.6, 0.8), (-0.3, 0.15))
    ]
    return lid.from_arrays(h, v.ravel(), np.array(sources))


@pytest.mark.parametrize("auto_aim", [False, True])
@pytest.mark.parametrize(
    "start, test",
    [
        ([0.5, 0, 0] * 3, "G | sharpness | | 0.13 | 0.3"),
        ([0, 0.5, 0] * 3, "G | sharpness | | 0.3 |"),
        ([0.5, 0, 0] * 2 + [0.5, 0, 0.2], "S | straightness | | | 0.1"),
        ([0.5, 0, 0] * 2 + [0.5, 0, 0.2], "S | inclination | | | 0.1"),
    ],
)
def test_the_cut_off_is_mended(edges, rules, start, test, auto_aim):
    rule_set = rules("cut-off = -2.5,-0.57", test, "A | point | -2.5,-0.7 | 7000 |")
    beam = edges.beam(start)
    assert beam.check(rule_set, auto_aim=auto_aim)["tests"][0]["verdict"] == "fail"
    solved = beam.solve(rule_set, margin=0.05, auto_aim=auto_aim).beam
    assert least_margin(solved, rule_set, auto_aim=auto_aim) >= 0.05


def test_the_written_weights_pass_by_their_dimming_curve_and_bits(row, rules, tmp_path):
    lamp, weights = tmp_path / "row.lid", tmp_path / "weights.csv"
    row.lamp.save(lamp)
    rule_set = rules("A | point | -6,0 | 700 | 900", "L | line | 0,0 6,0 | | 500")
    judging = lamp, "--rules", rule_set, "--dimming", 2.2, "--bits", 4
    lidpack("solve", *judging, "--margin", 0.03, "-o", weights)
    assert report("check", *judging, "--weights", weights)["allowed_margin"] >= 0.03
    written = 15 * np.loadtxt(weights, delimiter=",", skiprows=1, usecols=1)
    assert written == pytest.approx(written.round(), abs=1e-5)


def test_what_is_out_of_reach_is_named_with_its_best(row, rules, tmp_path):
    lamp, weights = tmp_path / "row.lid", tmp_path / "weights.csv"
    row.lamp.save(lamp)
    rule_set = rules("Far | point | -6,0 | 5000 |", "Near | point | 6,0 | | 900")
    solving = "solve", lamp, "--rules", rule_set, "--set", "*=0.5", "-o", weights
    solved = report(*solving, status=1)
    assert solved["out_of_reach"] == ["Far"] and solved["verdict"] == "fail"
    assert solved["tests"][0]["after"]["value"] == pytest.approx(spots(-6, 0).sum(), rel=0.02)
    assert weights.read_text().startswith("# NOT SOLVED")
    after = report("check", lamp, "--rules", rule_set, "--weights", weights, status=1)
    assert [test["verdict"] for test in after["tests"]] == ["fail", "pass"]
    assert "Out of reach: Far reaches 1," in lidpack(*solving, status=1).stdout


def test_a_pass_without_the_margin_is_no_success(row, rules):
    solved = row.solve(rules("A | point | 0,0 | 1000 | 1100"), margin=0.2).report
    assert (solved.passed, solved["verdict"], solved["out_of_reach"]) == (False, "pass", ["A"])


def test_a_test_outside_the_scan_is_never_solved(row, rules):
    rule_set = rules("Wide | line | 0,0 20,0 | | 700")
    solved = row.solve(rule_set).report
    assert (solved.passed, solved["verdict"]) == (False, "not covered")


def test_the_options_of_check_choose_the_limits(row, rules):
    rule_set = rules("A | point | -6,0 | | 300 or 500", "B | point | 0,0 | 9000 |")
    solved = row.solve(rule_set, only="A", led=True, left_hand=True)
    assert solved.report.passed
    assert solved.beam.candela(6, 0) == pytest.approx(500, rel=0.003)


@pytest.mark.parametrize("form", FORMS)
def test_a_layered_and_coloured_lamp_with_an_imager_is_solved(rules, tmp_path, form):
    shelf, weights = Shelf(tmp_path), tmp_path / "weights.csv"
    [lamp] = KINDS["all at once"]
    h, v = FINE_DIRECTIONS[0]
    rule_set = rules(f"A | point | {h},{v} | | {0.8 * lamp.cd(h, v, True)}")
    judging = shelf.packed(lamp, form), "--frame", shelf.frame, "--rules", rule_set
    lidpack("check", *judging, status=1)
    lidpack("solve", *judging, "--margin", 0.1, "-o", weights)
    assert 0.1 <= report("check", *judging, "--weights", weights)["allowed_margin"] < 0.105


@pytest.mark.skipif(SANITIZED, reason="slow")
def test_many_sources_are_dimmed_in_groups(lid, rules):
    h, v = np.linspace(-10, 10, 41), np.linspace(-5, 5, 21)
    pixels = 1000 * np.eye(h.size * v.size).reshape(-1, v.size, h.size)
    beam = lid.from_arrays(h, v, pixels).beam(off="*_1")
    rule_set = rules("Z | zone | 2,0 5,0 5,2 2,2 | | 400", "A | point | -5,0 | 950 |")
    solved = beam.solve(rule_set)
    assert least_margin(solved.beam, rule_set) < 0.005 and "groups" in solved.report.text
    assert np.all(solved.beam.weights[beam.weights == 0] == 0)


def test_with_a_target_auto_aim_still_corrects_the_lamp(tmp_path):
    low_beam, weights = ROOT / "samples/low_beam.csv", tmp_path / "weights.csv"
    solving = "solve", low_beam, "--target", low_beam, "-o", weights
    aimed = report(*solving, "--auto-aim", "--cut-off", "-2.5,-2")
    assert aimed["error"] > 0.1 > report(*solving)["error"]


@pytest.mark.parametrize(
    "options, message",
    [
        (["--rules", "r112-b-low", "--target", "x.csv"], "usage"),
        (["--rules", "r112-b-low", "--width", 2], "--width is only for"),
        (["--rules", "r112-b-low", "--margin", 10], "--margin"),
        (["--target", "x.csv", "--margin", 0.1], "--margin is only for --rules"),
    ],
)
def test_options_that_do_not_fit_are_refused(flood, tmp_path, options, message):
    weights = tmp_path / "weights.csv"
    assert message in lidpack("solve", flood, *options, "-o", weights, status=2).stderr
    assert not weights.exists()
