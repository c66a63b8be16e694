"""The viewer in a real window, with real clicks and keys."""

import time

import numpy as np
import pytest
from desktop import wait_for
from PIL import Image
from support import ROOT, angles_of, lidpack, lidview, lopsided, pick, probe, steps, write_matrix

MAP_ROW = 470
MAP_COLUMNS = {"a": 410, "b": 510, "c": 610}


def weights_in(path):
    return [float(line.split(",")[1]) for line in path.read_text().splitlines()[1:]]


def test_the_panel_and_the_keys_choose_modes_scenes_views_and_displays(open_window, three):
    window = open_window(three)
    window.expect_title("three, mode low: road, driver, real")
    for x, y in [(190, 77), (175, 261), (155, 235), (150, 287)]:
        window.click(x, y)
    window.expect_title("mode high: wall, bird, lux")
    window.xdotool("key", "0", "c", "v", "f")
    window.expect_title("mode all: sphere, wall, luminance")
    window.xdotool("key", "Escape")
    assert window.process.wait(60) == 0


def test_sliders_and_keys_set_what_the_options_set(open_window, three, tmp_path):
    window = open_window(three, "--scene", "wall", "--exposure", 0)
    window.click(250, 103)  # the right lamp off
    window.drag((150, 129), (400, 129))  # aim to its end
    window.click(86, 155)  # levelling, one step down
    window.xdotool("key", "Prior", "x", "plus", "Tab", "n")
    shown = window.saved("p", "lidview-1.png")
    lidview(
        three, "--scene", "wall", "--lamps", "left", "--turn", "5,-0.05", "--mount", "0.7,1.4",
        "--wall-distance", 11, "--exposure", 0.5, "--size", "%dx%d" % Image.open(shown).size,
        "--screenshot", tmp_path / "same.png",
    )
    assert np.array_equal(Image.open(shown), Image.open(tmp_path / "same.png"))


def test_saved_weights_are_those_before_the_dimming_curve(open_window, three, tmp_path):
    (tmp_path / "half.csv").write_text("source,weight\na,0.5\nb,1\nc,0\n")
    window = open_window(three, "--weights", tmp_path / "half.csv", "--dimming", 2)
    assert weights_in(window.saved("o", "weights-1.csv")) == [0.5, 1, 0]


def test_the_map_switches_dims_solos_and_saves_sources(open_window, three):
    window = open_window(three)
    window.click(MAP_COLUMNS["a"], MAP_ROW)
    window.click(MAP_COLUMNS["b"], MAP_ROW)
    window.expect_title("own weights")
    assert weights_in(window.saved("o", "weights-1.csv")) == [1, 0, 0]
    window.click(811, 451)  # the level, to the middle of its track
    window.drag((470, 420), (655, 530))
    saved = window.saved("o", "weights-2.csv")
    assert weights_in(saved) == [1, 0.5, 0.5]
    assert probe(three, [(8, 0)], "--weights", saved) == [4500]
    window.click(MAP_COLUMNS["c"], MAP_ROW, button=3)
    window.expect_title("source c")


def test_a_drag_switches_thousands_of_pixels(open_window, pixel_lamp):
    window = open_window(pixel_lamp, "--mode", "high", "--combiner", "cpu")
    window.drag((361, 415), (511, 600))
    weights = np.reshape(weights_in(window.saved("o", "weights-1.csv")), (80, 320))
    assert not weights[:78, 3:158].any() and weights[:, 163:].all()


def test_a_wide_beam_under_hundreds_of_pixels_has_a_dot_to_click(open_window, tmp_path):
    folder = tmp_path / "joint"
    folder.mkdir()
    for h, v in np.ndindex(31, 17):
        write_matrix(
            folder / f"pixel_{h}_{v}.csv",
            [h - 15.5, h - 14.5],
            [v - 8.5, v - 7.5],
            lambda h, v: 9000,
        )
    write_matrix(folder / "wide.csv", steps(-10, 10, 0.5), steps(-5, 5, 0.5), lambda h, v: 1000)
    window = open_window(folder)
    window.click(511, 476, button=3)  # the middle of the map
    window.expect_title("source wide")


def test_the_panel_stands_still_whether_or_not_a_car_dazzles_us(open_window, three):
    def foot_of_panel(traffic):
        window = open_window(
            three, "--traffic", traffic, "--speed", 0, "--traffic-speed", 1, size="900x780"
        )
        wait_for(lambda: window.picture()[77, 100].sum() > 0, "the panel")
        rows = window.picture()[-60:, :300]
        window.close()
        return rows

    dazzled, spared = foot_of_panel("oncoming"), foot_of_panel("preceding")
    assert dazzled.max() > 150 and np.array_equal(dazzled, spared)


