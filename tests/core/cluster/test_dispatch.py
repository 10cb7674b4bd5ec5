"""The books of the coordinator and of a worker, in one process and without Dask."""

import itertools
import pickle
from types import SimpleNamespace

import numpy as np
import pytest

from core.cluster.dispatch import Dispatcher, outline
from core.cluster.membership import Member, Slot
from core.cluster.messages import Setup
from core.cluster.remote import RemoteRun
from core.cluster.splitting import divided, is_divided
from core.encoding import encode
from core.engine.rules import Rules
from core.engine.scheme import Scheme
from core.generate import generate
from core.messages.settings import Settings
from core.ordering.intervals import Interval
from core.search.state import Search
from core.strategies import STRATEGIES
from core.strategies.base import Strategy
from core.strategies.exact import EXACT
from tests.core.random_problems import KINDS, enumerate_optimum
from tests.core.steering import lower_and_probe_at_once


def random_interval(rng, size):
    depth = int(rng.integers(size))
    path = rng.permutation(size)[:depth], rng.integers(2, size=depth, dtype=np.int8)
    figures = rng.uniform(0, 9, depth + 1), rng.random(depth + 1)
    return Interval(*path, rng.random(depth) < 0.7, *figures, (2, int(rng.integers(2, 5))))


@pytest.mark.parametrize("seed", range(10))
def test_parts_hold_each_point_once_and_the_outline_covers_them(seed):
    rng = np.random.default_rng(seed)
    whole = random_interval(rng, 7)
    parts = divided([whole], 5, cutoff=0)
    (cover,) = outline(parts, cutoff=0)
    largest = max(parts, key=lambda part: part.size(0))
    assert is_divided(parts, 5, cutoff=0) or not largest.pending.any()
    assert sum(part.size(0) for part in parts) == pytest.approx(whole.size(0))
    assert parts[0].items is whole.items
    assert (cover.bound, cover.share(0)) == (whole.bound, pytest.approx(whole.share(0)))
    for point in (np.arange(128)[:, None] >> np.arange(7)) & 1:
        assert sum(point in part for part in parts) == (point in whole) <= (point in cover)


@pytest.mark.parametrize("seed", range(5))
def test_an_interval_travels_whole(seed):
    sent = random_interval(np.random.default_rng(seed), 7)
    received = pickle.loads(pickle.dumps(sent))
    assert (received.counts, received.bound) == (sent.counts, sent.bound)
    for name in ("items", "values", "pending", "bounds", "shares"):
        np.testing.assert_array_equal(getattr(received, name), getattr(sent, name), strict=True)


@pytest.mark.parametrize("strategy", ["exact", "auto"])
def test_a_few_rounds_of_tasks_give_every_slot_intervals(strategy, monkeypatch):
    for module in ("dispatch", "remote"):  # Tasks then end by their steps alone.
        monkeypatch.setattr(f"core.cluster.{module}.time", SimpleNamespace(monotonic=lambda: 0.0))
    problem = generate("chu-beasley", 160, 30, 0.5, 1)
    search = Search(encode(problem), 0)
    dispatcher = Dispatcher(Scheme(search, Settings(strategy=strategy), Rules(check_every=500)))
    remote_run = RemoteRun(pickle.dumps(Setup(problem, 0, None)))
    slots = [Slot(number, Member("", 1)) for number in range(64)]
    for _ in range(6):
        tasks = list(dispatcher.tasks_for(slots, slots))
        if sum(bool(task.loan and task.loan.intervals) for _, task in tasks) == len(slots):
            return
        for slot, task in tasks:
            report = remote_run.perform(pickle.loads(pickle.dumps(task)))
            dispatcher.settle(slot, task, pickle.loads(pickle.dumps(report)), len(slots))
    pytest.fail("some slots still have no interval")


