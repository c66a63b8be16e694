"""An exported folder appears whole or not at all, and opens as the same lamp."""

import resource
import signal
import subprocess
import time

import pytest
from support import BUILD, heed_ctrl_c, lidpack, probe, report, steps, write_matrix

EACH_SOURCE = ["--each", "source", "--format", "csv"]


def make_lamp(folder, cd_by_name, step_deg=5):
    folder.mkdir(exist_ok=True)
    angles = steps(-10, 10, step_deg)
    for name, cd in cd_by_name.items():
        write_matrix(folder / f"{name}.csv", angles, angles, lambda h, v, cd=cd: cd + 0 * h)
    return folder


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))


@pytest.mark.parametrize("how", [EACH_SOURCE, ["--for", "blender"], ["--for", "threejs"]])
@pytest.mark.parametrize("is_new", [True, False])
def test_a_full_disk_leaves_the_folder_as_it_was(tmp_path, how, is_new):
    lamp, out = make_lamp(tmp_path / "lamp", {"a": 200}), tmp_path / "out"
    make_lamp(lamp, {"b": 200}, step_deg=0.5)
    if not is_new:
        lidpack("export", make_lamp(tmp_path / "old", {"a": 100, "b": 100}), *how, "-o", out)
    before = is_new or contents(out)
    failed = lidpack("export", lamp, *how, "-o", out, status=2, preexec_fn=limit_file_size)
    assert f"{out}/" in failed.stderr and ".lid-" not in failed.stderr
    assert not out.exists() if is_new else contents(out) == before


def test_a_file_that_cannot_be_replaced_keeps_the_others_old_too(tmp_path):
    out = make_lamp(tmp_path / "out", {"a": 100, "b": 100})
    (out / "b.csv").chmod(0o444)
    before = contents(out)
    lamp = make_lamp(tmp_path / "lamp", {"a": 200, "b": 200})
    lidpack("export", lamp, *EACH_SOURCE, "-o", out, status=2)
    assert contents(out) == before


def test_ctrl_c_leaves_no_folder(tmp_path):
    lamp = make_lamp(tmp_path / "lamp", {f"led{i}": 100 for i in range(20)})
    out = tmp_path / "out"
    command = [BUILD / "bin/lidpack", "export", lamp, "--each", "source", "--fov", "90"]
    command += ["--format", "png"]
    with subprocess.Popen([*command, "--size", "2048", "-o", out], preexec_fn=heed_ctrl_c) as run:
        while run.poll() is None and not list(out.glob(".*/*")):
            time.sleep(0.005)
        run.send_signal(signal.SIGINT)
    assert run.returncode == -signal.SIGINT and not out.exists()


def test_an_export_replaces_its_own_files_and_warns_of_those_left_from_another(tmp_path):
    out = make_lamp(tmp_path / "out", {"a": 1, "b": 2})
    (out / "notes.md").write_text("mine")
    both = make_lamp(tmp_path / "both", {"a": 100, "b": 200})
    assert lidpack("export", both, *EACH_SOURCE, "-o", out).stderr == ""
    assert sorted(contents(out)) == ["a.csv", "b.csv", "notes.md"]
    assert probe(out, [(0, 0)]) == pytest.approx([300])
    one = make_lamp(tmp_path / "one", {"a": 100})
    assert "such as b.csv" in lidpack("export", one, *EACH_SOURCE, "-o", out).stderr


@pytest.mark.parametrize("how", [["--each", "source"], ["--each", "mode"], ["--for", "unity"]])
def test_the_lamps_own_folder_is_refused(tmp_path, how):
    lamp = make_lamp(tmp_path / "lamp", {"a": 100, "b": 200})
    before = contents(lamp)
    assert "own folder" in lidpack("export", lamp, *how, "-o", f"{lamp}/.", status=2).stderr
    assert contents(lamp) == before


def test_one_beam_written_into_the_lamps_own_folder_gets_a_warning(tmp_path):
    lamp = make_lamp(tmp_path / "lamp", {"a": 100})
    assert "one more source" in lidpack("export", lamp, "-o", lamp / "beam.ies").stderr
    assert lidpack("export", lamp / "a.csv", "-o", lamp / "copy.ies").stderr == ""


def test_names_collide_neither_with_the_tables_nor_where_case_is_ignored(tmp_path):
    names = ["Colours", "colors", "MODES", "led", "LED", "Äußere", "äußere", "左", "右", "com1"]
    lamp = make_lamp(tmp_path / "lamp", {f"s{i}": 2**i for i in range(len(names))})
    renames = [word for i, name in enumerate(names) for word in ("--rename", f"s{i}={name}")]
    out = tmp_path / "out"
    files = report("export", lamp, *renames, *EACH_SOURCE, "-o", out)["files"]
    assert [name.removesuffix(".csv") for name in files] == [
        *["Colours~1", "colors~2", "MODES~3", "led", "LED~5", "Äußere", "äußere~7", "左", "右"],
        "com1~10",
    ]
    assert probe(out, [(0, 0)]) == pytest.approx([2 ** len(names) - 1])


def test_modes_that_differ_in_case_get_files_that_do_not(tmp_path):
    lamp = make_lamp(tmp_path / "lamp", {"a": 100})
    (lamp / "modes.csv").write_text("source,low,Low\na,1,0.5\n")
    files = report("export", lamp, "--each", "mode", "-o", tmp_path / "out")["files"]
    assert files == ["low.ies", "Low~2.ies"]