def test_changed_and_dropped_files_load_and_bad_ones_leave_it_running(open_window, three, tmp_path):
    lamp = tmp_path / "lamp.lid"
    lidpack("pack", three, "-o", lamp, "--name", "first")
    window = open_window(lamp, "--mode", "high")
    lidpack("pack", three, "-o", lamp, "--name", "second")
    window.expect_title("second, mode high")
    (tmp_path / "bad.csv").write_text("V\\H,0,1\n0,1,2\n1,3,oops\n")
    window.drop(tmp_path / "bad.csv")
    window.expect_message("bad.csv:3")
    wait_for(
        lambda: window.picture()[350, 336, 0] > 2 * window.picture()[350, 336, 1], "the red message"
    )
    window.drop(ROOT / "samples/high_beam.ies")
    window.expect_title("high_beam, mode all")


def test_the_window_resizes_reads_the_pointer_and_then_rests(open_window, three):
    window = open_window(three)
    window.xdotool("windowsize", window.id, 1000, 600)
    wait_for(lambda: window.picture()[590, 990].sum() > 0, "the larger picture")
    assert Image.open(window.saved("p", "lidview-1.png")).size == (680, 444)
    window.xdotool("mousemove", 660, 330)
    wait_for(lambda: window.picture()[415:430, 80:300].max() > 200, "the readout")

    def rests():
        def ticks():
            return open(f"/proc/{window.process.pid}/stat").read().split()[13:15]

        before = ticks()
        time.sleep(0.6)
        return ticks() == before

    wait_for(rests, "a spell with no work")


def test_a_split_view_shows_each_lamp_in_its_half(three, lopsided_lamp):
    upper, lower = pick(
        three, [(160, 40), (160, 130)], "--compare", lopsided_lamp, "--scene", "sphere"
    )
    assert upper["position"] == lower["position"]
    assert (625 * upper["lux"], 625 * lower["lux"]) == pytest.approx(
        (0, lopsided(*angles_of(lower["position"]))), rel=0.01
    )


def test_isolux_lines_lie_where_the_lux_is(tmp_path):
    lamp = write_matrix(tmp_path / "even.csv", [-80, 80], [-80, 80], lambda h, v: 1300)
    lidview(
        lamp, "--scene", "wall", "--mount", "5,0", "--eye", "0,0,5", "--look", "0,0", "--fov", 90,
        "--lamps", "left", "--size", "400x120", "--exposure", -8, "--isolux",
        "--screenshot", tmp_path / "lines.png",
    )
    columns = np.flatnonzero(np.asarray(Image.open(tmp_path / "lines.png"))[58, :, 1] > 90)
    radius = 200 * np.sqrt(1.3 ** (2 / 3) - 1)  # 13 lx cos³ = 10 lx
    assert len(columns) > 1 and np.abs(columns - 199.5) == pytest.approx(radius, abs=1.5)


def test_a_paused_recording_steps_a_frame_at_a_time(open_window, three, tmp_path):
    (tmp_path / "ramp.csv").write_text(
        "time,a,b,c\n" + "".join(f"{n / 50},{n / 10000},0,1\n" for n in range(10000))
    )
    window = open_window(three, "--play", tmp_path / "ramp.csv")
    shown = []
    for number, keys in enumerate([["space"], ["period"] * 3, ["comma"]], 1):
        window.xdotool("key", *keys)
        time.sleep(1)
        shown.append(weights_in(window.saved("o", f"weights-{number}.csv"))[0])
    assert np.diff(shown) == pytest.approx([3e-4, -1e-4], abs=1e-6)


def test_a_click_on_a_heading_folds_its_section(open_window, three):
    window = open_window(three)
    window.click(150, 52)  # Beam, whose five rows of 26 pixels go
    window.click(165, 235 - 5 * 26)
    window.expect_title("mode low: wall")


def test_the_map_zooms_saves_and_goes_back_from_a_solo_to_the_mode(open_window, three, tmp_path):
    window = open_window(three)
    for title in ("source a", "mode low"):
        window.click(MAP_COLUMNS["a"], MAP_ROW, button=3)
        window.expect_title(title)
    window.xdotool("mousemove", MAP_COLUMNS["b"], MAP_ROW, "click", "--repeat", 4, 4)
    window.click(MAP_COLUMNS["a"], MAP_ROW)  # b fills the map now
    window.click(853, 477)
    window.expect_message("Saved weights-1.csv")
    assert weights_in(tmp_path / "weights-1.csv") == [0, 0, 0]
