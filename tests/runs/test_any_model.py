"""Stored runs of models that HiGHS proves."""

import json

from core.formats import read, read_solution
from core.messages.snapshot import Snapshot
from lextui.runs.client import look
from lextui.runs.shown import Shown
from tests.cli.helper import ROOT
from tests.runs.helper import command, ended, kill_host, start_run, status
from tests.waiting import until


def test_a_killed_run_goes_on_from_its_journal_alone(tmp_path):
    problem, output = read(ROOT / "samples" / "bakery.lp").pick(1), tmp_path / "best.sol"
    run = start_run(problem, strategy="auto", output=output)
    until(lambda: look(run).snapshot.gap)
    seen = status()
    kill_host(run)
    for checkpoint in run.folder.glob("checkpoint*"):
        checkpoint.unlink()
    text = command("status")
    assert "(HiGHS)" in text and "Reviewed" not in text and "(HiGHS)" in command("list")

    command("resume")
    command("steer", "--order", "lp", "--gap", "100%")
    result = ended(run).result()
    assert seen["bound"] <= result.bound <= result.objective <= seen["objective"]
    assert (result.reason, result.bound_by) == ("gap", "highs")
    assert any("begins its tree again" in note for note in result.notes)
    assert problem.check(read_solution(output, problem)).feasible


def test_an_unbounded_run_is_listed_so_and_writes_no_solution(tmp_path):
    problem = read(ROOT / "tests" / "cases" / "endless.lp").pick(1)
    view = ended(start_run(problem, strategy="auto", output=tmp_path / "best.sol"))
    (listed,) = json.loads(command("list", "--json"))
    assert (listed["status"], listed["proof"], listed["objective"]) == ("unbounded", "highs", None)
    assert view.state == "finished" and "by HiGHS" in command("list")
    assert not (tmp_path / "best.sol").exists()


def test_a_shown_bound_keeps_its_source_until_a_record_refutes_it():
    shown = Shown.of(Snapshot("running", bound=10, bound_by="highs"), maximise=True)
    held = shown.hold(Snapshot("running", objective=9, bound=20))
    assert (held.bound, held.bound_by) == (10, "highs")
    refuted = shown.hold(Snapshot("running", objective=11, bound=20))
    assert (refuted.bound, refuted.bound_by) == (20, "exact")
