"""Damage to the global heap, where HDF5 keeps variable-length strings, is an error: no hang, no
crash.

The offsets are those of the HDF5 File Format Specification, for 8-byte addresses and lengths. """

import struct

import h5py
import pytest
from support import lidpack, probe, report, write_matrix

NAMES = ["--dataset", "I", "--h-dataset", "h", "--v-dataset", "v"]
HEADER_BYTES = 16  # of a collection, and of each object in it


def write_lab_file(path, **options):
    """Its only string is the unit of the values: object 1 of the only collection."""
    with h5py.File(path, "w", **options) as lab:
        lab["I"], lab["h"], lab["v"] = [[1, 2, 3], [4, 5, 6]], [0, 1, 2], [0, 1]
        lab["I"].attrs["units"] = "kcd"
    return path


def export_lamp(folder):
    write_matrix(folder / "led.csv", [0, 1], [0, 1], lambda h, v: 1 + h)
    lidpack("export", folder / "led.csv", "-o", folder / "lamp.h5")
    return folder / "lamp.h5"


def refusal(path, *options):
    return lidpack("info", path, *options, status=2, timeout=20).stderr


@pytest.mark.parametrize("options", [{}, {"userblock_size": 512}, {"libver": "latest"}])
def test_strings_are_read_from_a_sound_heap(tmp_path, options):
    assert probe(write_lab_file(tmp_path / "lab.h5", **options), [(2, 1)], *NAMES) == [6000]


def test_strings_are_read_with_four_byte_addresses(tmp_path):
    properties = h5py.h5p.create(h5py.h5p.FILE_CREATE)
    properties.set_sizes(4, 4)
    write_lab_file(h5py.h5f.create(bytes(tmp_path / "lab.h5"), fcpl=properties)).close()
    assert probe(tmp_path / "lab.h5", [(2, 1)], *NAMES) == [6000]


def test_a_list_of_strings_is_read_in_chunks_and_with_a_fill_value(tmp_path):
    path = export_lamp(tmp_path)
    with h5py.File(path, "r+") as lamp:
        del lamp["source"]
        lamp.create_dataset(
            "source", data=["grün"], dtype=h5py.string_dtype(), compression="gzip", fillvalue="none"
        )
    assert report("info", path)["source_names"] == ["grün"]


@pytest.mark.parametrize(
    "offset, value",
    [
        pytest.param(HEADER_BYTES + 8, 1 << 40, id="object larger than its collection"),
        pytest.param(HEADER_BYTES + 8, 2**64 - 16, id="object size wraps round"),
        pytest.param(2 * HEADER_BYTES + 8 + 8, 0, id="free space of size 0"),
        pytest.param(8, 1 << 40, id="collection larger than the file"),
        pytest.param(0, 0, id="no signature"),
    ],
)
def test_a_damaged_collection_is_refused(tmp_path, offset, value):
    path = write_lab_file(tmp_path / "lab.h5")
    content = bytearray(path.read_bytes())
    struct.pack_into("<Q", content, content.index(b"GCOL") + offset, value)
    path.write_bytes(content)
    assert "is damaged" in refusal(path, *NAMES)


DAMAGED_REFERENCES = pytest.mark.parametrize(
    "offset, value",
    [
        pytest.param(0, 1, id="too short"),
        pytest.param(0, 0xFFFFFFF0, id="too long"),
        pytest.param(4, 8, id="no collection there"),
        pytest.param(4, 0, id="null address"),
        pytest.param(12, 0, id="the free space"),
        pytest.param(12, 0x7FFFFFFF, id="no such object"),
    ],
)


@DAMAGED_REFERENCES
def test_a_damaged_unit_is_refused_and_not_taken_for_candela(tmp_path, offset, value):
    path = write_lab_file(tmp_path / "lab.h5")
    content = bytearray(path.read_bytes())
    reference = content.index(struct.pack("<IQ", len("kcd"), content.index(b"GCOL")))
    struct.pack_into("<I", content, reference + offset, value)
    path.write_bytes(content)
    assert "the attribute units is damaged" in refusal(path, *NAMES)


@DAMAGED_REFERENCES
def test_a_damaged_source_name_is_refused(tmp_path, offset, value):
    path = export_lamp(tmp_path)
    with h5py.File(path) as lamp:
        reference = lamp["source"].id.get_offset()
    content = bytearray(path.read_bytes())
    struct.pack_into("<I", content, reference + offset, value)
    path.write_bytes(content)
    assert "the list source is damaged" in refusal(path)


@pytest.mark.parametrize("storage", ["external", "virtual"])
def test_names_in_other_files_are_not_followed(tmp_path, storage):
    path = export_lamp(tmp_path)
    other = tmp_path / "other"
    other.write_bytes(bytes(16))
    with h5py.File(path, "r+") as lamp:
        del lamp["source"]
        if storage == "external":
            lamp.create_dataset("source", (1,), h5py.string_dtype(), external=[(str(other), 0, 16)])
        else:
            layout = h5py.VirtualLayout((1,), h5py.string_dtype())
            layout[:] = h5py.VirtualSource(str(other), "source", (1,))
            lamp.create_virtual_dataset("source", layout)
    assert "other files" in refusal(path)


@pytest.mark.parametrize("owner", ["/", "I"])
def test_a_damaged_attribute_message_is_refused(tmp_path, owner):
    path = write_lab_file(tmp_path / "lab.h5")
    with h5py.File(path, "r+") as lab:
        lab[owner].attrs["Lamp"], lab[owner].attrs["Multiplier"] = 7, 10
    content = bytearray(path.read_bytes())
    content[content.index(b"Multiplier") - 8] = 99  # the message's version
    path.write_bytes(content)
    assert "are damaged" in refusal(path, *NAMES)
