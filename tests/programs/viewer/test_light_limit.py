"""The limit on the number of lights in a scene."""

import pytest
from support import ROOT, lidview


def warnings_with_lamps_every(spacing_m, *options):
    street = ("--street-lamp", ROOT / "samples/street_lamp.ldt", "--street-mount", f"8,{spacing_m}")
    return lidview(
        ROOT / "samples/low_beam.csv", *street, "--size", "16x16", "--frames", "1", *options
    ).stderr


def test_a_row_of_street_lamps_that_ends_early_is_reported():
    """32 lamps 4 m apart cover 128 m, from 30 m behind us. One stands on each end, and traffic adds
    its own lights."""
    assert "end 98 m ahead" in warnings_with_lamps_every(4, "--traffic", "mixed")


@pytest.mark.parametrize("spacing_m, scene", [(11, "road"), (5, "tunnel"), (4, "wall")])
def test_a_row_that_is_complete_gives_no_warning(spacing_m, scene):
    assert "street lamps" not in warnings_with_lamps_every(spacing_m, "--scene", scene, "--bare")
