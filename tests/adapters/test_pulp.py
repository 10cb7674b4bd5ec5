"""These run with PuLP 3 and with PuLP 4."""

import itertools

import numpy as np
import pytest

import lextui
from tests.core.random_models import Spec, pulp_model, random_spec

pulp = pytest.importorskip("pulp")
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

IS_PULP_4 = hasattr(pulp, "LpSolveStatus")
TRIP = Spec([10, 13, 7], [(float("-inf"), [3, 4, 2], 6)], [(0, 1)] * 3, 0.5, True)


def status_of(model, solver):
    outcome = model.solve(solver)
    return outcome.status.name if IS_PULP_4 else pulp.LpStatus[outcome]


def ours(**options):
    return lextui.pulp.LEXTUI(msg=False, threads=1, **options)


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_the_default_solver(seed):
    spec = random_spec(seed)
    (model, x), (peer, _) = pulp_model(spec), pulp_model(spec)
    default = type(pulp.LpSolverDefault) if pulp.LpSolverDefault else pulp.HiGHS
    status = status_of(model, ours())
    assert status == status_of(peer, default(msg=False))
    if status == "Optimal":
        assert model.objective.value() == pytest.approx(peer.objective.value())
        assert spec.value([each.varValue for each in x]) == pytest.approx(peer.objective.value())


def test_a_limit_leaves_the_warm_start_feasible_but_not_optimal():
    (model, x), solver = pulp_model(TRIP), ours(timeLimit=0, warmStart=True).copy()
    x[0].setInitialValue(1)
    x[2].setInitialValue(1)
    outcome = model.solve(solver)
    assert model.objective.value() == solver.result.objective == 17.5
    if IS_PULP_4:
        assert (outcome.status.name, outcome.has_solution) == ("TimeLimit", True)
    else:
        assert (outcome, model.sol_status) == (0, pulp.LpSolutionIntegerFeasible)


@pytest.mark.parametrize(
    ("spent", "most"), [(0.2, 0.3), (10000.2, 10000.3), (7e7 + 0.2, 7e7 + 0.3)]
)
def test_the_noise_of_pulps_own_sums_cuts_off_nothing(spent, most):
    model, x = pulp_model(TRIP)
    model += 0.1 * x[1] + spent <= most
    assert status_of(model, ours()) == "Optimal"
    assert [each.varValue for each in x] == [0, 1, 1]


def test_a_model_without_an_objective():
    model, x = pulp_model(TRIP)
    model.objective = None
    model += x[0] + x[2] == 2
    assert status_of(model, ours()) == "Optimal"
    assert [each.varValue for each in x] == [1, 0, 1]


def test_an_average_that_is_met_exactly():
    model, x = pulp_model(Spec([1, 1, 1], [], [(0, 1)] * 3, 0, True))
    model += pulp.lpDot([100.4, 100.1, 100.4], x) <= 100.3 * pulp.lpSum(x)
    assert status_of(model, ours()) == "Optimal"
    assert model.objective.value() == 3


def test_the_rows_of_an_infeasible_model_can_be_judged():
    model, x = pulp_model(TRIP)
    x[0].lowBound = 1
    model += x[1] + x[2] >= 3
    assert status_of(model, ours()) == "Infeasible"
    assert [each.varValue for each in x] == [1, 0, 0]
    assert [row.valid() for _, row in lextui.pulp._constraints(model)] == [True, False]


def workshop(sense, category):
    """Its optimum is not degenerate, so its duals are unique."""
    model, sign = pulp.LpProblem("workshop", sense), -1 if sense == pulp.LpMinimize else 1
    x, y, z = (model.add_variable(name, 0, 10) for name in "xyz")
    k = model.add_variable("k", 0, 3, category)
    model += sign * (3 * x + 2 * y + 0.5 * z + 4 * k)
    model += x / 3 + y / 7 + z + k <= 3.9
    model += x + y + 2 * k <= 13.5
    model += y - z >= 1.25
    return model, [x, y, z, k]


