"""The ways to make a lamp."""
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._calls import Progress, call, make_listener, using
from ._lamp import Lamp
from ._library import ArraysStruct, lab
from ._values import FilePath, c_array, c_vector, encode, option_list, pointer_to, string_list


def open(
    path: FilePath | Iterable[FilePath], *, progress: Progress | None = None, **options: object
) -> Lamp:
    """Reads a .lid file, a lab file or a folder of lab files; or a list of these, as one lamp.

    The options are those of lid-input(7), such as flip_h=True, aim=(0.5, -0.2) or dark="dark.csv".
    `progress(stage, done, total)` is called during long work, now and later.
    """
    if isinstance(path, (str, bytes, os.PathLike)):
        return make_lamp(lab.lid_lab_open, [encode(path)], options, progress)
    paths = list(path)
    return make_lamp(lab.lid_lab_open_many, [string_list(paths), len(paths)], options, progress)


def from_bytes(
    content: bytes | bytearray | memoryview,
    name: str = "memory",
    *,
    progress: Progress | None = None,
    **options: object,
) -> Lamp:
    """Reads the content of one file, with the options of `open`.

    `name` stands for the file's path, in messages and as the source's name.
    """
    data = content if isinstance(content, bytes) else bytes(memoryview(content))
    return make_lamp(lab.lid_lab_open_memory, [data, len(data), encode(name)], options, progress)


def from_arrays(
    h: ArrayLike,
    v: ArrayLike,
    cd: ArrayLike,
    names: Iterable[str] | None = None,
    *,
    progress: Progress | None = None,
    **options: object,
) -> Lamp:
    """Makes a lamp from a copy of cd[source, v, h], or of cd[v, h] for one source.

    `h` and `v` are degrees, which rise or fall and need not be even. The default names are
    source_1, source_2 and so on. The options are those of `open`; fill_holes=True accepts NaN.
    """
    h_deg, v_deg = c_vector(h, np.float64, "h"), c_vector(v, np.float64, "v")
    values = c_array(cd, np.float32)
    if values.ndim > 3 or values.shape[-2:] != (v_deg.size, h_deg.size):
        raise ValueError(
            f"cd has the shape {values.shape}, but cd[v, h] needs ({v_deg.size}, {h_deg.size}), "
            f"and cd[source, v, h] needs (sources, {v_deg.size}, {h_deg.size})"
        )
    source_count = len(values) if values.ndim == 3 else 1
    arrays = ArraysStruct(source_count=source_count, cd=pointer_to(values))
    arrays.h_deg, arrays.h_count = pointer_to(h_deg), h_deg.size
    arrays.v_deg, arrays.v_count = pointer_to(v_deg), v_deg.size
    if names is not None:
        name_list = [names] if isinstance(names, str) else list(names)
        if len(name_list) != source_count:
            raise ValueError(f"names has {len(name_list)} sources, but cd has {source_count}")
        arrays.names = string_list(name_list)
    return make_lamp(lab.lid_lab_from_arrays, [arrays], options, progress)


def make_lamp(
    function: Callable[..., Any],
    inputs: list[object],
    options: Mapping[str, object],
    progress: Progress | None,
) -> Lamp:
    listener = make_listener(progress)
    with using():
        return Lamp(call(function, *inputs, option_list(options), listener), listener)
