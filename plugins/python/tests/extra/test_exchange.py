"""Has HiGHS, SCIP, GLPK, CBC and dimod read what cutwork writes, and the other way round."""

import csv
import json
import re
import subprocess

import dimod
import highspy
import pyscipopt
import pytest

import cutwork
from cutwork import _program

NAMES = [
    *("x[0]", "x(0)", "x_0_", "free", "inf", "infinity_1", "nan1", "e1", "E5x", "1st", ".5"),
    *("bin", "gen", "End", "st", "max", "subject", "bounds", "sos", "semi", "integer"),
    *("New York", "a-b", "a:b", "a+b", "a<b", "a/b", "a\\b", "a*b", "a^2", "Łódź", "$x", "n" * 300),
]

MODEL = """Maximize
 o: 5 a + 3 b + 4 c + 0.5 y + 7
Subject To
 room: 3 a + 2 b + 4 c + y <= 6
Bounds
 -3 <= y <= 5
Binary
 a b c
General
 y
End
"""
BEST = 17.5  # all of a, b and c, with y = -3


def run(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def command(*args):
    return run(_program.find(), *args)


def highs_of(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(path) == highspy.HighsStatus.kOk
    highs.run()
    return highs


def scip_of(path):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(path)
    scip.optimize()
    return scip


def by_highs(path):
    highs = highs_of(path)
    return highs.getObjectiveValue(), highs.getNumCol()


def by_scip(path):
    scip = scip_of(path)
    return scip.getObjVal(), scip.getNVars(transformed=False)


def by_glpk(path):
    run("glpsol", "--lp" if path.endswith(".lp") else "--freemps", path, "-o", "report")
    with open("report") as file:
        report = file.read()
    value = re.search(r"Objective:.*= (\S+)", report)[1]
    return float(value), int(re.search(r"Columns: +(\d+)", report)[1])


def by_dimod(path):
    objective = dimod.lp.load(path).objective
    return sum(min(0, bias) for bias in objective.linear.values()), len(objective.variables)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.lp").write_text(MODEL)


@pytest.mark.parametrize(
    ("reader", "path"),
    [
        *((reader, "names.lp") for reader in (by_highs, by_scip, by_glpk, by_dimod)),
        *((reader, "names.mps") for reader in (by_highs, by_scip, by_glpk)),
    ],
)
def test_awkward_names_are_read(reader, path):
    with open("names.terms", "w", encoding="utf-8") as file:
        rows = [(name, name, -i - 1) for i, name in enumerate(NAMES)]
        csv.writer(file).writerows([("u", "v", "bias"), *rows])
    command("convert", "names.terms", "--out", path)
    assert reader(path) == (sum(bias for *_, bias in rows), len(NAMES))


@pytest.mark.parametrize("reader", [by_highs, by_scip])
def test_a_model_keeps_its_sense_and_constant(reader):
    command("convert", "model.lp", "--out", "model.mps")
    assert reader("model.mps") == (BEST, 4)


@pytest.mark.parametrize("path", ["qubo.lp", "qubo.mps", "qubo.opb"])
def test_scip_reads_products(path):
    with open("qubo.terms", "w") as file:
        file.write("x[0] x[0] -3\nfree free -2\nx[0] free 4\ninf inf -1\n")
    command("convert", "qubo.terms", "--out", path)
    assert by_scip(path)[0] == pytest.approx(-4)


def test_a_bqm_keeps_the_types_of_its_labels():
    bqm = dimod.BQM({7: 1, "8": 2, (0, "a"): -1, "[1]": 3}, {(7, "8"): 0.1}, 2.5, "SPIN")
    with open("in.bqm", "w") as file:
        json.dump(bqm.to_serializable(), file)
    command("convert", "in.bqm", "--out", "out.bqm")
    with open("out.bqm") as file:
        assert dimod.BQM.from_serializable(json.load(file)) == bqm


@pytest.mark.parametrize(
    "write",
    [
        lambda: highs_of("model.lp").writeSolution("theirs.sol", 0),
        lambda: scip_of("model.lp").writeBestSol("theirs.sol"),
        lambda: run("cbc", "model.lp", "-solve", "-solution", "theirs.sol"),
        lambda: run("cbc", "model.lp", "-solve", "-printing", "all", "-solution", "theirs.sol"),
    ],
    ids=["HiGHS", "SCIP", "CBC", "CBC with rows"],
)
def test_their_solutions_are_verified(write):
    write()
    assert re.search(rf"\b{BEST}\b", command("verify", "model.lp", "theirs.sol"))


@pytest.mark.filterwarnings("ignore::cutwork.InputWarning")
@pytest.mark.parametrize("path", ["theirs.lp", "theirs.mps", "theirs.opb"])
def test_what_scip_writes_has_the_same_optimum(path):
    scip = pyscipopt.Model()
    scip.hideOutput()
    a, b, c = (scip.addVar(name, vtype="B") for name in "abc")
    scip.setObjective(2.5 * a + 1.5 * b + 2 * c + 7, "maximize")
    scip.addCons(3 * a + 2 * b + 4 * c <= 6)
    scip.writeProblem(path, genericnames=True)
    assert cutwork.solve(path).value == 11
