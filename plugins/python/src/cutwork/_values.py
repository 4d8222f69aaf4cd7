"""The values that a user gives some variables: fixed ones, and warm starts."""

from __future__ import annotations

import csv
import io
import json
import os
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from ._call import Call
from ._errors import InputError, warn
from ._options import File
from ._problem import Problem, numeral
from ._result import Result

Start = Result | Mapping[Any, float] | Sequence[float] | File


def fixed(values: Mapping[Any, int] | None, problem: Problem | None) -> list[str]:
    """Return the settings of --fix. The problem is None for a file."""
    named, unknown = _by_name({} if values is None else values, problem, "fix")
    if unknown:
        raise InputError(f"fix: there is no vertex or variable {unknown[0]!r}")
    return [f"{name}={value}" for name, value in named.items()]


def start_files(call: Call, given: Any, problem: Problem | None) -> list[File]:
    """Return a file for each warm start."""
    if isinstance(given, np.ndarray):
        given = given.tolist()
    is_several = isinstance(given, list | tuple) and all(
        isinstance(start, Result | os.PathLike) or hasattr(start, "__len__") for start in given
    )
    if not is_several:
        given = [] if given is None else [given]
    files = []
    for i, start in enumerate(given):
        is_file = isinstance(start, str | os.PathLike)
        files.append(start if is_file else call.write(f"start{i + 1}", _text(start, problem)))
    return files


def _text(start: Any, problem: Problem | None) -> str:
    if isinstance(start, Result):
        start = start.assignment
    if isinstance(start, Set):
        raise InputError("from_: a set will not do; give a dict with the side of each label")
    if not hasattr(start, "items"):
        whole = [int(value) if value == int(value) else float(value) for value in start]
        return json.dumps({"assignment": whole})

    named, gone = _by_name(start, problem, "from_")
    if not named:
        raise InputError("from_: it has a value for none of the problem's labels")
    if gone:
        message = f"from_: the problem lacks {len(gone)} of its labels, such as {gone[0]!r}"
        warn(message)
    table = io.StringIO()
    rows = csv.writer(table, quoting=csv.QUOTE_ALL, lineterminator="\n")
    rows.writerows([("label", "value"), *named.items()])
    return table.getvalue()


def _by_name(
    values: Mapping[Any, Any], problem: Problem | None, option: str
) -> tuple[dict[str, str], list[Any]]:
    """Key some values as the program does, and list the labels that the problem lacks."""
    values = {_label_of(key): value for key, value in values.items() if value is not None}
    names = {label: str(label) for label in values}
    if problem is not None and values:
        values = problem._encode(values)
        names = dict(zip(problem._labels, problem._names(), strict=True))
    named, unknown = {}, []
    for label, value in values.items():
        if label not in names:
            unknown.append(label)
            continue
        text = numeral(value)
        is_whole = text is not None and value == int(value)
        is_refused = problem is not None and not problem._allows(value)
        if text is None or is_refused or (option == "fix" and not is_whole):
            raise InputError(f"{option}: {label!r} cannot be {value!r}")
        named[names[label]] = str(int(value)) if is_whole else text
    return named, unknown


def _label_of(key: Any) -> Any:
    """Let a variable of PuLP stand for its name."""
    return key.name if hasattr(key, "varValue") else key
