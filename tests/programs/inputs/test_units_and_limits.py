"""Units in cells and number formats, columns of limits, and what else a workbook may hold."""

import numpy as np
import pytest
from photometric_files import gldf_members, zipped
from reading import NODES, expect_slope, list_text, matrix_text, saved, slope, warnings_of
from support import lidpack, probe, report
from workbooks import matrix, rewritten, workbook


def refusal(*arguments):
    return lidpack("info", *arguments, status=2).stderr


@pytest.mark.parametrize(
    "names", ["Nominal [cd],Min [cd],Max [cd]", "Soll,Imin,Imax", "Target [cd],Lower,Upper"]
)
def test_a_limit_is_never_the_measurement(tmp_path, names):
    path = saved(tmp_path, list_text(f"H,V,{names}", ",50,7000"))
    assert "--columns" in refusal(path)
    expect_slope(path, "--columns", "H,V,cd,,")


def test_a_lone_maximum_is_no_measurement(tmp_path):
    assert "--columns" in refusal(saved(tmp_path, list_text("H,V,Max [cd]")))


@pytest.mark.parametrize("limits", ["LSL [cd],USL [cd]", "Lower [cd],Upper [cd]"])
def test_limits_are_not_added_to_the_measurement(tmp_path, limits):
    expect_slope(saved(tmp_path, list_text(f"H,V,Measured [cd],{limits}", ",50,7000")))


def test_a_sheet_of_limits_is_no_source(tmp_path):
    path = workbook(tmp_path, {"low": matrix(), "Max": matrix(9)})
    expect_slope(path)
    assert 'skipped the sheet "Max"' in warnings_of(path)


def formatted(folder, rows, cells, code):
    def change(book):
        for row in book["a"][cells]:
            for cell in row:
                cell.number_format = code

    return workbook(folder, {"a": rows}, change)


@pytest.mark.parametrize("code", ['0.0" lx"', r"0.0\ \l\x", '#,##0" Lux";-0', 'General" [lx]"'])
def test_a_number_format_may_say_lux(tmp_path, code):
    path = formatted(tmp_path, matrix(), "B2:F5", code)
    assert "--distance" in refusal(path)
    expect_slope(path, "--distance", 10, factor=100)


@pytest.mark.parametrize(
    "code, factor", [('0" kcd"', 1000), ('0.0," kcd"', 1), ('0.0"R";0.0"L"', 1), ("0.0E+00", 1)]
)
def test_a_lists_column_takes_the_unit_of_its_format(tmp_path, code, factor):
    rows = [["H", "V", "value"], *([h, v, slope(h, v)] for h, v in NODES)]
    expect_slope(formatted(tmp_path, rows, "C2:C21", code), factor=factor)


@pytest.mark.parametrize(
    "corner, cells, code, cause",
    [
        ("V\\H", "B2:F5", '0" mV"', "unit is unclear"),
        ("V\\H [cd]", "B2:F5", '0" lx"', "are in [lx]"),
    ],
)
def test_a_format_in_another_unit_is_refused(tmp_path, corner, cells, code, cause):
    assert cause in refusal(formatted(tmp_path, matrix(corner=corner), cells, code))


def test_cells_of_a_csv_file_may_carry_one_unit(tmp_path):
    text = list_text("H,V,I", " kcd")
    expect_slope(saved(tmp_path, text), factor=1000)
    mixed = saved(tmp_path, text.replace("kcd", "cd", 1))
    assert "lamp.csv:3: the cell in column 3 is in [kcd]" in refusal(mixed)


def test_a_stored_zero_is_a_result_only_in_a_calculated_workbook(tmp_path):
    path = workbook(tmp_path, {"a": matrix()})
    rewritten(path, lambda xml: xml.replace("<v>2000</v>", "<f>B2*0</f><v>0</v>"))
    assert "the formula in D3 has no stored value" in refusal(path)
    rewritten(path, lambda xml: xml.replace('fullCalcOnLoad="1"', ""), "xl/workbook.xml")
    assert probe(path, [(0, 0)]).tolist() == [0]


