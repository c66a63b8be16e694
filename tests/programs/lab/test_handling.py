"""Aiming, mirroring, smoothing, the test voltage and renaming."""

import numpy as np
import pytest
from scipy.special import erfc
from support import (
    closed_form_lux, lidpack, lopsided_in_window, pick, probe, report, steps, write_matrix,
)


def low_beam(elbow_deg, level_deg, side=1):
    """log I falls by two decades, and most steeply on a line that rises at 15° from the elbow."""

    def shape(h, v):
        edge = level_deg + np.clip(np.tan(np.radians(15)) * side * (h - elbow_deg), 0, 1)
        return 200 * 10 ** erfc((v - edge) / 0.8)

    return shape


def write_low_beam(path, *arguments):
    return write_matrix(path, steps(-12, 12, 0.1), steps(-4, 4, 0.05), low_beam(*arguments))


def corrections(lamp, *options):
    return [
        note["value"]
        for note in report("info", lamp, *options)["metadata"]
        if note["key"] == "correction"
    ]


def recorded_aim(lamp, *options):
    return [
        float(angle) for angle in corrections(lamp, *options)[-1].removeprefix("--aim ").split(",")
    ]


def test_pack_aims_by_the_cut_off_and_records_it(tmp_path):
    lidpack(
        "pack", write_low_beam(tmp_path / "low.csv", 1.2, 0.3), "--auto-aim",
        "-o", tmp_path / "low.lid",
    )
    assert corrections(tmp_path / "low.lid")[0] == "--auto-aim" and recorded_aim(
        tmp_path / "low.lid"
    ) == pytest.approx([0, -0.87], abs=0.01)
    assert probe(tmp_path / "low.lid", [(-2.5, -0.57)]) == pytest.approx(2000, rel=0.03)


@pytest.mark.parametrize(
    "elbow_deg, side, options", [(1.2, 1, ()), (-3.1, 1, ()), (0.7, -1, ("--cut-off", "2.5,-0.57"))]
)
def test_aiming_sideways_puts_the_elbow_on_the_axis(tmp_path, elbow_deg, side, options):
    lamp = write_low_beam(tmp_path / "low.csv", elbow_deg, -1, side)
    assert recorded_aim(lamp, "--aim-sideways", *options) == pytest.approx(
        [-elbow_deg, 0.43], abs=0.06
    )


def test_a_lamp_is_aimed_by_its_low_beam_whichever_mode_is_shown(tmp_path):
    (tmp_path / "lamp").mkdir()
    write_low_beam(tmp_path / "lamp/low.csv", 0, 0.43)
    write_matrix(
        tmp_path / "lamp/spot.csv", steps(-12, 12, 1), steps(-4, 4, 1), lambda h, v: 9000 + 1000 * v
    )
    (tmp_path / "lamp/modes.csv").write_text("source,high,low\nlow,0,1\nspot,1,0\n")
    assert probe(tmp_path / "lamp", [(0, 0)], "--auto-aim") == pytest.approx(10000, rel=1e-3)
    assert (
        "no cut-off"
        in lidpack("info", tmp_path / "lamp", "--auto-aim", "--aim-mode", "high", status=2).stderr
    )


def test_a_level_cut_off_has_no_elbow(tmp_path):
    assert (
        "no elbow"
        in lidpack(
            "info", write_low_beam(tmp_path / "flat.csv", 50, 0), "--aim-sideways", status=2
        ).stderr
    )


@pytest.mark.parametrize("rules, level_deg", [((), -0.57), (("--rules", "fmvss108-lb2v"), -0.4)])
def test_lidview_aims_too(tmp_path, rules, level_deg):
    lamp = write_low_beam(tmp_path / "low.csv", 0, 0.5)
    (picked,) = pick(
        lamp, [(160, 90)], "--auto-aim", *rules, "--scene", "sphere", "--fov", 2,
        "--look", f"-2.5,{level_deg}",
    )
    assert 625 * picked["lux"] == pytest.approx(2000, rel=0.06)


def test_the_right_lamp_can_be_the_mirror_of_the_left(lopsided_csv):
    def mirrored(h, v):
        return lopsided_in_window(-h, v)

    for picked in pick(lopsided_csv, [(100, 140), (220, 130)], "--mirror-right", "--bare"):
        left, right = (
            closed_form_lux(picked["position"], picked["normal"], [[0, y, 0.65]], shape)
            for y, shape in ((0.7, lopsided_in_window), (-0.7, mirrored))
        )
        assert picked["lux"] == pytest.approx(left + right, rel=0.02)


def test_lidpack_takes_the_mirrored_lamp_as_the_right_one(lopsided_csv, tmp_path):
    lidpack("pack", lopsided_csv, "--flip-h", "-o", tmp_path / "right.lid")
    widths = report("rate", lopsided_csv, "--mirror-right", "--by", "hspr", "--as", "high")["high"][
        "values"
    ]
    assert widths["B"] == widths["D"] and widths["width_left"] == widths["width_right"]
    assert (
        report("reach", lopsided_csv, "--mirror-right")
        == report("reach", lopsided_csv, tmp_path / "right.lid")
        != report("reach", lopsided_csv)
    )
    assert (
        "takes one lamp"
        in lidpack("reach", lopsided_csv, lopsided_csv, "--mirror-right", status=2).stderr
    )


