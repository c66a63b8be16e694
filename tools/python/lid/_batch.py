"""Judging many samples of a lamp."""

import os
from collections.abc import Iterable

from ._calls import Progress, make_listener, using
from ._library import lab
from ._report import Picture, Report, call_for_report
from ._values import FilePath, encode, option_list, string_list


def batch(
    paths: FilePath | Iterable[FilePath],
    rules: FilePath,
    *,
    progress: Progress | None = None,
    **options: object,
) -> Report:
    """Judges each sample by a rule set, and gives each test's statistics; see lidpack-batch(1).

    A sample is a file, a .lid file or a folder. One folder alone stands for the samples in it.
    A sample that cannot be read raises nothing: it gives a LampWarning, and `passed` is False.
    Options: production, auto_aim and the others of Beam.check; folder="lamp" or "samples"; and for
    each sample those of lid.open and Lamp.beam, such as flip_h=True or mode="low".
    """
    samples = [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)
    arguments = string_list(samples), len(samples), encode(rules), option_list(options)
    listener = make_listener(progress)
    with using():
        return call_for_report(lab.lid_lab_batch, *arguments, listener, picture=Picture.PLOT)
