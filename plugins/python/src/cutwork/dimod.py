"""cutwork as a sampler for D-Wave's Ocean tools. This module needs dimod."""

from __future__ import annotations

from typing import Any

import dimod

from . import _inputs
from ._solve import solve

__all__ = ["CutworkSampler"]

_OPTIONS = ("seed", "generations", "target", "threads", "pipeline", "set", "operators")


class CutworkSampler(dimod.Sampler):  # type: ignore[misc]
    """Finds the lowest energies of a binary quadratic model."""

    @property
    def parameters(self) -> dict[str, list[str]]:
        """The keywords of `sample`."""
        return {name: [] for name in ("num_reads", "time_limit", *_OPTIONS)}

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
        **options: Any,
    ) -> dimod.SampleSet:
        """Search for `time_limit` seconds in all, or for 1 s if there is no other limit.

        The reads are the best distinct solutions of one search, and no independent samples. If it
        finds too few, the best one is repeated. The other options are those of `cutwork.solve`.
        """
        options = self.remove_unknown_kwargs(**options)
        if num_reads < 1:
            raise ValueError(f"num_reads must be at least 1, not {num_reads}")
        if not bqm.num_variables:
            return dimod.SampleSet.from_samples_bqm([], bqm)
        if time_limit is None and options.get("generations") is None:
            time_limit = 1

        if bqm.vartype is dimod.SPIN:
            problem = _inputs.ising(dict(bqm.linear), dict(bqm.quadratic), bqm.offset)
        else:
            linear = {(v, v): bias for v, bias in bqm.linear.items()}
            problem = _inputs.qubo({**linear, **bqm.quadratic}, bqm.offset)
        distinct = min(num_reads, 0xFFFF) if num_reads > 1 else None
        result = solve(problem, time=time_limit, solutions=distinct, **options)

        reads = [assignment for _, assignment in result.solutions]
        reads = [result.assignment] * (num_reads - len(reads)) + reads
        info = {"stop": result.stop, "seed": result.seed, "seconds": result.seconds}
        return dimod.SampleSet.from_samples_bqm(reads, bqm, info=info)
