"""The rules of IES LM-63 and EULUMDAT, on synthetic files."""

import random

import numpy as np
import pytest
from reading import (
    H, V, expect_refusal, expect_slope, matrix_text, metadata_of, saved, slope, warnings_of,
)
from support import probe, report

TYPE_C, TYPE_B, TYPE_A = 1, 2, 3
GAMMAS = [0, 40, 90, 125, 180]
CIRCLE = list(range(0, 360, 30))


def ies_text(
    kind,
    hs,
    vs,
    shape,
    head="IESNA:LM-63-2002\n",
    tilt="NONE",
    lumens=-1,
    factors=(1, 1, 1),
    gap=" ",
):
    multiplier, ballast, twelfth = factors
    rows = [
        [2, lumens, multiplier, len(vs), len(hs), kind, 2, -0.1, 0, 0],
        [ballast, twelfth, 20],
        vs,
        hs,
    ]
    rows += [[shape(h, v) for v in vs] for h in hs]
    return f"{head}TILT={tilt}\n" + "".join(
        gap.join(f"{number:.10g}" for number in row) + "\n" for row in rows
    )


def ldt_text(
    symmetry, cs, stored, shape, gammas=GAMMAS, sets=((1, 1000),), conversion=1, company="Synthetic"
):
    fields = [
        company, 1, symmetry, len(cs), 0, len(gammas), 0, "", "Lamp", "", "", "", *[0] * 9, 50, 80,
        conversion, 0, len(sets),
    ]
    for count, flux_lm in sets:
        fields += [count, "LED", flux_lm, "", "", 20]
    fields += [0.5] * 10 + cs + gammas + [shape(c, gamma) for c in stored for gamma in gammas]
    return "".join(f"{field}\r\n" for field in fields)


def level(c, gamma):
    return (180 - c) % 360 - 180, gamma - 90


def tilted(c, gamma):
    return 100 + c + 2 * gamma


@pytest.mark.parametrize(
    "head, twelfth_counts",
    [
        ("", True),
        ("A label of 1986\n", True),
        ("IESNA:LM-63-1986\n", True),
        ("IESNA91\n", True),
        ("IESNA:LM-63-1991\n", True),
        ("IESNA95\n", False),
        ("IESNA:LM-63-95\n", False),
        ("IESNA:LM-63-1995\n", False),
        ("IESNA: LM-63-2002\n", False),
        ("IESNA:LM-63-2002 report 4917\n", False),
        ("IES:LM-63-2019\n", False),
    ],
)
def test_ies_factors_multiply_by_edition_and_lumens_never_do(tmp_path, head, twelfth_counts):
    text = ies_text(TYPE_A, H, V, slope, head=head, lumens=5000, factors=(3, 0.5, 1.1))
    expect_slope(saved(tmp_path, text, "a.ies"), factor=1.65 if twelfth_counts else 1.5)


@pytest.mark.parametrize(
    "gap, ending", [("\t", "END\n"), (",", "\x1a"), (", ", ""), ("\r\n", "END\r\n\x1a")]
)
def test_ies_numbers_are_one_stream(tmp_path, gap, ending):
    path = saved(tmp_path, ies_text(TYPE_A, H, V, slope, gap=gap) + ending, "a.ies")
    expect_slope(path)
    assert warnings_of(path) == ""


