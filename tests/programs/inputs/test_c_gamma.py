"""Tables of C planes and gamma angles in CSV. Level, H = -C and V = gamma - 90."""

import pytest
from reading import expect_refusal, saved, warnings_of
from support import probe, report

PLANES = [0, 22.5, 90, 180, 270]
GAMMAS = [0, 30, 60]


def candela(c, gamma):
    return 900 + c - 7 * gamma


def table(corner, across, down, value, separator=",", across_form="{}", down_form="{}"):
    rows = [[corner, *map(across_form.format, across)]] + [
        [down_form.format(y), *(value(x, y) for x in across)] for y in down
    ]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def c_across(corner, planes=PLANES, **spelling):
    return table(corner, planes, GAMMAS, candela, **spelling)


def c_down(corner, planes=PLANES, **spelling):
    return table(corner, GAMMAS, planes, lambda gamma, c: candela(c, gamma), **spelling)


def as_list(header, row="{c},{gamma},{cd}"):
    return header + "".join(
        row.format(c=c, gamma=gamma, cd=candela(c, gamma)) + "\n"
        for c in PLANES
        for gamma in GAMMAS
    )


def expect_planes(path, *options, planes=PLANES, factor=1):
    nodes = [(c, gamma) for c in planes for gamma in GAMMAS[1:]]
    found = probe(path, [((180 - c) % 360 - 180, gamma - 90) for c, gamma in nodes], *options)
    assert found == pytest.approx([factor * candela(*node) for node in nodes])


SPELLINGS = {
    "named planes": c_across("Gamma", across_form="C{}"),
    "named planes, blank corner": c_across("", across_form="C = {}°"),
    "German": c_across("γ [°]", separator=";", across_form="C {}").replace(".", ","),
    "corner": c_across("γ\\C"),
    "short corner": c_across("G/C"),
    "corner against the angles": c_across("C\\gamma"),
    "corner with units": c_across("Gamma angle (deg) / C-plane (deg)"),
    "transposed": c_down("C\\γ"),
    "transposed, named": c_down("C", across_form="γ={}", down_form="C{}"),
    "transposed, named planes": c_down("Gamma", down_form="C{}"),
    "title": "C-gamma table\n" + c_across("Angle"),
    "title, transposed": "C-Ebenen\n" + c_down(""),
    "type": "Photometric type,C\n" + c_across("V\\H"),
    "under notes": "Lamp,7\nDate,today\n\n" + c_across("Gamma", across_form="C{}"),
    "row of units": c_across("Gamma", across_form="C{}").replace(
        "\n", "\ndeg" + ",cd" * len(PLANES) + "\n", 1
    ),
    "list": as_list("C,gamma,cd\n"),
    "list in another order": as_list("I [cd],γ [°],C-plane [°]\n", "{cd},{gamma},{c}"),
    "list with units": as_list("C,G,I\ndeg,deg,cd\n"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_beam(tmp_path, name):
    expect_planes(saved(tmp_path, SPELLINGS[name]))


def test_columns_may_be_named_by_the_user(tmp_path):
    expect_planes(saved(tmp_path, as_list("")), "--columns", "C,gamma,cd")


def test_units_count_as_in_any_table(tmp_path):
    expect_planes(saved(tmp_path, c_across("γ\\C [kcd]")), factor=1000)
    expect_refusal(saved(tmp_path, c_across("γ\\C [cd/klm]")), 1, "--scale")
    expect_refusal(saved(tmp_path, as_list("C [rad],gamma [rad],cd\n")), 1, "not in degrees")


def test_a_list_may_hold_several_sources(tmp_path):
    path = saved(tmp_path, as_list("C,gamma,led_1,led_2\n", "{c},{gamma},{cd},{cd}"))
    assert report("info", path)["source_names"] == ["led_1", "led_2"]
    expect_planes(path, factor=2)


def test_half_the_planes_are_mirrored_with_a_warning(tmp_path):
    path = saved(tmp_path, c_across("γ\\C", [0, 90, 180]))
    assert probe(path, [(90, -60), (-90, -60)]) == pytest.approx([candela(90, 30)] * 2)
    assert "mirrored" in warnings_of(path)


def test_the_nadir_may_point_forward(tmp_path):
    path = saved(tmp_path, c_across("γ\\C"))
    assert probe(path, [(0, 30), (-30, 0), (30, 0)], "--c-axis", "nadir") == pytest.approx(
        [candela(c, 30) for c in (0, 90, 270)]
    )


def test_a_corner_that_could_mean_either_is_refused(tmp_path):
    path = saved(tmp_path, c_down("C/γ", [0, 90, 180]))
    expect_refusal(path, 1, "--across")
    expect_planes(path, "--across", "v", planes=[0, 90, 180])


def test_errors_speak_of_c_and_gamma(tmp_path):
    expect_refusal(
        saved(tmp_path, c_across("γ\\C").replace(",780,", ",,")),
        3,
        "no reading at C = 90°, gamma = 30°",
    )
    expect_refusal(
        saved(tmp_path, c_across("γ\\C").replace("\n0,", "\n-5,")),
        1,
        "gamma angles from 0° to 180°",
    )


@pytest.mark.parametrize("start", ["NaN", "dim"])
def test_a_damaged_first_row_is_not_taken_for_the_header(tmp_path, start):
    expect_refusal(
        saved(tmp_path, f"Gamma,C0,C90,C180\n{start},10,20,30\n30,5,4,3\n60,2,2,1\n"),
        2,
        "must start with an angle",
    )


def test_channels_named_c_and_g_are_no_angles(tmp_path):
    path = saved(tmp_path, "H,V,C,G\n0,0,1,2\n5,0,1,2\n0,5,1,2\n5,5,1,2\n")
    assert probe(path, [(2, 2)]) == pytest.approx([3])
