import pytest
from browser import Browser
from support import BUILD, ROOT
from web_lamps import write_lopsided_lamp


@pytest.fixture(scope="session")
def browser():
    started = Browser()
    yield started
    started.close()


@pytest.fixture(scope="session")
def lopsided_folder(tmp_path_factory):
    return write_lopsided_lamp(tmp_path_factory.mktemp("lopsided"))


@pytest.fixture(params=["lopsided", "matrix", "pixel", "coloured"])
def any_lamp(request, lopsided_folder):
    others = {"lopsided": lopsided_folder, "coloured": ROOT / "samples/projector"}
    return others.get(request.param, BUILD / f"samples/{request.param}.lid")