@pytest.mark.parametrize(
    "escaped, name",
    [("a_x0012_b", "a b"), ("_x0041__x00e4__x5149_", "Aä光"), ("a_x005F_x0041_", "a_x0041_"),
     ("_xD83D__xDCA1_", "\U0001f4a1")],
)
def test_escapes_are_decoded_alike_in_cells_and_names_of_sheets(tmp_path, escaped, name):
    modes = [["source", "low"], [escaped, 1], ["z", 0]]
    path = workbook(tmp_path, {escaped: matrix(), "z": matrix(), "modes": modes})
    assert report("info", path)["source_names"] == [name, "z"]
    expect_slope(path, "--mode", "low")


@pytest.mark.parametrize("sheet, name", [("colours", "low"), ("Colors", "lamp"), ("colours", "*")])
def test_a_sheet_of_colours_counts_as_the_csv_table_does(tmp_path, sheet, name):
    path = workbook(tmp_path, {"low": matrix(), sheet: [["source", "x", "y"], [name, 0.33, 0.34]]})
    (point,) = report("probe", path, "--at", "0,0")
    assert (point["x"], point["y"]) == pytest.approx((0.33, 0.34), abs=1e-4)


def test_weights_may_be_a_sheet(tmp_path):
    table = workbook(tmp_path, {"Sheet1": [["source", "weight"], ["lamp", 0.5]], "Sheet2": []})
    expect_slope(saved(tmp_path, matrix_text()), "--weights", table, factor=0.5)


@pytest.mark.parametrize("heading, warns", [("weight", True), ("Gewicht", True), ("low", False)])
def test_a_table_of_weights_given_as_modes_brings_a_warning(tmp_path, heading, warns):
    modes = saved(tmp_path, f"source,{heading}\nlamp,1\n", "w.csv")
    said = warnings_of(saved(tmp_path, matrix_text()), "--modes", modes)
    assert ("--weights" in said) == warns


def dim_scan(folder, cd, name):
    rows = [["V\\H", *range(-20, 20)], *([v - 10, *row] for v, row in enumerate(cd))]
    return saved(folder, "".join(",".join(map(str, row)) + "\n" for row in rows), name)


def test_noise_round_zero_is_normal_after_a_dark_scan(tmp_path):
    level = np.full((20, 40), 100.0)
    dark = dim_scan(tmp_path, level, "dark.csv")
    spike = level.copy()
    spike[3, 3], spike[9, 9] = 96.1, 150
    noisy = level + np.random.default_rng(1).normal(0, 8, level.shape)
    for cd in (spike, noisy):
        assert "negative readings" in warnings_of(dim_scan(tmp_path, cd, "a.csv"), "--dark", dark)
    for cd in (level - 30, noisy - 30):
        assert "too far below zero" in refusal(dim_scan(tmp_path, cd, "a.csv"), "--dark", dark)


def with_channels(folder, light, source=""):
    """Three even photometries of 1, 10 and 100 cd. The variant has one emitter with `light`."""
    ies = "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 5\n0 180\n0\n{0} {0}\n"
    members = gldf_members({f"{cd}.ies": ies.format(cd) for cd in (1, 10, 100)})
    members["product.xml"] = members["product.xml"].split("<Emitters>")[0] + (
        f'<LightSources><MultiChannelLightSource id="m">{source}</MultiChannelLightSource>'
        f'</LightSources><Emitters><Emitter id="e"><MultiChannelLightEmitter>{light}'
        "</MultiChannelLightEmitter></Emitter></Emitters></GeneralDefinitions><ProductDefinitions>"
        '<Variants><Variant id="v"><EmitterReference emitterId="e"/></Variant></Variants>'
        "</ProductDefinitions></Root>"
    )
    return saved(folder, zipped(members), "lamp.gldf")


def test_a_gldf_emitter_lights_all_its_channels(tmp_path):
    channel = '<Channel><PhotometryReference photometryId="p{}"/></Channel>'
    channels = f"<Channels>{channel.format(2)}{channel.format(3)}</Channels>"
    reference = '<LightSourceReference multiChannelLightSourceId="m"/>'
    for parts in ([channels], [reference, channels]):
        path = with_channels(tmp_path, *parts)
        assert probe(path, [(0, 0)], "--mode", "v") == pytest.approx([110])
    assert 'lacks light of the emitter "e"' in warnings_of(with_channels(tmp_path, reference))
