"""A beam, and the questions that it answers."""
import ctypes
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import Handle, call, using
from ._controller import run_controlled
from ._frames import copy_frame, name_of
from ._library import BEAM, ControllerStruct, lab, plot_library
from ._notebook import png_bytes
from ._report import Picture, Report, call_for_report
from ._values import FilePath, broadcast_angles, decode, encode, option_list, pointer_to

if TYPE_CHECKING:
    from ._lamp import Lamp

NUMBERS = (float, int)


class Beam:
    """The sum of a lamp's sources, each times its weight. Lamp.beam makes one; it never changes."""

    def __init__(self, lamp: "Lamp", address: int) -> None:
        self._lamp = lamp
        self._handle: Handle = Handle(address, lab.lid_lab_beam_destroy, lamp._handle)

    def __repr__(self) -> str:
        if not self._handle.is_open:
            return "<lid.Beam of a closed lamp>"
        return f"<lid.Beam of {self.lamp.name!r}: {self.label}>"

    def _repr_png_(self) -> bytes | None:
        """What a notebook shows."""
        return png_bytes(self.plot) if self._handle.is_open else None

    @property
    def lamp(self) -> "Lamp":
        """The lamp, which the beam keeps alive."""
        return self._lamp

    @property
    def label(self) -> str:
        """How the beam was chosen, such as "mode low"."""
        with using(self._handle):
            return decode(lab.lid_lab_beam_label(self._handle.address))

    @property
    def weights(self) -> NDArray[np.float32]:
        """A copy of the weights, in the order of Lamp.sources."""
        with using(self._handle):
            count = lab.lid_lab_source_count(self.lamp._handle.address)
            weights = lab.lid_lab_beam_weights(self._handle.address)
            return np.array(np.ctypeslib.as_array(weights, (count,)), np.float32)

    def frame(self, imager: str | None = None) -> NDArray[np.float32]:
        """A copy of what an imager shows, as [row, column] from 0 to 1, with the top row first."""
        with using(self._handle):
            return copy_frame(self._handle.address, imager)

    def save_frame(self, path: FilePath, imager: str | None = None) -> None:
        """Writes an imager's frame as a 16-bit PNG, which Lamp.beam and `--frame` read."""
        with using(self._handle):
            call(lab.lid_lab_beam_save_frame, self._handle.address, name_of(imager), encode(path))

    def candela(self, h: ArrayLike, v: ArrayLike) -> NDArray[np.float64]:
        """The intensity toward H and V in degrees, which is 0 outside the measured angles.

        The arguments broadcast as in numpy, and two numbers give a number.
        `beam.candela(h, v[:, None])` is the table cd[v, h].
        The first call adds up the sources, and later ones only look up.
        """
        if isinstance(h, NUMBERS) and isinstance(v, NUMBERS):
            # Arrays would take several times as long as the look-up.
            one_cd = ctypes.c_double()
            self._probe(ctypes.c_double(h), ctypes.c_double(v), 1, one_cd)
            return cast("NDArray[np.float64]", np.float64(one_cd.value))
        h_deg, v_deg = broadcast_angles(h, v)
        cd: NDArray[np.float64] = np.empty(h_deg.shape)
        self._probe(pointer_to(h_deg), pointer_to(v_deg), cd.size, pointer_to(cd))
        return cd[()]

    def _probe(self, h_deg: object, v_deg: object, count: int, cd: object) -> None:
        with using(self._handle):
            call(lab.lid_lab_probe, self._handle.address, h_deg, v_deg, count, cd)

    def colour(self, h: ArrayLike, v: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """CIE 1931 x and y toward H and V, which broadcast as in `candela`.

        Both are NaN where it is dark, or where sources of unknown colour shine.
        """
        h_deg, v_deg = broadcast_angles(h, v)
        x: NDArray[np.float64] = np.empty(h_deg.shape)
        y = np.empty_like(x)
        arguments = pointer_to(h_deg), pointer_to(v_deg), x.size, pointer_to(x), pointer_to(y)
        with using(self._handle):
            call(lab.lid_lab_probe_colour, self._handle.address, *arguments)
        return x[()], y[()]

    def info(self) -> Report:
        """The beam's peak, flux and angles, and the lamp's metadata."""
        with using(self._handle):
            return call_for_report(lab.lid_lab_info, self._handle.address)

    def check(self, rules: FilePath, right: "Beam | None" = None, **options: object) -> Report:
        """Judges the beam by a built-in rule set or a file. With `right`, it is the left of a pair.

        A lamp that fails raises nothing: see the report's `passed`.
        Options: left_hand, led, auto_aim, colour, and only (a test's name, or a list of them).
        """
        arguments = encode(rules), option_list(options)
        return self._report_with(right, lab.lid_lab_check, *arguments, picture=Picture.DOCUMENT)

    def vary(self, rules: FilePath, **options: object) -> Report:
        """What share of a production passes, which tests fail, and why; see lidpack-vary(1).

        Options: flux_sd=0.1, aim_sd=(h, v), runs, seed, each_out, and those of `check` but colour.
        """
        arguments = self._handle.address, encode(rules), option_list(options)
        with using(self._handle):
            return call_for_report(lab.lid_lab_vary, *arguments, picture=Picture.PLOT, beams=[self])

    def solve(self, rules: FilePath, **options: object) -> "Solution":
        """Finds the weights nearest to this beam that pass a rule set, as a new beam.

        If none pass it gives the best, and the report's `passed` is false.
        Options: margin (a share, such as 0.1), and those of `check`.
        """
        solved = BEAM()
        arguments = encode(rules), option_list(options), ctypes.byref(solved)
        with using(self._handle):
            report = call_for_report(lab.lid_lab_solve_rules, self._handle.address, *arguments)
            return Solution(Beam(self.lamp, solved.value or 0), report)

    def reach(self, right: "Beam | None" = None, **options: object) -> Report:
        """How far and wide a pair lights the road. With no `right`, this beam serves both sides.

        Its "detection" estimates where a pedestrian is first seen, for comparing lamps.
        Options: mount=(height, spacing) in metres, age, visibility_level, and the others of
        `lidpack reach`.
        """
        return self._report_with(right, lab.lid_lab_reach, option_list(options))

    def rate(self, by: str, right: "Beam | None" = None, **options: object) -> Report:
        """Rates a pair by "hspr", "iihs" or "fmvss108-adb".

        `lamp.beam()` stands for the whole lamp, whose modes low and high are rated. Any other beam
        is rated alone, as its mode's name or as_="low" or "high" says.
        Options: those of lidpack-rate(1), such as low, high, as_, mount and camera_delay.
        `controller` may be a function, as for lid.drive.
        """

        def rate_with(controller: ControllerStruct | None) -> Report:
            arguments = controller, encode(by), option_list(options)
            return self._report_with(
                right, lab.lid_lab_rate_with, *arguments, picture=Picture.DOCUMENT
            )

        return run_controlled(options, rate_with)

    def diff(self, other: "Beam", **options: object) -> Report:
        """Compares two beams. Option: tolerance=percent, or (percent, cd)."""
        return self._report_with(
            require_beam(other), lab.lid_lab_diff, option_list(options), picture=Picture.PLOT
        )

    def plot(self, path: FilePath, *others: "Beam", **options: object) -> None:
        """Draws the beam as a PNG, SVG or PDF, with the options of lidpack-plot(1).

            beam.plot("beam.png", rules="r112-b-low")
            left.plot("road.pdf", right, kind="road")
            low.plot("cuts.svg", high, kind="cut", at=(0, -1))
        """
        handles = [require_beam(beam)._handle for beam in (self, *others)]
        draw = plot_library().lid_plot_beams
        with using(*handles):
            beams = (BEAM * len(handles))(*(handle.address for handle in handles))
            call(draw, beams, len(handles), encode(path), option_list(options))

    def save(self, path: FilePath, right: "Beam | None" = None, **options: object) -> Report:
        """Exports the beam in the format of the path's ending: ies, ldt, csv, exr, png or fmu.

        The options are those of lidpack-export(1), such as geometry="c" or for_="blender".
        Only an FMU and for_="web" take a `right` lamp.
        """
        return self._report_with(right, lab.lid_lab_export_pair, encode(path), option_list(options))

    def save_weights(self, path: FilePath) -> None:
        """Writes the table of source,weight that Lamp.beam and `--weights` read."""
        with using(self._handle):
            call(lab.lid_lab_beam_save_weights, self._handle.address, encode(path))

    def _report_with(
        self,
        other: "Beam | None",
        function: Callable[..., Any],
        *arguments: object,
        picture: Picture | None = None,
    ) -> Report:
        beams = [self] if other is None else [self, require_beam(other)]
        with using(*(beam._handle for beam in beams)):
            addresses = self._handle.address, other and other._handle.address
            return call_for_report(function, *addresses, *arguments, picture=picture, beams=beams)


class Solution(NamedTuple):
    """The beam that was solved for, and a report of how near it came."""

    beam: Beam
    report: Report


def require_beam(value: object) -> Beam:
    """C would take a lamp's address for a beam's, and crash."""
    if not isinstance(value, Beam):
        raise TypeError(f"expected a Beam, such as lamp.beam(), not {type(value).__name__}")
    return value
