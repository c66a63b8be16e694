"""No two modules (x.c with x.h) of the scene and the renderer depend on each other."""
import graphlib
import re

import pytest
from support import ROOT, SANITIZED

pytestmark = pytest.mark.skipif(SANITIZED, reason="runs none of our programs")

RUNTIME = ROOT / "runtime"
FILES = [path for folder in ("scene", "render") for path in sorted((RUNTIME / folder).rglob("*.[ch]"))]


def functions_in(path):
    """Those that the file declares or defines for other files to call."""
    return set(re.findall(r"^(?!static|typedef)\w[\w *]*[ *](\w+)\(", path.read_text(), re.MULTILINE))


def test_includes_form_no_cycle():
    modules = graphlib.TopologicalSorter()
    for path in FILES:
        module = str(path.relative_to(RUNTIME).with_suffix(""))
        modules.add(module, *set(re.findall(r'#include "(.*)\.h"', path.read_text())) - {module})
    assert "render/renderer" in list(modules.static_order())


def test_a_header_declares_only_the_functions_of_its_own_module():
    """Otherwise a shared header could hide a cycle of calls."""
    declared = {(path.stem, name) for path in FILES if path.suffix == ".h" for name in functions_in(path)}
    defined = {(path.stem, name) for path in FILES if path.suffix == ".c" for name in functions_in(path)}
    assert declared and declared == defined
