"""Solve Max-Cut, QUBO, Ising and integer problems, and write operators for the search.

    result = cutwork.solve(networkx.karate_club_graph(), time=1)
    result.value, result.assignment

An operator is a decorated function, or a small class. Its docstring and its
parameters are what `cutwork operators` shows and what a pipeline is checked against::

    @cutwork.mutation
    def kick(ctx: cutwork.Context, s: cutwork.Solution, flips: int = 5) -> None:
        \"\"\"Flips some random vertices.\"\"\"
        s.flip(ctx.rng.integers(ctx.graph.num_vertices, size=flips))

    cutwork.solve(graph, pipeline="ga-oc", operators=[kick], set={"step.mutate.use": "kick"})
    cutwork.serve(kick, version="1.0.0")  # or make a plugin of it

Draw all randomness from `ctx.rng`, keep no state between calls, and return
early when `ctx.cancelled` is true. To remember something, give a class a method
`learn(ctx, outcome)`: the numbers that it returns are `ctx.memory` in the next generation.
"""

from ._batch import solve_many
from ._context import Context
from ._errors import Error, InputError, InputWarning, Interrupted
from ._graph import Constraints, Graph, per_graph
from ._inputs import ising, qubo
from ._operator import (
    Operator,
    crossover,
    initializer,
    local_search,
    mutation,
    replacement,
    selection,
)
from ._outcome import Outcome
from ._params import Param, ParamError
from ._problem import Problem
from ._report import Report
from ._result import Progress, Result
from ._serve import serve
from ._solution import Solution
from ._solve import solve, solve_ising, solve_polynomial, solve_qubo
from ._studies import ablate, study, tune
from ._sums import Sums

__all__ = [
    "Constraints",
    "Context",
    "Error",
    "Graph",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Operator",
    "Outcome",
    "Param",
    "ParamError",
    "Problem",
    "Progress",
    "Report",
    "Result",
    "Solution",
    "Sums",
    "ablate",
    "crossover",
    "initializer",
    "ising",
    "local_search",
    "mutation",
    "per_graph",
    "qubo",
    "replacement",
    "selection",
    "serve",
    "solve",
    "solve_ising",
    "solve_many",
    "solve_polynomial",
    "solve_qubo",
    "study",
    "tune",
]
