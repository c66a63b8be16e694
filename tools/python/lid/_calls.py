"""Calling the C library safely: errors, warnings, progress, lifetimes and locks."""
import ctypes
import enum
import inspect
import threading
import warnings
import weakref
from collections.abc import Callable
from typing import Any, TypeAlias

from ._library import ErrorStruct, ListenerStruct, ProgressFunction, WarnFunction
from ._values import decode

Progress: TypeAlias = Callable[[str, int, int], object]


class Status(enum.IntEnum):
    """The kind of an Error, as lid_status in lid.h."""

    IO = 1
    INPUT = 2
    VERSION = 3
    LIMIT = 4
    MEMORY = 5


class Error(Exception):
    """The library refused. The message is "file:line: cause", and `status` is its kind."""

    __module__ = "lid"

    def __init__(self, message: str, status: Status = Status.INPUT) -> None:
        super().__init__(message)
        self.status = status


class LampWarning(UserWarning):
    """Something that a file left in doubt, or that an export lost."""

    __module__ = "lid"


class Pending(threading.local):
    """What the callbacks heard on this thread. No exception can pass through C, so it waits."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.exception: BaseException | None = None
        self.running_callback: str | None = None  # its kind; it must not call the library


pending = Pending()


def make_listener(progress: Progress | None) -> ListenerStruct:
    """The result owns the callbacks, so it must live as long as any lamp that was given it."""

    def on_warning(_context: int, message: bytes) -> None:
        pending.warnings.append(decode(message))

    def on_progress(_context: int, stage: bytes, done: int, total: int) -> None:
        if progress is None or pending.exception is not None:
            return
        pending.running_callback = "progress"
        try:
            progress(decode(stage), done, total)
        except BaseException as exception:
            pending.exception = exception
        finally:
            pending.running_callback = None

    listener = ListenerStruct(warn=WarnFunction(on_warning))
    if progress is not None:
        listener.progress = ProgressFunction(on_progress)
    return listener


class Handle:
    """Owns an object of the C library.

    `sources` are those that it points into, as a beam does into its lamp. It shares the first one's
    lock, and is freed before any of them.
    """

    def __init__(self, address: int, free: Callable[[int], None], *sources: "Handle"):
        self.lock: threading.RLock = sources[0].lock if sources else threading.RLock()
        self.sources = sources
        self._address = address
        self._dependents: weakref.WeakSet[Handle] = weakref.WeakSet()
        # The finalizer holds `sources`, which fixes the order even in a cycle of garbage.
        self._free = weakref.finalize(self, lambda _sources: free(address), sources)
        self._free.atexit = False  # a daemon thread may still be using it then
        for source in sources:
            source._dependents.add(self)

    @property
    def is_open(self) -> bool:
        return self._free.alive

    @property
    def address(self) -> int:
        """Valid within `using`."""
        if not self.is_open:
            raise ValueError("the lamp is closed")
        return self._address

    def close(self) -> None:
        with using(self):
            self._free_with_dependents()

    def _free_with_dependents(self) -> None:
        for dependent in list(self._dependents):
            dependent._free_with_dependents()
        self._free()


def callers_stack_level() -> int:
    """The `stacklevel` that makes a warning name the first line outside this package."""
    level, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    return level


def tell_pending() -> None:
    messages, exception = pending.warnings, pending.exception
    pending.warnings, pending.exception = [], None
    for message in messages:
        warnings.warn(message, LampWarning, stacklevel=callers_stack_level())
    if exception is not None:
        raise exception


class using:
    """Surrounds each use of the library: holds the lamps' locks, and then gives the warnings.

    A warning may be raised as an exception, so give each result its owner within the block.
    This is a plain class, since contextlib would take longer than a look-up does.
    """

    def __init__(self, *handles: Handle) -> None:
        self._wanted = [handle.lock for handle in handles]
        self._held: list[threading.RLock] = []

    def __enter__(self) -> None:
        if pending.running_callback:
            raise RuntimeError(f"a {pending.running_callback} function cannot use lid")
        # All threads lock in the same order, so that two cannot wait for each other.
        self._wanted.sort(key=id)
        try:
            for lock in self._wanted:
                lock.acquire()
                self._held.append(lock)
        except BaseException:  # such as Ctrl-C, while waiting for a lock
            self.__exit__()
            raise

    def __exit__(self, *_exception: object) -> None:
        while self._held:
            self._held.pop().release()
        if pending.warnings or pending.exception is not None:
            tell_pending()


def call(function: Callable[..., Any], *arguments: object) -> Any:
    """Calls a function that takes a lid_error last, and raises that if the function fails."""
    error = ErrorStruct()
    result = function(*arguments, ctypes.byref(error))
    if not result:
        raise Error(decode(error.message), Status(error.status))
    return result
