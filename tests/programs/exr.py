"""Reads the programs' EXR files by the format's own rules, with no OpenEXR."""

import struct
import zlib

import numpy as np


def unzip_row(data):
    """Undoes deflate, the differences, and the split into even and odd bytes."""
    differences = np.frombuffer(zlib.decompress(data), np.uint8).astype(int)
    halves = ((np.cumsum(differences - 128) + 128) % 256).astype(np.uint8)
    return halves.reshape(2, -1).T.tobytes()


def read_exr(path):
    """Each float channel by its name, with the top row first."""
    data, at, header = path.read_bytes(), 8, {}
    while data[at]:
        name, kind, _ = data[at : at + 600].split(b"\0", 2)
        at += len(name) + len(kind) + 6
        (size,) = struct.unpack_from("<i", data, at - 4)
        header[name], at = data[at : at + size], at + size
    names, channels = [], header[b"channels"]
    while channels[0]:
        name, rest = channels.split(b"\0", 1)
        names, channels = [*names, name.decode()], rest[16:]
    width, height = (last + 1 for last in struct.unpack("<4i", header[b"dataWindow"])[2:])
    rows = []
    for offset in struct.unpack_from(f"<{height}Q", data, at + 1):
        (size,) = struct.unpack_from("<i", data, offset + 4)
        chunk = data[offset + 8 : offset + 8 + size]
        rows.append(chunk if size == 4 * width * len(names) else unzip_row(chunk))
    pixels = np.frombuffer(b"".join(rows), "<f4").reshape(height, len(names), width)
    return {name: pixels[:, i] for i, name in enumerate(names)}
