"""The options and warnings of solve_many reach each problem."""

import networkx as nx
import pytest

import cutwork

pytestmark = pytest.mark.filterwarnings("error::cutwork.InputWarning")


def test_a_seed_of_zero_is_a_seed():
    graph = nx.gnm_random_graph(60, 240, seed=1)
    options = {"pipeline": "ga", "generations": 1, "seed": 0}
    [result] = cutwork.solve_many([graph], **options)
    assert result.assignment == cutwork.solve(graph, **options).assignment


@pytest.mark.parametrize(("weight", "value"), [("weight", 5), ("trust", 7), (None, 1)])
def test_weight_names_the_attribute_of_an_edge(weight, value):
    graph = nx.Graph([(0, 1, {"weight": 5, "trust": 7})])
    [result] = cutwork.solve_many([graph], weight=weight)
    assert result.value == value


def test_a_warning_names_its_problem(tmp_path):
    (tmp_path / "twice.txt").write_text("3 3\n1 2 5\n1 2 1\n2 3 1\n")
    with pytest.warns(cutwork.InputWarning, match="problem 1: .*1 repeated edge"):
        cutwork.solve_many([[(0, 1)], tmp_path / "twice.txt"])
