"""A beam keeps 1 % + 2 cd however many sources it has. numpy adds up what was measured."""

import h5py
import numpy as np
import pytest
from second_reader import Lamp
from support import ROOT, lidpack, probe, report

H_DEG, V_DEG = np.linspace(-12, 12, 97), np.linspace(-4, 4, 33)
H, V = np.meshgrid(H_DEG, V_DEG)
DATASETS = ("--dataset", "cd", "--h-dataset", "h", "--v-dataset", "v")


def pixels(count, veil_cd):
    """Rows of 50 pixels, each on a veil that is fainter than a single cookie's tolerance."""
    number = np.arange(count)[:, None, None]
    away = (H + 7 - 0.28 * (number % 50)) ** 2 + (V + 2 - 150 / count * (number // 50)) ** 2
    return 2000 * np.exp(-away / 0.06) + veil_cd / (1 + away / 300)


def with_noise(cd, sigma_cd):
    return np.round(
        np.maximum(cd + sigma_cd * np.random.default_rng(7).standard_normal(cd.shape), 0), 2
    )


def pack(folder, cd, *options):
    with h5py.File(folder / "lamp.h5", "w") as file:
        file["cd"], file["h"], file["v"] = cd.astype("f4"), H_DEG, V_DEG
    warnings = lidpack(
        "pack", folder / "lamp.h5", *DATASETS, "-o", folder / "lamp.lid", *options
    ).stderr
    return folder / "lamp.lid", warnings


def errors_and_beam(path, cd, weights):
    measured = np.tensordot(weights, cd, 1)
    return Lamp(path.read_bytes()).beam(weights) - measured, measured


def weights_of(kind, count):
    if kind == "random":
        return np.random.default_rng(1).uniform(0, 1, count)
    return np.where((kind == "gap") & (abs(np.arange(count) % 50 - 25) < 8), 0.0, 1.0)


@pytest.mark.parametrize("kind", ["all", "gap", "random"])
@pytest.mark.parametrize("count, sigma_cd", [(1500, 0), (150, 0.02)])
def test_veils_too_faint_for_one_source_add_up_in_the_beam(tmp_path, kind, count, sigma_cd):
    cd = pixels(count, 0.05)
    cd = with_noise(cd, sigma_cd) if sigma_cd else cd
    path, warnings = pack(tmp_path, cd, "--compact")
    errors, measured = errors_and_beam(path, cd, weights_of(kind, count))
    assert np.all(abs(errors) <= 0.01 * measured + 2) and warnings == ""
    veil = measured < 100
    assert abs(errors[veil].mean()) < 0.1, "the errors lean one way"
    assert path.stat().st_size < 300 * count + 2000


def test_a_faint_ghost_that_noisy_sources_share_is_kept(tmp_path):
    ghost = 0.04 * ((abs(H - 10) < 0.3) & (abs(V - 3) < 0.3))
    cd = with_noise(pixels(200, 0.06) + ghost, 0.015)
    path, warnings = pack(tmp_path, cd)
    errors, measured = errors_and_beam(path, cd, np.ones(200))
    assert np.all(abs(errors) <= 0.01 * measured + 2) and warnings == ""
    assert Lamp(path.read_bytes()).texel_count < cd.size / 4, "the noise was coded everywhere"
    assert report("verify", path)["worst_beam"]["share_of_tolerance"] <= 1


@pytest.mark.long
def test_noise_past_the_tolerance_brings_a_warning_and_fails_verify(tmp_path):
    cd = with_noise(pixels(8000, 0.002), 0.03)
    path, warnings = pack(tmp_path, cd)
    assert "noise adds up to more than 1 % + 2 cd" in warnings and "--tolerance 0" in warnings
    errors, measured = errors_and_beam(path, cd, np.ones(8000))
    verdict = report("verify", path, status=1)
    assert verdict["verdict"] == "fail" and verdict["worst_share_of_tolerance"] <= 1
    worst = np.max(abs(errors) / (0.01 * measured + 2))
    assert worst > 1 and verdict["worst_beam"]["share_of_tolerance"] == pytest.approx(
        worst, rel=0.02
    )


def test_the_same_bytes_come_on_any_number_of_threads(tmp_path):
    cd = with_noise(pixels(200, 0.06), 0.02)
    assert (
        len({pack(tmp_path, cd, "--threads", threads)[0].read_bytes() for threads in (1, 2, 5)})
        == 1
    )


def test_an_old_file_that_lost_its_veil_fails_verify_and_packing_mends_it(tmp_path):
    old = ROOT / "tests/golden/v1-lost-veil.lid"
    assert "NOT within 1 % + 2 cd" in lidpack("verify", old, status=1).stdout
    lidpack("pack", old, "--compact", "-o", tmp_path / "new.lid")
    assert probe(tmp_path / "new.lid", [(5, 2)]) == pytest.approx(600 * 0.05, rel=0.01)
