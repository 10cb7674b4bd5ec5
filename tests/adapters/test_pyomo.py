import pytest

from lextui import InputError
from tests.core.random_models import Spec, pyomo_model, random_spec

pyo = pytest.importorskip("pyomo.environ")
pytest.importorskip("lextui.pyomo")

TRIP = Spec([10, 13, 7], [(float("-inf"), [3, 4, 2], 6)], [(0, 1)] * 3, 0.5, True)


def solved(model, **options):
    solver = pyo.SolverFactory("lextui")
    solver.options["threads"] = 1
    return solver.solve(model, **options)


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_highs(seed):
    spec = random_spec(seed)
    model, x = pyomo_model(spec)
    theirs = pyo.SolverFactory("appsi_highs").solve(model, load_solutions=False)
    ours = solved(model)
    assert ours.solver.termination_condition == theirs.solver.termination_condition
    if pyo.check_optimal_termination(theirs):
        best = pytest.approx(theirs.problem.lower_bound)
        assert spec.value([each.value for each in x]) == best
        assert ours.problem.lower_bound == ours.problem.upper_bound == best


def test_a_limit_leaves_the_warm_start_feasible_but_not_optimal():
    model, x = pyomo_model(TRIP)
    x[0].value = x[2].value = 1
    results = solved(model, timelimit=0, warmstart=True)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    assert results.problem.lower_bound == pyo.value(model.goal) == 17.5


def test_a_solution_can_be_loaded_later_and_fixed_variables_stay():
    model, x = pyomo_model(TRIP)
    x[0].fix(1)
    results = solved(model, load_solutions=False)
    assert [each.value for each in x] == [1, None, None]
    model.solutions.load_from(results)
    assert [each.value for each in x] == [1, 0, 1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda model: setattr(model.v1, "domain", pyo.Reals), "'v1' is continuous"),
        (lambda model: model.rows.add(model.v0 * model.v1 <= 1), r"'rows\[2\]' is not linear"),
        (lambda model: setattr(model, "more", pyo.Objective(expr=model.v0)), "several active"),
        (lambda model: setattr(model, "rule", pyo.LogicalConstraint(expr=pyo.lor(False))), "Logi"),
    ],
)
def test_refusals(change, message):
    model, _ = pyomo_model(TRIP)
    change(model)
    with pytest.raises(InputError, match=message):
        solved(model)


def test_a_domain_with_gaps_is_refused_by_name():
    model = pyo.ConcreteModel()
    model.y = pyo.Var(within=pyo.RangeSet(0, 10, 5))
    model.gain = pyo.Objective(expr=model.y)
    with pytest.raises(InputError, match="domain of 'y'"):
        pyo.SolverFactory("lextui").solve(model, options={"MIPGap": 0.1})
