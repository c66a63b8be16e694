"""The FMU, in a host of our own. `make test-portable` runs these under wine too."""

import re
import subprocess
import zipfile

import numpy as np
import pytest
from fmu_host import ERROR, OK, PLATFORMS, Host
from loop import imager_lamp, lamp_of, spot_at
from PIL import Image
from support import INSTRUMENTED, LAMP_PLACES, closed_form_lux, lidpack, probe, report, write_matrix

PLACES = [(25, 0, 0), (10, 4, 1.5), (40, -9, 0.2)]


@pytest.fixture(params=PLATFORMS)
def host_of(request, tmp_path):
    hosts = []

    def export(*arguments):
        lidpack("export", *arguments, "-o", tmp_path / "lamp.fmu")
        hosts.append(Host(tmp_path / "lamp.fmu", request.param))
        return hosts[-1]

    yield export
    for host in hosts:
        host.close()


def each_side_lx(place, places=LAMP_PLACES):
    return [closed_form_lux(place, places=[lamp]) for lamp in places]


def test_its_lux_follow_the_closed_form_before_and_after_the_weights_change(host_of, lopsided_lamp):
    host = host_of(lopsided_lamp)
    host.start()
    for weights in [(1, 1), (0.25, 0), (0, 0.5)]:
        host.set({"left.lopsided": weights[0], "right.lopsided": weights[1]})
        assert host.call("DoStep", 0, 0.02)[0] == OK
        for sensor, place in zip((1, 4, 8), PLACES):
            assert host.lux(place, sensor) == pytest.approx(
                np.dot(weights, each_side_lx(place)), rel=0.01
            )


def test_a_pair_starts_at_the_chosen_beam_on_the_given_mount(host_of, lopsided_csv, tmp_path):
    (tmp_path / "w.csv").write_text("source,weight\nlopsided,0.3\n")
    host = host_of(
        lopsided_csv, "--mirror-right", "--weights", tmp_path / "w.csv", "--mount", "1,2"
    )
    assert host.variables["right.lopsided"][0].get("start") == "0.3"
    assert host.instantiate() == OK and host.call("EnterInitializationMode")[0] == OK
    expected_lx = closed_form_lux((10, 4, 1.5), places=[(0, 1, 1)]) + closed_form_lux(
        (10, -4, 1.5), places=[(0, 1, 1)]
    )
    assert host.lux((10, 4, 1.5)) == pytest.approx(0.3 * expected_lx, rel=0.01)


def test_instances_share_nothing_and_a_reset_brings_back_the_start(host_of, lopsided_lamp):
    host = host_of(lopsided_lamp)
    host.start(0)
    host.start(1)
    host.set({"left.lopsided": 0, "right.lopsided": 0}, instance=1)
    assert (host.get("sensor1.lx", 0), host.get("sensor1.lx", 1)) == (
        pytest.approx(closed_form_lux(PLACES[0]), rel=0.01),
        0,
    )
    assert [
        host.call(name, instance=1)[0] for name in ("Terminate", "Reset", "EnterInitializationMode")
    ] == [OK] * 3
    assert host.get("sensor1.lx", 1) == host.get("sensor1.lx", 0)


