"""Real lab files, if `make test CORPUS=FOLDER` names some.

The folder's expected.tsv comes from another reader. Under a header line, each row has a file's
name, its peak in cd, its flux in lm, and probes written H,V=cd. A file with no figures must be
refused."""

import pytest
from support import CORPUS, lidpack, probe, report

pytestmark = pytest.mark.skipif(not CORPUS, reason="CORPUS names no folder")
ROWS = (
    [line.split("\t") for line in (CORPUS / "expected.tsv").read_text().splitlines()[1:]]
    if CORPUS
    else []
)


@pytest.mark.parametrize("row", [pytest.param(row, id=row[0]) for row in ROWS if len(row) == 4])
def test_a_real_file_agrees_with_another_reader(row):
    name, peak_cd, flux_lm, probes = row
    info = report("info", CORPUS / name)
    assert info["peak_cd"] == pytest.approx(float(peak_cd), rel=1e-3)
    assert info["flux_lm"] == pytest.approx(float(flux_lm), rel=1e-2)
    places, values = zip(*(pair.split("=") for pair in probes.split()))
    directions = [tuple(map(float, place.split(","))) for place in places]
    assert probe(CORPUS / name, directions) == pytest.approx(list(map(float, values)), rel=1e-3)


@pytest.mark.parametrize("name", [row[0] for row in ROWS if len(row) < 4])
def test_a_broken_real_file_is_refused(name):
    assert f"{CORPUS / name}:" in lidpack("info", CORPUS / name, status=2).stderr
