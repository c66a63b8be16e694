"""`lidpack vary`, against the normal distribution and against `check`."""

import json
import subprocess

import numpy as np
import openpyxl
import pytest
from imager_lamps import write_frame
from lamp_kinds import BROAD_DIRECTIONS, FINE_DIRECTIONS, IMAGER, KINDS
from PIL import Image
from scipy.stats import binomtest, norm
from support import BUILD, lidpack, report, steps, write_matrix

RUNS = 4000


def write_rules(folder, *lines):
    (folder / "own.rules").write_text("\n".join(lines) + "\n")
    return folder / "own.rules"


def approx_share(share, runs=RUNS):
    """Within four standard errors."""
    return pytest.approx(share, abs=4 * np.sqrt(share * (1 - share) / runs))


@pytest.fixture(scope="module")
def even_pair(tmp_path_factory):
    """600 cd and 800 cd everywhere, and a source that is off."""
    folder = tmp_path_factory.mktemp("pair")
    for name, cd in {"a": 600, "b": 1600, "spare": 5000}.items():
        write_matrix(folder / f"{name}.csv", steps(-5, 5, 1), steps(-5, 5, 1), lambda h, v: cd)
    (folder / "modes.csv").write_text("source,low\na,1\nb,0.5\nspare,0\n")
    return folder


@pytest.fixture(scope="module")
def slope(tmp_path_factory):
    path = tmp_path_factory.mktemp("slope") / "slope.csv"
    return write_matrix(
        path, steps(-8, 8, 0.5), steps(-2, 2, 0.5), lambda h, v: 5000 + 300 * h - 800 * v
    )


def test_each_source_gets_its_own_normal_factor(even_pair, tmp_path):
    rules = write_rules(tmp_path, "Low | point | 0,0 | 1300 |", "High | peak | | | 1600")
    varied = report("vary", even_pair, "--rules", rules, "--flux-sd", 0.1, "--runs", RUNS)
    low, high = varied["tests"]
    assert varied["runs"] == RUNS
    assert varied["pass_share"] == approx_share(norm.cdf(2) - norm.cdf(-1))
    assert low["fail_share"] == approx_share(norm.cdf(-1))
    assert high["fail_share"] == approx_share(norm.sf(2))
    assert low["mean"] == pytest.approx(1400, abs=6)
    assert low["sd"] == pytest.approx(100, rel=0.045)
    causes = [(cause["name"], cause["when"], cause["share"]) for cause in low["causes"]]
    assert causes == [("b", "dim", pytest.approx(0.64)), ("a", "dim", pytest.approx(0.36))]
    assert [cause["when"] for cause in high["causes"]] == ["bright", "bright"]


def test_the_interval_is_wilsons(even_pair, tmp_path):
    rules = write_rules(tmp_path, "Low | point | 0,0 | 1300 |")
    varied = report("vary", even_pair, "--rules", rules, "--flux-sd", 0.1, "--runs", 50)
    expected = binomtest(round(50 * varied["pass_share"]), 50).proportion_ci(method="wilson")
    assert varied["pass_interval"] == pytest.approx(list(expected), abs=1e-6)


def test_the_aim_moves_the_whole_beam_by_normal_angles(slope, tmp_path):
    """0.2° of H are worth 60 cd, and 0.1° of V 80 cd. The line is darkest at its left end."""
    rules = write_rules(tmp_path, "Line | line | 0,0 2,0 | 4850 |")
    varied = report("vary", slope, "--rules", rules, "--aim-sd", "0.2,0.1", "--runs", RUNS)
    assert varied["pass_share"] == approx_share(norm.cdf(1.5))
    causes = [(each["name"], each["when"], each["share"]) for each in varied["tests"][0]["causes"]]
    assert causes == [
        ("aim V", "down", pytest.approx(0.64, abs=1e-4)),
        ("aim H", "right", pytest.approx(0.36, abs=1e-4)),
    ]


