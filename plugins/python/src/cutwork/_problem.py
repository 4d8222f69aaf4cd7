"""Graphs and models in memory, as the arrays that the program reads."""

from __future__ import annotations

import json
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._terms import CONSTANT, Terms, array_of, array_of_rows, is_square, of_matrix


@dataclass(frozen=True, eq=False)
class Problem:
    """A QUBO or an Ising model, as `qubo` and `ising` make it, for `solve` or for a study."""

    labels: Sequence[Hashable] = field(repr=False)
    _kind: str
    _parts: list[Terms] = field(repr=False)

    def _save(self, path: Path) -> None:
        """Write what framework/format/arrays.go reads."""
        if not self.labels:
            raise InputError("the problem has no vertices or variables")
        packed = [self._pack(terms) for terms in self._parts]
        parts = [
            {"type": kind, "terms": len(terms.rows), "bytes": values.nbytes, "twice": terms.twice}
            for terms, (kind, values) in zip(self._parts, packed, strict=True)
        ]
        header = {"kind": self._kind, "variables": len(self.labels), "parts": parts}
        with path.open("xb") as file:
            file.write(b"\x93CUTWORK" + json.dumps(header).encode() + b"\n")
            for terms, (_, values) in zip(self._parts, packed, strict=True):
                for array in (
                    np.asarray(terms.rows, "<i4"),
                    np.asarray(terms.columns, "<i4"),
                    values,
                ):
                    file.write(np.ascontiguousarray(array).data)

    def _pack(self, terms: Terms) -> tuple[str, NDArray[Any]]:
        values = terms.values
        if values.dtype.kind == "f" and values.itemsize <= 8:
            for at in np.flatnonzero(~np.isfinite(values))[:1]:
                raise self._refusal(terms, at)
            kind = "f4" if values.itemsize <= 4 else "f8"
            return kind, np.asarray(values, "<" + kind)
        if np.can_cast(values.dtype, np.int64):
            return "i8", np.asarray(values, "<i8")
        words = []
        for at, value in enumerate(values):
            if isinstance(value, numbers.Integral | np.bool_):
                value = int(value)
            elif isinstance(value, numbers.Rational):
                value = float(value)
            if not isinstance(value, numbers.Real | Decimal) or not Decimal(str(value)).is_finite():
                raise self._refusal(terms, at)
            words.append(f"{value!s} ")
        return "text", np.frombuffer("".join(words).encode(), np.uint8)

    def _refusal(self, terms: Terms, at: int) -> InputError:
        ends = terms.rows[at], terms.columns[at]
        what = "offset" if CONSTANT in ends else f"weight of {tuple(self.labels[i] for i in ends)}"
        return InputError(f"the {what} is {terms.values[at]!r}, which is not a finite number")


def graph(given: Any, weight: str | None = "weight") -> Problem:
    """Return the maximum cut of a networkx graph, an adjacency matrix or some edges."""
    if isinstance(given, Problem):
        return given
    if hasattr(given, "adj") and hasattr(given, "edges"):
        return _from_networkx(given, None if weight == "none" else weight)
    if isinstance(given, Mapping):
        return _from_edges("cut", _triples(given))
    if isinstance(given, list | tuple) and is_square(given) and isinstance(given[0], list):
        if len(given) > 3:
            given = array_of_rows(given)
        elif all(row[i] == 0 for i, row in enumerate(given)):
            raise InputError("give edges as tuples, or a matrix as an array: this could be either")
    shape: Sequence[int] = getattr(given, "shape", ())
    is_table = hasattr(given, "columns") and set(given.columns) != set(given.index)
    is_narrow = len(shape) == 2 and shape[1] in (2, 3) and not hasattr(given, "tocoo")
    if is_narrow and (shape[0] != shape[1] or is_table):
        return _from_edges("cut", _rows_of_table(given))
    if shape:
        labels, diagonal, pairs = of_matrix(given, add_up=False)
        return Problem(labels, "cut", [diagonal, replace(pairs, twice=False)])
    if not isinstance(given, Iterable):
        raise TypeError(f"a problem is a path, a graph, a matrix or some edges, not {given!r}")
    return _from_edges("cut", list(given), weight=weight)


