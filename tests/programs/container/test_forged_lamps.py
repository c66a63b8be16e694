"""liblid on files whose checksums are good, but whose numbers lidpack would never write."""

import ctypes
import os
import struct

import pytest
from container_bytes import join_container, split_container
from support import BUILD, ROOT, SANITIZED
from zstandard import compress, decompress

pytestmark = pytest.mark.skipif(SANITIZED, reason="Python cannot load a sanitized library")

LID_OK, LID_ERROR_INPUT, LID_ERROR_LIMIT = 0, 2, 4


class Error(ctypes.Structure):
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 1020)]


class Handle(ctypes.c_void_p):
    """Unlike its base, ctypes hands it back as a pointer."""


@pytest.fixture(scope="module")
def liblid():
    library = ctypes.CDLL(str(max(BUILD.glob("lib/liblid.so.*.*"))))
    library.lid_open.restype = library.lid_beam_create.restype = Handle
    library.lid_beam_candela.restype = ctypes.c_float
    return library


def golden(name):
    return split_container((ROOT / f"tests/golden/v1-{name}.lid").read_bytes())


def forge(folder, name, tag, change):
    sections = [
        section._replace(content=compress(change(decompress(section.content))))
        if section.tag == tag
        else section
        for section in golden(name)
    ]
    (folder / "forged.lid").write_bytes(join_container(sections))
    return folder / "forged.lid"


def status_of(liblid, path):
    error = Error()
    liblid.lid_close(liblid.lid_open(bytes(path), ctypes.byref(error)))
    return error.status


@pytest.mark.parametrize(
    "weight, status",
    [
        (0.5, LID_OK),
        (1.01, LID_ERROR_INPUT),
        (-0.01, LID_ERROR_INPUT),
        (float("nan"), LID_ERROR_INPUT),
    ],
)
def test_a_modes_weight_must_be_from_0_to_1(liblid, tmp_path, weight, status):
    def change(content):
        return content.replace(struct.pack("<2f", 0.75, 1), struct.pack("<2f", 0.75, weight))

    assert status_of(liblid, forge(tmp_path, "compact", b"META", change)) == status


@pytest.mark.parametrize("name, texel_size", [("compact", 2), ("exact", 4)])
def test_a_texel_must_be_a_number(liblid, tmp_path, name, texel_size):
    def last_texel_all_ones(planes):
        count = len(planes) // texel_size
        changed = bytearray(planes)
        changed[count - 1 :: count] = b"\xff" * texel_size
        return bytes(changed)

    assert status_of(liblid, forge(tmp_path, name, b"TEXL", last_texel_all_ones)) == LID_ERROR_INPUT


def test_candela_is_never_negative(liblid, tmp_path):
    def negated(planes):
        half = len(planes) // 2  # the second plane has the sign bits
        return planes[:half] + bytes(byte ^ 0x80 for byte in planes[half:])

    lamp = liblid.lid_open(bytes(forge(tmp_path, "compact", b"TEXL", negated)), None)
    assert lamp
    beam = liblid.lid_beam_create(lamp)
    liblid.lid_beam_combine(beam, (ctypes.c_float * 6)(*[1] * 6))
    assert liblid.lid_beam_candela(beam, ctypes.c_float(3), ctypes.c_float(0)) == 0
    liblid.lid_beam_destroy(beam)
    liblid.lid_close(lamp)


def test_texels_past_the_limit_are_refused_as_such(liblid, tmp_path):
    size = 2**31
    others = [section for section in golden("compact") if section.tag != b"TEXL"]
    (texels,) = [
        section._replace(content=b"", claimed_size=size)
        for section in golden("compact")
        if section.tag == b"TEXL"
    ]
    path = tmp_path / "sparse.lid"
    path.write_bytes(join_container([*others, texels]))
    os.truncate(path, path.stat().st_size + size)
    status = status_of(liblid, path)
    path.unlink()
    assert status == LID_ERROR_LIMIT