def test_aiming_each_lamp_takes_out_the_error_of_its_height(tmp_path):
    def beam(h, v):
        return 10 ** (3 - np.tanh((v + 0.57 - 0.05 * (h + 2.5)) / 0.4))

    lamp = write_matrix(tmp_path / "edge.csv", steps(-6, 2, 0.5), steps(-4, 4, 0.05), beam)
    rules = write_rules(tmp_path, "cut-off = -2.5,-0.57", "P | point | -2.5,-0.57 | 950 | 1050")
    options = "vary", lamp, "--rules", rules, "--aim-sd", "0.5,0.2", "--runs", 100
    assert report(*options)["pass_share"] < 0.2
    assert report(*options, "--auto-aim")["pass_share"] == 1


def test_a_lamp_that_is_aimed_off_its_scan_does_not_pass(slope, tmp_path):
    rules = write_rules(tmp_path, "Zone | zone | 0,0 7,0 7,1 0,1 | 1 |")
    varied = report("vary", slope, "--rules", rules, "--aim-sd", "1,0", "--runs", RUNS)
    assert varied["pass_share"] == approx_share(norm.cdf(1))
    assert varied["tests"][0]["not_covered_share"] == pytest.approx(1 - varied["pass_share"])


def test_lamps_that_the_scan_does_not_cover_are_told_from_those_that_fail(slope, tmp_path):
    rules = write_rules(tmp_path, "Axis | point | 0,0 | 5000 |", "Wide | point | 20,0 | 1 |")
    varying = "vary", slope, "--rules", rules, "--flux-sd", 0.1, "--runs", RUNS
    varied = report(*varying, status=1)
    assert varied["pass_share"] == 0 and varied["not_covered_share"] == approx_share(0.5)
    assert "fail no test" in lidpack(*varying, status=1).stdout


def test_a_seed_repeats_the_study_on_any_number_of_threads(even_pair, tmp_path):
    rules = write_rules(tmp_path, "Low | point | 0,0 | 1300 |")
    options = "vary", even_pair, "--rules", rules, "--flux-sd", 0.1, "--runs", 1500
    first = report(*options, "--seed", 7, "--threads", 1)
    assert report(*options, "--seed", 7, "--threads", 5) == first
    assert report(*options, "--seed", 8)["tests"] != first["tests"]


@pytest.mark.parametrize("form", [[], ["--compact"]], ids=["exact", "compact"])
@pytest.mark.parametrize("kind", ["layered", "veiled", "all at once"])
def test_each_out_takes_one_sources_closed_form_from_the_beam(kind, form, tmp_path):
    [lamp] = KINDS[kind]
    packed = tmp_path / "lamp.lid"
    lidpack("pack", lamp.write(tmp_path / "lamp"), "-o", packed, *form)
    frame = ["--frame", write_frame(tmp_path / "frame.png", IMAGER.frame)] * lamp.has_imager
    h, v = np.array([*BROAD_DIRECTIONS, FINE_DIRECTIONS[0], FINE_DIRECTIONS[8]]).T
    whole_cd = lamp.cd(h, v)
    lines = [f"P{i} | point | {h[i]},{v[i]} | {whole_cd[i]} |" for i in range(len(h))]
    rules = write_rules(tmp_path, *lines, "Never | point | 0,0 | | 1")
    only = [word for i in range(len(h)) for word in ("--only", f"P{i}")]
    result = subprocess.run(
        [BUILD / "bin/lidpack", "vary", packed, *frame, "--rules", rules, *only, "--each-out",
         "-o", tmp_path / "out.xlsx"],
        capture_output=True,
    )
    assert result.returncode in (0, 1), result.stderr
    rows = openpyxl.load_workbook(tmp_path / "out.xlsx").active.iter_rows(values_only=True)
    margins = {row[0]: row[2] for row in rows}
    for source in lamp.sources:
        lost_percent = 100 * np.max(source.weight * source.cd(h, v) / whole_cd)
        assert margins.get(source.name, 0) == pytest.approx(-lost_percent, abs=2), source.name


