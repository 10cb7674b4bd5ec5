"""The journal and its replay, on made-up events and a simulated clock."""

import csv
import io
import random
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from core.base.errors import InputError
from core.messages.commands import Pause
from core.messages.events import Finished, OrderChanged, Paused, RecordFound, Resumed
from core.messages.snapshot import Forecast, IntervalView, Snapshot, WorkerView
from lextui.runs.export import records_csv
from lextui.runs.journal import EVENTS, FRAMES, Journal, read_events, read_frames
from lextui.runs.replay import FRAMES_PER_SECOND, Replay
from lextui.runs.sealed import DamagedError, seal, unseal
from lextui.runs.view import View

WEEK = 7 * 24 * 3600


def record(seconds, objective, order="lp"):
    return RecordFound(seconds, int(seconds * 10), objective, "exact", order, np.ones(4, np.int8))


def write(folder, *events):
    journal = Journal(folder)
    journal.add_events(events)
    journal.flush()


@pytest.mark.parametrize("items", [100, 25_000])
def test_a_week_needs_little_disk_and_memory(tmp_path, items):
    chance = random.Random(0)
    vectors = [format(chance.getrandbits(items), f"0{items}b") for _ in range(4)]
    workers = (WorkerView("1", "exact", "lp", 0, IntervalView(("x1",), *vectors)),) * 2
    journal = Journal(tmp_path)
    kept = []
    tracemalloc.start()
    for seconds in [*np.arange(0.25, 600, 0.25).tolist(), *range(600, WEEK, 30)]:
        kept += journal.add_events([OrderChanged(seconds, 0, "lp", automatic=True)])
        if seconds % 3600 == 0:
            kept += journal.add_events([record(seconds, seconds), OrderChanged(seconds, 0, "mine")])
        journal.offer_frame(Snapshot("running", seconds, workers=workers))
        if seconds % 3600 == 0:
            journal.flush()
    journal.flush()
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()

    assert held < 2_000_000
    assert (tmp_path / FRAMES).stat().st_size + (tmp_path / EVENTS).stat().st_size < 5_000_000
    events, _ = read_events(tmp_path)
    assert events == kept
    assert sum(isinstance(event, RecordFound) for event in events) == 167
    assert sum(getattr(event, "order", "") == "mine" for event in events) == 167
    assert {int(frame.seconds // 86400) for frame in read_frames(tmp_path)} == set(range(7))


def test_a_journal_cut_anywhere_keeps_its_whole_lines_and_can_go_on(tmp_path):
    events = [record(1.0, 5), Paused(2.0, 20)]
    write(tmp_path, *events)
    whole = (tmp_path / EVENTS).read_bytes()
    for length in range(0, len(whole), 13):
        (tmp_path / EVENTS).write_bytes(whole[:length])
        write(tmp_path, Resumed(3.0, 30))
        expected = [*events[: whole[:length].count(b"\n")], Resumed(3.0, 30)]
        assert read_events(tmp_path) == (expected, 0)


def test_an_altered_line_is_left_out_and_counted(tmp_path):
    write(tmp_path, record(1.0, 555), record(2.0, 777))
    path = tmp_path / EVENTS
    path.write_bytes(path.read_bytes().replace(b":555,", b":999,"))
    assert read_events(tmp_path) == ([record(2.0, 777)], 1)


@pytest.mark.parametrize("data", [{"a": [1.5, "é"]}, {"long": list(range(5000))}])
def test_no_changed_byte_passes_for_other_data(tmp_path, data):
    line = seal(data)
    assert unseal(line, tmp_path) == data
    chance = random.Random(1)
    for _ in range(200):
        changed = bytearray(line)
        changed[chance.randrange(len(line))] = chance.randrange(256)
        try:
            assert unseal(bytes(changed), tmp_path) == data
        except InputError as error:
            assert str(tmp_path) in str(error)


def test_another_version_is_refused_and_not_taken_for_damage(tmp_path):
    with pytest.raises(InputError, match="version 99") as caught:
        unseal(b'{"version": 99}', tmp_path)
    assert not isinstance(caught.value, DamagedError)


def test_a_replay_shows_each_record_in_turn_and_can_go_back():
    events = [record(0.1, 5), OrderChanged(1.0, 10, "profit"), record(2.0, 8)]
    events.append(Finished(4.0, 40, "optimal", "proved", 8, 8))
    view = View("finished", Snapshot("optimal", 4.0, 40, 8, 8), events)
    stored = [Snapshot("running", 0.5, 5, 5, 12), Snapshot("running", 3.0, 30, 8, 9)]
    now = [0.0]
    replay = Replay(view, stored, Snapshot("running"), clock=lambda: now[0])

    seen, figures = [], []
    while replay.playing:
        snapshot = replay.snapshot()
        seen += replay.new_events()
        figures.append((snapshot.seconds, snapshot.objective, snapshot.bound, len(seen)))
        now[0] += 1.001 / FRAMES_PER_SECOND
    assert figures == [
        (0.1, 5, None, 1),
        (0.5, 5, 12, 1),
        (1.0, 5, 12, 2),
        (2.0, 8, 12, 3),
        (3.0, 8, 9, 3),
        (4.0, 8, 8, 4),
    ]
    assert seen == events

    replay.seek(2)
    assert (replay.epoch, replay.snapshot().order, replay.new_events()) == (1, "profit", events[:2])
    with pytest.raises(InputError):
        replay.send(Pause())


def test_exported_names_stay_text():
    rows = list(csv.reader(io.StringIO(records_csv([record(1.5, -7, "=SUM(A1),\x1b[2J")]))))
    assert rows == [
        ["seconds", "step", "objective", "strategy", "order"],
        ["1.5", "15", "-7", "exact", "'=SUM(A1),\\x1b[2J"],
    ]


def test_a_switch_gets_a_frame_without_prices_or_paths(tmp_path):
    forecast = Forecast(60, 30, 120, bound_path=((1.0, 9),) * 50)
    now = Snapshot("running", 100.0, bound=10, forecast=forecast, prices=(("lp", forecast),))
    journal = Journal(tmp_path)
    journal.offer_frame(now)
    journal.offer_frame(replace(now, seconds=100.1))
    journal.add_events([OrderChanged(100.2, 0, "lp")])
    journal.offer_frame(replace(now, seconds=100.2, reviewed=0.5))
    journal.flush()
    first, switch = read_frames(tmp_path)
    assert (first.seconds, switch.seconds, switch.bound, switch.reviewed) == (100, 100.2, 10, 0.5)
    assert (switch.forecast, switch.prices) == (Forecast(60, 30, 120), ())
