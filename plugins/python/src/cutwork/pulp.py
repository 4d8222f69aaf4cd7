"""cutwork as a solver for PuLP. This module needs PuLP."""

from __future__ import annotations

from typing import Any

import pulp

from . import _program
from ._errors import Error, Interrupted
from ._modellers import PULP_DUMMY
from ._result import Result
from ._solve import solve

__all__ = ["CutworkSolver"]


class CutworkSolver(pulp.LpSolver):  # type: ignore[misc]
    """Solves a problem in place, as in `problem.solve(CutworkSolver(timeLimit=5))`.

    `msg=True` shows progress, and `warmStart=True` starts from the variables that have a value.
    The other keywords are those of `cutwork.solve`, and `result` is its last result.

    As with CBC under a time limit, the status is "Optimal" for any feasible answer. The problem's
    `sol_status` is `LpSolutionOptimal` only if that is proven.
    """

    name = "CUTWORK"

    def __init__(
        self,
        *,
        timeLimit: float | None = None,
        msg: bool = False,
        warmStart: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(msg=msg, timeLimit=timeLimit, warmStart=warmStart)
        self.result: Result | None = None
        self._options = options

    def available(self) -> bool:
        """Say whether the program is there."""
        try:
            _program.find()
        except Error:
            return False
        return True

    def copy(self) -> CutworkSolver:
        """Return a solver with the same options."""
        warm = self.optionsDict["warmStart"]
        return type(self)(timeLimit=self.timeLimit, msg=self.msg, warmStart=warm, **self._options)

    def actualSolve(self, lp: pulp.LpProblem, **options: Any) -> int:
        """Search, give the problem its values and its status, and return the status."""
        options = {"time": self.timeLimit, "progress": self.msg, **self._options, **options}
        start = {v.name: v.varValue for v in lp.variables() if v.name != PULP_DUMMY}
        if self.optionsDict["warmStart"] and any(value is not None for value in start.values()):
            options.setdefault("from_", start)
        try:
            return self._assign(lp, solve(lp, **options))
        except Interrupted as interrupted:
            if interrupted.result is not None:
                self._assign(lp, interrupted.result)
            raise

    def _assign(self, lp: pulp.LpProblem, result: Result) -> int:
        self.result = result
        for v in lp.variables():
            v.varValue = result.assignment.get(v.name, 0) if result.feasible else None
        if result.stop == "optimal":
            lp.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
        elif result.feasible:
            lp.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
        elif "infeasibility" in result.record:
            lp.assignStatus(pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible)
        else:
            lp.assignStatus(pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)
        return int(lp.status)
