"""Holds cutwork to the files and the answers of real modelling tools, in the current folder."""

import itertools
import json
import random
import subprocess

import networkx
import numpy
import pulp
import scipy.sparse


def cutwork(*args):
    return subprocess.run(["cutwork", *args], check=True, stdout=subprocess.PIPE, text=True).stdout


def solve(path, target, *flags):
    limits = [f"--target={target}", "--generations=3000", "--seed=1"]
    result = json.loads(cutwork("solve", path, "--json", *limits, *flags))
    assert result["value"] == target, (path, result["value"], target)
    print(path, target, f"after {result['seconds_to_best']:.3f} s")
    return result


def knapsack(rng):
    problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
    take = pulp.LpVariable.dicts("take", range(100), cat="Binary")
    weights = [rng.randint(10, 1000) for _ in take]
    problem += pulp.lpSum((w + rng.randint(-9, 100)) * take[i] for i, w in enumerate(weights))
    problem += pulp.lpDot(weights, take.values()) <= sum(weights) // 3, "room"
    return problem


def assignment(rng):
    problem = pulp.LpProblem("assignment")
    does = pulp.LpVariable.matrix("does", (range(10), range(10)), cat="Binary")
    problem += pulp.lpSum(rng.randint(4, 400) / 4 * x for row in does for x in row)
    for line in does + list(zip(*does, strict=True)):
        problem += pulp.lpSum(line) == 1
    return problem


def cover(rng):
    problem = pulp.LpProblem("cover")
    use = [pulp.LpVariable(f"use[{i}]", cat="Binary") for i in range(100)]
    problem += pulp.lpSum(rng.randint(1, 50) * x for x in use)
    for _ in range(120):
        problem += pulp.lpSum(rng.sample(use, rng.randint(3, 12))) >= 1
    return problem


def production(rng):
    problem = pulp.LpProblem("production", pulp.LpMaximize)
    make = [pulp.LpVariable(f"make{i}", 0, rng.randint(3, 20), "Integer") for i in range(15)]
    runs = [pulp.LpVariable(f"runs{i}", cat="Binary") for i in range(15)]
    problem += pulp.lpSum(rng.randint(5, 30) * x for x in make) - 40 * pulp.lpSum(runs)
    for x, y in zip(make, runs, strict=True):
        problem += x <= 1000 * y
    for _ in range(3):
        problem += pulp.lpSum(rng.randint(1, 12) * x for x in make) <= 300
    return problem


def machines(rng):
    """The makespan is continuous, and the times are quarters."""
    problem = pulp.LpProblem("machines")
    runs = pulp.LpVariable.matrix("runs", (range(12), range(3)), cat="Binary")
    end = pulp.LpVariable("end", 0)
    problem += end
    for job in runs:
        problem += pulp.lpSum(job) == 1
    for machine in zip(*runs, strict=True):
        problem += pulp.lpSum(rng.randint(4, 99) / 4 * x for x in machine) <= end
    return problem


def shop(rng):
    """The starts are continuous and unbounded, with a big M for each pair of jobs."""
    problem = pulp.LpProblem("shop")
    starts = [pulp.LpVariable(f"start{j}", rng.randint(0, 20)) for j in range(6)]
    times = [rng.randint(1, 20) for _ in starts]
    problem += pulp.lpSum(rng.randint(1, 5) * s for s in starts)
    for i, j in itertools.combinations(range(6), 2):
        before = pulp.LpVariable(f"before{i}_{j}", cat="Binary")
        problem += starts[i] + times[i] <= starts[j] + 200 * (1 - before)
        problem += starts[j] + times[j] <= starts[i] + 200 * before
    return problem


def shipping(rng):
    """The flows are continuous and wide, and a depot costs something to open."""
    problem = pulp.LpProblem("shipping")
    flows = pulp.LpVariable.matrix("flow", (range(3), range(4)), 0)
    opens = pulp.LpVariable.matrix("open", range(3), cat="Binary")
    costs = pulp.lpSum(rng.randint(1, 9) * x for row in flows for x in row)
    problem += costs + 50_000 * pulp.lpSum(opens)
    for row, is_open in zip(flows, opens, strict=True):
        problem += pulp.lpSum(row) <= rng.randint(140_000, 300_000) * is_open
    for column in zip(*flows, strict=True):
        problem += pulp.lpSum(column) == rng.randint(10_000, 99_999)
    return problem


