"""What --help says, options that mean the same in every command, and those that have no effect."""

import re
import shutil
import subprocess

import pytest
from PIL import Image
from support import BUILD, NO_DISPLAY, ROOT, SANITIZED, lidpack, lidview, run
from viewing import even_lamp

COMMANDS = [
    ("lidpack", name) for name in re.findall(r"^  (\w+) ", lidpack("--help").stdout, re.MULTILINE)
] + [("lidview",)]
LOW_BEAM = ROOT / "samples/low_beam.csv"


def names_in(text):
    return re.findall(r"^  (?:-o, )?(--[a-z0-9-]+)", text, re.MULTILINE)


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_help_leads_with_a_few_options_and_names_the_others_but_a_drives_corrections(command):
    short, whole = run(*command, "--help").stdout, run(*command, "--help-all").stdout
    assert "Examples:" in short.splitlines()[:8] and len(names_in(short)) <= 12
    assert max(map(len, (short + whole).splitlines())) <= 80
    assert len(set(names_in(whole))) == len(names_in(whole))
    unnamed = set(names_in(whole)) - set(re.findall(r"--[a-z0-9-]+", short))
    lab_options = set(names_in(whole.partition("Reading lab files")[2]))
    assert unnamed == (lab_options if command[-1] in ("drive", "lidview") else set())


@pytest.mark.skipif(SANITIZED, reason="the other tests take the same paths")
def test_the_examples_of_the_help_run_and_have_no_idle_option(three, tmp_path):
    three.rename(tmp_path / "matrix")
    shutil.copy(LOW_BEAM, tmp_path)
    environment = {**NO_DISPLAY, "PATH": f"{BUILD / 'bin'}:{NO_DISPLAY['PATH']}"}
    for command in [("lidpack",), *COMMANDS]:
        for example in re.findall(r"^    (lid.*)", run(*command, "--help").stdout, re.MULTILINE):
            small = " --size 32x32 --frames 1" if command == ("lidview",) else ""
            result = subprocess.run(
                example + small, shell=True, cwd=tmp_path, env=environment, capture_output=True,
                text=True,
            )
            assert result.returncode in (0, 1) and "no effect" not in result.stderr, (
                f"{example}\n{result.stderr}"
            )


@pytest.mark.parametrize(
    "typed, advice",
    [("--screnshot", "did you mean --screenshot?"), ("--xyzzy=1", "--xyzzy; --help lists")],
)
def test_an_unknown_option_is_answered_with_the_nearest_if_one_is_near(typed, advice):
    assert advice in lidview(LOW_BEAM, typed, status=2).stderr


@pytest.mark.parametrize(
    "command, one, other, status",
    [
        ("lidpack export -o x.ies", "--geometry b", "--output-geometry b", 0),
        ("lidpack pack -o x.lid", "--geometry b", "--csv-geometry b", 0),
        ("lidpack export -o x.png --fov 40", "--size 8", "--size 8x8", 0),
        ("lidpack drive --frames 2", "--plot x.png", "-o x.png", 0),
        (f"lidpack diff {LOW_BEAM}", "-o x.png", "--plot x.png", 1),
        ("lidview --scene sphere", "--size 16x16 --screenshot x.png", "--size 16 -o x.png", 0),
    ],
)
def test_two_spellings_write_the_same_file(flood, tmp_path, command, one, other, status):
    def written(spelling):
        run(*command.split(), flood, *spelling.split(), cwd=tmp_path, status=status)
        [path] = tmp_path.iterdir()
        content = path.read_bytes()
        path.unlink()
        return content

    assert written(one) == written(other)


@pytest.mark.parametrize(
    "command, status", [("check --rules r112-b-low", 1), ("rate --by iihs --as low", 0)]
)
def test_o_names_the_report(flood, tmp_path, command, status):
    lidpack(*command.split(), flood, "-o", tmp_path / "x.pdf", status=status)
    assert (tmp_path / "x.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    "command, cause",
    [
        ("lidpack export -o x.png --fov 40 --size 8x4", "--size takes"),
        ("lidview -o x.jpg", ".png, .exr or .mp4"),
        ("lidview -o x.mp4 --video y.mp4", "only one of -o and --video"),
    ],
)
def test_an_output_that_cannot_be_made_is_refused(flood, tmp_path, command, cause):
    assert cause in run(*command.split(), flood, cwd=tmp_path, status=2).stderr


