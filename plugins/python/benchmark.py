"""Prints the seconds that a call takes beyond its search, as the median of five, or a batch."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.sparse

import cutwork


def measure(name: str, call: Callable[[], cutwork.Result]) -> None:
    """Time a call."""
    beyond = []
    for _ in range(5):
        began = time.perf_counter()
        searched = call().seconds
        beyond.append(time.perf_counter() - began - searched)
    print(f"{statistics.median(beyond):6.3f}  {name}", flush=True)


rng = np.random.default_rng(1)
measure("a triangle", partial(cutwork.solve, [(0, 1), (1, 2), (2, 0)]))

VERTICES, EDGES = 500_000, 5_000_000
first = rng.integers(VERTICES, size=EDGES)
second = (first + rng.integers(1, VERTICES, size=EDGES)) % VERTICES
for kind, weights in {"integers": rng.integers(1, 9, EDGES), "floats": rng.random(EDGES)}.items():
    half = scipy.sparse.csr_matrix((weights, (first, second)), shape=(VERTICES, VERTICES))
    measure(f"5 million edges, {kind}", partial(cutwork.solve, half + half.T, time=1))

Q = rng.normal(size=(2000, 2000))
for kind, matrix in {
    "integers": rng.integers(-100, 100, Q.shape),
    "two decimals": Q.round(2),
    "floats, symmetric": Q + Q.T,
    "floats": Q,
}.items():
    measure(f"a QUBO of 2,000 variables, {kind}", partial(cutwork.solve_qubo, matrix, time=1))

for kind, couplings in {
    "couplings of ±1": rng.choice([-1, 1], (1000, 25, 25)),
    "Gaussian couplings": rng.normal(size=(1000, 25, 25)),
}.items():
    began = time.perf_counter()
    results = cutwork.solve_many(cutwork.ising({}, np.triu(J, 1)) for J in couplings)
    seconds = time.perf_counter() - began
    proven = sum(isinstance(r, cutwork.Result) and r.stop == "optimal" for r in results)
    print(f"{seconds:6.3f}  1,000 spin glasses of 25 spins, {kind}: {proven} proven", flush=True)
