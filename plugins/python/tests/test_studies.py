import shutil
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cutwork
from cutwork import _program

GRAPHS = {name: nx.gnm_random_graph(70, 250, seed=len(name)) for name in ["1", "=x", "a/b*"]}


def test_a_study_has_the_values_of_single_runs():
    instances = {**GRAPHS, "model": cutwork.qubo(np.arange(-8, 8).reshape(4, 4))}
    design = {"seeds": [7], "budget": {"generations": 1}, "variant": {"ga": {}}}
    design["variant"]["-small"] = {"pipeline": {"extends": "ga", "population": 4}}
    report = cutwork.study(design, instances)
    runs = pd.DataFrame(report.tables["runs"]).set_index(["variant", "instance"])
    assert list(runs.loc["-small"].index) == ["1", "=x", "a%2Fb*", "model"]
    alone = [cutwork.solve(i, pipeline="ga", generations=1, seed=7) for i in instances.values()]
    assert list(runs.loc["ga"]["value"]) == [result.value for result in alone]

    traces = pd.DataFrame(report.tables["traces"]).groupby(["variant", "instance"])
    assert traces["value"].last().to_dict() == runs["value"].to_dict()
    assert report.findings and "<svg" in report.figures["gaps"] and "<h1>" in report.html


def test_a_folder_resumes_until_the_operator_changes(tmp_path):
    def stored(flips):
        @cutwork.mutation
        def kick(ctx, s):
            s.flip(ctx.rng.integers(ctx.graph.num_vertices, size=flips))

        options = {"set": {"step.mutate.use": kick}, "generations": 1, "seeds": 1, "out": tmp_path}
        cutwork.ablate("ga", list(GRAPHS.values()), ["mutate"], operators=[kick], **options)
        return len(list(tmp_path.glob("runs/*/*.json")))

    assert [stored(1), stored(1), stored(2)] == [6, 6, 9]
    assert subprocess.run([_program.find(), "study", "report", tmp_path]).returncode == 0


def test_failed_runs_raise_and_keep_the_report():
    @cutwork.mutation
    def broken(ctx, s):
        raise LookupError("boom")

    options = {"set": {"step.mutate.use": broken}, "generations": 1, "seeds": 1}
    with pytest.raises(cutwork.Error, match="3 of the runs failed") as caught:
        cutwork.ablate("ga", GRAPHS, ["mutate"], operators=[broken], **options)
    assert isinstance(caught.value.__cause__, LookupError)
    assert len(caught.value.result.tables["failures"]) == 3


def test_tuning_finds_the_parameter_that_works(tmp_path):
    @cutwork.local_search
    def climb(ctx, s, up: bool = False, steps: int = 10):
        for _ in range(steps if up else 0):
            if s.gains().max() > 0:
                s.flip(s.gains().argmax())

    pipeline = {"extends": "ga", "population": 4, "step.parents.offspring": 2}
    changes = {"step.polish": {"use": climb, "enabled": True}}
    vary = {"step.polish.up": [False, True], "step.polish.steps": (5, 50)}
    options = {"operators": [climb], "generations": 1}
    report = cutwork.tune(
        pipeline, GRAPHS, vary=vary, set=changes, runs=80, out=tmp_path, **options
    )
    assert report.tuned["step.polish.up"] is True and "beats the original" in report.findings[0]
    result = cutwork.solve(GRAPHS["1"], pipeline=tmp_path / "tuned.toml", **options)
    again = cutwork.solve(GRAPHS["1"], pipeline=pipeline, set=report.tuned, **options)
    assert "up = true" in result.record["pipeline"]["toml"] == again.record["pipeline"]["toml"]


def test_a_study_of_objects_can_be_packed_and_reproduced(tmp_path):
    instances = {"graph": nx.gnm_random_graph(40, 90, seed=1), "qubo": cutwork.qubo({(0, 1): -2})}
    cutwork.ablate("ga-oc", instances, ["repair"], work=1e5, seeds=2, out=tmp_path / "study")
    command = [_program.find(), "study"]
    subprocess.run([*command, "pack", "study", "--out=pack.zip"], cwd=tmp_path, check=True)
    shutil.rmtree(tmp_path / "study")
    printed = subprocess.check_output(
        [*command, "reproduce", "pack.zip", "--out=new"], cwd=tmp_path
    )
    assert b"8 of 8 runs matched" in printed
