"""TM-33 as XML and as JSON, and the limits of XML. All files are synthetic."""

from functools import partial

import pytest
from photometric_files import GAMMAS, PLANES, candela, emitter, tm33_json, tm33_xml
from reading import expect_refusal, metadata_of, saved, warnings_of
from support import lidpack, probe, report

WRITERS = {
    "xml": tm33_xml,
    **{layout: partial(tm33_json, layout=layout) for layout in ("rows", "flat", "triples")},
}
both_forms = pytest.mark.parametrize("write", [tm33_xml, tm33_json])
XML = tm33_xml(emitter())


def at_gamma_30(path, planes, *options):
    return probe(path, [((180 - c) % 360 - 180, -60) for c in planes], *options)


def refusal(path, *options):
    return lidpack("info", path, *options, status=2).stderr


@pytest.mark.parametrize("form", WRITERS)
def test_every_form_gives_the_values_times_the_multiplier(tmp_path, form):
    path = saved(tmp_path, WRITERS[form](emitter(Multiplier=2.5), goniometer="IES_C"), "lamp.dat")
    assert at_gamma_30(path, PLANES) == pytest.approx([2.5 * candela(c, 30) for c in PLANES])
    assert ("Laboratory", "Synthetic & Söhne") in metadata_of(path)


@pytest.mark.parametrize(
    "content",
    [
        tm33_xml(emitter(), root="IESTM33"),
        tm33_xml(emitter(), root="ATLA_S001_A"),
        XML.replace("UTF-8", "UTF-16").encode("utf-16"),
        XML.replace("UTF-8", "windows-1252").encode("cp1252"),
        XML.replace("\n", ""),
        XML.replace("?>", "?><!-- <a> --><!DOCTYPE IESTM33-22>"),
        XML.replace("<", "<t:").replace("<t:/", "</t:").replace("<t:?", "<?"),
        XML.replace("</IntData>", "\r\n </IntData>"),
        XML.replace("IntData h=", "IntensityData horz=")
        .replace(" v=", " vert=")
        .replace("/IntData", "/IntensityData"),
    ],
    ids=range(9),
)
def test_xml_is_read_however_it_is_spelled(tmp_path, content):
    assert at_gamma_30(saved(tmp_path, content, "lamp.xml"), [90]) == pytest.approx(
        [candela(90, 30)]
    )


@both_forms
@pytest.mark.parametrize(
    "symmetry, planes, stands_for",
    [
        ("Symm _ Full", [0], [0, 0, 0, 0]),
        ("Symm_Quad", [0, 90], [0, 90, 0, 90]),
        ("Symm_Bi_0", [0, 90, 180], [0, 90, 180, 90]),
        ("Symm_Bi_90", [90, 180, 270], [180, 90, 180, 270]),
        ("", [0, 90, 180], [0, 90, 180, 90]),
        ("Symm_Quad", PLANES, PLANES),
        ("Symm_Arbitrary", PLANES, PLANES),
    ],
)
def test_a_symmetry_fills_in_the_other_planes(tmp_path, write, symmetry, planes, stands_for):
    path = saved(tmp_path, write(emitter(planes, Symm=symmetry)), "lamp.xml")
    assert at_gamma_30(path, PLANES) == pytest.approx([candela(c, 30) for c in stands_for])


def test_half_a_circle_with_no_symmetry_leaves_the_rest_dark(tmp_path):
    path = saved(tmp_path, tm33_xml(emitter([0, 90, 180], Symm="Symm_None")), "lamp.xml")
    assert at_gamma_30(path, [90, 270]) == pytest.approx([candela(90, 30), 0])


@both_forms
@pytest.mark.parametrize(
    "goniometer, option", [("CIE_A", "a"), ("IES_B", "b"), ("CUSTOM", "a or b"), (None, "a or b")]
)
def test_types_a_and_b_are_refused_until_the_user_settles_them(tmp_path, write, goniometer, option):
    path = saved(tmp_path, write(emitter([-40, 40], [-20, 20]), goniometer=goniometer), "lamp.xml")
    assert f"--csv-geometry {option} takes" in refusal(path)
    assert probe(path, [(30, 10)], "--csv-geometry", "a") == pytest.approx([candela(30, 10)])
    assert probe(path, [(30, 10)], "--csv-geometry", "b") == pytest.approx(
        [candela(29.4987, 11.5084)], rel=1e-5
    )


