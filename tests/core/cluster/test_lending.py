"""The books of the driver and of a worker, in one process and without Dask."""

import itertools
import pickle

import numpy as np
import pytest

from core.cluster.lender import Lender, divided, outline
from core.cluster.messages import Charter
from core.cluster.outpost import Outpost
from core.cluster.roster import Lane, Member
from core.encoding import encode
from core.generate import generate
from core.intervals import Interval
from core.rules import Rules
from core.scheme import Scheme
from core.search import Search
from core.settings import Settings
from core.strategies.base import Strategy
from core.strategies.exact import EXACT
from tests.core.random_problems import KINDS, enumerate_optimum


def random_interval(rng, size):
    depth = int(rng.integers(size))
    path = rng.permutation(size)[:depth], rng.integers(2, size=depth, dtype=np.int8)
    figures = rng.uniform(0, 9, depth + 1), rng.random(depth + 1)
    return Interval(*path, rng.random(depth) < 0.7, *figures, (2, int(rng.integers(2, 5))))


@pytest.mark.parametrize("seed", range(10))
def test_parts_hold_each_point_once_and_the_outline_covers_them(seed):
    rng = np.random.default_rng(seed)
    whole = random_interval(rng, 7)
    parts = divided([whole], 5, target=0)
    (cover,) = outline(parts, target=0)
    assert len(parts) == min(5, 1 + whole.pending.sum())
    assert parts[0].items is whole.items
    assert (cover.bound, cover.share(0)) == (whole.bound, pytest.approx(whole.share(0)))
    for point in (np.arange(128)[:, None] >> np.arange(7)) & 1:
        assert sum(point in part for part in parts) == (point in whole) <= (point in cover)


@pytest.mark.parametrize("kind", [*KINDS, "hyperplanes"])
@pytest.mark.parametrize("seed", range(3))
def test_a_proof_holds_when_reports_are_lost_and_late(kind, seed):
    rng = np.random.default_rng(seed)
    problem = KINDS[kind](seed) if kind in KINDS else generate("chu-beasley", 16, 4, 0.5, seed)
    optimum, search = enumerate_optimum(problem), Search(encode(problem), seed)
    scheme = Scheme(search, Settings(), Rules(check_every=3))
    lender, charter = Lender(scheme), pickle.dumps(Charter(problem, seed, None))
    lanes = {Lane(number, Member("", 1)): Outpost(charter) for number in (1, 2, 3)}
    underway = {}
    while not scheme.finished():
        if rng.random() < 0.1:
            scheme.set_order(str(rng.choice(["adaptive", "lp", "profit"])))
            scheme.set_strategy(str(rng.choice(["auto", "exact", "deterministic"])))
        for lane, task in lender.tasks_for([lane for lane in lanes if lane not in underway], []):
            report = lanes[lane].perform(pickle.loads(pickle.dumps(task)))
            underway[lane] = task, pickle.loads(pickle.dumps(report))
        if underway:
            lane = list(underway)[rng.integers(len(underway))]
            task, report = underway.pop(lane)
            if rng.random() < 0.3:
                lender.write_off(task)
            else:
                lender.settle(lane, task, report, len(lanes))
    assert search.is_proved()
    assert search.bound() == (optimum and pytest.approx(optimum))


def test_a_worker_sees_the_progress_of_the_whole_run(monkeypatch):
    """`auto` would take a nearly finished loan for a nearly finished proof."""
    monkeypatch.setattr("core.cluster.lender.OUTLINE_SECONDS", 0)
    seen = []

    def move(seat):
        search = seat.search
        for done in EXACT.move(seat):
            if sweep := search.sweeps.get("adaptive"):
                figures = search.work["exact"], search.work_at_record["exact"], sweep.work
                seen.append((*figures, sweep.reviewed(search.target)))
            yield done

    problem, watcher = generate("chu-beasley", 100, 15, 0.5, 1), Strategy("watcher", "", move)
    search = Search(encode(problem), 0)
    scheme = Scheme(search, Settings(), Rules(move=watcher, check_every=2000))
    lender, charter = Lender(scheme), pickle.dumps(Charter(problem, 0, None))
    lanes = {Lane(number, Member("", 1)): Outpost(charter) for number in range(4)}
    monkeypatch.setattr(Outpost, "strategy", lambda *_: watcher)
    compared = 0
    for lane in itertools.islice(itertools.cycle(lanes), 40):
        seen.clear()
        lane.rests_until, records = 0, search.records_found
        ((_, task),) = lender.tasks_for([lane], [])
        report = lanes[lane].perform(pickle.loads(pickle.dumps(task)))
        lender.settle(lane, task, pickle.loads(pickle.dumps(report)), len(lanes))
        if task.loan and report.steps and search.records_found == records:
            sweep, compared = search.sweeps["adaptive"], compared + 1
            whole = search.work["exact"], search.work_at_record["exact"], sweep.work
            assert seen[-1] == (*whole, pytest.approx(sweep.reviewed(search.target)))
    assert compared > 10 and not search.is_proved()
