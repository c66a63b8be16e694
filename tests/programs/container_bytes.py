"""Takes a .lid file apart and puts it together again, with good checksums."""

import struct
import zlib
from collections import namedtuple

MAGIC = b"\x89LID\r\n\x1a\n"
ENTRY = struct.Struct("<4sIQI")
Section = namedtuple("Section", "tag flags content claimed_size", defaults=[None])


def split_container(data):
    (count,) = struct.unpack_from("<I", data, 12)
    start = 16 + count * ENTRY.size + 4
    sections = []
    for tag, flags, size, _ in ENTRY.iter_unpack(data[16 : start - 4]):
        sections.append(Section(tag, flags, data[start : start + size]))
        start += size
    return sections


def join_container(sections, version=1):
    head = MAGIC + struct.pack("<II", version, len(sections))
    for tag, flags, content, claimed_size in sections:
        head += ENTRY.pack(tag, flags, claimed_size or len(content), zlib.crc32(content))
    return (
        head
        + struct.pack("<I", zlib.crc32(head))
        + b"".join(section.content for section in sections)
    )
