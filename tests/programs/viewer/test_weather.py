"""Gloss, puddles, mud, and what fog does to the things behind it."""

import numpy as np
import pytest
from support import LAMP_PLACES, ROOT, pick, write_matrix
from viewing import SEAT, camera, light_of, pick_all, schlick_for_water, screenshot, unit


def ggx_luminance(points, eye, lamp, cd, roughness):
    """Of level ground, by Walter and others 2007: equations 20, 33 and 34."""
    to_lamp, to_eye = unit(lamp - points), unit(eye - points)
    halfway = unit(to_lamp + to_eye)

    def tan_squared(way):
        return 1 / way[:, 2] ** 2 - 1

    facets = roughness**2 / (
        np.pi * halfway[:, 2] ** 4 * (roughness**2 + tan_squared(halfway)) ** 2
    )

    def unmasked(way):
        return 2 / (1 + np.sqrt(1 + roughness**2 * tan_squared(way)))

    fresnel = schlick_for_water(np.sum(halfway * to_eye, axis=1))
    facing_lx = cd / np.sum((lamp - points) ** 2, axis=1)
    return facing_lx * fresnel * facets * unmasked(to_lamp) * unmasked(to_eye) / (4 * to_eye[:, 2])


def test_oncoming_lamps_leave_cook_torrance_gloss_on_a_dry_road(flood):
    road = pick_all(
        flood, "--bare", "--lamps", "none", "--traffic", "oncoming", "--start", 4.4,
        *camera(SEAT, (15, 2.5, 0), 1), width=16, height=16,
    )
    lamps = np.array([[30 - 2.15, 3.5 + side, 0.65] for side in (-0.66, 0.66)])
    gloss = 0.2 * sum(
        ggx_luminance(road["position"], SEAT, lamp, 10000, 0.35) for lamp in lamps
    )  # a fifth of dry asphalt is glossy
    assert road["luminance"] == pytest.approx(gloss + 0.09 / np.pi * road["lux"], rel=0.05)


def luminance_per_lux(flood, left_m, tan_incidence):
    """The luminance coefficient q as road lighting measures it: looking 1° down, toward a street
    lamp."""
    one_lamp = (
        "--bare", "--lamps", "none", "--street-lamp", ROOT / "samples/street_lamp.ldt",
        "--street-mount", "8,400",
    )
    target = np.array([200 - 8 * tan_incidence, left_m, 0])
    ground = pick_all(
        flood, *one_lamp, *camera(target + [-10, 0, 10 * np.tan(np.radians(1))], target, 0.5),
        width=64, height=16,
    )
    return np.mean(ground["luminance"] / ground["lux"])


def test_dry_asphalt_is_as_specular_as_the_cies_road_class_r2(flood):
    specular_factor_s1 = (
        luminance_per_lux(flood, -1.2, 2)
        * np.cos(np.arctan(2)) ** 3
        / luminance_per_lux(flood, -1.2, 0)
    )
    assert 0.42 < specular_factor_s1 < 0.85


def test_grass_has_no_gloss(flood):
    assert luminance_per_lux(flood, -5, 2) == pytest.approx(
        0.065 / np.pi, rel=0.3
    )  # its albedo, and its grain


def test_a_wet_road_sends_our_light_onward_as_gloss(flood):
    eye = np.array([20, 0.7, 0.65])
    road = pick_all(flood, "--bare", "--lamps", "left", "--wet", 1, *camera(eye, (10, 0.3, 0), 3))
    is_wet = road["water"] == "wet"
    level = ggx_luminance(road["position"], eye, LAMP_PLACES[0], 10000, 0.2)
    # The road's bumps and its film of water scatter the figure about that of level ground.
    assert is_wet.sum() > 50 and np.median((road["luminance"] / level)[is_wet]) == pytest.approx(
        1, rel=0.3
    )


