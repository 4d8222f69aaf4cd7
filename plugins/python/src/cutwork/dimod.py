"""cutwork as a sampler for D-Wave's Ocean tools. This module needs dimod."""

from __future__ import annotations

import inspect
from typing import Any

import dimod

from ._result import Result
from ._solve import solve

__all__ = ["CutworkSampler"]

_KEYWORDS = [
    *(p.name for p in inspect.signature(solve).parameters.values() if p.kind is p.KEYWORD_ONLY),
    *("checkpoint", "checkpoint_every", "distinct", "out", "penalty", "report", "tolerance"),
]
_MOST_SOLUTIONS = 0xFFFF


class CutworkSampler(dimod.Sampler):  # type: ignore[misc]
    """Finds the lowest energies of a binary quadratic model, or of a constrained one."""

    @property
    def parameters(self) -> dict[str, list[str]]:
        """The keywords of `sample`."""
        return {name: [] for name in ("num_reads", "time_limit", "initial_states", *_KEYWORDS)}

    @property
    def properties(self) -> dict[str, Any]:
        """There are none."""
        return {}

    def sample(
        self,
        bqm: dimod.BinaryQuadraticModel,
        *,
        num_reads: int = 1,
        time_limit: float | None = None,
        initial_states: Any = None,
        **options: Any,
    ) -> dimod.SampleSet:
        """Search for `time_limit` seconds in all, or for 1 s if there is no other limit.

        The reads are the best distinct solutions of one search, and no independent samples. If it
        finds too few, the best one is repeated. `initial_states` are samples to start from, and
        may lack some variables. The other options are those of `cutwork.solve`.
        """
        if not bqm.num_variables and num_reads >= 1:
            self.remove_unknown_kwargs(**options)
            return dimod.SampleSet.from_samples_bqm([], bqm)
        if isinstance(initial_states, dimod.SampleSet):
            initial_states = initial_states.change_vartype(bqm.vartype, inplace=False)
        result = self._solve(bqm, num_reads, time_limit, initial_states, options)
        return dimod.SampleSet.from_samples_bqm(_reads(result, num_reads), bqm, info=_info(result))

    def sample_cqm(
        self,
        cqm: dimod.ConstrainedQuadraticModel,
        *,
        num_reads: int = 1,
        time_limit: float | None = None,
        initial_states: Any = None,
        **options: Any,
    ) -> dimod.SampleSet:
        """Search as `sample` does. If nothing feasible is found, the reads are the closest.

        So check the samples' `is_feasible`.
        """
        if not cqm.variables:
            return dimod.SampleSet.from_samples_cqm([], cqm)
        result = self._solve(cqm, num_reads, time_limit, initial_states, options)
        tolerance = max(1e-8, result.record.get("tolerance", 0))  # dimod sums floats
        samples = dimod.SampleSet.from_samples_cqm(_reads(result, num_reads), cqm, atol=tolerance)
        samples.info.update(_info(result))
        return samples

    def _solve(
        self, model: Any, reads: int, time: float | None, states: Any, options: dict[str, Any]
    ) -> Result:
        options = self.remove_unknown_kwargs(**options)
        if reads < 1:
            raise ValueError(f"num_reads must be at least 1, not {reads}")
        if time is not None:
            options["time"] = time
        if all(options.get(limit) is None for limit in ("time", "work", "generations")):
            options["time"] = 1
        if reads > 1:
            options["solutions"] = min(reads, _MOST_SOLUTIONS)
        if states is not None:
            rows, labels = dimod.as_samples(states)
            options["from_"] = [dict(zip(labels, row, strict=True)) for row in rows.tolist()]
        return solve(model, **options)


def _reads(result: Result, count: int) -> list[dict[Any, int]]:
    distinct = [assignment for _, assignment in result.solutions[:count]]
    return [result.assignment] * (count - len(distinct)) + distinct


def _info(result: Result) -> dict[str, Any]:
    info = {"stop": result.stop, "seed": result.seed, "seconds": result.seconds}
    return info if result.bound is None else {**info, "bound": result.bound}
