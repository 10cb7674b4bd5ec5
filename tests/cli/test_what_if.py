import json
import signal

import numpy as np

from core import Problem, Solver
from core.messages.settings import Settings
from lextui.runs.saved import Saved, save
from lextui.runs.store import create_run
from tests.cli.helper import CAPACITIES, OPTIMUM, PROFITS, WEIGHTS, fits


def test_json_has_each_items_cost(cli, small):
    done = cli("what-if", small, "--json")
    answers = json.loads(done.stdout)
    assert (done.returncode, answers["objective"], answers["proof"]) == (0, OPTIMUM, "exact")
    points = [point for point in np.ndindex((2,) * 10) if fits(point)]
    for k, item in enumerate(answers["items"]):
        other = max(np.dot(PROFITS, point) for point in points if point[k] != item["value"])
        assert (item["cost"], item["proved"]) == (OPTIMUM - other, True)
    assert [limit["more"]["limit"] for limit in answers["limits"]] == [42, 34]


def test_the_table_keeps_names_as_text(cli, tmp_path):
    (path := tmp_path / "items.csv").write_text("Name,Value,Kg\n[b]a\x1b[2J,5,3\nb,4,2\nc,9,7\n")
    lines = cli("what-if", path, "--limit", "Kg=4").stdout.splitlines()
    assert lines[2].split() == [r"[b]a\x1b[2J", "1", "1", r"-[b]a\x1b[2J,", "+b"]
    assert lines[4].split() == ["c", "0", "-", "there", "is", "none"]
    assert lines[6].split() == ["Kg", "3", "<=", "4", "3", "5", "(0)", "5", "9", "(+4)"]


def test_a_time_limit_leaves_marked_ranges(cli, hard):
    done = cli("what-if", hard, "--time-limit", 0.3, "--threads", 1)
    assert done.returncode == 0
    assert "? marks the range" in done.stdout
    assert all("?" in line for line in done.stdout.splitlines()[2:302])


def test_a_signal_leaves_ranges_too(cli, hard, monkeypatch):
    snapshot = Solver.snapshot

    def signalling(solver):
        signal.raise_signal(signal.SIGINT)
        return snapshot(solver)

    monkeypatch.setattr(Solver, "snapshot", signalling)
    monkeypatch.setattr("core.solving.sensitivity.inquiry.GRACE_SECONDS", 0.1)
    answers = json.loads(cli("what-if", hard, "--json").stdout)
    assert (answers["status"], answers["proof"], len(answers["items"])) == ("feasible", None, 300)
    assert not any(item["proved"] for item in answers["items"])


def test_an_infeasible_problem_says_why(cli):
    options = "--value", "Profit", "--limit", "Weight=16", "--require", "count = 9"
    done = cli("what-if", "samples/items.csv", *options)
    assert done.returncode == 1
    assert "cannot hold together: Weight; count = 9" in done.stdout


def test_a_run_gives_its_problem_and_its_proof(cli, small, tmp_path, monkeypatch):
    monkeypatch.setenv("LEXTUI_HOME", str(tmp_path / "home"))
    problem = Problem(PROFITS, WEIGHTS, CAPACITIES)
    run, solver = create_run(problem, Settings()), Solver(problem, best=3, time_limit=500)
    solver.start().wait()
    save(run, Saved("finished", solver.snapshot(), solver.settings, None, solver.checkpoint()))
    costs = [
        [item["cost"] for item in json.loads(cli("what-if", name, "--json").stdout)["items"]]
        for name in (run.id, small)
    ]
    assert costs[0] == costs[1]
    assert "no reading options" in cli("what-if", run.id, "--limit", "Kg=4").stderr
    assert "no such file or run" in cli("what-if", "missing.csv").stderr
