"""A lamp of several layers is as sharp in the viewer as each was measured."""

import subprocess

import numpy as np
import pytest
from container_bytes import split_container
from scipy.interpolate import RegularGridInterpolator
from support import (
    BUILD, LAMP_PLACES, angles_of, closed_form_lux, lidpack, pick, pixel_grid, report, write_matrix,
)

COMBINERS = pytest.mark.parametrize("combiner", ["gl", "cpu"])


def ripples(peak_cd, period_deg):
    """A period is eight nodes, so that the grid of any wider layer would flatten it."""
    return lambda h, v: peak_cd * (1 + 0.8 * np.sin(2 * np.pi * h / period_deg)) * (1 + v / 40)


# No step is a multiple of the one after it, or the two might share a grid.
SOURCES = {
    "wide": (np.linspace(-80, 80, 81), np.linspace(-20, 20, 21), ripples(1000, 16)),
    "middle": (np.linspace(-18, 18, 121), np.linspace(-6, 6, 41), ripples(3000, 2.4)),
    "fine": (np.linspace(-3, 3, 151), np.linspace(-1.6, 1.6, 81), ripples(6000, 0.32)),
    "finest": (np.linspace(-0.42, 0.42, 141), np.linspace(-0.21, 0.21, 71), ripples(9000, 0.048)),
}
THREE, FOUR = list(SOURCES)[:3], list(SOURCES)


def source_cd(name, h, v):
    """Bilinear between the measured nodes."""
    nodes_h, nodes_v, shape = SOURCES[name]
    table = RegularGridInterpolator(
        (nodes_h, nodes_v),
        shape(*np.meshgrid(nodes_h, nodes_v, indexing="ij")),
        bounds_error=False,
        fill_value=0,
    )
    return table((h, v))


def sum_of(names):
    return lambda h, v: sum(source_cd(name, h, v) for name in names)


def packed(folder, layer_count):
    lidpack("pack", folder, "-o", folder / "lamp.lid")
    tags = [section.tag for section in split_container((folder / "lamp.lid").read_bytes())]
    assert sum(f"TEX{layer}".encode() in tags for layer in range(4)) == layer_count
    return folder / "lamp.lid"


def lamp_of(folder, names):
    for name in names:
        write_matrix(folder / f"{name}.csv", *SOURCES[name])
    return packed(folder, len(names))


@pytest.fixture(scope="module")
def three_layers(tmp_path_factory):
    return lamp_of(tmp_path_factory.mktemp("three"), THREE)


@pytest.fixture(scope="module")
def four_layers(tmp_path_factory):
    return lamp_of(tmp_path_factory.mktemp("four"), FOUR)


def sphere_picks(lamp, fov_deg, *options):
    picks = pick(lamp, pixel_grid(37, 5), "--scene", "sphere", "--fov", fov_deg, *options)
    return picks, angles_of([each["position"] for each in picks])


@COMBINERS
@pytest.mark.parametrize(
    "lamp, names, fov_deg", [("three_layers", THREE, 9), ("four_layers", FOUR, 1)]
)
def test_every_layer_lights_the_sphere_at_its_own_resolution(
    request, lamp, names, fov_deg, combiner
):
    picks, (h, v) = sphere_picks(request.getfixturevalue(lamp), fov_deg, "--combiner", combiner)
    assert [625 * each["lux"] for each in picks] == pytest.approx(sum_of(names)(h, v), rel=0.02)


def test_lamps_with_unlike_numbers_of_layers_make_a_pair(three_layers, four_layers):
    wall = ("--scene", "wall", "--view", "wall", "--wall-distance", 25, "--look", "0,0", "--fov", 5)
    for each in pick(three_layers, [(x, 89) for x in range(5, 320, 7)], four_layers, *wall):
        lamps_lx = [
            closed_form_lux(each["position"], each["normal"], place, sum_of(names))
            for place, names in zip(LAMP_PLACES, (THREE, FOUR))
        ]
        assert each["lux"] == pytest.approx(sum(lamps_lx), rel=0.02)


def middle_x(h):
    return 0.4 + 0.08 * np.cos(np.pi * h / 3)


@pytest.fixture(scope="module")
def coloured_layers(tmp_path_factory):
    """The middle layer's x swings every 6°, and every y is 0.35."""
    folder = tmp_path_factory.mktemp("coloured")
    for name in ("wide", "fine"):
        write_matrix(folder / f"{name}.csv", *SOURCES[name])
    nodes_h, nodes_v, shape = SOURCES["middle"]
    h, v = (angles.ravel() for angles in np.meshgrid(nodes_h, nodes_v))
    rows = np.column_stack([h, v, shape(h, v), middle_x(h), np.full_like(h, 0.35)])
    np.savetxt(folder / "middle.csv", rows, "%.7g", ",", header="H,V,cd,CIE x,CIE y", comments="")
    (folder / "colours.csv").write_text("source,x,y\nwide,0.3,0.35\nfine,0.55,0.35\n")
    return packed(folder, 3)


@COMBINERS
def test_layers_stay_sharp_and_mix_their_colours_when_one_changes_over_angle(
    coloured_layers, combiner
):
    picks, (h, v) = sphere_picks(coloured_layers, 9, "--combiner", combiner)
    cd = sum_of(THREE)(h, v)
    x = (
        0.3 * source_cd("wide", h, v)
        + middle_x(h) * source_cd("middle", h, v)
        + 0.55 * source_cd("fine", h, v)
    ) / cd
    assert [625 * each["lux"] for each in picks] == pytest.approx(cd, rel=0.02)
    assert [each["x"] for each in picks] == pytest.approx(x, abs=0.01)


def test_the_bounce_has_the_flux_of_a_module_that_is_tiny_beside_the_wide_beam(tmp_path):
    """In a sphere, one bounce adds albedo x flux / area everywhere."""
    nodes = np.linspace(0.05, 0.25, 41)
    write_matrix(tmp_path / "wide.csv", *SOURCES["wide"][:2], lambda h, v: 1)
    write_matrix(tmp_path / "module.csv", nodes, nodes + 0.5, lambda h, v: 1e6)
    flux_lm = np.radians(160) * 2 * np.sin(np.radians(20)) + 1e6 * np.radians(0.2) ** 2
    behind = ("--scene", "sphere", "--albedo", 0.7, "--look", "150,40", "--bounce", "rsm")
    assert pick(tmp_path, [(8, 8)], *behind, size="17x17")[0]["lux"] == pytest.approx(
        0.7 * flux_lm / (4 * np.pi * 25**2), rel=0.1
    )


def test_the_hd_sample_has_a_passing_beam_that_passes(tmp_path):
    subprocess.run([BUILD / "samples/generate-lamp", "hd", tmp_path, "4"], check=True)
    assert report("check", tmp_path, "--rules", "r112-b-low")["verdict"] == "pass"
