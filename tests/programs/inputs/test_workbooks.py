"""Excel workbooks, as openpyxl and LibreOffice write them."""

import datetime
import re

import pytest
from photometric_files import zipped
from reading import NODES, expect_slope, metadata_of, saved, slope, warnings_of
from support import ROOT, lidpack, probe, report
from workbooks import matrix, rewritten, workbook

LIBREOFFICE = ROOT / "tests/fixtures/xlsx/libreoffice.xlsx"


def names_of(path, *options):
    return report("info", path, *options)["source_names"]


def refusal(path, *options):
    return lidpack("info", path, *options, status=2).stderr


LAYOUTS = {
    "matrix": matrix(),
    "blank corner": matrix(corner=None),
    "gaps": [
        [],
        ['Low beam; "synthetic"\nsample'],
        [],
        *([None, None, *row] for row in matrix()[:3]),
        [],
        *([None, None, *row] for row in matrix()[3:]),
    ],
    "list": [["H", "V", "cd"], *([h, v, slope(h, v)] for h, v in NODES)],
    "list away from A1": [
        [],
        [None, "H", "V", "I\n[cd]"],
        *([None, h, v, slope(h, v)] for h, v in NODES),
    ],
    "numbers as text": [[str(cell).replace(".", ",") for cell in row] for row in matrix()],
    "lux": [["Unit", "lx"], ["Distance", "10 m"], *matrix(0.01)],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sheet_is_read_as_a_csv_file_would_be(tmp_path, layout):
    path = workbook(tmp_path, {"Sheet1": LAYOUTS[layout], "Sheet2": []})
    expect_slope(path)
    assert names_of(path) == ["lamp"] and warnings_of(path) == ""


def test_a_sheet_may_hold_c_planes(tmp_path):
    path = workbook(
        tmp_path, {"a": [["Gamma", "C0", "C90", "C180", "C270"], [0, 9, 9, 9, 9], [30, 5, 4, 3, 2]]}
    )
    assert probe(path, [(-90, -60), (90, -60)]) == pytest.approx([4, 2])


def test_libreoffices_workbook_has_formulas_merged_titles_and_percentages():
    assert names_of(LIBREOFFICE) == ["inner", "outer"]
    expect_slope(LIBREOFFICE, "--mode", "low", factor=1 + 0.25 * 2)
    expect_slope(LIBREOFFICE, "--mode", "high", factor=3)
    expect_slope(LIBREOFFICE, "--sheet", "outer", factor=2)
    assert ("Date", "2026-03-05") in metadata_of(LIBREOFFICE)


@pytest.mark.parametrize(
    "label, transposed", [("Vertical angle", False), ("Horizontal angle", True)]
)
def test_an_angles_name_may_be_merged_down_the_side(tmp_path, label, transposed):
    rows = matrix(corner=None)
    rows = [
        [label if i == 1 else None, *row]
        for i, row in enumerate(zip(*rows) if transposed else rows)
    ]
    expect_slope(
        workbook(tmp_path, {"a": rows}, lambda book: book["a"].merge_cells(f"A2:A{len(rows)}"))
    )


def test_a_stored_number_is_never_thousands_and_loses_its_noise(tmp_path):
    path = workbook(
        tmp_path, {"a": [["V\\H", -2, 19.99999999999], [0, 1.234, 2.345], [2, 1.234, 2.345]]}
    )
    assert probe(
        rewritten(path, lambda xml: xml.replace("19.99999999999", "19.999999999999996")),
        [(-2, 0), (20, 0)],
    ) == pytest.approx([1.234, 2.345])


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(
            r'<c r="A1".*?</c>',
            r'<c t="inlineStr"><is><r><t>V</t></r><r><t>\\H_x000D_</t></r><rPh><t>lux</t></rPh>'
            r'</is></c>',
            xml,
        ),
        lambda xml: xml.replace("<v>2000</v>", "<f>1000*2</f><v>2E+3</v>").replace(
            "</row>", '<c r="XFD1" s="0"/></row>'
        ),
    ],
    ids=["no references", "prefixes", "inline rich text", "formula and styled blanks"],
)
def test_other_programs_spellings_are_read(tmp_path, change):
    path = rewritten(workbook(tmp_path, {"a": matrix()}), change)
    expect_slope(path)
    assert warnings_of(path) == ""


