"""Limits on a live run, waiting for its end, and figures that never get worse."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from core.base.errors import InputError
from core.messages.events import RecordFound
from core.messages.settings import Settings
from core.messages.snapshot import Forecast, Snapshot
from core.model.problem import Problem
from lextui.cli.run_report import StatusReport, run_json, run_table
from lextui.runs.client import look
from lextui.runs.shown import Shown, read_shown, write_shown
from lextui.runs.store import all_runs, create_run
from lextui.runs.view import View
from tests.runs.helper import (
    LEXTUI,
    Terminal,
    carry_on,
    command,
    easy_problem,
    ended,
    kill_host,
    lextui,
    searching,
    start_run,
    status,
    undisturbed_optimum,
)
from tests.waiting import until


def test_limits_change_on_a_live_run_and_the_log_tells_the_whole_story():
    run = start_run(time_limit=3600)
    searching(run)
    command("steer", "--time-limit", "2h", "--gap", "0.0001%", "--change-order", "stall")
    with pytest.raises(InputError, match="time limit"):
        command("steer", "--gap", "none", "--time-limit", "soon")
    assert status()["limits"] == {
        "time_limit": 7200,
        "gap": 1e-6,
        "target": None,
        "step_limit": None,
        "confidence": None,
    }
    state, steering, limits, *_ = command("status").splitlines()
    assert state.split() == ["State", "running"] and "stall:1000000" in steering
    assert limits.endswith("time limit 2h, gap 0.0001%")
    assert run.id in lextui().stdout

    command("stop")
    command("resume", "--time-limit", "none")
    command("steer", "--change-order", "never", "--gap", "90%")
    final = json.loads(command("wait", "--json"))
    assert (final["state"], final["reason"], final["change_order"]) == ("finished", "gap", None)
    assert final["limits"]["time_limit"] is None and final == status()
    log = lextui("attach").stderr
    story = ["change order stall", "time limit 2h", "STOPPED", "RESUMED", "never", "FINISHED: gap"]
    assert sorted(story, key=log.index) == story

    with pytest.raises(InputError, match="at once"):
        command("resume", "--gap", "95%")
    command("resume", "--gap", "0")
    command("steer", "--strategy", "exact")
    assert "optimal" in command("wait")


def test_resume_prefers_the_paused_run_to_those_that_have_ended():
    interrupted, paused = create_run(easy_problem(), Settings()), start_run()
    command("pause", paused.id)
    command("resume")
    assert (look(paused).state, look(interrupted).state) == ("running", "interrupted")


def test_removing_finished_runs_asks_a_terminal_about_the_unproved():
    unproved, proved = start_run(step_limit=10), start_run(strategy="exact")
    assert not ended(unproved).proved and ended(proved).proved
    with Terminal(*LEXTUI, "remove", "--finished") as terminal:
        terminal.expect("Remove them too?")
        terminal.press("\n")
        assert terminal.wait() == 0
    assert all_runs() == [unproved]
    assert lextui("remove", "--finished", input="").returncode == 0
    assert all_runs() == []


def test_what_was_shown_holds_after_a_kill_and_a_resume():
    run = start_run()
    until(lambda: look(run).snapshot.seconds > 0.1)
    seen = look(run).snapshot
    after = kill_host(run).snapshot
    assert after.bound <= seen.bound and after.reviewed >= seen.reviewed
    assert after.seconds >= seen.seconds and after.steps >= seen.steps

    # As if the host had got much further since its checkpoint.
    bound = undisturbed_optimum(easy_problem) + 1
    write_shown(run, replace(read_shown(run), bound=bound, reviewed=0.9))
    views = [look(run)]
    carry_on(run, step_limit=after.steps + 1000)
    views += [look(run), ended(run)]
    assert {(view.snapshot.bound, view.snapshot.reviewed) for view in views} == {(bound, 0.9)}
    assert views[-1].events[-1].bound == bound


def test_a_held_bound_follows_the_sense_and_gives_way_to_a_proof():
    shown = Shown(maximise=False, seconds=0, steps=0, bound=7, reviewed=0)
    held = [shown.hold(Snapshot("running", bound=bound)).bound for bound in (None, 5, 8)]
    assert held == [7, 7, 8]
    assert shown.hold(Snapshot("infeasible")).bound is None


def test_the_forecast_is_in_status_list_and_json():
    run = create_run(easy_problem(), Settings())
    view = View("running", Snapshot("running", reviewed=0.25, forecast=Forecast(240, 120, 540)))
    report = StatusReport.of(run, view)
    assert dict(report.fields())["Proof"] == "in about 4 min (likely 2 to 9 min)"
    assert "about 4 min" in run_table([(run, view)])
    for entry in (report.to_json(), run_json(run, view)):
        figures = entry["proof_seconds"], entry["proof_range"], entry["reviewed"]
        assert figures == (240, [120, 540], 0.25)


def test_a_stopped_run_keeps_its_forecast_and_its_result_has_the_names():
    problem = Problem([3, 2], [[1, 1]], [1], names=["oats", "rye"])
    snapshot = Snapshot("stopped", forecast=Forecast(240, 240, math.inf))
    view = View("stopped", snapshot, [RecordFound(0.0, 0, 2, "swap", "lp", np.array([0, 1]))])
    report = StatusReport.of(create_run(problem, Settings()), view)
    assert dict(report.fields())["Proof"] == "needs over 4 min more"
    assert report.result.to_json()["proof_range"] == [240, None]
    assert report.result.by_name == {"oats": 0, "rye": 1}
