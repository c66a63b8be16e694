"""No function of the public header goes untested."""
import re

from support import ROOT

COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.DOTALL)


def functions_named_in(path):
    return set(re.findall(r"\b(lid_\w+)\(", COMMENT_OR_STRING.sub("", path.read_text())))


def test_every_public_function_is_called_by_a_test():
    (header,) = ROOT.glob("runtime/**/lid.h")
    public = functions_named_in(header)
    called = set().union(*map(functions_named_in, ROOT.glob("tests/**/test_*.c")))
    assert "lid_open" in public and public - called == set()
