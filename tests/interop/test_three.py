"""The live module of --for threejs, rendered by three.js in Chromium."""

import json
import shutil

import numpy as np
import pytest
from browser import BrowserError
from lamp_kinds import BROAD_DIRECTIONS, LAYERED
from support import LAMP_PLACES, ROOT, closed_form_lux, lidpack, lopsided
from web_lamps import LOW, assert_agree, beam_cd, lidview_picks, write_weights


@pytest.fixture
def open_scene(show_scene, tmp_path):
    def opener(lamp):
        lidpack("export", lamp, "--for", "threejs", "--size", 16, "-o", tmp_path)
        show_scene()

    return opener


def measure(browser, picks):
    return np.array(browser("evaluate", f"{json.dumps(picks)}.map(luxAt)"))


def test_lux_agree_with_lidview_before_and_after_the_weights_change(
    browser, open_scene, any_lamp, tmp_path
):
    open_scene(any_lamp)
    before = lidview_picks(any_lamp, fov_deg=40)
    lux_before = measure(browser, before)
    assert_agree(lux_before, before, "three.js, as exported")
    names = browser("evaluate", "lamp.sources.map((source) => source.name)")
    weights = np.linspace(0.9, 0.1, len(names)).round(3).tolist()
    browser("evaluate", f"lights.forEach((light) => light.setWeights({weights}))")
    after = lidview_picks(
        any_lamp, "--weights", write_weights(tmp_path / "new.csv", dict(zip(names, weights))),
        fov_deg=40,
    )
    assert_agree(measure(browser, after), after, "three.js, with new weights")
    assert measure(browser, before) != pytest.approx(lux_before, rel=0.05)


def test_the_beam_turns_and_rolls_with_the_car_and_is_true_far_off_its_axis(
    browser, open_scene, lopsided_folder
):
    open_scene(lopsided_folder)
    browser(
        "evaluate",
        "car.rotation.set(0.3, 2, -0.5), car.position.set(40, 3, -70), "
        "lights.forEach((light) => light.setMode('all'))",
    )
    points = [[10, 0, 1], [10, 2, 0], [3, -9, 2], [3, 8, 1], [4, 1, -1.5], [6, -3, 3]]
    cards = [{"position": point, "normal": [-1, 0, 0]} for point in points]

    def shape(h, v):
        return beam_cd(dict.fromkeys(LOW, 1), h, v)

    assert measure(browser, cards) == pytest.approx(
        [closed_form_lux(point, [-1, 0, 0], shape=shape) for point in points], rel=0.02
    )
    assert measure(browser, [{"position": [-10, 0, 1], "normal": [1, 0, 0]}]) == [0]


def test_each_light_has_its_own_weights(browser, open_scene, lopsided_folder):
    open_scene(lopsided_folder)
    browser("evaluate", "lights[1].setWeights([0, 0, 0, 0])")
    picks = lidview_picks(lopsided_folder, "--lamps", "left")
    assert_agree(measure(browser, picks), picks, "three.js, the left lamp")


def test_shadows_and_plain_spot_lights_still_work(browser, open_scene, lopsided_folder):
    open_scene(lopsided_folder)
    browser("evaluate", "castShadowsOfBox([5, 2.5, 0]), addPlainSpot(1000, 51)")
    points = [[10, 5, 1], [10, -3, 2]]
    spot_lx = [
        closed_form_lux(point, [-1, 0, 0], [[0, 0, 0]], lambda h, v: 200) for point in points
    ]
    beam_lx = closed_form_lux(points[1], [-1, 0, 0], shape=lambda h, v: beam_cd(LOW, h, v))
    lux = measure(browser, [{"position": point, "normal": [-1, 0, 0]} for point in points])
    assert lux == pytest.approx([spot_lx[0], spot_lx[1] + beam_lx], rel=0.02)


def test_the_beam_outlives_a_lost_context(browser, open_scene, lopsided_folder):
    open_scene(lopsided_folder)
    browser("evaluate", "loseAndRestoreContext()")
    picks = lidview_picks(lopsided_folder)
    assert_agree(measure(browser, picks), picks, "three.js, restored")


def test_wrong_calls_are_refused_in_words_and_change_nothing(browser, open_scene, lopsided_folder):
    open_scene(lopsided_folder)
    for call, message in [
        ("lights[0].setWeights([1])", "1 weights were given for 4 sources"),
        ("lights[0].setWeights([0, NaN, 0, 0])", "the weight of middle is NaN"),
        ("lights[0].setMode('fog')", 'no mode "fog"; the modes are low, all'),
        ("loadLamp('lamp.json')", "lamp.json: the lamp's data is damaged"),
    ]:
        with pytest.raises(BrowserError, match=message):
            browser("evaluate", call)
    assert browser("evaluate", "[...lights[0].getWeights()]") == [LOW[name] for name in sorted(LOW)]


def cards_toward(directions):
    """25 m ahead of the left lamp."""
    tangents = np.tan(np.radians(directions))
    return [
        {"position": [25, 0.7 - 25 * right, 0.65 + 25 * up], "normal": [-1, 0, 0]}
        for right, up in tangents
    ]


def expected_lux(cards, shape, places=LAMP_PLACES):
    return np.array(
        [closed_form_lux(card["position"], card["normal"], places, shape) for card in cards]
    )


@pytest.mark.parametrize(
    "shown",
    ["lamp", "{...lamp, layers: [{grid: lamp.grid, cookies: lamp.cookies}]}"],
    ids=["texture", "cookies"],
)
def test_a_script_that_knows_no_layers_gets_every_source_on_the_lamps_grid(
    browser, open_scene, tmp_path, shown
):
    open_scene(LAYERED.write(tmp_path / "lab"))
    assert browser("evaluate", "lamp.layers.length") == 3
    assert browser("evaluate", f"showCombinerTexture({shown})") == browser(
        "evaluate", "[lamp.grid.width, lamp.grid.height]"
    )
    middles_of_fine_sources = [(-1.15, 0.2), (-0.95, 0.2), (0.5, 0.5), (2.5, 0.5)]
    cards = cards_toward(BROAD_DIRECTIONS + middles_of_fine_sources)
    assert measure(browser, cards) == pytest.approx(
        expected_lux(cards, LAYERED.cd), rel=0.01, abs=0.005
    )


def test_a_lamp_exported_before_there_were_layers_shines_beside_a_layered_one(
    browser, open_scene, tmp_path
):
    """v1-lamp.bin holds `lopsided`."""
    open_scene(LAYERED.write(tmp_path / "lab"))
    shutil.copy(ROOT / "tests/golden/v1-lamp.bin", tmp_path)
    browser("evaluate", "replaceRightLamp('v1-lamp.bin')")
    cards = cards_toward([*BROAD_DIRECTIONS, (-1.12, 0.2), (-1.08, 0.2)])
    expected_lx = expected_lux(cards, LAYERED.cd, LAMP_PLACES[:1]) + expected_lux(
        cards, lopsided, LAMP_PLACES[1:]
    )
    assert measure(browser, cards) == pytest.approx(expected_lx, rel=0.02)
