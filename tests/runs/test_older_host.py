"""An older host, played by a thread that answers with what such a host has stored."""

import json
import os
import shutil
import socket
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from core.base.errors import InputError
from core.messages.commands import Appraise
from lextui.runs.remote import HostedRun
from lextui.runs.sealed import read_sealed, write_sealed
from lextui.runs.store import ADDRESS, Run, runs_folder
from tests.runs.helper import command, status
from tests.waiting import until


@pytest.fixture
def hosted(monkeypatch, protocol):
    fixture = Path(__file__).parent / "fixtures" / f"run-v{protocol}"
    run = Run(shutil.copytree(fixture, runs_folder() / "old"))
    snapshot = read_sealed(run.folder / "checkpoint.json")["snapshot"] | {"state": "paused"}
    update = {"state": "paused", "snapshot": snapshot, "events": [], "more": False}
    received = []

    def serve(connection):
        with connection, connection.makefile("rb") as lines, suppress(OSError):
            for request in map(json.loads, lines):
                received.append(request)
                reply = {"protocol": protocol, "warnings": []} | update
                connection.sendall(json.dumps(reply).encode() + b"\n")

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=serve, args=listener.accept()[:1], daemon=True).start()

    monkeypatch.chdir(run.folder)  # a socket's path must be short
    with socket.create_server("socket", family=socket.AF_UNIX) as listener:
        threading.Thread(target=accept, daemon=True).start()
        address = {"folder": os.path.realpath(run.folder), "socket": "socket", "pid": 0}
        address |= {"protocol": protocol} if protocol > 1 else {}
        write_sealed(run.folder / ADDRESS, address | {"machine": socket.gethostname()})
        yield run, received
        listener.shutdown(socket.SHUT_RDWR)


@pytest.mark.parametrize("protocol", [2])
def test_one_from_before_highs_has_an_exact_bound_and_takes_limits(hosted):
    assert status()["bound_by"] == "exact"
    command("steer", "--gap", "1%")
    with pytest.raises(InputError, match="cannot estimate the optimum"):
        command("steer", "--confidence", "90%")
    assert {request["protocol"] for request in hosted[1]} == {2}


@pytest.mark.parametrize("protocol", [1])
def test_it_is_watched_and_steered_in_its_own_protocol(hosted):
    run, received = hosted
    assert status()["state"] == "paused"
    command("steer", "--order", "lp")
    with pytest.raises(InputError, match="older lextui"):
        command("steer", "--order", "profit", "--gap", "1%")
    source = HostedRun.attached(run)
    source.send(Appraise())
    assert "older lextui" in until(source.new_events)[0].message
    source.close()
    assert {request["protocol"] for request in received} == {1}
    sent = [request["command"] for request in received if request["ask"] == "command"]
    assert sent == [{"type": "SetOrder", "order": "lp"}]
