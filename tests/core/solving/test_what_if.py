"""What-if against enumeration."""

import itertools
import json
import math

import numpy as np
import pytest

import core
from core.generate import generate
from core.messages.settings import Settings
from core.model.conditions import Conditions, Indicator, Sos
from core.model.helpers import with_conditions
from core.model.store import load_problem, save_problem
from core.solving.sensitivity import inquiry
from core.solving.sensitivity.limits import limits_of
from tests.core.random_problems import KINDS, enumerate_optimum, feasible_points, with_functions
from tests.core.side_problems import side_conditions


def with_limit(problem, effect, amount):
    row = problem.row_names.index(effect.name)
    lower, upper = problem.row_lower.copy(), problem.row_upper.copy()
    lower[row] = lower[row] if effect.side == "upper" else amount
    upper[row] = upper[row] if effect.side == "lower" else amount
    kept = "maximise", "constant", "lower", "upper", "values", "objective_tables", "row_tables"
    options = {name: getattr(problem, name) for name in kept}
    return core.Problem(problem.objective, problem.matrix, upper, row_lower=lower, **options)


def assert_holds(answer, figure, true, absent):
    """`absent` is the end of a range that stands for no solution."""
    if answer.proved:
        assert figure == (None if true is None else pytest.approx(true, rel=1e-15, abs=1e-9))
    else:
        assert (
            answer.range[0] - 1e-9 <= (absent if true is None else true) <= answer.range[1] + 1e-9
        )


def assert_true(answers, problem):
    points, sense = feasible_points(problem), 1 if problem.maximise else -1
    if not points:
        assert (answers.result.status, answers.items, answers.limits) == ("infeasible", (), ())
        return
    best, solution = max(sense * each for each in points.values()), answers.result.solution.tolist()
    assert answers.result.objective == pytest.approx(points[tuple(solution)])
    assert [(item.name, item.value) for item in answers.items] == [
        *zip(problem.names, solution, strict=True)
    ]
    for k, item in enumerate(answers.items):
        costs = [best - sense * each for point, each in points.items() if point[k] != item.value]
        assert_holds(item, item.cost, min(costs, default=None), math.inf)
        if item.changes:
            other = tuple(
                (dict(zip(problem.names, solution, strict=True)) | dict(item.changes)).values()
            )
            assert item.changes[0][0] == item.name
            assert item.cost == pytest.approx(sense * (answers.result.objective - points[other]))
    assert {each.name for each in answers.limits} == set(problem.row_names)
    for effect in answers.limits:
        assert effect.less.limit < effect.limit < effect.more.limit
        for moved in (effect.less, effect.more):
            true = enumerate_optimum(with_limit(problem, effect, moved.limit))
            assert_holds(moved, moved.objective, true, -sense * math.inf)
    json.dumps(answers.to_json(), allow_nan=False)


def assert_proves(problem):
    answers = core.what_if(problem, threads=1, proof="exact")
    assert answers.proof == "exact"
    assert all(item.proved for item in answers.items)
    assert all(effect.less.proved and effect.more.proved for effect in answers.limits)
    assert_true(answers, problem)


@pytest.mark.parametrize("kind", KINDS)
def test_every_figure_is_that_of_enumeration(kind, monkeypatch):
    """Exchanges find most solutions of so small a problem, which would hide a faulty search."""
    for seed in range(3):
        monkeypatch.setattr("core.solving.sensitivity.exchanges.CANDIDATES", (1, 1, 28)[seed])
        assert_proves(KINDS[kind](seed))


@pytest.mark.parametrize("kind", ["ties", "negative", "integer_ranges", "tables"])
def test_by_a_solver_for_each_question(kind, monkeypatch):
    monkeypatch.setattr(inquiry, "_rounds", lambda _: ())
    for seed in range(2):
        assert_proves(KINDS[kind](seed))


@pytest.mark.parametrize("make", [side_conditions, KINDS["integer_ranges"], KINDS["covering"]])
def test_sparse_rows(make, monkeypatch):
    monkeypatch.setattr("core.encoding.plan.FEW_ROWS", -1)
    monkeypatch.setattr("core.encoding.plan.LEAST_FILL", 2)
    monkeypatch.setattr("core.solving.sensitivity.exchanges.CANDIDATES", 1)
    for seed in range(3):
        assert_proves(make(seed))


