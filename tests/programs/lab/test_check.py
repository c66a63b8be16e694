"""check, reach, diff and plot, on beams built to known values."""

import datetime
import itertools
import json
import re
import subprocess

import numpy as np
import pytest
from PIL import Image
from support import BUILD, CORPUS, ROOT, lidpack, lidview, pick, report, steps, write_matrix


def ramp(h, v):
    return 1000 + 50 * h + 100 * v


def judge(tmp_path, rules, *options, shape=ramp, step=0.5):
    lamp = write_matrix(tmp_path / "beam.csv", steps(-10, 10, 0.5), steps(-4, 4, step), shape)
    (tmp_path / "own.rules").write_text(rules)
    result = subprocess.run(
        [
            BUILD / "bin/lidpack", "check", lamp, "--rules", tmp_path / "own.rules", "--json",
            *options,
        ],
        capture_output=True,
    )
    verdict = json.loads(result.stdout)
    assert result.returncode == (0 if verdict["verdict"] == "pass" else 1)
    return verdict


def judge_pair(tmp_path, rules, *arguments):
    (tmp_path / "own.rules").write_text("pair = half-sum\n" + rules)
    return report("check", *arguments, "--rules", tmp_path / "own.rules", status=1)


@pytest.mark.parametrize("order", [1, -1])
def test_a_pair_shows_a_spike_that_only_the_finer_scan_has_a_node_for(tmp_path, order):
    coarse = write_matrix(
        tmp_path / "coarse.csv", steps(-5, 5, 1), steps(-2, 2, 1), lambda h, v: 100
    )
    fine = write_matrix(
        tmp_path / "fine.csv",
        steps(-4, 9, 0.1),
        steps(-2, 2, 0.1),
        lambda h, v: 100 + 2000 * (np.hypot(h - 1.5, v - 0.5) < 0.05),
    )
    tests = judge_pair(
        tmp_path,
        "glare | zone | 0,0 3,0 3,1 0,1 | | 600\nside | point | -4.5,0 | 1 |\n",
        *[coarse, fine][::order],
    )["tests"]
    assert (tests[0]["value_cd"], tests[1]["verdict"]) == (pytest.approx(1100), "not covered")


def test_the_corners_that_a_turned_pair_leaves_are_not_covered(tmp_path):
    lamp = write_matrix(tmp_path / "beam.csv", steps(-10, 10, 0.5), steps(-4, 4, 0.5), ramp)
    assert (
        judge_pair(tmp_path, "corner | point | 9,5 | | 600\n", lamp, lamp, "--roll", 20)["verdict"]
        == "not covered"
    )


def test_every_test_that_only_names_is_judged(tmp_path):
    verdict = judge(
        tmp_path, "a | point | 0,0 | | 1\nb | point | 0,0 | 1 |\nc | point | 0,0 | 1 |\n",
        "--only", "a", "--only", "b",
    )
    assert [(test["name"], test["verdict"]) for test in verdict["tests"]] == [
        ("a", "fail"),
        ("b", "pass"),
    ]


@pytest.mark.parametrize(
    "kind, places, lowest, highest",
    [
        ("point", "2.2,-1.3", 980, 980),
        ("line", "-3.1,0.3 4.1,0.3", 875, 1235),
        ("line", "1,1 edge,1", 1150, 1600),
        ("zone", "-2,-1 3,-1 0,2.2", 800, 1220),
        ("sum", "-8,4 0,4 8,2", 4000, 4000),
        ("peak", "", 1900, 1900),
    ],
)
def test_each_kind_of_limit_passes_and_fails_by_a_known_margin(
    tmp_path, kind, places, lowest, highest
):
    limits = [
        f"{lowest / 1.1} |", f"{lowest / 0.9} |", f"| {highest / 0.8}", f"| {highest / 1.25}",
        f"{lowest} | {highest}",
    ]
    tests = judge(
        tmp_path, "".join(f"t{i} | {kind} | {places} | {limit}\n" for i, limit in enumerate(limits))
    )["tests"]
    assert [t["verdict"] for t in tests] == ["pass", "fail", "pass", "fail", "pass"]
    assert [t["margin"] for t in tests] == pytest.approx([0.1, -0.1, 0.2, -0.25, 0], abs=1e-6)
    assert [t["value_cd"] for t in tests[:4]] == pytest.approx([lowest, lowest, highest, highest])


