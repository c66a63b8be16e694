"""One document for a customer, as `lidpack report`."""

import os
from collections.abc import Iterable

from ._calls import using
from ._lamp import Lamp
from ._library import lab
from ._reading import open as open_lamp
from ._report import Picture, Report, call_for_report
from ._values import FilePath, option_list


def report(
    lamp: Lamp | FilePath,
    rules: FilePath | Iterable[FilePath],
    right: Lamp | FilePath | None = None,
    *,
    sheet: str | None = None,
    right_sheet: str | None = None,
    **options: object,
) -> Report:
    """Judges a lamp or a pair by several rule sets, each given as "NAME" or "NAME:MODE".

        result = lid.report(left, ["r112-b-low", "r112-b-high"], right, rate="hspr", title="B12")
        result.save("b12.pdf")

    The options are those of lidpack-report(1). `sheet` and `right_sheet` choose the sheets of a
    workbook that is given by its path; lid.open takes all other options for reading.
    """
    lamps = [take_lamp(lamp, sheet)]
    if right_sheet is not None:
        lamps.append(take_lamp(lamp if right is None else right, right_sheet))
    elif right is not None:
        lamps.append(take_lamp(right, sheet))
    words = option_list({"rules": rules, **options})
    # A report keeps its lamps alive through beams of them.
    beams = [each.beam() for each in lamps]
    with using(*(each._handle for each in lamps)):
        left, other = lamps[0]._handle.address, lamps[1]._handle.address if lamps[1:] else None
        return call_for_report(
            lab.lid_lab_dossier, left, other, words, picture=Picture.DOCUMENT, beams=beams
        )


def take_lamp(given: Lamp | FilePath, sheet: str | None) -> Lamp:
    if isinstance(given, (str, os.PathLike)):
        return open_lamp(given, sheet=sheet)
    if not isinstance(given, Lamp):
        raise TypeError(f"expected a Lamp or a path, not {type(given).__name__}")
    if sheet is not None:
        raise TypeError("a sheet is chosen in a file, but a Lamp is given already")
    return given
