"""The table of lid-layers(7): what each consumer loses of each kind of lamp, and how a cell is
tried.

A consumer is a function that takes a Trial, asks the product, and hands the answers to the trial's
`expect_` methods. Those that need a browser are in tests/interop. """

import re
import subprocess
from dataclasses import dataclass

import numpy as np
import pytest
from colour_lamps import xy_of
from lamp_kinds import BROAD_DIRECTIONS, FINE_DIRECTIONS, IMAGER, KINDS
from support import BUILD, LAMP_PLACES, NO_DISPLAY, angles_of, lidpack

RELATIVE_TOLERANCE, TOLERANCE_CD = 0.01, 2  # of a beam, as lid(5) promises
TOLERANCE_XY = 0.003
LEAST_COLOURED_CD = 500  # in less light, 2 cd are a visible change of colour
ANGLE_SLACK_DEG = 0.0002  # for float32 directions on an edge; a fiftieth of the finest step
SENSOR_DISTANCE_M = 25
FORMS = {"exact": [], "compact": ["--compact"]}


@dataclass(frozen=True)
class Loss:
    """`message` is a pattern of the warning, or of the error if the lamp is refused."""

    label: str
    message: str
    is_refusal: bool = False


COLOUR = Loss("colour", "the colour is left out")
DETAIL = Loss("detail", "coarser than .* loses detail")
FRAME = Loss("frame", "the imager chip is written as a plain source with every pixel on")
HISTORY = Loss("history", "this format cannot say where the beam was measured")
LIVE_LAMP = Loss("live lamp", "the live module cannot show an imager")
NO_IMAGER = Loss("refused", "the page cannot show an imager", is_refusal=True)
NO_PAIR = Loss(
    "refused", "only an FMU and the page .* hold a left|one argument too many", is_refusal=True
)

# Warnings that tell of no loss. The lamps are small and no low beams, and a compact file has only
# cookies. The drive's other car jumps from sensor to sensor.
REMARKS = (
    "cut-off is out of place|the scan is too narrow|exported from its cookies|has no imager, "
    "so --frame|runs only on Linux|moves against its heading"
)

ONE_LAMP = {"unlike pair": [NO_PAIR]}
WHITE_ONLY = {**ONE_LAMP, "colour": [COLOUR], "all at once": [COLOUR]}

# A kind of lamp that a row does not name loses nothing there.
LOSSES = {
    "probe": ONE_LAMP,
    "check": {},
    "batch": {},
    "report": {},
    "rate": {},
    "drive": {},
    "lidview, gl": {},
    "lidview, cpu": {},
    "liblid": {},
    "Python": {},
    "FMU": {},
    "page": {
        "colour": [COLOUR],
        **dict.fromkeys(["imager", "all at once", "unlike pair"], [NO_IMAGER]),
    },
    "three.js": {**WHITE_ONLY, "imager": [LIVE_LAMP], "all at once": [LIVE_LAMP, COLOUR]},
    ".lid": ONE_LAMP,
    ".ies": WHITE_ONLY,
    ".ldt": {**{kind: [HISTORY, *WHITE_ONLY.get(kind, [])] for kind in KINDS}, **ONE_LAMP},
    ".csv": WHITE_ONLY,
    ".h5": {**ONE_LAMP, "imager": [FRAME], "all at once": [FRAME]},
    ".exr": {**ONE_LAMP, "layered": [DETAIL], "imager": [DETAIL], "all at once": [DETAIL]},
    ".png": {
        **WHITE_ONLY,
        "layered": [DETAIL],
        "imager": [DETAIL],
        "all at once": [DETAIL, COLOUR],
    },
    ".ktx2": {
        **WHITE_ONLY,
        "layered": [DETAIL],
        "imager": [FRAME],
        "all at once": [DETAIL, FRAME, COLOUR],
    },
}
IN_BROWSER = ["page", "three.js"]


def table_as_markdown():
    rows = [["Consumer", *KINDS]]
    for consumer, losses in LOSSES.items():
        rows.append(
            [
                consumer,
                *(", ".join(loss.label for loss in losses.get(kind, [])) or "=" for kind in KINDS),
            ]
        )
    header, *lines = [f"| {' | '.join(row)} |\n" for row in rows]
    return "".join([header, "|---" * len(rows[0]) + "|\n", *lines])


class Shelf:
    """Packs each lamp once."""

    def __init__(self, folder):
        self.folder = folder
        self.frame = IMAGER.write_frame(folder / "frame.png")

    def packed(self, lamp, form):
        lab_files, path = self.folder / lamp.name, self.folder / f"{lamp.name}-{form}.lid"
        if not lab_files.exists():
            lamp.write(lab_files)
        if not path.exists():
            warnings = lidpack("pack", lab_files, *FORMS[form], "-o", path).stderr
            assert not warnings, warnings
        return path


class Refused(Exception):
    pass


