import itertools
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import cutwork
from cutwork import _program

pytestmark = pytest.mark.filterwarnings(
    "error::cutwork.InputWarning", "ignore:.*both directions", "ignore:.*g.txt. the weights span"
)

G = nx.gnm_random_graph(150, 700, seed=1)
nx.set_edge_attributes(G, {e: (i * 37 % 101 - 40) / 7 for i, e in enumerate(G.edges)}, "weight")
EDGES = list(G.edges(data="weight"))
DENSE = nx.to_numpy_array(G)
MULTI = nx.MultiGraph([(0, 1, {"weight": 5}), (0, 1, {"weight": 2}), (1, 2, {"weight": 3})])
RUN = {"generations": 2, "seed": 5, "pipeline": "ga-oc"}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("graph") / "g.txt"
    path.write_text("150 700\n" + "".join(f"{u + 1} {v + 1} {w!r}\n" for u, v, w in EDGES))
    return path


@pytest.mark.parametrize(
    "given",
    [
        G,
        G.to_directed(),
        EDGES[::-1],
        iter(G.edges(data=True)),
        {(u, v): w for u, v, w in EDGES},
        np.array(EDGES),
        pd.DataFrame(EDGES, columns=["u", "v", "w"]),
        nx.to_pandas_edgelist(G).iloc[:, ::-1],
        DENSE,
        pd.DataFrame(DENSE).rename(columns=str),
        scipy.sparse.dok_matrix(DENSE),
        np.triu(DENSE),
        DENSE.tolist(),
        pd.DataFrame(DENSE).iloc[:, ::-1],
        scipy.sparse.csr_matrix(DENSE),
        scipy.sparse.coo_array(np.tril(DENSE)),
    ],
    ids=lambda given: type(given).__name__,
)
def test_every_form_gives_the_answer_of_the_command(given, saved, capfd):
    flags = [f"--{name}={value}" for name, value in RUN.items()]
    printed = subprocess.check_output([_program.find(), "solve", saved, "--json", "-q", *flags])
    want = json.loads(printed, parse_float=Decimal)
    capfd.readouterr()
    result = cutwork.solve(given, **RUN)
    assert result.assignment == dict(enumerate(want["assignment"]))
    assert result.record["instance"]["fingerprint"] == want["instance"]["fingerprint"]
    assert result.exact_value == want["value"]
    assert capfd.readouterr() == ("", "")


def test_labels_come_back_as_they_went_in():
    labels = [1, "1", (1, "a"), frozenset({2}), 2.5, None, "", "=x\n", object()]
    ring = list(itertools.pairwise(labels))
    result = cutwork.solve(ring, fix={(1, "a"): 1}, from_=dict.fromkeys(labels, 1))
    assert all(a is b for a, b in zip(result.assignment, labels, strict=True))
    assert list(result.assignment.values()) == [1, 0] * 4 + [1]


def test_a_graph_keeps_its_lone_nodes_and_chooses_its_weight():
    graph = nx.MultiGraph(
        [("a", "b", {"cost": 3, "weight": 10}), ("b", "c", {"cost": 4, "weight": 1})]
    )
    graph.add_node("alone")
    assert [cutwork.solve(graph, weight=w).value for w in ("weight", "cost", None)] == [11, 7, 2]
    frame = nx.to_pandas_edgelist(graph)
    assert [cutwork.solve(frame, weight=w).value for w in ("cost", None)] == [7, 2]
    for other in (nx.to_numpy_array(graph), {(0, 1): 5, (1, 2): 7}):
        assert cutwork.solve(other, weight=None).value == 2
    runs = cutwork.ablate("ga", graph, ["mutate"], weight="cost", generations=1, seeds=1).tables[
        "runs"
    ]
    assert runs[0]["value"] == 7
    assert list(cutwork.solve(graph).assignment) == ["a", "b", "c", "alone"]


