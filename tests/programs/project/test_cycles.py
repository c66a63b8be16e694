"""No module under runtime, formats or tools depends on itself, directly or through other modules.

A module is one C file. It depends on another if its object file uses a symbol that the other's
defines. Unlike a look at the includes, this also sees calls that a shared header declares.
"""

import graphlib
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
OBJECTS = ROOT / os.environ.get("LID_BUILD", "build") / "obj"
PROGRAMS = ["tools/lidpack", "tools/lidview"]


def symbols(objects, selection):
    """Pairs of module and symbol. One call for all, since nm is slow to start."""
    modules = {str(path): module for module, path in objects.items()}
    command = ["nm", "--extern-only", "--portability", "--print-file-name", selection, *modules]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    rows = (line.split(": ") for line in listing.splitlines())
    return [(modules[path], entry.split()[0]) for path, entry in rows]


def find_cycle(objects):
    """Returns the steps of one cycle among {module: object file}, or an empty list."""
    owners = {symbol: module for module, symbol in symbols(objects, "--defined-only")}
    uses = {module: {} for module in objects}
    for module, symbol in symbols(objects, "--undefined-only"):
        if symbol in owners:
            uses[module][owners[symbol]] = symbol
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        loop = error.args[1][::-1]
        return [f"{a} uses {uses[a][b]} of {b}" for a, b in zip(loop, loop[1:], strict=False)]
    return []


def object_of(source):
    folder = OBJECTS / "fmu-linux" if source.parent.name == "fmu" else OBJECTS
    return folder / source.with_suffix(".o")


@pytest.mark.parametrize("program", PROGRAMS)
def test_no_modules_depend_on_each_other(program):
    """Each program is taken alone with the libraries, since both define names such as main."""
    others = [other for other in PROGRAMS if other != program]
    sources = [
        path.relative_to(ROOT)
        for folder in ("runtime", "formats", "tools")
        for path in sorted((ROOT / folder).rglob("*.c"))
    ]
    modules = [path for path in sources if not any(map(path.is_relative_to, others))]
    assert Path(program, "main.c") in modules
    cycle = find_cycle({str(module): object_of(module) for module in modules})
    assert not cycle, "\n".join(cycle)


def test_a_loop_of_three_modules_is_found(tmp_path):
    objects = {}
    for name, callee in ("ab", "bc", "ca"):
        source = tmp_path / f"{name}.c"
        source.write_text(f"void {callee}(void); void {name}(void) {{ {callee}(); }}")
        objects[name] = source.with_suffix(".o")
        subprocess.run(["cc", "-c", source, "-o", objects[name]], check=True)
    assert sorted(find_cycle(objects)) == ["a uses b of b", "b uses c of c", "c uses a of a"]
