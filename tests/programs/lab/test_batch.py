"""lidpack batch. The samples are planes of light, whose readings are known in closed form."""

import csv
import shutil
import subprocess

import numpy as np
import openpyxl
import pytest
from support import BUILD, lidpack, report, steps, write_matrix

H, V = steps(-20, 20, 5), steps(-5, 5, 2.5)
RULES = """production-allowance = 20 %
Axis  | point | 0,0           | 900 | 1300
Right | point | 10,0          |     | 1.3 x Axis
Left  | line  | -10,0 -5,0    | 700 |
"""


def write_sample(path, axis_cd, slope=0.02, h=H):
    path.parent.mkdir(parents=True, exist_ok=True)
    return write_matrix(path, h, V, lambda h, v: axis_cd * (1 + slope * h))


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "own.rules").write_text(RULES)
    return tmp_path / "own.rules"


@pytest.fixture
def run(tmp_path):
    for name, axis_cd in {"s1": 1000, "s2": 1100, "s10": 880}.items():
        write_sample(tmp_path / "run" / f"{name}.csv", axis_cd)
    return tmp_path / "run"


def verdicts(result):
    return {sample["name"]: sample["verdict"] for sample in result["samples"]}


def by_name(result):
    return {test["name"]: test for test in result["tests"]}


def test_the_statistics_are_numpys(tmp_path, rules):
    random = np.random.default_rng(5)
    axis_cd, slope = random.normal(1150, 110, 25), random.normal(0.025, 0.004, 25)
    for number in range(25):
        write_sample(tmp_path / "run" / f"s{number}.csv", axis_cd[number], slope[number])
    right_cd, left_cd = axis_cd * (1 + 10 * slope), axis_cd * (1 - 10 * slope)
    readings = {"Axis": axis_cd, "Right": right_cd, "Left": left_cd}
    margins = {
        "Axis": np.minimum(axis_cd / 900 - 1, 1 - axis_cd / 1300),
        "Right": 1 - right_cd / (1.3 * axis_cd),
        "Left": left_cd / 700 - 1,
    }
    room_cd = {"Axis": 1300 - axis_cd, "Right": 1.3 * axis_cd - right_cd, "Left": left_cd - 700}
    result = report("batch", tmp_path / "run", "--rules", rules, status=1)
    for name, test in by_name(result).items():
        cd, room = readings[name], room_cd[name]
        expected = cd.mean(), cd.std(ddof=1), cd.min(), cd.max(), room.mean() / 3 / room.std(ddof=1)
        found = [test[key] for key in ("mean", "sd", "least", "most", "cpk")]
        assert found == pytest.approx(expected, rel=1e-5)
        assert test["failed"] == np.sum(margins[name] < 0)
        assert test["worst_sample"] == f"s{margins[name].argmin()}"
    passed = np.sum(np.min(list(margins.values()), axis=0) >= 0)
    assert 0 < passed < 25 and (result["count"], result["passed"]) == (25, passed)
    assert result["pass_rate"] == passed / 25 and result["verdict"] == "fail"
    assert result == report("batch", tmp_path / "run", "--rules", rules, "--threads", 1, status=1)


def test_statistics_take_the_reading_that_the_tolerance_allows(run, tmp_path):
    (tmp_path / "loose.rules").write_text("point-tolerance = 1\nAxis | point | 0,0 | 500 |\n")
    test = report("batch", run, "--rules", tmp_path / "loose.rules")["tests"][0]
    assert test["mean"] == pytest.approx(1.02 * np.mean([1000, 1100, 880]))


def test_one_sample_or_no_spread_has_no_cpk(run, rules):
    alone = report("batch", run / "s1.csv", "--rules", rules)["tests"][0]
    assert (alone["mean"], alone["sd"], alone["cpk"]) == (1000, None, None)
    twice = report("batch", run / "s1.csv", run / "s1.csv", "--rules", rules)
    assert (twice["tests"][0]["sd"], twice["tests"][0]["cpk"]) == (0, None)
    assert "more than once" in twice["warnings"][0] and len(verdicts(twice)) == 2


