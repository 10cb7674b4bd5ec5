"""The bound falls in passes, never past the optimum, and never rises again."""

import json

import numpy as np
import pytest

import core
from core.generate import generate
from core.search.lowering import Aims
from tests.core.random_problems import KINDS, enumerate_optimum
from tests.core.steering import (
    assert_brackets,
    assert_no_worse,
    assert_proves,
    lower_and_probe_at_once,
    steer_at_random,
)
from tests.core.strategies.test_proofs import highs_optimum


@pytest.mark.parametrize("kind", KINDS)
def test_passes_and_probes_survive_random_steering(kind, monkeypatch):
    lower_and_probe_at_once(monkeypatch)
    for seed in range(300, 304):
        problem = KINDS[kind](seed)
        optimum = enumerate_optimum(problem)
        assert_proves(steer_at_random(problem, optimum, seed), problem, optimum)


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_holds_through_kills_and_resumes(seed, monkeypatch):
    lower_and_probe_at_once(monkeypatch)
    problem, rng = generate("chu-beasley", 28, 5 + seed, 0.5, seed), np.random.default_rng(seed)
    optimum, kept, stored, passes = highs_optimum(problem), None, core.Snapshot("stopped"), 0
    while stored.state != "optimal":
        options = {"strategy": "exact", "threads": int(rng.integers(1, 4)), "checkpoint": kept}
        order = str(rng.choice(["adaptive", "adaptive", "adaptive", "reduced-cost"]))
        limit, rules = stored.steps + int(rng.integers(20, 70)), core.Rules(check_every=10)
        solver = core.Solver(problem, order=order, step_limit=limit, rules=rules, **options)
        assert_no_worse(solver.snapshot(), stored, problem)
        solver.start().wait()
        assert_brackets(solver.snapshot(), problem, optimum)
        assert_no_worse(solver.snapshot(), stored, problem)
        if rng.random() < 0.7:  # Otherwise it was killed before its checkpoint.
            stored = solver.snapshot()
            kept = json.loads(json.dumps(solver.checkpoint(), allow_nan=False))
            passes += any(sweep["aim"] for sweep in kept["state"]["sweeps"])
    assert stored.objective == optimum and passes


def test_most_of_the_gap_closes_early_and_the_interval_shows_the_aim():
    seen = []
    rules = core.Rules(finished=lambda _: seen.append(solver.snapshot()))
    solver = core.Solver(generate("chu-beasley", 125, 30, 0.5, 4), threads=1, rules=rules)
    solver.start().wait()
    first, last = next(each for each in seen if each.steps), solver.snapshot()
    halfway = next(each for each in seen if each.reviewed > 0.5)
    assert first.bound - halfway.bound > (first.bound - last.objective) / 2
    assert 0.2 < halfway.steps / last.steps < 0.8 and last.reviewed == 1 and last.proof_seconds == 0
    times, bounds = zip(*halfway.forecast.bound_path, strict=True)
    assert sorted(times) == list(times) and sorted(bounds, reverse=True) == list(bounds)
    assert (times[-1], bounds[-1]) == (halfway.proof_seconds, halfway.objective)
    aims = [
        (view.aim, each)
        for each in seen
        if each.workers
        if (view := each.workers[0].interval) and view.aim
    ]
    assert aims and all(each.objective < aim <= each.bound + 1 for aim, each in aims)


def test_aims_drop_further_while_passes_are_cheap_and_less_after_an_overrun():
    aims = Aims()
    assert aims.next_aim(1999.5, 1000) == 1900
    aims.learn(100)
    aims.learn(100)
    assert aims.next_aim(1899, 1000) == 1720
    assert aims.gives_up(10**12) and aims.next_aim(1899, 1000) == 1840
    assert aims.next_aim(1000.5, 1000) is None
