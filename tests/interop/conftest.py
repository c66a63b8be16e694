import functools
import http.server
import shutil
import threading
from pathlib import Path

import pytest
from browser import DESKTOP, Browser
from support import BUILD, ROOT, lidpack
from web_lamps import write_lopsided_lamp, write_row_lamp

INDEX = """<!doctype html><link rel="icon" href="data:,"><body>
<script type="importmap">{"imports": {"three": "./three/three.module.js"}}</script>
<script type="module" src="three_scene.js"></script>"""


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def open_page(browser, tmp_path):
    """Every test also shows that the console stays clean, and that the page asks for nothing."""
    page = tmp_path / "page.html"

    def opener(*arguments, device=DESKTOP):
        lidpack("export", *arguments, "--for", "web", "-o", page)
        browser.open_page(page, device)

    yield opener
    log = browser("log")
    assert log["complaints"] == [] and set(log["requests"]) == {page.as_uri()}


@pytest.fixture
def show_scene(browser, tmp_path):
    """A module cannot be imported from disk, so this serves the folder that was exported to
    tmp_path."""
    server = http.server.ThreadingHTTPServer(
        ("127.0.0.1", 0), functools.partial(QuietHandler, directory=tmp_path)
    )
    threading.Thread(target=server.serve_forever).start()
    address = f"http://127.0.0.1:{server.server_port}/"
    is_open = False

    def opener():
        nonlocal is_open
        is_open = True
        shutil.copy(Path(__file__).with_name("three_scene.js"), tmp_path)
        (tmp_path / "three").symlink_to(BUILD / "interop/node_modules/three/build")
        (tmp_path / "index.html").write_text(INDEX)
        browser("open", address, *DESKTOP)
        browser("waitFor", "#ready")

    yield opener
    server.shutdown()
    if not is_open:
        return
    log = browser("log")
    # Chromium remarks on the lux meter's own read-back, and three.js on a context that a test takes
    # away.
    assert [
        line
        for line in log["complaints"]
        if "GPU stall due to ReadPixels" not in line and "context" not in line.lower()
    ] == []
    assert all(url.startswith(address) for url in log["requests"])


@pytest.fixture(scope="session")
def browser():
    started = Browser()
    yield started
    started.close()


@pytest.fixture(scope="session")
def lopsided_folder(tmp_path_factory):
    return write_lopsided_lamp(tmp_path_factory.mktemp("lopsided"))


@pytest.fixture(scope="session")
def row_lamp(tmp_path_factory):
    folder = tmp_path_factory.mktemp("row")
    lidpack("pack", write_row_lamp(folder / "lab"), "-o", folder / "row.lid")
    return folder / "row.lid"


@pytest.fixture(params=["lopsided", "matrix", "pixel", "coloured"])
def any_lamp(request, lopsided_folder):
    others = {"lopsided": lopsided_folder, "coloured": ROOT / "samples/projector"}
    return others.get(request.param, BUILD / f"samples/{request.param}.lid")
