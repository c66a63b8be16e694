"""A reader of .lid files that follows lid(5), heading by heading, and shares no code with
liblid."""

import struct
import zlib
from dataclasses import dataclass

import numpy as np
import zstandard

LAYER_TEXELS = 1024 * 1024
BLOCK = 32
RESIDUAL_BYTES = [1] * 12 + [2, 2, 3, 4]
KNOWN_TAGS = {b"META", b"PTCH", b"TEXL", b"MIDX", b"MEAS", b"IMGR", b"IOFF", b"LAYR"}
KNOWN_TAGS |= {b"%s%d" % (kind, layer) for kind in (b"PTC", b"TEX") for layer in range(4)}


class Fields:
    def __init__(self, data):
        self.data, self.at = data, 0

    def take(self, size):
        self.at += size
        assert self.at <= len(self.data)
        return self.data[self.at - size : self.at]

    def read(self, layout):
        return struct.unpack("<" + layout, self.take(struct.calcsize("<" + layout)))

    def array(self, kind, count):
        return np.frombuffer(self.take(np.dtype(kind).itemsize * count), kind)

    def text(self):
        return self.take(self.data.index(0, self.at) + 1 - self.at)[:-1].decode()

    def is_used_up(self):
        return self.at == len(self.data)


def read_sections(data):
    file = Fields(data)
    magic, version, count = file.read("8sII")
    assert magic == bytes.fromhex("89 4C 49 44 0D 0A 1A 0A") and version == 1
    entries = [file.read("4sIQI") for _ in range(count)]
    assert zlib.crc32(data[: file.at]) == file.read("I")[0]
    sections = {}
    for tag, flags, size, checksum in entries:
        sections[tag] = file.take(size)
        assert zlib.crc32(sections[tag]) == checksum and (tag in KNOWN_TAGS or not flags & 1)
    assert file.is_used_up()
    return sections


def join_planes(data, size):
    planes = np.frombuffer(data, np.uint8).reshape(size, -1).astype(np.int64)
    return sum(plane << 8 * i for i, plane in enumerate(planes))


def read_texels(frames, size):
    layers = [np.zeros(0, np.int64)]
    while frames:
        assert len(layers) == 1 or len(layers[-1]) == LAYER_TEXELS
        stream = zstandard.ZstdDecompressor().decompressobj()
        layers.append(join_planes(stream.decompress(frames), size))
        frames = stream.unused_data
    return np.concatenate(layers).astype(f"<u{size}").view(f"<f{size}").astype(float)


