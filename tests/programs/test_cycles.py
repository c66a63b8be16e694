"""No module under runtime or formats depends on itself, directly or through other modules.

A module is one C file. It depends on another if its object file uses a symbol that the other's
defines. Unlike a look at the includes, this also sees calls that a shared header declares.
"""

import graphlib
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OBJECTS = ROOT / os.environ.get("LID_BUILD", "build") / "obj"


def symbols(object_file, selection):
    command = ["nm", "--extern-only", "--portability", selection, object_file]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return {line.split()[0] for line in listing.splitlines()}


def find_cycle(objects):
    """Returns the steps of one cycle among {module: object file}, or an empty list."""
    owners = {
        symbol: module
        for module, path in objects.items()
        for symbol in symbols(path, "--defined-only")
    }
    uses = {
        module: {owners[s]: s for s in sorted(symbols(path, "--undefined-only")) if s in owners}
        for module, path in objects.items()
    }
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        loop = error.args[1][::-1]
        return [f"{a} uses {uses[a][b]} of {b}" for a, b in zip(loop, loop[1:], strict=False)]
    return []


def test_no_modules_depend_on_each_other():
    sources = [
        path.relative_to(ROOT)
        for folder in ("runtime", "formats")
        for path in sorted((ROOT / folder).rglob("*.c"))
    ]
    assert sources
    cycle = find_cycle({str(source): OBJECTS / source.with_suffix(".o") for source in sources})
    assert not cycle, "\n".join(cycle)


def test_a_loop_of_three_modules_is_found(tmp_path):
    objects = {}
    for name, callee in ("ab", "bc", "ca"):
        source = tmp_path / f"{name}.c"
        source.write_text(f"void {callee}(void); void {name}(void) {{ {callee}(); }}")
        objects[name] = source.with_suffix(".o")
        subprocess.run(["cc", "-c", source, "-o", objects[name]], check=True)
    assert sorted(find_cycle(objects)) == ["a uses b of b", "b uses c of c", "c uses a of a"]
