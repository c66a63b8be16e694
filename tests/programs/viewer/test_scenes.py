"""The road, what stands beside it, the wall and the tunnel, against the figures of lidview(1)."""

import numpy as np
import pytest
from support import LAMP_PLACES, closed_form_lux, lopsided
from viewing import albedo_of, camera, from_above, light_of, pick_all, pick_toward, screenshot

RIGHT_EDGE_M, MIDDLE_LINE_M, LEFT_EDGE_M = -1.75, 1.75, 5.25


def painted_places(lamp, *options, **size):
    road = pick_all(lamp, "--bare", *options, **size)
    return road["position"][albedo_of(road) > 0.4, :2].T


def test_three_lines_mark_two_lanes(flood):
    _, left_m = painted_places(flood, *from_above(19.5, 1.75, 0.8), width=16, height=180)
    assert set(np.round(left_m * 4) / 4) == {RIGHT_EDGE_M, MIDDLE_LINE_M, LEFT_EDGE_M}


@pytest.mark.parametrize("travelled_m", [4, 0])
def test_the_middle_line_has_dashes_of_3_m_every_9_m_that_pass_by(flood, travelled_m):
    ahead_m, _ = painted_places(
        flood, *from_above(30, 1.75, 18), "--speed", 2, "--start", travelled_m / 2, width=180,
        height=17,
    )
    assert len(ahead_m) == pytest.approx(60, abs=2)
    assert np.all((ahead_m + travelled_m) % 9 < 3)


@pytest.mark.parametrize(
    "curve, radius_m, options", [("left", 100, ("--radius", 100)), ("right", -230, ())]
)
def test_the_lines_of_a_curve_lie_on_circles(flood, curve, radius_m, options):
    edge_radius_m = radius_m - RIGHT_EDGE_M
    turn = 40 / radius_m
    on_edge = edge_radius_m * np.sin(turn), radius_m - edge_radius_m * np.cos(turn)
    x, y = painted_places(flood, *from_above(*on_edge, 1.5), "--curve", curve, *options)
    assert len(x) > 30 and np.hypot(x, y - radius_m) == pytest.approx(abs(edge_radius_m), abs=0.07)


@pytest.mark.parametrize(
    "middle, albedo, travelled_m",
    [
        ((25, RIGHT_EDGE_M - 2.2, 0.5), 0.18, 0),  # boards
        ((300, LEFT_EDGE_M + 2.2, 0.5), 0.18, 0),
        ((25, RIGHT_EDGE_M - 2.2, 0.5), 0.18, 400),
        ((45, RIGHT_EDGE_M - 0.35, 1.2), 0.05, 400),  # the pedestrian
    ],
)
def test_boards_and_the_pedestrian_stand_in_their_places_every_400_m(
    flood, middle, albedo, travelled_m
):
    seen = pick_toward(
        flood, np.add(middle, (-2, 0, 0)), middle, "--speed", 20, "--start", travelled_m / 20,
        "--mount", "9,1",
    )
    assert seen["position"] == pytest.approx(middle, abs=0.15)
    assert albedo_of(seen) == pytest.approx(albedo, rel=0.03)


def test_posts_stand_every_25_m_outside_each_edge_unless_the_road_is_bare(flood):
    for post in [(15, RIGHT_EDGE_M - 1, 0.4), (65, LEFT_EDGE_M + 1, 0.4)]:
        eye = np.add(post, (-2, 0, 0.5))
        assert pick_toward(flood, eye, post)["position"] == pytest.approx(post, abs=0.01)
    assert pick_toward(flood, eye, post, "--bare")["position"][2] == pytest.approx(0, abs=0.001)


def test_a_board_is_half_a_metre_square_and_casts_a_shadow(flood):
    board = pick_all(flood, *camera((23, -3.95, 0.5), (25, -3.95, 0.5), 20))["position"]
    face = board[abs(board[:, 0] - 25) < 0.01]
    assert np.ptp(face[face[:, 2] > 0.26], axis=0)[1:] == pytest.approx([0.5, 0.5], abs=0.04)
    lamp = np.array([0, 0.7, 3])
    behind = lamp + (np.array([25, -3.95, 0.5]) - lamp) * 3 / 2.5
    options = (np.add(behind, (1, 0, 5)), behind, "--lamps", "left", "--mount", "3,1.4")
    assert pick_toward(flood, *options)["lux"] == 0 < pick_toward(flood, *options, "--bare")["lux"]


