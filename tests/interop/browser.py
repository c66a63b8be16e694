"""Headless Chromium, with real mouse, touch and key events. The actions are those of
browser.mjs."""

import json
import re
import shutil
import subprocess
from pathlib import Path

from support import BUILD

DESKTOP = (1366, 800, False)
PHONE = (375, 740, True)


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


def reading_at(browser, x, y):
    browser("fill", "#x", f"{x:.5f}")
    browser("fill", "#y", f"{y:.5f}")
    return number_in(browser("text", "#reading"))
