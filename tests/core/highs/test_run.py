"""A run with HiGHS in it is the same run: it pauses, resumes, and survives that process."""

import json
import os
import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest

import core
from core.generate import generate
from core.strategies import highs_window
from tests.core.highs.models import lot_sizing
from tests.core.random_problems import KINDS, enumerate_optimum
from tests.waiting import until


def highs_processes(parent=None):
    found = []
    for child in psutil.Process(parent).children():
        try:
            found += [child] if "core.highs.child" in child.cmdline() else []
        except psutil.Error:
            continue
    return found


def is_gone(process):
    return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE


def conflicts():
    pairs = np.random.default_rng(0).integers(0, 150, (900, 2))
    return core.Problem(np.arange(100, 250), np.eye(150)[pairs].max(axis=1), 1)


def with_record_and_bound(solver):
    until(lambda: None not in (solver.snapshot().objective, solver.snapshot().bound))
    return solver.snapshot()


def test_it_pauses_survives_a_death_and_resumes_with_its_record_and_bound():
    problem = lot_sizing(20, 15)
    with core.Solver(problem, threads=2) as solver:
        before = with_record_and_bound(solver)
        assert (before.bound_by, before.proof, before.forecast) == ("highs", None, None)
        until(lambda: len(highs_processes()) == 2 and solver.snapshot().workers[1].interval)
        window = solver.snapshot().workers[1].interval
        assert (len(window.cursor), window.head[0].strip("~")[0]) == (300, "x")
        processes = highs_processes()
        solver.send(core.Pause())
        until(lambda: all(each.status() == psutil.STATUS_STOPPED for each in processes))
        for each in processes:
            each.kill()
        solver.send(core.SetOrder("natural"))
        solver.send(core.Resume())
        until(lambda: sum("HiGHS has failed" in note for note in solver.result().notes) == 2)
        until(lambda: len(highs_processes()) == 2)
    first = solver.result()
    assert not highs_processes()
    assert first.objective <= before.objective
    assert before.bound <= first.bound < first.objective
    assert problem.check(first.solution).feasible
    stored = json.loads(json.dumps(solver.checkpoint(), allow_nan=False))
    resumed = core.Solver(problem, checkpoint=stored).result()
    assert (resumed.objective, resumed.bound) == (first.objective, first.bound)
    assert any("HiGHS begins its tree again" in note for note in resumed.notes)


@pytest.mark.parametrize("is_paused", [False, True])
def test_no_process_outlives_a_killed_run(is_paused):
    script = (
        "import core, sys; from tests.core.highs.models import lot_sizing\n"
        "solver = core.Solver(lot_sizing(20, 15), threads=1)\n"
        "next(solver.events())\n"
        f"solver.send(core.{'Pause' if is_paused else 'Resume'}())\n"
        "print(flush=True); solver.wait()"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as run:
        try:
            run.stdout.readline()
            (process,) = highs_processes(run.pid)
            until(lambda: not is_paused or process.status() == psutil.STATUS_STOPPED)
        finally:
            os.kill(run.pid, signal.SIGKILL)
    until(lambda: is_gone(process))


@pytest.mark.parametrize("kind", ["negative", "decimal", "integer_ranges", "infeasible", "big_m"])
def test_highs_alone_agrees_with_enumeration_and_is_named(kind):
    problem = KINDS[kind](3)
    result, optimum = core.solve(problem, strategy="highs"), enumerate_optimum(problem)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert result.objective == (optimum and pytest.approx(optimum))
    assert result.proof == "highs" or not any(each.strategy == "highs" for each in result.records)


def test_highs_joins_a_sparse_model_but_never_a_knapsack_or_an_exact_proof(monkeypatch):
    for name in ("JOINS_AT", "JOINS_AT_LATEST"):
        monkeypatch.setattr(f"core.strategies.highs.{name}", 0)

    def is_joined(problem, **options):
        solver = core.Solver(problem, threads=2, time_limit=0.3, **options).start()
        solver.wait()
        return solver._search.work["highs"] > 0

    assert is_joined(conflicts())
    assert not is_joined(conflicts(), proof="exact")
    assert not is_joined(generate("chu-beasley", 250, 30))


def test_an_exact_proof_refuses_what_needs_highs():
    with pytest.raises(core.InputError, match="only HiGHS can solve"):
        core.solve(lot_sizing(2, 3), proof="exact")
    with pytest.raises(core.InputError, match="exact proof"):
        core.solve([1], [[1]], [1], proof="exact", strategy="highs")
    assert core.solve([1], [[1]], [1], proof="exact").proof == "exact"


def test_a_discrete_model_gets_windows_where_highs_has_the_better_bound(monkeypatch):
    monkeypatch.setattr(highs_window, "_suits_highs", lambda context: True)
    problem = generate("conflicts", 500, 5, 0.25, 1)
    with core.Solver(problem, threads=2, order="natural") as solver:
        until(lambda: solver.snapshot().workers[1:] and len(highs_processes()) == 2)
        until(lambda: solver.snapshot().workers[1].interval)
    assert not highs_processes()
    assert not solver.result().error
    assert problem.check(solver.result().solution).feasible
