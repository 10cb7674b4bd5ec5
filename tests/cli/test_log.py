import itertools
import math
from dataclasses import replace

from core.messages import events, log
from core.messages.snapshot import Forecast, Snapshot
from lextui.cli.log import follow_in_log

RUNNING = Snapshot("running", 0, 1500, objective=99, bound=100, reviewed=0.25)


class Scripted:
    def __init__(self, events=()):
        self.seconds, self.events = 0, list(events)

    def snapshot(self):
        return replace(RUNNING, seconds=self.seconds)

    def new_events(self):
        events, self.events = self.events, []
        return events


def test_notices_and_changes_are_logged_once(capsys):
    news = [events.Notice(0, 0, "the disk is full\x1b[2J"), events.OrderChanged(1, 7, "lp", True)]
    log = follow_in_log(Scripted(news))
    next(log)
    next(log)
    note, _, change = capsys.readouterr().err.splitlines()
    assert note == "note: the disk is full\\x1b[2J"
    assert change.split() == ["1.00s", "7", "order", "lp", "(by", "rule)"]


def test_progress_lines_thin_out_over_a_week(capsys):
    source = Scripted()
    log = follow_in_log(source)
    for source.seconds in itertools.chain(range(600), range(600, 7 * 24 * 3600, 60)):
        next(log)
    _, *lines = capsys.readouterr().err.splitlines()
    assert lines[0].startswith("    5.00s") and len(lines) < 120
    assert lines[0].endswith("bound 100, gap 1.00%, reviewed 25.0%")


def test_the_first_forecast_is_logged_early_with_its_range():
    now = replace(RUNNING, seconds=1.2, reviewed=1e-9, forecast=Forecast(240, 120, 540))
    _, line = log.Log().lines(now, [])
    assert line.endswith("reviewed <0.01%, proof in about 4 min (likely 2 to 9 min)")
    endless = replace(now, forecast=Forecast(1e8, 1e8, math.inf))
    assert log.progress_words(endless).endswith("proof in over 3 years")


def test_stops_rules_and_limits_are_logged():
    news = [
        events.OrderRulesChanged(1, 7, "stall:500", "random"),
        events.LimitChanged(1, 7, "time_limit", 5400),
        events.LimitChanged(1, 7, "gap", None),
        events.Finished(2, 9, "unknown", "stopped", None, None),
        events.Resumed(2, 9),
    ]
    _, *lines = log.Log().lines(RUNNING, news)
    assert [line.split(None, 2)[2] for line in lines] == [
        "change order stall:500, next order random",
        "time limit 1h30m",
        "gap none",
        "STOPPED",
        "RESUMED",
    ]


def test_a_long_compile_shows_its_progress(monkeypatch):
    writer, lines = log.Log(), []
    for second in range(7):
        monkeypatch.setattr(log.time, "monotonic", lambda second=second: second)
        lines += writer.lines(Snapshot("compiling", compiling=("auto", second / 10)), [])
    assert [line.split()[5] for line in lines] == ["20%", "40%", "60%"]
