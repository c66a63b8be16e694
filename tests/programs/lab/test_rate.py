"""lidpack rate, against closed forms and the figures of the HSPR's reference program."""

import subprocess

import numpy as np
import pytest
from scipy.optimize import brentq
from support import CORPUS, angles_of, lidpack, report, steps, write_matrix

H, V = steps(-80, 80, 1), steps(-20, 12, 1)
ONE_POINT = ("--mount", "0.65,0")


def sloping(h, v):
    """Linear, so that the table holds it exactly, and brighter to the right."""
    return 15000 + 150 * h + 100 * v


@pytest.fixture
def lamp(tmp_path):
    (tmp_path / "lamp").mkdir()
    write_matrix(tmp_path / "lamp/main.csv", H, V, sloping)
    (tmp_path / "lamp/modes.csv").write_text("source,low,high\nmain,0.5,1\n")
    return tmp_path / "lamp"


def facing_lx(ahead, left, up, weight):
    offsets = np.array([ahead, left, up]) - np.array([[0, 0.7, 0.65], [0, -0.7, 0.65]])
    return weight * np.sum(
        sloping(*angles_of(offsets)) * ahead / np.linalg.norm(offsets, axis=1) ** 3
    )


@pytest.mark.skipif(not CORPUS, reason="needs the corpus")
@pytest.mark.parametrize(
    "file, role, score, values",
    [
        (
            "stanley_lowbeam_typeA.ies",
            "low",
            6.49,
            dict(
                A=133.2, B=170.6, C=69.3, D_left=18.63, D_right=17.23, E_left=10.0, E_right=10.2,
                flux=3524.8, glare=1.467,
            ),
        ),
        (
            "umtri2001_highbeam_p50.csv",
            "high",
            -0.31,
            dict(
                A=152.5, B=50.0, C=25.0, D=55.0, E=100.5, width_left=6.10, width_right=6.25,
                flux=921.6,
            ),
        ),
    ],
)
def test_the_hspr_agrees_with_the_reference_program(file, role, score, values):
    rated = report("rate", CORPUS / file, "--by", "hspr", "--as", role)
    assert rated[role]["values"] == pytest.approx(values, rel=0.01)
    assert rated[role]["score"] == pytest.approx(score, abs=0.015) and rated["total"] is None


def test_the_hspr_measures_what_the_closed_form_gives(lamp):
    rated = report("rate", lamp, "--by", "hspr")
    low, high = rated["low"]["values"], rated["high"]["values"]
    for key, lines, up, turn in [
        ("A", (0, 1.5, 3), 0, 0),
        ("B", (0, 1.5, 3), 0, 5),
        ("C", (-3, -4.5, -6), 0.25, 0),
    ]:
        slope = np.tan(np.radians(turn))
        ranges = [
            brentq(lambda d: facing_lx(d, -x - slope * d, up, 0.5) - lx, 20, 400)
            for x in lines
            for lx in (1, 3, 5)
        ]
        assert low[key] == pytest.approx(np.mean(ranges) - 0.25, abs=0.25)
    assert low["flux"] == pytest.approx(sloping(0, -5) * np.radians(90) * np.radians(20), rel=1e-4)
    assert low["glare"] == pytest.approx(
        facing_lx(50, 3.3, 1.27, 0.5) * 9.2 * 0.69 * 17 / 40, rel=0.01
    )
    assert high["D"] > high["A"] > high["B"] and high["A"] == pytest.approx(100, abs=0.5)


@pytest.mark.parametrize("switching, low_share", [((), 0.95), (("--switching", "automatic"), 0.8)])
def test_the_total_weighs_the_scores_by_how_the_high_beam_is_switched(lamp, switching, low_share):
    rated = report("rate", lamp, "--by", "hspr", *switching)
    mean = low_share * (5.8 * rated["low"]["score"] + 64.17) + (1 - low_share) * (
        11.71 * rated["high"]["score"] + 141.27
    )
    assert rated["total"] == pytest.approx(0.626 * mean - 36.42) and rated["rank"] == "Standard"


def test_a_line_that_stays_dark_drops_out_with_all_later_ones(tmp_path):
    dim = write_matrix(tmp_path / "dim.csv", H, V, lambda h, v: 100.0 * (abs(h) <= 30))
    low = report("rate", dim, "--by", "hspr", "--as", "low", *ONE_POINT)["low"]

    def lx(d):
        return 200 * d / (d * d + 9 + 0.16) ** 1.5

    assert low["values"]["C"] == pytest.approx(
        np.mean([brentq(lambda d: lx(d) - level, 5, 50) for level in (1, 3)]), abs=0.5
    )
    assert "C" in low["lines_left_out"]


