"""The options and answers of lidpack(1) that the tests of each subject leave out."""

import subprocess

import numpy as np
import pytest
from container_bytes import join_container, split_container
from PIL import Image
from support import closed_form_lux, lidpack, report, steps, write_matrix


def even(path, cd):
    return write_matrix(path, [-20, 30], [-10, 5], lambda h, v: cd)


@pytest.mark.parametrize(
    "options, tolerance",
    [
        (("--tolerance", "5"), (0.05, 0.5)),
        (("--tolerance", "3,7"), (0.03, 7)),
        (("--tolerance", "0"), (0, 0)),
    ],
)
def test_pack_records_its_tolerance_whose_candela_default_to_a_tenth(tmp_path, options, tolerance):
    lidpack("pack", even(tmp_path / "a.csv", 100), *options, "-o", tmp_path / "a.lid")
    verdict = report("verify", tmp_path / "a.lid")
    assert (verdict["tolerance_relative"], verdict["tolerance_cd"]) == pytest.approx(tolerance)


def test_a_compact_file_says_so_and_cannot_be_corrected_or_packed_again(tmp_path):
    lamp = tmp_path / "a.lid"
    lidpack("pack", even(tmp_path / "a.csv", 100), "--compact", "-o", lamp)
    verdict = report("verify", lamp)
    assert (
        verdict["compact"],
        verdict["worst_share_of_tolerance"],
        report("info", lamp)["compact"],
    ) == (True, None, True)
    assert "compact" in lidpack("pack", lamp, "-o", tmp_path / "b.lid", status=2).stderr
    assert "compact" in lidpack("info", lamp, "--scale", 2, status=2).stderr


@pytest.mark.parametrize("measured_cd", [970, 1030])
def test_verify_fails_cookies_that_are_3_percent_off_their_measurement(tmp_path, measured_cd):
    def sections(cd):
        lidpack("pack", even(tmp_path / "a.csv", cd), "-o", tmp_path / "a.lid")
        return split_container((tmp_path / "a.lid").read_bytes())

    mixed = [
        measured if measured.tag in (b"MEAS", b"MIDX") else fitted
        for fitted, measured in zip(sections(1000), sections(measured_cd))
    ]
    (tmp_path / "mixed.lid").write_bytes(join_container(mixed))
    verdict = report("verify", tmp_path / "mixed.lid", status=1)
    assert verdict["verdict"] == "fail" and verdict["worst_share_of_tolerance"] > 1.5
    assert "NOT within" in lidpack("verify", tmp_path / "mixed.lid", status=1).stdout


def test_info_gives_the_angles_and_the_grid_as_json_and_as_text(tmp_path):
    scan = write_matrix(
        tmp_path / "scan.csv", steps(-4, 6, 0.5), steps(-2, 1, 0.25), lambda h, v: 700 + h - v
    )
    lidpack("pack", scan, "-o", tmp_path / "x.lid", "--meta", "volts=13.5")
    info = report("info", tmp_path / "x.lid")
    assert (info["name"], info["beam"], info["h_range"], info["v_range"]) == (
        "scan", "mode all", [-4, 6], [-2, 1],
    )
    assert info["grid"] == {
        "width": 21,
        "height": 13,
        "h_first": -4,
        "h_step": 0.5,
        "v_first": -2,
        "v_step": 0.25,
    }
    text = lidpack("info", tmp_path / "x.lid").stdout
    assert all(
        words in text
        for words in ["708 cd at H 6°, V -2°", "H -4° to 6°, V -2° to 1°", "21 x 13", "volts: 13.5"]
    )


def test_probe_takes_angles_as_the_regulations_write_them_and_answers_in_json(tmp_path):
    scan = write_matrix(tmp_path / "scan.csv", [-9, 9], [-4, 4], lambda h, v: 700 + 10 * h + v)
    assert report("probe", scan, "--at", "3L,2U", "1R,0.5D") == [
        {"h": -3, "v": 2, "cd": 672},
        {"h": 1, "v": -0.5, "cd": 709.5},
    ]


