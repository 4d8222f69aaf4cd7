"""What a search gives back."""

from __future__ import annotations

import html
import json
import math
import re
import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from ._problem import Problem


@dataclass(frozen=True)
class Progress:
    """The best so far, for a callback."""

    value: float
    feasible: bool
    generation: int
    seconds: float


@dataclass(frozen=True)
class Result:
    """The best solution of a run.

    `value` is the cut, the energy or the objective, and is an int if it is whole. `exact_value`
    has all its digits. `assignment` gives each label its side or value, and a spin is -1 or 1.
    For a model with constraints, `feasible` says whether all hold, and `violations` lists those
    that do not.

    `stop` says why the run ended, and "optimal" and "infeasible" are proven. `trace` has the
    seconds, work, generation and value of each improvement, and `record` is the whole JSON result.

    With `bound=True`, `bound` is a value that no solution beats, and `gap` is the distance from it
    in percent. With `solutions=K`, `solutions` has the value and assignment of each, best first.
    """

    value: float
    exact_value: Decimal = field(repr=False)
    assignment: dict[Any, int] = field(repr=False)
    stop: str
    seconds: float
    seed: int
    generations: int = field(repr=False)
    feasible: bool
    violations: list[dict[str, Any]] = field(repr=False)
    bound: float | None
    gap: float | None
    solutions: list[tuple[float, dict[Any, int]]] = field(repr=False)
    trace: list[dict[str, float]] = field(repr=False)
    record: dict[str, Any] = field(repr=False)
    work: int = field(default=0, repr=False)

    def _repr_html_(self) -> str:
        facts = {
            "value": self.value,
            "feasible": "yes" if self.feasible else "no",
            "bound": self.bound,
            "gap": None if self.gap is None else f"{self.gap:.3g}%",
            "found": f"after {self.record['seconds_to_best']:.3f} s",
            "stop": f"{self.stop}, after {self.seconds:.3f} s and {self.generations} generations",
            "run": f"pipeline {self.record['pipeline']['name']}, seed {self.seed}",
        }
        if "feasible" not in self.record:
            del facts["feasible"]
        rows = "".join(
            f'<tr><th>{name}</th><td style="text-align: left">{html.escape(str(fact))}</td></tr>'
            for name, fact in facts.items()
            if fact is not None
        )
        return f"<table>{rows}</table>{_convergence(self.trace, self.seconds)}"


def read(text: str, problem: Problem | None, first: str) -> Result:
    """Return the result in some JSON. That of a file has its own labels, or counts from `first`."""
    record = json.loads(text)
    record["pipeline"]["toml"] = sys.intern(record["pipeline"]["toml"])  # a batch shares it
    labelled = problem or Problem(_labels_of_file(record, first), "file", [])

    def by_label(values: list[int]) -> dict[Any, int]:
        if record["instance"]["kind"] == "ising":
            values = [2 * side - 1 for side in values]
        return labelled._decode(values)

    digits = text.partition('"value":')[2].partition(",")[0]  # the record's own value comes first
    return Result(
        value=record["value"],
        exact_value=Decimal(digits),
        assignment=by_label(record["assignment"]),
        stop=record["stop"],
        seconds=record["seconds"],
        seed=record["seed"],
        generations=record["generations"],
        feasible=record.get("feasible", True),
        violations=record.get("violations") or [],
        bound=record.get("bound"),
        gap=record.get("gap"),
        solutions=[(s["value"], by_label(s["assignment"])) for s in record.get("solutions", [])],
        trace=record["trace"]["best"] or [],
        record=record,
        work=record["work"],
    )


def _labels_of_file(record: dict[str, Any], first: str) -> Sequence[Hashable]:
    if "labels" not in record:
        return range(int(first), int(first) + len(record["assignment"]))
    names: list[str] = record["labels"]
    if all(re.fullmatch("0|-?[1-9][0-9]*", name) for name in names):
        return [int(name) for name in names]
    return names


def _convergence(trace: list[dict[str, float]], end: float) -> str:
    """Draw the best value against the logarithm of time."""
    if len(trace) < 2 or trace[0]["value"] == trace[-1]["value"]:
        return ""
    start = max(1e-6, trace[0]["seconds"])
    low, high = sorted((trace[0]["value"], trace[-1]["value"]))
    span = math.log(max(end, 1.001 * start) / start)
    steps = "".join(
        f"H{100 + 340 * math.log(max(start, point['seconds']) / start) / span:.1f}"
        f"V{130 - 120 * (point['value'] - low) / (high - low):.1f}"
        for point in trace
    )
    texts = [
        (92, 14, "end", f"{high:.8g}"),
        (92, 134, "end", f"{low:.8g}"),
        (100, 152, "start", f"{start:.2g} s"),
        (270, 152, "middle", "time, logarithmic"),
        (440, 152, "end", f"{end:.3g} s"),
    ]
    return (
        '<svg width="450" height="160" role="img" aria-label="The best value over time"'
        ' font-size="12" fill="currentColor"><path d="M97 5V135H440" fill="none" stroke="gray"/>'
        f'<path d="M100 {130 if trace[0]["value"] == low else 10}{steps}H440" fill="none"'
        ' stroke="#0072b2" stroke-width="2"/>'
        + "".join(
            f'<text x="{x}" y="{y}" text-anchor="{at}">{text}</text>' for x, y, at, text in texts
        )
        + "</svg>"
    )
