"""Lists of solutions and further objectives on a cluster, against enumeration."""

import pickle

import numpy as np
import pytest

import core
from core.cluster import remote
from core.cluster.dispatch import Dispatcher
from core.cluster.membership import Member, Slot
from core.cluster.messages import Setup
from core.encoding import encode
from core.engine.rules import Rules
from core.engine.scheme import Scheme
from core.generate import generate
from core.messages.settings import Settings
from core.search.pool import Ranking
from core.search.state import Search
from tests.core.cluster.helper import Nodes
from tests.core.engine.test_series import assert_lists, with_goals
from tests.core.random_problems import KINDS, feasible_points
from tests.core.steering import branch_to_the_end, lower_and_probe_at_once


@pytest.mark.parametrize("kind", ["ties", "knapsack", "integer_knapsack", "covering"])
@pytest.mark.parametrize("seed", range(3))
def test_a_ranking_loses_no_point_when_reports_are_lost_and_late(kind, seed, monkeypatch):
    branch_to_the_end(monkeypatch)
    if seed % 3 == 1:
        lower_and_probe_at_once(monkeypatch)
        monkeypatch.setattr("core.strategies.review.RANKING_WORK", 0)
    if seed % 3 == 2:
        monkeypatch.setattr("core.encoding.plan.FEW_ROWS", -1)
        monkeypatch.setattr("core.encoding.plan.LEAST_FILL", 2)
    rng, problem = np.random.default_rng(seed), KINDS[kind](seed)
    search = Search(encode(problem), seed)
    search.pool.ranking = ranking = Ranking(20, np.arange(problem.n))
    scheme = Scheme(search, Settings(strategy="exact"), Rules(check_every=5))
    setup = pickle.dumps(Setup(problem, seed, None, ranking.without_room()))
    slots = {Slot(number, Member("", 1)): remote.RemoteRun(setup) for number in (1, 2, 3)}
    dispatcher, underway = Dispatcher(scheme), {}
    while not scheme.finished():
        if rng.random() < 0.05:
            scheme.set_order(str(rng.choice(["adaptive", "lp", "profit"])))
        for slot, task in dispatcher.tasks_for([s for s in slots if s not in underway], [*slots]):
            report = slots[slot].perform(pickle.loads(pickle.dumps(task)))
            assert slots[slot]._slots[slot.number]._search.cutoff == task.cutoff
            underway[slot] = task, pickle.loads(pickle.dumps(report))
        if underway:
            task, report = underway.pop(slot := list(underway)[rng.integers(len(underway))])
            if rng.random() < 0.3:
                dispatcher.write_off(task)
            else:
                dispatcher.settle(slot, task, report, len(slots))
    values = feasible_points(problem)
    found = [values.pop(tuple(search.form.decode(bits).tolist())) for _, bits in ranking.entries]
    assert found == pytest.approx(sorted([*found, *values.values()], reverse=problem.maximise)[:20])
    assert len(found) == 20 or not values


@pytest.mark.parametrize(
    ("problem", "best", "differ"),
    [
        (KINDS["knapsack"](1), 30, 0),
        (KINDS["covering"](1), 5, 2),
        (with_goals(KINDS["ties"](0), 0), 3, 0),
    ],
)
def test_the_workers_take_every_search_of_a_list(nodes, monkeypatch, problem, best, differ):
    monkeypatch.delattr("core.engine.worker.Worker.advance")  # No thread here may search.
    result = core.solve(problem, cluster=nodes.client, best=best, differ=differ)
    assert_lists(result, problem, best, differ)
    assert list(nodes.client.run(lambda: len(remote._runs)).values()) == [0, 0]


def test_a_worker_that_is_killed_in_a_ranking_loses_no_point(monkeypatch):
    problem, take_finds = generate("chu-beasley", 15, 3, 0.5, 1), Dispatcher.take_finds

    def kill_one(dispatcher, report):
        if dispatcher._search.pool.ranking and len(report.finds) > 20:
            nodes.workers[0].kill()
        take_finds(dispatcher, report)

    monkeypatch.setattr(Dispatcher, "take_finds", kill_one)
    with Nodes(workers=2) as nodes:
        result = core.solve(problem, cluster=nodes.client, best=300)
        assert nodes.alive() == 1
    values = sorted(feasible_points(problem).values(), reverse=True)
    assert result.status == "optimal"
    assert [each.objective for each in result.solutions] == values[:300]
    assert len({each.solution.tobytes() for each in result.solutions}) == 300
