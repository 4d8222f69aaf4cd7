"""The rules of a model that its graph holds as penalties."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from ._graph import Graph


@dataclass(frozen=True, eq=False)
class Sums:
    """Weighted sums of bits, in compressed sparse rows.

    Sum i has the vertices `indices[indptr[i] : indptr[i + 1]]`, and `coefficients` likewise.
    The bit of a vertex is 1 if it lies across the cut from the last vertex.
    """

    indptr: NDArray[np.int32]
    indices: NDArray[np.int32]
    coefficients: NDArray[np.int64]

    def __post_init__(self) -> None:
        self.indptr.setflags(write=False)
        self.indices.setflags(write=False)
        self.coefficients.setflags(write=False)

    def __len__(self) -> int:
        return len(self.indptr) - 1

    def _terms(self, i: int) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
        """Return the vertices of one sum, and their coefficients."""
        row = slice(self.indptr[i], self.indptr[i + 1])
        return self.indices[row], self.coefficients[row]

    def _at(self, sides: ArrayLike) -> NDArray[np.int64]:
        """Return every sum in a cut."""
        running = np.zeros(len(self.indices) + 1, dtype=np.int64)
        np.cumsum(self.coefficients * _bits(sides)[self.indices], out=running[1:])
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

    def broken(self, sides: ArrayLike) -> NDArray[np.intp]:
        """Return the rows that a cut breaks."""
        sums = self.rows._at(sides)
        return np.flatnonzero((sums < self.lower) | (sums > self.upper))

    def settled(self, sides: ArrayLike) -> NDArray[np.uint8]:
        """Return the same solution with its best slack, so that a feasible one pays no penalty."""
        bits = _bits(sides)
        for i, constant in enumerate(self._constants):
            vertices, coefficients = self._spelled._terms(i)
            rest = int(constant) + int(coefficients @ bits[vertices])
            for vertex, worth in zip(*self._digits._terms(i), strict=True):
                bits[vertex] = worth <= rest
                rest -= int(worth) * int(bits[vertex])
        bits ^= np.asarray(sides, dtype=np.uint8)[-1]
        return bits


def _bits(sides: ArrayLike) -> NDArray[np.uint8]:
    bits = np.array(sides, dtype=np.uint8)
    bits ^= bits[-1]
    return bits
