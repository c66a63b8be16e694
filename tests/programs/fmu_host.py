"""Unpacks an FMU and drives it through tests/portable/fmu_host.c, on Linux or under wine."""

import os
import shlex
import subprocess
import zipfile
from urllib.parse import quote
from xml.etree import ElementTree

from support import BUILD

PLATFORMS = ["linux", "windows"] if os.environ.get("LID_WINE") else ["linux"]
OK, ERROR = 0, 3


class Host:
    def __init__(self, fmu, platform):
        self.folder = fmu.parent / "unpacked 100% größer"
        zipfile.ZipFile(fmu).extractall(self.folder)
        self.description = ElementTree.parse(self.folder / "modelDescription.xml").getroot()
        self.variables = {
            variable.get("name"): variable for variable in self.description.iter("ScalarVariable")
        }
        self.uri = (
            "file://" + "/Z:" * (platform == "windows") + quote(str(self.folder / "resources"))
        )
        self.messages = []
        command = [BUILD / "tests/fmu-host", next(self.folder.glob("binaries/*linux*/lid.so"))]
        if platform == "windows":
            command = [
                "env",
                *shlex.split(os.environ["LID_WINE"]),
                BUILD / "windows/fmu-host.exe",
                r"binaries\win64\lid.dll",
            ]
        self.process = subprocess.Popen(
            command, cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def call(self, function, *arguments, instance=0):
        """Gives the status and the value."""
        print(instance, "fmi2" + function, *arguments, file=self.process.stdin, flush=True)
        while (line := self.process.stdout.readline()).startswith("log "):
            self.messages.append(line)
        status, value = line.split()
        return int(status), float(value)

    def instantiate(self, instance=0, kind=1, guid=None, uri=None):
        return self.call(
            "Instantiate", kind, guid or self.description.get("guid"), uri or self.uri,
            instance=instance,
        )[0]

    def start(self, instance=0):
        statuses = [
            self.instantiate(instance),
            *(
                self.call(f"{step}InitializationMode", instance=instance)[0]
                for step in ("Enter", "Exit")
            ),
        ]
        assert statuses == [OK] * 3, self.messages

    def access(self, verb, name, *value, instance=0):
        variable = self.variables[name]
        return self.call(
            verb + variable[0].tag, variable.get("valueReference"), *value, instance=instance
        )

    def set(self, values, instance=0):
        assert {
            self.access("Set", name, value, instance=instance)[0] for name, value in values.items()
        } == {OK}, self.messages

    def get(self, name, instance=0):
        status, value = self.access("Get", name, instance=instance)
        assert status == OK, self.messages
        return value

    def lux(self, place, sensor=1, instance=0):
        self.set({f"sensor{sensor}.{axis}": metres for axis, metres in zip("xyz", place)}, instance)
        return self.get(f"sensor{sensor}.lx", instance)

    def close(self):
        for instance in range(4):
            self.call("FreeInstance", instance=instance)
        self.process.communicate(timeout=60)
        assert self.process.returncode == 0
