import os
import threading

import pytest

from core.cluster.link import Link, WorkerLostError
from tests.core.cluster.helper import Nodes

BOTH_WAYS = pytest.mark.parametrize("is_brief", [True, False])


@BOTH_WAYS
def test_work_runs_on_the_worker_that_is_named(nodes, is_brief):
    link = Link(nodes.client)
    for worker, pid in nodes.client.run(os.getpid).items():
        call = link.submit(
            worker, None, lambda _, word: (word, os.getpid()), "a", is_brief=is_brief
        )
        assert tuple(call.result(60)) == ("a", pid)


@BOTH_WAYS
def test_an_error_of_the_work_is_not_taken_for_a_lost_worker(nodes, is_brief):
    worker, link = min(nodes.client.nthreads()), Link(nodes.client)
    call = link.submit(worker, None, lambda _, path: os.stat(path), "/no/file", is_brief=is_brief)
    assert isinstance(call.exception(60), FileNotFoundError)


def test_a_call_to_a_worker_that_dies_is_lost():
    with Nodes(workers=1) as nodes:
        (worker,), link = nodes.client.nthreads(), Link(nodes.client)
        call = link.submit(worker, None, lambda _, code: os._exit(code), 1, is_brief=True)
        assert isinstance(call.exception(60), WorkerLostError)


def test_an_error_that_cannot_be_pickled_is_not_taken_for_a_lost_worker(nodes):
    def fail(run, word):
        raise ValueError(word, threading.Lock())

    call = Link(nodes.client).submit(min(nodes.client.nthreads()), None, fail, "odd", is_brief=True)
    assert "ValueError('odd'" in str(call.exception(60))
