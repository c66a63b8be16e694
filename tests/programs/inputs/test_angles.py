"""Angles as goniometers, spreadsheets and people write them."""

import random

import pytest
from reading import (
    NODES, H, V, expect_refusal, expect_slope, matrix_text, saved, slope, warnings_of,
)
from support import probe
from test_ies_ldt import CIRCLE, GAMMAS, TYPE_A, TYPE_C, ies_text, ldt_text, level, tilted


def jittered_rows(step, jitter):
    dice = random.Random(1)
    nodes = [(h * step, v * step) for v in range(-3, 4) for h in range(-5, 6)]
    rows = [
        f"{h + dice.uniform(-jitter, jitter):.4f},{v + dice.uniform(-jitter, jitter):.4f},"
        f"{slope(h, v):.4f}\n"
        for h, v in nodes
    ]
    return nodes, rows


@pytest.mark.parametrize("step, jitter", [(1, 0.002), (2, 0.08), (0.2, 0.02), (0.05, 0.005)])
def test_jittering_angles_are_put_on_their_grid(tmp_path, step, jitter):
    nodes, rows = jittered_rows(step, jitter)
    path = saved(tmp_path, "H,V,cd\n" + "".join(rows))
    assert probe(path, nodes) == pytest.approx([slope(*node) for node in nodes], rel=1e-6)
    assert "a grid of 11 by 7" in warnings_of(path)


def test_jitter_hides_neither_a_hole_nor_a_repeat(tmp_path):
    _, rows = jittered_rows(1, 0.002)
    expect_refusal(saved(tmp_path, "H,V,cd\n" + "".join(rows[:-1])), 77, "1 of 77 are missing")
    expect_refusal(
        saved(tmp_path, "H,V,cd\n" + "".join(rows) + "-5.001,-3.001,7\n"),
        79,
        "repeated from line 2",
    )


def test_close_angles_that_were_both_measured_stay_apart(tmp_path):
    rows = [f"{h},{v},{900 if v <= 0 else 10}\n" for v in (-2, 0, 0.01, 2) for h in (-4, -2, 0, 2)]
    path = saved(tmp_path, "H,V,cd\n" + "".join(rows[1:]))
    assert probe(path, [(0, 0), (0, 0.01)], "--fill-holes").tolist() == [900, 10]


def table(corner, h_text=str, v_text=str, second="", hs=H):
    rows = [[v_text(v), *(f"{slope(h, v):.10g}" for h in hs)] for v in V]
    return (
        ",".join([corner, *map(h_text, hs)])
        + "\n"
        + second
        + "".join(",".join(row) + "\n" for row in rows)
    )


def sided(minus, plus, zero, form):
    return lambda angle: (
        form.format(side=plus if angle > 0 else minus, size=abs(angle)) if angle else zero
    )


@pytest.mark.parametrize(
    "text",
    [
        table("", sided("L", "R", "0", "{side}{size}"), sided("D", "U", "0", "{side}{size}")),
        table(
            "V\\H", sided("l", "r", "V", "{side} {size}°"), sided("d", "u", "H", "{side} {size}°")
        ),
        table(
            "V\\H",
            sided("links", "rechts", "0", "{size} {side}"),
            sided("unten", "oben", "0", "{size}° {side}"),
        ),
        table("H", second="V,,,,,\n"),
        table("V\\H", second="deg,cd,cd,cd,cd,cd\n"),
        table("V\\H", lambda h: f"{h % 360:g}"),
        table("V\\H", lambda h: f"{h % 360:g}", lambda v: f"{v % 360:g}"),
        "H,V,cd\n" + "".join(f"{h % 360:g},{v},{slope(h, v):.10g}\n" for h, v in NODES),
        "".join(
            f"{i - 1 if i else ''},{line}\n" for i, line in enumerate(matrix_text("V").splitlines())
        ),
        "Sum of cd,H\n"
        + matrix_text("V").replace("\n", ",9\n").replace(",9\n", ",Grand Total\n", 1)
        + "Grand Total,9,9,9,9,9,9\n",
    ],
)
def test_other_spellings_and_layouts_give_the_same_beam(tmp_path, text):
    expect_slope(saved(tmp_path, text))


def test_a_pivot_table_may_have_v_across_and_name_its_values(tmp_path):
    expect_slope(saved(tmp_path, table("V", second="H\n")), "--transpose")
    expect_slope(saved(tmp_path, ",kcd,kcd,kcd,kcd,kcd\n" + table("H", second="V\n")), factor=1000)


def test_a_full_circle_of_h_closes_and_a_window_behind_is_refused(tmp_path):
    path = saved(tmp_path, "V\\H,0,90,180,270,360\n-5,10,20,30,40,10\n5,10,20,30,40,10\n")
    assert probe(path, [(-45, 0), (-135, 0), (135, 0)]).tolist() == [25, 35, 25]
    expect_refusal(
        saved(tmp_path, "V\\H,170,180,190\n-5,1,2,3\n5,1,2,3\n"), 1, "outside -180° to 180°"
    )


@pytest.mark.parametrize("h_way, v_way", [(-1, 1), (1, -1), (-1, -1)])
def test_ies_and_ldt_angles_may_fall(tmp_path, h_way, v_way):
    expect_slope(saved(tmp_path, ies_text(TYPE_A, H[::h_way], V[::v_way], slope), "a.ies"))
    ldt = ldt_text(0, CIRCLE[::h_way], CIRCLE[::h_way], tilted, GAMMAS[::v_way])
    assert probe(saved(tmp_path, ldt, "a.ldt"), [level(60, 40)]) == pytest.approx([tilted(60, 40)])


@pytest.mark.parametrize(
    "cs",
    [[0, 15, 30, 330, 345, 360], [0, 15, 30, 330, 345], [330, 345, 0, 15, 30], [0, 90, 270, 360]],
)
def test_the_unmeasured_side_of_a_window_round_c0_is_dark(tmp_path, cs):
    for text in (
        ies_text(TYPE_C, cs, GAMMAS, lambda c, gamma: 70),
        ldt_text(0, cs, cs, lambda c, gamma: 70),
    ):
        path = saved(tmp_path, text, "lamp")
        assert probe(path, [(-8, 0), (8, 0), (100, 0), (-100, 0), (180, 0)]).tolist() == [
            70, 70, 0, 0, 0,
        ]
        assert "the rest is taken as dark" in warnings_of(path)


def test_coarser_planes_behind_the_lamp_are_no_gap(tmp_path):
    path = saved(
        tmp_path, ies_text(TYPE_C, [0, 5, 10, 90, 180, 270, 350, 355], GAMMAS, tilted), "c.ies"
    )
    assert probe(path, [level(50, 90), level(200, 90)]) == pytest.approx(
        [tilted(50, 90), tilted(200, 90)]
    )


@pytest.mark.parametrize(
    "head", ["ANSI/IES LM-63-19\n", "IES LM-63-2019\n", "LM63 2002\n", "[TEST] no first line\n"]
)
def test_a_code_of_2019_is_no_factor(tmp_path, head):
    text = ies_text(TYPE_A, H, V, slope, head=head, factors=(1, 1, 1.11)).replace(
        " 1.11 ", " 1.11000 "
    )
    expect_slope(saved(tmp_path, text, "a.ies"))