def test_a_hot_spot_of_one_node_counts_inside_a_zone_and_not_beside_it(tmp_path):
    def spike(h, v):
        return 100 + 900 * ((h == 1) & (v == 1))

    tests = judge(
        tmp_path,
        "in | zone | -3,-3 5,-3 1,3 | | 500\nout | zone | -3,-3 3,-3 -3,3 | | 500",
        shape=spike,
    )["tests"]
    assert [(t["verdict"], t["value_cd"]) for t in tests] == [("fail", 1000), ("pass", 100)]


def test_a_relative_limit_follows_the_other_reading(tmp_path):
    tests = judge(
        tmp_path, "A | point | 0,0 | 1 |\nB | point | 4,0 | | 1.5 x A\nC | point | 4,0 | 1.5 x A |"
    )["tests"]
    assert [(t["verdict"], t["min"], t["max"]) for t in tests[1:]] == [
        ("pass", None, 1500),
        ("fail", 1500, None),
    ]


def test_what_the_scan_does_not_reach_is_never_a_pass(tmp_path):
    verdict = judge(
        tmp_path,
        "A | point | 11,0 | | 5000\nB | zone | 0,0 0,9 5,9 | | 5000\nC | sum | 0,0 0,5 | 1 |\n"
        "D | point | 0,0 | | 9 x A",
    )
    assert [t["verdict"] for t in verdict["tests"]] == ["not covered"] * 4 and verdict[
        "verdict"
    ] == "not covered"
    assert judge(tmp_path, "B | zone | 0,0 0,9 5,9 | | 900")["verdict"] == "fail"


def test_each_point_may_move_by_the_rules_tolerance(tmp_path):
    gain = 0.25 * np.hypot(50, 100)
    tests = judge(
        tmp_path, "point-tolerance = 0.25\nA | point | 0,0 | 1025 |\nB | point | 0,0 | 1030 |"
    )["tests"]
    assert [t["verdict"] for t in tests] == ["pass", "fail"]
    assert (tests[1]["value_cd"], tests[1]["nominal_cd"]) == pytest.approx(
        (1000 + gain, 1000), abs=0.3
    )


def test_left_hand_traffic_mirrors_the_tests_and_led_modules_have_their_own_limit(tmp_path):
    (test,) = judge(tmp_path, "A | point | 4,0 | | 700 or 900", "--left-hand", "--led")["tests"]
    assert (test["value_cd"], test["max"], test["verdict"]) == (800, 900, "pass")


def cut_off_at(v_deg, width_deg=0.4):
    """log10 I falls by 2 along a tanh, whose steepest slope is 1 / width."""
    return lambda h, v: 10 ** (3 - np.tanh((v - v_deg) / width_deg)) + 0 * h


@pytest.mark.parametrize("step", [0.02, 0.05, 0.1, 0.2])
@pytest.mark.parametrize("v_deg", [-0.57, -0.83, 0.12])
def test_a_known_cut_off_is_found_within_a_fiftieth_of_a_degree(tmp_path, v_deg, step):
    verdict = judge(
        tmp_path,
        "cut-off = -2.5,-0.57\ndetector = 0.15\nG | sharpness | | 0.13 | 0.4",
        shape=cut_off_at(v_deg),
        step=step,
    )
    assert verdict["cut_off"]["v"] == pytest.approx(v_deg, abs=0.02)
    assert verdict["verdict"] == ("pass" if step <= 0.1 else "not covered")
    assert step > 0.1 or verdict["tests"][0]["value"] == pytest.approx(0.25, rel=0.04)


@pytest.mark.parametrize("width_deg", [0.12, 0.9])
def test_a_cut_off_may_be_too_sharp_or_too_soft(tmp_path, width_deg):
    assert (
        judge(
            tmp_path,
            "cut-off = 0,-0.57\nG | sharpness | | 0.13 | 0.4",
            shape=cut_off_at(0, width_deg),
            step=0.05,
        )["verdict"]
        == "fail"
    )


