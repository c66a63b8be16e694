"""Which folder may include which."""

import graphlib
import re
from pathlib import PurePosixPath

import pytest
from support import ROOT, SANITIZED

pytestmark = pytest.mark.skipif(SANITIZED, reason="runs none of our programs")

TOP_FOLDERS = ["runtime", "formats", "tools"]
LIBLID = ["runtime/base", "runtime/imager", "runtime/core", "runtime/control"]
BELOW_TOOLS = ["runtime", "formats"]
DRAWING = ["runtime/scene", "runtime/render"]

# What is in or below each folder may include only itself and these.
MAY_INCLUDE = {
    "runtime": [],
    "formats": ["runtime"],
    **{
        folder: LIBLID for folder in [*LIBLID, "runtime/fmu", "runtime/photometry", "runtime/world"]
    },
    "runtime/simulation": [*LIBLID, "runtime/photometry", "runtime/world"],
    "tools/lab": BELOW_TOOLS,
    "tools/plot": [*BELOW_TOOLS, "tools/lab"],
    "tools/common": [],
    "tools/lidpack": ["tools/common"],
}

# The only folders that may use each library.
USERS_OF = {
    "cairo": ["tools/plot", "tools/lidview"],
    "SDL": ["tools/lidview"],
    "X11": ["tools/lidview"],
    "glad": ["runtime/render", "tools/lidview"],
    "expat": ["formats/base"],
    "zip": ["formats/base"],
    "hdf5": ["formats/hdf5"],
}

FILES = [
    path.relative_to(ROOT) for top in TOP_FOLDERS for path in sorted((ROOT / top).rglob("*.[ch]"))
]


def is_public(header):
    return re.fullmatch(r"lid(_imager|_colour|_adb|_lab|_plot)?\.h", header.name) is not None


def included_by(path):
    """Private headers only: a public one includes none of them, so any file may use it."""
    roots = [path.parent, PurePosixPath("."), PurePosixPath("runtime")]
    for name in re.findall(r'#include "(.*)"', (ROOT / path).read_text()):
        if not is_public(PurePosixPath(name)):
            yield next(root / name for root in roots if (ROOT / root / name).exists())


def is_within(path, folders):
    return any(path.is_relative_to(folder) for folder in folders)


@pytest.mark.parametrize("folder", MAY_INCLUDE)
def test_a_folder_includes_only_what_lies_below_it(folder):
    files = [path for path in FILES if is_within(path, [folder])]
    allowed = [folder, *MAY_INCLUDE[folder]]
    includes = [(path, header) for path in files for header in included_by(path)]
    assert files and [each for each in includes if not is_within(each[1], allowed)] == []


def test_only_the_viewer_draws():
    users = {path for path in FILES if any(is_within(each, DRAWING) for each in included_by(path))}
    assert (
        users and [path for path in users if not is_within(path, [*DRAWING, "tools/lidview"])] == []
    )


def test_no_folders_include_each_other():
    uses = {path.parent: set() for path in FILES}
    for path in FILES:
        uses[path.parent] |= {header.parent for header in included_by(path)} - {path.parent}
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) == len(uses)


def test_a_public_header_includes_no_private_one():
    headers = [path for path in FILES if is_public(path)]
    assert len(headers) >= 5 and [name for path in headers for name in included_by(path)] == []


@pytest.mark.parametrize("library", USERS_OF)
def test_a_library_is_used_only_where_it_belongs(library):
    users = [path for path in FILES if f"#include <{library}" in (ROOT / path).read_text()]
    assert users and [path for path in users if not is_within(path, USERS_OF[library])] == []
