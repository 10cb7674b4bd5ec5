import json
import math
from dataclasses import replace

import numpy as np
import pytest

import core
from benchmarks.shapes import shaped
from core.encoding.mixed import form_of
from core.generate import generate
from core.messages import wire
from core.search.expected import expectation
from core.search.expected.belief import Effort, believe
from core.search.expected.counting import Count
from core.search.state import Search

# One point is expected from 1000 on, and e times as many from 10 lower.
COUNT = Count(np.array([800.0, 1200.0]), np.array([20.0, -20.0]))
IDLE = Effort().log_odds


def counted(problem):
    search = Search(form_of(problem, "any"), seed=0)
    search.expectation.count_until(math.inf)
    return search


def enumerable(kind, seed):
    """A problem with two rows, and the values of all its feasible points, best first."""
    rng = np.random.default_rng(seed)
    choices, size, top = {"groups": (8, 6, 1), "quantities": (9, 1, 4)}.get(kind, (21, 1, 1))
    weights = rng.integers(300, 1000, (2, choices * size))
    profits = weights.sum(axis=0) // 2 + rng.integers(60, size=choices * size)
    totals = np.zeros((3, 1), np.int32)
    for own in np.split(np.vstack([profits, weights]).astype(np.int32), choices, axis=1):
        options = own if size > 1 else own * np.arange(top + 1, dtype=np.int32)
        totals = (totals[:, :, None] + options[:, None]).reshape(3, -1)
    upper, lower = totals[1:].mean(axis=1).astype(int), np.full(2, -np.inf)
    if kind == "range":
        lower[0] = upper[0] - 300
    fits = ((totals[1:] <= upper[:, None]) & (totals[1:] >= lower[:, None])).all(axis=0)
    if size > 1:
        weights = np.vstack([weights, np.eye(choices, dtype=int).repeat(size, axis=1)])
        upper, lower = np.append(upper, [1] * choices), np.append(lower, [1] * choices)
    problem = core.Problem(profits, weights, row_upper=upper, row_lower=lower, upper=top)
    return problem, -np.sort(-totals[0, fits])


@pytest.mark.parametrize("kind", ["items", "range", "groups", "quantities"])
def test_the_count_agrees_with_enumeration(kind):
    errors = []
    for seed in range(4):
        problem, values = enumerable(kind, seed)
        search = counted(problem)
        score = (int(values[29]) - search.form.zero_objective) / search.form.score_objective
        if isinstance(count := search.expectation.count, Count):
            errors.append(math.log(count.points_from(score) / 30))
    assert len(errors) >= 3 and abs(np.mean(errors)) < 0.4 and np.abs(errors).max() < 1


@pytest.mark.parametrize(
    ("kind", "items", "rows", "reason"),
    [
        ("heavy-tails", 80, 15, "outweigh"),
        ("triplets", 90, 10, "clumps"),
        ("small-weights", 150, 3, "coarse"),
        ("conflicts", 100, 5, "knit"),
        ("chu-beasley", 200, 120, "too large"),
    ],
)
def test_awkward_shapes_have_no_count(kind, items, rows, reason):
    assert reason in counted(shaped(kind, items, rows, 0.5, 1)).expectation.count


def test_an_equation_that_others_imply_leaves_no_count():
    plain = generate("chu-beasley", 60, 5)
    half = (np.arange(60) < 30).astype(int)
    matrix = np.vstack([plain.matrix, half, 1 - half, np.ones(60)])
    sides = [15, 15, 30]
    limits = {"row_upper": [*plain.row_upper, *sides], "row_lower": [*plain.row_lower, *sides]}
    assert isinstance(
        counted(core.Problem(plain.objective, matrix, **limits)).expectation.count, str
    )


def test_the_range_holds_a_poisson_optimum_four_times_in_five():
    belief = believe(COUNT, 850, 1200, IDLE)
    optima = 1000 - 10 * np.log(np.random.default_rng(0).exponential(size=4000))
    assert 0.78 < np.mean((belief.low <= optima) & (optima < belief.high + 1)) < 0.87
    assert abs(belief.median - np.median(optima)) < 3 and belief.chance_optimal < 0.001


