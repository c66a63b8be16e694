"""What the plots show, read back from their pixels and words, on beams built to known values."""

import re
import subprocess

import numpy as np
import pytest
from PIL import Image
from support import lidpack, lidview, report, steps, write_matrix

BLUE, VERMILION = (0, 114, 178), (213, 94, 0)  # the first two curves
# Machado, Oliveira and Fernandes (2009), for linear RGB.
DEUTERANOPIA = np.array(
    [
        [0.367322, 0.860646, -0.227968],
        [0.280085, 0.672501, 0.047413],
        [-0.011820, 0.042940, 0.968881],
    ]
)
WINDOW = "--h-range", "-10,10", "--v-range", "-5,5"


def even(path, cd):
    return write_matrix(path, [-10, 10], [-5, 5], lambda h, v: cd)


def ramp(path):
    return write_matrix(path, [-10, 10], [-5, 5], lambda h, v: 500 + 50 * h)


def edge(path, at_deg=-0.57, step=0.05):
    """log I falls by 2 across a tanh, so the largest G is 2 tanh(0.05 / 0.4)."""
    return write_matrix(
        path, [-20, 20], steps(-6, 6, step), lambda h, v: 10 ** (3 - np.tanh((v - at_deg) / 0.4))
    )


def text_of(pdf):
    return " ".join(subprocess.check_output(["pdftotext", "-raw", pdf, "-"], text=True).split())


def words(folder, *arguments):
    lidpack("plot", *arguments, "-o", folder / "plot.pdf")
    return text_of(folder / "plot.pdf")


def picture(folder, *arguments):
    lidpack("plot", *arguments, "-o", folder / "plot.png")
    return np.asarray(Image.open(folder / "plot.png").convert("RGB"), int)


def frame(pixels, number=0):
    """The inside of a chart on white: its frame's sides are the only long, dark, upright lines."""
    dark = pixels.max(axis=-1) < 150
    columns = np.flatnonzero(dark.sum(axis=0) > 600)
    sides = columns[np.diff(columns, prepend=0) > 5]
    rows = np.flatnonzero(dark[:, sides[2 * number] : sides[2 * number + 1]].mean(axis=1) > 0.98)
    return pixels[rows[0] + 1 : rows[-1], sides[2 * number] + 1 : sides[2 * number + 1]]


def places(chart, colour):
    """Where a colour is, as shares of the chart's width and height from the bottom left."""
    rows, columns = np.nonzero(abs(chart - colour).max(axis=-1) < 12)
    return (columns + 0.5) / chart.shape[1], 1 - (rows + 0.5) / chart.shape[0]


def map_row(pixels):
    """Across an isocandela diagram, clear of its grid and its labels."""
    return pixels[200, 140:1720]


def deuteranope_luminance(pixels):
    return np.clip((pixels / 255) ** 2.2 @ DEUTERANOPIA.T, 0, 1) @ [0.2126, 0.7152, 0.0722]


@pytest.fixture
def two_spots(tmp_path):
    """Sources a and b, with half their peaks 2° from H -5 and +5. The mode `one` has b off."""
    (tmp_path / "lab").mkdir()
    for name, at_deg, peak_cd in [("a", -5, 800), ("b", 5, 200)]:

        def spot(h, v, at_deg=at_deg, peak_cd=peak_cd):
            return peak_cd * 0.5 ** (((h - at_deg) ** 2 + v**2) / 4)

        write_matrix(tmp_path / f"lab/{name}.csv", steps(-10, 10, 0.25), steps(-5, 5, 0.25), spot)
    (tmp_path / "lab/modes.csv").write_text("source,both,one\na,1,0.5\nb,1,0\n")
    return tmp_path / "lab"


@pytest.mark.parametrize(
    "scale, heights",
    [
        (("--scale-kind", "linear", "--scale-range", "0,1000"), [0.25, 0.65]),
        (("--scale-range", "100,1000"), np.log10([2.5, 6.5])),
    ],
)
def test_lamps_share_a_cut_at_their_own_heights(tmp_path, scale, heights):
    pixels = picture(
        tmp_path, even(tmp_path / "a.csv", 250), even(tmp_path / "b.csv", 650), "--kind", "cut",
        *scale,
    )
    for number in (0, 1):
        assert [
            places(frame(pixels, number), colour)[1].mean() for colour in (BLUE, VERMILION)
        ] == pytest.approx(heights, abs=0.004)


def test_modes_share_a_cut_and_the_scale_suits_the_brightest(tmp_path, two_spots):
    arguments = (
        two_spots, "--kind", "cut", "--mode", "one", "--mode", "both", "--scale-kind", "linear",
        "--at", "-5,0",
    )
    chart = frame(picture(tmp_path, *arguments))
    assert places(chart, BLUE)[1].max() / places(chart, VERMILION)[1].max() == pytest.approx(
        0.5, abs=0.01
    )
    assert lidpack("plot", *arguments, "-o", tmp_path / "cut.svg").stderr == ""
    assert "mode one mode both" in words(tmp_path, *arguments)


