import os

from core.cluster.link import Errand, Link


def test_each_task_of_a_batch_runs_on_its_own_worker(nodes):
    link, pids = Link(nodes.client), nodes.client.run(os.getpid)
    workers = [min(pids)] * 5 + [max(pids)]
    errands = [Errand(worker, lambda _: None, number) for number, worker in enumerate(workers)]
    calls = link.submit(lambda run, number: (number, os.getpid()), errands)
    assert [call.result(60) for call in calls] == [*enumerate(map(pids.get, workers))]
