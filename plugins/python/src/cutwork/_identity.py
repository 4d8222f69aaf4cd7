"""What identifies operators that have no file, so that a study never reuses an outdated run."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import inspect
import pickle
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType

from ._operator import Operator


def of(operators: Sequence[Operator]) -> str:
    """Hash their code, and the functions and values that it names."""
    digest = hashlib.sha256()
    for part in _parts(list(operators), set()):
        digest.update(part if isinstance(part, bytes) else part.encode(errors="replace"))
    return digest.hexdigest()[:16]


def _parts(thing: object, seen: set[int]) -> Iterator[str | bytes]:
    if isinstance(thing, FunctionType | type):
        yield thing.__qualname__
        if id(thing) in seen or _is_installed(thing):
            return
        seen.add(id(thing))
    if (members := _members(thing)) is not None:
        for member in members:
            yield from _parts(member, seen)
    elif isinstance(thing, frozenset | set):
        yield repr(sorted(map(repr, thing)))
    else:
        with contextlib.suppress(Exception):  # a lock, say, has no content to go by
            yield pickle.dumps(thing)
        yield from _parts(type(thing), seen)


def _members(thing: object) -> list[object] | None:
    if isinstance(thing, Operator):
        return [thing._description.SerializeToString(deterministic=True), thing._target]
    if isinstance(thing, FunctionType):
        named = [thing.__globals__.get(name) for name in _names(thing.__code__)]
        return [thing.__code__, thing.__defaults__, *named, *(thing.__closure__ or ())]
    if isinstance(thing, CellType):
        try:
            return [thing.cell_contents]
        except ValueError:  # it is not assigned yet
            return []
    if isinstance(thing, property):
        return [thing.fget]
    if isinstance(thing, functools.partial):
        return [thing.func, thing.args, thing.keywords]
    if isinstance(thing, CodeType):
        return [thing.co_code, thing.co_names, *thing.co_consts]
    if isinstance(thing, type):
        own = [v for k, v in vars(thing).items() if callable(v) or not k.startswith("__")]
        return [*thing.__bases__, *own]
    if isinstance(thing, ModuleType):
        file = Path(getattr(thing, "__file__", None) or "")
        is_own = file.is_file() and not _is_installed(thing)
        return [thing.__name__, file.read_bytes() if is_own else b""]
    if isinstance(thing, dict) and any(map(callable, thing.values())):
        return list(thing.items())
    if isinstance(thing, tuple) or (isinstance(thing, list) and any(map(callable, thing))):
        return list(thing)
    wrapped = inspect.getattr_static(thing, "__wrapped__", None)
    return None if wrapped is None else [wrapped]


def _names(code: CodeType) -> list[str]:
    inner = [c for c in code.co_consts if isinstance(c, CodeType)]
    return [*code.co_names, *(name for c in inner for name in _names(c))]


def _is_installed(thing: FunctionType | type | ModuleType) -> bool:
    module = inspect.getmodule(thing)
    file = getattr(module, "__file__", None) or ""
    package = getattr(module, "__name__", "").partition(".")[0]
    return package in (*sys.stdlib_module_names, "cutwork") or "-packages" in file
