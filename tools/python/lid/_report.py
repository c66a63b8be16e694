"""The result of a command."""
import json
from collections.abc import Callable
from typing import Any

from ._calls import call
from ._library import lab
from ._values import decode


class Report(dict[str, Any]):
    """The dict that lidpack prints with --json; lidpack(1) lists the keys.

    `passed` is False if a check did not pass, a diff found a difference, or verify found a cookie
    off. Test that, and not the report itself: like any dict with keys, a report is always true.
    `text` is what lidpack prints without --json.
    """

    passed: bool
    text: str


def call_for_report(function: Callable[..., Any], *arguments: object) -> Report:
    address = call(function, *arguments)
    try:
        report = Report(json.loads(lab.lid_lab_report_json(address)))
        report.passed = lab.lid_lab_report_passed(address)
        report.text = decode(lab.lid_lab_report_text(address))
        return report
    finally:
        lab.lid_lab_report_free(address)
