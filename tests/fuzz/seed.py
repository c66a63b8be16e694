"""Fills a folder with each fuzzer's first inputs: seed.py LIDPACK FOLDER"""

import shutil
import struct
import subprocess
import sys
import zipfile
from pathlib import Path

import h5py
import numpy as np
from container_bytes import split_container
from photometric_files import emitter, gldf_members, tm33_json, tm33_xml, zipped
from zstandard import decompress

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"


def unpacked(container):
    """In the form that fuzz_container.c describes."""
    stored = {section.tag: section.content for section in split_container(container)}
    texels = (
        decompress(stored[b"TEXL"]) if stored[b"TEXL"] else b""
    )  # a lamp that is only an imager has none
    parts = [decompress(stored[b"META"]), decompress(stored[b"PTCH"]), texels]
    if b"MEAS" in stored:
        frames = stored[b"MEAS"]
        for size, window in struct.iter_unpack("<I32s", decompress(stored[b"MIDX"])):
            parts.append(window + decompress(frames[:size]))
            frames = frames[size:]
    return b"@@@@".join(parts) + (
        b"####" + decompress(stored[b"IMGR"])[:200] if b"IMGR" in stored else b""
    )


def write_halo(path):
    """Smooth and wide enough to be given coarse levels."""
    angles = range(-20, 21)
    rows = [["V\\H", *angles]] + [
        [v, *(round(90 - (h * h + v * v) / 99) for h in angles)] for v in angles
    ]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def write_stacks(lidpack, seeds):
    """HDF5 as lidpack writes it, and as a lab's script might: plain, and packed with attributes."""
    seeds.mkdir(exist_ok=True)
    subprocess.run(
        [lidpack, "export", FIXTURES / "csv/wide_list.csv", "-o", seeds / "own.h5"], check=True
    )
    subprocess.run(
        [lidpack, "export", FIXTURES / "csv/colour_list.csv", "-o", seeds / "colour.h5"], check=True
    )
    values = np.arange(24).reshape(2, 3, 4)
    for name, storage in [
        ("plain", {"dtype": "f4"}),
        ("packed", {"dtype": "i2", "compression": "gzip"}),
    ]:
        with h5py.File(seeds / f"{name}.h5", "w") as file:
            file["h"], file["v"] = [-3.0, -1, 1, 3], [-1.0, 0, 1]
            stack = file.create_dataset("intensity", data=values, **storage)
            if name == "packed":
                stack.attrs.update(units="cd", scale_factor=0.5, add_offset=2.0, _FillValue=-1)


def write_tm33(seeds):
    seeds.mkdir(exist_ok=True)
    (seeds / "c.xml").write_text(
        tm33_xml(emitter([0, 90], Symm="Symm_Quad"), emitter([0], Multiplier=2))
    )
    (seeds / "a.xml").write_text(tm33_xml(emitter([-5, 5], [-1, 1]), goniometer="CIE_A"))
    for layout in "rows", "flat", "triples":
        (seeds / f"{layout}.json").write_text(
            tm33_json(emitter(), goniometer="IES_C", layout=layout)
        )


def write_archives(seeds):
    """Each as a zip archive, and in the form that fuzz_zip.c describes."""
    seeds.mkdir(exist_ok=True)
    with zipfile.ZipFile(FIXTURES / "xlsx/libreoffice.xlsx") as book:
        workbook = {
            name: book.read(name).decode()
            for name in book.namelist()
            if "xl/" in name or "_rels" in name
        }
    files = {"a.ies": (FIXTURES / "ies/type_a.ies").read_text(), "b.xml": tm33_xml(emitter([0]))}
    gldf = gldf_members(
        files, "<RatedLuminousFlux>9</RatedLuminousFlux><Rotation><X>1</X></Rotation>"
    )
    for name, members in {"xlsx": workbook, "gldf": gldf}.items():
        (seeds / name).write_bytes(zipped(members))
        (seeds / f"{name}.unpacked").write_text(
            "\1".join(part for member in members.items() for part in member)
        )


def write_packets(seeds):
    """For the lamps of fuzz_packets.c: weights, and a frame in two halves."""
    seeds.mkdir(exist_ok=True)
    weights = [
        struct.pack("<4s4B3I3f", b"LIDW", 1, 3, 4, 0, 7, 0, 3, 0, 0.5, 1),
        struct.pack("<4s4B3IB", b"LIDW", 1, 1, 1, 0, 7, 3, 1, 9),
    ]
    halves = [
        struct.pack("<4s4B3I6H", b"LIDF", 1, 3, 2, 0, 7, first, 4, 4, 2, 0, 1, 256, 65535)
        for first in (4, 0)
    ]
    for name, packets in {"weights": weights, "frame": halves}.items():
        (seeds / name).write_bytes(b"".join(bytes([len(packet)]) + packet for packet in packets))


def write_imagers(seeds):
    """In the form that fuzz_imager.c describes."""
    seeds.mkdir(exist_ok=True)
    (seeds / "field").write_text(
        "on = a\noff = b\npixels = 32x8\nfield = -7,7,-3,3\nblur = 0.1,0.2 # c\nveil = 0.1\n"
        "gamma = 2\n"
    )
    (seeds / "warp").write_text(
        "on = a\npixels = 9x9\nwarp = b\n\0column,row,H,V\n0,0,-4,2\n8,0,4,2\n0,8,-4,-2\n"
        "8,8,4.2,-2\n"
    )


def main(lidpack, folder):
    shutil.copytree(FIXTURES, folder, dirs_exist_ok=True)
    write_stacks(lidpack, folder / "hdf5")
    write_tm33(folder / "tm33")
    write_archives(folder / "zip")
    write_packets(folder / "packets")
    write_imagers(folder / "imager")
    (folder / "weights/colours.csv").write_text(
        "source,x,y,cct\nled_*,,,5600\nled_2,0.572,0.421,\n"
    )
    seeds = folder / "container"
    seeds.mkdir(exist_ok=True)
    modes = folder / "two_modes.csv"
    modes.write_text("source,low,high\nled_1,0,1\nled_2,0.5,1\n")
    (folder / "chip.imager").write_text(
        "on = csv/matrix.csv\npixels = 200x100\nfield = -1,1,-0.5,0.5\nblur = 0.02\n"
    )
    lamps = [
        [folder / "chip.imager"],
        [FIXTURES / "csv/colour_list.csv"],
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
