"""Every consumer gives the closed form of every kind of lamp, or says what it loses."""

import ctypes
import json
import re
import struct
import warnings
from functools import partial

import numpy as np
import pytest
import zstandard
from colour_lamps import xy_of
from exr import read_exr
from fmu_host import Host
from lamp_kinds import IMAGER, KINDS, LAYERED, MODE
from one_answer import FORMS, IN_BROWSER, LOSSES, SENSOR_DISTANCE_M, Shelf, Trial, table_as_markdown
from PIL import Image
from scipy.ndimage import map_coordinates
from support import BUILD, LAMP_PLACES, ROOT, SANITIZED, angles_of, lidpack


def expect_probe(trial, *lamp):
    at = [f"{h},{v}" for h, v in trial.directions]
    readings = json.loads(trial.run("lidpack", "probe", *lamp, "--json", "--at", *at))
    trial.expect_cd([reading["cd"] for reading in readings])
    if trial.has_colour:
        trial.expect_colour([(reading["x"], reading["y"]) for reading in readings])


def ask_probe(trial):
    expect_probe(trial, *trial.paths, *trial.frame_option)


def write_rules_of_points(trial):
    rules = trial.folder / "points.rules"
    points = [f"P{i} | point | {h},{v} | 1 |\n" for i, (h, v) in enumerate(trial.directions)]
    rules.write_text("".join(["pair = each\n", *points]))
    return rules


def ask_check(trial):
    rules = write_rules_of_points(trial)
    checked = json.loads(trial.run_on_beam("check", "--rules", rules, "--json"))
    for side, lamp in enumerate(checked["lamps"] if len(trial.lamps) > 1 else [checked]):
        trial.expect_cd([test["value_cd"] for test in lamp["tests"]], side)


def ask_report(trial):
    rules = f"{write_rules_of_points(trial)}:{MODE}"
    [checked] = json.loads(trial.run_on_beam("report", "--rules", rules, "--json"))["checks"]
    for side, lamp in enumerate(checked["lamps"] if len(trial.lamps) > 1 else [checked]):
        trial.expect_cd([test["value_cd"] for test in lamp["tests"]], side)


def ask_batch(trial):
    """Each lamp of a pair is a batch of its own, since a frame would be for all samples."""
    options = "--rules", write_rules_of_points(trial), "--folder", "lamp", "--json"
    for side, (lamp, path) in enumerate(zip(trial.lamps, trial.paths, strict=True)):
        frame = trial.frame_option if lamp.has_imager else []
        [sample] = json.loads(trial.run("lidpack", "batch", path, *frame, *options))["samples"]
        trial.expect_cd([test["value_cd"] for test in sample["tests"]], side)


def ask_rate(trial):
    """On the straight approach, the oncoming driver's eyes pass the imager's bar and all the
    pixels."""
    rated = json.loads(trial.run_on_beam("rate", "--by", "iihs", "--as", "low", "--json"))
    along = rated["glare"]["straight"]["along"]
    eyes = np.array([(reading["distance_m"], 3.3, 1.1) for reading in along])
    is_clear = ~np.any(
        [IMAGER.is_near_an_edge(angles_of(eyes - place)[0]) for place in LAMP_PLACES], axis=0
    )
    is_compared = is_clear | (not trial.has_frame)
    trial.expect_lux(eyes[is_compared], np.array([reading["lx"] for reading in along])[is_compared])


def ask_drive(trial):
    """An oncoming car has its driver's eyes at one sensor in each cycle."""
    eyes_from_front_m = (2.1, -0.35, 1.1)
    sensors = trial.sensors()
    fronts = [
        f"{0.02 * i:.2f},other,{x},{y},{z},180,0,0,car\n"
        for i, (x, y, z) in enumerate(sensors - eyes_from_front_m)
    ]
    ours = [f"{time_s},us,0,0,0,0,0,0,car\n" for time_s in (0, 10)]
    drive, log = trial.folder / "drive.csv", trial.folder / "log.csv"
    drive.write_text(
        "".join(["time_s,name,x_m,y_m,z_m,heading_deg,pitch_deg,roll_deg,kind\n", *ours, *fronts])
    )
    trial.run_on_beam("drive", "--drive", drive, "--frames", len(sensors), "--log", log)
    trial.expect_lux(sensors, np.genfromtxt(log, delimiter=",", names=True)["glare_lx"])


