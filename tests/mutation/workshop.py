"""A copy of the tree and its build, in which code is broken and tests are run."""

import contextlib
import os
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COPIED = ["formats", "man", "runtime", "samples", "shaders", "tests", "tools"]

# The build that is broken, and a sound one that counts the lines that it runs.
PLAIN, COUNTING = "build", "counting"
C_PROGRAMS = ["tests/library", "tests/unit", "tests/lab"]
PYTEST_PROGRAMS = ["bin/lidpack", "bin/lidview", "python/lid/liblid-lab.so.1"]

PYTEST = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "--assert=plain"]
MEMORY_LIMIT_BYTES = 4 << 30
STALLED_S = 900


class Stalled(Exception):
    """A command waited for very long. That may be the machine's fault, so it shows nothing."""


def processor_seconds() -> float:
    """Of this process, and of the children that have ended."""
    return sum(os.times()[:4])


class Workshop:
    def __init__(self, folder: Path):
        self.folder = folder.resolve()
        self.tree = self.folder / "tree"
        self.log = self.folder / "last.log"

    def copy_project(self, build: Path) -> None:
        """The copies keep their dates, so make finds the build up to date."""
        shutil.rmtree(self.tree, ignore_errors=True)
        for name in COPIED:
            shutil.copytree(ROOT / name, self.tree / name)
        shutil.copy2(ROOT / "Makefile", self.tree)
        for name in ["bin", "fmu", "glad", "lib", "obj", "python", "samples", "tests"]:
            shutil.copytree(build / name, self.tree / PLAIN / name)
        # Linking is most of what a mutant costs to build, and debug data is most of that.
        objects = map(str, (self.tree / PLAIN).rglob("*.[oa]"))
        subprocess.run(["strip", "--strip-debug", "--preserve-dates", *objects], check=True)
        shutil.copytree(self.tree / PLAIN, self.tree / COUNTING)

    def make(self, build: str, programs: list[str], *settings: str) -> bool:
        """The FMU has a copy of the controller of its own, which is left sound."""
        keep_fmu = f"--old-file={build}/obj/fmu_binaries.o"
        goals = [f"{build}/{name}" for name in programs]
        return self.succeeds(["make", "-j1", f"BUILD={build}", keep_fmu, *settings, *goals], build)

    def environment(self, build: str) -> dict[str, str]:
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
        folders = ["tests/programs", "tests/mutation", f"{build}/python"]
        return inherited | {
            "LID_BUILD": build,
            "LID_LOCALES": f"{build}/tests/locales/",
            "PYTHONPATH": ":".join(str(self.tree / folder) for folder in folders),
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            # Like xdist's workers, the runs then share the sample lamps, which are slow to pack.
            "PYTEST_XDIST_WORKER": "mutation",
            "PYTEST_ADDOPTS": f"--basetemp={self.tree}/scratch",
            # Threads that spin while they wait would count as work.
            "OPENBLAS_NUM_THREADS": "1",
        }

    def succeeds(self, command: list[str], build: str, limit_s: int = STALLED_S) -> bool:
        """Each process is limited in processor time, which a busy machine does not use up."""

        def set_limits() -> None:
            resource.setrlimit(resource.RLIMIT_CPU, (limit_s, limit_s))
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT_BYTES, MEMORY_LIMIT_BYTES))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        with self.log.open("w") as log:
            process = subprocess.Popen(
                command, cwd=self.tree, env=self.environment(build), stdin=subprocess.DEVNULL,
                stdout=log, stderr=log, start_new_session=True, preexec_fn=set_limits,
            )
            try:
                return process.wait(STALLED_S) == 0
            except subprocess.TimeoutExpired as error:
                raise Stalled(" ".join(command)) from error
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
                process.wait()
