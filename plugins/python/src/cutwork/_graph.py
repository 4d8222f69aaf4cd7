"""The graph and the constraints behind it, as NumPy arrays."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _work
from ._sums import Sums, bits_of


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected graph in compressed sparse rows, with vertices from 0.

    Each edge appears at both of its ends, and the arrays are read-only.
    `scipy.sparse.csr_array((g.weights, g.indices, g.indptr), shape=(n, n))`
    is the adjacency matrix.

    Weights, values and gains are exact integers that count multiples of `unit`,
    which is 1 unless the instance has fractional or huge weights.

    `constraints` is None unless the graph stands for a model that has some.
    """

    indptr: NDArray[np.int32]
    indices: NDArray[np.int32]
    weights: NDArray[np.int64]
    unit: Decimal = Decimal(1)
    constraints: Constraints | None = None
    _given: bytes = field(default=b"", repr=False)
    _derived: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        self.indptr.setflags(write=False)
        self.indices.setflags(write=False)
        self.weights.setflags(write=False)

    @classmethod
    def from_edges(cls, num_vertices: int, edges: Iterable[tuple[int, int, int]]) -> Graph:
        """Build a graph for a test, from distinct edges (u, v, weight)."""
        entries = sorted(e for u, v, w in edges for e in ((u, v, w), (v, u, w)))
        if len({(u, v) for u, v, _ in entries if 0 <= u < num_vertices}) != len(entries):
            raise ValueError("an edge is a loop, is repeated, or leaves the vertices")
        rows, columns, weights = np.array(entries, dtype=np.int64).reshape(-1, 3).T
        indptr = np.searchsorted(rows, np.arange(num_vertices + 1))
        return cls(indptr.astype(np.int32), columns.astype(np.int32), weights.copy())

    @property
    def num_vertices(self) -> int:
        """The number of vertices."""
        return len(self.indptr) - 1

    @property
    def num_edges(self) -> int:
        """The number of edges."""
        return len(self.indices) // 2

    @functools.cached_property
    def given_weights(self) -> tuple[Decimal, ...] | None:
        """None, unless `weights` had to be rounded. Then it has each edge's true weight.

        The edges are in the order of the entries above the diagonal.
        """
        return tuple(map(Decimal, self._given.decode().split())) if self._given else None

    def neighbors(self, v: int) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
        """Return the neighbors of v in rising order, and the weight of the edge to each."""
        neighbors, weights = self._row(v)
        _work.count(self, _work.PER_LOOKUP + len(neighbors))
        return neighbors, weights

    def _row(self, v: int) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
        row = slice(self.indptr[v], self.indptr[v + 1])
        return self.indices[row], self.weights[row]

    def row_sums(self, entries: NDArray[np.int64]) -> NDArray[np.int64]:
        """Sum, for each vertex, an array that runs parallel to `weights`.

        `g.row_sums(g.weights)` is C_k of the optimality cuts, for every k.
        """
        _work.count(self, _work.PER_LOOKUP * self.num_vertices + len(entries))
        return self._row_sums(entries)

    def _row_sums(self, entries: NDArray[np.int64]) -> NDArray[np.int64]:
        running = np.zeros(len(entries) + 1, dtype=np.int64)
        np.cumsum(entries, out=running[1:])
        return np.diff(running[self.indptr])


@dataclass(frozen=True, eq=False)
class Constraints:
    """What a graph's penalties stand for.

    A cut is feasible if each of `rows` is from its `lower` to its `upper`.
    `objective` is the graph without penalties. The first `num_variables` vertices
    stand for the model's variables, and those between them and the last hold slack.
    """

    objective: Graph
    num_variables: int
    rows: Sums
    lower: NDArray[np.int64]
    upper: NDArray[np.int64]
    _digits: Sums
    _spelled: Sums
    _constants: NDArray[np.int64]
    tightened: bool = False
    """Whether the rows are slightly stricter than the model's own."""
    integers: Sums = field(default_factory=Sums._none)
    """The digits of each variable that has more than two values, the largest first and 1 last.

    A row has all the digits of an integer in their proportions, or none.
    """

    def values(self, sides: ArrayLike) -> NDArray[np.int64]:
        """Return the value of each of `integers` in a cut, counted from its least."""
        return self.integers._at(sides)

    def with_values(self, sides: ArrayLike, values: ArrayLike) -> NDArray[np.uint8]:
        """Return a settled copy of a cut, in which each of `integers` has a new value."""
        bits = bits_of(sides)
        for i, value in zip(range(len(self.integers)), np.asarray(values), strict=True):
            self.integers._spell(i, int(value), bits)
        return self.settled(bits ^ np.asarray(sides, dtype=np.uint8)[-1])

    def broken(self, sides: ArrayLike) -> NDArray[np.intp]:
        """Return the rows that a cut breaks."""
        sums = self.rows._at(sides)
        return np.flatnonzero((sums < self.lower) | (sums > self.upper))

    def _excess(self, sides: ArrayLike) -> NDArray[np.int64]:
        """Return by how much a cut misses each row that it breaks."""
        sums = self.rows._at(sides)
        excess = np.maximum(self.lower - sums, sums - self.upper)
        return excess[excess > 0]

    def settled(self, sides: ArrayLike) -> NDArray[np.uint8]:
        """Return the same solution with its best slack and the right helpers of any products.

        A feasible one then pays no penalty.
        """
        bits = bits_of(sides)
        for i, constant in enumerate(self._constants):
            vertices, coefficients = self._spelled._terms(i)
            self._digits._spell(i, int(constant) + int(coefficients @ bits[vertices]), bits)
        bits ^= np.asarray(sides, dtype=np.uint8)[-1]
        return bits


_P = ParamSpec("_P")
_T = TypeVar("_T")


def per_graph(
    derive: Callable[Concatenate[Graph, _P], _T],
) -> Callable[Concatenate[Graph, _P], _T]:
    """Cache a function of a graph, and of hashable arguments, as long as the graph lives.

    It counts as no work, since which call is the first to ask is a matter of chance.
    """

    @functools.wraps(derive)
    def cached(graph: Graph, /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        key = (derive, args, frozenset(kwargs.items()))
        if key not in graph._derived:
            with _work.counting(None, Counter()):
                graph._derived[key] = derive(graph, *args, **kwargs)
        return cast(_T, graph._derived[key])

    return cached
