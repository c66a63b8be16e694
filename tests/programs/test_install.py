"""What `make install` puts in place, used as a simulator developer would."""
import io
import subprocess

import numpy as np
import pytest
from support import *

pytestmark = pytest.mark.skipif(INSTRUMENTED, reason="links programs of its own")
PLAIN = {key: value for key, value in NO_DISPLAY.items() if not key.startswith("MAKE")}


def shell(command, cwd=ROOT, **environment):
    result = subprocess.run(["bash", "-ec", command], cwd=cwd, env={**PLAIN, **environment}, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    shell(f"make install BUILD={os.path.relpath(BUILD, ROOT)} PREFIX={prefix}")
    settings = {"PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig", "LD_LIBRARY_PATH": f"{prefix}/lib", "PATH": f"{prefix}/bin:{os.environ['PATH']}"}
    return lambda command: shell(command, cwd=prefix, **settings)


@pytest.mark.parametrize("compiler, linking", [("cc", ""), ("c++ -x c++", ""), ("cc -static", "--static")])
def test_the_c_example_gives_the_closed_form(installed, lopsided_lamp, compiler, linking):
    installed(f"{compiler} share/lid/samples/lux_at_point.c $(pkg-config --cflags --libs {linking} liblid) -lm -o lux")
    assert float(installed(f"./lux {lopsided_lamp} 10 -10 -2.5")) == pytest.approx(closed_form_lux([10, -10, -2.5], [-1, 0, 0], [[0, 0, 0]]), rel=0.002)


def test_the_gl_example_draws_the_beam_with_the_installed_shaders(installed, matrix_lamp):
    installed("cc share/lid/samples/draw_beam.c $(pkg-config --cflags --libs liblid sdl2 gl) -o draw")
    picture = np.array(installed(f"./draw {matrix_lamp} $(pkg-config --variable=glsldir liblid)").split()[4:], float).reshape(256, 512)
    pixels = [(x, y) for x in range(20, 512, 60) for y in range(100, 200, 9)]
    directions = [angles_of([512, 255.5 - x, 127.5 - y]) for x, y in pixels]
    assert [picture[y, x] for x, y in pixels] == pytest.approx(probe(matrix_lamp, directions), rel=0.01, abs=4)


def test_the_shared_library_needs_only_zstd_and_exports_only_its_header(installed):
    dynamic = installed("readelf -d lib/liblid.so")
    assert "[liblid.so.1]" in dynamic and dynamic.count("NEEDED") == 2 and "libzstd" in dynamic
    names = installed("nm -D --defined-only -j lib/liblid.so").split()
    assert len(names) > 8 and all(name.startswith("lid_") and f"{name}(" in (ROOT / "runtime/core/lid.h").read_text() for name in names)


def test_the_programs_have_versions_manuals_and_completion(installed):
    assert installed("lidpack --version; lidview --version").split()[1::2] == installed("pkg-config --modversion liblid").split() * 2
    assert "lidpack - pack" in installed("cat share/man/man1/lidpack.1")
    complete = ". share/bash-completion/completions/lidview; COMP_WORDS=(%s); COMP_CWORD=%d; _lid_complete %s; echo ${COMPREPLY[@]}"
    assert installed(complete % ("lidpack pr", 1, "lidpack pr lidpack")) == "probe\n"
    assert installed(complete % ("lidpack export --for un", 3, "lidpack un --for")) == "unity unreal\n"
    assert installed(complete % ("lidview --scr", 1, "lidview --scr lidview")) == "--screenshot\n"


def test_uninstall_takes_back_all_that_install_put_under_destdir(tmp_path):
    make = f"make BUILD={os.path.relpath(BUILD, ROOT)} PREFIX=/opt/lid DESTDIR={tmp_path} "
    shell(make + "install")
    assert "prefix=/opt/lid\n" in (tmp_path / "opt/lid/lib/pkgconfig/liblid.pc").read_text()
    shell(make + "uninstall")
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []


def test_liblid_builds_without_any_other_library(tmp_path):
    shell(f"make lib BUILD={tmp_path} CFLAGS=-O0 PYTHON=false", PKG_CONFIG_LIBDIR="/nonexistent")
    headers = " ".join(path.read_text() for path in tmp_path.rglob("*.d"))
    assert (tmp_path / "lib/liblid.a").exists() and all(word.startswith(("runtime/core", str(tmp_path), "\\")) for word in headers.split())
