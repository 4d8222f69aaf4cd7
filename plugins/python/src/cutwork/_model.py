"""Models with integers, products or constraints, as the document that the program compiles."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._problem import Problem, numeral

Products = Iterable[tuple[Iterable[Hashable], Any]]
"""The labels that each term multiplies, and its coefficient. A constant has no labels."""


@dataclass(frozen=True, eq=False)
class Model(Problem):
    """A problem whose variables keep readable names in the program, for messages and globs."""

    _document: dict[str, Any] = field(repr=False)

    def _save(self, path: Path) -> None:
        """Write what framework/format/internal/models/document.go reads."""
        if not self._labels:
            raise InputError("the model has no variables")
        path.write_bytes(b"\x93MODEL" + json.dumps(self._document).encode())

    def _names(self) -> Sequence[str]:
        return [variable["name"] for variable in self._document["variables"]]

    def _allows(self, value: Any) -> bool:
        return True  # the program knows the bounds


@dataclass(frozen=True, eq=False)
class DiscreteModel(Model):
    """A model whose variables each take one of several cases. Its labels are (variable, case)."""

    def _encode(self, values: Mapping[Any, Any]) -> Mapping[Any, Any]:
        cases = {label: 0 for label in self._cases() if label[0] in values}
        known = {variable for variable, _ in cases}
        for variable, case in values.items():
            if variable in known and (variable, case) not in cases:
                raise InputError(f"{variable!r} has no case {case!r}")
            cases[variable, case] = 1
        return cases

    def _decode(self, values: Sequence[Any]) -> dict[Any, Any]:
        return dict(label for label, value in zip(self._cases(), values, strict=True) if value)

    def _cases(self) -> Sequence[Any]:
        return self._labels


class Draft:
    """A model as it is being copied from a library's object."""

    def __init__(self) -> None:
        self._indexes: dict[Hashable, int] = {}
        self._names: set[str] = set()
        self._variables: list[dict[str, Any]] = []
        self._constraints: list[dict[str, Any]] = []

    def declare(self, label: Hashable, kind: str, lower: Any = None, upper: Any = None) -> None:
        """Add a variable that is "binary", "spin", "integer" or "continuous"."""
        if label in self._indexes:
            raise InputError(f"two variables are called {label!r}")
        name = re.sub(r"^\s+|\s+$|[\x00-\x1f]", "_", str(label)) or "_"
        while name in self._names:  # 1 and "1" are different labels
            name += "'"
        if kind == "spin":
            lower, upper = -1, 1
        self._indexes[label] = len(self._variables)
        self._names.add(name)
        bounds = {"lower": _bound(lower, label), "upper": _bound(upper, label)}
        self._variables.append({"name": name, "type": kind, **bounds})

    def require(self, name: str, terms: Products, relation: str) -> None:
        """Add the constraint that a sum is "<=", ">=" or "=" 0."""
        polynomial = self._polynomial(terms, f"the constraint {name!r}")
        self._constraints.append({"name": name, "sum": polynomial, "relation": relation})

    def finish(self, objective: Products, sense: str = "min", kind: type[Model] = Model) -> Model:
        """Return the model."""
        document = {
            "sense": sense,
            "variables": self._variables,
            "objective": self._polynomial(objective, "the objective"),
            "constraints": self._constraints,
        }
        return kind(list(self._indexes), "model", [], document)

    def _polynomial(self, terms: Products, owner: str) -> dict[str, Any]:
        factors, coefficients = [], []
        for labels, coefficient in terms:
            text = numeral(coefficient)
            if text is None:
                what = f"coefficient of {tuple(labels)}" if labels else "constant"
                raise InputError(
                    f"in {owner}, the {what} is {coefficient!r}, which is not a finite number"
                )
            factors.append([self._indexes[label] for label in labels])
            coefficients.append(text)
        return {"factors": factors, "coefficients": coefficients}


def _bound(value: Any, label: Hashable) -> str | None:
    if value is None or value in (math.inf, -math.inf):
        return None
    text = numeral(value)
    if text is None:
        raise InputError(f"a bound of {label!r} is {value!r}, which is not a number")
    return text
