import numpy as np
import pytest

from benchmarks.instances import Instance, find
from benchmarks.judging import judged
from benchmarks.records import read_records
from benchmarks.suite import ROOT, Bench, CaseError
from core.formats import read_problem

KNAPSACK = "3 1 0\n5 6 7\n2 3 4\n5\n"
MODEL = (
    "Minimize\n 2 x[0] + 3 x[1]\nSubject To\n a-b: x[0] + x[1] >= 2\nGenerals\n x[0] x[1]\nEnd\n"
)


@pytest.fixture
def judge(tmp_path):
    def call(name, known, status, objective, bound, solution):
        (path := tmp_path / name).write_text(MODEL if name.endswith(".lp") else KNAPSACK)
        answer = {"status": status, "objective": objective, "bound": bound, "solution": solution}
        instance = Instance(path, (), known, "gk04")
        return judged(Bench(tmp_path, tmp_path, tmp_path), instance, answer)

    return call


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (("k.dat", 11, "feasible", 13, 20, [0, 1, 1]), "limits of row 1"),
        (("k.dat", 11, "feasible", 10, 20, [2, 0, 0]), "limits of variable 1"),
        (("k.dat", 11, "feasible", 8, 20, [1, 0.5, 0]), "whole numbers"),
        (("k.dat", 11, "feasible", 11, 20, [0, 0, 1]), "worth 7"),
        (("k.dat", 11, "optimal", 7, 11, [0, 0, 1]), "cuts off"),
        (("k.dat", 11, "feasible", 7, 10, [0, 0, 1]), "cuts off"),
        (("k.dat", 11, "infeasible", None, None, None), "called infeasible"),
        (("m.lp", 4, "feasible", 2, 0, [1, 0]), "row 1"),
        (("m.lp", 4, "feasible", 3, 0, [3, -1]), "variable 2"),
        (("m.lp", 4, "feasible", 6, 5, [0, 2]), "cuts off"),
    ],
)
def test_a_wrong_answer_fails_its_case(judge, answer, fault):
    with pytest.raises(CaseError, match=fault):
        judge(*answer)


def test_only_the_best_solution_that_beats_the_known_value_is_kept(judge, tmp_path):
    judge("k.dat", 11, "optimal", 11, 11, [1, 1, 0])
    judge("m.lp", 4, "feasible", 6, 4, [0, 2])
    with pytest.raises(CaseError):
        judge("k.dat", 5, "feasible", 13, 20, [0, 1, 1])
    assert not read_records(tmp_path)
    for value, solution in ((7, [0, 0, 1]), (11, [1, 1, 0]), (6, [0, 1, 0])):
        judge("k.dat", 5, "feasible", value, 11, solution)
    (kept,) = read_records(tmp_path)
    assert (kept["problem"], kept["value"], kept["items"]) == ("gk04", "11", "1 2")


def test_each_kept_optimum_is_feasible_and_worth_its_name(instances, tmp_path):
    kept = list((ROOT / "benchmarks" / "results").glob("*.sol"))
    assert kept
    for path in kept:
        name, _, value = path.stem.rpartition("-")
        model = find(Bench(instances, tmp_path, tmp_path), name).reference()
        taken = dict(line.split() for line in path.read_text().splitlines()[1:])
        point = [int(taken.get(f"x{item + 1}", 0)) for item in range(len(model.objective))]
        assert model.value(point) == int(value)


@pytest.mark.parametrize(
    "name", ["gk01", "jooken-400.in", "1I1", "d10200", "mdmkp_ct4.27", "1-1000-60-60-1.0-0.25-M"]
)
def test_the_reference_and_lextui_read_the_same_problem(instances, tmp_path, name):
    instance = find(Bench(instances, tmp_path, tmp_path), name)
    ours, model = (
        read_problem(instance.path, *map(int, instance.arguments[1:])),
        instance.reference(),
    )
    assert (ours.objective.tolist(), ours.maximise) == (list(model.objective), model.maximise)
    matrix = np.zeros((len(model.rows), ours.n))
    for line, row in zip(matrix, model.rows, strict=True):
        line[list(row.columns)] = row.weights
    assert np.array_equal(ours.matrix, matrix)
    assert list(zip(ours.row_lower, ours.row_upper, strict=True)) == [row[2:] for row in model.rows]
