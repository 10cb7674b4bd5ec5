"""The commands for stored runs, against real hosts."""

import csv
import json
import os
import time

import pytest

from core.base.errors import InputError
from core.formats import read_solution
from core.messages.settings import Settings
from lextui.runs.client import look
from lextui.runs.store import all_runs, create_run, find_run
from tests.runs.helper import (
    command,
    easy_problem,
    ended,
    host_of,
    kill_host,
    lextui,
    searching,
    start_run,
    status,
    undisturbed_optimum,
)
from tests.waiting import until

SLOW = ("--strategy", "deterministic", "--threads", 1)


def objective_in(path):
    check = easy_problem().check(read_solution(path, easy_problem()))
    assert check.feasible
    return check.objective


def test_a_run_from_start_to_remove(problem_file, tmp_path):
    (tmp_path / "core").mkdir()
    (tmp_path / "core" / "__init__.py").write_text("raise SystemExit('the wrong core')")
    started = lextui("start", problem_file.name, *SLOW, "--output", "best.sol", cwd=tmp_path)
    assert started.returncode == 0, started.stderr
    run = find_run(started.stdout.removesuffix("\n"))
    problem_file.unlink()
    searching(run)

    command("pause")
    assert status()["state"] == "paused"
    command("steer", "--order", "lp", "--threads", 2, "--change-order", "steps:999999999999")
    now = look(run).snapshot
    assert (now.state, now.order, now.threads) == ("paused", "lp", 2)
    assert now.change_order == "steps:999999999999"
    command("steer", "--change-order", "off")
    assert look(run).snapshot.change_order is None
    command("resume")
    assert status()["state"] == "running"
    with pytest.raises(InputError, match="is live"):
        command("remove", run.id)

    command("stop")
    stopped = status(run.id[:3])
    assert (stopped["state"], stopped["status"]) == ("stopped", "feasible")
    assert objective_in(tmp_path / "best.sol") == stopped["objective"]

    command("resume", "--threads", 1)
    command("steer", "--strategy", "exact")
    ended(run)
    final = status("--output", tmp_path / "again.sol")
    assert (final["id"], final["state"], final["status"]) == (run.id, "finished", "optimal")
    assert final["records"][: len(stopped["records"])] == stopped["records"]
    best = undisturbed_optimum(easy_problem)
    assert objective_in(tmp_path / "best.sol") == objective_in(tmp_path / "again.sol") == best

    command("replay", "--csv", tmp_path / "records.csv")
    with (tmp_path / "records.csv").open() as table:
        values = [int(row["objective"]) for row in csv.DictReader(table)]
    assert values == [record["objective"] for record in final["records"]]
    (listed,) = json.loads(command("list", "--json"))
    assert all(listed[key] == final[key] for key in final.keys() - {"solution"})
    assert "optimal" in command("attach")
    command("resume")
    assert not run.is_owned()
    command("remove")
    assert all_runs() == [] and os.listdir(run.folder.parent) == []


def test_a_reached_limit_finishes_a_run_and_is_lifted_on_resuming():
    run = start_run(step_limit=1000)
    first = ended(run)
    assert (first.state, first.snapshot.status) == ("finished", "feasible")
    with pytest.raises(InputError, match="at once"):
        command("resume", "--step-limit", 500)
    assert look(run).state == "finished"
    command("resume")
    until(lambda: look(run).snapshot.steps > 10 * first.snapshot.steps)
    assert kill_host(run).state == "interrupted"
    assert "interrupted" in command("list")


def test_a_refused_command_changes_nothing_and_a_paused_run_is_idle(tmp_path):
    run = start_run()
    searching(run)
    refused = lextui("steer", "--order", "lp", "--strategy", "guess")
    assert refused.returncode == 2
    assert "guess" in refused.stderr and "Traceback" not in refused.stderr
    with pytest.raises(InputError, match="sometimes"):
        command("steer", "--change-order", "sometimes", "--threads", 2)
    assert (look(run).snapshot.order, look(run).snapshot.threads) == ("adaptive", 1)

    (tmp_path / "mine.txt").write_text("x7\nx3\n")
    command("steer", "--order", tmp_path / "mine.txt")
    assert "mine" in look(run).snapshot.order

    command("pause")

    def idle():
        before = sum(host_of(run).cpu_times()[:2])
        time.sleep(0.3)
        return sum(host_of(run).cpu_times()[:2]) == before

    until(idle)


def test_bad_input_leaves_no_run(problem_file):
    with pytest.raises(InputError, match="guess"):
        command("start", problem_file, "--strategy", "guess")
    assert all_runs() == []


def test_run_may_be_left_out_only_when_one_fits():
    with pytest.raises(InputError, match="no run to show"):
        command("status")
    first, second = (create_run(easy_problem(), Settings()) for _ in range(2))
    with pytest.raises(InputError, match=f"{first.id}, {second.id}"):
        command("remove")
    with pytest.raises(InputError, match="no run to pause"):
        command("pause")
    with pytest.raises(InputError, match="not running"):
        command("pause", first.id)
    for name in ("", "..", f"../runs/{first.id}"):
        with pytest.raises(InputError, match="there is no run"):
            command("remove", name)


def test_a_damaged_run_is_listed_and_can_be_removed():
    run = create_run(easy_problem(), Settings())
    (run.folder / "run.json").write_text("{")
    assert json.loads(command("list", "--json"))[0]["state"] == "failed"
    with pytest.raises(InputError, match=r"run\.json is damaged"):
        command("resume", run.id)
    command("remove", run.id)
    assert all_runs() == []
