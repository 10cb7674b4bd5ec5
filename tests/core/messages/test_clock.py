"""Which gaps between two readings count as search time, on simulated system clocks."""

from types import SimpleNamespace

import pytest

from core.messages.event_log import Clock


@pytest.mark.parametrize(
    ("passed", "computed", "counted"),
    [
        pytest.param(0.1, 0.0, 0.1, id="waiting for a cluster"),
        pytest.param(0.1, 0.8, 0.1, id="eight busy threads"),
        pytest.param(5.0, 4.9, 5.0, id="a long call that holds the interpreter"),
        pytest.param(3600.0, 0.02, 0.02, id="suspended"),
    ],
)
def test_only_a_long_gap_without_work_is_left_out(monkeypatch, passed, computed, counted):
    system = SimpleNamespace(monotonic=lambda: 100.0, process_time=lambda: 3.0)
    monkeypatch.setattr("core.messages.event_log.time", system)
    clock = Clock(7.0)
    clock.run()
    system.monotonic, system.process_time = lambda: 100 + passed, lambda: 3 + computed
    clock.run()
    assert clock.seconds == pytest.approx(7 + counted)
    clock.halt()
    system.monotonic = lambda: 100.2 + passed
    assert clock.seconds == pytest.approx(7 + counted)


def test_many_busy_threads_do_not_hide_a_suspension(monkeypatch):
    system = SimpleNamespace(monotonic=lambda: 0.0, process_time=lambda: 0.0)
    monkeypatch.setattr("core.messages.event_log.time", system)
    clock = Clock()
    clock.run()
    system.monotonic, system.process_time = lambda: 0.1, lambda: 6.4
    assert clock.seconds == pytest.approx(0.1)
    system.monotonic, system.process_time = lambda: 3.15, lambda: 9.6
    assert clock.seconds == pytest.approx(0.15)
