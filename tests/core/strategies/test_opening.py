"""The search without kernels, against enumeration and against the kernels' own answers."""

import os
import subprocess
import sys
import threading

import numpy as np
import pytest

import core
from core.encoding import encode
from core.generate import generate
from core.kernels import compiling
from core.strategies import opening
from core.strategies.opening.prices import PricedRow
from tests.core.engine.test_series import assert_lists, with_goals
from tests.core.random_problems import KINDS, enumerate_optimum, feasible_points
from tests.core.steering import assert_proves
from tests.waiting import snapshot_when

ENDLESS = generate("chu-beasley", 250, 30, 0.5, 1)


class Compile:
    """Stands at 40 % until it is `done`; only the drivers that are `ready` are loaded."""

    def __init__(self):
        self.ready, self.done, self.was_asked = set(), threading.Event(), False

    def are_loaded(self, drivers):
        return self.done.is_set() or self.ready.issuperset(drivers)

    def share_done(self, drivers):
        return None if self.are_loaded(drivers) else 0.4

    def load(self, drivers):
        self.was_asked = True
        self.done.wait()


@pytest.fixture
def cold(monkeypatch):
    slow = Compile()
    for name in ("are_loaded", "share_done", "load"):
        monkeypatch.setattr(compiling, name, getattr(slow, name))
    yield slow
    slow.done.set()


def finders(solver):
    return {record.strategy for record in solver.result().records}


@pytest.mark.parametrize("kind", KINDS)
def test_a_tiny_problem_is_proved_without_kernels(kind, cold, monkeypatch):
    for seed in range(4):
        monkeypatch.setattr("core.strategies.opening.blocks.BLOCK", (512, 8)[seed % 2])
        problem = KINDS[kind](seed)
        assert_proves(core.solve(problem, time_limit=20), problem, enumerate_optimum(problem))
    assert not cold.was_asked


@pytest.mark.parametrize("kind", ["ties", "integer_ranges", "negative", "equality", "big_m"])
def test_so_are_its_lists(kind, cold):
    for seed, (best, differ) in enumerate([(30, 0), (4, 2)]):
        problem = KINDS[kind](seed)
        assert_lists(core.solve(problem, best=best, differ=differ), problem, best, differ)
    problem = with_goals(KINDS[kind](2), 2)
    assert_lists(core.solve(problem, best=3), problem, 3)
    assert not cold.was_asked


@pytest.mark.parametrize("kind", ["negative", "ranged", "ones_beside_huge", "big_m"])
def test_the_priced_row_holds_for_any_prices(kind):
    problem, rng = KINDS[kind](1), np.random.default_rng(0)
    form = encode(problem)
    points = [form.encode(point) for point in list(feasible_points(problem))[:20]]
    assert points
    for size in (0, 1e-20, 1, 1e9, 1e99):
        row = PricedRow.of(form, size * rng.normal(size=len(form.rows)))
        assert sum(map(abs, row.gains.tolist())) < 2**61
        for bits in filter(form.fits, points):
            assert row.scale * int(form.profits @ bits) <= row.constant + int(row.gains @ bits)


@pytest.mark.parametrize("kind", KINDS)
def test_with_loaded_kernels_a_tiny_problem_reaches_them(kind):
    """The audit and the property tests rest on this."""
    result = core.solve(KINDS[kind](0), threads=1)
    assert result.proof and "opening" not in {part.name for part in result.strategies}


def test_the_first_example_neither_loads_numba_nor_starts_a_compile(tmp_path):
    script = (
        "import lextui, sys; result = lextui.solve([10, 13, 7, 8], [[3, 4, 2, 3]], [7]);"
        "print(result.status, result.objective, 'numba' in sys.modules)"
    )
    env = os.environ | {"LEXTUI_CACHE": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", script], env=env, text=True)
    assert printed.split() == ["optimal", "23", "False"] and not list(tmp_path.iterdir())


def test_a_review_past_the_tiny_budget_goes_on_in_the_opening(cold, monkeypatch):
    monkeypatch.setattr(opening, "TINY_WORK", 0)
    problem = generate("chu-beasley", 70, 2)
    result = core.solve(problem, time_limit=60)
    cold.done.set()
    assert_proves(result, problem, core.solve(problem, strategy="exact").objective)


@pytest.mark.parametrize(
    ("problem", "hunt", "drivers"),
    [
        (ENDLESS, "swap", {"swapping.driver"}),
        (generate("conflicts", 400, 10), "tabu", {"tabu.driver", "boxes.driver"}),
    ],
)
def test_it_hands_over_to_the_kernels_as_they_come(problem, hunt, drivers, cold):
    with core.Solver(problem, threads=2, proof="exact") as solver:
        early = snapshot_when(solver, lambda _: "opening" in finders(solver))
        assert (early.state, early.strategy, early.compiling) == ("running", "auto", ("auto", 0.4))
        cold.ready |= drivers
        snapshot_when(solver, lambda _: hunt in finders(solver))
        cold.done.set()
        assert not snapshot_when(solver, lambda seen: seen.orders).compiling
    times = [record.seconds for record in solver.result().records]
    assert times == sorted(set(times))


@pytest.mark.parametrize(("kind", "joins"), [("chu-beasley", False), ("conflicts", True)])
def test_highs_joins_at_once_where_the_plan_has_it(kind, joins, cold):
    with core.Solver(generate(kind, 400, 30), threads=1) as solver:
        snapshot_when(solver, lambda _: solver._search.work["opening"] > 5 * opening.TURN_WORK)
        assert solver._search.highs.has_begun == joins


@pytest.mark.parametrize("kind", ["covering", "exactly-k", "one-per-group", "assignment"])
def test_the_repair_finds_a_point_where_greed_finds_none(kind, cold):
    problem = generate(kind, 150, 20)
    with core.Solver(problem, strategy="exact") as solver:
        snapshot_when(solver, lambda seen: seen.objective)
    assert problem.check(solver.result().solution).feasible and "opening" in finders(solver)


@pytest.mark.parametrize("options", [{}, {"strategy": "deterministic"}, {"step_limit": 10**9}])
def test_a_time_limit_holds_while_the_kernels_compile(options, cold):
    with core.Solver(ENDLESS, time_limit=0.2, **options) as solver:
        solver.wait()
    assert solver.new_events()[-1].reason == "time limit"


def test_a_run_under_a_step_limit_waits_and_repeats(cold):
    options = {"threads": 1, "step_limit": 3000}
    with core.Solver(ENDLESS, **options) as solver:
        waiting = snapshot_when(solver, lambda seen: seen.seconds > 0.1)
        assert (waiting.state, waiting.steps) == ("compiling", 0)
        cold.done.set()
        solver.wait()
    first, second = (
        [(record.step, record.objective) for record in result.records]
        for result in (solver.result(), core.solve(ENDLESS, **options))
    )
    assert first == second


def test_a_problem_with_a_function_is_searched_too(cold, monkeypatch):
    monkeypatch.setattr(compiling, "begin", lambda drivers: False)
    monkeypatch.setattr("core.kernels.functions.compiled.compiled_functions", lambda form: None)
    problem = core.Problem([1] * 6, [[1] * 6], [3], objective_function=lambda x: 9 * x[4] * x[5])
    with core.Solver(problem) as solver:
        snapshot_when(solver, lambda seen: seen.objective == 12)
    assert solver.result().status == "feasible"
