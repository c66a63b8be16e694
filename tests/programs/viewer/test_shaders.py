"""The shaders, against the reference compiler and the least that OpenGL 3.3 core promises."""

import functools
import itertools
import re
import subprocess

import pytest
from gl_limits import faults_of_program
from glsl import Shader, covering_subsets
from support import ROOT, SANITIZED

pytestmark = pytest.mark.skipif(SANITIZED, reason="runs none of our programs")

PATHS = sorted((ROOT / "shaders").glob("*/*"))
FILES = {path.name: path.read_text() for path in PATHS}
STAGES = sorted(name for name in FILES if not name.endswith(".glsl"))


def find_programs():
    """The pairs of files that the C code names side by side.

    A file that is named alone gets its partner from a variable, so it is paired with all such.
    """
    folders = ROOT / "runtime/render", ROOT / "tools/lidview"
    code = "".join(path.read_text() for folder in folders for path in folder.rglob("*.[ch]"))
    pair = re.compile(r'"(\w+\.vert)",\s*"(\w+\.frag)"')
    rest = pair.sub("", code)
    lone = [re.findall(rf'"(\w+\.{stage})"', rest) for stage in ("vert", "frag")]
    assert all(lone) or not any(lone), f"cannot tell the partners of {lone}"
    return sorted({*pair.findall(code), *itertools.product(*lone)})


PROGRAMS = find_programs()


@functools.cache
def shader(name):
    return Shader(name, FILES)


def expanded(name):
    return re.sub(r'#include "(.*)"', lambda match: expanded(match[1]), FILES[name])


def write_variant(folder, name, switches):
    """As the renderer gives it to the driver."""
    version, text = expanded(name).split("\n", 1)
    path = folder / "-".join([*sorted(switches), name])
    path.write_text("\n".join([version, *(f"#define {word}" for word in switches), text]))
    return path


def run_reference_compiler(*arguments):
    result = subprocess.run(["glslangValidator", *arguments], capture_output=True, text=True)
    complaints = re.findall(r"(?:.*\n)?(?:ERROR|WARNING).*", result.stdout)
    assert (result.returncode, complaints) == (0, [])


def test_every_shader_is_part_of_a_program_that_is_tested():
    assert sorted(set(itertools.chain(*PROGRAMS))) == STAGES


@pytest.mark.parametrize("vertex, fragment", PROGRAMS)
def test_every_variant_of_a_program_keeps_to_the_minimum_limits(vertex, fragment):
    assert faults_of_program(shader(vertex), shader(fragment)) == {}


def test_the_shaders_compile_with_any_three_switches_set_in_every_way(tmp_path):
    """Every combination would take the compiler an hour."""
    paths = []
    for name in STAGES:
        by_text = {shader(name).text(on): on for on in covering_subsets(shader(name).switches)}
        paths += [write_variant(tmp_path, name, switches) for switches in by_text.values()]
    run_reference_compiler(*paths)


@pytest.mark.parametrize("vertex, fragment", PROGRAMS)
def test_a_program_links_with_all_its_switches_on(vertex, fragment, tmp_path):
    switches = shader(vertex).switches | shader(fragment).switches
    paths = [write_variant(tmp_path, name, switches) for name in (vertex, fragment)]
    run_reference_compiler("-l", *paths)


def faults_of(vertex, fragment):
    """Of a program that declares these only if ONE is on and OTHER is off."""
    body = "#if defined(ONE)\n#ifdef OTHER\n#else\n{}\n#endif\n#endif\nvoid main() {{ }}"
    files = {"a.vert": body.format(vertex), "a.frag": body.format(fragment)}
    faults = faults_of_program(Shader("a.vert", files), Shader("a.frag", files))
    assert all(switches == ["ONE"] for switches in faults.values())
    return list(faults)


CLIP = "void clip() { gl_ClipDistance[%s] = 0.0; }"
SAMPLERS = "struct Two { sampler2D a, b; }; uniform Two two[7]; uniform usampler2D more[N];"


@pytest.mark.parametrize(
    "vertex, fragment, most, fault",
    [
        ("out float a[N];", "", 15, "16 varying vectors, of 15"),
        ("flat out mat4x3 a, b; out vec2 c[N];", "", 7, "16 varying vectors, of 15"),
        ("out vec4 a[N];" + CLIP % 0, "", 14, "17 vertex output vectors, of 16"),
        (CLIP % "N", "", 7, "9 clip distances, of 8"),
        ("layout(location = N) in mat2 a;", "", 14, "17 vertex attributes, of 16"),
        ("uniform mat4 a[N];", "", 64, "260 vertex uniform vectors, of 256"),
        ("", "const int M = N; uniform float a[M];", 256, "257 fragment uniform vectors, of 256"),
        (SAMPLERS, "", 2, "17 vertex samplers, of 16"),
        ("", SAMPLERS, 2, "17 fragment samplers, of 16"),
        ("", "layout(location = N) out vec4 a;", 7, "9 draw buffers, of 8"),
    ],
)
def test_a_limit_may_be_reached_but_not_passed(vertex, fragment, most, fault):
    def faults_with(number):
        return faults_of(vertex.replace("N", str(number)), fragment.replace("N", str(number)))

    assert faults_with(most) == []
    assert fault in faults_with(most + 1)


@pytest.mark.parametrize(
    "vertex, fragment, fault",
    [
        ("struct S { vec3 x; }; out S a;", "", "a is a struct or a block between the stages"),
        ("out Block { vec3 x; } a;", "", "a is a struct or a block between the stages"),
        ("", "in vec3 a;", "no vertex output matches a"),
        ("out vec4 a;", "in vec3 a;", "no vertex output matches a"),
        ("flat out vec3 a;", "in vec3 a;", "no vertex output matches a"),
        ("out vec3 a[2];", "in vec3 a[3];", "no vertex output matches a"),
        ("uniform vec2 a;", "uniform vec3 a;", "the stages disagree on the uniform a"),
    ],
)
def test_stages_that_do_not_fit_each_other_are_found(vertex, fragment, fault):
    assert faults_of(vertex, fragment) == [fault]


def test_no_two_shaders_share_a_name_since_they_are_included_without_their_folder():
    assert len(FILES) == len(PATHS) > 0


def test_shaders_are_ascii_as_glsl_330_asks():
    assert [path.name for path in PATHS if not path.read_bytes().isascii()] == []