@pytest.mark.parametrize("effort", [Effort(reviewed=0.5), Effort(repeats=0.5), Effort(drought=30)])
def test_effort_speaks_for_a_good_record_but_not_for_a_poor_one(effort):
    idle, busy = (believe(COUNT, 1000, 1200, odds) for odds in (IDLE, effort.log_odds))
    assert idle.chance_optimal + 0.05 < busy.chance_optimal < 1
    assert believe(COUNT, 930, 1200, effort.log_odds).chance_optimal < 0.01


def test_the_bound_cuts_the_range_until_it_refutes_the_count():
    assert believe(COUNT, 950, 1005, IDLE).high <= 1005 < believe(COUNT, 950, 1200, IDLE).high
    assert believe(COUNT, 950, 960, IDLE) is None
    assert believe(COUNT, 1150, 1200, IDLE) is None


def test_the_estimate_is_in_the_problems_own_units():
    plain = generate("chu-beasley", 100, 10)
    rows = {"matrix": plain.matrix, "row_upper": plain.row_upper}
    turned = core.Problem(-2.5 * plain.objective, **rows, maximise=False, constant=7)
    searches = [counted(plain), counted(turned)]
    for search in searches:
        search.adopt(search.form.encode(np.zeros(100)))
    one, other = (search.expectation.expected() for search in searches)
    assert one.low < one.value < one.high
    assert [other.high, other.value, other.low] == [
        7 - 2.5 * v for v in (one.low, one.value, one.high)
    ]


def test_a_short_run_does_not_pay_for_the_count(monkeypatch):
    monkeypatch.setattr(expectation.time, "process_time", lambda: 0.0)
    monkeypatch.setattr(expectation, "_start_up", [])
    search = Search(form_of(generate("chu-beasley", 100, 10), "any"), seed=0)
    for work, is_counted in ((10**7, False), (10**9, True)):
        search.work["exact"] = work
        for _ in range(30):
            search.expectation.advance(threads=1)
        assert isinstance(search.expectation.count, Count) == is_counted
        assert search.expectation.work <= 0.03 * work


@pytest.fixture
def counts_at_once(monkeypatch):
    monkeypatch.setattr(expectation, "SHARE", 10)


def test_a_confidence_ends_a_run_without_a_proof(counts_at_once):
    problem = generate("chu-beasley", 250, 30)
    with core.Solver(problem, threads=1, step_limit=10**9) as solver:
        solver.send(core.SetLimit("confidence", 0.01))
        solver.wait()
    result, snapshot = solver.result(), solver.snapshot()
    expected = result.expected
    assert (result.status, result.reason, result.proof) == ("feasible", "confidence", None)
    assert result.objective <= expected.low <= expected.value <= expected.high <= result.bound
    assert snapshot.confidence == 0.01 <= expected.chance_optimal < 1
    assert core.Expected(**json.loads(json.dumps(result.to_json()))["expected"]) == expected
    stored = wire.to_json(snapshot)
    assert wire.from_json(stored) == snapshot
    del stored["expected"], stored["confidence"]
    assert wire.from_json(stored) == replace(snapshot, expected=None, confidence=None)


def test_a_list_goes_on_to_its_proof_whatever_the_confidence(counts_at_once):
    result = core.solve(generate("chu-beasley", 60, 5), threads=1, best=3, confidence=0.001)
    assert (result.status, result.expected, len(result.solutions)) == ("optimal", None, 3)


@pytest.mark.parametrize("confidence", [0, 90, -0.5, math.nan, "90%"])
def test_a_confidence_is_a_share(confidence):
    with pytest.raises(core.InputError, match="confidence"):
        core.solve([1], [1], [1], confidence=confidence)


def test_a_run_that_ends_unproved_has_an_estimate_however_short():
    problem = generate("chu-beasley", 100, 10)
    expected = core.solve(problem, step_limit=100, threads=1).expected
    assert expected.low - 100 < core.solve(problem).objective < expected.high + 100
