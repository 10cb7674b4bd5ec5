"""Problems with objective and constraint functions, against enumeration."""

import math
from functools import partial

import numpy as np
import pytest
from numba import njit

import core
from core import Function, InputError, Problem
from core.encoding import encode
from core.model.store import save_problem
from core.ordering.orders import ORDERS
from core.strategies import STRATEGIES
from core.strategies.climb import CLIMB
from tests.core import function_problems as functions
from tests.core.function_problems import PROMISES, add_functions, free_variables
from tests.core.random_problems import KINDS, enumerate_optimum, with_functions
from tests.core.steering import assert_brackets, assert_proves, resume_in_legs, steer_at_random

solve = partial(core.solve, strategy="deterministic", time_limit=60)


def variant(kind, promise, seed):
    """In turn: both functions, the objective alone, and the constraint alone."""
    problem = add_functions(KINDS[kind](seed), promise, seed % 3 != 2, seed % 3 != 1)
    return problem, enumerate_optimum(problem)


def assert_proves_exactly(result, problem, optimum):
    assert_proves(result, problem, optimum)
    assert result.objective == optimum


@pytest.mark.parametrize("kind", KINDS)
def test_proof_equals_enumeration_in_every_order(kind):
    for seed, order in enumerate([*ORDERS, *ORDERS][:12]):
        problem, optimum = variant(kind, PROMISES[seed % 4], seed)
        result = solve(problem, order=order, threads=1 + seed % 5 // 3)
        assert_proves_exactly(result, problem, optimum)


@pytest.mark.parametrize("kind", KINDS)
def test_proof_survives_random_steering(kind):
    for seed, promise in enumerate(PROMISES, 100 + len(kind)):
        problem, optimum = variant(kind, promise, seed)
        assert_proves_exactly(steer_at_random(problem, optimum, seed, 20), problem, optimum)


@pytest.mark.parametrize("kind", KINDS)
def test_proof_survives_a_checkpoint_every_few_steps(kind):
    for seed, promise in enumerate(["bound", "monotone"], 200 + len(kind)):
        problem, optimum = variant(kind, promise, seed)
        result = resume_in_legs(
            problem,
            optimum,
            seed,
            legs=6,
            most_steps=19,
            most_threads=3,
            strategies=["deterministic"],
            orders=["lp", "natural", "random"],
            time_limit=60,
        )
        assert_proves_exactly(result, problem, optimum)


def test_plain_python_functions_with_default_settings():
    problem = with_functions(0)
    assert_proves_exactly(core.solve(problem, time_limit=60), problem, enumerate_optimum(problem))


def test_there_is_a_bound_only_with_a_promise():
    plain = free_variables(30, objective_function=functions.slope)
    assert solve(plain, step_limit=1000).bound is None
    promised = Function(functions.squares, functions.most_squares)
    result = solve(free_variables(30, objective_function=promised), step_limit=2, threads=1)
    assert result.status == "feasible"
    assert result.objective < result.bound == functions.most_squares(np.zeros(30), np.ones(30))


def test_constraint_functions_leave_the_lp_bound_in_force():
    problem = Problem([3] * 20, [[2] * 20], [21], constraint_functions=[functions.crowding])
    result = solve(problem, step_limit=1, threads=1)
    assert (result.status, result.bound) == ("unknown", 30)
    assert_proves_exactly(solve(problem), problem, 30)


@pytest.mark.parametrize("promise", ["bound", "monotone"])
def test_promises_prune(promise):
    problem = add_functions(free_variables(40), promise, constraint=False)
    result = solve(problem, threads=1, step_limit=1_000_000)
    wanted = [
        float(j % 2 == 0 if promise == "monotone" else (j % 3 > 0) == j % 2) for j in range(40)
    ]
    assert result.status == "optimal"
    assert result.objective == problem.check(wanted).objective


def test_two_threads_share_one_proof():
    problem = free_variables(21, objective_function=functions.slope)
    with core.Solver(problem, strategy="deterministic", threads=2, time_limit=60) as solver:
        solver.wait()
    assert solver.result().solution.tolist() == [1, 0] * 10 + [1]
    assert solver.result().steps == 2**21
    assert all(worker.steps for worker in solver.snapshot().workers)


def test_an_order_skips_what_another_has_reviewed():
    problem = free_variables(14, objective_function=functions.slope)
    first = core.Solver(problem, strategy="deterministic", order="natural", step_limit=2**13)
    first.send(core.SetThreads(1))
    first.start().wait()
    other = core.OrderSpec("random", ((0, 1),))
    result = solve(problem, checkpoint=first.checkpoint(), order=other, step_limit=None)
    assert result.status == "optimal"
    assert result.steps == 2**14 + 1


@pytest.mark.parametrize("maximise", [True, False])
def test_nan_and_infinite_values_are_infeasible_points(maximise):
    problem = Problem(
        [0, 0],
        upper=6,
        maximise=maximise,
        objective_function=_holes,
        constraint_functions=[_nan_in_first_column],
    )
    points = [(a, b) for a in range(7) for b in range(7)]
    values = [check.objective for check in map(problem.check, points) if check.feasible]
    assert len(values) == 4 * 6
    assert_proves_exactly(solve(problem), problem, max(values) if maximise else min(values))


@njit
def _holes(x):
    return (math.inf, -math.inf, math.nan)[int(x[0])] if x[0] < 3 else x[0] * 1.5 + x[1]


@njit
def _nan_in_first_column(x):
    return math.nan if x[1] == 0 else -1.0


def test_a_point_where_python_raises_a_domain_error_is_infeasible():
    problem = Problem([-1], upper=9, objective_function=lambda x: 4 * math.log(x[0]))
    assert core.solve(problem, time_limit=60).solution.tolist() == [4]


def test_python_decides_a_constraint_that_is_broken_by_a_hair():
    problem = Problem([1], upper=9, constraint_functions=[lambda x: (x[0] - 3) * 1e-15])
    assert_proves_exactly(solve(problem), problem, 3)


def test_a_function_may_change_its_argument():
    def spoiling(x):
        value = x[0] * x[1] - x[2]
        x[:] = 99
        return value

    problem = free_variables(3, upper=3, maximise=False, objective_function=spoiling)
    assert_proves_exactly(solve(problem), problem, -3)


def test_a_function_sees_its_data_as_they_are_when_the_search_starts():
    wanted = np.array([1.0, 2.0])
    problem = free_variables(2, upper=3, objective_function=lambda x: -abs(x[0] - wanted[0]))
    assert solve(problem).solution[0] == 1
    wanted[0] = 2
    assert solve(problem).solution[0] == 2


def test_a_problem_of_one_point():
    problem = Problem([1], lower=2, upper=2, constraint_functions=[functions.crowding])
    assert_proves_exactly(solve(problem), problem, None)
    problem = Problem([1], lower=2, upper=2, objective_function=functions.squares)
    assert_proves_exactly(solve(problem), problem, 6)


def test_target_and_start_count_the_function():
    problem = free_variables(30, maximise=False, objective_function=functions.slope)
    start = np.zeros(30)
    result = solve(problem, start=start, target=-20, threads=1)
    assert result.records[0].objective == functions.slope(start)
    assert result.records[-2].objective > -20 >= result.objective


def _not_jitted(x):
    return x[0]


def calls_python(x):
    return _not_jitted(x)


def returns_an_array(x):
    return x


def reads_past_the_end(x):
    return x[5]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"objective_function": calls_python}, r"objective function \(calls_python\).*_not_jitted"),
        ({"constraint_functions": [returns_an_array]}, r"function 1 \(returns_an_array\).*number"),
        ({"objective_function": Function(functions.slope, _not_jitted)}, r"bound of the objective"),
        ({"objective_function": reads_past_the_end}, r"reads_past_the_end\) raised IndexError"),
    ],
)
@pytest.mark.parametrize("strategy", ["auto", "deterministic"])
def test_a_faulty_function_is_named(options, words, strategy):
    with pytest.raises(InputError, match=words):
        solve(free_variables(2, **options), strategy=strategy)


