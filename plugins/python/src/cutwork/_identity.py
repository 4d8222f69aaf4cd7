"""What identifies operators that have no file, so that a study never reuses an outdated run."""

from __future__ import annotations

import functools
import hashlib
import inspect
import pickle
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import CellType, CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace

from ._operator import Operator


def of(operators: Sequence[Operator]) -> str:
    """Hash their code, and the functions and values that it names."""
    digest = hashlib.sha256()
    for part in _parts(list(operators), {}):
        digest.update(part if isinstance(part, bytes) else part.encode(errors="replace"))
    return digest.hexdigest()[:16]


def _parts(thing: object, seen: dict[int, object]) -> Iterator[str | bytes]:
    if isinstance(thing, FunctionType | type):
        yield thing.__qualname__
        if _is_installed(thing):
            return
    if isinstance(thing, frozenset | set):
        yield repr(sorted(map(repr, thing)))
        return
    members = _members(thing)
    if members is None:
        members = [type(thing)]
        try:
            yield pickle.dumps(thing)
        except Exception:  # so one member must not hide the others
            members += _contents(thing)
    if id(thing) not in seen:
        seen[id(thing)] = thing  # which keeps its id from being used again
        for member in members:
            yield from _parts(member, seen)


def _contents(thing: object) -> list[object]:
    if isinstance(thing, dict):
        return list(thing.items())
    return list(thing) if isinstance(thing, list) else list(getattr(thing, "__dict__", {}).items())


def _members(thing: object) -> list[object] | None:
    if isinstance(thing, Operator):
        return [thing._description.SerializeToString(deterministic=True), thing._target]
    if isinstance(thing, FunctionType):
        named = [thing.__globals__.get(name) for name in _names(thing.__code__)]
        return [
            thing.__code__,
            thing.__defaults__,
            thing.__kwdefaults__,
            *named,
            *(thing.__closure__ or ()),
        ]
    if isinstance(thing, CellType):
        try:
            return [thing.cell_contents]
        except ValueError:  # it is not assigned yet
            return []
    if isinstance(thing, MethodType):
        return [thing.__func__, thing.__self__]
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
    if isinstance(thing, tuple):
        return list(thing)
    is_own = isinstance(thing, SimpleNamespace) or not _is_installed(type(thing))
    if is_own and hasattr(thing, "__dict__"):  # pickle would only name its functions
        return [type(thing), *_contents(thing)]
    if isinstance(thing, list | dict) and any(
        map(callable, thing.values() if isinstance(thing, dict) else thing)
    ):
        return _contents(thing)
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