def qubo(Q: Any, offset: float | Decimal = 0) -> Problem:
    """Return the minimum of offset + Σ Q[i, j] x[i] x[j], where each x is 0 or 1.

    Q is a matrix, or a dict by pairs of labels. Q[i, j] and Q[j, i] both count.
    """
    if isinstance(Q, Mapping):
        listed = _from_edges("qubo", _triples(Q))
        return replace(listed, _parts=[*listed._parts, _constant(offset)])
    labels, diagonal, pairs = of_matrix(Q)
    return Problem(labels, "qubo", [diagonal, pairs, _constant(offset)])


def ising(h: Any, J: Any, offset: float | Decimal = 0) -> Problem:
    """Return the minimum of offset + Σ h[i] s[i] + Σ J[i, j] s[i] s[j], where each s is -1 or 1.

    h is a dict or a sequence. J is a matrix or a dict by pairs, and J[i, j] and J[j, i] both count.
    """
    fields = dict(h.items() if hasattr(h, "items") else enumerate(() if h is None else h))
    if isinstance(J, Mapping):
        listed = _from_edges("ising", _triples(J), fields)
        labels, (pairs,) = listed.labels, listed._parts
        squares, pairs = (
            pairs.where(pairs.rows == pairs.columns),
            pairs.where(pairs.rows != pairs.columns),
        )
    else:
        labels, squares, pairs = of_matrix(J)
    index = {label: i for i, label in enumerate(labels)}
    for label in fields.keys() - index.keys():
        raise InputError(f"h has a field for {label!r}, which is no row of J")
    spins = np.array([index[label] for label in fields], np.int32)
    linear = Terms(spins, spins, array_of(list(fields.values())))
    constants = _constant(offset, *squares.values)  # a spin times itself is 1
    return Problem(labels, "ising", [linear, pairs, constants])


def _constant(*values: float | Decimal) -> Terms:
    nowhere = np.full(len(values), CONSTANT)
    return Terms(nowhere, nowhere, array_of(values))


def _rows_of_table(table: Any) -> list[Any]:
    if hasattr(table, "itertuples"):
        return list(table.itertuples(index=False, name=None))
    array = np.asarray(table)
    ends = array[:, :2]
    if ends.dtype.kind == "f" and (ends % 1 == 0).all():  # only the weights made them floats
        ends = ends.astype(np.int64)
    return list(zip(*ends.T.tolist(), *array[:, 2:].T, strict=True))


def _triples(pairs: Mapping[Any, Any]) -> list[Any]:
    for key in pairs:
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"each key must be a pair of labels, not {key!r}")
    return [(*key, value) for key, value in pairs.items()]


def _from_networkx(given: Any, weight: str | None) -> Problem:
    edges = list(given.edges(data=True))
    if edges and weight not in (None, "weight") and not any(weight in data for *_, data in edges):
        raise InputError(f"no edge has the attribute {weight!r}")
    return _from_edges("cut", edges, given.nodes, weight)


def _from_edges(
    kind: str, edges: Sequence[Any], nodes: Iterable[Hashable] = (), weight: str | None = "weight"
) -> Problem:
    ends: list[Hashable] = []
    values = []
    for edge in edges:
        if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
            raise InputError(f"an edge is two vertices and perhaps a weight, not {edge!r}")
        u, v, *rest = edge
        value = rest[0] if rest and weight is not None else 1
        ends += u, v
        values.append(value.get(weight, 1) if isinstance(value, dict) else value)
    labels: list[Any] = list(dict.fromkeys([*nodes, *ends]))
    if all(isinstance(label, int | np.integer) for label in labels):
        labels.sort()  # as in a file, so that the command gives the same answer
    index = {label: i for i, label in enumerate(labels)}
    indexes = np.fromiter(map(index.__getitem__, ends), np.int32, len(ends))
    return Problem(labels, kind, [Terms(indexes[::2], indexes[1::2], array_of(values))])
