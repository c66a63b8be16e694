"""A pytest plugin that sets aside gcov's counts after each test, and notes what the test cost."""

import json
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

import pytest
from workshop import COUNTING, processor_seconds

NOTES = Path("notes")

Hook = Callable[..., Generator[None, None, None]]
around_hook: Callable[[Hook], Hook] = pytest.hookimpl(hookwrapper=True)


def set_counts_aside(objects: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for counts in list(objects.rglob("*.gcda")):
        kept = folder / "+".join(counts.relative_to(objects).parts)
        counts.rename(kept)
        kept.with_suffix(".gcno").symlink_to(counts.with_suffix(".gcno").resolve())


class Recorder:
    def __init__(self) -> None:
        self.folders = 0
        self.shared_counts: dict[str, list[str]] = {}
        self.failed: set[str] = set()
        self.start_s = 0.0

    def take_counts(self) -> str:
        self.folders += 1
        folder = NOTES / str(self.folders)
        set_counts_aside(Path(COUNTING, "obj"), folder)
        return str(folder)

    def pytest_collection_modifyitems(self, items: list[Any]) -> None:
        """Like the sanitizers, we leave out the long repeats of shorter tests."""
        items[:] = [
            item for item in items
            if not item.get_closest_marker("long") and "[pixel_lamp" not in item.name
            and "pixel_lamp" not in item.fixturenames
        ]

    @around_hook
    def pytest_fixture_setup(self, fixturedef: Any) -> Generator[None, None, None]:
        """What a shared fixture runs belongs to every test that uses it."""
        start_s = processor_seconds()
        yield
        if fixturedef.scope != "function":
            self.shared_counts.setdefault(fixturedef.argname, []).append(self.take_counts())
            self.start_s += processor_seconds() - start_s

    def pytest_runtest_logreport(self, report: Any) -> None:
        if report.failed:
            self.failed.add(report.nodeid)

    @around_hook
    def pytest_runtest_protocol(self, item: Any) -> Generator[None, None, None]:
        self.start_s = processor_seconds()
        yield
        cost_s = processor_seconds() - self.start_s
        shared = [each for name in item.fixturenames for each in self.shared_counts.get(name, [])]
        note = {
            "name": item.nodeid,
            "cost_s": cost_s,
            "failed": item.nodeid in self.failed,
            "counts": [self.take_counts(), *shared],
            "loads_library": "lid" in item.fixturenames,
        }
        with (NOTES / "tests.jsonl").open("a") as notes:
            print(json.dumps(note), file=notes)


def pytest_configure(config: Any) -> None:
    config.pluginmanager.register(Recorder())
