"""Synthetic road files of any size, for the benchmark."""

import copy
from pathlib import Path
from xml.etree import ElementTree

SAMPLE = Path(__file__).resolve().parents[2] / "samples/country_road.xodr"
SPACING_M = 3000


def write_rings(path: Path, count: int) -> Path:
    """Copies of the sample's ring road, side by side."""
    root = ElementTree.Element("OpenDRIVE")
    ring = ElementTree.parse(SAMPLE).findall("road")[0]
    for number in range(count):
        road = copy.deepcopy(ring)
        road.set("id", str(number + 1))
        for link in road.findall("link/*"):
            link.set("elementId", str(number + 1))
        for geometry in road.iter("geometry"):
            geometry.set("x", str(float(geometry.attrib["x"]) + number * SPACING_M))
        root.append(road)
    ElementTree.ElementTree(root).write(path)
    return path