def test_the_controller_takes_objects_and_gives_weights_and_lux(host_of, tmp_path):
    lamp = lamp_of(
        tmp_path, *(spot_at(middle_deg, 2) for middle_deg in (-4, 4, 9)), lambda h, v: 100
    )
    (lamp / "modes.csv").write_text("source,low,high\ns10,0,1\ns11,0,1\ns12,0,0.5\ns13,1,1\n")
    host = host_of(lamp, "--adb", "--adb-fade", "0,0.1")
    host.start()

    def weights():
        return [host.get(f"adb.left.s{number}") for number in (10, 11, 12, 13)]

    eyes = (50, 3.5, 1.1)
    assert weights() == [1, 1, 0.5, 1] and host.lux(eyes) > 100
    car = {"range": 50, "kind": 0, "oncoming": 1, "left": -5, "right": -3, "bottom": -0.7, "top": 1}
    host.set({f"object16.{key}": value for key, value in car.items()})
    host.call("DoStep", 0, 0.02)
    assert (
        weights() == [0, 1, 0.5, 1]
        and host.lux(eyes) == pytest.approx(200 / 50**2, rel=0.02)
        and host.get("kept_flux") == pytest.approx(1)
    )
    host.set({"object16.range": 0, "left.s12": 0.25})
    host.call("DoStep", 0.02, 0.05)
    assert weights() == pytest.approx([0.5, 1, 0.25, 1])
    host.set({"object16.range": 50, "object16.left": 7})
    assert (
        host.call("DoStep", 0.07, 0.02)[0] == ERROR
        and "object16" in host.messages[-1]
        and weights() == [0, 0, 0, 1]
    )


def test_an_imager_shows_its_frame_and_the_controller_masks_it(host_of, tmp_path):
    Image.fromarray(np.array([[255, 0]], np.uint8).repeat(80, 0).repeat(80, 1)).save(
        tmp_path / "left.png"
    )
    host = host_of(
        imager_lamp(tmp_path, 100), "--frame", tmp_path / "left.png", "--adb", "--mount", "0.65,0"
    )
    host.start()

    def candela():
        return [host.lux((100, left_m, 1)) * (100**2 + left_m**2) / 2 for left_m in (10, 3, -5)]

    assert candela() == pytest.approx([40000, 40000, 100], rel=0.01)
    host.set(
        {
            "object1.range": 100,
            "object1.left": -2.2,
            "object1.right": -1.2,
            "object1.bottom": -0.4,
            "object1.top": 0.5,
        }
    )
    host.call("DoStep", 0, 0.02)
    assert candela() == pytest.approx([40000, 100, 100], rel=0.01)


def test_wrong_calls_and_bad_values_give_an_error_and_a_message(host_of, lopsided_lamp):
    host = host_of(lopsided_lamp)

    def refuses(status, cause):
        assert status == ERROR and cause in host.messages.pop() and not host.messages

    refuses(host.instantiate(guid="{another}"), "another GUID")
    refuses(host.instantiate(kind=0), "co-simulation")
    refuses(host.instantiate(uri="http://example/resources"), "file: URI")
    refuses(host.instantiate(uri=host.uri + "/%25s"), "100% ")
    assert {host.call(name, 0, 1)[0] for name in ("GetReal", "SetReal", "DoStep")} == {
        ERROR
    }  # with no instance
    assert host.instantiate(uri=host.uri.replace("file:///", "file:/") + "/") == OK
    refuses(
        host.call("DoStep", 0, 0.02)[0],
        "host 0 3 logStatusError fmi2DoStep: this call is out of order",
    )
    assert [
        host.call(name)[0] for name in ("EnterInitializationMode", "ExitInitializationMode")
    ] == [OK, OK]
    for value in ("nan", 1.5, -0.1):
        refuses(host.access("Set", "left.lopsided", value)[0], "left.lopsided takes 0 to 1")
    refuses(host.access("Set", "sensor1.lx", 1)[0], "is an output")
    refuses(host.call("GetReal", 4000000000)[0], "no variable")
    refuses(host.call("SetInteger", 0, 1)[0], "no variable of this type")
    refuses(host.call("DoStep", 0, -1)[0], "above 0")
    refuses(host.call("CancelStep")[0], "does not support")
    host.set({"sensor2.x": 0, "sensor2.y": 0.7, "sensor2.z": 0.65})
    refuses(host.access("Get", "sensor2.lx")[0], "sensor2 lies in a lamp")
    assert host.get("sensor1.lx") == pytest.approx(closed_form_lux(PLACES[0]), rel=0.01)