def ask_lidview(trial, combiner):
    """Picks the wall at the pixels nearest to the sensors, seen from between the lamps."""
    width, height, fov_deg = 720, 160, 15
    focal_px = width / 2 / np.tan(np.radians(fov_deg / 2))
    pixels = [
        f"{int(width / 2 - focal_px * left / ahead)},"
        f"{int(height / 2 - focal_px * (up - 0.65) / ahead)}"
        for ahead, left, up in trial.sensors()
    ]
    view = [
        "--scene", "wall", "--wall-distance", SENSOR_DISTANCE_M, "--eye", "0,0,0.65",
        "--look", "0,0", "--fov", fov_deg,
    ]
    output = trial.run(
        "lidview", *trial.paths, *trial.frame_option, *view, "--size", f"{width}x{height}",
        "--combiner", combiner, "--pick", *pixels,
    )
    picks = {
        key: np.array([json.loads(line).get(key) for line in output.splitlines()])
        for key in ("position", "lux", "normal", "x", "y")
    }
    trial.expect_lux(picks["position"], picks["lux"], picks["normal"])
    if trial.has_colour:
        trial.expect_arriving_colour(picks["position"], np.column_stack([picks["x"], picks["y"]]))


class Frame(ctypes.Structure):
    _fields_ = [
        ("values", ctypes.c_void_p),
        ("format", ctypes.c_int),
        ("columns", ctypes.c_uint32),
        ("rows", ctypes.c_uint32),
        ("row_bytes", ctypes.c_size_t),
    ]


class Xyz(ctypes.Structure):
    _fields_ = [(name, ctypes.c_double) for name in ("x_cd", "y_cd", "z_cd", "unknown_cd")]


def load_liblid():
    if SANITIZED:
        pytest.skip("Python cannot load a sanitized library")
    liblid = ctypes.CDLL(next((BUILD / "lib").glob("liblid.so.*")))

    class Pointer(ctypes.c_void_p):
        """As a subclass it is not turned into an int, so it can be passed on whole."""

    for name in ("lid_open", "lid_mode_weights", "lid_beam_create", "lid_colour_beam_create"):
        getattr(liblid, name).restype = Pointer
    liblid.lid_beam_candela.restype = ctypes.c_float
    liblid.lid_colour_beam_at.restype = Xyz
    return liblid


def ask_liblid_beam(liblid, lamp, prefix, question, directions):
    """lid_beam and lid_colour_beam have the same steps."""
    first, float_format = ctypes.c_size_t(0), 4
    values = IMAGER.frame.astype("f4")
    frame = Frame(values.ctypes.data, float_format, *values.shape[::-1])
    beam = getattr(liblid, f"{prefix}_create")(lamp)
    if liblid.lid_imager_count(lamp) > 0:
        assert getattr(liblid, f"{prefix}_set_frame")(beam, first, ctypes.byref(frame)) == 0
    getattr(liblid, f"{prefix}_combine")(beam, liblid.lid_mode_weights(lamp, first))
    answers = [
        getattr(liblid, f"{prefix}_{question}")(beam, ctypes.c_float(h), ctypes.c_float(v))
        for h, v in directions
    ]
    getattr(liblid, f"{prefix}_destroy")(beam)
    return answers


def ask_liblid(trial):
    liblid = load_liblid()
    lamps = [liblid.lid_open(bytes(path), None) for path in trial.paths]
    for side, lamp in enumerate(lamps):
        trial.expect_cd(
            ask_liblid_beam(liblid, lamp, "lid_beam", "candela", trial.directions), side
        )
        if trial.has_colour:
            lights = ask_liblid_beam(liblid, lamp, "lid_colour_beam", "at", trial.directions)
            trial.expect_cd([light.y_cd for light in lights], side)
            trial.expect_colour(
                [xy_of(np.array([light.x_cd, light.y_cd, light.z_cd])) for light in lights]
            )
        liblid.lid_close(lamp)


def ask_python(trial):
    if SANITIZED:
        pytest.skip("Python cannot load a sanitized library")
    import lid

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        beams = [
            lid.open(path).beam(MODE, frame=IMAGER.frame if lamp.has_imager else None)
            for lamp, path in zip(trial.lamps, trial.paths)
        ]
        for side, beam in enumerate(beams):
            trial.expect_cd(beam.candela(*trial.directions.T), side)
        if trial.has_colour:
            trial.expect_colour(np.transpose(beams[0].colour(*trial.directions.T)))
    trial.messages += [str(warning.message) for warning in caught]


def ask_fmu(trial):
    trial.run_on_beam("export", "-o", trial.folder / "lamp.fmu")
    host = Host(trial.folder / "lamp.fmu", "linux")
    host.start()
    lux = [host.lux(place) for place in trial.sensors()]
    host.close()
    trial.expect_lux(trial.sensors(), lux)


def ask_exported_lid(trial):
    """It holds the imager and no frame."""
    trial.run("lidpack", "export", *trial.paths, "-o", trial.folder / "out.lid")
    expect_probe(trial, trial.folder / "out.lid", *trial.frame_option)


def ask_exported_table(trial, ending):
    path = trial.folder / f"out{ending}"
    trial.run_on_beam("export", "-o", path)
    expect_probe(trial, path)


