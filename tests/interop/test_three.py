"""The live module of --for threejs, rendered by three.js in Chromium."""
import functools
import http.server
import shutil
import threading

import pytest
from browser import DESKTOP, BrowserError
from support import *
from web_lamps import *

INDEX = """<!doctype html><link rel="icon" href="data:,"><body>
<script type="importmap">{"imports": {"three": "./three/three.module.js"}}</script>
<script type="module" src="three_scene.js"></script>"""


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def open_scene(browser, tmp_path):
    """A module cannot be imported from disk, so this serves the exported folder."""
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=tmp_path))
    threading.Thread(target=server.serve_forever).start()
    address = f"http://127.0.0.1:{server.server_port}/"

    def opener(lamp):
        lidpack("export", lamp, "--for", "threejs", "--size", 16, "-o", tmp_path)
        shutil.copy(Path(__file__).with_name("three_scene.js"), tmp_path)
        (tmp_path / "three").symlink_to(BUILD / "interop/node_modules/three/build")
        (tmp_path / "index.html").write_text(INDEX)
        browser("open", address, *DESKTOP)
        browser("waitFor", "#ready")

    yield opener
    server.shutdown()
    log = browser("log")
    # Chromium remarks on the lux meter's own read-back, and three.js on a context that a test takes away.
    assert [line for line in log["complaints"] if "GPU stall due to ReadPixels" not in line and "context" not in line.lower()] == []
    assert all(url.startswith(address) for url in log["requests"])


def measure(browser, picks):
    return np.array(browser("evaluate", f"{json.dumps(picks)}.map(luxAt)"))


def test_lux_agree_with_lidview_before_and_after_the_weights_change(browser, open_scene, any_lamp, tmp_path):
    open_scene(any_lamp)
    before = lidview_picks(any_lamp, fov_deg=40)
    lux_before = measure(browser, before)
    assert_agree(lux_before, before, "three.js, as exported")
    names = browser("evaluate", "lamp.sources.map((source) => source.name)")
    weights = np.linspace(0.9, 0.1, len(names)).round(3).tolist()
    browser("evaluate", f"lights.forEach((light) => light.setWeights({weights}))")
    after = lidview_picks(any_lamp, "--weights", write_weights(tmp_path / "new.csv", dict(zip(names, weights))), fov_deg=40)
    assert_agree(measure(browser, after), after, "three.js, with new weights")
    assert measure(browser, before) != pytest.approx(lux_before, rel=0.05)


def test_the_beam_turns_and_rolls_with_the_car_and_is_true_far_off_its_axis(browser, open_scene, lopsided_folder):
    open_scene(lopsided_folder)
    browser("evaluate", "car.rotation.set(0.3, 2, -0.5), car.position.set(40, 3, -70), lights.forEach((light) => light.setMode('all'))")
    points = [[10, 0, 1], [10, 2, 0], [3, -9, 2], [3, 8, 1], [4, 1, -1.5], [6, -3, 3]]
    cards = [{"position": point, "normal": [-1, 0, 0]} for point in points]
    shape = lambda h, v: beam_cd(dict.fromkeys(LOW, 1), h, v)
    assert measure(browser, cards) == pytest.approx([closed_form_lux(point, [-1, 0, 0], shape=shape) for point in points], rel=0.02)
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
    spot_lx = [closed_form_lux(point, [-1, 0, 0], [[0, 0, 0]], lambda h, v: 200) for point in points]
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
    for call, message in [("lights[0].setWeights([1])", "1 weights were given for 4 sources"),
                          ("lights[0].setWeights([0, NaN, 0, 0])", "the weight of middle is NaN"),
                          ("lights[0].setMode('fog')", 'no mode "fog"; the modes are low, all'),
                          ("loadLamp('lamp.json')", "lamp.json: the lamp's data is damaged")]:
        with pytest.raises(BrowserError, match=message):
            browser("evaluate", call)
    assert browser("evaluate", "[...lights[0].getWeights()]") == [LOW[name] for name in sorted(LOW)]
