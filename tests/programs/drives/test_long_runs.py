"""A run of absurd length is refused, and a long one tells of its progress."""

import re
import subprocess

import pytest
from driving import write_road
from support import BUILD, lidpack, lidview

DAY_AND_A_SECOND = 86401


@pytest.fixture(params=["drive", "timeline", "route"])
def endless(request, tmp_path):
    """The options of a run that lasts too long, and the start of its refusal."""
    path = tmp_path / "long.csv"
    if request.param == "drive":
        path.write_text(f"time_s,name,x_m,y_m\n0,us,0,0\n{DAY_AND_A_SECOND},us,9,0\n")
        return ("--drive", path), "long.csv: the drive lasts 86401 s"
    if request.param == "timeline":
        path.write_text("time,w\n0,1\n1e9,0\n")
        return ("--play", path), "long.csv: the timeline lasts 1000000000 s"
    road = write_road(tmp_path / "road.xodr")
    return ("--road", road, "--speed", 1e-30), "the route at this speed lasts 4e+32 s"


def test_a_run_of_over_a_day_is_refused_but_a_part_of_it_runs(flood, tmp_path, endless):
    options, cause = endless
    refusal = f"{cause}, past the limit of 24 hours"
    assert refusal in lidpack("drive", flood, *options, status=2).stderr
    film = tmp_path / "film.mp4"
    assert refusal in lidview(flood, *options, "--size", "16x16", "-o", film, status=2).stderr
    assert not film.exists()
    lidpack("drive", flood, *options, "--frames", 2)


def test_a_long_drive_tells_of_its_progress_with_no_terminal(flood):
    command = [BUILD / "bin/lidpack", "drive", flood, "--frames", "100000000"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as drive:
        line = drive.stderr.readline()
        drive.kill()
    assert re.fullmatch(r"lidpack: driving: \d+ of 100000000 after \d+ s\n", line)
