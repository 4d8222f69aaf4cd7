"""The forms in which people hold a graph or a model."""

from __future__ import annotations

import math
import numbers
import os
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError, warn
from ._frames import edges_of_frame
from ._modellers import of_modeller
from ._problem import Problem
from ._terms import (
    CONSTANT,
    Terms,
    array_of,
    array_of_rows,
    is_square,
    of_matrix,
    unmasked,
)

_EITHER = "this could be edges or a matrix; give edges as a list of tuples, or a matrix as an array"
_KEYS = "these edges look like a multigraph's (u, v, key), and a key is no weight; give the graph"


def save(given: Any, weight: str | None, path: Path) -> tuple[Problem | None, str]:
    """Write a problem to a path, and return both. For a file, return None and its own path."""
    if not isinstance(given, str | os.PathLike):
        problem = graph(given, weight)
        problem._save(path)
        return problem, str(path)
    if isinstance(given, str) and "\n" in given and not os.path.exists(given):
        raise InputError(
            "this is the text of a file, and not a path; write it to a file, and give its path"
        )
    return None, os.fspath(given)


def graph(given: Any, weight: str | None = "weight") -> Problem:
    """Return the maximum cut of a graph, a matrix or some edges. A model stays what it is."""
    if isinstance(given, Problem):
        return given
    if model := of_modeller(given):
        return model
    weight = None if weight == "none" else weight
    if hasattr(given, "adj") and hasattr(given, "edges"):
        return _from_edges("cut", list(given.edges(data=True)), given.nodes, weight)
    if _is_multigraph_view(given):
        edges = _edges_of_view(given)
    elif _is_by_pairs(given):
        edges = _triples(given)
    elif _is_matrix(given):
        return _from_adjacency(given, weight)
    elif hasattr(given, "columns"):
        edges = edges_of_frame(given, weight)
    elif hasattr(given, "shape"):
        edges = _rows_of_array(given)
    elif isinstance(given, Iterable):
        edges = list(given)
        _check_for_keys(edges, weight)
    else:
        raise TypeError(f"a problem is a path, a graph, a matrix or some edges, not {given!r}")
    return _from_edges("cut", edges, weight=weight)


def qubo(Q: Any, offset: float | Decimal = 0) -> Problem:
    """Return the minimum of offset + Σ Q[i, j] x[i] x[j], where each x is 0 or 1.

    Q is a matrix, or a dict by pairs of labels. Q[i, j] and Q[j, i] both count.
    """
    if of_modeller(Q):
        raise InputError(f"a {type(Q).__name__} is a whole model, so give it to cutwork.solve")
    if _is_by_pairs(Q):
        listed = _from_edges("qubo", _triples(Q))
        return replace(listed, _parts=[*listed._parts, _constant(offset)])
    labels, diagonal, pairs = of_matrix(Q)
    return Problem(labels, "qubo", [diagonal, pairs, _constant(offset)])


def ising(h: Any, J: Any, offset: float | Decimal = 0) -> Problem:
    """Return the minimum of offset + Σ h[i] s[i] + Σ J[i, j] s[i] s[j], where each s is -1 or 1.

    h is a dict or a sequence. J is a matrix or a dict by pairs, and J[i, j] and J[j, i] both count.
    """
    fields = dict(h.items() if hasattr(h, "items") else enumerate(() if h is None else h))
    J = {} if J is None else J
    if _is_by_pairs(J):
        listed = _from_edges("ising", _triples(J), fields)
        labels, (pairs,) = listed._labels, listed._parts
        squares, pairs = (
            pairs.where(pairs.rows == pairs.columns),
            pairs.where(pairs.rows != pairs.columns),
        )
    else:
        labels, squares, pairs = of_matrix(J)
        if fields and not hasattr(h, "items"):
            if len(fields) != len(labels):
                raise InputError(f"h has {len(fields)} fields, and J has {len(labels)} rows")
            fields = dict(zip(labels, fields.values(), strict=True))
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


def _is_by_pairs(given: Any) -> bool:
    """Say whether it is a dict or a Series. SciPy's dok_matrix only claims to be a dict."""
    return hasattr(given, "items") and len(getattr(given, "shape", ())) < 2


def _is_multigraph_view(given: Any) -> bool:
    kind = type(given)
    return kind.__module__.startswith("networkx.") and "MultiEdge" in kind.__name__


def _edges_of_view(view: Any) -> list[Any]:
    """Return a multigraph's `edges`, or `edges(...)`, without their keys."""
    if callable(view):
        return list(view(data=True))
    edges = list(view)
    if view.keys and edges and len(edges[0]) == 3:
        raise InputError(_KEYS)
    return [(u, v, *rest[-1:]) for u, v, *rest in edges]


