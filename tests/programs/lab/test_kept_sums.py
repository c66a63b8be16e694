"""A beam adds its sources up once, on all threads, and its answers stay the measurements'."""

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator
from support import steps, write_matrix

VEILED_COUNT, SPOT_COUNT = 40, 70
WEIGHTS = np.random.default_rng(1).uniform(0.1, 1, VEILED_COUNT + SPOT_COUNT).astype(np.float32)


def angles_of_source(number):
    """Pixels with a veil over one field, and then spots that each have their own window."""
    h, v = steps(0, 3, 0.1) + number % 10 * 0.3 - 3, steps(0, 3, 0.1) + number // 10 * 0.3 - 3
    if number < VEILED_COUNT:
        h, v = np.r_[-8, h, 8], np.r_[-5, v, 5]
    return h.round(1), v.round(1)


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    """The folder, and scipy's look-up for each source by its name."""
    folder, random, look_ups = tmp_path_factory.mktemp("sources"), np.random.default_rng(2), {}
    for number in range(len(WEIGHTS)):
        h, v = angles_of_source(number)
        cd = random.integers(1, 9000, (len(v), len(h))).astype(float)
        write_matrix(folder / f"s{number}.csv", h, v, lambda _h, _v, cd=cd: cd)
        look_ups[f"s{number}"] = RegularGridInterpolator((v, h), cd, "linear", False, 0)
    return folder, look_ups


def directions(count):
    return np.random.default_rng(3).uniform(-4, 4, (2, count))


@pytest.mark.parametrize("is_packed", [False, True], ids=["folder", "packed"])
def test_small_and_large_calls_both_give_the_measurements(lid, sources, tmp_path, is_packed):
    path, look_ups = sources
    if is_packed:
        lid.open(path).save(tmp_path / "lamp.lid")
        path = tmp_path / "lamp.lid"
    lamp = lid.open(path)
    h, v = directions(2000)
    expected = sum(weight * look_ups[name]((v, h)) for name, weight in zip(lamp.sources, WEIGHTS))
    beam = lamp.beam(weights=WEIGHTS)
    one_by_one = [beam.candela(*at) for at in zip(h[:50], v[:50])]
    at_once = beam.candela(h, v)
    np.testing.assert_allclose(at_once, expected, rtol=1e-6)
    assert one_by_one == at_once[:50].tolist()
    beam.info()
    assert beam.candela(h, v).tolist() == at_once.tolist()


def test_the_number_of_threads_changes_no_bit(lid, sources):
    beams = [lid.open(sources[0], threads=count).beam(weights=WEIGHTS) for count in (1, 2, 7)]
    assert len({beam.candela(*directions(500)).tobytes() for beam in beams}) == 1
    assert len({beam.info()["flux_lm"] for beam in beams}) == 1


def test_a_later_call_needs_the_file_no_more(lid, sources, tmp_path):
    path = tmp_path / "lamp.lid"
    lid.open(sources[0]).save(path)
    lamp = lid.open(path)
    beam = lamp.beam()
    beam.candela(7, 4)
    path.write_bytes(b"")
    expected = sum(look_up((-4, -6)) for look_up in sources[1].values())
    assert beam.candela(-6, -4) == pytest.approx(expected, rel=1e-6)
    with pytest.raises(lid.Error):
        lamp.beam().candela(-6, -4)
