"""A list of solutions in a stored run, with real hosts."""

import json
import shutil
from pathlib import Path

import pytest

import core
from core.formats import read_solutions
from core.messages.events import listed_in
from lextui.runs.client import look
from lextui.runs.replay import Replay
from lextui.runs.store import Run, runs_folder
from tests.runs.helper import (
    LEXTUI,
    Terminal,
    carry_on,
    command,
    easy_problem,
    ended,
    kill_host,
    start_run,
    status,
)


def test_a_list_survives_a_kill_steering_and_a_longer_wish(tmp_path):
    problem, output = easy_problem(), tmp_path / "list.csv"
    run = start_run(strategy="auto", best=10_000, output=output, step_limit=2000)
    ended(run)
    carry_on(run, strategy="deterministic")  # which is slow enough to be caught
    command("steer", "--threads", 2, "--order", "lp")
    seen = status()["solutions"]
    assert len(seen) > 1
    kill_host(run)
    for checkpoint in run.folder.glob("checkpoint*"):
        checkpoint.unlink()
    assert status("--output", tmp_path / "part.sol")["solutions"][: len(seen)] == seen
    assert len([*read_solutions(tmp_path / "part.sol", problem)]) >= len(seen)
    assert "still open: solution" in command("status")

    for best in (len(seen) + 5, len(seen) + 99):
        command("resume", "--best", best)
        ended(run)
        later = status()
        assert later["status"] == "optimal" and later["solutions"][: len(seen)] == seen
    values = [each.objective for each in core.solve(problem, best=best).solutions]
    assert [each["objective"] for each in later["solutions"]] == values
    assert [problem.check(x).objective for x in read_solutions(output, problem)] == values
    assert "solutions" not in json.loads(command("list", "--json"))[0]

    replay = Replay.of(run, look(run))
    replay.seek(replay.length - 2)
    assert replay.snapshot().listed == len(listed_in(replay.new_events())) == best
    assert replay.length < len(look(run).events) - 50


def test_a_stored_list_opens_and_is_carried_on():
    fixture = Path(__file__).parent / "fixtures" / "run-v3-list"
    run = Run(shutil.copytree(fixture, runs_folder() / "old"))
    stored = status()["solutions"]
    proved = [each for each in stored if each["proved"]]
    assert 1 < len(proved) < len(stored)
    assert f"1 to {len(proved)} proved" in command("status")
    with pytest.raises(core.InputError, match="needs best"):
        command("resume", "--best", 1)
    with Terminal(*LEXTUI, "attach") as terminal:
        terminal.expect("a Alternatives")
        terminal.press("ra")
        terminal.expect("the 40 best that differ by 2, all proved")
    ended(run)
    assert status()["solutions"][: len(proved)] == proved
