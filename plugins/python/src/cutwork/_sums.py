"""Weighted sums of bits, of which constraints are made."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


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

    @classmethod
    def _none(cls) -> Sums:
        return cls(np.zeros(1, np.int32), np.zeros(0, np.int32), np.zeros(0, np.int64))

    def __len__(self) -> int:
        return len(self.indptr) - 1

    def _terms(self, i: int) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
        """Return the vertices of one sum, and their coefficients."""
        row = slice(self.indptr[i], self.indptr[i + 1])
        return self.indices[row], self.coefficients[row]

    def _spell(self, i: int, value: int, bits: NDArray[np.uint8]) -> None:
        """Set each bit of one sum in turn, to 1 if it still fits into a value."""
        for vertex, worth in zip(*self._terms(i), strict=True):
            bits[vertex] = worth <= value
            value -= int(worth) * int(bits[vertex])

    def _at(self, sides: ArrayLike) -> NDArray[np.int64]:
        """Return every sum in a cut."""
        running = np.zeros(len(self.indices) + 1, dtype=np.int64)
        np.cumsum(self.coefficients * bits_of(sides)[self.indices], out=running[1:])
        return np.diff(running[self.indptr])


def bits_of(sides: ArrayLike) -> NDArray[np.uint8]:
    """Return, in a new array, which vertices lie across the cut from the last one."""
    bits = np.array(sides, dtype=np.uint8)
    bits ^= bits[-1]
    return bits
