"""Imagers in the viewer, and their frames over time. The lamp is synthetic."""

import json
import socket
import struct
import subprocess
import sys

import numpy as np
import pytest
from exr import read_exr
from PIL import Image
from scipy.special import ndtr
from support import (
    BUILD, LAMP_PLACES, NO_DISPLAY, ROOT, angles_of, lidpack, lidview, steps, write_matrix,
)
from viewing import camera, pick_all, screenshot

FIELD = LEFT, RIGHT, BOTTOM, TOP = -6, 8, -4, 3
VEIL = 0.02


def on(h, v):
    return 20000 + 900 * h + 1500 * v


def off(h, v):
    return 200 - 8 * h + 0 * v


def wide(h, v):
    return 100 + h + 0 * v


def write_lamp(folder, pixels=(32, 8), blur=0.1, gamma=1):
    """The wide beam's nodes are 5 degrees apart, so a sharp edge cannot come from its grid."""
    folder.mkdir(exist_ok=True)
    for name, shape in {"on": on, "off": off}.items():
        write_matrix(folder / f"{name}.csv", steps(-10, 10, 5), steps(-5, 5, 5), shape)
    write_matrix(folder / "wide.csv", steps(-30, 30, 5), steps(-15, 15, 5), wide)
    (folder / "chip.imager").write_text(
        f"on = on.csv\noff = off.csv\npixels = {pixels[0]}x{pixels[1]}\n"
        f"field = {LEFT},{RIGHT},{BOTTOM},{TOP}\n"
        f"blur = {blur}\nveil = {VEIL}\ngamma = {gamma}\n"
    )
    return folder


@pytest.fixture(scope="module")
def lamp(tmp_path_factory):
    return write_lamp(tmp_path_factory.mktemp("chip"))


