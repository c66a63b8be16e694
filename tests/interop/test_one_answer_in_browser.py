"""The rows of one_answer.py's table that need a browser."""

import json
import re

import numpy as np
import pytest
from browser import reading_at
from lamp_kinds import KINDS
from one_answer import FORMS, LIVE_LAMP, Shelf, Trial


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    return Shelf(tmp_path_factory.mktemp("kinds"))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_page_gives_the_closed_form_or_says_what_it_loses(kind, form, browser, shelf, tmp_path):
    def ask_page(trial):
        trial.run_on_beam("export", "--for", "web", "-o", tmp_path / "page.html")
        browser.open_page(tmp_path / "page.html")
        trial.expect_cd([reading_at(browser, h, v) for h, v in trial.directions])
        assert browser("log")["complaints"] == []

    Trial("page", kind, form, shelf, tmp_path).judge(ask_page)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", KINDS)
def test_three_js_gives_the_closed_form_or_says_what_it_loses(
    kind, form, browser, show_scene, shelf, tmp_path
):
    def ask_three(trial):
        trial.run_on_beam("export", "--for", "threejs", "--size", 16, "-o", tmp_path)
        trial.messages = [
            line for line in trial.messages if not re.search(r"\.(png|ies): ", line)
        ]  # other files of the folder
        if LIVE_LAMP in trial.losses:
            assert not (tmp_path / "lamp.bin").exists()
            return
        show_scene()
        facing = [-1, 0, 0]
        cards = [{"position": place, "normal": facing} for place in trial.sensors().tolist()]
        trial.expect_lux(
            trial.sensors(),
            browser("evaluate", f"{json.dumps(cards)}.map(luxAt)"),
            np.array(facing),
        )

    Trial("three.js", kind, form, shelf, tmp_path).judge(ask_three)
