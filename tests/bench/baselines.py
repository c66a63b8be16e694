"""What users would do in Python without lid."""

import statistics
import time
from pathlib import Path

import h5py
import numpy as np
import scipy.ndimage
import scipy.sparse


def write_float_stack(archive: Path, stack: Path) -> int:
    with h5py.File(archive) as sources, stack.open("wb") as out:
        for source in sources.values():
            out.write(source[...].tobytes())
    return stack.stat().st_size


def sparse_product_ms(folder: Path) -> float:
    """The beam as a float32 sparse matrix times the weights, in the faster of scipy's layouts."""
    h_deg, v_deg, cd, source = [], [], [], []
    scans = [path for path in folder.glob("*.csv") if path.name != "modes.csv"]
    for number, scan in enumerate(sorted(scans, key=lambda path: (len(path.name), path.name))):
        cells = [line.split(",") for line in scan.read_text().splitlines()]
        rows = np.array(cells[1:], float)
        h, v = np.meshgrid(np.array(cells[0][1:], float), rows[:, 0])
        lit = rows[:, 1:] > 0
        h_deg.append(h[lit])
        v_deg.append(v[lit])
        cd.append(rows[:, 1:][lit])
        source.append(np.full(lit.sum(), number))
    columns, column = np.unique(np.concatenate(h_deg), return_inverse=True)
    row = np.unique(np.concatenate(v_deg), return_inverse=True)[1]
    places = (row * len(columns) + column, np.concatenate(source))
    matrix = scipy.sparse.coo_matrix((np.concatenate(cd), places), dtype=np.float32)

    medians = []
    for layout in (matrix.tocsr(), matrix.tocsc()):
        times = []
        for _ in range(101):
            weights = np.random.uniform(0.1, 1, len(scans)).astype(np.float32)
            start = time.perf_counter()
            layout.dot(weights)
            times.append(1000 * (time.perf_counter() - start))
        medians.append(statistics.median(times))
    return min(medians)


def blur_and_warp_ms(side: int, sigma_pixels: tuple[float, float]) -> float:
    """A frame of noise, blurred and then resampled through a lens at as many directions as it has
    pixels."""
    frame = np.random.default_rng(1).integers(0, 256, (side, side), np.uint8)
    centred = 2 * np.indices((side, side)) / side - 1
    places = side / 2 * (1 + centred * (1 - 0.03 * np.sum(centred**2, axis=0)))
    times = []
    for _ in range(5):
        start = time.perf_counter()
        blurred = scipy.ndimage.gaussian_filter(
            frame.astype(np.float32), sigma_pixels, mode="nearest"
        )
        scipy.ndimage.map_coordinates(blurred, places, order=1)
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)
