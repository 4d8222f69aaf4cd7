"""Write Max-Cut operators for cutwork in Python.

An operator is a decorated function, or a small class. Its docstring and its
parameters are what `cutwork operators` shows and what a pipeline is checked against::

    @cutwork.mutation
    def kick(ctx: cutwork.Context, s: cutwork.Solution, flips: int = 5) -> None:
        \"\"\"Flips some random vertices.\"\"\"
        s.flip(ctx.rng.integers(ctx.graph.num_vertices, size=flips))

    cutwork.serve(kick, version="1.0.0")

Draw all randomness from `ctx.rng`, keep no state between calls, and return
early when `ctx.cancelled` is true. To remember something, give a class a method
`learn(ctx, outcome)`: the numbers that it returns are `ctx.memory` in the next generation.
"""

from ._constraints import Constraints, Sums
from ._context import Context
from ._graph import Graph, per_graph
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
from ._serve import serve
from ._solution import Solution

__all__ = [
    "Constraints",
    "Context",
    "Graph",
    "Operator",
    "Outcome",
    "Param",
    "ParamError",
    "Solution",
    "Sums",
    "crossover",
    "initializer",
    "local_search",
    "mutation",
    "per_graph",
    "replacement",
    "selection",
    "serve",
]
