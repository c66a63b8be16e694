"""The frames of imagers, to and from numpy."""
import ctypes
import os
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import call
from ._library import FrameStruct, lab
from ._values import FilePath, c_array, encode

Frame: TypeAlias = FilePath | ArrayLike
Frames: TypeAlias = Frame | Mapping[str, Frame]


def name_of(imager: str | None) -> bytes | None:
    return None if imager is None else encode(imager)


def set_frame(beam: int, imager: str | None, frame: Frame) -> None:
    if isinstance(frame, (str, os.PathLike)):
        call(lab.lid_lab_beam_load_frame, beam, name_of(imager), encode(frame))
        return
    values = np.asanyarray(frame)
    if values.ndim != 2:
        raise ValueError(f"a frame must be grey, as [row, column], not of the shape {values.shape}")
    if values.dtype in (np.uint8, np.uint16) and not isinstance(values, np.ma.MaskedArray):
        values = np.require(values, requirements=["C_CONTIGUOUS", "ALIGNED"])
    else:
        values = c_array(values, np.float32)
    rows, columns = values.shape
    struct = FrameStruct(values.ctypes.data, values.itemsize, columns, rows, 0)
    call(lab.lid_lab_beam_set_frame, beam, name_of(imager), ctypes.byref(struct))


def set_frames(beam: int, frames: Frames) -> None:
    if isinstance(frames, Mapping):
        for imager, frame in frames.items():
            set_frame(beam, imager, frame)
    else:
        set_frame(beam, None, frames)


def copy_frame(beam: int, imager: str | None) -> NDArray[np.float32]:
    struct = FrameStruct()
    call(lab.lid_lab_beam_frame, beam, name_of(imager), ctypes.byref(struct))
    values = np.ones((struct.rows, struct.columns), np.float32)
    if struct.values:
        ctypes.memmove(values.ctypes.data, struct.values, values.nbytes)
    return values
