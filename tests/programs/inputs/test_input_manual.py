"""The examples in lid-input(7) hold what the page says they do."""

import re

import pytest
from reading import saved
from support import ROOT, probe

EXAMPLES = re.findall(r"```csv\n(.*?)```", (ROOT / "man/lid-input.7.md").read_text(), re.DOTALL)
*LAB_FILES, MODES = EXAMPLES


@pytest.mark.parametrize("text", LAB_FILES, ids=lambda text: text.split("\n")[0])
def test_each_layout_holds_the_same_beam(tmp_path, text):
    assert probe(saved(tmp_path, text), [(2, -1), (-2, 1)]) == pytest.approx([1500, 200])


def test_the_modes_table_dims_the_list_of_two_sources(tmp_path):
    (two_sources,) = [text for text in LAB_FILES if "led_2" in text]
    saved(tmp_path, two_sources)
    saved(tmp_path, MODES, "modes.csv")
    assert probe(tmp_path, [(2, -1)], "--mode", "low") == pytest.approx([500 + 0.24 * 1000])
