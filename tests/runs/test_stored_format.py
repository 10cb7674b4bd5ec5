"""A run stored in each released format can still be listed, replayed and resumed."""

import json
import shutil
from pathlib import Path

import pytest

from core.messages.events import OrderChanged
from lextui.runs.client import look
from lextui.runs.journal import read_frames
from lextui.runs.replay import Replay
from lextui.runs.shown import read_shown
from lextui.runs.store import Run, runs_folder
from tests.runs.helper import command, easy_problem, ended, status, undisturbed_optimum


@pytest.mark.parametrize("fixture", ["run-v1", "run-v2", "run-v3"])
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


def test_a_stored_mixed_run_keeps_its_record_and_whose_bound_it_has():
    fixture = Path(__file__).parent / "fixtures" / "run-v3-mixed"
    run = Run(shutil.copytree(fixture, runs_folder() / "old"))
    stored = status()
    assert (stored["bound_by"], stored["proof"], stored["doubt"]) == ("highs", None, None)
    check = run.problem().check(stored["solution"])
    assert check.feasible and check.objective == pytest.approx(stored["objective"])
    assert Replay.of(run, look(run)).snapshot().mixed
    command("resume", "--time-limit", stored["seconds"] + 0.1)
    later = ended(run).result()
    assert stored["bound"] <= later.bound <= later.objective <= stored["objective"]


def test_version_3_keeps_the_estimate_and_each_parts_time():
    run = Run(shutil.copytree(Path(__file__).parent / "fixtures" / "run-v3", runs_folder() / "old"))
    stored = status()
    assert stored["objective"] <= stored["expected"]["low"] <= stored["bound"]
    assert 0 < stored["strategies"][0]["seconds"] <= stored["seconds"]
    assert any(frame.expected and frame.spent for frame in read_frames(run.folder))


def test_a_proof_stored_by_an_earlier_version_is_exact():
    fixture = Path(__file__).parent / "fixtures" / "run-0.1.0-false-proof"
    view = look(Run(shutil.copytree(fixture, runs_folder() / "old")))
    assert view.result().proof == view.events[-1].proof == "exact"


def test_version_2_keeps_limits_rules_and_an_earlier_stop():
    run = Run(shutil.copytree(Path(__file__).parent / "fixtures" / "run-v2", runs_folder() / "old"))
    stored = status()
    assert (stored["limits"]["time_limit"], stored["limits"]["gap"]) == (3600, 0)
    assert stored["next_order"] == "nearest" and read_shown(run).bound == stored["bound"]
    kinds = [type(event).__name__ for event in look(run).events]
    assert {"LimitChanged", "OrderRulesChanged", "Appraised"} <= set(kinds)
    assert kinds.count("Finished") == 2