def read_between_pixels(picture, directions, first_deg, step_deg):
    """Bilinear, and 0 outside. `first_deg` is the middle of the top left pixel."""
    columns, rows = ((directions - first_deg) / step_deg).T
    return map_coordinates(picture, [rows, columns], order=1, output=float)


def export_picture(trial, path):
    """Gives the peak, and a function that reads a channel in the trial's directions."""
    told = json.loads(trial.run_on_beam("export", "--json", "-o", path))
    (left, right), (bottom, top) = told["h_range"], told["v_range"]

    def read(channel):
        rows, columns = channel.shape
        return read_between_pixels(
            channel,
            trial.directions,
            (left, top),
            ((right - left) / (columns - 1), (bottom - top) / (rows - 1)),
        )

    return told["peak_cd"], read


def ask_exr(trial):
    _, read = export_picture(trial, trial.folder / "out.exr")
    channels = read_exr(trial.folder / "out.exr")
    trial.expect_cd(read(channels["cie.Y" if trial.has_colour else "G"]))
    if trial.has_colour:
        trial.expect_colour(xy_of(np.array([read(channels[f"cie.{name}"]) for name in "XYZ"])).T)


def linear_of_srgb(code):
    """IEC 61966-2-1."""
    shown = code / 255
    return np.where(shown <= 0.04045, shown / 12.92, ((shown + 0.055) / 1.055) ** 2.4)


def ask_png(trial):
    """Its 8 bits add half a code's step to the tolerance."""
    peak_cd, read = export_picture(trial, trial.folder / "out.png")
    codes = np.asarray(Image.open(trial.folder / "out.png").getchannel(0))
    shares = linear_of_srgb(np.arange(256))
    half_steps = linear_of_srgb(np.arange(256) + 0.5) - shares
    trial.expect_cd(peak_cd * read(shares[codes]), rounding_cd=peak_cd * read(half_steps[codes]))


def ask_ktx2(trial):
    trial.run_on_beam("export", "-o", trial.folder / "out.ktx2")
    data = (trial.folder / "out.ktx2").read_bytes()
    width, height, _, count = struct.unpack_from("<4I", data, 20)
    offset, size = struct.unpack_from("<2Q", data, 80)
    keys = {
        key.decode(): json.loads(value)
        for key, value in re.findall(rb"lid\.(\w+)\0([^\0]+)", data[:offset])
    }
    layers = np.frombuffer(zstandard.decompress(data[offset : offset + size]), "<f4").reshape(
        count, height, width
    )
    sources_cd = [
        read_between_pixels(layer, trial.directions, first_deg, keys["step_deg"])
        for layer, first_deg in zip(layers, keys["first_texel_deg"])
    ]
    trial.expect_cd(keys["scale_cd"] * np.dot(keys["modes"][MODE], sources_cd))


CONSUMERS = {
    "probe": ask_probe,
    "check": ask_check,
    "batch": ask_batch,
    "report": ask_report,
    "rate": ask_rate,
    "drive": ask_drive,
    "lidview, gl": partial(ask_lidview, combiner="gl"),
    "lidview, cpu": partial(ask_lidview, combiner="cpu"),
    "liblid": ask_liblid,
    "Python": ask_python,
    "FMU": ask_fmu,
    ".lid": ask_exported_lid,
    **{
        ending: partial(ask_exported_table, ending=ending)
        for ending in (".ies", ".ldt", ".csv", ".h5")
    },
    ".exr": ask_exr,
    ".png": ask_png,
    ".ktx2": ask_ktx2,
}


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    return Shelf(tmp_path_factory.mktemp("kinds"))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "kind",
    [
        kind if kind == "all at once" else pytest.param(kind, marks=pytest.mark.long)
        for kind in KINDS
    ],
)
@pytest.mark.parametrize(
    "consumer", [consumer for consumer in LOSSES if consumer not in IN_BROWSER]
)
def test_it_gives_the_closed_form_or_says_what_it_loses(consumer, kind, form, shelf, tmp_path):
    Trial(consumer, kind, form, shelf, tmp_path).judge(CONSUMERS[consumer])


def test_the_layered_lamp_has_a_layer_for_each_of_its_three_steps(shelf):
    liblid = load_liblid()
    lamp = liblid.lid_open(bytes(shelf.packed(LAYERED, "compact")), None)
    assert liblid.lid_layer_count(lamp) == 3
    liblid.lid_close(lamp)


@pytest.mark.long
def test_a_layered_lamp_that_is_resampled_for_a_spot_light_gets_a_warning(shelf, tmp_path):
    nadir = ["--output-geometry", "c", "--output-c-axis", "nadir"]
    exported = lidpack("export", shelf.packed(LAYERED, "exact"), *nadir, "-o", tmp_path / "out.ies")
    assert "the finest sources may lose detail" in exported.stderr


def test_the_manual_has_this_table():
    assert f"\n\n{table_as_markdown()}\n" in (ROOT / "man/lid-layers.7.md").read_text()
