"""Which folder may include which. A new folder needs a line in MAY_INCLUDE."""
import graphlib
import re
from pathlib import PurePosixPath

import pytest
from support import ROOT, SANITIZED

pytestmark = pytest.mark.skipif(SANITIZED, reason="runs none of our programs")

PHOTOMETRY = ["runtime/photometry", "runtime/photometry/cookies", "runtime/photometry/assess", "runtime/photometry/ratings", "runtime/photometry/imager"]
LAMP = [*PHOTOMETRY, "runtime/control", "formats/base", "formats/lamp"]
READING = [*LAMP, "formats/lamp/reading"]
TABLES = [*READING, "formats/tables/cells", "formats/tables"]
FORMATS = [*TABLES, "formats/lamp/container", "formats/photometric", "formats/hdf5", "formats/drive", "formats/workbook", "formats/engines", "formats/rules", "formats/ratings",
           "formats/drive/opendrive", "formats/imager"]
LAB = [*FORMATS, "formats/lab", "formats/lab/export"]
ROADS = ["runtime/world/roads"]
WORLD = [*ROADS, "runtime/world"]
RIG = [*LAMP, *WORLD, "runtime/control", "formats/lamp/container", "formats/rig", "formats/rig/outside"]
BUILDING = [*WORLD, "runtime/scene", "runtime/scene/builders/base"]
MODELS = [*BUILDING, "runtime/scene/builders/models"]
GPU = ["runtime/scene", "runtime/render/gpu"]
PIPELINE = [*GPU, "runtime/render/pipeline"]
PASSES = [*PIPELINE, "runtime/render/passes"]
RENDER = [*PIPELINE, "runtime/scene/builders", "runtime/render"]
BELOW_LIDVIEW = [*LAB, *RIG, *RENDER, "formats/plot", "tools/common"]

# Every folder may also include its own headers, and those of runtime/core.
MAY_INCLUDE = {
    "runtime/core": [],
    "runtime/photometry": [],
    "runtime/photometry/cookies": ["runtime/control", "runtime/photometry"],
    "runtime/photometry/assess": ["runtime/photometry"],
    "runtime/photometry/ratings": ["runtime/photometry", "runtime/photometry/assess"],
    "runtime/photometry/imager": ["runtime/photometry", "runtime/photometry/cookies"],
    "runtime/control": [],
    "runtime/fmu": ["runtime/control"],
    "runtime/world/roads": [],
    "runtime/world": ROADS,
    "runtime/scene": WORLD,
    "runtime/scene/builders/base": [*WORLD, "runtime/scene"],
    "runtime/scene/builders/ground": BUILDING,
    "runtime/scene/builders/models": BUILDING,
    "runtime/scene/builders/roadside": MODELS,
    "runtime/scene/builders": [*MODELS, "runtime/scene/builders/ground", "runtime/scene/builders/roadside"],
    "runtime/render/gpu": ["runtime/scene", "runtime/control"],
    "runtime/render/pipeline": GPU,
    "runtime/render/passes": PIPELINE,
    "runtime/render/bounce": PASSES,
    "runtime/render/weather": PASSES,
    "runtime/render": PIPELINE,
    "formats/base": [],
    "formats/lamp": [*PHOTOMETRY, "runtime/control", "formats/base"],
    "formats/lamp/reading": LAMP,
    "formats/lamp/container": READING,
    "formats/tables/cells": READING,
    "formats/tables": [*READING, "formats/tables/cells"],
    "formats/photometric": READING,
    "formats/hdf5": [*READING, "formats/tables/cells"],
    "formats/drive": [*TABLES, *WORLD, "runtime/control"],
    "formats/drive/opendrive": ["formats/base", *ROADS],
    "formats/workbook": [*TABLES, "formats/drive"],
    "formats/engines": [*LAMP, "runtime/fmu"],
    "formats/engines/web": [*LAMP, "runtime/control"],
    "formats/imager": READING,
    "formats/rules": LAMP,
    "formats/plot": [*LAMP, "formats/rules"],
    "formats/rig": [*LAMP, "formats/drive", *WORLD, "runtime/control", "formats/lamp/container"],
    "formats/rig/outside": [*LAMP, "runtime/control", "formats/drive", "formats/engines", "formats/rig"],
    "formats/ratings": [*RIG, "formats/rules"],
    "formats/plot/ratings": [*LAMP, "formats/plot", "formats/ratings", "formats/rig"],
    "formats/lab": FORMATS,
    "formats/lab/export": [*FORMATS, "runtime/fmu", "formats/engines/web", "formats/rig",
                           "formats/lab"],
    "tools/common": [*LAB, *RIG, "formats/plot"],
    "tools/lidpack": [*LAB, *RIG, "formats/plot", "formats/plot/ratings", "tools/common"],
    "tools/lidview/viewer": BELOW_LIDVIEW,
    "tools/lidview/picture": [*BELOW_LIDVIEW, "tools/lidview/viewer"],
    "tools/lidview/window": [*BELOW_LIDVIEW, "tools/lidview/viewer", "tools/lidview/picture"],
    "tools/lidview": [*BELOW_LIDVIEW, "tools/lidview/viewer", "tools/lidview/picture", "tools/lidview/window"],
}

# Single headers that a folder may use from a folder above it. These include none of our others.
MAY_BORROW = {folder: ["runtime/world/space.h"] for folder in ("runtime/world/roads", "formats/drive/opendrive")}

# The only folders that may use each library.
USERS_OF = {
    "cairo": ["formats/plot", "tools/lidview"],
    "SDL": ["tools/lidview"],
    "X11": ["tools/lidview"],
    "glad": ["runtime/render", "tools/lidview"],
    "expat": ["formats/base"],
    "zip": ["formats/base"],
    "hdf5": ["formats/hdf5"],
}

FILES = [path.relative_to(ROOT) for top in ("runtime", "formats", "tools") for path in sorted((ROOT / top).rglob("*.[ch]"))]


def included_by(path):
    """Headers are named from the top of the tree, or from runtime/, or lie beside the file; lid.h has no folder."""
    for name in re.findall(r'#include "(.*)"', (ROOT / path).read_text()):
        places = (path.parent / name, PurePosixPath(name), "runtime" / PurePosixPath(name), "runtime/core" / PurePosixPath(name))
        yield next(place for place in places if (ROOT / place).exists())


def test_the_map_has_every_folder_and_no_other():
    assert {str(path.parent) for path in FILES} == set(MAY_INCLUDE)


def test_the_map_has_no_cycle():
    assert len(list(graphlib.TopologicalSorter(MAY_INCLUDE).static_order())) == len(MAY_INCLUDE)


@pytest.mark.parametrize("folder", MAY_INCLUDE)
def test_a_folder_includes_only_what_the_map_allows(folder):
    allowed = {folder, "runtime/core", *MAY_INCLUDE[folder]}
    files = [path for path in FILES if str(path.parent) == folder]
    outside = [(path.name, str(header)) for path in files for header in included_by(path) if str(header.parent) not in allowed]
    assert [(name, header) for name, header in outside if header not in MAY_BORROW.get(folder, [])] == []


@pytest.mark.parametrize("library", USERS_OF)
def test_a_library_is_used_only_where_it_belongs(library):
    users = {str(path.parent) for path in FILES if f"#include <{library}" in (ROOT / path).read_text()}
    assert users and {folder for folder in users if not folder.startswith(tuple(USERS_OF[library]))} == set()
