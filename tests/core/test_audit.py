"""A quick share of the audit, and the proof that it sees each kind of loss."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from core.formats import read_problem
from core.kernels.exact.driver import LpReviewer
from core.ordering.orders import ORDERS
from tests.core.audit import Lost, audit_run, audit_seed, audit_steps
from tests.core.audit_problems import badly_scaled
from tests.core.random_problems import feasible_points

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize("first", range(0, 600, 150))
def test_no_step_loses_the_optimum(first):
    for seed in range(first, first + 150):
        audit_seed(seed)


@pytest.mark.parametrize("name", ["tie_break.lp", "tiny_cells.lp"])
def test_no_step_loses_the_optimum_of_a_model_that_was_proved_wrongly(name):
    problem = read_problem(CASES / name)
    points = feasible_points(problem)
    for order in ORDERS:
        for shortfall in (0, 4):
            audit_steps(problem, max(points, key=points.get), order, shortfall)


@pytest.mark.parametrize("strategy", ["auto", "exact", "deterministic"])
def test_a_run_proves_the_optimum_without_its_hunts(strategy):
    for seed in range(1000, 1040):
        problem, best = badly_scaled(seed)
        if problem.n <= 20:
            order = ["adaptive", *ORDERS][seed % (len(ORDERS) + 1)]
            audit_run(problem, best, strategy=strategy, order=order, threads=1 + seed % 2)


def cut_off(reviewer, left):
    return replace(left, pending=np.zeros_like(left.pending))


def lower_bounds(reviewer, left):
    return replace(left, bounds=left.bounds - 2)


def fix_wrongly(reviewer, left):
    reviewer._tableau.assignment[:] ^= 1
    return left


@pytest.mark.parametrize(
    ("fault", "words"),
    [(cut_off, "cut off"), (lower_bounds, "below the optimum"), (fix_wrongly, "fixed against")],
)
def test_the_audit_names_a_planted_fault(monkeypatch, fault, words):
    remainder = LpReviewer.remainder
    monkeypatch.setattr(
        LpReviewer, "remainder", lambda self: (left := remainder(self)) and fault(self, left)
    )
    losses = []
    for seed in range(60):
        try:
            audit_seed(seed)
        except Lost as loss:
            losses.append(str(loss))
    assert any(words in loss for loss in losses)
