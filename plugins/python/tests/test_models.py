"""PuLP's problems and polynomials, with CBC and brute force as the truth."""

import itertools
import math
import random

import pulp
import pytest

import cutwork
from cutwork.pulp import CutworkSolver

pytestmark = pytest.mark.filterwarnings("error::cutwork.InputWarning")


def workshop(seed, sense=pulp.LpMaximize):
    """It has a constant, thirds, integers without a bound, and a continuous helper."""
    rng = random.Random(seed)
    problem = pulp.LpProblem("workshop", sense)
    make = pulp.LpVariable.dicts("make", [(1, "a b"), "x[0]", "free", 4], 0, None, "Integer")
    hire = pulp.LpVariable("hire", cat="Binary")
    most = pulp.LpVariable("most", 0)
    gains = pulp.lpSum(rng.randint(4, 40) / 4 * x for x in make.values())
    problem += -sense * (gains - 6 * hire - 2 * most) + 100.25
    problem += pulp.lpSum(rng.randint(1, 8) / 3 * x for x in make.values()) <= 7 + 4 * hire
    for x in make.values():
        problem += x <= most
    return problem


@pytest.mark.parametrize("sense", [pulp.LpMaximize, pulp.LpMinimize])
@pytest.mark.parametrize("seed", range(4))
def test_a_problem_has_the_optimum_of_cbc(seed, sense):
    problem = workshop(seed, sense)
    problem.solve(pulp.COIN_CMD(msg=False))
    best = pulp.value(problem.objective)

    problem = workshop(seed, sense)
    result = cutwork.solve(problem, target=best)
    assert result.value == best
    assert set(result.assignment) == {v.name for v in problem.variables()}
    assert all(v.varValue is None for v in problem.variables())

    assert problem.solve(CutworkSolver(target=best)) == pulp.LpStatusOptimal
    assert problem.valid(1e-9) and pulp.value(problem.objective) == best


def test_the_status_says_what_is_proven():
    x, y = pulp.LpVariable.matrix("x", range(2), cat="Binary")
    problem = pulp.LpProblem("pair")
    problem += x + y == 1
    for _ in range(2):  # solving leaves a variable of PuLP's own in a problem without an objective
        problem.solve(CutworkSolver())
        assert problem.sol_status == pulp.LpSolutionOptimal and x.value() + y.value() == 1

    problem += x == y
    assert problem.solve(CutworkSolver()) == pulp.LpStatusInfeasible
    assert x.value() is None

    problem = knapsack(300)
    problem.solve(CutworkSolver(generations=1, pipeline="ga-oc"))
    assert problem.sol_status == pulp.LpSolutionIntegerFeasible and problem.valid()


def knapsack(items):
    rng = random.Random(1)
    problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
    take = pulp.LpVariable.matrix("take", range(items), cat="Binary")
    problem += pulp.lpSum(rng.randint(1, 99) * x for x in take)
    problem += pulp.lpSum(rng.randint(1, 99) * x for x in take) <= 20 * items
    return problem


def test_a_problem_has_the_answer_of_its_file_with_the_constant(tmp_path):
    problem = knapsack(150)
    take = problem.variables()
    for i in range(12):
        problem += take[140 - i] + take[i] <= 1
    problem.objective += 0.5
    problem.writeLP(tmp_path / "knapsack.lp")
    ours, files = (cutwork.solve(given, work=3e5) for given in (problem, tmp_path / "knapsack.lp"))
    assert (ours.assignment, ours.value) == (files.assignment, files.value + 0.5)


def test_a_warm_start_takes_the_values_of_the_variables():
    problem = knapsack(100)
    weak = {"pipeline": "ga", "generations": 1}
    cold = cutwork.solve(problem, **weak)
    problem.solve(pulp.COIN_CMD(msg=False))
    best = pulp.value(problem.objective)
    problem.solve(CutworkSolver(warmStart=True, **weak))
    assert cold.value < best == pulp.value(problem.objective)


def test_a_variable_stands_for_its_name():
    problem = workshop(1)
    hire = problem.variablesDict()["hire"]
    for value in 0, 1:
        assert cutwork.solve(problem, fix={hire: value}, generations=5).assignment["hire"] == value


def test_problems_that_are_refused():
    x = pulp.LpVariable("x", 0, 9, "Integer")
    twins = pulp.LpProblem("twins")
    twins += x + pulp.LpVariable("x", 0, 1, "Integer")
    blend = pulp.LpProblem("blend")
    flour, sugar = pulp.LpVariable("flour", 0), pulp.LpVariable("sugar", 0)
    blend += flour + sugar
    blend += 3 * flour + 7 * sugar >= 5
    ordered = pulp.LpProblem("ordered")
    ordered.sos1[0] = {x: 1}
    for problem, message in [
        (twins, "two variables are called 'x'"),
        (blend, "is continuous, and"),
        (ordered, "special ordered sets"),
        (pulp.LpProblem("empty"), "no variables"),
    ]:
        with pytest.raises(cutwork.InputError, match=message):
            cutwork.solve(problem)


@pytest.mark.parametrize(("vartype", "values"), [("binary", (0, 1)), ("spin", (-1, 1))])
@pytest.mark.parametrize("seed", range(4))
def test_polynomials_against_brute_force(seed, vartype, values):
    rng = random.Random(seed)
    labels = ["a", 1, "1", (2, 3), "", "x\ny", None]
    keys = [tuple(rng.choices(labels, k=rng.randint(0, 5))) for _ in range(25)]
    terms = {key: round(rng.gauss(0, 1), 6) for key in keys}

    def energy(x):
        return 0.5 + sum(c * math.prod(x[label] for label in key) for key, c in terms.items())

    rows = itertools.product(values, repeat=len(labels))
    best = min(energy(dict(zip(labels, row, strict=True))) for row in rows)
    result = cutwork.solve_polynomial(terms, vartype, offset=0.5, generations=20)
    assert set(result.assignment) == set(labels)
    assert result.value == pytest.approx(best) and energy(result.assignment) == pytest.approx(best)


@pytest.mark.parametrize(
    ("terms", "vartype", "message"),
    [
        ({"ab": 1}, None, r"such as \('ab',\)"),
        ({("a",): math.nan}, None, "not a finite number"),
        ({("a",): 1}, "integer", "vartype is"),
        ([("a", 1)], None, "a dict by tuples"),
    ],
)
def test_polynomials_that_are_refused(terms, vartype, message):
    with pytest.raises(cutwork.InputError, match=message):
        cutwork.solve_polynomial(terms, vartype)
