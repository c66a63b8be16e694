"""A Python function as the controller of a drive or a rating. See lid-controller(5)."""
import json
from collections.abc import Callable, Generator, Mapping
from typing import Any, TypeAlias, TypeVar

from ._calls import Error, pending
from ._library import ControllerFunction, ControllerStruct

Controller: TypeAlias = Callable[[dict[str, Any]], object]
Result = TypeVar("Result")


def as_plain(value: Any) -> object:
    """For what json does not know, such as NumPy's arrays and numbers."""
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a controller's answer cannot hold a {type(value).__name__}")


def serve(function: Controller, failures: list[BaseException]) -> Generator[None, Any, None]:
    """Answers each lid_lab_exchange that is sent to it, up to the first exception.

    Ctrl-C in C code is raised at the next line of Python. In a plain callback that would be before
    its `try`, where ctypes drops the exception. A generator wakes up within its `try`.
    """
    lamps = None
    try:
        while True:
            exchange = (yield).contents
            cycle = json.loads(exchange.cycle)
            lamps = cycle.setdefault("lamps", lamps)
            pending.running_callback = "controller"
            try:
                result = function(cycle)
            finally:
                pending.running_callback = None
            # C reads these bytes after the callback, so the variable keeps them until the next.
            answer = None if result is None else json.dumps(result, default=as_plain).encode()
            exchange.answer = answer
    except GeneratorExit:
        return
    except BaseException as exception:
        failures.append(exception)
    yield


def run_controlled(
    options: dict[str, Any], run: Callable[[ControllerStruct | None], Result]
) -> Result:
    """Takes a function out of the options, and gives it to `run` as C needs it.

    No exception can pass through C, so the function's own waits until the library has stopped.
    """
    if not callable(options.get("controller")):
        return run(None)
    function = options.pop("controller")
    failures: list[BaseException] = []
    server = serve(function, failures)
    next(server)
    name = getattr(function, "__name__", type(function).__name__)
    try:
        result = run(ControllerStruct(ControllerFunction(server.send), None, name.encode()))
    except Error:
        if not failures:
            raise
    if failures:
        raise failures.pop()
    return result
