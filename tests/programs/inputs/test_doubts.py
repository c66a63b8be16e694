"""What could be taken in two ways is read rightly, refused or warned of, but never guessed in
silence."""

import h5py
import numpy as np
import pytest
from reading import (
    NODES, H, V, expect_refusal, expect_slope, list_text, matrix_text, metadata_of, saved, slope,
    warnings_of,
)
from support import closed_form_lux, lidpack, pick


def two_sources(header, above=""):
    return (
        above
        + header
        + "\n"
        + "".join(f"{h},{v},{slope(h, v):.10g},{slope(h, v):.10g}\n" for h, v in NODES)
    )


@pytest.mark.parametrize("name", ["E1", "LX1", "MCD_3", "LED (W)", "A"])
def test_the_name_of_a_source_is_no_unit(tmp_path, name):
    expect_slope(
        saved(tmp_path, two_sources(f"H,V,D1,{name}", "Distance,25 m\n")), "--source", name
    )


def test_sources_that_are_all_named_by_a_unit_are_in_it(tmp_path):
    expect_slope(
        saved(tmp_path, two_sources("H,V,lx_1,lx_2", "Distance,5 m\n")), "--source", "lx_2",
        factor=25,
    )


def test_a_source_with_no_unit_beside_one_in_kcd_brings_a_warning(tmp_path):
    assert '"b" has no unit' in warnings_of(saved(tmp_path, two_sources("H,V,a [kcd],b")))


@pytest.mark.parametrize(
    "text, line",
    [
        ("Unit: counts\n" + matrix_text(), 2),
        ("Unit,W\n" + matrix_text(), 2),
        (list_text("H,V,Signal [mV]"), 1),
        (list_text("H,V,Signal [V]"), 1),
    ],
)
def test_an_uncalibrated_signal_is_not_candela_until_the_user_says_so(tmp_path, text, line):
    expect_refusal(saved(tmp_path, text), line, "--unit")
    expect_slope(saved(tmp_path, text), "--unit", "cd", "--scale", 2, factor=2)


@pytest.mark.parametrize(
    "above", ["Current unit: mA", "Unit: left headlamp", "Angle unit: deg", "Distance unit: m"]
)
def test_the_units_of_other_things_leave_the_table_alone(tmp_path, above):
    expect_slope(saved(tmp_path, f"{above}\n{matrix_text()}"))


@pytest.mark.parametrize(
    "text",
    [
        "Angle unit: rad\n" + matrix_text(),
        list_text("X [in],Y [in],cd"),
        list_text("H [mrad],V [mrad],cd"),
        matrix_text("y\\x [ft]"),
    ],
)
def test_other_coordinates_than_degrees_are_refused(tmp_path, text):
    expect_refusal(saved(tmp_path, text), 1, "in degrees")


@pytest.mark.parametrize(
    "corner, is_transposed",
    [
        ("V↓ H→", False),
        ("V→ H↓", True),
        ("V across / H down", True),
        ("rows V columns H", False),
        ("H ->", False),
    ],
)
def test_a_corner_that_says_which_way_its_angles_run_is_obeyed(tmp_path, corner, is_transposed):
    expect_slope(saved(tmp_path, matrix_text(corner)), *["--transpose"] * is_transposed)


def test_a_corner_with_two_angles_and_one_way_is_refused(tmp_path):
    expect_refusal(saved(tmp_path, matrix_text("V / H across")), 1, "--across")


def test_a_column_of_times_does_not_settle_the_decimal_mark_of_the_readings(tmp_path):
    rows = "".join(f"{h};{v};{'1.234' if h else 950};1700000000\n" for h in (0, 1) for v in (0, 1))
    expect_refusal(saved(tmp_path, "H;V;I;time\n" + rows), 4, "--decimal")


def test_inch_marks_on_two_lines_do_not_join_them(tmp_path):
    path = saved(tmp_path, 'Lamp,7" round\nScreen,20" wide\n' + matrix_text())
    assert metadata_of(path) == [("Lamp", '7" round'), ("Screen", '20" wide')]


@pytest.mark.parametrize(
    "option",
    [
        ("--c-axis", "nadir"),
        ("--unit", "kcd"),
        ("--csv-geometry", "b"),
        ("--distance", 25),
        ("--dataset", "I"),
    ],
)
def test_an_option_that_no_reader_heeds_is_warned_of_and_not_recorded(
    lopsided_lamp, tmp_path, option
):
    said = lidpack("pack", lopsided_lamp, *option, "-o", tmp_path / "again.lid").stderr
    assert f"{option[0]} {option[1]} is not used" in said and "is not used" in warnings_of(
        lopsided_lamp, *option
    )
    assert "correction" not in dict(metadata_of(tmp_path / "again.lid"))


def test_an_option_that_is_given_twice_brings_a_warning(lopsided_csv):
    assert "--scale is given again" in warnings_of(lopsided_csv, "--scale", 2, "--scale", 3)


