"""Finds out, with gcov, which lines each test runs and what it costs.

The results are kept, and a test file is surveyed again only when it or the code has changed.
"""

import functools
import hashlib
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from changes import all_sources
from survey_plugin import NOTES, set_counts_aside
from workshop import C_PROGRAMS, COUNTING, PYTEST, PYTEST_PROGRAMS, Workshop, processor_seconds

TEST_FILES = [f"{folder}/test_*.c" for folder in C_PROGRAMS] + [
    "tests/programs/drives/test_*.py", "tests/programs/lab/test_*.py",
    "tests/programs/exports/test_history.py",
]
# These take minutes, and are about pictures, the help, or whether two interfaces agree.
LEFT_OUT = re.compile("test_(plots|options|one_answer|python|python_pictures).py")
PROCESS_LIMIT_S = 40

# For each source file, whether each line that has code was run.
Lines = dict[str, dict[int, bool]]


class Test(NamedTuple):
    """A case of pytest's, or all the tests in a file of C."""

    name: str
    cost_s: float
    lines_run: dict[str, list[int]]

    @property
    def is_c(self) -> bool:
        return self.name.endswith(".c")

    @property
    def program(self) -> str:
        return str(Path(self.name).parent)


def c_command(workshop: Workshop, build: str, name: str) -> list[str]:
    suites = set(re.findall(r"^Test\((\w+)", (workshop.tree / name).read_text(), re.MULTILINE))
    pattern = f"@({'|'.join(sorted(suites))})/*"
    return [f"{build}/{Path(name).parent}", "--jobs=1", "--fail-fast", "--filter", pattern]


def gcov(files: list[Path]) -> Lines:
    if not files:
        return {}
    command = ["gcov", "--json-format", "--stdout", *map(str, files)]
    output = subprocess.run(command, capture_output=True, check=True).stdout
    found: Lines = {}
    for document in map(json.loads, output.splitlines()):
        for source in document["files"]:
            lines = found.setdefault(source["file"], {})
            for line in source["lines"]:
                # Threads can lose counts, and then gcov works out negative ones.
                number = line["line_number"]
                lines[number] = lines.get(number, False) or line["count"] != 0
    return found


def lines_run(counts: list[Lines]) -> dict[str, list[int]]:
    run: dict[str, set[int]] = {}
    for path, lines in (each for count in counts for each in count.items()):
        run.setdefault(path, set()).update(number for number in lines if lines[number])
    return {path: sorted(numbers) for path, numbers in run.items() if numbers}


def counts_in(folder: Path) -> Lines:
    return gcov(list(folder.glob("*.gcda")))


def take_counts(workshop: Workshop) -> Lines:
    folder = workshop.tree / NOTES / "last"
    set_counts_aside(workshop.tree / COUNTING / "obj", folder)
    return counts_in(folder)


def survey_c(workshop: Workshop, name: str) -> Iterator[Test]:
    start_s = processor_seconds()
    if not workshop.succeeds(c_command(workshop, COUNTING, name), COUNTING):
        raise SystemExit(f"{name} fails with no change; see {workshop.log}")
    yield Test(name, processor_seconds() - start_s, lines_run([take_counts(workshop)]))


def survey_pytest(workshop: Workshop, name: str) -> Iterator[Test]:
    workshop.succeeds([*PYTEST, "-p", "survey_plugin", name], COUNTING, PROCESS_LIMIT_S)
    # A library that pytest has loaded writes its counts only at the end.
    library_counts = take_counts(workshop)
    read = functools.cache(lambda folder: counts_in(workshop.tree / folder))
    notes = workshop.tree / NOTES / "tests.jsonl"
    for note in map(json.loads, notes.read_text().splitlines() if notes.exists() else []):
        if note["failed"]:
            print(f"left out, as it fails or is too slow: {note['name']}", file=sys.stderr)
            continue
        counts = [read(folder) for folder in note["counts"]]
        counts += [library_counts] if note["loads_library"] else []
        yield Test(note["name"], note["cost_s"], lines_run(counts))


def build_counting(workshop: Workshop) -> None:
    for source in all_sources(workshop.tree):
        (workshop.tree / COUNTING / "obj" / source).with_suffix(".o").unlink()
    programs = C_PROGRAMS + PYTEST_PROGRAMS
    if not workshop.make(COUNTING, programs, "CFLAGS=-O1 --coverage"):
        raise SystemExit(f"the copy does not build; see {workshop.log}")


def lines_with_code(workshop: Workshop) -> Lines:
    return gcov(list((workshop.tree / COUNTING / "obj").rglob("*.gcno")))


def survey(workshop: Workshop) -> list[Test]:
    tree = workshop.tree
    code = b"".join((tree / source).read_bytes() for source in all_sources(tree))
    (workshop.folder / "surveys").mkdir(exist_ok=True)
    tests = []
    for path in (path for pattern in TEST_FILES for path in sorted(tree.glob(pattern))):
        name = str(path.relative_to(tree))
        if LEFT_OUT.search(name):
            continue
        kept = workshop.folder / "surveys" / hashlib.sha256(code + path.read_bytes()).hexdigest()
        if not kept.exists():
            print(f"surveying {name}", file=sys.stderr)
            shutil.rmtree(tree / NOTES, ignore_errors=True)
            found = (survey_c if path.suffix == ".c" else survey_pytest)(workshop, name)
            kept.write_text(json.dumps(list(found)))
        tests += [Test(*fields) for fields in json.loads(kept.read_text())]
    return tests
