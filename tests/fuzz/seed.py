"""Fills a folder with each fuzzer's first inputs: seed.py LIDPACK FOLDER"""
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
from container_bytes import split_container
from zstandard import decompress

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"


def unpacked(container):
    """In the form that fuzz_container.c describes."""
    stored = {section.tag: section.content for section in split_container(container)}
    parts = [decompress(stored[tag]) for tag in (b"META", b"PTCH", b"TEXL")]
    if b"MEAS" in stored:
        frames = stored[b"MEAS"]
        for size, window in struct.iter_unpack("<I32s", decompress(stored[b"MIDX"])):
            parts.append(window + decompress(frames[:size]))
            frames = frames[size:]
    return b"@@@@".join(parts)


def write_halo(path):
    """Smooth and wide enough to be given coarse levels."""
    angles = range(-20, 21)
    rows = [["V\\H", *angles]] + [[v, *(round(90 - (h * h + v * v) / 99) for h in angles)] for v in angles]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def write_stacks(lidpack, seeds):
    """HDF5 as lidpack writes it, and as a lab's script might: plain, and packed with attributes."""
    seeds.mkdir(exist_ok=True)
    subprocess.run([lidpack, "export", FIXTURES / "csv/wide_list.csv", "-o", seeds / "own.h5"], check=True)
    values = np.arange(24).reshape(2, 3, 4)
    for name, storage in [("plain", {"dtype": "f4"}), ("packed", {"dtype": "i2", "compression": "gzip"})]:
        with h5py.File(seeds / f"{name}.h5", "w") as file:
            file["h"], file["v"] = [-3.0, -1, 1, 3], [-1.0, 0, 1]
            stack = file.create_dataset("intensity", data=values, **storage)
            if name == "packed":
                stack.attrs.update(units="cd", scale_factor=0.5, add_offset=2.0, _FillValue=-1)


def main(lidpack, folder):
    shutil.copytree(FIXTURES, folder, dirs_exist_ok=True)
    write_stacks(lidpack, folder / "hdf5")
    seeds = folder / "container"
    seeds.mkdir(exist_ok=True)
    modes = folder / "two_modes.csv"
    modes.write_text("source,low,high\nled_1,0,1\nled_2,0.5,1\n")
    lamps = [
        [FIXTURES / "csv/wide_list.csv", "--modes", modes],
        [FIXTURES / "csv/blanks.txt", "--unit", "lx", "--tolerance", "0", "--scale", "0.333"],
        [FIXTURES / "csv/list_utf16.csv", "--csv-geometry", "b", "--roll", "10"],
        [write_halo(folder / "halo.csv"), "--compact", "--tolerance", "20"],
    ]
    for number, arguments in enumerate(lamps):
        packed = seeds / f"{number}.lid"
        subprocess.run([lidpack, "pack", *arguments, "-o", packed], check=True)
        packed.with_suffix(".unpacked").write_bytes(unpacked(packed.read_bytes()))


main(sys.argv[1], Path(sys.argv[2]))
