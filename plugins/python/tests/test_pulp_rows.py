"""Each relation and each missing bound of PuLP keeps its meaning, by brute force."""

import itertools
import operator

import pulp
import pytest

import cutwork

pytestmark = pytest.mark.filterwarnings("error::cutwork.InputWarning")


@pytest.mark.parametrize("relation", [operator.le, operator.eq, operator.ge])
@pytest.mark.parametrize(("sense", "best"), [(pulp.LpMinimize, min), (pulp.LpMaximize, max)])
def test_relations_on_variables_without_bounds(relation, sense, best):
    x, y = pulp.LpVariable.matrix("v", range(2), cat="Integer")
    problem = pulp.LpProblem("free", sense)
    problem += 3 * x + 2 * y
    problem += relation(x + y, 1)
    for v in x, y:
        problem += v >= -3
        problem += v <= 3
    points = itertools.product(range(-3, 4), repeat=2)
    truth = best(3 * a + 2 * b for a, b in points if relation(a + b, 1))
    assert cutwork.solve(problem, generations=5).value == truth
