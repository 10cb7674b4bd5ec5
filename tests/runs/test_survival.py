"""Whatever happens to a run's processes, it ends with the optimum and loses no shown record."""

import json
import random
import shutil
import signal
import socket
import time
from itertools import pairwise

import pytest

from core.base.errors import InputError
from core.messages.commands import Pause, Resume, SetOrder, SetStrategy, SetThreads, Stop
from core.messages.events import Finished, Notice, OrderChanged, RecordFound
from lextui.runs.channel import MAX_REQUEST_BYTES, address_of
from lextui.runs.client import look, send
from lextui.runs.remote import HostedRun
from lextui.runs.saved import CHECKPOINT, PREVIOUS, stored_view
from lextui.runs.view import View
from tests.runs.helper import (
    carry_on,
    easy_problem,
    ended,
    hard_problem,
    host_of,
    kill_host,
    searching,
    start_run,
    undisturbed_optimum,
)
from tests.waiting import until


def records(events):
    return [event for event in events if isinstance(event, RecordFound)]


def assert_proved(run, make_problem=easy_problem):
    view = ended(run)
    result = view.result()
    assert (view.state, result.status) == ("finished", "optimal")
    assert result.objective == result.bound == undisturbed_optimum(make_problem)
    check = make_problem().check(result.solution)
    assert check.feasible and check.objective == result.objective
    values = [record.objective for record in result.records]
    assert values == sorted(set(values))
    *stops, proof = [event.reason for event in view.events if isinstance(event, Finished)]
    assert set(stops) <= {"stopped"} and proof == "proved"
    return view


def raw_connection(run):
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(30)
    connection.connect(address_of(run).socket)
    return connection


def test_killing_the_host_at_random_moments_loses_nothing():
    undisturbed_optimum(hard_problem)
    chance = random.Random(4)
    run = start_run(hard_problem(), strategy="exact")
    kills = 0
    for _ in range(4):
        viewer = HostedRun(run, look(run))
        if chance.random() < 0.8:
            searching(run)
            viewer.send(Pause())  # commands bring checkpoints, which the kill may cut short
            viewer.send(Resume())
        time.sleep(chance.uniform(0, 0.15))
        view = kill_host(run)
        viewer.close()
        shown = records(viewer.new_events())
        assert records(stored_view(run).events)[: len(shown)] == shown
        if view.state == "finished":
            break
        assert view.state == "interrupted"
        kills += 1
        carry_on(run, threads=chance.choice([1, 2, 3]))
        for before, after in pairwise([viewer.view.snapshot, view.snapshot, look(run).snapshot]):
            assert before.bound >= after.bound >= undisturbed_optimum(hard_problem)
            assert before.reviewed <= after.reviewed
    assert kills >= 2
    assert_proved(run, hard_problem)


def test_sigterm_keeps_cursors_and_steered_settings():
    run = start_run()
    searching(run)
    send(run, SetOrder("profit"))
    host_of(run).send_signal(signal.SIGTERM)
    stopped = ended(run)
    assert stopped.state == "stopped"
    carry_on(run)
    resumed = look(run).snapshot
    assert (resumed.strategy, resumed.order) == ("deterministic", "profit")
    assert resumed.steps >= stopped.snapshot.steps > 0
    send(run, SetStrategy("exact"))
    assert_proved(run)


def test_two_viewers_steer_and_each_gets_the_whole_history():
    run = start_run()
    first = HostedRun(run, look(run))
    searching(run)
    first.send(SetOrder("lp"))
    until(lambda: first.snapshot().order == "lp")
    second = HostedRun(run, View("running", first.snapshot()))
    second.send(SetStrategy("no-such-strategy"))
    second.send(SetStrategy("exact"))
    view = assert_proved(run)
    until(lambda: first.snapshot().ended and second.snapshot().ended)
    second.close()
    assert any(isinstance(event, OrderChanged) for event in view.events)
    assert first.new_events() == list(view.events)
    seen = second.new_events()
    (refusal,) = [event for event in seen if event not in view.events]
    assert "no-such-strategy" in refusal.message
    assert [event for event in seen if event is not refusal] == list(view.events)


