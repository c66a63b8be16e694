"""The result of a command."""
import base64
import collections
import enum
import html
import json
import threading
import weakref
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._calls import Error, Handle, call, using
from ._library import lab, plot_library
from ._notebook import png_bytes
from ._values import FilePath, decode, encode, option_list

if TYPE_CHECKING:
    from ._beam import Beam

# A picture is drawn from the lamps, so a report keeps them. But a script that collects the reports
# of a thousand lamps would then run out of memory, so only this many lamps are kept.
MOST_LAMPS_KEPT = 16


class Picture(enum.Enum):
    """What liblid-plot makes of a report."""

    DOCUMENT = enum.auto()
    PLOT = enum.auto()


class Drawing(NamedTuple):
    """The library's own report, and the beams that it points into."""

    picture: Picture
    handle: Handle
    beams: Sequence["Beam"]


class Report(dict[str, Any]):
    """The dict that lidpack prints with --json; lidpack(1) lists the keys.

    `passed` is False if a check did not pass, a diff found a difference, or verify found a cookie
    off. Test that, and not the report itself: like any dict with keys, a report is always true.
    `text` is what lidpack prints without --json.
    """

    passed: bool
    text: str
    _tables: Handle | None = None  # a report of the library's that needs no lamp
    _drawing: Drawing | None = None
    _why_no_drawing = (
        "only a check, a rating, a diff, a drive, batch, vary and compare have a picture"
    )

    def save(self, path: FilePath, **options: object) -> None:
        """Writes the report in the format of the path's ending.

        Any report can be .json or .txt, and its tables .csv or .xlsx. It can also be
        whatever its command's -o writes: .pdf, and for most .png or .svg. Option, for the road plot
        of a check: mount=(height, spacing).
        """
        ending = Path(path).suffix.lower()
        is_table = lab.lid_lab_path_is_table(encode(path))
        if options and (is_table or ending in (".json", ".txt")):
            raise TypeError(f"{ending} takes no options")
        if is_table:
            if self._tables is None:
                raise Error(f"{path}: a copy of a report has no tables; save the original")
            with using(self._tables):
                call(lab.lid_lab_report_save, self._tables.address, encode(path))
            return
        if ending in (".json", ".txt"):
            text = self.text if ending == ".txt" else json.dumps(self, indent=2) + "\n"
            Path(path).write_text(text, encoding="utf-8")
            return
        drawing = self._drawing
        if drawing is None:
            raise Error(f"{path}: {self._why_no_drawing}; .json and .txt are possible")
        draw = plot_library().lid_plot_report
        with using(drawing.handle, *drawing.handle.sources):
            call(draw, drawing.handle.address, encode(path), option_list(options))

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        page = f"<pre>{html.escape(self.text)}</pre>"
        drawing = self._drawing
        if drawing and drawing.picture is Picture.PLOT and drawing.handle.is_open:
            if png := png_bytes(self.save):
                source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
                page += f'<img src="{source}" style="max-width: 100%">'
        return page

    def __getstate__(self) -> dict[str, Any]:
        state = dict(vars(self))
        state.pop("_tables", None)
        if state.pop("_drawing", None):
            state["_why_no_drawing"] = "a copy of a report has no lamps to draw from"
        return state


class KeptLamps:
    """The reports that keep each lamp alive, with the lamp that was last reported on at the end."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._reports = collections.OrderedDict[weakref.ref[object], list[weakref.ref[Report]]]()

    def add(self, lamp: object, report: Report) -> None:
        with self._lock:
            key = weakref.ref(lamp)
            earlier = [each for each in self._reports.pop(key, []) if each() is not None]
            self._reports[key] = [*earlier, weakref.ref(report)]
            for gone in [each for each in self._reports if each() is None]:
                del self._reports[gone]
            if len(self._reports) > MOST_LAMPS_KEPT:
                self._release(self._reports.popitem(last=False)[1])

    @staticmethod
    def _release(reports: list[weakref.ref[Report]]) -> None:
        for reference in reports:
            if (report := reference()) is not None:
                report._drawing = None
                report._why_no_drawing = (
                    f"only the reports of the last {MOST_LAMPS_KEPT} lamps can be drawn, "
                    "so save each picture as you go"
                )


kept_lamps = KeptLamps()


def call_for_report(
    function: Callable[..., Any],
    *arguments: object,
    picture: Picture | None = None,
    beams: Sequence["Beam"] = (),
) -> Report:
    report = Report()
    fill_report(report, call(function, *arguments), picture, beams)
    return report


def fill_report(
    report: Report, address: int, picture: Picture | None, beams: Sequence["Beam"] = ()
) -> None:
    """Takes over the library's report. `beams` are those that its picture is drawn from."""
    sources = [beam._handle for beam in beams] if picture else []
    handle = Handle(address, lab.lid_lab_report_free, *sources)
    report.update(json.loads(lab.lid_lab_report_json(address)))
    report.passed = lab.lid_lab_report_passed(address)
    report.text = decode(lab.lid_lab_report_text(address))
    report._tables = Handle(call(lab.lid_lab_report_detach, address), lab.lid_lab_report_free)
    if picture:
        report._drawing = Drawing(picture, handle, beams)
        if beams:
            kept_lamps.add(beams[0].lamp, report)
