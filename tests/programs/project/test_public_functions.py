"""No function of the public headers goes untested."""

import re

import pytest
from support import ROOT

COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.DOTALL)


def functions_named_in(path):
    return set(re.findall(r"\b(lid_\w+)\(", COMMENT_OR_STRING.sub("", path.read_text())))


@pytest.mark.parametrize(
    "header, example",
    [
        ("runtime/core/lid.h", "lid_open"),
        ("runtime/core/lid_imager.h", "lid_beam_set_frame"),
        ("runtime/core/lid_colour.h", "lid_lamp_colours"),
        ("runtime/control/lid_adb.h", "lid_adb_step"),
        ("tools/lab/lid_lab.h", "lid_lab_open"),
        ("tools/plot/lid_plot.h", "lid_plot_beams"),
    ],
)
def test_every_public_function_is_called_by_a_test(header, example):
    public = functions_named_in(ROOT / header)
    called = set().union(
        *map(
            functions_named_in,
            [
                *ROOT.glob("tests/library/*.c"),
                *ROOT.glob("tests/lab/*.c"),
                *ROOT.glob("tests/unit/*.c"),
            ],
        )
    )
    assert example in public and public - called == set()
