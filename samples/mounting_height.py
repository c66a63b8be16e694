#!/usr/bin/env python3
"""Sweeps a low beam's mounting height, and plots the reach that it gains against the glare.

    mounting_height.py low_beam.csv heights.png        any lamp that lidpack reads, and the picture

The lamp keeps its aim at every height. It needs the package lid, and matplotlib.
"""
import sys

import numpy as np
from matplotlib.figure import Figure

import lid

HEIGHTS_M = np.linspace(0.5, 1.2, 15)  # the range that UN R48 allows a low beam
SPACING_M = 1.4
REACH_LX = 3
LINES = {"right_edge_m": "right edge", "lane_m": "middle of our lane", "left_edge_m": "left edge"}


def reach_at_limit(report: lid.Report) -> dict[str, float]:
    return next(row for row in report["reach"] if row["lx"] == REACH_LX)


def plot(title: str, reports: list[lid.Report]) -> Figure:
    figure = Figure(figsize=(10, 4), dpi=120, layout="constrained")
    figure.suptitle(title)
    reach, glare = figure.subplots(1, 2)
    for key, label in LINES.items():
        distances_m = [reach_at_limit(report)[key] for report in reports]
        reach.plot(HEIGHTS_M, distances_m, ".-", label=label)
    reach.set(title=f"Reach of {REACH_LX} lx, 0.25 m above the road", ylabel="distance (m)")
    reach.legend()
    glare.plot(HEIGHTS_M, [report["worst_glare"]["lx"] for report in reports], ".-", color="C3")
    glare.set(title="Worst glare for an oncoming driver", ylabel="illuminance at the eyes (lx)")
    for axes in (reach, glare):
        axes.set(xlabel="mounting height (m)", ylim=(0, 1.08 * axes.dataLim.ymax))
        axes.grid(alpha=0.3)
    return figure


def main(lamp_path: str, picture_path: str) -> None:
    beam = lid.open(lamp_path).beam()
    reports = [beam.reach(mount=(height_m, SPACING_M)) for height_m in HEIGHTS_M]
    print("height_m  lane_m  glare_lx")
    for height_m, report in zip(HEIGHTS_M, reports):
        lane_m, glare_lx = reach_at_limit(report)["lane_m"], report["worst_glare"]["lx"]
        print(f"{height_m:8.2f}{lane_m:8.1f}{glare_lx:10.2f}")
    title = f"{beam.lamp.name}, {beam.label}: two lamps {SPACING_M} m apart, with unchanged aim"
    plot(title, reports).savefig(picture_path)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except lid.Error as error:
        sys.exit(str(error))
