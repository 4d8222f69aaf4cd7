"""What a call raises."""

from __future__ import annotations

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