@pytest.fixture(scope="module")
def matrix_lamp(tmp_path_factory):
    folder = tmp_path_factory.mktemp("matrix")
    subprocess.run([BUILD / "samples/generate-lamp", "matrix", folder / "lab", "0.25"], check=True)
    lidpack("pack", folder / "lab", "-o", folder / "matrix.lid")
    return folder / "matrix.lid"


@pytest.mark.long
@pytest.mark.parametrize(
    "options",
    [
        ["--mode", "low", "--rules", "r112-b-low", "--auto-aim"],
        ["--mode", "low", "--rules", "r149-c-low", "--roll", 1],
        ["--mode", "high", "--rules", "r149-b-high"],
    ],
    ids=["aimed", "rolled", "peak"],
)
def test_each_out_gives_the_verdicts_of_check(matrix_lamp, options):
    def report_of(*arguments):
        command = [BUILD / "bin/lidpack", *map(str, arguments), "--json"]
        return json.loads(subprocess.run(command, capture_output=True).stdout)

    outs = report_of("vary", matrix_lamp, *options, "--each-out")["sources_out"]
    outs.sort(key=lambda out: out["allowed_margin"])
    assert outs[0]["failed"] != outs[-1]["failed"]
    for out in [*outs[:2], outs[-1]]:
        checked = report_of("check", matrix_lamp, *options, "--off", out["source"])
        assert out["verdict"] == checked["verdict"]
        assert out["failed"] == [t["name"] for t in checked["tests"] if t["verdict"] == "fail"]
        assert out["allowed_margin"] == pytest.approx(checked["allowed_margin"], abs=1e-4)


def test_the_peak_moves_to_another_source_when_the_brightest_is_off(tmp_path):
    (tmp_path / "lamp").mkdir()
    for name, (middle, cd) in {"near": (-20, 900), "far": (20, 500)}.items():
        write_matrix(
            tmp_path / "lamp" / f"{name}.csv", steps(-30, 30, 1), steps(-9, 9, 1),
            lambda h, v: cd * np.maximum(1 - np.hypot(h - middle, v) / 5, 0),
        )
    rules = write_rules(tmp_path, "Peak | peak | | 625 |")
    varied = report("vary", tmp_path / "lamp", "--rules", rules, "--each-out")
    margins = {out["source"]: out["allowed_margin"] for out in varied["sources_out"]}
    assert margins == pytest.approx({"near": 500 / 625 - 1, "far": 900 / 625 - 1})


@pytest.mark.filterwarnings("ignore:.*look alike")
@pytest.mark.filterwarnings("ignore:.*causes are estimates")
def test_the_faint_veils_of_many_sources_each_keep_their_amount(lid, tmp_path):
    """Each source gives less than a thousandth of the light, in one of two shapes."""
    count = 3000
    h, v = steps(-12, 12, 1), steps(-2, 2, 1)
    levels = 1 + np.arange(count) % 3
    slopes = np.where(np.arange(count) % 2, 0.05, -0.05)
    cd = levels[:, None, None] * (1 + slopes[:, None, None] * h) * np.ones((len(v), 1))
    at_point = cd[:, 0, 20]
    rules = write_rules(tmp_path, f"P | point | 8,0 | {at_point.sum()} |")
    varied = lid.from_arrays(h, v, cd).beam().vary(rules, flux_sd=0.2, runs=1000, each_out=True)
    margins = [out["allowed_margin"] for out in varied["sources_out"]]
    assert margins == pytest.approx(-at_point / at_point.sum(), rel=0.05)
    assert varied["tests"][0]["sd"] == pytest.approx(0.2 * np.linalg.norm(at_point), rel=0.08)


