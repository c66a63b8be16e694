"""What a heading, a note or an attribute says about the numbers is obeyed, or else reported."""

import h5py
import numpy as np
import pytest
from reading import (
    H, V, expect_refusal, expect_slope, list_text, matrix_text, saved, slope, warnings_of,
)
from support import lidpack, probe, report


@pytest.mark.parametrize(
    "header",
    [
        "HorizontalAngle,VerticalAngle,LuminousIntensity",
        "Horizontalwinkel [°],Vertikalwinkel [°],Lichtstärke",
        "Angle horizontal,Angle vertical,Intensité lumineuse",
        "Ángulo horizontal,Ángulo vertical,Intensidad",
        "Горизонтальный угол,Вертикальный угол,Сила света [кд]",
        "水平角度,垂直角度,光度",
        "H,V,Low beam",
    ],
)
def test_headings_are_understood_in_other_languages(tmp_path, header):
    path = saved(tmp_path, list_text(header))
    expect_slope(path)
    assert warnings_of(path) == ""


@pytest.mark.parametrize(
    "name",
    ["BELEUCHTUNGSSTÄRKE", "Éclairement", "Illuminamento", "Освещённость", "照度", "MeasuredLux"],
)
def test_lux_under_any_name_needs_a_distance(tmp_path, name):
    for text in list_text(f"H,V,{name}"), matrix_text(f"V\\H {name}"):
        expect_refusal(saved(tmp_path, text), 1, "--distance")
        expect_slope(saved(tmp_path, "Messabstand: 3 m\n" + text), factor=9)


@pytest.mark.parametrize(
    "above, factor",
    [
        ("Multiplier,4", 4),
        ("# Scale factor = 0.25", 0.25),
        ("Faktor: 2,5", 2.5),
        ("Multiply values by 4", 4),
        ("Lamp,7,Multiplier,4", 4),
        ("Werte in Lux bei 3 m", 9),
        ("Unité: lux\nDistance: 3 m", 9),
        ("Messgröße: Beleuchtungsstärke\nEntfernung: 3 m", 9),
        ("Unit: relative\nMultiplier: 4", 4),
    ],
)
def test_a_stated_factor_or_quantity_is_obeyed(tmp_path, above, factor):
    expect_slope(saved(tmp_path, f"{above}\n{matrix_text()}"), factor=factor)


def test_scale_replaces_a_stated_factor_and_settles_two(tmp_path):
    expect_slope(saved(tmp_path, "Multiplier,4\n" + matrix_text()), "--scale", 4, factor=4)
    expect_refusal(saved(tmp_path, "Multiplier,4\nFactor,5\n" + matrix_text()), 2, "--scale")


@pytest.mark.parametrize(
    "name", ["Rel. intensity", "I_norm", "I/Imax", "Intensité relative", "normierte Lichtstärke"]
)
def test_relative_values_need_a_scale(tmp_path, name):
    path = saved(tmp_path, list_text(f"H,V,{name}"))
    expect_refusal(path, 1, "relative")
    expect_slope(path, "--scale", 3, factor=3)


@pytest.mark.parametrize(
    "text, option",
    [
        ("Calibration factor: 1.07\n" + matrix_text(), "--scale"),
        ("Values x 100\n" + matrix_text(), "--scale"),
        ("Normalised to the peak\n" + matrix_text(), "--scale"),
        ("Values in % of the peak\n" + matrix_text(), "--scale"),
        ("Values per 1000 lm\n" + matrix_text(), "--scale"),
        ("Luminance\n" + matrix_text(), "--scale"),
        (matrix_text("V\\H x10"), "--scale"),
        (matrix_text("V\\H (type B)"), "--csv-geometry"),
        (list_text("H,V,E25"), "--unit"),
        ("Type B\n" + matrix_text(), "--csv-geometry"),
        ("Converted from type C photometry\n" + matrix_text(), "--csv-geometry"),
        ("H positive to the left\n" + matrix_text(), "--flip-h"),
        ("Unit: hefner\n" + matrix_text(), "--unit"),
        (list_text("H,V,Goleuni"), "--unit"),
        (list_text("H,V,I [hefner]"), "--unit"),
        (list_text("H [0.1 deg],V,I"), "plain degrees"),
    ],
)
def test_what_is_not_plain_is_reported_and_changes_nothing(tmp_path, text, option):
    expect_slope(saved(tmp_path, text))
    assert option in warnings_of(saved(tmp_path, text))