def test_sheets_are_sources_and_the_modes_sheet_weighs_them(tmp_path):
    modes = [["source", "low", "high"], ["a", 1, 1], ["b", 0.125, 1]]
    path = workbook(
        tmp_path, {"Cover": [["Values in lux"]], "Modes": modes, "a": matrix(), "b": matrix(8)}
    )
    assert names_of(path) == ["a", "b"]
    assert re.search(
        r"lamp.xlsx\[Cover\]: skipped.*unit that it names is not applied", warnings_of(path)
    )
    expect_slope(path, "--mode", "low", factor=2)
    expect_slope(path, "--sheet", "B", factor=8)
    expect_slope(path, "--modes", saved(tmp_path, "source,dim\na,0.5\nb,0\n", "m.csv"), factor=0.5)
    assert 'the workbook has "Cover", "Modes", "a", "b"' in refusal(path, "--sheet", "c")
    assert ("correction", "--sheet b") in metadata_of(path, "--sheet", "b")


@pytest.mark.parametrize("source", ["a", "lamp"])
def test_modes_may_call_a_lone_source_by_its_sheet_or_its_file(tmp_path, source):
    expect_slope(
        workbook(tmp_path, {"a": matrix(), "modes": [["source", "dim"], [source, 0.5]]}), factor=0.5
    )


def test_a_folder_takes_workbooks_as_sources_and_as_modes(tmp_path):
    for name, factor in ("a", 1), ("b", 10):
        workbook(tmp_path, {"Data": matrix(factor)}, name=f"{name}.xlsx")
    workbook(tmp_path, {"Sheet1": [["source", "low"], ["a", 1], ["b", 0.5]]}, name="modes.xlsx")
    saved(tmp_path, zipped({"word/document.xml": "<document/>"}), "report.docx")
    expect_slope(tmp_path, factor=6)


def test_a_hidden_sheet_is_read_only_when_asked_for(tmp_path):
    path = workbook(
        tmp_path,
        {"a": matrix(), "raw": matrix(5)},
        lambda book: setattr(book["raw"], "sheet_state", "hidden"),
    )
    expect_slope(path)
    expect_slope(path, "--sheet", "raw", factor=5)
    assert 'hidden sheet "raw"' in warnings_of(path)


@pytest.mark.parametrize(
    "cell, value, cause",
    [
        ("C5", "dim", '"dim" in column 3 is not a number'),
        ("C5", "#DIV/0!", '"#DIV/0!" in column 3'),
        ("C5", True, '"TRUE" in column 3'),
        ("C5", datetime.date(2026, 5, 1), '"2026-05-01" in column 3'),
        ("C5", "=B5*2", "the formula in C5 has no stored value"),
        ("F5", None, "no reading at H = 20°, V = 0°"),
    ],
)
def test_a_bad_cell_is_refused_with_its_sheet_and_row(tmp_path, cell, value, cause):
    path = workbook(
        tmp_path,
        {"low": [["Title"], [], *matrix()]},
        lambda book: book["low"].__setitem__(cell, value),
    )
    assert f"lamp.xlsx[low]:5: {cause}" in refusal(path)


@pytest.mark.parametrize(
    "change, cause",
    [
        (lambda xml: xml[:-40], "sheet1.xml]:1: the file is cut short"),
        (lambda xml: '<!DOCTYPE worksheet [<!ENTITY a "1">]>' + xml, "entities"),
        (lambda xml: xml.replace('r="B2"', 'r="ZZZZ2"'), "[a]:2: the sheet is damaged"),
        (
            lambda xml: xml.replace('<row r="3"', '<row r="99999999999"'),
            "[a]:2: the sheet is damaged",
        ),
        (
            lambda xml: re.sub(r'<c r="A1".*?</c>', '<c r="A1" t="s"><v>7</v></c>', xml),
            "the shared string of A1 is missing",
        ),
        (
            lambda xml: xml.replace(
                "</sheetData>", '<row><c r="XFD1"><v>1</v></c></row>' * 3000 + "</sheetData>"
            ),
            "past the limit",
        ),
        (lambda xml: xml + " " * (50 << 20), "swells to 50 MiB"),
    ],
    ids=["cut", "entity", "column", "row", "string", "cells", "swollen"],
)
def test_a_damaged_or_swollen_sheet_is_refused(tmp_path, change, cause):
    assert cause in refusal(rewritten(workbook(tmp_path, {"a": matrix()}), change))


def test_other_archives_and_workbooks_with_no_table_are_refused(tmp_path):
    assert "save it as .xlsx" in refusal(
        saved(tmp_path, zipped({"content.xml": "<a/>"}), "lamp.ods")
    )
    assert "no table of intensities" in refusal(workbook(tmp_path, {"a": [["Hello"]], "b": []}))
