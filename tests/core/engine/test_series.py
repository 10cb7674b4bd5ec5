"""Lists of the best solutions and further objectives, against enumeration."""

import json

import numpy as np
import pytest

import core
from core.formats import read_problem
from core.messages.events import Listed, listed_in
from core.ordering.orders import ORDERS
from tests.core.random_problems import KINDS, feasible_points
from tests.core.steering import branch_to_the_end, random_commands


def assert_lists(result, problem, best, differ=0):
    """Ties may go either way, so each rank is judged against those that were listed above it."""
    sense, left = 1 if problem.maximise else -1, feasible_points(problem)

    def rank(point):
        further = [(2 * goal.maximise - 1) * goal.coefficients @ point for goal in problem.then]
        return round(sense * left[point], 9), *np.round(further, 9)

    assert result.status == ("optimal" if left else "infeasible"), result.error
    for listed in result.solutions:
        point = tuple(listed.solution.tolist())
        assert listed.proved
        assert listed.objective == pytest.approx(left[point])
        assert rank(point) == max(map(rank, left))
        del left[point]
        for other in [*left] if differ else ():
            if sum(mine != 0 == theirs for mine, theirs in zip(point, other, strict=True)) < differ:
                del left[other]
    assert len(result.solutions) == best or not left
    if result.solutions:
        assert result.solution.tolist() == result.solutions[0].solution.tolist()
        assert any("no more solutions" in n for n in result.notes) == (len(result.solutions) < best)


@pytest.mark.parametrize("kind", KINDS)
def test_the_best_and_those_kept_apart(kind):
    for seed, order in enumerate(["adaptive", *ORDERS][::2]):
        problem, best, differ = KINDS[kind](seed), (2, 7, 30)[seed % 3], (0, 0, 0, 1, 2)[seed]
        result = core.solve(problem, best=best, differ=differ, order=order, threads=1 + seed % 2)
        assert_lists(result, problem, best, differ)