def test_reach_takes_each_lamp_from_its_own_side(tmp_path):
    right = write_matrix(tmp_path / "right.csv", [-40, 40], [-40, 40], lambda h, v: 900)
    reach = report("reach", even(tmp_path / "left.csv", 0), right, "--mount", "2,3")

    def upright_lx(ahead_m, left_m, up_m):
        return closed_form_lux(
            [ahead_m, left_m, up_m], [-1, 0, 0], [[0, -1.5, 2]], lambda h, v: 900
        )

    for row in reach["reach"][:2]:
        lux = [
            upright_lx(row[key], left_m, 0.25)
            for key, left_m in [("left_edge_m", 5.25), ("lane_m", 0), ("right_edge_m", -1.75)]
        ]
        assert lux == pytest.approx([row["lx"]] * 3, rel=0.002)
    assert {row["distance_m"]: row["lx"] for row in reach["glare"]} == pytest.approx(
        {m: upright_lx(m, 3.15, 1.1) for m in (25, 50, 100, 200)}
    )
    assert reach["worst_glare"] == pytest.approx(
        {"distance_m": 15, "lx": upright_lx(15, 3.15, 1.1)}
    )


def test_reach_gives_each_width_at_30_40_and_50_m(tmp_path):
    lamp = write_matrix(tmp_path / "even.csv", [-89, 89], [-9, 9], lambda h, v: 15000)
    widths = {
        (row["lx"], row["distance_m"]): row["width_m"]
        for row in report("reach", lamp, "--mount", "0.25,0")["widths"]
    }
    # E = I x / r³ on an upright plane x metres ahead.
    assert widths == pytest.approx(
        {
            (lx, x): 2 * np.sqrt((30000 * x / lx) ** (2 / 3) - x**2)
            for lx in (1, 3, 5)
            for x in (30, 40, 50)
        },
        abs=0.02,
    )


def test_the_search_for_reach_ends_at_1500_m(tmp_path):
    lamp = even(tmp_path / "searchlight.csv", 5e6)
    assert report("reach", lamp)["reach"][0]["lane_m"] == 1500
    assert "1500" in lidpack("reach", lamp).stdout


@pytest.mark.parametrize("second_cd, status", [(1029.9, 0), (1030.1, 1), (970.1, 0), (969.9, 1)])
def test_diff_allows_2_percent_of_the_first_and_10_cd(tmp_path, second_cd, status):
    text = lidpack(
        "diff", even(tmp_path / "a.csv", 1000), even(tmp_path / "b.csv", second_cd), status=status
    ).stdout
    assert ("differ by more than" if status else "agree within") in text


@pytest.mark.parametrize("order", [1, -1])
def test_diff_finds_the_largest_differences_at_the_nodes_of_either_beam_2_degrees_apart(
    tmp_path, order
):
    spikes_cd = {-12: 900, -11: 850, -6: 800, 0: 700, 6: 600, 12: 500, 18: 400}

    def spiky(h, v):
        return 1000 + sum(cd * (h == at) * (v == 0) for at, cd in spikes_cd.items())

    lamps = [
        even(tmp_path / "a.csv", 1000),
        write_matrix(tmp_path / "b.csv", steps(-20, 30, 1), steps(-10, 5, 1), spiky),
    ]
    result = report("diff", *lamps[::order], status=1)
    assert [row["h"] for row in result["largest"]] == [-12, -6, 0, 6, 12]
    assert [result["worst"]["first_cd"], result["worst"]["second_cd"]] == [1000, 1900][::order]


def words_of_plot(folder, *arguments):
    lidpack("plot", *arguments, "-o", folder / "plot.pdf")
    return subprocess.check_output(["pdftotext", "-raw", folder / "plot.pdf", "-"], text=True)


@pytest.mark.parametrize(
    "options, added",
    [
        (("--title", "Prüfling 7"), "Prüfling 7"),
        (("--h-range", "100,170"), "150"),
        (("--v-range", "50,90"), "80"),
        (("--kind", "road", "--road-range", "600,900"), "800"),
        (("--kind", "cut", "--at", "7.25,-1"), "H = 7.25°"),
        (("--rules", "r112-b-low"), "B50L"),
    ],
)
def test_a_plots_options_show_in_its_words(tmp_path, options, added):
    lamp = even(tmp_path / "lamp.csv", 1000)
    kind = options[:2] if options[0] == "--kind" else ()
    assert added in words_of_plot(tmp_path, lamp, *options)
    assert added not in words_of_plot(tmp_path, lamp, *kind)


