"""lid_lab.h and lid_plot.h, declared for ctypes."""
import ctypes
import functools
from ctypes import POINTER, c_bool, c_char_p, c_double, c_float, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, TypeAlias

SONAME = "liblid-lab.so.1"
PLOT_SONAME = "liblid-plot.so.1"

WarnFunction = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
ProgressFunction = ctypes.CFUNCTYPE(None, c_void_p, c_char_p, c_size_t, c_size_t)

Doubles = POINTER(c_double)
Floats = POINTER(c_float)
Strings = POINTER(c_char_p)


class ErrorStruct(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", ctypes.c_char * 1020)]


class ListenerStruct(ctypes.Structure):
    _fields_ = [("warn", WarnFunction), ("progress", ProgressFunction), ("context", c_void_p)]


class ExchangeStruct(ctypes.Structure):
    _fields_ = [("context", c_void_p), ("cycle", c_char_p), ("answer", c_char_p)]


ControllerFunction = ctypes.CFUNCTYPE(None, POINTER(ExchangeStruct))


class ControllerStruct(ctypes.Structure):
    _fields_ = [("step", ControllerFunction), ("context", c_void_p), ("name", c_char_p)]


class FrameStruct(ctypes.Structure):
    _fields_ = [
        ("values", c_void_p),
        ("format", c_int),
        ("columns", ctypes.c_uint32),
        ("rows", ctypes.c_uint32),
        ("row_bytes", c_size_t),
    ]


class ArraysStruct(ctypes.Structure):
    _fields_ = [
        ("h_deg", Doubles),
        ("v_deg", Doubles),
        ("h_count", c_size_t),
        ("v_count", c_size_t),
        ("source_count", c_size_t),
        ("cd", Floats),
        ("names", Strings),
    ]


class OptionStruct(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("value", c_char_p),
        ("help", c_char_p),
        ("heading", c_char_p),
        ("is_repeatable", c_bool),
        ("takes_many_pairs", c_bool),
    ]


LAMP = BEAM = REPORT = DRIVE = c_void_p
OPTIONS = Strings
ERROR = POINTER(ErrorStruct)
LISTENER = POINTER(ListenerStruct)
CONTROLLER = POINTER(ControllerStruct)

# The type of each function's result, and of its arguments.
Prototypes: TypeAlias = dict[str, tuple[Any, list[Any]]]

PROTOTYPES: Prototypes = {
    "lid_lab_option_group": (c_char_p, [c_size_t]),
    "lid_lab_option_at": (c_bool, [c_char_p, c_size_t, POINTER(OptionStruct)]),
    "lid_lab_open": (LAMP, [c_char_p, OPTIONS, LISTENER, ERROR]),
    "lid_lab_open_many": (LAMP, [Strings, c_size_t, OPTIONS, LISTENER, ERROR]),
    "lid_lab_open_memory": (LAMP, [c_void_p, c_size_t, c_char_p, OPTIONS, LISTENER, ERROR]),
    "lid_lab_from_arrays": (LAMP, [POINTER(ArraysStruct), OPTIONS, LISTENER, ERROR]),
    "lid_lab_correct": (LAMP, [LAMP, OPTIONS, ERROR]),
    "lid_lab_mirror": (LAMP, [LAMP, ERROR]),
    "lid_lab_close": (None, [LAMP]),
    "lid_lab_name": (c_char_p, [LAMP]),
    "lid_lab_source_count": (c_size_t, [LAMP]),
    "lid_lab_source_name": (c_char_p, [LAMP, c_size_t]),
    "lid_lab_mode_count": (c_size_t, [LAMP]),
    "lid_lab_mode_name": (c_char_p, [LAMP, c_size_t]),
    "lid_lab_set_mode": (c_bool, [LAMP, c_char_p, Floats, c_size_t, ERROR]),
    "lid_lab_pack": (c_bool, [LAMP, c_char_p, OPTIONS, ERROR]),
    "lid_lab_pack_memory": (c_void_p, [LAMP, POINTER(c_size_t), OPTIONS, ERROR]),
    "lid_lab_beam_choose": (BEAM, [LAMP, OPTIONS, ERROR]),
    "lid_lab_beam_choose_pair": (c_bool, [POINTER(LAMP), OPTIONS, POINTER(BEAM), ERROR]),
    "lid_lab_beam_from_weights": (BEAM, [LAMP, Floats, c_size_t, ERROR]),
    "lid_lab_beam_destroy": (None, [BEAM]),
    "lid_lab_beam_set_dimming": (c_bool, [BEAM, OPTIONS, ERROR]),
    "lid_lab_beam_change_sources": (c_bool, [BEAM, OPTIONS, ERROR]),
    "lid_lab_beam_label": (c_char_p, [BEAM]),
    "lid_lab_beam_weights": (Floats, [BEAM]),
    "lid_lab_beam_save_weights": (c_bool, [BEAM, c_char_p, ERROR]),
    "lid_lab_beam_set_frame": (c_bool, [BEAM, c_char_p, POINTER(FrameStruct), ERROR]),
    "lid_lab_beam_load_frame": (c_bool, [BEAM, c_char_p, c_char_p, ERROR]),
    "lid_lab_beam_save_frame": (c_bool, [BEAM, c_char_p, c_char_p, ERROR]),
    "lid_lab_beam_frame": (c_bool, [BEAM, c_char_p, POINTER(FrameStruct), ERROR]),
    "lid_lab_probe": (c_bool, [BEAM, Doubles, Doubles, c_size_t, Doubles, ERROR]),
    "lid_lab_probe_colour": (c_bool, [BEAM, Doubles, Doubles, c_size_t, Doubles, Doubles, ERROR]),
    "lid_lab_info": (REPORT, [BEAM, ERROR]),
    "lid_lab_verify": (REPORT, [LAMP, ERROR]),
    "lid_lab_check": (REPORT, [BEAM, BEAM, c_char_p, OPTIONS, ERROR]),
    "lid_lab_batch": (REPORT, [Strings, c_size_t, c_char_p, OPTIONS, LISTENER, ERROR]),
    "lid_lab_vary": (REPORT, [BEAM, c_char_p, OPTIONS, ERROR]),
    "lid_lab_compare": (REPORT, [POINTER(BEAM), c_size_t, OPTIONS, ERROR]),
    "lid_lab_rate_with": (REPORT, [BEAM, BEAM, CONTROLLER, c_char_p, OPTIONS, ERROR]),
    "lid_lab_dossier": (REPORT, [LAMP, LAMP, OPTIONS, ERROR]),
    "lid_lab_reach": (REPORT, [BEAM, BEAM, OPTIONS, ERROR]),
    "lid_lab_diff": (REPORT, [BEAM, BEAM, OPTIONS, ERROR]),
    "lid_lab_export_pair": (REPORT, [BEAM, BEAM, c_char_p, OPTIONS, ERROR]),
    "lid_lab_solve": (REPORT, [BEAM, BEAM, ERROR]),
    "lid_lab_solve_frame": (REPORT, [BEAM, c_char_p, c_char_p, OPTIONS, ERROR]),
    "lid_lab_solve_picture": (REPORT, [BEAM, c_char_p, OPTIONS, ERROR]),
    "lid_lab_solve_rules": (REPORT, [BEAM, c_char_p, OPTIONS, POINTER(BEAM), ERROR]),
    "lid_lab_report_passed": (c_bool, [REPORT]),
    "lid_lab_report_json": (c_char_p, [REPORT]),
    "lid_lab_report_text": (c_char_p, [REPORT]),
    "lid_lab_report_save": (c_bool, [REPORT, c_char_p, ERROR]),
    "lid_lab_path_is_table": (c_bool, [c_char_p]),
    "lid_lab_report_detach": (REPORT, [REPORT, ERROR]),
    "lid_lab_report_free": (None, [REPORT]),
    "lid_lab_drive_create_with": (DRIVE, [BEAM, BEAM, CONTROLLER, OPTIONS, ERROR]),
    "lid_lab_drive_destroy": (None, [DRIVE]),
    "lid_lab_drive_step": (c_bool, [DRIVE, ERROR]),
    "lid_lab_drive_is_over": (c_bool, [DRIVE]),
    "lid_lab_drive_column": (c_char_p, [c_size_t]),
    "lid_lab_drive_row": (Doubles, [DRIVE]),
    "lid_lab_drive_report": (REPORT, [DRIVE, ERROR]),
    "lid_lab_frame_is_footage": (c_bool, [c_char_p]),
    "lid_lab_rule_set_info": (REPORT, [c_char_p, OPTIONS, ERROR]),
    "lid_lab_rule_set_name": (c_char_p, [c_size_t]),
    "lid_lab_rule_set_text": (c_char_p, [c_char_p]),
    "free": (None, [c_void_p]),
}


PLOT_PROTOTYPES: Prototypes = {
    "lid_plot_beams": (c_bool, [POINTER(BEAM), c_size_t, c_char_p, OPTIONS, ERROR]),
    "lid_plot_report": (c_bool, [REPORT, c_char_p, OPTIONS, ERROR]),
}


def load(soname: str, prototypes: Prototypes) -> ctypes.CDLL:
    """Takes the library that lies in the package, or else the system's."""
    beside = Path(__file__).with_name(soname)
    try:
        library = ctypes.CDLL(str(beside) if beside.exists() else soname)
    except OSError as error:
        raise ImportError(f"lid cannot load its C library: {error}; see lid-python(7)") from error
    for name, (result, arguments) in prototypes.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


lab = load(SONAME, PROTOTYPES)


@functools.cache
def plot_library() -> ctypes.CDLL:
    """Loaded for the first picture, so that all else works without it and without cairo."""
    return load(PLOT_SONAME, PLOT_PROTOTYPES)
