"""What the compiler does not check of the shaders."""

import itertools
import re
import subprocess

import pytest
from support import ROOT, SANITIZED

pytestmark = pytest.mark.skipif(SANITIZED, reason="runs none of our programs")

PATHS = sorted((ROOT / "shaders").glob("*/*"))
SHADERS = {path.name: path for path in PATHS}
SWITCH = re.compile(r"^#\s*(?:ifdef|ifndef|if|elif)\b(.*)", re.M)


def expanded(name):
    return re.sub(r'#include "(.*)"', lambda match: expanded(match[1]), SHADERS[name].read_text())


def variants(name):
    """The shader with none of its switches on, with each alone, and with all."""
    version, text = expanded(name).split("\n", 1)
    words = set(re.findall(r"[A-Z][A-Z0-9_]{2,}", " ".join(SWITCH.findall(text))))
    switches = sorted(
        word for word in words if not word.endswith("_GLSL") and word != "VERTEX_STAGE"
    )
    for chosen in {(), tuple(switches), *itertools.combinations(switches, 1)}:
        defines = [*chosen, "VERTEX_STAGE"] if name.endswith(".vert") else chosen
        yield "\n".join([version, *(f"#define {word}" for word in defines), text])


@pytest.mark.parametrize("name", sorted(path.name for path in PATHS if path.suffix != ".glsl"))
def test_every_variant_of_a_shader_passes_the_reference_compiler(name, tmp_path):
    paths = []
    for number, text in enumerate(variants(name)):
        paths.append(tmp_path / f"{number}-{name}")
        paths[-1].write_text(text)
    result = subprocess.run(["glslangValidator", *paths], capture_output=True, text=True)
    assert result.returncode == 0 and "WARNING" not in result.stdout, result.stdout


def test_no_two_shaders_share_a_name_since_they_are_included_without_their_folder():
    assert len(SHADERS) == len(PATHS) > 0


def test_shaders_are_ascii_as_glsl_330_asks():
    assert [path.name for path in PATHS if not path.read_bytes().isascii()] == []