def test_the_doubts_of_a_dark_scan_are_told(tmp_path):
    dark = saved(tmp_path, "Distance: 25 m\n" + matrix_text(shape=lambda h, v: 1), "dark.csv")
    assert "dark.csv:2: the file states a distance but no unit" in warnings_of(
        saved(tmp_path, matrix_text()), "--dark", dark
    )


def test_many_warnings_of_one_kind_do_not_hide_one_of_another(tmp_path):
    for number in range(20):
        saved(tmp_path, matrix_text(shape=lambda h, v: 100 if h else -0.5), f"led_{number}.csv")
    saved(tmp_path, "source,low\nled_0,1\n", "modes.csv")
    said = warnings_of(tmp_path)
    assert "15 more of that kind" in said and "19 sources have no row" in said


@pytest.mark.parametrize("name", ["led_1.txt", "led_1.dat", "led_1"])
def test_pack_with_its_output_forgotten_does_not_replace_the_first_lab_file(tmp_path, name):
    first, second = (saved(tmp_path, matrix_text(), each) for each in (name, "led_2.txt"))
    lidpack("pack", "-o", first, second, status=2)
    assert first.read_text() == matrix_text()


@pytest.mark.parametrize("cut", range(3))
def test_a_file_cut_between_two_rows_is_told_by_its_neighbours(tmp_path, cut):
    for number in range(3):
        saved(tmp_path, matrix_text(), f"led_{number}.csv")
    assert warnings_of(tmp_path) == ""
    saved(tmp_path, "".join(matrix_text().splitlines(True)[:-1]), f"led_{cut}.csv")
    assert f"led_{cut}.csv: covers only H -10° to 20°, V -1.5° to 0.57°" in warnings_of(tmp_path)


def lamp_with_modes(folder, modes, weights):
    folder.mkdir()
    saved(folder, matrix_text(), "led.csv")
    saved(folder, f"source,{modes}\nled,{weights}\n", "modes.csv")
    return folder


def test_a_source_that_joins_a_lamp_with_modes_is_said_to_stay_dark(tmp_path):
    lidpack("pack", lamp_with_modes(tmp_path / "main", "low", "1"), "-o", tmp_path / "main.lid")
    said = lidpack(
        "pack", tmp_path / "main.lid", saved(tmp_path, matrix_text(), "drl.csv"),
        "-o", tmp_path / "all.lid",
    ).stderr
    assert 'drl.csv: stays dark in the mode "low"' in said


def test_two_lamps_take_the_same_mode_whatever_the_order_of_their_tables(tmp_path):
    left, right = (
        lamp_with_modes(tmp_path / "left", "low,high", "0.25,1"),
        lamp_with_modes(tmp_path / "right", "high,low", "1,0.25"),
    )
    lidpack("diff", left, right, "--tolerance", 0)
    [seen] = pick(left, [(160, 90)], right, "--scene", "wall", "--view", "wall")
    assert seen["lux"] == pytest.approx(
        closed_form_lux(
            seen["position"], (-1, 0, 0), shape=lambda h, v: 0.25 * slope(h, v) * (np.abs(h) < 10)
        ),
        rel=0.02,
    )
    assert (
        'has no mode "low"'
        in lidpack("reach", left, lamp_with_modes(tmp_path / "other", "dipped", "1")).stderr
    )


def stack_in(path, angle_unit="deg", **options):
    with h5py.File(path, "w", **options) as lab:
        lab["I"], lab["h"], lab["v"] = [[slope(h, v) for h in H] for v in V], H, V
        lab["h"].attrs["units"] = angle_unit
    return path, "--dataset", "I", "--h-dataset", "h", "--v-dataset", "v"


@pytest.mark.parametrize("size", [512, 2048])
def test_hdf5_is_found_behind_a_user_block_as_matlab_writes_one(tmp_path, size):
    expect_slope(*stack_in(tmp_path / "lab.mat", userblock_size=size))


def test_hdf5_angles_in_milliradians_are_refused(tmp_path):
    assert (
        "mrad, not degrees"
        in lidpack("info", *stack_in(tmp_path / "lab.h5", "mrad"), status=2).stderr
    )


@pytest.mark.parametrize(
    "names, options, warns",
    [
        (("low_beam", "high_beam"), (), True),
        (("low_beam", "high_beam"), ("--source", "low_beam"), False),
        (("main", "spread"), (), False),
    ],
)
def test_a_check_warns_where_a_low_and_a_high_beam_are_added_up(tmp_path, names, options, warns):
    for name in names:
        saved(tmp_path, matrix_text(), f"{name}.csv")
    said = lidpack("check", tmp_path, "--rules", "r112-b-low", *options, status=1).stderr
    assert (
        ('"high_beam" is on too' in said and "--source low_beam" in said)
        if warns
        else "the limits are for" not in said
    )