def shares(rng):
    """The integers have no upper bound, and the rows have sixths and sevenths."""
    problem = pulp.LpProblem("shares", pulp.LpMaximize)
    make = pulp.LpVariable.matrix("make", range(6), 0, None, "Integer")
    problem += pulp.lpSum(rng.randint(1, 9) * x for x in make)
    for parts in 6, 7:
        problem += pulp.lpSum(rng.randint(1, 5) / parts * x for x in make) <= rng.randint(5, 30)
    return problem


def check_pulp(build, seed):
    problem = build(random.Random(seed))
    path = f"{problem.name}{seed}.lp"
    problem.writeLP(path)
    problem.writeMPS(f"{path}.mps")
    problem.solve(pulp.COIN_CMD(msg=False))
    best = round(4 * pulp.value(problem.objective)) / 4
    result = solve(path, best)
    problem.assignVarsVals(dict(zip(result["labels"], result["assignment"], strict=True)))
    assert result["feasible"] and problem.valid(1e-9) and pulp.value(problem.objective) == best
    solve(f"{path}.mps", best)

    # CBC reads our MPS, and must be told the sense.
    cutwork("convert", path, "--out", "ours.mps")
    sense = "-max" if problem.sense == pulp.LpMaximize else "-min"
    cbc = ["cbc", "ours.mps", sense, "-solve"]
    log = subprocess.run(cbc, check=True, stdout=subprocess.PIPE, text=True).stdout
    assert abs(float(log.split("Objective value:")[1].split()[0]) - best) < 1e-6, log


def check_glpk():
    with open("ranged.mod", "w") as model:
        model.write("var x{1..4, {'a', 'b'}} integer >= -1, <= 2;\n")
        model.write("maximize gain: sum{i in 1..4} (i * x[i, 'a'] - x[i, 'b']);\n")
        model.write("s.t. band{i in 1..4}: 2 <= x[i, 'a'] + x[i, 'b'] <= 3;\n")
        model.write("s.t. total: 1 <= sum{i in 1..4} x[i, 'a'] <= 5;\nend;\n")
    glpsol = ["glpsol", "-m", "ranged.mod", "--wlp", "ranged.lp", "--wfreemps", "ranged.mps"]
    subprocess.run([*glpsol, "-o", "ranged.txt"], check=True, stdout=subprocess.DEVNULL)
    with open("ranged.txt") as report:
        best = int(report.read().split("gain = ")[1].split()[0])
    assert len(solve("ranged.lp", best)["labels"]) == 8
    assert len(solve("ranged.mps", best, "--sense=max")["labels"]) == 8


def best_cut(graph):
    parts = (itertools.combinations(graph, size) for size in range(len(graph)))
    return max(networkx.cut_size(graph, part, weight="weight") for part in itertools.chain(*parts))


def check_networkx():
    graph, rng = networkx.grid_2d_graph(3, 3), random.Random(1)
    for _, _, data in graph.edges(data=True):
        data.update(weight=rng.choice([2, -1, 0.5, 7.25]), colour="<red>")
    graph.add_node('alone & "quoted"')
    networkx.write_graphml(graph, "grid.graphml")
    assert len(solve("grid.graphml", best_cut(graph))["labels"]) == 10
    cutwork("convert", "grid.graphml", "--out", "copy.graphml")
    copy = networkx.read_graphml("copy.graphml")
    assert set(copy) == set(map(str, graph)) and best_cut(copy) == best_cut(graph)


def check_numpy():
    q = numpy.random.default_rng(1).integers(-9, 9, size=(7, 7))
    best = int(min(x @ q @ x for x in map(numpy.array, itertools.product([0, 1], repeat=7))))
    for dtype, order in itertools.product(["i1", ">i4", "i8", "f2", ">f4", "f8"], "CF"):
        numpy.save("q.npy", q.astype(dtype, order=order))
        solve("q.npy", best, "--format=qubo-matrix")
    numpy.savez_compressed("q.npz", q)
    solve("q.npz", best, "--format=qubo-matrix")
    with open("q3.npy", "wb") as file:
        numpy.lib.format.write_array(file, q, version=(3, 0))
    solve("q3.npy", best, "--format=qubo-matrix")
    for layout in "csr", "csc", "coo":
        scipy.sparse.save_npz("sparse.npz", scipy.sparse.coo_matrix(q).asformat(layout))
        solve("sparse.npz", best, "--format=qubo-matrix")
    cutwork("convert", "grid.graphml", "--out", "grid.npy")
    graph = networkx.read_graphml("grid.graphml")
    assert (numpy.load("grid.npy") == networkx.to_numpy_array(graph)).all()


builds = [knapsack, assignment, cover, production, machines, shop, shipping, shares]
for build, seed in itertools.product(builds, range(3)):
    check_pulp(build, seed)
check_glpk()
check_networkx()
check_numpy()