def test_other_strategies_say_why_they_do_not_apply():
    problem = Problem([1, 2], [[1, 1]], [1], objective_function=functions.slope)
    reasons = dict(core.Solver(problem).snapshot().unsuitable)
    assert {"exact", "swap", "window"} <= reasons.keys()
    assert not {"auto", "deterministic"} & reasons.keys()
    assert all("functions" in reason for reason in reasons.values())
    with pytest.raises(InputError, match="without functions"):
        core.Solver(problem, rules=core.Rules(move=STRATEGIES["exact"]))


def test_a_checkpoint_is_refused_for_other_functions():
    checkpoint = core.Solver(free_variables(5, objective_function=functions.slope)).checkpoint()
    for options in (
        {"objective_function": functions.squares},
        {"objective_function": functions.slope, "maximise": False},
        {"constraint_functions": [functions.slope]},
        {},
    ):
        with pytest.raises(InputError, match="another problem"):
            core.Solver(free_variables(5, **options), checkpoint=checkpoint)


@pytest.mark.parametrize("kind", KINDS)
def test_climbing_reaches_the_optimum_of_a_small_problem_and_proves_nothing(kind):
    for seed in range(300, 303):
        problem, optimum = variant(kind, "mixed", seed)
        if CLIMB.unsuitable(encode(problem)) is None:
            limits = {"target": optimum, "step_limit": 20_000 if optimum is None else 5_000_000}
            solver = core.Solver(problem, rules=core.Rules(move=CLIMB), threads=1, **limits)
            solver.start().wait()
            assert_brackets(solver.snapshot(), problem, optimum)
            assert solver.result().objective == optimum
            assert solver.snapshot().orders == ()


def test_a_stored_run_refuses_functions(tmp_path):
    with pytest.raises(InputError, match="functions cannot be stored"):
        save_problem(free_variables(2, objective_function=functions.slope), tmp_path / "problem")


def test_functions_travel_to_a_cluster():
    pytest.importorskip("distributed")
    scale = 1.5
    term = Function(lambda x: scale * x[0] * x[1] - x[2], monotone=[1, 1, -1])
    problem = Problem([0, -1, 2], [[3, 2, 1]], [20], upper=7, objective_function=term)
    result = solve(problem, cluster="local", threads=1)
    assert_proves_exactly(result, problem, enumerate_optimum(problem))