def test_a_map_warns_that_it_shows_only_the_last_mode(tmp_path, two_spots):
    assert (
        "only the last"
        in lidpack(
            "plot", two_spots, "--mode", "one", "--mode", "both", "-o", tmp_path / "x.svg"
        ).stderr
    )


def test_the_key_tells_lamps_apart_and_has_a_lamp_without_modes_once(tmp_path, two_spots):
    text = words(
        tmp_path, two_spots, even(tmp_path / "old.csv", 9), "--kind", "cut", "--mode", "one",
        "--mode", "both",
    )
    assert text.endswith("lab, mode one lab, mode both old")


@pytest.mark.parametrize(
    "options, message",
    [
        ("--kind cut --mode one --mode fog", 'no mode "fog"'),
        ("--kind cut" + 9 * " --source a", "limit of 8"),
        ("--levels 1,000", "rising numbers"),
        ("--levels 5,x", "rising numbers"),
        ("--levels 0", "rising numbers"),
        ("--levels " + ",".join(map(str, range(1, 26))), "at most 24"),
        ("--scale-range 0,10", "must start above 0"),
        ("--kind cut --levels 1", "is only for"),
        ("--kind sources --scale-kind linear", "is only for"),
        ("--scan 1", "is only for"),
        ("--kind gradient --rules r112-b-high", "has no cut-off"),
    ],
)
def test_what_cannot_be_drawn_is_refused(tmp_path, two_spots, options, message):
    assert (
        message
        in lidpack("plot", two_spots, *options.split(), "-o", tmp_path / "x.png", status=2).stderr
    )
    assert not (tmp_path / "x.png").exists()


def test_the_gradient_curve_has_its_closed_form(tmp_path):
    lamp = edge(tmp_path / "edge.csv", at_deg=1.05)
    assert f"cut-off at V 1.05°; largest G {2 * np.tanh(0.125):.3f}" in words(
        tmp_path, lamp, "--kind", "gradient"
    )
    x, y = places(frame(picture(tmp_path, lamp, "--kind", "gradient"), 1), BLUE)
    v = 6 * x - 3
    expected = np.tanh((v + 0.1 - 1.05) / 0.4) - np.tanh((v - 1.05) / 0.4)
    assert np.corrcoef(y, expected)[0, 1] > 0.999


@pytest.mark.parametrize("turn", [(), ("--aim", "1,0.2")])
def test_the_gradient_plot_agrees_with_the_check(tmp_path, turn):
    arguments = edge(tmp_path / "edge.csv"), "--rules", "r149-c-low", *turn
    found = report("check", *arguments, status=1)["cut_off"]
    text = words(tmp_path, *arguments, "--kind", "gradient")
    assert f"V {round(found['v'], 2)}°; largest G {found['sharpness']:.3g}" in text.replace(
        "−", "-"
    )
    assert "at least 0.13" in text and "at most 0.4" in text


def test_the_gradient_plot_gives_no_figure_that_the_scan_cannot(tmp_path):
    coarse = edge(tmp_path / "coarse.csv", step=0.5)
    assert "steps of 0.5° are too coarse" in words(tmp_path, coarse, "--kind", "gradient")
    assert "no cut-off found" in words(tmp_path, coarse, "--kind", "gradient", "--scan", "40")


def test_contours_lie_at_the_chosen_levels_and_nowhere_else(tmp_path):
    arguments = (
        ramp(tmp_path / "ramp.csv"), *WINDOW, "--scale-range", "1e4,1e5",
        "--levels", "225,675,2000",
    )
    lines = np.flatnonzero(map_row(picture(tmp_path, *arguments))[3:-3].min(axis=-1) > 150) + 3.5
    assert {round(1000 * at / 1580 / 5) * 5 for at in lines} == {225, 675}
    assert "225; 675; 2,000 (not reached)" in words(tmp_path, *arguments)


def test_the_road_takes_chosen_levels(tmp_path):
    arguments = even(tmp_path / "even.csv", 20000), "--kind", "road"
    assert "7.5" in words(tmp_path, *arguments, "--levels", "7.5").split()
    assert "7.5" not in words(tmp_path, *arguments).split()


def test_a_linear_scale_colours_a_ramp_as_its_bar(tmp_path):
    pixels = picture(tmp_path, ramp(tmp_path / "ramp.csv"), *WINDOW, "--scale-kind", "linear")
    bar = pixels[124:960, 1765][::-1]
    for share in (0.13, 0.37, 0.63, 0.87):
        assert map_row(pixels)[int(share * 1580)] == pytest.approx(
            bar[int(share * len(bar))], abs=4
        )


