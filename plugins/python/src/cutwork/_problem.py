"""Graphs and models in memory, as the arrays that the program reads."""

from __future__ import annotations

import json
import numbers
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._terms import CONSTANT, Terms


@dataclass(frozen=True, eq=False)
class Problem:
    """A QUBO or an Ising model, as `qubo` and `ising` make it, for `solve` or for a study."""

    _labels: Sequence[Hashable] = field(repr=False)
    _kind: str
    _parts: list[Terms] = field(repr=False)

    def _save(self, path: Path) -> None:
        """Write what framework/format/internal/qubos/arrays.go reads."""
        if not self._labels:
            raise InputError("the problem has no vertices or variables")
        packed = [self._pack(terms) for terms in self._parts]
        parts = [
            {"type": kind, "terms": len(terms.rows), "bytes": values.nbytes, "twice": terms.twice}
            for terms, (kind, values) in zip(self._parts, packed, strict=True)
        ]
        header = {"kind": self._kind, "variables": len(self._labels), "parts": parts}
        with path.open("xb") as file:
            file.write(b"\x93CUTWORK" + json.dumps(header).encode() + b"\n")
            for terms, (_, values) in zip(self._parts, packed, strict=True):
                for array in (
                    np.asarray(terms.rows, "<i4"),
                    np.asarray(terms.columns, "<i4"),
                    values,
                ):
                    file.write(np.ascontiguousarray(array).data)

    def _names(self) -> Sequence[str]:
        """Return what the program calls each variable."""
        return [str(i + 1) for i in range(len(self._labels))]

    def _allows(self, value: Any) -> bool:
        return value in ((0, 1) if self._kind == "qubo" else (-1, 0, 1))

    def _encode(self, values: Mapping[Any, Any]) -> Mapping[Any, Any]:
        """Key a user's values by the labels of the variables that the program sees."""
        return values

    def _decode(self, values: Sequence[Any]) -> dict[Any, Any]:
        return dict(zip(self._labels, values, strict=True))

    def _pack(self, terms: Terms) -> tuple[str, NDArray[Any]]:
        values = terms.values
        if values.dtype.kind == "f" and values.itemsize in (4, 8):
            for at in np.flatnonzero(~np.isfinite(values))[:1]:
                raise self._refusal(terms, at)
            kind = f"f{values.itemsize}"
            return kind, np.asarray(values, "<" + kind)
        if np.can_cast(values.dtype, np.int64):
            return "i8", np.asarray(values, "<i8")
        words = []
        for at, value in enumerate(values):
            text = numeral(value)
            if text is None:
                raise self._refusal(terms, at)
            words.append(f"{text} ")
        return "text", np.frombuffer("".join(words).encode(), np.uint8)

    def _refusal(self, terms: Terms, at: int) -> InputError:
        ends = terms.rows[at], terms.columns[at]
        what = "offset" if CONSTANT in ends else f"weight of {tuple(self._labels[i] for i in ends)}"
        return InputError(f"the {what} is {terms.values[at]!r}, which is not a finite number")


def numeral(value: Any) -> str | None:
    """Return a finite number with all its digits, or None for anything else."""
    if isinstance(value, numbers.Integral | np.bool_):
        return str(int(value))
    if isinstance(value, numbers.Rational):
        return str(value.numerator if value.denominator == 1 else float(value))
    if isinstance(value, numbers.Real | Decimal) and Decimal(str(value)).is_finite():
        return str(value)
    return None
