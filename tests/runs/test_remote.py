"""A run as the monitor follows it."""

from core.messages.events import Finished, Notice, RecordFound, Resumed
from lextui.runs.remote import HostedRun
from tests.runs.helper import ended, start_run
from tests.waiting import until


def test_an_ended_run_is_resumed_from_its_viewer():
    run = start_run(step_limit=1000)
    ended(run)
    source = HostedRun.attached(run)
    seen = source.new_events()

    source.resume(step_limit=500)
    (refusal,) = until(source.new_events)
    assert isinstance(refusal, Notice) and "at once" in refusal.message
    assert source.snapshot().ended and source.start_error is None

    source.resume(step_limit=5000)
    until(lambda: source.snapshot().ended)
    later = source.new_events()
    assert isinstance(later[0], Resumed) and isinstance(later[-1], Finished)
    assert source.snapshot().steps >= 5000
    records = tuple(event for event in seen + later if isinstance(event, RecordFound))
    assert records == ended(run).result().records
    source.close()