def test_auto_aim_puts_the_cut_off_in_place_and_takes_the_least_shift_that_passes(tmp_path):
    def shape(h, v):
        return cut_off_at(0.33)(h, v) * (1 + h / 20)

    rules = (
        "cut-off = 0,-0.57\nshift-left = 0.5\nshift-right = 0.75\ndark | point | 0,0.3 | | 120\n"
        "lit | point | 0,-3 | %d |"
    )
    assert judge(tmp_path, rules % 10140, shape=shape, step=0.1)["verdict"] == "fail"
    aimed = judge(tmp_path, rules % 10140, "--auto-aim", shape=shape, step=0.1)
    assert aimed["verdict"] == "pass" and aimed["aim"]["v"] == pytest.approx(-0.9, abs=0.02)
    assert aimed["shift"] == pytest.approx({"h": -0.3, "v": 0})
    assert judge(tmp_path, rules % 10300, "--auto-aim", shape=shape, step=0.1)["verdict"] == "fail"


def test_r123_judges_two_lamps_by_half_their_sum(tmp_path):
    lamps = [
        write_matrix(tmp_path / f"{cd}.csv", [-9, 9], [-1, 1], lambda h, v: cd) for cd in (400, 800)
    ]
    (test,) = report("check", *lamps, "--rules", "r123-adb", "--only", "Line 1")["tests"]
    assert (test["value_cd"], test["max"]) == (600, 625)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("A | blob | 0,0 | 1 |", "point|line"),
        ("A | zone | 0,0 1,1 | 1 |", "places"),
        ("A | point | 0,0 | |", "limit"),
        ("A | point | 0,0 | 2 x B |", '"B"'),
        ("tolerance = 1", "point-tolerance"),
        ("A | point | 0;0 | 1 |", "H,V"),
        ("pair = both", "each|half-sum"),
        ("beam = fog", "low|high"),
        ("detector = 2.1", "0 to 2"),
        ("shift-left = -1", "0 to 2"),
        ("G | sharpness | | 0.1 |", "cut-off"),
        ("A | line | " + "0,0 " * 17 + "| 1 |", "2 to 16"),
    ],
)
def test_a_bad_rule_names_its_line(tmp_path, text, cause):
    (tmp_path / "bad.rules").write_text("# mine\n" + text)
    message = lidpack(
        "check", ROOT / "samples/low_beam.csv", "--rules", tmp_path / "bad.rules", status=2
    ).stderr
    assert "bad.rules:2: " in message and cause in message


@pytest.mark.long
def test_the_sample_lamp_passes_r112_with_its_stray_light(matrix_lamp, tmp_path):
    assert (
        report("check", matrix_lamp, "--rules", "r112-b-high", "--mode", "high")["verdict"]
        == "pass"
    )
    lidpack("check", matrix_lamp, "--rules", "r112-b-low", "--report", tmp_path / "report.pdf")
    text = subprocess.run(
        ["pdftotext", tmp_path / "report.pdf", "-"], capture_output=True, text=True
    ).stdout
    assert all(
        words in text
        for words in ["B50L", "Zone III", "no type approval", "Metres ahead", "95 sources"]
    )
    assert (
        report("check", matrix_lamp, "--rules", "r112-b-low", "--left-hand", status=1)["verdict"]
        == "fail"
    )


def test_every_built_in_rule_set_reads_back_from_its_own_text(tmp_path):
    names = [line.split()[0] for line in lidpack("rules").stdout.splitlines()]
    assert len(names) == 14
    lamp = write_matrix(tmp_path / "even.csv", [-30, 30], [-9, 9], lambda h, v: 20000)
    for name in names:
        (tmp_path / "copy").write_text(lidpack("rules", name).stdout)
        built_in, copy = (
            report("check", lamp, "--rules", rules, "--side", "left", status=1)
            for rules in (name, tmp_path / "copy")
        )
        assert built_in == copy and len(copy["tests"]) >= 6


