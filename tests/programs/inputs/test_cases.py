"""A folder of awkward lab files, if the environment variable LID_CASES names one.

Under a header line, each row of its cases.tsv has a file's name, a direction, the right candela,
and words with bars between. A refusal or a warning that holds one of the words will do in place of
the candela."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from support import BUILD

CASES = Path(os.environ["LID_CASES"]) if os.environ.get("LID_CASES") else None
pytestmark = pytest.mark.skipif(not CASES, reason="LID_CASES names no folder")
LINES = (CASES / "cases.tsv").read_text().splitlines()[1:] if CASES else []
ROWS = [(line.split("\t") + ["", ""])[:4] for line in LINES if line.strip()]


@pytest.mark.parametrize("name, at, cd, words", [pytest.param(*row, id=row[0]) for row in ROWS])
def test_a_case_gives_the_right_candela_or_says_why_not(name, at, cd, words):
    command = [BUILD / "bin/lidpack", "probe", CASES / name, "--at", at]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    said = result.stderr.replace(str(CASES / name), "")
    assert result.returncode in (0, 2), said
    is_right = (
        cd and result.returncode == 0 and float(result.stdout) == pytest.approx(float(cd), rel=1e-5)
    )
    assert is_right or (words and re.search(words, said, re.IGNORECASE)), result.stdout + said
