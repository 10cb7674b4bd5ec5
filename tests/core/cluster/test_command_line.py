"""`--cluster` as a person uses it."""

import json
import subprocess
import sys

import pytest

from core.generate import orlib_text
from lextui.runs.channel import forget_address
from lextui.runs.client import look
from lextui.runs.store import all_runs
from tests.core.cluster.helper import MEDIUM, Nodes, closed_address, local_optimum
from tests.runs.helper import command, ended, kill_host, lextui, searching, status


@pytest.fixture
def problem_file(tmp_path, private_runs_folder):
    (path := tmp_path / "medium.txt").write_text(orlib_text(MEDIUM))
    yield path
    for run in all_runs():
        if run.is_owned():
            kill_host(run)
        forget_address(run)


def test_solve_on_a_local_cluster(problem_file):
    solved = lextui("solve", problem_file, "--cluster", "local", "--threads", 2, "--json")
    assert solved.returncode == 0, solved.stderr
    result = json.loads(solved.stdout)
    assert (result["status"], result["objective"]) == ("optimal", local_optimum())


def test_a_detached_run_outlives_its_scheduler_and_resumes_on_another(problem_file, nodes):
    with Nodes(workers=1) as doomed:
        address = doomed.address()
        command("start", problem_file, "--cluster", address, "--strategy", "deterministic")
        (run,) = all_runs()
        searching(run)
        doomed.scheduler.kill()
        failed = ended(run)
    assert failed.state == "failed"
    assert f"lost the Dask scheduler at {address}" in failed.result().error

    command("resume", run.id, "--cluster", nodes.address())
    command("pause", run.id)
    assert look(run).snapshot.steps >= failed.snapshot.steps > 0
    command("steer", run.id, "--strategy", "exact")
    command("resume", run.id)
    ended(run)
    assert (status(run.id)["status"], status(run.id)["objective"]) == ("optimal", local_optimum())


def test_solve_keeps_a_checkpoint_when_its_scheduler_is_lost(problem_file):
    with Nodes(workers=1) as doomed:
        options = "--cluster", doomed.address(), "--strategy", "deterministic"
        arguments = [sys.executable, "-m", "lextui", "solve", problem_file, *options]
        with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as solving:
            records = (line for line in solving.stderr if "found by" in line)
            next(line for line in records if line.split()[1] != "0")
            doomed.scheduler.kill()
            log = solving.stderr.read()
    (run,) = all_runs()
    assert "lost the Dask scheduler" in log and f"lextui resume {run.id}" in log
    steps = look(run).snapshot.steps

    command("resume", run.id)
    command("steer", run.id, "--strategy", "exact")
    assert ended(run).snapshot.steps > steps > 0
    assert (status(run.id)["status"], status(run.id)["objective"]) == ("optimal", local_optimum())


def test_start_refuses_an_unreachable_address_and_keeps_no_run(problem_file):
    address = closed_address()
    refused = lextui("start", problem_file, "--cluster", address)
    assert refused.returncode == 2
    assert len(refused.stderr.splitlines()) == 1
    assert f"cannot reach a Dask scheduler at {address}" in refused.stderr
    assert not all_runs()