def test_a_plot_is_titled_by_its_lamp_cuts_cross_at_the_peak_and_two_lamps_give_the_road(tmp_path):
    lamp = write_matrix(
        tmp_path / "peaked.csv",
        [-9, 3.5, 9],
        [-4, -1.5, 4],
        lambda h, v: 9000 - 100 * abs(h - 3.5) - 100 * abs(v + 1.5),
    )
    cuts = words_of_plot(tmp_path, lamp, "--kind", "cut")
    assert all(words in cuts for words in ["peaked", "H = 3.5°", "V = −1.5°"])
    assert words_of_plot(tmp_path, lamp, lamp) == words_of_plot(
        tmp_path, lamp, lamp, "--kind", "road"
    )


def solved(folder, *arguments):
    result = report("solve", *arguments, "-o", folder / "weights.csv")
    return np.atleast_1d(
        np.genfromtxt(folder / "weights.csv", delimiter=",", skip_header=1, usecols=1)
    ), result


def test_solve_weighs_dark_places_more_and_reports_the_plain_error(tmp_path):
    h, target_cd = [-3, -1, 1, 3], np.array([100, 100, 900, 900])
    lamp = write_matrix(tmp_path / "lamp.csv", h, [-1, 1], lambda h, v: 1000)
    target = write_matrix(tmp_path / "target.csv", h, [-1, 1], lambda h, v: target_cd)
    (weight,), result = solved(tmp_path, lamp, "--target", target)
    best_cd = np.average(target_cd, weights=1 / (target_cd + 90) ** 2)
    assert 1000 * weight == pytest.approx(best_cd, rel=0.01)
    assert result["error"] == pytest.approx(
        np.linalg.norm(best_cd - target_cd) / np.linalg.norm(target_cd), rel=0.01
    )
    assert result["worst_cd"] == pytest.approx(best_cd - 900, rel=0.01) and result["worst_h"] > 0


@pytest.mark.parametrize("target_cd, options, weight", [(5000, (), 1), (500, ("--scale", 2), 0.25)])
def test_solve_stops_at_full_current_and_corrects_the_lamp_alone(
    tmp_path, target_cd, options, weight
):
    weights, _ = solved(
        tmp_path, even(tmp_path / "lamp.csv", 1000),
        "--target", even(tmp_path / "target.csv", target_cd), *options,
    )
    assert weights == pytest.approx([weight], rel=0.01)


@pytest.mark.parametrize(
    "options, distance_m, width_m, lamp_left_m",
    [
        (("--on", "wall"), 10, 1, 0.7),
        (("--on", "wall", "--side", "right", "--wall-distance", 20, "--width", 4), 20, 4, -0.7),
        (("--road-range", "15,22"), 18.6, 2.5, 0.7),  # V -2° meets the road at 18.6 m
    ],
)
def test_solve_puts_a_picture_in_the_middle_of_the_wall_or_the_lane(
    tmp_path, options, distance_m, width_m, lamp_left_m
):
    h = steps(-12, 12, 0.5)
    rows = [",".join(map(str, [at, v, *(1000 * (h == at))])) for at in h for v in (-4, -2, 0, 2)]
    (tmp_path / "strips.csv").write_text(
        "\n".join(["H,V," + ",".join(f"led_{i + 1}" for i in range(len(h))), *rows]) + "\n"
    )
    Image.new("L", (40, 40), 255).save(tmp_path / "white.png")
    weights, _ = solved(
        tmp_path, tmp_path / "strips.csv", "--target", tmp_path / "white.png", *options
    )
    edges_deg = np.degrees(np.arctan((lamp_left_m + np.array([-0.5, 0.5]) * width_m) / distance_m))
    assert h[weights > weights.max() / 2][[0, -1]] == pytest.approx(edges_deg, abs=0.5)
