"""Pictures for a notebook to show."""
import tempfile
from collections.abc import Callable
from pathlib import Path


def png_bytes(draw: Callable[[Path], object]) -> bytes | None:
    """None where liblid-plot is not installed, and then the notebook shows text."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "picture.png")
        try:
            draw(path)
        except ImportError:
            return None
        return path.read_bytes()
