"""Holds the package to the real dimod, with dimod's exact solvers as the truth."""

import itertools
import random
import unittest

import dimod
import dimod.testing
import numpy as np
import pytest

import cutwork
from cutwork.dimod import CutworkSampler

LABELS = ["a", 1, "1", (0, "b"), " padded ", frozenset({2})]


@dimod.testing.load_sampler_bqm_tests(CutworkSampler)
class TestWhatDimodAsksOfSamplers(unittest.TestCase):
    def test_interface(self):
        dimod.testing.assert_sampler_api(CutworkSampler())


def random_bqm(seed, vartype, labels=LABELS):
    rng = random.Random(seed)
    linear = {v: rng.gauss(0, 1) for v in labels}
    quadratic = {pair: rng.gauss(0, 1) for pair in itertools.combinations(labels, 2)}
    return dimod.BQM(linear, quadratic, rng.gauss(0, 9), vartype)


def random_cqm(seed):
    rng = random.Random(seed)
    x = dimod.Binary((0, "x"))
    s = dimod.Spin("s")
    i = dimod.Integer(1, lower_bound=-3, upper_bound=4)
    j = dimod.Integer("1", upper_bound=5)

    def expression():
        return sum(rng.randint(-20, 20) / 4 * term for term in (x, s, i, j, x * i, s * j, i * j))

    cqm = dimod.CQM()
    cqm.set_objective(expression() + i * i + 0.125)
    cqm.add_constraint(expression() + 2 <= 7, label=("row", 1))
    cqm.add_constraint(i + j + s >= 2)
    cqm.add_discrete(["red", "green", "blue"], label="colour")
    cqm.objective.add_quadratic("green", "s", 1.5)
    return cqm


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("seed", range(3))
def test_the_reads_are_the_lowest_energies(seed, vartype):
    bqm = random_bqm(seed, vartype)
    energies = np.sort(dimod.ExactSolver().sample(bqm).record.energy)
    samples = CutworkSampler().sample(bqm, num_reads=10)
    assert samples.record.energy == pytest.approx(energies[:10])
    result = cutwork.solve(bqm)
    assert result.value == pytest.approx(energies[0])
    assert result.value == pytest.approx(bqm.energy(result.assignment))


@pytest.mark.parametrize("seed", range(8))
def test_constrained_models(seed):
    cqm = random_cqm(seed)
    best = dimod.ExactCQMSolver().sample_cqm(cqm).filter(lambda row: row.is_feasible).first
    result = cutwork.solve(cqm, generations=20)
    assert result.value == best.energy == cqm.objective.energy(result.assignment)
    assert cqm.check_feasible(result.assignment)
    sample = CutworkSampler().sample_cqm(cqm, generations=20).first
    assert sample.is_feasible and sample.energy == best.energy


def test_an_infeasible_sample_says_so():
    x, y = dimod.Binaries("xy")
    cqm = dimod.CQM()
    cqm.add_constraint(2 * x + 2 * y == 3)
    assert not CutworkSampler().sample_cqm(cqm).first.is_feasible


def test_integers_with_default_bounds():
    i, j = dimod.Integers("ij")
    cqm = dimod.CQM()
    cqm.set_objective(-i * j)
    cqm.add_constraint(2 * i + 2 * j <= 80)
    assert cutwork.solve(cqm, generations=20).assignment == {"i": 20, "j": 20}


def test_a_quadratic_model():
    i = dimod.Integer("i", lower_bound=-9, upper_bound=9)
    result = cutwork.solve((i - 2.75) ** 2 + dimod.Spin("s"))
    assert (result.value, result.assignment) == (0.0625 - 1, {"i": 3, "s": -1})


@pytest.mark.parametrize("seed", range(3))
def test_discrete_models(seed):
    rng = np.random.default_rng(seed)
    dqm = dimod.DQM()
    for label, cases in zip(LABELS, [2, 3, 1, 4], strict=False):
        dqm.add_variable(cases, label)
        dqm.set_linear(label, rng.normal(size=cases))
    for u, v in itertools.combinations(dqm.variables, 2):
        dqm.set_quadratic(u, v, rng.normal(size=(dqm.num_cases(u), dqm.num_cases(v))))
    dqm.offset = 2.5
    best = dimod.ExactDQMSolver().sample_dqm(dqm).first
    result = cutwork.solve(dqm, generations=20)
    assert result.assignment == best.sample and result.value == pytest.approx(best.energy)
    assert cutwork.solve(dqm, fix={"a": 1 - best.sample["a"]}, generations=20).value > best.energy


def test_cases_keep_their_labels():
    dqm = dimod.CaseLabelDQM()
    dqm.add_variable(["red", "blue"], label="door", shared_labels=True)
    dqm.set_linear_case("door", "blue", -1)
    assert cutwork.solve(dqm).assignment == {"door": "blue"}


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_polynomials(vartype):
    rng = random.Random(1)
    terms = {tuple(rng.sample(LABELS, rng.randint(0, 4))): rng.gauss(0, 1) for _ in range(15)}
    polynomial = dimod.BinaryPolynomial(terms, vartype)
    best = dimod.ExactPolySolver().sample_poly(polynomial).first.energy
    for solve in cutwork.solve, cutwork.solve_polynomial:
        result = solve(polynomial, generations=20)
        assert result.value == pytest.approx(best)
        assert result.value == pytest.approx(polynomial.energy(result.assignment))


def test_the_sampler_starts_from_initial_states():
    bqm = random_bqm(1, "SPIN", range(80))
    sampler = CutworkSampler()
    good = sampler.sample(bqm, generations=5)
    weak = {"pipeline": "ga", "generations": 1}
    assert sampler.sample(bqm, **weak).first.energy > good.first.energy
    for states in good, good.change_vartype("BINARY", inplace=False), dict(good.first.sample):
        again = sampler.sample(bqm, initial_states=states, **weak)
        assert again.first.energy == pytest.approx(good.first.energy)


def test_the_sampler_takes_the_options_of_solve():
    samples = CutworkSampler().sample(random_bqm(1, "SPIN"), fix={"a": -1}, bound=True, seed=7)
    assert samples.first.sample["a"] == -1 and samples.info["seed"] == 7
    assert samples.info["bound"] == pytest.approx(samples.first.energy)


def test_what_cannot_be_honoured_is_refused():
    x, y = dimod.Binaries("xy")
    cqm = dimod.CQM()
    cqm.add_constraint(x + y <= 1, label="wish", weight=2)
    with pytest.raises(cutwork.InputError, match="'wish' is soft"):
        cutwork.solve(cqm)
    with pytest.raises(cutwork.InputError, match="is a whole model"):
        cutwork.solve_qubo(x + y)
    with pytest.raises(cutwork.InputError, match="takes a list"):
        cutwork.solve_many(x + y)
