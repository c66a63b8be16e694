#!/usr/bin/env python3
"""A small glare-free controller, as a start for your own. See lid-controller(5).

    lidview matrix.lid --traffic mixed --pitch 1 --controller "python3 controller.py"
    lidpack rate matrix.lid --by fmvss108-adb --controller "python3 controller.py"
    lid.drive("matrix.lid", traffic="mixed", controller=controller.Controller())

It levels the lamps and its masks, unless --no-levelling makes it ignore the pitch. It takes every
source that points near a vehicle back to the low beam, and blacks the vehicle out in an imager's
frame. It knows nothing of the sources' stray light, so it needs a wide margin, and gives up more
light than the built-in controller.

On the synthetic `generate-lamp imager DIR 288`, with `--traffic oncoming --speed 20 --pitch 2
--camera-delay 0.1`, its levelling cuts excess_s from 0.4 s to 0, and over_limit_s from 1.5 s to 0.
"""
import json
import math
import sys
from collections import deque
from typing import Any, TypeAlias

Keyed: TypeAlias = dict[str, Any]

MARGIN_DEG = 2.0
VERTICAL_MARGIN_DEG = 0.3
LEAD_S = 0.2  # for the camera's delay
LEAK_LX = 0.05  # what an imager's black pixels may give a vehicle
VEHICLES = ("car", "truck", "motorcycle")


def dark_zone(vehicle: Keyed, lamp_left_m: float, seen_pitch_deg: float) -> Keyed:
    """The camera's box and a margin, as a levelled lamp sees them. The camera nods with the car."""
    parallax = math.degrees(math.atan2(lamp_left_m, vehicle["range_m"]))
    moves = vehicle["h_rate"] * LEAD_S
    return {
        "left": vehicle["left"] + parallax + min(moves, 0) - MARGIN_DEG,
        "right": vehicle["right"] + parallax + max(moves, 0) + MARGIN_DEG,
        "bottom": vehicle["bottom"] - seen_pitch_deg - VERTICAL_MARGIN_DEG,
        "top": vehicle["top"] - seen_pitch_deg + VERTICAL_MARGIN_DEG,
    }


def points_at(box: Keyed, zone: Keyed) -> bool:
    return bool(box["left"] < zone["right"] and box["right"] > zone["left"])


def lamp_weights(lamp: Keyed, vehicles: list[Keyed], zones: list[Keyed]) -> list[float]:
    low, high = lamp["modes"]["low"], lamp["modes"]["high"]
    weights = [
        low[i] if any(points_at(source, zone) for zone in zones) else max(low[i], high[i])
        for i, source in enumerate(lamp["sources"])
    ]
    # An imager stays on behind its masks, as far as what leaks through them allows.
    for imager in lamp["imagers"]:
        i = imager["source"]
        allowed = [
            LEAK_LX * vehicle["range_m"] ** 2 / max(imager["leak_cd"], 1)
            for vehicle, zone in zip(vehicles, zones) if points_at(imager, zone)
        ]
        weights[i] = max(low[i], min([high[i], *allowed]))
    return weights


class Controller:
    """A function from a cycle to its answer, which remembers the last two seconds' pitch."""

    def __init__(self, levels: bool = True) -> None:
        self.levels = levels
        self.history: deque[tuple[float, float]] = deque(maxlen=100)

    def pitch_when_seen(self, cycle: Keyed, pitch_deg: float) -> float:
        """The boxes are older than the pitch, and the car has nodded on since."""
        if cycle["elapsed_s"] == 0:
            self.history.clear()
        self.history.append((cycle["time_s"], pitch_deg))
        seen_s: float = cycle["seen_s"]
        return min(self.history, key=lambda entry: abs(entry[0] - seen_s))[1]

    def __call__(self, cycle: Keyed) -> Keyed:
        pitch_deg = cycle["pitch_deg"] if self.levels else 0  # positive with the nose down
        seen_pitch_deg = self.pitch_when_seen(cycle, pitch_deg)
        vehicles = [seen for seen in cycle["objects"] if seen["kind"] in VEHICLES]
        weights, masks = [], []
        for side, lamp in enumerate(cycle["lamps"]):
            zones = [dark_zone(vehicle, lamp["left_m"], seen_pitch_deg) for vehicle in vehicles]
            weights += lamp_weights(lamp, vehicles, zones)
            if lamp["imagers"]:
                masks += [{"lamp": side, **zone} for zone in zones]
        return {"weights": weights, "masks": masks, "turn": [0, pitch_deg]}


def main() -> None:
    if sys.argv[1:] not in ([], ["--no-levelling"]):
        sys.exit("Usage: controller.py [--no-levelling]")
    controller = Controller(levels=not sys.argv[1:])
    lamps = None
    for line in sys.stdin:
        cycle = json.loads(line)
        lamps = cycle.setdefault("lamps", lamps)
        print(json.dumps(controller(cycle)), flush=True)


if __name__ == "__main__":
    main()
