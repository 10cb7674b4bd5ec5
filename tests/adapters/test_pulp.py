"""These run with PuLP 3 and with PuLP 4."""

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


def test_a_continuous_variable_is_refused_by_name():
    model, x = pulp_model(TRIP)
    x[1].cat = pulp.LpContinuous
    with pytest.raises(pulp.PulpSolverError, match="'v1' is continuous"):
        model.solve(ours())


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