def enlarge_rows(coarse, width):
    i = np.arange(width)
    far = np.clip(i // 2 + np.where(i % 2, 1, -1), 0, coarse.shape[1] - 1)
    return 0.75 * coarse[:, i // 2] + 0.25 * coarse[:, far]


def read_axis(fields, count):
    if fields.read("B") == (0,):
        return fields.array("<f8", count)
    return np.cumsum(fields.array("<i4", count), dtype=np.int64) / 1e6


def as_i32(numbers):
    return (numbers + 2**31) % 2**32 - 2**31


def smoothed(row):
    return np.convolve(np.pad(row, 2, "edge"), [1, 2, 2, 2, 1], "valid")


def read_values(fields, width, height):
    """Gives the values, and the predictors that they used."""
    (decimals,) = fields.read("B")
    blocks = fields.array("u1", height * -(-width // BLOCK)).reshape(height, -1)
    predictors, groups = np.divmod(np.repeat(blocks, BLOCK, axis=1)[:, :width], 16)
    residuals = np.zeros((height, width), np.int64)
    for group, size in enumerate(RESIDUAL_BYTES):
        if count := np.count_nonzero(groups == group):
            residuals[groups == group] = join_planes(fields.take(count * size), size)
    differences = np.where(residuals % 2, -(residuals + 1) // 2, residuals // 2)

    rows = [np.zeros(width, np.int64)] * 4
    for chosen, difference in zip(predictors, differences):
        p1, p2 = rows[-1], rows[-2]
        s1, s2, s4 = smoothed(p1), smoothed(p2), smoothed(rows[-4])
        predictions = [
            0 * p1, p1, 2 * p1 - p2, (s1 + s2 + 8) % 2**32 // 16,
            as_i32(2 * s1 + s2 - s4 + 8) // 16,
        ]
        rows.append((np.choose(chosen, predictions) + difference) % 2**32)
    numbers = np.array(rows[4:])
    if decimals == 255:
        return numbers.astype("<u4").view("<f4"), set(predictors.flat)
    return (as_i32(numbers) * float(f"1e-{decimals}")).astype("<f4"), set(predictors.flat)


@dataclass
class Measurement:
    window: tuple
    geometry: str
    orientation: np.ndarray
    h: np.ndarray
    v: np.ndarray
    cd: np.ndarray
    predictors: set


class Imager:
    def __init__(self, fields):
        (self.source,), self.pixels, self.numbers = (
            fields.read("I"),
            fields.read("2I"),
            fields.read("4f"),
        )
        self.h, self.v = read_grid(fields)
        width, height = len(self.h), len(self.v)
        self.lens_grid = fields.read("2I4d")
        lens_floats = 4 * 65 * 65
        differences = join_planes(fields.take(4 * (lens_floats + 2 * width * height)), 4)
        floats = (
            (np.cumsum(differences.reshape(-1, 2), axis=0) % 2**32)
            .astype("<u4")
            .view("<f4")
            .ravel()
        )
        self.to_angles, self.to_pixel = floats[:lens_floats].reshape(2, 65, 65, 2)
        self.on_cd, self.off_cd = floats[lens_floats:].reshape(2, height, width)


def read_grid(fields):
    width, height, h_first, h_step, v_first, v_step = fields.read("2I4d")
    return h_first + h_step * np.arange(width), v_first + v_step * np.arange(height)


class Lamp:
    """Of a file with several layers, it has the grid and the cookies of the one asked for."""

    def __init__(self, data, layer=0):
        self.sections = read_sections(data)
        self.read_metadata()
        if b"LAYR" in self.sections:
            self.read_layers(layer)
            self.read_patches(b"PTC%d" % layer, b"TEX%d" % layer)
        else:
            self.read_patches(b"PTCH", b"TEXL")

    def unpacked(self, tag):
        return Fields(zstandard.decompress(self.sections[tag]))

    def read_metadata(self):
        fields = self.unpacked(b"META")
        self.h, self.v = read_grid(fields)
        self.tolerance = fields.read("2d")
        sources, modes, lines = fields.read("3I")
        self.name = fields.text()
        self.sources = [fields.text() for _ in range(sources)]
        self.modes = {fields.text(): fields.array("<f4", sources) for _ in range(modes)}
        self.metadata = [(*fields.read("I"), fields.text(), fields.text()) for _ in range(lines)]

    def read_layers(self, layer):
        fields = self.unpacked(b"LAYR")
        (self.layer_count,) = fields.read("I")
        self.h, self.v = [read_grid(fields) for _ in range(self.layer_count)][layer]
        self.layer_of_source = list(fields.array("u1", len(self.sources)))
        assert fields.is_used_up()

    def scans(self):
        """For each source, a list of its windows with their finest steps."""
        fields, scans = self.unpacked(b"SCAN"), [[]]
        while not fields.is_used_up():
            (flags,) = fields.read("B")
            if flags & 1:
                fields.read("B9d")
            if flags & 2:
                steps = fields.read("3d")[:2]
            scans[-1].append((fields.read("6d")[:4], steps))
            if flags & 4:
                scans.append([])
        return scans[:-1]

    def read_patches(self, patches_tag, texels_tag):
        fields = self.unpacked(patches_tag)
        self.texel_format, self.levels, count = fields.read("3I")
        texels = read_texels(self.sections[texels_tag], {1: 2, 2: 4}[self.texel_format])
        self.patches, source, self.texel_count = [], 0, 0
        for _ in range(count):
            step, level, x, y, width, height, scale = fields.read("IB4Hf")
            source += step
            size = height * -(-width // 4) * 4
            rows = texels[self.texel_count :][:size].reshape(height, -1)
            self.patches.append(
                (source, level, np.s_[y : y + height, x : x + width], scale * rows[:, :width])
            )
            self.texel_count += size
        assert fields.is_used_up() and self.texel_count == len(texels)

    def imagers(self):
        fields = self.unpacked(b"IMGR")
        while not fields.is_used_up():
            yield Imager(fields)

    def beam(self, weights):
        shapes = [
            (-(-len(self.v) // 2**level), -(-len(self.h) // 2**level))
            for level in range(self.levels)
        ]
        cd = np.zeros(shapes[-1])
        for level in reversed(range(self.levels)):
            for source, own_level, place, texels in self.patches:
                if own_level == level:
                    cd[place] += weights[source] * texels
            if level > 0:
                height, width = shapes[level - 1]
                cd = enlarge_rows(enlarge_rows(cd, width).T, height).T
        return cd

    def measurement(self, source):
        index, frames = self.unpacked(b"MIDX"), Fields(self.sections[b"MEAS"])
        for _ in range(source + 1):
            size, *window = index.read("I4d")
            frame = frames.take(size)
        fields = Fields(zstandard.decompress(frame))
        width, height, geometry, is_turned = fields.read("2I2B")
        orientation = fields.array("<f8", 9).reshape(3, 3) if is_turned else np.eye(3)
        h, v = read_axis(fields, width), read_axis(fields, height)
        cd, predictors = read_values(fields, width, height)
        assert fields.is_used_up()
        return Measurement(tuple(window), "AB"[geometry], orientation, h, v, cd, predictors)
