"""--production: the allowances for production samples. The expected limits are typed from the
transcription, and the beams are even, so each reading is known."""

import pytest
from support import lidpack, report, steps, write_matrix


def even_beam(folder, cd):
    return write_matrix(folder / "even.csv", steps(-90, 90, 10), steps(-20, 20, 5), lambda h, v: cd)


def limits(lamp, rules, *options, status=1):
    result = report("check", lamp, "--rules", rules, *options, status=status)
    return {test["name"]: (test["min"], test["max"]) for test in result["tests"]}


def own_rules(folder, text):
    (folder / "own.rules").write_text(text)
    return folder / "own.rules"


def test_a_passing_beam_has_20_percent_and_two_fixed_allowances(tmp_path):
    found = limits(even_beam(tmp_path, 1000), "r112-b-low", "--production")
    assert found["B50L"] == (None, 350 + 170)
    assert found["Zone III"] == (None, 625 + 255)
    assert found["BR"] == (None, 2100)
    assert found["75R"] == (8080, None)
    assert found["Points 1+2+3"] == (152, None)
    assert found["Zone I"] == (None, 2400)
    assert found["Cut-off sharpness"] == (0.13, 0.4)
    assert found["Cut-off straightness"] == (None, 0.2)


def test_the_limit_for_led_modules_is_eased_too(tmp_path):
    found = limits(even_beam(tmp_path, 1000), "r112-b-low", "--production", "--led")
    assert found["50L"] == (None, 22200) and found["B50L"] == (None, 520)


def test_r149_skips_the_overhead_signs_and_says_so(tmp_path):
    lamp = even_beam(tmp_path, 1000)
    eased = limits(lamp, "r149-c-low", "--production")
    assert set(limits(lamp, "r149-c-low")) - set(eased) == {"S50", "S100"}
    assert eased["50L"] == (4000, 44400) and eased["Segment BLL"] == (None, 750)
    arguments = "check", lamp, "--rules", "r149-c-low", "--production"
    text = lidpack(*arguments, status=1).stdout
    assert "S50 and S100, are skipped" in text and "0.35° are not applied." in text
    assert "--production leaves none" in lidpack(*arguments, "--only", "S50", status=2).stderr


@pytest.mark.parametrize(
    "rules, least_cd",
    [("position", 0.03), ("indicator-1", 0.2), ("indicator-1a", 0.2), ("indicator-1b", 0.5)],
)
def test_r148s_small_minima_have_figures_of_their_own(tmp_path, rules, least_cd):
    options = "--production", "--side", "left", "--only", "Field"
    found = limits(even_beam(tmp_path, least_cd), f"r148-{rules}", *options, status=0)
    assert found == {"Field": (least_cd, None), "Field below 5D": (least_cd, None)}


@pytest.mark.parametrize("cd, status", [(519, 0), (521, 1)])
def test_the_verdict_follows_the_eased_limit(tmp_path, cd, status):
    arguments = "check", even_beam(tmp_path, cd), "--rules", "r112-b-low", "--only", "B50L"
    assert report(*arguments, status=1)["production"] is False
    eased = report(*arguments, "--production", status=status)
    assert eased["production"] is True and eased["rules"].endswith("(production)")
    assert "own annexes were not seen" in lidpack(*arguments, "--production", status=status).stdout


@pytest.mark.parametrize("rules", ["fmvss108-lb2v", "fmvss108-ub2", "r123-adb"])
def test_a_set_with_no_allowances_refuses(tmp_path, rules):
    result = lidpack("check", even_beam(tmp_path, 1), "--rules", rules, "--production", status=2)
    assert f"{rules}: this rule set states no allowances" in result.stderr


def test_a_file_states_its_own_allowances(tmp_path):
    rules = own_rules(
        tmp_path,
        "Production limits\nproduction-allowance = 10 %\nA | point | 0,0 | 100 | 200\n"
        "B left | point | 1,0 | 100 | 200\nproduction-max B left = 3 x A\n",
    )
    found = limits(even_beam(tmp_path, 95), rules, "--production", status=0)
    assert found == {"A": (90, 220), "B left": (90, 285)}


@pytest.mark.parametrize(
    "line, cause",
    [
        ("production-allowance = 20", "takes a share below 1"),
        ("production-max A = 5", "A has no maximum"),
        ("production-min B = 5", 'no test above this one is named "B"'),
        ("production-min A = 0.5 x A", "only follow a test above it"),
        ("production-min A =", "is not a limit"),
        ("production-skip = B", 'is named "B"'),
        ("production-limit A = 5", "the settings for production are"),
    ],
)
def test_a_wrong_allowance_names_its_line(tmp_path, line, cause):
    rules = own_rules(tmp_path, f"A | point | 0,0 | 100 |\n{line}\n")
    message = lidpack("check", even_beam(tmp_path, 1), "--rules", rules, status=2).stderr
    assert "own.rules:2: " in message and cause in message


def test_a_plot_takes_the_allowances_too(tmp_path):
    arguments = "plot", even_beam(tmp_path, 1), "-o", tmp_path / "beam.svg", "--production"
    assert "only for --rules" in lidpack(*arguments, status=2).stderr
    assert "no allowances" in lidpack(*arguments, "--rules", "fmvss108-ub2", status=2).stderr
