"""solve_many, with solve as the truth."""

import os
import signal
import subprocess

import networkx as nx
import numpy as np
import pytest

import cutwork

pytestmark = pytest.mark.filterwarnings("error::cutwork.InputWarning")

RUN = {"pipeline": "ga-oc", "generations": 2, "seed": 5}
TRIANGLE = [(0, 1), (1, 2), (2, 0)]


def facts(result):
    return result.value, result.assignment, result.stop, result.work


@pytest.mark.parametrize("options", [RUN, {"work": 3e7, "seed": 5, "solutions": 2}])
def test_each_result_is_that_of_solve(options, tmp_path):
    rng = np.random.default_rng(1)
    (tmp_path / "graph.txt").write_text("3 2\n1 2 5\n2 3 -1\n")
    problems = [
        *(nx.gnm_random_graph(size, 4 * size, seed=1) for size in (200, 10, 90, 20)),
        cutwork.ising({}, np.triu(rng.choice([-1, 1], (25, 25)), 1)),
        cutwork.qubo({("a", "b"): -0.1}),
        tmp_path / "graph.txt",
    ]
    results = cutwork.solve_many(iter(problems), threads=3, **options)
    assert list(map(facts, results)) == [facts(cutwork.solve(p, **options)) for p in problems]


def test_a_bad_problem_loses_no_other(capsys):
    problems = [TRIANGLE, [(0, 1, "heavy")], "missing.txt", object(), TRIANGLE[:1]]
    with pytest.warns(cutwork.InputWarning, match=r"problem 1: .*\(3 problems failed in all\)"):
        first, *refused, last = cutwork.solve_many(problems, progress=True)
    assert (first.value, last.value) == (2, 1)
    assert [type(error) for error in refused] == [cutwork.InputError] * 3
    assert "missing.txt" in str(refused[1]) and "5 of 5" in capsys.readouterr().err


def test_a_failing_iterable_keeps_the_results_so_far():
    with pytest.raises(cutwork.Error, match="ZeroDivisionError") as caught:
        cutwork.solve_many([(0, 1, 6 // n)] for n in (3, 2, 0, 1))
    assert [result.value for result in caught.value.result] == [2, 3]


def test_problems_are_taken_as_they_are_needed(private_temp):
    waiting = []

    def problems():
        for _ in range(60):
            waiting.append(len(list(private_temp.glob("cutwork*/problem*"))))
            yield TRIANGLE

    assert len(cutwork.solve_many(problems(), threads=2)) == 60
    assert 0 < max(waiting) < 10


def test_ctrl_c_keeps_the_results_so_far(request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))

    def problems():
        yield from [TRIANGLE] * 20
        os.kill(os.getpid(), signal.SIGINT)
        yield TRIANGLE

    with pytest.raises(cutwork.Interrupted) as caught:
        cutwork.solve_many(problems(), threads=1)
    assert [result.value for result in caught.value.result[:10]] == [2] * 10


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_program_keeps_the_results_so_far(ending, monkeypatch):
    programs = []
    start = subprocess.Popen

    def start_and_note(*args, **options):
        programs.append(start(*args, **options))
        return programs[-1]

    monkeypatch.setattr(subprocess, "Popen", start_and_note)
    many = 10_000

    def problems():
        yield from [TRIANGLE] * 20
        programs[-1].send_signal(ending)
        yield from [TRIANGLE] * many

    with pytest.raises(cutwork.Error) as caught:
        cutwork.solve_many(problems(), threads=1)
    assert [result.value for result in caught.value.result[:10]] == [2] * 10
    assert len(caught.value.result) < many


def test_own_operators_serve_a_batch():
    @cutwork.mutation
    def kick(ctx, s):
        s.flip(ctx.rng.integers(ctx.graph.num_vertices, size=3))

    graphs = [nx.gnm_random_graph(size, 200, seed=1) for size in (50, 60, 70)]
    options = {**RUN, "operators": [kick], "set": {"step.mutate.use": kick}}
    results = cutwork.solve_many(graphs, **options)
    assert list(map(facts, results)) == [facts(cutwork.solve(g, **options)) for g in graphs]


def test_what_is_no_batch():
    assert cutwork.solve_many([]) == []
    for problems, options, message in [
        (nx.path_graph(3), {}, "takes a list"),
        ("graph.txt", {}, "takes a list"),
        ([TRIANGLE], {"from_": {0: 1}}, "belongs to one run"),
        ([TRIANGLE], {"tim": 1}, "no keyword 'tim'"),
        ([TRIANGLE], {"pipeline": "ga-co"}, "ga-oc"),
    ]:
        with pytest.raises(cutwork.InputError, match=message):
            cutwork.solve_many(problems, **options)