@pytest.mark.parametrize(
    ("weights", "want"),
    [
        ([0.1, 0.2], "0.3"),
        ([2**53 + 1, 0.5], "9007199254740993.5"),
        ([2**63, 1], "9223372036854775809"),
        ([10**30, 10**29], "1100000000000000000000000000000"),
        ([np.float32(0.1), np.float32(0.7)], "0.8"),
        ([Decimal("0.1234567890123456789"), True], "1.1234567890123456789"),
        ([np.float16(0.9), np.float16(0.1)], "1"),
        ([Fraction(2**53 + 1), Fraction(1, 4)], "9007199254740993.25"),
        ([0.30000000000000004, 1e-3], "0.30100000000000004"),
    ],
)
def test_numbers_lose_nothing(weights, want):
    edges = [(0, i + 1, weight) for i, weight in enumerate(weights)]
    assert cutwork.solve(edges, generations=1).exact_value == Decimal(want)


RING = np.array([[0, 1, 0, 9], [1, 0, 2, 0], [0, 2, 0, 3], [9, 0, 3, 0]])
PATH = pd.DataFrame({"a": [5, 6], "b": [6, 7], "weight": [0.1, 0.7]})


@pytest.mark.parametrize(
    ("given", "labels", "want"),
    [
        (np.ma.masked_equal(RING, 9), {0, 1, 2, 3}, "6"),
        (RING > 0, {0, 1, 2, 3}, "4"),
        (pd.DataFrame(RING / 10).astype("Float32"), {0, 1, 2, 3}, "1.5"),
        (PATH.astype({"a": "Int64", "weight": "Float32"}), {5, 6, 7}, "0.8"),
        (PATH.reset_index(names="Unnamed: 0"), {5, 6, 7}, "0.8"),
        (np.array([["a", "b"], ["b", "c"]]), {"a", "b", "c"}, "2"),
        (nx.empty_graph(2), {0, 1}, "0"),
    ],
)
def test_arrays_and_tables_are_read_as_they_are_meant(given, labels, want):
    result = cutwork.solve(given)
    assert (set(result.assignment), result.exact_value) == (labels, Decimal(want))


