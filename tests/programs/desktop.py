"""A real window under Xvfb, worked by xdotool."""

import io
import os
import subprocess
import time

import numpy as np
from PIL import Image
from support import BUILD, NO_DISPLAY
from Xlib import X, Xatom, display
from Xlib.protocol import event


def wait_for(condition, what):
    deadline = time.monotonic() + 40
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


class Window:
    """lidview, by default at 900 x 560: the panel is 320 wide, and the map of sources takes the
    lowest 156."""

    def __init__(self, screen, folder, *arguments, size="900x560"):
        self.env = {**NO_DISPLAY, "DISPLAY": screen}
        self.folder = folder
        self.log = folder / "messages.log"
        with self.log.open("w") as log:
            command = [
                BUILD / "bin/lidview",
                *map(str, arguments),
                *(["--size", size] if size else []),
            ]
            self.process = subprocess.Popen(command, env=self.env, cwd=folder, stderr=log)
        self.id = wait_for(
            lambda: self.xdotool("search", "--name", " - lidview").strip(), "the window"
        )
        self.xdotool("windowmove", self.id, 0, 0, "windowfocus", "--sync", self.id)

    def xdotool(self, *words):
        return subprocess.run(
            ["xdotool", *map(str, words)], env=self.env, capture_output=True, text=True
        ).stdout

    def click(self, x, y, button=1):
        self.xdotool("mousemove", x, y, "click", button)

    def drag(self, start, end):
        self.xdotool("mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)

    def expect_title(self, words):
        wait_for(lambda: words in self.xdotool("getwindowname", self.id), f'"{words}" in the title')

    def expect_message(self, words):
        wait_for(lambda: words in self.log.read_text(), f'the message "{words}"')

    def saved(self, key, name):
        self.xdotool("key", key)
        self.expect_message(f"Saved {name}")
        return self.folder / name

    def picture(self):
        png = subprocess.run(
            ["import", "-window", self.id, "png24:-"], env=self.env, capture_output=True
        ).stdout
        return np.asarray(Image.open(io.BytesIO(png)), float)

    def drop(self, path):
        """Plays a file manager's part of the XDND protocol."""
        server = display.Display(self.env["DISPLAY"])
        atom = server.intern_atom
        ours = server.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        ours.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
        theirs = server.create_resource_object("window", int(self.id))
        for name, data in [
            ("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]),
            ("XdndDrop", [0, 0, 0, 0]),
        ]:
            theirs.send_event(
                event.ClientMessage(
                    window=theirs, client_type=atom(name), data=(32, [ours.id, *data])
                )
            )
        server.flush()
        wait_for(server.pending_events, "the request for the file")
        request = server.next_event()
        theirs.change_property(request.property, request.target, 8, f"file://{path}\r\n".encode())
        theirs.send_event(
            event.SelectionNotify(
                time=request.time,
                requestor=theirs,
                selection=request.selection,
                target=request.target,
                property=request.property,
            )
        )
        server.sync()
        wait_for(server.pending_events, "the end of the drop")
        server.close()

    def close(self):
        self.process.terminate()
        assert self.process.wait(60) == 0, self.log.read_text()


def start_screen(size="1280x800"):
    ours, theirs = os.pipe()
    server = subprocess.Popen(
        [
            "Xvfb", "-displayfd", str(theirs), "-screen", "0", f"{size}x24", "-noreset",
            "-nolisten", "tcp",
        ],
        pass_fds=[theirs],
    )
    os.close(theirs)
    with os.fdopen(ours) as answer:
        return server, ":" + answer.readline().strip()


def set_desktop_dpi(screen, dpi):
    server = display.Display(screen)
    server.screen().root.change_property(
        Xatom.RESOURCE_MANAGER, Xatom.STRING, 8, f"Xft.dpi:\t{dpi}\n".encode()
    )
    server.sync()
    server.close()
