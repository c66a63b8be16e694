"""Runs each baseline beside lid, and prints the tables of lid-performance(7)."""

import argparse
import random
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

import baselines
import daily
import road_files
from measuring import (
    ROUNDS, Cost, cost_of, median_ratio, medians_of, megabytes, output_of, wall_ms, window_of,
)
from table import heading, row, slow_down, speed_up

HERE = Path(__file__).parent
TABLES = ("daily", "matrix", "pixel", "imager", "roads", "growth")


class Bench:
    def __init__(self, build: Path) -> None:
        self.build = build
        self.work = build / "bench"
        self.work.mkdir(exist_ok=True)
        self.lidpack = build / "bin/lidpack"

    def generate(self, kind: str, size: str) -> Path:
        folder = self.work / f"sample-{kind}-{size}"
        generator = self.build / "samples/generate-lamp"
        modes = folder / "modes.csv"
        if not modes.exists() or modes.stat().st_mtime < generator.stat().st_mtime:
            subprocess.run([generator, kind, folder, size], check=True)
        return folder

    def lamp_of(self, folder: Path) -> Path:
        return self.work / f"{folder.name}.lid"

    def pack(self, folder: Path) -> Cost:
        return cost_of(self.lidpack, "pack", folder, "-o", self.lamp_of(folder))

    def cpu(self, folder: Path) -> dict[str, Any]:
        return medians_of(self.build / "tests/bench-cpu", self.lamp_of(folder))

    def frame(self, folder: Path, *options: object, frames: int = 15) -> Any:
        return output_of(
            self.build / "bin/lidview", self.lamp_of(folder), "--stats", "--frames", frames,
            *options,
        )

    def files(self, folder: Path) -> float:
        """Gives the time that zstd takes for the float stack, in ms."""
        archive, stack, compact = (
            self.work / name for name in ("baseline.h5", "stack.f32", "compact.lid")
        )
        ours, script = (
            self.pack(folder),
            cost_of(sys.executable, HERE / "pack_with_numpy.py", folder, archive),
        )
        csv_mb = sum(map(megabytes, folder.iterdir()))
        speed_up(
            f"`pack`, {csv_mb:.0f} MB of CSV; numpy and h5py", 1000 * ours.seconds,
            1000 * script.seconds, 9, 15,
        )
        row("memory of `pack`", "", "", ours.peak_mb, " MB", "<= 150")
        exact_mb = megabytes(self.lamp_of(folder))
        row(
            "exact container; that script's file", f"{exact_mb:.2f} MB",
            f"{megabytes(archive):.1f} MB", exact_mb / megabytes(archive), "", "<= 0.7", 0.5,
        )
        subprocess.run([self.lidpack, "pack", folder, "--compact", "-o", compact], check=True)
        stack_mb = baselines.write_float_stack(archive, stack) / 1e6
        row(
            "`--compact`; the floats", "", f"{stack_mb:.1f} MB", megabytes(compact), " MB",
            "<= 1.5", 0.5,
        )
        subprocess.run(["zstd", "-qf", "--rm", stack], check=True)
        return 1000 * cost_of("zstd", "-dc", f"{stack}.zst").seconds

    def judging_ms(self, folder: Path, rounds: int, command: str, *options: object) -> float:
        """The median time of a command that judges the low beam, whatever its verdict."""
        words = [self.lidpack, command, self.lamp_of(folder), "--rules", "r112-b-low", *options]
        return statistics.median(wall_ms(*words) for _ in range(rounds))

    def vary(self, folder: Path) -> None:
        """Both read the packed lamp. A lamp that fails is as good a load as one that passes."""
        runs = 10_000
        check_ms = self.judging_ms(folder, 9, "check")
        spreads = "--flux-sd", 0.1, "--aim-sd", "0.2,0.1", "--runs", runs
        vary_ms = self.judging_ms(folder, ROUNDS, "vary", *spreads)
        speed_up("`vary` of 10,000 lamps; as many of `check`", vary_ms, runs * check_ms, 100, 1000)

    def solve(self, folder: Path) -> None:
        """A margin that a low beam does not have. Two seconds are about 25 checks of it."""
        check_ms = self.judging_ms(folder, 9, "check")
        solving = "--margin", 0.3, "-o", self.lamp_of(folder).with_suffix(".weights.csv")
        solve_ms = self.judging_ms(folder, ROUNDS, "solve", *solving)
        slow_down("`solve --rules`; one `check`", solve_ms, check_ms, 25, 10)

    def matrix(self, folder: Path) -> None:
        heading(f"Matrix lamp: {folder.name}")
        unzip_ms = self.files(folder)
        cpu = self.cpu(folder)
        speed_up("`lid_open` and the first beam; `zstd -d`", cpu["open"], unzip_ms, 5, 20)
        row("memory of an open lamp and a beam", "", "", cpu["open_mb"], " MB", "<= 12")
        speed_up("CPU combiner; dense AVX2 loop", cpu["ours"], cpu["dense"], 15, 50)
        self.drive(folder, 120, 300)
        self.vary(folder)
        self.solve(folder)
        gl = medians_of(self.build / "tests/bench-gl", self.lamp_of(folder), "all")
        card = " (llvmpipe, a CPU)" if "llvmpipe" in gl["renderer"] else f" ({gl['renderer']})"
        speed_up(f"GL combiner; 95 additive draws{card}", gl["ours"], gl["published"], 55, 150)
        plain_ms, copy_ms = self.frame_and_copy(folder)
        slow_down(
            f"road frame at full quality, new weights; one copy{card}", plain_ms, copy_ms, 8, 6
        )
        slow_down(
            f"twenty separately dimmed lamps; 95 additive draws{card}",
            gl["ten_cars"],
            gl["published"],
            1,
        )
        self.effects(folder, plain_ms, card)
        self.window(folder, card)

    def copy_ms(self, folder: Path) -> float:
        return float(output_of(self.build / "tests/bench-gl", self.lamp_of(folder))["copy"])

    def frame_and_copy(self, folder: Path) -> tuple[float, float]:
        """The two take turns, and the round with the median ratio counts."""
        rounds = [(self.frame(folder)["frame"], self.copy_ms(folder)) for _ in range(5)]
        return median_ratio(rounds)

    def window(self, folder: Path, card: str) -> None:
        def drive(shown: str, *options: object) -> Any:
            return window_of(self.build, shown, self.lamp_of(folder), "--speed", 20, *options)

        # Left to itself, a window takes the finest size that keeps 50 Hz, so its ratio would depend
        # on the machine.
        draft, filled, own = (
            drive("panel", "--quality", "draft"),
            drive("picture", "--quality", "draft"),
            drive("panel"),
        )
        slow_down(
            f"the window while driving, in half-size drafts; one copy{card}", draft["frame"],
            draft["copy"], 4.5, 3,
        )
        slow_down("the same without panel and map", filled["frame"], filled["copy"], 4.5, 3)
        slow_down(
            f"the window at the size that it chooses ({own['scale']:.0%}); 50 Hz", own["frame"], 20,
            1,
        )
        busiest = drive(
            "panel", "--traffic", "mixed", "--adb", "--dazzle", "--isolux", "--bounce", "rsm",
            "--size", "760x400",
        )
        stalls = max(run["stalls"] for run in (draft, filled, own, busiest))
        row(
            "blocking read-backs in a frame of the window, also with dazzle, isolux and bounce", "",
            "", stalls, "", "<= 0",
        )

    def drive(self, folder: Path, must: float, aim: float | None = None) -> None:
        """A whole run, with its start, and every vehicle's photometers."""
        duration_s = 60
        options = (
            "--adb", "--traffic", "mixed", "--frames", 50 * duration_s,
            "--log", self.work / "drive.csv",
        )
        run = cost_of(self.lidpack, "drive", self.lamp_of(folder), *options)
        speed_up(
            "`drive --adb` in mixed traffic; real time", 1000 * run.seconds, 1000 * duration_s,
            must, aim,
        )

    def effects(self, folder: Path, plain_ms: float, card: str) -> None:
        weather = ("--wet", 1, "--mud", 0.3, "--visibility", 150, "--glare", "eye", "--dazzle")
        slow_down(
            f"rain, fog, glare and dazzle; a plain frame{card}",
            self.frame(folder, *weather)["frame"],
            plain_ms,
            5,
        )
        meeting = ("--traffic", "oncoming", "--start", 4)
        slow_down(
            "the same, both with an oncoming car",
            self.frame(folder, *weather, *meeting)["frame"],
            self.frame(folder, *meeting)["frame"],
            5,
        )
        tunnel = ("--scene", "tunnel")
        slow_down(
            f"`--bounce rsm` in the tunnel; without{card}",
            self.frame(folder, *tunnel, "--bounce", "rsm")["frame"],
            self.frame(folder, *tunnel)["frame"],
            4,
        )
        still = self.frame(folder, *tunnel, "--bounce", "sensor", frames=1)
        row(
            "sensors a pixel in the tunnel", f"{still['frame'] / 1000:.1f} s", "",
            still["sensors_per_pixel"], "", "<= 0.05",
        )

    def pixel(self, folder: Path) -> None:
        heading(f"Pixel lamp: {folder.name}")
        packing, cpu = self.pack(folder), self.cpu(folder)
        speed_up(
            "CPU combiner; scipy's sparse product", cpu["ours"],
            baselines.sparse_product_ms(folder), 2, 5,
        )
        slow_down("`--adb` for two cars and the CPU combiner; a cycle", cpu["controlled"], 20, 0.25)
        self.drive(folder, 10)
        rounds = [
            (self.frame(folder, "--mode", "all", "--bare", "--size", "16x16"), self.copy_ms(folder))
            for _ in range(5)
        ]
        times = median_ratio([(stats["combine"], copy_ms) for stats, copy_ms in rounds])
        slow_down(
            "new weights to the viewer's texture, by `--combiner auto` "
            f"({rounds[0][0]['combiner']}); one copy",
            *times,
            2.5,
            1,
        )
        print(
            f"| `pack`, and `lid_open` | {packing.seconds:.1f} s, {cpu['open']:.0f} ms | | | | | |"
        )

    def hd(self, module: Path, wide: Path) -> None:
        """On the CPU the three lamps take turns, and the round with the median ratio counts."""
        heading(f"HD lamp: {module.name} and {wide.name} in one lamp; the sum of the two apart")
        inputs = {
            self.work / "joint.lid": [module, wide],
            self.work / "module.lid": [module],
            self.work / "wide.lid": [wide],
        }

        def compare(work: str, unit: str, *rounds: list[float]) -> None:
            joint, apart = median_ratio([(joint, sum(halves)) for joint, *halves in rounds])
            row(work, f"{joint:.4g} {unit}", f"{apart:.4g} {unit}", joint / apart, "", "<= 1.5")

        packs = [
            cost_of(self.lidpack, "pack", *paths, "-o", lamp) for lamp, paths in inputs.items()
        ]
        compare("`pack` time", "s", [pack.seconds for pack in packs])
        compare("`pack` memory", "MB", [pack.peak_mb for pack in packs])
        compare("file size", "MB", [megabytes(lamp) for lamp in inputs])
        rounds = [
            [output_of(self.build / "tests/bench-cpu", lamp) for lamp in inputs] for _ in range(5)
        ]
        for work, unit, key in (
            ("open time", "ms", "open"),
            ("open memory", "MB", "open_mb"),
            ("CPU combiner", "ms", "ours"),
        ):
            compare(work, unit, *([cpu[key] for cpu in turns] for turns in rounds))

    def imager_on_the_road(self, folder: Path, matrix: Path) -> None:
        """Noise changes every pixel of every frame, which is the worst case. Both lamps have all
        their sources on."""
        for each in folder, matrix:
            subprocess.run([self.lidpack, "pack", each, "-o", self.lamp_of(each)], check=True)
        frames = 15
        video = self.work / "noise.gray"
        video.write_bytes(random.Random(1).randbytes(frames * 1152 * 1152))
        lamps = [self.lamp_of(folder)] * 2  # named twice, so that the two sides share no work
        options = ("--mode", "all", "--stats", "--frames", frames)
        runs = [(*lamps, "--frame", video), [self.lamp_of(matrix)] * 2]
        rounds = [
            [output_of(self.build / "bin/lidview", *run, *options)["frame"] for run in runs]
            for _ in range(ROUNDS)
        ]
        ours_ms, matrix_ms = (statistics.median(times) for times in zip(*rounds))
        slow_down(
            "road frame, two lamps with a new frame each; two matrix lamps", ours_ms, matrix_ms,
            1.5, 1.1,
        )

    def frame_to_beam(self, folder: Path) -> None:
        heading(f"Imager: {folder.name}")
        compact = self.work / "compact.lid"
        subprocess.run([self.lidpack, "pack", folder, "--compact", "-o", compact], check=True)
        cpu, scipy_ms = (
            medians_of(self.build / "tests/bench-imager", compact),
            baselines.blur_and_warp_ms(1152, (3.3, 1.65)),
        )
        speed_up(
            "frame to beam; scipy's gaussian_filter and map_coordinates", cpu["noise"], scipy_ms,
            15, 50,
        )
        print(
            f"| the same with a look-up for each pixel | {cpu['looked_up']:.4g} ms | "
            f"{scipy_ms:.4g} ms | {scipy_ms / cpu['looked_up']:.3g} times | | | |"
        )
        slow_down(
            "the controller and that beam, for two lamps; a cycle",
            medians_of(self.build / "tests/bench-masking", compact)["cycle"],
            20,
            0.5,
            0.1,
        )
        row("`--compact`, with its matrix base", "", "", megabytes(compact), " MB", "<= 1", 0.3)

    def road_frames(self, lamp: Path, *roads: Path | None) -> list[float]:
        """The roads take turns, so that a change in the machine's load affects them alike. None is
        the built-in road."""
        options = [("--road", road) if road else () for road in roads]
        rounds = [
            [self.frame(lamp, "--speed", 20, *each)["frame"] for each in options]
            for _ in range(ROUNDS)
        ]
        return [statistics.median(times) for times in zip(*rounds)]

    def roads(self, lamp: Path, folder: Path | None) -> None:
        heading("Roads")
        subprocess.run([self.lidpack, "pack", lamp, "-o", self.lamp_of(lamp)], check=True)
        program = self.build / "tests/bench-roads"
        if folder:
            town = folder / "Town07.xodr"
            opening = medians_of(program, town)
            slow_down(
                "Town07 opened, with its land and meshes; a bare expat parse",
                opening["open"],
                opening["expat"],
                20,
            )
            town_ms, built_in_ms = self.road_frames(lamp, town, None)
            slow_down("a frame on Town07; on the built-in road", town_ms, built_in_ms, 1.3)
        rings = [
            road_files.write_rings(self.work / f"rings-{count}.xodr", count) for count in (10, 100)
        ]
        small, large = (medians_of(program, file) for file in rings)
        slow_down("opening 390 km of synthetic road; 39 km", large["open"], small["open"], 10)
        row(
            "the memory that they hold",
            f"{large['open_mb']:.1f} MB",
            f"{small['open_mb']:.1f} MB",
            large["open_mb"] / small["open_mb"],
            "",
            "<= 10",
        )
        small_ms, large_ms = self.road_frames(lamp, *rings)
        slow_down("a frame on them", large_ms, small_ms, 1)

    def scaling(self, title: str, small: Path, large: Path) -> None:
        packs = self.pack(small), self.pack(large)
        cpus = self.cpu(small), self.cpu(large)
        growth = [packs[1].seconds / packs[0].seconds, packs[1].peak_mb / packs[0].peak_mb]
        growth += [cpus[1][key] / cpus[0][key] for key in ("open", "open_mb", "ours")]
        print(f"| {title} | " + " | ".join(f"{ratio:.1f}" for ratio in growth) + " |", flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser()
    parser.add_argument("build", type=Path)
    parser.add_argument("--against", type=Path, help="a second build, with its bench-programs")
    parser.add_argument("--table", choices=TABLES, action="append", help="only these")
    parser.add_argument("--matrix", type=Path, action="append")
    parser.add_argument("--pixel", type=Path, action="append")
    parser.add_argument("--wide", type=Path)
    parser.add_argument("--roads", type=Path)
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    tables = arguments.table or TABLES
    bench = Bench(arguments.build)
    matrix, pixel = bench.generate("matrix", "0.1"), bench.generate("pixel", "80")
    imager, sparse = bench.generate("imager", "1152"), bench.generate("sparse", "8")
    if "daily" in tables:
        samples = {"matrix": matrix, "pixel": pixel, "imager": imager}
        ours = daily.with_lamps(arguments.build, samples, bench.work / "ours")
        daily.daily_work(ours, sparse, pixel)
        if arguments.against:
            other = daily.with_lamps(arguments.against, samples, bench.work / "other")
            daily.against_another_build(ours, other, matrix)
    if "matrix" in tables:
        for folder in arguments.matrix or [matrix]:
            bench.matrix(folder)
    if "pixel" in tables:
        pixel_lamps = arguments.pixel or [pixel, bench.generate("spots", "80")]
        for folder in pixel_lamps:
            bench.pixel(folder)
        bench.hd(pixel_lamps[0], arguments.wide or bench.generate("hd", "1") / "base.csv")
    if "imager" in tables:
        bench.frame_to_beam(imager)
        bench.imager_on_the_road(imager, matrix)
    if "roads" in tables:
        bench.roads((arguments.matrix or [matrix])[0], arguments.roads)
    if "growth" in tables:
        print(
            "\n| Ten times the | `pack` time | `pack` memory | open time | open memory | "
            "combine time |\n|---|--:|--:|--:|--:|--:|"
        )
        bench.scaling("sources (2,560 to 25,600)", sparse, pixel)
        bench.scaling("values (22,880 to 226,151)", bench.generate("matrix", "0.316"), matrix)


if __name__ == "__main__":
    main()
