"""What a search makes of HiGHS's word. Its process is played by a session in this one."""

import math
import os
import subprocess
import sys

import numpy as np
import pytest

import core
from core.encoding.mixed import form_of
from core.highs.messages import Ended, Found, Verdict
from core.highs.process import HighsProcess
from core.highs.proof import prove
from core.highs.session import Session
from core.search.highs_link import HighsLink
from core.search.state import Search
from tests.core.audit_problems import badly_scaled
from tests.core.highs.models import lot_sizing
from tests.core.random_problems import KINDS, enumerate_optimum


class InProcess:
    def __init__(self, model):
        self._told = []
        self._session = Session(model, self._told.append)

    def send(self, message):
        if isinstance(message, Found):
            self._session.take(message.point)
        else:
            self._told.append(prove(self._session))

    def answers(self):
        return [self._told.pop(0)]

    def close(self):
        pass


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.setattr("core.search.highs_link.HighsProcess", InProcess)


def judged(problem, start=None):
    """The search after HiGHS's verdict, and every bound that it showed on the way."""
    search, bounds = Search(form_of(problem), 0), []
    if start is not None:
        search.offer(search.form.encode(start), "start", "")
    while not search.highs_verdict:
        heard = search.highs.advance(1000)
        if heard.point is not None:
            search.offer(heard.point, "highs", "")
        search.highs.conclude(heard)
        bounds.append(search.bound())
    return search, [bound for bound in bounds if bound is not None]


def assert_true_word(problem, optimum):
    search, bounds = judged(problem)
    assert min(bounds) >= optimum
    assert not search.is_proved() or search.record.objective == optimum
    return search.is_proved()


def test_large_costs_that_differ_in_their_last_digits_are_told_apart():
    problems = [KINDS["huge"](seed) for seed in (4, 224, 264, 324, 344, 424, 464, 484)]
    assert all(assert_true_word(each, enumerate_optimum(each)) for each in problems)


@pytest.mark.parametrize("seed", [67, 107, 162])
def test_badly_scaled_whole_numbers_get_no_false_optimum_or_bound(seed):
    problem, best = badly_scaled(seed)
    assert_true_word(problem, problem.check(best).objective)


def test_rival_cells_that_differ_by_highs_tolerance_get_no_false_optimum():
    small = [[6, 0, 5, -5, 2, 0, 4, 2], [0, 7, 8, 8, 0, 7, 0, -2]]
    matrix = small + 806884 * np.array([[1, -1, 0, -1, 1, 0, 1, 0], [1, 1, 1, 1, 1, 1, 0, 1]])
    problem = core.Problem([2698, 8, -1, 5, 8, 2695, 2693, 0], matrix, [1613778, 1613774])
    assert assert_true_word(problem, enumerate_optimum(problem))


def test_a_limit_that_highs_refuses_ends_unproved():
    problem = core.Problem([-1, -1], [[1, 2]], row_lower=[1e22], upper=np.inf, continuous=True)
    assert judged(problem)[0].highs_verdict == "unproved"


def with_priority(weight, constant=0):
    """x3 is worth 3 if x2, at a price of 1, lets it leave 0."""
    upper, is_real = [1, 1, 1], [False, False, True]
    return core.Problem(
        [weight, -1, 3], [[0, -1e7, 1]], [0], upper=upper, continuous=is_real, constant=constant
    )


@pytest.mark.parametrize(("weight", "constant"), [(1e12, 0), (1, 1e17)])
def test_a_priority_or_a_constant_hides_no_gain(weight, constant):
    search, _ = judged(with_priority(weight, constant), start=[1, 0, 0])
    assert (search.status(), search.record.bits.tolist()) == ("optimal", [1, 1, 1])


@pytest.mark.parametrize("start", [None, [1, 0, 0]])
def test_a_later_record_refutes_a_proof(monkeypatch, start):
    monkeypatch.setattr(f"{__name__}.prove", lambda session: Verdict("proved", session.worth))
    search, _ = judged(with_priority(1), start)
    assert search.proof() == "highs"
    search.offer(np.ones(3), "window", "")
    assert (search.status(), search.bound()) == ("feasible", None)


def model_of(problem):
    return HighsLink(Search(form_of(problem), 0)).model


def test_an_error_in_a_callback_ends_the_solve():
    def tell(message):
        if isinstance(message, Found):
            raise MemoryError

    session = Session(model_of(lot_sizing(20, 15)), tell)
    with pytest.raises(MemoryError):
        session.solve(session.whole, {})
    assert session.worth > -math.inf


def test_a_process_that_gets_no_pipe_says_so(monkeypatch):
    def refuse():
        raise OSError("Too many open files")

    monkeypatch.setattr(os, "pipe", refuse)
    process = HighsProcess(model_of(with_priority(1)))
    process.close()
    while not (answers := process.answers()):
        pass
    assert answers == [Ended("Too many open files")]


def test_a_pool_that_dies_of_sigpipe_solves_and_keeps_nothing_open():
    script = """
import multiprocessing, signal, threading, psutil, core
from tests.core.highs.models import lot_sizing
from tests.waiting import until

def solve():
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    held = lambda: (psutil.Process().num_fds(), threading.active_count())
    before, status = held(), core.solve(lot_sizing(2, 3)).status
    until(lambda: held() == before and not psutil.Process().children())
    return status

with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(solve).get(60))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "optimal\n"
