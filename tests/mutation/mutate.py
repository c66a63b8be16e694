"""Breaks the code in small random ways, one at a time, and tells which breaks no test notices.

It works on a copy of the tree. A survivor is a gap in the tests, or a change that makes no
difference, such as `<` for `<=` between two floating-point numbers.
"""

import argparse
import contextlib
import os
import random
import re
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Area(NamedTuple):
    """Code, and the tests under tests/programs that should guard it, with the quickest first."""

    sources: list[str]
    tests: list[str]


AREAS = {
    "checks": Area(["tools/lab/check"], ["lab/test_signal_lamps.py", "lab/test_check.py"]),
    "ratings": Area(["tools/lab/ratings"], ["lab/test_rate.py", "lab/test_track.py"]),
    "camera": Area(["runtime/simulation"], ["drives"]),
    "controller": Area(["runtime/control"], ["drives/test_controller.py", "drives"]),
    "world": Area(["runtime/world"], ["drives"]),
}

# clang-format puts blanks round a binary operator, which tells it from a pointer or an include.
SWAPS = {" + ": " - ", " - ": " + ", " < ": " > ", " > ": " < ", " <= ": " >= ", " >= ": " <= "}
SWAPS |= {" == ": " != ", " += ": " -= ", " -= ": " += ", "fmin(": "fmax(", "fmax(": "fmin("}
CONSTANT = r"(?<![\w.\[])(?:\d+\.\d+|[2-9]|[1-9]\d+)(?![\w.\]])"
TARGET = re.compile("|".join([re.escape(old) for old in SWAPS] + [CONSTANT]))
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|assert\([^;]*;', re.DOTALL)


class Mutation(NamedTuple):
    area: str
    path: Path
    start: int
    old: str

    @property
    def new(self) -> str:
        """A constant grows by half."""
        if self.old in SWAPS:
            return SWAPS[self.old]
        return repr(float(self.old) * 1.5) if "." in self.old else str(int(self.old) * 3 // 2)

    def apply(self, text: str) -> str:
        return text[: self.start] + self.new + text[self.start + len(self.old) :]


def mutations_of(area: str, tree: Path) -> Iterator[Mutation]:
    for folder in AREAS[area].sources:
        for path in sorted((tree / folder).rglob("*.c")):
            code = NOT_CODE.sub(lambda match: "#" * len(match[0]), path.read_text())
            for match in TARGET.finditer(code):
                if match[0] != "0.0":
                    yield Mutation(area, path, match.start(), match[0])


def succeeds(command: list[str], tree: Path, limit_s: float | None = None) -> bool:
    """A broken loop may never end, so all that the command has started is stopped afterwards."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    with (tree / "last.log").open("w") as log:
        process = subprocess.Popen(
            command, cwd=tree, env=environment, stdout=log, stderr=log, start_new_session=True
        )
        try:
            return process.wait(limit_s) == 0
        except subprocess.TimeoutExpired:
            return False
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


MAKE = ["make", "BUILD=build", "CFLAGS=-O1"]


def builds(tree: Path) -> bool:
    return succeeds([*MAKE, "all", "build/tests/unit", "build/tests/library"], tree)


def passes(area: str, tree: Path, limit_s: float | None) -> bool:
    files = " ".join(f"tests/programs/{name}" for name in AREAS[area].tests)
    goals = [["test-library"], ["test-unit"], ["test-programs", f"TEST_FILES={files}", "TESTS=-x"]]
    return all(succeeds([*MAKE, *goal], tree, limit_s) for goal in goals)


def seconds_unbroken(area: str, tree: Path) -> float:
    if not builds(tree):
        raise SystemExit(f"the copy does not build; see {tree}/last.log")
    start_s = time.monotonic()
    if not passes(area, tree, None):
        raise SystemExit(f"the tests of the {area} fail with no change; see {tree}/last.log")
    return time.monotonic() - start_s


def outcome_of(mutation: Mutation, tree: Path, limit_s: float) -> str:
    text = mutation.path.read_text()
    try:
        mutation.path.write_text(mutation.apply(text))
        if not builds(tree):
            return "no build"
        start_s = time.monotonic()
        if passes(mutation.area, tree, limit_s):
            return "SURVIVED"
        return "caught" if time.monotonic() - start_s < limit_s else "timed out"
    finally:
        mutation.path.write_text(text)


def copy_tree(tree: Path) -> None:
    """The copies are new files, so make builds no object from an earlier run's broken code."""
    for name in ["formats", "man", "runtime", "samples", "shaders", "tests", "tools"]:
        shutil.rmtree(tree / name, ignore_errors=True)
        shutil.copytree(ROOT / name, tree / name, copy_function=shutil.copy)
    shutil.copy(ROOT / "Makefile", tree)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tree", type=Path, help="a folder for the copy")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--area", action="append", choices=AREAS, help="repeatable (all)")
    arguments = parser.parse_args()
    tree = arguments.tree.resolve()
    copy_tree(tree)
    candidates = [each for area in arguments.area or AREAS for each in mutations_of(area, tree)]
    limits_s: dict[str, float] = {}
    outcomes = []
    for mutation in random.Random(arguments.seed).sample(candidates, arguments.count):
        if mutation.area not in limits_s:
            limits_s[mutation.area] = 3 * seconds_unbroken(mutation.area, tree)
        outcomes.append(outcome_of(mutation, tree, limits_s[mutation.area]))
        line = mutation.path.read_text().count("\n", 0, mutation.start) + 1
        change = f"{mutation.old.strip()} to {mutation.new.strip()}"
        print(f"{outcomes[-1]:9} {mutation.path.relative_to(tree)}:{line}: {change}", flush=True)
    print(", ".join(f"{name}: {outcomes.count(name)}" for name in sorted(set(outcomes))))


if __name__ == "__main__":
    main()
