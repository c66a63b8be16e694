"""The work that users wait for most, and all of it against a second build.

The speed of a shared machine drifts by more than most gains. So whatever is compared takes turns,
and the round with the median ratio counts.
"""

import os
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measuring import ROUNDS, median_ratio, output_of, wall_ms, window_of
from table import heading, slow_down, speed_up

HERE = Path(__file__).parent

# What `make demo` shows, and the seconds into its drive at which it is timed.
DEMO = (
    "--road", HERE.parent.parent / "samples/country_road.xodr", "--speed", 20,
    "--traffic", "mixed", "--adb",
)
DEMO_STARTS_S = (4, 20, 40, 70, 100, 130)
WEATHER = ("--wet", 1, "--mud", 0.3, "--visibility", 150, "--glare", "eye", "--dazzle")

# Two runs of one program differ by about this much, so a smaller loss proves nothing.
NO_SLOWER = 0.9


@dataclass
class Build:
    """A build's folder, and the lamps that its own lidpack has packed."""

    folder: Path
    lamps: dict[str, Path]

    def frame_ms(self, *options: object, frames: int = 11) -> float:
        stats = output_of(
            self.folder / "bin/lidview", self.lamps["matrix"], "--stats", "--frames", frames,
            *options,
        )
        return float(stats["frame"])

    def lidpack_ms(self, command: str, lamp: str, *options: object) -> float:
        return wall_ms(self.folder / "bin/lidpack", command, self.lamps[lamp], *options)

    def program_ms(self, name: str, lamp: str, key: str) -> float:
        return float(output_of(self.folder / "tests" / name, self.lamps[lamp])[key])


def with_lamps(build: Path, lab_folders: dict[str, Path], packed: Path) -> Build:
    packed.mkdir(exist_ok=True)
    lamps = {name: packed / f"{name}.lid" for name in lab_folders}
    for name, folder in lab_folders.items():
        subprocess.run([build / "bin/lidpack", "pack", folder, "-o", lamps[name]], check=True)
    return Build(build, lamps)


def in_turn(
    first: Callable[[], float], second: Callable[[], float], rounds: int = ROUNDS
) -> tuple[float, float]:
    return median_ratio([(first(), second()) for _ in range(rounds)])


def over_the_demo(measure: Callable[[int], tuple[float, float]]) -> tuple[float, float]:
    firsts, seconds = zip(*map(measure, DEMO_STARTS_S))
    return statistics.mean(firsts), statistics.mean(seconds)


def demo_in_empty_frames(build: Build) -> None:
    times_ms = over_the_demo(
        lambda start_s: in_turn(lambda: build.frame_ms(*DEMO, "--start", start_s), build.frame_ms)
    )
    slow_down("the demo at full quality; the empty road", *times_ms, 2.5, 1.5)


def check_on_two_threads(build: Build) -> None:
    def check_ms(threads: int) -> float:
        return build.lidpack_ms("check", "pixel", "--rules", "r112-b-low", "--threads", threads)

    times_ms = in_turn(lambda: check_ms(2), lambda: check_ms(1), 15)
    speed_up("`check` of the pixel lamp on two threads; on one", *times_ms, 1.7, 1.9)


def second_small_call(build: Build) -> None:
    seconds = output_of(
        "env", f"PYTHONPATH={os.path.abspath(build.folder / 'python')}", sys.executable, "-B",
        HERE / "small_calls.py", build.lamps["matrix"],
    )
    speed_up(
        "a second small `candela` call in Python; the first", 1000 * seconds["second"],
        1000 * seconds["first"], 100, 1000,
    )


def pack_of_ten_times_the_pixels(build: Build, sparse: Path, pixel: Path) -> None:
    def pack_ms(folder: Path) -> float:
        scratch = build.lamps["pixel"].with_name("scratch.lid")
        return wall_ms(build.folder / "bin/lidpack", "pack", folder, "-o", scratch)

    times_ms = in_turn(lambda: pack_ms(pixel), lambda: pack_ms(sparse))
    slow_down("`pack` of 25,600 veiled pixels; of 2,560 over the same field", *times_ms, 11, 10)


def daily_work(build: Build, sparse: Path, pixel: Path) -> None:
    heading("Daily work")
    demo_in_empty_frames(build)
    check_on_two_threads(build)
    second_small_call(build)
    pack_of_ten_times_the_pixels(build, sparse, pixel)


def demo_in_the_window(ours: Build, other: Build) -> None:
    """Each window chooses its size of draft, so a row counts only if both chose the same. The
    picture fills the window, since the bench-window of version 1.1 shows no panel."""
    scales = set()

    def turn_ms(build: Build, start_s: int) -> float:
        run = window_of(build.folder, "picture", build.lamps["matrix"], *DEMO, "--start", start_s)
        scales.add(f"{run['scale']:.0%}")
        return float(run["frame"])

    ours_ms, other_ms = over_the_demo(lambda at_s: (turn_ms(ours, at_s), turn_ms(other, at_s)))
    work = f"the demo in the window, at {' and '.join(sorted(scales))} of its size"
    if len(scales) == 1:
        speed_up(work, ours_ms, other_ms, 1.8, 2.75)
    else:
        print(f"| {work} | {ours_ms:.4g} ms | {other_ms:.4g} ms | not comparable | | | |")


def against_another_build(ours: Build, other: Build, matrix: Path) -> None:
    def compare(
        work: str,
        measure: Callable[[Build], float],
        must: float = NO_SLOWER,
        aim: float | None = None,
        rounds: int = 5,
    ) -> None:
        speed_up(work, *in_turn(lambda: measure(ours), lambda: measure(other), rounds), must, aim)

    def pack_ms(build: Build) -> float:
        return wall_ms(build.folder / "bin/lidpack", "pack", matrix, "-o", build.lamps["matrix"])

    heading(f"Against {other.folder}")
    compare("the empty road at full quality", Build.frame_ms, 1.15, 1.7, rounds=9)
    demo_in_the_window(ours, other)
    compare(
        "the track test with the pixel lamp",
        lambda build: build.lidpack_ms("rate", "pixel", "--by", "fmvss108-adb"), 3, 10, rounds=1,
    )
    compare("wet, mud, fog, glare and dazzle", lambda build: build.frame_ms(*WEATHER, frames=5))
    compare(
        "`--bounce rsm` in the tunnel",
        lambda build: build.frame_ms("--scene", "tunnel", "--bounce", "rsm", frames=5),
    )
    compare("`pack` of the matrix lamp", pack_ms)
    for lamp in "matrix", "pixel":
        for work, key in ("`lid_open`", "open"), ("CPU combiner", "ours"):
            compare(f"{work}, {lamp} lamp", lambda build: build.program_ms("bench-cpu", lamp, key))
    compare("frame to beam", lambda build: build.program_ms("bench-imager", "imager", "noise"))
    compare(
        "the controller for two imagers",
        lambda build: build.program_ms("bench-masking", "imager", "cycle"),
    )
