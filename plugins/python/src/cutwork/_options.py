"""Python values, as the command line and TOML spell them."""

from __future__ import annotations

import datetime
import hashlib
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from ._operator import Operator

File = str | os.PathLike[str]
Pipeline = File | Mapping[str, Any]
Time = float | str | datetime.timedelta


def flags(**options: Any) -> list[str]:
    """Spell each option that is not None. A list repeats its flag."""
    spelled = []
    for name, given in options.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            if isinstance(value, datetime.timedelta):
                value = value.total_seconds()
            if value is not None:
                spelled.append(f"--{name.strip('_').replace('_', '-')}={value}")
    return spelled


def literal(value: Any) -> str:
    """Return a value as TOML, on one line."""
    if isinstance(value, Operator):
        value = value._description.name
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    if isinstance(value, numbers.Integral | Decimal):
        return str(value)
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, datetime.timedelta):
        return repr(value.total_seconds())
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", r"\u007f")
    if isinstance(value, Mapping):
        return "{" + ", ".join(_entries(value)) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(literal, value)) + "]"
    raise TypeError(f"a setting cannot be {value!r}")


def _entries(table: Mapping[str, Any]) -> list[str]:
    entries = []
    for key, value in table.items():
        # In the private folder, a relative path would lead nowhere.
        is_toml = isinstance(value, str) and value.endswith(".toml")
        if isinstance(value, os.PathLike) or (key in ("extends", "pipeline") and is_toml):
            value = os.path.abspath(value)
        if value is not None:
            entries.append(f"{literal(str(key))} = {literal(value)}")
    return entries


def document(table: Mapping[str, Any]) -> str:
    """Return a whole TOML file."""
    return "".join(entry + "\n" for entry in _entries(table))


def nested(table: Mapping[str, Any]) -> dict[str, Any]:
    """Turn keys such as "step.mutate.rate" into tables."""
    root: dict[str, Any] = {}

    def place(path: list[str], value: Any) -> None:
        if isinstance(value, Mapping):
            for key, inner in value.items():
                place([*path, *key.split(".")], inner)
            return
        parent = root
        for name in path[:-1]:
            parent = parent.setdefault(name, {})
        parent[path[-1]] = value

    place([], table)
    return root


def pipeline_file(folder: Path, pipeline: Pipeline) -> str:
    """Return a name or a path. A dict goes into a folder, in a file that its content names."""
    if not isinstance(pipeline, Mapping):
        return os.fspath(pipeline)
    content = document(nested(pipeline)).encode()
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"pipeline-{hashlib.sha256(content).hexdigest()[:8]}.toml"
    path.write_bytes(content)
    return str(path)