def test_a_puddle_mirrors_a_luminous_square_by_fresnels_share(flood):
    eye = np.array([0, 0, 1.5])
    road = pick_all(
        flood, "--bare", "--lamps", "none", "--wet", 1, "--panel", "16,1000",
        *camera(eye, (6, 0, 0), 40), width=64, height=48,
    )
    is_puddle = (road["water"] == "puddle") & (road["position"][:, 2] < 0.01)
    way = unit(road["position"] - eye)
    mirrored_ahead_m = (
        3 * road["position"][:, 0]
    )  # where the ray is 3 m high again; the square ends at 18 m
    sees_square, sees_sky = (
        is_puddle & (mirrored_ahead_m < 16.5),
        is_puddle & (mirrored_ahead_m > 21),
    )
    assert sees_square.sum() > 20 and sees_sky.sum() > 5
    assert np.median(
        (road["luminance"] / schlick_for_water(-way[:, 2]))[sees_square]
    ) == pytest.approx(1000, rel=0.03)
    assert np.median(road["luminance"][sees_sky]) == 0


def test_mud_brightens_the_puddles_and_nothing_else(flood):
    lit_from_above = ("--bare", "--wet", 1, "--mount", "5,1", *camera((0, 0, 5), (8, 0, 0), 20))
    clear, cloudy, muddy = (pick_all(flood, *lit_from_above, "--mud", mud) for mud in (0, 0.3, 1))
    assert {"wet", "drenched", "puddle"} <= set(clear["water"])
    in_puddles = [
        np.median(road["luminance"][clear["water"] == "puddle"]) for road in (clear, cloudy, muddy)
    ]
    assert in_puddles[2] > 1.1 * in_puddles[1] > 1.5 * in_puddles[0]
    assert np.median(
        (muddy["luminance"] / clear["luminance"])[clear["water"] == "wet"]
    ) == pytest.approx(1, abs=0.01)
    assert np.array_equal(muddy["lux"], clear["lux"])


def test_a_wet_road_stays_flat_gets_the_same_lux_and_sends_back_a_fifth(flood):
    dry, wet = (
        pick_all(flood, "--bare", "--wet", wetness, *camera(SEAT, (30, 0, 0), 1))
        for wetness in (0, 1)
    )
    assert set(dry["water"]) == {"dry"} and np.array_equal(wet["position"], dry["position"])
    assert wet["lux"] == pytest.approx(dry["lux"], rel=0.001)
    assert np.median((wet["luminance"] / dry["luminance"])[wet["water"] == "wet"]) == pytest.approx(
        0.2, abs=0.04
    )


def test_fog_dims_a_surface_on_the_way_back_to_the_eye(flood):
    eye = np.array([-10, 0, 0.5])
    seen = pick_all(
        flood, "--bare", "--lamps", "none", "--panel", "100,1000", "--visibility", 50,
        *camera(eye, (0, 0, 3), 100),
    )
    is_square = seen["position"][:, 2] > 1
    range_m = np.linalg.norm(seen["position"][is_square] - eye, axis=1)
    assert len(range_m) > 100 and seen["luminance"][is_square] == pytest.approx(
        1000 * np.exp(-3 * range_m / 50), rel=0.01
    )


def test_tail_lamps_are_red_and_fog_dims_them(dark, tmp_path):
    tail_lamp = np.array([30 + 2.1 - 4.35, 0.66, 0.86])
    behind = ("--bare", "--traffic", "preceding", "--start", 7.5, *camera(SEAT, tail_lamp, 0.5))
    clear, foggy = (
        pick(dark, [(8, 8)], *behind, *fog, size="17x17")[0]["luminance"]
        for fog in [(), ("--visibility", 60)]
    )
    assert foggy == pytest.approx(
        clear * np.exp(-3 * np.linalg.norm(tail_lamp - SEAT) / 60), rel=0.02
    )
    red, green, _ = screenshot(tmp_path, dark, *behind, "--exposure", -9, size="17x17")[8, 8]
    assert red > green + 100


def test_fog_is_dark_in_the_shadow_of_a_car(flood, dark, tmp_path):
    across_the_road = (
        "--bare", "--lamps", "left", "--visibility", 300, *camera((36, 3, 0.65), (36, 0, 0.66), 1),
    )
    narrow = write_matrix(tmp_path / "narrow.csv", [0, 2], [-0.3, 0.3], lambda h, v: 1e7)
    clear, shaded = (
        screenshot(tmp_path, narrow, *across_the_road, *traffic, size="16x16")
        for traffic in [(), ("--traffic", "preceding", "--start", 7.5, "--traffic-lamp", dark)]
    )
    assert light_of(shaded)[:6].mean() < 0.1 * light_of(clear)[:6].mean()
