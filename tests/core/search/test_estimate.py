"""Probes against the work that the review then really takes."""

import math
import time

import numpy as np
import pytest

import core
from core.encoding import encode
from core.generate import generate
from core.kernels.data import pack_constraints
from core.messages.settings import OrderSpec
from core.ordering.orders import ORDERS
from core.search.estimate import Estimate
from core.search.state import Search
from core.strategies.exact import new_reviewer
from core.strategies.probing import ProbeRun


def finish(generator):
    try:
        while True:
            next(generator)
    except StopIteration as end:
        return end.value


@pytest.mark.parametrize("order", ["adaptive", "reduced-cost"])
@pytest.mark.parametrize("kind", ["chu-beasley", "glover-kochenberger"])
def test_probes_estimate_the_work_of_the_review(kind, order):
    problem = generate(kind, 80 if order == "adaptive" else 68, 14, 0.5, 3)
    search = Search(encode(problem), 0)
    search.adopt(core.solve(problem).solution)
    sweep, truth = finish(search.sweeps.make_sweep(order, OrderSpec(order))), 0
    reviewer, prober = new_reviewer(search), new_reviewer(search)
    for driver in (reviewer, prober):
        driver.follow(sweep.order, pack_constraints(), (0, problem.n))
    for interval in sweep.intervals():
        reviewer.load(interval)
        reviewer.advance(search.shared_cutoff, 10**15, 10**15)
        truth += reviewer.work
    estimate, rng = Estimate(), np.random.default_rng(0)
    for _ in range(15):
        run = ProbeRun(estimate.new_probe(sweep.intervals(), search.cutoff, 0, 0, rng), prober)
        while not run.finding:
            run.advance(search.shared_cutoff, 10**6, 10**9)
        estimate.add(run.finding, 0)
    assert estimate.work_left == pytest.approx(truth, rel=0.4)
    assert estimate.last_cost < truth / 2


def test_an_endless_proof_gets_only_a_lower_limit():
    rules = core.Rules(finished=lambda _: (solver.snapshot().proof_seconds or 0) > 1e9)
    problem = generate("chu-beasley", 400, 10, 0.5, 0)
    solver = core.Solver(
        problem, strategy="exact", order="natural", threads=1, rules=rules, step_limit=10**7
    )
    solver.start().wait()
    forecast = solver.snapshot().forecast
    assert forecast.seconds > 1e9 and forecast.most_seconds == math.inf


def test_orders_are_priced_and_variables_appraised_while_paused():
    problem = generate("chu-beasley", 70, 10, 0.5, 0)
    start = core.solve(problem).solution
    with core.Solver(problem, strategy="swap", start=start) as solver:
        solver.send(core.Pause())
        solver.send(core.Appraise())
        while len(prices := dict(solver.snapshot().prices)) < len(ORDERS):
            time.sleep(0.01)
        assert solver.snapshot().forecast is None
    assert prices["adaptive"].seconds < prices["natural"].seconds
    (appraised,) = [event for event in solver.new_events() if isinstance(event, core.Appraised)]
    optimize = pytest.importorskip("scipy.optimize")
    lp = optimize.linprog(-problem.objective, problem.matrix, problem.row_upper, bounds=(0, 1))
    assert appraised.lp_values == pytest.approx(lp.x, abs=1e-5)
    assert appraised.reduced_costs == pytest.approx(
        -lp.lower.marginals - lp.upper.marginals, abs=1e-5
    )