@pytest.mark.parametrize(
    "header",
    [
        "id,src,dst,weight",
        "Unnamed: 0,From,To,Cost (EUR)",
        "index,node_1,node_2,w",
        "row,Source ID,Target ID,value",
        "no,origin,destination,Weights",
        "edge id,tail,head,wt",
    ],
)
def test_a_table_is_read_as_its_csv_file_is(header, tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text(f"{header}\n1,10,20,2.5\n2,20,30,-1\n3,30,40,4\n")
    for given in path, pd.read_csv(path):
        result = cutwork.solve(given)
        assert (set(result.assignment), result.value) == ({10, 20, 30, 40}, 6.5)


def test_the_keys_of_a_multigraph_are_no_weights():
    views = MULTI, MULTI.edges, MULTI.edges(data="weight"), MULTI.edges(keys=True, data=True)
    table = nx.to_pandas_edgelist(MULTI, edge_key="key")
    with pytest.warns(cutwork.InputWarning, match="1 repeated edge"):
        assert [cutwork.solve(given).value for given in (*views, table)] == [10] * 5


@pytest.mark.parametrize("dtype", ["int8", "uint8"])
def test_repeats_in_a_sparse_matrix_do_not_overflow(dtype):
    values = np.full(3, 100, dtype)
    coo = scipy.sparse.coo_matrix((values, ([0, 0, 0], [1, 1, 1])), shape=(4, 4))
    csr = scipy.sparse.csr_matrix((values, [1, 1, 1], [0, 3, 3, 3, 3]), shape=(4, 4))
    with pytest.warns(cutwork.InputWarning, match="2 repeated edges"):
        assert cutwork.solve(coo).value == cutwork.solve(csr).value == 300
    assert coo.dtype == dtype and csr.nnz == 3


def test_a_start_may_lack_labels_and_have_others():
    good = cutwork.solve(G, generations=5)
    start = {label: side for label, side in good.assignment.items() if label >= 3} | {"gone": 1}
    weak = {"pipeline": "ga", "generations": 1}
    with pytest.warns(cutwork.InputWarning) as caught:
        warm = cutwork.solve(G, from_=start, **weak)
    gone, missing = (str(warning.message) for warning in caught)
    assert "'gone'" in gone and "3 of" in missing
    assert cutwork.solve(G, **weak).value < 0.9 * good.value < warm.value


def test_a_list_of_fields_follows_the_rows_of_the_matrix():
    couplings = pd.DataFrame(np.zeros((2, 2)), index=[1, 0], columns=[1, 0])
    assert cutwork.solve_ising([5, -5], couplings).assignment == {1: -1, 0: 1}
    with pytest.raises(cutwork.InputError, match="h has 3 fields, and J has 4 rows"):
        cutwork.ising([1, 2, 3], RING)


@pytest.mark.parametrize("seed", range(6))
def test_models_against_brute_force(seed):
    rng, sense = np.random.default_rng(seed), ["min", "max"][seed % 2]
    matrix, h = rng.integers(-9, 10, (7, 7)), rng.integers(-9, 10, 7) / 4
    matrix = matrix + matrix.T * (seed >= 3)
    given = [matrix, scipy.sparse.csc_matrix(matrix), dict(np.ndenumerate(matrix))][seed % 3]
    options = {"offset": 1.5, "sense": sense, "solutions": 3, "bound": True, "generations": 5}
    for result, values, objective in [
        (cutwork.solve_qubo(given, **options), (0, 1), lambda x: x @ matrix @ x + 1.5),
        (cutwork.solve_ising(h, given, **options), (-1, 1), lambda s: s @ matrix @ s + h @ s + 1.5),
    ]:
        every = [objective(np.array(x)) for x in itertools.product(values, repeat=7)]
        assert result.value == result.bound == (min(every) if sense == "min" else max(every))
        for value, assignment in [(result.value, result.assignment), *result.solutions]:
            assert objective(np.array([assignment[i] for i in range(7)])) == value


def test_files_have_their_own_labels(saved, tmp_path):
    assert list(cutwork.solve(saved, **RUN).assignment) == list(range(1, 151))
    model = tmp_path / "pack.lp"
    model.write_text(
        "max\n 3 x + 2 y\nst\n room: x + y <= 4\nbounds\nx<=5\ny<=5\ngeneral\n x y\nend"
    )
    result = cutwork.solve(model, fix={"x": 1}, from_={"x": 1, "y": 2})
    assert (result.value, result.assignment, result.feasible) == (9, {"x": 1, "y": 3}, True)
    result = cutwork.solve(str(model), fix={"x": 5})
    assert (result.feasible, result.violations[0]["name"]) == (False, "room")


def test_warm_starts_and_pipelines_as_dicts(tmp_path, monkeypatch):
    good = cutwork.solve(G, generations=1, seed=1)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "base.toml").write_text('extends = "ga"')
    poor = {"extends": "base.toml", "population": np.int64(3), "step.mutate": {"rate": 0.5}}
    assert cutwork.solve(G, pipeline=poor, generations=0).value < good.value
    sides = list(good.assignment.values())
    for start in (good, good.assignment, sides, np.array(sides), [[0] * 150, good]):
        assert cutwork.solve(G, pipeline=poor, generations=0, from_=start).value == good.value


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        ("nowhere.txt", {}, "nowhere.txt: no such file"),
        (G, {"set": {"step.cool.swepes": 3}}, 'no parameter "swepes"; did you mean "sweeps"'),
        (G, {"pipeline": {"extends": "ga", "population": 0}}, "^pipeline: population must be"),
        (G, {"time": -1}, "--time"),
        (G, {"tim": 1}, r"no keyword 'tim'; see help\(cutwork.solve\)"),
        (nx.Graph([(0, 1, {"trust": -2})]), {}, "'trust' may hold the weights"),
        (G, {"fix": {"x": 1}}, "no vertex or variable 'x'"),
        (G, {"fix": {3: 2}}, "3 cannot be 2"),
        (G, {"from_": {"x": 1}}, "none of the problem's labels"),
        ("Minimize\n x\nBinary\n x\nEnd", {}, "the text of a file"),
        (list(MULTI.edges), {}, "a key is no weight"),
        (MULTI.edges([0], keys=True), {}, "a key is no weight"),
        (G, {"weight": "cots"}, "no edge has the attribute 'cots'"),
        ([("a", "b", float("nan"))], {}, r"weight of \('a', 'b'\) is .*nan"),
        ([("a", "b", "2")], {}, "not a finite number"),
        ([(1, 2, 3, 4)], {}, "an edge is two vertices"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], {}, "could be edges or a matrix"),
        (((0, 1, 1), (1, 0, 1), (1, 1, 0)), {}, "could be edges or a matrix"),
        (np.array([[0, 1, 5], [1, 2, 6], [2, 3, 7]]), {}, "could be edges or a matrix"),
        (pd.DataFrame({"source": [0], "target": [1], "km": [0]}), {}, "'km' may hold the weights"),
        (pd.DataFrame({"a": [0, 1, 2], "b": [1, None, 0]}), {}, "needs two vertices"),
        ([(0, 1, {"cost": 5})], {"weight": "cots"}, "no edge has the attribute"),
        (cutwork.qubo({("x", "y"): 1}), {"fix": {"y": -1}}, "'y' cannot be -1"),
        (np.ones((4, 5)), {}, "must be square"),
        (np.ones((4, 4), complex), {}, "not a finite number"),
        ([], {}, "no vertices"),
        (np.array([[0, 1], [1, 2]]), {}, "could be edges or a matrix"),
        (np.ma.masked_equal([[0, 1, 5], [1, 2, 9]], 9), {}, "masked entries"),
        (pd.DataFrame(RING, dtype="Int64").replace(9, pd.NA), {}, "holds <NA>"),
        (RING.astype(str), {}, "not a number"),
        ([(0, float("nan"))], {}, "a label is NaN"),
        ([{"source": 0, "target": 1}], {}, "an edge is two vertices"),
        (nx.to_dict_of_dicts(nx.grid_2d_graph(2, 2)), {}, "dict of neighbors"),
        (cutwork.qubo({(0, 1): {"bias": 5}}), {}, "not a finite number"),
        ([(0, 1)], {"from_": {0, 1}}, "a set will not do"),
    ],
)
def test_bad_input_is_explained(given, options, message):
    with pytest.raises(cutwork.InputError, match=message):
        cutwork.solve(given, **options)


