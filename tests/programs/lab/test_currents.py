"""Weights in A and mA, and a measured dimming curve."""

import numpy as np
import pytest
from loop import ONLY_LUX, STANDING_AT_250_M, drive, lamp_of, recorded, spot_at
from support import lidpack, probe

# The Luminus SFT-40's datasheet.
CURVE = "current [A],flux [lm]\n0.7,323\n1.5,634\n2,812\n3,1129\n"


@pytest.fixture
def lamp(tmp_path):
    """1000 cd at 2 A, and 100 cd at 700 mA."""
    (tmp_path / "lamp").mkdir()
    for name, note, cd in [("big", "Current: 2 A", 1000), ("small", "Nennstrom [mA],700", 100)]:
        (tmp_path / f"lamp/{name}.csv").write_text(
            f"{note}\nV\\H,-9,0,9\n-9,{cd},{cd},{cd}\n9,{cd},{cd},{cd}\n"
        )
    return tmp_path / "lamp"


def written(folder, text, name="w.csv"):
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize(
    "text",
    [
        "source,weight\nbig,500 mA\nsmall,0.35A\n",
        "source,current [mA]\nbig,500\nsmall,350\n",
        "source,current_A\nbig,0.5\nsmall,0.35\n",
        "Name;Strom\n;mA\nbig;500\nsmall;350\n",
        "source;I [A]\nbig;0,5\nsmall;50%\n",
        "big,500 mA\nsmall,350 mA\n",
    ],
)
def test_a_current_is_a_share_of_the_full_current_that_the_container_keeps(lamp, tmp_path, text):
    lidpack("pack", lamp, "-o", tmp_path / "lamp.lid")
    assert probe(
        tmp_path / "lamp.lid", [(0, 0)], "--weights", written(tmp_path, text)
    ) == pytest.approx([250 + 50])


def test_the_modes_table_may_state_the_full_currents(lamp, tmp_path):
    written(
        lamp,
        "source,low [mA],full current [mA],high\nbig,100,1000,1\nsmall,100,200,200 mA\n",
        "modes.csv",
    )
    lidpack("pack", lamp, "-o", tmp_path / "lamp.lid")

    def beam(*options):
        return probe(tmp_path / "lamp.lid", [(0, 0)], *options)[0]

    assert [beam("--mode", "low"), beam("--mode", "high")] == pytest.approx([100 + 50, 1100])
    assert beam("--weights", written(tmp_path, "source,w\nbig,0.5 A\nsmall,0\n")) == pytest.approx(
        500
    )


@pytest.mark.parametrize(
    "text",
    [
        "time,small [mA],big [A]\n0,350,0.5\n",
        "time,big,small\ns,mA,mA\n0,500,350\n",
        "time,big,small\n0,500 mA,0.35 A\n",
    ],
)
def test_a_timeline_may_be_in_currents(lamp, tmp_path, text):
    drive(tmp_path, lamp, "--play", written(tmp_path, text), "--record", tmp_path / "r.csv")
    assert recorded(tmp_path / "r.csv")[1][0] == pytest.approx([0.25, 0.5])


@pytest.mark.parametrize(
    "text, cause",
    [
        (
            "source,w\nbig,1\nsmall,800 mA\n",
            'w.csv:3: "800 mA" in column 2 is out of range: "small" takes 0 to 700 mA',
        ),
        ("source;w [mA]\nbig;1.000\nsmall;0\n", "w.csv:2: "),
        ("source,w\nbig,2 V\nsmall,0\n", "w.csv:2: "),
    ],
)
def test_a_current_that_is_unclear_or_too_high_is_refused(lamp, tmp_path, text, cause):
    assert cause in lidpack("info", lamp, "--weights", written(tmp_path, text), status=2).stderr


def test_a_current_needs_a_full_current(flood, tmp_path):
    assert (
        '"flood" states no full current'
        in lidpack(
            "info", flood, "--weights", written(tmp_path, "source,w [A]\nflood,0.5\n"), status=2
        ).stderr
    )


@pytest.mark.parametrize(
    "curve", [CURVE, "Luminus\nFlux;Current\nlm;mA\n0;0\n323;700\n634;1500\n812;2000\n1129;3000\n"]
)
def test_each_source_follows_the_measured_curve_up_to_its_own_full_current(lamp, tmp_path, curve):
    options = (
        "--weights", written(tmp_path, "source,w\nbig,1.1 A\nsmall,350 mA\n"),
        "--dimming", written(tmp_path, curve, "curve.csv"),
    )
    expected_cd = 1000 * (323 + 634) / 2 / 812 + 100 * 0.5
    assert probe(lamp, [(0, 0)], *options) == pytest.approx([expected_cd], rel=1e-5)
    (row,) = drive(tmp_path, lamp, *STANDING_AT_250_M, *options)
    assert row["glare_lx"] == pytest.approx(2 * expected_cd / row["distance_m"] ** 2, rel=0.01)


def test_the_controller_inverts_the_curve(tmp_path):
    """With no full current stated, a weight of 1 is the table's highest."""
    hazy = lamp_of(tmp_path, spot_at(20, stray_cd=18000))
    options = ("--adb", *ONLY_LUX, *STANDING_AT_250_M, "--record", tmp_path / "r.csv")
    drive(tmp_path, hazy, *options)
    flux = recorded(tmp_path / "r.csv")[1][0, 0]
    drive(tmp_path, hazy, *options, "--dimming", written(tmp_path, CURVE))
    assert 0.3 < flux < 0.6
    assert recorded(tmp_path / "r.csv")[1][0, 0] == pytest.approx(
        np.interp(1129 * flux, [323, 634, 812], [0.7, 1.5, 2]) / 3, rel=1e-4
    )


@pytest.mark.parametrize(
    "curve, cause",
    [
        ("current,flux\n700,323\n", ":2: give the currents' unit"),
        ("I [A],lm\n1,300\n2,290\n", ":3: both current and flux must rise"),
        ("I [A],lm\n1,300\n", ':2: the table ends below the full current of "big"'),
        ("hello\n", ":1: no rows"),
        ("I [A],lm\n1,n/a\n2,500\n", ":2: expected"),
        ("I [A],lm\n1,300\n2,x\n", ":3: expected"),
    ],
)
def test_a_bad_curve_is_refused(lamp, tmp_path, curve, cause):
    assert (
        "w.csv" + cause
        in lidpack("info", lamp, "--dimming", written(tmp_path, curve), status=2).stderr
    )