def test_a_solvers_rounding_past_a_limit_is_taken_as_the_limit(host_of, lopsided_lamp):
    host = host_of(lopsided_lamp)
    host.start()
    for value, limit in [(1 + 2**-52, 1), (1 + 2**-23, 1), (-1e-17, 0)]:
        host.set({"left.lopsided": value})
        assert host.get("left.lopsided") == limit
    assert host.access("Set", "left.lopsided", 1.00001)[0] == ERROR
    assert "not 1.00001" in host.messages[0]


def test_a_step_past_the_stop_time_is_an_error(host_of, lopsided_lamp):
    host = host_of(lopsided_lamp)
    assert host.instantiate() == OK and host.call("SetupExperiment", 0, 0.3)[0] == OK
    assert [host.call(f"{step}InitializationMode")[0] for step in ("Enter", "Exit")] == [OK, OK]
    assert 0.2 + 0.1 > 0.3
    statuses = [host.call("DoStep", time_s, 0.1)[0] for time_s in (0, 0.1, 0.2, 0.3)]
    assert statuses == [OK, OK, OK, ERROR] and "stopTime of 0.3 s" in host.messages[0]


@pytest.mark.parametrize("name, cause", [("setup.bin", "damaged"), ("left.lid", "cut short")])
def test_a_damaged_resource_is_refused(host_of, lopsided_lamp, name, cause):
    host = host_of(lopsided_lamp)
    path = host.folder / "resources" / name
    path.write_bytes(path.read_bytes()[:-3])
    assert host.instantiate() == ERROR and cause in host.messages[0]


def test_a_compressed_lamp_is_refused_in_plain_words_by_a_build_without_zstd(
    host_of, lopsided_lamp
):
    host = host_of(lopsided_lamp)
    (host.folder / "resources/left.lid").write_bytes(lopsided_lamp.read_bytes())
    assert host.instantiate() == ERROR and "built without zstd" in host.messages[0]


def test_the_description_keeps_odd_names_and_lists_its_outputs_by_place(host_of, tmp_path):
    host = host_of(
        write_matrix(tmp_path / "<a & 'b'> ü.csv", [-9, 9], [-9, 9], lambda h, v: 1), "--adb"
    )
    variables = list(host.variables.values())
    outputs = [
        str(place)
        for place, variable in enumerate(variables, 1)
        if variable.get("causality") == "output"
    ]
    assert "left.<a & 'b'> ü" in host.variables and len(outputs) == 8 + 1 + 2
    assert [
        [unknown.get("index") for unknown in part]
        for part in host.description.find("ModelStructure")
    ] == [outputs, outputs]
    assert all(
        variable[0].get("start") for variable in variables if variable.get("causality") == "input"
    )


@pytest.mark.skipif(INSTRUMENTED, reason="the instruments are libraries too")
def test_it_needs_only_the_c_library_and_exports_the_34_functions(lopsided_lamp, tmp_path):
    lidpack("export", lopsided_lamp, "-o", tmp_path / "lamp.fmu")
    archive = zipfile.ZipFile(tmp_path / "lamp.fmu")
    library = archive.extract(
        next(name for name in archive.namelist() if name.endswith(".so")), tmp_path
    )
    names = subprocess.check_output(
        ["nm", "-D", "--defined-only", "-j", library], text=True
    ).split()
    assert len(names) == 34 and all(name.startswith("fmi2") for name in names)
    assert sorted(
        re.findall(
            r"NEEDED.*\[(\w+)", subprocess.check_output(["readelf", "-d", library], text=True)
        )
    ) == ["libc", "libm"]


def test_an_export_says_whether_it_has_the_windows_binary_and_repeats_exactly(
    lopsided_lamp, tmp_path
):
    warning = lidpack("export", lopsided_lamp, "-o", tmp_path / "a.fmu").stderr
    has_windows = "binaries/win64/lid.dll" in zipfile.ZipFile(tmp_path / "a.fmu").namelist()
    assert (
        report("export", lopsided_lamp, "-o", tmp_path / "b.fmu")["windows"]
        == has_windows
        == ("only on Linux" not in warning)
    )
    assert (tmp_path / "a.fmu").read_bytes() == (tmp_path / "b.fmu").read_bytes()