def _check_for_keys(edges: Sequence[Any], weight: str | None) -> None:
    """Refuse triples whose thirds count the repeats of each pair from 0, as a multigraph's do."""
    counts: Counter[tuple[Hashable, ...]] = Counter()
    for edge in edges:
        if not isinstance(edge, tuple) or len(edge) != 3 or type(edge[2]) is not int:
            return
        if edge[2] != counts[edge[:2]]:
            return
        counts[edge[:2]] += 1
    if weight is not None and len(edges) > 1:
        raise InputError(_KEYS + ", or weight=None")


def _is_matrix(given: Any) -> bool:
    """Tell a matrix from edges, of which two or three also make a square."""
    if hasattr(given, "columns"):
        if set(map(str, given.columns)) != set(map(str, given.index)):
            return False
    elif isinstance(given, list | tuple):
        if not is_square(given) or len(given) > 3:
            return is_square(given)
        small = array_of_rows(given)
        symmetric = len(given) == 3 and (small == small.T).all()
        if not (small.diagonal() != 0).any() and (symmetric or isinstance(given[0], list)):
            raise InputError(_EITHER)
        return False
    shape: Sequence[int] = getattr(given, "shape", ())
    if hasattr(given, "tocsr") or len(shape) != 2 or shape[1] not in (2, 3):
        return bool(shape)
    if shape[0] != shape[1]:
        return False
    diagonal = unmasked(given).diagonal()
    if any(isinstance(entry, str) for entry in diagonal):
        return False
    if not all(isinstance(entry, numbers.Number | np.bool_) and entry == 0 for entry in diagonal):
        raise InputError(_EITHER + " with zeros on its diagonal")
    return True


def _from_adjacency(matrix: Any, weight: str | None) -> Problem:
    if weight not in (None, "weight"):
        raise InputError(f"a matrix has no attribute {weight!r}")
    labels, diagonal, pairs = of_matrix(matrix, add_up=False)
    values = np.ones(len(pairs.rows), np.int64) if weight is None else pairs.values
    return Problem(labels, "cut", [diagonal, Terms(pairs.rows, pairs.columns, values)])


def _rows_of_array(given: Any) -> list[Any]:
    if np.any(getattr(given, "mask", False)):
        raise InputError("an array of edges has masked entries; drop their rows or fill them")
    array = np.asarray(given)
    ends = array[:, :2]
    if ends.dtype.kind == "f":  # only the weights made them floats
        if not (np.isfinite(ends) & (ends == np.trunc(ends))).all():
            raise InputError("the first two columns of an array of edges must be whole numbers")
        ends = ends.astype(np.int64)
    return list(zip(*ends.T.tolist(), *array[:, 2:].T, strict=True))


def _triples(pairs: Mapping[Any, Any]) -> list[Any]:
    for key, value in pairs.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"each key must be a pair of labels, not {key!r}")
        if isinstance(value, Mapping) and any(isinstance(inner, tuple) for inner in value):
            raise InputError("this is a dict of neighbors; make a networkx graph of it")
    return [(*key, value) for key, value in pairs.items()]


def _check_attribute(attributes: Sequence[Mapping[Any, Any]], weight: str) -> None:
    """Leave no doubt about which attribute holds the weights."""
    lacking = sum(weight not in each for each in attributes)
    if 0 < lacking < len(attributes):
        message = f"{lacking} of {len(attributes)} edges have no {weight!r}, so they weigh 1"
        warn(message)
    elif lacking == len(attributes) and weight != "weight":
        raise InputError(f"no edge has the attribute {weight!r}")
    elif lacking:
        for name, value in (item for each in attributes for item in each.items()):
            if isinstance(value, numbers.Number) and not isinstance(value, bool):
                raise InputError(
                    f"the attribute {name!r} may hold the weights; give its name or None as weight"
                )


def _from_edges(
    kind: str, edges: Sequence[Any], nodes: Iterable[Hashable] = (), weight: str | None = "weight"
) -> Problem:
    ends: list[Hashable] = []
    values = []
    for edge in edges:
        if isinstance(edge, str | dict) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
            raise InputError(f"an edge is two vertices and perhaps a weight, not {edge!r}")
        u, v, *rest = edge
        value = rest[0] if rest and weight is not None else 1
        ends += u, v
        values.append(value.get(weight, 1) if isinstance(value, dict) and kind == "cut" else value)
    if edges and weight is not None and kind == "cut":
        _check_attribute([edge[-1] for edge in edges if isinstance(edge[-1], dict)], weight)
    labels: list[Any] = list(dict.fromkeys([*nodes, *ends]))
    if any(isinstance(label, float | np.floating) and math.isnan(label) for label in labels):
        raise InputError("a label is NaN; drop the edges that lack a vertex")
    if all(isinstance(label, int | np.integer) for label in labels):
        labels.sort()  # as in a file, so that the command gives the same answer
    index = {label: i for i, label in enumerate(labels)}
    indexes = np.fromiter(map(index.__getitem__, ends), np.int32, len(ends))
    return Problem(labels, kind, [Terms(indexes[::2], indexes[1::2], array_of(values))])
