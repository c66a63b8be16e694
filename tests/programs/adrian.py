"""A second version of the model of detection, in numpy. Places are in the car's axes."""

import numpy as np
from support import LAMP_PLACES, angles_of
from viewing import SEAT, unit

EDGES_M = {"left": 5.25, "right": -1.75}
LEGS_M = 0.25


def plain_threshold(lb, arcmin):
    x = np.log10(lb)
    bands = [lb >= 0.6, lb <= 0.00418]
    p = np.select(
        bands,
        [np.log10(4.1925 * lb**0.1556) + 0.1684 * lb**0.5867, 10 ** (0.028 + 0.173 * x)],
        10 ** (-0.072 + 0.3372 * x + 0.0866 * x**2),
    )
    q = np.select(
        bands,
        [0.05946 * lb**0.466, 10 ** (-0.891 + 0.5275 * x + 0.0227 * x**2)],
        10 ** (-1.256 + 0.319 * x),
    )
    return 2.6 * (p / arcmin + q) ** 2


def level(lt, lb, arcmin, veil=0, age=40, glance=0.2):
    adapted = np.maximum(lb + veil, 0.001)
    x = np.log10(adapted)
    plain = plain_threshold(adapted, arcmin)
    m = 10 ** -(10 ** -(np.where(adapted >= 0.1, 0.125, 0.075) * (x + 1) ** 2 + 0.0245))
    polarity = np.where(lt < lb, 1 - m * arcmin ** (-0.6 * adapted**-0.1488) / (2.4 * plain), 1)
    y, z = np.log10(np.minimum(arcmin, 60)) + 0.523, x + 6
    u = 0.36 - 0.0972 * y**2 / (y**2 - 2.513 * y + 2.7895)
    v = 0.355 - 0.1217 * z**2 / (z**2 - 10.4 * z + 52.28)
    time = 1 + np.hypot(u, v) / (2.1 * glance) if glance < 2 else 1
    ageing = (age - 19) ** 2 / 2160 + 0.99 if age <= 64 else (age - 56.6) ** 2 / 116.3 + 1.43
    return np.abs(lt - lb) / (plain * polarity * time * ageing)


def veil_per_lx(off_deg, age=40):
    """CIE 146, for brown eyes."""
    t = np.maximum(off_deg, 0.1)
    return 10 / t**3 + (5 / t**2 + 0.05 / t) * (1 + (age / 62.5) ** 4) + 0.00125


def oncoming_veil(legs, ahead_m, cd, age):
    veil = 0
    for left_m in (3.5 - 0.66, 3.5 + 0.66):
        way = np.array([ahead_m, left_m, 0.65]) - SEAT
        off_deg = np.degrees(np.arccos(unit(legs - SEAT) @ unit(way)))
        veil += cd / (way @ way) * veil_per_lx(off_deg, age)
    return veil


def arriving(points, lamp, shape):
    """The lux on a plane that faces the lamp, and the cosine between the ways to it and the eye."""
    ways = points - lamp
    lx = shape(*angles_of(ways)) / np.sum(ways**2, axis=-1)
    return lx, np.sum(unit(ways) * unit(points - SEAT), axis=-1)


def road_luminance(points, shapes, road_rl=15, lamps=LAMP_PLACES):
    luminance = 0
    for lamp, shape in zip(lamps, shapes):
        lx, cos_between = arriving(points, lamp, shape)
        cos_light, cos_view = unit(lamp - points)[..., 2], unit(SEAT - points)[..., 2]
        lobe = ((1 - cos_view) / 0.96) ** 2 * ((1 + cos_between) / 2) ** 4
        diffuse = 0.0902 / np.pi
        luminance += lx * (diffuse * cos_light + (road_rl / 1000 - diffuse * 0.65 / 30) * lobe)
    return luminance


def behind(legs):
    return SEAT + (legs - SEAT) * SEAT[2] / (SEAT[2] - legs[..., 2:])


def levels(
    shapes, legs, reflectance, *, oncoming=None, age=40, glance=0.2, target_size=0.93, road_rl=15,
    lamps=LAMP_PLACES,
):
    """`shapes` gives the candela of the left and the right lamp."""
    lt = sum(
        reflectance / np.pi * np.prod(arriving(legs, lamp, shape), axis=0)
        for lamp, shape in zip(lamps, shapes)
    )
    lb = road_luminance(behind(legs), shapes, road_rl, lamps)
    arcmin = 120 * np.degrees(np.arctan(target_size / 2 / np.linalg.norm(legs - SEAT, axis=-1)))
    veil = oncoming_veil(legs, *oncoming, age) if oncoming else 0
    return level(lt, lb, arcmin, veil, age, glance)


def distance_m(shapes, side, reflectance, visibility_level=13.35, **settings):
    ahead_m = np.geomspace(10, 1500, 5000)
    legs = np.stack(np.broadcast_arrays(ahead_m, EDGES_M[side], LEGS_M), axis=-1)
    is_seen = levels(shapes, legs, reflectance, **settings) >= visibility_level
    return ahead_m[is_seen].max(initial=0)