@pytest.mark.parametrize("scheme", ["hspr", "iihs"])
def test_a_scan_that_is_too_narrow_is_marked(tmp_path, lamp, scheme):
    narrow = write_matrix(tmp_path / "narrow.csv", steps(-8, 8, 1), V, sloping)
    result = lidpack("rate", narrow, "--by", scheme, "--as", "low")
    assert "too narrow" in result.stderr and "too narrow" in result.stdout
    assert "too narrow" not in lidpack("rate", lamp, "--by", scheme).stdout
    if scheme == "hspr":
        assert report("rate", narrow, "--by", "hspr", "--as", "low")["low"]["scan_too_narrow"] == [
            "D_left", "D_right", "E_left", "E_right", "flux", "glare",
        ]


def on_curve(radius, along, left):
    return (radius - left) * np.sin(along / radius), radius - (radius - left) * np.cos(
        along / radius
    )


def test_the_iihs_approaches_agree_with_the_closed_form(lamp):
    rated = report("rate", lamp, "--by", "iihs")
    demerits = 0
    for key, radius, edges, most in [
        ("straight", 1e9, (4.95, -1.65), None),
        ("left_250", 250, (1.65, -1.65), 10.5),
        ("right_250", -250, (1.65, -1.65), 10.5),
        ("left_150", 150, (1.65, -1.65), 9),
        ("right_150", -150, (1.65, -1.65), 9),
    ]:
        for role, weight in (("high", 1), ("low", 0.5)):
            left, right = (
                brentq(lambda s: facing_lx(*on_curve(radius, s, edge), 0.25, weight) - 5, 15, 150)
                for edge in edges
            )
            found = rated[role]["approaches"][key]
            assert (found["left_edge_m"], found["right_edge_m"]) == pytest.approx(
                (left, right), abs=0.11
            )
        demerits += (
            max(most - 0.15 * min(left, right), 0)
            if most
            else max(27 - 0.45 * left, 0) + max(30 - 0.3 * right, 0)
        )
        glare = {place["distance_m"]: place["lx"] for place in rated["glare"][key]["along"]}
        assert glare[60] == pytest.approx(facing_lx(*on_curve(radius, 60, 3.3), 1.1, 0.5), rel=1e-4)
        assert not rated["glare"][key]["close_within_limit"]
    assert rated["low"]["demerits"] == pytest.approx(demerits, abs=0.15) and rated["grade"] is None


def test_visibility_ends_at_the_first_dark_gap(tmp_path):
    banded = write_matrix(
        tmp_path / "band.csv", H, steps(-10, 2, 0.02), lambda h, v: 50000.0 * (abs(v + 1) > 0.1)
    )
    straight = report("rate", banded, "--by", "iihs", "--as", "low", *ONE_POINT)["low"][
        "approaches"
    ]["straight"]
    assert straight["right_edge_m"] == pytest.approx(0.4 / np.tan(np.radians(1.1)), abs=0.5)


def test_other_modes_and_a_pair_can_be_rated(lamp):
    usual, swapped = (
        report("rate", lamp, "--by", "iihs"),
        report("rate", lamp, lamp, "--by", "iihs", "--low", "high", "--high", "low"),
    )
    assert (
        swapped["high"]["approaches"]["straight"]["left_edge_m"]
        == usual["low"]["approaches"]["straight"]["left_edge_m"]
    )
    assert report("rate", lamp, "--by", "iihs", "--mode", "high")["low"] is None


@pytest.mark.parametrize(
    "options, cause",
    [
        (("--by", "stars"), "hspr|iihs"),
        ((), "--by"),
        (("--by", "hspr", "--low", "town"), 'no mode "town"'),
        (("--by", "hspr", "--source", "main"), "--as low"),
        (("--by", "iihs", "--switching", "manual"), "only for"),
        (("--by", "hspr", "--as", "low", "--high", "low"), "only for"),
    ],
)
def test_an_unclear_request_is_refused(lamp, options, cause):
    assert cause in lidpack("rate", lamp, *options, status=2).stderr


@pytest.mark.parametrize(
    "scheme, words",
    [
        ("hspr", ["Zone B: mean", "Point D:", "Total"]),
        ("iihs", ["Left curve, 150 m:", "no grade", "demerits"]),
    ],
)
def test_the_pdf_has_the_tables_and_the_zones(lamp, tmp_path, scheme, words):
    lidpack("rate", lamp, "--by", scheme, "--report", tmp_path / "r.pdf")
    text = subprocess.run(
        ["pdftotext", tmp_path / "r.pdf", "-"], capture_output=True, text=True, check=True
    ).stdout
    assert [word for word in words if word not in text] == []


@pytest.mark.parametrize("edge, right_m, nearest_m", [("left", -4.95, 15), ("right", 1.65, 10)])
@pytest.mark.parametrize("is_dark_there", [True, False])
def test_darkness_counts_from_15_m_on_the_left_edge_and_from_10_m_on_the_right(
    tmp_path, edge, right_m, nearest_m, is_dark_there
):
    lit_from_m = nearest_m + (0.5 if is_dark_there else -0.5)
    widest_deg = abs(np.degrees(np.arctan(right_m / lit_from_m)))
    narrow = write_matrix(
        tmp_path / "narrow.csv", steps(-30, 30, 0.1), V, lambda h, v: 9000.0 * (abs(h) < widest_deg)
    )
    rated = report("rate", narrow, "--by", "iihs", "--as", "low", *ONE_POINT)
    expected_m = 0 if is_dark_there else np.sqrt(2 * 9000 / 5)
    assert rated["low"]["approaches"]["straight"][f"{edge}_edge_m"] == pytest.approx(
        expected_m, abs=0.5
    )


