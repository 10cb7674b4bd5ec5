import numpy as np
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
        (lambda model: model.rows.add(model.v0 * model.v1 <= 1), r"'rows\[2\]' .* v0 \* v1"),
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


def test_a_variable_fixed_at_another_solvers_answer():
    model, x = pyomo_model(TRIP)
    x[1].fix(1.0000000002, skip_validation=True)
    model.rows.add((x[1], x[0] + x[2], 1))
    solved(model)
    assert [each.value for each in x] == [0, 1, 1]
    assert x[1].fixed


@pytest.mark.parametrize("domain", ["Binary", "Integers", "PositiveIntegers", "Reals"])
def test_a_variable_with_a_coefficient_of_zero_gets_a_value(domain):
    model, _ = pyomo_model(TRIP)
    model.price = pyo.Param(initialize=0, mutable=True)
    model.spare = pyo.Var(domain=getattr(pyo, domain))
    model.goal.expr += model.price * model.spare
    solved(model)
    assert pyo.value(model.goal) == 20.5
    assert model.spare.value in model.spare.domain


@pytest.mark.parametrize(("point", "ending"), [((0, 1, 1), "optimal"), ((1, 1, 0), "infeasible")])
def test_a_model_whose_variables_are_all_fixed(point, ending):
    model, x = pyomo_model(TRIP)
    for each, value in zip(x, point, strict=True):
        each.fix(value)
    results = solved(model, warmstart=True)
    assert results.solver.termination_condition == ending
    assert ending != "optimal" or results.problem.lower_bound == 20.5


def test_logic_that_was_turned_into_rows():
    model, x = pyomo_model(TRIP)
    model.takes = pyo.BooleanVar(range(2))
    for k in range(2):
        x[k].domain = pyo.Binary
        model.takes[k].associate_binary_var(x[k])
    model.rule = pyo.LogicalConstraint(expr=model.takes[1].implies(model.takes[0]))
    pyo.TransformationFactory("gdp.bigm").apply_to(model)
    solved(model)
    assert [each.value for each in x] == [1, 0, 1]


@pytest.mark.parametrize("name", ["sec", "seconds", "tmlim"])
def test_the_time_limits_of_cbc_and_glpk(name):
    results = solved(pyomo_model(TRIP)[0], options={name: 0}, timelimit=None)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit


def test_a_kernel_model_is_refused_by_name():
    with pytest.raises(InputError, match=r"pyomo\.kernel"):
        solved(pytest.importorskip("pyomo.kernel").block())


def test_a_continuous_variable_fixed_at_another_solvers_answer():
    model, x = pyomo_model(TRIP)
    x[1].domain = pyo.Reals
    x[1].fix(1.0000000002)
    solved(model)
    assert [each.value for each in x] == [0, 1.0000000002, 1]
    x[1].fix(1.0000002)  # as someone wrote it, and 4 times that is past what solvers forgive
    model.rows.add(10 * x[1] + x[2] <= 11)
    solved(model)
    assert x[2].value == 0


def blend():
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var(range(3), bounds=(0, 10))
    model.gain = pyo.Objective(expr=3 * x[0] + 2 * x[1] + x[2] / 2, sense=pyo.maximize)
    model.time = pyo.Constraint(expr=x[0] / 3 + x[1] / 7 + x[2] <= 2.9)
    model.room = pyo.Constraint(expr=x[0] + x[1] <= 11.5)
    model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


def test_both_interfaces_give_the_duals_that_highs_gives():
    factory = pytest.importorskip("pyomo.contrib.solver.common.factory").SolverFactory
    figures = []
    for solver in (factory("highs"), factory("lextui"), pyo.SolverFactory("lextui")):
        solver.solve(model := blend())
        prices = [model.dual[model.time], model.dual[model.room]]
        figures.append([model.gain(), *prices, *(model.rc[each] for each in model.x.values())])
    assert figures[1:] == [pytest.approx(figures[0])] * 2


def test_what_programs_pass_and_read(tmp_path):
    (model, _), log = pyomo_model(TRIP), tmp_path / "log"
    model.port = pytest.importorskip("pyomo.network").Port()
    model.hours = pytest.importorskip("pyomo.dae").ContinuousSet(bounds=(0, 1))
    solver = pyo.SolverFactory("lextui", executable="cbc", solver_options={"random_seed": "3"})
    with pytest.warns(RuntimeWarning, match=r"\['executable', 'cuts'\]"):
        results = solver.solve(
            model, options_string="seconds=60 cuts=off", suffixes=["dual"], logfile=log, threads="1"
        )
    assert solver.version() >= (0, 2)
    assert results.solver.time == solver.result.seconds
    assert "20.5" in log.read_text()
    model.solutions.store_to(results)
    assert results.solution(0).variable["v1"]["Value"] == 1


def test_a_piecewise_function():
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 3)), pyo.Var()
    points = {"pw_pts": [0, 1, 2, 3], "f_rule": [0, 4, 1, 9], "pw_constr_type": "EQ"}
    model.curve = pyo.Piecewise(model.y, model.x, **points)
    model.most = pyo.Constraint(expr=model.x <= 2.5)
    model.gain = pyo.Objective(expr=model.y, sense=pyo.maximize)
    assert pyo.check_optimal_termination(solved(model))
    assert (model.x.value, model.y.value) == pytest.approx((2.5, 5))


def test_the_gap_that_was_asked_for_is_an_optimal_termination():
    weights = np.random.default_rng(1).integers(1, 1000, (10, 200))
    rows = [(float("-inf"), row, sum(row) // 4) for row in weights.tolist()]
    model, _ = pyomo_model(Spec(weights.sum(axis=0).tolist(), rows, [(0, 1)] * 200, 0, True))
    results = solved(model, options={"allowableGap": "5000"})
    assert pyo.check_optimal_termination(results)
    assert 0 < results.problem.upper_bound - results.problem.lower_bound <= 5000
