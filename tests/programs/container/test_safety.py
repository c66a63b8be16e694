"""Nothing is lost, and a container is not trusted."""

import os
import resource
import signal
import struct
import subprocess
import time

import pytest
import zstandard
from container_bytes import Section, join_container, split_container
from reading import expect_slope, matrix_text, saved
from support import BUILD, NO_DISPLAY, heed_ctrl_c, lidpack, lidview, report, run

OLD = b"the old container"


@pytest.fixture
def scan(tmp_path):
    return saved(tmp_path, matrix_text())


@pytest.fixture
def old_output(tmp_path):
    (tmp_path / "out").mkdir()
    return saved(tmp_path / "out", OLD, "x.lid")


@pytest.fixture
def sections(scan, tmp_path):
    lidpack("pack", scan, "-o", tmp_path / "good.lid")
    return split_container((tmp_path / "good.lid").read_bytes())


def expect_untouched(output):
    assert output.read_bytes() == OLD and os.listdir(output.parent) == [output.name]


def test_the_old_file_survives_bad_input(tmp_path, old_output):
    lidpack("pack", saved(tmp_path, "V\\H,0,1\n0,1"), "-o", old_output, status=2)
    expect_untouched(old_output)


def test_the_old_file_survives_a_write_that_fails_halfway(scan, old_output):
    def allow_100_bytes():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    assert (
        "cannot write"
        in lidpack("pack", scan, "-o", old_output, status=2, preexec_fn=allow_100_bytes).stderr
    )
    expect_untouched(old_output)


def test_a_full_disk_is_an_error(scan):
    assert "No space left" in lidpack("pack", scan, "-o", "/dev/full", status=2).stderr


def test_the_old_file_survives_ctrl_c_while_reading(tmp_path, old_output):
    os.mkfifo(tmp_path / "slow.csv")
    command = [BUILD / "bin/lidpack", "pack", tmp_path / "slow.csv", "-o", old_output]
    with subprocess.Popen(command, preexec_fn=heed_ctrl_c) as packing:
        with open(tmp_path / "slow.csv", "w"):
            packing.send_signal(signal.SIGINT)
            assert packing.wait(60) == -signal.SIGINT
    expect_untouched(old_output)


def test_the_old_file_survives_ctrl_c_while_writing(scan, old_output):
    def hold_an_interrupt():
        """The writer holds signals back, so to it this one has just come."""
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        os.kill(os.getpid(), signal.SIGINT)

    assert (
        "Interrupted"
        in lidpack("pack", scan, "-o", old_output, status=2, preexec_fn=hold_an_interrupt).stderr
    )
    expect_untouched(old_output)


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize("victim", ["lamp.csv", "dark.csv", "m.csv"])
def test_no_input_is_overwritten_under_another_name(scan, tmp_path, victim, link):
    dark = saved(tmp_path, matrix_text(shape=lambda h, v: 1), "dark.csv")
    modes = saved(tmp_path, "source,low\nlamp,1\n", "m.csv")
    before = (tmp_path / victim).read_bytes()
    link(tmp_path / victim, tmp_path / "x.lid")
    assert (
        "one of the inputs"
        in lidpack(
            "pack", scan, "--dark", dark, "--modes", modes, "-o", tmp_path / "x.lid", status=2
        ).stderr
    )
    assert (tmp_path / victim).read_bytes() == before


def test_a_container_is_not_packed_onto_itself(sections, tmp_path):
    assert (
        "one of the inputs"
        in lidpack("pack", tmp_path / "good.lid", "-o", tmp_path / "good.lid", status=2).stderr
    )


def test_verify_names_the_damaged_section(sections, tmp_path):
    damaged = bytearray(join_container(sections))
    damaged[-1] ^= 1
    assert (
        "MEAS fails its checksum"
        in lidpack("verify", saved(tmp_path, bytes(damaged), "x.lid"), status=2).stderr
    )


def test_a_newer_version_is_refused_in_plain_words(sections, tmp_path):
    newer = saved(tmp_path, join_container(sections, version=2), "x.lid")
    assert "newer than this lid can read" in lidpack("info", newer, status=2).stderr


def test_an_unknown_section_is_skipped_unless_it_is_required(sections, tmp_path):
    optional = saved(tmp_path, join_container([Section(b"NEWS", 0, b"later"), *sections]), "x.lid")
    expect_slope(optional)
    assert report("verify", optional)["verdict"] == "pass"
    required = saved(tmp_path, join_container([Section(b"NEWS", 1, b"later"), *sections]), "x.lid")
    assert "only a newer lid" in lidpack("info", required, status=2).stderr


def test_a_section_may_not_claim_more_than_the_file_holds(sections, tmp_path):
    sections[0] = sections[0]._replace(claimed_size=1 << 40)
    assert (
        f"claims {1 << 40} bytes"
        in lidpack("info", saved(tmp_path, join_container(sections), "x.lid"), status=2).stderr
    )


@pytest.mark.parametrize(
    "offset, cause",
    [(0, "its grid is impossible"), (56, "more sources or modes"), (60, "more sources or modes")],
)
def test_a_count_of_two_billion_is_not_believed(sections, tmp_path, offset, cause):
    metadata = bytearray(zstandard.decompress(sections[0].content))
    struct.pack_into("<I", metadata, offset, 2_000_000_000)
    sections[0] = sections[0]._replace(content=zstandard.compress(bytes(metadata)))
    assert (
        cause
        in lidpack("info", saved(tmp_path, join_container(sections), "x.lid"), status=2).stderr
    )