@pytest.mark.parametrize(
    "above",
    [
        "Power factor: 0.95", "Relative humidity: 45 %", "Multiplier: 1", "R112 class B",
        "Lamp type: B", "Gamma: 2.2", "Grid: 181 x 101", "Exported from DIALux",
        "Goniometer type: A", "Regulation,R112,R149", "Right is positive, left is negative",
        "IESNA LM-79 report", "TILT=NONE", "IESNA:LM-63-2002\nTILT=NONE",
    ],
)
def test_notes_about_other_things_bring_no_warning(tmp_path, above):
    path = saved(tmp_path, f"{above}\n{matrix_text()}")
    expect_slope(path)
    assert warnings_of(path) == ""


@pytest.mark.parametrize(
    "above",
    ["Goniometer: B", "Goniometertyp,B", "Type B photometry", "B-Ebenen", "Photometric type: 2"],
)
def test_a_stated_type_b_is_obeyed_unless_the_user_says_otherwise(tmp_path, above):
    path = saved(tmp_path, f"{above}\nV\\H,0,50\n0,1000,1500\n20,3000,3500\n")
    h_b = np.degrees(np.arcsin(np.cos(np.radians(10)) * np.sin(np.radians(30))))
    v_b = np.degrees(np.arctan(np.tan(np.radians(10)) / np.cos(np.radians(30))))
    assert probe(path, [(30, 10)]) == pytest.approx([1000 + 10 * h_b + 100 * v_b])
    assert probe(path, [(30, 10)], "--csv-geometry", "a") == pytest.approx([2300])


@pytest.mark.parametrize(
    "text",
    [
        "theta,0,90\n0,5,6\n45,7,8\n",
        "phi,theta,cd\n0,0,5\n0,45,6\n90,0,5\n90,45,7\n",
        "V\\H,0,90,180,270\n0,5,6,7,8\n45,7,8,9,9\n",
        "Angle,0,90,180,270\n0,5,6,7,8\n45,7,8,9,9\n",
    ],
)
def test_a_table_that_only_looks_like_c_planes_is_refused_as_such(tmp_path, text):
    expect_refusal(saved(tmp_path, text), 1, "C planes and gamma")


@pytest.mark.parametrize(
    "header, tail",
    [
        ("H,V,Mean,Min,Max", ",1,9"),
        ("H,V,Valovoima,Värilämpötila [K]", ",5000"),
        ("H,V,led,CCT", ",5000"),
        ("H,V,I [cd],I max [cd],Std dev", ",9,1"),
        ("H,V,Goleuni [cd],Lliw", ",5000"),
        ("H,V,led,Temp1,u',v'", ",25,0.2,0.4"),
        ("H,V,led,x,y", ",0.3,0.3"),
        ("H,V,I [cd],I [%]", ",50"),
    ],
)
def test_only_columns_of_light_are_added_up(tmp_path, header, tail):
    path = saved(tmp_path, list_text(header, tail))
    expect_slope(path)
    assert "passed over" in warnings_of(path)


@pytest.mark.parametrize(
    "names, is_doubted",
    [
        ("L1,R1", False),
        ("low,high", False),
        ("zone a,zone b", False),
        ("Goleuni,Lliw", True),
        ("Run 1,Run 2", True),
        ("led,T1", True),
        ("low mean,high mean", False),
    ],
)
def test_sources_that_are_not_alike_bring_a_warning(tmp_path, names, is_doubted):
    path = saved(tmp_path, list_text(f"H,V,{names}", ",7"))
    assert probe(path, [(0, 0)]) == [slope(0, 0) + 7]
    assert ("added up as sources" in warnings_of(path)) == is_doubted