@pytest.mark.parametrize("kind", ["ties", "knapsack", "integer_knapsack", "covering", "big_m"])
def test_sparse_rows_lose_no_solution(kind, monkeypatch):
    monkeypatch.setattr("core.encoding.plan.FEW_ROWS", -1)
    monkeypatch.setattr("core.encoding.plan.LEAST_FILL", 2)
    for seed in range(4):
        problem = KINDS[kind](seed)
        assert_lists(core.solve(problem, best=12, differ=seed // 3), problem, 12, seed // 3)


def with_goals(problem, seed):
    rng = np.random.default_rng(seed)
    then = [(sense, rng.integers(0, 3, problem.n) / 10) for sense in ("minimise", "maximise")]
    sides = {"row_lower": problem.row_lower, "lower": problem.lower, "upper": problem.upper}
    profits = problem.objective // 3
    return core.Problem(profits, problem.matrix, problem.row_upper, **sides, then=then)


@pytest.mark.parametrize("kind", ["ties", "zeros", "integer_ranges", "negative"])
@pytest.mark.parametrize("best", [1, 4])
def test_further_objectives_rank_the_optima(kind, best):
    for seed in range(3):
        problem = with_goals(KINDS[kind](seed), seed)
        result = core.solve(problem, best=best)
        assert_lists(result, problem, best)
        values = [goal.coefficients @ result.solution for goal in problem.then]
        assert result.to_json()["objectives"] == pytest.approx([result.objective, *values])


@pytest.mark.parametrize("kind", ["ties", "knapsack", "integer_knapsack", "covering", "negative"])
@pytest.mark.parametrize("differ", [0, 1])
def test_the_list_survives_switches_and_resumes(kind, differ, monkeypatch):
    branch_to_the_end(monkeypatch)
    problem, rng, stored, history = KINDS[kind](7), np.random.default_rng(7), None, []
    for leg in range(1, 14):
        limit = 9 * leg if leg < 13 else None
        options = {"checkpoint": stored, "history": history, "step_limit": limit}
        solver = core.Solver(problem, best=15, differ=differ, **options)
        for command in random_commands(rng, problem, ["auto", "exact", "deterministic"]):
            solver.send(command)
        history = [*solver.events()][:-1]
        assert all(problem.check(each.solution).feasible for each in listed_in(history))
        if solver.result().status == "optimal":
            break
        stored = json.loads(json.dumps(solver.checkpoint(), allow_nan=False))
    assert_lists(solver.result(), problem, 15, differ)


def points_of(solutions):
    return [each.solution.tolist() for each in solutions]


@pytest.mark.parametrize(
    ("problem", "differ"),
    [(KINDS["ties"](7), 0), (KINDS["knapsack"](7), 1), (with_goals(KINDS["ties"](1), 1), 0)],
)
def test_what_the_events_have_proved_outlives_an_older_checkpoint(problem, differ):
    solver = core.Solver(problem, best=7, differ=differ, threads=1)
    older, events = solver.checkpoint(), [*solver.events()]
    for cut in [at + 1 for at, each in enumerate(events) if isinstance(each, Listed)][::3]:
        shown = listed_in(events[:cut])
        later = core.Solver(problem, checkpoint=older, history=events[:cut], seed=cut)
        assert later.snapshot().listed == len(shown)
        assert later.start().wait()
        assert points_of(later.result().solutions[: len(shown)]) == points_of(shown)
        assert_lists(later.result(), problem, 7, differ)


@pytest.mark.parametrize("kind", ["ties", "integer_knapsack", "covering"])
def test_a_finished_list_can_be_made_longer_shorter_or_further_apart(kind):
    problem, stored, history = KINDS[kind](3), None, []
    for best, differ in [(1, 0), (5, 0), (20, 0), (3, 0), (6, 2), (9, 2), (4, 0), (1, 0)]:
        solver = core.Solver(problem, best=best, differ=differ, checkpoint=stored, history=history)
        history = [each for each in solver.events() if not isinstance(each, core.Notice)]
        result, stored = solver.result(), json.loads(json.dumps(solver.checkpoint()))
        assert_lists(result, problem, best, differ)
        assert len(result.solutions) <= best


@pytest.mark.parametrize(("maximise", "sides"), [(True, (0, 11)), (False, (11, np.inf))])
def test_copies_without_a_limit_are_not_cut_to_one_optimum(maximise, sides):
    def copies(most):
        rows = {"row_lower": sides[0], "row_upper": sides[1]}
        return core.Problem([5, 4, 9], [[3, 2, 4]], **rows, upper=most, maximise=maximise)

    assert_lists(core.solve(copies(np.inf), best=25), copies(12), 25)


def test_a_mixed_model_is_solved_again_for_each_choice_of_its_integers():
    sides = {"upper": [1, 1, 2, 1.5], "continuous": [False, False, False, True]}
    problem = core.Problem([5, 4, 3, np.pi], [[2, 3, 1, np.sqrt(2)]], [4.5], **sides)
    worths = [
        5 * a + 4 * b + 3 * c + np.pi * min(1.5, room / np.sqrt(2))
        for a, b, c in np.ndindex(2, 2, 3)
        if (room := 4.5 - 2 * a - 3 * b - c) >= 0
    ]
    result = core.solve(problem, best=4)
    assert (result.status, result.proof) == ("optimal", "highs")
    assert [each.objective for each in result.solutions] == pytest.approx(sorted(worths)[:-5:-1])


@pytest.mark.parametrize(
    ("tightness", "last", "total"),
    [("0.25", 24273, 2429580), ("0.50", 42605, 4263070), ("0.75", 59678, 5971139)],
)
def test_the_hundred_best_of_a_public_knapsack(instances, tightness, last, total):
    problem = read_problem(instances / "chu-beasley" / f"OR5x100-{tightness}_1.dat")
    values = [each.objective for each in core.solve(problem, best=100).solutions]
    assert (len(values), values[-1], sum(values)) == (100, last, total)


@pytest.mark.parametrize(
    ("options", "words"), [({"best": 10_001}, "1 to 10,000"), ({"differ": 2}, "needs best")]
)
def test_a_list_that_cannot_be_is_refused_at_once(options, words):
    with pytest.raises(core.InputError, match=words):
        core.Solver(core.Problem([1]), **options)