def test_a_test_that_is_covered_in_part_gives_no_reading(run, rules):
    write_sample(run / "s10.csv", 1000, h=[-7, 0, 20])
    result = report("batch", run, "--rules", rules, status=1)
    left = by_name(result)["Left"]
    assert (left["count"], left["not_covered"], left["mean"]) == (2, 1, pytest.approx(840))
    assert result["verdict"] == "not covered" and result["passed"] == 2


def test_production_and_corrections_reach_each_sample(run, rules):
    result = report("batch", run, "--rules", rules, status=1)
    assert list(verdicts(result).items()) == [("s1", "pass"), ("s2", "pass"), ("s10", "fail")]
    assert report("batch", run, "--rules", rules, "--production")["passed"] == 3
    assert report("batch", run, "--rules", rules, "--scale", 1.1)["tests"][0]["least"] == 968
    lidpack("batch", run, "--rules", "fmvss108-ub2", "--production", status=2)


def test_each_sample_is_aimed_on_its_own(tmp_path):
    heights_deg = [-0.9, -0.2, 0.3]
    for number, height_deg in enumerate(heights_deg):
        write_matrix(
            tmp_path / f"s{number}.csv", H, steps(-4, 4, 0.05),
            lambda h, v, edge=height_deg: 10 ** (3 - np.tanh((v - edge) / 0.4)),
        )
    arguments = "batch", tmp_path, "--rules", "r112-b-low", "--only", "B50L", "--auto-aim"
    samples = report(*arguments)["samples"]
    assert [each["aim"]["v"] for each in samples] == pytest.approx([0.33, -0.37, -0.87], abs=0.01)
    assert "+0.00, -0.87" in lidpack(*arguments).stdout
    alone = report("check", tmp_path / "s1.csv", *arguments[2:])
    assert samples[1]["tests"] == alone["tests"]


def test_an_unreadable_sample_is_named_and_the_others_are_judged(run, rules, tmp_path):
    (run / "s10.csv").write_text("V\\H,0,1\n0,1,2\n1,3,oops\n")
    out = tmp_path / "out.csv"
    result = lidpack("batch", run, "--rules", rules, "-o", out, status=2)
    assert "s10.csv:3" in result.stderr and "1 of 3 samples could not be judged" in result.stderr
    assert "2 of 2 judged pass" in result.stdout and "s10,unreadable" in out.read_text()
    found = report("batch", run, "--rules", rules, status=2)
    assert verdicts(found) == {"s1": "pass", "s2": "pass", "s10": "unreadable"}
    assert found["verdict"] != "pass" and found["tests"][0]["mean"] == 1050
    refused = lidpack("batch", run, "--rules", rules, "-o", run / "s10.csv", status=2)
    assert "one of the inputs" in refused.stderr


def test_a_warning_names_its_sample(run):
    result = lidpack("batch", run, "--rules", "r112-b-low", "--auto-aim", status=1)
    for name in "s1", "s2", "s10":
        assert f"{run / name}.csv: there is no cut-off to aim by" in result.stderr
    assert result.stdout.count("there is no cut-off to aim by") == 1


def test_equal_names_stay_distinct(tmp_path, rules):
    names = "a/mon/s.csv", "b/mon/s.csv", "tue/s.csv", "tue/t.csv", "tue/t.txt", "tue/u.csv"
    paths = [write_sample(tmp_path / name, 1000) for name in names]
    expected = ["a/mon/s.csv", "b/mon/s.csv", "tue/s.csv", "t.csv", "t.txt", "u"]
    assert list(verdicts(report("batch", *paths, "--rules", rules))) == expected


def test_side_files_are_no_samples(run, rules):
    write_sample(run / "dark.csv", 10)
    (run / "notes.txt").write_text("Measured on Monday.\n")
    shutil.copy(rules, run)
    result = report("batch", run, "--rules", run / rules.name, "--dark", run / "dark.csv", status=1)
    assert list(verdicts(result)) == ["s1", "s2", "s10"] and result["tests"][0]["most"] == 1090
    assert len(result["warnings"]) == 1 and "notes.txt: skipped" in result["warnings"][0]