def rows_of(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_the_iihs_tables_show_the_figures_of_the_json(lamp):
    rated = report("rate", lamp, "--by", "iihs")
    rows = rows_of(lidpack("rate", lamp, "--by", "iihs").stdout)
    low, glare = rated["low"]["approaches"]["left_150"], rated["glare"]["left_150"]
    assert low["distance_m"] == low["left_edge_m"] < low["right_edge_m"]
    assert "distance_m" not in rated["low"]["approaches"]["straight"]
    edges = "{left_edge_m:.1f} m {right_edge_m:.1f} m {demerits:.2f}".format(**low)
    worst = "{worst_close_lx:.2f} lx {worst_far_lx:.2f} lx {worst_far_m:.0f} m".format(**glare)
    at_50, at_100 = (facing_lx(*on_curve(150, along, 3.3), 1.1, 0.5) for along in (50, 100))
    assert f"Left curve, 150 m {edges}" in rows
    assert f"Left curve, 150 m {worst} {at_50:.2f} lx {at_100:.2f} lx" in rows
    assert [place["distance_m"] for place in glare["along"]] == list(range(5, 121))


@pytest.mark.parametrize("lx", [9.9, 10.1])
def test_close_glare_is_marked_above_10_lx(tmp_path, lx):
    cd = lx / 2 * np.linalg.norm([5, 3.3, 1.1 - 0.65]) ** 3 / 5
    even = write_matrix(tmp_path / "even.csv", H, V, lambda h, v: cd)
    rating = ("rate", even, "--by", "iihs", "--as", "low", *ONE_POINT)
    assert report(*rating)["glare"]["straight"]["close_within_limit"] == (lx < 10)
    rows = rows_of(lidpack(*rating).stdout)
    straight = next(i for i, row in enumerate(rows) if row.startswith(f"Straight {lx:.2f} lx"))
    assert ("above the limit of 10 lx" in rows[straight + 1]) == (lx > 10)


def test_the_hsprs_tables_show_the_figures_of_the_json(lamp):
    steady = ("--controller", "while read -r line; do echo 1; done", "--camera-delay", 0.04)
    rated = report("rate", lamp, "--by", "hspr", *steady)
    text = lidpack("rate", lamp, "--by", "hspr", *steady).stdout
    low = rated["low"]["values"]
    zone_points, glare_points = 1 + (low["A"] - 71.6) / 23.5, 1 - (low["glare"] - 0.73) / 0.46
    adaptive = "{A:.1f} m {B:.1f} m {C:.1f} m {flux:.1f} lm".format
    assert {
        f"Zone A, our lane {low['A']:.1f} m 71.6 m 95.1 m {zone_points:.2f} 1.5",
        f"Glare {low['glare']:.2f} lm 0.73 lm 0.27 lm {glare_points:.2f} 1",
        f"Oncoming at 200 m {adaptive(**rated['adb']['values']['oncoming_200'])}",
        f"Preceding at 100 m {adaptive(**rated['adb']['values']['preceding_100'])}",
    } <= set(rows_of(text))
    assert "delay is 40 ms" in text


RANKS = ["Standard", "Good", "Advanced", "Excellent", "Premium", "Premium+"]


def test_each_score_is_ranked_at_ten_times_its_value(matrix_lamp):
    rated = report("rate", matrix_lamp, "--by", "hspr")
    text = lidpack("rate", matrix_lamp, "--by", "hspr").stdout
    for part, title in [("low", "Low beam"), ("high", "High beam"), ("adb", "high beam")]:
        score = rated[part]["score"]
        rank = RANKS[np.clip(round(10 * score) // 10, 0, 5)]
        assert rated[part]["rank"] == rank and f"{title}: score {score:.2f}, {rank}\n" in text


@pytest.mark.parametrize("error_deg, words", [(0.22, "high"), (-0.22, "low"), (0.18, None)])
def test_a_cut_off_more_than_a_fifth_of_a_degree_out_of_place_is_warned_of(
    tmp_path, error_deg, words
):
    def beam(name, cut_off_deg):
        return write_matrix(
            tmp_path / name, [-80, 80], steps(-3, 3, 0.05),
            lambda h, v: 10 ** (3 - np.tanh((v - cut_off_deg) / 0.4)),
        )

    pair = beam("left.csv", -0.57), beam("right.csv", -0.57 + error_deg)
    rated = report("rate", *pair, "--by", "iihs", "--as", "low")
    assert rated["cut_off"]["side"] == "right" and rated["cut_off"]["in_place"] == (not words)
    assert (rated["cut_off"]["h"], rated["cut_off"]["nominal_v"]) == (-2.5, -0.57)
    assert [f"0.22° too {words}" in text for text in rated["warnings"]] == [True] * bool(words)
