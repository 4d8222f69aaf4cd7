"""Many searches in one process."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any

from . import _inputs, _result
from ._call import Call, Listener
from ._errors import Error, InputError, warn
from ._operator import Operator
from ._options import Pipeline, flags, literal, pipeline_file
from ._problem import Problem
from ._result import Result

_OF_ONE_RUN = ("from_", "fix", "callback", "out", "csv", "report", "checkpoint", "cpu_profile")
_QUEUED = 4  # problems for each worker, so that none waits for Python


def solve_many(
    problems: Iterable[Any],
    *,
    seed: int | None = None,
    threads: int | None = None,
    pipeline: Pipeline = "default",
    set: Mapping[str, Any] | None = None,
    operators: Sequence[Operator] = (),
    weight: str | None = "weight",
    progress: bool = False,
    **options: Any,
) -> list[Result | Error]:
    """Solve each of many problems as `solve` would, in one process and on all cores.

        results = cutwork.solve_many((cutwork.ising({}, J) for J in samples), time=1, seed=1)

    The results are in the order of the problems, which are taken from the iterable only as they
    are needed. Each gets the same `seed`, the same limits and one thread, and `threads` says how
    many run at once. The other options are those of `solve`, except for those that belong to one
    run, such as `from_`. `progress=True` shows a bar.

    If a problem is refused or its search fails, its place holds the exception, and you get a
    warning. Ctrl-C raises `Interrupted`, whose `result` is the list so far. If the program is
    killed, the `Error` has that list too.
    """
    is_model = hasattr(problems, "adj") or hasattr(problems, "variables")
    if is_model or isinstance(problems, str | os.PathLike | Problem | Mapping):
        raise InputError("solve_many takes a list of problems, or another iterable of them")
    for name in options.keys() & _OF_ONE_RUN:
        raise InputError(f"{name} belongs to one run, so solve_many does not take it")
    with Call(operators, progress=progress) as call:
        arguments = flags(
            seed=secrets.randbits(53) if seed is None else seed,
            threads=1 if call.operators else threads,  # they all run in this thread
            pipeline=pipeline_file(call.folder, pipeline),
            set=[f"{key}={literal(value)}" for key, value in (set or {}).items()],
            weight=None if weight == "weight" else weight or "none",
            **options,
        )
        batch = _Batch(call, problems, weight)
        listeners: dict[str, Listener] = {"workers": batch.begin, "solved": batch.take}
        try:
            call.run(["solve", *arguments, "--", "batch"], listeners, batch=True)
        except Error as error:  # the program has died
            error.result = batch.results
            raise
    call.check(batch.results)
    batch.report_faults()
    return batch.results


class _Batch:
    """Keeps the program supplied with problems, and gathers their results."""

    def __init__(self, call: Call, problems: Iterable[Any], weight: str | None) -> None:
        self.results: list[Result | Error] = []
        self._call = call
        self._weight = weight
        self._problems: Iterator[Any] | None = iter(problems)
        self._total = len(problems) if isinstance(problems, Sized) else None
        self._running: dict[int, Problem | None] = {}
        self._room = 0
        self._warnings: list[str] = []
        self._fault: Exception | None = None  # of the iterable

    def begin(self, workers: int) -> None:
        self._room = _QUEUED * workers
        self._supply()

    def take(self, news: dict[str, Any]) -> None:
        index = news["index"]
        problem = self._running.pop(index)
        (self._call.folder / f"problem{index}").unlink(missing_ok=True)
        result = _result.read(news["output"], problem, news["first"]) if news["output"] else None
        if news["status"] != 0:
            self.results[index] = self._call.error(news["status"], news["error"], result)
        elif result is not None:
            self.results[index] = result
        self._warnings += [f"problem {index}: {warning}" for warning in news["warnings"] or ()]
        self._supply()
        self._show()

    def report_faults(self) -> None:
        """Tell of what went wrong, in one warning of each kind however large the batch is."""
        if self._fault is not None:
            error = Error(
                f"the iterable failed after {len(self.results)} problems: {self._fault!r}"
            )
            error.result = self.results
            raise error from self._fault
        failures = [f"problem {i}: {r}" for i, r in enumerate(self.results) if isinstance(r, Error)]
        for messages, what in (failures, "problems failed"), (self._warnings, "warnings"):
            if messages:
                more = f" ({len(messages)} {what} in all)" if len(messages) > 1 else ""
                warn(messages[0] + more)

    def _supply(self) -> None:
        while self._problems is not None and len(self._running) < self._room:
            try:
                given = next(self._problems)
            except Exception as error:
                self._fault = None if isinstance(error, StopIteration) else error
                self._problems = None
                self._call.end_batch()
            else:
                self._send(given)

    def _send(self, given: Any) -> None:
        index = len(self.results)
        self.results.append(Error("the batch was interrupted before this problem was solved"))
        try:
            problem, path = _inputs.save(given, self._weight, self._call.folder / f"problem{index}")
        except Error as error:
            self.results[index] = error
        except Exception as error:  # an object can be wrong in any way
            refusal = InputError(str(error))
            refusal.__cause__ = error
            self.results[index] = refusal
        else:
            self._running[index] = problem
            self._call.add_to_batch(index, path)

    def _show(self) -> None:
        done = len(self.results) - len(self._running)
        if self._total:
            bar = "#" * (30 * done // self._total)
            self._call.show(f"[{bar:<30}] {done} of {self._total}")
        else:
            self._call.show(f"{done} solved")