def test_smoothing_widens_a_gaussian_as_the_closed_form_says(tmp_path):
    def spot(width):
        return lambda h, v: (
            1e4 / width**2 * np.exp(-4 * np.log(2) * ((h - 1) ** 2 + (v + 0.5) ** 2) / width**2)
        )

    lamp = write_matrix(tmp_path / "spot.csv", steps(-8, 8, 0.1), steps(-6, 6, 0.05), spot(1.5))
    directions = [(1, -0.5), (2.5, -0.5), (0, 1)]
    assert probe(lamp, directions, "--smooth", 2) == pytest.approx(
        spot(2.5)(*np.transpose(directions)), rel=0.003
    )
    assert corrections(lamp, "--smooth", 2) == ["--smooth 2"]


def test_smoothing_keeps_the_flux_and_an_even_field_on_uneven_angles(tmp_path):
    h, v = (
        np.r_[-60, -40, steps(-10, 10, 0.5), 12, 30],
        np.r_[steps(-70, -10, 5), steps(-5, 5, 0.25)],
    )
    noisy = write_matrix(
        tmp_path / "noisy.csv",
        h,
        v,
        lambda h, v: np.random.default_rng(1).exponential(1000, h.shape),
    )
    assert report("info", noisy, "--smooth", 6)["flux_lm"] == pytest.approx(
        report("info", noisy)["flux_lm"], rel=1e-5
    )
    even = write_matrix(tmp_path / "even.csv", h, v, lambda h, v: 500)
    assert probe(even, [(-60, -70), (10, 5), (12, -5)], "--smooth", 6) == pytest.approx(
        500, rel=1e-5
    )


@pytest.mark.long
def test_smoothing_is_round_for_a_table_whose_pole_points_forward(tmp_path):
    def spot(width):
        return lambda h, v: (
            1e4 / width**2 * np.exp(-4 * np.log(2) * ((h - 1) ** 2 + v**2) / width**2)
        )

    lidpack(
        "export",
        write_matrix(tmp_path / "spot.csv", steps(-12, 12, 0.25), steps(-12, 12, 0.25), spot(3)),
        "--geometry", "c", "--output-c-axis", "nadir", "-o", tmp_path / "c.ies",
    )
    directions = [(1, 0), (-2, 0), (1, 3)]
    assert probe(
        tmp_path / "c.ies", directions, "--c-axis", "nadir", "--smooth", 4
    ) == pytest.approx(spot(5)(*np.transpose(directions)), rel=0.02)


@pytest.mark.parametrize(
    "options, factor",
    [
        (("--voltage", "12,13.2"), 1.1**3.4),
        (("--voltage", "13.2,12", "--voltage-exponent", 3), 1.1**-3),
        (("--voltage-factor", 0.74, "--scale", 2), 1.48),
    ],
)
def test_the_test_voltage_scales_the_lamp_and_is_recorded(tmp_path, options, factor):
    lamp = write_matrix(tmp_path / "even.csv", [-5, 5], [-5, 5], lambda h, v: 1000)
    assert probe(lamp, [(0, 0)], *options) == pytest.approx(1000 * factor) and corrections(
        lamp, *options
    )[-1].startswith("--voltage")


@pytest.fixture
def modules(tmp_path):
    for name, cd, low in (("a", 100, 0.5), ("b", 1000, 0.25)):
        (tmp_path / name).mkdir()
        for number in (1, 2):
            write_matrix(
                tmp_path / name / f"led_{number}.csv", [-5, 5], [-5, 5], lambda h, v: number * cd
            )
        (tmp_path / name / "modes.csv").write_text(f"source,low\nled_1,{low}\nled_2,0\n")
    return tmp_path / "a", tmp_path / "b"


def test_lamps_with_equal_names_are_packed_together_with_prefixes(modules, tmp_path):
    lidpack(
        "pack", *modules, "--prefix", "a_", "--prefix", "b_", "--rename", "b_led_*=right_*",
        "-o", tmp_path / "both.lid",
    )
    assert report("info", tmp_path / "both.lid")["source_names"] == [
        "a_led_1", "a_led_2", "right_1", "right_2",
    ]
    assert probe(tmp_path / "both.lid", [(0, 0)]) == pytest.approx(0.5 * 100 + 0.25 * 1000)
    assert probe(
        tmp_path / "both.lid", [(0, 0)], "--rename", "right_2=spot", "--source", "spot"
    ) == pytest.approx(2000)


def test_folders_that_each_have_a_modes_table_are_joined(modules, tmp_path):
    wide = tmp_path / "wide"
    wide.mkdir()
    write_matrix(wide / "base.csv", [-9, 9], [-9, 9], lambda h, v: 8000)
    assert (
        "the source base has no row, and stays dark"
        in lidpack("pack", modules[0], wide, "-o", tmp_path / "both.lid").stderr
    )
    (wide / "modes.csv").write_text("source,low\nbase,0.25\n")
    lidpack("pack", modules[0], wide, "-o", tmp_path / "both.lid")
    assert probe(tmp_path / "both.lid", [(0, 0)]) == pytest.approx(0.5 * 100 + 0.25 * 8000)
    assert (
        "two sources are named"
        in lidpack("pack", *modules, "-o", tmp_path / "both.lid", status=2).stderr
    )


@pytest.mark.parametrize(
    "options, cause",
    [
        (("--rename", "led_1=led_2"), "two sources are named"),
        (("--rename", "lamp_*=x*"), "matches no source"),
        (("--rename", "led_1"), "OLD=NEW"),
        (("--prefix", "a", "--prefix", "b"), "once for each input"),
        (("--cut-off", "2,0"), "only for"),
        (("--voltage", "12,13", "--voltage-factor", 1), "one of the two"),
    ],
)
def test_handling_that_makes_no_sense_is_refused(modules, options, cause):
    assert cause in lidpack("info", modules[0], *options, status=2).stderr
