"""The models of PuLP and dimod, and polynomials. Neither library is imported."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Hashable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from ._errors import InputError
from ._model import DiscreteModel, Draft, Model, Products
from ._problem import Problem
from ._terms import CONSTANT, Terms, array_of

_KINDS = {"BINARY": "binary", "SPIN": "spin", "INTEGER": "integer", "REAL": "continuous"}
_PULP_RELATIONS = {-1: "<=", 0: "=", 1: ">="}
PULP_DUMMY = "__dummy"  # which solving leaves in a problem that has no objective


def of_modeller(given: Any) -> Problem | None:
    """Return the problem of a library's model, or None for any other object."""
    readers: dict[str, Callable[[Any], Problem]] = {
        "pulp.LpProblem": _of_pulp,
        "dimod.BinaryQuadraticModel": _of_binary_quadratic,
        "dimod.QuadraticModel": _of_quadratic,
        "dimod.ConstrainedQuadraticModel": _of_constrained,
        "dimod.DiscreteQuadraticModel": _of_discrete,
        "dimod.BinaryPolynomial": lambda given: polynomial(given, given.vartype),
    }
    for kind in type(given).__mro__:
        if read := readers.get(f"{kind.__module__.partition('.')[0]}.{kind.__name__}"):
            return read(given)
    return None


def polynomial(terms: Mapping[Any, Any], vartype: Any, offset: float | Decimal = 0) -> Model:
    """Return the minimum of a sum of products, over variables that are "binary" or "spin"."""
    kind = str(getattr(vartype, "name", vartype)).lower()
    if kind not in ("binary", "spin"):
        raise InputError(f'vartype is "binary" or "spin", not {vartype!r}')
    if not hasattr(terms, "items"):
        raise InputError(f"a polynomial is a dict by tuples of labels, not {type(terms).__name__}")
    products = []
    for key, coefficient in terms.items():
        if not isinstance(key, tuple | frozenset):
            raise InputError(f"each key must be a tuple of labels, such as ({key!r},), not {key!r}")
        # A set's order changes from one process to the next, and with it the run of a seed.
        products.append((sorted(key, key=repr) if isinstance(key, frozenset) else key, coefficient))
    labels = list(dict.fromkeys(label for key, _ in products for label in key))
    if all(isinstance(label, int | np.integer) for label in labels):
        labels.sort()
    draft = Draft()
    for label in labels:
        draft.declare(label, kind)
    return draft.finish([*products, ((), offset)])


def _of_pulp(problem: Any) -> Model:
    if problem.sos1 or problem.sos2:
        raise InputError("cutwork has no special ordered sets; write them with binary variables")
    # The order is that of PuLP's LP file, so that a seed gives the same answer either way.
    constraints = sorted(problem.constraints.items())
    objective = [] if problem.objective is None else _pulp_terms(problem.objective)
    sums = [_pulp_terms(constraint) for _, constraint in constraints]
    variables: dict[Hashable, list[Any]] = {
        name: [] for names, _ in itertools.chain(objective, *sums) for name in names
    }
    for v in problem.variables():
        if v.name != PULP_DUMMY:
            variables.setdefault(v.name, []).append(v)

    draft = Draft()
    for v in itertools.chain(*variables.values()):
        kind = "continuous" if v.cat == "Continuous" else "integer"
        draft.declare(v.name, kind, v.lowBound, v.upBound)
    for (name, constraint), terms in zip(constraints, sums, strict=True):
        draft.require(name, terms, _PULP_RELATIONS[constraint.sense])
    return draft.finish(objective, "max" if problem.sense == -1 else "min")


def _pulp_terms(expression: Any) -> Products:
    terms = sorted(((v.name,), bias) for v, bias in expression.items() if v.name != PULP_DUMMY)
    return [*terms, ((), expression.constant)]


def _of_binary_quadratic(bqm: Any) -> Problem:
    labels: list[Any] = list(bqm.variables)
    if all(isinstance(label, int | np.integer) for label in labels):
        labels.sort()  # as `qubo` and `ising` do
    linear, (rows, columns, values), offset = bqm.to_numpy_vectors(labels)
    every, nowhere = np.arange(len(labels)), np.array([CONSTANT])
    parts = [
        Terms(every, every, linear),
        Terms(rows, columns, values),
        Terms(nowhere, nowhere, array_of([offset])),
    ]
    return Problem(labels, "ising" if bqm.vartype.name == "SPIN" else "qubo", parts)


def _of_quadratic(model: Any) -> Model:
    return _declare_all(model).finish(_dimod_terms(model))


def _of_constrained(cqm: Any) -> Model:
    draft = _declare_all(cqm)
    for label, constraint in cqm.constraints.items():
        if constraint.lhs.is_soft():
            raise InputError(
                f"the constraint {label!r} is soft; make it hard, or a part of the objective"
            )
        terms = itertools.chain(_dimod_terms(constraint.lhs), [((), -constraint.rhs)])
        draft.require(str(label), terms, constraint.sense.value.replace("==", "="))
    return draft.finish(_dimod_terms(cqm.objective))


def _declare_all(model: Any) -> Draft:
    draft = Draft()
    for v in model.variables:
        draft.declare(v, _KINDS[model.vartype(v).name], model.lower_bound(v), model.upper_bound(v))
    return draft


def _dimod_terms(model: Any) -> Products:
    yield from (((v,), bias) for v, bias in model.iter_linear() if bias)
    yield from (((u, v), bias) for u, v, bias in model.iter_quadratic())
    yield (), model.offset


def _of_discrete(dqm: Any) -> Model:
    """Give each case a binary variable, of which exactly one is 1."""
    draft = Draft()
    cases: list[Hashable] = []
    for v in dqm.variables:
        own = [(v, case) for case in dqm.get_cases(v)]
        for label in own:
            draft.declare(label, "binary")
        draft.require(f"one case of {v}", [*(((label,), 1) for label in own), ((), -1)], "=")
        cases += own
    # A subclass with labelled cases refuses this call, though it holds the same vectors.
    _, linear, pairs, offset = dqm._cydqm.to_numpy_vectors(return_offset=True)
    objective = itertools.chain(
        (((label,), bias) for label, bias in zip(cases, linear, strict=True)),
        (((cases[i], cases[j]), bias) for i, j, bias in zip(*pairs, strict=True)),
        [((), offset)],
    )
    return draft.finish(objective, kind=DiscreteModel)
