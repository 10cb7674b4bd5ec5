"""Lists and further objectives where ranges, digits or points run out."""

import numpy as np
import pytest

import core
from core.engine.checkpoint import _digest
from core.model.conditions import Conditions, Sos
from core.model.helpers import with_conditions
from tests.core.engine.test_series import assert_lists


def test_a_set_of_fractions_cuts_no_other_range_short():
    def problem(most):
        return core.Problem([1, 1], [[10, 1]], [12], values={0: [0.5, 1.5]}, upper=most)

    assert_lists(core.solve(problem(np.inf), best=20), problem(12), 20)


def test_copies_without_a_limit_run_out_of_ways_to_differ():
    def copies(most):
        return core.Problem([5, 4], [[3, 2]], row_lower=[11], upper=most, maximise=False)

    assert_lists(core.solve(copies(np.inf), best=5, differ=1), copies(12), 5, 1)


@pytest.mark.parametrize(
    "problem",
    [core.Problem([5, 4], lower=1), core.Problem([1], upper=2, then=[("minimise", [1])])],
)
def test_a_search_may_have_a_single_point_left(problem):
    assert_lists(core.solve(problem, best=5), problem, 5)


@pytest.mark.parametrize("maximise", [True, False])
@pytest.mark.parametrize(
    "parts",
    [
        {"objective": [2**52, 2**52, 2**52, 1]},
        {"objective": [1e9, 1, 1, 1], "continuous": [False, True, False, False]},
    ],
)
def test_a_further_objective_takes_nothing_from_a_large_first_one(parts, maximise):
    parts = parts | {"objective": np.array(parts["objective"]) * (1 if maximise else -1)}
    problem = core.Problem(**parts, maximise=maximise, then=[("minimise", [0, 0, 0, 1])])
    result = core.solve(problem)
    assert result.status == "optimal"
    assert result.solution == pytest.approx([1, 1, 1, 1])


def test_a_solution_is_met_once_however_many_settings_of_helpers_suit_it():
    sets = [Sos(f"s{k}", 1, range(k, k + 3)) for k in range(0, 45, 3)]
    problem = with_conditions(core.Problem(-1 - np.arange(45)), Conditions(sets=sets))
    result = core.solve(problem, best=3, step_limit=10_000)
    assert (result.status, [each.objective for each in result.solutions]) == (
        "optimal",
        [0, -1, -2],
    )


@pytest.mark.parametrize("favourite", [[1, 0], [0, 1]])
def test_a_checkpoint_alone_gives_back_its_own_list_and_no_other(favourite):
    def problem(coefficients):
        return core.Problem([1, 1], [[1, 1]], [1], then=[("maximise", coefficients)])

    stored = None
    for _ in range(2):
        solver = core.Solver(problem(favourite), checkpoint=stored, best=2)
        solver.start().wait()
        assert_lists(solver.result(), problem(favourite), 2)
        stored = solver.checkpoint()
    with pytest.raises(core.InputError, match="another problem"):
        core.Solver(problem(favourite[::-1]), checkpoint=stored)


def test_a_list_that_needs_a_bound_asks_for_it_and_keeps_what_it_has():
    problem = core.Problem([1, 0], [[1, -1]], [0], upper=[1, np.inf])
    with pytest.raises(core.InputError, match="give x2 a lower and an upper bound") as refusal:
        core.solve(problem, best=3)
    assert [each.objective for each in refusal.value.result.solutions if each.proved] == [1]


def mixed_pair():
    sides = {"upper": [1, 1, 1.5], "continuous": [False, False, True]}
    return core.Problem([5, 3, np.pi], [[2, 1, 2**0.5]], [4.5], **sides)


def test_an_optimum_that_the_events_have_from_highs_stays_its_word():
    with core.Solver(mixed_pair(), best=2, threads=1) as solver:
        events = list(solver.events())
    resumed = core.Solver(mixed_pair(), best=3, history=events).snapshot()
    assert (resumed.listed, resumed.bound_by) == (2, "highs")


def test_a_start_that_refutes_highs_ends_the_list_that_rested_on_it():
    """The checkpoint is made to say that HiGHS proved the runner-up optimal."""
    problem = mixed_pair()
    with core.Solver(problem, best=2, threads=1) as solver:
        solver.wait()
    best, second = (each.solution for each in solver.result().solutions)
    checkpoint = solver.checkpoint()
    state = checkpoint["state"]
    state["record"], state["highs_bound"] = second.tolist(), problem.check(second).objective
    state["series"]["place"]["listed"].reverse()
    checkpoint["digest"] = _digest(state)
    result = core.solve(problem, checkpoint=checkpoint, start=best)
    assert [each.objective for each in result.solutions] == pytest.approx(
        [problem.check(point).objective for point in (best, second)]
    )
