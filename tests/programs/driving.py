"""Small road files whose surface is known in closed form, and finding our car on them."""

import os
from pathlib import Path

import numpy as np
import pytest
from support import lidpack, pick
from viewing import from_above

ROAD_FILES = Path(os.environ["LID_ROADS"]) if os.environ.get("LID_ROADS") else None
needs_roads = pytest.mark.skipif(not ROAD_FILES, reason="ROADS names no folder")


def write_road(
    path,
    start=(0, 0),
    curvature=0,
    heights=(0, 0, 0),
    banking=0,
    length=400,
    header="",
    sides=(1, -1),
    rule="RHT",
):
    """One road with lanes of 4 m, whose height is a polynomial in s."""
    lane = (
        '<{0}><lane id="{1}" type="driving"><width sOffset="0" a="4" b="0" c="0" d="0"/></lane>'
        '</{0}>'
    )
    lanes = "".join(lane.format("left" if side > 0 else "right", side) for side in sides)
    path.write_text(f"""<OpenDRIVE><header revMajor="1" revMinor="6">{header}</header>
<road id="7" length="{length}" junction="-1" rule="{rule}">
<planView><geometry s="0" x="{start[0]}" y="{start[1]}" hdg="0" length="{length}">\
<arc curvature="{curvature}"/></geometry></planView>
<elevationProfile><elevation s="0" a="{heights[0]}" b="{heights[1]}" c="{heights[2]}" d="0"/>\
</elevationProfile>
<lateralProfile><superelevation s="0" a="{banking}" b="0" c="0" d="0"/></lateralProfile>
<lanes><laneSection s="0"><center><lane id="0"/></center>{lanes}\
</laneSection></lanes></road></OpenDRIVE>""")
    return path


def below(lamp, *options, ahead_m=0):
    """The world's point under a place in the car's axes."""
    return pick(lamp, [(8, 8)], "--bare", *from_above(ahead_m, 0, 0.1, 5), *options, size="17x17")[
        0
    ]["world"]


def log_without_pictures(folder, lamp, *options, frames=1, status=0):
    """The log of lidpack drive, which takes a tenth of the time of lidview's."""
    lidpack(
        "drive", lamp, "--bare", "--frames", frames, *options, "--log", folder / "log.csv",
        status=status,
    )
    return np.atleast_1d(np.genfromtxt(folder / "log.csv", delimiter=",", names=True))
