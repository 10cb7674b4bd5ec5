"""Switches, limits and shortages on a live search."""

import threading

import pytest

import core
from core.base.processes import NoThreadError
from core.engine import workers
from core.generate import generate
from core.kernels import compiling
from core.strategies import Strategy
from core.strategies.exact import EXACT
from tests.waiting import snapshot_when

ENDLESS = generate("chu-beasley", 250, 30, 0.5, 1)


@pytest.fixture
def slow_compile(monkeypatch):
    """Names a driver whose compile stands at 40 % until the event is set."""
    done, load = threading.Event(), compiling.load

    def hold(driver):
        def slow_load(drivers):
            load(drivers)
            if driver in drivers:
                done.wait()

        monkeypatch.setattr(compiling, "load", slow_load)
        monkeypatch.setattr(compiling, "share_done", lambda all: 0.4 if driver in all else None)
        return done

    yield hold
    done.set()


def test_the_old_strategy_goes_on_while_the_new_one_compiles(slow_compile):
    done = slow_compile("plain.driver")
    with core.Solver(ENDLESS, strategy="exact", threads=1) as solver:
        snapshot_when(solver, lambda seen: seen.steps)
        solver.send(core.SetStrategy("deterministic"))
        asked = snapshot_when(solver, lambda seen: seen.compiling)
        later = snapshot_when(solver, lambda seen: seen.steps > asked.steps + 5000)
        assert (later.state, later.compiling) == ("running", ("deterministic", 0.4))
        assert (later.strategy, later.workers[0].strategy) == ("deterministic", "exact")
        done.set()
        assert not snapshot_when(
            solver, lambda s: s.workers[0].strategy == "deterministic"
        ).compiling


def test_a_gap_limit_set_on_a_live_search_ends_it():
    with core.Solver(ENDLESS, threads=1, time_limit=600) as solver:
        gap = snapshot_when(solver, lambda seen: seen.steps > 10_000).gap
        solver.send(core.SetLimit("time_limit", None))
        solver.send(core.SetLimit("gap", 0.9 * gap))
        solver.wait()
    seen, last = solver.snapshot(), solver.new_events()[-1]
    assert (last.reason, seen.time_limit, seen.gap_limit) == ("gap", None, 0.9 * gap)
    assert 0 < seen.gap <= 0.9 * gap
    for name, value in (("gap", 5), ("time_limit", -1), ("threads", 2)):
        with pytest.raises(core.InputError):
            solver.send(core.SetLimit(name, value))


def notices(solver):
    return [event.message for event in solver.new_events() if isinstance(event, core.Notice)]


def test_the_search_goes_on_with_the_threads_that_it_gets(monkeypatch):
    start, started = workers.start_thread, []

    def start_two(work, name):
        if len(started) == 2:
            raise NoThreadError
        started.append(start(work, name))

    monkeypatch.setattr(workers, "start_thread", start_two)
    with core.Solver(ENDLESS, threads=5) as solver:
        assert snapshot_when(solver, lambda seen: seen.steps > 10_000).threads == 2
    assert notices(solver) == ["the system refuses more threads; the search goes on with 2"]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_worker_out_of_memory_leaves_its_interval_to_the_others(threads, monkeypatch):
    from core.kernels.exact.driver import LpReviewer

    problem, remainder, faults = generate("chu-beasley", 70, 20), LpReviewer.remainder, []
    optimum = core.solve(problem).objective

    def fail_once(reviewer):
        if not faults:
            faults.append(reviewer)
            raise MemoryError
        return remainder(reviewer)

    monkeypatch.setattr(LpReviewer, "remainder", fail_once)
    move = Strategy("short of memory", "", EXACT.move)
    with core.Solver(problem, threads=threads, rules=core.Rules(move=move)) as solver:
        solver.wait()
    if threads == 1:
        assert solver.result().error.startswith("there is not enough memory")
    else:
        assert (solver.result().status, solver.result().objective) == ("optimal", optimum)
        assert notices(solver)[0].endswith("the search goes on with 2")


def test_a_worker_out_of_memory_leaves_its_lp_to_the_others(monkeypatch):
    from core.kernels.exact.driver import LpReviewer

    relax, faults = LpReviewer.relax, [MemoryError()]

    def fail_once(reviewer, work):
        if faults:
            raise faults.pop()
        return relax(reviewer, work)

    monkeypatch.setattr(LpReviewer, "relax", fail_once)
    assert core.solve(generate("chu-beasley", 30, 5), threads=2).status == "optimal"
    assert not faults
