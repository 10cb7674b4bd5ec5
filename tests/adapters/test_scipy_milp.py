import numpy as np
import pytest

import lextui
from tests.core.random_models import random_spec

optimize, sparse = pytest.importorskip("scipy.optimize"), pytest.importorskip("scipy.sparse")

KNAPSACK = {"c": [-10, -13, -7], "integrality": 1, "bounds": (0, 1)}
ROW = ([[3, 4, 2]], -np.inf, 6)


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_scipy(seed):
    spec = random_spec(seed)
    rows = [optimize.LinearConstraint(row, low, high) for low, row, high in spec.rows]
    model = {"integrality": 1, "bounds": optimize.Bounds(*np.transpose(spec.bounds))}
    ours = lextui.milp(spec.costs, **model, constraints=rows, threads=1)
    theirs = optimize.milp(spec.costs, **model, constraints=rows)
    assert (ours.keys(), ours.status, ours.success) == (
        theirs.keys(),
        theirs.status,
        theirs.success,
    )
    assert ours.fun == (None if theirs.fun is None else pytest.approx(theirs.fun))
    if ours.success:
        assert spec.value(ours.x) == pytest.approx(ours.fun + spec.constant)
        assert (ours.mip_dual_bound, ours.mip_gap) == (ours.fun, 0)


@pytest.mark.parametrize(
    "constraints",
    [ROW, [ROW], [ROW] * 3, optimize.LinearConstraint(sparse.csr_array(ROW[0]), ub=6)],
)
def test_the_forms_of_constraints(constraints):
    assert lextui.milp(**KNAPSACK, constraints=constraints, threads=1).x.tolist() == [0, 1, 1]


def test_a_limit_leaves_the_warm_start_feasible_but_not_optimal():
    options = {"time_limit": 0, "presolve": False, "threads": 1}
    found = lextui.milp(**KNAPSACK, constraints=ROW, options=options, start=[1, 0, 1 - 1e-9])
    assert (found.status, found.success, found.fun) == (1, False, -17)


def test_the_gap_is_a_share_of_the_record():
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 1000, (10, 200))
    row, options = (weights, 0, weights.sum(axis=1) / 4), {"mip_rel_gap": 0.05, "threads": 1}
    found = lextui.milp(
        -weights.sum(axis=0), integrality=1, bounds=(0, 1), constraints=row, options=options
    )
    assert (found.status, "without a proof (gap)" in found.message) == (0, True)
    assert 0 < found.mip_gap == pytest.approx(found.mip_dual_bound / found.fun - 1)
    assert found.mip_gap <= 0.05


def test_bad_hints_and_unknown_options_only_warn():
    with pytest.warns(RuntimeWarning) as caught:
        found = lextui.milp(
            **KNAPSACK, constraints=ROW, options={"x": 1}, start=[1, 1, 1], threads=1
        )
    assert found.fun == -20
    assert "['x']" in str(caught[0].message)
    assert "row[0] is 9" in str(caught[1].message)


def test_infeasible_and_unbounded():
    assert lextui.milp(**KNAPSACK, constraints=([[2, 2, 2]], 3, 3), threads=1).status == 2
    assert lextui.milp([-1, 0], integrality=1, constraints=([[2, -3]], 1, 1)).status == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"integrality": [1, 1, 4]}, "integers 0-3"),
        ({"options": {"mip_abs_gap": "wide"}}, "the gap must be a number"),
        ({"integrality": [1, 1]}, "broadcastable"),
        ({"c": [1, 2]}, "shape of `A`"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(ValueError, match=message):
        lextui.milp(**KNAPSACK | change, constraints=ROW)


def test_watch_opens_the_monitor_on_the_model(monkeypatch):
    watched = []

    def watch(problem, **options):
        watched.append((problem.n, options))
        return lextui.solve(problem, **options)

    monkeypatch.setattr(lextui, "watch", watch)
    assert lextui.milp(**KNAPSACK, constraints=ROW, watch=True, threads=1).fun == -20
    assert watched == [(3, {"threads": 1})]


@pytest.mark.parametrize("integrality", [[0, 0, 0], [0, 1, 1], [2, 3, 0]])
def test_each_kind_of_variable_agrees_with_scipy(integrality):
    model = {"integrality": integrality, "bounds": ([0.5, 1, 0], 2.5), "constraints": ROW}
    ours, theirs = (milp([-10, -13, -7], **model) for milp in (lextui.milp, optimize.milp))
    assert (ours.status, len(ours.x)) == (theirs.status, 3)
    assert ours.fun == pytest.approx(theirs.fun)


def test_limits_that_cross_are_infeasible():
    assert lextui.milp(1, bounds=(1, -1)).status == 2
    assert lextui.milp(1, constraints=([[1]], 2, 1)).status == 2