def corner_frame(columns=32, rows=8):
    """White in the left quarter of the top three quarters, and in all of the top quarter."""
    frame = np.zeros((rows, columns), np.uint8)
    frame[: 3 * rows // 4, : columns // 4] = frame[: rows // 4] = 255
    return frame


def corner_flux(h, v, blur):
    """That frame, blurred, and its mean."""
    is_left = ndtr((LEFT + (RIGHT - LEFT) / 4 - h) / blur)

    def is_above(share):
        return ndtr((v - (TOP - share * (TOP - BOTTOM))) / blur)

    return is_left * is_above(0.75) + (1 - is_left) * is_above(0.25), 6 / 16


def candela(h, v, local, mean):
    local = np.where((LEFT <= h) & (h <= RIGHT) & (BOTTOM <= v) & (v <= TOP), local, mean)
    is_scanned = (abs(h) <= 10) & (abs(v) <= 5)
    return wide(h, v) + is_scanned * (
        off(h, v) + (on(h, v) - off(h, v)) * ((1 - VEIL) * local + VEIL * mean)
    )


def seen(picks, side=0):
    """H, V and the candela that each pick's lux means."""
    offsets = np.asarray(picks["position"]) - LAMP_PLACES[side]
    r = np.linalg.norm(offsets, axis=-1)
    return *angles_of(offsets), picks["lux"] * r**3 / -np.sum(offsets * picks["normal"], axis=-1)


def wall_around(h, v, fov):
    return (
        "--scene", "wall", "--wall-distance", 5, "--lamps", "left", "--eye", "0,0.7,0.65",
        "--look", f"{h},{v}", "--fov", fov,
    )


def png(path, frame):
    Image.fromarray(frame).save(path)
    return path


@pytest.mark.parametrize(
    "pixels, blur, combiner",
    [((32, 8), 0.1, "gl"), ((32, 8), 0.1, "cpu"), ((560, 560), 0.05, "gl")],
)
def test_a_lopsided_frame_on_the_wall_is_within_2_percent_of_the_closed_form(
    tmp_path, pixels, blur, combiner
):
    lamp = write_lamp(tmp_path / "lamp", pixels, blur)
    options = "--frame", png(tmp_path / "f.png", corner_frame(*pixels)), "--combiner", combiner
    h, v, cd = seen(pick_all(lamp, *wall_around(0, 0, 23), *options, width=41, height=23))
    expected = candela(h, v, *corner_flux(h, v, blur))
    is_flat = abs(corner_flux(h, v, blur)[0] - 0.5) > 0.499
    assert cd[is_flat] == pytest.approx(expected[is_flat], rel=0.02) and is_flat.mean() > 0.7
    for mirrored in corner_flux(LEFT + RIGHT - h, v, blur), corner_flux(h, TOP + BOTTOM - v, blur):
        assert np.mean(abs(cd / candela(h, v, *mirrored) - 1) > 0.5) > 0.05
    # Across the edges at the frame's inner corner, to 2 % of the step.
    h, v, cd = seen(
        pick_all(lamp, *wall_around(-2.5, 1.25, 10 * blur), *options, width=21, height=21)
    )
    assert cd == pytest.approx(candela(h, v, *corner_flux(h, v, blur)), abs=0.02 * on(-2.5, 1.25))
    assert np.ptp(cd) > 0.9 * on(-2.5, 1.25)


def test_one_pixel_of_a_million_has_sharp_edges(tmp_path):
    lamp = write_lamp(tmp_path / "lamp", (1400, 700), 0.001)
    frame = np.zeros((700, 1400), np.uint8)
    frame[200, 900] = 255
    spot = LAMP_PLACES[0] + 5 * np.array(
        [1, -np.tan(np.radians(3.005)), np.tan(np.radians(0.995)) / np.cos(np.radians(3.005))]
    )
    close_up = *wall_around(0, 0, 1)[:6], *camera(spot - [0.5, 0, 0], spot, 0.5)
    h, v, cd = seen(
        pick_all(lamp, *close_up, "--frame", png(tmp_path / "f.png", frame), width=25, height=25)
    )

    def box(x, first):
        return ndtr((x - first) / 0.001) - ndtr((x - first - 0.01) / 0.001)

    assert cd == pytest.approx(candela(h, v, box(h, 3) * box(v, 0.99), 1e-6), abs=0.02 * on(3, 1))
    assert cd.max() > 0.95 * on(3, 1)


def test_a_white_frame_gives_the_on_scan_and_a_weight_dims_it(lamp, tmp_path):
    h, v, cd = seen(pick_all(lamp, *wall_around(0, 0, 19), width=32, height=16))
    assert cd == pytest.approx(on(h, v) + wide(h, v), rel=0.005)
    (tmp_path / "w.csv").write_text("source,weight\nchip,0.25\nwide,1\n")
    h, v, cd = seen(
        pick_all(lamp, *wall_around(0, 0, 19), "--weights", tmp_path / "w.csv", width=32, height=16)
    )
    assert cd == pytest.approx(on(h, v) / 4 + wide(h, v), rel=0.005)


def test_both_lamps_draw_the_frame_on_the_road(lamp, tmp_path):
    picks = pick_all(
        lamp, "--bare", *camera([0, 0, 9], [22, 0, 0], 14),
        "--frame", png(tmp_path / "f.png", corner_frame()), width=16, height=16,
    )
    expected = 0
    for side in 0, 1:
        h, v, cd_per_lux = seen({**picks, "lux": 1}, side)
        expected += candela(h, v, *corner_flux(h, v, 0.1)) / cd_per_lux
    assert (
        picks["lux"] == pytest.approx(expected, rel=0.02) and expected.max() > 10 * expected.min()
    )


@pytest.mark.parametrize(
    "effect",
    [
        ("--visibility", 60, *camera([12, 9, 0.65], [12, 0, 0.65], 30)),
        (
            "--scene", "tunnel", "--bounce", "rsm", "--samples", 400,
            *camera([5, 0, 1], [12, 0, 6], 30),
        ),
    ],
)
def test_fog_and_bounce_light_are_those_of_the_same_beam_as_a_plain_source(tmp_path, effect):
    lamp = write_lamp(tmp_path / "lamp", blur=0.3)
    plain = write_matrix(
        tmp_path / "plain.csv",
        steps(-30, 30, 0.125),
        steps(-15, 15, 0.125),
        lambda h, v: candela(h, v, *corner_flux(h, v, 0.3)),
    )

    def luminance(*arguments):
        lidview(
            *arguments, "--bare", *effect, "--size", "48x32", "--screenshot", tmp_path / "s.exr"
        )
        return read_exr(tmp_path / "s.exr")["G"].mean()

    expected = luminance(plain)
    assert luminance(lamp, "--frame", png(tmp_path / "f.png", corner_frame())) == pytest.approx(
        expected, rel=0.05
    )
    assert luminance(lamp) > 1.5 * expected


WHERE = ("--size", "17x17", *wall_around(2, 1, 1), "--pick", "8,8")


def flux_shown(output):
    """Of a frame of one shade, from a pick at WHERE."""
    h, v, cd = seen(json.loads(output))
    return (cd - wide(h, v) - off(h, v)) / (on(h, v) - off(h, v))


def shades(values, kind=np.uint8):
    return np.repeat(np.array(values, kind), 32 * 8).reshape(-1, 8, 32)


@pytest.mark.parametrize(
    "first, options, flux",
    [
        (0, ("--frames", 2), 0.4),
        (1, ("--frames", 2), 0.4),
        (1, ("--frames", 9), 0.8),
        (1, ("--frames", 2, "--frame-rate", 25), 0.2),
        (1, ("--start", 0.2, "--frame-rate", 10), 0.6),
    ],
)
def test_a_series_plays_at_its_rate_and_its_last_frame_stays(lamp, tmp_path, first, options, flux):
    for number, frame in enumerate(shades([51, 102, 153, 204]), first):
        png(tmp_path / f"f{number:04}.png", frame)
    assert flux_shown(
        lidview(lamp, *WHERE, "--frame", tmp_path / "f%04d.png", *options).stdout
    ) == pytest.approx(flux, abs=0.002)


@pytest.mark.parametrize(
    "video, options",
    [(shades([0, 51, 255]), ()), (shades([0, 0x3380, 65535], "<u2"), ("--frame-bits", 16))],
)
def test_raw_video_plays_from_a_file_and_from_a_pipe(lamp, tmp_path, video, options):
    video.tofile(tmp_path / "v.gray")
    from_file = lidview(lamp, *WHERE, "--frame", f"chip={tmp_path}/v.gray", "--frames", 2, *options)
    from_pipe = lidview(
        lamp, *WHERE, "--frame", "-", "--frames", 2, *options, input=video.tobytes(), text=False
    )
    assert [flux_shown(from_file.stdout), flux_shown(from_pipe.stdout)] == pytest.approx(
        [0.2, 0.2], abs=0.003
    )


def test_raw_video_is_the_same_way_up_as_a_picture_and_takes_the_gamma(tmp_path):
    lamp = write_lamp(tmp_path / "lamp", gamma=2)
    (corner_frame() // 5).tofile(tmp_path / "v.gray")
    h, v, cd = seen(
        pick_all(lamp, *wall_around(0, 0, 19), "--frame", tmp_path / "v.gray", width=32, height=16)
    )
    local, mean = corner_flux(h, v, 0.1)
    assert cd == pytest.approx(candela(h, v, local / 25, mean / 25), rel=0.02)


def test_a_drive_lasts_as_long_as_its_video_and_its_photometers_see_each_frame(lamp, tmp_path):
    shades([255, 0, 255]).tofile(tmp_path / "v.gray")
    lidpack(
        "drive", lamp, "--traffic", "preceding", "--frame", tmp_path / "v.gray",
        "--log", tmp_path / "log.csv", status=1,
    )
    lux = np.genfromtxt(tmp_path / "log.csv", delimiter=",", names=True)["glare_lx"]
    assert len(lux) == 3 and lux[2] == pytest.approx(lux[0], rel=0.05) and lux[1] < 0.03 * lux[0]


@pytest.mark.parametrize(
    "options, piped, message",
    [
        (
            ("--frame", "short.gray"),
            b"",
            "short.gray: its 300 bytes are not whole frames of 32 x 8 pixels of 8 bits",
        ),
        (("--frame", "none.gray"), b"", "none.gray: cannot open"),
        (("--frame", "-"), bytes(300), "(standard input): it ends 44 bytes into frame 2"),
        (("--frame", "-"), b"", "it ends before its first frame"),
        (("--frame", "-"), b"YUV4MPEG2 W32" + bytes(999), "this is Y4M, and not raw video"),
        (
            ("--frame", "-", "--play", "-"),
            b"",
            "only one --frame or --play can read standard input",
        ),
        (("--frame", "other=-"), b"", 'no imager "other"'),
        (("--frame", "chip=-", "--frame", "gap1.png"), b"", "are for the same imager"),
        (("--frame", "none%d.png"), b"", "there is no none1.png"),
        (("--frame", "gap%d.png"), b"", "gap2.png: it is missing from the series"),
        (("--frame", "size%d.png"), b"", "size2.png: it has 8 x 32 pixels, and the imager 32 x 8"),
        (("--frame", "text%d.png"), b"", "text1.png: "),
        (("--frame", "gap1.png", "--frame-rate", 5), b"", "--frame-rate is only for"),
        (("--frame", "size%d.png", "--frame-bits", 16), b"", "--frame-bits is only for"),
        (("--frame", "size%d.png", "--plot", "size1.png"), b"", "size1.png: "),
    ],
)
def test_bad_footage_is_refused_with_its_cause(lamp, tmp_path, options, piped, message):
    for name in "gap1", "gap3", "size1":
        png(tmp_path / f"{name}.png", corner_frame())
    png(tmp_path / "size2.png", corner_frame(8, 32))
    (tmp_path / "text1.png").write_text("no picture")
    (tmp_path / "short.gray").write_bytes(bytes(300))
    frames = 1 if "--plot" in options else 3
    assert (
        message
        in lidpack(
            "drive", lamp, "--frames", frames, *options, status=2, cwd=tmp_path, input=piped,
            text=False,
        ).stderr.decode()
    )


def packets(sequence, frame, side=3, imager=0, size=(32, 8)):
    parts = np.split(frame.ravel(), 4)
    return [
        struct.pack(
            "<4s4B3I2H", b"LIDF", 1, side, frame.itemsize, imager, sequence, 64 * k, 64, *size
        )
        + part.tobytes()
        for k, part in enumerate(parts)
    ]


def listen_to(lamp, send, *options):
    command = [BUILD / "bin/lidview", lamp, "--listen", 0, "--frames", 30, *options]
    viewer = subprocess.Popen(
        list(map(str, command)), env=NO_DISPLAY, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
        text=True,
    )
    send(int(viewer.stderr.readline().rsplit(":", 1)[1]))
    return viewer.communicate(timeout=120)


def test_a_frame_by_udp_is_shown_only_when_whole_and_only_by_its_lamp(lamp):
    grey, white, deep = *shades([51, 255]), shades([0x6680], "<u2")[0]
    good = [*packets(1, grey), *packets(3, deep, side=1)[::-1], *packets(4, white, side=2)]
    incomplete = packets(5, white)[1:] * 2
    bad = [
        packets(6, white, size=(8, 32))[0],
        packets(6, white, imager=1)[0],
        packets(6, white)[0][:-1],
        packets(5, deep)[0],
    ]

    def send(port):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            for data in [*good, *incomplete, *bad, packets(2, white, side=1)[0]]:
                sender.sendto(data, ("127.0.0.1", port))

    output, messages = listen_to(lamp, send, *WHERE)
    assert flux_shown(output) == pytest.approx(0.4, abs=0.003)
    assert "3 frames, 4 bad packets, 1 late packets, 3 missing frames" in messages


def test_the_sample_sender_darkens_a_bar(lamp):
    def send(port):
        return subprocess.run(
            [sys.executable, ROOT / "samples/send_frames.py", str(port), "32", "8", "1"], check=True
        )

    output, messages = listen_to(
        lamp, send, "--size", "17x17", *wall_around(1, 1, 1), "--pick", "8,8"
    )
    assert (
        flux_shown(output) == pytest.approx(VEIL * 7 / 8, abs=0.002)
        and "1 frames, 0 bad" in messages
    )


def test_a_dropped_picture_becomes_the_frame_and_outlasts_a_reload(open_window, tmp_path):
    lamp = write_lamp(tmp_path / "lamp")
    options = "--scene", "wall", "--view", "wall"
    window = open_window(lamp, *options)
    picture = png(tmp_path / "corner.png", corner_frame())
    window.drop(picture)
    window.expect_message("chip shows corner.png")
    write_matrix(lamp / "wide.csv", steps(-30, 30, 5), steps(-15, 15, 5), lambda h, v: 50)
    window.expect_message("Reloaded")
    shown = Image.open(window.saved("p", "lidview-1.png"))
    assert np.array_equal(
        shown.convert("RGB"),
        screenshot(tmp_path, lamp, *options, "--frame", picture, size="%dx%d" % shown.size),
    )
    top_right, bottom_left, bottom_right = (
        window.picture()[y, x, 0] for x, y in [(650, 418), (548, 450), (650, 450)]
    )
    assert (top_right, bottom_left, bottom_right) == (255, 255, 0)


def test_the_overlay_of_rules_judges_the_frame_that_is_shown(lamp, tmp_path):
    (tmp_path / "dark.rules").write_text("Dark | point | 2,1 | | 1000\n")
    shades([255, 0]).tofile(tmp_path / "v.gray")

    def is_red(frames):
        picture = screenshot(
            tmp_path, lamp, *wall_around(0, 0, 30), "--rules", tmp_path / "dark.rules",
            "--frame", tmp_path / "v.gray", "--frames", frames, size="160x90",
        )
        return np.any(picture[..., 0] - picture[..., 1] > 80)

    assert is_red(1) and not is_red(2)
