"""A moving picture leaves out light that cannot be seen. A screenshot in the run turns that off."""

import numpy as np
import pytest
from support import NO_DISPLAY, ROOT, lidview, pick

WIDTH, HEIGHT = 480, 260
COUNTRY_ROAD = ("--road", ROOT / "samples/country_road.xodr", "--speed", 20, "--traffic", "mixed")
SCENES = {
    "a car 70 m off, and two beyond a crest": (*COUNTRY_ROAD, "--start", 4),
    "a car about to pass, in a bend": (*COUNTRY_ROAD, "--start", 20),
}


@pytest.fixture
def film(matrix_lamp, tmp_path):
    """Gives the frames as they were drawn, by an encoder that passes them on."""
    (tmp_path / "ffmpeg").write_text("#!/bin/sh\nexec /bin/cat\n")
    (tmp_path / "ffmpeg").chmod(0o755)

    def frames(*options):
        lidview(
            matrix_lamp, *options, "--size", f"{WIDTH}x{HEIGHT}", "--quality", "draft",
            "--frames", 3, "--video", "film.mp4",
            cwd=tmp_path, env={**NO_DISPLAY, "PATH": str(tmp_path)},
        )
        pixels = np.fromfile(tmp_path / "film.mp4", np.uint8).reshape(3, HEIGHT, WIDTH, 4)
        return pixels[..., :3].astype(int)

    return frames


@pytest.mark.parametrize("scene", SCENES)
def test_a_film_differs_from_pictures_with_all_light_only_at_the_edges_of_shadows(film, scene):
    steps = np.abs(film(*SCENES[scene]) - film(*SCENES[scene], "--screenshot", "last.exr"))
    assert (steps.max(axis=3) > 2).mean() < 0.0005


def test_lamps_that_move_across_the_sky_leave_no_trail(film):
    street = ("--street-lamp", ROOT / "samples/street_lamp.ldt", "--speed", 40)
    assert np.abs(film(*street) - film(*street, "--screenshot", "last.exr")).max() <= 1


def test_picks_in_a_moving_picture_have_all_light(matrix_lamp):
    options = (*COUNTRY_ROAD, "--start", 20, "--frames", 2)
    pixels = [(x, y) for x in range(10, 320, 30) for y in (84, 92, 100, 170)]
    whole = pick(matrix_lamp, pixels, *options)
    moving = pick(matrix_lamp, pixels, *options, "--stats")
    assert sum(point is not None and 0 < point["lux"] < 0.01 for point in whole) > 3
    for found, expected in zip(moving, whole):
        for key in ("lux", "luminance") if expected else ():
            assert found[key] == pytest.approx(expected[key], rel=1e-5)