@pytest.mark.parametrize("packing", [None, (), ("--compact",)])
def test_each_source_is_outlined_at_half_its_own_peak(tmp_path, two_spots, packing):
    lamp = two_spots if packing is None else tmp_path / "lamp.lid"
    if packing is not None:
        lidpack("pack", two_spots, "-o", lamp, *packing)
    chart = frame(picture(tmp_path, lamp, "--kind", "sources", *WINDOW))
    for colour, at_deg in [(BLUE, -5), (VERMILION, 5)]:
        x, y = places(chart, colour)
        extent = [20 * x.min() - 10, 20 * x.max() - 10, 10 * y.min() - 5, 10 * y.max() - 5]
        assert extent == pytest.approx([at_deg - 2, at_deg + 2, -2, 2], abs=0.06)


def test_the_map_names_its_sources_and_says_which_are_off(tmp_path, two_spots):
    text = words(tmp_path, two_spots, "--kind", "sources", "--mode", "one")
    assert {"a", "b"} <= set(text.split()) and "On (filled): 1. Off (dashed): 1." in text


def stands_out(shown, plain):
    """How many pixels differ from the background by WCAG's contrast of 3, to a deuteranope."""
    ratio = (deuteranope_luminance(shown) + 0.05) / (deuteranope_luminance(plain) + 0.05)
    return (np.maximum(ratio, 1 / ratio) > 3).sum()


def one_point(folder, least_cd):
    (folder / "own.rules").write_text(f"Spot | point | 1,1 | {least_cd} |\n")
    return "--rules", folder / "own.rules"


@pytest.mark.parametrize("cd", [1, 20, 100, 600, 10000])
@pytest.mark.long
def test_a_failure_stands_out_on_any_background_without_colour(tmp_path, cd):
    arguments = (
        even(tmp_path / "even.csv", cd), *WINDOW, "--scale-range", "1,10000", "--levels", "1e6",
    )
    passed, failed = (
        picture(tmp_path, *arguments, *one_point(tmp_path, least))[350:520, 900:1120]
        for least in (0.5, 1e5)
    )
    background = np.median(passed, axis=(0, 1))
    assert stands_out(failed, background) > max(600, 1.5 * stands_out(passed, background))


def test_a_failure_stands_out_on_the_wall_too(tmp_path):
    def wall(*options):
        lidview(
            even(tmp_path / "even.csv", 5000), "--scene", "wall", "--look", "0,10",
            "--eye", "0,0,1", "--size", "320x240", *options, "--screenshot", tmp_path / "wall.png",
        )
        return np.asarray(Image.open(tmp_path / "wall.png").convert("RGB"), int)[:200]

    plain = wall()
    assert (
        stands_out(wall(*one_point(tmp_path, 1e5)), plain)
        > 1.5 * stands_out(wall(*one_point(tmp_path, 1)), plain)
        > 0
    )


def test_the_key_counts_failures_outside_the_picture(tmp_path):
    arguments = even(tmp_path / "even.csv", 5), *one_point(tmp_path, 9)
    assert "fail: 1 (1 outside the picture)" in words(tmp_path, *arguments, "--h-range", "-9,-3")
    assert "outside" not in words(tmp_path, *arguments)


def test_a_reports_plots_show_the_beam_that_its_table_judged(tmp_path):
    """A lamp that sits 1° low, and is aimed, gives the figures of one that sits right."""
    (tmp_path / "own.rules").write_text("cut-off = 0,-0.5\nA | point | 0,-2 | 1 |\n")

    def figures(at_deg, *options):
        def shape(h, v):
            return (
                10 ** (3 - np.tanh((v - at_deg) / 0.4))
                * (1 - abs(h) / 40)
                * (1 - 0.1 * abs(v - at_deg + 2))
            )

        lamp = write_matrix(tmp_path / "lamp.csv", [-20, 0, 20], steps(-5, 5, 0.05) + at_deg, shape)
        lidpack(
            "check", lamp, "--rules", tmp_path / "own.rules", *options,
            "--report", tmp_path / "report.pdf",
        )
        text = text_of(tmp_path / "report.pdf").replace("−", "-")
        peaks = re.findall(r"Peak \S+ cd at H \S+ V (\S+)°", text)
        angles = [
            *peaks,
            re.search(r"Cuts through.*? V = (\S+)°", text)[1],
            re.search(r"cut-off at V (\S+)°;", text)[1],
        ]
        reach = re.search(r"Reach.*? 1 lx (\d+) m", text)[1]
        return [float(angle) for angle in angles], float(reach), text

    right_reach = figures(-0.5)[1]
    aimed_angles, aimed_reach, text = figures(-1.5, "--auto-aim")
    assert aimed_angles == pytest.approx([-2.5, -2.5, -2.5, -0.5], abs=0.02)
    assert aimed_reach == pytest.approx(right_reach, abs=1) and figures(-1.5)[1] < 0.8 * right_reach
    assert ", as measured" not in text and "moved by H +0.00°, V +1.00°" in text
