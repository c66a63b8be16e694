import fcntl
import importlib
import os
import subprocess

import desktop
import pytest
from support import BUILD, LOPSIDED_WINDOW, SANITIZED, lidpack, lopsided, steps, write_matrix
from viewing import even_lamp

VIEWER_TESTS = {
    "test_bounce.py", "test_drive.py", "test_effects.py", "test_lighting.py", "test_picture.py",
    "test_hills.py", "test_scenes.py", "test_traffic.py", "test_driving.py", "test_replay.py",
    "test_weather.py", "test_wall.py", "test_video.py",
}


def pytest_configure(config):
    config.addinivalue_line("markers", "long: takes the paths of a shorter test, many times over")


def pytest_collection_modifyitems(items):
    """The sanitizers look for bad paths, not for wrong values, so they need not see every case."""
    seen = set()
    for item in items if SANITIZED else []:
        is_repeat = item.path.name in VIEWER_TESTS and item.originalname in seen
        if (
            is_repeat
            or item.get_closest_marker("long")
            or "pixel_lamp" in item.name
            or "pixel_lamp" in item.fixturenames
        ):
            item.add_marker(pytest.mark.skip(reason="the sanitizers have seen these paths"))
        seen.add(item.originalname)


@pytest.fixture(scope="session")
def lid():
    """The Python package. An import at the top of a file would end the whole sanitized run."""
    if SANITIZED:
        pytest.skip("Python cannot load a sanitized library")
    return importlib.import_module("lid")


@pytest.fixture(scope="session")
def lopsided_csv(tmp_path_factory):
    left, right, bottom, top = LOPSIDED_WINDOW
    path = tmp_path_factory.mktemp("lopsided") / "lopsided.csv"
    return write_matrix(path, steps(left, right, 0.5), steps(bottom, top, 0.25), lopsided)


@pytest.fixture(scope="session")
def lopsided_lamp(lopsided_csv):
    lidpack("pack", lopsided_csv, "-o", lopsided_csv.with_suffix(".lid"))
    return lopsided_csv.with_suffix(".lid")


@pytest.fixture(scope="session")
def flood(tmp_path_factory):
    """10,000 cd in every forward direction."""
    return even_lamp(tmp_path_factory.mktemp("flood") / "flood.csv", 10000)


@pytest.fixture(scope="session")
def dark(tmp_path_factory):
    return even_lamp(tmp_path_factory.mktemp("dark") / "dark.csv", 0)


@pytest.fixture
def three(tmp_path):
    """Three sources side by side, a, b and c, of which the low beam has b."""
    folder = tmp_path / "three"
    folder.mkdir()
    for name, left in zip("abc", (-15, -5, 5)):
        write_matrix(
            folder / f"{name}.csv", steps(left, left + 10, 0.5), steps(-5, 2, 0.5),
            lambda h, v: 9000,
        )
    (folder / "modes.csv").write_text("source,low,high\na,0,1\nb,1,1\nc,0,1\n")
    return folder


def generate(tmp_path_factory, kind, size):
    """Once for all of xdist's workers, whose own folders lie side by side."""
    own = tmp_path_factory.getbasetemp()
    folder = (
        (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own)
        / f"generated-{kind}-{size}"
        / kind
    )
    folder.parent.mkdir(exist_ok=True)
    with open(folder.parent / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.with_suffix(".lid").exists():
            subprocess.run([BUILD / "samples/generate-lamp", kind, folder, size], check=True)
            lidpack("pack", folder, "-o", folder.with_suffix(".lid"))
    return folder.with_suffix(".lid")


@pytest.fixture(scope="session")
def matrix_lamp(tmp_path_factory):
    """The sample lamp. Its lab files are in the folder of the same name."""
    return generate(tmp_path_factory, "matrix", "0.1")


@pytest.fixture(scope="session")
def pixel_lamp(tmp_path_factory):
    return generate(tmp_path_factory, "pixel", "80")


@pytest.fixture(scope="session")
def imager_lamp(tmp_path_factory):
    """The sample with 128 x 128 mirrors, on a coarse base."""
    return generate(tmp_path_factory, "imager", "128")


@pytest.fixture(scope="session")
def small_pixel_lamp(tmp_path_factory):
    """The same in 16 rows, for what would take too long with every pixel's veil."""
    return generate(tmp_path_factory, "pixel", "16")


@pytest.fixture(scope="session")
def screen():
    server, name = desktop.start_screen()
    yield name
    server.terminate()
    server.wait()


@pytest.fixture
def open_window(screen, tmp_path):
    windows = []

    def opener(*arguments, on=screen, **options):
        windows.append(desktop.Window(on, tmp_path, *arguments, **options))
        return windows[-1]

    yield opener
    for window in windows:
        window.close()
