"""The graph, from the messages that carry it."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from ._graph import Constraints, Graph
from ._sums import Sums
from .plugin.v1 import plugin_pb2 as pb


def graph_of(pieces: Iterable[pb.LoadGraphRequest]) -> Graph:
    """Join the pieces of a graph."""
    starts, neighbors, weights, constraints, given = (bytearray() for _ in range(5))
    unit = ""
    for piece in pieces:
        starts += piece.starts
        neighbors += piece.neighbors
        weights += piece.weights
        constraints += piece.constraints
        given += piece.given_weights
        unit += piece.unit
    return Graph(
        np.frombuffer(starts, dtype="<i4"),
        np.frombuffer(neighbors, dtype="<i4"),
        np.frombuffer(weights, dtype="<i8"),
        Decimal(unit),
        _constraints_of(bytes(constraints)) if constraints else None,
        bytes(given),
    )


def _constraints_of(packed: bytes) -> Constraints:
    message = pb.Constraints()
    message.ParseFromString(packed)
    return Constraints(
        graph_of(message.objective),
        message.variables,
        _sums_of(message.rows),
        np.array(message.lower, dtype=np.int64),
        np.array(message.upper, dtype=np.int64),
        _sums_of(message.digits),
        _sums_of(message.spelled),
        np.array(message.constants, dtype=np.int64),
        message.tightened,
        _sums_of(message.integers) if message.integers.starts else Sums._none(),
    )


def _sums_of(sums: pb.Sums) -> Sums:
    return Sums(
        np.array(sums.starts, dtype=np.int32),
        np.array(sums.vertices, dtype=np.int32),
        np.array(sums.coefficients, dtype=np.int64),
    )