def test_an_empty_file_among_samples_of_its_ending_is_unreadable(tmp_path, rules):
    write_sample(tmp_path / "run/s1.txt", 1000)
    (tmp_path / "run/s2.txt").write_text("")
    result = report("batch", tmp_path / "run", "--rules", rules, status=2)
    assert verdicts(result) == {"s1": "pass", "s2": "unreadable"}


def write_lamp_of_sources(folder):
    """Four strips of 1,000 cd side by side."""
    folder.mkdir(parents=True)
    for number in range(4):
        write_matrix(
            folder / f"led_{number}.csv", steps(-20, 19, 1), V,
            lambda h, v, strip=number: 1000 * ((h + 20) // 10 == strip),
        )
    return folder


def test_files_containers_and_folders_mix_and_take_the_mode(tmp_path, rules):
    lamp = write_lamp_of_sources(tmp_path / "run/folder")
    rows = [f"led_{number},0.5,1\n" for number in range(4)]
    (lamp / "modes.csv").write_text("".join(["source,low,high\n", *rows]))
    lidpack("pack", lamp, "-o", tmp_path / "run/packed.lid")
    result = report("batch", tmp_path / "run", "--rules", rules, "--mode", "high")
    assert verdicts(result) == {"folder": "pass", "packed": "pass"}
    assert report("batch", lamp.parent, "--rules", rules, status=1)["tests"][0]["mean"] == 500
    alone = report("batch", lamp, "--rules", rules, "--mode", "high")
    assert alone["count"] == 1 and "taken as one lamp" in alone["warnings"][0]
    shutil.copy(lamp / "modes.csv", lamp.parent)
    assert "--folder samples" in lidpack("batch", lamp.parent, "--rules", rules, status=2).stderr
    told = report("batch", lamp.parent, "--rules", rules, "--folder", "samples", status=1)
    assert told["count"] == 2 and "modes.csv: skipped" in told["warnings"][0]


def write_workbook_of(folder):
    book = openpyxl.Workbook()
    book.active.title = "Cover"
    book.active["A1"] = "A synthetic run"
    for path in sorted(folder.iterdir()):
        sheet = book.create_sheet(path.stem)
        for row in csv.reader(path.read_text().splitlines()):
            sheet.append(row)
    book.save(folder.with_suffix(".xlsx"))
    return folder.with_suffix(".xlsx")


def test_each_sheet_of_a_workbook_is_a_sample(rules, run):
    (run / "cut.csv").write_text((run / "s1.csv").read_text()[:150])
    book = write_workbook_of(run)
    result = report("batch", book, "--rules", rules, status=2)
    assert verdicts(result) == {"cut": "unreadable", "s1": "pass", "s10": "fail", "s2": "pass"}
    assert by_name(result)["Axis"]["mean"] == pytest.approx(np.mean([1000, 1100, 880]))
    assert "run.xlsx[cut]" in result["samples"][0]["error"]
    assert "[Cover]: skipped" in result["warnings"][0]
    assert verdicts(report("batch", book, "--rules", rules, "--sheet", "s2")) == {"run": "pass"}

    other = shutil.copy(book, run.parent / "other.xlsx")
    both = report("batch", book, other, "--rules", rules, "--folder", "samples", status=2)
    assert both["count"] == 8 and verdicts(both)["other.xlsx[s10]"] == "fail"


def test_dim_lamps_in_one_file_do_not_pass_as_their_sum(tmp_path, rules, run):
    for number in range(4):
        write_sample(tmp_path / f"dim/s{number}.csv", 250)
    lidpack("pack", tmp_path / "dim", "-o", tmp_path / "packed.lid")
    files = write_workbook_of(tmp_path / "dim"), tmp_path / "packed.lid"
    result = report("batch", *files, "--rules", rules, status=2)
    assert ["look alike" in sample["error"] for sample in result["samples"]] == [True, True]
    assert report("batch", *files, "--rules", rules, "--mode", "all")["passed"] == 2


def test_one_lamps_sources_are_not_taken_for_samples_in_silence(tmp_path, rules, run):
    lamp = write_lamp_of_sources(tmp_path / "lamp")
    assert "--folder lamp" in lidpack("batch", lamp, "--rules", rules, status=1).stderr
    assert verdicts(report("batch", lamp, "--rules", rules, "--folder", "lamp")) == {"lamp": "pass"}
    assert lidpack("batch", run, "--rules", rules, status=1).stderr == ""


def test_dim_samples_are_not_added_up_to_a_lamp_that_passes(tmp_path, rules):
    for name in "mon/a", "mon/b", "tue/a", "tue/b":
        write_sample(tmp_path / f"{name}.csv", 500)
    arguments = "batch", tmp_path / "mon", tmp_path / "tue", "--rules", rules
    assert "look alike" in lidpack(*arguments, status=2).stderr
    assert report(*arguments, "--folder", "samples", status=1)["failed"] == 4
    assert report(*arguments, "--folder", "lamp")["passed"] == 2


def test_a_colour_that_fails_fails_the_sample(run, rules):
    (run / "colours.csv").write_text("source,x,y\ns1,0.57,0.42\n")
    options = "--rules", rules, "--colour", "un-white", "--colours", run / "colours.csv"
    result = report("batch", run / "s1.csv", *options, status=1)
    assert result["samples"][0]["colour"]["verdict"] == "fail" and result["failed"] == 1


def test_the_tables_have_numbers_and_mark_the_failure(run, rules, tmp_path):
    for name in "out.xlsx", "out.csv":
        lidpack("batch", run, "--rules", rules, "-o", tmp_path / name, status=1)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["Samples", "Margins", "Statistics"]
    rows = {row[0].value: row for row in book["Samples"].iter_rows()}
    axis = [cell.value for cell in rows["Sample"]].index("Axis, cd")
    assert [rows[name][axis].value for name in ("s1", "s10")] == [1000, 880]
    assert rows["s10"][axis].fill.fgColor.rgb != rows["s1"][axis].fill.fgColor.rgb
    lines = list(csv.reader((tmp_path / "out.csv").read_text().splitlines()))
    statistics = next(line for line in lines if line[:2] == ["Axis", "cd"])
    assert float(statistics[6]) == pytest.approx(np.std([1000, 1100, 880], ddof=1), rel=1e-5)


def test_the_pdf_of_the_generated_run_lists_every_sample(tmp_path):
    subprocess.run([BUILD / "samples/generate-lamp", "run", tmp_path / "run", "12"], check=True)
    arguments = "batch", tmp_path / "run", "--rules", "r112-b-low"
    result = report(*arguments, "-o", tmp_path / "run.pdf", status=1)
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "run.pdf", "-"], text=True)
    lines = [line.split() for line in text.splitlines()]
    assert all([name, verdict] in [line[:2] for line in lines] for name, verdict in
               verdicts(result).items())
    assert f"{result['passed']} of 12 pass" in text and "The margins of all samples" in text


def test_python_gives_the_same_and_saves_and_shows_it(lid, run, rules, tmp_path):
    done = []
    result = lid.batch(run, rules, scale=1.1, progress=lambda *step: done.append(step))
    assert result.passed and result == report("batch", run, "--rules", rules, "--scale", 1.1)
    assert done[-1] == ("judging", 3, 3)
    for name, start in {"out.pdf": b"%PDF", "out.xlsx": b"PK"}.items():
        result.save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    assert "<img" in result._repr_html_() and "3 of 3 pass" in result._repr_html_()
    with pytest.warns(lid.LampWarning, match="missing.csv"):
        assert not lid.batch([run / "s1.csv", run / "missing.csv"], rules).passed
