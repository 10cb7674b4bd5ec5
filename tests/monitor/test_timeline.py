import pickle

from core.messages.events import Notice, OrderChanged
from core.messages.snapshot import Snapshot
from lextui.monitor import pacing
from lextui.monitor.run_view import RunView
from lextui.monitor.timeline import Standing, Stretch, Timeline
from tests.monitor.fakes import FakeSource, knapsack

WEEK = 7 * 86400


def test_a_week_of_changes_takes_little_memory_and_keeps_the_bounds_shape():
    source = FakeSource(knapsack())
    view = RunView(source, source.problem, title="week")
    for second in range(0, WEEK, 60):
        source.set(seconds=second, steps=second * 10**6, bound=WEEK - second)
        source.unseen += [OrderChanged(second, 0, "lp", automatic) for automatic in (True, False)]
        source.unseen.append(Notice(second, 0, "the disk is full"))
        view.pull()
    assert len(pickle.dumps((view.timeline, view.notices))) < 100_000
    times = [at for at, _ in view.timeline.bounds]
    assert times == sorted(times)
    assert (times[0], times[-1]) == (0, WEEK - 60)
    assert {int(100 * at / WEEK) for at in times} == set(range(100))


def test_each_stretch_starts_where_the_run_stood_at_its_switch():
    source = FakeSource(knapsack(), bound=80, reviewed=0.5)
    source.earlier_snapshots = [
        Snapshot("running", second, bound=100 - second, reviewed=second / 100)
        for second in range(20)
    ]
    source.take_first(1, 2.0)
    source.unseen.append(OrderChanged(5.5, 0, "lp"))
    view = RunView(source, source.problem, title="attached late")
    view.pull()
    assert view.timeline.switched == [Stretch(2, "lp", Standing(5.5, 1, 95, 0.05))]


def test_the_rate_is_that_of_the_last_seconds():
    timeline = Timeline()
    for second in range(20):
        timeline.add_snapshot(Snapshot("running", second, 10 * second + 90 * max(second - 10, 0)))
    assert timeline.rate() == 100


def test_large_frames_are_left_out_until_the_budget_allows_them(monkeypatch):
    now = 0.0
    monkeypatch.setattr(pacing.time, "monotonic", lambda: now)
    allowance, sent = pacing.Allowance(), 0
    while (now := now + pacing.TICK_SECONDS) < 60:
        sent += 6000 * allowance.permits(sent, sent, 80 * 24)
    assert 3000 < sent / 60 < 10_000
    now += 60
    assert not allowance.permits(sent + 50_000, sent, 80 * 24)