def test_a_tilt_table_does_not_change_the_beam(tmp_path):
    expect_slope(
        saved(
            tmp_path,
            ies_text(TYPE_A, H, V, slope, tilt="INCLUDE\n1\n3\n0 45 90\n0.5 0.6 0.7"),
            "a.ies",
        )
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_header_text_is_kept_in_utf_8(tmp_path, encoding):
    ies = ies_text(
        TYPE_A, H, V, slope, head="IESNA91\n[MANUFAC] Müller\n[MORE] & Söhne\n[_OWN] 25 °C\n"
    )
    assert metadata_of(saved(tmp_path, ies.encode(encoding), "a.ies")) == [
        ("edition", "IESNA91"),
        ("MANUFAC", "Müller & Söhne"),
        ("_OWN", "25 °C"),
    ]
    ldt = ldt_text(1, [0], [0], tilted, company="Müller")
    assert metadata_of(saved(tmp_path, ldt.encode(encoding), "a.ldt"))[:2] == [
        ("company", "Müller"),
        ("luminaire", "Lamp"),
    ]


def test_the_format_is_told_by_content(tmp_path):
    expect_slope(saved(tmp_path, ies_text(TYPE_A, H, V, slope), "a.csv"))
    expect_slope(saved(tmp_path, "Tilt = 2\n" + matrix_text(), "a.ies"))
    assert probe(saved(tmp_path, ldt_text(1, [0], [0], tilted), "b.ies"), [(0, 0)]) == [280]


def test_type_b_has_its_polar_axis_horizontal(tmp_path):
    path = saved(
        tmp_path,
        ies_text(TYPE_B, [-10, 60], [-15, 20], lambda h, v: 3000 + 9 * h + 100 * v),
        "b.ies",
    )
    expected = [3000 + 9 * 29.4987 + 1150.84, 3000 + 9 * 44.1360 - 1400.19]
    assert probe(path, [(30, 10), (45, -10)]) == pytest.approx(expected, abs=0.01)


def test_type_c_stands_level_or_aims_its_nadir_forward(tmp_path):
    path = saved(tmp_path, ies_text(TYPE_C, CIRCLE, GAMMAS, tilted), "c.ies")
    assert probe(path, [(-45, 10), (45, -10)]) == pytest.approx([tilted(45, 100), tilted(315, 80)])
    expected = [tilted(289.4254, 31.4749), tilted(255.9981, 45.8640), tilted(80.5589, 3.4770)]
    assert probe(path, [(30, 10), (45, -10), (-3.43, 0.57)], "--c-axis", "nadir") == pytest.approx(
        expected, abs=1e-3
    )


@pytest.mark.parametrize("cs", [CIRCLE, CIRCLE + [360]])
def test_the_circle_closes_with_or_without_c360(tmp_path, cs):
    path = saved(tmp_path, ies_text(TYPE_C, cs, GAMMAS, lambda c, gamma: 100 + c % 360), "c.ies")
    assert probe(path, [level(345, 90)]) == pytest.approx([(430 + 100) / 2])


@pytest.mark.parametrize("kind", [TYPE_A, TYPE_B])
def test_only_h_from_0_to_90_is_mirrored(tmp_path, kind):
    half = saved(tmp_path, ies_text(kind, [0, 20, 90], V, slope), "half.ies")
    assert probe(half, [(-35, 0), (35, 0)]) == pytest.approx([slope(35, 0)] * 2)
    window = saved(tmp_path, ies_text(kind, [0, 20, 60], V, slope), "window.ies")
    assert probe(window, [(-35, 0), (35, 0)]) == pytest.approx([0, slope(35, 0)])
    assert "not mirrored" in warnings_of(window)


@pytest.mark.parametrize("cs", [[-90, 0, 90], [0, 30, 60]])
def test_any_other_window_of_planes_is_taken_as_it_is(tmp_path, cs):
    path = saved(tmp_path, ies_text(TYPE_C, cs, GAMMAS, tilted), "c.ies")
    assert probe(path, [level(45, 90), level(135, 90)]) == pytest.approx([tilted(45, 90), 0])
    assert "the rest is taken as dark" in warnings_of(path)


# The plane that stands for C; the planes that IES stores; Isym, and the planes that LDT stores.
SYMMETRIES = {
    "rotational": (lambda c: 0, [0], 1, [0]),
    "c0_c180": (lambda c: min(c, 360 - c), CIRCLE[:7], 2, CIRCLE[:7]),
    "c90_c270": (lambda c: min(c, (180 - c) % 360), CIRCLE[3:10], 3, CIRCLE[9:] + CIRCLE[:4]),
    "quadrant": (lambda c: min(c % 180, -c % 180), CIRCLE[:4], 4, CIRCLE[:4]),
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", SYMMETRIES)
def test_a_symmetry_reads_like_its_expanded_twin(tmp_path, name, seed):
    stands_for, ies_planes, symmetry, ldt_planes = SYMMETRIES[name]
    dice = random.Random(seed)
    values = {(c, gamma): dice.randrange(1, 9999) for c in CIRCLE for gamma in GAMMAS}

    def shape(c, gamma):
        return values[stands_for(c), gamma]

    between = [(dice.uniform(-180, 180), dice.uniform(-90, 90)) for _ in range(40)]
    twin = probe(saved(tmp_path, ies_text(TYPE_C, CIRCLE, GAMMAS, shape), "twin.ies"), between)
    expected = [shape(*node) for node in values] + list(twin)
    for text in (
        ies_text(TYPE_C, ies_planes, GAMMAS, shape),
        ldt_text(symmetry, CIRCLE, ldt_planes, shape),
        ldt_text(0, CIRCLE, CIRCLE, shape),
    ):
        assert probe(
            saved(tmp_path, text, "lamp"), [level(*node) for node in values] + between
        ) == pytest.approx(expected, rel=1e-5)


def test_isym_3_runs_from_c270_through_c0_to_c90(tmp_path):
    text = ldt_text(3, list(range(0, 360, 45)), [100, 200, 300, 400, 500], lambda row, gamma: row)
    assert probe(
        saved(tmp_path, text, "a.ldt"), [level(c, 90) for c in (0, 45, 90, 180, 270)]
    ).tolist() == [300, 400, 500, 300, 100]


@pytest.mark.parametrize(
    "sets, conversion, factor",
    [
        ([(4, 2500)], 1, 2.5),
        ([(-1, 2500)], 1, 2.5),
        ([(1, 500), (2, 9000)], 1, 0.5),
        ([(1, 2000)], 1.5, 3),
    ],
)
def test_ldt_scales_by_the_first_flux_and_the_conversion_factor_only(
    tmp_path, sets, conversion, factor
):
    text = ldt_text(1, [0], [0], lambda c, gamma: 10.5, sets=sets, conversion=conversion)
    path = saved(tmp_path, text.replace(".", ","), "a.ldt")
    info = report("info", path)
    assert (info["peak_cd"], info["flux_lm"]) == pytest.approx(
        (10.5 * factor, 4 * np.pi * 10.5 * factor)
    )
    assert ("conversion factor" in warnings_of(path)) == (conversion != 1)


def test_surplus_values_bring_a_warning(tmp_path):
    assert "2 surplus values" in warnings_of(
        saved(tmp_path, ldt_text(1, [0], [0], tilted) + "1\n2\n", "a.ldt")
    )


def test_surplus_values_that_would_move_the_beam_are_refused(tmp_path):
    expect_refusal(
        saved(tmp_path, ldt_text(3, CIRCLE, CIRCLE, tilted), "a.ldt"),
        3,
        "symmetry 3 stores 7 planes",
    )
    commas = ies_text(TYPE_A, [-1, 1], [-1, 1], lambda h, v: 10.5).replace("10.5", "10,5")
    expect_refusal(saved(tmp_path, commas, "a.ies"), 7, "decimal points only")


def test_a_last_value_that_looks_cut_brings_a_warning(tmp_path):
    text = ies_text(TYPE_A, [-1, 1], [-1, 1], lambda h, v: 1500)
    assert "may be cut short" in warnings_of(saved(tmp_path, text[:-2], "a.ies"))
    assert warnings_of(saved(tmp_path, text[:-1], "a.ies")) == ""


def test_a_type_c_file_that_shines_at_the_floor_is_pointed_out(tmp_path):
    path = saved(tmp_path, ies_text(TYPE_C, [0], GAMMAS, lambda c, gamma: 180 - gamma), "c.ies")
    assert "--c-axis nadir is probably meant" in warnings_of(path)
    assert warnings_of(path, "--c-axis", "nadir") == warnings_of(path, "--c-axis", "level") == ""
