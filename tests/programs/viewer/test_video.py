"""lidview --video, whose films ffmpeg decodes again."""

import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image
from support import NO_DISPLAY, lidview

needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
SMALL = ("--scene", "sphere", "--size", "64x48")


def stream_of(film):
    return json.loads(
        subprocess.check_output(
            ["ffprobe", "-v", "error", "-show_streams", "-of", "json", f"file:{film}"]
        )
    )["streams"][0]


def frames_of(film, width, height):
    pixels = subprocess.check_output(
        [
            "ffmpeg", "-v", "error", "-i", film, "-sws_flags", "accurate_rnd", "-f", "rawvideo",
            "-pix_fmt", "rgb24", "-",
        ]
    )
    return np.frombuffer(pixels, np.uint8).reshape(-1, height, width, 3).astype(float)


def with_encoder(folder, script):
    """An environment whose ffmpeg is that script, or which has none."""
    (folder / "bin").mkdir()
    if script:
        (folder / "bin/ffmpeg").write_text(f"#!/bin/sh\n{script}\n")
        (folder / "bin/ffmpeg").chmod(0o755)
    return {**NO_DISPLAY, "PATH": str(folder / "bin")}


@needs_ffmpeg
def test_a_film_shows_each_screenshot_in_its_colours_until_the_weights_end(three, tmp_path):
    (tmp_path / "sweep.csv").write_text("time,a,b,c\n0,1,0,0\n0.02,0,1,0\n0.04,0,0,0.1\n")
    options = (
        "--scene", "sphere", "--look", "0,1", "--fov", 24, "--display", "lux", "--size", "480x160",
        "--play", "sweep.csv",
    )
    assert (
        lidview(
            three, *options, "--video", "film.mp4", "--screenshot", "%d.png", cwd=tmp_path
        ).stderr
        == ""
    )
    stream = stream_of(tmp_path / "film.mp4")
    assert (stream["nb_frames"], stream["r_frame_rate"], stream["pix_fmt"]) == (
        "3",
        "50/1",
        "yuv420p",
    )
    shots = np.array(
        [
            np.asarray(Image.open(tmp_path / f"{number}.png").convert("RGB"), float)
            for number in (1, 2, 3)
        ]
    )
    errors = np.abs(frames_of(tmp_path / "film.mp4", 480, 160) - shots)
    is_lit = shots[..., 1] > 80
    assert errors.mean() < 3 and np.median(errors[is_lit], axis=0).max() <= 3
    assert np.abs(np.diff(shots, axis=0)).mean() > 10


@needs_ffmpeg
def test_any_size_and_any_name_will_do_and_a_still_film_is_reported(dark, tmp_path):
    name = "-a b:$(c) %d.mp4"
    result = lidview(
        dark, "--scene", "sphere", "--size", "33x17", "--frames", 2, "--video", name, cwd=tmp_path
    )
    stream = stream_of(tmp_path / name)
    assert (stream["width"], stream["height"], stream["nb_frames"]) == (34, 18, "2")
    assert "nothing moves" in result.stderr and [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    "script, frames, cause",
    [
        (None, 1, "--video needs ffmpeg, which is not on the PATH"),
        ("echo Unknown encoder >&2; exit 3", 500, "exit status 3: Unknown encoder"),
        ("/bin/cat; echo No space left >&2; exit 1", 1, "exit status 1: No space left"),
        ("/bin/cat >/dev/null", 1, "ffmpeg made no film"),
    ],
)
def test_an_encoder_that_is_missing_or_fails_is_named_and_the_old_film_stays(
    dark, tmp_path, script, frames, cause
):
    (tmp_path / "film.mp4").write_text("old")
    result = lidview(
        dark, *SMALL, "--frames", frames, "--video", "film.mp4", cwd=tmp_path,
        env=with_encoder(tmp_path, script), status=2,
    )
    assert cause in result.stderr and (tmp_path / "film.mp4").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bin", "film.mp4"]


@pytest.mark.parametrize(
    "name, cause", [("film.avi", "must end in .mp4"), ("nowhere/film.mp4", "cannot write")]
)
def test_a_bad_name_is_refused_before_any_frame_is_drawn(dark, tmp_path, name, cause):
    assert (
        cause
        in lidview(
            dark, *SMALL, "--video", name, "--screenshot", "%d.png", cwd=tmp_path, status=2
        ).stderr
    )
    assert list(tmp_path.iterdir()) == []


def test_a_draft_film_is_not_antialiased(flood, tmp_path):
    environment = with_encoder(tmp_path, "/bin/cat")  # so the film is the raw frame

    def shades(quality):
        lidview(
            flood, "--scene", "wall", "--view", "side", "--display", "lux", "--size", "64x48",
            "--frames", 1, "--quality", quality, "--video", tmp_path / "raw.mp4", env=environment,
        )
        return len(np.unique(np.fromfile(tmp_path / "raw.mp4", np.uint32)))

    assert shades("draft") < shades("full")
