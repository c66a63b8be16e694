"""A lamp, and the beams and files that it makes."""
import ctypes
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._beam import Beam, Solution, require_beam
from ._calls import Error, Handle, call, using
from ._frames import Frames, name_of, set_frames
from ._library import ListenerStruct, lab
from ._report import Report, call_for_report
from ._values import FilePath, c_vector, decode, encode, option_list, pointer_to

Weights: TypeAlias = ArrayLike | Mapping[str, float]

BEAM_KEYWORDS = "mode", "source", "weights", "frame", "dimming", "bits", "set", "off"


class Lamp:
    """Sources as they were measured, with modes and metadata.

    lid.open, lid.from_arrays and lid.from_bytes make one. It is freed with its last beam, or at
    once by `close` or `with`. Threads may share it, and then take turns.
    """

    def __init__(self, address: int, listener: ListenerStruct) -> None:
        self._handle = Handle(address, lab.lid_lab_close)
        self._listener = listener

    def __repr__(self) -> str:
        if not self._handle.is_open:
            return "<lid.Lamp, closed>"
        return f"<lid.Lamp {self.name!r}: sources {len(self.sources)}, modes {self.modes}>"

    def __enter__(self) -> "Lamp":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the lamp and its beams now. Using them afterwards raises ValueError."""
        self._handle.close()

    @property
    def name(self) -> str:
        """The name that it was packed with, or else its file's."""
        with using(self._handle):
            return decode(lab.lid_lab_name(self._handle.address))

    @property
    def sources(self) -> list[str]:
        """The sources' names, in the order that weights have."""
        return self._names(lab.lid_lab_source_count, lab.lid_lab_source_name)

    @property
    def modes(self) -> list[str]:
        """The modes' names."""
        return self._names(lab.lid_lab_mode_count, lab.lid_lab_mode_name)

    def set_mode(self, name: str, weights: Weights) -> None:
        """Adds a mode, or replaces the one of that name. The weights are as in `beam`."""
        vector = self._weight_vector(weights)
        with using(self._handle):
            address = self._handle.address
            call(lab.lid_lab_set_mode, address, encode(name), pointer_to(vector), vector.size)

    def corrected(self, **corrections: object) -> "Lamp":
        """A corrected copy. Options: dark, scale, transpose, flip_h, flip_v, roll and aim."""
        with using(self._handle):
            address = call(lab.lid_lab_correct, self._handle.address, option_list(corrections))
            return Lamp(address, self._listener)

    def mirrored(self) -> "Lamp":
        """A left lamp's mirror image, to serve as the right one."""
        with using(self._handle):
            return Lamp(call(lab.lid_lab_mirror, self._handle.address), self._listener)

    def beam(
        self,
        mode: str | Weights | None = None,
        *,
        source: str | None = None,
        weights: Weights | FilePath | None = None,
        frame: Frames | None = None,
        dimming: float | FilePath | None = None,
        bits: int | None = None,
        **changes: Mapping[str, float] | Iterable[str] | None,
    ) -> Beam:
        """Chooses a beam. The default is the first mode, or all sources where there is none.

            lamp.beam("low")                   a mode, or "all"
            lamp.beam([1, 0.5, 0])             a weight from 0 to 1 for each source
            lamp.beam({"led_7": 0.5})          the same by name; the other sources are off
            lamp.beam(source="led_7")          one source at full current
            lamp.beam(weights="dimmed.csv")    a table of source,weight

        `set={"led_7": 0.5}` and `off=["led_8", "spot_*"]` then change single sources, in the order
        of the two keywords. A source that is off is dead, and no controller lights it.

        `frame` is what an imager shows: a PNG file, or an array [row, column] of uint8, uint16 or
        numbers from 0 to 1. For several imagers, give a dict of those by name.

        With `dimming`, an exponent or a table of current and flux, the weights are commands, which
        `bits` rounds.
        """
        if unknown := changes.keys() - {"set", "off"}:
            raise TypeError(f"beam() got an unexpected keyword argument {unknown.pop()!r}")
        beam = self._choose_beam(mode, source, weights)
        with using(beam._handle):
            call(lab.lid_lab_beam_change_sources, beam._handle.address, option_list(changes))
            curve = option_list({"dimming": dimming, "bits": bits})
            call(lab.lid_lab_beam_set_dimming, beam._handle.address, curve)
            if frame is not None:
                set_frames(beam._handle.address, frame)
        return beam

    def _choose_beam(
        self, mode: str | Weights | None, source: str | None, weights: Weights | FilePath | None
    ) -> Beam:
        if sum(choice is not None for choice in (mode, source, weights)) > 1:
            raise TypeError("give only one of mode, source and weights")
        if mode is not None and not isinstance(mode, str):
            mode, weights = None, mode
        if weights is None or isinstance(weights, (str, os.PathLike)):
            options = option_list({"mode": mode, "source": source, "weights": weights})
            return self._make_beam(lab.lid_lab_beam_choose, options)
        vector = self._weight_vector(weights)
        return self._make_beam(lab.lid_lab_beam_from_weights, pointer_to(vector), vector.size)

    def solve(self, target: Beam, *, off: Iterable[str] | None = None) -> Solution:
        """Finds the weights that come closest to a beam, which may be another lamp's.

        `off` names this lamp's dead sources, as in `beam`.
        """
        beam = self.beam(off=off)
        return Solution(beam, beam._report_with(require_beam(target), lab.lid_lab_solve))

    def solve_picture(self, path: FilePath, **options: Any) -> Solution:
        """Finds the weights that show a PNG picture on the road or on a wall.

        Options: on, side, road_range, wall_distance, width, mount and off.
        """
        beam = self.beam(off=options.pop("off", None))
        with using(self._handle):
            report = call_for_report(
                lab.lid_lab_solve_picture, beam._handle.address, encode(path), option_list(options)
            )
            return Solution(beam, report)

    def solve_frame(self, path: FilePath, imager: str | None = None, **options: object) -> Solution:
        """Finds the frame that shows a PNG picture, with the options of `solve_picture`.

        The solution's beam is that imager alone; see its `frame` and `save_frame`.
        """
        beam = self.beam()
        arguments = name_of(imager), encode(path), option_list(options)
        with using(self._handle):
            report = call_for_report(lab.lid_lab_solve_frame, beam._handle.address, *arguments)
            return Solution(beam, report)

    def verify(self) -> Report:
        """Compares the cookies of a .lid file, opened with no corrections, with its sources."""
        with using(self._handle):
            return call_for_report(lab.lid_lab_verify, self._handle.address)

    def save(self, path: FilePath, **options: Any) -> Report | None:
        """Writes the format of the path's ending.

        A .lid file takes the options compact, tolerance, name and meta (a dict). Any other path is
        an export, and gives its report. It takes the options of lidpack-export(1), and those of
        `beam`.
        """
        if Path(path).suffix.lower() == ".lid":
            with using(self._handle):
                call(lab.lid_lab_pack, self._handle.address, encode(path), option_list(options))
            return None
        choice = {key: options.pop(key) for key in list(options) if key in BEAM_KEYWORDS}
        return self.beam(**choice).save(path, **options)

    def to_bytes(self, **options: object) -> bytes:
        """The content of a .lid file, with the options of `save`."""
        size, words = ctypes.c_size_t(), option_list(options)
        with using(self._handle):
            address = call(lab.lid_lab_pack_memory, self._handle.address, ctypes.byref(size), words)
            try:
                return bytes((ctypes.c_char * size.value).from_address(address))
            finally:
                lab.free(address)

    def _names(self, count: Callable[[int], int], name: Callable[[int, int], bytes]) -> list[str]:
        with using(self._handle):
            address = self._handle.address
            return [decode(name(address, index)) for index in range(count(address))]

    def _make_beam(self, function: Callable[..., Any], *arguments: object) -> Beam:
        with using(self._handle):
            return Beam(self, call(function, self._handle.address, *arguments))

    def _weight_vector(self, weights: Weights) -> NDArray[np.float32]:
        if isinstance(weights, Mapping):
            sources = self.sources
            if unknown := weights.keys() - set(sources):
                raise Error(f'{self.name}: there is no source "{unknown.pop()}"')
            weights = [weights.get(source, 0.0) for source in sources]
        return c_vector(weights, np.float32, "weights")


def beam_pair(
    first: Lamp, second: Lamp, mode: str | None = None, **options: object
) -> tuple[Beam, Beam]:
    """The same beam of two lamps, chosen as lidpack does for a left and a right one.

    With no choice, the second takes the first one's mode. A lamp with no modes is taken whole if
    the other has the mode. Options, in place of `mode`: source, or weights (a file).
    """
    if not (isinstance(first, Lamp) and isinstance(second, Lamp)):
        raise TypeError("beam_pair takes two lamps")
    Addresses = ctypes.c_void_p * 2
    beams: Any = Addresses()
    with using(first._handle, second._handle):
        lamps = Addresses(first._handle.address, second._handle.address)
        call(lab.lid_lab_beam_choose_pair, lamps, option_list({"mode": mode, **options}), beams)
        return Beam(first, beams[0]), Beam(second, beams[1])
