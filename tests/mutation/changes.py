"""The small changes that can be made to the code, and the areas that they are drawn from."""

import random
import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple


class Area(NamedTuple):
    """Code, and a pattern for the names of the test files that are most likely to guard it."""

    sources: list[str]
    own_tests: str


AREAS = {
    "checks": Area(
        ["tools/lab/assess", "tools/lab/check", "tools/lab/check.c"],
        "check|cut_off|margins|signal_lamps|commands|history",
    ),
    "ratings": Area(["tools/lab/ratings"], "rate|track"),
    "camera": Area(["runtime/simulation"], "drives/|track"),
    "controller": Area(["runtime/control"], "controller|drive.py|track|imagers"),
    "world": Area(["runtime/world"], "drives/"),
}

# clang-format puts blanks round a binary operator, which tells it from a pointer or an include.
SWAPS = {" + ": " - ", " - ": " + ", " < ": " > ", " > ": " < ", " <= ": " >= ", " >= ": " <= "}
SWAPS |= {" == ": " != ", " += ": " -= ", " -= ": " += ", "fmin(": "fmax(", "fmax(": "fmin("}
CONSTANT = r"(?<![\w.\[])(?:\d+\.\d+|[2-9]|[1-9]\d+)(?![\w.\]])"
TARGET = re.compile("|".join([re.escape(old) for old in SWAPS] + [CONSTANT]))
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|assert\([^;]*;', re.DOTALL)


class Mutation(NamedTuple):
    area: str
    path: str
    line: int
    column: int
    old: str

    @property
    def new(self) -> str:
        """A constant grows by half."""
        if self.old in SWAPS:
            return SWAPS[self.old]
        if "." in self.old:
            return repr(float(Decimal(self.old) * Decimal("1.5")))
        return str(int(self.old) * 3 // 2)

    @property
    def place(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"

    def apply(self, text: str) -> str:
        lines = text.split("\n")
        line, start = lines[self.line - 1], self.column - 1
        lines[self.line - 1] = line[:start] + self.new + line[start + len(self.old) :]
        return "\n".join(lines)


def sources_of(area: str, tree: Path) -> list[str]:
    places = [tree / name for name in AREAS[area].sources]
    paths = [path for at in places for path in ([at] if at.is_file() else at.rglob("*.c"))]
    return sorted(str(path.relative_to(tree)) for path in paths)


def all_sources(tree: Path) -> list[str]:
    return [path for area in AREAS for path in sources_of(area, tree)]


def mutations_of(area: str, tree: Path) -> Iterator[Mutation]:
    for path in sources_of(area, tree):
        code = NOT_CODE.sub(lambda match: re.sub(".", "#", match[0]), (tree / path).read_text())
        for number, line in enumerate(code.split("\n"), 1):
            for match in TARGET.finditer(line):
                if match[0] != "0.0":
                    yield Mutation(area, path, number, match.start() + 1, match[0])


def shuffled_mutations(area: str, tree: Path, seed: int) -> list[Mutation]:
    mutations = list(mutations_of(area, tree))
    random.Random(f"{area} {seed}").shuffle(mutations)
    return mutations
