"""The baseline for `lidpack pack`, as a lab would script it: pack_with_numpy.py FOLDER OUT.h5"""

import sys
from pathlib import Path

import h5py
import numpy


def main(folder: Path, output: str) -> None:
    scans = [path for path in folder.glob("*.csv") if path.name != "modes.csv"]
    with h5py.File(output, "w") as archive:
        for scan in scans:
            rows = numpy.loadtxt(scan, numpy.float32, delimiter=",", skiprows=1)
            archive.create_dataset(scan.stem, data=rows[:, 1:], compression="gzip")


main(Path(sys.argv[1]), sys.argv[2])