def test_scale_multiplies_the_candela_in_a_plot_as_everywhere(tmp_path):
    def plot(cd, *options):
        lidpack(
            "plot", even_lamp(tmp_path / "even.csv", cd), *options, "--scale-range", "10,1000",
            "-o", tmp_path / "plot.png",
        )
        picture = Image.open(tmp_path / "plot.png")
        return picture.getpixel((picture.width // 3 + 7, picture.height // 3 + 7))

    assert plot(50, "--scale", 4) == plot(200) != plot(50)


def idle_in(result):
    return re.findall(r"warning: .*?(--[a-z-]+) (?:has no effect|is not used)", result.stderr)


# Each row has the options, a run that ignores them all, and one that heeds them all.
@pytest.mark.parametrize(
    "options, ignoring, heeding",
    [
        (
            "--speed 9 --traffic mixed --bare --curve left --radius 99 --traffic-speed 9 "
            "--traffic-mode all",
            "--scene wall",
            "",
        ),
        ("--wall-distance 5 --rules r112-b-low", "", "--scene wall"),
        ("--mount 1,1 --wet 1", "--scene sphere", ""),
        ("--albedo 0.2 --rules r112-b-low", "", "--scene sphere"),
        (
            "--mud 1 --rain-time 1 --dry-time 1 --samples 9 --age 70",
            "",
            "--wet 1 --bounce rsm --log log.csv",
        ),
        (
            "--street-mount 5,20 --street-aim 1,1 --camera-seed 2",
            "--adb",
            f"--street-lamp {ROOT}/samples/street_lamp.ldt --adb --camera-noise 1",
        ),
        (
            "--display real --exposure 1 --glare eye --dazzle --isolux --solid --ui-scale 2 "
            "--no-grid",
            "-o x.exr",
            "-o x.png --view bird",
        ),
        (
            "--glare eye --dazzle --lock-exposure --no-grid",
            "-o x.png --display lux",
            "-o x.png --scene wall --view wall",
        ),
        (
            "--led --side right",
            "--scene wall --rules r148-drl --lamps left",
            "--scene wall --rules r112-b-low",
        ),
    ],
)
def test_lidview_warns_once_of_each_option_that_has_no_effect(
    dark, tmp_path, options, ignoring, heeding
):
    def idle(context):
        return idle_in(
            lidview(
                dark, "--size", "16x16", "--frames", 1, *options.split(), *context.split(),
                cwd=tmp_path,
            )
        )

    assert sorted(idle(ignoring)) == sorted(re.findall(r"--[a-z-]+", options))
    assert idle(heeding) == []


def test_the_window_does_not_warn_of_what_the_panel_can_still_bring_into_play(dark):
    assert idle_in(lidview(dark, "--albedo", 0.2, "--mud", 1, "--street-aim", "1,1", status=2)) == [
        "--street-aim"
    ]


@pytest.mark.parametrize(
    "command, status, idle",
    [
        (
            "check --rules r112-b-low --side left --low-mounted --led --left-hand",
            1,
            "--low-mounted --side",
        ),
        (
            "check --rules r148-indicator-1 --side left --low-mounted --led --left-hand",
            1,
            "--led --left-hand",
        ),
        ("plot -o x.svg --rules r112-b-low --side left --low-mounted", 0, "--low-mounted --side"),
        ("drive --frames 1 --traffic-speed 9 --bare", 0, "--traffic-speed --bare"),
        ("drive --frames 1 --traffic-speed 9 --bare --traffic oncoming --adb", 0, ""),
        ("info --h-dataset h --v-dataset v --order svh", 0, "--h-dataset --v-dataset --order"),
    ],
)
def test_lidpack_warns_of_an_option_that_finds_nothing_to_act_on_and_goes_on(
    dark, tmp_path, command, status, idle
):
    assert idle_in(lidpack(*command.split(), dark, cwd=tmp_path, status=status)) == idle.split()