@pytest.mark.skipif(not CORPUS, reason="no folder of real files")
def test_a_real_low_beam_has_its_known_values():
    tests = {
        t["name"]: t
        for t in report(
            "check", CORPUS / "stanley_lowbeam_typeA.ies", "--rules", "r112-b-low", status=1
        )["tests"]
    }
    assert [(round(tests[n]["value_cd"]), tests[n]["verdict"]) for n in ("B50L", "75R", "75L")] == [
        (691, "fail"),
        (58109, "pass"),
        (27915, "fail"),
    ]


def test_reach_and_glare_follow_the_inverse_square_law(tmp_path):
    lamp = write_matrix(tmp_path / "even.csv", [-5, 10], [-20, 20], lambda h, v: 15000)
    reach = report("reach", lamp, "--mount", "0.25,0")
    assert [row["lane_m"] for row in reach["reach"]] == pytest.approx(
        [np.sqrt(30000 / lx) for lx in (1, 3, 5)], abs=0.01
    )
    assert reach["widths"][0]["width_m"] == pytest.approx(
        30 * (np.tan(np.radians(5)) + np.tan(np.radians(10))), abs=0.01
    )
    assert [row["lx"] for row in reach["glare"][:2]] == pytest.approx(
        [0, 30000 * 50 / np.linalg.norm([50, 3.15, 0.85]) ** 3]
    )


def test_diff_finds_a_change_of_level_and_aim_across_grids(tmp_path):
    def spot(h, v):
        return 100 + 20000 * np.exp(-(((h - 3) / 9) ** 2) - ((v + 2) / 4) ** 2)

    first = write_matrix(tmp_path / "first.csv", steps(-30, 30, 0.5), steps(-10, 10, 0.25), spot)
    moved = write_matrix(
        tmp_path / "moved.csv",
        steps(-30, 30, 0.4),
        steps(-10, 10, 0.2),
        lambda h, v: 1.1 * spot(h - 0.7, v + 0.3),
    )
    result = report("diff", first, moved, "-o", tmp_path / "diff.png", status=1)
    assert (result["shift_h"], result["shift_v"]) == pytest.approx((0.7, -0.3), abs=0.02)
    assert result["peak_cd"][1] / result["peak_cd"][0] == pytest.approx(1.1, rel=0.002)
    same = write_matrix(
        tmp_path / "same.csv",
        steps(-30, 30, 0.4),
        steps(-10, 10, 0.2),
        lambda h, v: 1.03 * spot(h, v),
    )
    assert report("diff", first, same, "--tolerance", "4,10")["verdict"] == "same"
    assert report("diff", first, same, "--tolerance", "2.5", status=1)["largest"][0][
        "h"
    ] == pytest.approx(3, abs=1)


@pytest.mark.parametrize("kind", ["candela", "road"])
def test_plots_show_a_beam_on_its_own_side(tmp_path, kind):
    lamp = write_matrix(
        tmp_path / "corner.csv",
        [-20, 4, 5, 20],
        [-8, -1, 0, 8],
        lambda h, v: 30000 * (h > 4.5) * (v < -0.5) + 100,
    )
    lidpack("plot", lamp, "--kind", kind, "-o", tmp_path / "plot.png")
    picture = np.asarray(Image.open(tmp_path / "plot.png"), float)[130:800, 150:1700]
    rows, columns = np.nonzero((picture[..., 0] > 200) & (picture[..., 2] < 130))
    assert rows.mean() > 380 and (kind == "road" or columns.min() > 900)


@pytest.mark.parametrize(
    "ending, start", [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]
)
def test_plots_come_in_three_formats(tmp_path, ending, start):
    lidpack(
        "plot", ROOT / "samples/high_beam.ies", "--kind", "cut", "-o", tmp_path / f"cut.{ending}"
    )
    assert (tmp_path / f"cut.{ending}").read_bytes().startswith(start)


@pytest.fixture
def dimmed(tmp_path):
    """A lamp whose mode `half` is 500 cd all over, and a lab file of the same."""
    (tmp_path / "lab").mkdir()
    write_matrix(tmp_path / "lab/led.csv", [-9, 9], [-4, 4], lambda h, v: 1000)
    (tmp_path / "lab/modes.csv").write_text("source,full,half\nled,1,0.5\n")
    return tmp_path / "lab", write_matrix(tmp_path / "half.csv", [-9, 9], [-4, 4], lambda h, v: 500)