def test_a_stored_container_opens_with_zstd_too(matrix_lamp, tmp_path):
    lidpack("export", matrix_lamp, "-o", tmp_path / "stored.lid")
    directions = [(0, -1), (5, 2), (-20, -4)]
    assert probe(tmp_path / "stored.lid", directions) == pytest.approx(
        probe(matrix_lamp, directions), rel=0.01, abs=2
    )


@pytest.mark.parametrize(
    "options, cause",
    [
        ("-o a.ies --adb", "only for"),
        ("-o a.fmu --adb-lead 1", "only for --adb"),
        ("-o a.fmu --fov 9", "only for"),
        ("-o a.ies --mirror-right", "only an FMU"),
        ("-o a.fmu --adb --low town", 'no mode "town"'),
    ],
)
def test_an_option_that_does_not_suit_is_refused(lopsided_lamp, tmp_path, options, cause):
    assert (
        cause in lidpack("export", lopsided_lamp, *options.split(), status=2, cwd=tmp_path).stderr
    )


@pytest.mark.parametrize("controller", [(), ("--adb",)])
def test_masks_dim_their_own_lamps_imager_until_a_reset(host_of, tmp_path, controller):
    host = host_of(imager_lamp(tmp_path, 100), "--mode", "high", "--mount", "1,0", *controller)
    host.start()

    def candela():
        if controller:
            assert host.call("DoStep", 0, 0.02)[0] == OK
        return [host.lux((100, left_m, 1)) * (100**2 + left_m**2) for left_m in (3, -3)]

    box = {"left": -2.2, "right": -1.2, "bottom": -0.4, "top": 0.5}
    host.set({f"mask1.{edge}": deg for edge, deg in box.items()})
    assert candela() == pytest.approx([40100, 80000], rel=0.01)
    host.set({f"mask32.{key}": value for key, value in {**box, "lamp": 1, "level": 0.25}.items()})
    assert candela() == pytest.approx([10175, 80000], rel=0.015)
    assert host.call("Reset")[0] == OK and host.call("EnterInitializationMode")[0] == OK
    assert host.lux((100, 3, 1)) == pytest.approx(80000 / (100**2 + 3**2), rel=0.01)


def test_masks_come_after_all_other_variables_and_bad_ones_are_errors(host_of, tmp_path, flood):
    host = host_of(imager_lamp(tmp_path, 100), flood)
    assert host.variables["right.flood"].get("valueReference") == "33"
    assert host.variables["mask1.lamp"].get("valueReference") == "34"
    host.start()
    host.set({"mask2.left": 1})
    assert host.access("Get", "sensor1.lx")[0] == ERROR
    assert "mask2 has its left above its right" in host.messages[-1]
    host.set({"mask2.right": 2, "mask2.lamp": 1})
    assert host.call("DoStep", 0, 0.02)[0] == ERROR
    assert "mask2 is for a lamp that has no imager" in host.messages[-1]


def test_inputs_go_through_the_exports_exponent_and_bits(host_of, flood):
    host = host_of(flood, "--dimming", 2, "--bits", 2, "--set", "flood=0.7", "--mount", "1,0")
    assert host.variables["left.flood"][0].get("start") == "0.7"
    host.start()
    host.set({"right.flood": 0.3})
    assert host.lux((100, 0, 1)) == pytest.approx((2 / 3) ** 2 + (1 / 3) ** 2, rel=0.005)


def test_inputs_go_through_a_measured_curve(host_of, flood, tmp_path):
    (tmp_path / "led.csv").write_text("current [mA],flux\n0,0\n500,80\n1000,100\n")
    host = host_of(flood, "--dimming", tmp_path / "led.csv", "--mount", "1,0")
    host.start()
    host.set({"left.flood": 0.25, "right.flood": 0.75})
    assert host.lux((100, 0, 1)) == pytest.approx(0.4 + 0.9, rel=0.005)