def test_row_numbers_do_not_pass_as_degrees(tmp_path):
    from_one = saved(tmp_path, ",1,2,3\n1,5,6,7\n2,8,9,4\n")
    expect_refusal(from_one, 1, "numbered")
    assert probe(from_one, [(2, 2)], "--across", "h") == [9]
    expect_refusal(saved(tmp_path, "Row,-5,0,5\n1,5,6,7\n2,8,9,4\n"), 1, "numbered")
    assert "pixels" in warnings_of(saved(tmp_path, ",0,1,2\n0,5,6,7\n1,8,9,4\n"))
    assert "pixels" in warnings_of(saved(tmp_path, "x,y,value\n0,0,5\n1,0,6\n0,1,7\n1,1,8\n"))


@pytest.mark.parametrize(
    "text, program",
    [
        ("2\n0 1\n1\n9\n-5 5 -2 2\n2 3\n1 2\n3 4\n5 6\n", "Speos"),
        ("# Receiver 1\nSPHEREMESH: 2 2 0 0 360 90\n1 2\n3 4\n", "LightTools"),
        ("Detector Viewer Listing\n\n\t1\t2\n1\t5\t6\n2\t7\t8\n".encode("utf-16"), "Zemax"),
    ],
)
def test_the_export_of_a_design_program_is_refused_by_name(tmp_path, text, program):
    said = lidpack("info", saved(tmp_path, text, "beam.txt"), status=2).stderr
    assert program in said and "as IES" in said


SLOPE = np.array([[slope(h, v) for h in H] for v in V])


def stack(tmp_path, values, h=H, h_attributes=None, **attributes):
    with h5py.File(tmp_path / "lab.h5", "w") as lab:
        lab["I"], lab["h"], lab["v"] = values, h, V
        lab["I"].attrs.update(attributes)
        lab["h"].attrs.update(h_attributes or {})
    return tmp_path / "lab.h5", "--dataset", "I", "--h-dataset", "h", "--v-dataset", "v"


def test_hdf5_values_and_angles_are_unpacked(tmp_path):
    packed = np.round((SLOPE - 2000) * 1e4).astype("i4")
    hundredths = np.round(np.array(H) * 100).astype("i2")
    expect_slope(
        *stack(
            tmp_path, packed, hundredths, {"scale_factor": np.float32(0.01)}, scale_factor=1e-4,
            add_offset=2000,
        )
    )


@pytest.mark.parametrize(
    "attributes, factor",
    [({"Units": "kcd"}, 1000), ({"UNIT": "lx", "distance": 3.0}, 9), ({"Multiplier": 4}, 4)],
)
def test_hdf5_attributes_count_as_notes(tmp_path, attributes, factor):
    expect_slope(*stack(tmp_path, SLOPE, **attributes), factor=factor)


@pytest.mark.parametrize(
    "attributes",
    [{"_FillValue": 9999.9}, {"missing_value": [-1, 9999.9]}, {"valid_range": [0, 9000]}],
)
def test_hdf5_fill_values_are_holes(tmp_path, attributes):
    values = SLOPE.astype("f4")
    values[1, 2] = 9999.9
    lab = stack(tmp_path, values, **attributes)
    assert "no reading at H = 0°, V = 0°" in lidpack("info", *lab, status=2).stderr
    assert report("info", *lab, "--fill-holes")["peak_cd"] == pytest.approx(SLOPE.max())


def test_hdf5_attributes_that_cannot_be_obeyed_are_refused(tmp_path):
    assert (
        "scale_factor"
        in lidpack("info", *stack(tmp_path, SLOPE, scale_factor="large"), status=2).stderr
    )
    assert (
        "not degrees"
        in lidpack("info", *stack(tmp_path, SLOPE, H, {"Units": "rad"}), status=2).stderr
    )