def test_what_is_dropped_or_merged_is_warned_of():
    with pytest.warns(cutwork.InputWarning) as caught:
        assert cutwork.solve(np.pad([[1, 2], [3, 0]], (0, 2))).value == 5
    assert ["repeated edge" in str(w.message) for w in caught] == [False, True]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "search",
    [
        lambda **options: cutwork.solve_qubo({(0, 1): -1}, **options),
        lambda **options: cutwork.solve_ising({}, {(0, 1): -1}, **options),
        lambda **options: cutwork.solve_polynomial({(0, 1, 2): -1}, **options),
    ],
)
def test_a_warning_points_to_the_callers_line(search):
    with pytest.warns(cutwork.InputWarning, match="lacks 1 of its labels") as caught:
        search(from_={0: 1, "gone": 1}, generations=1)
    assert (caught[0].filename, caught[0].lineno) == (__file__, search.__code__.co_firstlineno)


def test_edges_without_a_weight_are_warned_of():
    with pytest.warns(cutwork.InputWarning, match="1 of 2 edges have no 'trust'") as caught:
        assert cutwork.solve(nx.Graph([(0, 1, {"trust": 5}), (1, 2)]), weight="trust").value == 6
    assert caught[0].filename == __file__


def test_a_callback_watches_and_stops(capsys):
    seen = []

    def watch(now):
        seen.append(now.value)
        return len(seen) == 3

    result = cutwork.solve(G, pipeline="ga", time=600, seed=1, callback=watch, progress=True)
    assert len(seen) == 3 and seen == sorted(seen)
    assert result.value > seen[-1] - 1e-9  # progress is summed from the search's rounded weights
    assert result.stop == "interrupted" and "best" in capsys.readouterr().err
    with pytest.raises(ZeroDivisionError):
        cutwork.solve(G, time=600, callback=lambda _: 1 / 0)


def test_a_result_shows_its_text_as_text(tmp_path):
    pipeline = tmp_path / "<b>.toml"
    pipeline.write_text('extends = "ga"')
    shown = cutwork.solve(G, pipeline=pipeline, generations=30, seed=1)._repr_html_()
    assert "<svg" in shown and "&lt;b&gt;" in shown and "<b>" not in shown


def test_calls_from_several_threads():
    @cutwork.mutation
    def kick(ctx, s):
        s.flip(ctx.rng.integers(ctx.graph.num_vertices, size=3))

    def run(seed):
        options = {**RUN, "seed": seed, "operators": [kick], "set": {"step.mutate.use": kick}}
        return cutwork.solve(G, **options).assignment

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, range(8))) == list(map(run, range(8)))
