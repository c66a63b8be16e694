"""The cut-off's detector, its straightness, and the search for it in noise. All beams are
synthetic."""

import numpy as np
import pytest
from support import lidpack, report, steps, write_matrix

UN_SETS = ["r112-b-low", "r149-c-low", "r149-v-low"]
US_SETS = ["fmvss108-lb2v", "fmvss108-lb2v-vor"]


def edge(v, at_deg, decades=2, width_deg=0.4):
    """The steepest slope of log10 I is decades / 2 / width."""
    return 10 ** (4 - decades * (1 + np.tanh((v - at_deg) / width_deg)) / 2)


def write_beam(folder, shape, step_deg=0.05, h_deg=(-5, 5)):
    return write_matrix(folder / "beam.csv", steps(*h_deg, 0.25), steps(-3, 3, step_deg), shape)


def cut_off_tests(lamp, rules, *options):
    """These beams are too small to pass a whole set."""
    return report("check", lamp, "--rules", rules, *options, status=1)["tests"][-2:]


@pytest.mark.parametrize(
    "rules, detector_deg, decades, verdict",
    [(name, 0.069, 0.55, "fail") for name in UN_SETS]
    + [(name, 0.057, 0.2, "pass") for name in US_SETS],
)
def test_sharpness_is_seen_by_the_cut_offs_own_detector(
    tmp_path, rules, detector_deg, decades, verdict
):
    def shape(h, v):
        return edge(v, -0.5, decades, 0.04)

    across = steps(-1, 1, 0.01)
    v = steps(-1, 0, 0.01)[:, None] + across * detector_deg / 2
    seen = np.log10(np.average(shape(0, v), axis=1, weights=np.sqrt(1 - across**2)))
    sharpness, _ = cut_off_tests(write_beam(tmp_path, shape, 0.01), rules)
    assert sharpness["value"] == pytest.approx(max(seen[:-10] - seen[10:]), rel=0.01)
    assert sharpness["verdict"] == verdict


@pytest.mark.parametrize(
    "rules, left_deg, right_deg, value_deg, verdict",
    [
        *[(name, -0.15, 0.15, 0.3, "fail") for name in UN_SETS],
        ("r112-b-low", 0.15, 0.1, 0.15, "pass"),
        ("fmvss108-lb2v", -0.15, 0.15, 0.15, "pass"),
        ("fmvss108-lb2v", -0.25, 0, 0.25, "fail"),
        ("fmvss108-lb2v-vor", 0, 0.25, 0.25, "fail"),
    ],
)
def test_straightness_compares_the_heights_a_degree_to_each_side(
    tmp_path, rules, left_deg, right_deg, value_deg, verdict
):
    scan_deg = 2 if rules.endswith("vor") else -2.5

    def shape(h, v):
        return edge(v, np.interp(h - scan_deg, [-1, 0, 1], [left_deg, 0, right_deg]) - 0.5)

    _, test = cut_off_tests(write_beam(tmp_path, shape), rules)
    assert (test["value"], test["verdict"]) == (pytest.approx(value_deg, abs=0.01), verdict)
    assert test["value_cd"] is None


@pytest.mark.parametrize("scan", [{"h_deg": (-3, 5)}, {"step_deg": 0.25}])
def test_straightness_is_not_covered_by_a_short_or_coarse_scan(tmp_path, scan):
    lamp = write_beam(tmp_path, lambda h, v: edge(v, -0.5), **scan)
    assert cut_off_tests(lamp, "r112-b-low")[1]["verdict"] == "not covered"


@pytest.mark.parametrize("rules, aim_deg", [("fmvss108-lb2v", 0.3), ("fmvss108-lb2v-vor", -0.2)])
def test_a_us_lamp_is_aimed_on_its_marked_side(tmp_path, rules, aim_deg):
    lamp = write_beam(tmp_path, lambda h, v: edge(v, np.interp(h, [0, 0.9], [-0.7, 0.2])))
    result = report("check", lamp, "--rules", rules, "--auto-aim", status=1)
    assert result["aim"]["v"] == pytest.approx(aim_deg, abs=0.01)
    assert result["warnings"] == [] and not result["cut_off"]["in_doubt"]


def test_a_vor_lamp_can_be_aimed_sideways(tmp_path):
    lamp = write_beam(tmp_path, lambda h, v: edge(v, np.interp(h, [1, 2], [-0.7, 0.2])))
    notes = report("info", lamp, "--aim-sideways", "--cut-off", "2,0")["metadata"]
    aim = notes[-1]["value"].removeprefix("--aim ").split(",")
    assert [float(angle) for angle in aim] == pytest.approx([-1, -0.2], abs=0.1)


def traced(folder, at_deg, ray_cd, step_deg, seed=1):
    rays = np.random.default_rng(seed)
    return write_beam(
        folder, lambda h, v: ray_cd * rays.poisson(edge(v, at_deg) / ray_cd), step_deg
    )


@pytest.mark.parametrize("step_deg", [0.02, 0.1, 0.2])
@pytest.mark.parametrize("at_deg, ray_cd", [(-0.57, 10), (-1.3, 50), (0.4, 200)])
def test_a_cut_off_is_found_in_ray_noise_with_a_warning(tmp_path, at_deg, ray_cd, step_deg):
    lamp = traced(tmp_path, at_deg, ray_cd, step_deg)
    result = report("check", lamp, "--rules", "r112-b-low", status=1)
    assert result["cut_off"]["v"] == pytest.approx(at_deg, abs=0.12)
    assert result["cut_off"]["in_doubt"] and "--smooth" in result["warnings"][0]


def test_noise_in_the_dark_is_not_taken_for_sharpness(tmp_path):
    def shape(h, v):
        return edge(v, -0.55) * np.where((v > 1) & (np.round(10 * v) % 2 == 0), 0.1, 1)

    sharpness, _ = cut_off_tests(write_beam(tmp_path, shape, 0.1), "r112-b-low")
    assert sharpness["value"] == pytest.approx(2 * np.tanh(0.05 / 0.4), rel=0.01)


@pytest.mark.parametrize("command", ["info --auto-aim", "rate --as low --by iihs"])
def test_other_commands_warn_of_a_noisy_cut_off(tmp_path, command):
    name, *options = command.split()
    assert "--smooth" in lidpack(name, traced(tmp_path, -0.57, 50, 0.1), *options).stderr


def test_a_second_edge_is_warned_of(tmp_path):
    lamp = write_beam(tmp_path, lambda h, v: edge(v, -0.6) * edge(v, 2, 1, 0.1) / 1e4)
    (warning,) = report("check", lamp, "--rules", "r112-b-low", status=1)["warnings"]
    assert "two edges" in warning and "not that at V -0.60°" in warning
