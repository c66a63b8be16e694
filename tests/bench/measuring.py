"""Runs programs, and takes their time, their memory or their JSON."""

import json
import os
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROUNDS = 3


@dataclass
class Cost:
    seconds: float
    peak_mb: float


def output_of(*command: object) -> Any:
    return json.loads(
        subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE).stdout
    )


def medians_of(*command: object) -> dict[str, Any]:
    runs = [output_of(*command) for _ in range(ROUNDS)]
    return {key: statistics.median_low(run[key] for run in runs) for key in runs[0]}


def cost_of(*command: object) -> Cost:
    """The median time and the highest memory of a few runs."""
    costs = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        measured = ["/usr/bin/time", "-f", "%M", *map(str, command)]
        result = subprocess.run(
            measured, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        )
        costs.append(Cost(time.perf_counter() - start, int(result.stderr.split()[-1]) * 1024 / 1e6))
    return Cost(
        statistics.median(cost.seconds for cost in costs), max(cost.peak_mb for cost in costs)
    )


def median_ratio(pairs: list[tuple[float, float]]) -> tuple[float, float]:
    return sorted(pairs, key=lambda pair: pair[0] / pair[1])[len(pairs) // 2]


def megabytes(path: Path) -> float:
    return path.stat().st_size / 1e6


def wall_ms(*command: object) -> float:
    """The time of one run of a command that judges, whatever its verdict."""
    start = time.perf_counter()
    result = subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL)
    if result.returncode not in (0, 1):
        raise SystemExit(f"{command[0]} {command[1]} failed")
    return 1000 * (time.perf_counter() - start)


def window_of(build: Path, shown: str, lamp: Path, *options: object) -> Any:
    """A real window of 1430 x 780. With no display, it opens under Xvfb."""
    screen = (
        ()
        if os.environ.get("DISPLAY")
        else ("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1440x800x24")
    )
    return output_of(*screen, build / "tests/bench-window", shown, lamp, *options)
