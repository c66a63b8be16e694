"""Measured car headlamps: read, correct, probe, check, plot, drive and export them.

    lamp = lid.open("matrix", flip_h=True)
    beam = lamp.beam("low")
    cd = beam.candela(numpy.linspace(-20, 20, 401), -0.57)
    print(beam.check("r112-b-low").text)
    lamp.save("lamp.lid")

Angles are degrees: H is positive to the driver's right, and V upward. Keyword options are those of
lidpack(1), with "_" for "-". See lid-python(7).
"""
from ._batch import batch
from ._beam import Beam, Solution
from ._calls import Error, LampWarning, Status
from ._compare import compare
from ._dossier import report
from ._drive import DriveReport, drive
from ._lamp import Lamp, beam_pair
from ._reading import from_arrays, from_bytes, open
from ._report import Report
from ._rules import rule_set_info, rule_set_text, rule_sets

__version__ = "1.2.0"

__all__ = [
    "Beam",
    "DriveReport",
    "Error",
    "Lamp",
    "LampWarning",
    "Report",
    "Solution",
    "Status",
    "batch",
    "beam_pair",
    "compare",
    "drive",
    "from_arrays",
    "from_bytes",
    "open",
    "report",
    "rule_set_info",
    "rule_set_text",
    "rule_sets",
]
