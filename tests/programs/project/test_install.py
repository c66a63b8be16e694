"""What `make install` puts in place, used as a simulator developer would."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import BUILD, INSTRUMENTED, NO_DISPLAY, ROOT, angles_of, closed_form_lux, probe

pytestmark = pytest.mark.skipif(INSTRUMENTED, reason="links programs of its own")
PLAIN = {key: value for key, value in NO_DISPLAY.items() if not key.startswith("MAKE")}


def shell(command, cwd=ROOT, **environment):
    result = subprocess.run(
        ["bash", "-ec", command],
        cwd=cwd,
        env={**PLAIN, **environment},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    shell(f"make install BUILD={os.path.relpath(BUILD, ROOT)} PREFIX={prefix}")
    settings = {
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
        "LD_LIBRARY_PATH": f"{prefix}/lib",
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
    }
    return lambda command: shell(command, cwd=prefix, **settings)


@pytest.mark.parametrize(
    "compiler, linking", [("cc", ""), ("c++ -x c++", ""), ("cc -static", "--static")]
)
def test_the_c_example_gives_the_closed_form(installed, lopsided_lamp, compiler, linking):
    flags = f"$(pkg-config --cflags --libs {linking} liblid) -lm"
    installed(f"{compiler} share/lid/samples/lux_at_point.c {flags} -o lux")
    assert float(installed(f"./lux {lopsided_lamp} 10 -10 -2.5")) == pytest.approx(
        closed_form_lux([10, -10, -2.5], [-1, 0, 0], [[0, 0, 0]]), rel=0.002
    )


CMAKE_PROJECT = """
cmake_minimum_required(VERSION 4.4)
project(user C)
find_package(lid 1.0 REQUIRED)
add_executable(lux ../share/lid/samples/lux_at_point.c)
target_link_libraries(lux lid::lid m)
"""


def cmake_version():
    return [int(number) for number in re.findall(r"\d+", shell("cmake --version || true"))[:2]]


@pytest.mark.skipif(cmake_version() < [4, 4], reason="needs CMake 4.4, which Debian lacks")
def test_cmake_finds_the_library(installed, lopsided_lamp):
    installed(f"mkdir -p user; echo '{CMAKE_PROJECT}' > user/CMakeLists.txt")
    installed("cmake -S user -B user -DCMAKE_PREFIX_PATH=$PWD; cmake --build user")
    assert float(installed(f"user/lux {lopsided_lamp} 10 -10 -2.5")) == pytest.approx(
        closed_form_lux([10, -10, -2.5], [-1, 0, 0], [[0, 0, 0]]), rel=0.002
    )


def test_the_gl_example_draws_the_beam_with_the_installed_shaders(installed, matrix_lamp):
    installed(
        "cc share/lid/samples/draw_beam.c $(pkg-config --cflags --libs liblid sdl2 gl) -o draw"
    )
    picture = np.array(
        installed(f"./draw {matrix_lamp} $(pkg-config --variable=glsldir liblid)").split()[4:],
        float,
    ).reshape(256, 512)
    pixels = [(x, y) for x in range(20, 512, 60) for y in range(100, 200, 9)]
    directions = [angles_of([512, 255.5 - x, 127.5 - y]) for x, y in pixels]
    assert [picture[y, x] for x, y in pixels] == pytest.approx(
        probe(matrix_lamp, directions), rel=0.01, abs=4
    )

    layered = ROOT / "tests/golden/v1-parts.lid"
    picture = np.array(
        installed(f"./draw {layered} $(pkg-config --variable=glsldir liblid)").split()[4:], float
    ).reshape(256, 512)
    directions = [angles_of([512, 255.5 - x, -0.5]) for x in range(235, 285)]
    assert picture[128, 235:285] == pytest.approx(probe(layered, directions), rel=0.01, abs=100)


def test_the_shared_library_needs_only_zstd_and_exports_only_its_header(installed):
    dynamic = installed("readelf -d lib/liblid.so")
    assert "[liblid.so.1]" in dynamic and sorted(re.findall(r"NEEDED.*\[(\w+)", dynamic)) == [
        "libc",
        "libm",
        "libzstd",
    ]
    names = installed("nm -D --defined-only -j lib/liblid.so").split()
    headers = installed(
        "cat include/lid.h include/lid_adb.h include/lid_colour.h include/lid_imager.h"
    )
    assert (
        len(names) > 8
        and [name for name in names if not (name.startswith("lid_") and f"{name}(" in headers)]
        == []
    )


def test_the_shared_library_exports_every_released_function(installed):
    released = re.findall(
        r"^PIN_FUNCTION\((\w+)",
        (ROOT / "tests/library/test_released_abi.c").read_text(),
        re.MULTILINE,
    )
    assert "lid_open" in released and set(released) <= set(
        installed("nm -D --defined-only -j lib/liblid.so.1").split()
    )


def test_the_shared_library_is_under_120_kb_stripped(installed):
    assert int(installed("strip -o stripped.so lib/liblid.so; stat -c %s stripped.so")) < 120_000


@pytest.mark.parametrize("listing", ["nm -D lib/liblid-{}.so", "nm -g lib/liblid-{}.a"])
@pytest.mark.parametrize("library", ["lab", "plot"])
def test_a_library_exports_its_header_and_nothing_else(installed, library, listing):
    header = installed(f"cat include/lid_{library}.h")
    declared = re.findall(r"^LID_API [^(]*?(lid_\w+)\(", header, re.MULTILINE)
    exported = installed(f"{listing.format(library)} --defined-only -j").split()
    assert declared and set(exported) == set(declared)


def test_lidpack_builds_from_the_installed_headers_and_shared_libraries(installed, tmp_path):
    for folder in ["tools/lidpack", "tools/common"]:
        shutil.copytree(ROOT / folder, tmp_path / folder)
    compiler = shell("make --eval='compiler: ; @echo $(CC)' compiler").strip()
    flags = "-std=c23 -D_XOPEN_SOURCE=700 -I. $(pkg-config --cflags --libs liblid-plot)"
    installed(f"cd {tmp_path}; {compiler} tools/*/*.c {flags} -o lidpack")
    command = f"check {ROOT}/samples/low_beam.csv --only B50L --rules r112-b-low --report"
    ours = installed(f"{tmp_path}/lidpack {command} {tmp_path}/shared.pdf")
    assert ours == installed(f"lidpack {command} {tmp_path}/static.pdf")
    assert (tmp_path / "shared.pdf").stat().st_size > 10_000


def test_liblid_lab_needs_no_cairo_and_no_sdl(installed):
    assert "[liblid-lab.so.1]" in installed("readelf -d lib/liblid-lab.so")
    needs = installed(
        "ldd lib/liblid-lab.so; nm -u lib/liblid-lab.a; pkg-config --static --libs liblid-lab"
    )
    assert "libzstd" in needs and re.findall("cairo|SDL", needs) == []


@pytest.mark.parametrize(
    "libraries",
    ["--libs liblid-lab", "--static --libs liblid-lab | sed s/-llid-lab/-l:liblid-lab.a/"],
)
def test_the_example_of_lid_lab_3_checks_a_lamp_as_lidpack_does(installed, tmp_path, libraries):
    (tmp_path / "example.c").write_text(
        re.search(r"```c\n(.*?)```", (ROOT / "man/lid-lab.3.md").read_text(), re.DOTALL)[1]
    )
    flags = f"$(pkg-config --cflags liblid-lab) $(pkg-config {libraries})"
    installed(f"cc -Wall -Werror {tmp_path}/example.c {flags} -o {tmp_path}/example")
    expected = installed(
        "cd share/lid/samples; lidpack check low_beam.csv --only B50L --rules r112-b-low"
    )
    assert installed(f"cd share/lid/samples; {tmp_path}/example") == expected + "\n"


def test_lid_lab_h_is_also_cpp(installed):
    source = "#include <lid_lab.h>\n#include <cstdio>\n"
    source += "int main() { std::puts(lid_lab_rule_set_name(0)); }"
    flags = "$(pkg-config --cflags --libs liblid-lab)"
    installed(f"echo '{source}' | c++ -Wall -Werror -x c++ - {flags} -o first")
    assert installed("./first").split() == installed("lidpack rules").split()[:1]


# Prints the middle of a bilinear patch, whether the types came along, and the loaded library.
PYTHON_SCRIPT = """
import lid, pathlib
print(lid.from_arrays([-1, 1], [-1, 1], [[100, 200], [300, 400]]).beam().candela(0, 0))
print(pathlib.Path(lid.__file__).with_name("py.typed").exists())
print(next(word for word in open("/proc/self/maps").read().split() if "liblid-lab" in word))
"""


def assert_python_runs_from(folder, python):
    cd, is_typed, library = shell(
        f"env -u LD_LIBRARY_PATH {python} -B -c '{PYTHON_SCRIPT}'", cwd="/", PYTHONPATH=""
    ).split()
    assert (cd, is_typed) == ("250.0", "True") and library.startswith(str(folder))


def test_the_installed_python_package_finds_its_library(installed):
    prefix, packages = installed("pwd -P; realpath lib/python3*/site-packages").split()
    assert_python_runs_from(prefix, f"PYTHONPATH={packages} {sys.executable}")


def test_the_wheel_carries_its_library(tmp_path):
    wheel = shell(f"make wheel BUILD={os.path.relpath(BUILD, ROOT)}").split()[-1]
    assert "-py3-none-linux_" in wheel
    shell(f"{sys.executable} -m pip install --no-index --no-deps --target {tmp_path} {wheel}")
    assert_python_runs_from(tmp_path, f"PYTHONPATH={tmp_path} {sys.executable}")


def pip_install_checkout(folder, **environment):
    """pip finds pyproject.toml, and make finds that all is built."""
    command = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-index",
        "--no-deps",
        "--target",
        folder,
        ROOT,
    ]
    settings = {**PLAIN, "BUILD": os.path.relpath(BUILD, ROOT), **environment}
    return subprocess.run(command, cwd="/", env=settings, capture_output=True, text=True)


def test_pip_installs_a_checkout_with_its_library(tmp_path):
    result = pip_install_checkout(tmp_path)
    assert result.returncode == 0, result.stderr
    assert_python_runs_from(tmp_path, f"PYTHONPATH={tmp_path} {sys.executable}")


def test_pip_stops_and_names_a_library_that_is_missing(tmp_path):
    result = pip_install_checkout(tmp_path, PKG_CONFIG_LIBDIR="/nonexistent")
    assert result.returncode != 0 and list(tmp_path.iterdir()) == []
    assert "hdf5, with its headers" in result.stderr and "sdl2" not in result.stderr


def test_without_apt_make_deps_names_just_the_missing_libraries(tmp_path):
    for program in Path("/usr/bin").iterdir():
        if not program.name.startswith(("apt", "dpkg")):
            (tmp_path / program.name).symlink_to(program)
    (tmp_path / "pkg-config").unlink()
    (tmp_path / "pkg-config").write_text('#!/bin/sh\n[ "$2" != cairo ] && [ "$2" != jansson ]\n')
    (tmp_path / "pkg-config").chmod(0o755)
    result = subprocess.run(
        ["make", "deps"],
        cwd=ROOT,
        env={**PLAIN, "PATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert result.returncode != 0
    assert re.findall(r"(\w+), with its header", result.stderr) == ["jansson", "cairo"]


@pytest.mark.parametrize(
    "goal, wanted, unwanted",
    [
        ("lib", "libzstd-dev", "libhdf5-dev"),
        ("python", "libhdf5-dev", "libsdl2-dev"),
        ("demo", "libsdl2-dev", "python3-pytest"),
        ("test", "python3-pytest", "blender"),
    ],
)
def test_make_deps_installs_only_what_its_goal_needs(goal, wanted, unwanted):
    recipe = shell(f"make --dry-run --old-file {goal} deps {goal}").split()
    assert wanted in recipe and unwanted not in recipe


@pytest.mark.parametrize(
    "version", ["-U__clang__ -U__clang_major__ -D__GNUC__=15", "-D__clang__ -D__clang_major__=21"]
)
def test_an_older_compiler_is_refused_before_anything_is_built(tmp_path, version):
    result = subprocess.run(
        ["make", f"BUILD={tmp_path}", f"CC=cc {version}"],
        cwd=ROOT,
        env=PLAIN,
        capture_output=True,
        text=True,
    )
    assert "lid needs GCC 16 or clang 22" in result.stderr and list(tmp_path.iterdir()) == []


def test_every_installed_header_is_c17(installed):
    headers = installed("ls include").split()
    assert "lid.h" in headers
    for header in headers:
        installed(
            f"echo '#include <{header}>' | "
            "cc -std=c17 -pedantic-errors -Iinclude -fsyntax-only -x c -"
        )


def test_the_linux_fmu_needs_no_glibc_after_2_17():
    """That of Red Hat 7. runtime/fmu/old_glibc.h takes any function that this finds."""
    symbols = shell(f"objdump --dynamic-syms {BUILD}/fmu/lid.so")
    needed = re.findall(r"GLIBC_2\.(\d+)\S*\s+(\w+)", symbols)
    assert "malloc" in [name for _, name in needed]
    assert [name for minor, name in needed if int(minor) > 17] == []


def test_the_programs_have_versions_manuals_and_completion(installed):
    assert (
        installed("lidpack --version; lidview --version").split()[1::2]
        == installed("pkg-config --modversion liblid").split() * 2
    )
    assert "lidpack - pack" in installed("cat share/man/man1/lidpack.1")
    complete = (
        ". share/bash-completion/completions/lidview; "
        "COMP_WORDS=(%s); COMP_CWORD=%d; _lid_complete %s; echo ${COMPREPLY[@]}"
    )
    assert installed(complete % ("lidpack pr", 1, "lidpack pr lidpack")) == "probe\n"
    assert (
        installed(complete % ("lidpack export --for un", 3, "lidpack un --for")) == "unity unreal\n"
    )
    assert installed(complete % ("lidview --scr", 1, "lidview --scr lidview")) == "--screenshot\n"
    assert installed(complete % ("lidview --bounce r", 2, "lidview r --bounce")) == "rsm\n"


def test_uninstall_takes_back_all_that_install_put_under_destdir(tmp_path):
    make = f"make BUILD={os.path.relpath(BUILD, ROOT)} PREFIX=/opt/lid DESTDIR={tmp_path} "
    shell(make + "install")
    assert "prefix=/opt/lid\n" in (tmp_path / "opt/lid/lib/pkgconfig/liblid.pc").read_text()
    shell(make + "uninstall")
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []


def test_liblid_builds_without_any_other_library(tmp_path):
    shell(f"make lib BUILD={tmp_path} CFLAGS=-O0 PYTHON=false", PKG_CONFIG_LIBDIR="/nonexistent")
    headers = " ".join(path.read_text() for path in tmp_path.rglob("*.d"))
    assert (tmp_path / "lib/liblid.a").exists() and all(
        word.startswith(
            (
                "runtime/base",
                "runtime/imager",
                "runtime/core",
                "runtime/control",
                str(tmp_path),
                "\\",
            )
        )
        for word in headers.split()
    )
