"""Drives with no picture, as `lidpack drive`."""
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._beam import Beam, require_beam
from ._calls import Handle, call, using
from ._controller import run_controlled
from ._lamp import BEAM_KEYWORDS, Lamp, beam_pair
from ._library import ControllerStruct, lab
from ._reading import open as open_lamp
from ._report import Picture, Report, fill_report
from ._values import FilePath, decode, encode, option_list


class DriveReport(Report):
    """A drive's report. `log` has the columns of `--log`, with NaN for an empty cell."""

    log: dict[str, NDArray[np.float64]]


def drive(
    lamp: Lamp | Beam | FilePath, right: Lamp | Beam | FilePath | None = None, **options: Any
) -> DriveReport:
    """Drives a pair of lamps through traffic, and judges the glare by FMVSS 108.

        report = lid.drive(lamp, traffic="mixed", adb=True, road="country_road.xodr")
        print(report.passed, numpy.nanmax(report.log["glare_lx"]))
        report.save("glare.png")

    The options are those of `lidpack drive`, and those of Lamp.beam where no Beam is given.
    veil=True fills the log's veil_cd_m2 and de_boer. With no `right`, one lamp serves both sides.
    judge="excess" goes by the low beam: glare well over it fails, and so does less light.

    `controller` is a command line or a function. A function gets each cycle of lid-controller(5) as
    a dict, always with its `lamps`. It returns the weights, or a dict of weights, masks and turn.
    """
    choice = take_beam_choice(options)
    beams = choose_beams([lamp] if right is None else [lamp, right], choice)
    return run_controlled(options, lambda controller: drive_beams(beams, controller, options))


def drive_beams(
    beams: list[Beam], controller: ControllerStruct | None, options: dict[str, Any]
) -> DriveReport:
    handles = [beam._handle for beam in beams]
    with using(*handles):
        addresses = handles[0].address, handles[1].address if len(handles) > 1 else None
        address = call(lab.lid_lab_drive_create_with, *addresses, controller, option_list(options))
        running = Handle(address, lab.lid_lab_drive_destroy, *handles)
    try:
        return run_to_end(running)
    finally:
        running.close()


def is_footage(frame: object) -> bool:
    return isinstance(frame, (str, os.PathLike)) and lab.lid_lab_frame_is_footage(encode(frame))


def take_beam_choice(options: dict[str, Any]) -> dict[str, Any]:
    """Takes out the options that choose the beam. A frame that is footage stays the drive's."""
    choice = {key: options.pop(key) for key in BEAM_KEYWORDS if options.get(key) is not None}
    frame = choice.get("frame")
    if isinstance(frame, Mapping):
        options["frame"] = {name: each for name, each in frame.items() if is_footage(each)}
        choice["frame"] = {name: each for name, each in frame.items() if not is_footage(each)}
        if not choice["frame"]:
            del choice["frame"]
    elif is_footage(frame):
        options["frame"] = choice.pop("frame")
    return choice


def choose_beams(given: list[Lamp | Beam | FilePath], choice: dict[str, Any]) -> list[Beam]:
    sides = [open_lamp(each) if isinstance(each, (str, os.PathLike)) else each for each in given]
    lamps = [each for each in sides if isinstance(each, Lamp)]
    if len(lamps) < len(sides):
        if choice:
            raise TypeError(f"{next(iter(choice))} chooses a beam, but a Beam is given already")
        return [each.beam() if isinstance(each, Lamp) else require_beam(each) for each in sides]
    if len(lamps) == 2 and is_by_name(choice):
        return list(beam_pair(lamps[0], lamps[1], **choice))
    return [each.beam(**choice) for each in lamps]


def is_by_name(choice: dict[str, Any]) -> bool:
    """Whether it holds no arrays, so that the library can choose for a pair as lidpack does."""
    return all(isinstance(value, (str, os.PathLike, int, float)) for value in choice.values())


def log_columns() -> list[str]:
    names: list[str] = []
    while name := lab.lid_lab_drive_column(len(names)):
        names.append(decode(name))
    return names


def step(running: Handle, column_count: int) -> list[float] | None:
    """One cycle's row, or None after the last. Ctrl-C and warnings come between the cycles."""
    with using(*running.sources):
        if lab.lid_lab_drive_is_over(running.address):
            return None
        call(lab.lid_lab_drive_step, running.address)
        return list(lab.lid_lab_drive_row(running.address)[:column_count])


def run_to_end(running: Handle) -> DriveReport:
    columns = log_columns()
    rows: list[list[float]] = []
    while (row := step(running, len(columns))) is not None:
        rows.append(row)
    report = DriveReport()
    with using(*running.sources):
        fill_report(report, call(lab.lid_lab_drive_report, running.address), Picture.PLOT)
    report.log = dict(zip(columns, np.array(rows).T.copy(), strict=True))
    return report