@pytest.mark.parametrize("apart_deg, r_a", [(2, 5), (0.2, 250)])
def test_sheeting_has_its_coefficient_at_each_angle(flood, apart_deg, r_a):
    white = np.array([55, -4.8, 2.1])
    eye = LAMP_PLACES[0] + [0, 0, 55.3 * np.tan(np.radians(apart_deg))]
    seen = pick_toward(flood, eye, white, "--lamps", "left")
    assert seen["luminance"] / seen["lux"] - 1 / np.pi == pytest.approx(r_a, rel=0.05)


def test_the_road_sends_little_light_to_the_side(flood):
    ahead, aside = (
        pick_all(flood, "--bare", *camera(eye, (30, 0, 0), 0.5))["luminance"].mean()
        for eye in [(0, 0, 1.2), (30, -30, 1.2)]
    )
    assert 0 < aside < 0.2 * ahead


def test_the_wall_is_80_percent_white_and_10_m_away(flood):
    seen = pick_toward(flood, (0, 0, 2), (1, 0, 2), "--scene", "wall")
    assert (seen["position"][0], albedo_of(seen)) == pytest.approx((10, 0.8), rel=0.005)


@pytest.mark.parametrize(
    "scene, options, albedo",
    [("tunnel", (), 0.5), ("tunnel", ("--albedo", 0.2), 0.2), ("sphere", ("--albedo", 0.9), 0.9)],
)
def test_walls_have_the_albedo_that_is_asked_for(flood, scene, options, albedo):
    assert albedo_of(
        pick_toward(flood, (0, 0, 2), (10, 5, 2), "--scene", scene, *options)
    ) == pytest.approx(albedo, rel=0.01)


def test_the_tunnel_is_140_m_long_and_moves_with_the_car(flood):
    from_the_side = camera((50, 1000, 3), (50, 0, 3), 11.4)
    hall = pick_all(
        flood, "--scene", "tunnel", "--speed", 30, "--start", 100, *from_the_side, width=100,
        height=17,
    )
    ahead_m = hall["position"][hall["position"][:, 2] > 1, 0]
    assert np.ptp(ahead_m) == pytest.approx(140, abs=3) and ahead_m.min() < 0


def test_the_tunnel_has_an_orange_band_and_an_exit_sign_that_shines_by_itself(flood, tmp_path):
    band = screenshot(
        tmp_path, flood, "--scene", "tunnel", *camera((10, 5, 0.75), (10, 7, 0.75), 5),
        "--exposure", -2,
    )
    red, green, blue = light_of(band).mean(axis=(0, 1))
    assert red > 2 * green > 4 * blue
    unlit = pick_all(
        flood, "--scene", "tunnel", "--lamps", "none", *camera((18, -2.8, 2.5), (22, -2.8, 2.5), 20)
    )
    assert unlit["luminance"].max() > 10 and unlit["lux"].max() == 0


def test_turn_aims_and_levels_the_lamps(lopsided_lamp):
    seen = pick_toward(lopsided_lamp, (0, 0, 0), (1, 0, 0), "--scene", "sphere", "--turn", "6,0")
    assert 625 * seen["lux"] == pytest.approx(lopsided(-6, 0), rel=0.01)
    seen = pick_toward(lopsided_lamp, (0, 0, 0), (1, 0, 0), "--scene", "sphere", "--turn", "0,3")
    assert 625 * seen["lux"] == pytest.approx(lopsided(0, -3), rel=0.01)


def test_the_right_lamp_shines_alone(lopsided_lamp):
    seen = pick_toward(
        lopsided_lamp, (0, 0, 1), (10, -2, 0.5), "--scene", "wall", "--lamps", "right"
    )
    assert seen["lux"] == pytest.approx(
        closed_form_lux(seen["position"], seen["normal"], LAMP_PLACES[1:]), rel=0.01
    )