def cut_short(problem, polls, **first):
    asked = itertools.count()
    settings = Settings(threads=1, proof="exact", **first)
    asking = inquiry.Inquiry(
        problem, settings, lambda: bool(asking.questions) and next(asked) > polls
    )
    asking.run()
    return asking.answers()


@pytest.mark.parametrize("kind", ["knapsack", "covering", "integer_ranges"])
@pytest.mark.parametrize("first", [{}, {"step_limit": 0}])
def test_an_unproved_figure_lies_in_its_range(kind, first, monkeypatch):
    """With no steps the first record is the greedy one, which the questions then beat."""
    monkeypatch.setattr(inquiry, "_rounds", lambda _: (3000, 300_000))
    problems = [KINDS[kind](seed) for seed in range(5)]
    outcomes = [(cut_short(p, polls, **first), p) for p in problems for polls in (1, 30, 90)]
    for answers, problem in outcomes:
        if answers.items:
            assert_true(answers, problem)
    assert {item.proved for answers, _ in outcomes for item in answers.items} >= {False}


def test_a_knapsack_too_large_to_enumerate_agrees_with_plain_solves():
    problem = generate("chu-beasley", 50, 4, 0.5, 3)
    answers = core.what_if(problem, threads=1)
    for k in range(0, 50, 3):
        item, lower, upper = answers.items[k], np.zeros(50), np.ones(50)
        lower[k] = upper[k] = 1 - item.value
        rows = problem.objective, problem.matrix, problem.row_upper
        other = core.solve(core.Problem(*rows, lower=lower, upper=upper), threads=1)
        assert item.cost == answers.result.objective - other.objective


@pytest.mark.parametrize(("maximise", "sides"), [(True, (0, 11)), (False, (11, np.inf))])
def test_copies_without_a_limit_are_not_cut_to_one_optimum(maximise, sides):
    def copies(most):
        rows = {"row_lower": sides[0], "row_upper": sides[1]}
        return core.Problem([5, 4, 90], [[3, 2, 4]], **rows, upper=most, maximise=maximise)

    assert_true(core.what_if(copies(np.inf)), copies(12))


def test_a_mixed_model_rests_on_highs():
    def optimum(limit, a_values=(0, 1), c_values=(0, 1, 2)):
        rooms = {(a, c): limit - 2 * a - c for a in a_values for c in c_values}
        worths = [5 * a + 3 * c + np.pi * min(1.5, r / 2**0.5) for (a, c), r in rooms.items()]
        return max(worths)

    sides = {"upper": [1, 2, 1.5], "continuous": [False, False, True]}
    answers = core.what_if(core.Problem([5, 3, np.pi], [[2, 1, 2**0.5]], [4.5], **sides), threads=1)
    others = optimum(4.5, a_values=[0]), optimum(4.5, c_values=[0, 1])
    assert answers.proof == "highs"
    assert [item.cost for item in answers.items] == pytest.approx(optimum(4.5) - np.array(others))
    moved = answers.limits[0].less, answers.limits[0].more
    assert [each.limit for each in moved] == [4.455, 4.545]
    assert [each.objective for each in moved] == pytest.approx([optimum(4.455), optimum(4.545)])


@pytest.mark.parametrize(
    ("weights", "limit", "step"),
    [([1, 1], 6, 1), ([1, 1], 0, 1), ([700, 900], 35000, 400), ([0.25, 1.5], 4, 0.25)],
)
def test_a_little_is_a_hundredth_in_whole_steps_of_the_row(weights, limit, step):
    assert [each.step for each in limits_of(core.Problem([1, 1], [weights], [limit]))] == [step]


def test_helpers_are_neither_items_nor_limits():
    problem = core.Problem([3, 2], [[1, 1]], [5], lower=[3, 0], upper=[4, 9])
    answers = core.what_if(with_conditions(problem, Conditions(semi=[0])))
    assert [(item.name, item.value, item.cost) for item in answers.items] == [
        ("x1", 4, 1),
        ("x2", 1, 1),
    ]
    assert [limit.name for limit in answers.limits] == ["row1"]