def test_a_viewer_is_told_when_the_host_dies():
    run = start_run()
    viewer = HostedRun(run, look(run))
    kill_host(run)
    until(lambda: viewer.snapshot().ended)
    until(lambda: any("resume" in getattr(e, "message", "") for e in viewer.new_events()))
    with pytest.raises(InputError, match="ended"):
        viewer.send(Pause())


def test_bad_requests_and_a_client_that_stops_reading_do_no_harm():
    run = start_run()
    requests = [
        b"not json",
        b"\xff\xfe",
        b"[1]",
        b"[" * 100_000,
        b'{"protocol": 99, "ask": "update", "since": 0, "wait": false}',
        b'{"protocol": 3, "ask": "update", "since": -1, "wait": false}',
        b'{"protocol": 3, "ask": "command", "command": {"type": "Snapshot", "state": "x"}}',
        b'{"protocol": 3, "ask": "command", "command": {"type": "SetThreads", "threads": 0}}',
        b"x" * MAX_REQUEST_BYTES + b"x",
    ]
    for request in requests:
        with raw_connection(run) as connection, connection.makefile("rb") as replies:
            connection.sendall(request + b"\n"[: len(request) <= MAX_REQUEST_BYTES])
            assert "refused" in json.loads(replies.readline())

    with raw_connection(run) as deaf, raw_connection(run) as half_done:
        half_done.sendall(b'{"protocol": 3, ')
        deaf.settimeout(0.3)
        with pytest.raises(TimeoutError):  # every buffer between it and the host is now full
            while True:
                deaf.sendall(b'{"protocol": 3, "ask": "update", "since": 0, "wait": false}\n' * 99)
        send(run, SetThreads(2))
        send(run, SetStrategy("exact"))
        assert_proved(run)


def test_a_run_has_one_owner_and_is_private(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXTUI_HOME", str(tmp_path / ("a-long-home-folder-" * 8)))
    run = start_run()
    host = host_of(run)
    with pytest.raises(InputError, match="in use"):
        carry_on(run)
    with pytest.raises(InputError, match="in use"):
        run.remove()
    assert host_of(run) == host and look(run).live
    assert host.net_connections("inet") == []
    address = type(run.folder)(address_of(run).socket)
    for path in [run.folder.parent, run.folder, *run.folder.iterdir(), address.parent, address]:
        assert path.stat().st_mode & 0o077 == 0, path
    send(run, Stop())
    assert ended(run).state == "stopped"
    assert not address.parent.exists()


def test_damaged_checkpoints_give_way_to_the_last_good_one_or_the_record(tmp_path):
    run = start_run()
    searching(run)
    send(run, Pause())
    send(run, Stop())
    shown = records(ended(run).events)
    twin = type(run)(shutil.copytree(run.folder, run.folder.with_name("twin")))
    for damaged, names in ((run, [CHECKPOINT]), (twin, [CHECKPOINT, PREVIOUS])):
        for name in names:
            path = damaged.folder / name
            path.write_bytes(path.read_bytes()[:-40])
        notes = carry_on(damaged)
        assert all(any(f"{name} is damaged" in note for note in notes) for name in names)
        assert records(look(damaged).events)[: len(shown)] == shown
        assert (look(damaged).snapshot.steps > 0) or damaged is twin
        send(damaged, SetStrategy("exact"))
        assert_proved(damaged)


def test_a_full_disk_is_reported_and_costs_nothing():
    psutil = pytest.importorskip("psutil")
    if not hasattr(psutil, "RLIMIT_FSIZE"):
        pytest.skip("another process's file size cannot be limited here")
    run = start_run()
    searching(run)
    host = host_of(run)
    room = host.rlimit(psutil.RLIMIT_FSIZE)
    host.rlimit(psutil.RLIMIT_FSIZE, (100, room[1]))
    assert "cannot save the run" in send(run, SetOrder("lp"))[0]
    send(run, SetStrategy("exact"))
    until(lambda: look(run).state == "finished")
    held = look(run)
    assert host.is_running() and any("keeps the result" in line for line in held.warnings)
    assert any(isinstance(event, Notice) for event in held.events)

    host.rlimit(psutil.RLIMIT_FSIZE, room)
    send(run, Stop())
    stored = assert_proved(run)
    assert stored.warnings == [] and records(stored.events) == records(held.events)