@both_forms
@pytest.mark.parametrize(
    "descriptions, names", [("a", ["lamp"]), ("ab", ["a", "b"]), ("aa", ["lamp_1", "lamp_2"])]
)
def test_each_emitter_is_a_source(tmp_path, write, descriptions, names):
    path = saved(
        tmp_path,
        write(
            *(emitter(description=text, Multiplier=10**i) for i, text in enumerate(descriptions))
        ),
        "lamp.xml",
    )
    assert report("info", path)["source_names"] == names
    assert at_gamma_30(path, [0]) == pytest.approx(
        [candela(0, 30) * (11 if len(names) == 2 else 1)]
    )


def test_an_emitter_with_no_intensities_does_not_shift_the_others(tmp_path):
    path = saved(
        tmp_path, tm33_xml(emitter([], [], "dark", Multiplier=7), emitter(Multiplier=2)), "lamp.xml"
    )
    assert at_gamma_30(path, [0]) == pytest.approx([2 * candela(0, 30)])
    assert "skipped an emitter" in warnings_of(path)


BAD_XML = {
    "cut short": (XML[: XML.index('<IntData h="90"')], 9, "cut short"),
    "word": (XML.replace(">690<", ">dim<"), 7, '"dim" in <IntData> is not a number'),
    "no angle": (XML.replace(' v="30"', "", 1), 7, "no attribute v"),
    "repeat": (XML.replace('h="0" v="30"', 'h="0" v="0"'), 7, "is repeated"),
    "hole": (
        XML.replace('<IntData h="0" v="30">690</IntData>', ""),
        5,
        "no reading at C = 0°, gamma = 30°",
    ),
    "lost plane": (tm33_xml(emitter(NumberHorz=5)), 5, "NumberHorz"),
    "wrong symmetry": (tm33_xml(emitter([0, 45], Symm="Symm_Quad")), 5, "do not fit Symm_Quad"),
    "unknown symmetry": (tm33_xml(emitter(Symm="Symm_Tri")), 5, "no known symmetry"),
    "no multiplier": (tm33_xml(emitter(Multiplier=0)), 5, "above zero"),
    "too bright": (XML.replace(">690<", ">1e30<"), 7, "past the limit"),
    "negative": (XML.replace(">690<", ">-690<"), 7, ""),
    "wrong end tag": (XML.replace("</Header>", "</Head>"), 3, "mismatched tag"),
    "entity": (
        XML.replace("?>", '?><!DOCTYPE IESTM33-22 [<!ENTITY a "690">]>').replace(">690<", ">&a;<"),
        1,
        "entities",
    ),
    "other file": (
        XML.replace("?>", '?><!DOCTYPE IESTM33-22 SYSTEM "lamp.dtd">'),
        1,
        "other files",
    ),
    "deep": ("<IESTM33>" + "<a>" * 200, 1, "limit of 128 levels"),
}


@pytest.mark.parametrize("name", BAD_XML)
def test_bad_xml_is_refused_with_its_line(tmp_path, name):
    text, line, cause = BAD_XML[name]
    expect_refusal(saved(tmp_path, text, "lamp.xml"), line, cause)


def test_bad_json_is_refused_with_its_line_or_its_emitter(tmp_path):
    text = tm33_json(emitter())
    expect_refusal(saved(tmp_path, text.replace('"LED"', "LED"), "lamp.json"), 4, "broken JSON")
    for broken, cause in [
        (text.replace("690,", ""), f"has 2 values for {len(GAMMAS)}"),
        (text.replace("690", "null"), "not a number"),
    ]:
        said = refusal(saved(tmp_path, broken, "lamp.json"))
        assert "lamp.json[Emitter 1]: " in said and cause in said


def test_a_folder_reads_tm33_and_skips_other_xml_and_json(tmp_path):
    for name, text in {
        "a.xml": XML,
        "b.json": tm33_json(emitter()),
        "setup.xml": "<Setup/>",
        "setup.json": '{"volts": 13.2}',
    }.items():
        saved(tmp_path, text, name)
    assert report("info", tmp_path)["source_names"] == ["a", "b"]
