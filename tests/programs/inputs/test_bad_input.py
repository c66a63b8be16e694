"""Bad input ends with status 2 and "file:line: cause"."""

import gzip

import pytest
from reading import expect_refusal, list_text, matrix_text, saved
from support import ROOT, lidpack, steps, write_matrix

IES = (ROOT / "tests/fixtures/ies/type_a.ies").read_text()
LDT = (ROOT / "tests/fixtures/ldt/all_planes.ldt").read_text()


def with_line(text, number, line):
    lines = text.split("\n")
    lines[number - 1] = line
    return "\n".join(lines)


CASES = {
    "empty": ("", 1, "empty"),
    "old workbook": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), 1, "save the sheet as CSV"),
    "gzip": (gzip.compress(b"V\\H"), 1, "unpack it first"),
    "binary": (b"V\\H,0,1\n0,\0\0,2\n", 2, "binary data"),
    "utf-16 cut": (matrix_text().encode("utf-16")[:-1], 5, "cut short"),
    "matrix cut": ("V\\H,0,1,2\n0,1,2,3\n1,4,5,6\n2,7", 4, "cut short"),
    "matrix cut after a signed angle": ("V\\H,0,1,2\n0°,1,2,3\n+1°,4,5,6\n+2°,7", 4, "cut short"),
    "list cut": (list_text().rsplit("\n", 2)[0], 20, "cut short"),
    "short row": (with_line(matrix_text(), 3, "0,1,2"), 3, "ragged"),
    "long row": (with_line(list_text(), 3, "0,1,2,3"), 3, "ragged"),
    "word": (matrix_text().replace(",2000,", ",over,"), 3, '"over" in column 4 is not a number'),
    "words in the first row": (with_line(list_text(), 2, "(10),(1.5),7"), 2, '"(10)" in column 1'),
    "infinity": (matrix_text().replace(",2000,", ",inf,"), 3, '"inf" in column 4 is not a number'),
    "overflow": (matrix_text().replace(",2000,", ",1e999,"), 3, "not a number"),
    "spreadsheet error": (with_line(matrix_text(), 3, "#REF!,1,2,3,4,5"), 3, '"#REF!"'),
    "repeated H": ("V\\H,0,1,1\n0,1,2,3\n1,4,5,6\n", 1, "H = 1° is repeated"),
    "repeated V": ("V\\H,0,1\n0,1,2\n1,4,5\n0,1,2\n", 4, "V = 0° is repeated"),
    "repeated direction": (list_text() + "0,0,5\n", 22, "repeated from line 9"),
    "second table": (matrix_text() + matrix_text(), 6, "is not an angle"),
    "mixed marks": ("V\\H;0;1\n0;1.5;2\n1;4,5;5\n", 3, "mixes decimal points"),
    "places on a wall": (matrix_text("y\\x [m]"), 1, "does not mean H and V in degrees"),
    "polar matrix": (matrix_text("θ\\φ"), 1, "does not mean H and V in degrees"),
    "radians": (list_text("H [rad],V [rad],cd"), 1, "not in degrees"),
    "too bright": (matrix_text().replace(",2000,", ",2e9,"), 3, "past the limit"),
    "ies cut in its header": (IES[:30], 2, "cut short"),
    "ies cut": (IES[:-4], 11, "cut short"),
    "ies word": (with_line(IES, 10, "40 x 60"), 10, '"x"'),
    "ies infinity": (with_line(IES, 10, "40 inf 60"), 10, '"inf"'),
    "ies repeated angle": (with_line(IES, 8, "0 0 10"), 8, "is repeated"),
    "ies type": (with_line(IES, 5, "1 -1 2 3 3 4 2 0 0 0"), 5, "photometric type"),
    "ies two billion angles": (
        with_line(IES, 5, "1 -1 2 2000000000 3 3 2 0 0 0"),
        5,
        "limit of 65536",
    ),
    "ldt cut": (LDT[:-3], 60, "cut short"),
    "ldt word": (with_line(LDT, 55, "x"), 55, '"x"'),
    "ldt repeated angle": (with_line(LDT, 44, "0"), 44, "is repeated"),
    "ldt symmetry": (with_line(LDT, 3, "5"), 3, "symmetry"),
    "ldt two billion angles": (with_line(LDT, 4, "2000000000"), 4, "limit of 65536"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_bad_file_is_refused_at_its_line(tmp_path, name):
    content, line, cause = CASES[name]
    expect_refusal(saved(tmp_path, content), line, cause)


def test_too_many_values_are_refused_before_they_are_read(tmp_path):
    angles = " ".join(f"{i / 100}" for i in range(6000))
    text = f"TILT=NONE\n1 -1 1 6000 6000 3 2 0 0 0 1 1 0\n{angles}\n{angles}\n"
    expect_refusal(saved(tmp_path, text), 4, "36000000 values are past the limit")


def test_too_many_angles_in_a_matrix_are_refused(tmp_path):
    path = write_matrix(tmp_path / "a.csv", steps(0, 65.536, 0.001), [0, 1], lambda h, v: 1)
    expect_refusal(path, 1, "65536")


def test_too_many_modes_are_refused(tmp_path):
    modes = saved(
        tmp_path,
        "source" + "".join(f",m{i}" for i in range(1025)) + "\nlamp" + ",1" * 1025,
        "m.csv",
    )
    expect_refusal(
        modes, 1, "at most 1024 modes", "--modes", modes, lamp=saved(tmp_path, matrix_text())
    )


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with open(tmp_path / "sparse.csv", "wb") as file:
        file.truncate(3 << 30)
    assert "limit of 2 GiB" in lidpack("info", tmp_path / "sparse.csv", status=2).stderr


def test_a_broken_file_in_a_folder_is_never_skipped(tmp_path):
    saved(tmp_path, matrix_text(), "led_1.csv")
    expect_refusal(saved(tmp_path, "Title only\n", "led_2.csv"), 1, "no table", lamp=tmp_path)


@pytest.mark.parametrize(
    "options, right_one", [(["--flip-x"], "--flip-h"), (["--c-axis", "down"], "nadir")]
)
def test_a_mistyped_option_lists_the_right_ones(tmp_path, options, right_one):
    assert right_one in lidpack("info", saved(tmp_path, matrix_text()), *options, status=2).stderr
