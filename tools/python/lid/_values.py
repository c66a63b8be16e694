"""Python's values in the forms that the C library takes, and back."""
import ctypes
import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Doubles, Floats, OptionStruct, lab

FilePath: TypeAlias = str | os.PathLike[str]


def library_options() -> Iterator[OptionStruct]:
    for number in itertools.count():
        group = lab.lid_lab_option_group(number)
        if group is None:
            return
        for index in itertools.count():
            option = OptionStruct()
            if not lab.lid_lab_option_at(group, index, ctypes.byref(option)):
                break
            yield option


# A list repeats these options. For any other, such as a pair, its items are joined by commas.
REPEATABLE_OPTIONS = {
    option.name.decode()
    for option in library_options()
    if option.is_repeatable and not option.takes_many_pairs
}


def encode(text: FilePath | bytes) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError(f"a null character in {text!r}")
    return encoded


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def string_list(texts: Iterable[FilePath]) -> "ctypes.Array[ctypes.c_char_p]":
    """An array of strings that ends in NULL."""
    items = [*map(encode, texts), None]
    return (ctypes.c_char_p * len(items))(*items)


def spell(value: object) -> str:
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)


def option_words(keyword: str, value: object) -> list[str]:
    """Spells one option for the library: aim=(1, 2) is "aim=1,2", and flip_h=True "flip-h"."""
    name = keyword.rstrip("_").replace("_", "-")
    if isinstance(value, (np.ndarray, np.bool_)):
        value = value.tolist()
    if value is None or value is False:
        return []
    if value is True:
        return [name]
    if isinstance(value, Mapping):
        return [f"{name}={key}={spell(item)}" for key, item in value.items()]
    if isinstance(value, (str, bytes)) or not isinstance(value, Iterable):
        return [f"{name}={spell(value)}"]
    items = [spell(item) for item in value]
    if name in REPEATABLE_OPTIONS:
        return [f"{name}={item}" for item in items]
    return [f"{name}={','.join(items)}"]


def option_list(options: Mapping[str, object]) -> "ctypes.Array[ctypes.c_char_p]":
    return string_list(word for option in options.items() for word in option_words(*option))


def c_array(values: ArrayLike, dtype: type[np.floating[Any]]) -> NDArray[Any]:
    """An array that C can read. A masked value becomes NaN, so that it cannot pass for data."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.nan, values.data)
    array = np.asarray(values, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def c_vector(values: ArrayLike, dtype: type[np.floating[Any]], what: str) -> NDArray[Any]:
    vector = c_array(values, dtype)
    if vector.ndim != 1:
        raise ValueError(f"{what} must have one dimension, not the shape {vector.shape}")
    return vector


def broadcast_angles(h: ArrayLike, v: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    """Two arrays of doubles with one shape, which C can read."""
    h_deg, v_deg = c_array(h, np.float64), c_array(v, np.float64)
    if h_deg.shape == v_deg.shape:
        return h_deg, v_deg
    both = np.empty((2, *np.broadcast(h_deg, v_deg).shape))
    both[0], both[1] = h_deg, v_deg
    return both[0], both[1]


def pointer_to(array: NDArray[Any]) -> Any:
    """The pointer keeps its array alive."""
    pointer_type: Any = Floats if array.dtype == np.float32 else Doubles
    return array.ctypes.data_as(pointer_type)