TINY = ("--size", "16x16", "--bare")
WRITERS = {
    "x.lid": ("lidpack", "pack", "-o"),
    "x.ies": ("lidpack", "export", "-o"),
    "x.svg": ("lidpack", "plot", "-o"),
    "x.png": ("lidview", *TINY, "--screenshot"),
    "x.log": ("lidview", *TINY, "--frames", 1, "--log"),
    "x.rec": ("lidview", *TINY, "--frames", 1, "--record"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_read_only_file_is_refused(scan, tmp_path, name):
    (tmp_path / "out").mkdir()
    output = saved(tmp_path / "out", OLD, name)
    output.chmod(0o444)
    assert (
        f"{name}: cannot write: Permission denied"
        in run(*WRITERS[name], output, scan, status=2).stderr
    )
    expect_untouched(output)


@pytest.mark.parametrize("name", WRITERS)
def test_a_dangling_link_stays_and_its_file_is_made(scan, tmp_path, name):
    (tmp_path / "far").mkdir()
    (tmp_path / name).symlink_to("far/hop")
    (tmp_path / "far/hop").symlink_to("real")
    run(*WRITERS[name], tmp_path / name, scan)
    assert (
        (tmp_path / name).is_symlink()
        and (tmp_path / "far/hop").is_symlink()
        and (tmp_path / "far/real").stat().st_size > 0
    )


@pytest.mark.parametrize(
    "target, cause", [("x.lid", "symbolic links"), ("nowhere/x.lid", "No such file")]
)
def test_a_link_that_leads_nowhere_is_an_error_and_stays(scan, tmp_path, target, cause):
    (tmp_path / "x.lid").symlink_to(target)
    assert cause in lidpack("pack", scan, "-o", tmp_path / "x.lid", status=2).stderr
    assert os.readlink(tmp_path / "x.lid") == target


def test_a_replaced_file_keeps_its_permissions(scan, old_output):
    old_output.chmod(0o640)
    lidpack("pack", scan, "-o", old_output)
    assert old_output.stat().st_mode & 0o777 == 0o640 and old_output.read_bytes() != OLD


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/{descriptor}", "{path}"])
def test_a_log_to_an_open_file_adds_to_it(scan, tmp_path, name):
    path = saved(tmp_path, "earlier\n", "log.txt")
    with open(path, "a") as log:
        options = {"capture_output": False, "stdout": log, "pass_fds": [log.fileno()]}
        lidview(
            scan, *TINY, "--frames", 2, "--pick", "8,15",
            "--log", name.format(descriptor=log.fileno(), path=path), **options,
        )
    assert [line[:4] for line in path.read_text().splitlines()] == [
        "earl", "time", "0.00", "0.02", '{"pi',
    ]


def test_a_whole_file_to_standard_output_adds_to_it(scan, tmp_path, old_output):
    lidpack("export", scan, "-o", tmp_path / "plain.ies")
    (tmp_path / "shown.ies").symlink_to("/dev/stdout")
    with open(old_output, "ab") as output:
        lidpack("export", scan, "-o", tmp_path / "shown.ies", capture_output=False, stdout=output)
    assert old_output.read_bytes() == OLD + (tmp_path / "plain.ies").read_bytes()


def test_two_outputs_may_not_be_one_file(scan, tmp_path):
    assert (
        "one file"
        in lidview(
            scan, *TINY, "--frames", 1, "--log", tmp_path / "a.csv",
            "--record", f"{tmp_path}/./a.csv", status=2,
        ).stderr
    )


def test_a_killed_run_keeps_its_log_and_its_recording(scan, tmp_path):
    log, record = tmp_path / "log.csv", tmp_path / "record.csv"
    play = saved(tmp_path, "time,lamp\n0,1\n0.04,0.5\n", "play.csv")
    command = [
        BUILD / "bin/lidview", scan, *TINY, "--frames", "1000000", "--play", play, "--log", log,
        "--record", record,
    ]
    with subprocess.Popen(command, env=NO_DISPLAY) as viewer:
        deadline = time.monotonic() + 60
        while (
            time.monotonic() < deadline
            and viewer.poll() is None
            and not (log.exists() and log.read_text().count("\n") > 5)
        ):
            time.sleep(0.02)
        viewer.kill()
    assert viewer.returncode == -signal.SIGKILL
    assert [line[:4] for line in log.read_text().splitlines()[:5]] == [
        "time", "0.00", "0.02", "0.04", "0.06",
    ]
    assert record.read_text() == "time,lamp\n0.00,1\n0.04,0.5\n"


def test_a_recording_keeps_its_early_rows_when_the_lamps_come_to_differ(scan, tmp_path):
    rows = "time,left lamp,right lamp\n0.00,1,1\n0.02,0.5,0.5\n0.04,0.5,0\n0.08,1,1\n"
    playing = (scan, *TINY, "--frames", 6, "--play", saved(tmp_path, rows, "play.csv"), "--record")
    lidview(*playing, tmp_path / "record.csv")
    assert (tmp_path / "record.csv").read_text() == rows == lidview(*playing, "/dev/stdout").stdout


def test_a_run_with_no_window_needs_no_video_driver(scan):
    looking = (scan, *TINY, "--pick", "8,15")
    assert (
        lidview(*looking, env={**NO_DISPLAY, "SDL_VIDEODRIVER": "wayland"}).stdout
        == lidview(*looking).stdout
        != ""
    )
