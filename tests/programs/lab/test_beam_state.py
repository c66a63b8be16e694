"""A beam is its weights, its frames, its dimming and its scans, in every command."""

import numpy as np
import pytest
from loop import BEHIND_A_CAR_AT_30_M, ONLY_LUX, imager_lamp, left_weights
from support import lidpack, probe, report, steps, write_matrix

RULES = """cut-off = -2.5,-0.57
Inside    | point     | 5,-2          | 1 |
Outside   | point     | 12,-2         |   | 9000
Open line | line      | 1,1 edge,1    |   | 9000
Open zone | zone      | -4,-1 2,-1 2,-edge -4,-edge | | 90000
Sharpness | sharpness |               | 0.1 |
"""


def low_beam(h, v):
    return 100 + 20000 / (1 + np.exp((v + 0.57) / 0.1)) + 0 * h


def verdicts(folder, lamp, *options):
    (folder / "own.rules").write_text(RULES)
    tests = report("check", lamp, "--rules", folder / "own.rules", *options, status=1)["tests"]
    return [test["verdict"] for test in tests]


@pytest.mark.parametrize("step_deg, sharpness", [(0.1, "pass"), (0.25, "not covered")])
@pytest.mark.parametrize("packing", [None, (), ("--compact",)], ids=["csv", "exact", "compact"])
@pytest.mark.parametrize("aim", ["0,0", "0,0.01", "0.4,-0.2"])
def test_no_turn_or_packing_changes_what_counts_as_measured(
    tmp_path, step_deg, sharpness, packing, aim
):
    """The lamp's second source is off, and has a wider and finer scan."""
    lamp = tmp_path / "lamp"
    lamp.mkdir()
    write_matrix(lamp / "a.csv", steps(-10, 10, 0.5), steps(-4, 3, step_deg), low_beam)
    write_matrix(lamp / "b.csv", steps(-15, 15, 0.5), steps(-4, 3, 0.05), low_beam)
    (lamp / "modes.csv").write_text("source,low\na,1\nb,0\n")
    options = "--aim", aim
    if packing is not None:
        lidpack("pack", lamp, *options, *packing, "-o", tmp_path / "lamp.lid")
        lamp, options = tmp_path / "lamp.lid", ()
    assert verdicts(tmp_path, lamp, *options) == ["pass", "not covered", "pass", "pass", sharpness]


def test_a_fine_source_elsewhere_does_not_make_a_coarse_cut_off_count(tmp_path):
    lamp = tmp_path / "lamp"
    lamp.mkdir()
    write_matrix(lamp / "base.csv", steps(-10, 10, 0.5), steps(-4, 3, 0.25), low_beam)
    write_matrix(lamp / "spot.csv", steps(3, 4, 0.05), steps(-2, 2, 0.05), lambda h, v: 5)
    assert verdicts(tmp_path, lamp)[-1] == "not covered"


def test_a_turned_lamp_keeps_the_detail_of_its_finest_source(tmp_path):
    lamp = tmp_path / "lamp"
    lamp.mkdir()
    write_matrix(lamp / "base.csv", steps(-80, 80, 2), steps(-30, 30, 2), lambda h, v: 100)
    write_matrix(
        lamp / "needle.csv",
        steps(-0.1, 0.1, 0.005),
        steps(-0.1, 0.1, 0.005),
        lambda h, v: 5000 * (np.hypot(h - 0.035, v) < 0.001),
    )
    (tmp_path / "own.rules").write_text("Zone | zone | -1,-1 1,-1 1,1 -1,1 | | 4000\n")
    (test,) = report(
        "check", lamp, "--aim", "0.2,0.3", "--rules", tmp_path / "own.rules", status=1
    )["tests"]
    assert test["value_cd"] == pytest.approx(5100, rel=0.03)


@pytest.fixture
def half_lit(tmp_path):
    """An even 8,000 cd, with a weight of 0.5 in both modes."""
    (tmp_path / "lamp").mkdir()
    write_matrix(tmp_path / "lamp/led.csv", steps(-45, 45, 5), steps(-10, 10, 1), lambda h, v: 8000)
    (tmp_path / "lamp/modes.csv").write_text("source,low,high\nled,0.5,0.5\n")
    return tmp_path / "lamp"


# Two bits round 0.5 to 2/3.
DIMMING, DIMMED_SHARE = ("--dimming", 2, "--bits", 2), (2 / 3) ** 2


@pytest.mark.parametrize("export, path", [((), "beam.ies"), (("--each", "mode"), "each")])
def test_exports_are_dimmed(tmp_path, half_lit, export, path):
    lidpack("export", half_lit, *DIMMING, *export, "-o", tmp_path / path)
    written = tmp_path / path / "high.ies" if export else tmp_path / path
    assert probe(written, [(0, 0)]) == pytest.approx(8000 * DIMMED_SHARE, rel=1e-4)


def test_a_format_that_holds_sources_refuses_a_dimming_curve(tmp_path, half_lit):
    assert (
        "--dimming"
        in lidpack("export", half_lit, *DIMMING, "-o", tmp_path / "a.h5", status=2).stderr
    )


def test_a_dimmed_lamp_rates_as_one_that_is_that_much_weaker(half_lit):
    def demerits(*options):
        return report("rate", half_lit, "--by", "iihs", *options)["low"]["demerits"]

    assert demerits(*DIMMING) == pytest.approx(demerits("--scale", DIMMED_SHARE / 0.5), rel=1e-4)
    assert demerits(*DIMMING) > demerits()


def test_diff_dims_both_beams(half_lit):
    peaks = report("diff", half_lit, half_lit, *DIMMING)["peak_cd"]
    assert peaks == pytest.approx([8000 * DIMMED_SHARE] * 2)


@pytest.mark.parametrize("choice", ["low", [0.5]])
def test_python_dims_a_mode_and_weights_of_its_own(lid, half_lit, choice):
    beam = lid.open(half_lit).beam(choice, dimming=2, bits=2)
    assert beam.candela(0, 0) == pytest.approx(8000 * DIMMED_SHARE) and list(beam.weights) == [0.5]


def test_the_hspr_sees_the_controllers_masks_on_an_imager(tmp_path):
    """Black pixels give nothing, so with the masks no glare is left."""
    lamp = imager_lamp(tmp_path, off_cd=0)
    values = report("rate", lamp, "--by", "hspr")["adb"]["values"]
    assert values["preceding_50"]["glare"] == pytest.approx(0, abs=0.01)


def test_the_controller_spares_a_car_with_pixels_far_finer_than_the_wide_beam(tmp_path):
    """The mask ends at H -3.65° for the left lamp, inside one cell of the wide beam's grid."""
    lamp = tmp_path / "lamp"
    lamp.mkdir()
    write_matrix(lamp / "base.csv", steps(-80, 80, 4), steps(-20, 20, 4), lambda h, v: 10)
    for name, middle_deg in ("px_1", -3.72), ("px_2", -3.5):
        write_matrix(
            lamp / f"{name}.csv",
            middle_deg + steps(-0.1, 0.1, 0.01),
            steps(0.9, 1.1, 0.01),
            lambda h, v: 60000 * (np.hypot(h - middle_deg, v - 1) < 0.05),
        )
    assert left_weights(tmp_path, lamp, *BEHIND_A_CAR_AT_30_M, *ONLY_LUX).tolist() == [[1, 1, 0]]