@pytest.mark.parametrize("quickly", [True, False])
@pytest.mark.parametrize(
    ("conditions", "holds"),
    [
        (Conditions(sets=[Sos("s", 1, [0, 1])]), lambda x, y, on: x * y == 0 and x <= 400),
        (Conditions(semi=[1]), lambda x, y, on: x <= 400),
        (Conditions(indicators=[Indicator(1, 2, 1)]), lambda x, y, on: not on or x <= 400),
    ],
)
@pytest.mark.parametrize("profits", [[3, 2, 1], [2, 3, 1]])
def test_a_big_m_follows_the_limit_that_it_came_from(
    profits, conditions, holds, quickly, tmp_path, monkeypatch
):
    def optimum(limit):
        points = ((x, y, on) for x in range(limit + 1) for y in (0, limit - x) for on in (0, 1))
        return max(np.dot(profits, point) for point in points if holds(*point) and point[1] != 1)

    if not quickly:
        monkeypatch.setattr(inquiry, "_rounds", lambda _: ())
    bounds = {"lower": [0, 2 * len(conditions.semi), 0], "upper": [np.inf, np.inf, 1]}
    stated = core.Problem(profits, [[1, 1, 0], [1, 0, 0]], [500, 400], **bounds)
    save_problem(with_conditions(stated, conditions), tmp_path / "problem.npz")
    answers = core.what_if(load_problem(tmp_path / "problem.npz"), threads=1)
    moved = answers.limits[0].less, answers.limits[0].more
    assert [(each.objective, each.proved) for each in moved] == [
        (optimum(limit), True) for limit in (495, 505)
    ]
    assert len(answers.limits) == 2 - len(conditions.indicators)


def test_a_total_that_rounds_to_a_tighter_limit_does_not_meet_it():
    answers = core.what_if(core.Problem([5, 1], [[99e7, 1e-8]], [1e9]), threads=1)
    less = answers.limits[0].less
    assert (less.limit, less.objective, less.proved) == (99e7, 5, True)


@pytest.mark.parametrize("rounds", [inquiry._rounds, lambda _: ()])
def test_a_cost_is_not_lost_in_the_last_digit_of_the_optimum(rounds, monkeypatch):
    monkeypatch.setattr(inquiry, "_rounds", rounds)
    answers = core.what_if(core.Problem([1e9, 1e-8], [[1, 1]], [2]), threads=1)
    assert [(item.cost, item.proved) for item in answers.items] == [(1e9, True), (1e-8, True)]


def test_a_limit_whose_problem_has_fewer_helpers(monkeypatch):
    """Below 10 the indicator row holds anyway, and needs no helper for its switch's opposite."""
    monkeypatch.setattr(inquiry, "_rounds", lambda _: ())
    stated = core.Problem([1, 1], [[1, 0], [0.5, 0]], [10, 5.2], upper=[np.inf, 1])
    answers = core.what_if(with_conditions(stated, Conditions(indicators=[Indicator(1, 1, 1)])))
    assert (answers.limits[0].less.objective, answers.limits[0].more.objective) == (10, 11)


def test_an_equation_by_which_the_reader_fixed_a_variable_is_no_limit(tmp_path):
    text = "Maximize\n x + y\nSubject To\n a: y = 2.5\n b: x + y <= 9\nGeneral\n x\nEnd\n"
    (path := tmp_path / "fixed.lp").write_text(text)
    assert [limit.name for limit in core.what_if(path, threads=1).limits] == ["b"]


@pytest.mark.parametrize("favourite", [[1, 0], [0, 1]])
def test_further_objectives_choose_the_solution_to_compare_with(favourite):
    answers = core.what_if(core.Problem([1, 1], [[1, 1]], [1], then=[("maximise", favourite)]))
    assert [(item.value, item.cost) for item in answers.items] == [(k, 0) for k in favourite]


def test_what_it_cannot_do_is_refused():
    with pytest.raises(core.InputError, match="without functions"):
        core.what_if(with_functions(0))
    with pytest.raises(core.InputError, match="no option 'best'"):
        core.what_if([1], [[1]], [1], best=3)
