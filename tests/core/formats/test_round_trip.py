"""Random models, as the real libraries write them, read back as the same problem."""

import numpy as np
import pytest

from core.formats import read_problem
from tests.core.random_models import pulp_model, pyomo_model, random_spec


def by_pulp(spec, path):
    pytest.importorskip("pulp")
    spec.constant = 0  # PuLP writes none.
    model, _ = pulp_model(spec)
    (model.writeLP if path.suffix == ".lp" else model.writeMPS)(str(path))


def by_pyomo(spec, path):
    pytest.importorskip("pyomo")
    pyomo_model(spec)[0].write(str(path), io_options={"symbolic_solver_labels": True})


def by_highs(spec, path):
    import highspy

    highs = highspy.Highs()
    highs.silent()
    for name, cost, (low, high) in zip(spec.names, spec.costs, spec.bounds, strict=True):
        highs.addVariable(low, high, cost, highspy.HighsVarType.kInteger, name)
    for lower, row, upper in spec.rows:
        highs.addRow(lower, upper, len(row), np.arange(len(row)), row)
    highs.changeObjectiveOffset(spec.constant)
    if spec.maximise:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.writeModel(str(path))


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("write", [by_pulp, by_pyomo, by_highs])
def test_a_written_model_reads_back(tmp_path, write, suffix):
    path = tmp_path / f"model.{suffix}"
    for seed in range(25):
        spec = random_spec(seed, unbounded=True)
        write(spec, path)
        problem = read_problem(path)
        own = [problem.names.index(name) for name in spec.names]
        # Pyomo adds a variable that is fixed at 1, for the constant.
        is_added = np.array([name not in spec.names for name in problem.names])
        assert problem.lower[is_added].tolist() == problem.upper[is_added].tolist() in ([], [1])
        assert problem.maximise == spec.maximise
        assert problem.objective[own].tolist() == spec.costs
        assert problem.constant + problem.objective[is_added].sum() == spec.constant
        assert list(zip(problem.lower[own], problem.upper[own], strict=True)) == spec.bounds
        rows = zip(
            problem.row_lower, problem.matrix[:, own].tolist(), problem.row_upper, strict=True
        )
        assert halves(rows) == halves(spec.rows)


def halves(rows):
    """Some writers give a row with two sides as two rows."""
    return sorted(
        (row, sign, side)
        for lower, row, upper in rows
        for sign, side in ((">=", lower), ("<=", upper))
        if np.isfinite(side) and any(row)
    )
