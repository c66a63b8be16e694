"""Designs side by side."""

from collections.abc import Iterable

from ._beam import Beam, require_beam
from ._calls import using
from ._lamp import Lamp
from ._library import BEAM, lab
from ._report import Picture, Report, call_for_report
from ._values import FilePath, option_list


def compare(
    designs: Iterable[Beam | Lamp], rules: FilePath | None = None, **options: object
) -> Report:
    """Puts from two to eight beams side by side; see lidpack-compare(1).

    A lamp stands for its first mode. Options: as_, those of Beam.reach, and with `rules` left_hand,
    led, side, low_mounted and production.
    """
    beams = [each.beam() if isinstance(each, Lamp) else require_beam(each) for each in designs]
    words = option_list({"rules": rules, **options})
    with using(*(beam._handle for beam in beams)):
        addresses = (BEAM * len(beams))(*(beam._handle.address for beam in beams))
        return call_for_report(
            lab.lid_lab_compare, addresses, len(beams), words, picture=Picture.PLOT, beams=beams
        )
