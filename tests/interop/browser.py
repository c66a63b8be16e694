"""Headless Chromium, with real mouse, touch and key events. The actions are those of
browser.mjs."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import BUILD

DESKTOP = (1366, 800, False)
PHONE = (375, 740, True)
BOTH_SIZES = pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])

CHART_MARGINS_PX = {"left": 52, "right": 10, "top": 8, "bottom": 38}


class BrowserError(Exception):
    pass


class Browser:
    def __init__(self):
        # Node looks for packages in the folders above a script.
        script = shutil.copy(Path(__file__).with_name("browser.mjs"), BUILD / "interop")
        self.node = subprocess.Popen(
            ["node", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def __call__(self, action, *arguments):
        print(json.dumps([action, *arguments], default=str), file=self.node.stdin, flush=True)
        answer = json.loads(self.node.stdout.readline())
        if "error" in answer:
            raise BrowserError(answer["error"])
        return answer["result"]

    def open_page(self, path, device=DESKTOP):
        self("open", Path(path).resolve().as_uri(), *device)
        self.wait_for_picture()

    def wait_for_picture(self):
        self("waitFor", "#picture:not([aria-busy])")

    def close(self):
        self.node.communicate()


def number_in(text):
    return float(re.search(r"-?[\d.]+", text.replace("\u202f", "").replace("−", "-"))[0])


def cursor(browser):
    return float(browser("value", "#x")), float(browser("value", "#y"))


def in_map(browser, across, down):
    """From shares of the area within the map's axes to shares of its whole canvas."""
    width, height = browser(
        "evaluate",
        "[document.getElementById('map').clientWidth, document.getElementById('map').clientHeight]",
    )
    left, right, top, bottom = CHART_MARGINS_PX.values()
    return [
        (left + across * (width - left - right)) / width,
        (top + down * (height - top - bottom)) / height,
    ]


def reading_at(browser, x, y):
    browser("fill", "#x", f"{x:.5f}")
    browser("fill", "#y", f"{y:.5f}")
    return number_in(browser("text", "#reading"))
