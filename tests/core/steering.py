"""Steering a real solver at random, and what must hold whatever is done to it."""

import json

import numpy as np
import pytest

import core
from core.ordering.orders import ORDERS
from core.strategies import STRATEGIES


def assert_proves(result, problem, optimum):
    if optimum is None:
        assert (result.status, result.objective, result.bound) == ("infeasible", None, None)
        return
    check = problem.check(result.solution)
    assert result.status == "optimal"
    assert check.feasible
    assert check.objective == result.objective == result.bound
    assert result.objective == (optimum if isinstance(optimum, int) else pytest.approx(optimum))


def branch_to_the_end(monkeypatch):
    """Trying all flips would end an enumerable problem in one step, before any steering."""
    monkeypatch.setattr("core.kernels.exact.driver.MOST_SETS", 0)


def lower_and_probe_at_once(monkeypatch):
    """Passes and probes wait for a proof that takes a while, which no enumerable one does."""
    for name, value in {
        "PASSES_BEGIN_AT": 0,
        "PROBES_BEGIN_AT": 0,
        "PASSES_FULL_AT": 1,
        "PROBES_FULL_AT": 1,
        "EARLY_PASSES": 1.0,
        "MOST_PROBES": 1.0,
        "PROBE_SHARE": 0.3,
    }.items():
        monkeypatch.setattr(f"core.search.sweep.{name}", value)
    branch_to_the_end(monkeypatch)
    monkeypatch.setattr("core.search.lowering.LEAST_WORK", 100)
    monkeypatch.setattr("core.search.lowering.OVERRUN", 4)


def assert_brackets(snapshot, problem, optimum):
    """The record is never better than the optimum, and the bound never worse."""
    assert snapshot.state != "failed"
    if optimum is None:
        assert snapshot.objective is None
        return
    sense = 1 if problem.maximise else -1
    tolerance = 0 if isinstance(optimum, int) else 1e-9 * (1 + abs(optimum))
    if snapshot.bound is not None:
        assert sense * (snapshot.bound - optimum) >= -tolerance
    if snapshot.objective is not None:
        assert sense * (snapshot.objective - optimum) <= tolerance


def assert_no_worse(snapshot, earlier, problem):
    assert snapshot.reviewed >= earlier.reviewed
    if None not in (snapshot.bound, earlier.bound):
        assert (1 if problem.maximise else -1) * (earlier.bound - snapshot.bound) >= -1e-9


def random_commands(rng, problem, strategies):
    variable = int(rng.integers(problem.n))
    head = ((variable, float(problem.lower[variable])),)
    choices = [
        [core.SetOrder(str(rng.choice(list(ORDERS))))],
        [core.SetOrder(core.OrderSpec(str(rng.choice(["adaptive", "lp"])), head))],
        [core.SetStrategy(str(rng.choice(strategies)))],
        [core.SetThreads(int(rng.integers(1, 5)))],
        [core.Pause(), core.Resume()],
    ]
    if not np.isfinite(problem.lower[variable]):
        del choices[1]
    return choices[rng.integers(len(choices))]


def steer_at_random(problem, optimum, seed, check_every=2):
    """Commands come from a rule, which is asked between slices: even a tiny search is steered."""
    rng, sent = np.random.default_rng(seed), []

    def meddle(progress):
        snapshot = solver.snapshot()
        assert_brackets(snapshot, problem, optimum)
        assert_no_worse(snapshot, seen[-1], problem)
        seen.append(snapshot)
        if len(sent) < 40:
            suitable = sorted(STRATEGIES.keys() - dict(snapshot.unsuitable).keys())
            commands = random_commands(rng, problem, suitable)
            sent.extend(commands)
            if len(sent) >= 40:
                commands += [core.SetStrategy("auto"), core.SetOrder("adaptive")]
            for command in commands:
                solver.send(command)
        return False

    rules = core.Rules(finished=meddle, check_every=check_every)
    solver = core.Solver(problem, rules=rules, seed=seed, threads=2)
    seen = [solver.snapshot()]
    solver.start().wait()
    assert solver.result().error is None
    return solver.result()


def resume_in_legs(
    problem, optimum, seed, *, legs, most_steps, most_threads, strategies, orders, **settings
):
    """Each leg goes on from a checkpoint with other settings, and the one after them to the end."""
    rng, checkpoint, steps = np.random.default_rng(seed), None, 0
    for leg in range(legs + 1):
        solver = core.Solver(
            problem,
            checkpoint=checkpoint,
            strategy=str(rng.choice(strategies)),
            order=str(rng.choice(orders)),
            threads=int(rng.integers(1, most_threads + 1)),
            step_limit=steps + int(rng.integers(1, most_steps + 1)) if leg < legs else None,
            **settings,
        ).start()
        solver.wait()
        snapshot = solver.snapshot()
        assert_brackets(snapshot, problem, optimum)
        if snapshot.state != "stopped":
            break
        checkpoint = json.loads(json.dumps(solver.checkpoint(), allow_nan=False))
        steps = snapshot.steps
    return solver.result()