@pytest.mark.filterwarnings("ignore:.*look alike")
def test_the_causes_are_found_among_thousands_of_veiled_sources(lid, tmp_path):
    """A point's reading is linear in the fluxes, so a cause's share goes by its light squared.

    Three sources light the table's corner, one and a crowd light the middle, and all lay a veil.
    """
    h, v = steps(-20, 20, 1), steps(-8, 8, 1)
    levels = 0.01 * (1 + np.arange(3000) % 3)
    cd = levels[:, None, None] * (1 + 0.005 * h) * (1 + 0.005 * v[:, None])
    cd[[7, 1500, 2999], -1, -1] += [200, 400, 300]
    cd[100:2500:20, 8, 20] += 20
    cd[1234, 8, 20] += 200
    places = {"20,8": cd[:, -1, -1], "0,0": cd[:, 8, 20], "-17,-7": cd[:, 1, 3]}
    lines = [f"P{i} | point | {at} | {each.sum()} |" for i, (at, each) in enumerate(places.items())]
    lamp = lid.from_arrays(h, v, cd)
    with pytest.warns(Warning, match="shares of causes are estimates"):
        varied = lamp.beam().vary(write_rules(tmp_path, *lines), flux_sd=0.2, runs=600)
    for test, each, largest, error in zip(
        varied["tests"], places.values(), [[1500, 2999, 7], [1234], []], [1e-3, 0.2, 0]
    ):
        assert test["sd"] == pytest.approx(0.2 * np.linalg.norm(each), rel=0.1)
        causes = [(cause["name"], cause["share"]) for cause in test["causes"]]
        assert causes[: len(largest)] == [
            (lamp.sources[i], pytest.approx(each[i] ** 2 / np.sum(each**2), rel=error))
            for i in largest
        ]


def test_the_picture_is_green_at_the_aims_that_pass(tmp_path):
    """The map spans ±2° by ±0.75°, and the lamp passes unless it is moved over 1° to the right."""
    rules = write_rules(tmp_path, "P | point | 0,0 | 4700 |")
    flat = write_matrix(
        tmp_path / "flat.csv", steps(-8, 8, 1), steps(-4, 4, 1), lambda h, v: 5000 + 300 * h
    )
    lidpack("vary", flat, "--rules", rules, "--aim-sd", "0.1,0.1", "-o", tmp_path / "aims.png")
    row = np.asarray(Image.open(tmp_path / "aims.png").convert("RGB"), int)[700]
    green = np.flatnonzero(row[:, 1] - row[:, 0] > 60)
    red = np.flatnonzero(row[:, 0] - row[:, 1] > 40)
    assert green.max() < red.min()
    assert len(green) / (len(green) + len(red)) == pytest.approx(0.756, abs=0.01)


def test_the_pdf_names_the_sources_that_the_lamp_cannot_lose(even_pair, tmp_path):
    rules = write_rules(tmp_path, "Low | point | 0,0 | 700 |")
    lidpack("vary", even_pair, "--rules", rules, "--each-out", "-o", tmp_path / "out.pdf")
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "out.pdf", "-"], text=True)
    assert "The lamp cannot lose 1 of its 2 lit sources." in text
    assert ["b", "fail", "-14.3", "Low"] in [line.split() for line in text.splitlines()]


def test_a_lamp_that_fails_with_no_tolerance_exits_with_1(even_pair, tmp_path):
    rules = write_rules(tmp_path, "Low | point | 0,0 | 1500 |")
    result = lidpack("vary", even_pair, "--rules", rules, status=1)
    assert "every run is the nominal lamp" in result.stderr


@pytest.mark.parametrize(
    "option", [["--flux-sd", 10], ["--aim-sd", "-1,0"], ["--runs", 0], ["--colour", "white"]]
)
def test_a_senseless_option_is_refused(even_pair, option):
    refusal = lidpack("vary", even_pair, "--rules", "r112-b-low", *option, status=2).stderr
    assert option[0] in refusal


def test_python_gives_what_lidpack_does(lid, even_pair, tmp_path):
    rules = write_rules(tmp_path, "Low | point | 0,0 | 1300 |")
    varied = lid.open(even_pair).beam().vary(rules, flux_sd=0.1, aim_sd=(0.2, 0.1), runs=200)
    options = "--flux-sd", 0.1, "--aim-sd", "0.2,0.1", "--runs", 200
    assert varied == report("vary", even_pair, "--rules", rules, *options)
    varied.save(tmp_path / "varied.svg")
    assert (tmp_path / "varied.svg").read_text().count("<path") > 100
