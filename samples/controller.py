#!/usr/bin/env python3
"""A small glare-free controller, as a start for your own. See lid-controller(5).

    lidview matrix.lid --traffic mixed --controller "python3 controller.py"
    lidpack rate matrix.lid --by fmvss108-adb --controller "python3 controller.py"

It takes every source that points near a vehicle back to the low beam. It knows nothing of stray
light, so it needs a wide margin, and gives up more light than the built-in controller.
"""
import json
import math
import sys
from typing import Any

MARGIN_DEG = 2.0
LEAD_S = 0.2  # for the camera's delay
VEHICLES = ("car", "truck", "motorcycle")


def dark_zone(vehicle: dict[str, Any], lamp_left_m: float) -> tuple[float, float]:
    """From its left to its right edge, in degrees as this lamp sees them."""
    parallax = math.degrees(math.atan2(lamp_left_m, vehicle["range_m"]))
    moves = vehicle["h_rate"] * LEAD_S
    return (vehicle["left"] + parallax + min(moves, 0) - MARGIN_DEG,
            vehicle["right"] + parallax + max(moves, 0) + MARGIN_DEG)


def weights(lamp: dict[str, Any], objects: list[dict[str, Any]]) -> list[float]:
    zones = [dark_zone(seen, lamp["left_m"]) for seen in objects if seen["kind"] in VEHICLES]
    beams = zip(lamp["sources"], lamp["modes"]["low"], lamp["modes"]["high"])
    return [
        low if any(source["left"] < right and source["right"] > left for left, right in zones)
        else max(low, high)
        for source, low, high in beams
    ]


def main() -> None:
    lamps: list[dict[str, Any]] = []
    for line in sys.stdin:
        cycle = json.loads(line)
        lamps = cycle.get("lamps", lamps)
        row = [weight for lamp in lamps for weight in weights(lamp, cycle["objects"])]
        print(",".join(map(str, row)), flush=True)


if __name__ == "__main__":
    main()