@pytest.mark.parametrize("kind", [*KINDS, "hyperplanes"])
@pytest.mark.parametrize("seed", range(3))
def test_a_proof_holds_when_reports_are_lost_and_late(kind, seed, monkeypatch):
    if seed:
        lower_and_probe_at_once(monkeypatch)
    rng = np.random.default_rng(seed)
    problem = KINDS[kind](seed) if kind in KINDS else generate("chu-beasley", 16, 4, 0.5, seed)
    optimum, search = enumerate_optimum(problem), Search(encode(problem), seed)
    scheme = Scheme(search, Settings(), Rules(check_every=3))
    dispatcher, setup = Dispatcher(scheme), pickle.dumps(Setup(problem, seed, None))
    slots = {Slot(number, Member("", 1)): RemoteRun(setup) for number in (1, 2, 3)}
    underway = {}
    while not scheme.finished():
        if optimum is not None:
            assert (search.bound() - optimum) * (1 if problem.maximise else -1) >= -1e-6
        if rng.random() < 0.1:
            scheme.set_order(str(rng.choice(["adaptive", "lp", "profit"])))
            scheme.strategy = STRATEGIES[str(rng.choice(["auto", "exact", "deterministic"]))]
        for slot, task in dispatcher.tasks_for(
            [slot for slot in slots if slot not in underway], [*slots]
        ):
            report = slots[slot].perform(pickle.loads(pickle.dumps(task)))
            underway[slot] = task, pickle.loads(pickle.dumps(report))
        if underway:
            slot = list(underway)[rng.integers(len(underway))]
            task, report = underway.pop(slot)
            if rng.random() < 0.3:
                dispatcher.write_off(task)
            else:
                dispatcher.settle(slot, task, report, len(slots))
    assert search.is_proved()
    assert search.bound() == (optimum and pytest.approx(optimum))


def test_a_worker_sees_the_progress_of_the_whole_run(monkeypatch):
    """`auto` would take a nearly finished loan for a nearly finished proof."""
    monkeypatch.setattr("core.cluster.dispatch.OUTLINE_SECONDS", 0)
    monkeypatch.setattr("core.cluster.dispatch.REST_SECONDS", 0)
    seen = []

    def move(context):
        search = context.search
        for done in EXACT.move(context):
            if sweep := search.sweeps.get("adaptive"):
                figures = search.work["exact"], search.work_at_record["exact"]
                seen.append((*figures, sweep.work, sweep.work_left(search.cutoff)))
            yield done

    problem, watcher = generate("chu-beasley", 100, 15, 0.5, 1), Strategy("watcher", "", move)
    search = Search(encode(problem), 0)
    scheme = Scheme(search, Settings(), Rules(move=watcher, check_every=2000))
    dispatcher, setup = Dispatcher(scheme), pickle.dumps(Setup(problem, 0, None))
    slots = {Slot(number, Member("", 1)): RemoteRun(setup) for number in range(4)}
    monkeypatch.setattr(RemoteRun, "strategy", lambda *_: watcher)
    compared = 0
    for slot in itertools.islice(itertools.cycle(slots), 40):
        seen.clear()
        records = search.records_found
        ((_, task),) = dispatcher.tasks_for([slot], [slot])
        sweep = search.sweeps.get("adaptive")
        lent_at = sweep and (sweep.work, sweep.work_left(search.cutoff))
        report = slots[slot].perform(pickle.loads(pickle.dumps(task)))
        dispatcher.settle(slot, task, pickle.loads(pickle.dumps(report)), len(slots))
        if task.loan and report.steps and search.records_found == records:
            compared += 1
            assert seen[-1] == (search.work["exact"], search.work_at_record["exact"], *lent_at)
    assert compared > 10 and not search.is_proved()


def test_the_bound_falls_and_a_forecast_comes_on_a_cluster():
    problem = generate("chu-beasley", 160, 30, 0.5, 1)
    search = Search(encode(problem), 0)
    dispatcher = Dispatcher(Scheme(search, Settings(strategy="exact"), Rules(check_every=20_000)))
    slots = {
        Slot(n, Member("", 1)): RemoteRun(pickle.dumps(Setup(problem, 0, None))) for n in (1, 2)
    }
    while not (search.sweeps.forecast(2) and search.ceiling < search.relaxations.bound - 10):
        assert search.steps < 5_000_000
        for slot, task in dispatcher.tasks_for([*slots], [*slots]):
            report = slots[slot].perform(pickle.loads(pickle.dumps(task)))
            dispatcher.settle(slot, task, pickle.loads(pickle.dumps(report)), len(slots))
    assert search.sweeps.forecast(2).seconds > 1