def test_a_lamp_with_no_modes_is_taken_whole_beside_one_that_has_the_mode(dimmed):
    for lamps in (dimmed, dimmed[::-1]):
        assert report("diff", *lamps, "--mode", "half")["peak_cd"] == [500, 500]
    assert pick(dimmed[0], [(8, 8)], "--compare", dimmed[1], "--mode", "half", size="64x64")


def test_a_mode_that_neither_lamp_has_is_an_error_that_names_the_file(dimmed):
    lab, single = dimmed
    assert f'{lab}: no mode "fog"' in lidpack("diff", single, lab, "--mode", "fog", status=2).stderr
    assert (
        f'{single}: no mode "fog"'
        in lidpack("diff", single, single, "--mode", "fog", status=2).stderr
    )
    assert (
        f'{single}: no mode "fog"'
        in lidview(single, "--compare", single, "--mode", "fog", "--pick", "1,1", status=2).stderr
    )


def test_crowded_tests_are_all_named_and_no_label_covers_another(matrix_lamp, tmp_path):
    lidpack("plot", matrix_lamp, "--rules", "r112-b-low", "-o", tmp_path / "low.pdf")
    page = subprocess.run(
        ["pdftotext", "-bbox", tmp_path / "low.pdf", "-"],
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    words = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
    assert {"75L", "50V", "25R", "B50L"} <= {word[4] for word in words}
    assert sum(word[4] == "Point" for word in words) == 2
    # A word's box includes the space between lines.
    boxes = [np.array(word[:4], float) + [0.5, 2, -0.5, -2] for word in words]
    for a, b in itertools.combinations(boxes, 2):
        assert not (all(a[:2] < b[2:]) and all(b[:2] < a[2:]))


def test_a_rule_file_takes_angles_as_the_regulations_write_them(tmp_path):
    tests = judge(tmp_path, "a | point | 3.43L,0.57U | 1 |\nb | point | 2R,1.5D | 1 |\n")["tests"]
    assert [test["value"] for test in tests] == pytest.approx([ramp(-3.43, 0.57), ramp(2, -1.5)])
    (tmp_path / "swapped.rules").write_text("a | point | 0.57U,3.43L | 1 |\n")
    assert (
        "is not H,V"
        in lidpack(
            "check", tmp_path / "beam.csv", "--rules", tmp_path / "swapped.rules", status=2
        ).stderr
    )


@pytest.mark.parametrize("share, verdict", [(0.5, "pass"), (0.8, "fail")])
def test_only_takes_a_relative_limit_without_judging_the_other_test(tmp_path, share, verdict):
    result = judge(
        tmp_path, f"Imax | peak | | 5000 |\nHV | point | 0,0 | {share} x Imax |\n", "--only", "HV"
    )
    (test,) = result["tests"]
    assert (result["verdict"], test["name"], test["min"]) == (
        verdict,
        "HV",
        pytest.approx(share * ramp(10, 4)),
    )


def even_lamps(folder, *levels_cd):
    return [
        write_matrix(folder / f"even{cd}.csv", [-30, 30], [-9, 9], lambda h, v, cd=cd: cd)
        for cd in levels_cd
    ]


def rule_file(folder, text):
    (folder / "own.rules").write_text(text)
    return "--rules", folder / "own.rules"


def table_and_pdf(folder, *arguments, status=0):
    """The words of both, with single spaces."""
    table = lidpack("check", *arguments, "--report", folder / "report.pdf", status=status).stdout
    pdf = subprocess.run(
        ["pdftotext", "-layout", folder / "report.pdf", "-"],
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    return " ".join(table.split()), " ".join(pdf.split())


@pytest.mark.parametrize("order, dim_side", [(1, "left"), (-1, "right")])
def test_a_dim_lamp_fails_beside_a_bright_one(tmp_path, order, dim_side):
    result = report(
        "check", *even_lamps(tmp_path, 30000, 60000)[::order], "--rules", "r112-b-high", status=1
    )
    assert (result["verdict"], result["pair"]) == ("fail", "each")
    assert [
        (t["name"], t["value_cd"], t["side"]) for t in result["tests"] if t["verdict"] == "fail"
    ] == [("Imax", 30000, dim_side)]
    assert [(lamp["verdict"], lamp["tests"][0]["value_cd"]) for lamp in result["lamps"]][
        ::order
    ] == [("fail", 30000), ("pass", 60000)]


def test_only_r123_takes_half_the_sum_and_every_set_knows_its_beam():
    for name in [line.split()[0] for line in lidpack("rules").stdout.splitlines()]:
        text = lidpack("rules", name).stdout
        assert f"pair = {'half-sum' if name == 'r123-adb' else 'each'}\n" in text
        kind = re.search(
            "passing|lower|driving|upper|daytime|position|indicator", text.splitlines()[0]
        )[0]
        beam = {"passing": "low", "lower": "low", "driving": "high", "upper": "high"}.get(
            kind, kind
        )
        assert f"beam = {beam}\n" in text


def test_a_set_that_is_silent_on_pairs_takes_half_the_sum_with_a_warning(tmp_path):
    result = lidpack(
        "check", *even_lamps(tmp_path, 400, 800), *rule_file(tmp_path, "A | point | 0,0 | 500 |"),
        "--json",
    )
    assert json.loads(result.stdout)["pair"] == "half-sum" and "pair = each" in result.stderr


@pytest.mark.parametrize(
    "pair, words, status",
    [
        ("each", "judged on its own. Left: fail. Right: pass.", 1),
        ("half-sum", "judged by half the sum", 0),
    ],
)
def test_the_table_and_the_pdf_say_how_a_pair_was_judged_with_both_lamps_and_the_date(
    tmp_path, pair, words, status
):
    first_day = datetime.date.today()
    texts = table_and_pdf(
        tmp_path,
        *even_lamps(tmp_path, 400, 800),
        *rule_file(tmp_path, f"pair = {pair}\nA | point | 0,0 | 500 |"),
        status=status,
    )
    for text in texts:
        assert words in text and re.search(
            "Left lamp:? even400.*peak 400 cd.*Right lamp:? even800.*peak 800 cd", text
        )
        assert any(str(day) in text for day in (first_day, datetime.date.today()))


def test_each_lamp_of_a_pair_is_aimed_by_its_own_cut_off(tmp_path):
    lamps = [
        write_matrix(tmp_path / f"{v}.csv", [-9, 9], steps(-4, 4, 0.1), cut_off_at(v))
        for v in (0.43, -1.07)
    ]
    result = report(
        "check", *lamps,
        *rule_file(tmp_path, "pair = each\ncut-off = 0,-0.57\nA | point | 0,-0.57 | 850 | 1150"),
        "--auto-aim",
    )
    assert [lamp["aim"]["v"] for lamp in result["lamps"]] == pytest.approx([-1, 0.5], abs=0.02)


# Along V = 0 the ramp passes 1,190 cd at H = 3.8, and ends at 1,200 cd.
OVER_AT_ITS_END = (
    "point-tolerance = 0.25\nA | line | 0,0 4,0 | | 1190.5\nB | zone | 0,0 4,0 0,-1 | | 1190.5\n"
    "C | line | 0,0 3,0 | | 1190.5\n"
)


def test_a_line_or_zone_that_passes_only_by_the_tolerance_says_so(tmp_path):
    tests = judge(tmp_path, OVER_AT_ITS_END)["tests"]
    assert [(t["verdict"], t["remark"], t["passes_by_tolerance"]) for t in tests] == [
        ("pass", "with tolerance", True)
    ] * 2 + [("pass", None, False)]
    assert [(t["nominal_cd"], t["nominal_h"]) for t in tests] == [(1200, 4), (1200, 4), (1150, 3)]
    for text in table_and_pdf(tmp_path, tmp_path / "beam.csv", "--rules", tmp_path / "own.rules"):
        assert text.count("fails without the tolerance: reads 1,200 cd (-0.8 %) at 4.00, 0.00") == 2
        assert "2 tests pass only by the tolerance of 0.25°" in text
    assert "A, with tolerance" in text  # on the PDF's plot


@pytest.mark.skipif(not CORPUS, reason="no folder of real files")
def test_a_real_low_beam_shows_what_its_line_reads_without_the_tolerance():
    (test,) = report(
        "check", CORPUS / "stanley_lowbeam_typeA.ies", "--rules", "fmvss108-lb2v",
        "--only", "0.5U-1R to 3R",
    )["tests"]
    assert (round(test["nominal_cd"]), test["remark"]) == (3052, "with tolerance")


def test_a_test_that_passes_only_by_the_shift_says_so(tmp_path):
    tests = judge(
        tmp_path,
        "shift-left = 0.5\nA | point | 0,0 | 1010 |\nB | point | 0,0 | 900 |",
        "--auto-aim",
    )["tests"]
    assert [(t["remark"], t["passes_by_tolerance"], t["unshifted_cd"]) for t in tests] == [
        ("with shift", True, 1000),
        (None, False, 1000),
    ]
    for text in table_and_pdf(
        tmp_path, tmp_path / "beam.csv", "--rules", tmp_path / "own.rules", "--auto-aim"
    ):
        assert (
            "fails without the shift: reads 1,000 cd" in text
            and "1 test passes only by the shift" in text
        )


def test_sums_and_peaks_get_no_tolerance(tmp_path):
    tests = judge(
        tmp_path, "point-tolerance = 0.25\nS | sum | 0,0 2,0 | 2101 |\nP | peak | | | 1899"
    )["tests"]
    assert [(t["verdict"], t["value_cd"]) for t in tests] == [("fail", 2100), ("fail", 1900)]


def test_a_relative_limit_takes_the_reading_without_its_tolerance(tmp_path):
    assert (
        judge(
            tmp_path, "point-tolerance = 0.25\nA | point | 0,0 | 1020 |\nB | point | 0,0 | | 2 x A"
        )["tests"][1]["max"]
        == 2000
    )


def test_the_table_and_the_pdf_say_how_the_options_changed_the_set(tmp_path):
    rules = rule_file(
        tmp_path,
        "title = House\nsource = a memo\nA | point | 0,0 | 1 |\nA right | point | 1,0 | 1 |\n"
        "AB | point | 0,0 | | 1",
    )
    for text in table_and_pdf(
        tmp_path, *even_lamps(tmp_path, 400), *rules, "--only", "A", "--left-hand", "--led"
    ):
        assert all(
            words in text
            for words in [
                "Only 2 of the set's 3 tests", "left-hand traffic", "LED modules", "House",
                "from a memo",
            ]
        )


@pytest.mark.parametrize(
    "modes, options, advice",
    [
        ("low,high", [], "try --mode high"),
        ("Low_beam,Fernlicht 2", ["--mode", "Low_beam"], "try --mode Fernlicht 2"),
        ("one,two", [], "with --mode"),
        ("low,high", ["--mode", "high"], None),
        ("high,low", [], None),
        ("slow,two", ["--mode", "slow"], None),
        ("low,high", ["--source", "even50000"], None),
    ],
)
def test_a_mode_that_is_not_the_rules_beam_is_warned_of(tmp_path, modes, options, advice):
    even_lamps(tmp_path, 50000)
    (tmp_path / "modes.csv").write_text(f"source,{modes}\neven50000,1,1\n")
    result = lidpack("check", tmp_path, "--rules", "r112-b-high", *options, "--json")
    warnings = json.loads(result.stdout)["warnings"]
    assert [advice in text and text in result.stderr for text in warnings] == (
        [True] if advice else []
    )
    assert bool(result.stderr) == bool(advice)


def test_every_picture_of_the_tests_warns_of_the_wrong_mode(tmp_path):
    (tmp_path / "lab").mkdir()
    even_lamps(tmp_path / "lab", 50000)
    (tmp_path / "lab/modes.csv").write_text("source,low,high\neven50000,1,1\n")
    arguments = (tmp_path / "lab", "--rules", "r112-b-high")
    plot = lidpack("plot", *arguments, "-o", tmp_path / "plot.svg").stderr
    wall = lidview(
        *arguments, "--scene", "wall", "--size", "64x64", "--screenshot", tmp_path / "wall.png"
    ).stderr
    assert all(
        "try --mode high" in text for text in [plot, wall, *table_and_pdf(tmp_path, *arguments)]
    )


@pytest.mark.parametrize(
    "limit, options, shift",
    [
        ("1020 |", [], (-0.4, 0)),
        ("1020 |", ["--left-hand"], (-0.1, 0)),
        ("| 980", [], (0.1, 0)),
        ("| 980", ["--left-hand"], (0.4, 0)),
    ],
)
def test_the_shift_keeps_to_its_side_and_is_mirrored_for_left_hand_traffic(
    tmp_path, limit, options, shift
):
    result = judge(
        tmp_path, f"shift-left = 0.5\nshift-right = 0.1\nA | point | 0,0 | {limit}", "--auto-aim",
        *options,
    )
    assert (result["shift"]["h"], result["shift"]["v"]) == pytest.approx(shift)


@pytest.mark.parametrize("limit, v_deg", [("1015 |", -0.15), ("| 985", 0.15), ("1100 |", -0.25)])
def test_the_shift_goes_up_or_down_and_else_makes_the_miss_smallest(tmp_path, limit, v_deg):
    assert judge(tmp_path, f"shift-vertical = 0.25\nA | point | 0,0 | {limit}", "--auto-aim")[
        "shift"
    ] == pytest.approx({"h": 0, "v": v_deg})


def test_a_wide_detector_softens_the_cut_off(tmp_path):
    def step(h, v):
        return 5000 + 5000 * (v < 0.01)

    sharp, soft = (
        judge(
            tmp_path, f"cut-off = 0,0\ndetector = {d}\nG | sharpness | | 0 |", shape=step, step=0.02
        )["tests"][0]["value"]
        for d in (0, 1)
    )
    # The lit share of a disc is a circular segment.
    off_edge = steps(-1, 1, 0.01)
    log_cd = np.log10(1 + (np.arccos(off_edge) - off_edge * np.sqrt(1 - off_edge**2)) / np.pi)
    assert (sharp, soft) == pytest.approx(
        (np.log10(2), np.max(log_cd[:-20] - log_cd[20:])), rel=0.06
    )


def test_a_cut_off_is_sought_only_near_the_horizon(tmp_path):
    def two_edges(h, v):
        return cut_off_at(-1)(h, v) * cut_off_at(3.6, 0.1)(h, v)

    assert judge(tmp_path, "cut-off = 0,0\nA | point | 0,0 | 1 |", shape=two_edges, step=0.05)[
        "cut_off"
    ]["v"] == pytest.approx(-1, abs=0.02)


def test_a_set_has_at_most_128_tests(tmp_path):
    assert len(judge(tmp_path, "A | point | 0,0 | 1 |\n" * 128)["tests"]) == 128
    assert (
        "own.rules:129: "
        in lidpack(
            "check",
            tmp_path / "beam.csv",
            *rule_file(tmp_path, "A | point | 0,0 | 1 |\n" * 129),
            status=2,
        ).stderr
    )


@pytest.mark.parametrize("half_width, verdict", [(0.1, "pass"), (0.4, "fail")])
def test_the_tolerance_does_not_hide_a_dark_patch_between_nodes(tmp_path, half_width, verdict):
    angles = [-9, -half_width - 0.05, -half_width, half_width, half_width + 0.05, 9]
    lamp = write_matrix(
        tmp_path / "patch.csv",
        angles,
        angles,
        lambda h, v: 100 * (np.maximum(abs(h), abs(v)) > half_width + 0.01),
    )
    rules = rule_file(tmp_path, "point-tolerance = 0.25\nA | zone | -2,-2 2,-2 2,2 -2,2 | 50 |\n")
    assert report("check", lamp, *rules, status=int(verdict == "fail"))["verdict"] == verdict


def test_the_list_of_rule_sets_has_its_titles_in_one_column():
    assert (
        len({re.match(r"\S+ +", line).end() for line in lidpack("rules").stdout.splitlines()}) == 1
    )


def test_a_report_names_no_shift_where_none_was_made(matrix_lamp):
    text = lidpack("check", matrix_lamp, "--rules", "r112-b-low", "--auto-aim").stdout
    assert "The beam was aimed by V" in text and "shifted" not in text
