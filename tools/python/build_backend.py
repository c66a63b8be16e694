"""What pip calls to build the package (PEP 517). make builds it, and this packs it as a wheel.

`make wheel` runs this file: build_backend.py PACKAGE_FOLDER WHEEL_FOLDER
"""
import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PACKAGE_INIT = (ROOT / "tools/python/lid/__init__.py").read_text()
VERSION = re.findall(r'__version__ = "(.*)"', PACKAGE_INIT)[0]
RELEASE = f"{PROJECT['name']}-{VERSION}"
# ctypes suits any Python 3, but the libraries suit only the platform that they were built for.
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())


def metadata() -> bytes:
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"License: {PROJECT['license']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {name}" for name in PROJECT["dependencies"]),
    ]
    return "".join(line + "\n" for line in lines).encode()


def packed_bytes(path: Path) -> bytes:
    """A library loses its debugging information, which is most of its size."""
    if ".so" not in path.suffixes:
        return path.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        stripped = Path(folder, path.name)
        subprocess.run(["strip", "--strip-unneeded", "-o", stripped, path], check=True)
        return stripped.read_bytes()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return f"{name},sha256={digest.decode()},{len(content)}\n"


def write_wheel(package: Path, folder: Path) -> Path:
    members = {
        str(path.relative_to(package.parent)): packed_bytes(path)
        for path in sorted(package.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }
    info = f"{RELEASE}.dist-info"
    members[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    members[f"{info}/METADATA"] = metadata()
    members[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: lid\nRoot-Is-Purelib: false\nTag: {TAG}\n".encode()
    )
    record = "".join(record_line(name, content) for name, content in members.items())
    members[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = folder / f"{RELEASE}-{TAG}.whl"
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return wheel


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    if sys.platform != "linux" or not shutil.which("make"):
        sys.exit("lid's package holds a C library, which is built on Linux, with GNU make.")
    build = os.environ.get("BUILD", "build")
    # pip is not to install the system's packages, so here "deps" only names those that are missing.
    command = ["make", "deps", "python", f"BUILD={build}", "LID_INSTALL_NOTHING=1"]
    if subprocess.run(command, cwd=ROOT).returncode != 0:
        sys.exit(
            "lid's C library could not be built; the cause is above. On Debian, "
            '"make deps python" in a checkout of lid installs all that it needs.'
        )
    return write_wheel(ROOT / build / "python/lid", Path(wheel_directory)).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{RELEASE}.tar.gz"
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for path in tracked.split("\0")[:-1]:
            archive.add(ROOT / path, f"{RELEASE}/{path}")
        info = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        info.size = len(metadata())
        archive.addfile(info, io.BytesIO(metadata()))
    return name


if __name__ == "__main__":
    print(write_wheel(Path(sys.argv[1]), Path(sys.argv[2])))
