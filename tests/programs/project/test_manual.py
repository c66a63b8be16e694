"""The README and the manual: their examples run, their links lead somewhere, and no option is left
out.

A page's ```sh blocks run in order under `bash -e`, in one scratch folder that holds samples/,
matrix/, run/, matrix.lid, pixel.lid and imager.lid. What cannot run there stands in a ```text
block."""

import re
import shutil
import subprocess

import pytest
from support import BUILD, INSTRUMENTED, NO_DISPLAY, ROOT, SANITIZED, lidpack, lidview, probe

pytestmark = pytest.mark.skipif(SANITIZED, reason="the other tests take the same paths")

MAN_PAGES = sorted(ROOT.glob("man/*.[1-8].md"))
PAGES = [ROOT / "README.md", ROOT / "man/README.md", *MAN_PAGES]
COMMANDS = re.findall(r"^  (\w+) ", lidpack("--help").stdout, re.MULTILINE)

# A window becomes one frame, and a picture is small unless its pixels are asked for.
WRAPPER = """
lidview() {
    local more=()
    [[ " $* " =~ \\ --(frames|screenshot|pick|stats)[\\ =] ]] || more+=(--frames 1)
    [[ " $* " =~ \\ --pick[\\ =] ]] || more+=(--size 240x136)
    command lidview "$@" "${more[@]}"
}
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def page_name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=page_name)
def test_the_examples_run(page, tmp_path, matrix_lamp, pixel_lamp, imager_lamp):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    if re.search(r"matrix(?!\.lid)", "".join(blocks(page, "sh"))):
        shutil.copytree(matrix_lamp.with_suffix(""), tmp_path / "matrix")
    shutil.copy(matrix_lamp, tmp_path)
    shutil.copy(pixel_lamp, tmp_path)
    shutil.copy(imager_lamp, tmp_path)
    if "batch run " in page.read_text():
        subprocess.run([BUILD / "samples/generate-lamp", "run", tmp_path / "run"], check=True)
    environment = {**NO_DISPLAY, "PATH": f"{BUILD / 'bin'}:{NO_DISPLAY['PATH']}"}
    for block in blocks(page, "sh"):
        command = ["bash", "-e", "-o", "pipefail", "-c", WRAPPER + block]
        result = subprocess.run(
            command, cwd=tmp_path, env=environment, stdin=subprocess.DEVNULL, capture_output=True,
            text=True, timeout=300,
        )
        assert result.returncode == 0, f"{block}\n{result.stdout}\n{result.stderr}"
    shutil.rmtree(tmp_path / "matrix", ignore_errors=True)


@pytest.mark.skipif(INSTRUMENTED, reason="links a program of its own")
def test_the_c_example_prints_the_measured_candela(tmp_path, matrix_lamp):
    (tmp_path / "example.c").write_text(blocks(ROOT / "man/lid.3.md", "c")[0])
    compile_it = [
        "cc", "-Wall", "-Werror", "example.c", "-I", ROOT / "runtime/core", BUILD / "lib/liblid.a",
        "-lzstd",
    ]
    subprocess.run(compile_it, cwd=tmp_path, check=True)
    printed = subprocess.check_output(tmp_path / "a.out", cwd=matrix_lamp.parent, text=True)
    assert float(printed.split()[0]) == pytest.approx(
        probe(matrix_lamp, [(1.15, -0.57)])[0], rel=0.011
    )


def test_lid_3_declares_what_the_header_does():
    declared = re.findall(
        r"^LID_API (.*?;)", (ROOT / "runtime/core/lid.h").read_text(), re.MULTILINE
    )
    page = (ROOT / "man/lid.3.md").read_text()
    assert declared and [line for line in declared if line not in page] == []


@pytest.mark.parametrize("command", [*COMMANDS, "lidview"])
def test_every_option_is_in_the_manual(command):
    help_text = (
        lidview("--help-all") if command == "lidview" else lidpack(command, "--help-all")
    ).stdout
    manual = "".join(page.read_text() for page in MAN_PAGES)

    def options(text):
        return set(re.findall(r"--[a-z][a-z0-9-]*", text))

    assert options(help_text) - options(manual) == set()
    assert command == "lidview" or f"lidpack {command} " in manual


def test_the_manual_keeps_within_34000_words():
    assert sum(len(page.read_text().split()) for page in ROOT.glob("man/*.md")) <= 34_000


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", MAN_PAGES, ids=page_name)
def test_a_page_starts_as_make_man_expects_and_the_index_lists_it(page):
    name, section = page.stem.rsplit(".", 1)
    assert page.read_text().startswith(f"# {name}({section})\n\n## NAME\n")
    assert f"({page.name})" in (ROOT / "man/README.md").read_text()
