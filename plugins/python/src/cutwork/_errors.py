"""What a call raises, and what it warns of."""

from __future__ import annotations

import inspect
import warnings
from typing import Any


class Error(Exception):
    """A call failed. If it had come to a `Result` or a `Report` by then, that is `result`."""

    result: Any = None


class InputError(Error, ValueError):
    """The problem, the pipeline or an option will not do."""


class InputWarning(UserWarning):
    """Something in the input had to be dropped, merged or guessed."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a call. `result` is the best so far, or None if there is nothing to give."""

    result: Any = None


def warn(message: str) -> None:
    """Issue an `InputWarning` that points to the line from which this package was called."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, InputWarning, stacklevel=level)