@pytest.mark.parametrize(
    ("sense", "category", "mip"),
    [(-1, "Continuous", True), (1, "Integer", True), (-1, "Integer", True), (1, "Integer", False)],
)
def test_mixed_models_and_their_duals_agree_with_cbc(sense, category, mip):
    if not pulp.LpSolverDefault or "CBC" not in pulp.LpSolverDefault.name:
        pytest.skip("needs CBC")
    figures = []
    for solver in (ours(mip=mip), type(pulp.LpSolverDefault)(msg=False, mip=mip)):
        model, x = workshop(pulp.LpMaximize if sense < 0 else pulp.LpMinimize, category)
        assert status_of(model, solver) == "Optimal"
        rows = [(row.pi, row.slack) for _, row in lextui.pulp._constraints(model)]
        figures.append([*itertools.chain(*rows, *((each.varValue, each.dj) for each in x))])
    assert figures[0] == pytest.approx(figures[1], abs=1e-6)


def test_a_knapsacks_reduced_costs_are_its_costs():
    model, x = pulp_model(TRIP)
    model.solve(ours())
    assert [each.dj for each in x] == TRIP.costs
    assert [row.pi for _, row in lextui.pulp._constraints(model)] == [0]


def test_a_start_needs_only_its_integers():
    (model, x), solver = workshop(pulp.LpMaximize, "Integer"), ours(warmStart=True, timeLimit=0)
    x[3].setInitialValue(1)
    model.solve(solver)
    assert (solver.result.records[0].strategy, x[3].varValue) == ("start", 1)
    assert model.valid(1e-9)


def test_an_sos_row():
    model, x = pulp_model(Spec([10, 1, 7], [], [(0, 2)] * 3, 0, True))
    weights = {x[2]: 3, x[0]: 1, x[1]: 2}
    if IS_PULP_4:
        model.add_sos_group(pulp._rustcore.SosKind.Sos2, "near", weights)
    else:
        model.sos2["near"] = weights
    model.solve(ours(), use_mps=False)
    assert [each.varValue for each in x] == [2, 2, 0]


@pytest.mark.parametrize("gap", [{"gapRel": 0.05}, {"gapAbs": 5000}, {"options": ["ratio 0.05"]}])
def test_the_gap_that_was_asked_for_is_optimal_but_not_proved(gap):
    weights = np.random.default_rng(1).integers(1, 1000, (10, 200))
    rows = [(float("-inf"), row, sum(row) // 4) for row in weights.tolist()]
    model, _ = pulp_model(Spec(weights.sum(axis=0).tolist(), rows, [(0, 1)] * 200, 0, True))
    status = status_of(model, solver := ours(**gap).copy())
    assert (solver.result.status, solver.result.reason) == ("feasible", "gap")
    assert solver.result.bound - solver.result.objective <= gap.get("gapAbs", float("inf"))
    assert IS_PULP_4 or (status, model.sol_status) == ("Optimal", pulp.LpSolutionIntegerFeasible)


def test_cbcs_options_give_a_log_and_one_warning(tmp_path):
    options = {"keepFiles": True, "presolve": True, "cuts": False, "strong": 5, "timeMode": "cpu"}
    log = tmp_path / "log"
    solver = pulp.getSolver("LEXTUI", threads=0, maxNodes=999, logPath=str(log), **options)
    with pytest.warns(RuntimeWarning) as caught:
        assert status_of(pulp_model(TRIP)[0], solver) == "Optimal"
    (message,) = (str(each.message) for each in caught if each.category is RuntimeWarning)
    assert all(name in message for name in options)
    assert "20.5" in log.read_text()


@pytest.mark.skipif(not IS_PULP_4, reason="some of PuLP 3's solvers allow it")
def test_two_variables_of_one_name_are_refused():
    model, _ = pulp_model(TRIP)
    model += model.add_variable("twin", 0, 1) + model.add_variable("twin", 0, 1) <= 1
    with pytest.raises(pulp.PulpSolverError, match="twin"):
        model.solve(ours())
