"""Studies, ablations and tunings."""

from __future__ import annotations

import numbers
import os
import re
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from . import _inputs, _report
from ._call import Call
from ._errors import InputError
from ._operator import Operator
from ._options import File, Pipeline, Time, document, flags, literal, nested, pipeline_file
from ._problem import Problem
from ._report import Report

Instances = File | Iterable[Any] | Mapping[str, Any]


def study(
    design: File | Mapping[str, Any],
    instances: Instances | None = None,
    *,
    seeds: int | None = None,
    time: Time | None = None,
    work: float | None = None,
    generations: int | None = None,
    operators: Sequence[Operator] = (),
    out: File | None = None,
    progress: bool = False,
    **options: Any,
) -> Report:
    """Run a built-in study, a study file, or a dict with the keys of one.

    The instances are a glob, or a list of anything that `solve` takes, or a dict of those by name.
    The keywords are the flags of `cutwork study run`, such as `weight` and `sense`. With `out`,
    the runs stay in that folder, and the same call resumes the study.
    """
    with Call(operators, progress=progress) as call:
        weight = _weight(options, design.get("read", {}) if isinstance(design, Mapping) else {})
        if isinstance(design, Mapping):
            design = dict(design)
            own = design.pop("instances", None)
            instances = own if instances is None else instances
            design = call.write("study.toml", document(_with_files(call, design)))
        limits = flags(seeds=seeds, time=time, work=work, generations=generations, **options)
        arguments = [
            "study",
            "run",
            *limits,
            *flags(instances=_files(call, "instance", instances, weight, out)),
        ]
        report = _finish(call, arguments, os.fspath(design), out)
    call.check(report)
    assert report is not None
    return report


def ablate(
    pipeline: Pipeline,
    instances: Instances,
    steps: Sequence[str] | None = None,
    *,
    set: Mapping[str, Any] | None = None,
    **options: Any,
) -> Report:
    """Compare a pipeline with itself, less each of some steps, with the options of `study`.

    Without `steps`, it takes every step that can be switched off. By default a run gets 1 s.
    """
    name = "pipeline" if isinstance(pipeline, Mapping) else Path(pipeline).stem
    table = {"pipeline": pipeline, "set": nested(set or {}), "steps": steps}
    return study({"budget": {"time": 1}, "leave-one-out": {name: table}}, instances, **options)


def tune(
    pipeline: Pipeline,
    instances: Instances,
    *,
    test: Instances | None = None,
    vary: Mapping[str, tuple[float, float] | Sequence[Any] | None] | Sequence[str] = (),
    set: Mapping[str, Any] | None = None,
    runs: int | None = None,
    time: Time | None = None,
    work: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    operators: Sequence[Operator] = (),
    out: File | None = None,
    progress: bool = False,
    **options: Any,
) -> Report:
    """Look for better settings of a pipeline. They come back as the report's `tuned`.

    In `vary`, a key has a tuple `(low, high)`, a list of values, or None for values near its own.
    `set` changes the pipeline first. The other keywords are the flags of `cutwork tune`.
    """
    with Call(operators, progress=progress) as call:
        weight = _weight(options, {})
        home = Path(out or call.folder)  # tuned.toml extends what is written here
        if set:
            pipeline = {"extends": pipeline_file(home, pipeline), **set}
        if isinstance(vary, Mapping):
            vary = [_range(key, values) for key, values in vary.items()]
        arguments = flags(
            instances=_files(call, "instance", instances, weight),
            test=_files(call, "test", test, weight),
            vary=[vary] if isinstance(vary, str) else list(vary),
            runs=runs,
            time=time,
            work=work,
            generations=generations,
            seed=seed,
            **options,
        )
        report = _finish(call, ["tune", *arguments], pipeline_file(home, pipeline), out)
    call.check(report)
    assert report is not None
    return replace(report, tuned={**(set or {}), **report.tuned})


def _weight(options: dict[str, Any], read: Mapping[str, Any]) -> str:
    """Return the attribute that holds the weights, and spell it as the flag does."""
    if "weight" in options:
        options["weight"] = options["weight"] or "none"
    return str(options.get("weight", read.get("weight", "weight")))


def _with_files(call: Call, table: Mapping[str, Any]) -> dict[str, Any]:
    """Put a file in place of each pipeline that is a dict."""
    table = dict(table)
    for key, value in table.items():
        if isinstance(value, Mapping):
            is_pipeline = key == "pipeline" and nested(value).keys() & {"extends", "start"}
            table[key] = (
                pipeline_file(call.folder, value) if is_pipeline else _with_files(call, value)
            )
    return table


def _range(key: str, values: Sequence[Any] | None) -> str:
    if values is None:
        return key
    if isinstance(values, tuple) and len(values) == 2 and all(map(_is_number, values)):
        return f"{key}={literal(values[0])}..{literal(values[1])}"
    if isinstance(values, str):
        return f"{key}={values}"
    return f"{key}={','.join(map(literal, values if isinstance(values, Iterable) else [values]))}"


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _files(
    call: Call, noun: str, instances: Instances | None, weight: str | None, out: File | None = None
) -> list[str]:
    """Return a path or a glob for each instance. Those in memory stay in `out`, for a pack."""
    if instances is None:
        return []
    if isinstance(instances, str | os.PathLike | Problem) or any(
        hasattr(instances, mark) for mark in ("adj", "shape", "variables")
    ):
        instances = [instances]
    if not isinstance(instances, Mapping):
        instances = {f"{noun}{i + 1}": instance for i, instance in enumerate(instances)}
    if not instances:
        raise InputError("there are no instances")
    (call.folder / noun).mkdir()
    paths = []
    for name, instance in instances.items():
        if not isinstance(instance, str | os.PathLike):
            # The file gives the instance its name.
            safe = re.sub(r"[/\\\x00-\x1f]|^\.", lambda odd: f"%{ord(odd[0]):02X}", str(name))
            if (call.folder / noun / safe).exists():
                raise InputError(f"each instance needs a name of its own, and {name!r} is none")
            _inputs.graph(instance, weight)._save(call.folder / noun / safe)
            instance = call.folder / noun / safe
            if out is not None:
                kept = Path(out, "from-python").absolute()
                kept.mkdir(parents=True, exist_ok=True)
                instance = shutil.copy(instance, kept)
        paths.append(os.fspath(instance))
    return paths


def _finish(call: Call, arguments: list[str], subject: str, out: File | None) -> Report | None:
    folder = Path(out or call.folder / "out")
    if call.operators:
        arguments.append("--jobs=1")  # they share one thread, and one graph
    call.run([*arguments, f"--out={folder}", "--", subject], {"status": call.show})
    if "findings" not in call.news:
        return None
    return _report.read(folder, [call.plain(finding) for finding in call.news["findings"]])