class Trial:
    """One cell of the table, for exact or for compact files."""

    def __init__(self, consumer, kind, form, shelf, folder):
        self.lamps = KINDS[kind]
        self.losses = LOSSES[consumer].get(kind, [])
        self.paths = [shelf.packed(lamp, form) for lamp in self.lamps]
        self.folder = folder
        self.has_frame = FRAME not in self.losses and any(lamp.has_imager for lamp in self.lamps)
        self.frame_option = ["--frame", shelf.frame] if self.has_frame else []
        self.has_colour = COLOUR not in self.losses and self.lamps[0].has_colour
        self.directions = np.array(
            BROAD_DIRECTIONS + ([] if DETAIL in self.losses else FINE_DIRECTIONS)
        )
        self.messages = []
        self.compared_count = 0

    def run(self, program, *arguments):
        """Gives the output, and keeps the messages. A verdict of "fail" is an answer too."""
        command = [str(part) for part in (BUILD / "bin" / program, *arguments)]
        result = subprocess.run(
            command, capture_output=True, text=True, timeout=300, env=NO_DISPLAY
        )
        self.messages += result.stderr.splitlines()
        if result.returncode == 2:
            raise Refused(result.stderr)
        assert result.returncode in (0, 1), result.stderr
        return result.stdout

    def run_on_beam(self, command, *options):
        return self.run("lidpack", command, *self.paths, *self.frame_option, *options)

    def sensors(self):
        """Places ahead, in the car's axes, that lie in the directions from each unlike lamp."""
        h, v = np.radians(self.directions.T)
        offsets = SENSOR_DISTANCE_M * np.column_stack(
            [np.ones_like(h), -np.tan(h), np.tan(v) / np.cos(h)]
        )
        return np.concatenate([place + offsets for place in LAMP_PLACES[: len(self.lamps)]])

    def bounds_cd(self, side, h, v):
        """The least and the most that the tolerance allows."""
        lamp = self.lamps[side % len(self.lamps)]
        slacks = (-ANGLE_SLACK_DEG, ANGLE_SLACK_DEG)
        nearby_cd = [lamp.cd(h + dh, v + dv, self.has_frame) for dh in slacks for dv in slacks]
        least_cd, most_cd = np.min(nearby_cd, axis=0), np.max(nearby_cd, axis=0)
        return np.array(
            [
                (1 - RELATIVE_TOLERANCE) * least_cd - TOLERANCE_CD,
                (1 + RELATIVE_TOLERANCE) * most_cd + TOLERANCE_CD,
            ]
        )

    def expect_within(self, places, values, bounds):
        wrong = [
            f"at {place}: {value:.6g} is not from {least:.6g} to {most:.6g}"
            for place, value, least, most in zip(places, values, *bounds, strict=True)
            if not least <= value <= most
        ]
        assert not wrong, "\n".join(wrong)
        self.compared_count += len(places)

    def expect_cd(self, cd, side=0, rounding_cd=0):
        """`cd` is one lamp's light in `directions`. `rounding_cd` is that of a format with few
        digits."""
        least, most = self.bounds_cd(side, *self.directions.T)
        self.expect_within(self.directions, cd, (least - rounding_cd, most + rounding_cd))

    def expect_lux(self, places, lux, normals=None):
        """E = I cos e / r², from both lamps. With no normals, on a plane that faces each lamp."""
        bounds = 0
        for side, lamp_place in enumerate(LAMP_PLACES):
            offsets = np.asarray(places) - lamp_place
            r = np.linalg.norm(offsets, axis=1)
            cosine = 1 if normals is None else np.sum(-offsets * normals, axis=1) / r
            bounds = bounds + self.bounds_cd(side, *angles_of(offsets)) * cosine / r**2
        self.expect_within(places, lux, bounds)

    def xyz_toward(self, directions):
        return np.array([self.lamps[0].xyz(h, v, self.has_frame) for h, v in directions]).T

    def expect_colour(self, xy, xyz=None):
        """`xy` has a row for each of `directions`, or for each column of `xyz`."""
        xyz = self.xyz_toward(self.directions) if xyz is None else xyz
        is_lit = xyz[1] > LEAST_COLOURED_CD
        assert is_lit.any()
        assert np.array(xy, float)[is_lit] == pytest.approx(xy_of(xyz).T[is_lit], abs=TOLERANCE_XY)

    def expect_arriving_colour(self, places, xy):
        """From both lamps, which are almost equally far from each place."""
        self.expect_colour(
            xy,
            sum(
                self.xyz_toward(zip(*angles_of(places - lamp_place))) for lamp_place in LAMP_PLACES
            ),
        )

    def judge(self, consumer):
        """The answers agree, every loss of the table is told, and no other is."""
        refusal = next((loss for loss in self.losses if loss.is_refusal), None)
        if refusal:
            with pytest.raises(Refused, match=refusal.message):
                consumer(self)
            return
        consumer(self)
        assert self.compared_count > 0 or LIVE_LAMP in self.losses
        for loss in self.losses:
            assert re.search(loss.message, "\n".join(self.messages)), (
                f"no warning tells of the lost {loss.label}"
            )
        expected = "|".join([REMARKS, *(loss.message for loss in self.losses)])
        unexpected = [message for message in self.messages if not re.search(expected, message)]
        assert not unexpected, "\n".join(unexpected)
