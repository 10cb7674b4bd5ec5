"""A run stored in each released format can still be listed, replayed and resumed."""

import json
import shutil
from pathlib import Path

import pytest

from core.messages.events import OrderChanged
from lextui.runs.client import look
from lextui.runs.replay import Replay
from lextui.runs.store import Run, runs_folder
from tests.runs.helper import command, easy_problem, ended, undisturbed_optimum


@pytest.mark.parametrize("fixture", ["run-v1"])
def test_a_stored_run_is_listed_replayed_and_resumed(fixture):
    run = Run(shutil.copytree(Path(__file__).parent / "fixtures" / fixture, runs_folder() / "old"))
    (listed,) = json.loads(command("list", "--json"))
    assert (listed["id"], listed["state"], listed["status"]) == ("old", "stopped", "feasible")
    stored = look(run)
    assert stored.warnings == []
    assert easy_problem().check(stored.result().solution).objective == listed["objective"]

    replay = Replay.of(run, stored)
    replay.playing = False
    events, orders = [], set()
    for frame in range(replay.length):
        replay.seek(frame)
        events += replay.new_events()
        orders |= {worker.order for worker in replay.snapshot().workers}
    assert events == stored.events and orders == {"lp", "profit"}
    assert [event.order for event in events if isinstance(event, OrderChanged)] == ["profit"]

    command("resume")
    assert {order.name for order in look(run).snapshot.orders} == {"lp", "profit"}
    command("steer", "--strategy", "exact")
    result = ended(run).result()
    assert (result.status, result.objective) == ("optimal", undisturbed_optimum(easy_problem))
